//! How real decoders write their values without being wrong: as logarithms, with positions counted from the other end,
//! or scaled by a Berlekamp–Massey that never divides.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::judge::{Judgement, judge};
use super::key::{AnswerKey, Role, Subject};
use super::sheet::Claim;
use super::slips;
use crate::algebra::{Element, Log, Poly, weight};
use crate::notation::numbers;
use crate::scene::results::Kind;
use crate::scene::{Quantity, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Dialect {
    /// libfec's index form, in which 0 is written as q − 1 or as a negative number.
    Logarithms,
    FromTheEnd,
    /// Linux's `lib/bch.c`, which takes the bits of each byte from the highest but numbers them from the lowest.
    WithinBytes,
    /// Reed, Shih and Truong 1991, "VLSI design of inverse-free Berlekamp–Massey algorithm". Some leave the register
    /// alone when the discrepancy is 0.
    Inversionless {
        rests: bool,
    },
}

/// The dialect of each answer, by the answer's name.
pub type Dialects = BTreeMap<String, Dialect>;

const ALL: [Dialect; 5] = [
    Dialect::Inversionless { rests: false },
    Dialect::Inversionless { rests: true },
    Dialect::FromTheEnd,
    Dialect::WithinBytes,
    Dialect::Logarithms,
];

impl Dialect {
    pub fn how(self) -> &'static str {
        match self {
            Dialect::Logarithms => "it is written in logarithms",
            Dialect::FromTheEnd => "positions are counted from the other end of the word",
            Dialect::WithinBytes => "the bits of each byte are counted from the lowest",
            Dialect::Inversionless { .. } => "it is scaled as in the inversionless Berlekamp–Massey",
        }
    }

    /// Parses a text in this dialect, and converts it to our form.
    pub fn read(self, key: &AnswerKey, subject: &Subject, text: &str) -> Option<Value> {
        let truth = subject.truth.as_ref()?;
        match (self, subject.role) {
            (Dialect::Logarithms, _) => powers(truth, text),
            (Dialect::FromTheEnd, Role::Whole(of)) if of.declared().kind == Kind::List(&Kind::Position) => {
                let last = key.received()?.len() + 2 * key.base() - 1;
                let positions = numbers(text.into()).ok()?.into_iter().map(|(position, _)| last.checked_sub(position));
                positions.collect::<Option<Vec<_>>>().map(Value::list)
            }
            (Dialect::WithinBytes, Role::Whole(of)) if of.declared().kind == Kind::List(&Kind::Position) => {
                let is_binary = key.problem.plan.word.as_ref()?.alphabet.field.size() == 2;
                if !is_binary || key.received()?.len() <= 8 {
                    return None;
                }
                let mirrored = |position: usize| Some((position.checked_sub(key.base())? ^ 7) + key.base());
                let positions = numbers(text.into()).ok()?.into_iter().map(|(position, _)| mirrored(position));
                positions.collect::<Option<Vec<_>>>().map(Value::list)
            }
            (
                Dialect::Inversionless { rests },
                Role::Whole(Quantity::Discrepancies) | Role::Member(Quantity::Discrepancies, _),
            ) => {
                let (a, scales) = (truth.alphabet()?, scales(key, rests)?);
                let given = Claim::read(key, "", text, subject.clone()).ok()?.readings.into_iter().next()?;
                Some(match subject.role {
                    Role::Member(_, place) => {
                        a.of(a.field.div(given.element()?, *scales.get(usize::try_from(place).ok()?)?))
                    }
                    _ => {
                        let scales = scales.into_iter().chain(std::iter::repeat(Element::ONE));
                        a.of_word(
                            given.symbols()?.iter().zip(scales).map(|(&d, scale)| a.field.div(d, scale)).collect_vec(),
                        )
                    }
                })
            }
            _ => None,
        }
    }
}

fn powers(like: &Value, text: &str) -> Option<Value> {
    let a = like.alphabet().filter(|a| a.field.degree() > 1)?;
    let element = |word: &str| match word.parse::<i64>() {
        Ok(log) if (0..i64::from(a.field.size()) - 1).contains(&log) => Some(a.field.exp(Log(log as u32))),
        Ok(log) => (log == -1 || log == i64::from(a.field.size()) - 1).then_some(Element::ZERO),
        Err(_) => {
            ["-inf", "-infinity", "-∞", "null", "none", "*"].contains(&&*word.to_lowercase()).then_some(Element::ZERO)
        }
    };
    let words = text.split(|c: char| c.is_whitespace() || "[](),;\"".contains(c)).filter(|word| !word.is_empty());
    let elements: Vec<Element> = words.map(element).collect::<Option<_>>()?;
    match (like, &elements[..]) {
        (Value::Element(..), &[only]) => Some(a.of(only)),
        (Value::Poly(..), _) => Some(a.of_poly(&Poly::new(elements))),
        (Value::Word(..), _) => Some(a.of_word(elements)),
        _ => None,
    }
}

/// The factor by which each discrepancy is larger. Where ours divides by the saved discrepancy, the inversionless
/// algorithm multiplies the whole register by it.
fn scales(key: &AnswerKey, rests: bool) -> Option<Vec<Element>> {
    let discrepancies = key.report.get(Quantity::Discrepancies)?;
    let (f, lengths) = (&discrepancies.alphabet()?.field, key.report.numbers(Quantity::Lengths)?);
    let (mut scale, mut saved) = (Element::ONE, Element::ONE);
    let next = |(i, &discrepancy): (usize, &Element)| {
        let own = scale;
        if !(rests && discrepancy.is_zero()) {
            scale = f.mul(scale, saved);
        }
        if !discrepancy.is_zero() && (i == 0 || lengths.get(i) > lengths.get(i - 1)) {
            saved = f.mul(own, discrepancy);
        }
        own
    };
    Some(discrepancies.symbols()?.iter().enumerate().map(next).collect())
}

/// An answer as it reads in each dialect that could apply, or in the one that is known to.
pub fn readings<'a>(key: &AnswerKey, name: &'a str, text: &'a str) -> Vec<Claim<'a>> {
    let Some(subject) = key.subjects(name).into_iter().next() else { return Vec::new() };
    let tried = key.dialects.as_ref().map_or(ALL.to_vec(), |known| Vec::from_iter(known.get(name).copied()));
    let claim = |dialect: Dialect| {
        let readings = vec![dialect.read(key, &subject, text)?];
        Some(Claim { name, text, subject: subject.clone(), readings, dialect: Some(dialect) })
    };
    tried.into_iter().filter_map(claim).collect()
}

/// Translates each answer that is wrong as written but right in some dialect.
pub fn translate<'a>(key: &AnswerKey<'a>, claims: &mut Vec<Claim<'a>>) {
    // There are two passes, because the evaluator is judged against the locator and either may be given first.
    for entry in [&key.problem.spec.answers; 2].into_iter().flatten() {
        let is_right = |claim: &Claim| matches!(judge(key, claims, claim), Judgement::Right(_));
        let place = claims.iter().position(|claim| claim.name == entry.name);
        let is_known = key.dialects.is_some();
        if !is_known && place.is_some_and(|place| is_right(&claims[place])) {
            continue;
        }
        match (readings(key, &entry.name, &entry.text).into_iter().find(|claim| is_known || is_right(claim)), place) {
            (Some(claim), Some(place)) => claims[place] = claim,
            (claim, _) => claims.extend(claim),
        }
    }
}

/// Whether a dialect is more than a chance reading of a mistake. One small number can be right as a logarithm by
/// luck, and positions can be off by one and mirrored at once.
pub fn is_sure(key: &AnswerKey, claims: &[Claim], claim: &Claim) -> bool {
    const LONG: usize = 31;
    let size = |claim: &Claim| claim.given().and_then(Value::as_poly).map_or(0, |poly| weight(poly.coefficients()));
    match claim.dialect {
        Some(Dialect::FromTheEnd | Dialect::WithinBytes) => {
            let Ok(plain) = Claim::read(key, claim.name, claim.text, claim.subject.clone()) else { return true };
            let is_slip = plain.given().is_some_and(|given| slips::of_positions(key, &plain, given));
            let count = claim.given().and_then(Value::members).map_or(0, |positions| positions.len());
            !is_slip && (count > 1 || key.received().is_some_and(|word| word.len() >= LONG))
        }
        Some(_) => claims.iter().filter(|other| other.dialect == claim.dialect).map(size).sum::<usize>() > 1,
        None => true,
    }
}
