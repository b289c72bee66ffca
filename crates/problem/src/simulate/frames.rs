//! The frames of one point: making them, and counting what becomes of them.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use itertools::Itertools;

use super::channel::{Channel, ERASED, Noise};
use super::gaussian::{UNIT, signed, unit_for};
use super::lanes::{Job, Lanes, dispatch};
use super::pipeline::{FastPath, Pipeline};
use super::random::Random;
use super::statistics::{Counts, Fate};
use crate::algebra::Element;
use crate::codes::Received;
use crate::explain::trellis::hard_value;

use crate::problem::Keys;
use crate::problem::arrival::{ratio_of, variance_at};

pub struct Frames<'a> {
    pub pipeline: &'a Pipeline,
    pub noise: Noise,
    at: f64,
    /// Of Gaussian noise at this setting.
    variance: f64,
    /// The steps in a sample of 1.
    unit: f64,
    seed: u64,
}

/// One frame, as the engine takes it.
pub struct Made {
    message: Vec<Element>,
    pub received: Received,
    /// The evidence for each bit in small integers: the steps of a sample, or ±1.
    pub values: Vec<i32>,
}

/// Some frames to be counted by a fast path.
pub struct Batch<'a> {
    pub path: &'a FastPath,
    pub frames: &'a Frames<'a>,
    pub numbers: Range<u64>,
}

impl Job for Batch<'_> {
    type Output = Counts;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Counts {
        match self.path {
            FastPath::Bytes(codec) => codec.count(lanes, self.frames, self.numbers),
            FastPath::Viterbi(codec) => codec.count(self.frames, self.numbers),
            FastPath::Ldpc(codec) => codec.count::<L::Reals>(self.frames, self.numbers),
            FastPath::Turbo(codec) => codec.count(self.frames, self.numbers),
            FastPath::Polar(codec) => codec.count::<L::Reals>(self.frames, self.numbers),
        }
    }
}

impl<'a> Frames<'a> {
    pub fn new(pipeline: &'a Pipeline, channel: Channel, at: f64, seed: u64) -> Frames<'a> {
        let variance = variance_at(at, pipeline.rate);
        let unit = if channel == Channel::Awgn && pipeline.takes_ratios { unit_for(variance) } else { UNIT };
        Frames { pipeline, noise: Noise::new(channel, at, pipeline.rate, unit), at, variance, unit, seed }
    }

    /// The log-likelihood ratio of a sample of so many steps, just as a posed frame is read.
    pub fn ratio(&self, value: i32) -> f64 {
        ratio_of(f64::from(value) / self.unit, self.variance)
    }

    pub fn random(&self, number: u64) -> Random {
        Random::new(self.seed, self.at, number)
    }

    /// Nothing, if it is stopped on the way.
    pub fn count(&self, numbers: Range<u64>, stop: &AtomicBool) -> Option<Counts> {
        let path = match (&self.pipeline.fast, &self.noise) {
            (Some(FastPath::Bytes(_)), Noise::Erasure(_)) => None,
            (path, _) => path.as_ref(),
        };
        let counts = match path {
            _ if stop.load(Relaxed) => return None,
            Some(path) => dispatch(Batch { path, frames: self, numbers }),
            None => self.count_by_engine(numbers.take_while(|_| !stop.load(Relaxed))),
        };
        (!stop.load(Relaxed)).then_some(counts)
    }

    pub fn count_by_engine(&self, numbers: impl Iterator<Item = u64>) -> Counts {
        let mut counts = Counts::default();
        for number in numbers {
            let Made { message, received, values } = self.made(number);
            let decoded = (self.pipeline.decode)(&received, values);
            let (Ok(delivered) | Err(delivered)) = &decoded;
            let bit_errors = delivered.iter().zip(&message).map(|(a, b)| (a.value() ^ b.value()).count_ones()).sum();
            counts.record(number, Fate { failed: decoded.is_err(), bit_errors });
        }
        counts
    }

    /// The fast paths draw the same random numbers in the same order.
    pub fn made(&self, number: u64) -> Made {
        let f = self.pipeline.field();
        let mut random = self.random(number);
        let mut message = vec![0; self.pipeline.k];
        random.symbols(f.size(), &mut message);
        let message = message.into_iter().map(Element).collect_vec();
        let codeword = (self.pipeline.encode)(&message);
        let mut word = codeword.iter().map(|symbol| symbol.value()).collect_vec();
        let mut noise = Vec::new();
        self.noise.damage(&mut random, f.size(), &mut word, &mut noise, |a, b| f.add(Element(a), Element(b)).value());
        let symbols = word.into_iter().map(|symbol| (symbol != ERASED).then_some(Element(symbol)));
        if !self.pipeline.is_soft {
            return Made { message, values: symbols.clone().map(hard_value).collect(), received: symbols.collect() };
        }
        let bits = codeword.iter().flat_map(|symbol| (0..f.degree()).map(move |bit| symbol.value() >> bit & 1));
        let values: Vec<i32> = noise.iter().zip(bits).map(|(&value, bit)| signed(value, bit).into()).collect();
        let ratios = values.iter().map(|&value| self.ratio(value)).collect_vec();
        Made { message, received: Received::soft(f, &ratios).expect("awgn needs characteristic 2"), values }
    }

    /// Adds one frame to the keys of its code, so that they pose it as a problem.
    pub fn pose(&self, number: u64, keys: Keys) -> Keys {
        let Made { message, received, values } = self.made(number);
        let (a, layout) = (&self.pipeline.symbols, self.pipeline.layout);
        let keys = keys
            .without(&["polarity", "variance", "ebn0"])
            .with("message", a.of_word(layout.arrange(&message)).typed());
        if !self.pipeline.is_soft {
            return keys
                .without(&["decision"])
                .with("received", a.typed_word(layout.arrange(&received.iter().collect_vec())));
        }
        let samples = layout.arrange(&values).into_iter().map(|value| f64::from(value) / self.unit).join(" ");
        let keys = keys.with("received", samples);
        if self.pipeline.takes_ratios { keys.with("variance", self.variance) } else { keys }
    }
}
