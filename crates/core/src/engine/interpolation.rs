//! A Reed–Solomon word as the values of a polynomial at some points. The interpolating decoders share this.

use std::sync::Arc;

use super::{Correction, Failure, check_word};
use crate::algebra::{Element, Field, Poly};
use crate::codes::{Grs, Point, Received};

/// The equation m(x) = y, which a symbol that is not erased gives for the message polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub position: usize,
    pub x: Point,
    pub y: Element,
}

#[derive(Clone, Debug)]
pub struct Samples {
    pub code: Grs,
    received: Received,
    pub all: Arc<[Sample]>,
    /// The number of errors that can be corrected with this many points.
    pub radius: usize,
}

impl Samples {
    pub fn new(code: &Grs, received: &Received) -> Result<Samples, Failure> {
        check_word(received, code.field(), code.n())?;
        let sample = |(position, symbol): (usize, Option<Element>)| {
            Some(Sample {
                position,
                x: code.points()[position],
                y: code.field().div(symbol?, code.generator_multipliers()[position]),
            })
        };
        let all: Arc<[Sample]> = received.iter().enumerate().filter_map(sample).collect();
        let failure = Failure::TooManyErasures { erased: received.erased().len(), checks: code.n() - code.k() };
        let radius = all.len().checked_sub(code.k()).ok_or(failure)? / 2;
        Ok(Samples { code: code.clone(), received: received.clone(), all, radius })
    }

    /// The message's leading term, if the sample at infinity states it. Gao's method leaves it out of the
    /// interpolation and puts it back at the end.
    pub fn known_term(&self) -> Option<Poly> {
        self.all.iter().find(|sample| sample.x == Point::Infinity).map(|sample| Poly::term(sample.y, self.code.k() - 1))
    }

    pub fn interpolation(&self) -> Interpolation {
        let f = self.code.field();
        let known = self.known_term().unwrap_or_default();
        let finite = self
            .all
            .iter()
            .filter_map(|sample| sample.x.finite().map(|x| (sample.position, x, f.sub(sample.y, known.at(x, f)))));
        Interpolation {
            f: f.clone(),
            points: finite.collect(),
            taken: 0,
            through: Poly::zero(),
            vanishing: Poly::one(),
        }
    }

    /// The message is a quotient, plus a term that was `known` and set aside.
    pub fn divide(&self, numerator: &Poly, locator: &Poly, known: Option<Poly>) -> Quotient {
        let f = self.code.field();
        let (quotient, remainder) = numerator.div_rem(locator, f);
        let is_message = remainder.is_zero() && quotient.len() <= self.code.k();
        Quotient { message: quotient.plus(&known.clone().unwrap_or_default(), f), known, remainder, is_message }
    }

    /// Encodes the message again.
    pub fn correction(&self, quotient: &Quotient) -> Result<Correction, Failure> {
        if !quotient.is_message {
            return Err(Failure::NoMessage);
        }
        let codeword: Vec<Element> = (0..self.code.n()).map(|i| self.code.symbol(&quotient.message, i)).collect();
        match self.received.distance(&codeword) {
            errors if errors > self.radius => Err(Failure::BeyondRadius { errors, radius: self.radius }),
            _ => Ok(Correction::from_codeword(&self.received, codeword, self.code.field())),
        }
    }
}

/// The division that ends the search for the message.
#[derive(Clone, Debug)]
pub struct Quotient {
    pub message: Poly,
    pub known: Option<Poly>,
    pub remainder: Poly,
    /// Whether it is exact, and short enough.
    pub is_message: bool,
}

/// Newton's interpolation, a point at a time.
#[derive(Clone, Debug)]
pub struct Interpolation {
    f: Field,
    /// Each a position, its x and its y.
    pub points: Arc<[(usize, Element, Element)]>,
    taken: usize,
    /// The polynomial of least degree through the points so far.
    pub through: Poly,
    /// ∏(x − xᵢ) over those points.
    pub vanishing: Poly,
}

impl Iterator for Interpolation {
    /// The multiple of the vanishing polynomial that was added.
    type Item = Element;
    fn next(&mut self) -> Option<Element> {
        let f = &self.f;
        let &(_, x, y) = self.points.get(self.taken)?;
        let multiple = f.div(f.sub(y, self.through.at(x, f)), self.vanishing.at(x, f));
        self.through = self.through.plus(&self.vanishing.scaled(multiple, f), f);
        self.vanishing = Poly::from_roots([x], f).times(&self.vanishing, f);
        self.taken += 1;
        Some(multiple)
    }
}
