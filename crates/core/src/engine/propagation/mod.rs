//! Belief propagation on a Tanner graph: sum-product (Gallager 1962, "Low-density parity-check codes") and min-sum
//! (Wiberg 1996, *Codes and Decoding on General Graphs*), flooding or layered (Hocevar 2004, "A reduced complexity
//! decoder architecture via layered decoding of LDPC codes").
//!
//! Every number is a log-likelihood ratio, ln(P(0)/P(1)).

pub mod exact;
pub mod simd_float;
#[cfg(test)]
mod tests;
pub mod update;

use std::sync::Arc;

use update::{KEEP, MessageUpdate, Messages};

use super::{Correction, Decode, Failure, check_word, finished};
use crate::algebra::{Element, Field};
use crate::codes::{Received, Tanner};

/// The largest ratio that the channel or a check gives. It stands for certainty, but unlike ∞ it can be taken away
/// from a sum again, and two that contradict each other cancel.
pub const CERTAIN: f64 = 1e9;

/// How a check makes its message to one bit from those of its other bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CheckRule {
    /// 2 artanh ∏ tanh(q/2), which is exact if they are independent.
    SumProduct,
    /// The product of their signs, times the least of their sizes.
    MinSum {
        /// A factor for the result, which is otherwise too large.
        scale: f64,
    },
}

/// When the bits update their beliefs from the checks' messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Schedule {
    /// After every check has sent its messages.
    Flooding,
    /// After each check, so that the next check already uses the new beliefs.
    Layered,
}

/// How messages are passed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Passing {
    /// What a check does.
    pub rule: CheckRule,
    /// When the beliefs are updated.
    pub schedule: Schedule,
    /// The most iterations.
    pub iterations: usize,
}

/// Passes messages until every check holds or the iterations are spent. Cloning is cheap.
///
/// ```
/// # use errata_core::{algebra::*, codes::*, engine::*};
/// let graph = Tanner::new(3, vec![vec![0, 1], vec![1, 2]])?;
/// let received = Received::soft(&Field::binary(), &[2.0, -1.0, 3.0])?;
/// let passing = Passing { rule: CheckRule::MinSum { scale: 1.0 }, schedule: Schedule::Flooding, iterations: 50 };
/// let last = Propagation::new(&graph, &received, passing)?.last().unwrap();
/// assert_eq!((last.number, &last.beliefs[..]), (1, &[1.0, 4.0, 2.0][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Propagation {
    graph: Tanner,
    passing: Passing,
    received: Received,
    channel: Arc<[f64]>,
    /// The syndrome of the error that is looked for, if there is no word.
    syndrome: Option<Arc<[Element]>>,
    round: Round,
}

/// All that one iteration works out. Messages are listed by the graph's edges.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// From 1. Round 0 has only what the channel says.
    pub number: usize,
    /// Each bit's message to each of its checks: its belief, minus that check's last message.
    pub to_checks: Arc<[f64]>,
    /// Each check's message to each of its bits.
    pub to_bits: Arc<[f64]>,
    /// For each bit, the channel's ratio plus the messages from all its checks.
    pub beliefs: Arc<[f64]>,
    /// 1 where the belief is below 0.
    pub word: Arc<[Element]>,
    /// The checks which that word fails.
    pub failed: Arc<[usize]>,
}

/// A ratio from the channel as the decoder holds it: finite, and never −0.
#[inline]
pub fn bounded(ratio: f64) -> f64 {
    ratio.clamp(-CERTAIN, CERTAIN) + 0.0
}

/// A belief decides for 1 below this. It is not quite 0, because a sum such as 0.3 − 0.1 − 0.2 is a tie, and must not
/// be settled by its rounding error.
#[inline]
pub fn threshold(channel: &[f64]) -> f64 {
    const ROUNDING: f64 = -1e-11;
    let mut largest = 0.0;
    for size in channel.iter().map(|ratio| ratio.abs()) {
        if size >= 1.0 {
            return ROUNDING;
        }
        largest = size.max(largest);
    }
    ROUNDING * largest
}

impl Propagation {
    /// Starts from a soft word. A ratio beyond ±10⁹ counts as that.
    pub fn new(graph: &Tanner, received: &Received, passing: Passing) -> Result<Propagation, Failure> {
        Propagation::start(graph, received, None, passing)
    }

    /// Looks for a likely error with a syndrome, which has a bit for each check (MacKay 1999, "Good error-correcting
    /// codes based on very sparse matrices"). `priors` has a ratio for each bit of the error. The correction that it
    /// ends with has no codeword.
    pub fn from_syndrome(
        graph: &Tanner,
        syndrome: &[Element],
        priors: &Received,
        passing: Passing,
    ) -> Result<Propagation, Failure> {
        check_word(&syndrome.into(), &Field::binary(), graph.checks())?;
        Propagation::start(graph, priors, Some(syndrome.into()), passing)
    }

    fn start(
        graph: &Tanner,
        received: &Received,
        syndrome: Option<Arc<[Element]>>,
        passing: Passing,
    ) -> Result<Propagation, Failure> {
        check_word(received, &Field::binary(), graph.bits())?;
        let channel: Arc<[f64]> = received.ratios().ok_or(Failure::NotSoft)?.iter().copied().map(bounded).collect();
        let silence: Arc<[f64]> = vec![0.0; graph.edges()].into();
        let (beliefs, (word, failed)) = (channel.clone(), decide(graph, syndrome.as_deref(), &channel, &channel));
        let round = Round { number: 0, to_checks: silence.clone(), to_bits: silence, beliefs, word, failed };
        Ok(Propagation { graph: graph.clone(), passing, received: received.clone(), channel, syndrome, round })
    }

    /// The syndrome that is being matched, if one was given in place of a word.
    pub fn syndrome(&self) -> Option<&Arc<[Element]>> {
        self.syndrome.as_ref()
    }

    /// The latest iteration. The decode has succeeded if it has no failed check.
    pub fn round(&self) -> &Round {
        &self.round
    }
}

fn decide(
    graph: &Tanner,
    syndrome: Option<&[Element]>,
    channel: &[f64],
    beliefs: &[f64],
) -> (Arc<[Element]>, Arc<[usize]>) {
    let threshold = threshold(channel);
    let word: Arc<[Element]> = beliefs.iter().map(|&belief| (belief < threshold).into()).collect();
    let odd = graph.failed(&word);
    let Some(syndrome) = syndrome else { return (word, odd.into()) };
    let fails = |check: &usize| odd.binary_search(check).is_ok() == syndrome[*check].is_zero();
    (word, (0..graph.checks()).filter(fails).collect())
}

impl Decode for Propagation {
    fn finish(self) -> Result<Correction, Failure> {
        let Propagation { received, round, syndrome, .. } = finished(self);
        match round.failed.len() {
            0 if syndrome.is_some() => Ok(Correction::new(round.word.to_vec(), received.erased(), None)),
            0 => Ok(Correction::from_codeword(&received, round.word.to_vec(), &Field::binary())),
            failed => Err(Failure::NoConvergence { iterations: round.number, failed }),
        }
    }
}

impl Iterator for Propagation {
    type Item = Round;

    fn next(&mut self) -> Option<Round> {
        if self.round.failed.is_empty() || self.round.number == self.passing.iterations {
            return None;
        }
        let (mut beliefs, mut to_bits) = (self.round.beliefs.to_vec(), self.round.to_bits.to_vec());
        let mut to_checks = Vec::with_capacity(to_bits.len());
        let messages = Messages { channel: &self.channel, beliefs: &mut beliefs, to_bits: &mut to_bits, kept: KEEP };
        let syndrome = self.syndrome.as_deref();
        let mut sweep = MessageUpdate::new(&self.graph, self.passing).towards(syndrome.unwrap_or_default());
        sweep.run(messages, |heard| to_checks.extend_from_slice(heard));
        let (to_checks, to_bits, beliefs): (_, _, Arc<[f64]>) = (to_checks.into(), to_bits.into(), beliefs.into());
        let (word, failed) = decide(&self.graph, syndrome, &self.channel, &beliefs);
        self.round = Round { number: self.round.number + 1, to_checks, to_bits, beliefs, word, failed };
        Some(self.round.clone())
    }
}
