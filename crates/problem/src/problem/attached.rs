//! The files that keys name by `@FILE`. Each becomes the text that says the same, so a saved problem stands alone.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::code::Code;
use super::families::crc;
use super::file::{REPEATED, read_file, read_limited, unicode};
use super::keys::{Entry, Keys};
use super::plan::Plan;
use super::raw::{RawType, width_in_bits};
use super::source::{Notes, Read, Source};
use super::text_file::TYPED;
use super::vocabulary::normalised;
use super::{InputError, Task, inputs};
use crate::codes::{Bits, Termination, chance};
use crate::model::Frame;
use crate::notation::{MOST_SYMBOLS, hex};

/// The keys whose value may be `@FILE`. A title that starts with @ is only a title.
pub const READ_FROM_FILES: [&str; 11] = [
    "received",
    "message",
    "errors",
    "erasures",
    "generator",
    "parity-check",
    "base-matrix",
    "reliability",
    "sequence",
    "vector",
    "modules",
];

/// What the text of a key was made from.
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
    (8 * bytes.len() <= MOST_SYMBOLS).then(|| format!("hex:{}", hex::of_bytes(bytes)))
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

/// Whether a frame's first bits fit its code much better than noise would.
fn starts_well(frame: &Frame) -> bool {
    let framing = &frame.framing;
    let steps = framing.steps_in(frame.arrived.len().min(2048));
    let start =
        Frame::new(&framing.clone().ending(Termination::Truncated), frame.arrived[..framing.bits_in(steps)].into());
    let bits = start.arrived.len();
    let errors = start.contradicted(&start.decoded_codeword()).count();
    let checks = bits as f64 - (steps * framing.code().k()) as f64;
    chance::evidence(2, bits, checks, errors) > 0.4 * checks
}

impl Entry {
    /// The file that it names, which is `-` for standard input.
    pub fn path(&self) -> Option<&str> {
        self.text.trim().strip_prefix('@').filter(|_| READ_FROM_FILES.iter().any(|key| self.name.ends_with(key)))
    }

    /// What to say of the type of its file, if a problem cannot be made of it.
    pub(super) fn advice_on_type(&self) -> Option<String> {
        let Origin::Untyped(guess) = self.made_from else { return None };
        let usual = "if it holds soft values, or a bit to a byte, give its input-type";
        Some(format!("; the file was read as plain bytes: {}", guess.map_or(usual.into(), RawType::advice)))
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
        let is_capture = |entry: &Entry| entry.name == "received" && self.task() == Ok(Task::Scan);
        for entry in self.iter().filter(|entry| entry.text.contains('@') && !is_capture(entry)) {
            let parts = entry.text.split(REPEATED).map(|text| self.read(Entry { text: text.into(), ..entry.clone() }));
            let mut parts: Vec<Entry> = parts.try_collect()?;
            if parts.len() > 1 {
                parts = vec![Entry::new(&entry.name, &parts.iter().map(|part| &part.text).join(REPEATED))];
            }
            keys.insert(parts.remove(0))?;
        }
        let words = || ["received", "message"].into_iter().filter_map(|key| self.entry(key));
        if self.task() == Ok(Task::Scan) {
            return Ok(keys);
        }
        if keys.get("received").is_some()
            && self.input_type()?.is_some_and(RawType::is_soft)
            && self.get("decision").is_none()
        {
            keys = keys.with("decision", "soft");
        }
        // A file that is kept as it is, and not spelled out, still needs its type.
        let is_spelled_out = words().any(|word| word.path().is_some()) && keys.iter().all(|entry| entry.file.is_none());
        let keys = keys.with_typed_levels()?;
        Ok(if is_spelled_out { keys.without(&["input-type"]) } else { keys })
    }

    /// Whether a file is to be read as if its text were typed.
    pub fn is_typed(&self) -> bool {
        self.get("input-type").is_some_and(|name| normalised(name) == TYPED)
    }

    /// The type that is given, or else the one that the extension of the received file names.
    pub fn input_type(&self) -> Read<Option<RawType>> {
        let types = RawType::NAMED.map(|(name, raw_type)| (name, Some(raw_type)));
        let by_extension = || RawType::of_path(Path::new(self.entry("received")?.path()?));
        Ok(self.choice("input-type", &[&types[..], &[(TYPED, None)]].concat())?.unwrap_or_else(by_extension))
    }

    /// The sign of a soft value that stands for 0.
    pub fn sign_of_zero(&self) -> Read<f32> {
        Ok(self.choice("polarity", &[("plus-is-zero", 1.0), ("plus-is-one", -1.0)])?.unwrap_or(1.0))
    }

    fn read(&self, entry: Entry) -> Read<Entry> {
        let Some(path) = entry.path() else { return Ok(entry) };
        let placed = |error: InputError| error.of_key(&entry.name).found_at(entry.origin.as_deref());
        let name = if path == "-" { "standard input" } else { path };
        let bytes = if path == "-" {
            inputs::standard_input().and_then(|input| read_limited(input, name))
        } else {
            read_file(&located(Path::new(""), path))
        };
        let bytes = Arc::new(bytes.map_err(placed)?);
        let raw_type = self.input_type()?.filter(|&raw_type| match &*entry.name {
            "received" => true,
            // Beside a received word, the type is that word's, and the message's only if it fits.
            "message" => self.get("received").is_none() || !raw_type.is_soft() && raw_type.check(&bytes).is_ok(),
            _ => false,
        });
        // A CRC may be of any file at all, and so may a message that is sent in many frames.
        let is_word = ["message", "received"].contains(&&*entry.name);
        let is_kept = self.get("code").is_some_and(crc::is_named)
            || self.task() == Ok(Task::Encode) && 8 * bytes.len() > MOST_SYMBOLS;
        if is_word && is_kept && raw_type.is_none_or(|raw_type| raw_type == RawType::Bytes) {
            return Ok(Entry { file: Some(bytes), ..entry });
        }
        if bytes.is_empty() {
            return Err(placed(InputError::new(format!("{name} is empty"))));
        }
        let too_long =
            || "this is above the limit of 2^26 bits in a word; `errata scan` takes a capture of any size".to_owned();
        let read = match (as_text(&bytes).filter(|_| raw_type != Some(RawType::Bytes)), raw_type) {
            (Some(text), _) if text.as_bytes() == &bytes[..] && !self.is_typed() => Ok((text, Origin::Printable)),
            (Some(text), _) => Ok((text, Origin::Text)),
            (None, None) if self.is_typed() => Err("input-type typed is for a text, and this file is not one".into()),
            (None, None) => {
                as_hex(&bytes).map(|text| (text, Origin::Untyped(RawType::guess(&bytes)))).ok_or_else(too_long)
            }
            (None, Some(RawType::Bytes)) => {
                let doubt = RawType::Bytes.check(&bytes).ok().flatten().filter(|_| entry.name == "received");
                as_hex(&bytes).map(|text| (text, Origin::Typed(doubt))).ok_or_else(too_long)
            }
            (None, Some(raw_type)) if raw_type.is_soft() && entry.name == "message" => {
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
            return Err(format!("under input-type f32, value {at} is not a number"));
        }
        if raw_type.is_soft() && self.choice("decision", &[("hard", false), ("soft", true)]) != Ok(Some(false)) {
            // The signs show that even a word of all 1.0 is no word of bits.
            return Ok(values.iter().map(|value| format!("{:+}", zero * value + 0.0)).join(" "));
        }
        let bits: Bits = values.iter().map(|&value| value < 0.0).collect();
        let code = Source::new(self, "", &Notes::default()).and_then(|keys| keys.code()).ok();
        let width = code.filter(|_| self.get("sync").is_none()).map_or(1, |code| width_in_bits(&code.symbols().field));
        match width {
            1 => Ok(bits.iter().map(|bit| if bit { '1' } else { '0' }).collect()),
            _ if bits.len().is_multiple_of(width) => {
                Ok(format!("[{}]", bits.numbers(width).map(|symbol| format!("0x{symbol:02X}")).join(", ")))
            }
            _ => Err(format!("input-type {} gives {} bits, but a symbol has {width}", raw_type.name(), bits.len())),
        }
    }

    /// A convolutional code takes a word of any length, so it would decode soft values as if they were packed bits.
    /// They are refused, unless the start of the frame shows that they are just that.
    pub(super) fn refuse_untyped(&self, plan: &Plan) -> Read<()> {
        let Some(Entry { made_from: Origin::Untyped(Some(guess)), origin, .. }) = self.entry("received") else {
            return Ok(());
        };
        // Bits that come one to a byte are known as such.
        if !guess.is_soft()
            || !matches!(plan.code, Some(Code::Trellis(_)))
            || plan.frame.as_ref().is_some_and(starts_well)
        {
            return Ok(());
        }
        let message = format!("{}; if it is packed bits after all, input-type is bytes", guess.advice());
        Err(InputError::new(message).of_key("received").found_at(origin.as_deref()))
    }
}
