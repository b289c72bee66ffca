//! The fast path for turbo codes. Four frames are encoded and decoded at once, one in each lane.

mod decoder;
mod f64x4;

use std::array;
use std::ops::Range;

use decoder::{Decoder, Scratch};
use f64x4::F64x4;
pub use f64x4::LANES;

use super::SeededChannel;
use super::channel::{ERASED, Noise};
use super::random::Random;
use super::statistics::{Counts, FrameResult};
use crate::codes::{Turbo, taps_of};
use crate::engine::Summation;
use crate::engine::bcjr::TIE;
use crate::engine::propagation::simd_float::SimdFloat;

pub struct Codec {
    decoder: Decoder,
    /// The size of the ratios of a hard word.
    certainty: f64,
    /// For each bit that is sent, its place among the outputs of both encoders.
    places: Vec<u32>,
}

impl Codec {
    /// Returns `None` for a tail-biting code, or one whose trellis is too large.
    pub fn new(code: &Turbo, summation: Summation, iterations: usize, scale: f64, certainty: f64) -> Option<Codec> {
        let places =
            code.sources().iter().map(|from| ((from.encoder * code.steps() + from.step) * 2 + from.output) as u32);
        Some(Codec { decoder: Decoder::new(code, summation, iterations, scale)?, certainty, places: places.collect() })
    }

    /// The input and the parity at each step of each encoder, with a bit for each lane.
    fn encode(&self, messages: &[u8], outputs: &mut [u8]) {
        let code = &self.decoder.code;
        let encoder = code.constituent().code();
        let (feedback, parity) = (taps_of(&encoder.feedback()[0]) >> 1, taps_of(&encoder.generator()[0][1]));
        // The register holds a nibble for each cell, the newest lowest.
        let spread =
            |taps: u32| (0..16).fold(0u64, |mask, cell| mask | (u64::from(taps >> cell & 1) * 15) << (4 * cell));
        let (feedback, parity) = (spread(feedback), spread(parity));
        let sum = |cells: u64| [32, 16, 8, 4].iter().fold(cells, |cells, shift| cells ^ cells >> shift) as u8 & 15;
        for (number, outputs) in outputs.chunks_exact_mut(2 * code.steps()).enumerate() {
            let mut register = 0;
            for (step, pair) in outputs.as_chunks_mut::<2>().0.iter_mut().enumerate() {
                let fed_back = sum(register & feedback);
                let input = if step < code.k() { messages[code.place(number, step)] } else { fed_back };
                register = register << 4 | u64::from(input ^ fed_back);
                *pair = [input, sum(register & parity)];
            }
        }
    }

    /// Writes what arrives in one lane.
    #[inline(always)]
    fn transmit(
        &self,
        channel: &SeededChannel,
        random: &mut Random,
        lane: usize,
        outputs: &[u8],
        scratch: &mut Scratch,
    ) {
        let sent = |place: u32| outputs[place as usize] >> lane & 1;
        let (mut values, arrived) = (vec![0; self.places.len()], scratch.frames.as_flattened_mut());
        if let Noise::Gaussian(gaussian) = &channel.noise
            && channel.is_soft
        {
            gaussian.fill(random, &mut values);
            for i in 0..values.len() {
                arrived[self.places[i] as usize][lane] = values[i].wrapping_mul(1 - 2 * sent(self.places[i]) as i8);
            }
            return;
        }
        let mut word: Vec<u32> = self.places.iter().map(|&place| sent(place).into()).collect();
        channel.noise.damage(random, 2, &mut word, &mut values, |a, b| a ^ b);
        for (&place, &bit) in self.places.iter().zip(&word) {
            arrived[place as usize][lane] = if bit == ERASED { 0 } else { 1 - 2 * bit as i8 };
        }
    }

    #[inline(always)]
    pub(super) fn count(&self, channel: &SeededChannel, numbers: Range<u64>) -> Counts {
        let (code, mut counts, mut scratch) = (&self.decoder.code, Counts::default(), self.decoder.scratch());
        let (mut message, mut outputs) = (vec![0; code.k()], vec![0; 4 * code.steps()]);
        for first in numbers.clone().step_by(LANES) {
            let mut randoms: [_; LANES] = array::from_fn(|lane| channel.random(first + lane as u64));
            let mut messages = vec![0; code.k()];
            for (lane, random) in randoms.iter_mut().enumerate() {
                random.symbols(2, &mut message);
                (0..code.k()).for_each(|bit| messages[bit] |= (message[bit] as u8) << lane);
            }
            self.encode(&messages, &mut outputs);
            for (lane, random) in randoms.iter_mut().enumerate() {
                self.transmit(channel, random, lane, &outputs, &mut scratch);
            }
            self.decoder.decode(&mut scratch, if channel.is_soft { channel.ratio(1) } else { self.certainty });
            let mut wrong = [0; LANES];
            for (posterior, sent) in scratch.posteriors().iter().zip(messages) {
                let differ = !F64x4::splat(-TIE).simd_lt(*posterior) ^ sent;
                (0..LANES).for_each(|lane| wrong[lane] += u32::from(differ >> lane & 1));
            }
            for (number, bit_errors) in (first..numbers.end).zip(wrong) {
                counts.record(number, FrameResult { failed: false, bit_errors });
            }
        }
        counts
    }

    /// Decodes frames that are made already, each a sample for every bit that is sent.
    #[inline(always)]
    pub(super) fn decode(&self, frames: &[Vec<i32>], unit: f64) -> f64 {
        let mut scratch = self.decoder.scratch();
        for frames in frames.chunks(LANES) {
            for (lane, values) in frames.iter().enumerate() {
                let arrived = scratch.frames.as_flattened_mut();
                self.places.iter().zip(values).for_each(|(&place, &value)| arrived[place as usize][lane] = value as i8);
            }
            self.decoder.decode(&mut scratch, unit);
        }
        scratch.posteriors()[0].0[0]
    }
}
