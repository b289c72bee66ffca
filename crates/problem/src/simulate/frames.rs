//! Generates the frames for one point of a curve, decodes them, and counts the errors.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use itertools::Itertools;

use super::pipeline::Pipeline;
use crate::algebra::Element;
use crate::codes::Received;
use crate::fast::channel::{Channel, ERASED, Noise};
use crate::fast::gaussian::signed;
use crate::fast::statistics::{Counts, FrameResult};
use crate::fast::{FastPath, SeededChannel};
use crate::model::hard_value;
use crate::problem::spec::Word;
use crate::problem::{Key, Setting, Spec};

pub struct FrameGenerator<'a> {
    pub pipeline: &'a Pipeline,
    pub channel: SeededChannel,
}

/// One frame, as the engine takes it.
pub struct GeneratedFrame {
    message: Vec<Element>,
    pub received: Received,
    /// What the channel gave for each bit, as the fast paths take it: a quantised sample, or ±1 for a hard decision.
    pub values: Vec<i32>,
}

impl<'a> FrameGenerator<'a> {
    pub fn new(pipeline: &'a Pipeline, channel: Channel, at: f64, seed: u64) -> FrameGenerator<'a> {
        let channel =
            SeededChannel::new(channel, at, pipeline.scheme.rate, pipeline.scheme.is_soft, pipeline.takes_ratios, seed);
        FrameGenerator { pipeline, channel }
    }

    /// Simulates the frames with these numbers. Returns `None` if `stop` is set before they are finished.
    pub fn count(&self, numbers: Range<u64>, stop: &AtomicBool) -> Option<Counts> {
        let path = match (&self.pipeline.fast, &self.channel.noise) {
            (Some(FastPath::Bytes(_)), Noise::Erasure(_)) => None,
            (path, _) => path.as_ref(),
        };
        let counts = match path {
            _ if stop.load(Relaxed) => return None,
            Some(path) => path.count(&self.channel, numbers),
            None => self.count_by_engine(numbers.take_while(|_| !stop.load(Relaxed))),
        };
        (!stop.load(Relaxed)).then_some(counts)
    }

    pub fn count_by_engine(&self, numbers: impl Iterator<Item = u64>) -> Counts {
        let mut counts = Counts::default();
        for number in numbers {
            let GeneratedFrame { message, received, .. } = self.generate(number);
            let decoded = (self.pipeline.scheme.decode)(&received);
            let (Ok(delivered) | Err(delivered)) = &decoded;
            let bit_errors = delivered.iter().zip(&message).map(|(a, b)| (a.value() ^ b.value()).count_ones()).sum();
            counts.record(number, FrameResult { failed: decoded.is_err(), bit_errors });
        }
        counts
    }

    /// Generates one frame. The fast paths use the same random numbers in the same order, and so get the same frame.
    pub fn generate(&self, number: u64) -> GeneratedFrame {
        let f = self.pipeline.field();
        let mut random = self.channel.random(number);
        let mut message = vec![0; self.pipeline.scheme.k];
        random.symbols(f.size(), &mut message);
        let message = message.into_iter().map(Element).collect_vec();
        let codeword = (self.pipeline.scheme.encode)(&message);
        let mut word = codeword.iter().map(|symbol| symbol.value()).collect_vec();
        let mut noise = Vec::new();
        self.channel
            .noise
            .damage(&mut random, f.size(), &mut word, &mut noise, |a, b| f.add(Element(a), Element(b)).value());
        let symbols = word.into_iter().map(|symbol| (symbol != ERASED).then_some(Element(symbol)));
        if !self.pipeline.scheme.is_soft {
            return GeneratedFrame {
                message,
                values: symbols.clone().map(hard_value).collect(),
                received: symbols.collect(),
            };
        }
        let bits = codeword.iter().flat_map(|symbol| (0..f.degree()).map(move |bit| symbol.value() >> bit & 1));
        let values: Vec<i32> = noise.iter().zip(bits).map(|(&value, bit)| signed(value, bit).into()).collect();
        let ratio = |&value: &i32| match self.pipeline.takes_ratios {
            true => self.channel.ratio(value),
            false => f64::from(value) / self.channel.unit,
        };
        let ratios = values.iter().map(ratio).collect_vec();
        GeneratedFrame { message, received: Received::soft(f, &ratios).expect("awgn needs characteristic 2"), values }
    }

    /// Adds one frame's message and received word to `spec`, so that the frame can be opened as a problem.
    pub fn pose(&self, number: u64, spec: Spec) -> Spec {
        let GeneratedFrame { message, received, values } = self.generate(number);
        let (code, a, layout) = (&self.pipeline.code, &self.pipeline.scheme.symbols, self.pipeline.scheme.layout);
        let message = code.word(a, layout.arrange(&message).into_iter().map(Some).collect());
        let spec = spec.without(&[Key::Polarity, Key::Variance, Key::Ebn0]).with(Setting::Message(message));
        if !self.pipeline.scheme.is_soft {
            let received = code.word(a, layout.arrange(&received.iter().collect_vec()));
            return spec.without(&[Key::Decision]).with(Setting::Received(received));
        }
        let samples = layout.arrange(&values).into_iter().map(|value| f64::from(value) / self.channel.unit);
        let variance = self.pipeline.takes_ratios.then_some(Setting::Variance(self.channel.variance));
        spec.with(Setting::Received(Word::Soft(samples.collect()))).with_all(variance)
    }
}
