//! Gain normalisation: scales samples of any amplitude so that they can serve as log-likelihood ratios.
//!
//! Sum-product and BCJR need ratios of about the right size, and a receiver's samples may have any gain. So each frame
//! is scaled as if it had come through the worst channel on which its code is useful. These decoders lose almost
//! nothing when the channel is better than they expect.

use crate::problem::arrival::variance_at;

/// Practical codes start to work about this many decibels above Shannon's limit.
const GAP_TO_CAPACITY: f64 = 2.0;

/// The variance of the noise, on samples of ±1, at which a code of this rate starts to work.
pub fn worst_variance(rate: f64) -> f64 {
    let limit = (libm::exp2(2.0 * rate) - 1.0) / (2.0 * rate);
    variance_at(10.0 * libm::log10(limit) + GAP_TO_CAPACITY, rate)
}

/// The value of the key `variance` for these samples, if the noise variance is `noise` at a signal amplitude of 1. The
/// amplitude is estimated by the median magnitude, so that a few outliers do not affect it.
pub fn scaled_variance(samples: &[f32], noise: f64) -> f64 {
    let mut sizes: Vec<f32> = samples.iter().map(|sample| sample.abs()).filter(|&size| size > 0.0).collect();
    if sizes.is_empty() {
        return noise;
    }
    let middle = sizes.len() / 2;
    noise * f64::from(*sizes.select_nth_unstable_by(middle, f32::total_cmp).1)
}
