//! Errors and questions that name a key, and the place where it was given.

use super::{Key, Spec};
use crate::notation::ParseError;
use crate::problem::{Choice, InputError, Read};

impl Spec {
    pub fn error(&self, key: Key, message: impl ToString) -> InputError {
        self.placed(key, InputError::new(message).of_key(self.spelled(key)))
    }

    pub(super) fn parse_error(&self, key: Key, text: &str, mistake: ParseError) -> InputError {
        self.placed(key, InputError::in_key(self.spelled(key), text, mistake))
    }

    fn placed(&self, key: Key, error: InputError) -> InputError {
        error.found_at(self.given(key).and_then(|given| given.origin.as_deref()))
    }

    pub fn missing(&self, key: Key, example: &str) -> InputError {
        self.error(key, format!("this is needed; for example {example}"))
    }

    /// Blames a key for a result's error, or `code` if that key was not given.
    pub fn blame<T>(&self, key: Key, result: Result<T, impl ToString>) -> Read<T> {
        result.map_err(|error| self.error(if self.has(key) { key } else { Key::Code }, error))
    }

    /// Refuses the first of these keys that is stated.
    pub fn refuse(&self, keys: &[Key], reason: impl Fn(Key) -> String) -> Read<()> {
        keys.iter().find(|&&key| self.states(key)).map_or(Ok(()), |&key| Err(self.error(key, reason(key))))
    }

    /// Asks which of several things a key means.
    pub fn question(&self, key: Key, message: impl ToString, choices: impl IntoIterator<Item = Choice>) -> InputError {
        self.error(key, message).offering(choices.into_iter().map(|choice| self.in_table(choice)))
    }

    /// A choice with its keys named as the whole problem names them.
    pub fn in_table(&self, choice: Choice) -> Choice {
        choice.renamed(|key| self.spelled(key))
    }
}
