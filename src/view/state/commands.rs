//! The commands typed after a colon.

use itertools::Itertools;

use super::level::Goal;
use super::session::Session;
use crate::learn::glossary;
use crate::notation::nearest;
use crate::problem::spec::vocabulary::{lookup, normalised};
use crate::problem::{Key, Keys, Problem};
use crate::view::{Effect, WriteRequest};

pub const USAGES: [(&str, &str); 7] = [
    ("until", "until EVENT, STAGE or NAME: run on to it"),
    ("set", "set KEY VALUE: change the problem; no value removes the key"),
    ("compare", "compare ALGORITHM, or compare KEY VALUE"),
    ("save", "save FILE: write the problem file"),
    ("export", "export FILE.txt, .md, .tex, .json, .svg, .png or .cast"),
    ("help", "help TERM or SYMBOL: what it means"),
    ("quit", "quit"),
];

fn split(line: &str) -> (&str, &str) {
    let line = line.trim_start();
    line.split_once([' ', '=']).map_or((line, ""), |(word, rest)| (word, rest.trim_start_matches([' ', '='])))
}

fn unquoted(text: &str) -> &str {
    ["'", "\""].iter().find_map(|quote| text.trim().strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text.trim())
}

/// The term that a command asks about, if it is `help`.
pub fn help_argument(line: &str) -> Option<&str> {
    let (verb, term) = split(line);
    ["help", "h"].contains(&verb).then(|| unquoted(term))
}

impl Session {
    /// The words that could finish the last word of a command, and where that word starts.
    pub fn completions(&self, line: &str) -> (usize, Vec<String>) {
        let start = line.rfind(' ').map_or(0, |space| space + 1);
        let timeline = &self.level().timeline;
        let owned = |words: &[&str]| words.iter().map(|word| word.to_string()).collect_vec();
        let keys = || Key::ALL.iter().filter(|&&key| self.problem.task.takes(key)).map(Key::to_string);
        let words: Vec<String> = match line[..start].split_whitespace().collect_vec()[..] {
            [] => owned(&USAGES.map(|usage| usage.0)),
            ["until"] => owned(&timeline.events())
                .into_iter()
                .chain(timeline.stages().iter().map(|span| normalised(span.stage.title())))
                .unique()
                .collect(),
            ["help"] => glossary::all().iter().map(|entry| normalised(&entry.term)).collect(),
            ["set"] => keys().collect(),
            ["compare"] => owned(&Key::Algorithm.choices()).into_iter().chain(keys()).collect(),
            ["set" | "compare", key] => lookup(key).map(|key| owned(&key.choices())).unwrap_or_default(),
            _ => Vec::new(),
        };
        (start, words.into_iter().filter(|word| word.starts_with(&line[start..])).collect())
    }

    /// The keys after a `set` command, if they are ambiguous and the reader must be asked about them.
    pub fn ambiguous_keys(&self, line: &str) -> Option<Keys> {
        let ("set", change) = split(line) else { return None };
        let (key, value) = split(change);
        let keys = self.problem.keys().try_with(key, unquoted(value)).ok()?;
        Problem::new(keys.clone()).is_err_and(|error| error.is_question()).then_some(keys)
    }

    pub fn run_command(&mut self, line: &str) -> Result<Option<Effect>, String> {
        let (verb, rest) = split(line);
        let changed =
            |text: &str| self.problem.with(split(text).0, unquoted(split(text).1)).map_err(|error| error.brief());
        let usage = USAGES
            .iter()
            .find(|(name, _)| !verb.is_empty() && (*name == verb || verb.len() == 1 && name.starts_with(verb)));
        match (usage.map(|usage| usage.0), verb.parse::<usize>()) {
            _ if verb.is_empty() => {}
            (_, Ok(step)) if self.comparison.is_some() => self.compare_at(step.saturating_sub(1)),
            (_, Ok(step)) => self.go(Goal::Step(step.saturating_sub(1))),
            (Some("quit"), _) => return Ok(Some(Effect::Quit)),
            (Some(_), _) if rest.is_empty() => return Err(format!("expected {}", usage.map_or("", |usage| usage.1))),
            (Some("until"), _) => self.until(rest.trim())?,
            (Some("set"), _) => {
                self.change(changed(rest)?);
                self.is_edited = true;
            }
            (Some("compare"), _) if split(rest).1.is_empty() => self.compare(changed(&format!("algorithm {rest}"))?),
            (Some("compare"), _) => self.compare(changed(rest)?),
            (Some(verb), _) => return Ok(Some(self.write(unquoted(rest).into(), verb == "export"))),
            (None, _) => {
                let hint = nearest(verb, USAGES.map(|usage| usage.0))
                    .map(|name| format!("did you mean {name}? "))
                    .unwrap_or_default();
                return Err(format!("{hint}expected a step number, {}", USAGES.map(|usage| usage.0).join(", ")));
            }
        }
        Ok(None)
    }

    fn write(&self, file_name: String, is_export: bool) -> Effect {
        Effect::Write(Box::new(WriteRequest {
            file_name,
            problem: self.problem.clone(),
            export: is_export.then_some(self.root.step),
            overwrite: false,
        }))
    }

    fn until(&mut self, text: &str) -> Result<(), String> {
        self.comparison = None;
        let level = self.level();
        let (event, argument) = split(text);
        let timeline = &level.timeline;
        let event = timeline.events().into_iter().find(|known| normalised(event).starts_with(known));
        let stage = || {
            timeline
                .stages()
                .into_iter()
                .find(|span| normalised(span.stage.title()) == normalised(text))
                .map(|stage| stage.steps.start)
        };
        let step = match event.filter(|event| *event == text || stage().is_none()) {
            Some(event) => {
                let argument = argument.split_whitespace().find_map(|word| word.parse().ok());
                let from_start = argument.is_some() || level.is_last();
                timeline
                    .until(event, argument, if from_start { 0 } else { level.step + 1 })
                    .ok_or_else(|| format!("no {event} comes after this step"))?
            }
            None => stage().or_else(|| Some(timeline.find_near(text, level.step)?.0)).ok_or_else(|| {
                format!(
                    "expected the name of a value such as S2, or one of {}",
                    self.completions("until ").1.join(", ")
                )
            })?,
        };
        self.go(Goal::Step(step));
        Ok(())
    }
}
