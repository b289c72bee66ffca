//! What the environment says about the terminal.

use std::env;
use std::io::{self, IsTerminal};

use crate::draw::theme::Colours;

/// The value of a variable, unless it is unset or empty.
fn variable(name: &str) -> Option<String> {
    env::var_os(name).map(|value| value.to_string_lossy().into_owned()).filter(|value| !value.is_empty())
}

/// A dumb terminal understands no escape sequences.
fn is_dumb() -> bool {
    variable("TERM").is_some_and(|name| name == "dumb")
}

/// Whether standard output is a terminal on which the full-screen app can run.
pub fn has_screen() -> bool {
    io::stdout().is_terminal() && !is_dumb()
}

pub fn has_colour() -> bool {
    variable("NO_COLOR").is_none() && !is_dumb()
}

/// Every terminal in use today has 256 colours, except for the consoles that say so by their names.
pub fn colours() -> Colours {
    let has_few = |name: &str| {
        ["linux", "ansi", "vt", "cons", "xterm-color", "xterm-16color"].iter().any(|few| name.starts_with(few))
    };
    match variable("TERM") {
        _ if !has_colour() => Colours::None,
        Some(name) if has_few(&name) && !name.contains("256") => Colours::Sixteen,
        _ => Colours::Many,
    }
}

/// Whether a locale is set whose characters are not UTF-8. The first variable that is set decides (POSIX, Base
/// Definitions, section 8.2). Windows and most containers set none, and show Unicode well.
pub fn needs_ascii() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
    locale.is_some_and(|locale| !locale.to_lowercase().replace('-', "").contains("utf8"))
}
