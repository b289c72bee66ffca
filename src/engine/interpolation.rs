//! Decoding a Reed–Solomon word as a polynomial through most of its points: Welch and Berlekamp's linear
//! system, as in Gemmell and Sudan 1992, "Highly resilient correctors for polynomials", and Gao 2003,
//! "A new algorithm for decoding Reed-Solomon codes".

use std::sync::Arc;

use super::{Correction, Euclid, Failure};
use crate::algebra::{Element, Field, Matrix, Poly};
use crate::codes::{Grs, Point, Received};

/// What one symbol that is not erased claims of the message: m(x) = y.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub position: usize,
    pub x: Point,
    pub y: Element,
}

#[derive(Clone, Debug)]
pub struct Samples {
    pub code: Grs,
    pub all: Arc<[Sample]>,
    /// The number of errors that so many points can correct.
    pub room: usize,
}

impl Samples {
    pub fn new(code: &Grs, received: &Received) -> Result<Samples, Failure> {
        let sample = |(position, symbol): (usize, Option<Element>)| {
            Some(Sample {
                position,
                x: code.points()[position],
                y: code.field().div(symbol?, code.generator_multipliers()[position]),
            })
        };
        let all: Arc<[Sample]> = received.iter().enumerate().filter_map(sample).collect();
        let failure = Failure::TooManyErasures { erased: received.erased().len(), checks: code.n() - code.k() };
        Ok(Samples { room: all.len().checked_sub(code.k()).ok_or(failure)? / 2, code: code.clone(), all })
    }

    /// The number of coefficients of Q.
    pub fn numerator_terms(&self) -> usize {
        self.code.k() + self.room
    }

    /// Q(x) − y·E(x) = 0 at one sample, as the coefficients of Q₀, Q₁, … and then of E₀, E₁, ….
    pub fn equation(&self, sample: Sample) -> Vec<Element> {
        let f = self.code.field();
        let q_terms = self.numerator_terms();
        let e_terms = self.room + 1;
        let of_q = (0..q_terms).map(|j| sample.x.power(j, q_terms, f));
        of_q.chain((0..e_terms).map(|j| f.neg(f.mul(sample.y, sample.x.power(j, e_terms, f))))).collect()
    }

    pub fn system(&self) -> Matrix {
        Matrix::from_rows(self.numerator_terms() + self.room + 1, self.all.iter().map(|&sample| self.equation(sample)))
    }

    /// Q and E from the reduced system. Setting the first free unknown to 1, and the others to 0, gives the
    /// monic E of least degree, whose roots are the errors and no more.
    pub fn solution(&self, reduced: &Matrix) -> Result<(Poly, Poly), Failure> {
        let (f, pivots) = (self.code.field(), reduced.pivots());
        let free = (0..reduced.width()).find(|&j| pivots.get(j) != Some(&j)).ok_or(Failure::NoSolution)?;
        let unknowns: Vec<Element> = (0..free).map(|i| f.neg(reduced[(i, free)])).chain([Element::ONE]).collect();
        let (q, e) = unknowns.split_at_checked(self.numerator_terms()).ok_or(Failure::NoSolution)?;
        Ok((Poly::new(q), Poly::new(e)))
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

    /// The partial gcd. Without the point at infinity there is one point fewer, and one coefficient fewer.
    pub fn partial_gcd(&self, interpolated: &Interpolation) -> Euclid {
        let bound = (interpolated.points.len() + self.code.k() - usize::from(self.known_term().is_some())).div_ceil(2);
        Euclid::new(self.code.field(), interpolated.vanishing.clone(), interpolated.through.clone(), bound)
    }

    /// The quotient, if it is exact and short enough to be a message.
    pub fn message(&self, numerator: &Poly, locator: &Poly) -> Result<Poly, Failure> {
        let (quotient, remainder) = numerator.div_rem(locator, self.code.field());
        if remainder.is_zero() && quotient.len() <= self.code.k() { Ok(quotient) } else { Err(Failure::NoMessage) }
    }

    pub fn correction(&self, received: &Received, codeword: Vec<Element>) -> Result<Correction, Failure> {
        match received.distance(&codeword) {
            errors if errors > self.room => Err(Failure::BeyondRadius { errors, room: self.room }),
            _ => Ok(Correction::between(received, codeword, self.code.field())),
        }
    }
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
