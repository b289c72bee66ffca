//! The last stage of an algebraic decode. Beyond the radius the earlier stages can give an answer that is
//! no codeword (Sarwate and Morrison 1990, "Decoder malfunction in BCH decoders"), so none is trusted.

use std::sync::Arc;

use super::Failure;
use crate::algebra::{Element, Field, Poly, support};
use crate::codes::{BlockCode, Checks, Received};

/// What a successful decode found. A decoder of your own can make one with [`Correction::from_codeword`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Correction {
    /// The positions in error or erased, ascending.
    pub positions: Vec<usize>,
    /// The received word less the codeword, with erasures read as 0.
    pub error: Vec<Element>,
    /// The codeword, unless only syndromes were given.
    pub codeword: Option<Vec<Element>>,
}

impl Correction {
    /// The error at each of the positions.
    pub fn values(&self) -> Vec<Element> {
        self.positions.iter().map(|&i| self.error[i]).collect()
    }

    /// The correction that takes a received word to a codeword.
    pub fn from_codeword(received: &Received, codeword: Vec<Element>, f: &Field) -> Correction {
        let error = f.sub_words(received.symbols(), &codeword);
        Correction::new(error, received.erased(), Some(codeword))
    }

    /// The correction that subtracts an error pattern from a received word.
    pub fn from_error(received: &Received, error: Vec<Element>, f: &Field) -> Correction {
        Correction::from_codeword(received, f.sub_words(received.symbols(), &error), f)
    }

    /// A correction from its parts. A decoder that was given only syndromes has no `codeword`.
    pub fn new(error: Vec<Element>, erased: &[usize], codeword: Option<Vec<Element>>) -> Correction {
        let mut positions = [&support(&error), erased].concat();
        positions.sort_unstable();
        positions.dedup();
        Correction { positions, error, codeword }
    }
}

/// Takes the error from the word, and checks that what is left is a codeword within the radius.
#[derive(Clone, Debug)]
pub struct Verify {
    checks: Checks,
    generator: Option<Poly>,
    word: Option<Arc<[Element]>>,
    erased: Arc<[usize]>,
    syndromes: Arc<[Element]>,
    errors: Arc<[(usize, Element)]>,
    correction: Option<Correction>,
    verdict: Option<Result<(), Failure>>,
}

/// What [`Verify`] has just done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VerifyStep {
    /// Taken the error from the word.
    Subtracted,
    /// Reached its verdict.
    Checked(Result<(), Failure>),
}

impl Verify {
    pub(super) fn new(
        code: &BlockCode,
        checks: &Checks,
        word: Option<Arc<[Element]>>,
        erased: Arc<[usize]>,
        found: &super::Findings,
    ) -> Verify {
        // Where g(x) has zeros beyond the run and its conjugates, the syndromes alone do not make a codeword.
        let generator = code.as_cyclic().filter(|code| !code.is_reed_solomon()).map(|code| code.generator().clone());
        let errors = found.positions.iter().copied().zip(found.values.iter().copied()).collect();
        let syndromes = found.syndromes[..].into();
        Verify { checks: checks.clone(), generator, word, erased, syndromes, errors, correction: None, verdict: None }
    }

    /// The correction, which may yet be refused.
    pub fn correction(&self) -> Option<&Correction> {
        self.correction.as_ref()
    }

    /// The result, once the last step is taken.
    pub fn result(&self) -> Option<Result<Correction, Failure>> {
        Some(self.verdict?.and_then(|()| self.correction.clone().ok_or(Failure::NotACodeword)))
    }

    fn subtract(&self) -> Result<Correction, Failure> {
        let embedding = self.checks.embedding();
        let mut error = vec![Element::ZERO; self.checks.locators().len()];
        for &(position, value) in self.errors.iter() {
            let place = error.get_mut(position).ok_or(Failure::OutsideTheWord)?;
            *place = embedding.down(value).ok_or(Failure::NotASymbol { position })?;
        }
        let codeword = self.word.as_ref().map(|word| embedding.small().sub_words(word, &error));
        Ok(Correction::new(error, &self.erased, codeword))
    }

    fn check(&self, correction: &Correction) -> Result<(), Failure> {
        let errors = correction.positions.len() - self.erased.len();
        let radius = self.checks.count().saturating_sub(self.erased.len()) / 2;
        if errors > radius {
            return Err(Failure::BeyondRadius { errors, radius });
        }
        let explained =
            |(j, &syndrome): (usize, &Element)| self.checks.sparse_syndrome(self.errors.iter().copied(), j) == syndrome;
        let multiple = match (&self.generator, &correction.codeword) {
            (Some(g), Some(codeword)) => Poly::new(codeword).rem(g, self.checks.embedding().small()).is_zero(),
            _ => true,
        };
        if multiple && self.syndromes.iter().enumerate().all(explained) { Ok(()) } else { Err(Failure::NotACodeword) }
    }
}

impl Iterator for Verify {
    type Item = VerifyStep;
    fn next(&mut self) -> Option<VerifyStep> {
        let verdict = match (&self.verdict, &self.correction) {
            (Some(_), _) => return None,
            (None, Some(correction)) => self.check(correction),
            (None, None) => match self.subtract() {
                Ok(correction) => {
                    self.correction = Some(correction);
                    return Some(VerifyStep::Subtracted);
                }
                Err(failure) => Err(failure),
            },
        };
        Some(VerifyStep::Checked(*self.verdict.insert(verdict)))
    }
}
