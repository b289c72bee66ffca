//! +1 with Gaussian noise, in steps from −127 to 127, drawn by inverting its distribution
//! (Devroye, *Non-Uniform Random Variate Generation*, section III.2).

use super::random::Random;

/// The number of quantiser steps in a sample of 1. Very strong noise needs a coarser quantiser: see [`unit_for`].
pub const UNIT: f64 = 32.0;
const LARGEST: i32 = 127;
/// Marks a table entry for which the leading bits do not determine the value.
const SPLIT: i8 = i8::MIN;

pub struct Gaussian {
    /// For each value but the last, 2⁶⁴ times the chance of it or a lower one.
    bounds: Vec<u64>,
    /// The value for each 16 leading bits of a uniform word.
    table: Box<[i8; 1 << 16]>,
}

/// The number of quantiser steps in a sample of 1, for a decoder that takes ratios. A low-rate code works in noise that
/// often exceeds 127/32, so the step is doubled until the standard deviation is at most 45 steps. A power of 2 keeps
/// each sample exact as a decimal.
pub fn unit_for(variance: f64) -> f64 {
    let mut units = std::iter::successors(Some(UNIT), |unit| Some(unit / 2.0));
    units.find(|unit| unit * variance.sqrt() <= 45.0).unwrap_or(UNIT)
}

/// σ² for BPSK at this Eb/N0, in decibels.
pub fn variance_at(decibels: f64, rate: f64) -> f64 {
    1.0 / (2.0 * rate * libm::pow(10.0, decibels / 10.0))
}

/// The log-likelihood ratio of a BPSK sample. It is one product, so that a fast path can round in just the same way.
pub fn ratio_of(sample: f64, variance: f64) -> f64 {
    sample * (2.0 / variance)
}

/// The chance that the value, before rounding, lies below a level.
fn below(level: f64, decibels: f64, rate: f64) -> f64 {
    libm::erfc((1.0 - level) * libm::sqrt(rate * libm::pow(10.0, decibels / 10.0))) / 2.0
}

/// The chance that a hard decision is wrong. A value of 0 is read as the bit 0, and so is wrong half the time.
pub fn flip_probability(decibels: f64, rate: f64) -> f64 {
    (below(-0.5 / UNIT, decibels, rate) + below(0.5 / UNIT, decibels, rate)) / 2.0
}

/// What arrives for a bit, given what would have arrived for a 0.
#[inline]
pub fn signed(value: i8, bit: u32) -> i8 {
    if bit == 0 { value } else { -value }
}

impl Gaussian {
    pub fn new(decibels: f64, rate: f64, unit: f64) -> Gaussian {
        let scaled = |level: f64| (below(level / unit, decibels, rate) * 2f64.powi(64)) as u64;
        // Each tail is measured from its own end, where a float is exact enough.
        let bound = |value: i32| match f64::from(value) + 0.5 {
            level if level < unit => scaled(level),
            level => !scaled(2.0 * unit - level),
        };
        let bounds: Vec<u64> = (-LARGEST..LARGEST).map(bound).collect();
        let mut table = Box::new([LARGEST as i8; 1 << 16]);
        let mut start = 0;
        for (value, bound) in (-LARGEST..).zip(&bounds) {
            let end = (bound >> 48) as usize;
            table[start.min(end)..end].fill(value as i8);
            table[end] = SPLIT;
            start = end + 1;
        }
        Gaussian { bounds, table }
    }

    /// Four values come from each word, and one that is split takes another word for its remaining bits.
    #[inline]
    pub fn fill(&self, random: &mut Random, values: &mut [i8]) {
        let mut four = |values: &mut [i8]| {
            let word = random.word();
            for (i, value) in values.iter_mut().enumerate() {
                let leading = (word >> (16 * i)) as u16;
                *value = match self.table[usize::from(leading)] {
                    SPLIT => self.value(u64::from(leading) << 48 | random.word() >> 16),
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

    #[cold]
    fn value(&self, uniform: u64) -> i8 {
        (self.bounds.partition_point(|&bound| bound <= uniform) as i32 - LARGEST) as i8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The mean of ln(1 + e⁻ᴸ) is the doubt that is left about a bit, for a decoder that trusts the ratio L.
    #[test]
    fn rounding_costs_less_than_a_two_hundredth_of_a_decibel() {
        let doubt = |sample: f64, variance: f64| libm::log1p(libm::exp(-ratio_of(sample, variance)));
        for decibels in (-60..=14).map(|halves| f64::from(halves) / 2.0) {
            let (variance, worse) = (variance_at(decibels, 1.0), variance_at(decibels - 0.005, 1.0));
            let unit = unit_for(variance);
            let shares =
                Gaussian::new(decibels, 1.0, unit).bounds.into_iter().map(|bound| bound as f64 / 2f64.powi(64));
            let edges: Vec<f64> = [0.0].into_iter().chain(shares).chain([1.0]).collect();
            let share_of_doubt =
                |(value, pair): (i32, &[f64])| (pair[1] - pair[0]) * doubt(f64::from(value) / unit, variance);
            let rounded: f64 = (-LARGEST..).zip(edges.windows(2)).map(share_of_doubt).sum();
            let density = |z: f64| libm::exp(-z * z / 2.0) / std::f64::consts::TAU.sqrt();
            let deviations = (-600..=600).map(|i| f64::from(i) / 50.0);
            let exact: f64 = deviations.map(|z| density(z) / 50.0 * doubt(1.0 + z * worse.sqrt(), worse)).sum();
            assert!(rounded < exact, "at Es/N0 = {decibels} dB");
        }
    }

    #[test]
    fn the_table_agrees_with_the_bounds_and_the_tail_with_the_normal_law() {
        for decibels in [-30.0, 0.0, 4.0, 60.0] {
            let gaussian = Gaussian::new(decibels, 0.5, UNIT);
            for (leading, &value) in (0u64..).zip(gaussian.table.iter()).filter(|&(_, &value)| value != SPLIT) {
                assert_eq!([0, u64::MAX >> 16].map(|rest| gaussian.value(leading << 48 | rest)), [value; 2]);
            }
        }
        // At rate 1/2 and 0 dB the deviation is 1, and Φ(−1) = 0.158655.
        assert!((flip_probability(0.0, 0.5) - 0.158655).abs() < 1e-4);
    }
}
