//! Whether a codeword fits the values that arrived better than it would fit noise.
//!
//! A decoder that never gives up finds a codeword in anything. The only sign of a real frame is that little has to be
//! overruled. A bound settles that for most frames. For the rest, the same decoder is given noise: the same sizes with
//! random signs. This is a Monte Carlo test that stops early, as in Besag and Clifford 1991, "Sequential Monte Carlo
//! p-values".

use super::chance::CONVINCING;
use super::random::SeededRng;
use crate::algebra::Element;

/// A frame with fewer channel bits is too short to be told from noise, and is never doubted for its fit.
pub const SHORTEST: usize = 128;
const MOST_TRIALS: usize = 24;
/// The cost of noise varies little in a long frame, so the trials stop after about this many bits.
const MOST_TRIAL_BITS: usize = 1 << 16;

/// By how many standard deviations a frame must cost less than noise does on average. In a short frame the two
/// overlap, so a little more noise is let through in order to doubt fewer right frames.
fn margin(length: usize) -> f64 {
    (1.8 + 0.6 * (length as f64 / SHORTEST as f64).log2()).min(3.0)
}

/// A value for each bit, which is positive for 0 and is 0 for an erasure, beside the codeword that a decoder found.
pub struct Fit<'a> {
    pub values: &'a [f64],
    pub codeword: &'a [Element],
    /// The number of message bits.
    pub k: usize,
}

impl Fit<'_> {
    /// The sizes of the values that the codeword contradicts.
    fn contradicted(&self) -> impl Iterator<Item = f64> {
        let is_against = |&(&value, bit): &(&f64, &Element)| value != 0.0 && (value < 0.0) == bit.is_zero();
        self.values.iter().zip(self.codeword).filter(is_against).map(|(value, _)| value.abs())
    }

    fn sizes(&self) -> impl Iterator<Item = f64> {
        self.values.iter().map(|value| value.abs()).filter(|&size| size > 0.0)
    }

    pub fn errors(&self) -> usize {
        self.contradicted().count()
    }

    fn cost(&self) -> f64 {
        self.contradicted().sum()
    }

    /// −log₂ of a bound on the chance that random signs would fit some codeword as well.
    pub fn evidence(&self) -> f64 {
        self.evidence_up_to(f64::INFINITY)
    }

    /// By Chernoff's bound, for any s ≥ 0 at most e^(s·cost) ∏(1 + e^(−s·size)) patterns of signs cost as little. The
    /// logarithm of that is convex in s, and Newton's method finds its least value. It stops early at `enough`.
    pub fn evidence_up_to(&self, enough: f64) -> f64 {
        const MOST_STEPS: usize = 40;
        let (cost, checks) = (self.cost(), self.sizes().count() as f64 - self.k as f64);
        if cost == 0.0 {
            return checks;
        }
        let (mut s, mut best) = (0.0, f64::NEG_INFINITY);
        for _ in 0..MOST_STEPS {
            let (mut patterns, mut slope, mut curvature) = (s * cost, cost, 0.0);
            for size in self.sizes() {
                let odds = (-s * size).exp();
                let turned = odds / (1.0 + odds);
                patterns += odds.ln_1p();
                slope -= size * turned;
                curvature += size * size * turned * (1.0 - turned);
            }
            best = best.max(checks - patterns / std::f64::consts::LN_2);
            if best >= enough || slope > -0.01 * cost {
                break;
            }
            s -= slope / curvature;
        }
        best
    }

    /// Whether the sizes gather round one level, as those of a signal do. For Gaussian noise, the mean size is only
    /// 0.80 of the root mean square.
    fn has_level(&self) -> bool {
        let power: f64 = self.sizes().map(|size| size * size).sum();
        self.sizes().sum::<f64>() > 0.88 * (power * self.sizes().count() as f64).sqrt()
    }

    /// Whether noise would fit about as well. `decode` gives the codeword for other values, unless it gives up.
    pub fn is_like_noise(&self, decode: impl Fn(&[f64]) -> Option<Vec<Element>>) -> bool {
        if self.values.len() < SHORTEST || self.evidence_up_to(CONVINCING) >= CONVINCING {
            return false;
        }
        let (cost, errors, mut rng) = (self.cost(), self.errors(), SeededRng::new(0));
        let margin = margin(self.values.len());
        let typical_error = cost / errors.max(1) as f64;
        let trials = (MOST_TRIAL_BITS / self.values.len()).clamp(2, MOST_TRIALS);
        let (mut costs, mut mean, mut deviation) = (Vec::new(), 0.0, 0.0);
        while costs.len() < trials {
            let signed = |value: &f64| if rng.below(2) == 0 { value.abs() } else { -value.abs() };
            let values: Vec<f64> = self.values.iter().map(signed).collect();
            let Some(codeword) = decode(&values) else { return false };
            costs.push(Fit { values: &values, codeword: &codeword, k: self.k }.cost());
            let count = costs.len() as f64;
            mean = costs.iter().sum::<f64>() / count;
            let variance = costs.iter().map(|cost| (cost - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0);
            // A few trials may agree by chance. Under Viterbi's decoder, the variance is about a tenth of that of
            // errors that fall independently, and no decoder is steadier.
            deviation = variance.max(0.08 * mean * typical_error).sqrt();
            let is_settled = cost > mean || mean - cost > 8.0 * deviation;
            if costs.len() >= 4 && is_settled {
                break;
            }
        }
        // A short frame with few checks cannot stand so far out, even when it is right.
        let is_near_enough = self.has_level() && (3.0 * cost < 2.0 * mean || errors == 1 && cost < mean);
        cost >= mean - margin * deviation && !is_near_enough
    }
}
