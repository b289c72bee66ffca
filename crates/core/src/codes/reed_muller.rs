//! Binary Reed–Muller codes (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 13).

use itertools::Itertools;

use super::{BlockCode, CodeError, Linear, limits};
use crate::algebra::{Element, Field, Matrix};

/// RM(r,m): the values of the polynomials of degree at most r in m bits. xᵢ is bit i − 1 of the position.
///
/// A monomial is held as a number: the bits of the position that it multiplies together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReedMuller {
    r: usize,
    m: usize,
    /// Whether x₁ is the highest bit instead.
    is_x1_highest: bool,
}

impl ReedMuller {
    /// The code of order r and length 2ᵐ.
    pub fn new(r: usize, m: usize) -> Result<ReedMuller, CodeError> {
        limits::VARIABLES.check(m)?;
        if m == 0 || r > m {
            Err(CodeError::NoSuchReedMuller { r, m })
        } else {
            Ok(ReedMuller { r, m, is_x1_highest: false })
        }
    }

    /// The same codewords, with x₁ as the highest bit of the position.
    pub fn with_x1_highest(self) -> ReedMuller {
        ReedMuller { is_x1_highest: true, ..self }
    }

    /// The monomial xᵢ, for i from 1.
    pub fn variable(self, i: usize) -> usize {
        1 << if self.is_x1_highest { self.m - i } else { i - 1 }
    }

    /// Finds the Reed–Muller code with this length and dimension, if there is one.
    pub fn find_by_size(n: usize, k: usize) -> Option<ReedMuller> {
        let m = n.is_power_of_two().then(|| n.ilog2() as usize)?;
        (0..=m).filter_map(|r| ReedMuller::new(r, m).ok()).find(|code| code.k() == k)
    }

    /// Recognises a code that is given by a matrix as a Reed–Muller code, whichever basis the matrix has.
    pub fn recognise(code: &BlockCode) -> Option<ReedMuller> {
        let BlockCode::Linear(linear) = code else { return None };
        if code.field().size() != 2 {
            return None;
        }
        let found = ReedMuller::find_by_size(code.n(), code.k())?;
        let is_low = |row: &[Element]| found.terms(row).iter().all(|term| term.count_ones() as usize <= found.r);
        let exact = [found, found.with_x1_highest()].into_iter().find(|member| member.is_generated_by(code));
        exact.or_else(|| linear.generator_matrix().rows().all(is_low).then_some(found))
    }

    /// Whether a code's G has just the monomials as its rows, in their order.
    pub fn is_generated_by(self, code: &BlockCode) -> bool {
        matches!(code, BlockCode::Linear(code) if *code.generator_matrix() == self.rows())
    }

    /// The order.
    pub fn r(self) -> usize {
        self.r
    }

    /// The number of variables.
    pub fn m(self) -> usize {
        self.m
    }

    /// The length, 2ᵐ.
    pub fn n(self) -> usize {
        1 << self.m
    }

    /// The dimension.
    pub fn k(self) -> usize {
        (0..self.n()).filter(|monomial| monomial.count_ones() as usize <= self.r).count()
    }

    /// The minimum distance.
    pub fn distance(self) -> usize {
        1 << (self.m - self.r)
    }

    /// The dual code, unless that is only the zero word.
    pub fn dual(self) -> Option<ReedMuller> {
        Some(ReedMuller { r: (self.m - self.r).checked_sub(1)?, ..self })
    }

    /// The monomials of one degree, in lexicographic order.
    pub fn of_degree(self, degree: usize) -> impl Iterator<Item = usize> {
        (1..=self.m).map(move |i| self.variable(i)).combinations(degree).map(|factors| factors.iter().sum())
    }

    /// The monomials of G's rows: 1, then x₁ to xₘ, then the pairs in lexicographic order, and so on.
    pub fn monomials(self) -> Vec<usize> {
        (0..=self.r).flat_map(|degree| self.of_degree(degree)).collect()
    }

    /// The values of a sum of monomials.
    pub fn values(self, monomials: &[usize]) -> Vec<Element> {
        let mut coefficients = vec![false; self.n()];
        monomials.iter().for_each(|&monomial| coefficients[monomial] ^= true);
        subset_sums(coefficients).into_iter().map(Element::from).collect()
    }

    /// The monomials whose sum has these values.
    pub fn terms(self, word: &[Element]) -> Vec<usize> {
        subset_sums(word.iter().map(|bit| !bit.is_zero()).collect()).into_iter().positions(|is_in| is_in).collect()
    }

    fn rows(self) -> Matrix {
        let monomials = self.monomials();
        Matrix::from_fn(monomials.len(), self.n(), |i, position| (monomials[i] & !position == 0).into())
    }

    /// The code with its encoder. H is the G of the dual code, RM(m − r − 1, m).
    pub fn linear(self) -> Linear {
        let monomials = self.monomials();
        let checks = self.dual().map_or_else(|| Matrix::from_fn(0, self.n(), |_, _| Element::ZERO), ReedMuller::rows);
        // A coefficient is the sum of the values at the positions that lie within its monomial.
        let recovery = Matrix::from_fn(self.k(), self.k(), |i, j| (monomials[i] & !monomials[j] == 0).into());
        Linear::from_parts(&Field::binary(), self.rows(), checks, monomials.into(), recovery)
    }
}

/// The Möbius transform: each entry becomes the sum of those whose indices are subsets of its own. Over GF(2) it is its
/// own inverse.
fn subset_sums(mut bits: Vec<bool>) -> Vec<bool> {
    for span in (0..bits.len().ilog2()).map(|bit| 1 << bit) {
        for upper in (0..bits.len()).filter(|i| i & span != 0) {
            bits[upper] ^= bits[upper - span];
        }
    }
    bits
}
