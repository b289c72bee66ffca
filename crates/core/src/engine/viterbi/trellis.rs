//! The graph that the algorithm searches, and what each branch costs.

use std::ops::Range;
use std::sync::Arc;

use crate::codes::{Branch, Convolutional, Framing, SoftBits, Termination};
use crate::engine::propagation::CERTAIN;

/// The metric of a state that no path reaches.
pub const UNREACHED: u64 = u64::MAX;

/// An encoder unrolled in time, with the evidence for each bit. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Trellis {
    code: Convolutional,
    pub(super) framing: Framing,
    pub(super) arrived: Arc<[i32]>,
    evidence: Arc<[i32]>,
    steps: usize,
    /// The steps before the tail, in which the input is free.
    free_steps: usize,
    pub(super) starts: Range<u32>,
    ends: Range<u32>,
}

impl Trellis {
    /// The trellis of a frame that has arrived, hard or soft.
    ///
    /// Metrics are integers. Whole ratios are used as they are, and any others are first scaled to 24 bits.
    pub fn new(framing: &Framing, received: impl SoftBits) -> Trellis {
        Trellis::from_integers(framing, quantised(&received.bit_ratios()))
    }

    /// The trellis of a frame, from an integer for each bit that arrived: positive for 0 and negative for 1,
    /// with the cost of contradicting it as its size. Hard decisions are ±1, and an erased bit is 0.
    /// A tail-biting frame may start and end anywhere until [`looping_at`](Trellis::looping_at) ties it.
    pub fn from_integers(framing: &Framing, arrived: impl Into<Arc<[i32]>>) -> Trellis {
        let arrived: Arc<[i32]> = arrived.into();
        let code = framing.code().clone();
        let steps = framing.steps_in(arrived.len());
        let all = 0..code.states() as u32;
        let (starts, ends) = match framing.termination() {
            Termination::Zero => (0..1, 0..1),
            Termination::Truncated => (0..1, all),
            Termination::TailBiting => (all.clone(), all),
        };
        Trellis {
            code,
            framing: framing.clone(),
            evidence: framing.evidence(arrived.clone(), i32::saturating_neg),
            arrived,
            steps,
            free_steps: steps.saturating_sub(framing.tail()),
            starts,
            ends,
        }
    }

    /// The same trellis, with only the paths that start and end in one state.
    pub fn looping_at(&self, state: u32) -> Trellis {
        let only = state..state.saturating_add(1).min(self.code.states() as u32);
        Trellis { starts: only.clone(), ends: only, ..self.clone() }
    }

    /// The encoder.
    pub fn code(&self) -> &Convolutional {
        &self.code
    }

    /// The number of steps, tail included. Step t leads from time t to time t + 1.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The number of steps before the tail.
    pub fn free_steps(&self) -> usize {
        self.free_steps
    }

    /// The states in which a path may end.
    pub fn ends(&self) -> Range<u32> {
        self.ends.clone()
    }

    /// The evidence for each output of a step.
    #[inline]
    pub fn evidence(&self, step: usize) -> &[i32] {
        &self.evidence[step * self.code.n()..][..self.code.n()]
    }

    /// The total size of the evidence that these outputs contradict.
    #[inline]
    pub fn cost(&self, step: usize, output: u32) -> u64 {
        let against = |(j, &evidence): (usize, &i32)| {
            if output >> j & 1 == 1 { i64::from(evidence) } else { -i64::from(evidence) }
        };
        self.evidence(step).iter().enumerate().map(|bit| against(bit).max(0) as u64).sum()
    }

    pub(super) fn first_metrics(&self) -> Vec<u64> {
        (0..self.code.states() as u32).map(|state| if self.starts.contains(&state) { 0 } else { UNREACHED }).collect()
    }

    /// The metric of the path that arrives by a branch, unless the branch is out of use at this step.
    pub fn via(&self, step: usize, branch: &Branch, metrics: &[u64]) -> Option<u64> {
        let before = metrics[branch.from as usize];
        (before != UNREACHED && self.allows(step, branch)).then(|| before + self.cost(step, branch.output))
    }

    /// In the tail only a 0 may enter a register.
    #[inline]
    pub(super) fn allows(&self, step: usize, branch: &Branch) -> bool {
        step < self.free_steps || branch.input == self.code.tail_input(branch.from)
    }
}

/// Integers in proportion to some ratios. Only a ratio of 0 or NaN becomes 0, and a certain one saturates.
fn quantised(ratios: &[f64]) -> Arc<[i32]> {
    let uncertain = ratios.iter().map(|ratio| ratio.abs()).filter(|&size| size < CERTAIN);
    if uncertain.clone().all(|size| size.fract() == 0.0) {
        return ratios.iter().map(|&ratio| ratio as i32).collect();
    }
    let largest = uncertain.fold(0.0, f64::max);
    let scaled = |ratio: f64| (ratio.abs() / largest * f64::from(1 << 24)).ceil().copysign(ratio) as i32;
    ratios.iter().map(|&ratio| scaled(ratio)).collect()
}
