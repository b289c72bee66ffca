//! Reads a vector in any of the forms in which people have one.

use itertools::Itertools;

use super::lexer::is_minus;
use super::pasted::{after_prompts, other_field, unwrapped};
use super::{Layout, Mistake, Order, Piece, Reader, dump, hex, items, literal, rows};
use crate::algebra::{Element, Matrix};

pub const MOST_SYMBOLS: usize = 1 << 26;
/// The text of any word but a frame of bits: 64 bytes for each symbol of the longest block.
const MOST_TEXT: usize = 1 << 22;

/// A vector as typed, with `None` for an erasure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vector {
    pub symbols: Vec<Option<Element>>,
    /// Whether it was typed in hex, and so is best shown that way.
    pub hex: bool,
    /// Which way it was read, if there were two.
    pub remark: Option<String>,
}

pub(super) fn is_erasure(c: char) -> bool {
    matches!(c, '*' | '?' | '∗')
}

impl Vector {
    pub(super) fn in_hex(symbols: Vec<Option<Element>>) -> Vector {
        Vector { symbols, hex: true, remark: None }
    }

    pub(super) fn remarking(self, is_due: bool, remark: &str) -> Vector {
        Vector { remark: self.remark.or(is_due.then(|| remark.into())), ..self }
    }
}

impl FromIterator<Option<Element>> for Vector {
    fn from_iter<I: IntoIterator<Item = Option<Element>>>(symbols: I) -> Vector {
        Vector { symbols: symbols.into_iter().collect(), ..Vector::default() }
    }
}

/// A column that is printed as a row is the same word.
fn untransposed(text: Piece) -> Piece {
    let marks = ["^T", "^{T}", "^\\top", "^{\\top}", "ᵀ"].into_iter();
    let bare = marks.filter_map(|mark| text.text.trim_end_matches('$').strip_suffix(mark));
    bare.filter(|bare| bare.ends_with([')', ']', '}'])).fold(text, |_, bare| text.slice(0..bare.len()))
}

/// Whether the items are all pairs of hex digits, or are shorter and have both an `a` and a number like 12.
fn could_be_bytes(items: &[Piece]) -> bool {
    let texts = || items.iter().map(|item| item.text);
    let is_pair = |text: &str| text.len() == 2;
    let is_mixed =
        texts().any(|text| text.starts_with('a')) && texts().any(|text| is_pair(text) && !text.contains('a'));
    items.len() > 1
        && texts().all(|text| text.len() <= 2 && text.bytes().all(|byte| byte.is_ascii_hexdigit()))
        && (texts().all(is_pair) || is_mixed)
}

impl Reader<'_> {
    /// `length` is that expected, if one is. It pads a polynomial, which `order` then arranges, and it chooses
    /// between readings that differ in length.
    pub fn vector(&self, text: Piece, length: Option<usize>, order: Order) -> Result<Vector, Mistake> {
        let text = text.trimmed();
        if text.text.len() > MOST_TEXT && (length.is_some() || !self.digits_run_together()) {
            return Err(text.mistake("this is above the limit of 4 MB for the text of one block"));
        }
        if text.text.get(..4).is_some_and(|prefix| prefix.eq_ignore_ascii_case("hex:")) {
            return self.hex_digits(text.after(4), length);
        }
        // A frame of millions of bits needs none of the work below.
        let is_plain = |byte: u8| byte.is_ascii_digit() || byte.is_ascii_whitespace() || b"*?,[]".contains(&byte);
        if self.digits_run_together() && text.text.bytes().all(is_plain) {
            return self.digits(text).collect();
        }
        let text = after_prompts(text);
        if let Some(bytes) = self.bytes(text, length) {
            return bytes;
        }
        let cleaned = unwrapped(untransposed(text).text);
        let vector = self.bare(Piece { text: &cleaned, ..text }.trimmed(), length, order)?;
        Ok(Vector { remark: other_field(text.text, &self.alphabet.field).or(vector.remark), ..vector })
    }

    /// A string of bytes or a dump, if the text is one.
    fn bytes(&self, text: Piece, length: Option<usize>) -> Option<Result<Vector, Mistake>> {
        let of_digits =
            |digits: &str| self.hex_digits(digits.into(), length).map_err(|mistake| text.mistake(mistake.message));
        if let Some(digits) = literal::hex_string(text) {
            return Some(of_digits(digits.text));
        }
        if let Some(bytes) = literal::byte_string(text) {
            return Some(bytes.and_then(|bytes| {
                let has_length = |vector: &Vector| Some(vector.symbols.len()) == length;
                // What hexlify gives is a string of bytes too, but only as digits has it the right length.
                let as_digits = of_digits(&String::from_utf8_lossy(&bytes)).ok().filter(has_length);
                as_digits.map_or_else(|| of_digits(&hex::of_bytes(&bytes)), Ok)
            }));
        }
        let Some(dump) = dump::read(text.text, length) else {
            let refusal = "this dump is not of bytes in hex: make it with xxd, hexdump -C or od -t x1";
            return (dump::has_offset(text.text) && self.alphabet.field.size() == 256)
                .then(|| Err(text.mistake(refusal)));
        };
        let vector = of_digits(&hex::of_bytes(&dump.bytes));
        Some(vector.map(|vector| Vector { remark: dump.remark.map(Into::into).or(vector.remark), ..vector }))
    }

    /// Text that has nothing round it any more.
    fn bare(&self, text: Piece, length: Option<usize>, order: Order) -> Result<Vector, Mistake> {
        if let Some(at) = text.text.find("...").or_else(|| text.text.find('…')) {
            return Err(text
                .slice(at..at + 3)
                .mistake("values are left out here: print the word whole, or save it to a file"));
        }
        let items = items(text);
        if let Some(vector) = self.in_bits(&items).or_else(|| self.signed_bytes(&items)) {
            return Ok(vector);
        }
        if self.is_bare_hex(text, length) {
            let has_no_letter = !text.text.contains(|c: char| c.is_ascii_alphabetic());
            return Ok(self.hex_digits(text, length)?.remarking(has_no_letter, "was read as hex"));
        }
        if self.has_variable(text) {
            let poly = self.expression(text)?;
            let coefficients = poly.padded(length.unwrap_or(0).max(poly.len()));
            return Ok(Layout { order, base: 0 }.arrange(&coefficients).into_iter().map(Some).collect());
        }
        // Copied from a page, α³ may come as `α 3`, and then only the commas tell the symbols apart.
        let between_commas = text.split(|c| matches!(c, ',' | ';')).collect_vec();
        let is_spaced = items.len() > between_commas.len() && Some(between_commas.len()) == length;
        is_spaced.then(|| self.listed(&between_commas).ok()).flatten().map_or_else(|| self.listed(&items), Ok)
    }

    fn digits_run_together(&self) -> bool {
        self.alphabet.field.size() <= 7 && self.alphabet.field.degree() == 1
    }

    /// A symbol for each digit and each erasure in a text.
    fn digits(&self, text: Piece) -> impl Iterator<Item = Result<Option<Element>, Mistake>> {
        let f = &self.alphabet.field;
        text.text.char_indices().filter(|&(_, c)| c.is_ascii_digit() || is_erasure(c)).map(move |(at, c)| {
            let message = || format!("{c} is not in {f:?}, whose digits run from 0 to {}", f.size() - 1);
            let element = |digit| f.element(digit).ok_or_else(|| text.slice(at..at + 1).mistake(message()));
            c.to_digit(10).map(element).transpose()
        })
    }

    /// Every item through one rule, or nothing. Erasures pass.
    fn each(&self, items: &[Piece], integer: impl Fn(&str) -> Option<u32>) -> Option<Vector> {
        let symbol = |item: &Piece| match item.text {
            erased if erased.chars().all(is_erasure) => Some(None),
            text => self.alphabet.with_integer(integer(text)?).map(Some),
        };
        items.iter().map(symbol).collect::<Option<Vector>>().filter(|vector| vector.symbols.iter().any(Option::is_some))
    }

    /// Symbols of GF(2ᵐ) as m bits each: `0010 1001`.
    fn in_bits(&self, items: &[Piece]) -> Option<Vector> {
        let f = &self.alphabet.field;
        let is_possible = f.characteristic() == 2 && f.degree() > 1 && self.radix == 10;
        let bits = |text: &str| u32::from_str_radix(text, 2).ok().filter(|_| is_possible && text.len() == f.degree());
        Some(self.each(items, bits)?.remarking(true, "was read in binary, with each symbol's highest bit first"))
    }

    /// Bytes as Java prints them, from −128 to 127.
    fn signed_bytes(&self, items: &[Piece]) -> Option<Vector> {
        let is_possible = self.alphabet.field.size() == 256 && self.radix == 10;
        let is_signed = is_possible && items.len() > 1 && items.iter().any(|item| item.text.starts_with('-'));
        let byte = |text: &str| text.parse::<i8>().ok().filter(|_| is_signed).map(|byte| byte.cast_unsigned().into());
        Some(self.each(items, byte)?.remarking(true, "was read as signed bytes, so that -1 is 255"))
    }

    fn listed(&self, items: &[Piece]) -> Result<Vector, Mistake> {
        let f = &self.alphabet.field;
        self.refuse_lost_minus(items)?;
        let mut symbols = Vec::with_capacity(items.len());
        for &item in items {
            let bits = if f.size() == 2 && item.text.starts_with("0b") { item.after(2) } else { item };
            if bits.text.chars().all(|c| is_erasure(c) || self.digits_run_together() && c.is_ascii_digit()) {
                self.digits(bits).process_results(|digits| symbols.extend(digits))?;
            } else {
                symbols.push(Some(self.item(item)?));
            }
        }
        let prefixed = items.iter().filter(|item| item.text.starts_with("0x") || item.text.starts_with("0X"));
        let could_be_hex = f.size() == 256 && self.radix == 10 && could_be_bytes(items);
        let is_signed = f.characteristic() == 2 && items.iter().any(|item| item.text.starts_with(is_minus));
        Ok(Vector { symbols, hex: 2 * prefixed.count() > items.len(), remark: None }
            .remarking(could_be_hex, "was read as decimal, with any a as α; put hex: before it to read it as hex")
            .remarking(is_signed, "has minus signs, which change nothing where 1 + 1 = 0: -1 was read as 1"))
    }

    fn item(&self, item: Piece) -> Result<Element, Mistake> {
        let is_ours = self.radix != 10 || item.text.ends_with(self.alphabet.letter);
        let printed = literal::whole_number(item.text).filter(|_| !is_ours);
        let element = printed.and_then(|number| self.alphabet.with_integer(number.try_into().ok()?));
        element.map_or_else(|| self.element(item), Ok)
    }

    /// Among `α3` and `α5`, whose exponents have lost their height, `α−1` could be a power or a difference.
    fn refuse_lost_minus(&self, items: &[Piece]) -> Result<(), Mistake> {
        let is_number = |text: &str| text.parse::<u32>().is_ok();
        let tails = || items.iter().filter_map(|item| Some((item, item.text.strip_prefix(|c| self.is_alpha(c))?)));
        let doubtful =
            tails().find_map(|(item, tail)| Some((item, tail.strip_prefix(is_minus).filter(|n| is_number(n))?)));
        match doubtful.filter(|_| tails().any(|(_, tail)| is_number(tail))) {
            Some((item, n)) => {
                Err(item.mistake(format!("this could be a power or a difference: write a^-{n} or a - {n}")))
            }
            None => Ok(()),
        }
    }

    /// A vector in which nothing may be erased.
    pub fn elements(&self, text: Piece, length: Option<usize>, order: Order) -> Result<Vec<Element>, Mistake> {
        let symbols = self.vector(text, length, order)?.symbols;
        symbols.into_iter().collect::<Option<_>>().ok_or_else(|| text.mistake("nothing can be erased here"))
    }

    pub fn matrix(&self, text: Piece) -> Result<Matrix, Mistake> {
        let mut width = None;
        let rows = rows(text, |row| {
            let entries = self.elements(row, None, Order::Ascending)?;
            let (expected, found) = (*width.get_or_insert(entries.len()), entries.len());
            let uneven = || row.mistake(format!("expected {expected} entries, as in the first row, but found {found}"));
            (found == expected).then_some(entries).ok_or_else(uneven)
        })?;
        Ok(Matrix::from_rows(width.ok_or_else(|| text.mistake("expected a matrix, with ; between its rows"))?, rows))
    }
}
