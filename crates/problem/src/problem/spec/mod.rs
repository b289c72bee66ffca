//! The typed description of a problem.
//!
//! Flags, files, the form and `:set` all give [`Keys`](super::Keys), which are text. [`Spec::parse`] reads each value once, and
//! everything else works on the result. [`Spec::to_keys`] prints it again, for saving.

mod building;
pub mod chains;
mod errors;
mod name;
pub mod options;
pub mod presets;
mod provenance;
pub mod task;
#[cfg(test)]
mod tests;
pub mod values;
pub mod vocabulary;
mod word;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

pub use name::{CodeName, is_catalogue_line};
pub use task::Task;
pub use vocabulary::{Key, Setting, Spec};
pub use word::{Modulus, Word, Written};

use self::options::{Basis, Polarity};
use self::presets::Preset;
use super::Read;
use super::families::Family;
use super::input::attached::Origin;
use crate::notation::{Layout, ParseError, TextSlice};

/// One of the codes in a concatenated code or a product. Its keys stand in a table of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Outer,
    Inner,
    Rows,
    Columns,
}

/// Where the value of a key came from.
#[derive(Clone)]
pub(super) struct Given {
    key: Key,
    giver: Giver,
    /// As it was typed, or else as it is printed when that is first needed.
    text: OnceLock<Arc<str>>,
    /// The file and line.
    origin: Option<String>,
    made_from: Origin,
    is_version_1: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Giver {
    Reader,
    /// An edit, a hint or a replayed frame.
    Program,
    /// A phrase in the code's name, such as "over GF(8)".
    Name,
    Standard,
    /// The problem that this code is a part of.
    Whole,
}

impl Part {
    pub const ALL: [Part; 4] = [Part::Outer, Part::Inner, Part::Rows, Part::Columns];

    pub fn name(self) -> &'static str {
        ["outer", "inner", "rows", "columns"][self as usize]
    }

    /// `inner.code`, as its table and the rest.
    pub fn split(name: &str) -> (Option<Part>, &str) {
        let within = |part: Part| Some((Some(part), name.strip_prefix(part.name())?.strip_prefix('.')?));
        Part::ALL.into_iter().find_map(within).unwrap_or((None, name))
    }
}

impl Given {
    fn new(key: Key, giver: Giver) -> Given {
        Given { key, giver, text: OnceLock::new(), origin: None, made_from: Origin::Text, is_version_1: false }
    }

    /// Whether it is saved with the problem. The others follow from the code's name.
    fn is_own(&self) -> bool {
        matches!(self.giver, Giver::Reader | Giver::Program)
    }
}

impl Spec {
    pub fn task(&self) -> Task {
        self.task.unwrap_or(Task::Decode)
    }

    pub fn name(&self) -> Read<&CodeName> {
        self.code.as_ref().ok_or_else(|| self.missing(Key::Code, "rs(7,3), bch(15,7) or conv(7,5)"))
    }

    pub fn family(&self) -> Read<&'static Family> {
        self.name()?.family.ok_or_else(|| self.error(Key::Code, "only the inner code of a chain can be none"))
    }

    pub fn is_of_family(&self, name: &str) -> bool {
        self.family().is_ok_and(|family| family.name == name)
    }

    pub fn standard(&self) -> Option<&'static Preset> {
        self.code.as_ref()?.standard
    }

    pub fn is_of_standard(&self, name: &str) -> bool {
        self.standard().is_some_and(|standard| standard.name == name)
    }

    pub fn decoder_name(&self) -> Option<&'static str> {
        self.algorithm.map(|name| name.0)
    }

    pub fn layout(&self) -> Layout {
        Layout { order: self.order.unwrap_or_default(), base: self.index_base.map_or(0, |base| base as usize) }
    }

    pub fn is_in_dual_basis(&self) -> bool {
        self.basis == Some(Basis::Dual)
    }

    /// The sign of a soft value that stands for 0.
    pub fn sign_of_zero(&self) -> f32 {
        self.polarity.map_or(1.0, Polarity::sign_of_zero)
    }

    /// Whether the seed draws the code itself, and not only a word.
    pub fn draws_its_code(&self) -> bool {
        self.interleaver == Some(values::Interleaver::Random)
    }

    /// Whether a decode can be compared with what was sent, so that nothing is left to doubt.
    pub fn says_what_was_sent(&self) -> bool {
        self.received.is_none() || self.message.is_some() || self.errors.is_some()
    }

    pub fn word(&self, key: Key) -> Option<&Word> {
        match key {
            Key::Received => self.received.as_ref(),
            Key::Message => self.message.as_ref(),
            _ => None,
        }
    }

    /// The bytes of the file that a key names, if they were kept as they are.
    pub fn file(&self, key: Key) -> Option<Arc<Vec<u8>>> {
        if let Word::File(bytes) = self.word(key)? { Some(bytes.clone()) } else { None }
    }

    /// Reads a value that has a meaning only in the code's own field, or at the code's own length.
    pub fn read<T>(&self, key: Key, read: impl FnOnce(TextSlice) -> Result<T, ParseError>) -> Read<Option<T>> {
        let Some(whole) = self.text(key) else { return Ok(None) };
        let text = TextSlice::from(whole).trimmed();
        let value = if self.file(key).is_some() {
            Err(text.error("this is above the limit of 2^26 bits in a word; --format bytes sends it in many frames"))
        } else if text.text.starts_with('@') {
            Err(text.error(values::NO_FILE_HERE))
        } else {
            read(text)
        };
        value.map(Some).map_err(|error| self.parse_error(key, whole, error))
    }

    /// The same, for a key that is needed. `example` shows what is wanted.
    pub fn require<T>(
        &self,
        key: Key,
        example: &str,
        read: impl FnOnce(TextSlice) -> Result<T, ParseError>,
    ) -> Read<T> {
        self.read(key, read)?.ok_or_else(|| self.missing(key, example))
    }

    /// Reads what stands in the brackets of the code's name, which each family does in its own way.
    pub fn arguments<T>(&self, read: impl FnOnce(TextSlice) -> Result<T, ParseError>) -> Read<T> {
        let (whole, arguments) = self.name()?.arguments();
        read(arguments).map_err(|error| self.parse_error(Key::Code, whole, error))
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.to_keys().command_line())
    }
}

impl Setting {
    /// A value that is written in the program's own tables.
    pub fn known(key: Key, text: &str) -> Setting {
        key.parse(text).unwrap_or_else(|error| panic!("{key} = {text}: {}", error.message))
    }
}

/// Two settings are equal if they print alike.
impl PartialEq for Setting {
    fn eq(&self, other: &Setting) -> bool {
        self.key() == other.key() && self.text() == other.text()
    }
}

impl Eq for Setting {}

impl Hash for Setting {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.key(), self.text()).hash(state);
    }
}

impl fmt::Debug for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} = {}", self.key(), self.text())
    }
}
