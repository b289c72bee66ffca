//! Maximum-likelihood decoding of a soft word by trying every codeword (Lin and Costello, *Error Control Coding*,
//! 2nd edition, section 10.1).

use std::cmp::Ordering;

use super::best_candidate::BestCandidate;
use super::{Codewords, Correction, Decode, Failure, finished};
use crate::codes::Received;

/// Keeps the first codeword of least [cost](Received::cost). Its correlation with the ratios is their total size
/// less twice that cost, and so is the greatest.
#[derive(Clone, Debug)]
pub struct MaximumLikelihood {
    /// The enumeration of the codewords.
    pub codewords: Codewords,
    received: Received,
    tried: usize,
    /// The number and the cost of the best codeword so far.
    pub best_candidate: BestCandidate,
}

/// One step of [`MaximumLikelihood`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LikelihoodStep {
    /// The codeword's number, from 0.
    pub index: usize,
    /// The total size of the ratios that it goes against.
    pub cost: f64,
    /// How this cost compares with the least before it.
    pub against_best: Ordering,
}

impl MaximumLikelihood {
    /// Starts on a received word.
    pub fn new(codewords: &Codewords, received: &Received) -> Result<MaximumLikelihood, Failure> {
        let codewords = codewords.against(received)?;
        Ok(MaximumLikelihood {
            codewords,
            received: received.clone(),
            tried: 0,
            best_candidate: BestCandidate::default(),
        })
    }
}

impl Iterator for MaximumLikelihood {
    type Item = LikelihoodStep;
    fn next(&mut self) -> Option<LikelihoodStep> {
        let (index, cost) = (self.tried, self.received.cost(self.codewords.advance()?));
        self.tried += 1;
        Some(LikelihoodStep { index, cost, against_best: self.best_candidate.offer(index, cost) })
    }
}

impl Decode for MaximumLikelihood {
    fn finish(self) -> Result<Correction, Failure> {
        let MaximumLikelihood { codewords, received, best_candidate, .. } = finished(self);
        Ok(codewords.correction(&received, best_candidate.best.ok_or(Failure::NoCandidate)?.0))
    }
}
