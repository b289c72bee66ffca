//! The files that keys name by `@FILE`. Each becomes the text that says the same, so a saved problem stands alone.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::file::{REPEATED, read_file, read_limited, unicode};
use super::files;
use super::keys::{Entry, Keys};
use super::raw::{RawType, width_in_bits};
use crate::codes::Bits;
use crate::notation::{MAX_SYMBOLS, hex};
use crate::problem::code::{self};
use crate::problem::families::crc;
use crate::problem::spec::options::{Decision, InputType, Polarity};
use crate::problem::{InputError, Key, Read, Spec, Task};

/// The keys whose value may be `@FILE`. A title that starts with @ is only a title.
pub const READ_FROM_FILES: [Key; 11] = [
    Key::Received,
    Key::Message,
    Key::Errors,
    Key::Erasures,
    Key::Generator,
    Key::ParityCheck,
    Key::BaseMatrix,
    Key::Reliability,
    Key::Sequence,
    Key::Vector,
    Key::Modules,
];

/// What kind of file, if any, the text of a key was read from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Text,
    /// A file that could also be meant as raw bytes.
    Printable,
    /// A binary file that was taken for plain bytes, with the type that it seems to have instead.
    Untyped(Option<RawType>),
    /// A binary file of a stated type, with any other type that it looks more like.
    Typed(Option<RawType>),
}

/// Raw bytes as the text of a word, unless there are more than any word holds.
pub fn as_hex(bytes: &[u8]) -> Option<String> {
    // So few bytes in hex could be one number, whose spare bits are at the other end.
    if bytes.len() <= 8 {
        return Some(bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect());
    }
    (8 * bytes.len() <= MAX_SYMBOLS).then(|| format!("hex:{}", hex::of_bytes(bytes)))
}

/// The text that some bytes are. Random bytes can pass for UTF-16, but then little of them is ASCII.
pub fn as_text(bytes: &[u8]) -> Option<String> {
    unicode(bytes).filter(|text| {
        let start = || text.chars().take(1 << 16);
        !text.trim().is_empty()
            && !start().any(|c| c.is_control() && !c.is_whitespace())
            && 5 * start().filter(char::is_ascii).count() >= start().count()
    })
}

/// A path beside the problem file, with Windows's backslashes understood everywhere.
fn located(folder: &Path, path: &str) -> PathBuf {
    let as_given = folder.join(path.trim());
    let with_slashes = folder.join(path.trim().replace('\\', "/"));
    if as_given.exists() || !with_slashes.exists() { as_given } else { with_slashes }
}

impl Entry {
    /// The file that it names, which is `-` for standard input.
    pub fn path(&self) -> Option<&str> {
        let may_name_a_file = self.key().is_some_and(|key| READ_FROM_FILES.contains(&key));
        if may_name_a_file { self.text.trim().strip_prefix('@') } else { None }
    }
}

impl Keys {
    /// The keys of a file in a folder, with their paths leading from here.
    pub fn beside(mut self, folder: &Path) -> Keys {
        for entry in &mut self.entries {
            if let Some(path) = entry.path().filter(|&path| path != "-") {
                entry.text = format!("@{}", located(folder, path).display()).into();
            }
        }
        self
    }

    /// Replaces each `@FILE` by what it holds. A capture is left where it is, since it may be of any size.
    pub fn with_files(self) -> Read<Keys> {
        let mut keys = self.clone();
        let is_capture = |entry: &Entry| entry.key() == Some(Key::Received) && self.task() == Ok(Task::Scan);
        for entry in self.iter().filter(|entry| entry.text.contains('@') && !is_capture(entry)) {
            let parts = entry.text.split(REPEATED).map(|text| self.read(Entry { text: text.into(), ..entry.clone() }));
            let mut parts: Vec<Entry> = parts.try_collect()?;
            if parts.len() > 1 {
                parts = vec![Entry::new(&entry.name, &parts.iter().map(|part| &part.text).join(REPEATED))];
            }
            keys.insert(parts.remove(0))?;
        }
        let words = || [Key::Received, Key::Message].into_iter().filter_map(|key| self.entry(key));
        if self.task() == Ok(Task::Scan) {
            return Ok(keys);
        }
        if keys.get(Key::Received).is_some()
            && self.input_type()?.is_some_and(RawType::is_soft)
            && self.get(Key::Decision).is_none()
        {
            keys = keys.with(Key::Decision, "soft");
        }
        // A file that is kept as it is, and not spelled out, still needs its type.
        let is_spelled_out = words().any(|word| word.path().is_some()) && keys.iter().all(|entry| entry.file.is_none());
        let keys = keys.with_typed_levels()?;
        Ok(if is_spelled_out { keys.without(&[Key::InputType]) } else { keys })
    }

    /// Whether a file is to be read as if its text were typed.
    pub fn is_typed(&self) -> bool {
        self.value(Key::InputType) == Ok(Some(InputType::Typed))
    }

    /// The type that is given, or else the one that the extension of the received file names.
    pub fn input_type(&self) -> Read<Option<RawType>> {
        Ok(match self.value(Key::InputType)? {
            Some(InputType::Raw(raw_type)) => Some(raw_type),
            Some(InputType::Typed) => None,
            None => self.entry(Key::Received).and_then(Entry::path).and_then(|path| RawType::of_path(Path::new(path))),
        })
    }

    /// The sign of a soft value that stands for 0.
    pub fn sign_of_zero(&self) -> Read<f32> {
        Ok(self.value(Key::Polarity)?.map_or(1.0, Polarity::sign_of_zero))
    }

    fn read(&self, entry: Entry) -> Read<Entry> {
        let Some(path) = entry.path() else { return Ok(entry) };
        let placed = |error: InputError| error.of_key(&entry.name).found_at(entry.origin.as_deref());
        let name = if path == "-" { "standard input" } else { path };
        let bytes = if path == "-" {
            files::standard_input().and_then(|input| read_limited(input, name))
        } else {
            read_file(&located(Path::new(""), path))
        };
        let bytes = Arc::new(bytes.map_err(placed)?);
        let raw_type = self.input_type()?.filter(|&raw_type| match entry.key() {
            Some(Key::Received) => true,
            // Beside a received word, the type is that word's, and the message's only if it fits.
            Some(Key::Message) => {
                self.get(Key::Received).is_none() || !raw_type.is_soft() && raw_type.check(&bytes).is_ok()
            }
            _ => false,
        });
        // A CRC may be of any file at all, and so may a message that is sent in many frames.
        let is_word = matches!(entry.key(), Some(Key::Message | Key::Received));
        let is_kept = self.get(Key::Code).is_some_and(crc::is_named)
            || self.task() == Ok(Task::Encode) && 8 * bytes.len() > MAX_SYMBOLS;
        if is_word && is_kept && raw_type.is_none_or(|raw_type| raw_type == RawType::Bytes) {
            return Ok(Entry { file: Some(bytes), ..entry });
        }
        if bytes.is_empty() {
            return Err(placed(InputError::new(format!("{name} is empty"))));
        }
        let too_long =
            || "this is above the limit of 2^26 bits in a word; `errata scan` takes a capture of any size".to_owned();
        let text = if raw_type == Some(RawType::Bytes) { None } else { as_text(&bytes) };
        let read = match (text, raw_type) {
            (Some(text), _) if text.as_bytes() == &bytes[..] && !self.is_typed() => Ok((text, Origin::Printable)),
            (Some(text), _) => Ok((text, Origin::Text)),
            (None, None) if self.is_typed() => Err("input-type typed needs a text file, and this \
                file is not text"
                .into()),
            (None, None) => {
                as_hex(&bytes).map(|text| (text, Origin::Untyped(RawType::guess(&bytes)))).ok_or_else(too_long)
            }
            (None, Some(RawType::Bytes)) => {
                let doubt =
                    if entry.key() == Some(Key::Received) { RawType::Bytes.check(&bytes).ok().flatten() } else { None };
                as_hex(&bytes).map(|text| (text, Origin::Typed(doubt))).ok_or_else(too_long)
            }
            (None, Some(raw_type)) if raw_type.is_soft() && entry.key() == Some(Key::Message) => {
                Err("a message has no soft values: input-type is for what is read, and output-type for what is written"
                    .into())
            }
            (None, Some(raw_type)) => {
                let zero = self.sign_of_zero()?;
                raw_type
                    .check(&bytes)
                    .and_then(|doubt| Ok((self.spelled(raw_type, &bytes, zero)?, Origin::Typed(doubt))))
            }
        };
        let (text, made_from) = read.map_err(|message| placed(InputError::new(format!("{name}: {message}"))))?;
        Ok(Entry { text: text.into(), origin: Some(name.into()), made_from, ..entry })
    }

    /// Bits or soft values as they would be typed.
    fn spelled(&self, raw_type: RawType, bytes: &[u8], zero: f32) -> Result<String, String> {
        let values = raw_type.values(bytes, zero);
        if !(8 * bytes.len()).is_multiple_of(raw_type.width()) {
            return Err(format!("input-type f32 takes 4 bytes for each value, but there are {}", bytes.len()));
        }
        if let Some(at) = values.iter().position(|value| value.is_nan()) {
            return Err(format!("with input-type f32, value {at} is not a number"));
        }
        if raw_type.is_soft() && self.value(Key::Decision) != Ok(Some(Decision::Hard)) {
            // The signs show that even a word of all 1.0 is no word of bits.
            return Ok(values.iter().map(|value| format!("{:+}", zero * value + 0.0)).join(" "));
        }
        let bits: Bits = values.iter().map(|&value| value < 0.0).collect();
        let width = match code::build(&Spec::parse_valid(self)) {
            Ok(code) if self.get(Key::Sync).is_none() => width_in_bits(&code.symbols().field),
            _ => 1,
        };
        match width {
            1 => Ok(bits.iter().map(|bit| if bit { '1' } else { '0' }).collect()),
            _ if bits.len().is_multiple_of(width) => {
                Ok(format!("[{}]", bits.numbers(width).map(|symbol| format!("0x{symbol:02X}")).join(", ")))
            }
            _ => Err(format!("input-type {} gives {} bits, but a symbol has {width}", raw_type.name(), bits.len())),
        }
    }
}
