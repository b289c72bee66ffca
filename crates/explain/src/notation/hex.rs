//! Words in hex, with a prefix or without.

use itertools::Itertools;

use super::vector::{MAX_SYMBOLS, is_erasure};
use super::{ParseError, ParsedWord, Reader, Reading, TextSlice, WordForm};
use crate::algebra::Element;

/// The length in bits of the longest word that people write as one number.
const LONGEST_NUMBER: usize = 64;

type Symbols = Vec<Option<Element>>;

pub fn of_bytes(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect()
}

fn words(text: TextSlice) -> impl Iterator<Item = TextSlice> {
    text.split(|c| c.is_whitespace() || ",;:-".contains(c))
}

pub fn is_hex(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The digits of `0x68`, `$68` or `68h`.
pub fn marked_digits(word: TextSlice) -> Option<TextSlice> {
    let length = word.text.len();
    let digits = match word.text.as_bytes() {
        [b'0', b'x' | b'X', ..] => word.after(2),
        [b'$', ..] => word.after(1),
        // An assembler needs a 0 before a letter.
        [b'0', b'a'..=b'f' | b'A'..=b'F', .., b'h' | b'H'] if length.is_multiple_of(2) => word.slice(1..length - 1),
        [.., b'h' | b'H'] => word.slice(0..length - 1),
        _ => return None,
    };
    let is_digit = |c: char| c.is_ascii_hexdigit() || "_*?".contains(c);
    Some(digits).filter(|digits| !digits.text.is_empty() && digits.text.chars().all(is_digit))
}

/// Whether a text's dollars all start numbers, as in `$48, $69`, where LaTeX's would also end a formula.
pub(super) fn has_dollar_marks(text: &str) -> bool {
    let is_mark = |(at, _)| {
        !text[..at].ends_with(char::is_alphanumeric) && text[at + 1..].starts_with(|c: char| c.is_ascii_hexdigit())
    };
    text.contains('$') && text.match_indices('$').all(is_mark)
}

impl Reader<'_> {
    /// Whether text with no `hex:` before it is hex all the same.
    pub(super) fn is_bare_hex(&self, text: TextSlice, length: Option<usize>) -> bool {
        let f = &self.alphabet.field;
        let width = self.alphabet.digits(16);
        // Hyphens separate bytes only where they cannot be signs: between each two, all the way along.
        let has_signs = text.text.contains('-') && !text.text.split('-').all(|byte| byte.len() == 2);
        let words = words(text).map(|word| word.text).filter(|word| !word.chars().all(is_erasure)).collect_vec();
        let digits_of = |word: &str| marked_digits(word.into()).map_or(0, |digits| digits.text.len());
        let is_long_number = |word: &&str| digits_of(word) > width;
        let is_one_number = words.len() == 1 && length.is_some_and(|length| length > 1) && digits_of(words[0]) > 0;
        match f.size() {
            _ if words.is_empty() || has_signs || f.characteristic() != 2 => false,
            2 => is_one_number || words.iter().all(is_long_number) || fills_with_bits(&words, length),
            _ if words.len() == 1 && length != Some(1) && is_long_number(&words[0]) => true,
            size => size >= 16 && self.radix == 10 && self.looks_like_hex(&words, length),
        }
    }

    /// Hex with no prefix at all is known by its letters, by its leading zeros, or by running together.
    fn looks_like_hex(&self, words: &[&str], length: Option<usize>) -> bool {
        let (width, decimal_width) = (self.alphabet.digits(16), self.alphabet.digits(10));
        let is_binary =
            |word: &str| word.strip_prefix("0b").is_some_and(|bits| bits.bytes().all(|bit| b"01".contains(&bit)));
        let is_ours = |word: &&str| {
            word.starts_with(self.alphabet.letter) && self.alphabet.letter != 'a'
                || word.len() > width && is_binary(word)
        };
        if words.iter().all(is_ours) || words.iter().any(|word| word.len() > 4 && is_binary(word)) {
            return false;
        }
        // An `a` that starts a word may be α, followed by an exponent that is no longer a superscript.
        let has_letter = |word: &&str| {
            let is_past_the_start = width > 1 && word.len() == width && !word.starts_with('a');
            word.contains(|c: char| c.is_ascii_alphabetic() && (c != 'a' || is_past_the_start))
        };
        let symbols: usize = words.iter().map(|word| word.len().div_ceil(width)).sum();
        let runs_together =
            |word: &&str| word.len() > decimal_width.max(width) && length.is_none_or(|length| length == symbols);
        let is_padded =
            |word: &&str| word.starts_with('0') && word.len() == width && (2..decimal_width).contains(&width);
        let is_whole = |word: &&str| {
            word.len().is_multiple_of(width) && word.chars().all(|c| c.is_ascii_hexdigit() || is_erasure(c))
        };
        if words.iter().all(is_whole) {
            words.iter().any(|word| has_letter(word) || runs_together(word) || is_padded(word))
        } else {
            words.iter().all(|word| word.len() <= width && is_hex(word)) && words.iter().any(has_letter)
        }
    }

    /// The number of hex digits for each symbol. It is rounded up to whole bytes, unless only the smaller width gives
    /// `length`.
    fn hex_width(&self, digits: usize, length: Option<usize>) -> usize {
        let narrow = self.alphabet.digits(16);
        if self.alphabet.field.size() == 2 || length == Some(digits / narrow) {
            narrow
        } else {
            narrow.next_multiple_of(2)
        }
    }

    /// Parses hex that the user typed. It is ambiguous if a short binary word could be padded with zeros at either end.
    pub(super) fn typed_hex(&self, text: TextSlice, length: Option<usize>) -> Result<ParsedWord, ParseError> {
        let vector = self.hex_digits(text, length)?;
        if vector.form == WordForm::Hex && self.alphabet.field.size() == 2 && vector.symbols.len() <= LONGEST_NUMBER {
            let all = self.hex_digits(text, None)?.symbols;
            let (front, rest) = all.split_at(all.len().saturating_sub(vector.symbols.len()));
            if (1..8).contains(&front.len()) && is_padding(front) && rest != vector.symbols {
                let bits = |word: &[Option<Element>]| format!("0b{}", self.alphabet.typed_word(word.iter().copied()));
                let message = format!("this has {} bits, and the zeros at either end could be padding", all.len());
                return Err(text.error(message).offering([
                    Reading::new("bytes that are padded at the end", bits(&vector.symbols)),
                    Reading::new("a number with leading zeros", bits(rest)),
                ]));
            }
        }
        Ok(vector)
    }

    /// Hex digits as symbols of a fixed width, or as bits for a binary code. `*` or `??` is an erasure.
    pub(super) fn hex_digits(&self, text: TextSlice, length: Option<usize>) -> Result<ParsedWord, ParseError> {
        let is_number = words(text).next().and_then(marked_digits).is_some();
        let is_alone = words(text).nth(1).is_none();
        let words = words(text).flat_map(|word| marked_digits(word).unwrap_or(word).split(|c| c == '_')).collect_vec();
        let digits = words.iter().map(|word| word.text.len()).sum();
        if 4 * digits > MAX_SYMBOLS {
            return Err(text.error("this is above the limit of 2^26 bits in a word"));
        }
        let width = self.hex_width(digits, length);
        let mut symbols = Vec::new();
        for word in words {
            if let Some((at, c)) = word.text.char_indices().find(|&(_, c)| !c.is_ascii_hexdigit() && !"*?".contains(c))
            {
                return Err(word.slice(at..at + c.len_utf8()).error("expected a hex digit"));
            }
            let count = word.text.len();
            if count > width && !count.is_multiple_of(width) {
                return Err(word.error(format!("expected {width} hex digits for each symbol, but here are {count}")));
            }
            for at in (0..count).step_by(width) {
                self.push_hex(&mut symbols, word.slice(at..count.min(at + width)))?;
            }
        }
        if self.alphabet.field.size() != 2 {
            return Ok(ParsedWord::in_hex(symbols));
        }
        if has_a_bit_to_a_byte(&symbols, length) {
            return Ok(symbols.into_iter().skip(7).step_by(8).collect());
        }
        let symbols = match length {
            Some(length) if is_number && is_alone && symbols.len() < length => with_leading_zeros(symbols, length),
            Some(length) if is_number && is_alone || symbols.len() < length + 8 => {
                without_padding(symbols, length, is_number)
            }
            _ => symbols,
        };
        Ok(ParsedWord { symbols, form: if is_number && is_alone { WordForm::Number } else { WordForm::Hex } })
    }

    fn push_hex(&self, symbols: &mut Symbols, digits: TextSlice) -> Result<(), ParseError> {
        let f = &self.alphabet.field;
        let value = u32::from_str_radix(digits.text, 16).ok();
        if f.size() == 2 {
            symbols.extend((0..4).rev().map(|bit| value.map(|value| Element(value >> bit & 1))));
        } else {
            let advice = if f.size() < 256 { "; for bytes, set field = 256" } else { "" };
            let outside = || digits.error(format!("hex {} is not in {f:?}{advice}", digits.text));
            symbols.push(value.map(|value| self.alphabet.with_integer(value).ok_or_else(outside)).transpose()?);
        }
        Ok(())
    }
}

/// Whether some bits are those of bytes that are each 0 or 1, as radio software saves them.
fn has_a_bit_to_a_byte(bits: &Symbols, length: Option<usize>) -> bool {
    let (bytes, rest) = bits.as_chunks::<8>();
    let ones = || bytes.iter().filter(|byte| byte[7] == Some(Element::ONE)).count();
    rest.is_empty()
        && bytes.iter().all(|byte| byte[..7] == [Some(Element::ZERO); 7])
        && length
            .map_or_else(|| bytes.len() >= 16 && 8 * ones() > bytes.len(), |length| length > 1 && length == bytes.len())
}

/// Whether digits that cannot be bits would be the right number of bits as hex. A short number may be decimal.
fn fills_with_bits(words: &[&str], length: Option<usize>) -> bool {
    let bits = 4 * words.iter().map(|word| word.len()).sum::<usize>();
    words.iter().all(|word| word.len() > 1 && is_hex(word) && !word.starts_with("0b"))
        && words.iter().any(|word| word.bytes().any(|digit| digit > b'1'))
        && length.is_some_and(|length| bits >= 16 && (length..length + 8).contains(&bits))
}

/// Restores the leading zeros that a printed number omits. A long word that lacks many bits was probably truncated, and
/// is left alone.
fn with_leading_zeros(bits: Symbols, length: usize) -> Symbols {
    let missing = length - bits.len();
    if length <= LONGEST_NUMBER || missing < 8 { [vec![Some(Element::ZERO); missing], bits].concat() } else { bits }
}

fn is_padding(bits: &[Option<Element>]) -> bool {
    bits.iter().all(|&bit| bit == Some(Element::ZERO))
}

/// Removes the zeros that only pad a byte. Bytes are padded at the end, and a number at the front.
pub(super) fn without_padding(mut bits: Symbols, length: usize, is_number: bool) -> Symbols {
    let spare = bits.len().saturating_sub(length);
    let padding = if is_number { 0..spare } else { bits.len() - spare..bits.len() };
    if is_padding(&bits[padding.clone()]) {
        bits.drain(padding);
    }
    bits
}
