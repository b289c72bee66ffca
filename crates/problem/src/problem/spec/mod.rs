//! The typed description of a problem.
//!
//! Flags, files, the form and `:set` all give [`Keys`], which are text. [`Spec::parse`] reads each value once, and
//! everything else works on the result. [`Spec::to_keys`] prints it again, for saving.

pub mod chains;
mod name;
pub mod options;
pub mod presets;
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
use super::families::Family;
use super::input::attached::Origin;
use super::input::keys::{Entry, Keys};
use super::{Choice, InputError, Read};
use crate::notation::{Layout, ParseError, TextSlice};

/// A part takes these from the whole problem, unless it has its own.
const INHERITED: [Key; 5] = [Key::Order, Key::IndexBase, Key::Elements, Key::Symbol, Key::Names];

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

// Making and changing a description.
impl Spec {
    pub fn parse(keys: &Keys) -> Read<Spec> {
        let mut spec = Spec { answers: keys.answers.clone(), ..Spec::default() };
        keys.iter().try_for_each(|entry| spec.add(entry))?;
        spec.resolved()
    }

    /// The values that can be read, for a form that is still being filled in.
    pub fn parse_valid(keys: &Keys) -> Spec {
        let mut spec = Spec::default();
        keys.iter().for_each(|entry| _ = spec.add(entry));
        spec.clone().resolved().unwrap_or(spec)
    }

    fn add(&mut self, entry: &Entry) -> Read<()> {
        let setting = entry.setting()?;
        let given = Given {
            text: entry.text.clone().into(),
            origin: entry.origin.clone(),
            made_from: entry.made_from.clone(),
            is_version_1: entry.is_version_1,
            ..Given::new(setting.key(), Giver::Reader)
        };
        match Part::split(&entry.name).0 {
            Some(part) => self.part_mut(part).set(setting, given),
            None => self.set(setting, given),
        }
        Ok(())
    }

    /// The keys that read as this problem. A value that the reader typed keeps their spelling.
    pub fn to_keys(&self) -> Keys {
        let entry = |spec: &Spec, given: &Given| Entry {
            name: spec.spelled(given.key),
            text: spec.text_of(given).clone(),
            origin: given.origin.clone(),
            made_from: given.made_from.clone(),
            file: spec.file(given.key),
            is_version_1: given.is_version_1,
        };
        let tables = [self].into_iter().chain(&self.parts);
        let own =
            tables.flat_map(|spec| spec.given.iter().filter(|given| given.is_own()).map(move |given| (spec, given)));
        Keys { entries: own.map(|(spec, given)| entry(spec, given)).collect(), answers: self.answers.clone() }
    }

    fn set(&mut self, setting: Setting, given: Given) {
        match self.given.iter_mut().find(|old| old.key == given.key) {
            Some(old) => *old = given,
            None => self.given.push(given),
        }
        self.store(setting);
    }

    /// Sets a key, unless it has a value already.
    fn fill(&mut self, setting: Setting, giver: Giver) {
        if !self.has(setting.key()) {
            let given = Given::new(setting.key(), giver);
            self.set(setting, given);
        }
    }

    fn part_mut(&mut self, part: Part) -> &mut Spec {
        let place = self.parts.iter().position(|spec| spec.table == Some(part)).unwrap_or_else(|| {
            self.parts.push(Spec { table: Some(part), ..Spec::default() });
            self.parts.len() - 1
        });
        &mut self.parts[place]
    }

    pub fn with(mut self, setting: Setting) -> Spec {
        let given = Given::new(setting.key(), Giver::Program);
        self.set(setting, given);
        self
    }

    pub fn with_all(self, settings: impl IntoIterator<Item = Setting>) -> Spec {
        settings.into_iter().fold(self, Spec::with)
    }

    pub fn with_in(mut self, part: Part, setting: Setting) -> Spec {
        let given = Given::new(setting.key(), Giver::Program);
        self.part_mut(part).set(setting, given);
        self
    }

    /// The same, with a received word that was read from a file of this kind.
    pub fn with_received_from(self, word: Word, made_from: Origin) -> Spec {
        let mut spec = self;
        spec.set(Setting::Received(word), Given { made_from, ..Given::new(Key::Received, Giver::Program) });
        spec
    }

    /// The same, with the values that another description has for some keys.
    pub fn taking(mut self, other: &Spec, keys: &[Key]) -> Spec {
        for &key in keys {
            if let (Some(setting), Some(given)) = (other.setting(key), other.given(key)) {
                self.set(setting, given.clone());
            }
        }
        self
    }

    pub fn without(mut self, keys: &[Key]) -> Spec {
        self.given.retain(|given| !keys.contains(&given.key));
        keys.iter().for_each(|&key| self.clear(key));
        self
    }

    pub fn without_part(mut self, part: Part) -> Spec {
        self.parts.retain(|spec| spec.table != Some(part));
        self
    }

    /// Drops the keys that make a received word by damaging a codeword.
    pub fn without_drawing(self) -> Spec {
        let drawing: &[Key] = if self.draws_its_code() { &[] } else { &[Key::Seed, Key::Length] };
        self.without(&[Key::Errors, Key::Erasures, Key::RandomErrors, Key::RandomErasures]).without(drawing)
    }

    pub fn without_answers(self) -> Spec {
        Spec { answers: Vec::new(), ..self }
    }

    /// The same values, to be read by today's rules.
    pub fn current(mut self) -> Spec {
        self.given.iter_mut().for_each(|given| given.is_version_1 = false);
        self.answers.iter_mut().for_each(|entry| entry.is_version_1 = false);
        Spec { parts: self.parts.into_iter().map(Spec::current).collect(), ..self }
    }

    /// Fills in the keys that the code's name stands for. A key that is given beside a standard wins.
    pub fn resolved(self) -> Read<Spec> {
        let stale: Vec<Key> = self.given.iter().filter(|given| !given.is_own()).map(|given| given.key).collect();
        let mut spec = self.without(&stale);
        let Some(name) = spec.code.clone() else { return Ok(spec) };
        for setting in &name.implied {
            if spec.setting(setting.key()).is_some_and(|own| own != *setting) {
                let clash = format!("the code's name says {}: give only one of them", setting.text());
                return Err(spec.error(setting.key(), clash));
            }
            spec.fill(setting.clone(), Giver::Name);
        }
        let of_chain = name.chain.into_iter().flat_map(chains::NamedChain::settings);
        for setting in of_chain.chain(name.standard.into_iter().flat_map(Preset::settings)) {
            spec.fill(setting, Giver::Standard);
        }
        Ok(spec)
    }

    /// The description of one of the codes that this one is made of.
    pub fn part(&self, part: Part) -> Read<Spec> {
        let mut whole = self.clone();
        let own = whole.part_mut(part);
        if part == Part::Inner
            && let Some(inner) = self.code.as_ref().and_then(|name| name.chain?.inner())
        {
            own.fill(Setting::Code(inner), Giver::Program);
        }
        let mut spec = own.clone().resolved()?;
        for given in self.given.iter().filter(|given| given.is_own() && INHERITED.contains(&given.key)) {
            if let Some(setting) = self.setting(given.key)
                && !spec.has(given.key)
            {
                spec.set(setting, Given { giver: Giver::Whole, ..given.clone() });
            }
        }
        Ok(spec)
    }
}

// Reading it.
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
        value.map(Some).map_err(|mistake| self.mistake(key, whole, mistake))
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
        read(arguments).map_err(|mistake| self.mistake(Key::Code, whole, mistake))
    }
}

// Where its values came from.
impl Spec {
    fn given(&self, key: Key) -> Option<&Given> {
        self.given.iter().find(|given| given.key == key)
    }

    fn text_of<'a>(&self, given: &'a Given) -> &'a Arc<str> {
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

// Errors that name a key and its place.
impl Spec {
    pub fn error(&self, key: Key, message: impl ToString) -> InputError {
        self.placed(key, InputError::new(message).of_key(self.spelled(key)))
    }

    fn mistake(&self, key: Key, text: &str, mistake: ParseError) -> InputError {
        self.placed(key, InputError::in_key(self.spelled(key), text, mistake))
    }

    fn placed(&self, key: Key, error: InputError) -> InputError {
        error.found_at(self.given(key).and_then(|given| given.origin.as_deref()))
    }

    pub fn missing(&self, key: Key, example: &str) -> InputError {
        self.error(key, format!("this is needed; for example {example}"))
    }

    /// Blames a key for a result's error, or `code` if that key was not given.
    pub fn blame<T>(&self, key: Key, result: Result<T, impl ToString>) -> Read<T> {
        result.map_err(|error| self.error(if self.has(key) { key } else { Key::Code }, error))
    }

    /// Refuses the first of these keys that is stated.
    pub fn refuse(&self, keys: &[Key], reason: impl Fn(Key) -> String) -> Read<()> {
        keys.iter().find(|&&key| self.states(key)).map_or(Ok(()), |&key| Err(self.error(key, reason(key))))
    }

    /// Asks which of several things a key means.
    pub fn question(&self, key: Key, message: impl ToString, choices: impl IntoIterator<Item = Choice>) -> InputError {
        self.error(key, message).offering(choices.into_iter().map(|choice| self.in_table(choice)))
    }

    /// A choice with its keys named as the whole problem names them.
    pub fn in_table(&self, choice: Choice) -> Choice {
        choice.renamed(|key| self.spelled(key))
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
        key.parse(text).unwrap_or_else(|mistake| panic!("{key} = {text}: {}", mistake.message))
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
