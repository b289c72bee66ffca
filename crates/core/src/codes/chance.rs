//! How likely it is that noise matches a code by chance. The figures are union bounds, measured in bits.

/// A match is reported only if its chance is below 2⁻¹⁰, counting every candidate that was tried.
pub const CONVINCING: f64 = 10.0;

/// −log₂ of the fraction of all words that lie within distance `errors` of a code with `checks` check symbols.
pub fn evidence(q: u32, length: usize, checks: f64, errors: usize) -> f64 {
    let patterns: f64 =
        (0..errors.min(length)).map(|w| ((length - w) as f64 * f64::from(q - 1) / (w + 1) as f64).log2()).sum();
    // Lighter patterns at most double the count, as long as the weight is below a third of the length. Beyond that
    // there is no evidence anyway.
    checks * f64::from(q).log2() - patterns - if errors > 0 { 1.0 } else { 0.0 }
}

/// Whether a word repeats itself, as padding and test patterns do. Such a word lies in many codes, so it does not help
/// to identify one.
pub fn is_periodic<T: PartialEq>(word: &[T]) -> bool {
    const LONGEST_PATTERN: usize = 128;
    (1..=LONGEST_PATTERN.min(word.len() / 3)).any(|shift| word[shift..] == word[..word.len() - shift])
}

/// log₂ of the number of error patterns of weight at most `errors`.
pub fn sphere(q: u32, length: usize, errors: usize) -> f64 {
    let grow = |(shell, sum): (f64, f64), w: usize| {
        let shell = shell + ((length - w) as f64 * f64::from(q - 1) / (w + 1) as f64).log2();
        (shell, sum.max(shell) + (1.0 + (-(sum - shell).abs()).exp2()).log2())
    };
    (0..errors.min(length)).fold((0.0, 0.0), grow).1
}
