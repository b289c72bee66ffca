//! The BCJR algorithm (Bahl, Cocke, Jelinek and Raviv 1974, "Optimal decoding of linear codes for minimizing symbol
//! error rate"), on logarithms (Robertson, Villebrun and Hoeher 1995, "A comparison of optimal and sub-optimal MAP
//! decoding algorithms operating in the log domain").

mod passes;
mod weights;

pub use passes::{Bcjr, BcjrStep, Belief};
pub use weights::{Node, Weights, bounded, log_weight};

use super::propagation::simd_float::SimdFloat;
use super::{Correction, Failure};
use crate::algebra::{Element, Field};
use crate::codes::{Framing, Received, Termination};

/// The log weight of a node that no path reaches.
pub const IMPOSSIBLE: f64 = f64::NEG_INFINITY;

/// A posterior below this magnitude counts as 0, so that rounding errors do not break a tie.
pub const TIE: f64 = 1e-9;

/// How the weights of several paths are added, when each is held as its logarithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Summation {
    /// ln(eᵃ + eᵇ), which books call max*.
    #[default]
    Exact,
    /// The larger of the two, so that only the best path counts.
    MaxLog,
}

impl Summation {
    /// The logarithm of the sum, from those of two weights. A weight of 0 is −∞.
    #[inline(always)]
    pub fn add<R: SimdFloat>(self, a: R, b: R) -> R {
        /// Past this gap the smaller weight is lost in rounding. It also replaces the NaN between two weights of 0.
        const WIDEST: f64 = 40.0;
        let one = R::splat(1.0);
        match self {
            Summation::Exact => {
                a.simd_max(b) + (one + (a - b).magnitude().simd_min(R::splat(WIDEST)).exp_neg()).ln_over(one)
            }
            Summation::MaxLog => a.simd_max(b),
        }
    }
}

/// How a codeword differs from the signs of some ratios.
pub(super) fn correction(ratios: &[f64], codeword: Vec<Element>) -> Result<Correction, Failure> {
    let f = Field::binary();
    let signs = Received::soft(&f, ratios).map_err(|_| Failure::NotAWord)?;
    super::check_frame(&signs, codeword.len())?;
    Ok(Correction::from_codeword(&signs, codeword, &f))
}

/// The number of copies of the trellis. A tail-biting path must end where it starts, so each start has its own.
pub fn layers(framing: &Framing) -> usize {
    if framing.termination() == Termination::TailBiting { framing.code().states() } else { 1 }
}

/// An estimate of the work: the number of nodes, weighted by the number of branches if there are several inputs.
pub fn work(framing: &Framing, steps: usize) -> usize {
    steps.saturating_mul(layers(framing) * (framing.code().states() << (framing.code().k() - 1)))
}
