//! The errors that the arguments are about, and the pieces of algebra that are made of them.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Element, Poly};
use crate::engine::Decode;
use crate::engine::finished;
use crate::engine::peterson::value_system;
use crate::engine::reduction::RowReduction;
use crate::explain::algebraic::{Context, EVALUATOR, LOCATOR, LOCATOR_OF};
use crate::model::Block;
use crate::scene::{Cell, Expr, Name, Op, Pane, Table, Tone};
use crate::text::{Text, listed};

pub const VALUE: Name = Name::of("Y");
pub const WEIGHTED: Name = Name::of("W");

/// An error pattern that has the word's syndromes.
pub struct ErrorPattern {
    pub cx: Context,
    /// Each index with its value, in the field of the locators. Erased places are among them.
    pub all: Vec<(usize, Element)>,
    /// Where the pattern comes from, as a sentence.
    pub origin: &'static str,
}

impl ErrorPattern {
    pub fn block(&self) -> &Block {
        self.cx.block()
    }

    /// The errors that the decoder finds. If it fails, the true errors, or else any errors with these syndromes.
    pub fn of(cx: &Context) -> ErrorPattern {
        let mut decoder = finished((*cx.start).clone());
        let syndromes = std::mem::take(&mut decoder.findings.syndromes);
        let found = decoder.findings.positions.iter().copied().zip(decoder.findings.values.clone()).collect();
        let (all, origin) = match decoder.finish() {
            Ok(_) => (found, "To see why, look ahead to the errors that the decoder finds."),
            _ if cx.decoding.sent.is_some() => (ErrorPattern::true_ones(cx).all, "Here the true errors are known."),
            _ => {
                let others = (0..cx.block().code.n()).filter(|i| !cx.decoding.received.erased().contains(i));
                let places = cx
                    .decoding
                    .received
                    .erased()
                    .iter()
                    .copied()
                    .chain(others)
                    .take(syndromes.len())
                    .sorted()
                    .collect_vec();
                let values =
                    finished(RowReduction::new(cx.checks.field(), value_system(&cx.checks, &places, &syndromes)))
                        .solution();
                let is_wrong =
                    |(i, value): &(usize, Element)| !value.is_zero() || cx.decoding.received.erased().contains(i);
                let origin = "The decoder fails on this word, so take any error that would explain it.";
                (places.into_iter().zip(values).filter(is_wrong).collect(), origin)
            }
        };
        let mut cx = cx.clone();
        Arc::make_mut(&mut cx.found).syndromes = syndromes;
        ErrorPattern { cx, all, origin }
    }

    /// The true errors, which are known if the sent codeword is.
    pub fn true_ones(cx: &Context) -> ErrorPattern {
        let error = cx.block().code.field().sub_words(
            cx.decoding.received.symbols(),
            cx.decoding.sent.as_ref().unwrap_or(cx.decoding.received.symbols()),
        );
        let wrong = (0..error.len()).filter(|&i| !error[i].is_zero() || cx.decoding.received.get(i).is_none());
        let all = wrong.map(|i| (i, cx.checks.embedding().up(error[i]))).collect();
        ErrorPattern { cx: cx.clone(), all, origin: "" }
    }

    pub fn places(&self) -> impl Iterator<Item = usize> + Clone {
        self.all.iter().map(|error| error.0)
    }

    /// The places whose locators have inverses.
    pub fn invertible(&self) -> impl Iterator<Item = usize> + Clone {
        self.places().filter(|&i| !self.cx.checks.locators()[i].is_zero())
    }

    pub fn unerased(&self) -> impl Iterator<Item = usize> + Clone {
        self.places().filter(|&i| self.cx.decoding.received.get(i).is_some())
    }

    pub fn is_within_reach(&self) -> bool {
        2 * self.unerased().count() + self.cx.erased() <= self.cx.checks.count()
    }

    pub fn number(&self, element: Element) -> Expr {
        self.block().large.of(element).into()
    }

    pub fn sum(&self, terms: impl IntoIterator<Item = Expr>) -> Expr {
        let terms = Vec::from_iter(terms);
        if terms.is_empty() { self.number(Element::ZERO) } else { Op::Sum.of(terms) }
    }

    pub fn product(&self, factors: impl IntoIterator<Item = Expr>) -> Expr {
        let factors = Vec::from_iter(factors);
        if factors.is_empty() { self.number(Element::ONE) } else { Op::Product.of(factors) }
    }

    fn value_at(&self, index: usize) -> Element {
        self.all.iter().find(|error| error.0 == index).map_or(Element::ZERO, |error| error.1)
    }

    /// Yᵢ.
    pub fn value(&self, index: usize) -> Expr {
        VALUE.sub(self.block().position(index)).is(self.block().large.of(self.value_at(index)))
    }

    /// A symbol's coefficient in the first check.
    pub fn multiplier(&self, index: usize) -> Expr {
        match self.cx.checks.zeros() {
            Some(zeros) => self.cx.locator_of(index).pow(zeros.first()),
            None => self
                .block()
                .large
                .of(self.cx.checks.multipliers()[index])
                .called(math!("v_{}", self.block().position(index))),
        }
    }

    /// One error's contribution to syndrome j.
    pub fn share(&self, index: usize, j: usize) -> Expr {
        match self.cx.checks.zeros() {
            Some(zeros) => self.value(index) * self.cx.locator_of(index).pow(zeros.first() + j as i64),
            None => {
                Op::Product.of([self.value(index), self.multiplier(index), self.cx.locator_of(index).pow(j as i64)])
            }
        }
    }

    fn weighted_at(&self, index: usize) -> Element {
        self.block().large.field.mul(self.value_at(index), self.cx.checks.multipliers()[index])
    }

    /// Wᵢ, the error's share of the first syndrome.
    pub fn weighted(&self, index: usize) -> Expr {
        WEIGHTED.sub(self.block().position(index)).is(self.block().large.of(self.weighted_at(index)))
    }

    /// 1 − Xᵢx.
    pub fn factor(&self, index: usize) -> Expr {
        self.number(Element::ONE) - self.cx.locator_of(index) * self.cx.x_to(1)
    }

    /// 1 − Xᵢ/Xₖ, which is that factor at the root of another.
    pub fn factor_at(&self, index: usize, other: usize) -> Expr {
        self.number(Element::ONE) - self.cx.locator_of(index) / self.cx.locator_of(other)
    }

    /// A polynomial at 1/Xᵢ.
    pub fn at_root(&self, poly: Expr, index: usize) -> Expr {
        poly.at(self.number(Element::ONE) / self.cx.locator_of(index))
    }

    fn linear(&self, index: usize) -> Poly {
        Poly::new([Element::ONE, self.block().large.field.neg(self.cx.checks.locators()[index])])
    }

    pub fn locator_over(&self, places: impl Iterator<Item = usize>) -> Poly {
        places.fold(Poly::one(), |product, i| product.times(&self.linear(i), &self.block().large.field))
    }

    pub fn locator(&self) -> Expr {
        self.cx.poly(LOCATOR, &self.locator_over(self.places()))
    }

    pub fn evaluator(&self) -> Expr {
        let (f, locator) = (&self.block().large.field, self.locator_over(self.places()));
        let term = |i: usize| locator.div_rem(&self.linear(i), f).0.scaled(self.weighted_at(i), f);
        self.cx.poly(EVALUATOR, &self.places().fold(Poly::zero(), |sum, i| sum.plus(&term(i), f)))
    }

    pub fn pane(&self) -> Pane {
        let row = |&(i, value): &(usize, Element)| {
            let (a, position) = (&self.block().large, self.block().position(i));
            let cells = [
                LOCATOR_OF.sub(position).cell(a.of(self.cx.checks.locators()[i])),
                VALUE.sub(position).cell(a.of(value)),
            ];
            [vec![Cell::text(position)], cells.into()].concat()
        };
        let rows = self.all.iter().map(row).collect_vec();
        let columns = columns![("position $i$", ""), ("locator $X$", ""), ("value $Y$", "")];
        Table::tableau(&columns, rows.len(), move |i| rows[i].clone()).unfocused().titled("The errors")
    }

    /// The errors' true locator, beside the one that the decoder has now.
    pub fn against(&self, belief: &Poly) -> Pane {
        let (a, truth) = (&self.block().large, self.locator_over(self.unerased()));
        let scaled = belief.scaled(a.field.inv(belief.coefficient(0)), &a.field);
        let belief = if scaled.is_zero() { belief } else { &scaled };
        let rows: Vec<(Text, Cell)> = vec![
            Cell::from(a.of_poly(&truth))
                .labelled(text!("true locator, of {}", listed(self.block().positions(&self.unerased().collect_vec())))),
            Cell::from(a.of_poly(belief))
                .tone(if *belief == truth { Tone::Good } else { Tone::Bad })
                .labelled("the decoder's so far"),
        ];
        Table::list(rows).titled("The truth")
    }
}
