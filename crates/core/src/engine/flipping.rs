//! Bit flipping (Gallager 1962, "Low-density parity-check codes"), in the form that needs no threshold (Kou, Lin and
//! Fossorier 2001, "Low-density parity-check codes based on finite geometries").

use std::sync::Arc;

use super::{Correction, Decode, Failure, check_word, finished};
use crate::algebra::{Element, Field};
use crate::codes::{Received, Tanner};

/// Flips every bit that is in the most failed checks, until all hold or the iterations are spent.
#[derive(Clone, Debug)]
pub struct BitFlipping {
    graph: Tanner,
    received: Received,
    word: Arc<[Element]>,
    failed: Arc<[usize]>,
    iterations: usize,
    done: usize,
}

/// One iteration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flips {
    /// For each bit, how many of its checks failed before the flips.
    pub counts: Vec<usize>,
    /// The bits with the highest count, which were flipped.
    pub bits: Vec<usize>,
    /// The number of checks that fail after that.
    pub failed: usize,
}

impl BitFlipping {
    /// Starts from a word's hard decisions, in which an erased bit reads as 0.
    pub fn new(graph: &Tanner, received: &Received, iterations: usize) -> Result<BitFlipping, Failure> {
        check_word(received, &Field::binary(), graph.bits())?;
        let (word, failed) = (received.symbols().clone(), graph.failed(received.symbols()).into());
        Ok(BitFlipping { graph: graph.clone(), received: received.clone(), word, failed, iterations, done: 0 })
    }

    /// The word so far.
    pub fn word(&self) -> &[Element] {
        &self.word
    }

    /// The checks that it fails.
    pub fn failed(&self) -> &[usize] {
        &self.failed
    }
}

impl Decode for BitFlipping {
    fn finish(self) -> Result<Correction, Failure> {
        let BitFlipping { received, word, failed, done, .. } = finished(self);
        match failed.len() {
            0 => Ok(Correction::from_codeword(&received, word.to_vec(), &Field::binary())),
            failed => Err(Failure::NoConvergence { iterations: done, failed }),
        }
    }
}

impl Iterator for BitFlipping {
    type Item = Flips;

    fn next(&mut self) -> Option<Flips> {
        if self.failed.is_empty() || self.done == self.iterations {
            return None;
        }
        self.done += 1;
        let mut counts = vec![0; self.word.len()];
        for &bit in self.failed.iter().flat_map(|&check| self.graph.bits_of(check)) {
            counts[bit] += 1;
        }
        let most = *counts.iter().max()?;
        let bits: Vec<usize> = (0..counts.len()).filter(|&bit| counts[bit] == most).collect();
        let word = Arc::make_mut(&mut self.word);
        for &bit in &bits {
            word[bit] = word[bit].is_zero().into();
        }
        self.failed = self.graph.failed(word).into();
        Some(Flips { counts, bits, failed: self.failed.len() })
    }
}
