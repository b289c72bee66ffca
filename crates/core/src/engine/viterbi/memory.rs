//! The decisions of the forward pass. All clones of a run share one copy: the algorithm is deterministic,
//! so a clone that repeats a step writes what is already there.

use std::hint::select_unpredictable;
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

/// The decisions in the word that a run is filling. An atomic write for each would cost more than deciding it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pending {
    word: usize,
    bits: u64,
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

    /// The word that holds a node's decision, and the place of its lowest bit there.
    fn place(&self, step: usize, state: u32) -> (usize, usize) {
        let bit = (step * self.states + state as usize) * self.width;
        (bit / 64, bit % 64)
    }

    #[inline]
    pub fn decide(&self, pending: &mut Pending, step: usize, state: u32, rival: usize) {
        let (word, shift) = self.place(step, state);
        if word != pending.word {
            self.decisions[pending.word].fetch_or(pending.bits, Relaxed);
            *pending = Pending { word, bits: 0 };
        }
        pending.bits |= (rival as u64) << shift;
    }

    pub fn decision(&self, pending: Pending, step: usize, state: u32) -> usize {
        let (word, shift) = self.place(step, state);
        let bits = self.decisions[word].load(Relaxed) | if word == pending.word { pending.bits } else { 0 };
        (bits >> shift) as usize % (1 << self.width)
    }

    pub fn note(&self, time: usize, metrics: &[u64]) {
        let (mut leader, mut least) = (0, u64::MAX);
        for (state, &metric) in metrics.iter().enumerate() {
            (leader, least) = (select_unpredictable(metric < least, state, leader), least.min(metric));
        }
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
