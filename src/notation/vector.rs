//! Reads a vector in any of the forms in which people have one.

use super::pasted::{byte_string, hex_dump, unwrapped};
use super::{Mistake, Order, Piece, Reader, items};
use crate::algebra::{Element, Matrix};

/// A vector as typed, with `None` for an erasure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vector {
    pub symbols: Vec<Option<Element>>,
    /// Whether it was typed in hex, and so is best shown that way.
    pub hex: bool,
    /// Which way it was read, if there were two.
    pub remark: Option<&'static str>,
}

fn is_erasure(c: char) -> bool {
    matches!(c, '*' | '?' | '∗')
}

impl Reader<'_> {
    /// `length` is that expected, if one is. It pads a polynomial, which `order` then arranges, and it
    /// drops the bits that only fill a last byte.
    pub fn vector(&self, text: Piece, length: Option<usize>, order: Order) -> Result<Vector, Mistake> {
        let text = text.trimmed();
        let hex = |symbols| Vector { symbols, hex: true, remark: None };
        if text.text.get(..4).is_some_and(|prefix| prefix.eq_ignore_ascii_case("hex:")) {
            return self.hex_digits(text.after(4), length).map(hex);
        }
        // A frame of millions of bits needs none of the work below.
        let is_plain = |byte: u8| byte.is_ascii_digit() || byte.is_ascii_whitespace() || b"*?,".contains(&byte);
        if self.digits_run_together() && text.text.bytes().all(is_plain) {
            return Ok(Vector { symbols: self.digits(text).collect::<Result<_, _>>()?, ..Vector::default() });
        }
        if let Some(bytes) = byte_string(text).transpose()?.or_else(|| hex_dump(text)) {
            let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            return self
                .hex_digits(digits.as_str().into(), length)
                .map(hex)
                .map_err(|mistake| text.mistake(mistake.message));
        }
        let cleaned = unwrapped(text.text);
        let text = Piece { text: &cleaned, ..text }.trimmed();
        if self.is_bare_hex(text, length) {
            let remark = text.text.bytes().all(|byte| !byte.is_ascii_alphabetic()).then_some("was read as hex");
            return Ok(Vector { remark, ..hex(self.hex_digits(text, length)?) });
        }
        if self.has_variable(text) {
            let poly = self.expression(text)?;
            let symbols: Vec<_> = poly.padded(length.unwrap_or(0).max(poly.len())).into_iter().map(Some).collect();
            return Ok(Vector { symbols: super::Layout { order, base: 0 }.arrange(&symbols), ..Vector::default() });
        }
        self.listed(text)
    }

    fn digits_run_together(&self) -> bool {
        self.alphabet.field.size() <= 7 && self.alphabet.field.degree() == 1
    }

    /// A symbol for each digit and each erasure in a text.
    fn digits(&self, text: Piece) -> impl Iterator<Item = Result<Option<Element>, Mistake>> {
        let f = &self.alphabet.field;
        text.text.char_indices().filter(|&(_, c)| c.is_ascii_digit() || is_erasure(c)).map(move |(at, c)| {
            let outside = || {
                text.slice(at..at + 1)
                    .mistake(format!("{c} is not in {f:?}, whose digits run from 0 to {}", f.size() - 1))
            };
            c.to_digit(10).map(|digit| f.element(digit).ok_or_else(outside)).transpose()
        })
    }

    fn listed(&self, text: Piece) -> Result<Vector, Mistake> {
        let (f, items) = (&self.alphabet.field, items(text));
        let mut symbols = Vec::with_capacity(items.len());
        for &item in &items {
            if item.text.chars().all(|c| is_erasure(c) || self.digits_run_together() && c.is_ascii_digit()) {
                for symbol in self.digits(item) {
                    symbols.push(symbol?);
                }
            } else if let Some(bits) = item.text.strip_prefix("0b").filter(|_| f.size() == 2) {
                symbols.extend(self.listed(item.after(item.text.len() - bits.len()))?.symbols);
            } else {
                symbols.push(Some(self.element(item)?));
            }
        }
        let hex = items.iter().filter(|item| item.text.starts_with("0x") || item.text.starts_with("0X")).count() * 2
            > items.len();
        let two_digits = |item: &Piece| item.text.len() == 2 && item.text.bytes().all(|byte| byte.is_ascii_digit());
        let could_be_hex = f.size() == 256 && self.radix == 10 && items.len() > 1 && items.iter().all(two_digits);
        Ok(Vector {
            symbols,
            hex,
            remark: could_be_hex.then_some("was read as decimal; put hex: before it to read it as hex"),
        })
    }

    /// Hex with no prefix is known by its letters, by its leading zeros, or by running together.
    fn is_bare_hex(&self, text: Piece, length: Option<usize>) -> bool {
        let f = &self.alphabet.field;
        let width = self.alphabet.digits(16);
        let words = || {
            text.split(|c| c.is_whitespace() || ",;:".contains(c))
                .map(|word| word.text)
                .filter(|word| !word.chars().all(is_erasure))
        };
        if f.size() == 2 {
            let is_hex = |word: &str| {
                word.len() > 3
                    && word.strip_prefix("0x").is_some_and(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()))
            };
            return words().next().is_some() && words().all(is_hex);
        }
        let is_padded = |word: &str| {
            word.len().is_multiple_of(width) && word.chars().all(|c| c.is_ascii_hexdigit() || is_erasure(c))
        };
        let is_short = |word: &str| word.len() <= width && word.chars().all(|c| c.is_ascii_hexdigit());
        let has_letter = |word: &str| {
            word.contains(|c: char| {
                c.is_ascii_alphabetic() && (c != 'a' || width > 1 && word.len() == width && !word.starts_with('a'))
            })
        };
        let count = || words().map(|word| word.len().div_ceil(width)).sum::<usize>();
        let is_long = |word: &str| {
            word.len() > self.alphabet.digits(10).max(width) && length.is_none_or(|length| length == count())
        };
        let is_padded_number =
            |word: &str| width > 1 && word.starts_with('0') && word.len() == width && width < self.alphabet.digits(10);
        let is_prefixed = |word: &str| {
            word.len() > width && word.starts_with("0b") && word[2..].bytes().all(|bit| b"01".contains(&bit))
        };
        let is_ours =
            |word: &str| word.starts_with(self.alphabet.letter) && self.alphabet.letter != 'a' || is_prefixed(word);
        f.characteristic() == 2
            && f.size() >= 16
            && self.radix == 10
            && words().next().is_some()
            && !words().all(is_ours)
            && !words().any(|word| is_prefixed(word) && word.len() > 4)
            && (words().all(is_padded)
                && words().any(|word| has_letter(word) || is_long(word) || is_padded_number(word))
                || words().all(is_short) && words().any(has_letter))
    }

    /// Hex digits as symbols of a fixed width, or as bits for a binary code. `*` or `??` is an erasure.
    fn hex_digits(&self, text: Piece, length: Option<usize>) -> Result<Vec<Option<Element>>, Mistake> {
        let f = &self.alphabet.field;
        let words = || {
            text.split(|c| c.is_whitespace() || ",;:-".contains(c))
                .map(|word| if word.text.starts_with("0x") { word.after(2) } else { word })
        };
        let digits: usize = words().map(|word| word.text.len()).sum();
        // The symbols of a small field come a byte each, unless only a digit each gives the length.
        let by_digit = f.size() == 2 || f.size() <= 16 && length == Some(digits);
        let width = if by_digit { 1 } else { self.alphabet.digits(16).next_multiple_of(2) };
        let narrow = self.alphabet.digits(16);
        let width = if width > narrow && narrow > 1 && length == Some(digits / narrow) { narrow } else { width };
        let mut symbols = Vec::new();
        for word in words() {
            if let Some((at, c)) = word.text.char_indices().find(|&(_, c)| !c.is_ascii_hexdigit() && !"*?".contains(c))
            {
                return Err(word.slice(at..at + c.len_utf8()).mistake("expected a hex digit"));
            }
            if word.text.len() > width && !word.text.len().is_multiple_of(width) {
                return Err(word.mistake(format!(
                    "expected {width} hex digits for each symbol, but here are {}",
                    word.text.len()
                )));
            }
            for digits in (0..word.text.len()).step_by(width).map(|at| word.slice(at..word.text.len().min(at + width)))
            {
                let value = u32::from_str_radix(digits.text, 16).ok();
                if f.size() == 2 {
                    symbols.extend((0..4).rev().map(|bit| value.map(|value| Element(value >> bit & 1))));
                } else {
                    let outside = || digits.mistake(format!("hex {} is not in {f:?}", digits.text));
                    symbols.push(value.map(|value| self.alphabet.with_integer(value).ok_or_else(outside)).transpose()?);
                }
            }
        }
        if let Some(length) =
            length.filter(|&length| f.size() == 2 && (length + 1..length + 8).contains(&symbols.len()))
        {
            // Bytes are filled out at the end, and a number at the front.
            let spare = symbols.len() - length;
            let is_zero = |bits: &[Option<Element>]| bits.iter().all(|&bit| bit == Some(Element::ZERO));
            match text.text.starts_with("0x") {
                true if is_zero(&symbols[..spare]) => drop(symbols.drain(..spare)),
                false if is_zero(&symbols[length..]) => symbols.truncate(length),
                _ => {}
            }
        }
        Ok(symbols)
    }

    /// A vector in which nothing may be erased.
    pub fn elements(&self, text: Piece, length: Option<usize>, order: Order) -> Result<Vec<Element>, Mistake> {
        self.vector(text, length, order)?
            .symbols
            .into_iter()
            .collect::<Option<_>>()
            .ok_or_else(|| text.mistake("nothing can be erased here"))
    }

    pub fn matrix(&self, text: Piece) -> Result<Matrix, Mistake> {
        let mut width = None;
        let rows = super::rows(text, |row| {
            let entries = self.elements(row, None, Order::Ascending)?;
            match *width.get_or_insert(entries.len()) {
                width if width == entries.len() => Ok(entries),
                width => {
                    Err(row
                        .mistake(format!("expected {width} entries, as in the first row, but found {}", entries.len())))
                }
            }
        })?;
        Ok(Matrix::from_rows(width.ok_or_else(|| text.mistake("expected a matrix, with ; between its rows"))?, rows))
    }
}
