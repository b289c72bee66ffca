//! Monte Carlo simulation of error rates.
//!
//! A frame is a function of the seed, the point and its own number, and frames are counted in order, in batches of
//! a fixed size. So the counts are the same for any number of threads, and any frame can be made again.

mod frames;
mod keys;
mod pipeline;
#[cfg(test)]
mod tests;
mod theory;
mod timing;

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use frames::FrameGenerator;
use pipeline::Pipeline;
use rayon::prelude::*;
use theory::Uncoded;
pub use timing::Workload;

use crate::engine::capacity::Memoryless;
pub use crate::fast::channel::Channel;
use crate::fast::statistics::Counts;
pub use crate::fast::statistics::Estimate;
use crate::problem::kinds::Scheme;
use crate::problem::{InputError, Key, Problem, Setting, Spec};

/// The target time between two progress updates. At each update, all the threads wait for the slowest.
const ROUND_TIME: Duration = Duration::from_millis(60);

/// One code, decoder and channel.
pub struct Curve {
    pub label: String,
    pub channel: Channel,
    at: Vec<f64>,
    spec: Spec,
    pipeline: Pipeline,
    seed: u64,
    max_frames: u64,
    max_frame_errors: u64,
}

impl Curve {
    /// The worst setting at which any code of this rate could be reliable, given what this decoder is told.
    pub fn shannon_limit(&self) -> Option<f64> {
        let Scheme { rate, is_soft, .. } = self.pipeline.scheme;
        let channel = match self.channel {
            Channel::Symbol => Memoryless::Symmetric { symbols: self.pipeline.field().size() },
            Channel::Erasure => Memoryless::Erasure,
            Channel::Awgn => Memoryless::Gaussian { rate, keeps_signs_only: !is_soft },
            Channel::Weight | Channel::Burst => return None,
        };
        (rate < 1.0).then(|| channel.limit(rate))
    }
}

/// What has been measured at one setting of one curve.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Point {
    pub curve: usize,
    pub at: f64,
    pub counts: Counts,
    /// The exact frame error rate, where a formula gives it.
    pub theory: Option<f64>,
    pub uncoded: Option<Uncoded>,
    /// How far along it is, from 0 to 1.
    pub progress: f64,
}

pub struct Simulation {
    pub curves: Vec<Curve>,
    /// Remarks for the user, such as which keys were ignored.
    pub remarks: Vec<String>,
    threads: rayon::ThreadPool,
    points: Mutex<Vec<Point>>,
    pub stop: Arc<AtomicBool>,
}

/// A point that is being measured.
struct Measurement<'a> {
    index: usize,
    point: Point,
    frames: FrameGenerator<'a>,
    /// The number of batches in its next round.
    batches: usize,
}

impl Simulation {
    fn locked(&self) -> MutexGuard<'_, Vec<Point>> {
        self.points.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// All the points, ordered by curve and then by channel parameter.
    pub fn points(&self) -> Vec<Point> {
        self.locked().clone()
    }

    /// The progress of the whole simulation, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let points = self.locked();
        points.iter().map(|point| point.progress).sum::<f64>() / points.len() as f64
    }

    /// Measures every point, or as much as there is time for before `stop` is set.
    pub fn run(&self) {
        let start = |(index, point): (usize, Point)| {
            let frames = self.curves[point.curve].frames(point.at);
            Measurement { index, point, frames, batches: self.threads.current_num_threads() }
        };
        let mut waiting: VecDeque<Measurement> = VecDeque::new();
        let mut fresh = self.points().into_iter().enumerate().map(start);
        // The points take turns, so that one whose errors are rare does not hold up the rest.
        while let Some(mut next) = fresh.next().or_else(|| waiting.pop_front())
            && !self.stop.load(Relaxed)
        {
            self.threads.install(|| self.advance(&mut next));
            self.locked()[next.index] = next.point.clone();
            if next.point.progress < 1.0 {
                waiting.push_back(next);
            }
        }
    }

    /// Runs one round of batches in parallel, and doubles the next round if this one was quick.
    fn advance(&self, Measurement { point, frames, batches, .. }: &mut Measurement) {
        let (curve, began) = (&self.curves[point.curve], Instant::now());
        let size = curve.pipeline.batch();
        let count = |batch: usize| {
            let first = point.counts.frames + batch as u64 * size;
            let end = curve.max_frames.min(first + size);
            if first < end { frames.count(first..end, &self.stop) } else { None }
        };
        let counted: Vec<Option<Counts>> = (0..*batches).into_par_iter().with_max_len(1).map(count).collect();
        // Batches past the one that finishes the point are dropped, since their number depends on the threads.
        for counts in counted.into_iter().map_while(|counts| counts) {
            if point.progress < 1.0 {
                point.counts += counts;
                point.progress = curve.progress(&point.counts);
            }
        }
        if began.elapsed() < ROUND_TIME {
            *batches *= 2;
        }
    }

    pub fn bit_errors(&self, point: &Point) -> Estimate {
        point.counts.bit_error_rate(self.curves[point.curve].pipeline.message_bits())
    }

    /// Regenerates one of a point's wrongly decoded frames, as a problem that includes the transmitted message.
    pub fn replay(&self, point: &Point, which: usize) -> Option<Result<Problem, InputError>> {
        const OWN_KEYS: [Key; 10] = [
            Key::Task,
            Key::Channel,
            Key::At,
            Key::Frames,
            Key::FrameErrors,
            Key::Threads,
            Key::Versus,
            Key::Seed,
            Key::Length,
            Key::Notes,
        ];
        let curve = &self.curves[point.curve];
        let number = *point.counts.examples.iter().cycle().nth(which)?;
        let spec = curve.frames(point.at).pose(number, curve.spec.clone().without(&OWN_KEYS));
        Some(Problem::pose(spec.with(Setting::Title(format!("Frame {number} at {}", point.at)))))
    }
}

impl Curve {
    fn frames(&self, at: f64) -> FrameGenerator<'_> {
        FrameGenerator::new(&self.pipeline, self.channel, at, self.seed)
    }

    fn progress(&self, counts: &Counts) -> f64 {
        let share = |count: u64, most: u64| count as f64 / most as f64;
        share(counts.frames, self.max_frames).max(share(counts.wrong(), self.max_frame_errors)).min(1.0)
    }

    pub fn is_convolutional(&self) -> bool {
        self.pipeline.code.framing().is_some()
    }
}
