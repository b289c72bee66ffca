//! The fast paths: encoders and decoders that work on many symbols or frames at once, and keep no steps.
//!
//! `simulate` and `scan` use them. Each gives exactly the engine's result on every frame, ties and failures included.
//! Other crates call only functions that are not generic, so all the vector code is compiled and optimised here.

pub mod channel;
#[cfg(target_arch = "x86_64")]
mod f64x8;
pub mod gaussian;
pub mod gf256;
pub mod ldpc;
pub mod polar;
pub mod random;
mod simd;
pub mod statistics;
pub mod timing;
pub mod turbo;
pub mod viterbi;

use std::ops::Range;

pub use channel::SeededChannel;
use simd::{Portable, Simd, SimdJob, dispatch};
use statistics::Counts;

use crate::codes::Bits;
use crate::codes::marker::{Marker, MarkerMatch};

/// A code with a decoder that has a fast path.
pub enum FastPath {
    Bytes(gf256::Codec),
    Viterbi(viterbi::Codec),
    Ldpc(ldpc::Codec),
    Turbo(turbo::Codec),
    Polar(polar::Codec),
}

impl FastPath {
    /// Draws, encodes, sends and decodes the frames with these numbers, and counts the errors.
    pub fn count(&self, channel: &SeededChannel, numbers: Range<u64>) -> Counts {
        dispatch(Batch { path: self, channel, numbers })
    }

    /// The same as [`count`](Self::count), but without the CPU's vector extensions.
    pub fn count_portably(&self, channel: &SeededChannel, numbers: Range<u64>) -> Counts {
        Portable.run(Batch { path: self, channel, numbers })
    }
}

/// Some frames to be counted by a fast path.
struct Batch<'a> {
    path: &'a FastPath,
    channel: &'a SeededChannel,
    numbers: Range<u64>,
}

impl SimdJob for Batch<'_> {
    type Output = Counts;

    #[inline(always)]
    fn run<L: Simd>(self, lanes: L) -> Counts {
        match self.path {
            FastPath::Bytes(codec) => codec.count(lanes, self.channel, self.numbers),
            FastPath::Viterbi(codec) => codec.count(self.channel, self.numbers),
            FastPath::Ldpc(codec) => codec.count::<L::SimdFloat>(self.channel, self.numbers),
            FastPath::Turbo(codec) => codec.count(self.channel, self.numbers),
            FastPath::Polar(codec) => codec.count::<L::SimdFloat>(self.channel, self.numbers),
        }
    }
}

/// [`Marker::search`], with the CPU's own instruction for counting bits.
pub fn find_markers(marker: &Marker, bits: &Bits, places: Range<usize>, tolerance: usize) -> Vec<MarkerMatch> {
    struct FindMarkers<'a>(&'a Marker, &'a Bits, Range<usize>, usize);

    impl SimdJob for FindMarkers<'_> {
        type Output = Vec<MarkerMatch>;

        #[inline(always)]
        fn run<L: Simd>(self, _: L) -> Vec<MarkerMatch> {
            let FindMarkers(marker, bits, places, tolerance) = self;
            marker.search(bits, places, tolerance)
        }
    }

    dispatch(FindMarkers(marker, bits, places, tolerance))
}
