//! Belief propagation on several frames side by side. They need different numbers of iterations, so a lane takes a
//! new frame as soon as its own is done.

use crate::codes::Tanner;
use crate::engine::propagation::simd_float::SimdFloat;
use crate::engine::propagation::update::{KEEP, MessageUpdate, Messages};
use crate::engine::propagation::{Passing, Schedule, threshold};

/// Where the frames come from, and where they go.
pub trait FrameSource {
    /// Writes the next frame's ratios, as the engine's `bounded` leaves them, and gives a number to know it by.
    fn next(&mut self, ratios: &mut [f64]) -> Option<usize>;
    /// The frame's decisions are bit `lane` of each byte, and `holds` says whether they satisfy every check.
    fn done(&mut self, frame: usize, holds: bool, decisions: &[u8], lane: usize);
}

#[derive(Clone, Copy)]
enum Lane {
    Free,
    Busy {
        frame: usize,
        iterations_left: usize,
    },
    /// There are no more frames for it.
    Idle,
}

pub struct LanePool<R> {
    graph: Tanner,
    passing: Passing,
    sweep: MessageUpdate<R>,
    channel: Vec<R>,
    beliefs: Vec<R>,
    to_bits: Vec<R>,
    /// For each position, a bit from each lane.
    decisions: Vec<u8>,
}

impl<R: SimdFloat> LanePool<R> {
    pub fn new(graph: &Tanner, passing: Passing) -> Self {
        let zeros = |count| vec![R::splat(0.0); count];
        LanePool {
            graph: graph.clone(),
            passing,
            sweep: MessageUpdate::new(graph, passing),
            channel: zeros(graph.bits()),
            beliefs: zeros(graph.bits()),
            to_bits: zeros(graph.edges()),
            decisions: vec![0; graph.bits()],
        }
    }

    /// Decodes every frame of the supply. They are done in no particular order.
    #[inline(always)]
    pub fn decode(&mut self, source: &mut impl FrameSource) {
        let mut lanes = vec![Lane::Free; R::LANES];
        let mut thresholds = R::splat(0.0);
        let mut ratios = vec![0.0; self.graph.bits()];
        loop {
            let (mut kept, mut busy) = (R::splat(KEEP), 0);
            for (i, lane) in lanes.iter_mut().enumerate() {
                if let Lane::Free = lane {
                    *lane = self.take(source, &mut ratios);
                    self.load(i, &ratios);
                    (kept.lanes_mut()[i], thresholds.lanes_mut()[i]) = (0.0, threshold(&ratios));
                }
                busy |= u8::from(matches!(lane, Lane::Busy { .. })) << i;
            }
            if busy == 0 {
                return;
            }
            let (channel, beliefs, to_bits) = (&self.channel[..], &mut self.beliefs[..], &mut self.to_bits[..]);
            self.sweep.run(Messages { channel, beliefs, to_bits, kept }, |_| {});
            for (i, decision) in self.decisions.iter_mut().enumerate() {
                *decision = self.beliefs[i].simd_lt(thresholds);
            }
            let failing = self.failing(busy);
            for (i, lane) in lanes.iter_mut().enumerate() {
                let Lane::Busy { frame, iterations_left } = lane else { continue };
                let holds = failing >> i & 1 == 0;
                *iterations_left -= 1;
                if holds || *iterations_left == 0 {
                    source.done(*frame, holds, &self.decisions, i);
                    *lane = Lane::Free;
                }
            }
        }
    }

    /// The next frame that needs an iteration. Those that need none are done on the way.
    #[inline(always)]
    fn take(&mut self, source: &mut impl FrameSource, ratios: &mut [f64]) -> Lane {
        while let Some(frame) = source.next(ratios) {
            let threshold = threshold(ratios);
            for (decision, &ratio) in self.decisions.iter_mut().zip(&*ratios) {
                *decision = u8::from(ratio < threshold);
            }
            let holds = self.failing(1) == 0;
            if !holds && self.passing.iterations > 0 {
                return Lane::Busy { frame, iterations_left: self.passing.iterations };
            }
            source.done(frame, holds, &self.decisions, 0);
        }
        // Clear the idle lane. Otherwise its beliefs would grow until they needed the slow code for huge ratios.
        ratios.fill(0.0);
        Lane::Idle
    }

    #[inline(always)]
    fn load(&mut self, lane: usize, ratios: &[f64]) {
        self.beliefs.iter_mut().zip(ratios).for_each(|(row, &ratio)| row.lanes_mut()[lane] = ratio);
        if self.passing.schedule == Schedule::Flooding {
            self.channel.iter_mut().zip(ratios).for_each(|(row, &ratio)| row.lanes_mut()[lane] = ratio);
        }
    }

    /// Returns a mask of the lanes that fail a check. Until a frame is nearly decoded, the first few checks are enough
    /// to tell.
    #[inline(always)]
    fn failing(&self, lanes: u8) -> u8 {
        let mut failing = 0;
        for check in 0..self.graph.checks() {
            failing |= self.graph.bits_of(check).iter().fold(0, |sum, &bit| sum ^ self.decisions[bit]);
            if failing & lanes == lanes {
                break;
            }
        }
        failing
    }
}
