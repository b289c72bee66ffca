//! From keys to a convolutional code, and to a frame of it.

use itertools::Itertools;

use super::Choice;
use super::soft::Decision;
use super::source::{Read, Source, choose};
use super::transmission::{Link, Transmission};

use crate::algebra::{Element, Field, Matrix};
use crate::codes::{Convolutional, Framing, Termination, limits};
use crate::engine::viterbi::work;
use crate::model::{Frame, hard_value};
use crate::notation::numbers;
use crate::notation::{Alphabet, Layout, Order, Reader, Soft, real_values, soft_values};
use crate::text::counted;

/// The message bits that are drawn for each input, unless `length` says otherwise.
const DRAWN_STEPS: usize = 12;

impl Source<'_> {
    pub(super) fn termination(&self) -> Read<Termination> {
        let endings = [
            ("zero", Termination::Zero),
            ("truncated", Termination::Truncated),
            ("tail-biting", Termination::TailBiting),
        ];
        Ok(self.choice("termination", &endings)?.unwrap_or_default())
    }

    pub(super) fn remark_on_order_of_time(&self) -> Read<()> {
        if self.has("order") && self.layout()?.order == Order::Descending {
            self.remark("a frame and its message always run in the order of time, so `order` is ignored".into());
        }
        Ok(())
    }

    /// The reader's puncturing pattern, for so many outputs.
    pub(super) fn pattern(&self, outputs: usize) -> Read<Option<Matrix>> {
        let pattern = self.matrix("puncture", &Alphabet::bits(), None)?;
        Ok(pattern.map(|pattern| self.by_outputs(pattern, outputs)))
    }

    /// How a convolutional code's frames end, and which of their bits are sent.
    pub(super) fn framing(&self, code: Convolutional) -> Read<Framing> {
        let framing = Framing::new(code, self.termination()?);
        let pattern = self.puncturing(framing.code().n())?;
        let is_punctured = pattern.as_ref().is_some_and(|pattern| pattern.rows().flatten().any(|bit| bit.is_zero()));
        // CCSDS 131.0-B inverts an output of its basic code only, and none of its punctured codes.
        let drops_inversion = is_punctured && self.has("invert") && self.typed("invert").is_none();
        // A chain passes its own `puncture` on to its inner code.
        let is_old =
            self.is_version_1("puncture") || self.keys.entry("puncture").is_some_and(|entry| entry.is_version_1);
        if drops_inversion && is_old {
            let before = Choice::new("output 1 inverted, as before").setting("invert", 1);
            return Err(self.changed_since_version_1("puncture", before, "nothing inverted, as in the standard"));
        }
        let inverted = if drops_inversion { None } else { self.get("invert", numbers)? };
        let inverted: Vec<usize> = inverted.into_iter().flatten().map(|(output, _)| output).collect();
        let framing = self.blame("invert", framing.inverting(&inverted))?;
        self.refuse_flags(&inverted, framing.code().n())?;
        self.remark_on_order_of_time()?;
        match pattern {
            Some(pattern) => self.blame("puncture", framing.punctured(&pattern)),
            None => Ok(framing),
        }
    }

    /// The pattern that `puncture` gives, or the standard's for `rate`.
    fn puncturing(&self, outputs: usize) -> Read<Option<Matrix>> {
        let bits = Alphabet::bits();
        let rates = self.preset.as_ref().map_or(&[][..], |preset| preset.preset.rates);
        let by_rate = self.get("rate", |text| match rates {
            [] => Err(text.mistake("only ccsds-conv, dvb-conv and wifi have patterns by rate: give puncture instead")),
            _ => Reader::new(&bits).matrix(choose(text, rates)?.into()),
        })?;
        let pattern = self.pattern(outputs)?;
        if pattern.is_some() && by_rate.is_some() && pattern != by_rate {
            return Err(self.error("puncture", "this is not the pattern of that rate: give only one of them"));
        }
        Ok(pattern.or(by_rate))
    }

    /// Asks whether `invert` lists outputs, if it could also have a 0 or 1 for each of them.
    fn refuse_flags(&self, inverted: &[usize], outputs: usize) -> Read<()> {
        let is_list = self.typed("invert").is_some_and(|text| !text.contains(['.', '-']));
        if !is_list || outputs < 2 || inverted.len() != outputs || inverted.iter().any(|&output| output > 1) {
            return Ok(());
        }
        let choice = |meaning: &str, outputs: Vec<usize>| {
            let spelling = if outputs == [0, 1] { "0..1".into() } else { format!("{outputs:?}") };
            Choice::new(meaning).setting("invert", spelling)
        };
        let choices = [
            choice("the numbers of the outputs, from 0", inverted.iter().copied().sorted().dedup().collect()),
            choice("a 1 for each output that is inverted", inverted.iter().positions(|&flag| flag == 1).collect()),
        ];
        Err(self.question("invert", "this could list the outputs, or have a 0 or 1 for each", choices))
    }

    /// A pattern with a row for each output. MATLAB and libraries give one vector, in the order in which bits are sent.
    fn by_outputs(&self, pattern: Matrix, n: usize) -> Matrix {
        let bits: Vec<Element> = pattern.rows().flatten().copied().collect();
        if pattern.height() == n || pattern.height().min(pattern.width()) > 1 || !bits.len().is_multiple_of(n) {
            return pattern;
        }

        Matrix::from_rows(n, bits.chunks(n)).transposed()
    }

    pub fn frame_link<'a>(&self, framing: &'a Framing) -> Read<Link<'a>> {
        let k = framing.code().k();
        let is_drawn = !self.has("received") && !self.has("message");
        let drawn = if is_drawn { self.number("length")? } else { None }.unwrap_or(DRAWN_STEPS * k);
        self.blame("length", limits::BITS.check(drawn))?;
        Ok(Link {
            symbols: Alphabet::bits(),
            root: None,
            layout: Layout { order: Order::Ascending, base: self.layout()?.base },
            powers: Order::Ascending,
            sizes: None,
            drawn,
            check_message: Box::new(move |bits| {
                limits::BITS.check(bits).map_err(|error| error.to_string())?;
                if bits > 0 && bits.is_multiple_of(k) {
                    framing.check_steps(bits / k).map_err(|error| error.to_string())
                } else {
                    Err(format!("expected {} for each step, but found {bits} in all", counted(k, "bit")))
                }
            }),
            encode: Box::new(|message| framing.encode(message)),
        })
    }

    pub fn is_soft(&self) -> Read<bool> {
        let has_samples = self.has("variance") || self.has("ebn0");
        Ok(self.decision()?.map_or(has_samples, |decision| decision == Decision::Soft))
    }

    /// The frame, and its hard decisions unless it is soft.
    pub fn frame(&self, framing: &Framing) -> Read<(Frame, Option<Transmission>)> {
        let link = self.frame_link(framing)?;
        let (values, is_cut_to_signs) = (self.soft_frame(&link)?, self.decision()? == Some(Decision::Hard));
        let soft = self.is_soft()? || values.is_some() && !is_cut_to_signs;
        let flipped = soft && self.sign_of_zero()? < 0.0;
        let mut frame =
            Frame { framing: framing.clone(), arrived: [].into(), decimals: None, flipped, sent: None, depth: None };
        let mut hard = None;
        if soft && let Some(values) = values {
            frame.arrived = values.values.iter().map(|&value| if flipped { -value } else { value }).collect();
            frame.decimals = Some(values.decimals);
            frame.sent = self.message(&link)?.map(Into::into);
        } else {
            let mut transmission = match values {
                Some(values) => self.transmission_of(&link, self.signs(&values)?)?,
                None => self.transmission(&link)?,
            };
            self.drop_filling(framing, &mut transmission.received)?;
            frame.arrived = transmission.received.iter().copied().map(hard_value).collect();
            frame.decimals = soft.then_some(0);
            frame.sent = transmission.message.as_deref().map(Into::into);
            hard = Some(transmission).filter(|_| !soft);
        }
        let steps = self.steps(framing, frame.arrived.len())?;
        self.check_sent(frame.sent.as_deref(), (steps - framing.tail()) * framing.code().k())?;
        Ok((Frame { depth: self.traceback(steps)?, ..frame }, hard))
    }

    /// Refuses a message that was sent unless it has as many bits as the frame holds.
    pub(super) fn check_sent(&self, sent: Option<&[Element]>, held: usize) -> Read<()> {
        match sent.map(<[_]>::len).filter(|&given| given != held) {
            Some(given) => {
                Err(self
                    .error("message", format!("the received frame holds {held} message bits, but here are {given}")))
            }
            None => Ok(()),
        }
    }

    fn soft_frame(&self, link: &Link) -> Read<Option<Soft>> {
        if self.is_soft()? && self.text("received").is_some_and(|text| text.starts_with("hex:")) {
            let refusal = "soft values in a binary file need its input-type, which is u8, i8 or f32";
            return Err(self.error("received", refusal));
        }
        if !self.is_soft()? && !self.is_plainly_real(&Field::binary(), None) && !self.has_levels() {
            return Ok(None);
        }
        let Some(mut soft) = self.get("received", soft_values)? else { return Ok(None) };
        if soft.values.iter().all(|&value| value >= 0) {
            self.refuse_levels(&self.require("received", "", real_values)?)?;
        }
        for place in self.positions("erasures", link.layout, soft.values.len())? {
            soft.values[place] = 0;
        }
        Ok(Some(soft))
    }

    /// Whether `received` is whole numbers, of which too many are above 1 for it to be bits with a slip.
    fn has_levels(&self) -> bool {
        let text = self.typed("received").unwrap_or_default();
        let numbers = || text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty());
        let others = numbers().filter(|number| number.contains(|digit| digit > '1')).count();
        self.has("decision") && 4 * others > numbers().count().max(4) && real_values(text.into()).is_ok()
    }

    /// The bit that each soft value stands for, or an erasure.
    pub(super) fn signs(&self, soft: &Soft) -> Read<Vec<Option<Element>>> {
        let zero = self.sign_of_zero()? as i32;
        Ok(soft.values.iter().map(|&value| (value != 0).then(|| Element::from(zero * value < 0))).collect())
    }

    /// Packed bits fill their last byte, and only `length` can tell that from the frame's own end.
    fn drop_filling(&self, framing: &Framing, bits: &mut Vec<Option<Element>>) -> Read<()> {
        let length = self.aside(|keys| keys.number::<usize>("length"))?.filter(|_| self.has("received"));
        let wanted = length.map(|length| framing.bits_in(length.min(bits.len()) / framing.code().k() + framing.tail()));
        if let Some(wanted) = wanted.filter(|wanted| wanted.next_multiple_of(8) == bits.len() || *wanted == bits.len())
        {
            self.acknowledge(&["length"]);
            bits.truncate(wanted);
        }
        Ok(())
    }

    pub fn traceback(&self, steps: usize) -> Read<Option<usize>> {
        let depth = self.number::<usize>("traceback")?;
        let work = depth.filter(|&depth| depth < steps).unwrap_or(0) * steps;
        self.blame("traceback", limits::TRACEBACK_WORK.check(work))?;
        Ok(depth)
    }

    pub(super) fn steps(&self, framing: &Framing, bits: usize) -> Read<usize> {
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
        self.blame(key, framing.check_steps(steps))?;
        self.blame(key, limits::TRELLIS_WORK.check(work(framing, steps)))?;
        Ok(steps)
    }
}
