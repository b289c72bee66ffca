//! A lesson as it is written, before any of its problems is run.

use itertools::Itertools;
use serde::Deserialize;
use toml::{Spanned, Table};

use crate::notation::ParseError;
use crate::problem::InputError;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LessonFile {
    pub title: String,
    #[serde(default)]
    pub part: String,
    #[serde(default)]
    pub about: String,
    pub practice: Option<Spanned<String>>,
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
    pub say: String,
    pub ask: Option<String>,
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
