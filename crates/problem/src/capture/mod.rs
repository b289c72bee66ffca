//! Finds and decodes the frames in a capture of any size, using the fast paths. `transmit` generates such captures.
//!
//! `sample_buffer` holds a window of the file, and `bit_stream` decodes any inner code to give a stream of bits.
//! `frame_decoder` decodes the frame at a given location, and `scanner` decides which locations hold frames.

mod bit_stream;
mod frame_decoder;
mod gain;
mod marker_prefilter;
mod pocsag;
mod sample_buffer;
mod scan_item;
pub mod scan_log;
mod scanner;
mod storage;
mod summary;
#[cfg(test)]
mod tests;
pub mod transmit;

use std::io;
use std::sync::Arc;

use bit_stream::{BitStream, MARGIN};
use frame_decoder::FrameDecoder;
use itertools::Itertools;
use sample_buffer::SampleBuffer;
pub use scan_item::{Event, FrameLocation, ScanItem, ScannedFrame};
pub use scanner::Scanner;
use storage::Storage;
pub use summary::Summary;

use crate::codes::Bits;
use crate::codes::marker::Marker;
use crate::explain::doubt;
use crate::problem::chain::{self, Chain, Medium, RandomiserCheck};
use crate::problem::decoders::Guarantee;
use crate::problem::input::attached::Origin;
use crate::problem::input::raw::{self, RawType, SAMPLE};
use crate::problem::spec::chains::CHAINS;
use crate::problem::spec::options::Decision;
use crate::problem::spec::values::Value as _;
use crate::problem::spec::{Part, Word};
use crate::problem::{InputError, Key, Keys, Problem, Read, Setting, Spec, Task};
use crate::study::hints;
use crate::text::{Text, sanitize_line};

/// A capture, with the chain that its frames went through.
pub struct Capture {
    pub name: String,
    pub chain: Chain,
    pub remarks: Vec<String>,
    storage: Storage,
    raw_type: RawType,
    /// The sample format that the data appears to have, if none was given.
    guess: Option<RawType>,
    zero: f32,
    spec: Spec,
    /// A sample format that fits the data better than the one that was given.
    resembles: Option<RawType>,
    /// A warning that the capture contains a standard's sync marker, although no marker was set.
    unnamed_marker: Option<String>,
    watch: Option<RandomiserCheck>,
    /// How many frames were sent, if the keys that made the capture are given again.
    frames: Option<usize>,
    /// The assumed noise variance at a signal amplitude of 1. It is set only if each frame's gain must be normalised.
    assumed_noise: Option<f64>,
}

/// Returns a warning if the start of a file contains a standard's sync marker.
fn standard_marker_advice(raw_type: RawType, head: &[u8]) -> Option<String> {
    let bits: Bits = raw_type
        .values(&head[..head.len().min(2048 * raw_type.width())], 1.0)
        .iter()
        .map(|&value| value < 0.0)
        .collect();
    CHAINS.iter().find_map(|named| {
        let pattern = named.marker()?;
let sync = pattern.print();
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
        let spec = &Spec::parse(keys)?.with(Setting::Task(Task::Scan));
        spec.family()?;
        let given = keys.input_type()?;
        let received = keys
            .entry(Key::Received)
            .ok_or_else(|| InputError::new("name the capture to scan, or - for standard input"))?;
        let name =
            sanitize_line(received.path().map_or("the word", |path| if path == "-" { "standard input" } else { path }));
        let refusal = |message: String| InputError::new(format!("{name}: {message}"));
        let (storage, text_type) = Storage::open(received, given, is_revisited).map_err(refusal)?;
        let raw_type = text_type.or(given).unwrap_or(RawType::Bytes);
        let is_hard = spec.decision.map(|decision| decision == Decision::Hard);
        let guess = if given.or(text_type).is_none() { RawType::guess(storage.head()) } else { None };
        let binary_type = if text_type.is_none() { given } else { None };
        let resembles = match binary_type.map(|given| given.check(storage.head())) {
            // Any bytes are valid soft values, and a long capture may begin with silence.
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
        let chain = chain::build_chain(spec, medium)?;
        spec.part(Part::Inner)?.blame(Key::Code, BitStream::check(&chain))?;
        let unnamed_marker =
            if chain.marker.is_none() { standard_marker_advice(raw_type, storage.head()) } else { None };
        let watch = chain::watch(spec, Some(&chain));
        // A maximum-likelihood decoder is unaffected by the gain. Soft bytes have no fixed scale, so they need
        // normalising.
        let assumed_noise = match spec.has(Key::Ebn0) {
            _ if !chain.scheme.is_soft || chain.scheme.reach == Guarantee::Nearest || spec.has(Key::Variance) => None,
            true if raw_type == RawType::F32 => None,
            true => Some(2.0 / chain.gain),
            false => Some(gain::worst_variance(chain.rate())),
        };
        // The keys that made a capture may be given again to scan it.
        let transmit_keys = [Key::Ebn0, Key::Crossover, Key::RandomErrors, Key::Seed, Key::OutputType, Key::Frames];
        let remarks = chain.remarks(&spec.clone().without(&transmit_keys).without(&[
            Key::Received,
            Key::InputType,
            Key::Polarity,
        ]));
        let (frames, zero, is_sliced) =
            (spec.frames.map(|frames| frames as usize), spec.sign_of_zero(), medium != Medium::Soft);
        let capture_keys = [
            Key::Task,
            Key::Received,
            Key::InputType,
            Key::Polarity,
            Key::Notes,
            Key::SyncErrors,
            Key::Message,
            Key::Errors,
        ];
        let spec = spec.clone().without(&capture_keys);
        let capture = Capture {
            name,
            chain,
            remarks,
            storage: storage.sliced(is_sliced),
            raw_type,
            guess,
            zero,
            spec,
            resembles,
            unnamed_marker,
            watch,
            frames,
            assumed_noise,
        };
        // With a marker, a wrong sample format finds no frames, and the summary says so. Without one it would decode to
        // garbage, so it is refused here.
        match guess.filter(|&guess| capture.chain.marker.is_none() && !capture.starts_as_plain_bytes(guess)) {
            Some(guess) => Err(InputError::new(format!(
                "{}: {}; if it really is plain bytes, set input-type = bytes",
                capture.name,
                guess.advice()
            ))),
            None => Ok(capture),
        }
    }

    /// Whether the first frames show that the file is plain bytes, though it looks like another type.
    fn starts_as_plain_bytes(&self, guess: RawType) -> bool {
        const TRIED: usize = 32;
        let Ok(samples) = SampleBuffer::new(&self.storage.only_head(), RawType::Bytes, 1.0, &self.chain, 0) else {
            return false;
        };
        let (mut bit_stream, decoder, period) =
            (BitStream::new(samples, &self.chain), FrameDecoder::new(&self.chain, None), self.chain.period());
        let count = (bit_stream.samples.fill_to(usize::MAX) + period).saturating_sub(self.chain.reach()) / period;
        let frames = (0..count.min(TRIED))
            .map(|i| decoder.decode(&mut bit_stream, FrameLocation::unmarked(i * period)))
            .collect_vec();
        // Unpacked bits and floats contain many zero bytes, which look like clean codewords of a short code.
        let clean = frames.iter().filter(|it| it.frame.errors == 0 && it.frame.outcome.is_success()).count();
        frames.iter().any(|it| it.confidence.is_convincing)
            || 2 * clean >= frames.len() && guess.is_soft() && guess != RawType::F32
    }

    /// Its size in bits or soft values, unless it comes through a pipe.
    pub fn length(&self) -> Option<usize> {
        Some(8 * self.storage.length()? / self.raw_type.width())
    }

    fn samples_from(&self, from: usize) -> io::Result<SampleBuffer> {
        SampleBuffer::new(&self.storage, self.raw_type, self.zero, &self.chain, from)
    }

    pub fn scan(&self) -> io::Result<Scanner<'_>> {
        Ok(Scanner::new(self, BitStream::new(self.samples_from(0)?, &self.chain)))
    }

    /// One frame as a problem of its own, which can be stepped through or saved. `doubt` is the scan's reason to doubt
    /// the frame, which may rest on the frames round it.
    pub fn pose(&self, number: usize, location: FrameLocation, doubt: Option<String>) -> Read<Problem> {
        let unread = |error: io::Error| InputError::new(format!("cannot read {} again: {error}", self.name));
        let mut problem =
            self.pose_from(&mut self.samples_from(self.extent(location).0).map_err(unread)?, number, location)?;
        if let Some(reason) = doubt {
            let script = problem.plan.script.clone();
            problem.plan.script = Arc::new(move |out| {
                script(out)?;
                if out.report.outcome.is_success() { doubt::overrule(out, Text::quoted(&reason)) } else { Ok(()) }
            });
        }
        Ok(problem)
    }

    /// The start and the end of the samples that are needed to decode a frame.
    fn extent(&self, location: FrameLocation) -> (usize, usize) {
        let chain = &self.chain;
        match &chain.stream {
            // The inner decoder needs a margin on each side, and must start at the beginning of its puncturing pattern.
            Some(stream) => {
                let (step, period) = (location.marker_match.at, stream.rate().0);
                let [first, last] = [step.saturating_sub(MARGIN) / period * period, step + chain.reach() + MARGIN];
                (location.shift + stream.bits_in(first), location.shift + stream.bits_in(last))
            }
            None => (
                location.offset,
                location.offset + chain.reach() - location.shortened_by * chain.words * chain.symbol_bits,
            ),
        }
    }

    fn pose_from(&self, samples: &mut SampleBuffer, number: usize, location: FrameLocation) -> Read<Problem> {
        let (chain, (from, to)) = (&self.chain, self.extent(location));
        let offsets = from..samples.fill_to(to).clamp(from, to);
        let mut spec = self.spec.clone().with(Setting::Title(format!("Frame {number} of {}", self.name)));
        let received = if samples.is_soft() {
            spec = spec.with(Setting::Decision(Decision::Soft));
            let values = samples.values(offsets);
            if let Some(noise) = self.assumed_noise {
                let own = values.get(chain.lead()..).unwrap_or_default();
                spec = spec.without(&[Key::Ebn0]).with(Setting::Variance(gain::scaled_variance(own, noise)));
            }
            Word::Soft(values.iter().map(|value| raw::widened(value.clamp(-1e8, 1e8))).collect())
        } else {
            spec = spec.without(&[Key::Decision]);
            self.word(&samples.bits(offsets))
        };
        if chain.marker.is_some() {
            spec = spec.with_all([
                Setting::Notes(format!("Bit 0 here is bit {from} of the capture.")),
                Setting::Offset(location.offset - from),
                Setting::Inverted(location.marker_match.is_inverted),
            ]);
        }
        if chain.dispersal.is_some() {
            spec = spec.with(Setting::Packet(location.marker_match.packet));
        }
        if location.shortened_by > 0 {
            spec = spec.with(Setting::Shorten(chain.word_spec.shorten.unwrap_or(0) + location.shortened_by));
        }
        let made_from = if self.resembles.is_some() { Origin::Typed(self.resembles) } else { Origin::Text };
        Problem::pose(spec.with_received_from(received, made_from))
    }

    /// Converts a frame's bits to the received word of a problem.
    fn word(&self, bits: &Bits) -> Word {
        let (chain, a) = (&self.chain, &self.chain.scheme.symbols);
        let is_of_symbols = chain.marker.is_none() && chain.forney.is_none();
        if is_of_symbols && (a.field.size(), chain.symbol_bits) != (256, 8) {
            chain.code.word(a, a.unpacked(bits, chain.symbol_bits))
        } else if bits.len().is_multiple_of(8) {
            Word::Bytes(bits.whole_bytes().into())
        } else {
            Word::Bits(bits.word().into_iter().map(Some).collect())
        }
    }

    /// Suggests a similar convention under which a failed frame decodes, if there is one.
    fn hint(&self, location: FrameLocation) -> Option<String> {
        let problem = self.pose(1, location, None).ok()?;
        hints::line(&problem, &problem.solve().report)
    }
}
