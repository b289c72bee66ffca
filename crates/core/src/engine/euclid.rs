//! The extended Euclidean algorithm, stopped early as in Sugiyama, Kasahara, Hirasawa and Namekawa 1975,
//! "A method for solving key equation for decoding Goppa codes".

use std::mem;

use crate::algebra::{Field, Poly};

/// Divides until a remainder's degree is below a bound. From r₋₁ = a and r₀ = b, every row keeps tᵢb = rᵢ modulo a.
///
/// ```
/// # use errata_core::{algebra::*, engine::*};
/// let f = Field::new(2)?;
/// let (a, b) = (Poly::from_integer(0b1101011, &f), Poly::from_integer(0b11011, &f));
/// for row in Euclid::new(&f, a.clone(), b.clone(), 0) {
///     assert_eq!(row.cofactor.times(&b, &f).rem(&a, &f), row.remainder);
/// }
/// # Ok::<(), FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Euclid {
    f: Field,
    /// The last two remainders, the older first; likewise the cofactors.
    r: [Poly; 2],
    t: [Poly; 2],
    bound: usize,
}

/// One row of the tableau.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Division {
    /// qᵢ = rᵢ₋₂ div rᵢ₋₁.
    pub quotient: Poly,
    /// rᵢ = rᵢ₋₂ mod rᵢ₋₁.
    pub remainder: Poly,
    /// tᵢ = tᵢ₋₂ − qᵢtᵢ₋₁.
    pub cofactor: Poly,
}

impl Euclid {
    /// Will stop at the first remainder, b included, that is 0 or has degree below `bound`.
    pub fn new(f: &Field, a: Poly, b: Poly, bound: usize) -> Euclid {
        Euclid { f: f.clone(), r: [a, b], t: [Poly::zero(), Poly::one()], bound }
    }

    /// The last two remainders, the older first.
    pub fn remainders(&self) -> &[Poly; 2] {
        &self.r
    }

    /// The last two cofactors, the older first.
    pub fn cofactors(&self) -> &[Poly; 2] {
        &self.t
    }

    /// The degree that a remainder must be below.
    pub fn bound(&self) -> usize {
        self.bound
    }

    /// Whether the last remainder is small enough.
    pub fn is_done(&self) -> bool {
        self.r[1].len() <= self.bound
    }
}

impl Iterator for Euclid {
    type Item = Division;
    fn next(&mut self) -> Option<Division> {
        if self.is_done() {
            return None;
        }
        let (quotient, remainder) = self.r[0].div_rem(&self.r[1], &self.f);
        let cofactor = self.t[0].minus(&quotient.times(&self.t[1], &self.f), &self.f);
        self.r[0] = mem::replace(&mut self.r[1], remainder.clone());
        self.t[0] = mem::replace(&mut self.t[1], cofactor.clone());
        Some(Division { quotient, remainder, cofactor })
    }
}
