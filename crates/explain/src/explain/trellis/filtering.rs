//! Why an encoder's circuit multiplies the message by its generator (Lin and Costello, 2nd edition, section 11.1).

use std::sync::Arc;

use super::encode::{circuit, window};
use super::in_delays;
use crate::algebra::{Element, Poly};
use crate::codes::{Framing, Termination};
use crate::scene::{Expr, Op};
use crate::timeline::{Argument, equal};

/// Shown on the first few steps, from state 0.
pub fn argue((framing, message): &(Framing, Arc<[Element]>)) -> Argument {
    const STEPS: usize = 8;
    let (a, code, k) = (in_delays(), framing.code(), framing.code().k());
    let steps = STEPS.min(message.len() / k);
    let path: Vec<_> = Framing::new(code.clone(), Termination::Truncated).path(message[..steps * k].into()).collect();
    let series = |bit: &dyn Fn(usize) -> Element| a.of_poly(&(0..steps).map(bit).collect());
    let indexed = |letter: char, i: usize| if k == 1 { math!("{letter}") } else { math!("{letter}_{i}") };
    let cut = |product: Expr| product % a.of_poly(&Poly::x_to(steps));
    let input = |row: usize| series(&|t| message[t * k + row]).called(indexed('u', row));
    let held = |row: usize| match code.is_recursive() {
        true => series(&|t| window(code, path[t], row)[0]).called(indexed('w', row)),
        false => input(row),
    };
    let output = |j: usize| {
        let products = (0..k).map(|row| Expr::from(a.of_poly(&code.generator()[row][j])) * held(row));
        equal(series(&|t| Element(path[t].output >> j & 1)).called(math!("v_{j}")), cut(Op::Sum.of(products)))
    };
    let argument = Argument::new("Why the circuit multiplies by the generator").about(circuit(code, None)).line(
        "Write a stream as a polynomial, with the bit of step $t$ at $D^t$",
        (0..k).map(|row| equal(input(row), series(&|t| message[t * k + row]))),
        "A cell delays a stream by one step, which multiplies it by $D$.",
    );
    let argument = argument.line(
        "An output is a sum of delayed copies, so it is a polynomial product",
        (0..code.n().min(4)).map(output),
        text!(
            "Each tap is one term of the generator polynomial. Here both sides show only the first {steps} steps, \
               starting from state 0."
        ),
    );
    if !code.is_recursive() {
        return argument;
    }
    argument.line(
        "$u$ is $w$ times the feedback polynomial, so dividing $u$ by it gives $w$",
        (0..k).map(|row| equal(input(row), cut(Expr::from(a.of_poly(&code.feedback()[row])) * held(row)))),
        "The register's input is $u$ plus some of its own cells. Moving those cells to the other side, modulo 2, gives \
         this equation. So each output is $u$ times a fraction of two polynomials.",
    )
}
