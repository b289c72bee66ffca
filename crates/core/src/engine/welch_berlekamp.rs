//! Welch and Berlekamp's decoder, as in Gemmell and Sudan 1992, "Highly resilient correctors for polynomials".

use super::interpolation::{Sample, Samples};
use super::reduction::RowReduction;
use super::{Correction, Decode, Failure, RowOperation, finished};
use crate::algebra::{Element, Matrix, Poly};
use crate::codes::{Grs, Received};

/// Solves Q(x) = y·E(x) at every point as a linear system, and finds the message as Q/E.
/// It succeeds exactly when some codeword has 2·errors + erasures ≤ n − k.
#[derive(Clone, Debug)]
pub struct WelchBerlekamp {
    /// The received symbols, as points that the message polynomial should pass through.
    pub samples: Samples,
    /// Its unknowns are the coefficients Q₀, Q₁, … and then E₀, E₁, ….
    pub reduction: RowReduction,
    /// The number of coefficients of Q.
    pub terms: usize,
}

impl WelchBerlekamp {
    /// Starts on a received word.
    pub fn new(code: &Grs, received: &Received) -> Result<WelchBerlekamp, Failure> {
        let (f, samples) = (code.field(), Samples::new(code, received)?);
        let (terms, e_terms) = (code.k() + samples.radius, samples.radius + 1);
        let equation = |&Sample { x, y, .. }: &Sample| {
            let of_e = (0..e_terms).map(|j| f.neg(f.mul(y, x.power(j, e_terms, f))));
            (0..terms).map(|j| x.power(j, terms, f)).chain(of_e).collect::<Vec<_>>()
        };
        let system = Matrix::from_rows(terms + e_terms, samples.all.iter().map(equation));
        Ok(WelchBerlekamp { samples, reduction: RowReduction::new(f, system), terms })
    }

    /// The system, as far as it is reduced.
    pub fn system(&self) -> &Matrix {
        &self.reduction.matrix
    }

    /// Q and E from the reduced system. Setting the first free unknown to 1, and the others to 0, gives the
    /// monic E of least degree, whose roots are the errors and no more.
    pub fn solution(&self) -> Result<(Poly, Poly), Failure> {
        let (f, reduced) = (self.samples.code.field(), self.system());
        let pivots = reduced.pivots();
        let free = (0..reduced.width()).find(|&j| pivots.get(j) != Some(&j)).ok_or(Failure::NoSolution)?;
        let unknowns: Vec<Element> = (0..free).map(|i| f.neg(reduced[(i, free)])).chain([Element::ONE]).collect();
        let (q, e) = unknowns.split_at_checked(self.terms).ok_or(Failure::NoSolution)?;
        Ok((Poly::new(q), Poly::new(e)))
    }
}

impl Iterator for WelchBerlekamp {
    /// The pivot's row, and what was done.
    type Item = (usize, RowOperation);
    fn next(&mut self) -> Option<(usize, RowOperation)> {
        self.reduction.next()
    }
}

impl Decode for WelchBerlekamp {
    fn finish(self) -> Result<Correction, Failure> {
        let done = finished(self);
        let (numerator, locator) = done.solution()?;
        done.samples.correction(&done.samples.divide(&numerator, &locator, None))
    }
}
