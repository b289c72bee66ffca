//! The peeling decoder for erasures (Luby, Mitzenmacher, Shokrollahi and Spielman 2001, "Efficient erasure correcting
//! codes"), and the stopping set that ends it (Di, Proietti, Telatar, Richardson and Urbanke 2002).

use std::collections::BTreeSet;

use super::{Correction, Decode, Failure, check_word, finished};
use crate::algebra::{Element, Field};
use crate::codes::{Received, Tanner};

/// Solves the first check that has one erasure, again and again.
#[derive(Clone, Debug)]
pub struct Peeling {
    graph: Tanner,
    received: Received,
    word: Vec<Option<bool>>,
    /// The number of erased bits in each check.
    erasures: Vec<u32>,
    /// The checks with just one.
    ready: BTreeSet<usize>,
}

/// One erased bit, found as the sum of the others in a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Peeled {
    /// The check that had no other erasure.
    pub check: usize,
    /// The position of the bit.
    pub bit: usize,
    /// What it is.
    pub value: Element,
}

impl Peeling {
    /// Starts from a word, and trusts every bit of it that is not erased.
    pub fn new(graph: &Tanner, received: &Received) -> Result<Peeling, Failure> {
        check_word(received, &Field::binary(), graph.bits())?;
        let word: Vec<_> = (0..graph.bits()).map(|bit| received.get(bit).map(|value| !value.is_zero())).collect();
        let count = |check| graph.bits_of(check).iter().filter(|&&bit| word[bit].is_none()).count() as u32;
        let erasures: Vec<u32> = (0..graph.checks()).map(count).collect();
        let ready = (0..graph.checks()).filter(|&check| erasures[check] == 1).collect();
        Ok(Peeling { graph: graph.clone(), received: received.clone(), word, erasures, ready })
    }

    /// The word so far. What is still erased at the end is the largest stopping set among the erasures: no check has
    /// just one of its bits.
    pub fn word(&self) -> Received {
        self.word.iter().map(|bit| bit.map(Element::from)).collect()
    }

    /// One bit of that word, unless it is erased.
    pub fn bit(&self, position: usize) -> Option<Element> {
        self.word.get(position).copied().flatten().map(Element::from)
    }

    /// How many of a check's bits are still erased.
    pub fn erasures_in(&self, check: usize) -> usize {
        self.erasures.get(check).map_or(0, |&count| count as usize)
    }
}

impl Decode for Peeling {
    fn finish(self) -> Result<Correction, Failure> {
        let end = finished(self);
        let word = end.word();
        let is_broken = end.graph.failed(word.symbols()).into_iter().any(|check| end.erasures[check] == 0);
        match word.erased().len() {
            _ if is_broken => Err(Failure::NotOnlyErasures),
            0 => Ok(Correction::from_codeword(&end.received, word.symbols().to_vec(), &Field::binary())),
            erased => Err(Failure::StoppingSet { erased }),
        }
    }
}

impl Iterator for Peeling {
    type Item = Peeled;

    fn next(&mut self) -> Option<Peeled> {
        let check = *self.ready.first()?;
        let bits = self.graph.bits_of(check);
        let bit = *bits.iter().find(|&&bit| self.word[bit].is_none())?;
        let value = bits.iter().filter_map(|&bit| self.word[bit]).fold(false, |sum, bit| sum ^ bit);
        self.word[bit] = Some(value);
        for check in self.graph.checks_of(bit) {
            self.erasures[check] -= 1;
            match self.erasures[check] {
                1 => self.ready.insert(check),
                _ => self.ready.remove(&check),
            };
        }
        Some(Peeled { check, bit, value: value.into() })
    }
}
