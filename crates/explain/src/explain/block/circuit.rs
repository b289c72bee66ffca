//! The picture of a register that divides by g(x), and the working of one tick.

use crate::scene::diagrams::{Circuit, Register, Wiring};
use std::sync::Arc;

use crate::algebra::Poly;
use crate::engine::circuits;
use crate::explain::algebraic::massey::tap;
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Name, Pane};
use crate::text::{Text, counted};

pub const GENERATOR: Name = Name::of("g");

/// `name` is that of the fact that holds the contents.
pub fn dividing(
    a: &Alphabet,
    register: &circuits::Register,
    name: Name,
    feedback: Option<Cell>,
    premultiplied: bool,
) -> Register {
    let cells = register.cells.clone();
    let alphabet = a.clone();
    let taps = a.clone();
    let g = register.divisor.clone();
    Register {
        length: cells.len(),
        cell: Arc::new(move |i| name.cell(alphabet.of(cells[i]))),
        sample: a.widest(),
        input: Cell::default(),
        wiring: Wiring::Dividing {
            tap: Arc::new(move |i| tap(&taps, taps.field.neg(g.coefficient(i)))),
            feedback,
            premultiplied,
        },
        window: None,
    }
}

pub fn pane(name: impl Into<Text>, register: Register, adders: usize) -> Pane {
    let title = text!("{}, {}", counted(register.length, "cell"), counted(adders, "adder"));
    Circuit { registers: vec![register] }.titled(name).detailed(title)
}

/// One adder for the input, and one for each tap of g(x) between the cells.
pub fn adders(g: &Poly) -> usize {
    g.terms().count() - 1
}

/// (x·s + input) mod g.
pub fn shifted(a: &Alphabet, contents: Expr, input: Option<Expr>, g: &Poly) -> Expr {
    let shifted = Expr::from(a.of_poly(&Poly::x())) * contents;
    let sum = match input {
        Some(input) => shifted + input,
        None => shifted,
    };
    sum % GENERATOR.is(a.of_poly(g))
}
