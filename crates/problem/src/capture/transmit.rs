//! Generates a capture: a payload is cut into frames, encoded by a chain, and sent through a noisy channel.

use std::io::{self, Write};

use crate::algebra::Element;
use crate::codes::Bits;
use crate::fast::gaussian::{Gaussian, UNIT, signed};
use crate::fast::random::Random;
use crate::notation::{Order, Reader};
use crate::problem::chain::{self, Chain, Medium, Sender};
use crate::problem::input::raw::{RawType, width_in_bits, width_in_bytes};
use crate::problem::input::text_file;
use crate::problem::{InputError, Key, Keys, Problem, Read, Spec, arrival, code, written};
use crate::scene::{Quantity, Value};

/// The keys that describe the channel and the file, and not the code.
const CHANNEL_KEYS: [Key; 4] = [Key::Ebn0, Key::Crossover, Key::OutputType, Key::Polarity];

/// Adds the channel's noise to bits, and writes them in the capture's sample format.
pub struct CaptureWriter {
    raw_type: RawType,
    zero: f32,
    gaussian: Option<Gaussian>,
    /// The crossover probability, multiplied by 2⁶⁴.
    crossover: u64,
    random: Random,
    /// Bits that are waiting for their byte to be completed.
    spare: Bits,
}

impl CaptureWriter {
    /// A writer of packed bits, with no noise.
    pub fn plain() -> CaptureWriter {
        CaptureWriter {
            raw_type: RawType::Bytes,
            zero: 1.0,
            gaussian: None,
            crossover: 0,
            random: Random::new(0, 0.0, 0),
            spare: Bits::default(),
        }
    }

    fn raw_type(spec: &Spec) -> RawType {
        spec.output_type.unwrap_or(if spec.ebn0.is_some() { RawType::F32 } else { RawType::Bytes })
    }

    fn new(spec: &Spec, rate: f64) -> Read<CaptureWriter> {
        let (decibels, crossover) = (spec.ebn0, arrival::crossover(spec)?);
        Ok(CaptureWriter {
            raw_type: CaptureWriter::raw_type(spec),
            zero: spec.sign_of_zero(),
            gaussian: decibels.map(|decibels| Gaussian::new(decibels, rate, UNIT)),
            crossover: (crossover.unwrap_or(0.0) * 2f64.powi(64)) as u64,
            random: Random::new(spec.seed.unwrap_or(0), 0.0, 0),
            spare: Bits::default(),
        })
    }

    pub fn send(&mut self, out: &mut dyn Write, bits: &Bits) -> io::Result<()> {
        if self.raw_type == RawType::Bytes && self.gaussian.is_none() && self.crossover == 0 {
            return self.pack(out, bits);
        }
        let mut levels = vec![UNIT as i8; bits.len()];
        if let Some(gaussian) = &self.gaussian {
            gaussian.fill(&mut self.random, &mut levels);
        }
        for (level, bit) in levels.iter_mut().zip(bits.iter()) {
            *level = signed(*level, (bit != (self.crossover > 0 && self.random.word() < self.crossover)).into());
        }
        let (levels, zero) = (levels.into_iter(), self.zero);
        let bytes: Vec<u8> = match self.raw_type {
            RawType::Bytes => return self.pack(out, &levels.map(|level| level < 0).collect()),
            RawType::Bits => levels.map(|level| u8::from(level < 0)).collect(),
            RawType::U8 => levels.map(|level| (128 - i16::from(level)) as u8).collect(),
            RawType::I8 => levels.map(|level| (zero as i8 * level) as u8).collect(),
            RawType::F32 => levels.flat_map(|level| (zero * f32::from(level) / UNIT as f32).to_le_bytes()).collect(),
        };
        out.write_all(&bytes)
    }

    fn pack(&mut self, out: &mut dyn Write, bits: &Bits) -> io::Result<()> {
        if self.spare.is_empty() && bits.len().is_multiple_of(8) {
            return out.write_all(bits.whole_bytes());
        }
        self.spare.append(bits);
        out.write_all(&self.spare.take_bytes(self.spare.len() / 8))
    }

    /// Fills the last byte with zeros.
    pub fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.spare.filled())
    }
}

/// Writes the output of `encode` as a binary file, and returns any remarks for the user.
pub fn write_capture(out: &mut dyn Write, keys: &Keys) -> io::Result<Vec<String>> {
    let spec = Spec::parse(keys).map_err(io::Error::other)?;
    if let Ok(code) = code::build(&spec) {
        text_file::ask_about_message_file(keys, &code.symbols()).map_err(io::Error::other)?;
    }
    if !chain::is_chain(&spec) && spec.frames.is_none() && spec.random_errors.is_none() {
        // The seed belongs to the channel, unless the code itself is random.
        let of_code = keys.clone().without(&CHANNEL_KEYS);
        match Problem::new(if spec.draws_its_code() { of_code } else { of_code.without(&[Key::Seed]) }) {
            Ok(problem) => return write_codeword(out, &problem, &spec).map(|()| problem.remarks),
            // A message of the wrong length for one word may be a payload for several frames.
            Err(error) if error.is_about(Key::Message) && spec.message.is_some() => {}
            Err(error) => return Err(io::Error::other(error)),
        }
    }
    let chain = frames(out, keys, &spec)?;
    let of_sending = [Key::Seed, Key::Frames, Key::RandomErrors, Key::InputType];
    Ok(chain.remarks(&spec.without(&CHANNEL_KEYS).without(&of_sending)))
}

fn write_codeword(out: &mut dyn Write, problem: &Problem, spec: &Spec) -> io::Result<()> {
    let report = problem.solve().report;
    let Some(Value::Word(a, codeword)) = report.get(Quantity::Codeword) else {
        return Err(io::Error::other(InputError::new(
            "--format: this message is too long for its codeword to be kept",
        )));
    };
    let rate = || {
        Some(problem.plan.code.as_ref()?.kind().scheme(spec, crate::problem::kinds::ChannelOutput::Symbols).ok()?.rate)
    };
    let mut writer =
        CaptureWriter::new(spec, spec.has(Key::Ebn0).then(rate).flatten().unwrap_or(1.0)).map_err(io::Error::other)?;
    let width = if writer.raw_type == RawType::Bytes { width_in_bytes(&a.field) } else { width_in_bits(&a.field) };
    writer.send(out, &a.packed(codeword, width))?;
    writer.finish(out)
}

/// The message as a file of bytes would hold it.
fn payload(keys: &Keys, chain: &Chain) -> Read<Option<Bits>> {
    let a = &chain.scheme.symbols;
    keys.with_text_or_bytes(|keys| {
        let spec = Spec::parse(&keys)?;
        if let Some(bytes) = spec.file(Key::Message) {
            return Ok(Some(Bits::of_bytes(bytes)));
        }
        let symbols = written::elements(&spec, Key::Message, Reader::new(a), None, Order::Ascending)?;
        Ok(symbols.map(|symbols| a.packed(&symbols, width_in_bytes(&a.field))))
    })
}

/// Sends a payload or random frames, and gives the chain that they went through.
fn frames(out: &mut dyn Write, keys: &Keys, spec: &Spec) -> io::Result<Chain> {
    let prepared = || {
        let chain = chain::build_chain(
            spec,
            if CaptureWriter::raw_type(spec) == RawType::Bytes { Medium::Bytes } else { Medium::Bits },
        )?;
        let (writer, payload) = (CaptureWriter::new(spec, chain.rate())?, payload(keys, &chain)?);
        let example = "100, for random frames; or else give a message";
        let count =
            if payload.is_some() { 0 } else { spec.frames.ok_or_else(|| spec.missing(Key::Frames, example))? };
        Ok::<_, InputError>((chain, writer, payload, count))
    };
    let (chain, mut writer, payload, count) = prepared().map_err(io::Error::other)?;
    let refusal = |message: String| io::Error::other(spec.error(Key::Message, message));
    let mut sender = Sender::new(&chain, spec).map_err(io::Error::other)?;
    for _ in 0..count {
        let message = sender.drawn_message();
        writer.send(out, &sender.sent(&message))?;
    }
    let (a, whole, payload) = (&chain.scheme.symbols, chain.words * chain.scheme.k, payload.unwrap_or_default());
    let width = width_in_bytes(&a.field);
    for start in (0..payload.len()).step_by(whole * width) {
        let symbols = a.unpacked(&payload.part(start..payload.len().min(start + whole * width), false), width);
        let mut message: Vec<Element> = symbols
            .into_iter()
            .collect::<Option<_>>()
            .ok_or_else(|| refusal(format!("a byte is not in {:?}", a.field)))?;
        // If symbols are not whole bytes, the receiver could not tell where a shortened word ends.
        let may_shorten = chain.can_shorten() && chain.symbol_bits.is_multiple_of(8);
        let length = if may_shorten { message.len().next_multiple_of(chain.words) } else { whole };
        message.resize(length, Element::ZERO);
        if let Some(objection) = sender.objection(&message) {
            return Err(refusal(objection));
        }
        writer.send(out, &sender.sent(&message))?;
    }
    writer.send(out, &sender.finish())?;
    writer.finish(out)?;
    Ok(chain)
}
