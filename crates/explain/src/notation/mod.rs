//! Reading and printing elements, polynomials, vectors and matrices.

mod alphabet;
mod ambiguity;
pub mod boolean;
mod bytes;
mod column;
mod dump;
mod field;
pub mod hex;
mod layout;
mod lexer;
mod lists;
mod literal;
mod matrix;
mod parser;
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
pub use reader::Reader;
pub use soft::{FixedPoint, levels, real_values, signed};
pub use vector::{Form, MOST_SYMBOLS, Vector};

/// Something in a text that cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub span: Range<usize>,
    pub message: String,
    /// The ways in which the text could be meant, if the trouble is that there are several.
    pub readings: Vec<Reading>,
}

/// One way to read a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub meaning: String,
    /// What to write in its place, to say just that.
    pub spelling: String,
}

impl Reading {
    pub fn new(meaning: impl ToString, spelling: impl ToString) -> Reading {
        Reading { meaning: meaning.to_string(), spelling: spelling.to_string() }
    }
}

impl Mistake {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Mistake {
        Mistake { span, message: message.into(), readings: Vec::new() }
    }

    /// The same mistake as a question, with the readings to choose from.
    pub fn offering(self, readings: impl IntoIterator<Item = Reading>) -> Mistake {
        Mistake { readings: readings.into_iter().collect(), ..self }
    }
}

/// Part of a text, which remembers where it stands in the whole so that a mistake can be pointed at.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl<'a> Piece<'a> {
    pub fn slice(self, range: Range<usize>) -> Piece<'a> {
        Piece { start: self.start + range.start, text: &self.text[range] }
    }

    pub fn after(self, start: usize) -> Piece<'a> {
        self.slice(start..self.text.len())
    }

    pub fn trimmed(self) -> Piece<'a> {
        self.trimmed_of(char::is_whitespace)
    }

    pub fn trimmed_of(self, is_spare: impl Fn(char) -> bool) -> Piece<'a> {
        let start = self.text.len() - self.text.trim_start_matches(&is_spare).len();
        self.slice(start..start + self.text.trim_matches(&is_spare).len())
    }

    pub fn split_once(self, separator: char) -> Option<(Piece<'a>, Piece<'a>)> {
        let at = self.text.find(separator)?;
        Some((self.slice(0..at).trimmed(), self.after(at + separator.len_utf8()).trimmed()))
    }

    /// The parts between separators, trimmed, without the empty ones.
    pub fn split(self, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = Piece<'a>> {
        let parts = self.text.split(is_separator);
        let placed =
            parts.map(move |text| Piece { text, start: self.start + text.as_ptr().addr() - self.text.as_ptr().addr() });
        placed.map(Piece::trimmed).filter(|part| !part.text.is_empty())
    }

    pub fn mistake(self, message: impl Into<String>) -> Mistake {
        Mistake::new(self.start..self.start + self.text.len(), message)
    }
}

impl<'a> From<&'a str> for Piece<'a> {
    fn from(text: &'a str) -> Piece<'a> {
        Piece { text, start: 0 }
    }
}

/// The choice that is nearest to a misspelt word, if any is near.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).collect();
    let scored = choices.into_iter().map(|choice| (strsim::jaro_winkler(&word, choice), choice));
    scored.filter(|&(score, _)| score > 0.78).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, choice)| choice)
}
