//! Turbo decoding: two BCJR decoders that take turns, each with the other's extrinsic values as its priors
//! (Hagenauer, Offer and Papke 1996, "Iterative decoding of binary block and convolutional codes"). The scale is from
//! Vogt and Finger 2000, "Improving the max-log-MAP turbo decoder".

use std::sync::Arc;

use super::bcjr::{Bcjr, Belief, Summation, bounded, correction};
use super::{Correction, Decode, Failure, finished};
use crate::algebra::Element;
use crate::codes::{SoftBits, Turbo};

/// Runs one decoder at each step, the first and the second in turn, so that an iteration is two steps.
/// Cloning is cheap.
///
/// ```
/// # use errata_core::{algebra::Element, codes::*, engine::*};
/// let code = Turbo::lte(40)?;
/// let message: Vec<Element> = (0..40).map(|i| if i % 3 == 0 { Element::ONE } else { Element::ZERO }).collect();
/// let mut ratios: Vec<f64> = code.encode(&message).iter().map(|bit| if bit.is_zero() { 2.0 } else { -2.0 }).collect();
/// ratios.iter_mut().step_by(13).for_each(|ratio| *ratio = -*ratio);
///
/// let last = TurboDecoder::new(&code, &ratios, Summation::Exact).iterating(4).last().unwrap();
/// assert!((0..40).all(|bit| last.belief(bit).decision() == message[bit]));
/// # Ok::<(), CodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TurboDecoder {
    input: Arc<Input>,
    scale: f64,
    /// The turns that are done, and that are to be done in all.
    done: usize,
    turns: usize,
    /// The last decoder's, in message order.
    priors: Arc<[f64]>,
    extrinsic: Arc<[f64]>,
}

#[derive(Debug)]
struct Input {
    code: Turbo,
    /// What arrived, and the same as a frame of each encoder.
    ratios: Vec<f64>,
    frames: [Vec<f64>; 2],
    summation: Summation,
}

/// The output of one of the two decoders in one iteration. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct HalfIteration(TurboDecoder);

impl TurboDecoder {
    /// The default number of iterations.
    pub const USUAL_ITERATIONS: usize = 8;

    /// Starts on the word that arrived. Bits that are missing from its end have the ratio 0.
    /// It runs 8 iterations, and scales nothing.
    pub fn new(code: &Turbo, received: impl SoftBits, summation: Summation) -> TurboDecoder {
        let ratios: Vec<f64> = received.bit_ratios().into_iter().map(bounded).collect();
        let input = Arc::new(Input { code: code.clone(), frames: code.split(&ratios), ratios, summation });
        let turns = 2 * TurboDecoder::USUAL_ITERATIONS;
        TurboDecoder {
            input,
            scale: 1.0,
            done: 0,
            turns,
            extrinsic: vec![0.0; code.k()].into(),
            priors: vec![0.0; code.k()].into(),
        }
    }

    /// Sets the total number of iterations.
    pub fn iterating(self, iterations: usize) -> TurboDecoder {
        TurboDecoder { turns: iterations.saturating_mul(2), ..self }
    }

    /// Multiplies the extrinsic values by `scale` as they pass between the decoders. About 0.7 suits max-log.
    pub fn scaled(self, scale: f64) -> TurboDecoder {
        TurboDecoder { scale, ..self }
    }

    /// Takes the turns that remain, and decides every bit of the message.
    pub fn message(self) -> Vec<Element> {
        let last = finished(self);
        (0..last.priors.len()).map(|bit| last.belief(bit).decision()).collect()
    }

    /// The same decoder, at the start of another word.
    #[doc(hidden)]
    pub fn restarted(&self, ratios: &[f64]) -> TurboDecoder {
        let start = TurboDecoder::new(&self.input.code, ratios, self.input.summation);
        TurboDecoder { scale: self.scale, turns: self.turns, ..start }
    }

    /// The factor by which extrinsic values are multiplied.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The ratios that each of the two decoders reads.
    pub fn frames(&self) -> &[Vec<f64>; 2] {
        &self.input.frames
    }

    fn belief(&self, bit: usize) -> Belief {
        Belief { bit, channel: self.input.frames[0][2 * bit], prior: self.priors[bit], extrinsic: self.extrinsic[bit] }
    }

    /// The last turn again, from its start.
    fn bcjr(&self) -> Bcjr {
        let (Input { code, frames, summation, .. }, decoder) = (&*self.input, (self.done - 1) % 2);
        Bcjr::new(code.constituent(), &frames[decoder], &code.ordered_for(decoder, &self.priors), *summation)
    }
}

impl HalfIteration {
    /// The iteration, from 0.
    pub fn iteration(&self) -> usize {
        (self.0.done - 1) / 2
    }

    /// 0 for the first decoder, and 1 for the second, which works behind the interleaver.
    pub fn decoder(&self) -> usize {
        (self.0.done - 1) % 2
    }

    /// What this decoder concluded about the bit at a place in the message, which must be below its length.
    pub fn belief(&self, bit: usize) -> Belief {
        self.0.belief(bit)
    }

    /// The same turn again, node by node. It counts the bits in the order in which its encoder took them.
    pub fn bcjr(&self) -> Bcjr {
        self.0.bcjr()
    }
}

impl Iterator for TurboDecoder {
    type Item = HalfIteration;
    fn next(&mut self) -> Option<HalfIteration> {
        if self.done >= self.turns {
            return None;
        }
        self.priors = self.extrinsic.iter().map(|extrinsic| bounded(self.scale * extrinsic)).collect();
        self.done += 1;
        let mut extrinsic = vec![0.0; self.priors.len()];
        for belief in self.bcjr().beliefs() {
            extrinsic[self.input.code.place((self.done - 1) % 2, belief.bit)] = belief.extrinsic;
        }
        self.extrinsic = extrinsic.into();
        Some(HalfIteration(self.clone()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.turns.saturating_sub(self.done);
        (left, Some(left))
    }
}

impl ExactSizeIterator for TurboDecoder {}

impl Decode for TurboDecoder {
    fn finish(self) -> Result<Correction, Failure> {
        let input = self.input.clone();
        correction(&input.ratios, input.code.encode(&self.message()))
    }
}
