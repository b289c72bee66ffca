//! The forward pass, the backward pass, and each bit's posterior from the two.

use std::sync::Arc;

use super::{IMPOSSIBLE, Node, Summation, TIE, Weights};
use crate::algebra::Element;
use crate::codes::{Framing, SoftBits};
use crate::engine::{Correction, Decode, Failure};

/// Weighs every path through a trellis, to give each message bit its log-likelihood ratio, ln(P(0)/P(1)).
/// It settles α at one node after another, then β from the end back, and then one bit after another. Cloning is cheap.
///
/// ```
/// # use errata_core::{codes::*, engine::*};
/// let framing = Framing::new(Convolutional::from_taps(&[0o7, 0o5])?, Termination::Zero);
/// // The message 1 0 1 and its tail are sent as 11 10 00 10 11. The third ratio has the wrong sign.
/// let ratios = [-2.1, -1.7, 0.4, 2.5, 1.2, 3.0, -1.9, 0.8, -2.2, -0.6];
///
/// let beliefs = Bcjr::new(&framing, &ratios, &[], Summation::Exact).beliefs();
/// assert_eq!(beliefs.map(|belief| belief.posterior() < 0.0).collect::<Vec<_>>(), [true, false, true]);
/// # Ok::<(), CodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bcjr {
    weights: Arc<Weights>,
    next: Place,
}

#[derive(Clone, Copy, Debug)]
enum Place {
    Forward(Node),
    Backward(Node),
    Bit(usize),
}

/// One line of the working. A weight is held as its logarithm, relative to a path that agrees with every ratio.
/// There is no step for a node that the pass knows to be unreachable.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum BcjrStep {
    /// The weight of all the paths from the start to a node.
    #[non_exhaustive]
    Forward {
        /// The state in which they start, which is 0 unless the frame bites its tail.
        start: u32,
        /// The node's time, from 0 to the number of steps.
        time: usize,
        /// The node's state.
        state: u32,
        /// The weight.
        alpha: f64,
    },
    /// The weight of all the paths from a node to the end.
    #[non_exhaustive]
    Backward {
        /// The state in which a tail-biting path must end, and otherwise 0.
        start: u32,
        /// The node's time.
        time: usize,
        /// The node's state.
        state: u32,
        /// The weight.
        beta: f64,
    },
    /// What the two passes say of one bit.
    Bit(Belief),
}

/// One message bit's log-likelihood ratio, in the three parts whose sum it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Belief {
    /// The bit's place in the message.
    pub bit: usize,
    /// The ratio of the bit's own copy in the codeword, or 0 if it has none.
    pub channel: f64,
    /// What was believed beforehand.
    pub prior: f64,
    /// What all the other ratios and priors say of it, by way of the code.
    pub extrinsic: f64,
}

impl Belief {
    /// The sum of the parts. Below 0 it decides for 1.
    pub fn posterior(&self) -> f64 {
        let sum = self.channel + self.prior + self.extrinsic;
        if sum.abs() < TIE { 0.0 } else { sum }
    }

    /// The likelier bit, and 0 for a tie.
    pub fn decision(&self) -> Element {
        (self.posterior() < 0.0).into()
    }
}

impl Bcjr {
    /// Starts from the word that arrived, and a prior ratio for each message bit. Missing priors are 0.
    /// A ratio beyond ±10⁹, infinite ones too, counts as that much. It keeps 16 bytes for each state at each step,
    /// and that many again for each start state of a tail-biting frame.
    pub fn new(framing: &Framing, received: impl SoftBits, priors: &[f64], summation: Summation) -> Bcjr {
        let weights = Weights::new(framing, &received.bit_ratios(), priors, summation);
        let next = if weights.steps == 0 { Place::Bit(0) } else { Place::Forward(Node { time: 1, ..Node::default() }) };
        Bcjr { weights: Arc::new(weights), next }
    }

    /// Takes the steps that remain, and gives only the bits.
    pub fn beliefs(self) -> impl Iterator<Item = Belief> + Clone {
        self.filter_map(|step| if let BcjrStep::Bit(belief) = step { Some(belief) } else { None })
    }

    /// Takes the steps that remain, and decides every bit of the message.
    pub fn message(self) -> Vec<Element> {
        let weights = self.weights.clone();
        self.take_while(|step| !matches!(step, BcjrStep::Bit(_))).for_each(drop);
        (0..weights.free_steps * weights.code().k()).map(|bit| weights.belief(bit).decision()).collect()
    }

    /// The branch weights, and the values of α and β so far.
    pub fn weights(&self) -> &Arc<Weights> {
        &self.weights
    }

    /// The same run at the start of its backward pass, for when a clone has finished the forward one.
    pub fn backward_pass(&self) -> Bcjr {
        let last = self.weights.steps.checked_sub(1);
        Bcjr { next: last.map_or(self.next, |time| Place::Backward(Node { time, ..Node::default() })), ..self.clone() }
    }

    fn forward(&mut self, node: Node) -> Option<BcjrStep> {
        let (w, Node { layer, time, state }) = (&self.weights, node);
        let ways = w.arrivals(node).map(|(branch, alpha)| alpha + w.gamma(time - 1, branch));
        let alpha = ways.reduce(|a, b| w.summation.add(a, b));
        self.next = if state as usize + 1 < w.code().states() {
            Place::Forward(Node { state: state + 1, ..node })
        } else if time < w.steps {
            Place::Forward(Node { layer, time: time + 1, state: 0 })
        } else if layer + 1 < w.layers {
            Place::Forward(Node { layer: layer + 1, time: 1, state: 0 })
        } else {
            Place::Backward(Node { layer: 0, time: w.steps - 1, state: 0 })
        };
        w.set_alpha(node, alpha?);
        Some(BcjrStep::Forward { start: layer, time, state, alpha: alpha? })
    }

    fn backward(&mut self, node: Node) -> Option<BcjrStep> {
        let (w, Node { layer, time, state }) = (&self.weights, node);
        let ways = w.departures(node).map(|(branch, beta)| beta + w.gamma(time, branch));
        let beta = if w.alpha(node) == IMPOSSIBLE { None } else { ways.reduce(|a, b| w.summation.add(a, b)) };
        self.next = if state as usize + 1 < w.code().states() {
            Place::Backward(Node { state: state + 1, ..node })
        } else if time > 0 {
            Place::Backward(Node { layer, time: time - 1, state: 0 })
        } else if layer + 1 < w.layers {
            Place::Backward(Node { layer: layer + 1, time: w.steps - 1, state: 0 })
        } else {
            Place::Bit(0)
        };
        w.set_beta(node, beta?);
        Some(BcjrStep::Backward { start: layer, time, state, beta: beta? })
    }
}

impl Weights {
    /// Once both passes are over: the log weights of the paths on which a message bit is 0, and 1, without what is
    /// known of the bit itself.
    pub fn totals(&self, bit: usize) -> [f64; 2] {
        let (step, input) = (bit / self.code().k(), bit % self.code().k());
        let mut totals = [IMPOSSIBLE; 2];
        self.for_each_crossing(step, |_, branch, alpha, beta| {
            let total = &mut totals[branch.input as usize >> input & 1];
            *total = self.summation.add(*total, alpha + beta + self.gamma_without(step, branch, Some(input)));
        });
        totals
    }

    pub fn belief(&self, bit: usize) -> Belief {
        let (step, input) = (bit / self.code().k(), bit % self.code().k());
        let [zero, one] = self.totals(bit);
        let channel = self.systematic[input].map_or(0.0, |output| self.ratios(step)[output]);
        // Only in a tail-biting frame of a length that its feedback forbids can a bit be forced.
        let extrinsic = if zero.min(one) == IMPOSSIBLE { super::bounded(zero - one) } else { zero - one };
        Belief { bit, channel, prior: self.priors(step)[input], extrinsic }
    }
}

impl Decode for Bcjr {
    fn finish(self) -> Result<Correction, Failure> {
        let weights = self.weights.clone();
        super::correction(&weights.arrived, weights.framing.encode(&self.message()))
    }
}

impl Iterator for Bcjr {
    type Item = BcjrStep;
    #[inline]
    fn next(&mut self) -> Option<BcjrStep> {
        loop {
            let step = match self.next {
                Place::Forward(node) => self.forward(node),
                Place::Backward(node) => self.backward(node),
                Place::Bit(bit) if bit >= self.weights.free_steps * self.weights.code().k() => return None,
                Place::Bit(bit) => {
                    self.next = Place::Bit(bit + 1);
                    Some(BcjrStep::Bit(self.weights.belief(bit)))
                }
            };
            if step.is_some() {
                return step;
            }
        }
    }
}
