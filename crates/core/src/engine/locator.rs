//! From a solution of the key equation to the locator and the evaluator
//! (Roth, *Introduction to Coding Theory*, sections 6.3 and 6.4).

use crate::algebra::{Element, Poly};
use crate::codes::Checks;

/// The result of solving the key equation.
#[derive(Clone, Debug)]
pub struct KeySolution {
    /// A multiple of the locator of the errors alone.
    pub locator: Poly,
    /// The same multiple of the evaluator, if the solver finds it on the way.
    pub evaluator: Option<Poly>,
}

/// Scales the solution to constant term 1, brings in the erasures, and makes the evaluator.
#[derive(Clone, Debug)]
pub struct Locator {
    checks: Checks,
    pub solution: KeySolution,
    pub erasure_locator: Option<Poly>,
    pub syndromes: Poly,
    pub locator: Option<Poly>,
    pub evaluator: Option<Poly>,
}

/// One of the two polynomials that describe the errors and erasures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LocatorStep {
    /// σ(x) = ∏(1 − Xᵢx).
    Locator(Poly),
    /// ω(x) = σ(x)S(x) mod x^(d−1).
    Evaluator(Poly),
}

impl Locator {
    pub fn new(checks: &Checks, solution: KeySolution, erasure_locator: Option<Poly>, syndromes: Poly) -> Locator {
        Locator { checks: checks.clone(), solution, erasure_locator, syndromes, locator: None, evaluator: None }
    }

    fn scaled(&self, poly: &Poly) -> Poly {
        match self.solution.locator.coefficient(0) {
            Element::ONE => poly.clone(),
            constant => poly.scaled(self.checks.field().inv(constant), self.checks.field()),
        }
    }
}

impl Iterator for Locator {
    type Item = LocatorStep;
    fn next(&mut self) -> Option<LocatorStep> {
        let f = self.checks.field();
        match (&self.locator, &self.evaluator) {
            (None, _) => {
                let of_errors = self.scaled(&self.solution.locator);
                let locator = self.erasure_locator.as_ref().map(|gamma| of_errors.times(gamma, f)).unwrap_or(of_errors);
                Some(LocatorStep::Locator(self.locator.insert(locator).clone()))
            }
            (Some(locator), None) => {
                let evaluator = match &self.solution.evaluator {
                    Some(multiple) => self.scaled(multiple),
                    None => locator.times_mod_power(&self.syndromes, self.checks.count(), f),
                };
                Some(LocatorStep::Evaluator(self.evaluator.insert(evaluator).clone()))
            }
            (Some(_), Some(_)) => None,
        }
    }
}
