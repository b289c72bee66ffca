//! The Fourier transform over a finite field (Blahut, *Algebraic Codes for Data Transmission*, section 6.1).

use crate::algebra::{Element, Field, Poly};

/// Gives Vⱼ = v(βʲ), or inversely vᵢ = V(β⁻ⁱ)/n, one term at a time.
#[derive(Clone, Debug)]
pub struct Transform {
    f: Field,
    pub input: Poly,
    pub n: usize,
    pub root: Element,
    pub inverse: bool,
    pub output: Vec<Element>,
}

impl Transform {
    pub fn new(f: &Field, input: &[Element], root: Element, inverse: bool) -> Transform {
        Transform { f: f.clone(), input: Poly::new(input), n: input.len(), root, inverse, output: Vec::new() }
    }

    pub fn point(&self, index: usize) -> Element {
        self.f.pow(self.root, if self.inverse { -(index as i64) } else { index as i64 })
    }
}

impl Iterator for Transform {
    type Item = Element;
    fn next(&mut self) -> Option<Element> {
        let f = &self.f;
        let index = self.output.len();
        if index >= self.n {
            return None;
        }
        let sum = self.input.at(self.point(index), f);
        let value = if self.inverse { f.div(sum, f.integer(self.n as i64)) } else { sum };
        self.output.push(value);
        Some(value)
    }
}

/// 1 − βⁱx.
pub fn factor(f: &Field, root: Element, index: usize) -> Poly {
    Poly::new([Element::ONE, f.neg(f.pow(root, index as i64))])
}

/// Sums vᵢ times the partial locator ∏_{j≠i}(1 − βʲx), over the support of a vector.
#[derive(Clone, Debug)]
pub struct PartialLocators {
    f: Field,
    root: Element,
    vector: Poly,
    pub locator: Poly,
    pub evaluator: Poly,
    taken: usize,
}

impl PartialLocators {
    pub fn new(f: &Field, vector: &[Element], root: Element) -> PartialLocators {
        let vector = Poly::new(vector);
        let locator = vector.terms().fold(Poly::one(), |product, (i, _)| factor(f, root, i).times(&product, f));
        PartialLocators { f: f.clone(), root, vector, locator, evaluator: Poly::zero(), taken: 0 }
    }
}

impl Iterator for PartialLocators {
    /// An index in the support, and its partial locator.
    type Item = (usize, Poly);
    fn next(&mut self) -> Option<(usize, Poly)> {
        let f = &self.f;
        let (index, value) = self.vector.terms().nth(self.taken)?;
        let partial = self.locator.div_rem(&factor(f, self.root, index), f).0;
        self.evaluator = self.evaluator.plus(&partial.scaled(value, f), f);
        self.taken += 1;
        Some((index, partial))
    }
}
