//! The erasure locator and the modified syndromes (Forney 1965, "On decoding BCH codes").

use std::sync::Arc;

use crate::algebra::{Element, Poly};
use crate::codes::Checks;

/// Builds Γ(x) = ∏(1 − Xᵢx) over the erased positions, and then T(x) = Γ(x)S(x) mod x^(d−1).
#[derive(Clone, Debug)]
pub struct Erasures {
    checks: Checks,
    erased: Arc<[usize]>,
    syndromes: Poly,
    taken: usize,
    locator: Poly,
    modified: Option<Poly>,
}

/// What [`Erasures`] has just done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErasureStep {
    /// Multiplied Γ by the factor of this position.
    Factor(usize),
    /// Made the modified syndromes.
    Modified,
}

impl Erasures {
    /// Starts from Γ = 1. Positions outside the code are ignored.
    pub fn new(checks: &Checks, erased: &[usize], syndromes: &[Element]) -> Erasures {
        let erased = erased.iter().copied().filter(|&i| i < checks.locators().len()).collect();
        Erasures {
            checks: checks.clone(),
            erased,
            syndromes: Poly::new(syndromes),
            taken: 0,
            locator: Poly::one(),
            modified: None,
        }
    }

    /// Γ(x) so far.
    pub fn locator(&self) -> &Poly {
        &self.locator
    }

    /// T(x), once Γ is whole.
    pub fn modified_syndromes(&self) -> Option<&Poly> {
        self.modified.as_ref()
    }
}

impl Iterator for Erasures {
    type Item = ErasureStep;
    fn next(&mut self) -> Option<ErasureStep> {
        let f = self.checks.field();
        if let Some(&position) = self.erased.get(self.taken) {
            self.locator = Poly::new([Element::ONE, f.neg(self.checks.locators()[position])]).times(&self.locator, f);
            self.taken += 1;
            return Some(ErasureStep::Factor(position));
        }
        self.modified.is_none().then(|| {
            self.modified = Some(self.locator.times_mod_power(&self.syndromes, self.checks.count(), f));
            ErasureStep::Modified
        })
    }
}
