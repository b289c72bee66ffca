//! From keys to a convolutional code, and to a frame of it.

use std::sync::Arc;

use super::code::numbers;
use super::source::{Read, Source, choose};
use super::transmission::{Link, Transmission};
use crate::algebra::{Element, Field, Poly};
use crate::codes::{Convolutional, Framing, Termination, limits};
use crate::engine::viterbi::work;
use crate::explain::trellis::{Frame, in_delays};
use crate::notation::text::counted;
use crate::notation::{Alphabet, Layout, Mistake, Order, Piece, Reader, items, rows, soft_values};

/// The message bits that are drawn for each input, unless `length` says otherwise.
const DRAWN_STEPS: usize = 12;

pub fn generator(text: Piece) -> Result<Vec<Vec<Poly>>, Mistake> {
    if let Some(at) = text.text.find('/').or_else(|| text.text.find("\\frac")) {
        return Err(text
            .slice(at..at + 1)
            .mistake("a fraction in D makes a recursive encoder, which is not supported"));
    }
    let alphabet = in_delays();
    let entry = |entry: Piece| match entry.text {
        digits if digits.bytes().all(|byte| byte.is_ascii_digit()) && !["0", "1"].contains(&digits) => {
            Err(entry.mistake("expected a polynomial in D; octal numbers go in the code, as in conv(171,133)"))
        }
        _ => Reader::new(&alphabet).expression(entry),
    };
    let matrix: Vec<Vec<Poly>> = rows(text, |row| {
        if row.text.contains(',') {
            row.split(|c| c == ',').map(entry).collect()
        } else {
            items(row).into_iter().map(entry).collect()
        }
    })?;
    // No code has more inputs than outputs, so a single column was meant as a row.
    Ok(if matrix.iter().all(|row| row.len() == 1) { vec![matrix.concat()] } else { matrix })
}

impl Source<'_> {
    pub fn framing(&self, taps: &[u32]) -> Read<Framing> {
        if self.field_size()?.is_some_and(|size| size != 2) {
            return Err(self.error("field", "convolutional codes are over GF(2) here"));
        }
        let code = match taps {
            [] => {
                self.blame("generator", Convolutional::new(self.require("generator", "1+D+D^2, 1+D^2", generator)?))?
            }
            _ if self.choice("octal", &[("newest-high", false), ("newest-low", true)])? == Some(true) => self.blame(
                "code",
                Convolutional::new(vec![
                    taps.iter().map(|&taps| Poly::from_integer(taps.into(), &Field::binary())).collect(),
                ]),
            )?,
            _ => self.blame("code", Convolutional::from_taps(taps))?,
        };
        let endings = [
            ("zero", Termination::Zero),
            ("truncated", Termination::Truncated),
            ("tail-biting", Termination::TailBiting),
        ];
        let framing = Framing::new(code, self.choice("termination", &endings)?.unwrap_or_default());
        let inverted: Vec<usize> =
            self.get("invert", numbers)?.into_iter().flatten().map(|(output, _)| output).collect();
        let framing = self.blame("invert", framing.inverting(&inverted))?;
        let bits = Alphabet::bits();
        let rates = self.preset.as_ref().map_or(&[][..], |preset| preset.preset.rates);
        let by_rate = self.get("rate", |text| match rates {
            [] => Err(text.mistake("only dvb-conv and wifi have patterns by rate: give puncture instead")),
            _ => Reader::new(&bits).matrix(choose(text, rates)?.into()),
        })?;
        let pattern = self.get("puncture", |text| Reader::new(&bits).matrix(text))?.or(by_rate);
        pattern.into_iter().try_fold(framing, |framing, pattern| self.blame("puncture", framing.punctured(&pattern)))
    }

    pub fn frame_link<'a>(&self, framing: &'a Framing) -> Read<Link<'a>> {
        let k = framing.code().k();
        let drawn = self.number("length")?.unwrap_or(DRAWN_STEPS * k);
        self.blame("length", limits::BITS.check(drawn))?;
        Ok(Link {
            symbols: Alphabet::bits(),
            root: None,
            layout: Layout { order: Order::Ascending, base: self.layout()?.base },
            sizes: None,
            drawn,
            check_message: Box::new(move |bits| {
                limits::BITS.check(bits).map_err(|error| error.to_string())?;
                if bits > 0 && bits.is_multiple_of(k) {
                    Ok(())
                } else {
                    Err(format!("expected {} for each step, but found {bits} in all", counted(k, "bit")))
                }
            }),
            encode: Box::new(|message| framing.encode(message)),
        })
    }

    pub fn is_soft(&self) -> Read<bool> {
        Ok(self.choice("decision", &[("hard", false), ("soft", true)])?.unwrap_or(false))
    }

    /// The frame, and its hard decisions unless it is soft.
    pub fn frame(&self, framing: &Framing) -> Read<(Frame, Option<Transmission>)> {
        self.choice("algorithm", &[("viterbi", ())])?;
        let link = self.frame_link(framing)?;
        let soft = self.is_soft()?;
        let flipped =
            soft && self.choice("polarity", &[("plus-is-zero", false), ("plus-is-one", true)])?.unwrap_or(false);
        let (arrived, decimals, sent, hard): (Arc<[i32]>, _, _, _) =
            match soft.then(|| self.get("received", soft_values)).transpose()?.flatten() {
                Some(mut soft) => {
                    for place in self.positions("erasures", link.layout, soft.values.len())? {
                        soft.values[place] = 0;
                    }
                    (
                        soft.values.iter().map(|&value| if flipped { -value } else { value }).collect(),
                        Some(soft.decimals),
                        self.message(&link)?,
                        None,
                    )
                }
                None => {
                    let looks_soft = |error: super::InputError| match self.text("received") {
                        Some(text) if text.contains(".") && soft_values(text.into()).is_ok() => {
                            self.error("received", "these are real numbers: add decision = soft")
                        }
                        _ => error,
                    };
                    let hard = self.transmission(&link).map_err(looks_soft)?;
                    let arrived = hard
                        .received
                        .iter()
                        .map(|bit| bit.map_or(0, |bit| if bit == Element::ZERO { 1 } else { -1 }))
                        .collect();
                    (arrived, soft.then_some(0), hard.message.clone(), Some(hard).filter(|_| !soft))
                }
            };
        let steps = self.steps(framing, arrived.len())?;
        if let Some(message) =
            sent.as_ref().filter(|message| message.len() != (steps - framing.tail()) * framing.code().k())
        {
            return Err(self.error(
                "message",
                format!(
                    "the received frame holds {} message bits, but here are {}",
                    (steps - framing.tail()) * framing.code().k(),
                    message.len()
                ),
            ));
        }
        let depth = self.traceback(steps)?;
        Ok((Frame { framing: framing.clone(), arrived, decimals, flipped, sent: sent.map(Into::into), depth }, hard))
    }

    pub fn traceback(&self, steps: usize) -> Read<Option<usize>> {
        let depth = self.number::<usize>("traceback")?;
        self.blame(
            "traceback",
            limits::TRACEBACK_WORK.check(depth.filter(|&depth| depth < steps).unwrap_or(0) * steps),
        )?;
        Ok(depth)
    }

    fn steps(&self, framing: &Framing, bits: usize) -> Read<usize> {
        let steps = framing.steps_in(bits);
        let key = if self.has("received") { "received" } else { "message" };
        if steps <= framing.tail() {
            let tail = if framing.tail() > 0 {
                ", with its tail; if it was sent without one, set termination = truncated"
            } else {
                ""
            };
            return Err(self.error(
                key,
                format!(
                    "found {}, but the shortest frame has {}{tail}",
                    counted(bits, "bit"),
                    framing.bits_in(framing.tail() + 1)
                ),
            ));
        }
        if framing.bits_in(steps) != bits {
            return Err(self.error(
                key,
                format!(
                    "found {bits} bits, which is no whole number of steps: {} or {} would be",
                    framing.bits_in(steps),
                    framing.bits_in(steps + 1)
                ),
            ));
        }
        self.blame(
            key,
            limits::BITS
                .check((steps - framing.tail()) * framing.code().k())
                .and(limits::TRELLIS_WORK.check(work(framing, steps))),
        )?;
        Ok(steps)
    }
}
