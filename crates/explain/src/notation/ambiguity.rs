//! Detects lists of symbols that have two plausible readings, so that the user can be asked which was meant.

use itertools::Itertools;

use super::lexer::is_minus;
use super::vector::is_erasure;
use super::{ParseError, Reader, Reading, TextSlice, hex};

fn is_decimal(text: &str) -> bool {
    text.parse::<u32>().is_ok() && !text.starts_with('+')
}

/// The same list, with each item that is not erased spelled anew.
fn respelled(items: &[TextSlice], spell: impl Fn(&str) -> String) -> String {
    let spelled =
        |item: &TextSlice| if item.text.chars().all(is_erasure) { item.text.into() } else { spell(item.text) };
    items.iter().map(spelled).join(" ")
}

impl Reader<'_> {
    /// Returns an error that offers the possible readings, if the list is ambiguous. `length` is the expected number of
    /// symbols.
    pub(super) fn question(&self, text: TextSlice, items: &[TextSlice], length: Option<usize>) -> Option<ParseError> {
        let known = items.iter().map(|item| item.text).filter(|item| !item.chars().all(is_erasure)).collect_vec();
        let (message, readings) = self
            .signs(items, &known)
            .or_else(|| self.octal(items, &known))
            .or_else(|| self.alpha_or_hex(items, &known))
            .or_else(|| self.first_marked(items, &known))
            .or_else(|| self.lost_minus(items, &known))
            .or_else(|| dash(items, length))?;
        Some(text.error(message).offering(readings))
    }

    /// `1 -1 -1 1` over GF(2), where −1 is 1.
    fn signs(&self, items: &[TextSlice], known: &[&str]) -> Option<Question> {
        let is_minus_one = |item: &str| item.strip_prefix(is_minus) == Some("1");
        if self.alphabet.field.size() != 2 || !known.iter().any(|item| is_minus_one(item)) {
            return None;
        }
        let as_elements = respelled(items, |item| item.trim_start_matches(|c| c == '+' || is_minus(c)).into());
        let as_signs = respelled(items, |item| match item {
            "0" => "*".into(),
            _ => u8::from(is_minus_one(item)).to_string(),
        });
        let readings = vec![
            Reading::new("elements of GF(2), where -1 is 1", as_elements),
            Reading::new("signs, where +1 is the bit 0 and -1 is the bit 1", as_signs),
        ];
        Some(("-1 could be an element or a sign; if the code is not binary, give its field".into(), readings))
    }

    /// `010 020`, which C takes for octal; or `110 377`, which only `od` would print.
    fn octal(&self, items: &[TextSlice], known: &[&str]) -> Option<Question> {
        let size = self.alphabet.field.size();
        let fits = |radix| known.iter().all(|item| u32::from_str_radix(item, radix).is_ok_and(|number| number < size));
        if self.radix != 10 || self.digits_run_together() || !known.iter().all(|item| is_decimal(item)) || !fits(8) {
            return None;
        }
        let octal = Reading::new("numbers in octal", respelled(items, |item| format!("0o{item}")));
        let decimal = Reading::new(
            "decimal numbers",
            respelled(items, |item| item.parse::<u32>().unwrap_or_default().to_string()),
        );
        let is_padded = known.iter().any(|item| item.starts_with('0') && item.trim_start_matches('0').len() > 1);
        let is_as_od_prints = size == 256 && known.len() > 1 && known.iter().all(|item| item.len() == 3);
        match known.iter().find(|item| item.parse::<u32>().is_ok_and(|number| number >= size)) {
            Some(large) if is_padded || is_as_od_prints => {
                let field = &self.alphabet.field;
                Some((format!("{large} is not in {field:?}, whose integers run from 0 to {}", size - 1), vec![octal]))
            }
            None if is_padded => {
                let readings =
                    if is_as_od_prints && known.len() >= 8 { vec![octal, decimal] } else { vec![decimal, octal] };
                Some(("a number that starts with 0 could be decimal or octal".into(), readings))
            }
            _ => None,
        }
    }

    /// `a1 10 25`, where a could be α or a hex digit.
    fn alpha_or_hex(&self, items: &[TextSlice], known: &[&str]) -> Option<Question> {
        let width = self.alphabet.digits(16);
        let could_be_hex = self.radix == 10
            && [16, 256].contains(&self.alphabet.field.size())
            && known.iter().all(|item| item.len() <= width && hex::is_hex(item));
        let is_integer = |item: &&str| is_decimal(item) && item.len() == width && !["0", "1"].contains(item);
        if !could_be_hex || !known.iter().any(|item| item.starts_with('a')) || !known.iter().any(is_integer) {
            return None;
        }
        let as_powers = respelled(items, |item| match item.strip_prefix('a') {
            Some(exponent) => format!("a^{}", if exponent.is_empty() { "1" } else { exponent }),
            None => item.into(),
        });
        let readings = vec![
            Reading::new("powers of α and decimal numbers", as_powers),
            Reading::new("hex", format!("hex:{}", respelled(items, str::to_owned))),
        ];
        Some(("a could be α or a hex digit".into(), readings))
    }

    /// `0x48 69 20`, where the mark of hex may be meant for them all.
    fn first_marked(&self, items: &[TextSlice], known: &[&str]) -> Option<Question> {
        let (first, rest) = known.split_first()?;
        if self.radix != 10 {
            return None;
        }
        let digits = hex::marked_digits((*first).into())?.text;
        let is_like_the_first = |item: &&str| item.len() == digits.len() && is_decimal(item);
        if digits.len() < 2 || rest.is_empty() || !rest.iter().all(is_like_the_first) {
            return None;
        }
        let as_decimal = |item: &str| match hex::marked_digits(item.into()) {
            Some(digits) => u32::from_str_radix(digits.text, 16).unwrap_or(u32::MAX).to_string(),
            None => item.parse::<u32>().unwrap_or_default().to_string(),
        };
        let readings = vec![
            Reading::new("decimal numbers after it", respelled(items, as_decimal)),
            Reading::new("hex throughout", format!("hex:{}", respelled(items, str::to_owned))),
        ];
        Some(("only the first number is marked as hex".into(), readings))
    }

    /// Among `α3` and `α5`, whose superscripts were lost in copying, `α−1` could be a power or a difference.
    fn lost_minus(&self, items: &[TextSlice], known: &[&str]) -> Option<Question> {
        fn after_alpha<'t>(reader: &Reader, item: &'t str) -> Option<&'t str> {
            item.strip_prefix(|c| reader.is_alpha(c))
        }
        let number = |item: &str| {
            after_alpha(self, item)?.strip_prefix(is_minus).filter(|number| is_decimal(number)).map(str::to_owned)
        };
        let doubtful = known.iter().find(|item| number(item).is_some())?;
        if !known.iter().any(|item| after_alpha(self, item).is_some_and(is_decimal)) {
            return None;
        }
        let with = |sign: &str| respelled(items, |item| number(item).map_or(item.into(), |n| format!("a{sign}{n}")));
        let readings = vec![Reading::new("a power", with("^-")), Reading::new("a difference", with(" - "))];
        Some((format!("{doubtful} could be a power or a difference"), readings))
    }
}

/// What is in doubt, and the readings.
type Question = (String, Vec<Reading>);

/// `1 3 - 5`, where the dash could subtract or mark an erasure, unless the length shows that it subtracts.
fn dash(items: &[TextSlice], length: Option<usize>) -> Option<Question> {
    let is_difference = |item: &str| item.contains(" - ") && item.split(" - ").all(is_decimal);
    if length == Some(items.len()) || !items.iter().any(|item| is_difference(item.text)) {
        return None;
    }
    let with =
        |sign: &str| respelled(items, |item| if is_difference(item) { item.replace(" - ", sign) } else { item.into() });
    let readings = vec![Reading::new("a subtraction", with("-")), Reading::new("an erasure", with(" * "))];
    Some(("a dash between two numbers could subtract them, or mark an erasure".into(), readings))
}
