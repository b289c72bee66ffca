//! Captures of any size: finding and decoding their frames with the fast paths, and making them.
//!
//! A `tape` holds the part of the file that is in hand, and a `reel` the bits that it gives once any inner code is
//! decoded. `words` decodes the frame at a place, and the `scanner` decides which places are frames.

mod echoes;
mod finding;
pub mod ledger;
mod level;
pub mod maker;
mod pager;
mod reel;
mod scanner;
mod storage;
mod summary;
mod tape;
#[cfg(test)]
mod tests;
mod words;

use std::io;
use std::sync::Arc;

pub use finding::{Event, Finding, Frame, Place};
use itertools::Itertools;
use reel::{MARGIN, Reel};
pub use scanner::Scanner;
use storage::Storage;
pub use summary::Summary;
use tape::Tape;
use words::Words;

use crate::codes::Bits;
use crate::codes::marker::Marker;
use crate::explain::doubt;
use crate::notation::{Alphabet, Order, Reader, hex};
use crate::problem::attached::Origin;
use crate::problem::chain::{self, CHAINS, Chain, Medium, Watch};
use crate::problem::decoders::Reach;
use crate::problem::keys::Entry;
use crate::problem::raw::{RawType, SAMPLE};
use crate::problem::source::{Notes, Read, Source};
use crate::problem::{InputError, Keys, Problem, Task};
use crate::study::hints;
use crate::text::{Text, sanitize_line};

/// A capture, with the chain that its frames went through.
pub struct Capture {
    pub name: String,
    pub chain: Chain,
    pub remarks: Vec<String>,
    storage: Storage,
    raw_type: RawType,
    /// The type that it seems to have, where none was given.
    guess: Option<RawType>,
    zero: f32,
    keys: Keys,
    /// Another type that it looks more like than the one that was given.
    resembles: Option<RawType>,
    /// Says that it holds a standard's marker, though none was named.
    unnamed_marker: Option<String>,
    watch: Option<Watch>,
    /// How many frames were sent, if the keys that made the capture are given again.
    frames: Option<usize>,
    /// The variance of the noise that its samples are taken to have, if each frame is brought to a level of ±1.
    levelling: Option<f64>,
}

/// What to say if the start of a file holds a standard's marker, though none was named.
fn named_marker(raw_type: RawType, head: &[u8]) -> Option<String> {
    let bits: Bits = raw_type
        .values(&head[..head.len().min(2048 * raw_type.width())], 1.0)
        .iter()
        .map(|&value| value < 0.0)
        .collect();
    CHAINS.iter().find_map(|named| {
        let sync = named.keys.iter().find(|key| key.0 == "sync")?.1;
        let pattern =
            Bits::of_word(&Reader::new(&Alphabet::bits()).elements(sync.into(), None, Order::Ascending).ok()?);
        let at = Marker::Before(pattern).search(&bits, 0..bits.len(), 0).first()?.at;
        Some(format!(
            "bit {at} starts the marker {sync}, but no sync is set, so the frames are probably misaligned: see the chain {}",
            named.name
        ))
    })
}

impl Capture {
    /// `is_revisited` keeps a copy of what comes through a pipe, so that its frames can be opened.
    pub fn open(keys: &Keys, is_revisited: bool) -> Read<Capture> {
        let (notes, spelled_out) = (Notes::default(), chain::spelled_out(keys, Task::Scan)?);
        let source = Source::new(&spelled_out, "", &notes)?;
        source.family()?;
        source.acknowledge(&["input-type", "polarity", "received"]);
        let given = keys.input_type()?;
        let received = keys
            .entry("received")
            .ok_or_else(|| InputError::new("name the capture to scan, or - for standard input"))?;
        let name =
            sanitize_line(received.path().map_or("the word", |path| if path == "-" { "standard input" } else { path }));
        let refusal = |message: String| InputError::new(format!("{name}: {message}"));
        let (storage, spelled) = Storage::open(received, given, is_revisited).map_err(refusal)?;
        let raw_type = spelled.or(given).unwrap_or(RawType::Bytes);
        let is_hard = source.choice("decision", &[("hard", true), ("soft", false)])?;
        let guess = RawType::guess(storage.head()).filter(|_| given.or(spelled).is_none());
        let resembles = match given.filter(|_| spelled.is_none()).map(|given| given.check(storage.head())) {
            // Any bytes can be soft values, and a long capture may begin with a quiet stretch.
            Some(Err(_)) if matches!(raw_type, RawType::I8 | RawType::U8) && storage.head().len() == SAMPLE => {
                RawType::guess(storage.head()).filter(|&other| other != raw_type)
            }
            checked => checked.transpose().map_err(refusal)?.flatten(),
        };
        if is_hard == Some(false) && !raw_type.is_soft() {
            return Err(refusal("soft values in a binary file need its input-type, which is u8, i8 or f32".into()));
        }
        let medium = match raw_type {
            RawType::Bytes => Medium::Bytes,
            _ if raw_type.is_soft() && is_hard != Some(true) => Medium::Soft,
            _ => Medium::Bits,
        };
        let chain = source.chain(medium)?;
        source.blame("inner.code", Reel::check(&chain))?;
        let unnamed_marker = if chain.marker.is_none() { named_marker(raw_type, storage.head()) } else { None };
        let watch = source.watch(Some(&chain));
        // A decoder that finds the nearest codeword does not mind the scale. Soft bytes have no unit of their own.
        let levelling = match source.has("ebn0") {
            _ if !chain.scheme.is_soft || chain.scheme.reach == Reach::Nearest || source.has("variance") => None,
            true if raw_type == RawType::F32 => None,
            true => Some(2.0 / chain.gain),
            false => Some(level::worst_variance(chain.rate())),
        };
        // The keys that made a capture may be given again to scan it.
        source.acknowledge(&["ebn0", "crossover", "random-errors", "seed", "output-type"]);
        let frames = source.number("frames")?;
        let remarks = notes.remarks(keys);
        let (zero, is_sliced) = (keys.sign_of_zero()?, medium != Medium::Soft);
        let keys = keys.clone().without(&[
            "task",
            "received",
            "input-type",
            "polarity",
            "notes",
            "sync-errors",
            "message",
            "errors",
        ]);
        let capture = Capture {
            name,
            chain,
            remarks,
            storage: storage.sliced(is_sliced),
            raw_type,
            guess,
            zero,
            keys,
            resembles,
            unnamed_marker,
            watch,
            frames,
            levelling,
        };
        // With a marker, a wrong type finds nothing and is named then. Without one it would be decoded.
        match guess.filter(|&guess| capture.chain.marker.is_none() && !capture.starts_well(guess)) {
            Some(guess) => Err(InputError::new(format!(
                "{}: {}; if it is plain bytes after all, input-type is bytes",
                capture.name,
                guess.advice()
            ))),
            None => Ok(capture),
        }
    }

    /// Whether the first frames show that the file is plain bytes, though it looks like another type.
    fn starts_well(&self, guess: RawType) -> bool {
        const TRIED: usize = 32;
        let Ok(tape) = Tape::new(&self.storage.only_head(), RawType::Bytes, 1.0, &self.chain, 0) else { return false };
        let (mut reel, words, period) =
            (Reel::new(tape, &self.chain), Words::new(&self.chain, None), self.chain.period());
        let count = (reel.tape.reach(usize::MAX) + period).saturating_sub(self.chain.reach()) / period;
        let frames = (0..count.min(TRIED)).map(|i| words.decode(&mut reel, Place::unmarked(i * period))).collect_vec();
        // Bits and floats are full of zeros, which pass for clean words of a short code.
        let clean = frames.iter().filter(|it| it.frame.errors == 0 && it.frame.outcome.is_success()).count();
        frames.iter().any(|it| it.signs.is_convincing)
            || 2 * clean >= frames.len() && guess.is_soft() && guess != RawType::F32
    }

    /// Its size in bits or soft values, unless it comes through a pipe.
    pub fn length(&self) -> Option<usize> {
        Some(8 * self.storage.length()? / self.raw_type.width())
    }

    fn tape(&self, from: usize) -> io::Result<Tape> {
        Tape::new(&self.storage, self.raw_type, self.zero, &self.chain, from)
    }

    pub fn scan(&self) -> io::Result<Scanner<'_>> {
        Ok(Scanner::new(self, Reel::new(self.tape(0)?, &self.chain)))
    }

    /// One frame as a problem of its own, which can be stepped through or saved. `doubt` is the scan's reason to doubt
    /// the frame, which may rest on the frames round it.
    pub fn pose(&self, number: usize, place: Place, doubt: Option<String>) -> Read<Problem> {
        let unread = |error: io::Error| InputError::new(format!("cannot read {} again: {error}", self.name));
        let mut problem = self.pose_from(&mut self.tape(self.extent(place).0).map_err(unread)?, number, place)?;
        if let Some(reason) = doubt {
            let script = problem.plan.script.clone();
            problem.plan.script = Arc::new(move |out| {
                script(out)?;
                if out.report.outcome.is_success() { doubt::overrule(out, Text::quoted(&reason)) } else { Ok(()) }
            });
        }
        Ok(problem)
    }

    /// Where the part of the capture that a frame needs starts, and where it ends.
    fn extent(&self, place: Place) -> (usize, usize) {
        let chain = &self.chain;
        match &chain.stream {
            // The inner decoder gets a run-up on each side, and starts where its pattern does.
            Some(stream) => {
                let (step, period) = (place.seen.at, stream.rate().0);
                let [first, last] = [step.saturating_sub(MARGIN) / period * period, step + chain.reach() + MARGIN];
                (place.shift + stream.bits_in(first), place.shift + stream.bits_in(last))
            }
            None => (place.offset, place.offset + chain.reach() - place.dropped * chain.words * chain.symbol_bits),
        }
    }

    fn pose_from(&self, tape: &mut Tape, number: usize, place: Place) -> Read<Problem> {
        let (chain, (from, to)) = (&self.chain, self.extent(place));
        let places = from..tape.reach(to).clamp(from, to);
        let mut keys = self.keys.clone().with("title", format!("Frame {number} of {}", self.name));
        let received = if tape.is_soft() {
            keys = keys.with("decision", "soft");
            let values = tape.values(places);
            if let Some(noise) = self.levelling {
                let own = values.get(chain.lead()..).unwrap_or_default();
                keys = keys.without(&["ebn0"]).with("variance", level::levelled_variance(own, noise));
            }
            values.iter().map(|value| format!("{:+}", value.clamp(-1e8, 1e8) + 0.0)).join(" ")
        } else {
            keys = keys.without(&["decision"]);
            self.typed(&tape.bits(places))
        };
        if chain.marker.is_some() {
            keys = keys
                .with("notes", format!("Bit 0 here is bit {from} of the capture."))
                .with("offset", place.offset - from)
                .with("inverted", place.seen.is_inverted);
        }
        if chain.dispersal.is_some() {
            keys = keys.with("packet", place.seen.packet);
        }
        if place.dropped > 0 {
            let before = Source::new(&chain.word_keys, "", &Notes::default())?.number::<usize>("shorten")?;
            keys = keys.with("shorten", before.unwrap_or(0) + place.dropped);
        }
        let made_from = if self.resembles.is_some() { Origin::Typed(self.resembles) } else { Origin::Text };
        keys.insert(Entry { made_from, ..Entry::new("received", &received) })?;
        Problem::new(keys)
    }

    /// A frame's bits, as a problem with its keys reads them.
    fn typed(&self, bits: &Bits) -> String {
        let (chain, a) = (&self.chain, &self.chain.scheme.symbols);
        let is_of_symbols = chain.marker.is_none() && chain.forney.is_none();
        match is_of_symbols.then(|| a.unpacked(bits, chain.symbol_bits)) {
            Some(symbols) if (a.field.size(), chain.symbol_bits) != (256, 8) => format!("[{}]", a.typed_word(symbols)),
            _ if bits.len().is_multiple_of(8) => format!("hex:{}", hex::of_bytes(bits.whole_bytes())),
            _ => bits.iter().map(|bit| if bit { '1' } else { '0' }).collect(),
        }
    }

    /// The convention under which a failed frame decodes, if a neighbouring one does.
    fn hint(&self, place: Place) -> Option<String> {
        let problem = self.pose(1, place, None).ok()?;
        hints::line(&problem, &problem.solve().report)
    }
}
