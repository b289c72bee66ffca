//! A lesson: a plain sequence of beats, each a place in a live problem and some words about it.

use itertools::Itertools;
use toml::{Table, Value as Toml};

use super::file::{BeatFile, LessonFile, origin, parse};
use super::words::Author;
use crate::examples;
use crate::notation::nearest;
use crate::problem::input::keys::Entry;
use crate::problem::spec::vocabulary::normalised;
use crate::problem::{InputError, Key, Keys, Problem};
use crate::scene::{Fact, Value};
use crate::study::check::{self, AnswerKey, Judgement, Subject};
use crate::study::topics::{TOPICS, Topic};
use crate::text::{Text, sanitize_line};
use crate::timeline::Outcome;

/// The keys that a beat may press. None of them has an effect, so opening a lesson can never write a file.
const KEYS: [&str; 15] = ["r", "t", "i", "o", "n", "c", "Tab", "Right", "Left", "Up", "Down", "Home", "End", "[", "]"];
const MAX_PRESSES: usize = 100;
const MAX_BEATS: usize = 200;
const OUTCOMES: [Outcome; 5] =
    [Outcome::Clean, Outcome::Corrected, Outcome::Miscorrected, Outcome::Failed, Outcome::Doubtful];
/// The terms of a value that a sentence has room for.
const TERMS: usize = 36;

pub struct Lesson {
    /// Its name in the course, or the path of a teacher's file.
    pub name: String,
    pub title: Text,
    pub about: Text,
    pub practice: Option<&'static Topic>,
    /// Never empty.
    pub beats: Vec<Beat>,
}

pub struct Beat {
    pub problem: Problem,
    /// From 0.
    pub step: usize,
    /// The names of the keys that are pressed on arrival.
    pub keys: Vec<&'static str>,
    /// The value that the cursor is put on.
    pub point: Option<Fact>,
    pub say: Text,
    pub challenge: Option<Challenge>,
    /// What is said once the challenge is met.
    pub then: Text,
}

pub enum Challenge {
    Predict(Box<Prediction>),
    Choose {
        choices: Vec<Text>,
        right: usize,
    },
    /// The reader must change the problem until a condition holds. `broken` is one way to do that.
    Break {
        condition: Condition,
        broken: Box<Problem>,
    },
}

pub struct Prediction {
    pub name: String,
    pub value: Value,
    /// None for a result that no single step works out.
    pub fact: Option<Fact>,
}

pub enum Condition {
    Outcome(Vec<Outcome>),
    Value { name: String, typed: String },
}

impl Prediction {
    /// The label in front of the input field.
    pub fn lead(&self) -> Text {
        self.fact.as_ref().map_or_else(|| text!("{}:", self.name.replace('_', " ")), Fact::lead)
    }

    pub fn answer(&self) -> Text {
        self.fact.as_ref().map_or_else(|| text!("{} {}", self.lead(), self.value.text(TERMS)), |fact| fact.line(8))
    }
}

impl Condition {
    fn read(text: &str) -> Result<Condition, String> {
        if let Some((name, typed)) = text.split_once('=') {
            return Ok(Condition::Value { name: name.trim().into(), typed: typed.trim().into() });
        }
        let outcome = |name: &str| OUTCOMES.into_iter().find(|outcome| outcome.name() == name.trim());
        let expected = || format!("until: expected NAME = VALUE, or some of {}", OUTCOMES.map(Outcome::name).join("|"));
        text.split('|').map(outcome).collect::<Option<_>>().map(Condition::Outcome).ok_or_else(expected)
    }

    pub fn holds(&self, problem: &Problem) -> bool {
        match self {
            Condition::Outcome(outcomes) => outcomes.contains(&problem.solve().outcome()),
            Condition::Value { name, typed } => matches!(check::named(problem, name, typed), Ok(Judgement::Right(_))),
        }
    }
}

impl Lesson {
    /// A teacher's file. `name` is its path.
    pub fn from_text(text: &str, name: &str) -> Result<Lesson, InputError> {
        Lesson::read(text, name, Author::Teacher)
    }

    pub(super) fn read(text: &str, name: &str, author: Author) -> Result<Lesson, InputError> {
        let file: LessonFile = parse(text, name)?;
        let at = |byte: usize, message: String| {
            InputError::new(sanitize_line(&message)).found_at(Some(&origin(name, text, byte)))
        };
        if !(1..=MAX_BEATS).contains(&file.beats.len()) {
            return Err(at(0, format!("a lesson needs from 1 to {MAX_BEATS} tables headed [[beat]]")));
        }
        let topic = |name: &toml::Spanned<String>| {
            TOPICS.iter().find(|topic| topic.name == normalised(name.get_ref())).ok_or_else(|| {
                let names = TOPICS.iter().map(|topic| topic.name).join(", ");
                at(name.span().start, format!("practice: expected one of {names}"))
            })
        };
        let practice = file.practice.as_ref().map(topic).transpose()?;
        let mut beats: Vec<Beat> = Vec::new();
        for (number, written) in (1..).zip(&file.beats) {
            let beat = beat(written.get_ref(), beats.last(), author);
            beats.push(beat.map_err(|fault| at(written.span().start, format!("beat {number}: {fault}")))?);
        }
        let [title, about] = [&file.title, &file.about].map(|words| author.plain(words.trim()));
        Ok(Lesson { name: name.into(), title, about, practice, beats })
    }
}

/// Some keys with others laid over them. An empty value removes a key.
fn overlaid(mut keys: Keys, table: &Table) -> Result<Keys, InputError> {
    // As on the command line, a word that is made anew replaces the one that was given.
    if Key::MAKING_A_WORD.iter().any(|key| table.contains_key(key.name())) {
        keys = keys.without(&[Key::Received]);
    }
    for (name, _) in table.iter().filter(|(_, value)| value.as_str() == Some("")) {
        keys = keys.try_with(name, "")?;
    }
    for entry in Keys::from_toml(&table.to_string(), "its keys")?.iter() {
        keys.insert(Entry { origin: None, ..entry.clone() })?;
    }
    Ok(keys)
}

fn problem(keys: Keys, table: Option<&Table>) -> Result<Problem, String> {
    let keys = match table {
        Some(table) => overlaid(keys, table),
        None => Ok(keys),
    };
    keys.and_then(Problem::with_first_choices).map_err(|error| error.brief())
}

/// The problem that a beat opens, if it does not stay with the last one.
fn opened(file: &BeatFile, before: Option<&Beat>) -> Result<Option<Problem>, String> {
    let example = |name: &String| {
        let keys = examples::named(name).map(|example| example.keys().without(&[Key::Title, Key::Notes]));
        keys.ok_or_else(|| match nearest(name, examples::all().map(|example| example.name)) {
            Some(near) => format!("there is no example `{name}`; did you mean `{near}`?"),
            None => format!("there is no example `{name}`; `errata examples` lists them"),
        })
    };
    let fresh = match (file.example.as_ref().map(example).transpose()?, &file.problem) {
        (None, None) => None,
        (keys, table) => Some(problem(keys.unwrap_or_default(), table.as_ref())?),
    };
    match (&file.set, fresh.as_ref().or(before.map(|beat| &beat.problem))) {
        (Some(set), Some(base)) if file.until.is_none() => problem(base.keys(), Some(set)).map(Some),
        _ => Ok(fresh),
    }
}

fn subject(key: &AnswerKey, name: &str) -> Result<(Value, Subject), String> {
    let found = key.subjects(name).into_iter().find_map(|subject| Some((subject.truth.clone()?, subject)));
    found.ok_or_else(|| match &key.names_near(name)[..] {
        _ if name.parse::<i64>().is_ok() => format!("braces hold the name of a value; for a power write x^({name})"),
        [] => format!("this problem has no value `{name}`"),
        near => format!("this problem has no value `{name}`; did you mean {}?", near.join(" or ")),
    })
}

fn made(key: &AnswerKey, name: &str) -> Result<(usize, Fact), String> {
    subject(key, name)?.1.origin.ok_or_else(|| format!("no single step works out `{name}`"))
}

fn place(key: &AnswerKey, at: &Toml) -> Result<usize, String> {
    let (stages, count) = (key.timeline.stages(), key.timeline.len());
    let at = at.as_str().map_or_else(|| at.to_string(), |at| at.trim().into());
    let stage = |is_named: fn(&str, &str) -> bool| {
        let steps =
            |name: &str| stages.iter().find(|stage| is_named(stage.stage.title(), name)).map(|stage| &stage.steps);
        steps(&at).map(|steps| steps.start).or_else(|| Some(steps(at.strip_suffix(" end")?)?.end - 1))
    };
    let step = match (at.as_str(), at.parse::<usize>()) {
        ("start", _) => Some(0),
        ("end", _) => count.checked_sub(1),
        (_, Ok(step)) => step.checked_sub(1).filter(|&step| step < count),
        // `Locator` is a stage and `locator` a value.
        _ => stage(|ours, theirs| ours == theirs)
            .or_else(|| Some(made(key, &at).ok()?.0))
            .or_else(|| stage(str::eq_ignore_ascii_case)),
    };
    step.ok_or_else(|| {
        let stages = stages.iter().map(|span| span.stage.title()).join(", ");
        format!("at: `{at}` is not start, end, a step up to {count}, the name of a value, or one of {stages}")
    })
}

fn parse_keys(script: &str) -> Result<Vec<&'static str>, String> {
    let press = |word: &str| {
        let (name, times) = word.split_once('*').unwrap_or((word, "1"));
        let times = times.parse().ok().filter(|&times| times <= MAX_PRESSES)?;
        Some(vec![*KEYS.iter().find(|key| **key == name)?; times])
    };
    let refusal =
        |word| format!("keys: `{word}` is not one of {}, or a repeat up to Right*{MAX_PRESSES}", KEYS.join(" "));
    script.split_whitespace().map(|word| press(word).ok_or_else(|| refusal(word))).flatten_ok().collect()
}

fn break_challenge(file: &BeatFile, until: &str, whole: &Problem) -> Result<Challenge, String> {
    let set = file.set.as_ref().ok_or("until: it needs `set`, a change of keys that does it")?;
    let (condition, broken) = (Condition::read(until)?, problem(whole.keys(), Some(set))?);
    match (condition.holds(whole), condition.holds(&broken)) {
        (true, _) => Err(format!("until: `{until}` is so before anything is changed")),
        (_, false) => Err(format!("set: that change does not bring about `{until}`")),
        _ => Ok(Challenge::Break { condition, broken: Box::new(broken) }),
    }
}

fn beat(file: &BeatFile, before: Option<&Beat>, author: Author) -> Result<Beat, String> {
    let (problem, mut step) = match (opened(file, before)?, before) {
        (Some(problem), _) => (problem, 0),
        (None, Some(before)) => (before.problem.clone(), before.step),
        (None, None) => return Err("the first beat needs an `example` or a `problem`".into()),
    };
    let key = AnswerKey::new(&problem);
    let words = |written: &str| author.paragraph(written, &|name| Ok(subject(&key, name)?.0.text(TERMS)));
    let point = file.point.as_ref().map(|name| made(&key, name)).transpose()?;
    step = point.as_ref().map_or(step, |(step, _)| *step);
    let challenge = match (&file.ask, &file.choices[..], file.answer, &file.until) {
        (None, [], None, None) if file.then.is_empty() => None,
        (None, [], None, None) => return Err("`then` comes after `ask`, `choices` or `until`".into()),
        (Some(name), [], None, None) => {
            let (value, Subject { origin, .. }) = subject(&key, name)?;
            step = origin.as_ref().map_or(step, |(step, _)| *step);
            let prediction = Prediction { name: name.clone(), value, fact: origin.map(|(_, fact)| fact) };
            Some(Challenge::Predict(Box::new(prediction)))
        }
        (None, choices @ [_, _, ..], Some(answer), None) if (1..=choices.len()).contains(&answer) => {
            let choices = choices.iter().map(|choice| words(choice)).try_collect()?;
            Some(Challenge::Choose { choices, right: answer - 1 })
        }
        (None, [], None, Some(until)) => Some(break_challenge(file, until, &problem)?),
        (None, _, _, None) => return Err("expected two or more `choices`, and in `answer` the number of one".into()),
        _ => return Err("a beat has only one of `ask`, `choices` with its `answer`, and `until`".into()),
    };
    Ok(Beat {
        step: file.at.as_ref().map_or(Ok(step), |at| place(&key, at))?,
        keys: parse_keys(&file.keys)?,
        point: point.map(|(_, fact)| fact),
        say: words(&file.say)?,
        then: words(&file.then)?,
        challenge,
        problem: problem.clone(),
    })
}
