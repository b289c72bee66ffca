//! The channels. All that they draw comes from integers, so a seed gives the same frames on any CPU.

use super::gaussian::{Gaussian, UNIT, ratio_of, signed, unit_for, variance_at};
use super::random::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Symbol,
    Erasure,
    Weight,
    Burst,
    Awgn,
}

impl Channel {
    pub const NAMED: [(&str, Channel); 5] = [
        ("symbol", Channel::Symbol),
        ("erasure", Channel::Erasure),
        ("weight", Channel::Weight),
        ("burst", Channel::Burst),
        ("awgn", Channel::Awgn),
    ];

    /// The name of the quantity that sets the channel's noise.
    pub fn quantity(self) -> &'static str {
        match self {
            Channel::Symbol => "symbol error probability",
            Channel::Erasure => "erasure probability",
            Channel::Weight => "number of errors",
            Channel::Burst => "burst length",
            Channel::Awgn => "Eb/N0 in dB",
        }
    }

    pub fn check(self, at: f64, n: usize) -> Result<(), String> {
        match self {
            Channel::Symbol | Channel::Erasure if !(0.0..=1.0).contains(&at) => {
                Err(format!("a probability lies from 0 to 1, and {at} does not"))
            }
            Channel::Weight | Channel::Burst if at.fract() != 0.0 || !(0.0..=n as f64).contains(&at) => {
                Err(format!("expected a whole number from 0 to {n}, not {at}"))
            }
            Channel::Awgn if at.abs() > 100.0 => Err(format!("expected Eb/N0 from -100 to 100 dB, not {at}")),
            _ => Ok(()),
        }
    }
}

/// A channel at one setting, with a seed from which any frame's message and noise can be drawn again.
pub struct SeededChannel {
    pub noise: Noise,
    /// Whether the decoder gets the samples themselves, rather than hard decisions.
    pub is_soft: bool,
    /// The variance of Gaussian noise at this setting.
    pub variance: f64,
    /// The number of quantiser steps in a sample of 1.
    pub unit: f64,
    at: f64,
    seed: u64,
}

impl SeededChannel {
    /// `takes_ratios` says whether the decoder turns its soft samples into log-likelihood ratios.
    pub fn new(channel: Channel, at: f64, rate: f64, is_soft: bool, takes_ratios: bool, seed: u64) -> SeededChannel {
        let variance = variance_at(at, rate);
        let unit = if channel == Channel::Awgn && takes_ratios { unit_for(variance) } else { UNIT };
        SeededChannel { noise: Noise::new(channel, at, rate, unit), is_soft, variance, unit, at, seed }
    }

    /// The log-likelihood ratio of a quantised sample. It is rounded exactly as the stepper's is for the same frame.
    pub fn ratio(&self, value: i32) -> f64 {
        ratio_of(f64::from(value) / self.unit, self.variance)
    }

    /// The random number generator of one frame.
    pub fn random(&self, frame: u64) -> Random {
        Random::new(self.seed, self.at, frame)
    }
}

/// Stands in a word for an erased symbol.
pub const ERASED: u32 = u32::MAX;

/// The noise of a channel at one setting. A probability is stored multiplied by 2⁶³.
pub enum Noise {
    Symbol(u64),
    Erasure(u64),
    Weight(usize),
    Burst(usize),
    Gaussian(Gaussian),
}

impl Noise {
    pub fn new(channel: Channel, at: f64, rate: f64, unit: f64) -> Noise {
        let share = (at * 2f64.powi(63)) as u64;
        match channel {
            Channel::Symbol => Noise::Symbol(share),
            Channel::Erasure => Noise::Erasure(share),
            Channel::Weight => Noise::Weight(at as usize),
            Channel::Burst => Noise::Burst(at as usize),
            Channel::Awgn => Noise::Gaussian(Gaussian::new(at, rate, unit)),
        }
    }

    /// Turns a codeword into what a hard decision makes of it, by adding errors to it with `add`.
    /// Gaussian noise leaves in `scratch` what would have arrived for zeros.
    #[inline]
    pub fn damage(
        &self,
        random: &mut Random,
        q: u32,
        word: &mut [u32],
        scratch: &mut Vec<i8>,
        add: impl Fn(u32, u32) -> u32,
    ) {
        let n = word.len();
        match *self {
            Noise::Symbol(share) => {
                for symbol in word {
                    if random.word() >> 1 < share {
                        *symbol = add(*symbol, random.nonzero(q));
                    }
                }
            }
            Noise::Erasure(share) => {
                for symbol in word {
                    if random.word() >> 1 < share {
                        *symbol = ERASED;
                    }
                }
            }
            Noise::Weight(weight) => {
                // Floyd's algorithm for sampling a subset. `scratch` marks the positions that are taken.
                scratch.clear();
                scratch.resize(n, 0);
                for last in n - weight..n {
                    let drawn = random.below(last + 1);
                    let place = if scratch[drawn] == 0 { drawn } else { last };
                    scratch[place] = 1;
                    word[place] = add(word[place], random.nonzero(q));
                }
            }
            Noise::Burst(length) => {
                let start = random.below(n - length + 1);
                for (i, symbol) in word[start..start + length].iter_mut().enumerate() {
                    let is_end = i == 0 || i + 1 == length;
                    *symbol = add(*symbol, if is_end { random.nonzero(q) } else { random.below(q as usize) as u32 });
                }
            }
            Noise::Gaussian(ref gaussian) => {
                let width = q.ilog2() as usize;
                scratch.resize(n * width, 0);
                gaussian.fill(random, scratch);
                for (symbol, values) in word.iter_mut().zip(scratch.chunks(width)) {
                    let decide = |(bit, &value): (usize, &i8)| u32::from(signed(value, *symbol >> bit & 1) < 0) << bit;
                    *symbol = values.iter().enumerate().map(decide).sum();
                }
            }
        }
    }
}
