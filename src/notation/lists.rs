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

/// Real numbers, held as integers: each times 10 to the power `decimals`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Soft {
    pub values: Vec<i32>,
    pub decimals: u32,
}

/// Reads real numbers, with an erasure as 0. They keep as many decimals as they have, up to nine figures in all.
pub fn soft_values(text: Piece) -> Result<Soft, Mistake> {
    let cleaned = unwrapped(text.text);
    let text = Piece { text: &cleaned, ..text }.trimmed();
    // A comma is a decimal point if there is no other, something else separates, and none could be a separator.
    let words = || text.split(|c| c == ';' || c.is_whitespace());
    let is_decimal = |word: Piece| {
        word.text.split_once(',').is_none_or(|(_, tail)| !tail.is_empty() && tail.bytes().all(|b| b.is_ascii_digit()))
    };
    let decimal_commas = !text.text.contains('.') && words().nth(1).is_some() && words().all(is_decimal);
    let read = |word: Piece| match word.text {
        "*" | "?" => Ok(0.0),
        number => {
            let value = number.replace(is_minus, "-").replace(',', ".").parse::<f64>().ok();
            value
                .filter(|value| value.abs() < 1e9)
                .ok_or_else(|| word.mistake("expected a real number, such as -0.7, of size below 10^9"))
        }
    };
    let values = text
        .split(|c| c == ';' || c.is_whitespace() || c == ',' && !decimal_commas)
        .map(read)
        .collect::<Result<Vec<f64>, _>>()?;
    let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let scale = |decimals: u32| 10f64.powi(decimals as i32);
    let is_exact = |decimals| {
        values.iter().all(|value| {
            (value * scale(decimals) - (value * scale(decimals)).round()).abs()
                <= 1e-12 * (value * scale(decimals)).abs()
        })
    };
    let decimals = (0..18).find(|&decimals| is_exact(decimals) || largest * scale(decimals + 1) >= 1e9).unwrap_or(18);
    Ok(Soft { values: values.iter().map(|value| (value * scale(decimals)).round() as i32).collect(), decimals })
}
