//! How likely a match is by chance, in bits: the union bound over the words that would have matched as well.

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
pub fn is_periodic<T: PartialEq>(word: &[T]) -> bool {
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
