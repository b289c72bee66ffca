//! The trellis with a weight on every branch, and the tables that the two passes fill in.

use std::iter;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{IMPOSSIBLE, Summation, layers};
use crate::codes::{Branch, Convolutional, Framing, Termination};
use crate::engine::propagation::CERTAIN;

/// A ratio that is safe to add and subtract: no larger than certainty, and 0 if it is not a number.
pub fn bounded(ratio: f64) -> f64 {
    if ratio.is_nan() { 0.0 } else { ratio.clamp(-CERTAIN, CERTAIN) }
}

/// The logarithm of a bit's probability, relative to that of the likelier bit: 0, or minus the ratio's size.
/// Books have ±ratio/2, which differs by the same amount for both bits, and so gives the same posteriors. This form
/// adds nothing for a certain bit that is obeyed, which would swamp the rest.
#[inline]
pub fn log_weight(ratio: f64, bit: u32) -> f64 {
    (if bit & 1 == 0 { ratio } else { -ratio }).min(0.0)
}

/// A state at a time, in the copy of the trellis whose paths start in state `layer`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Node {
    pub layer: u32,
    pub time: usize,
    pub state: u32,
}

/// All clones of a run share one of these: the passes are deterministic, so a clone that repeats a step writes what
/// is already there.
#[derive(Debug)]
pub struct Weights {
    pub framing: Framing,
    pub summation: Summation,
    /// The steps, and those before the tail.
    pub steps: usize,
    pub free_steps: usize,
    pub layers: u32,
    /// For each input, the output that is its copy.
    pub systematic: Vec<Option<usize>>,
    /// As they arrived, and for every output of every step.
    pub(super) arrived: Arc<[f64]>,
    ratios: Arc<[f64]>,
    priors: Vec<f64>,
    /// α and β at every node, as the bits of a float.
    tables: Box<[[AtomicU64; 2]]>,
    states: usize,
}

impl Weights {
    pub fn new(framing: &Framing, ratios: &[f64], priors: &[f64], summation: Summation) -> Weights {
        let (code, steps, layers) = (framing.code(), framing.steps_in(ratios.len()), layers(framing));
        let free_steps = steps.saturating_sub(framing.tail());
        // An input of the tail has no prior.
        let priors = priors.iter().copied().map(bounded).take(free_steps * code.k()).chain(iter::repeat(0.0));
        let arrived: Arc<[f64]> = ratios.iter().copied().map(bounded).collect();
        let unreached = || [0; 2].map(|_| AtomicU64::new(IMPOSSIBLE.to_bits()));
        let weights = Weights {
            framing: framing.clone(),
            summation,
            steps,
            free_steps,
            layers: layers as u32,
            systematic: (0..code.k()).map(|input| code.systematic_output(input)).collect(),
            ratios: framing.evidence(arrived.clone(), |ratio| -ratio),
            arrived,
            priors: priors.take(steps * code.k()).collect(),
            tables: iter::repeat_with(unreached).take(layers * (steps + 1) * code.states()).collect(),
            states: code.states(),
        };
        for layer in 0..weights.layers {
            weights.set_alpha(Node { layer, time: 0, state: layer }, 0.0);
            let is_free = framing.termination() == Termination::Truncated;
            for state in if is_free { 0..code.states() as u32 } else { layer..layer + 1 } {
                weights.set_beta(Node { layer, time: steps, state }, 0.0);
            }
        }
        weights
    }

    #[inline]
    pub fn code(&self) -> &Convolutional {
        self.framing.code()
    }

    /// The ratio of each output of a step, with inversions undone and 0 where it was punctured.
    #[inline]
    pub fn ratios(&self, step: usize) -> &[f64] {
        &self.ratios[step * self.code().n()..][..self.code().n()]
    }

    /// The prior of each input of a step.
    #[inline]
    pub fn priors(&self, step: usize) -> &[f64] {
        &self.priors[step * self.code().k()..][..self.code().k()]
    }

    /// In the tail only a 0 may enter a register.
    #[inline]
    pub fn allows(&self, step: usize, branch: &Branch) -> bool {
        step < self.free_steps || branch.input == self.code().tail_input(branch.from)
    }

    /// The log weight of a branch.
    #[inline]
    pub fn gamma(&self, step: usize, branch: &Branch) -> f64 {
        self.gamma_without(step, branch, None)
    }

    /// The same, leaving out what is known of one input itself: its prior, and the ratio of its copy.
    #[inline]
    pub fn gamma_without(&self, step: usize, branch: &Branch, input: Option<usize>) -> f64 {
        let add = |sum: f64, ratios: &[f64], bits: u32, skipped: Option<usize>| {
            let kept = ratios.iter().enumerate().filter(|&(i, _)| Some(i) != skipped);
            kept.fold(sum, |sum, (i, &ratio)| sum + log_weight(ratio, bits >> i))
        };
        let of_inputs = add(0.0, self.priors(step), branch.input, input);
        add(of_inputs, self.ratios(step), branch.output, input.and_then(|input| self.systematic[input]))
    }

    /// The log weight of all the paths from the start to a node.
    #[inline]
    pub fn alpha(&self, node: Node) -> f64 {
        f64::from_bits(self.at(node)[0].load(Relaxed))
    }

    /// The log weight of all the paths from a node to the end.
    #[inline]
    pub fn beta(&self, node: Node) -> f64 {
        f64::from_bits(self.at(node)[1].load(Relaxed))
    }

    #[inline]
    pub(super) fn set_alpha(&self, node: Node, alpha: f64) {
        self.at(node)[0].store(alpha.to_bits(), Relaxed);
    }

    #[inline]
    pub(super) fn set_beta(&self, node: Node, beta: f64) {
        self.at(node)[1].store(beta.to_bits(), Relaxed);
    }

    #[inline]
    fn at(&self, node: Node) -> &[AtomicU64; 2] {
        &self.tables[(node.layer as usize * (self.steps + 1) + node.time) * self.states + node.state as usize]
    }

    /// The branches into a node, each with α at its start. Those that no path takes are left out.
    #[inline]
    pub fn arrivals(&self, node: Node) -> impl Iterator<Item = (&Branch, f64)> {
        let step = node.time - 1;
        let allowed = self.code().entering(node.state).iter().filter(move |branch| self.allows(step, branch));
        let weighed = allowed.map(move |branch| (branch, self.alpha(Node { time: step, state: branch.from, ..node })));
        weighed.filter(|&(_, alpha)| alpha != IMPOSSIBLE)
    }

    /// The branches out of a node, each with β at its end. Those that lead to no end are left out.
    #[inline]
    pub fn departures(&self, node: Node) -> impl Iterator<Item = (&Branch, f64)> {
        let allowed = self.code().leaving(node.state).iter().filter(move |branch| self.allows(node.time, branch));
        let end = move |branch: &Branch| Node { time: node.time + 1, state: branch.to, ..node };
        allowed.map(move |branch| (branch, self.beta(end(branch)))).filter(|&(_, beta)| beta != IMPOSSIBLE)
    }

    /// Visits each branch of a step that lies on a whole path, with its layer, α at its start and β at its end.
    #[inline]
    pub fn for_each_crossing(&self, step: usize, mut visit: impl FnMut(u32, &Branch, f64, f64)) {
        for layer in 0..self.layers {
            for state in 0..self.states as u32 {
                let node = Node { layer, time: step, state };
                let alpha = self.alpha(node);
                if alpha != IMPOSSIBLE {
                    self.departures(node).for_each(|(branch, beta)| visit(layer, branch, alpha, beta));
                }
            }
        }
    }
}
