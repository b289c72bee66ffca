//! Verilog's sized literals, such as `39'h012606BD25` (IEEE 1364-2005, section 3.5.1).

use num_bigint::BigUint;

use super::{ParseError, ParsedWord, Reader, TextSlice, WordForm};
use crate::algebra::Element;

const WIDEST: usize = 1 << 17;

/// A number, and the bits that it is said to have.
pub struct VerilogLiteral {
    pub width: usize,
    pub value: BigUint,
    /// The number of bits in its digits. Older problem files used this as the width.
    spelled: usize,
}

impl VerilogLiteral {
    pub fn read(text: &str) -> Option<VerilogLiteral> {
        let (width, rest) = text.split_once('\'')?;
        let (radix, bits) = match rest.chars().next()?.to_ascii_lowercase() {
            'b' => (2, 1),
            'o' => (8, 3),
            'd' => (10, 0),
            'h' => (16, 4),
            _ => return None,
        };
        let digits = rest[1..].replace('_', "");
        let width = width.parse().ok().filter(|width| (1..=WIDEST).contains(width) && digits.len() <= WIDEST)?;
        Some(VerilogLiteral {
            width,
            value: BigUint::parse_bytes(digits.as_bytes(), radix)?,
            spelled: bits * digits.len(),
        })
    }
}

/// Whether the quote at some place in a text is that of a literal.
pub fn is_quote_of_literal(text: &str, at: usize) -> bool {
    let mut after = text[at + 1..].chars();
    text[..at].ends_with(|c: char| c.is_ascii_digit())
        && after.next().is_some_and(|base| "bodhBODH".contains(base))
        && after.next().is_some_and(|digit| digit.is_ascii_hexdigit())
}

/// Rewrites each literal's width to the number of bits in its digits. Returns `None` if nothing changes.
pub fn with_widths_of_digits(text: &str) -> Option<String> {
    let is_part = |c: char| c.is_ascii_alphanumeric() || "'_".contains(c);
    let respell = |part: &str| match VerilogLiteral::read(part.trim_end_matches(|c| !is_part(c))) {
        Some(VerilogLiteral { spelled: width @ 1.., .. }) => {
            format!("{width}{}", part.trim_start_matches(|c| c != '\''))
        }
        _ => part.to_owned(),
    };
    if !text.contains('\'') {
        return None;
    }
    Some(text.split_inclusive(|c| !is_part(c)).map(respell).collect::<String>()).filter(|respelled| respelled != text)
}

impl Reader<'_> {
    /// The symbols of a literal, if the item is one: its bits over GF(2), and otherwise one or more whole symbols.
    pub(super) fn verilog(&self, item: TextSlice) -> Option<Result<ParsedWord, ParseError>> {
        let VerilogLiteral { width, value, .. } = VerilogLiteral::read(item.text)?;
        if value.bits() > width as u64 {
            return Some(Err(item.error(format!("this number needs {} bits, but its width is {width}", value.bits()))));
        }
        let f = &self.alphabet.field;
        let is_several = f.characteristic() == 2 && width.is_multiple_of(f.degree()) && (f.size() == 2 || width > 8);
        let each = if is_several { f.degree() } else { width };
        let symbol = |index: usize| -> Result<Option<Element>, ParseError> {
            let mut bits = (index * each..(index + 1) * each).rev().map(|bit| u32::from(value.bit(bit as u64)));
            let integer = bits.try_fold(0u32, |high, bit| Some(high.checked_mul(2)? + bit));
            let element = integer.and_then(|integer| self.alphabet.with_integer(integer));
            element.map(Some).ok_or_else(|| item.error(format!("this is not in {f:?}")))
        };
        let symbols = (0..width / each).rev().map(symbol).collect::<Result<_, _>>();
        let form =
            if item.text.contains("'h") || item.text.contains("'H") { WordForm::Number } else { WordForm::Symbols };
        Some(symbols.map(|symbols| ParsedWord { symbols, form }))
    }
}
