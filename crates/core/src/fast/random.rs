//! The random numbers of one frame.

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// Each frame of each point has a generator of its own, so frames can be made in any order.
    pub fn new(seed: u64, at: f64, frame: u64) -> Random {
        let mix = |state: u64, next: u64| SplitMix64::seed_from_u64(state).next_u64() ^ next;
        Random(Xoshiro256PlusPlus::seed_from_u64(mix(mix(seed, at.to_bits()), frame)))
    }

    #[inline]
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    #[inline]
    pub fn nonzero(&mut self, q: u32) -> u32 {
        1 + self.below(q as usize - 1) as u32
    }

    /// Fills a slice with uniform symbols below q. For bits and bytes, one random word gives several symbols.
    #[inline]
    pub fn symbols(&mut self, q: u32, symbols: &mut [u32]) {
        match q {
            2 => self.cut::<1>(symbols),
            256 => self.cut::<8>(symbols),
            _ => symbols.fill_with(|| self.below(q as usize) as u32),
        }
    }

    #[inline]
    fn cut<const BITS: usize>(&mut self, symbols: &mut [u32]) {
        for chunk in symbols.chunks_mut(64 / BITS) {
            let word = self.word();
            for (i, symbol) in chunk.iter_mut().enumerate() {
                *symbol = (word >> (i * BITS)) as u32 & ((1 << BITS) - 1);
            }
        }
    }
}
