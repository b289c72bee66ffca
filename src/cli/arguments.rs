//! From the words on the command line to keys and options.

use std::ffi::OsString;
use std::path::Path;

use clap::ArgMatches;
use itertools::Itertools;

use super::commands::{command, operand_keys};
use crate::draw::theme::Theme;
use crate::examples;
use crate::export::palette::Palette;
use crate::export::{Detail, Options};
use crate::problem::input::file::REPEATED;
use crate::problem::input::keys::Entry;
use crate::problem::spec::vocabulary::{canonical, lookup};
use crate::problem::{InputError, Key, Keys, Task};
use crate::study::topics::TOPICS;
use crate::terminal::environment;

/// The error may also be a request for the help or the version.
pub fn parse(mut words: Vec<OsString>) -> Result<ArgMatches, clap::Error> {
    canonicalise_flags(&mut words);
    let bare = command(|_| false);
    let is_command = |word: &OsString| word == "help" || bare.find_subcommand(word).is_some();
    let is_flag = |word: &OsString| word.len() > 1 && word.as_encoded_bytes().starts_with(b"-");
    // `errata practice TOPIC` is short for its flag, unless an example or a file has that name.
    if let [_, command, name, ..] = &words[..]
        && command == "practice"
        && TOPICS.iter().any(|topic| name == topic.name && examples::named(topic.name).is_none())
        && !Path::new(name).exists()
    {
        words.insert(2, "--topic".into());
    }
    // `errata FILE` is short for `errata open FILE`.
    if let Some(first) = words.iter().skip(1).position(|word| !is_flag(word))
        && !is_command(&words[1 + first])
    {
        words.insert(1 + first, "open".into());
    }
    // `errata help TERM` is `errata glossary TERM`, unless a command has that name.
    let bare_words = (1..words.len()).filter(|&i| !is_flag(&words[i])).collect_vec();
    if let [first, second, ref more @ ..] = bare_words[..]
        && words[first] == "help"
        && !(is_command(&words[second]) && more.is_empty())
    {
        words[first] = "glossary".into();
    }
    command(|name| words.iter().any(|word| word == name)).try_get_matches_from(&words)
}

/// Whether what follows a hyphen is a number or an expression, and so none of our flags.
fn is_value(rest: &str) -> bool {
    !rest.starts_with(['-', 'o']) && rest.contains(|c: char| c.is_ascii_digit() || " +^".contains(c))
}

/// Rewrites each key's flag in its canonical spelling, and leaves the values as they are.
fn canonicalise_flags(words: &mut [OsString]) {
    let mut words = words.iter_mut();
    while let Some(word) = words.next() {
        // A space keeps `-0.7 1.2` or `-x + 1` from being taken for a flag.
        if let Some(rest) = word.to_str().and_then(|word| word.strip_prefix('-')).filter(|rest| is_value(rest)) {
            *word = format!(" -{rest}").into();
        }
        let Some(flag) = word.to_str().and_then(|word| word.strip_prefix("--")) else { continue };
        let (name, value) = flag.split_at(flag.find('=').unwrap_or(flag.len()));
        let name = canonical(name);
        let Some(key) = lookup(&name) else { continue };
        if value.is_empty() && !key.is_switch() {
            words.next();
        }
        *word = format!("--{name}{value}").into();
    }
}

/// Sets the keys that were given as flags, and reads the files that any name.
/// The last of a repeated flag wins, unless its key takes several values.
pub fn apply(matches: &ArgMatches, mut keys: Keys) -> Result<Keys, InputError> {
    // A flag that generates a new word must replace the file's received word, which would otherwise take precedence.
    if Key::MAKING_A_WORD.iter().any(|key| matches.contains_id(key.name())) {
        keys.insert(Entry::new(Key::Received, ""))?;
    }
    for name in matches.ids().map(clap::Id::as_str).filter(|name| lookup(name).is_some()) {
        let Ok(Some(values)) = matches.try_get_many::<String>(name) else { continue };
        let mut entries = values.map(|value| Entry::new(name, value)).collect_vec();
        if entries.len() > 1
            && (name == Key::Versus.name() || name == Key::Received.name() && keys.task() == Ok(Task::Identify))
        {
            entries = vec![Entry::new(name, &entries.iter().map(|entry| &entry.text).join(REPEATED))];
        }
        entries.into_iter().try_for_each(|entry| keys.insert(entry))?;
    }
    apply_operands(matches, &mut keys)?;
    keys.with_files()
}

/// Assigns the positional arguments to the keys that they stand for, skipping any key that a flag has set.
fn apply_operands(matches: &ArgMatches, keys: &mut Keys) -> Result<(), InputError> {
    let Ok(Some(mut words)) = matches.try_get_many::<String>("operands") else { return Ok(()) };
    for &key in operand_keys(keys.task()?).iter().filter(|key| !matches.contains_id(key.name())) {
        let text = if key == Key::Code {
            words.next().cloned().unwrap_or_default()
        } else {
            joined(key, words.by_ref().collect())
        };
        // A deal has a bit for each player, so any other number is that of the players.
        let key =
            if key == Key::Hats && text.contains(|digit| ('2'..='9').contains(&digit)) { Key::Players } else { key };
        if key == Key::Code && text.ends_with(".toml") {
            return Err(InputError::new(format!("expected a code; a problem file is run by `errata open {text}`")));
        }
        keys.insert(Entry::new(key, &text))?;
    }
    match words.next() {
        Some(word) => {
            Err(InputError::new(format!("`{word}` belongs to no key; a value with spaces needs quotes round it")))
        }
        None => Ok(()),
    }
}

/// Joins positional arguments into one value. An unquoted received word arrives as one argument for each symbol.
fn joined(key: Key, words: Vec<&String>) -> String {
    /// A symbol takes no more characters than this, and a frame takes more.
    const LONGEST_SYMBOL: usize = 4;
    let separator = match key {
        Key::Lines => "\n",
        Key::Polynomials if words.len() == 2 && !words.iter().any(|word| word.contains([';', ','])) => "; ",
        Key::Received if words.iter().any(|word| word.contains('\n')) => REPEATED,
        Key::Received if words.iter().all(|word| word.len() > LONGEST_SYMBOL) => "\n",
        _ => " ",
    };
    words.into_iter().join(separator)
}

pub fn theme(matches: &ArgMatches) -> Theme {
    let is_asked = matches.get_flag("ascii");
    let is_ascii_by_locale = !is_asked && environment::needs_ascii();
    let ascii = is_asked || is_ascii_by_locale;
    let has_motion = !matches.get_flag("no-motion");
    Theme { colours: environment::colours(), has_motion, ascii, is_ascii_by_locale, ..Theme::default() }
}

pub fn options(matches: &ArgMatches) -> Options {
    let detail = |name: &String| Detail::NAMED.iter().find(|detail| detail.0 == name).map(|detail| detail.1);
    Options {
        theme: theme(matches),
        size: matches.get_one("size").copied(),
        step: matches.get_one::<u64>("step").map(|step| *step as usize - 1),
        no_steps: matches.get_flag("no-steps"),
        is_figure: matches.get_flag("figure"),
        detail: matches.get_one("detail").and_then(detail),
        from: matches.get_one("from").cloned(),
        to: matches.get_one("to").cloned(),
        pace: matches.get_one("pace").copied(),
        keys: matches.get_one("keys").cloned(),
        palette: Palette::NAMED
            .iter()
            .find(|named| matches.get_one::<String>("theme").is_some_and(|name| name == named.0))
            .map(|named| named.1),
    }
}
