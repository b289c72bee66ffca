//! Random messages and errors. Everything is drawn from ChaCha8's raw words, so that a seed means the
//! same problem in every release.

use std::collections::HashMap;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::algebra::{Element, Field};

pub struct SeededRng(ChaCha8Rng);

impl SeededRng {
    pub fn new(seed: u64) -> SeededRng {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        SeededRng(ChaCha8Rng::from_seed(key))
    }

    /// A number below `bound`. The bias is under 2⁻⁴⁰ for any bound in use.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    pub fn word(&mut self, length: usize, f: &Field) -> Vec<Element> {
        (0..length).map(|_| Element(self.below(f.size() as usize) as u32)).collect()
    }

    pub fn nonzero(&mut self, f: &Field) -> Element {
        Element(1 + self.below(f.size() as usize - 1) as u32)
    }

    /// Different numbers below `bound`: the start of a Fisher–Yates shuffle that stores only what it has moved.
    pub fn distinct(&mut self, count: usize, bound: usize) -> Vec<usize> {
        let mut moved = HashMap::new();
        let draw = |i: usize| {
            let j = i + self.below(bound - i);
            let displaced = moved.get(&i).copied().unwrap_or(i);
            moved.insert(j, displaced).unwrap_or(j)
        };
        (0..count.min(bound)).map(draw).collect()
    }
}
