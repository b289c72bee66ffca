//! Error rates, from many frames that nobody watches.
//!
//! A frame is a function of the seed, the point and its own number, and frames are counted in order, in batches of
//! a fixed size. So the counts are the same for any number of threads, and any frame can be made again.

mod channel;
mod frames;
mod gf256;
mod keys;
mod lanes;
pub mod statistics;
#[cfg(test)]
mod tests;
mod timing;
mod viterbi;

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

pub use channel::Channel;
use frames::Link;
use rayon::prelude::*;
use statistics::Counts;
pub use timing::Workload;

use crate::problem::{InputError, Keys, Problem};

/// One code, decoder and channel.
pub struct Curve {
    pub label: String,
    pub channel: Channel,
    pub at: Vec<f64>,
    keys: Keys,
    link: Link,
    seed: u64,
    most_frames: u64,
    most_wrong: u64,
}

/// What has been measured at one setting of one curve.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Point {
    pub curve: usize,
    /// Which of the curve's settings, and its value.
    pub index: usize,
    pub at: f64,
    pub counts: Counts,
    /// The exact frame error rate, where a formula gives it.
    pub theory: Option<f64>,
    /// The frame and the bit error rate of the same message sent with no code, where that has a meaning.
    pub uncoded: Option<(f64, f64)>,
    /// How far along it is, from 0 to 1.
    pub progress: f64,
}

pub struct Simulation {
    pub curves: Vec<Curve>,
    threads: rayon::ThreadPool,
    points: Mutex<Vec<Point>>,
    pub stop: Arc<AtomicBool>,
}

impl Simulation {
    /// By curve and then by setting.
    pub fn points(&self) -> Vec<Point> {
        self.points.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Measures every point, or as much as there is time for before `stop` is set.
    pub fn run(&self) {
        let mut points: Vec<(usize, Point)> = self.points().into_iter().enumerate().collect();
        // The curves grow side by side, so that they can be compared before the slowest point is done.
        points.sort_by_key(|(_, point)| point.index);
        for (place, point) in points {
            self.threads.install(|| self.measure(place, point));
        }
    }

    fn measure(&self, place: usize, mut point: Point) {
        const WAVE: Duration = Duration::from_millis(40);
        let curve = &self.curves[point.curve];
        let source = curve.source(point.index);
        let batch = curve.link.batch();
        let mut wave = self.threads.current_num_threads() as u64;
        while point.progress < 1.0 && !self.stop.load(Relaxed) {
            let start = point.counts.frames;
            let began = Instant::now();
            let batches: Vec<Range<u64>> = (0..wave)
                .map(|i| start + i * batch..curve.most_frames.min(start + (i + 1) * batch))
                .filter(|frames| !frames.is_empty())
                .collect();
            let counted: Vec<Option<Counts>> =
                batches.into_par_iter().with_max_len(4).map(|frames| source.count(frames, &self.stop)).collect();
            for counts in counted.into_iter().map_while(|counts| counts) {
                if point.progress < 1.0 {
                    point.counts += counts;
                    point.progress = (point.counts.frames as f64 / curve.most_frames as f64)
                        .max(point.counts.wrong() as f64 / curve.most_wrong as f64)
                        .min(1.0);
                }
            }
            self.points.lock().unwrap_or_else(PoisonError::into_inner)[place] = point.clone();
            wave *= if began.elapsed() < WAVE { 2 } else { 1 };
        }
    }

    /// One of a point's wrong frames, as a problem in which what was sent is known.
    pub fn replay(&self, point: &Point, which: usize) -> Option<Result<Problem, InputError>> {
        let curve = &self.curves[point.curve];
        let frame = *point.counts.examples.get(which % point.counts.examples.len().max(1))?;
        let keys = curve.keys.clone().without(&[
            "task",
            "channel",
            "at",
            "frames",
            "frame-errors",
            "threads",
            "versus",
            "seed",
            "length",
            "notes",
        ]);
        let keys = curve
            .source(point.index)
            .describe(frame)
            .into_iter()
            .fold(keys, |keys, (key, value)| keys.with(key, value));
        Some(Problem::new(keys.with("title", format!("Frame {frame} at {}", point.at))))
    }
}

impl Curve {
    fn source(&self, index: usize) -> frames::Source<'_> {
        frames::Source::new(&self.link, self.channel, self.at[index], self.seed)
    }

    /// The bits in a message.
    pub fn message_bits(&self) -> usize {
        self.link.message_bits()
    }

    pub fn is_convolutional(&self) -> bool {
        self.link.is_convolutional()
    }
}
