//! Syndromes (Lin and Costello, *Error Control Coding*, 2nd edition, sections 6.2 and 7.4).

use crate::algebra::{Element, Poly};
use crate::codes::Checks;

/// Applies each parity check to a word in turn.
///
/// ```
/// # use errata_core::{algebra::*, codes::*, engine::*};
/// let f = Field::new(8)?;
/// let code = BlockCode::from(Cyclic::reed_solomon(&f, 7, 3, f.alpha(), 1)?);
/// let codeword = code.encode(&[Element::ONE; 3]);
/// for syndrome in Syndromes::new(&code.checks().unwrap(), &codeword) {
///     assert!(syndrome.value.is_zero());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Syndromes {
    checks: Checks,
    word: Poly,
    values: Vec<Element>,
    squares: bool,
}

/// The outcome of one check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Syndrome {
    /// The check's number, from 0.
    pub index: usize,
    /// Σ rᵢvᵢXᵢʲ, which for a cyclic code is r(β^(b+j)).
    pub value: Element,
}

impl Syndromes {
    /// Starts on a word over the symbols' field.
    pub fn new(checks: &Checks, word: &[Element]) -> Syndromes {
        let word = checks.embedding().lift(&word[..word.len().min(checks.locators().len())]);
        Syndromes { checks: checks.clone(), word, values: Vec::new(), squares: false }
    }

    /// Finds each S₂ⱼ as Sⱼ², which is right for a binary word and zeros that start from β.
    pub fn squaring(self, squares: bool) -> Syndromes {
        Syndromes { squares, ..self }
    }

    /// r(x), over the field of the locators.
    pub fn word(&self) -> &Poly {
        &self.word
    }

    /// The syndromes so far.
    pub fn values(&self) -> &[Element] {
        &self.values
    }
}

impl Iterator for Syndromes {
    type Item = Syndrome;
    fn next(&mut self) -> Option<Syndrome> {
        let index = self.values.len();
        if index >= self.checks.count() {
            return None;
        }
        let value = if self.squares && index % 2 == 1 {
            self.checks.field().mul(self.values[index / 2], self.values[index / 2])
        } else {
            self.checks.syndrome(&self.word, index)
        };
        self.values.push(value);
        Some(Syndrome { index, value })
    }
}
