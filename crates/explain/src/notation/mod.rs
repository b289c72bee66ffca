//! Reading and printing elements, polynomials, vectors and matrices.

mod alphabet;
mod ambiguity;
pub mod boolean;
mod bytes;
mod column;
mod dump;
pub(crate) mod field;
pub mod hex;
mod layout;
pub(crate) mod lexer;
mod lists;
mod literal;
mod matrix;
pub(crate) mod parser;
mod pasted;
mod polynomial;
mod reader;
pub mod real;
mod soft;
pub mod sparse;
#[cfg(test)]
mod tests;
mod vector;
pub mod verilog;

use std::ops::Range;

pub use alphabet::{Alphabet, DualBasis, Notation};
pub use bytes::has_prefix;
pub use layout::{Layout, Order};
pub use lists::{integer, items, numbers, rows};
pub use pasted::{NamedField, named_field};
pub use reader::{KnownValue, Reader};
pub use soft::{FixedPoint, levels, real_values, signed};
pub use vector::{MAX_SYMBOLS, ParsedWord, WordForm};

/// An error in parsing a text, with the span that caused it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    pub span: Range<usize>,
    pub message: String,
    /// The possible readings, if the error is that the text is ambiguous.
    pub readings: Vec<Reading>,
}

/// One way to read a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub meaning: String,
    /// An unambiguous way to write this reading.
    pub spelling: String,
}

impl Reading {
    pub fn new(meaning: impl ToString, spelling: impl ToString) -> Reading {
        Reading { meaning: meaning.to_string(), spelling: spelling.to_string() }
    }
}

impl ParseError {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> ParseError {
        ParseError { span, message: message.into(), readings: Vec::new() }
    }

    /// Attaches the readings that the user can choose from.
    pub fn offering(self, readings: impl IntoIterator<Item = Reading>) -> ParseError {
        ParseError { readings: readings.into_iter().collect(), ..self }
    }
}

/// A slice of a text with its offset in the whole, so that an error can point at the right place.
#[derive(Clone, Copy, Debug)]
pub struct TextSlice<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl<'a> TextSlice<'a> {
    pub fn slice(self, range: Range<usize>) -> TextSlice<'a> {
        TextSlice { start: self.start + range.start, text: &self.text[range] }
    }

    pub fn after(self, start: usize) -> TextSlice<'a> {
        self.slice(start..self.text.len())
    }

    pub fn trimmed(self) -> TextSlice<'a> {
        self.trimmed_of(char::is_whitespace)
    }

    pub fn trimmed_of(self, is_spare: impl Fn(char) -> bool) -> TextSlice<'a> {
        let start = self.text.len() - self.text.trim_start_matches(&is_spare).len();
        self.slice(start..start + self.text.trim_matches(&is_spare).len())
    }

    pub fn split_once(self, separator: char) -> Option<(TextSlice<'a>, TextSlice<'a>)> {
        let at = self.text.find(separator)?;
        Some((self.slice(0..at).trimmed(), self.after(at + separator.len_utf8()).trimmed()))
    }

    /// The parts between separators, trimmed, without the empty ones.
    pub fn split(self, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = TextSlice<'a>> {
        let parts = self.text.split(is_separator);
        let placed = parts
            .map(move |text| TextSlice { text, start: self.start + text.as_ptr().addr() - self.text.as_ptr().addr() });
        placed.map(TextSlice::trimmed).filter(|part| !part.text.is_empty())
    }

    pub fn error(self, message: impl Into<String>) -> ParseError {
        ParseError::new(self.start..self.start + self.text.len(), message)
    }
}

impl<'a> From<&'a str> for TextSlice<'a> {
    fn from(text: &'a str) -> TextSlice<'a> {
        TextSlice { text, start: 0 }
    }
}

/// The choice that is nearest to a misspelt word, if any is near.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).collect();
    let scored = choices.into_iter().map(|choice| (strsim::jaro_winkler(&word, choice), choice));
    scored.filter(|&(score, _)| score > 0.78).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, choice)| choice)
}
