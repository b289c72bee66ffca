//! Values as JSON.

use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::Value;

/// Elements are integers, and polynomials are their coefficients from x⁰ up.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Count(count) => count.serialize(out),
            // Soft values that are whole have a whole metric. JSON has no infinity, so the largest number stands for it.
            Value::Real(real) if real.fract() == 0.0 && real.abs() < 1e15 => (*real as i64).serialize(out),
            Value::Real(real) => real.clamp(f64::MIN, f64::MAX).serialize(out),
            Value::Big(_) => RawValue::from_string(self.to_string()).map_err(S::Error::custom)?.serialize(out),
            Value::Flag(flag) => flag.serialize(out),
            Value::Label(label) => label.serialize(out),
            Value::Element(a, element) => a.integer(*element).serialize(out),
            Value::Poly(a, poly) => out.collect_seq(poly.coefficients().iter().map(|&c| a.integer(c))),
            Value::Word(a, word) => out.collect_seq(word.iter().map(|&symbol| a.integer(symbol))),
            Value::Matrix(a, matrix) => out.collect_seq(matrix.rows().map(|row| a.of_word(row))),
            Value::Text(text) => text.serialize(out),
            Value::Record(fields) => out.collect_map(fields.iter().map(|(name, value)| (name, value))),
            Value::List(items) => items.serialize(out),
        }
    }
}
