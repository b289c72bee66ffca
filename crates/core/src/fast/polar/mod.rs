//! The fast path for successive cancellation. Several frames are encoded and decoded at once, one in each lane.

mod decoder;

use std::ops::Range;

use decoder::{Decoder, LaneBits};

use super::SeededChannel;
use super::channel::{ERASED, Noise};
use super::gaussian::signed;
use super::random::Random;
use super::statistics::{Counts, FrameResult};
use crate::codes::Polar;
use crate::codes::polar::transformed;
use crate::engine::PolarRule;
use crate::engine::propagation::simd_float::SimdFloat;

pub struct Codec {
    code: Polar,
    rule: PolarRule,
    /// The size of the ratios of a hard word.
    certainty: f64,
}

impl Codec {
    pub fn new(code: &Polar, rule: PolarRule, certainty: f64) -> Codec {
        Codec { code: code.clone(), rule, certainty }
    }

    #[inline(always)]
    pub(super) fn count<R: SimdFloat>(&self, channel: &SeededChannel, numbers: Range<u64>) -> Counts {
        let (n, information) = (self.code.n(), self.code.information());
        let (mut decoder, mut counts) = (Decoder::<R>::new(&self.code), Counts::default());
        let ratio =
            |value: i8| if channel.is_soft { channel.ratio(value.into()) } else { self.certainty * f64::from(value) };
        let ratios: [f64; 256] = std::array::from_fn(|byte| ratio(byte as i8));
        let (mut message, mut arrived) = (vec![0; information.len()], vec![Vec::new(); R::LANES]);
        for first in numbers.clone().step_by(R::LANES) {
            let mut randoms: Vec<Random> = (0..R::LANES).map(|lane| channel.random(first + lane as u64)).collect();
            let mut messages: Vec<LaneBits> = vec![0; message.len()];
            for (lane, random) in randoms.iter_mut().enumerate() {
                random.symbols(2, &mut message);
                (0..message.len()).for_each(|bit| messages[bit] |= (message[bit] as LaneBits) << lane);
            }
            let mut inputs = vec![0; n];
            (0..messages.len()).for_each(|bit| inputs[information[bit]] = messages[bit]);
            let codewords = transformed(inputs);
            for (lane, random) in randoms.iter_mut().enumerate() {
                transmit(channel, random, &codewords, lane, &mut arrived[lane]);
            }
            decoder.load(|position, lane| ratios[usize::from(arrived[lane][position] as u8)]);
            decoder.decode(self.rule);
            for (lane, number) in (first..numbers.end).take(R::LANES).enumerate() {
                let wrong =
                    (0..messages.len()).map(|bit| u32::from((messages[bit] ^ decoder.message[bit]) >> lane & 1));
                counts.record(number, FrameResult { failed: false, bit_errors: wrong.sum() });
            }
        }
        counts
    }

    /// Decodes prepared frames. It returns one decoded bit, so that the compiler cannot skip the work.
    #[inline(always)]
    pub(super) fn decode<R: SimdFloat>(&self, frames: &[Vec<f64>]) -> LaneBits {
        let mut decoder = Decoder::<R>::new(&self.code);
        for frames in frames.chunks_exact(R::LANES) {
            decoder.load(|position, lane| frames[lane][position]);
            decoder.decode(self.rule);
        }
        decoder.message[0]
    }
}

/// Writes what arrives of one lane's codeword: the steps of each sample, or else ±1, and 0 for an erasure.
#[inline(always)]
fn transmit(channel: &SeededChannel, random: &mut Random, codewords: &[LaneBits], lane: usize, values: &mut Vec<i8>) {
    let sent = |bits: LaneBits| u32::from(bits >> lane & 1);
    if let Noise::Gaussian(gaussian) = &channel.noise
        && channel.is_soft
    {
        values.resize(codewords.len(), 0);
        gaussian.fill(random, values);
        values.iter_mut().enumerate().for_each(|(i, value)| *value = signed(*value, sent(codewords[i])));
        return;
    }
    let mut word: Vec<u32> = codewords.iter().copied().map(sent).collect();
    channel.noise.damage(random, 2, &mut word, values, |a, b| a ^ b);
    *values = word.into_iter().map(|bit| if bit == ERASED { 0 } else { signed(1, bit) }).collect();
}
