//! Each bound's working, in whole numbers.

use crate::engine::bounds::CodeParameters;
use crate::engine::weights::sphere;
use crate::scene::{Expr, Fact, Name, Op};
use crate::text::Text;

/// A longer sum is given with no working.
const MOST_TERMS: usize = 64;

pub struct Working {
    pub facts: Vec<Fact>,
    /// None, where the bound does not apply.
    pub size: Option<Expr>,
    pub why: Text,
}

fn working(facts: impl IntoIterator<Item = Fact>, size: Expr, why: impl Into<Text>) -> Working {
    Working { facts: facts.into_iter().collect(), size: Some(size), why: why.into() }
}

/// q, n and d.
pub fn letters(CodeParameters { q, n, d }: CodeParameters) -> [Expr; 3] {
    [("q", q as usize), ("n", n), ("d", d)].map(|(key, value)| Name::of(key).is(value))
}

pub fn power(it: CodeParameters, exponent: usize) -> Expr {
    Name::of("q").is(it.q as usize).pow(exponent as i64)
}

/// The words of some length within a radius of one of them.
pub fn volume(name: Name, q: u32, length: usize, radius: usize) -> Fact {
    let shell = |w: usize| match Op::Choose.of([length.into(), w.into()]) {
        _ if w == 0 => Expr::from(1),
        places if q == 2 => places,
        places => places * Expr::from(q as usize - 1).pow(w as i64),
    };
    let fact = name.fact(sphere(length, radius, q));
    if radius < MOST_TERMS { fact.by(Op::Sum.of((0..=radius).map(shell))) } else { fact }
}

pub fn singleton(it: CodeParameters) -> Working {
    let ([_, n, d], kept) = (letters(it), it.n - it.d + 1);
    working(
        [Name::of("kept").fact(kept).by(n - d + 1).note("places")],
        power(it, kept),
        "If we delete the same $d - 1$ positions from every codeword, the words are still all different. So there are \
         no more codewords than there are ways to fill the remaining positions.",
    )
}

pub fn hamming(it: CodeParameters) -> Working {
    let ([.., d], t) = (letters(it), (it.d - 1) / 2);
    let ball = volume(Name::of("V").sub(t), it.q, it.n, t).note(text!("words within {t} of a codeword"));
    let size = Op::Floor.of([power(it, it.n), ball.known()]);
    working(
        [Name::of("t").fact(t).by(Op::Floor.of([d - 1, 2.into()])), ball],
        size,
        "The spheres of radius $t$ round the codewords do not overlap, and must all fit among the $q^n$ words.",
    )
}

pub fn plotkin(it: CodeParameters) -> Working {
    let (even, [q, n, d]) = (it.evened(), letters(it));
    let (n, d, lead) = match even.n > it.n {
        true => (n + 1, d + 1, "Adding a parity bit raises both the length and an odd distance by 1. "),
        false => (n, d, ""),
    };
    let difference = q.clone() * d.clone() - if it.q == 2 { n.clone() } else { (q.clone() - 1) * n.clone() };
    let excess = difference.evaluate().map(|value| Name::of("excess").fact(value).by(difference));
    let known = || Name::of("excess").is(even.excess().unwrap_or(0));
    let (size, why) = match even.excess() {
        None => (
            None,
            "The excess is negative: the average distance between random words is already more than $d$, so this bound \
             does not apply.",
        ),
        Some(0) => (
            Some(q * n),
            "Here $d$ equals the average distance between random words. So we take the codewords that share a first \
             symbol, delete that symbol, and apply the bound to this shorter code.",
        ),
        Some(_) if it.q == 2 => (
            Some(Expr::from(2) * Op::Floor.of([d, known()])),
            "The minimum distance is at most the average distance. In a code with many words, the average is at most a \
             little over half the length.",
        ),
        Some(_) => (
            Some(Op::Floor.of([q * d, known()])),
            "The minimum distance is at most the average distance. In a code with many words, the average is at most a \
             little over $n(q - 1)/q$.",
        ),
    };
    Working { facts: excess.into_iter().collect(), size, why: text!("{lead}{}", Text::from(why)) }
}

/// The least length of a linear code of some dimension.
pub fn griesmer_length(it: CodeParameters, dimension: usize) -> Fact {
    let [.., d] = letters(it);
    let term = |i: usize| if i == 0 { d.clone() } else { Op::Ceiling.of([d.clone(), power(it, i)]) };
    let fact = Name::of("needed").sub(dimension).fact(it.griesmer_terms().take(dimension).sum::<usize>());
    if dimension <= MOST_TERMS { fact.by(Op::Sum.of((0..dimension).map(term))) } else { fact }
}

pub fn griesmer(it: CodeParameters) -> Working {
    let k = it.griesmer_dimension();
    working(
        [griesmer_length(it, k).note("fits"), griesmer_length(it, k + 1).note("too long")],
        power(it, k),
        text!(
            "A linear code needs $d$ positions for its first dimension. For each further dimension, divide by $q$ and \
             round up. So a length of {} allows a dimension of at most {k}.",
            it.n
        ),
    )
}

pub fn gilbert(it: CodeParameters) -> Working {
    let ball = volume(Name::of("V").sub(it.d - 1), it.q, it.n, it.d - 1)
        .note(text!("words within {} of a codeword", it.d - 1));
    let size = Op::Ceiling.of([power(it, it.n), ball.known()]);
    working(
        [ball],
        size,
        "Keep choosing any word at distance $d$ or more from all those chosen so far. Each choice rules out one sphere \
         of words, and we can go on until the spheres cover every word.",
    )
}

pub fn varshamov(it: CodeParameters) -> Working {
    let k = it.varshamov_dimension();
    let forbidden = it.d.checked_sub(2).map(|most| volume(Name::of("forbidden"), it.q, it.n - 1, most));
    let checks = Name::of("checks").fact(it.n - k).from(forbidden.as_ref().map(|fact| fact.name));
    working(
        forbidden.into_iter().chain([checks.note("the fewest that give more columns than are forbidden")]),
        power(it, k),
        text!(
            "Build $H$ one column at a time, never choosing a combination of $d - 2$ earlier columns. With {} rows \
             there is always a column left to choose, so a linear code of dimension {k} exists.",
            it.n - k
        ),
    )
}
