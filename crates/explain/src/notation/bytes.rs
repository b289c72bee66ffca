//! Words that are strings of bytes: after a prefix, in a program's literal, or in a dump.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::dump::Dump;
use super::{ParseError, ParsedWord, Reader, Reading, TextSlice, dump, hex, literal};

/// What follows a prefix such as `hex:`, in either case.
fn after_prefix<'a>(text: TextSlice<'a>, prefix: &str) -> Option<TextSlice<'a>> {
    let text = text.after(text.text.len() - text.text.trim_start().len());
    text.text.get(..prefix.len()).filter(|start| start.eq_ignore_ascii_case(prefix)).map(|_| text.after(prefix.len()))
}

/// Whether a text says how its bytes are spelled.
pub fn has_prefix(text: &str) -> bool {
    ["hex:", "base64:", "text:"].iter().any(|prefix| after_prefix(text.into(), prefix).is_some())
}

/// Either alphabet of RFC 4648, with or without padding and line ends.
fn base64(text: TextSlice) -> Result<Vec<u8>, ParseError> {
    let digits = text.text.replace(char::is_whitespace, "").replace('-', "+").replace('_', "/");
    let refusal = |error: base64::DecodeError| {
        text.error(format!("this is not base64: {}", error.to_string().to_lowercase().trim_end_matches('.')))
    };
    STANDARD_NO_PAD.decode(digits.trim_end_matches('=')).map_err(refusal)
}

impl Reader<'_> {
    /// A word after `hex:`, `base64:` or `text:`, if the text has one of those.
    pub(super) fn prefixed(&self, text: TextSlice, length: Option<usize>) -> Option<Result<ParsedWord, ParseError>> {
        if let Some(digits) = after_prefix(text, "hex:") {
            let as_a_whole = |error: ParseError| match error.readings[..] {
                [] => error,
                _ => ParseError { span: text.error("").span, ..error },
            };
            return Some(self.typed_hex(digits.trimmed(), length).map_err(as_a_whole));
        }
        if let Some(digits) = after_prefix(text, "base64:") {
            return Some(base64(digits).and_then(|bytes| self.of_bytes(&bytes, text, length)));
        }
        // Spaces are part of the text, but the line ending that an editor adds is not.
        let bytes = after_prefix(text, "text:")?.text.trim_end_matches(['\r', '\n']).as_bytes();
        let symbol_each: ParsedWord = bytes.iter().map(|&byte| self.alphabet.with_integer(byte.into())).collect();
        let is_wide = self.alphabet.field.size() > 256;
        Some(if is_wide { Ok(symbol_each) } else { self.of_bytes(bytes, text, length) })
    }

    /// `source` is the text that spelled the bytes.
    pub(super) fn of_bytes(
        &self,
        bytes: &[u8],
        source: TextSlice,
        length: Option<usize>,
    ) -> Result<ParsedWord, ParseError> {
        self.hex_digits((*hex::of_bytes(bytes)).into(), length).map_err(|error| source.error(error.message))
    }

    /// A string of bytes as a program has it, if the text is one.
    pub(super) fn literal(&self, text: TextSlice, length: Option<usize>) -> Option<Result<ParsedWord, ParseError>> {
        if let Some(digits) = literal::argument_of("hex", text) {
            return Some(self.hex_digits(digits, length));
        }
        if let Some(digits) = literal::argument_of("64", text)
            && text.text.contains("decode")
        {
            return Some(base64(digits).and_then(|bytes| self.of_bytes(&bytes, text, length)));
        }
        Some(literal::byte_string(text)?.and_then(|bytes| {
            let has_length = |vector: &ParsedWord| Some(vector.symbols.len()) == length;
            // Python's hexlify returns hex digits as a byte string. Read them as hex if that gives the right length.
            let as_digits = self.hex_digits((*String::from_utf8_lossy(&bytes)).into(), length).ok().filter(has_length);
            as_digits.map_or_else(|| self.of_bytes(&bytes, text, length), Ok)
        }))
    }

    /// The bytes of a dump, if the text is one.
    pub(super) fn dumped(&self, text: TextSlice, length: Option<usize>) -> Option<Result<ParsedWord, ParseError>> {
        let dumps = dump::readings(text.text);
        if dumps.is_empty() {
            let refusal = "this dump does not hold numbers, or its offsets do not add up: make it with xxd or od -t x1";
            let is_dump = self.alphabet.field.size() == 256 && dump::has_offset(text.text);
            return is_dump.then(|| Err(text.error(refusal)));
        }
        Some(self.one_of(dumps, text, length))
    }

    /// The same, for a dump that has no offsets.
    pub(super) fn dumped_without_offsets(
        &self,
        text: TextSlice,
        length: Option<usize>,
    ) -> Option<Result<ParsedWord, ParseError>> {
        if self.alphabet.field.size() != 256 || self.radix != 10 {
            return None;
        }
        Some(self.one_of(dump::without_offsets(text.text)?.into(), text, length))
    }

    /// Returns the only reading of a dump that has the right length. If there are several, the error offers them as
    /// choices.
    fn one_of(&self, mut dumps: Vec<Dump>, text: TextSlice, length: Option<usize>) -> Result<ParsedWord, ParseError> {
        let has_length = |dump: &Dump| {
            length.is_none_or(|length| {
                self.of_bytes(&dump.bytes, text, Some(length)).is_ok_and(|word| word.symbols.len() == length)
            })
        };
        if dumps.iter().any(has_length) {
            dumps.retain(has_length);
        } else {
            dumps.truncate(1);
        }
        if let [only] = &dumps[..] {
            return self.of_bytes(&only.bytes, text, length);
        }
        let reading = |dump: &Dump| Reading::new(&dump.meaning, format!("hex:{}", hex::of_bytes(&dump.bytes)));
        Err(text.error("this dump can be read in more than one way").offering(dumps.iter().map(reading)))
    }
}
