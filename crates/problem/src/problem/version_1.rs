//! The question that is asked when a file of version 1 uses a key that has since changed its meaning.

use super::input::file::{CURRENT_VERSION, VERSION};
use super::spec::{Key, Spec};
use super::{Choice, InputError};

const CHANGED: &str = "this file gives no version, and this key meant something else in earlier versions";

/// `before` is the choice that keeps the old meaning, and `now` describes the new one.
pub fn changed(spec: &Spec, key: Key, before: Choice, now: &str) -> InputError {
    spec.question(key, CHANGED, [before]).offering([Choice::new(now).setting(VERSION, CURRENT_VERSION)])
}

/// The same, where what the key meant is too large to spell out.
pub fn no_longer_read(spec: &Spec, key: Key, now: &str) -> InputError {
    spec.error(key, CHANGED).offering([Choice::new(now).setting(VERSION, CURRENT_VERSION)])
}
