//! Anything that a step can find, with what is needed to write it.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::algebra::{Element, Matrix, Poly};
use crate::notation::{Alphabet, Notation};
use crate::text::{Math, Printer, Text, elided, sanitize_line};

#[derive(Clone, Debug)]
pub enum Value {
    Count(i64),
    Big(BigInt),
    Real(f64),
    Flag(bool),
    Label(&'static str),
    /// The reader's own text.
    Text(String),
    Element(Alphabet, Element),
    Poly(Alphabet, Poly),
    /// In the order in which the reader writes it.
    Word(Alphabet, Arc<[Element]>),
    Matrix(Alphabet, Matrix),
    List(Vec<Value>),
    Record(Vec<(&'static str, Value)>),
}

impl Alphabet {
    pub fn of(&self, element: Element) -> Value {
        Value::Element(self.clone(), element)
    }

    pub fn of_poly(&self, poly: &Poly) -> Value {
        Value::Poly(self.clone(), poly.clone())
    }

    pub fn of_polys<'a>(&self, polys: impl IntoIterator<Item = &'a Poly>) -> Value {
        polys.into_iter().map(|poly| self.of_poly(poly)).collect()
    }

    pub fn of_word(&self, word: impl Into<Arc<[Element]>>) -> Value {
        Value::Word(self.clone(), word.into())
    }

    /// A word that is as wide as any of its length, so that a column need never grow.
    pub fn widest_word(&self, length: usize) -> Math {
        self.of_word(vec![self.widest_element(); length]).brief(16)
    }

    pub fn of_matrix(&self, matrix: &Matrix) -> Value {
        Value::Matrix(self.clone(), matrix.clone())
    }
}

/// A polynomial whose coefficients are ordinary numbers, from the lowest power on. Only its first terms are written.
pub fn polynomial_of_numbers(coefficients: &[Value], letter: char) -> Math {
    const MOST_TERMS: usize = 8;
    let terms = coefficients.iter().enumerate().filter(|(_, number)| number.real() != Some(0.0));
    let term = |(place, (exponent, number)): (usize, (usize, &Value))| {
        let is_negative = number.real().is_some_and(|real| real < 0.0);
        let size = if is_negative { super::Op::Negative.apply(std::slice::from_ref(number)) } else { None };
        let term = match (size.as_ref().unwrap_or(number), exponent) {
            _ if place == MOST_TERMS => return math!(" + …"),
            (size, 0) => size.brief(4),
            (size, _) if size.real() == Some(1.0) => crate::text::power(letter, exponent),
            (size, _) => Math::row([size.brief(4), crate::text::power(letter, exponent)]),
        };
        match (place, is_negative) {
            (0, false) => term,
            (0, true) => math!("-{term}"),
            (_, false) => math!(" + {term}"),
            (_, true) => math!(" - {term}"),
        }
    };
    if terms.clone().next().is_none() {
        Math::number(0)
    } else {
        Math::row(terms.enumerate().take(MOST_TERMS + 1).map(term))
    }
}

impl Value {
    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Value {
        items.into_iter().collect()
    }

    /// A value over a field, as a polynomial: an element is a constant, and a word is its coefficients.
    pub fn as_poly(&self) -> Option<Poly> {
        match self {
            Value::Element(_, a) => Some(Poly::new([*a])),
            Value::Poly(_, poly) => Some(poly.clone()),
            Value::Word(_, word) => Some(Poly::new(word)),
            _ => None,
        }
    }

    pub fn whole(&self) -> Option<BigInt> {
        match self {
            Value::Count(count) => Some((*count).into()),
            Value::Big(count) => Some(count.clone()),
            _ => None,
        }
    }

    /// Any number, as a real one.
    pub fn real(&self) -> Option<f64> {
        if let Value::Real(real) = self { Some(*real) } else { self.whole()?.to_f64() }
    }

    /// The symbols of a word.
    pub fn symbols(&self) -> Option<&[Element]> {
        if let Value::Word(_, symbols) = self { Some(symbols) } else { None }
    }

    /// An element, or a constant polynomial.
    pub fn element(&self) -> Option<Element> {
        self.as_poly().filter(|poly| poly.len() <= 1).map(|poly| poly.coefficient(0))
    }

    /// The symbols of a word, the rows of a matrix or the items of a list.
    pub fn members(&self) -> Option<Vec<Value>> {
        match self {
            Value::Word(a, word) => Some(word.iter().map(|&symbol| a.of(symbol)).collect()),
            Value::Matrix(a, matrix) => Some(matrix.rows().map(|row| a.of_word(row)).collect()),
            Value::List(items) => Some(items.clone()),
            _ => None,
        }
    }

    /// A list of positions or counts.
    pub fn numbers(&self) -> Option<Vec<usize>> {
        let number = |item: &Value| if let Value::Count(number) = item { usize::try_from(*number).ok() } else { None };
        self.members()?.iter().map(number).collect()
    }

    pub fn alphabet(&self) -> Option<&Alphabet> {
        match self {
            Value::Element(alphabet, _)
            | Value::Poly(alphabet, _)
            | Value::Word(alphabet, _)
            | Value::Matrix(alphabet, _) => Some(alphabet),
            _ => None,
        }
    }

    /// The same value, with its elements in another alphabet over the same field.
    pub fn rewritten(&self, change: &impl Fn(&Alphabet) -> Alphabet) -> Value {
        match self {
            Value::Element(alphabet, a) => change(alphabet).of(*a),
            Value::Poly(alphabet, poly) => change(alphabet).of_poly(poly),
            Value::Word(alphabet, word) => change(alphabet).of_word(word.clone()),
            Value::Matrix(alphabet, matrix) => change(alphabet).of_matrix(matrix),
            Value::List(items) => items.iter().map(|item| item.rewritten(change)).collect(),
            other => other.clone(),
        }
    }

    pub fn math(&self) -> Math {
        self.brief(usize::MAX)
    }

    /// The value with at most `most` terms or entries, and an ellipsis for the rest.
    pub fn brief(&self, most: usize) -> Math {
        let twice = most.saturating_mul(2);
        let entries = |a: &Alphabet, word: &[Element]| elided(word, twice, separator(a), |&symbol| a.element(symbol));
        match self {
            Value::Count(count) => Math::number(count),
            Value::Big(count) => match count.to_string() {
                digits if digits.len() > most.saturating_mul(4).max(12) => {
                    math!("{}…·10^{}", Math::number(format!("{}.{}", &digits[..1], &digits[1..4])), digits.len() - 1)
                }
                digits => Math::number(digits),
            },
            Value::Real(real) => decimal(*real),
            Value::Flag(flag) => Math::word(if *flag { "yes" } else { "no" }),
            Value::Label(label) => Math::word(*label),
            Value::Text(text) => Math::word(sanitize_line(text)),
            Value::Record(fields) => {
                let field = |&(name, ref value): &(&str, Value)| math!("{name} {}", value.brief(most));
                Math::joined(fields.iter().map(field), "; ").bracketed()
            }
            Value::Element(a, element) => a.element(*element),
            Value::Poly(_, poly) if poly.is_zero() => Math::number(0),
            Value::Poly(a, poly) => elided(&poly.terms().collect_vec(), most, " + ", |&(power, c)| a.term(c, power)),
            // In a larger field, digits side by side would look like one decimal number.
            Value::Word(a, word) if a.runs_together() && a.field.size() <= 3 && !word.is_empty() => {
                let digits = |part: &[Element]| Math::Number(a.digit_string(part));
                match most.saturating_mul(6).max(2) {
                    room if word.len() > room => {
                        math!("{}…{}", digits(&word[..room - 1]), digits(&word[word.len() - 1..]))
                    }
                    _ => digits(word),
                }
            }
            Value::Word(a, word) => entries(a, word).bracketed(),
            Value::Matrix(a, matrix) => {
                math!("[{}]", elided(&matrix.rows().collect_vec(), most, "; ", |row| entries(a, row)))
            }
            Value::List(items) if items.is_empty() => Math::word("none"),
            Value::List(items) => elided(items, twice, ", ", |item| match item {
                Value::List(_) => item.brief(most).bracketed(),
                _ => item.brief(most),
            }),
        }
    }

    /// The value for a cell or a sentence. Text from the user is quoted, and not set as a formula.
    pub fn text(&self, most: usize) -> Text {
        if let Value::Text(text) = self { Text::quoted(&sanitize_line(text)) } else { self.brief(most).into() }
    }

    /// The value in ASCII, in a form that reads back the same.
    pub fn typed(&self) -> String {
        let word = |alphabet: &Alphabet, word: &[Element]| alphabet.typed_word(word.iter().copied().map(Some));
        match self {
            Value::Element(alphabet, a) => alphabet.typed(*a),
            Value::Poly(alphabet, poly) => alphabet.typed_poly(poly),
            Value::Word(alphabet, symbols) => word(alphabet, symbols),
            Value::Matrix(alphabet, matrix) => matrix.rows().map(|row| word(alphabet, row)).join("; "),
            Value::List(items) if items.is_empty() => "none".into(),
            Value::List(items) if items.iter().any(|item| matches!(item, Value::List(_))) => {
                let row = |row: &Value| {
                    if let Value::List(row) = row { row.iter().map(Value::typed).join(", ") } else { row.typed() }
                };
                items.iter().map(row).join("; ")
            }
            Value::List(items) => items
                .iter()
                .map(Value::typed)
                .join(if items.iter().any(|item| item.alphabet().is_some()) { "; " } else { ", " }),
            Value::Text(text) => text.clone(),
            other => Printer::ASCII.math(&other.math()),
        }
    }
}

/// Whether two real numbers differ by no more than the order of their operations could cause.
fn is_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-9 * a.abs().min(b.abs()).max(1e-3)
}

/// A decimal that somebody could have typed is given whole, and any other to four figures or three places.
fn decimal(real: f64) -> Math {
    const MOST_TYPED: usize = 6;
    let rounded = |places: usize| format!("{real:.places$}");
    let is_exact = |places: &usize| {
        rounded(*places).parse().is_ok_and(|back: f64| (back - real).abs() < 1e-11 * real.abs().max(1.0))
    };
    let size = real.abs().log10().floor() as i32;
    match (0..=MOST_TYPED).find(is_exact) {
        _ if real.is_infinite() => if real < 0.0 { "-∞" } else { "∞" }.into(),
        _ if real == 0.0 => Math::number(0),
        Some(places) if real.abs() > 1e-7 => Math::number(rounded(places)),
        _ if real.abs() < 1e-4 => math!("{}·10^{size}", Math::number(format!("{:.3}", real / 10f64.powi(size)))),
        _ => Math::number(rounded((3 - size).max(3) as usize)),
    }
}

/// Between sums such as α + 1, a space would not show where one ends.
fn separator(a: &Alphabet) -> &'static str {
    if a.notation == Notation::Polynomial { ", " } else { " " }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.math().fmt(out)
    }
}

/// Values are equal whatever their notation, and a constant polynomial equals its element.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        use Value::*;
        match (self, other) {
            (Word(_, a), Word(_, b)) => a == b,
            (Matrix(_, a), Matrix(_, b)) => a == b,
            (List(a), List(b)) => a == b,
            (Element(..) | Poly(..) | Word(..), _) => self.as_poly() == other.as_poly(),
            (Count(_) | Big(_), Count(_) | Big(_)) => self.whole() == other.whole(),
            (Count(_) | Big(_) | Real(_), _) => self.real().zip(other.real()).is_some_and(|(a, b)| is_close(a, b)),
            (Flag(a), Flag(b)) => a == b,
            (Label(a), Label(b)) => a == b,
            (Text(a), Text(b)) => a == b,
            (Record(a), Record(b)) => a == b,
            _ => false,
        }
    }
}

to_text!(Value);

impl From<Value> for Text {
    fn from(value: Value) -> Text {
        value.text(usize::MAX)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Value {
        Value::Count(count as i64)
    }
}

impl From<f64> for Value {
    fn from(real: f64) -> Value {
        Value::Real(real)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Value {
        Value::Flag(flag)
    }
}

impl From<BigInt> for Value {
    fn from(count: BigInt) -> Value {
        Value::Big(count)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Value {
        Value::List(items.into_iter().map(Into::into).collect())
    }
}
