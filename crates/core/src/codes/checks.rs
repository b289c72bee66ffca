//! The parity checks that Reed–Solomon, BCH and generalised Reed–Solomon codes share: those of an
//! alternant code (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 12).

use std::sync::Arc;

use super::Zeros;
use crate::algebra::{Element, Embedding, Field, Poly};

/// The checks Σ cᵢvᵢXᵢʲ = 0 for j below d − 1, which is all that an algebraic decoder knows of a code.
#[derive(Clone, Debug)]
pub struct Checks {
    embedding: Embedding,
    locators: Arc<[Element]>,
    inverses: Arc<[Element]>,
    multipliers: Arc<[Element]>,
    count: usize,
    zeros: Option<Zeros>,
}

impl Checks {
    /// Whether they check a binary word at β, β², …, so that S₂ⱼ = Sⱼ².
    pub fn are_binary_from_one(&self) -> bool {
        self.embedding().small().size() == 2 && self.zeros().is_some_and(|zeros| zeros.first() == 1)
    }

    pub(super) fn new(embedding: Embedding, locators: Vec<Element>, multipliers: Vec<Element>, count: usize) -> Checks {
        let inverses = locators.iter().map(|&x| embedding.large().inv(x)).collect();
        Checks { embedding, locators: locators.into(), inverses, multipliers: multipliers.into(), count, zeros: None }
    }

    /// Xᵢ = βⁱ and vᵢ = β^(ib), so that check j says c(β^(b+j)) = 0.
    pub(super) fn of_zeros(zeros: &Zeros, n: usize) -> Checks {
        let f = zeros.embedding().large();
        let locators = f.powers(zeros.root()).take(n);
        let multipliers = f.powers(zeros.nth(0)).take(n);
        let checks = Checks::new(zeros.embedding().clone(), locators.collect(), multipliers.collect(), zeros.run());
        Checks { zeros: Some(zeros.clone()), ..checks }
    }

    /// The field of the locators, in which decoding is done.
    pub fn field(&self) -> &Field {
        self.embedding.large()
    }

    /// How the symbols lie in that field.
    pub fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    /// The locator Xᵢ of each position.
    pub fn locators(&self) -> &[Element] {
        &self.locators
    }

    /// 1/Xᵢ, and 0 for the locator 0.
    pub fn inverse_locators(&self) -> &[Element] {
        &self.inverses
    }

    /// The multiplier vᵢ of each position.
    pub fn multipliers(&self) -> &[Element] {
        &self.multipliers
    }

    /// The number of checks, d − 1.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The consecutive zeros that the checks come from, if the code is cyclic or a shortened cyclic code.
    pub fn zeros(&self) -> Option<&Zeros> {
        self.zeros.as_ref()
    }

    /// The position whose locator is 0, which no root of a locator polynomial can point at.
    pub(crate) fn zero_position(&self) -> Option<usize> {
        self.locators.iter().position(|x| x.is_zero())
    }

    /// Check j of a word, given as a polynomial over the locators' field.
    pub fn syndrome(&self, word: &Poly, j: usize) -> Element {
        match &self.zeros {
            Some(zeros) => word.at(zeros.nth(j), self.field()),
            None => self.sparse_syndrome(word.terms(), j),
        }
    }

    /// Check j of a word, given by its positions and values.
    pub fn sparse_syndrome(&self, terms: impl Iterator<Item = (usize, Element)>, j: usize) -> Element {
        let f = self.field();
        f.sum(terms.map(|(i, value)| f.mul(value, self.entry(j, i))))
    }

    /// vᵢXᵢʲ: row j and column i of the parity-check matrix.
    pub fn entry(&self, j: usize, i: usize) -> Element {
        let f = self.field();
        f.mul(self.multipliers[i], f.pow(self.locators[i], j as i64))
    }
}
