//! Problem files: reading them in any common encoding, and writing them.

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use itertools::Itertools;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::attached::READ_FROM_FILES;
use super::keys::{Entry, Keys};
use super::{files, repair};
use crate::notation::{ParseError, items};
use crate::problem::spec::Part;
use crate::problem::spec::vocabulary::{canonical, lookup, normalised};
use crate::problem::{InputError, Key};
use crate::text::is_control;

/// The key that says by which rules a file was written. A file without it is of version 1.
pub const VERSION: &str = "version";
pub const CURRENT_VERSION: &str = "2";
const MOST_BYTES: u64 = 64 << 20;
const NO_BREAK_SPACE: char = '\u{A0}';

pub fn read_limited(source: impl Read, name: &str) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    source
        .take(MOST_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| InputError::new(format!("cannot read {name}: {error}")))?;
    if bytes.len() as u64 > MOST_BYTES {
        Err(InputError::new(format!("{name} is larger than the limit of 64 MB")))
    } else {
        Ok(bytes)
    }
}

pub fn read_file(path: &Path) -> Result<Vec<u8>, InputError> {
    read_limited(files::open(path)?, &path.display().to_string())
}

pub fn read_text(path: &Path) -> Result<String, InputError> {
    text(&read_file(path)?, &path.display().to_string())
}

/// UTF-8, or whatever a byte-order mark says. A binary file is given up at its first wrong byte.
pub fn unicode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = encoding_rs::Encoding::for_bom(bytes).unwrap_or((encoding_rs::UTF_8, 0));
    encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]).map(Into::into)
}

/// The text of a file. `name` is the file's, for the message.
pub fn text(bytes: &[u8], name: &str) -> Result<String, InputError> {
    unicode(bytes).filter(|text| !text.contains('\0')).map(|text| text.to_string()).ok_or_else(|| {
        InputError::new(format!("{name} is not UTF-8 text, or UTF-16 with a byte order mark: save it as UTF-8"))
    })
}

impl Keys {
    /// `name` is the file's, for messages.
    pub fn from_bytes(bytes: &[u8], name: &str) -> Result<Keys, InputError> {
        Keys::from_toml(&text(bytes, name)?, name)
    }

    pub fn from_toml(text: &str, name: &str) -> Result<Keys, InputError> {
        let text = &tidied(text);
        let line_at = |at: usize| text.bytes().take(at).filter(|&byte| byte == b'\n').count();
        let origin = |at: usize| format!("{name}:{}", line_at(at) + 1);
        let table = DeTable::parse(text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            let line = text.lines().nth(line_at(span.start)).unwrap_or_default();
            let message = [error.message()].into_iter().chain(remedy(error.message(), line)).join("; ");
            InputError::pointing(text, ParseError::new(span.clone(), message)).found_at(Some(&origin(span.start)))
        })?;
        let (mut keys, mut version) = (Keys::default(), None);
        for (name, value) in leaves(table.get_ref(), "") {
            let entry = Entry {
                origin: Some(origin(value.span().start)),
                is_version_1: true,
                ..Entry::new(&name, &as_typed(&name, value, text))
            };
            match name.split_once('.').filter(|(table, _)| normalised(table) == "answers") {
                Some((_, answer)) => keys.answers.push(Entry { name: answer.into(), ..entry }),
                None if canonical(&name) == VERSION => version = Some(entry),
                None if keys.entry(canonical(&name)).is_some() => {
                    return Err(InputError::new(format!("`{name}` is given twice")).found_at(entry.origin.as_deref()));
                }
                None => keys.insert(entry)?,
            }
        }
        if let Some(version) = version {
            keys.insert(version)?;
        }
        Ok(keys)
    }

    /// The answers alone, for a file whose question cannot be read.
    pub fn answers_from_toml(text: &str, name: &str) -> Option<Keys> {
        let answers = Keys::from_toml(repair::answers_part(&tidied(text))?, name).ok()?.answers;
        Some(Keys { answers, ..Keys::default() })
    }

    /// Keys that still wait for a question about their version are written without one, so that it is asked again.
    pub fn to_toml(&self) -> String {
        let is_current = self.iter().all(|entry| !entry.is_version_1);
        let version = if is_current { toml_line(VERSION, CURRENT_VERSION) } else { String::new() };
        let lines = |prefix: &str| {
            let own = self.iter().filter_map(|entry| Some((entry.name.strip_prefix(prefix)?, &entry.text)));
            own.filter(|(name, _)| !name.contains('.')).map(|(name, text)| toml_line(name, text)).join("")
        };
        let parts = Part::ALL.map(Part::name).map(|part| (part, lines(&format!("{part}."))));
        let answers = ("answers", self.answers.iter().map(|entry| toml_line(&entry.name, &entry.text)).join(""));
        let tables = parts.into_iter().chain([answers]).filter(|(_, body)| !body.is_empty());
        version + &lines("") + &tables.map(|(title, body)| format!("\n[{title}]\n{body}")).join("")
    }
}

/// The text of a problem file, without the damage that editors, web pages and students do. Each line keeps its number.
pub fn tidied(text: &str) -> String {
    let mut text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    if DeTable::parse(&text).is_err() {
        // A web page puts no-break spaces between a key and its value, where nobody could see what is wrong.
        text = straightened(&text.replace(NO_BREAK_SPACE, " "));
    }
    repair::repaired(text)
}

/// Every value in the text of a problem file, as it would be typed, under the usual name of its key.
pub fn texts(source: &str) -> HashMap<String, String> {
    let Ok(table) = DeTable::parse(source) else { return HashMap::new() };
    leaves(table.get_ref(), "").iter().map(|(name, value)| (canonical(name), as_typed(name, value, source))).collect()
}

fn as_typed(name: &str, value: &Spanned<DeValue>, source: &str) -> String {
    flattened(value, source, matches!(lookup(&canonical(name)), Some(Key::Received | Key::Versus)))
}

/// A word processor curls the quotes that are typed. They are made straight in the lines that they spoil.
fn straightened(text: &str) -> String {
    let mended = |line: &str| {
        let straight = line.replace(['“', '”', '„'], "\"").replace(['‘', '’', '‚'], "'");
        if straight != line && DeTable::parse(line).is_err() { straight } else { line.into() }
    };
    text.split('\n').map(mended).join("\n")
}

/// What to do about a line that is not TOML, for the slips of someone who has never written any.
fn remedy(message: &str, line: &str) -> Option<&'static str> {
    match line.split_once('=').and_then(|(_, value)| value.trim_start().chars().next()) {
        _ if message.contains("escape") => Some("put text with backslashes between single quotes"),
        _ if message.contains("duplicate") => None,
        _ if message.contains("recursion") => Some("brackets are nested deeper than the limit"),
        _ if line.starts_with("```") => Some("leave out the lines of backticks"),
        Some('"' | '\'' | '[' | '{') | None => None,
        Some(_) => Some("put the value between quotes"),
    }
}

/// A string of TOML on one line, which can stand for a key as well as a value, with every control character escaped.
pub(super) fn basic_string(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if is_control(c) => format!("\\u{:04X}", u32::from(c)),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escaped).join(""))
}

pub fn toml_line(name: &str, text: &str) -> String {
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    let is_number = text.parse::<i64>().is_ok_and(|number| number.to_string() == text)
        && lookup(name).is_none_or(|key| !READ_FROM_FILES.contains(&key));
    let value = if is_number || ["true", "false"].contains(&text) {
        text.into()
    } else if text.contains(|c: char| !c.is_ascii() && is_control(c)) {
        // The library would leave these controls as they are, and a terminal would obey them.
        basic_string(text)
    } else {
        toml::Value::from(text).to_string()
    };
    format!("{} = {value}\n", if is_word { name.into() } else { basic_string(name) })
}

/// Every value that is not a table, under its dotted name, in the order of the file.
fn leaves<'a, 'i>(table: &'a DeTable<'i>, prefix: &str) -> Vec<(String, &'a Spanned<DeValue<'i>>)> {
    let entries = table.iter().flat_map(|(key, value)| match value.get_ref() {
        DeValue::Table(inner) => leaves(inner, &format!("{prefix}{}.", key.get_ref())),
        _ => vec![(format!("{prefix}{}", key.get_ref()), value)],
    });
    entries.sorted_by_key(|(_, value)| value.span().start).collect()
}

/// Separates the values of a key that may be given several times.
pub const REPEATED: &str = " || ";

/// A value as it would be typed on the command line. Numbers keep their spelling, so that 0x1D still shows as hex.
fn flattened(value: &Spanned<DeValue>, source: &str, repeatable: bool) -> String {
    match value.get_ref() {
        DeValue::String(text) => text.to_string(),
        DeValue::Array(members) => {
            let texts = members.iter().map(|member| flattened(member, source, false)).collect_vec();
            let has_strings = members.iter().any(|member| member.get_ref().is_str());
            let has_arrays = members.iter().any(|member| member.get_ref().is_array());
            let is_whole_value = |text: &String| text.contains(['=', ':']) || items(text.as_str().into()).len() > 3;
            if repeatable && has_strings && texts.iter().all(is_whole_value) {
                return texts.join(REPEATED);
            }
            // Strings in an outermost array may be whole rows. Inside a row they are entries.
            let is_outermost = source[..value.span().start].trim_end().ends_with('=');
            format!("[{}]", texts.join(if has_strings && !has_arrays && is_outermost { "; " } else { ", " }))
        }
        _ => source[value.span()].replace('_', ""),
    }
}
