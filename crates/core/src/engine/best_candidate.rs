//! The choice among candidate codewords, which the soft decoders share.

use std::cmp::Ordering;

/// The candidate with the lowest cost so far. The earliest wins a tie.
#[derive(Clone, Copy, Debug, Default)]
pub struct BestCandidate {
    /// Its number and its cost.
    pub best: Option<(usize, f64)>,
    /// Whether another costs as little.
    pub is_tied: bool,
}

impl BestCandidate {
    /// Says how a candidate's cost compares with the least before it. Sums that differ only by rounding are equal.
    pub fn offer(&mut self, index: usize, cost: f64) -> Ordering {
        let order = match self.best {
            Some((_, least)) if (cost - least).abs() <= 1e-12 * least => Ordering::Equal,
            Some((_, least)) => cost.total_cmp(&least),
            None => Ordering::Less,
        };
        match order {
            Ordering::Less => *self = BestCandidate { best: Some((index, cost)), is_tied: false },
            Ordering::Equal => self.is_tied = true,
            Ordering::Greater => {}
        }
        order
    }
}
