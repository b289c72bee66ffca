//! One beat of a lesson, read from its table in the file.

use itertools::Itertools;
use toml::{Table, Value as Toml};

use super::challenge::Challenge;
use super::file::BeatFile;
use super::picture::Picture;
use super::words::Author;
use crate::examples;
use crate::notation::nearest;
use crate::problem::input::keys::Entry;
use crate::problem::{InputError, Key, Keys, Problem};
use crate::scene::{Fact, Value};
use crate::study::check::{AnswerKey, Subject};
use crate::text::Text;

/// The keys that a beat may press. None of them has an effect, so opening a lesson can never write a file.
const KEYS: [&str; 15] = ["r", "t", "i", "o", "n", "c", "Tab", "Right", "Left", "Up", "Down", "Home", "End", "[", "]"];
const MAX_PRESSES: usize = 100;
/// The terms of a value that a sentence has room for.
pub const TERMS: usize = 36;

pub struct Beat {
    pub problem: Problem,
    /// From 0.
    pub step: usize,
    /// The names of the keys that are pressed on arrival.
    pub keys: Vec<&'static str>,
    /// The value that the cursor is put on.
    pub point: Option<Fact>,
    pub picture: Picture,
    pub heading: Text,
    /// The lines of working that its page shows.
    pub working: Vec<Fact>,
    /// In paragraphs.
    pub say: Vec<Text>,
    /// The steps of a method that it states.
    pub method: Vec<Text>,
    pub challenge: Option<Challenge>,
    /// What is said once the challenge is met.
    pub then: Vec<Text>,
}

/// What the words of a beat are read against.
pub struct Setting<'a> {
    pub key: AnswerKey<'a>,
    pub problem: &'a Problem,
    pub author: Author,
    pub is_page: bool,
}

impl Setting<'_> {
    pub fn words(&self, written: &str) -> Result<Text, String> {
        self.author.paragraph(written, &|name| Ok(subject(&self.key, name)?.0.text(TERMS)))
    }

    /// An empty line starts a new paragraph.
    fn paragraphs(&self, written: &str) -> Result<Vec<Text>, String> {
        let lines = written.lines().collect_vec();
        let paragraphs = lines.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty());
        paragraphs.map(|lines| self.words(&lines.join(" "))).collect()
    }
}

impl Beat {
    pub(super) fn read(file: &BeatFile, before: Option<&Beat>, author: Author, is_page: bool) -> Result<Beat, String> {
        let (problem, step) = match (opened(file, before)?, before) {
            (Some(problem), _) => (problem, 0),
            (None, Some(before)) => (before.problem.clone(), before.step),
            (None, None) => return Err("the first beat needs an `example` or a `problem`".into()),
        };
        if !is_page && (file.show.is_some() || file.table.is_some() || !file.working.is_empty()) {
            return Err("`show`, `table` and `working` need `version = 2` at the top of the file".into());
        }
        let setting = Setting { key: AnswerKey::new(&problem), problem: &problem, author, is_page };
        let key = &setting.key;
        let (point, challenge) =
            (file.point.as_ref().map(|name| made(key, name)).transpose()?, Challenge::read(file, &setting)?);
        let asked = challenge.as_ref().and_then(Challenge::step);
        let usual = asked.or(point.as_ref().map(|(step, _)| *step)).unwrap_or(step);
        let step = file.at.as_ref().map_or(Ok(usual), |at| place(key, at))?;
        if is_page && asked.is_some_and(|asked| asked < step) {
            return Err("at: that comes after the step that works out the answer".into());
        }
        Ok(Beat {
            step,
            keys: parse_keys(&file.keys)?,
            point: point.map(|(_, fact)| fact),
            picture: Picture::read(file, before.map(|beat| &beat.picture), &setting)?,
            heading: setting.words(&file.heading)?,
            working: file.working.iter().map(|name| Ok::<_, String>(made(key, name)?.1)).try_collect()?,
            say: setting.paragraphs(&file.say)?,
            method: file.method.iter().map(|line| setting.words(line)).try_collect()?,
            then: setting.paragraphs(&file.then)?,
            challenge,
            problem: problem.clone(),
        })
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

pub fn problem(keys: Keys, table: Option<&Table>) -> Result<Problem, String> {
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

pub fn subject(key: &AnswerKey, name: &str) -> Result<(Value, Subject), String> {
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
