//! What the forward pass leaves behind. All clones of a run share one copy: the algorithm is deterministic,
//! so a clone that repeats a step writes what is already there.

use std::iter;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU16, AtomicU64};

use super::Trellis;

#[derive(Debug)]
pub struct Memory {
    states: usize,
    /// The bits in a decision: the number of inputs, rounded up so that none straddles two words.
    width: usize,
    decisions: Box<[AtomicU64]>,
    /// The best state at each time.
    leaders: Box<[AtomicU16]>,
    /// All the metrics, at every [`Memory::INTERVAL`]th time.
    metrics: Box<[OnceLock<Box<[u64]>>]>,
}

impl Memory {
    /// A metric is 64 bits, so this keeps half a bit for each decision.
    const INTERVAL: usize = 128;

    pub fn new(trellis: &Trellis) -> Memory {
        fn filled<T: Default>(length: usize) -> Box<[T]> {
            iter::repeat_with(T::default).take(length).collect()
        }
        let states = trellis.code().states();
        let steps = trellis.steps();
        let width = trellis.code().k().next_power_of_two();
        let decisions = filled((states * steps * width).div_ceil(64));
        Memory { states, width, decisions, leaders: filled(steps + 1), metrics: filled(steps / Memory::INTERVAL + 1) }
    }

    #[inline]
    pub fn decide(&self, step: usize, state: u32, rival: usize) {
        let place = (step * self.states + state as usize) * self.width;
        let word = &self.decisions[place / 64];
        let bits = (rival as u64) << (place % 64);
        if word.load(Relaxed) & bits != bits {
            word.fetch_or(bits, Relaxed);
        }
    }

    pub fn decision(&self, step: usize, state: u32) -> usize {
        let place = (step * self.states + state as usize) * self.width;
        (self.decisions[place / 64].load(Relaxed) >> (place % 64)) as usize % (1 << self.width)
    }

    pub fn note(&self, time: usize, metrics: &[u64]) {
        let leader = (0..metrics.len()).min_by_key(|&state| metrics[state]).unwrap_or(0);
        self.leaders[time].store(leader as u16, Relaxed);
        if time.is_multiple_of(Memory::INTERVAL) {
            self.metrics[time / Memory::INTERVAL].get_or_init(|| metrics.into());
        }
    }

    pub fn leader(&self, time: usize) -> u32 {
        self.leaders[time].load(Relaxed).into()
    }

    /// The latest metrics kept at or before a time, and their own time.
    pub fn metrics_before(&self, time: usize) -> Option<(usize, &[u64])> {
        (0..=time / Memory::INTERVAL).rev().find_map(|i| Some((i * Memory::INTERVAL, &**self.metrics.get(i)?.get()?)))
    }
}
