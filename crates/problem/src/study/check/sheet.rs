//! The reader's answers, each matched with what it is about and read as a value.

use itertools::Itertools;

use super::dialects::{self, Dialect};
use super::key::{AnswerKey, Role, Subject};
use super::reading::{is_nothing, readings};
use crate::notation::ParseError;
use crate::problem::InputError;
use crate::problem::input::keys::Entry;
use crate::scene::results::Form;
use crate::scene::{Quantity, Value};

/// One answer that could be read.
#[derive(Clone)]
pub struct Claim<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub subject: Subject,
    /// The possible values of the text, the most favourable first. It is empty if the answer says that there is no such
    /// value.
    pub readings: Vec<Value>,
    /// The dialect from which the readings were translated, if any.
    pub dialect: Option<Dialect>,
}

impl<'a> Claim<'a> {
    pub fn read(key: &AnswerKey, name: &'a str, text: &'a str, subject: Subject) -> Result<Claim<'a>, ParseError> {
        let readings = match (&subject.truth, subject.role) {
            (Some(truth), role) => readings(key.problem, role, truth, text).or_else(|mistake| {
                uncapitalised(text).and_then(|text| readings(key.problem, role, truth, &text).ok()).ok_or(mistake)
            })?,
            (None, _) if is_nothing(text) => Vec::new(),
            (None, role) => {
                let sibling = if let Role::Member(of, _) = role { key.value(Role::Member(of, 0), true) } else { None };
                let read = sibling.and_then(|like| readings(key.problem, role, &like, text).ok());
                read.unwrap_or(vec![Value::Text(text.into())])
            }
        };
        let readings = readings.into_iter().sorted_by_key(|given| subject.truth.as_ref() != Some(given)).collect();
        Ok(Claim { name, text, subject, readings, dialect: None })
    }

    pub fn given(&self) -> Option<&Value> {
        self.readings.first()
    }
}

/// Replaces each `A` by `a`, since Caps Lock or a word processor may have capitalised α. Text such as `A5` is left
/// alone, because it could be hexadecimal.
pub fn uncapitalised(text: &str) -> Option<String> {
    let is_hex = |(a, b): (char, char)| a.is_ascii_hexdigit() && b.is_ascii_hexdigit() && (a == 'A' || b == 'A');
    (text.contains('A') && !text.chars().tuple_windows().any(is_hex)).then(|| text.replace('A', "a"))
}

/// Parses an answer under the most favourable meaning of its name. `None` if the name is unknown.
fn claim<'a>(key: &AnswerKey, entry: &'a Entry) -> Option<Result<Claim<'a>, ParseError>> {
    let read = key.subjects(&entry.name).into_iter().map(|subject| Claim::read(key, &entry.name, &entry.text, subject));
    read.min_by_key(|claim| claim.as_ref().map_or(2, |claim| u8::from(claim.given() != claim.subject.truth.as_ref())))
}

/// The answers that are filled in and can be read, as they stand.
pub fn plain_claims<'a>(key: &AnswerKey<'a>) -> Vec<Claim<'a>> {
    let filled = key.problem.spec.answers.iter().filter(|entry| !entry.text.trim().is_empty());
    filled.filter_map(|entry| claim(key, entry)?.ok()).collect()
}

/// The answers that are filled in and can be parsed, each translated from its known or detected dialect.
pub fn claims<'a>(key: &AnswerKey<'a>) -> Vec<Claim<'a>> {
    let plain = plain_claims(key);
    let mut claims = plain.clone();
    dialects::translate(key, &mut claims);
    let sure = |claim: &Claim<'a>| match key.dialects.is_some() || dialects::is_sure(key, &claims, claim) {
        true => Some(claim.clone()),
        false => plain.iter().find(|own| own.name == claim.name).cloned(),
    };
    claims.iter().filter_map(sure).collect()
}

/// Why an answer cannot be read.
pub fn parse_error(key: &AnswerKey, entry: &Entry) -> String {
    if let Some(Err(mistake)) = claim(key, entry) {
        let error = InputError::pointing(&entry.text, mistake);
        let place =
            error.excerpt().filter(|(_, at)| !at.is_empty()).map(|(text, at)| format!(" at `{}`", &text[at.clone()]));
        return format!("it cannot be read{}: {}.", place.unwrap_or_default(), error.message());
    }
    let advice = match key.names_near(&entry.name).iter().map(|name| format!("`{name}`")).join(" or ") {
        none if none.is_empty() => {
            format!("Its results are {}.", key.report.quantities().map(Quantity::name).join(", "))
        }
        near => format!("Did you mean {near}?"),
    };
    format!("this problem has no result or value of this name. {advice}")
}

/// Puts error values in the order in which their positions would be if they were sorted.
pub fn align(claims: &mut [Claim]) {
    for i in 0..claims.len() {
        let Role::Whole(quantity) = claims[i].subject.role else { continue };
        let Form::Beside(positions) = quantity.declared().form else { continue };
        let positions = claims.iter().find(|claim| claim.subject.role == Role::Whole(positions));
        let ours = positions.and_then(|claim| claim.subject.truth.as_ref()?.numbers());
        let is_mirrored = positions.is_some_and(|claim| claim.dialect.is_some());
        let Some(positions) = positions.and_then(|claim| claim.given()?.numbers()) else { continue };
        // A slip in one position must not put right values out of order.
        let has_slipped = ours.is_some_and(|ours| !positions.iter().sorted().eq(&ours));
        if (has_slipped || is_mirrored) && claims[i].given() == claims[i].subject.truth.as_ref() {
            continue;
        }
        for reading in &mut claims[i].readings {
            if let Value::Word(_, values) = reading
                && values.len() == positions.len()
            {
                *values = positions.iter().zip(&**values).sorted().map(|(_, &value)| value).collect();
            }
        }
    }
}

/// The reader's version of a result. If they gave only some entries, the others are taken from ours.
pub fn claimed(key: &AnswerKey, claims: &[Claim], quantity: Quantity) -> Option<Value> {
    if let Some(whole) = claims.iter().find(|claim| claim.subject.role == Role::Whole(quantity)) {
        return whole.given().cloned();
    }
    let member = |claim: &Claim| match claim.subject.role {
        Role::Member(of, place) if of == quantity => Some((usize::try_from(place).ok()?, claim.given()?.clone())),
        _ => None,
    };
    let given = claims.iter().filter_map(member).collect_vec();
    let ours = given.first().and_then(|_| key.result(quantity))?;
    let mut members = ours.members()?;
    for (place, value) in given {
        if let Some(member) = members.get_mut(place) {
            *member = value;
        }
    }
    Some(match ours {
        Value::Word(a, _) => a.of_word(members.iter().map(Value::element).collect::<Option<Vec<_>>>()?),
        _ => Value::List(members),
    })
}
