//! Counts, their 95% intervals, and the rates that formulas give.

use std::ops::AddAssign;

const Z: f64 = 1.959964;
/// The wrong frames that are remembered, to be opened in the stepper.
const MOST_EXAMPLES: usize = 16;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub frames: u64,
    pub failed: u64,
    pub miscorrected: u64,
    pub bit_errors: u64,
    /// The sum over the frames of the square of each one's bit errors.
    squares: u128,
    /// The numbers of the first few wrong frames.
    pub examples: Vec<u64>,
}

/// What became of one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fate {
    pub failed: bool,
    /// In the message that was delivered, which after a failure is read from the word as it arrived.
    pub bit_errors: u32,
}

impl Counts {
    pub fn record(&mut self, frame: u64, Fate { failed, bit_errors }: Fate) {
        self.frames += 1;
        if failed || bit_errors > 0 {
            (self.failed, self.miscorrected) =
                (self.failed + u64::from(failed), self.miscorrected + u64::from(!failed));
            (self.bit_errors, self.squares) =
                (self.bit_errors + u64::from(bit_errors), self.squares + u128::from(bit_errors).pow(2));
            if self.examples.len() < MOST_EXAMPLES {
                self.examples.push(frame);
            }
        }
    }

    pub fn wrong(&self) -> u64 {
        self.failed + self.miscorrected
    }

    pub fn frame_error_rate(&self) -> f64 {
        self.wrong() as f64 / self.frames.max(1) as f64
    }

    /// Wilson's score interval (Wilson 1927), which holds up when there are few wrong frames or none.
    pub fn interval(&self) -> (f64, f64) {
        let n = self.frames.max(1) as f64;
        let p = self.frame_error_rate();
        let centre = p + Z * Z / (2.0 * n);
        let spread = Z * (p * (1.0 - p) / n + Z * Z / (4.0 * n * n)).sqrt();
        let scale = 1.0 + Z * Z / n;
        (((centre - spread) / scale).clamp(0.0, p), ((centre + spread) / scale).clamp(p, 1.0))
    }

    pub fn bit_error_rate(&self, bits: usize) -> f64 {
        self.bit_errors as f64 / (self.frames.max(1) as f64 * bits as f64)
    }

    /// From the variance between frames, because the bit errors within one come in bursts. With none seen, all
    /// that is known is that bits are wrong no more often than frames.
    pub fn bit_interval(&self, bits: usize) -> (f64, f64) {
        let n = self.frames.max(2) as f64;
        let mean = self.bit_errors as f64 / self.frames.max(1) as f64;
        let spread = Z * ((self.squares as f64 / n - mean * mean).max(0.0) / (n - 1.0)).sqrt();
        if self.bit_errors == 0 {
            (0.0, self.interval().1)
        } else {
            ((mean - spread).max(0.0) / bits as f64, ((mean + spread) / bits as f64).min(1.0))
        }
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Counts) {
        self.frames += other.frames;
        self.failed += other.failed;
        self.miscorrected += other.miscorrected;
        self.bit_errors += other.bit_errors;
        self.squares += other.squares;
        self.examples.extend(other.examples);
        self.examples.truncate(MOST_EXAMPLES);
    }
}

pub fn log_choose(n: usize, w: usize) -> f64 {
    libm::lgamma(n as f64 + 1.0) - libm::lgamma(w as f64 + 1.0) - libm::lgamma((n - w) as f64 + 1.0)
}

/// The chance that exactly w of n symbols are hit, when each is with probability p.
pub fn binomial(n: usize, w: usize, p: f64) -> f64 {
    let log_power = |log: f64, exponent: usize| if exponent == 0 { 0.0 } else { log * exponent as f64 };
    libm::exp(log_choose(n, w) + log_power(libm::log(p), w) + log_power(libm::log1p(-p), n - w))
}

/// The chance that any of so many is hit.
pub fn any_of(count: usize, p: f64) -> f64 {
    -libm::expm1(count as f64 * libm::log1p(-p))
}
