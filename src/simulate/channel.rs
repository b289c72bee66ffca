//! The channels. All that they draw comes from integers, so a seed gives the same frames on any CPU.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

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

    /// What its setting is.
    pub fn quantity(self) -> &'static str {
        ["symbol error probability", "erasure probability", "errors", "burst length", "Eb/N0 in dB"][self as usize]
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

/// The generator of one frame.
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64, at: f64, frame: u64) -> Random {
        let mixed = [at.to_bits(), frame]
            .into_iter()
            .fold(seed, |state, next| rand_xoshiro::SplitMix64::seed_from_u64(state).next_u64() ^ next);
        Random(Xoshiro256PlusPlus::seed_from_u64(mixed))
    }

    #[inline]
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    #[inline]
    fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    /// Uniform symbols below q. Those of a small binary field are cut from whole words.
    #[inline]
    pub fn symbols(&mut self, q: u32, symbols: &mut [u32]) {
        match q {
            2 => self.cut::<64>(symbols),
            256 => self.cut::<8>(symbols),
            _ => symbols.iter_mut().for_each(|symbol| *symbol = self.below(q as usize) as u32),
        }
    }

    #[inline]
    fn cut<const PARTS: usize>(&mut self, symbols: &mut [u32]) {
        for chunk in symbols.chunks_mut(PARTS) {
            let word = self.word();
            for (i, symbol) in chunk.iter_mut().enumerate() {
                *symbol = (word >> (i * 64 / PARTS)) as u32 & ((1 << (64 / PARTS)) - 1);
            }
        }
    }
}

/// Stands in an error pattern for an erased symbol.
pub const ERASED: u32 = u32::MAX;

/// A channel at one setting.
pub enum Noise {
    Discrete(Channel, f64),
    Gaussian(Gaussian),
}

impl Noise {
    pub fn new(channel: Channel, at: f64, rate: f64) -> Noise {
        if channel == Channel::Awgn { Noise::Gaussian(Gaussian::new(at, rate)) } else { Noise::Discrete(channel, at) }
    }

    /// Turns a codeword into what a hard decision makes of it, by adding errors to it with `add`.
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
        let nonzero = |random: &mut Random| 1 + random.below(q as usize - 1) as u32;
        match *self {
            Noise::Discrete(channel @ (Channel::Symbol | Channel::Erasure), p) => {
                let threshold = (p * 2f64.powi(63)) as u64;
                for symbol in word {
                    if random.word() >> 1 < threshold {
                        *symbol = if channel == Channel::Erasure { ERASED } else { add(*symbol, nonzero(random)) };
                    }
                }
            }
            Noise::Discrete(Channel::Weight, weight) => {
                // Floyd's way to choose a subset.
                scratch.clear();
                scratch.resize(n, 0);
                for last in n - weight as usize..n {
                    let place = Some(random.below(last + 1)).filter(|&place| scratch[place] == 0).unwrap_or(last);
                    scratch[place] = 1;
                    word[place] = add(word[place], nonzero(random));
                }
            }
            Noise::Discrete(_, length) => {
                let start = random.below(n - length as usize + 1);
                let length = length as usize;
                for (i, symbol) in word[start..start + length].iter_mut().enumerate() {
                    *symbol = add(
                        *symbol,
                        if i == 0 || i + 1 == length { nonzero(random) } else { random.below(q as usize) as u32 },
                    );
                }
            }
            Noise::Gaussian(ref gaussian) => {
                let width = q.ilog2() as usize;
                scratch.resize(n * width, 0);
                gaussian.fill(random, scratch);
                for (symbol, values) in word.iter_mut().zip(scratch.chunks(width)) {
                    *symbol = values
                        .iter()
                        .enumerate()
                        .map(|(bit, &value)| u32::from(signed(value, *symbol >> bit & 1) < 0) << bit)
                        .sum();
                }
            }
        }
    }
}

/// What arrives for a bit, given what would have arrived for a 0.
#[inline]
pub fn signed(value: i8, bit: u32) -> i8 {
    if bit == 0 { value } else { -value }
}

/// +1 with Gaussian noise, in thirty-seconds from −127 to 127, drawn by inverting its distribution.
pub struct Gaussian {
    /// For each value but the last, 2⁶⁴ times the chance of it or a lower one.
    bounds: Vec<u64>,
    /// The value for each 16 leading bits, or [`Gaussian::SPLIT`] where a bound lies among them.
    table: Box<[i8; 1 << 16]>,
}

impl Gaussian {
    pub const UNIT: f64 = 32.0;
    const SPLIT: i8 = i8::MIN;

    /// The chance that the value, before rounding, lies below so many thirty-seconds.
    fn below(level: f64, decibels: f64, rate: f64) -> f64 {
        libm::erfc((1.0 - level / Gaussian::UNIT) * libm::sqrt(rate * libm::pow(10.0, decibels / 10.0))) / 2.0
    }

    /// The chance that a hard decision is wrong. A value of 0 is read as the bit 0, and so is wrong half the time.
    pub fn flip_probability(decibels: f64, rate: f64) -> f64 {
        (Gaussian::below(-0.5, decibels, rate) + Gaussian::below(0.5, decibels, rate)) / 2.0
    }

    fn new(decibels: f64, rate: f64) -> Gaussian {
        // Each tail is measured from its own end, where a float is exact enough.
        let bound = |value: i32| match f64::from(value) + 0.5 {
            level if level < Gaussian::UNIT => (Gaussian::below(level, decibels, rate) * 2f64.powi(64)) as u64,
            level => !((Gaussian::below(2.0 * Gaussian::UNIT - level, decibels, rate) * 2f64.powi(64)) as u64),
        };
        let mut gaussian = Gaussian { bounds: (-127..127).map(bound).collect(), table: Box::new([0; 1 << 16]) };
        for leading in 0..1u64 << 16 {
            let low = gaussian.value(leading << 48);
            let high = gaussian.value(leading << 48 | u64::MAX >> 16);
            gaussian.table[leading as usize] = if low == high { low } else { Gaussian::SPLIT };
        }
        gaussian
    }

    fn value(&self, uniform: u64) -> i8 {
        (self.bounds.partition_point(|&bound| bound <= uniform) as i32 - 127) as i8
    }

    #[inline]
    pub fn fill(&self, random: &mut Random, values: &mut [i8]) {
        let mut four = |values: &mut [i8]| {
            let word = random.word();
            for (i, value) in values.iter_mut().enumerate() {
                let leading = (word >> (16 * i)) as u16;
                *value = match self.table[usize::from(leading)] {
                    Gaussian::SPLIT => self.value(u64::from(leading) << 48 | random.word() >> 16),
                    value => value,
                };
            }
        };
        let (whole, rest) = values.as_chunks_mut::<4>();
        for values in whole {
            four(values);
        }
        four(rest);
    }
}
