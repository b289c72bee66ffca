//! The Peterson–Gorenstein–Zierler decoder (Blahut, *Algebraic Codes for Data Transmission*, section 6.6).

use std::sync::Arc;

use crate::algebra::{Element, Field, Matrix, Poly};
use crate::codes::Checks;

/// Finds the number of errors: the largest size at which the matrix of syndromes is regular.
#[derive(Clone, Debug)]
pub struct Peterson {
    f: Field,
    syndromes: Arc<[Element]>,
    /// The size to try next, or the one that was found.
    pub size: usize,
    found: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeTrial {
    pub size: usize,
    pub determinant: Element,
}

impl Peterson {
    pub fn new(f: &Field, syndromes: &[Element]) -> Peterson {
        Peterson { f: f.clone(), syndromes: syndromes.into(), size: syndromes.len() / 2, found: false }
    }

    pub fn matrix(&self, size: usize) -> Matrix {
        Matrix::from_fn(size, size, |i, j| self.syndromes[i + j])
    }

    /// The equations for σ_ν, …, σ₁, beside their right-hand sides.
    pub fn system(&self) -> Matrix {
        let size = self.size;
        Matrix::from_fn(size, size + 1, |i, j| {
            if j < size { self.syndromes[i + j] } else { self.f.neg(self.syndromes[i + j]) }
        })
    }
}

impl Iterator for Peterson {
    type Item = SizeTrial;
    fn next(&mut self) -> Option<SizeTrial> {
        let size = self.size;
        if size == 0 || self.found {
            return None;
        }
        let determinant = self.matrix(size).determinant(&self.f);
        self.found = !determinant.is_zero();
        self.size -= usize::from(!self.found);
        Some(SizeTrial { size, determinant })
    }
}

/// 1 + σ₁x + … + σ_ν x^ν, from the solution of [`Peterson::system`].
pub fn locator(solution: &[Element]) -> Poly {
    [Element::ONE].iter().chain(solution.iter().rev()).copied().collect()
}

/// The first syndrome equations, as a system in the values at known positions.
pub fn value_system(checks: &Checks, positions: &[usize], syndromes: &[Element]) -> Matrix {
    Matrix::from_fn(positions.len(), positions.len() + 1, |j, column| match positions.get(column) {
        Some(&position) => checks.entry(j, position),
        None => syndromes.get(j).copied().unwrap_or_default(),
    })
}
