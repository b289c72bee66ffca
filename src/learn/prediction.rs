//! A value that the reader must type, and what is said about a wrong one.

use super::beat::{Setting, TERMS, subject};
use super::file::BeatFile;
use crate::notation::{Reader, real};
use crate::problem::Problem;
use crate::scene::{Fact, Value};
use crate::study::check::{self, Judgement};
use crate::text::Text;

/// A number that is not whole may be rounded to about this share of itself.
const ROUNDING: f64 = 0.015;

pub struct Prediction {
    /// The name of one of the problem's values, if that is what is asked for.
    pub name: Option<String>,
    pub value: Value,
    /// None for a value that no single step works out.
    pub fact: Option<Fact>,
    pub(super) step: Option<usize>,
    /// The lesson's own first step towards the answer.
    hint: Text,
    /// A page has said which convention it uses, so an answer by another one is not right.
    is_strict: bool,
    /// What the reader is to work out, which is no answer to itself.
    calculation: String,
    /// Wrong answers that students really give, as they are typed, each with the reply to it.
    pub mistakes: Vec<(String, Text)>,
}

pub enum Verdict {
    Right,
    /// With what is known of the mistake, which may be nothing.
    Wrong(Text),
    Unreadable(String),
}

fn in_field(problem: &Problem, text: &str) -> Result<Value, String> {
    let a = &problem.plan.alphabet;
    let reader = Reader { alphabet: a, root: problem.plan.root, radix: a.radix(), known: &|_| None };
    let poly = reader.expression(text.into()).map_err(|error| error.message)?;
    Ok(if poly.len() <= 1 { a.of(poly.coefficient(0)) } else { a.of_poly(&poly) })
}

fn as_number(text: &str) -> Result<f64, String> {
    real::expression(text.into(), &|_| None).0.map_err(|error| error.message)
}

/// Without its case, and without the marks that only part its items.
fn squeezed(text: &str) -> String {
    text.to_lowercase().replace([' ', ',', ';', '(', ')', '[', ']'], "")
}

impl Prediction {
    pub(super) fn read(file: &BeatFile, setting: &Setting) -> Result<Prediction, String> {
        let (value, origin) = match (&file.ask, &file.calculate, &file.number) {
            (Some(name), ..) => subject(&setting.key, name).map(|(value, subject)| (value, subject.origin))?,
            (_, Some(text), _) => {
                (in_field(setting.problem, text).map_err(|fault| format!("calculate: {fault}"))?, None)
            }
            (.., Some(text)) => (Value::Real(as_number(text).map_err(|fault| format!("number: {fault}"))?), None),
            _ => (Value::Text(file.expect.clone().unwrap_or_default()), None),
        };
        let mistake = |(typed, reply): &(String, String)| Ok((typed.clone(), setting.words(reply)?));
        let mistakes = file.wrong.iter().map(mistake).collect::<Result<_, String>>()?;
        let ((step, fact), hint) = (origin.unzip(), setting.words(&file.hint)?);
        let calculation = squeezed(file.calculate.as_deref().unwrap_or_default());
        let this = Prediction {
            name: file.ask.clone(),
            value,
            fact,
            step,
            hint,
            is_strict: setting.is_page,
            calculation,
            mistakes,
        };
        for (typed, _) in &this.mistakes {
            match this.judge(setting.problem, typed) {
                Verdict::Wrong(_) => {}
                Verdict::Right => return Err(format!("wrong: `{typed}` is the right answer")),
                Verdict::Unreadable(reason) => return Err(format!("wrong: `{typed}` cannot be read: {reason}")),
            }
        }
        Ok(this)
    }

    /// The label in front of the input field.
    pub fn lead(&self) -> Text {
        match (&self.fact, &self.name) {
            (Some(fact), _) => fact.lead(),
            (None, Some(name)) => text!("{}:", name.replace('_', " ")),
            (None, None) => "Answer:".into(),
        }
    }

    pub fn shown_value(&self) -> Text {
        self.value.text(TERMS)
    }

    /// The answer, with its working if it has one.
    pub fn answer(&self) -> Text {
        match (&self.fact, &self.name) {
            (Some(fact), _) => fact.line(8),
            (None, Some(_)) => text!("{} {}", self.lead(), self.shown_value()),
            (None, None) => self.shown_value(),
        }
    }

    /// The answer as a reader would type it.
    pub fn typed(&self) -> String {
        if let Value::Text(text) = &self.value { text.clone() } else { self.value.typed() }
    }

    /// Steps towards the answer, each of which says more than the one before.
    pub fn hints(&self) -> impl Iterator<Item = Text> {
        let rule = self.fact.as_ref().and_then(|fact| Some(text!("The rule is {} {}.", fact.lead(), fact.rule()?)));
        let numbers =
            self.fact.as_ref().and_then(|fact| Some(text!("With the numbers put in, it is {}.", fact.numbers()?)));
        Some(self.hint.clone()).filter(|hint| !hint.is_empty()).or(rule).into_iter().chain(numbers)
    }

    pub fn judge(&self, problem: &Problem, typed: &str) -> Verdict {
        let known_mistake = self.mistakes.iter().find(|(wrong, _)| self.are_same(problem, typed, wrong) == Ok(true));
        let reply = known_mistake.map(|(_, reply)| reply.clone());
        let Some(name) = &self.name else {
            let is_algebra = matches!(self.value, Value::Element(..) | Value::Poly(..));
            let is_unfinished = is_algebra && (typed.contains(['(', '/']) || squeezed(typed) == self.calculation);
            return match self.are_same(problem, typed, &self.typed()) {
                Ok(true) if is_unfinished && squeezed(typed) != squeezed(&self.typed()) => {
                    Verdict::Wrong("That is equal to it, but it still has to be worked out.".into())
                }
                Ok(true) => Verdict::Right,
                Ok(false) => Verdict::Wrong(reply.unwrap_or_default()),
                Err(reason) => Verdict::Unreadable(reason),
            };
        };
        match check::named(problem, name, typed) {
            Ok(Judgement::Right(Some(how))) if self.is_strict => {
                Verdict::Wrong(reply.unwrap_or(text!("That is close: {how}. Give it as this lesson does.")))
            }
            Ok(Judgement::Right(_)) => Verdict::Right,
            Ok(Judgement::Wrong { mismatch, slip }) => Verdict::Wrong(
                reply.or(slip).or(mismatch.map(|mismatch| text!("Look at {}.", mismatch.what))).unwrap_or_default(),
            ),
            Err(error) => reply.map_or(Verdict::Unreadable(error.message), Verdict::Wrong),
        }
    }

    /// Whether what is typed means the same as a given text, when both are read like the answer.
    fn are_same(&self, problem: &Problem, typed: &str, given: &str) -> Result<bool, String> {
        Ok(match self.value {
            _ if squeezed(typed) == squeezed(given) => true,
            Value::Element(..) | Value::Poly(..) => in_field(problem, typed)? == in_field(problem, given)?,
            Value::Real(_) | Value::Count(_) => {
                let (typed, given) = (as_number(typed)?, as_number(given)?);
                (typed - given).abs() <= if given.fract() == 0.0 { 1e-9 } else { ROUNDING * given.abs() }
            }
            _ => false,
        })
    }
}
