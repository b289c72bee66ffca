//! Problem files: reading them in any common encoding, and writing them.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::InputError;
use super::keys::{Entry, Keys};
use super::vocabulary::{PARTS, normalised};
use crate::notation::Mistake;

const MOST_BYTES: u64 = 64 << 20;

/// The keys whose value may be `@FILE`. A title that starts with @ is only a title.
const READ_FROM_FILES: [&str; 9] =
    ["received", "message", "errors", "erasures", "generator", "parity-check", "sequence", "vector", "modules"];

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
    let file = File::open(path).map_err(|error| InputError::new(format!("cannot open {}: {error}", path.display())))?;
    read_limited(file, &path.display().to_string())
}

/// UTF-8 or UTF-16, with or without a byte-order mark.
fn unicode(bytes: &[u8]) -> Option<String> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks(2).map(|pair| pair.try_into().ok().map(unit)).collect::<Option<_>>()?;
        String::from_utf16(&units).ok()
    };
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8(rest.to_vec()).ok(),
        [0xFF, 0xFE, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => wide(rest, u16::from_be_bytes),
        [1..=127, 0, 1..=127, 0, ..] => wide(bytes, u16::from_le_bytes),
        [0, 1..=127, 0, 1..=127, ..] => wide(bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    }
}

pub fn as_hex(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from_digit(nibble.into(), 16).unwrap_or('0');
    "hex:".chars().chain(bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)])).collect()
}

impl Entry {
    /// Replaces `@FILE` by what the file holds: its text, or its bytes in hex if it is not text.
    pub fn with_file(self, folder: &Path) -> Result<Entry, InputError> {
        let takes_file = READ_FROM_FILES.iter().any(|key| self.name.ends_with(key));
        let Some(path) = self.text.trim().strip_prefix('@').filter(|_| takes_file) else { return Ok(self) };
        let bytes = read_file(&located(folder, path))
            .map_err(|error| error.of_key(&self.name).found_at(self.origin.as_deref()))?;
        let is_binary = |c: char| c.is_control() && !c.is_whitespace();
        let text = unicode(&bytes).filter(|text| !text.trim().is_empty() && !text.contains(is_binary));
        Ok(Entry {
            origin: Some(path.to_owned()),
            may_be_raw: text.as_ref().is_some_and(|text| text.as_bytes() == bytes),
            text: text.unwrap_or_else(|| as_hex(&bytes)).into(),
            name: self.name,
        })
    }
}

impl Keys {
    /// `name` is the file's, for messages.
    pub fn from_bytes(bytes: &[u8], name: &str) -> Result<Keys, InputError> {
        let text = unicode(bytes)
            .ok_or_else(|| InputError::new(format!("{name} is not text in UTF-8 or UTF-16: save it as UTF-8")))?;
        Keys::from_toml(&text, name)
    }

    pub fn from_toml(text: &str, name: &str) -> Result<Keys, InputError> {
        let text = &text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
        let origin = |at: usize| {
            format!(
                "{name}:{}",
                text.as_bytes()[..at.min(text.len())].iter().filter(|&&byte| byte == b'\n').count() + 1
            )
        };
        let table = DeTable::parse(text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            let hint = if error.message().contains("escape") {
                "; put text with backslashes between single quotes"
            } else {
                ""
            };
            InputError::pointing(text, Mistake { span: span.clone(), message: format!("{}{hint}", error.message()) })
                .found_at(Some(&origin(span.start)))
        })?;
        let mut keys = Keys::default();
        for (name, value) in leaves(table.get_ref(), "") {
            let entry = Entry {
                origin: Some(origin(value.span().start)),
                ..Entry::new(&name, &flattened(value, text, name.ends_with("received") || name.ends_with("versus")))
            };
            match name.split_once('.').filter(|(table, _)| normalised(table) == "answers") {
                Some((_, answer)) => keys.answers.push(Entry { name: answer.into(), ..entry }),
                None if keys.entry(&normalised(&name)).is_some() => {
                    return Err(InputError::new(format!("`{name}` is given twice")).found_at(entry.origin.as_deref()));
                }
                None => keys.insert(entry)?,
            }
        }
        Ok(keys)
    }

    pub fn with_files(self, folder: &Path) -> Result<Keys, InputError> {
        Ok(Keys { entries: self.entries.into_iter().map(|entry| entry.with_file(folder)).try_collect()?, ..self })
    }

    pub fn to_toml(&self) -> String {
        let line = |name: &str, text: &str| {
            let is_plain = text.parse::<i64>().is_ok_and(|number| number.to_string() == text)
                && !READ_FROM_FILES.contains(&name)
                || ["true", "false"].contains(&text);
            let is_bare = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
            let quoted = |text: &str| toml::Value::from(text).to_string();
            format!(
                "{} = {}\n",
                if is_bare { name.into() } else { quoted(name) },
                if is_plain { text.into() } else { quoted(text) }
            )
        };
        let table = |title: &str, body: String| if body.is_empty() { body } else { format!("\n[{title}]\n{body}") };
        let top =
            self.iter().filter(|entry| !entry.name.contains('.')).map(|entry| line(&entry.name, &entry.text)).join("");
        let part = |part: &str| {
            table(
                part,
                self.iter()
                    .filter_map(|entry| Some(line(entry.name.strip_prefix(part)?.strip_prefix('.')?, &entry.text)))
                    .join(""),
            )
        };
        top + &PARTS.map(part).concat()
            + &table("answers", self.answers.iter().map(|entry| line(&entry.name, &entry.text)).join(""))
    }
}

/// A path beside the problem file, with Windows's backslashes understood everywhere.
fn located(folder: &Path, path: &str) -> PathBuf {
    let as_given = folder.join(path.trim());
    let with_slashes = folder.join(path.trim().replace('\\', "/"));
    if as_given.exists() || !with_slashes.exists() { as_given } else { with_slashes }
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
        DeValue::Array(items) => {
            let texts: Vec<String> = items.iter().map(|item| flattened(item, source, false)).collect();
            let is_whole_value =
                |text: &String| text.contains(['=', ':']) || crate::notation::items(text.as_str().into()).len() > 3;
            match items.iter().any(|item| item.get_ref().is_str()) {
                true if repeatable && texts.iter().all(is_whole_value) => texts.join(REPEATED),
                true if !items.iter().any(|item| item.get_ref().is_array())
                    && source[value.span()].starts_with('[') =>
                {
                    format!("[{}]", texts.join(separator(value, source)))
                }
                _ => format!("[{}]", texts.join(", ")),
            }
        }
        _ => source[value.span()].replace('_', ""),
    }
}

/// Strings in an outermost array may be whole rows, and so stand between semicolons. Inside a row they are entries.
fn separator(array: &Spanned<DeValue>, source: &str) -> &'static str {
    if source[..array.span().start].trim_end().ends_with('=') { "; " } else { ", " }
}
