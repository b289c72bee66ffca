//! A decode that goes on from the reader's value in place of one of its own.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;

use super::key::{AnswerKey, Role};
use super::sheet::{Claim, claimed};
use crate::notation::{ParseError, TextSlice};
use crate::problem::{Key, Problem, Read};
use crate::scene::{Quantity, Value};
use crate::text::Text;
use crate::timeline::Recorder;

/// The problem with its key `suppose` carried out, if it has one.
pub fn applied(mut problem: Problem) -> Read<Problem> {
    let Some(values) = problem.spec.read(Key::Suppose, |text| read(&AnswerKey::new(&problem), text))? else {
        return Ok(problem);
    };
    let typed = problem.spec.text(Key::Suppose).unwrap_or_default().split_whitespace().join(" ");
    problem.plan.heading.insert(0, text!("supposing {}", Text::quoted(&typed)));
    problem.remarks.push(format!("these are not the true results: the decode supposes that {typed}"));
    let script = problem.plan.script.clone();
    problem.plan.script = Arc::new(move |out: &mut Recorder| {
        out.supposed = values.clone();
        script(out)?;
        if out.report.outcome.is_success() {
            out.doubt("it rests on a supposed value".into());
        }
        Ok(())
    });
    Ok(problem)
}

/// Each is `NAME = value`, with a semicolon or a line break between them.
fn read<'a>(key: &AnswerKey, text: TextSlice<'a>) -> Result<HashMap<Quantity, Value>, ParseError> {
    let changeable = &key.report.changeable;
    let claim = |line: TextSlice<'a>| {
        let (name, value) =
            line.split_once('=').ok_or_else(|| line.error("expected a name and a value, as in S3 = a^4"))?;
        let (name, value) = (name.trimmed(), value.trimmed());
        let is_changeable =
            |role: Role| matches!(role, Role::Whole(of) | Role::Member(of, _) if changeable.contains(&of));
        let subject =
            key.subjects(name.text).into_iter().find(|subject| subject.truth.is_some() && is_changeable(subject.role));
        let subject = subject.ok_or_else(|| match &changeable[..] {
            [] => name.error("this decoder cannot go on from a changed value"),
            all => name.error(format!(
                "this decode can go on only from another value of: {}",
                all.iter().map(|of| of.name()).join(", ")
            )),
        })?;
        Claim::read(key, name.text, value.text, subject).map_err(|mistake| value.error(mistake.message))
    };
    let lines = text.split(|c| c == ';' || c == '\n').filter(|line| !line.trimmed().text.is_empty());
    let claims: Vec<Claim> = lines.map(claim).try_collect()?;
    let values: HashMap<Quantity, Value> =
        changeable.iter().filter_map(|&of| Some((of, claimed(key, &claims, of)?))).collect();
    let length = |value: &Value| value.symbols().map(<[_]>::len);
    match values.iter().find(|&(&of, value)| key.report.get(of).map(length) != Some(length(value))) {
        Some((of, _)) => Err(text.error(format!("the value for {} has the wrong length", of.name()))),
        None => Ok(values),
    }
}
