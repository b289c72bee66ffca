//! Maximum-likelihood decoding of a soft word by trying every codeword (Lin and Costello, *Error Control Coding*,
//! 2nd edition, section 10.1).

use std::cmp::Ordering;

use super::cheapest::Cheapest;
use super::{Codewords, Correction, Decode, Failure, finished};
use crate::codes::Received;

/// Keeps the first codeword of least [cost](Received::cost). Its correlation with the ratios is their total size
/// less twice that cost, and so is the greatest.
#[derive(Clone, Debug)]
pub struct Likeliest {
    pub codewords: Codewords,
    received: Received,
    tried: usize,
    pub cheapest: Cheapest,
}

/// One step of [`Likeliest`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Weighing {
    /// The codeword's number, from 0.
    pub index: usize,
    /// The total size of the ratios that it goes against.
    pub cost: f64,
    /// How this cost compares with the least before it.
    pub against_best: Ordering,
}

impl Likeliest {
    /// Starts on a received word.
    pub fn new(codewords: &Codewords, received: &Received) -> Result<Likeliest, Failure> {
        let codewords = codewords.against(received)?;
        Ok(Likeliest { codewords, received: received.clone(), tried: 0, cheapest: Cheapest::default() })
    }
}

impl Iterator for Likeliest {
    type Item = Weighing;
    fn next(&mut self) -> Option<Weighing> {
        let (index, cost) = (self.tried, self.received.cost(self.codewords.advance()?));
        self.tried += 1;
        Some(Weighing { index, cost, against_best: self.cheapest.offer(index, cost) })
    }
}

impl Decode for Likeliest {
    fn finish(self) -> Result<Correction, Failure> {
        let Likeliest { codewords, received, cheapest, .. } = finished(self);
        Ok(codewords.correction(&received, cheapest.best.ok_or(Failure::NoCandidate)?.0))
    }
}
