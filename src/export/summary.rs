//! A value that would fill pages is summarised in a document. The JSON always has all of it.

use crate::algebra::weight;
use crate::scene::results::Kind;
use crate::scene::{Fact, Quantity, Value};
use crate::text::counted;

/// The characters of the longest value that is printed whole, which is about 30 lines.
const LONGEST: usize = 2500;
/// The characters that the first entries of a longer list may take.
const SAMPLE: usize = 300;

/// Like words, these results are the answer that the reader asked for, so they are never summarised.
const ALWAYS_WHOLE: [Quantity; 10] = [
    Quantity::Positions,
    Quantity::Values,
    Quantity::List,
    Quantity::Text,
    Quantity::Generator,
    Quantity::Spectrum,
    Quantity::ShiftedSpectrum,
    Quantity::Gcd,
    Quantity::Factors,
    Quantity::Connection,
];

/// A result as it is printed.
pub fn of_result(quantity: Quantity, fact: Fact) -> Fact {
    if quantity.declared().kind == Kind::Word || ALWAYS_WHOLE.contains(&quantity) { fact } else { summarised(fact) }
}

/// A step's fact as it is printed. A working is cut short as it is written out, and a word stays whole.
pub fn of_step(fact: &Fact) -> Fact {
    if fact.is_derived() || matches!(fact.value, Value::Word(..)) { fact.clone() } else { summarised(fact.clone()) }
}

/// Roughly the characters that a value takes. To write it out and count them could take gigabytes.
fn length(value: &Value) -> usize {
    match value {
        Value::Word(a, word) if a.field.size() <= 3 => word.len(),
        Value::Word(_, word) => 5 * word.len(),
        Value::Matrix(a, matrix) => (if a.field.size() <= 3 { 2 } else { 5 }) * matrix.height() * matrix.width(),
        Value::Poly(_, poly) => 10 * weight(poly.coefficients()),
        Value::List(items) => items.iter().map(|item| length(item) + 2).sum(),
        Value::Record(fields) => fields.iter().map(|(name, value)| name.len() + length(value)).sum(),
        Value::Big(number) => number.bits() as usize * 3 / 10,
        Value::Real(_) => 7,
        _ => 3,
    }
}

fn summarised(mut fact: Fact) -> Fact {
    if length(&fact.value) <= LONGEST {
        return fact;
    }
    let (value, shown) = match &fact.value {
        Value::Matrix(_, matrix) => {
            let (rows, columns) = (counted(matrix.height(), "row"), counted(matrix.width(), "column"));
            let nonzero: usize = matrix.rows().map(weight).sum();
            (Value::Text(format!("{rows} and {columns}, in which {nonzero} entries are not 0")), String::new())
        }
        Value::Poly(_, poly) => {
            let (degree, terms) = (poly.len() - 1, counted(weight(poly.coefficients()), "term"));
            (Value::Text(format!("a polynomial of degree {degree}, with {terms}")), String::new())
        }
        Value::Word(a, word) => {
            let count = SAMPLE / 5;
            (a.of_word(&word[..count]), format!("the first {count} of {}; ", word.len()))
        }
        Value::List(items) => {
            let mut used = 0;
            let fits = |item: &&Value| {
                used += length(item) + 2;
                used <= SAMPLE
            };
            match items.iter().take_while(fits).count() {
                0 => (Value::Text(format!("a list of {}", items.len())), String::new()),
                count => (Value::List(items[..count].to_vec()), format!("the first {count} of {}; ", items.len())),
            }
        }
        _ => return fact,
    };
    fact.value = value;
    fact.note(format!("{shown}the JSON has all of it"))
}
