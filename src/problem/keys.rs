//! A problem's keys, as they were typed.

use std::sync::Arc;

use itertools::Itertools;

use super::InputError;
use super::file::REPEATED;
use super::vocabulary::{KEYS, PARTS, lookup, normalised};
use crate::notation::nearest;
use crate::notation::text::harmless_line;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub text: Arc<str>,
    /// The file and line that it came from.
    pub origin: Option<String>,
    /// Whether the text is a whole file, which could also be meant as raw bytes.
    pub may_be_raw: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    pub entries: Vec<Entry>,
    /// The reader's own results, for checking.
    pub answers: Vec<Entry>,
}

impl Entry {
    pub fn new(name: &str, text: &str) -> Entry {
        Entry { name: name.into(), text: text.into(), origin: None, may_be_raw: false }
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

    /// The values of a key that may be given several times.
    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.get(name).into_iter().flat_map(|text| text.split(REPEATED))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter()
    }

    /// Sets a key in any spelling, or removes it if the text is blank.
    pub fn insert(&mut self, mut entry: Entry) -> Result<(), InputError> {
        let name = normalised(&entry.name);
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
        let flag = |entry: &Entry| format!(" --{} {}", entry.name, quoted(&entry.text));
        let flags = self.iter().filter(|entry| !["task", "title", "notes"].contains(&&*entry.name)).map(flag).join("");
        format!("errata {}{flags}", self.get("task").map_or("decode".into(), normalised))
    }
}

fn quoted(text: &str) -> String {
    let text = harmless_line(&text.trim().replace('\n', "; "));
    let is_bare = text.chars().all(|c| c.is_ascii_alphanumeric() || "+-./:,_".contains(c));
    if is_bare { text } else { format!("'{}'", text.replace('\'', "'\\''")) }
}
