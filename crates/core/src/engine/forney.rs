//! Forney's formula for the error values (Forney 1965, "On decoding BCH codes"; with multipliers,
//! Roth, *Introduction to Coding Theory*, section 6.5).

use std::sync::Arc;

use crate::algebra::{Element, Poly};
use crate::codes::Checks;

/// Gives eᵢ = −Xᵢω(1/Xᵢ) / (vᵢσ′(1/Xᵢ)) for each wrong position. A position with locator 0 comes last: its
/// value is what the others leave of the first syndrome.
#[derive(Clone, Debug)]
pub struct Forney {
    checks: Checks,
    derivative: Poly,
    evaluator: Poly,
    positions: Arc<[usize]>,
    found: Vec<(usize, Element)>,
}

/// One value found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorValue {
    /// The position.
    pub position: usize,
    /// The error there, in the field of the locators.
    pub value: Element,
}

impl Forney {
    /// Starts from σ, ω and the positions that σ points at. Positions outside the code are ignored.
    pub fn new(checks: &Checks, locator: &Poly, evaluator: Poly, positions: &[usize]) -> Forney {
        let mut positions: Vec<usize> = positions.iter().copied().filter(|&i| i < checks.locators().len()).collect();
        positions.sort_by_key(|&i| checks.locators()[i].is_zero());
        let derivative = locator.derivative(checks.field());
        Forney { checks: checks.clone(), derivative, evaluator, positions: positions.into(), found: Vec::new() }
    }

    /// σ′(x).
    pub fn derivative(&self) -> &Poly {
        &self.derivative
    }

    /// The positions and values so far.
    pub fn found(&self) -> &[(usize, Element)] {
        &self.found
    }
}

impl Iterator for Forney {
    type Item = ErrorValue;
    fn next(&mut self) -> Option<ErrorValue> {
        let (checks, f) = (&self.checks, self.checks.field());
        let position = *self.positions.get(self.found.len())?;
        let x = checks.locators()[position];
        let inverse = checks.inverse_locators()[position];
        let v = checks.multipliers()[position];
        let value = if x.is_zero() {
            // σ(0) = 1, so ω(0) is the first syndrome.
            f.div(f.sub(self.evaluator.coefficient(0), checks.sparse_syndrome(self.found.iter().copied(), 0)), v)
        } else {
            f.neg(f.div(f.mul(x, self.evaluator.at(inverse, f)), f.mul(v, self.derivative.at(inverse, f))))
        };
        self.found.push((position, value));
        Some(ErrorValue { position, value })
    }
}
