//! Thirty-two elements of GF(256) side by side: in one AVX2 register, or in a plain array.

use crate::engine::propagation::simd_float::SimdFloat;

pub type Bytes = [u8; 32];

/// One element's products with 0 to 15, and with 16 times those, each twice over to fill a register.
/// Multiplication is linear, so a product is a look-up for each nibble, and a sum.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Factor(pub [Bytes; 2]);

/// Elements cut into their low and their high nibbles.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Nibbles(pub [Bytes; 2]);

/// A set of vector instructions. A value of the type can exist only if the CPU supports them.
pub trait Simd: Copy {
    type Vector: Copy;
    /// The real numbers that go with these instructions.
    type SimdFloat: SimdFloat;
    fn load(self, bytes: &Bytes) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> Bytes;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each byte of `indices`, which is below 16, replaced by that entry of the table.
    fn look_up(self, table: &Bytes, indices: Self::Vector) -> Self::Vector;
    fn nibbles(self, vector: Self::Vector) -> [Self::Vector; 2];
    /// Every byte moved down one place, with the first of `above` coming in at the top.
    fn down(self, vector: Self::Vector, above: Self::Vector) -> Self::Vector;
    /// A bit for each byte that is 0.
    fn zeros(self, vector: Self::Vector) -> u32;

    #[inline(always)]
    fn times(self, factor: &Factor, [low, high]: [Self::Vector; 2]) -> Self::Vector {
        self.xor(self.look_up(&factor.0[0], low), self.look_up(&factor.0[1], high))
    }
}

#[derive(Clone, Copy)]
pub struct Portable;

impl Portable {
    /// This is not inlined, so that each job is compiled only once for plain arrays.
    #[inline(never)]
    pub fn run<J: SimdJob>(self, job: J) -> J::Output {
        job.run(self)
    }
}

/// `array::map` would stay a call for each byte, since it is not marked for inlining.
#[inline(always)]
fn bytes(byte: impl Fn(usize) -> u8) -> Bytes {
    let mut bytes = [0; 32];
    for (i, place) in bytes.iter_mut().enumerate() {
        *place = byte(i);
    }
    bytes
}

impl Simd for Portable {
    type Vector = Bytes;
    type SimdFloat = f64;

    #[inline(always)]
    fn load(self, bytes: &Bytes) -> Bytes {
        *bytes
    }

    #[inline(always)]
    fn store(self, vector: Bytes) -> Bytes {
        vector
    }

    #[inline(always)]
    fn xor(self, a: Bytes, b: Bytes) -> Bytes {
        bytes(|i| a[i] ^ b[i])
    }

    #[inline(always)]
    fn look_up(self, table: &Bytes, indices: Bytes) -> Bytes {
        bytes(|i| table[usize::from(indices[i] & 15)])
    }

    #[inline(always)]
    fn nibbles(self, vector: Bytes) -> [Bytes; 2] {
        [bytes(|i| vector[i] & 15), bytes(|i| vector[i] >> 4)]
    }

    #[inline(always)]
    fn down(self, vector: Bytes, above: Bytes) -> Bytes {
        bytes(|i| if i < 31 { vector[i + 1] } else { above[0] })
    }

    #[inline(always)]
    fn zeros(self, vector: Bytes) -> u32 {
        vector.iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(byte == 0))
    }
}

/// Work that can run on any instruction set. Its `run` must be `#[inline(always)]`, so that it is compiled for each
/// set.
pub trait SimdJob {
    type Output;
    fn run<L: Simd>(self, lanes: L) -> Self::Output;
}

/// Runs a job with the widest instructions that this CPU has, unless ERRATA_PORTABLE is set.
pub fn dispatch<J: SimdJob>(job: J) -> J::Output {
    static PORTABLE: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| std::env::var_os("ERRATA_PORTABLE").is_some());
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = x86::Avx2::detect()
        && !*PORTABLE
    {
        return avx2.run(job);
    }
    Portable.run(job)
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "AVX2 instructions may run only on a CPU that has them, which an `Avx2` proves")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Bytes, Simd, SimdJob};

    #[derive(Clone, Copy)]
    pub struct Avx2(());

    impl Avx2 {
        pub fn detect() -> Option<Avx2> {
            (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") && is_x86_feature_detected!("bmi2"))
                .then_some(Avx2(()))
        }

        pub fn run<J: SimdJob>(self, job: J) -> J::Output {
            #[target_feature(enable = "avx2,popcnt,bmi2")]
            fn compiled_for_avx2<J: SimdJob>(avx2: Avx2, job: J) -> J::Output {
                job.run(avx2)
            }
            // SAFETY: `self` comes only from `detect`, which has seen these features.
            unsafe { compiled_for_avx2(self, job) }
        }
    }

    impl Simd for Avx2 {
        type Vector = __m256i;
        type SimdFloat = crate::fast::f64x8::F64x8;

        #[inline(always)]
        fn load(self, bytes: &Bytes) -> __m256i {
            // SAFETY: both types are 32 bytes, of which any values are valid.
            unsafe { std::mem::transmute(*bytes) }
        }

        #[inline(always)]
        fn store(self, vector: __m256i) -> Bytes {
            // SAFETY: as for `load`.
            unsafe { std::mem::transmute(vector) }
        }

        #[inline(always)]
        fn xor(self, a: __m256i, b: __m256i) -> __m256i {
            // SAFETY: `self` proves AVX2, and this touches no memory.
            unsafe { _mm256_xor_si256(a, b) }
        }

        #[inline(always)]
        fn look_up(self, table: &Bytes, indices: __m256i) -> __m256i {
            // SAFETY: as for `xor`.
            unsafe { _mm256_shuffle_epi8(self.load(table), indices) }
        }

        #[inline(always)]
        fn nibbles(self, vector: __m256i) -> [__m256i; 2] {
            // SAFETY: as for `xor`.
            unsafe {
                [
                    _mm256_and_si256(vector, _mm256_set1_epi8(15)),
                    _mm256_and_si256(_mm256_srli_epi16::<4>(vector), _mm256_set1_epi8(15)),
                ]
            }
        }

        #[inline(always)]
        fn down(self, vector: __m256i, above: __m256i) -> __m256i {
            // SAFETY: as for `xor`.
            unsafe { _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x21>(vector, above), vector) }
        }

        #[inline(always)]
        fn zeros(self, vector: __m256i) -> u32 {
            // SAFETY: as for `xor`.
            unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(vector, _mm256_setzero_si256())) as u32 }
        }
    }
}
