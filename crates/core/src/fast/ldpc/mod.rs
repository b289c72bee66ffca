//! The fast path for belief propagation: frames are encoded 64 at a time, a bit of a word for each, and decoded in
//! vector lanes by the engine's own iteration.

mod pool;

use std::ops::Range;

use pool::{FrameSource, LanePool};

use super::SeededChannel;
use super::channel::{ERASED, Noise};
use super::random::Random;
use super::statistics::{Counts, FrameResult};
use crate::algebra::Element;
use crate::codes::{BlockCode, Received, Tanner};
use crate::engine::propagation::bounded;
use crate::engine::propagation::simd_float::SimdFloat;
use crate::engine::{Passing, Propagation, finished};

const GROUP: usize = u64::BITS as usize;

#[derive(Clone)]
pub struct Codec {
    code: BlockCode,
    pub graph: Tanner,
    passing: Passing,
    /// The size of the ratios of a hard word.
    certainty: f64,
}

impl Codec {
    /// Returns `None` if the code has no Tanner graph.
    pub fn new(code: &BlockCode, passing: Passing, certainty: f64) -> Option<Codec> {
        Some(Codec { code: code.clone(), graph: code.tanner().ok()?, passing, certainty: bounded(certainty) })
    }

    /// The number of frames in a batch. A large batch wastes less time on idle lanes at its end, but it must finish
    /// quickly.
    pub fn batch(&self) -> u64 {
        ((1 << 26) / (self.graph.edges() * self.passing.iterations).max(1)).clamp(1, 1024).next_multiple_of(8) as u64
    }

    /// Decodes a word with the engine. On a failure, the `Err` holds the message that its last decisions spell.
    pub fn by_engine(&self, received: &Received) -> Result<Vec<Element>, Vec<Element>> {
        let of_hard_word = || received.with_certainty(self.code.field(), self.certainty).unwrap_or_default();
        let soft = if received.ratios().is_some() { received.clone() } else { of_hard_word() };
        let last = Propagation::new(&self.graph, &soft, self.passing).map(finished).map_err(|_| Vec::new())?;
        let message = self.code.message_of(&last.round().word);
        if last.round().failed.is_empty() { Ok(message) } else { Err(message) }
    }

    #[inline(always)]
    pub(super) fn count<R: SimdFloat>(&self, channel: &SeededChannel, numbers: Range<u64>) -> Counts {
        let results = vec![FrameResult { failed: false, bit_errors: 0 }; numbers.clone().count()];
        let ratios = std::array::from_fn(|byte| bounded(channel.ratio((byte as u8 as i8).into())));
        let (first, samples) = (numbers.start, vec![0; self.code.n()]);
        let mut run = SimulatedFrames {
            codec: self,
            channel,
            first,
            sent: 0,
            randoms: Vec::new(),
            groups: Vec::new(),
            samples,
            ratios,
            results,
        };
        LanePool::<R>::new(&self.graph, self.passing).decode(&mut run);
        let mut counts = Counts::default();
        numbers.zip(run.results).for_each(|(number, result)| counts.record(number, result));
        counts
    }

    /// Decodes frames that are made already, and gives the number that fail.
    #[inline(always)]
    pub(super) fn failures<R: SimdFloat>(&self, frames: &[Vec<f64>]) -> usize {
        let mut ready = ReadyFrames { frames: frames.iter(), failures: 0 };
        LanePool::<R>::new(&self.graph, self.passing).decode(&mut ready);
        ready.failures
    }
}

/// The frames of one batch, each known by its place in it.
struct SimulatedFrames<'a> {
    codec: &'a Codec,
    channel: &'a SeededChannel,
    first: u64,
    sent: usize,
    /// The generators of the latest group of frames, after their messages have been drawn.
    randoms: Vec<Random>,
    /// The codewords of each group, side by side.
    groups: Vec<Vec<u64>>,
    samples: Vec<i8>,
    /// The ratio of each sample, indexed by the sample as a byte.
    ratios: [f64; 256],
    results: Vec<FrameResult>,
}

impl SimulatedFrames<'_> {
    #[inline(always)]
    fn encode_group(&mut self) {
        let code = &self.codec.code;
        let places = self.sent..self.results.len().min(self.sent + GROUP);
        self.randoms = places.map(|place| self.channel.random(self.first + place as u64)).collect();
        let (mut message, mut messages) = (vec![0; code.k()], vec![0; code.k()]);
        for (member, random) in self.randoms.iter_mut().enumerate() {
            random.symbols(2, &mut message);
            messages.iter_mut().zip(&message).for_each(|(bits, &bit)| *bits |= u64::from(bit) << member);
        }
        if let BlockCode::Ldpc(code) = code {
            return self.groups.push(code.encode_side_by_side(&messages));
        }
        let mut words = vec![0; code.n()];
        for member in 0..self.randoms.len() {
            let codeword = code.encode(&member_of(&messages, member));
            words.iter_mut().zip(codeword).for_each(|(bits, bit)| *bits |= u64::from(bit.value()) << member);
        }
        self.groups.push(words);
    }
}

fn member_of(group: &[u64], member: usize) -> Vec<Element> {
    group.iter().map(|bits| (bits >> member & 1 == 1).into()).collect()
}

impl FrameSource for SimulatedFrames<'_> {
    #[inline(always)]
    fn next(&mut self, ratios: &mut [f64]) -> Option<usize> {
        let (place, member) = (self.sent, self.sent % GROUP);
        if place == self.results.len() {
            return None;
        }
        if member == 0 {
            self.encode_group();
        }
        self.sent += 1;
        let (random, group) = (&mut self.randoms[member], &self.groups[place / GROUP]);
        if let Noise::Gaussian(gaussian) = &self.channel.noise
            && self.channel.is_soft
        {
            gaussian.fill(random, &mut self.samples);
            for ((ratio, &sample), bits) in ratios.iter_mut().zip(&self.samples).zip(group) {
                let sign = 1 - 2 * (bits >> member & 1) as i8;
                *ratio = self.ratios[usize::from(sample.wrapping_mul(sign) as u8)];
            }
        } else {
            let mut word: Vec<u32> = group.iter().map(|bits| (bits >> member & 1) as u32).collect();
            self.channel.noise.damage(random, 2, &mut word, &mut self.samples, |a, b| a ^ b);
            for (ratio, bit) in ratios.iter_mut().zip(word) {
                *ratio = if bit == ERASED { 0.0 } else { self.codec.certainty * (1.0 - 2.0 * f64::from(bit)) };
            }
        }
        Some(place)
    }

    #[inline(always)]
    fn done(&mut self, place: usize, holds: bool, decisions: &[u8], lane: usize) {
        let (code, group, member) = (&self.codec.code, &self.groups[place / GROUP], place % GROUP);
        let differs = |(bits, decision): (&u64, &u8)| (bits >> member ^ u64::from(*decision) >> lane) & 1;
        if group.iter().zip(decisions).map(differs).fold(0, |any, differs| any | differs) == 1 {
            let word: Vec<Element> = decisions.iter().map(|decision| (decision >> lane & 1 == 1).into()).collect();
            let (delivered, message) = (code.message_of(&word), code.message_of(&member_of(group, member)));
            let bit_errors = delivered.iter().zip(&message).filter(|(a, b)| a != b).count() as u32;
            self.results[place] = FrameResult { failed: !holds, bit_errors };
        }
    }
}

struct ReadyFrames<'a> {
    frames: std::slice::Iter<'a, Vec<f64>>,
    failures: usize,
}

impl FrameSource for ReadyFrames<'_> {
    fn next(&mut self, ratios: &mut [f64]) -> Option<usize> {
        ratios.copy_from_slice(self.frames.next()?);
        Some(0)
    }

    fn done(&mut self, _: usize, holds: bool, _: &[u8], _: usize) {
        self.failures += usize::from(!holds);
    }
}
