//! The second algorithm of Chase 1972, "A class of algorithms for decoding block codes with channel measurement
//! information".

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;

use super::best_candidate::BestCandidate;
use super::{Correction, Decode, Failure, WordDecoder, check_word, finished};
use crate::algebra::{Element, Field};
use crate::codes::{BlockCode, Received};

/// Flips the weakest bits of a soft word in every way, gives each of those words to a hard decoder, and keeps the
/// first codeword of least [cost](Received::cost).
#[derive(Clone)]
pub struct Chase {
    f: Field,
    received: Received,
    hard: WordDecoder,
    weakest: Arc<[usize]>,
    tried: usize,
    /// The number and the cost of the best trial so far.
    pub best_candidate: BestCandidate,
    /// The codeword of that trial.
    pub best: Option<Vec<Element>>,
    /// Whether a codeword other than the best costs as little. The same one is often found twice.
    pub is_tied: bool,
}

/// One step of [`Chase`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChaseTrial {
    /// Its number from 0, whose bit j says whether the jth weakest bit is flipped.
    pub index: usize,
    /// The codeword found, unless the hard decoder failed, and how its cost compares with the least before it.
    pub found: Option<(Vec<Element>, Ordering)>,
}

impl Chase {
    /// Starts on a soft word. Chase takes ⌊d/2⌋ `flips`, and a `hard` decoder that corrects (d − 1)/2 errors.
    pub fn new(
        code: &BlockCode,
        received: &Received,
        flips: usize,
        hard: impl Fn(&Received) -> Result<Correction, Failure> + Send + Sync + 'static,
    ) -> Result<Chase, Failure> {
        check_word(received, code.field(), code.n())?;
        let ratios = received.ratios().ok_or(Failure::NotSoft)?;
        let by_size = (0..ratios.len()).sorted_by(|&i, &j| ratios[i].abs().total_cmp(&ratios[j].abs()));
        Ok(Chase {
            f: code.field().clone(),
            received: received.clone(),
            hard: Arc::new(hard),
            weakest: by_size.take(flips.min(usize::BITS as usize - 1)).collect(),
            tried: 0,
            best_candidate: BestCandidate::default(),
            best: None,
            is_tied: false,
        })
    }

    /// The bits that are flipped, numbered as the ratios are. The weakest comes first, and of equals the earliest.
    pub fn weakest(&self) -> &[usize] {
        &self.weakest
    }

    /// The bits that one trial flips.
    pub fn flipped(&self, index: usize) -> impl Iterator<Item = usize> {
        self.weakest.iter().enumerate().filter(move |(j, _)| index >> j & 1 == 1).map(|(_, &bit)| bit)
    }

    /// The signs of the ratios, with one trial's bits flipped.
    pub fn test_word(&self, index: usize) -> Vec<Element> {
        let mut bits = self.received.ratios().unwrap_or_default().iter().map(|&ratio| ratio < 0.0).collect_vec();
        self.flipped(index).for_each(|bit| bits[bit] ^= true);
        let symbol = |bits: &[bool]| Element(bits.iter().rev().fold(0, |value, &bit| value << 1 | u32::from(bit)));
        bits.chunks(self.f.degree()).map(symbol).collect()
    }

    /// What the hard decoder makes of one trial's word.
    pub fn candidate(&self, index: usize) -> Option<Vec<Element>> {
        (self.hard)(&Received::from(&self.test_word(index)[..])).ok()?.codeword
    }
}

impl Iterator for Chase {
    type Item = ChaseTrial;
    fn next(&mut self) -> Option<ChaseTrial> {
        let index = self.tried;
        if index >= 1 << self.weakest.len() {
            return None;
        }
        self.tried += 1;
        let found = self.candidate(index).map(|word| {
            let order = self.best_candidate.offer(index, self.received.cost(&word));
            match order {
                Ordering::Less => (self.best, self.is_tied) = (Some(word.clone()), false),
                Ordering::Equal => self.is_tied |= self.best.as_ref() != Some(&word),
                Ordering::Greater => {}
            }
            (word, order)
        });
        Some(ChaseTrial { index, found })
    }
}

impl Decode for Chase {
    fn finish(self) -> Result<Correction, Failure> {
        let Chase { f, received, best, .. } = finished(self);
        Ok(Correction::from_codeword(&received, best.ok_or(Failure::NoCandidate)?, &f))
    }
}
