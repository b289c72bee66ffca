//! Horner's rule and long division, which other steps use (Knuth, *The Art of Computer Programming*, volume 2, section
//! 4.6).

use std::sync::Arc;

use crate::algebra::{Element, Field, Poly};

/// Horner's rule: from the leading coefficient down, multiply by the point and add the next.
#[derive(Clone, Debug)]
pub struct Horner {
    f: Field,
    poly: Poly,
    point: Element,
    /// The power whose coefficient was taken last.
    pub power: usize,
    pub value: Element,
}

impl Horner {
    pub fn new(f: &Field, poly: &Poly, point: Element) -> Horner {
        Horner { f: f.clone(), poly: poly.clone(), point, power: poly.len().saturating_sub(1), value: poly.leading() }
    }
}

impl Iterator for Horner {
    type Item = Element;
    fn next(&mut self) -> Option<Element> {
        self.power = self.power.checked_sub(1)?;
        self.value = self.f.add(self.f.mul(self.value, self.point), self.poly.coefficient(self.power));
        Some(self.value)
    }
}

/// Long division, one term of the quotient at a time.
#[derive(Clone, Debug)]
pub struct LongDivision {
    f: Field,
    pub divisor: Poly,
    pub quotient: Poly,
    pub rest: Poly,
}

#[derive(Clone, Debug)]
pub struct LongDivisionStep {
    /// The new term of the quotient.
    pub term: Poly,
    /// What is left after that multiple of the divisor is taken away.
    pub rest: Poly,
}

impl LongDivision {
    pub fn new(f: &Field, dividend: &Poly, divisor: &Poly) -> LongDivision {
        LongDivision { f: f.clone(), divisor: divisor.clone(), quotient: Poly::zero(), rest: dividend.clone() }
    }
}

impl Iterator for LongDivision {
    type Item = LongDivisionStep;
    fn next(&mut self) -> Option<LongDivisionStep> {
        let f = &self.f;
        let power = self.rest.degree()?.checked_sub(self.divisor.degree()?)?;
        let term = Poly::term(f.div(self.rest.leading(), self.divisor.leading()), power);
        self.rest = self.rest.minus(&term.times(&self.divisor, f), f);
        self.quotient = self.quotient.plus(&term, f);
        Some(LongDivisionStep { term, rest: self.rest.clone() })
    }
}

/// The running product of some polynomials.
pub fn products(f: &Field, factors: Vec<Poly>) -> impl Iterator<Item = Poly> + Clone + use<> {
    let f = f.clone();
    let factors = Arc::<[Poly]>::from(factors);
    (0..factors.len()).scan(Poly::one(), move |product, i| {
        *product = factors[i].times(product, &f);
        Some(product.clone())
    })
}
