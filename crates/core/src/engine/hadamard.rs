//! The fast Hadamard transform, which finds the likeliest word of RM(1,m) (MacWilliams and Sloane, *The Theory of
//! Error-Correcting Codes*, chapter 14, section 4).

use super::best_candidate::BestCandidate;
use super::{Correction, Decode, Failure, check_word, finished};
use crate::algebra::Field;
use crate::codes::{Received, ReedMuller, SoftBits};

/// Turns y into F, with F\[j\] = Σ y\[i\](−1)^(i·j), a pair at a time. y is a soft word's ratios; of a hard word it is
/// +1 for 0, −1 for 1, and 0 for an erasure.
#[derive(Clone, Debug)]
pub struct Hadamard {
    code: ReedMuller,
    received: Received,
    values: Vec<f64>,
    done: usize,
}

/// One step of [`Hadamard`]: two values are replaced by their sum and their difference.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct HadamardStep {
    /// From 0. The two indices differ in this bit.
    pub stage: usize,
    /// The index that gets the sum, and the one that gets the difference.
    pub rows: [usize; 2],
}

/// The entry of the transform that is largest in size.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub index: usize,
    pub is_negative: bool,
    pub is_tied: bool,
}

/// A sum that is smaller than this fraction of its terms is a rounding error, and becomes 0.
const ROUNDING: f64 = 1e-13;

impl Peak {
    /// The monomials of its codeword: the variables that are the bits of the index, and 1 if it is negative.
    pub fn terms(self) -> Vec<usize> {
        let variables = (0..usize::BITS).map(|bit| 1 << bit).filter(|variable| self.index & variable != 0);
        self.is_negative.then_some(0).into_iter().chain(variables).collect()
    }
}

impl Hadamard {
    /// Starts on a word of RM(1,m), hard or soft.
    pub fn new(m: usize, received: &Received) -> Result<Hadamard, Failure> {
        let code = ReedMuller::new(1, m).map_err(|_| Failure::NotAWord)?;
        check_word(received, &Field::binary(), code.n())?;
        let values = received.bit_ratios();
        Ok(Hadamard { code, received: received.clone(), values, done: 0 })
    }

    /// y at the start, and F at the end.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The first entry of the largest magnitude. A huge ratio can hide the others in rounding, so entries that are
    /// nearly equal are compared by the costs of their codewords.
    pub fn peak(&self) -> Peak {
        let largest = self.values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let rivals = (0..2 * self.values.len()).map(|i| Peak { index: i / 2, is_negative: i % 2 == 1, is_tied: false });
        let fit = |peak: &Peak| self.values[peak.index] * if peak.is_negative { -1.0 } else { 1.0 };
        let rivals: Vec<Peak> = rivals.filter(|peak| fit(peak) >= largest * (1.0 - 1e-9)).collect();
        let mut best_candidate = BestCandidate::default();
        for (i, peak) in rivals.iter().enumerate() {
            best_candidate.offer(i, self.received.cost(&self.code.values(&peak.terms())));
        }
        Peak { is_tied: best_candidate.is_tied, ..rivals[best_candidate.best.map_or(0, |best| best.0)] }
    }
}

impl Iterator for Hadamard {
    type Item = HadamardStep;
    fn next(&mut self) -> Option<HadamardStep> {
        let pairs = self.values.len() / 2;
        let (stage, number) = (self.done / pairs, self.done % pairs);
        if stage >= self.code.m() {
            return None;
        }
        let span = 1 << stage;
        let upper = number / span * 2 * span + number % span;
        let (a, b) = (self.values[upper], self.values[upper + span]);
        let tidy = |value: f64| if value.abs() <= ROUNDING * a.abs() { 0.0 } else { value };
        (self.values[upper], self.values[upper + span]) = (tidy(a + b), tidy(a - b));
        self.done += 1;
        Some(HadamardStep { stage, rows: [upper, upper + span] })
    }
}

impl Decode for Hadamard {
    fn finish(self) -> Result<Correction, Failure> {
        let done = finished(self);
        Ok(Correction::from_codeword(&done.received, done.code.values(&done.peak().terms()), &Field::binary()))
    }
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, iproduct};

    use super::*;
    use crate::codes::BlockCode;
    use crate::codes::random::SeededRng;

    #[test]
    fn the_transform_is_the_sum_that_defines_it_and_its_peak_is_the_cheapest_codeword() {
        let (mut rng, f) = (SeededRng::new(4), Field::binary());
        for (m, round) in iproduct!(1..=5, 0..12) {
            let code = BlockCode::from(ReedMuller::new(1, m).unwrap().linear());
            let mut y = (0..1 << m).map(|_| rng.below(9) as f64 - 4.0).collect_vec();
            let done = finished(Hadamard::new(m, &Received::soft(&f, &y).unwrap()).unwrap());
            let entry = |j: usize| (0..y.len()).map(|i| y[i] * (-1f64).powi((i & j).count_ones() as i32)).sum::<f64>();
            assert_eq!(done.values(), (0..y.len()).map(entry).collect_vec());

            // A bit that is certain must not drown the others.
            y[0] = [y[0], f64::NEG_INFINITY][round % 2];
            let received = Received::soft(&f, &y).unwrap();
            let costs =
                (0..=m).map(|_| f.elements()).multi_cartesian_product().map(|u| received.cost(&code.encode(&u)));
            let found = Hadamard::new(m, &received).unwrap().finish().unwrap().codeword.unwrap();
            assert_eq!(received.cost(&found), costs.fold(f64::MAX, f64::min), "{y:?}");
        }
    }
}
