//! How likely a match is by chance, in bits: the union bound over the words that would have matched as well.

use itertools::Itertools;

use super::Received;
use crate::algebra::{Element, Field};

/// A match must be less likely than 1 in 2¹⁰, with every try counted, before anything is said.
pub const CONVINCING: f64 = 10.0;

/// −log₂ of the share of all words that lie within so many errors of a code with so many checks.
pub fn evidence(q: u32, length: usize, checks: f64, errors: usize) -> f64 {
    let patterns: f64 =
        (0..errors.min(length)).map(|w| ((length - w) as f64 * f64::from(q - 1) / (w + 1) as f64).log2()).sum();
    // The lighter patterns are at most as many again, up to a third of the length, and the evidence is gone by then.
    checks * f64::from(q).log2() - patterns - if errors > 0 { 1.0 } else { 0.0 }
}

/// Whether a word repeats itself, as padding and test patterns do. Such a word is in many codes, so it speaks for none.
pub fn is_plain<T: PartialEq>(word: &[T]) -> bool {
    const LONGEST_PATTERN: usize = 128;
    (1..=LONGEST_PATTERN.min(word.len() / 3)).any(|shift| word[shift..] == word[..word.len() - shift])
}

/// log₂ of the number of patterns of at most so many errors.
pub fn sphere(q: u32, length: usize, errors: usize) -> f64 {
    let grow = |(shell, sum): (f64, f64), w: usize| {
        let shell = shell + ((length - w) as f64 * f64::from(q - 1) / (w + 1) as f64).log2();
        (shell, sum.max(shell) + (1.0 + (-(sum - shell).abs()).exp2()).log2())
    };
    (0..errors.min(length)).fold((0.0, 0.0), grow).1
}

/// log₂ of the number of ways to turn some of the signs at no more than this cost, by Chernoff's bound: for any
/// s ≥ 0 it is at most 2^(s·cost) ∏(1 + 2^(−s·size)). A size of 0 is an erasure, and is left out.
pub fn soft_sphere(sizes: impl Iterator<Item = f64>, cost: f64) -> f64 {
    // A long frame has few different sizes once they are cut to three figures, and cutting keeps the bound true.
    let counts = sizes.filter(|&size| size > 0.0).map(|size| size.to_bits() >> 42 << 42).counts();
    let counts = counts.into_iter().sorted().map(|(size, count)| (f64::from_bits(size), count as f64)).collect_vec();
    let bound =
        |s: f64| s * cost + counts.iter().map(|(size, count)| count * (1.0 + (-s * size).exp2()).log2()).sum::<f64>();
    if cost == 0.0 {
        return 0.0;
    }
    // The bound is convex in s, and its least lies where s·cost is below the number of values.
    let (mut low, mut high) = (0.0, counts.iter().map(|pair| pair.1).sum::<f64>() / cost);
    for _ in 0..48 {
        let third = (high - low) / 3.0;
        if bound(low + third) < bound(high - third) { high -= third } else { low += third }
    }
    bound(low)
}

/// At most the chance that noise, erased where this word is, would fit some codeword of a code of dimension k as
/// well as the word fits with this error taken away.
pub fn of_fit(f: &Field, k: usize, received: &Received, error: &[Element]) -> f64 {
    let (bits, known) = (f64::from(f.size()).log2(), error.len() - received.erased().len());
    let codeword = f.sub_words(received.symbols(), error);
    let hard = sphere(f.size(), known, received.distance(&codeword)) - known as f64 * bits;
    let soft = received.ratios().map_or(0.0, |ratios| {
        let sizes = ratios.iter().map(|ratio| ratio.abs()).filter(|&size| size > 0.0);
        soft_sphere(sizes.clone(), received.cost(&codeword)) - sizes.count() as f64
    });
    (hard.min(soft) + k as f64 * bits).exp2()
}

/// What to tell the reader of a fit that noise would give with at most this chance, unless that is negligible.
/// Every short code is in this position, so the words are as calm as the number.
pub fn remark(chance: f64) -> Option<String> {
    let share = match chance {
        _ if chance < (-CONVINCING).exp2() => return None,
        0.995.. => "almost any random word".into(),
        0.095.. => format!("up to {:.0}% of random words", 100.0 * chance),
        _ => format!("up to 1 random word in {:.0}", 1.0 / chance),
    };
    Some(format!("{share} would fit some codeword as well, so the fit alone does not prove that this code was sent"))
}
