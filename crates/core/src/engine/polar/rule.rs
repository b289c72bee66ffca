//! The arithmetic of successive cancellation, which the list decoder and the fast path share.

use crate::engine::propagation::simd_float::SimdFloat;

/// A ratio this near 0 is a tie, and decides for 0. Rounding leaves errors of this size where ratios cancel.
pub const TIE: f64 = 1e-11;

/// How a polar decoder finds the ratio of a sum of two bits, and what a path pays for a bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PolarRule {
    /// The product of the signs, times the lesser size. A path pays |L| for going against L.
    #[default]
    MinSum,
    /// 2 atanh(tanh(a/2) tanh(b/2)). A path pays ln(1 + e^(−(1 − 2u)L)) at every bit.
    Exact,
}

impl PolarRule {
    /// The literature's f: the ratio of the sum of two bits.
    #[inline(always)]
    pub fn check<R: SimdFloat>(self, a: R, b: R) -> R {
        let (sign, a, b) = (a.xor(b).sign(), a.magnitude(), b.magnitude());
        let least = a.simd_min(b);
        match self {
            PolarRule::MinSum => least.xor(sign),
            // In this form it is right even where tanh rounds to 1.
            PolarRule::Exact => {
                (least - tail((a - b).magnitude()).ln_over(tail(a + b))).simd_max(R::splat(0.0)).xor(sign)
            }
        }
    }

    /// What a path's metric grows by when it takes this bit against this ratio.
    pub fn penalty(self, ratio: f64, bit: bool) -> f64 {
        let against = if bit == (ratio < 0.0) { 0.0 } else { ratio.abs() };
        match self {
            PolarRule::MinSum => against,
            PolarRule::Exact => against + libm::log1p(libm::exp(-ratio.abs())),
        }
    }
}

/// 1 + e⁻ˣ.
#[inline(always)]
fn tail<R: SimdFloat>(x: R) -> R {
    R::splat(1.0) + x.simd_min(R::splat(700.0)).exp_neg()
}

/// The literature's g: the ratio of the lower bit of a pair, once the upper one is known.
#[inline]
pub fn variable_node(a: f64, b: f64, upper: bool) -> f64 {
    if upper { b - a } else { b + a }
}

/// Rounds a ratio to 0 if it is a tie.
#[inline]
pub fn round_tie(ratio: f64) -> f64 {
    if ratio.abs() <= TIE { 0.0 } else { ratio }
}
