//! The capacity of a memoryless channel, and the worst channel that a rate allows (Shannon 1948, "A mathematical
//! theory of communication", sections 12 to 16; Richardson and Urbanke, *Modern Coding Theory*, section 4.1).

use std::f64::consts::{LN_2, PI};

use crate::fast::gaussian::variance_at;

/// A kind of channel. Its *setting* says how noisy it is: a probability, or Eb/N0 in decibels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Memoryless {
    /// Changes a symbol into any of the others, each as likely as the next.
    Symmetric {
        symbols: u32,
    },
    Erasure,
    /// Adds Gaussian noise to ±1. The rate says how many such samples share the energy Eb.
    Gaussian {
        rate: f64,
        keeps_signs_only: bool,
    },
}

/// The binary entropy function, in bits.
pub fn entropy(p: f64) -> f64 {
    let term = |p: f64| if p > 0.0 { -p * libm::log2(p) } else { 0.0 };
    term(p) + term(1.0 - p)
}

/// The chance that noise of this variance changes the sign of ±1.
pub fn wrong_sign(variance: f64) -> f64 {
    libm::erfc(libm::sqrt(0.5 / variance)) / 2.0
}

/// The mean of log₂(1 + e^−L) over the log-likelihood ratios L of a bit that was 0. The function is smooth and the
/// density dies away, so the trapezium rule is right to the last digits.
fn gaussian_equivocation(variance: f64) -> f64 {
    const STEP: f64 = 1.0 / 16.0;
    let term = |z: f64| {
        let llr = 2.0 * (1.0 + z * libm::sqrt(variance)) / variance;
        ((-llr).max(0.0) + libm::log1p(libm::exp(-llr.abs()))) * libm::exp(-z * z / 2.0)
    };
    (-144..=144).map(|i| term(f64::from(i) * STEP)).sum::<f64>() * STEP / libm::sqrt(2.0 * PI) / LN_2
}

impl Memoryless {
    pub const BINARY_SYMMETRIC: Memoryless = Memoryless::Symmetric { symbols: 2 };

    /// The share of a symbol's information that is still unknown when the symbol has arrived: H(X|Y).
    pub fn equivocation(self, setting: f64) -> f64 {
        match self {
            Memoryless::Symmetric { symbols } => {
                let q = f64::from(symbols);
                (entropy(setting) + setting * libm::log2(q - 1.0)) / libm::log2(q)
            }
            Memoryless::Erasure => setting,
            Memoryless::Gaussian { rate, keeps_signs_only: true } => entropy(wrong_sign(variance_at(setting, rate))),
            Memoryless::Gaussian { rate, .. } => gaussian_equivocation(variance_at(setting, rate)).min(1.0),
        }
    }

    /// In message symbols for each symbol that is sent.
    pub fn capacity(self, setting: f64) -> f64 {
        1.0 - self.equivocation(setting)
    }

    /// The search for the setting at which the capacity equals a rate between 0 and 1.
    pub fn search(self, rate: f64) -> Bisection {
        let (good, bad) = match self {
            Memoryless::Symmetric { symbols } => (0.0, 1.0 - 1.0 / f64::from(symbols)),
            Memoryless::Erasure => (0.0, 1.0),
            // No rate is possible below −1.59 dB, and any up to 1 − 10⁻¹⁰ is possible at 14 dB.
            Memoryless::Gaussian { .. } => (14.0, -2.0),
        };
        Bisection { channel: self, rate, good, bad }
    }

    /// The Shannon limit: the worst setting at which codes of this rate can be reliable.
    pub fn limit(self, rate: f64) -> f64 {
        match self {
            Memoryless::Erasure => 1.0 - rate,
            _ => self.search(rate).take(64).last().map_or(f64::NAN, |trial| trial.setting),
        }
    }
}

/// Halves, without end, an interval that holds the Shannon limit.
#[derive(Clone, Copy, Debug)]
pub struct Bisection {
    channel: Memoryless,
    rate: f64,
    /// A setting at which the capacity is above the rate.
    pub good: f64,
    /// A setting at which it is not.
    pub bad: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// The good and the bad setting, between which this one lies.
    pub between: [f64; 2],
    pub setting: f64,
    pub capacity: f64,
    pub is_enough: bool,
}

impl Iterator for Bisection {
    type Item = Trial;

    fn next(&mut self) -> Option<Trial> {
        let (between, setting) = ([self.good, self.bad], (self.good + self.bad) / 2.0);
        let capacity = self.channel.capacity(setting);
        let is_enough = capacity > self.rate;
        *(if is_enough { &mut self.good } else { &mut self.bad }) = setting;
        Some(Trial { between, setting, capacity, is_enough })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gaussian(rate: f64, keeps_signs_only: bool) -> Memoryless {
        Memoryless::Gaussian { rate, keeps_signs_only }
    }

    /// The definition: the mutual information between a uniform input and the output.
    fn mutual_information(transitions: &[Vec<f64>]) -> f64 {
        let inputs = transitions.len() as f64;
        let output = |y: usize| transitions.iter().map(|row| row[y]).sum::<f64>() / inputs;
        let pairs = transitions.iter().flat_map(|row| row.iter().enumerate()).filter(|&(_, &p)| p > 1e-200);
        pairs.map(|(y, p)| p / inputs * (p / output(y)).log2()).sum::<f64>() / inputs.log2()
    }

    #[test]
    fn a_capacity_is_the_mutual_information() {
        for (symbols, p) in itertools::iproduct!([2, 3, 16], [0.001, 0.11, 0.5, 0.9]) {
            let row = |x| (0..symbols).map(|y| if x == y { 1.0 - p } else { p / f64::from(symbols - 1) }).collect();
            let expected = mutual_information(&(0..symbols).map(row).collect::<Vec<_>>());
            assert!((Memoryless::Symmetric { symbols }.capacity(p) - expected).abs() < 1e-12);
            let erasing = [vec![1.0 - p, p, 0.0], vec![0.0, p, 1.0 - p]];
            assert!((Memoryless::Erasure.capacity(p) - mutual_information(&erasing)).abs() < 1e-12);
        }
        for decibels in [-6.0, 0.0, 3.0, 9.0] {
            let variance = variance_at(decibels, 0.5);
            let chance =
                |x: f64, y: f64| (-(y - x).powi(2) / 2.0 / variance).exp() / (2.0 * PI * variance).sqrt() / 100.0;
            let rows = [1.0, -1.0].map(|x| (-2000..=2000).map(|y| chance(x, f64::from(y) / 100.0)).collect());
            assert!((gaussian(0.5, false).capacity(decibels) - mutual_information(&rows)).abs() < 1e-10);
        }
    }

    /// Lin and Costello, *Error Control Coding*, 2nd edition, section 1.5.
    #[test]
    fn the_limits_are_those_of_the_books() {
        assert!((gaussian(0.5, false).limit(0.5) - 0.187).abs() < 1e-3);
        assert!((gaussian(0.5, true).limit(0.5) - 1.772).abs() < 1e-3);
        assert!((Memoryless::BINARY_SYMMETRIC.limit(0.5) - 0.110).abs() < 1e-4);
        // As the rate falls, the limit tends to ln 2, and hard decisions cost a factor of π/2.
        for (keeps_signs_only, least) in [(false, LN_2), (true, LN_2 * PI / 2.0)] {
            assert!((gaussian(1e-5, keeps_signs_only).limit(1e-5) - 10.0 * least.log10()).abs() < 1e-3);
        }
    }
}
