//! The first codes of a course (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 1).

use super::Built;
use super::linear::full_length;
use crate::algebra::{Element, Matrix};
use crate::codes::{Linear, limits};
use crate::notation::Reading;
use crate::problem::size::Size;
use crate::problem::source::{Read, Source};

/// The code that a generator spans, if it has the size that was stated.
fn spanned(source: &Source, size: &Size, kind: &str, generator: Matrix, distance: usize) -> Read<Built> {
    let code = source.blame("code", Linear::from_generator(&source.field(2)?, generator))?;
    let built = Built::new(kind, code, Some(distance));
    if size.lone().is_none() {
        source.check_dimensions(size, "code", (built.code.n(), built.code.k()))?;
    }
    Ok(built)
}

fn length(source: &Source, stated: Option<usize>) -> Read<usize> {
    let n = source.needed(stated)?;
    if n < 2 {
        return Err(source.error("code", "the length must be at least 2, to leave room for a check"));
    }
    source.blame("code", limits::MATRIX_ROWS.check(n - 1).map(|()| n))
}

pub fn repetition(source: &Source, size: &Size) -> Read<Built> {
    let n = length(source, size.get("n").or(size.distance()))?;
    spanned(source, size, "repetition", Matrix::from_fn(1, n, |_, _| Element::ONE), n)
}

pub fn parity(source: &Source, size: &Size) -> Read<Built> {
    let n = length(source, size.get("n").or(size.get("k").map(|k| k + 1)))?;
    spanned(source, size, "parity", Matrix::from_fn(n - 1, n, |i, j| (j == i || j == n - 1).into()), 2)
}

pub fn simplex(source: &Source, size: &Size) -> Read<Built> {
    let f = source.field(2)?;
    let for_length = |n: usize| (1..).find(|&r| full_length(f.size(), r) >= n);
    let r = size.lone().or(size.get("r")).or(size.get("k")).or_else(|| for_length(size.get("n")?));
    let r = source.needed(r)?;
    let n = full_length(f.size(), r);
    if r < 2 || !limits::MATRIX_ROWS.allows(n - r) {
        let most = (1..).take_while(|&r| limits::MATRIX_ROWS.allows(full_length(f.size(), r) - r)).count();
        let expected = format!("the dimension r must be at least 2, and at most the limit of {most} over this field");
        return Err(source.error("code", expected));
    }
    if let Some(smaller) =
        for_length(r).filter(|&smaller| size.lone().is_some() && r > 3 && full_length(f.size(), smaller) == r)
    {
        let readings = [
            Reading::new(format!("the dimension {r}"), format!("{n},{r}")),
            Reading::new(format!("the length {r}"), format!("{r},{smaller}")),
        ];
        return Err(source.question_of_size("this could be the dimension or the length", readings));
    }
    let hamming = source.blame("code", Linear::hamming(&f, n, n - r))?;
    spanned(source, size, "simplex", hamming.parity_check().clone(), (f.size() as usize).pow(r as u32 - 1))
}

/// A code of low rate has far fewer codewords than syndromes.
pub fn by_search(source: &Source) -> Option<&'static str> {
    (!source.has("derive") && !source.has("syndromes")).then_some("nearest")
}

/// One check can fill an erasure, but can only detect an error.
pub fn parity_decoder(source: &Source) -> Option<&'static str> {
    let is_erased = ["erasures", "random-erasures"].iter().any(|key| source.has(key))
        || source.typed("received").is_some_and(|word| word.contains(['*', '?']));
    (!source.has("derive")).then_some(if is_erased { "viterbi" } else { "bounded-table" })
}
