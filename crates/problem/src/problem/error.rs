//! Bad input, and the place where it went wrong.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Choice, Key};
use crate::notation::{ParseError, Reading};
use crate::text::{sanitize, sanitize_line};

pub type Read<T> = Result<T, InputError>;

/// Input that makes no problem. It prints as a message that points at the place and says what was expected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    message: String,
    key: Option<String>,
    /// Such as "problem.toml:4".
    origin: Option<String>,
    /// The neighbourhood of the mistake, and its place there.
    excerpt: Option<(String, Range<usize>)>,
    /// What the input may mean. Where an earlier release took one of these without asking, that one is first.
    choices: Vec<Choice>,
    /// Whether the message already ends by saying what to do.
    has_advice: bool,
}

impl InputError {
    pub fn new(message: impl ToString) -> InputError {
        InputError(Box::new(Details { message: sanitize(&message.to_string()), ..Details::default() }))
    }

    pub fn offering(mut self, choices: impl IntoIterator<Item = Choice>) -> InputError {
        self.0.choices.extend(choices);
        self
    }

    /// A mistake in the text of a key, whose readings become choices.
    pub fn in_key(key: impl AsRef<str>, text: &str, mistake: ParseError) -> InputError {
        let key = key.as_ref();
        let (before, after) = (text.get(..mistake.span.start), text.get(mistake.span.end..));
        let choice = |Reading { meaning, spelling }: &Reading| {
            Choice::new(meaning).setting(key, format!("{}{spelling}{}", before.unwrap_or(""), after.unwrap_or("")))
        };
        let choices: Vec<Choice> = mistake.readings.iter().map(choice).collect();
        InputError::pointing(text, mistake).of_key(key).offering(choices)
    }

    pub fn pointing(text: &str, ParseError { span, message, .. }: ParseError) -> InputError {
        const CONTEXT: usize = 40;
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let start = boundary(span.start);
        let end = boundary(span.end.max(span.start));
        let cut = |part: &mut dyn Iterator<Item = char>| {
            let line: Vec<char> = part.take_while(|&c| c != '\n' && c != '\r').take(CONTEXT + 1).collect();
            if line.len() > CONTEXT { line[..CONTEXT].iter().copied().chain("...".chars()).collect() } else { line }
        };
        let before = sanitize_line(&cut(&mut text[..start].chars().rev()).into_iter().rev().collect::<String>());
        let [inside, after] = [&text[start..end], &text[end..]]
            .map(|part| sanitize_line(&cut(&mut part.chars()).into_iter().collect::<String>()));
        let after = if inside.ends_with("...") || text[start..end].contains('\n') { String::new() } else { after };
        let mut error = InputError::new(message);
        error.0.excerpt = Some((format!("{before}{inside}{after}"), before.len()..before.len() + inside.len()));
        error
    }

    pub fn of_key(mut self, key: impl AsRef<str>) -> InputError {
        self.0.key = Some(sanitize_line(key.as_ref()));
        self
    }

    /// The same error, with advice at the end of its message.
    pub fn advising(mut self, advice: &str) -> InputError {
        self.0.message += &sanitize(advice);
        self.0.has_advice = true;
        self
    }

    pub(crate) fn has_advice(&self) -> bool {
        self.0.has_advice
    }

    pub(crate) fn is_about(&self, key: Key) -> bool {
        self.key() == Some(key.name())
    }

    pub fn found_at(mut self, origin: Option<&str>) -> InputError {
        self.0.origin = origin.map(sanitize_line);
        self
    }

    /// The key whose value is at fault, if one is.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn choices(&self) -> &[Choice] {
        &self.0.choices
    }

    pub fn is_question(&self) -> bool {
        !self.0.choices.is_empty()
    }

    /// The key and the message.
    pub fn headline(&self) -> String {
        self.key().map_or_else(|| self.0.message.clone(), |key| format!("{key}: {}", self.0.message))
    }

    /// The key, the message and any choices, on one line.
    pub fn brief(&self) -> String {
        let choices =
            self.choices().iter().map(|choice| format!("; for {}: {}", choice.meaning, choice.spelling(false)));
        [self.headline()].into_iter().chain(choices).collect()
    }

    /// The same, after the file and the line.
    pub fn on_one_line(&self) -> String {
        self.place() + &self.brief()
    }

    fn place(&self) -> String {
        self.0.origin.as_ref().map(|origin| format!("{origin}: ")).unwrap_or_default()
    }

    /// What to type for a choice: the lines of a file if the key came from one, and otherwise flags.
    pub fn spelling(&self, choice: &Choice) -> String {
        let is_in_file = self.0.origin.as_ref().is_some_and(|origin| origin.contains(':'));
        choice.spelling(!is_in_file)
    }

    pub fn excerpt(&self) -> Option<&(String, Range<usize>)> {
        self.0.excerpt.as_ref()
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = self.place() + &self.headline();
        match self.excerpt().filter(|(text, _)| !text.is_empty()) {
            None => write!(out, "error: {title}")?,
            Some((text, span)) => {
                let snippet = Snippet::source(text).annotation(AnnotationKind::Primary.span(span.clone()));
                out.write_str(&Renderer::plain().render(&[Level::ERROR.primary_title(title).element(snippet)]))?;
            }
        }
        self.choices()
            .iter()
            .try_for_each(|choice| write!(out, "\nFor {}:\n    {}", choice.meaning, self.spelling(choice)))
    }
}

impl std::error::Error for InputError {}
