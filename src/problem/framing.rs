//! From keys to a convolutional code, and to a frame of it.

use super::code::numbers;
use super::source::{Read, Source, choose};
use super::transmission::{Link, Transmission};
use crate::algebra::{Field, Poly};
use crate::codes::{Convolutional, Framing, Termination, limits};
use crate::engine::viterbi::work;
use crate::explain::trellis::{Frame, hard_value, in_delays};
use crate::notation::text::counted;
use crate::notation::{Alphabet, Layout, Mistake, Order, Piece, Reader, Soft, items, rows, soft_values};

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
    fn convolutional(&self, taps: &[u32]) -> Read<Convolutional> {
        if taps.is_empty() {
            return self
                .blame("generator", Convolutional::new(self.require("generator", "1+D+D^2, 1+D^2", generator)?));
        }
        let is_low = self.choice("octal", &[("newest-high", false), ("newest-low", true)])?.unwrap_or(false);
        let from_low = || taps.iter().map(|&taps| Poly::from_integer(taps.into(), &Field::binary())).collect();
        self.blame("code", if is_low { Convolutional::new(vec![from_low()]) } else { Convolutional::from_taps(taps) })
    }

    pub fn framing(&self, taps: &[u32]) -> Read<Framing> {
        if self.field_size()?.is_some_and(|size| size != 2) {
            return Err(self.error("field", "convolutional codes are over GF(2) here"));
        }
        let code = self.convolutional(taps)?;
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
        let mut frame =
            Frame { framing: framing.clone(), arrived: [].into(), decimals: None, flipped, sent: None, depth: None };
        let mut hard = None;
        if let Some(values) = self.soft_frame(&link)? {
            frame.arrived = values.values.iter().map(|&value| if flipped { -value } else { value }).collect();
            frame.decimals = Some(values.decimals);
            frame.sent = self.message(&link)?.map(Into::into);
        } else {
            let transmission = self.hard_frame(&link)?;
            frame.arrived = transmission.received.iter().copied().map(hard_value).collect();
            frame.decimals = soft.then_some(0);
            frame.sent = transmission.message.as_deref().map(Into::into);
            hard = Some(transmission).filter(|_| !soft);
        }
        let steps = self.steps(framing, frame.arrived.len())?;
        let held = (steps - framing.tail()) * framing.code().k();
        if let Some(given) = frame.sent.as_ref().map(|message| message.len()).filter(|&given| given != held) {
            return Err(
                self.error("message", format!("the received frame holds {held} message bits, but here are {given}"))
            );
        }
        Ok((Frame { depth: self.traceback(steps)?, ..frame }, hard))
    }

    fn soft_frame(&self, link: &Link) -> Read<Option<Soft>> {
        if self.is_soft()? && self.text("received").is_some_and(|text| text.starts_with("hex:")) {
            let advice = "`od -An -v -td1` prints signed bytes as text, and `od -An -v -tf4` floats";
            return Err(
                self.error("received", format!("soft values cannot be raw bytes, whose type is unknown: {advice}"))
            );
        }
        let given = if self.is_soft()? { self.get("received", soft_values)? } else { None };
        let Some(mut soft) = given else { return Ok(None) };
        for place in self.positions("erasures", link.layout, soft.values.len())? {
            soft.values[place] = 0;
        }
        if let Some(remark) = soft.remark {
            self.remark(format!("`received` {remark}"));
        }
        Ok(Some(soft))
    }

    fn hard_frame(&self, link: &Link) -> Read<Transmission> {
        self.transmission(link).map_err(|error| match self.text("received") {
            Some(text) if text.contains('.') && soft_values(text.into()).is_ok() => {
                self.error("received", "these are real numbers: add decision = soft")
            }
            _ => error,
        })
    }

    pub fn traceback(&self, steps: usize) -> Read<Option<usize>> {
        let depth = self.number::<usize>("traceback")?;
        let work = depth.filter(|&depth| depth < steps).unwrap_or(0) * steps;
        self.blame("traceback", limits::TRACEBACK_WORK.check(work))?;
        Ok(depth)
    }

    fn steps(&self, framing: &Framing, bits: usize) -> Read<usize> {
        let (steps, tail) = (framing.steps_in(bits), framing.tail());
        let key = if self.has("received") { "received" } else { "message" };
        let found = counted(bits, "bit");
        if steps <= tail {
            let least = framing.bits_in(tail + 1);
            let advice =
                if tail > 0 { ", with its tail; if it was sent without one, set termination = truncated" } else { "" };
            return Err(self.error(key, format!("found {found}, but the shortest frame has {least}{advice}")));
        }
        let [below, above] = [steps, steps + 1].map(|steps| framing.bits_in(steps));
        if below != bits {
            return Err(self
                .error(key, format!("found {found}, which is no whole number of steps: {below} or {above} would be")));
        }
        self.blame(key, limits::BITS.check((steps - tail) * framing.code().k()))?;
        self.blame(key, limits::TRELLIS_WORK.check(work(framing, steps)))?;
        Ok(steps)
    }
}
