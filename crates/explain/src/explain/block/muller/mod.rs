//! Reed–Muller codes: words as the values of polynomials in a few bits.

mod cube;
pub mod hadamard;
mod reasons;
pub mod reed;

use std::error::Error;

use itertools::Itertools;

use crate::algebra::Element;
use crate::codes::ReedMuller;
use crate::model::Block;
use crate::scene::{Cell, Expr, Name, Op, Pane, Table, Tone};
use crate::text::{Math, Text, elided};

fn recognised(block: &Block) -> Result<ReedMuller, Box<dyn Error>> {
    ReedMuller::recognise(&block.code).ok_or_else(|| "it needs a Reed–Muller code, rm(r,m)".into())
}

/// The subscripts of a monomial's variables.
fn variables(code: ReedMuller, monomial: usize) -> impl Iterator<Item = usize> {
    (1..=code.m()).filter(move |&i| monomial & code.variable(i) != 0)
}

/// Such as x₁x₃.
pub fn written(code: ReedMuller, monomial: usize) -> Math {
    if monomial == 0 { Math::number(1) } else { Math::row(variables(code, monomial).map(|i| math!("x_{i}"))) }
}

/// Such as 1 + x₂ + x₁x₃, in the order of G's rows.
fn polynomial(code: ReedMuller, terms: &[usize]) -> Math {
    let rank = |&&term: &&usize| (term.count_ones(), variables(code, term).collect_vec());
    let terms = terms.iter().sorted_by_key(rank).collect_vec();
    if terms.is_empty() { Math::number(0) } else { elided(&terms, 12, " + ", |&&term| written(code, term)) }
}

/// a₁₃ for x₁x₃, and a₀ for the constant.
fn coefficient(code: ReedMuller, monomial: usize) -> Name {
    Name::of("a").sub(variables(code, monomial).join("").parse::<i64>().unwrap_or(0))
}

/// Which end of a position's bits x₁ is.
pub fn first_bit(code: ReedMuller) -> &'static str {
    if code.variable(1) == 1 { "lowest" } else { "highest" }
}

/// The working of a polynomial's values: the sum of those of its terms.
fn sum_of_rows(block: &Block, code: ReedMuller, terms: &[usize]) -> Option<Expr> {
    let row = |&term: &usize| block.word(&code.values(&[term])).called(math!("[{}]", written(code, term)));
    (!terms.is_empty()).then(|| Op::Sum.of(terms.iter().map(row)))
}

/// The monomials, each with its values.
pub fn rows(block: &Block, code: ReedMuller) -> Table {
    let monomials = block.layout.arrange(&code.monomials());
    let (block, labels) = (block.clone(), monomials.clone());
    let label = move |i: usize| written(code, labels[i]).into();
    Table::grid(
        (code.k(), code.n()),
        "0",
        |_| Text::default(),
        label,
        move |i, j| {
            let bit = Element::from(monomials[i] & !block.place(j) == 0);
            Name::of("G").pair(i, j).cell(block.symbols.of(bit)).tone_if(bit.is_zero(), Tone::Faint)
        },
    )
}

/// G with its rows named, if they are the monomials.
pub fn generator(block: &Block) -> Option<Pane> {
    let code = ReedMuller::recognise(&block.code)
        .filter(|code| block.name.starts_with("RM") && code.is_generated_by(&block.code))?;
    Some(rows(block, code).titled(text!("Generator $G$ of {}", block.name)))
}

fn bits(block: &Block, bits: impl Iterator<Item = Option<Element>>) -> Cell {
    let each = bits.map(|bit| bit.map_or(Math::Sign('*'), |bit| block.symbols.element(bit))).collect_vec();
    Cell::text(elided(&each, 8, " ", Math::clone))
}
