//! Eight real numbers in two AVX2 registers. With two, one can work while the other waits for a result.

#![allow(unsafe_code, reason = "only the `Avx2` lanes name this type, and they exist only on a CPU that has AVX2")]

use std::arch::x86_64::*;
use std::ops::{Add, Div, Mul, Sub};

use crate::engine::propagation::simd_float::{MANTISSA_BITS, SimdFloat};

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct F64x8(__m256d, __m256d);

/// Methods that do the same to each register.
macro_rules! lanewise {
    ($($method:ident($a:ident, $b:ident) = $operation:expr;)*) => {$(
        #[inline(always)]
        fn $method(self, other: F64x8) -> F64x8 {
            #[inline(always)]
            fn half($a: __m256d, $b: __m256d) -> __m256d {
                // SAFETY: the CPU has AVX2, and this touches no memory.
                unsafe { $operation }
            }
            F64x8(half(self.0, other.0), half(self.1, other.1))
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident, $method:ident, $instruction:ident;)*) => {$(
        impl $trait for F64x8 {
            type Output = F64x8;
            lanewise! { $method(a, b) = $instruction(a, b); }
        }
    )*};
}

operators! {
    Add, add, _mm256_add_pd;
    Sub, sub, _mm256_sub_pd;
    Mul, mul, _mm256_mul_pd;
    Div, div, _mm256_div_pd;
}

impl SimdFloat for F64x8 {
    const LANES: usize = 8;

    #[inline(always)]
    fn splat(value: f64) -> F64x8 {
        // SAFETY: both types are 64 bytes, of which any values are valid.
        unsafe { std::mem::transmute([value; 8]) }
    }

    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        // SAFETY: as for `splat`.
        unsafe { &*std::ptr::from_ref(self).cast::<[f64; 8]>() }
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [f64] {
        // SAFETY: as for `splat`.
        unsafe { &mut *std::ptr::from_mut(self).cast::<[f64; 8]>() }
    }

    #[inline(always)]
    fn simd_lt(self, other: F64x8) -> u8 {
        // SAFETY: the CPU has AVX2, and this touches no memory.
        unsafe {
            let low = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0));
            (low | _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(self.1, other.1)) << 4) as u8
        }
    }

    lanewise! {
        simd_min(a, b) = _mm256_min_pd(a, b);
        simd_max(a, b) = _mm256_max_pd(a, b);
        and(a, b) = _mm256_and_pd(a, b);
        xor(a, b) = _mm256_xor_pd(a, b);
        ldexp(a, k) = {
            let exponent = _mm256_slli_epi64::<MANTISSA_BITS>(_mm256_castpd_si256(k));
            _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(a), exponent))
        };
        exponent_difference(a, b) = {
            let difference = _mm256_sub_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(b));
            _mm256_castsi256_pd(_mm256_srli_epi64::<MANTISSA_BITS>(difference))
        };
    }
}
