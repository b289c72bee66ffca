//! Vectors of `f64`, with one lane for each frame.
//!
//! Everything here is made of IEEE's basic operations, so a frame gives the same bits on any CPU and with any number
//! of lanes. That is why the exponential and the logarithm are spelled out: a library's take one number at a time.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};
use std::ops::{Add, Div, Mul, Sub};

pub const MANTISSA_BITS: i32 = 52;
/// Added to a small number, this rounds it to a whole one and leaves that in the lowest bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

pub trait SimdFloat: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    const LANES: usize;

    fn splat(value: f64) -> Self;
    fn lanes(&self) -> &[f64];
    fn lanes_mut(&mut self) -> &mut [f64];
    /// The minimum in each lane. For equal values, this and `simd_max` return `other`.
    fn simd_min(self, other: Self) -> Self;
    fn simd_max(self, other: Self) -> Self;
    /// A mask with a bit set for each lane that is less than the same lane of `other`.
    fn simd_lt(self, other: Self) -> u8;
    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// Times 2ᵏ, for the k in the lowest bits of `k`.
    fn ldexp(self, k: Self) -> Self;
    /// ⌊log₂(self/other)⌋, in the lowest bits.
    fn exponent_difference(self, other: Self) -> Self;

    #[inline(always)]
    fn magnitude(self) -> Self {
        self.and(Self::splat(f64::from_bits(!0 >> 1)))
    }

    /// The sign bits alone.
    #[inline(always)]
    fn sign(self) -> Self {
        self.and(Self::splat(-0.0))
    }

    /// Σ cᵢxⁱ for an even number of coefficients, as two interleaved sums so that neither waits for the other.
    #[inline(always)]
    fn polynomial<const TERMS: usize>(self, coefficients: [f64; TERMS]) -> Self {
        let square = self * self;
        let (mut even, mut odd) = (Self::splat(coefficients[TERMS - 2]), Self::splat(coefficients[TERMS - 1]));
        for pair in (0..TERMS / 2 - 1).rev() {
            even = even * square + Self::splat(coefficients[2 * pair]);
            odd = odd * square + Self::splat(coefficients[2 * pair + 1]);
        }
        even + odd * self
    }

    /// e⁻ˣ for x from 0 to 700, to 13 digits: a power of 2, times Taylor's series for the rest.
    #[inline(always)]
    fn exp_neg(self) -> Self {
        const FACTORIALS: [f64; 12] = [1., 1., 2., 6., 24., 120., 720., 5040., 40320., 362880., 3628800., 39916800.];
        let rounded = Self::splat(ROUNDER) - self * Self::splat(LOG2_E);
        let rest = (Self::splat(ROUNDER) - rounded) * Self::splat(LN_2) - self;
        rest.polynomial(const { reciprocals(FACTORIALS) }).ldexp(rounded)
    }

    /// ln(x/y) for x ≥ y > 0, to 13 places: so many times ln 2, and for the rest 2 artanh((x − y)/(x + y)).
    #[inline(always)]
    fn ln_over(self, y: Self) -> Self {
        const ODD: [f64; 8] = [1., 3., 5., 7., 9., 11., 13., 15.];
        let k = (self * Self::splat(SQRT_2)).exponent_difference(y);
        let y = y.ldexp(k);
        let s = (self - y) / (self + y);
        let k = k.xor(Self::splat(ROUNDER)) - Self::splat(ROUNDER);
        k * Self::splat(LN_2) + (s + s) * (s * s).polynomial(const { reciprocals(ODD) })
    }
}

impl SimdFloat for f64 {
    const LANES: usize = 1;

    #[inline(always)]
    fn splat(value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        std::slice::from_ref(self)
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [f64] {
        std::slice::from_mut(self)
    }

    #[inline(always)]
    fn simd_min(self, other: f64) -> f64 {
        if self < other { self } else { other }
    }

    #[inline(always)]
    fn simd_max(self, other: f64) -> f64 {
        if self > other { self } else { other }
    }

    #[inline(always)]
    fn simd_lt(self, other: f64) -> u8 {
        u8::from(self < other)
    }

    #[inline(always)]
    fn and(self, other: f64) -> f64 {
        f64::from_bits(self.to_bits() & other.to_bits())
    }

    #[inline(always)]
    fn xor(self, other: f64) -> f64 {
        f64::from_bits(self.to_bits() ^ other.to_bits())
    }

    #[inline(always)]
    fn ldexp(self, k: f64) -> f64 {
        f64::from_bits(self.to_bits().wrapping_add(k.to_bits() << MANTISSA_BITS))
    }

    #[inline(always)]
    fn exponent_difference(self, other: f64) -> f64 {
        f64::from_bits(self.to_bits().wrapping_sub(other.to_bits()) >> MANTISSA_BITS)
    }
}

const fn reciprocals<const TERMS: usize>(mut numbers: [f64; TERMS]) -> [f64; TERMS] {
    let mut i = 0;
    while i < TERMS {
        numbers[i] = 1.0 / numbers[i];
        i += 1;
    }
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_and_the_logarithm_agree_with_the_library() {
        for x in (0..70_000).map(|i| f64::from(i) / 100.0) {
            let power = libm::exp(-x);
            assert!((x.exp_neg() / power - 1.0).abs() < 2e-13, "{x}");
            for y in [1.0, 1.37, 1.99, 1e9] {
                assert!((y.ln_over(y * power) - x).abs() < 3e-13, "{x} {y}");
            }
        }
        assert_eq!([0.0.exp_neg(), 1.7.ln_over(1.7)], [1.0, 0.0]);
    }
}
