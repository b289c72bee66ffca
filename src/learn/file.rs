//! A lesson as it is written, before any of its problems is run.

use itertools::Itertools;
use serde::Deserialize;
use toml::{Spanned, Table};

use crate::notation::ParseError;
use crate::problem::InputError;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LessonFile {
    pub version: Option<Spanned<u32>>,
    pub title: String,
    #[serde(default)]
    pub part: String,
    #[serde(default)]
    pub about: String,
    pub practice: Option<Spanned<String>>,
    #[serde(default)]
    pub needs: Vec<String>,
    #[serde(default)]
    pub teaches: Vec<String>,
    #[serde(default, rename = "beat")]
    pub beats: Vec<Spanned<BeatFile>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BeatFile {
    pub example: Option<String>,
    pub problem: Option<Table>,
    pub set: Option<Table>,
    pub at: Option<toml::Value>,
    pub point: Option<String>,
    #[serde(default)]
    pub keys: String,
    pub show: Option<Vec<String>>,
    pub table: Option<String>,
    #[serde(default)]
    pub truth: bool,
    #[serde(default)]
    pub heading: String,
    #[serde(default)]
    pub working: Vec<String>,
    pub say: String,
    #[serde(default)]
    pub method: Vec<String>,
    pub ask: Option<String>,
    pub calculate: Option<String>,
    pub number: Option<String>,
    pub expect: Option<String>,
    #[serde(default)]
    pub hint: String,
    /// Each a wrong answer and the reply to it.
    #[serde(default)]
    pub wrong: Vec<(String, String)>,
    pub right: Option<String>,
    #[serde(default)]
    pub choices: Vec<String>,
    pub answer: Option<usize>,
    pub until: Option<String>,
    #[serde(default)]
    pub then: String,
}

/// A file's name and the line that holds a byte of it.
pub fn origin(name: &str, text: &str, at: usize) -> String {
    format!("{name}:{}", text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1)
}

/// `name` is the file's, for messages.
pub fn parse<T: serde::de::DeserializeOwned>(text: &str, name: &str) -> Result<T, InputError> {
    toml::from_str(text).map_err(|error| {
        let span = error.span().unwrap_or_default();
        let origin = origin(name, text, span.start);
        InputError::pointing(text, ParseError::new(span, error.message().lines().join("; "))).found_at(Some(&origin))
    })
}
