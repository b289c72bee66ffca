//! Four real numbers, in an array that the compiler turns into one vector. With only four frames side by side, a column
//! of the trellis stays in registers, and a long frame in the cache.

use std::ops::{Add, Div, Mul, Sub};

use crate::engine::propagation::simd_float::SimdFloat;

pub const LANES: usize = 4;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct F64x4(pub [f64; LANES]);

/// Methods that do the same in each lane.
macro_rules! lanewise {
    ($($method:ident)*) => {$(
        #[inline(always)]
        fn $method(mut self, other: F64x4) -> F64x4 {
            for lane in 0..LANES {
                self.0[lane] = self.0[lane].$method(other.0[lane]);
            }
            self
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for F64x4 {
            type Output = F64x4;
            lanewise!($method);
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl SimdFloat for F64x4 {
    const LANES: usize = LANES;

    #[inline(always)]
    fn splat(value: f64) -> F64x4 {
        F64x4([value; LANES])
    }

    fn lanes(&self) -> &[f64] {
        &self.0
    }

    fn lanes_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }

    #[inline(always)]
    fn simd_lt(self, other: F64x4) -> u8 {
        (0..LANES).fold(0, |bits, lane| bits | self.0[lane].simd_lt(other.0[lane]) << lane)
    }

    lanewise!(simd_min simd_max and xor ldexp exponent_difference);
}
