//! Counts, and their 95% intervals.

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

/// A rate with its 95% interval.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub rate: f64,
    pub low: f64,
    pub high: f64,
}

/// What became of one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameResult {
    pub failed: bool,
    /// In the message that was delivered, which after a failure is read from the word as it arrived.
    pub bit_errors: u32,
}

impl Counts {
    pub fn record(&mut self, frame: u64, FrameResult { failed, bit_errors }: FrameResult) {
        self.frames += 1;
        if failed || bit_errors > 0 {
            self.failed += u64::from(failed);
            self.miscorrected += u64::from(!failed);
            self.bit_errors += u64::from(bit_errors);
            self.squares += u128::from(bit_errors).pow(2);
            if self.examples.len() < MOST_EXAMPLES {
                self.examples.push(frame);
            }
        }
    }

    pub fn wrong(&self) -> u64 {
        self.failed + self.miscorrected
    }

    /// With Wilson's score interval (Wilson 1927), which holds up when there are few wrong frames or none.
    pub fn frame_error_rate(&self) -> Estimate {
        let n = self.frames.max(1) as f64;
        let rate = self.wrong() as f64 / n;
        let centre = rate + Z * Z / (2.0 * n);
        let spread = Z * (rate * (1.0 - rate) / n + Z * Z / (4.0 * n * n)).sqrt();
        let scale = 1.0 + Z * Z / n;
        Estimate {
            rate,
            low: ((centre - spread) / scale).clamp(0.0, rate),
            high: ((centre + spread) / scale).clamp(rate, 1.0),
        }
    }

    /// The interval is from the variance between frames, because the bit errors within one come in bursts.
    pub fn bit_error_rate(&self, bits: usize) -> Estimate {
        if self.bit_errors == 0 {
            // All that is known is that bits are wrong no more often than frames.
            return Estimate { rate: 0.0, low: 0.0, ..self.frame_error_rate() };
        }
        let n = self.frames as f64;
        let mean = self.bit_errors as f64 / n;
        let variance = (self.squares as f64 / n - mean * mean).max(0.0);
        let spread = if self.frames > 1 { Z * (variance / (n - 1.0)).sqrt() } else { f64::INFINITY };
        let share = |errors: f64| (errors / bits as f64).clamp(0.0, 1.0);
        Estimate { rate: share(mean), low: share(mean - spread), high: share(mean + spread) }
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
