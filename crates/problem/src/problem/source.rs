//! Reads keys as values, and remembers which were read.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::ptr;
use std::sync::Arc;

use itertools::Itertools;

use super::file::{CURRENT_VERSION, VERSION};
use super::keys::{Entry, Keys};
use super::name::Name;
use super::vocabulary::normalised;
use super::{Choice, InputError, fields, presets};
use crate::algebra::{Element, Matrix, Poly};
use crate::notation::{
    Alphabet, Form, Mistake, NamedField, Order, Piece, Reader, Vector, integer, named_field, nearest, verilog,
};

pub type Read<T> = Result<T, InputError>;

const CHANGED: &str = "this file has no version, and this key has changed its meaning since such files were written";

/// What reading a problem turned up besides its values.
#[derive(Default)]
pub struct Notes {
    used: RefCell<HashSet<String>>,
    remarks: RefCell<Vec<String>>,
    /// How the first word that was read was typed.
    form: Cell<Option<Form>>,
}

impl Notes {
    pub fn form(&self) -> Form {
        self.form.get().unwrap_or_default()
    }

    /// The keys that nothing has read.
    pub fn unused(&self, keys: &Keys) -> Vec<String> {
        let is_unused = |name: &&String| {
            !["task", "title", "notes"].contains(&name.as_str()) && !self.used.borrow().contains(*name)
        };
        keys.iter().map(|entry| &entry.name).filter(is_unused).cloned().collect()
    }

    /// What was assumed, and what was ignored.
    pub fn remarks(&self, keys: &Keys) -> Vec<String> {
        let ignored = self.unused(keys).into_iter().map(|name| format!("`{name}` does not apply here, and is ignored"));
        self.remarks.borrow().iter().unique().cloned().chain(ignored).collect()
    }
}

/// The keys of one code: the whole problem's, or those of one table.
pub struct Source<'a> {
    pub keys: &'a Keys,
    prefix: &'static str,
    /// The keys that a standard's name stands for.
    pub preset: Option<presets::Expanded>,
    /// The keys that phrases in the code's name stand for, such as "over GF(8)".
    implied: Keys,
    pub notes: &'a Notes,
}

/// A table of a concatenated code takes these from the whole problem, unless it has its own.
const INHERITED: [&str; 5] = ["order", "index-base", "elements", "symbol", "names"];

impl<'a> Source<'a> {
    pub fn new(keys: &'a Keys, prefix: &'static str, notes: &'a Notes) -> Read<Source<'a>> {
        let mut source = Source { keys, prefix, preset: None, implied: Keys::default(), notes };
        let read = |text: Piece| Name::read(text).and_then(|name| Ok((presets::expand(&name)?, name.implied)));
        (source.preset, source.implied) = source.own("code", read)?.unwrap_or_default();
        for Entry { name, text, .. } in source.implied.iter() {
            let meaning =
                |text: &str| fields::size(text.into()).map_or_else(|_| normalised(text), |size| size.to_string());
            if source.own(name, |own| Ok(meaning(own.text) != meaning(text)))? == Some(true) {
                return Err(source.error(name, format!("the code's name says {text}: give only one of them")));
            }
        }
        Ok(source)
    }

    /// Reads the same keys on trial, so that none counts as used and no remark is kept.
    pub fn aside<T>(&self, read: impl FnOnce(&Source) -> T) -> T {
        read(&Source {
            keys: self.keys,
            prefix: self.prefix,
            preset: self.preset.clone(),
            implied: self.implied.clone(),
            notes: &Notes::default(),
        })
    }

    pub fn table(&self, prefix: &'static str) -> Read<Source<'a>> {
        Source::new(self.keys, prefix, self.notes)
    }

    /// A key's name, as the reader would write it.
    pub fn spelled(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    fn find(&self, name: &str) -> Option<&Entry> {
        let own = self.keys.entry(&self.spelled(name)).or_else(|| self.implied.entry(name));
        let preset = self.preset.as_ref().and_then(|preset| preset.keys.entry(name));
        let found = if name == "code" { preset.or(own) } else { own.or(preset) };
        found.or_else(|| self.keys.entry(name).filter(|_| INHERITED.contains(&name)))
    }

    /// Finds a key, and notes that it was used.
    fn entry(&self, name: &str) -> Option<&Entry> {
        let found = self.find(name)?;
        let is_inherited = INHERITED.contains(&name) && self.keys.entry(name).is_some_and(|own| ptr::eq(own, found));
        let mut used = self.notes.used.borrow_mut();
        used.insert(if is_inherited { name.into() } else { self.spelled(name) });
        // A task with no code can still take its field from a standard's name.
        if !is_inherited && self.keys.entry(&self.spelled(name)).is_none() {
            used.insert(self.spelled("code"));
        }
        Some(found)
    }

    /// Whether a key is given. To ask does not count as using it.
    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The reader's own text for a key, never a standard's. To ask does not count as using it.
    pub fn typed(&self, name: &str) -> Option<&str> {
        self.keys.entry(&self.spelled(name)).or_else(|| self.implied.entry(name)).map(|entry| &*entry.text)
    }

    /// Whether the reader gave a key that nothing has used so far.
    pub fn is_unread(&self, name: &str) -> bool {
        self.typed(name).is_some() && !self.notes.used.borrow().contains(&self.spelled(name))
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.entry(name).map(|entry| &*entry.text)
    }

    /// Counts some keys as used, which were read before there was a source.
    pub fn acknowledge(&self, names: &[&str]) {
        names.iter().for_each(|name| _ = self.entry(name));
    }

    /// The bytes of the file that a key names, if they were kept.
    pub fn file(&self, name: &str) -> Option<Arc<Vec<u8>>> {
        self.entry(name)?.file.clone()
    }

    pub fn get<T>(&self, name: &str, read: impl FnOnce(Piece) -> Result<T, Mistake>) -> Read<Option<T>> {
        self.value(name, self.entry(name), read)
    }

    /// Reads the reader's own key, where a standard's would come first.
    pub fn own<T>(&self, name: &str, read: impl FnOnce(Piece) -> Result<T, Mistake>) -> Read<Option<T>> {
        self.value(name, self.keys.entry(&self.spelled(name)), read)
    }

    fn value<T>(
        &self,
        name: &str,
        entry: Option<&Entry>,
        read: impl FnOnce(Piece) -> Result<T, Mistake>,
    ) -> Read<Option<T>> {
        let Some(entry) = entry else { return Ok(None) };
        let text = Piece::from(&*entry.text).trimmed();
        let value = if entry.file.is_some() {
            Err(text.mistake("this is above the limit of 2^26 bits in a word; --format bytes sends it in many frames"))
        } else if text.text.starts_with('@') {
            Err(text
                .mistake("a file can be named only for a word or a matrix, on the command line or in a problem file"))
        } else {
            read(text)
        };
        value.map(Some).map_err(|mistake| {
            InputError::in_key(&self.spelled(name), &entry.text, mistake).found_at(entry.origin.as_deref())
        })
    }

    /// `example` shows what is wanted, if the key is missing.
    pub fn require<T>(&self, name: &str, example: &str, read: impl FnOnce(Piece) -> Result<T, Mistake>) -> Read<T> {
        self.get(name, read)?.ok_or_else(|| self.error(name, format!("this is needed; for example {example}")))
    }

    pub fn number<T: TryFrom<i128>>(&self, name: &str) -> Read<Option<T>> {
        self.get(name, integer)
    }

    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Read<Option<T>> {
        self.get(name, |text| choose(text, choices))
    }

    /// An error that a key's value causes as a whole.
    pub fn error(&self, name: &str, message: impl ToString) -> InputError {
        InputError::new(message)
            .of_key(&self.spelled(name))
            .found_at(self.find(name).and_then(|entry| entry.origin.as_deref()))
    }

    /// Asks which of several things a key means. The choices name their keys as this table does.
    pub fn question(
        &self,
        name: &str,
        message: impl ToString,
        choices: impl IntoIterator<Item = Choice>,
    ) -> InputError {
        self.error(name, message).offering(choices.into_iter().map(|choice| self.in_table(choice)))
    }

    /// A choice with its keys named as the whole problem names them.
    pub fn in_table(&self, choice: Choice) -> Choice {
        choice.renamed(|key| self.spelled(key))
    }

    /// Whether the reader's own key comes from a file of version 1.
    pub fn is_version_1(&self, name: &str) -> bool {
        self.keys.entry(&self.spelled(name)).is_some_and(|entry| entry.is_version_1)
    }

    /// Asks about a key in a file of version 1, which `before` says how to keep, and which `now` means something else.
    pub fn changed_since_version_1(&self, name: &str, before: Choice, now: &str) -> InputError {
        self.question(name, CHANGED, [before]).offering([Choice::new(now).setting(VERSION, CURRENT_VERSION)])
    }

    /// The same, where what the key meant is too large to spell out.
    pub fn no_longer_read(&self, name: &str, now: &str) -> InputError {
        self.error(name, CHANGED).offering([Choice::new(now).setting(VERSION, CURRENT_VERSION)])
    }

    /// Blames a key for a result's error, or `code` if that key was not given.
    pub fn blame<T>(&self, name: &str, result: Result<T, impl ToString>) -> Read<T> {
        result.map_err(|error| self.error(if self.has(name) { name } else { "code" }, error))
    }

    /// A vector, read with its spaces, which count after `text:`.
    pub fn vector(&self, name: &str, reader: Reader, length: Option<usize>, order: Order) -> Read<Option<Vector>> {
        let whole = self.text(name).unwrap_or_default();
        let vector = self.get(name, |_| reader.vector(whole.into(), length, order));
        let respelled = || Some(reader.alphabet.typed_word(vector.clone().ok()??.symbols));
        self.refuse_other_field(name, reader.alphabet, respelled)?;
        if length.is_none() && vector.is_ok() {
            self.compare_verilog_with_version_1(name, reader.alphabet)?;
        }
        vector
    }

    /// A matrix, whose number of columns may be known.
    pub fn matrix(&self, name: &str, a: &Alphabet, columns: Option<usize>) -> Read<Option<Matrix>> {
        let matrix = self.get(name, |text| Reader::new(a).matrix_of_width(text, columns));
        self.refuse_other_field(name, a, || Some(a.of_matrix(&matrix.clone().ok()??).typed()))?;
        self.compare_verilog_with_version_1(name, a)?;
        matrix
    }

    /// Asks which holds, if pasted text names another field than the problem's. `bare` gives its values alone.
    fn refuse_other_field(&self, name: &str, a: &Alphabet, bare: impl FnOnce() -> Option<String>) -> Read<()> {
        let (f, NamedField { size, modulus }) = (&a.field, named_field(self.typed(name).unwrap_or_default()));
        let own: u32 = f.modulus().terms().map(|(power, _)| 1 << power).sum();
        let (key, named, held) = match (size, modulus) {
            (Some(size), _) if size != f.size() => ("field", size.to_string(), format!("{f:?}")),
            (_, Some(modulus)) if modulus != own && f.characteristic() == 2 && f.degree() > 1 => {
                ("modulus", format!("0x{modulus:X}"), format!("0x{own:X}"))
            }
            _ => return Ok(()),
        };
        let kept = bare().map(|bare| Choice::new(format!("the problem's {key}")).setting(name, bare));
        let followed = Choice::new(format!("the {key} that the text names")).setting(key, &named);
        let message = format!("this text names the {key} {named}, but the problem's is {held}");
        Err(self.question(name, message, kept.into_iter().chain([followed])))
    }

    /// A file of version 1 took a Verilog literal to be as wide as its digits.
    fn compare_verilog_with_version_1(&self, name: &str, a: &Alphabet) -> Read<()> {
        match self.typed(name).and_then(verilog::with_widths_of_digits) {
            Some(then) if a.field.size() == 2 && self.is_version_1(name) => {
                let before = Choice::new("every bit of the digits, as it was read then").setting(name, then);
                Err(self.changed_since_version_1(name, before, "the widths that the literals state"))
            }
            _ => Ok(()),
        }
    }

    /// A polynomial that must have some property, which settles how a bare number is meant.
    pub fn polynomial(&self, name: &str, a: &Alphabet, fits: impl Fn(&Poly) -> bool) -> Read<Option<Poly>> {
        let order = self.order_of_lists()?;
        self.get(name, |text| Reader::new(a).defining_polynomial(text, order, fits))
    }

    /// The reader's `order`, which makes a list of coefficients a question. To ask does not count as using it.
    pub fn order_of_lists(&self) -> Read<Order> {
        self.aside(|keys| Ok(keys.layout()?.order))
    }

    pub fn note_form(&self, form: Form) {
        self.notes.form.set(self.notes.form.get().or(Some(form)));
    }

    /// A vector in which nothing may be erased.
    pub fn elements(
        &self,
        name: &str,
        reader: Reader,
        length: Option<usize>,
        order: Order,
    ) -> Read<Option<Vec<Element>>> {
        let whole = |vector: Vector| vector.symbols.into_iter().collect::<Option<_>>();
        let erased = || self.error(name, "nothing can be erased here");
        self.vector(name, reader, length, order)?.map(|vector| whole(vector).ok_or_else(erased)).transpose()
    }

    pub fn remark(&self, remark: String) {
        self.notes.remarks.borrow_mut().push(remark);
    }
}

pub fn choose<T: Copy>(text: Piece, choices: &[(&str, T)]) -> Result<T, Mistake> {
    let typed = normalised(text.text);
    let names = || choices.iter().map(|choice| choice.0);
    choices.iter().find(|choice| normalised(choice.0) == typed).map(|choice| choice.1).ok_or_else(|| {
        let hint = nearest(&typed, names()).map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
        text.mistake(format!("{hint}expected one of {}", names().join(", ")))
    })
}
