//! Compares one answer with the truth: right, right in another form, or wrong and where.

use itertools::Itertools;

use super::dialects::Dialect;
use super::key::{AnswerKey, Role};
use super::sheet::Claim;
use super::{forms, reading, slips};
use crate::scene::Value;
use crate::scene::results::Parts;
use crate::text::{Math, Text, power};

#[derive(Clone, Debug, PartialEq)]
pub enum Judgement {
    /// The answer is right. If it is in another form than ours, the text says how it differs.
    Right(Option<Text>),
    Wrong {
        mismatch: Option<Mismatch>,
        slip: Option<Text>,
    },
}

/// The first part of a value that is wrong.
#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    /// Such as "the coefficient of x²".
    pub what: Text,
    /// Either of these is `None` if one list is shorter than the other.
    pub given: Option<Math>,
    pub expected: Option<Math>,
}

/// Judges one answer. The others are needed because some values, such as the evaluator, are judged relative to them.
pub fn judge(key: &AnswerKey, claims: &[Claim], claim: &Claim) -> Judgement {
    let (role, truth) = (claim.subject.role, claim.subject.truth.as_ref());
    let is_empty = |value: Option<&Value>| matches!(value, Some(Value::Matrix(_, matrix)) if matrix.height() == 0);
    if truth.map_or(claim.readings.is_empty(), |truth| claim.readings.contains(truth))
        || is_empty(claim.given()) && is_empty(truth)
    {
        let is_tied = key.value(role, true).zip(truth).is_some_and(|(ours, truth)| ours != *truth);
        let is_rounded = truth.is_some_and(|truth| reading::is_coarsely_rounded(key.problem, truth, claim.text));
        let how = [(is_tied, "another codeword is just as close"), (is_rounded, "it is rounded")];
        let how = how.into_iter().find(|how| how.0).map(|how| how.1);
        return Judgement::Right(claim.dialect.map(Dialect::how).or(how).map(Text::from));
    }
    if let Some(how) = claim.readings.iter().find_map(|given| forms::other_form(key, claims, claim, given)) {
        let hows = claim.dialect.map(|dialect| dialect.how().into()).into_iter().chain([how]);
        return Judgement::Right(Some(Text::joined(hows, ", and ")));
    }
    let entry = |place: usize| match role {
        Role::Whole(quantity) => match (quantity.declared().parts, key.part(quantity, place)?) {
            (Parts::AtPositions(_), _) => Some(text!("position {}", key.base() + place)),
            (_, part) => {
                let shown = key.timeline.find_typed(&part.typed()).map_or(part, |(_, fact)| fact.name);
                Some(text!("${}$", shown.label()))
            }
        },
        _ => None,
    };
    Judgement::Wrong {
        mismatch: truth.zip(claim.given()).and_then(|(truth, given)| difference(truth, given, &entry)),
        slip: claim.readings.iter().find_map(|given| slips::named(key, claims, claim, given)),
    }
}

/// The first place at which the members of two values differ.
pub fn first_difference(truth: &Value, given: &Value) -> Option<usize> {
    truth.members()?.iter().zip_longest(&given.members()?).position(|pair| pair.both().is_none_or(|(a, b)| a != b))
}

/// `entry` gives the members their own names, if they have any.
fn difference(truth: &Value, given: &Value, entry: &dyn Fn(usize) -> Option<Text>) -> Option<Mismatch> {
    let mismatch = |what: Text, given: Option<&Value>, truth: Option<&Value>| Mismatch {
        what,
        given: given.map(|given| given.brief(16)),
        expected: truth.map(|truth| truth.brief(16)),
    };
    if let (Value::Poly(a, truth), Value::Poly(_, given)) = (truth, given) {
        let i = (0..truth.len().max(given.len())).find(|&i| truth.coefficient(i) != given.coefficient(i))?;
        let what = match i {
            0 => "the constant term".into(),
            _ => text!("the coefficient of ${}$", power(a.variable, i)),
        };
        return Some(mismatch(what, Some(&a.of(given.coefficient(i))), Some(&a.of(truth.coefficient(i)))));
    }
    let (i, truths, givens) = (first_difference(truth, given)?, truth.members()?, given.members()?);
    let noun = if matches!(truth, Value::Matrix(..)) { "row" } else { "item" };
    let entry = entry(i).unwrap_or(text!("{noun} {}", i + 1));
    let pair = truths.get(i).zip(givens.get(i));
    Some(match pair.and_then(|(truth, given)| difference(truth, given, &|_| None)) {
        Some(inner) => Mismatch { what: text!("{} of {entry}", inner.what), ..inner },
        None if pair.is_some() || matches!(truth, Value::List(_)) => mismatch(entry, givens.get(i), truths.get(i)),
        None => mismatch("the number of entries".into(), Some(&givens.len().into()), Some(&truths.len().into())),
    })
}
