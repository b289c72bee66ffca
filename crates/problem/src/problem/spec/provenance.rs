//! Where the values of a description came from, and how they were spelled.

use std::sync::Arc;

use super::{Given, Giver, Key, Part, Spec};
use crate::problem::input::attached::Origin;

impl Spec {
    pub(super) fn given(&self, key: Key) -> Option<&Given> {
        self.given.iter().find(|given| given.key == key)
    }

    pub(super) fn text_of<'a>(&self, given: &'a Given) -> &'a Arc<str> {
        given.text.get_or_init(|| self.setting(given.key).map(|setting| setting.text()).unwrap_or_default().into())
    }

    pub fn has(&self, key: Key) -> bool {
        self.given(key).is_some()
    }

    /// The keys that are saved with the problem, in the order in which they were given.
    pub fn own_keys(&self) -> impl Iterator<Item = Key> {
        self.given.iter().filter(|given| given.is_own()).map(|given| given.key)
    }

    /// The parts that have keys of their own.
    pub fn own_parts(&self) -> impl Iterator<Item = Part> {
        self.parts.iter().filter_map(|spec| spec.table)
    }

    /// Whether a key is given, and does not merely come with a standard.
    pub fn states(&self, key: Key) -> bool {
        self.given(key).is_some_and(|given| given.giver != Giver::Standard)
    }

    /// A value as text, whoever gave it.
    pub fn text(&self, key: Key) -> Option<&str> {
        Some(self.text_of(self.given(key)?))
    }

    /// The text of a key that the reader typed. Only such a text can be ambiguous.
    pub fn typed(&self, key: Key) -> Option<&str> {
        Some(self.text_of(self.given(key).filter(|given| given.giver == Giver::Reader)?))
    }

    pub fn made_from(&self, key: Key) -> Origin {
        self.given(key).map(|given| given.made_from.clone()).unwrap_or_default()
    }

    /// Whether a key comes from a file of version 1, in which a few things meant something else.
    pub fn is_version_1(&self, key: Key) -> bool {
        self.given(key).is_some_and(|given| given.is_version_1)
    }

    /// A key's name, as the reader would write it.
    pub fn spelled(&self, key: impl AsRef<str>) -> String {
        self.table.map(|part| format!("{}.", part.name())).unwrap_or_default() + key.as_ref()
    }
}
