//! Recursive extension of a spectrum (Blahut 1979, "Transform techniques for error control codes").

use crate::algebra::{Element, Field, Poly};

/// Continues a run of known terms by Eⱼ = −Σ σᵢEⱼ₋ᵢ until there are n of them.
#[derive(Clone, Debug)]
pub struct RecursiveExtension {
    f: Field,
    pub locator: Poly,
    /// The terms in the order in which they became known.
    pub terms: Vec<Element>,
    /// The index of the first of them.
    pub first: usize,
    pub n: usize,
}

impl RecursiveExtension {
    pub fn new(f: &Field, locator: Poly, known: &[Element], first: i64, n: usize) -> RecursiveExtension {
        RecursiveExtension {
            f: f.clone(),
            locator,
            terms: known.to_vec(),
            first: first.rem_euclid(n as i64) as usize,
            n,
        }
    }

    pub fn get(&self, index: usize) -> Option<Element> {
        self.terms.get((index + self.n - self.first) % self.n).copied()
    }

    /// The terms from index 0.
    pub fn spectrum(&self) -> Vec<Element> {
        (0..self.n).map(|index| self.get(index).unwrap_or_default()).collect()
    }
}

impl Iterator for RecursiveExtension {
    /// A term's index and value.
    type Item = (usize, Element);
    fn next(&mut self) -> Option<(usize, Element)> {
        let count = self.terms.len();
        if count >= self.n {
            return None;
        }
        let value = self.f.neg(self.f.dot(self.locator.coefficients().iter().skip(1), self.terms.iter().rev()));
        self.terms.push(value);
        Some(((self.first + count) % self.n, value))
    }
}
