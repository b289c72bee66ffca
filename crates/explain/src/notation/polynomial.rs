//! Polynomials that define something, which books and libraries write in several ways that look alike.

use itertools::Itertools;

use super::pasted::PastedText;
use super::{Order, ParseError, Reader, Reading, TextSlice, items};
use crate::algebra::{Element, Poly};

/// The digits of the longest bare number that is read.
const MAX_DIGITS: usize = 4096;

/// One way to read a bare number or a list.
struct PolynomialReading {
    manner: &'static str,
    poly: Poly,
    /// Whether this reading is only suggested and never assumed, because a one-digit typing error could produce it.
    is_rare: bool,
}

impl Reader<'_> {
    /// Parses a polynomial that must satisfy `fits`. If a number or a list fits in several ways, the error offers the
    /// choices.
    pub fn defining_polynomial(
        &self,
        text: TextSlice,
        order: Order,
        fits: impl Fn(&Poly) -> bool,
    ) -> Result<Poly, ParseError> {
        let candidates = self.candidates(text, order)?;
        let fitting = candidates.iter().filter(|it| fits(&it.poly)).unique_by(|it| &it.poly).collect_vec();
        let message = match fitting[..] {
            // The caller says why it does not fit.
            [] => return candidates.into_iter().next().map_or_else(|| self.polynomial(text), |first| Ok(first.poly)),
            [only] if !only.is_rare => return Ok(only.poly.clone()),
            [_] => "read as a decimal number, this is not a polynomial that fits here",
            _ => "this could stand for more than one polynomial",
        };
        let reading = |it: &PolynomialReading| Reading::new(it.manner, self.alphabet.typed_poly(&it.poly));
        Err(text.error(message).offering(fitting.into_iter().map(reading)))
    }

    /// The readings of a bare number or of a list. Any other text has only one.
    fn candidates(&self, text: TextSlice, order: Order) -> Result<Vec<PolynomialReading>, ParseError> {
        let cleaned = PastedText::cleaned_up(text)?;
        let (bare, f) = (cleaned.slice().trimmed(), &self.alphabet.field);
        let usual = |manner, poly| PolynomialReading { manner, poly, is_rare: false };
        let from_both_ends = |list: Vec<Element>| {
            let highest_first =
                usual("coefficients with the highest power first", list.iter().rev().copied().collect());
            [usual("coefficients from x^0 up", Poly::new(list)), highest_first]
        };
        if items(bare).len() > 1 && !self.has_variable(bare) {
            let list = items(bare).into_iter().map(|item| self.element(item)).try_collect()?;
            return Ok(from_both_ends(list).into_iter().take(if order == Order::Descending { 2 } else { 1 }).collect());
        }
        if f.size() == 2
            && let Some(poly) = bare.text.strip_prefix("0o").and_then(from_octal)
        {
            return Ok(vec![usual("octal", poly)]);
        }
        let digits = bare.text;
        if f.degree() > 1 || !(2..=MAX_DIGITS).contains(&digits.len()) || !digits.bytes().all(|b| b.is_ascii_digit()) {
            return Ok(Vec::new());
        }
        let coefficients: Option<Vec<Element>> = digits.chars().map(|c| f.element(c.to_digit(10)?)).collect();
        let is_plainly_bits = f.size() == 2 && coefficients.is_some() && digits.len() > 3;
        let decimal = digits.parse().ok().map(|number| usual("a decimal number", Poly::from_integer(number, f)));
        let coefficients = coefficients.into_iter().flat_map(|list| from_both_ends(list).into_iter().rev());
        if is_plainly_bits {
            return Ok(coefficients.collect());
        }
        let octal = if f.size() == 2 { from_octal(digits) } else { None };
        let octal = octal.map(|poly| PolynomialReading { manner: "octal, as in a book's table", poly, is_rare: true });
        // Over a larger field any number's digits could pass for coefficients.
        let coefficients = coefficients.map(|candidate| PolynomialReading { is_rare: f.size() > 2, ..candidate });
        Ok(decimal.into_iter().chain(coefficients).chain(octal).collect())
    }
}

/// The binary polynomial of some octal digits, which in a table of BCH codes are too many for an integer.
fn from_octal(digits: &str) -> Option<Poly> {
    let digits: Vec<u32> = digits.chars().rev().map(|c| c.to_digit(8)).collect::<Option<_>>()?;
    Some(digits.iter().flat_map(|digit| (0..3).map(move |bit| Element(digit >> bit & 1))).collect())
}
