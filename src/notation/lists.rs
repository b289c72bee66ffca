//! Cutting lists into items, and reading the lists that need no field.

use super::lexer::is_minus;
use super::pasted::unwrapped;
use super::{Mistake, Piece};

/// The items between spaces, commas or semicolons. A sign with a space on both sides joins its neighbours,
/// and so does one that ends an item.
pub fn items(text: Piece) -> Vec<Piece> {
    let is_sign = |c: char| c == '+' || is_minus(c);
    let mut items: Vec<Piece> = Vec::new();
    for group in text.split(|c| matches!(c, ',' | ';' | '|')) {
        let first = items.len();
        for word in group.split(char::is_whitespace) {
            let joins = |last: &Piece| {
                last.text.ends_with(|c| is_sign(c) || c == '^')
                    || word.text.chars().all(is_sign)
                    || word.text.starts_with('^')
            };
            match items[first..].last_mut().filter(|last| joins(last)) {
                Some(last) => *last = text.slice(last.start - text.start..word.start + word.text.len() - text.start),
                None => items.push(word),
            }
        }
    }
    items
}

/// Reads each row of a matrix, whose rows stand between semicolons or line ends, or in brackets of their own.
pub fn rows<T>(text: Piece, read: impl FnMut(Piece) -> Result<T, Mistake>) -> Result<Vec<T>, Mistake> {
    let cleaned = unwrapped(text.text);
    let rows = Piece { text: &cleaned, ..text }.split(|c| matches!(c, ';' | '\n'));
    rows.filter(|row| row.text.contains(|c: char| c != ',' && !c.is_whitespace())).map(read).collect()
}

/// A whole number, in decimal or with a prefix.
pub fn integer<T: TryFrom<i128>>(text: Piece) -> Result<T, Mistake> {
    let text = text.trimmed();
    let (negative, size) = text.text.strip_prefix(is_minus).map_or((false, text.text), |size| (true, size));
    let size = size.trim_start_matches('+').replace('_', "").to_ascii_lowercase();
    let (digits, radix) = [("0x", 16), ("0o", 8), ("0b", 2), ("", 10)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((size.strip_prefix(prefix)?, radix)))
        .unwrap_or(("", 10));
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return Err(text.mistake("expected a whole number"));
    }
    let value =
        i128::from_str_radix(digits, radix).ok().and_then(|size| T::try_from(if negative { -size } else { size }).ok());
    value.ok_or_else(|| {
        text.mistake(if negative { "expected a number that is not negative" } else { "this number is too large" })
    })
}
