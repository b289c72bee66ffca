//! Runs the fast decoders on frames that were made beforehand, for the benchmarks.

use std::hint::black_box;

use super::FastPath;
use super::simd::{Simd, SimdJob, dispatch};
use super::viterbi::I16x16;

/// The same frames, in the form that each fast path takes.
pub struct PreparedFrames {
    pub words: Vec<Vec<u8>>,
    pub evidence: Vec<Vec<I16x16>>,
    pub ratios: Vec<Vec<f64>>,
    pub samples: Vec<Vec<i32>>,
    /// The log-likelihood ratio of a sample of 1.
    pub unit_ratio: f64,
}

impl PreparedFrames {
    /// Decodes every frame, and throws the results away.
    pub fn decode(&self, path: &FastPath) {
        match path {
            FastPath::Bytes(codec) => {
                let mut word = self.words[0].clone();
                for received in &self.words {
                    word.copy_from_slice(received);
                    assert!(codec.decode(black_box(&mut word)));
                }
            }
            FastPath::Viterbi(codec) => {
                let mut scratch = codec.scratch();
                for evidence in &self.evidence {
                    codec.decode(evidence, black_box(&mut scratch));
                }
            }
            _ => dispatch(DecodeSoftFrames(self, path)),
        }
    }
}

struct DecodeSoftFrames<'a>(&'a PreparedFrames, &'a FastPath);

impl SimdJob for DecodeSoftFrames<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Simd>(self, _: L) {
        let DecodeSoftFrames(frames, path) = self;
        match path {
            FastPath::Ldpc(codec) => _ = black_box(codec.failures::<L::SimdFloat>(&frames.ratios)),
            FastPath::Turbo(codec) => _ = black_box(codec.decode(&frames.samples, frames.unit_ratio)),
            FastPath::Polar(codec) => _ = black_box(codec.decode::<L::SimdFloat>(&frames.ratios)),
            FastPath::Bytes(_) | FastPath::Viterbi(_) => unreachable!("these dispatch for themselves"),
        }
    }
}
