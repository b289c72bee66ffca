//! What belief propagation estimates, worked out from every codeword.

use super::CheckRule;
use crate::algebra::{Element, Matrix};

/// For each bit, the ratio of the codewords with a 0 there to those with a 1: of their total probabilities for
/// sum-product, and of the likeliest of each for min-sum. A bit that is 0 in every codeword has ∞.
pub fn exact_beliefs(generator: &Matrix, ratios: &[f64], rule: CheckRule) -> Vec<f64> {
    // A cost is minus a logarithm, so that no ratio is too large.
    let join = |a: f64, b: f64| match rule {
        CheckRule::SumProduct if a.is_finite() => a.min(b) - libm::log1p(libm::exp(-(a - b).abs())),
        _ => a.min(b),
    };
    let mut costs = vec![[f64::INFINITY; 2]; generator.width()];
    let mut word = vec![false; generator.width()];
    for number in 0..1usize << generator.height() {
        // In Gray's order each codeword is the one before plus a row.
        let row: &[Element] = if number == 0 { &[] } else { generator.row(number.trailing_zeros() as usize) };
        word.iter_mut().zip(row).for_each(|(bit, entry)| *bit ^= !entry.is_zero());
        let cost = word.iter().zip(ratios).filter(|&(&bit, _)| bit).map(|(_, ratio)| ratio).sum();
        for (costs, &bit) in costs.iter_mut().zip(&word) {
            costs[usize::from(bit)] = join(costs[usize::from(bit)], cost);
        }
    }
    costs.iter().map(|[zero, one]| one - zero).collect()
}
