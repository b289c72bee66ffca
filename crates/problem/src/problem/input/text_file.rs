//! A text file that a key names may spell out a word, or be meant as its own bytes.

use super::attached::{Origin, as_hex};
use super::keys::{Entry, Keys};
use super::raw::RawType;
use crate::notation::{Alphabet, Order, Reader, has_prefix, hex, real_values, signed};
use crate::problem::{Choice, InputError, Key, Read};

/// The `input-type` of a text that is to be read as if it were typed.
pub const TYPED: &str = "typed";
pub const SPELLS_A_WORD: &str = "the word that the file's text spells out";
pub const OWN_BYTES: &str = "the file's own bytes";

/// Whether most of a text's words are numbers or powers of α. A mistake in such a text is the reader's to mend.
fn looks_like_symbols(text: &str) -> bool {
    let is_symbol = |word: &&str| {
        word.starts_with(|c: char| c.is_ascii_digit() || "+-*?$α".contains(c))
            || word.starts_with("a^")
            || hex::is_hex(word)
    };
    let words = || text.split(|c: char| c.is_whitespace() || ",;[](){}".contains(c)).filter(|word| !word.is_empty());
    has_prefix(text) || 3 * words().filter(is_symbol).count() > 2 * words().count()
}

impl Entry {
    /// The choice of the file's own bytes, if this is the text of a file.
    fn as_own_bytes(&self) -> Option<Choice> {
        if self.made_from != Origin::Printable {
            return None;
        }
        let bytes = as_hex(self.text.as_bytes())?;
        Some(Choice::new(OWN_BYTES).setting(&self.name, bytes).typed_as(Key::InputType, "bytes"))
    }
}

impl Keys {
    /// Runs `read` on the keys. If it fails because a file's text spells no word, the file is taken for its own bytes.
    /// Where the text only seems to have a slip in it, that is offered instead.
    pub fn with_text_or_bytes<T>(&self, read: impl Fn(Keys) -> Read<T>) -> Read<T> {
        read(self.clone()).or_else(|error| {
            let blamed = error.key().and_then(|key| self.entry(key));
            let Some((entry, choice)) = blamed.and_then(|entry| Some((entry, entry.as_own_bytes()?))) else {
                return Err(error);
            };
            match read(choice.applied_to(self.clone())) {
                Ok(_) if looks_like_symbols(&entry.text) => Err(error.offering([choice])),
                as_bytes => as_bytes.map_err(|_| error),
            }
        })
    }

    /// The keys with the numbers in `received` as signed soft values, if they are text and `input-type` names a soft type.
    pub(super) fn with_typed_levels(self) -> Read<Keys> {
        let is_text =
            |entry: &&Entry| matches!(entry.made_from, Origin::Text | Origin::Printable) && entry.file.is_none();
        let (Some(raw_type), Some(entry)) = (self.input_type()?, self.entry(Key::Received).filter(is_text)) else {
            return Ok(self);
        };
        let values = match real_values((*entry.text).into()) {
            Ok(values) if raw_type.is_soft() => values,
            _ => return Ok(self),
        };
        let text = if raw_type == RawType::U8 {
            if let Some(value) = values.iter().find(|value| !(0.0..=255.0).contains(*value)) {
                let refusal = format!("with input-type u8 the values run from 0 to 255, but one is {value}");
                return Err(InputError::new(refusal).of_key(Key::Received).found_at(entry.origin.as_deref()));
            }
            let zero = f64::from(self.sign_of_zero()?);
            signed(values.iter().map(|value| zero * (128.0 - value)))
        } else {
            signed(values)
        };
        Ok(self.with(Key::Received, text).without(&[Key::InputType]))
    }
}

/// A message that is sent in many frames may have any length, so nothing shows whether a file that spells symbols
/// is meant for those or for its own bytes. Bits for a binary code, and text after a prefix, are never in doubt.
pub fn ask_about_message_file(keys: &Keys, a: &Alphabet) -> Read<()> {
    let Some(entry) = keys.entry(Key::Message).filter(|entry| !has_prefix(&entry.text)) else { return Ok(()) };
    let Some(as_bytes) = entry.as_own_bytes() else { return Ok(()) };
    let word = match Reader::new(a).vector((*entry.text).into(), None, Order::Ascending) {
        Ok(word) if a.field.size() > 2 || word.is_hex() => word,
        _ => return Ok(()),
    };
    let (meaning, message) = match word.is_hex() {
        true => ("the bytes that the text spells out in hex", "this file is text that looks like hex"),
        false => (SPELLS_A_WORD, "this file is text that looks like a list of symbols"),
    };
    let as_typed = Choice::new(meaning).setting(Key::Message, &entry.text).typed_as(Key::InputType, TYPED);
    Err(InputError::new(message).of_key(Key::Message).found_at(entry.origin.as_deref()).offering([as_typed, as_bytes]))
}
