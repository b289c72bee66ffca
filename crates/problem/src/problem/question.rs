//! The answers that are offered when a text can be read in more than one way.

use itertools::Itertools;

use super::Key;
use super::input::file;
use super::input::keys::{Entry, Keys};
use crate::text::sanitize_line;

/// A longer value is shown only by its start.
const LONGEST_SHOWN: usize = 160;

/// One way to read the input, with the keys that say just that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    /// What the input means if it is read in this way, such as "the taps in binary".
    pub meaning: String,
    /// An empty value removes its key.
    changes: Vec<(String, String)>,
    /// What the reader would type instead, where the changes themselves spell out a whole file.
    shorthand: Option<(String, String)>,
}

impl Choice {
    pub fn new(meaning: impl ToString) -> Choice {
        Choice { meaning: sanitize_line(&meaning.to_string()), changes: Vec::new(), shorthand: None }
    }

    pub fn setting(mut self, key: impl AsRef<str>, value: impl ToString) -> Choice {
        self.changes.push((key.as_ref().into(), value.to_string()));
        self
    }

    pub fn removing(self, key: Key) -> Choice {
        self.setting(key, "")
    }

    /// The same choice, shown to the reader as one key that has the same effect.
    pub fn typed_as(self, key: Key, value: &str) -> Choice {
        Choice { shorthand: Some((key.to_string(), value.into())), ..self }
    }

    /// The same choice, with each key's name changed.
    pub(super) fn renamed(mut self, rename: impl Fn(&str) -> String) -> Choice {
        for (key, _) in &mut self.changes {
            *key = rename(key);
        }
        self
    }

    pub fn applied_to(&self, mut keys: Keys) -> Keys {
        for (key, value) in &self.changes {
            keys.insert(Entry::new(key, value)).expect("a choice sets only keys of the vocabulary");
        }
        keys
    }

    /// What to type: as flags, or as the lines of a problem file.
    pub fn spelling(&self, as_flags: bool) -> String {
        let changes = self.shorthand.as_ref().map_or(&self.changes[..], std::slice::from_ref);
        let (removed, set): (Vec<_>, Vec<_>) = changes.iter().partition(|(_, value)| value.is_empty());
        let set = set.into_iter().map(|(key, value)| {
            let value = shortened(value);
            if as_flags && key != file::VERSION {
                format!("--{key} {}", shell_words::quote(&value))
            } else {
                file::toml_line(key, &value).trim_end().to_owned()
            }
        });
        let set = set.format(if as_flags { " " } else { ", " }).to_string();
        let removed = removed.into_iter().map(|(key, _)| format!("no {}{key}", if as_flags { "--" } else { "" }));
        [set].into_iter().filter(|set| !set.is_empty()).chain(removed).join(", ")
    }
}

fn shortened(value: &str) -> String {
    let start: String = value.chars().take(LONGEST_SHOWN).collect();
    sanitize_line(&start) + if start.len() < value.len() { "..." } else { "" }
}
