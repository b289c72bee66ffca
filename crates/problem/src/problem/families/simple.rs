//! The first codes of a course (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 1).

use super::Built;
use super::linear::full_length;
use crate::algebra::{Element, Matrix};
use crate::codes::{Linear, limits};
use crate::notation::Reading;
use crate::problem::size::{self, Size};
use crate::problem::spec::Word;
use crate::problem::{Key, Read, Spec, fields};

/// The code that a generator spans, if it has the size that was stated.
fn spanned(spec: &Spec, size: &Size, kind: &str, generator: Matrix, distance: usize) -> Read<Built> {
    let code = spec.blame(Key::Code, Linear::from_generator(&fields::field(spec, 2)?, generator))?;
    let built = Built::new(kind, code, Some(distance));
    if size.lone().is_none() {
        size::check_dimensions(spec, size, Key::Code, (built.code.n(), built.code.k()))?;
    }
    Ok(built)
}

fn length(spec: &Spec, stated: Option<usize>) -> Read<usize> {
    let n = size::needed(spec, stated)?;
    if n < 2 {
        return Err(spec.error(Key::Code, "the length must be at least 2, to leave room for a check"));
    }
    spec.blame(Key::Code, limits::MATRIX_ROWS.check(n - 1).map(|()| n))
}

pub fn repetition(spec: &Spec, size: &Size) -> Read<Built> {
    let n = length(spec, size.get("n").or(size.distance()))?;
    spanned(spec, size, "repetition", Matrix::from_fn(1, n, |_, _| Element::ONE), n)
}

pub fn parity(spec: &Spec, size: &Size) -> Read<Built> {
    let n = length(spec, size.get("n").or(size.get("k").map(|k| k + 1)))?;
    spanned(spec, size, "parity", Matrix::from_fn(n - 1, n, |i, j| (j == i || j == n - 1).into()), 2)
}

pub fn simplex(spec: &Spec, size: &Size) -> Read<Built> {
    let f = fields::field(spec, 2)?;
    let for_length = |n: usize| (1..).find(|&r| full_length(f.size(), r) >= n);
    let r = size.lone().or(size.get("r")).or(size.get("k")).or_else(|| for_length(size.get("n")?));
    let r = size::needed(spec, r)?;
    let n = full_length(f.size(), r);
    if r < 2 || !limits::MATRIX_ROWS.allows(n - r) {
        let most = (1..).take_while(|&r| limits::MATRIX_ROWS.allows(full_length(f.size(), r) - r)).count();
        let expected = format!("the dimension r must be at least 2, and at most the limit of {most} over this field");
        return Err(spec.error(Key::Code, expected));
    }
    if let Some(smaller) =
        for_length(r).filter(|&smaller| size.lone().is_some() && r > 3 && full_length(f.size(), smaller) == r)
    {
        let readings = [
            Reading::new(format!("the dimension {r}"), format!("{n},{r}")),
            Reading::new(format!("the length {r}"), format!("{r},{smaller}")),
        ];
        return Err(size::question(spec, "this could be the dimension or the length", readings));
    }
    let hamming = spec.blame(Key::Code, Linear::hamming(&f, n, n - r))?;
    spanned(spec, size, "simplex", hamming.parity_check().clone(), (f.size() as usize).pow(r as u32 - 1))
}

/// A code of low rate has far fewer codewords than syndromes.
pub fn by_search(spec: &Spec) -> Option<&'static str> {
    (!spec.has(Key::Derive) && !spec.has(Key::Syndromes)).then_some("nearest")
}

/// One check can fill an erasure, but can only detect an error.
pub fn parity_decoder(spec: &Spec) -> Option<&'static str> {
    let is_erased = spec.erasures.is_some()
        || spec.random_erasures.is_some()
        || match &spec.received {
            Some(Word::Typed(text)) => text.contains(['*', '?']),
            Some(Word::Symbols(_, symbols)) => symbols.contains(&None),
            _ => false,
        };
    (!spec.has(Key::Derive)).then_some(if is_erased { "viterbi" } else { "bounded-table" })
}
