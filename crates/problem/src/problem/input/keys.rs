//! A problem's keys, as they were typed.

use std::sync::Arc;

use itertools::Itertools;

use super::attached::Origin;
use super::file::{CURRENT_VERSION, VERSION};
use crate::notation::{ParseError, TextSlice, nearest};
use crate::problem::spec::values::{NO_FILE_HERE, Value};
use crate::problem::spec::vocabulary::{canonical, lookup, normalised};
use crate::problem::spec::{Part, Word};
use crate::problem::{InputError, Key, Read, Setting, Task};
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
    pub fn new(name: impl AsRef<str>, text: &str) -> Entry {
        Entry {
            name: name.as_ref().into(),
            text: text.into(),
            origin: None,
            made_from: Origin::Text,
            file: None,
            is_version_1: false,
        }
    }

    pub fn key(&self) -> Option<Key> {
        lookup(&self.name)
    }

    /// Its key, with the value that its text stands for.
    pub fn setting(&self) -> Read<Setting> {
        let key = self.key().ok_or_else(|| InputError::new("there is no such key").of_key(&self.name))?;
        match &self.file {
            Some(bytes) if key == Key::Received => Ok(Setting::Received(Word::File(bytes.clone()))),
            Some(bytes) => Ok(Setting::Message(Word::File(bytes.clone()))),
            None => key.parse(&self.text).map_err(|mistake| self.placed(mistake)),
        }
    }

    fn placed(&self, mut mistake: ParseError) -> InputError {
        if self.text.trim_start().starts_with('@') {
            mistake.message = NO_FILE_HERE.into();
        }
        InputError::in_key(&self.name, &self.text, mistake).found_at(self.origin.as_deref())
    }

    /// The value with no control characters, and on one line where that means the same.
    fn as_argument(&self) -> String {
        let lines = || self.text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        sanitize(&match self.key() {
            Some(Key::Text) => self.text.to_string(),
            Some(Key::Generator | Key::ParityCheck | Key::Puncture | Key::Polynomials) => lines().join("; "),
            _ => lines().join("\n"),
        })
    }
}

impl Keys {
    pub fn from_pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Keys, InputError> {
        pairs.into_iter().try_fold(Keys::default(), |keys, (name, text)| keys.try_with(name, text))
    }

    pub fn entry(&self, name: impl AsRef<str>) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name.as_ref())
    }

    pub fn get(&self, name: impl AsRef<str>) -> Option<&str> {
        self.entry(name).map(|entry| &*entry.text)
    }

    /// One value, for what must be known before the files that the keys name can be read.
    pub fn value<T: Value>(&self, key: Key) -> Read<Option<T>> {
        let parse =
            |entry: &Entry| T::parse(TextSlice::from(&*entry.text).trimmed()).map_err(|mistake| entry.placed(mistake));
        self.entry(key).map(parse).transpose()
    }

    pub fn task(&self) -> Read<Task> {
        Ok(self.value(Key::Task)?.unwrap_or(Task::Decode))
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
            let (part, key) = Part::split(&name);
            let part = part.map(|part| format!("{}.", part.name())).unwrap_or_default();
            let hint = nearest(key, Key::ALL.iter().map(|key| key.name()))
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
                let refusal = format!("expected 1 or {CURRENT_VERSION}; a later version needs a newer errata");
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
    pub fn with(self, name: impl AsRef<str>, text: impl ToString) -> Keys {
        self.try_with(name.as_ref(), &text.to_string()).expect("the key is in the vocabulary")
    }

    pub fn without(self, names: &[impl AsRef<str>]) -> Keys {
        names.iter().fold(self, |keys, name| keys.with(name, ""))
    }

    /// The command that poses the same problem.
    pub fn command_line(&self) -> String {
        let task = self.get(Key::Task).map_or("decode".into(), normalised);
        let posed = self.iter().filter(|entry| !matches!(entry.key(), Some(Key::Task | Key::Title | Key::Notes)));
        let flags = posed.flat_map(|entry| [format!("--{}", entry.name), entry.as_argument()]);
        let words = ["errata".into(), sanitize(&task)].into_iter().chain(flags).collect_vec();
        shell_words::join(words)
    }
}
