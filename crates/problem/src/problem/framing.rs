//! From keys to a convolutional code, and to a frame of it.

use itertools::Itertools;

use super::spec::options::Decision;
use super::spec::values::{Outputs, Rate, Value as _, choose};
use super::transmission::{self, Link, Transmission};
use super::{Choice, Key, Read, Spec, soft, version_1, written};
use crate::algebra::{Element, Field, Matrix};
use crate::codes::{Convolutional, Framing, limits};
use crate::engine::viterbi::work;
use crate::model::{Frame, hard_value};
use crate::notation::{Alphabet, FixedPoint, Layout, Order, Reader, real_values};
use crate::text::counted;

/// The message bits that are drawn for each input, unless `length` says otherwise.
const DRAWN_STEPS: usize = 12;

/// The reader's puncturing pattern, for so many outputs.
pub(super) fn puncture_pattern(spec: &Spec, outputs: usize) -> Read<Option<Matrix>> {
    let pattern = written::matrix(spec, Key::Puncture, &Alphabet::bits(), None)?;
    Ok(pattern.map(|pattern| by_outputs(pattern, outputs)))
}

/// How a convolutional code's frames end, and which of their bits are sent.
pub(super) fn framing(spec: &Spec, code: Convolutional) -> Read<Framing> {
    let framing = Framing::new(code, spec.termination.unwrap_or_default());
    let pattern = puncturing(spec, framing.code().n())?;
    let is_punctured = pattern.as_ref().is_some_and(|pattern| pattern.rows().flatten().any(|bit| bit.is_zero()));
    // CCSDS 131.0-B inverts an output of its basic code only, and none of its punctured codes.
    let drops_inversion = is_punctured && spec.has(Key::Invert) && !spec.states(Key::Invert);
    if drops_inversion && spec.is_version_1(Key::Puncture) {
        let before = Choice::new("output 1 inverted, as before").setting(Key::Invert, 1);
        return Err(version_1::changed(spec, Key::Puncture, before, "nothing inverted, as in the standard"));
    }
    let inverted = match &spec.invert {
        Some(Outputs(outputs)) if !drops_inversion => outputs.clone(),
        _ => Vec::new(),
    };
    let framing = spec.blame(Key::Invert, framing.inverting(&inverted))?;
    refuse_flags(spec, &inverted, framing.code().n())?;
    match pattern {
        Some(pattern) => spec.blame(Key::Puncture, framing.punctured(&pattern)),
        None => Ok(framing),
    }
}

/// The pattern that `puncture` gives, or the standard's for `rate`.
fn puncturing(spec: &Spec, outputs: usize) -> Read<Option<Matrix>> {
    let by_rate = spec.rate.map(|rate| pattern_of_rate(spec, rate)).transpose()?;
    let pattern = puncture_pattern(spec, outputs)?;
    if pattern.is_some() && by_rate.is_some() && pattern != by_rate {
        return Err(spec.error(Key::Puncture, "this pattern does not match that rate: give only one of them"));
    }
    Ok(pattern.or(by_rate))
}

fn pattern_of_rate(spec: &Spec, rate: Rate) -> Read<Matrix> {
    let rates = spec.standard().map_or(&[][..], |standard| standard.rates);
    if rates.is_empty() {
        return Err(
            spec.error(Key::Rate, "only ccsds-conv, dvb-conv and wifi have patterns by rate: give puncture instead")
        );
    }
    let pattern =
        choose(rate.print().as_str().into(), rates).and_then(|rows| Reader::new(&Alphabet::bits()).matrix(rows.into()));
    pattern.map_err(|mistake| spec.error(Key::Rate, mistake.message))
}

/// Asks whether `invert` lists outputs, if it could also have a 0 or 1 for each of them.
fn refuse_flags(spec: &Spec, inverted: &[usize], outputs: usize) -> Read<()> {
    let is_list = spec.typed(Key::Invert).is_some_and(|text| !text.contains(['.', '-']));
    if !is_list || outputs < 2 || inverted.len() != outputs || inverted.iter().any(|&output| output > 1) {
        return Ok(());
    }
    let choice = |meaning: &str, outputs| Choice::new(meaning).setting(Key::Invert, Outputs(outputs).print());
    let choices = [
        choice("the numbers of the outputs, from 0", inverted.iter().copied().sorted().dedup().collect()),
        choice("a 1 for each output that is inverted", inverted.iter().positions(|&flag| flag == 1).collect()),
    ];
    Err(spec.question(Key::Invert, "this could list the outputs, or have a 0 or 1 for each", choices))
}

/// A pattern with a row for each output. MATLAB and libraries give one vector, in the order in which bits are sent.
fn by_outputs(pattern: Matrix, n: usize) -> Matrix {
    let bits: Vec<Element> = pattern.rows().flatten().copied().collect();
    if pattern.height() == n || pattern.height().min(pattern.width()) > 1 || !bits.len().is_multiple_of(n) {
        return pattern;
    }

    Matrix::from_rows(n, bits.chunks(n)).transposed()
}

pub fn frame_link<'a>(spec: &Spec, framing: &'a Framing) -> Read<Link<'a>> {
    let k = framing.code().k();
    let is_drawn = !spec.has(Key::Received) && !spec.has(Key::Message);
    let drawn = if is_drawn { spec.length } else { None }.unwrap_or(DRAWN_STEPS * k);
    spec.blame(Key::Length, limits::BITS.check(drawn))?;
    Ok(Link {
        symbols: Alphabet::bits(),
        root: None,
        layout: Layout { order: Order::Ascending, base: spec.layout().base },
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

pub fn is_soft(spec: &Spec) -> bool {
    let has_samples = spec.variance.is_some() || spec.ebn0.is_some();
    spec.decision.map_or(has_samples, |decision| decision == Decision::Soft)
}

/// The frame, and its hard decisions unless it is soft.
pub fn frame(spec: &Spec, framing: &Framing) -> Read<(Frame, Option<Transmission>)> {
    let link = frame_link(spec, framing)?;
    let (values, is_cut_to_signs) = (soft_frame(spec, &link)?, spec.decision == Some(Decision::Hard));
    let soft = is_soft(spec) || values.is_some() && !is_cut_to_signs;
    let flipped = soft && spec.sign_of_zero() < 0.0;
    let mut frame =
        Frame { framing: framing.clone(), arrived: [].into(), decimals: None, flipped, sent: None, depth: None };
    let mut hard = None;
    if soft && let Some(values) = values {
        let FixedPoint { values, decimals } = spec.blame(Key::Received, FixedPoint::new(&values))?;
        frame.arrived = values.iter().map(|&value| if flipped { -value } else { value }).collect();
        frame.decimals = Some(decimals);
        frame.sent = transmission::message(spec, &link)?.map(Into::into);
    } else {
        let mut transmission = match values {
            Some(values) => transmission::transmission_of(spec, &link, signs(spec, &values))?,
            None => transmission::transmission(spec, &link)?,
        };
        drop_filling(spec, framing, &mut transmission.received);
        frame.arrived = transmission.received.iter().copied().map(hard_value).collect();
        frame.decimals = soft.then_some(0);
        frame.sent = transmission.message.as_deref().map(Into::into);
        hard = (!soft).then_some(transmission);
    }
    let steps = steps(spec, framing, frame.arrived.len())?;
    check_sent(spec, frame.sent.as_deref(), (steps - framing.tail()) * framing.code().k())?;
    Ok((Frame { depth: traceback(spec, steps)?, ..frame }, hard))
}

/// Refuses a message that was sent unless it has as many bits as the frame holds.
pub(super) fn check_sent(spec: &Spec, sent: Option<&[Element]>, held: usize) -> Read<()> {
    match sent.map(<[_]>::len).filter(|&given| given != held) {
        Some(given) => {
            Err(spec.error(Key::Message, format!("the received frame holds {held} message bits, but this has {given}")))
        }
        None => Ok(()),
    }
}

/// The real numbers that arrived, with 0 for each erasure, unless the frame is bits.
fn soft_frame(spec: &Spec, link: &Link) -> Read<Option<Vec<f64>>> {
    if is_soft(spec) && spec.typed(Key::Received).is_some_and(|text| text.starts_with("hex:")) {
        let refusal = spec.error(Key::Received, "soft values in a binary file need its input-type");
        return Err(refusal.advising(", which is u8, i8 or f32"));
    }
    if !is_soft(spec) && !soft::is_plainly_real(spec, &Field::binary(), None) && !has_levels(spec) {
        return Ok(None);
    }
    let Some(mut values) = written::reals(spec)? else { return Ok(None) };
    soft::refuse_levels(spec, &values)?;
    for place in transmission::positions(spec, Key::Erasures, link.layout, values.len())? {
        values[place] = 0.0;
    }
    Ok(Some(values))
}

/// Whether `received` is whole numbers, of which too many are above 1 for it to be bits with a slip.
fn has_levels(spec: &Spec) -> bool {
    let text = spec.typed(Key::Received).unwrap_or_default();
    let numbers = || text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty());
    let others = numbers().filter(|number| number.contains(|digit| digit > '1')).count();
    spec.has(Key::Decision) && 4 * others > numbers().count().max(4) && real_values(text.into()).is_ok()
}

/// The bit that each soft value stands for, or an erasure.
pub(super) fn signs(spec: &Spec, values: &[f64]) -> Vec<Option<Element>> {
    let zero = f64::from(spec.sign_of_zero());
    values.iter().map(|&value| (value != 0.0).then(|| Element::from(zero * value < 0.0))).collect()
}

/// Packed bits fill their last byte, and only `length` can tell that from the frame's own end.
fn drop_filling(spec: &Spec, framing: &Framing, bits: &mut Vec<Option<Element>>) {
    let (Some(length), Some(_)) = (spec.length, &spec.received) else { return };
    let wanted = framing.bits_in(length.min(bits.len()) / framing.code().k() + framing.tail());
    if wanted.next_multiple_of(8) == bits.len() {
        bits.truncate(wanted);
    }
}

pub fn traceback(spec: &Spec, steps: usize) -> Read<Option<usize>> {
    let depth = spec.traceback;
    let work = depth.filter(|&depth| depth < steps).unwrap_or(0) * steps;
    spec.blame(Key::Traceback, limits::TRACEBACK_WORK.check(work))?;
    Ok(depth)
}

pub(super) fn steps(spec: &Spec, framing: &Framing, bits: usize) -> Read<usize> {
    let (steps, tail) = (framing.steps_in(bits), framing.tail());
    let key = if spec.has(Key::Received) { Key::Received } else { Key::Message };
    let found = counted(bits, "bit");
    if steps <= tail {
        let least = framing.bits_in(tail + 1);
        let advice =
            if tail > 0 { ", with its tail; if it was sent without one, set termination = truncated" } else { "" };
        return Err(spec.error(key, format!("found {found}, but the shortest frame has {least}{advice}")));
    }
    let [below, above] = [steps, steps + 1].map(|steps| framing.bits_in(steps));
    if below != bits {
        return Err(spec.error(
            key,
            format!(
                "found {found}, which is not a whole number of trellis steps: expected \
                {below} or {above}"
            ),
        ));
    }
    spec.blame(key, limits::BITS.check((steps - tail) * framing.code().k()))?;
    spec.blame(key, framing.check_steps(steps))?;
    spec.blame(key, limits::TRELLIS_WORK.check(work(framing, steps)))?;
    Ok(steps)
}
