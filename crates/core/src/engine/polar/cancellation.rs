//! Successive cancellation (Arıkan, "Channel polarization", 2009, section VIII), on log-likelihood ratios.

use std::cmp::Reverse;

use super::rule::{PolarRule, round_tie, variable_node};
use super::{correction, ratios_of};
use crate::codes::polar::butterfly_stage;
use crate::codes::{Polar, Received};
use crate::engine::{Correction, Decode, Failure, finished};

/// Decides the bits of u from the top, each from the word and the bits above it.
#[derive(Clone, Debug)]
pub struct SuccessiveCancellation {
    code: Polar,
    received: Received,
    rule: PolarRule,
    /// By level, then by row.
    ratios: Vec<Vec<f64>>,
    bits: Vec<bool>,
    /// The bits so far, with each whole block of them encoded again.
    sums: Vec<bool>,
    junctions: NodeSchedule,
}

/// One step of [`SuccessiveCancellation`]: the place in the butterfly that gets its ratio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ButterflyNode {
    /// The stages between it and u. At level 0 the row's bit is decided too.
    pub level: usize,
    /// From 0.
    pub row: usize,
}

impl ButterflyNode {
    /// The distance between the two rows of its butterfly.
    pub fn span(self) -> usize {
        1 << self.level
    }

    /// Whether it is the lower of its pair, and so needs the upper one's bit.
    pub fn is_lower(self) -> bool {
        self.row & self.span() != 0
    }

    /// The rows of its pair.
    pub fn pair(self) -> [usize; 2] {
        [self.row & !self.span(), self.row | self.span()]
    }

    /// The first bit of u that needs it.
    pub fn first_bit(self) -> usize {
        self.row & !(self.span() - 1)
    }

    /// A key that sorts nodes into the order in which they are computed.
    pub fn turn(self) -> impl Ord {
        (self.first_bit(), Reverse(self.level), self.row)
    }
}

/// Every node of the butterfly, in the order in which they are computed. The order does not depend on the word.
#[derive(Clone, Debug)]
pub struct NodeSchedule {
    n: usize,
    next: ButterflyNode,
}

impl NodeSchedule {
    pub fn of(code: &Polar) -> NodeSchedule {
        NodeSchedule { n: code.n(), next: ButterflyNode { level: code.levels() - 1, row: 0 } }
    }
}

impl Iterator for NodeSchedule {
    type Item = ButterflyNode;
    fn next(&mut self) -> Option<ButterflyNode> {
        let now = self.next;
        if now.row >= self.n {
            return None;
        }
        let row = now.row + 1;
        self.next = match now.level {
            0 => ButterflyNode { level: row.trailing_zeros() as usize, row },
            level if row & (now.span() - 1) == 0 => ButterflyNode { level: level - 1, row: now.first_bit() },
            level => ButterflyNode { level, row },
        };
        Some(now)
    }
}

impl SuccessiveCancellation {
    /// Starts on a word, hard or soft.
    pub fn new(code: &Polar, received: &Received, rule: PolarRule) -> Result<SuccessiveCancellation, Failure> {
        let mut ratios = vec![vec![0.0; code.n()]; code.levels()];
        ratios.push(ratios_of(code, received)?);
        let (code, received, junctions) = (code.clone(), received.clone(), NodeSchedule::of(code));
        Ok(SuccessiveCancellation { code, received, rule, ratios, bits: Vec::new(), sums: Vec::new(), junctions })
    }

    /// For each level, the ratios that are found so far, and 0 for the others. The last level is the channel's.
    pub fn ratios(&self) -> &[Vec<f64>] {
        &self.ratios
    }

    /// The bits of u that are decided so far, the frozen ones included.
    pub fn bits(&self) -> &[bool] {
        &self.bits
    }

    fn decide(&mut self, row: usize) {
        self.ratios[0][row] = round_tie(self.ratios[0][row]);
        let bit = !self.code.is_frozen(row) && self.ratios[0][row] < 0.0;
        self.bits.push(bit);
        self.sums.push(bit);
        for level in 0..row.trailing_ones() {
            butterfly_stage(&mut self.sums[row + 1 - (2 << level)..], 1 << level);
        }
    }
}

impl Iterator for SuccessiveCancellation {
    type Item = ButterflyNode;
    fn next(&mut self) -> Option<ButterflyNode> {
        let at = self.junctions.next()?;
        let [upper, lower] = at.pair();
        let (a, b) = (self.ratios[at.level + 1][upper], self.ratios[at.level + 1][lower]);
        self.ratios[at.level][at.row] =
            if at.is_lower() { variable_node(a, b, self.sums[upper]) } else { self.rule.check(a, b) };
        if at.level == 0 {
            self.decide(at.row);
        }
        Some(at)
    }
}

impl Decode for SuccessiveCancellation {
    fn finish(self) -> Result<Correction, Failure> {
        let done = finished(self);
        Ok(correction(&done.code, &done.received, &done.sums))
    }
}
