//! Splits lists into items, and parses the lists that do not depend on a field.

use super::lexer::is_minus;
use super::pasted::PastedText;
use super::verilog::VerilogLiteral;
use super::{ParseError, TextSlice, hex};

/// The limit on the length of a list after its ranges are expanded.
const MAX_IN_RANGES: usize = 1 << 17;

/// The items between spaces, commas or semicolons. A sign with a space on both sides joins its neighbours,
/// and so does one that ends an item, and the `..` of a range.
pub fn items(text: TextSlice) -> Vec<TextSlice> {
    let is_sign = |c: char| c == '+' || is_minus(c);
    let mut items: Vec<TextSlice> = Vec::new();
    for group in text.split(|c| matches!(c, ',' | ';' | '|')) {
        let first = items.len();
        for word in group.split(char::is_whitespace) {
            let joins = |last: &TextSlice| {
                last.text.ends_with(|c| is_sign(c) || c == '^')
                    || word.text.chars().all(is_sign)
                    || word.text.starts_with('^')
                    || last.text.ends_with("..")
                    || word.text.starts_with("..")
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
pub fn rows<T>(text: TextSlice, read: impl FnMut(TextSlice) -> Result<T, ParseError>) -> Result<Vec<T>, ParseError> {
    PastedText::cleaned_up(text)?.rows().map(read).collect()
}

/// Expands an inclusive range. `before` is the number of items that the list already has.
pub(super) fn range(item: TextSlice, (first, last): (&str, &str), before: usize) -> Result<Vec<usize>, ParseError> {
    let end = |end: &str| integer::<usize>(end.into()).map_err(|_| item.error("expected a range such as 1..5"));
    let (first, last) = (end(first)?, end(last)?);
    if first.abs_diff(last).saturating_add(before) >= MAX_IN_RANGES {
        return Err(item.error(format!("a list with ranges is above the limit of {MAX_IN_RANGES} numbers")));
    }
    Ok(if first <= last { (first..=last).collect() } else { (last..=first).rev().collect() })
}

/// Parses a list of separated whole numbers, in which `1..5` and `1-5` are ranges. Each number comes with an error that
/// has its span and no message, for the caller to fill in.
pub fn numbers(text: TextSlice) -> Result<Vec<(usize, ParseError)>, ParseError> {
    let cleaned = PastedText::cleaned_up(text)?;
    let mut numbers = Vec::new();
    for item in items(cleaned.slice()) {
        let ends = item.text.split_once("..").or_else(|| item.text.split_once(is_minus));
        let own = match ends.filter(|(first, _)| !first.is_empty()) {
            Some(ends) => range(item, ends, numbers.len())?,
            None => vec![integer(item)?],
        };
        numbers.extend(own.into_iter().map(|number| (number, item.error(""))));
    }
    Ok(numbers)
}

/// A whole number, in decimal or with the mark of another base.
pub fn integer<T: TryFrom<i128>>(text: TextSlice) -> Result<T, ParseError> {
    let text = text.trimmed();
    if let Some(literal) = VerilogLiteral::read(text.text) {
        let value = i128::try_from(literal.value).ok().and_then(|value| T::try_from(value).ok());
        return value.ok_or_else(|| text.error("this number is too large"));
    }
    let (negative, size) = text.text.strip_prefix(is_minus).map_or((false, text.text), |size| (true, size));
    let size = size.trim_start_matches('+').replace('_', "").to_ascii_lowercase();
    let (digits, radix) = match (hex::marked_digits((*size).into()), size.split_at_checked(2)) {
        (Some(digits), _) => (digits.text, 16),
        (_, Some(("0o", digits))) => (digits, 8),
        (_, Some(("0b", digits))) => (digits, 2),
        _ => (&*size, 10),
    };
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return Err(text.error("expected a whole number"));
    }
    let value =
        i128::from_str_radix(digits, radix).ok().and_then(|size| T::try_from(if negative { -size } else { size }).ok());
    value.ok_or_else(|| {
        text.error(if negative { "expected a number that is not negative" } else { "this number is too large" })
    })
}
