//! A problem's keys, as they were typed.

use std::sync::Arc;

use itertools::Itertools;

use super::InputError;
use super::attached::Origin;
use super::file::{CURRENT_VERSION, REPEATED, VERSION};
use super::source::choose;
use super::vocabulary::{KEYS, PARTS, canonical, lookup, normalised};
use crate::notation::nearest;
use crate::text::sanitize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub text: Arc<str>,
    /// The file and line that it came from.
    pub origin: Option<String>,
    pub made_from: Origin,
    /// The bytes of the file that the text names, for a code that takes them as they are.
    pub file: Option<Arc<Vec<u8>>>,
    /// Whether it comes from a file of version 1, in which a few things meant something else.
    pub is_version_1: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    pub entries: Vec<Entry>,
    /// The reader's own results, for checking.
    pub answers: Vec<Entry>,
}

impl Entry {
    pub fn new(name: &str, text: &str) -> Entry {
        Entry {
            name: name.into(),
            text: text.into(),
            origin: None,
            made_from: Origin::Text,
            file: None,
            is_version_1: false,
        }
    }

    /// The value with no control characters, and on one line where that means the same.
    fn as_argument(&self) -> String {
        let lines = || self.text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        sanitize(&match self.name.rsplit('.').next() {
            Some("text") => self.text.to_string(),
            Some("generator" | "parity-check" | "puncture" | "polynomials") => lines().join("; "),
            _ => lines().join("\n"),
        })
    }
}

impl Keys {
    pub fn from_pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Keys, InputError> {
        pairs.into_iter().try_fold(Keys::default(), |keys, (name, text)| keys.try_with(name, text))
    }

    pub fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.entry(name).map(|entry| &*entry.text)
    }

    /// A key that is one of a few words, and that no standard sets.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>, InputError> {
        let Some(Entry { text, origin, .. }) = self.entry(name) else { return Ok(None) };
        let placed = |mistake| InputError::pointing(text, mistake).of_key(name).found_at(origin.as_deref());
        choose((**text).into(), choices).map(Some).map_err(placed)
    }

    /// The values of a key that may be given several times.
    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.get(name).into_iter().flat_map(|text| text.split(REPEATED))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter()
    }

    /// Sets a key in any spelling, or removes it if the text is blank.
    pub fn insert(&mut self, mut entry: Entry) -> Result<(), InputError> {
        let name = canonical(&entry.name);
        if name == VERSION {
            return self.set_version(&entry);
        }
        if lookup(&name).is_none() {
            let (part, key) = name
                .split_once('.')
                .filter(|(part, _)| PARTS.contains(part))
                .map_or((String::new(), &*name), |(part, key)| (format!("{part}."), key));
            let hint = nearest(key, KEYS.iter().map(|key| key.name))
                .map(|key| format!("; did you mean `{part}{key}`?"))
                .unwrap_or_default();
            return Err(InputError::new(format!(
                "there is no key `{}`{hint}",
                entry.name.chars().take(60).collect::<String>()
            ))
            .found_at(entry.origin.as_deref()));
        }
        entry.name = name;
        match (self.entries.iter().position(|old| old.name == entry.name), entry.text.trim().is_empty()) {
            (Some(place), true) => drop(self.entries.remove(place)),
            (Some(place), false) => self.entries[place] = entry,
            (None, true) => {}
            (None, false) => self.entries.push(entry),
        }
        Ok(())
    }

    fn set_version(&mut self, version: &Entry) -> Result<(), InputError> {
        match version.text.trim() {
            "" | "1" => {}
            CURRENT_VERSION => *self = std::mem::take(self).current(),
            _ => {
                let refusal = format!("expected 1 or {CURRENT_VERSION}; a later version needs a later errata");
                return Err(InputError::new(refusal).of_key(VERSION).found_at(version.origin.as_deref()));
            }
        }
        Ok(())
    }

    /// The same keys, to be read by today's rules.
    pub fn current(mut self) -> Keys {
        for entry in self.entries.iter_mut().chain(&mut self.answers) {
            entry.is_version_1 = false;
        }
        self
    }

    pub fn try_with(mut self, name: &str, text: &str) -> Result<Keys, InputError> {
        self.insert(Entry::new(name, text)).map(|()| self)
    }

    /// For the keys that the program names itself.
    pub fn with(self, name: &str, text: impl ToString) -> Keys {
        self.try_with(name, &text.to_string()).expect("the key is in the vocabulary")
    }

    pub fn without(self, names: &[&str]) -> Keys {
        names.iter().fold(self, |keys, name| keys.with(name, ""))
    }

    /// The command that poses the same problem.
    pub fn command_line(&self) -> String {
        let task = self.get("task").map_or("decode".into(), normalised);
        let posed = self.iter().filter(|entry| !["task", "title", "notes"].contains(&&*entry.name));
        let flags = posed.flat_map(|entry| [format!("--{}", entry.name), entry.as_argument()]);
        let words = ["errata".into(), sanitize(&task)].into_iter().chain(flags).collect_vec();
        shell_words::join(words)
    }
}
