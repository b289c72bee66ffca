//! What a recording does: keys, pauses, captions and pointing.

use std::path::Path;

use itertools::Itertools;

use crate::learn::{Author, Beat, Challenge, Lesson};
use crate::problem::input::file;
use crate::text::{Text, lowered};
use crate::view::input::{KeyCode, KeyPress};
use crate::view::keymap;

const MAX_REPEATS: usize = 10_000;

/// One word of a script.
#[derive(Clone, Debug)]
pub enum Action {
    Press(String, KeyPress),
    Type(String),
    Pause(f64),
    /// A caption, which stays until the next one.
    Say(Text),
    /// The name of a value to pick out, until the next key.
    Point(String),
    /// Goes to a step or a stage with no key.
    Go(String),
    /// Turns to a beat of the open lesson.
    Beat(usize),
    /// Waits while words that are on the screen are read.
    Read(Text),
}

/// Mathematics between dollar signs is set as in a lesson. Dollar signs that make no formula are plain text.
fn caption(written: &str) -> Text {
    let in_braces = |words: &str| Ok(Text::quoted(&format!("{{{words}}}")));
    Author::Teacher
        .paragraph(written, &in_braces)
        .unwrap_or_else(|_| Text::quoted(&written.split_whitespace().join(" ")))
}

impl Action {
    /// `Right*3 say:"The syndromes" point:S1 2s : "until root" Enter`, or `@FILE` with the same in it.
    pub fn script(text: &str) -> Result<Vec<Action>, String> {
        let text = match text.strip_prefix('@').filter(|name| name.starts_with(|c: char| !c.is_whitespace())) {
            Some(name) => file::read_text(Path::new(name)).map_err(|error| error.brief())?,
            None => text.into(),
        };
        // A word processor curls the quotation marks, and Notepad ends its lines with a carriage return.
        let words = shell_words::split(&text.replace(['“', '”'], "\"").replace('\r', "\n")).ok();
        let words = words.ok_or("a quotation mark is never closed; a caption with an apostrophe needs double ones")?;
        let actions: Vec<Action> = words.into_iter().flat_map(Action::of_word).collect();
        let is_astray = |pair: &[Action]| matches!(pair, [Action::Say(said), Action::Type(_)] if said.is_empty());
        if actions.windows(2).any(is_astray) {
            return Err("a caption follows its colon with no space, as in say:\"Two errors\"".into());
        }
        Ok(actions)
    }

    fn of_word(word: String) -> Vec<Action> {
        let repeated = word
            .rsplit_once('*')
            .and_then(|(name, count)| Some((name, keymap::parse(name)?, count.parse::<usize>().ok()?)));
        let seconds = word
            .strip_suffix('s')
            .and_then(|number| number.parse().ok())
            .filter(|seconds| (0.0..=3600.0).contains(seconds));
        let (order, rest) = word.split_once(':').unwrap_or_default();
        vec![match (keymap::parse(&word), repeated, seconds, &*order.to_lowercase()) {
            (Some(key), ..) => Action::Press(word.clone(), key),
            (_, Some((name, key, count)), ..) => return vec![Action::Press(name.into(), key); count.min(MAX_REPEATS)],
            (.., Some(seconds), _) => Action::Pause(seconds),
            (.., "say") if rest.is_empty() => Action::Say(Text::default()),
            (.., "say") => Action::Say(caption(rest)),
            (.., "point") => Action::Point(lowered(rest)),
            (.., "go") => Action::Go(rest.into()),
            _ => Action::Type(word.clone()),
        }]
    }

    /// The actions of a reader who takes a lesson and gets every answer right.
    pub fn for_lesson(lesson: &Lesson) -> Vec<Action> {
        let beat = |(i, beat): (usize, &Beat)| {
            let press = |name: &str, code: KeyCode| Action::Press(name.into(), code.into());
            let read = |paragraphs: &[Text]| Action::Read(Text::joined(paragraphs.to_vec(), " "));
            let answer = beat.challenge.as_ref().map(|challenge| match challenge {
                Challenge::Predict(asked) => vec![Action::Type(asked.typed())],
                Challenge::Choose { right, .. } if lesson.has_pages => vec![press("Down", KeyCode::Down); *right],
                Challenge::Choose { right, .. } => vec![Action::Type((right + 1).to_string())],
                Challenge::Break { .. } => Vec::new(),
            });
            let answer = answer.map(|keys| [keys, vec![press("Enter", KeyCode::Enter), read(&beat.then)]].concat());
            [vec![Action::Beat(i), read(&[&beat.say[..], &beat.method].concat())], answer.unwrap_or_default()].concat()
        };
        lesson.beats.iter().enumerate().flat_map(beat).collect()
    }

    pub fn keys(&self) -> Vec<KeyPress> {
        match self {
            Action::Press(_, key) => vec![*key],
            Action::Type(text) => text.chars().map(|c| KeyCode::Char(c).into()).collect(),
            _ => Vec::new(),
        }
    }
}
