//! Binary Goppa codes (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 12, section 3).

use itertools::Itertools;

use crate::algebra::{Element, Field, Matrix, Poly};

/// The binary words c for which the sum of cᵢ/(x − aᵢ) is 0 modulo a polynomial g(x).
#[derive(Clone, Debug)]
pub struct Goppa {
    pub(crate) field: Field,
    pub(crate) polynomial: Poly,
    pub(crate) locators: Vec<Element>,
}

impl Goppa {
    /// The code of g(x) on some locators aᵢ. There is none unless the field has characteristic 2, g has degree 1 or
    /// more, and the locators all differ and are no roots of g.
    pub fn new(field: &Field, polynomial: Poly, locators: Vec<Element>) -> Option<Goppa> {
        let is_in_field = polynomial.coefficients().iter().chain(&locators).all(|&a| field.contains(a));
        let is_valid = is_in_field
            && field.characteristic() == 2
            && polynomial.len() > 1
            && locators.iter().all_unique()
            && locators.iter().all(|&a| !polynomial.at(a, field).is_zero());
        is_valid.then(|| Goppa { field: field.clone(), polynomial, locators })
    }

    /// The field of the locators.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// g(x).
    pub fn polynomial(&self) -> &Poly {
        &self.polynomial
    }

    /// The locator of each position.
    pub fn locators(&self) -> &[Element] {
        &self.locators
    }

    /// The degree t of g.
    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// 2t + 1 if g has no repeated root, and otherwise t + 1.
    pub fn designed_distance(&self) -> usize {
        let is_square_free = self.polynomial.gcd(&self.polynomial.derivative(&self.field), &self.field).len() == 1;
        self.degree() * (1 + usize::from(is_square_free)) + 1
    }

    /// A binary H: the rows aⱼⁱ/g(aⱼ) for i below t, with each entry written as a column of bits.
    pub fn parity_check(&self) -> Matrix {
        let (f, m) = (&self.field, self.field.degree());
        let scales = self.locators.iter().map(|&a| f.inv(self.polynomial.at(a, f))).collect_vec();
        let entry = |i: usize, j: usize| f.mul(f.pow(self.locators[j], i as i64), scales[j]);
        Matrix::from_fn(self.degree() * m, self.locators.len(), |row, j| {
            Element(entry(row / m, j).value() >> (row % m) & 1)
        })
    }

    /// 1/(x − a) modulo g, for the locator of a position.
    pub fn fraction(&self, position: usize) -> Poly {
        let (f, a) = (&self.field, self.locators[position]);
        let (quotient, rest) = self.polynomial.div_rem(&Poly::from_roots([a], f), f);
        quotient.scaled(f.inv(rest.leading()), f)
    }
}
