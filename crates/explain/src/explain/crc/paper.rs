//! The dividend, and its long division.

use std::sync::Arc;

use super::{GENERATOR, MESSAGE, RECEIVED, bit, bits};
use crate::algebra::{Element, Poly};
use crate::codes::Bits;
use crate::codes::crc::polynomial;
use crate::engine::crc::{CrcDivision, Subtraction, dividend};
use crate::model::CrcJob;
use crate::notation::Alphabet;
use crate::scene::{Cell, Division, Fact, Name, Pane, Scene, Strip, Tone, Value};
use crate::text::{Math, Text, counted, power};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const WIRE: Name = Name::of("wire");
const PADDED: Name = Name::of("padded");
const DIVIDEND: Name = Name::of("D");
const REST: Name = Name::of("rest");
pub const LEFT: Name = Name::of("left");

pub fn tell(out: &mut Recorder, job: &Arc<CrcJob>) -> Cancellable<()> {
    if out.is_silent() {
        return Ok(());
    }
    let crc = job.crc();
    let whole = dividend(crc, &job.message, job.tail());
    let padded = dividend(crc.with_constants(0, 0), &job.message, job.tail());
    if crc.reflects(&job.message) && job.has_table() {
        out.show(Stage::Dividend, || reflection(job, &padded.start(job.message.len())).illustrated(blank(job)))?;
    }
    out.show(Stage::Dividend, || padding(job, &padded).illustrated(blank(job)))?;
    if crc.init != 0 {
        out.show(Stage::Dividend, || preset(job, &padded, &whole).illustrated(blank(job)))?;
    }
    let shown = whole.clone();
    let (done, steps) = out.collect(
        CrcDivision::new(crc, &whole),
        Narration::with_context(Stage::Division, job, move |job, now| step(job, &shown, &now)),
    )?;
    out.show(Stage::Division, || {
        let source = if steps.is_empty() { DIVIDEND } else { REST.sub(steps.len()) };
        Scene::new("The remainder")
            .pane(division(job, &whole, &steps))
            .fact(LEFT.fact(job.code.bits(done.rest)).from([source]).note(job.code.hex(done.rest)))
            .why(text!(
                "What is left is shorter than $g$, so its last {} are the remainder. The quotient is never used, which \
                 is why a small register can do the same work.",
                counted(crc.width(), "bit")
            ))
            .line(1)
    })
}

/// The division before its first line, if the message is short enough for paper.
pub fn blank(job: &CrcJob) -> Option<Pane> {
    job.is_on_paper().then(|| division(job, &dividend(job.crc(), &job.message, job.tail()), []))
}

/// The same after its last line.
pub fn finished(job: &CrcJob) -> Option<Pane> {
    let whole = job.is_on_paper().then(|| dividend(job.crc(), &job.message, job.tail()))?;
    Some(division(job, &whole, &Vec::from_iter(CrcDivision::new(job.crc(), &whole))))
}

fn word(word: &Bits) -> Value {
    Alphabet::bits().of_word(word.word())
}

pub fn as_poly(word: &Bits) -> Poly {
    word.iter().rev().map(Element::from).collect()
}

/// Words that start together, with the bits in some places of the last picked out.
fn strip(job: &CrcJob, rows: Vec<(Name, Bits)>, marked: std::ops::Range<usize>) -> Pane {
    let (length, last) = (rows.iter().map(|row| row.1.len()).max().unwrap_or(0), rows.len() - 1);
    let strip = Strip::new("bit", job.code.layout.base as i64, length).focused(marked.start);
    let add = |strip: Strip, (i, (name, word)): (usize, (Name, Bits))| {
        let marked = if i == last { marked.clone() } else { 0..0 };
        strip.row(name.symbol(), "1", move |place| match place < word.len() {
            true => name.cell(bit(word.bit(place))).tone_if(marked.contains(&place), Tone::Marked),
            false => Cell::default(),
        })
    };
    rows.into_iter().enumerate().fold(strip, add).titled("The dividend, highest power first")
}

fn given(job: &CrcJob) -> Name {
    if job.arrived.is_some() { RECEIVED } else { MESSAGE }
}

fn reflection(job: &CrcJob, wire: &Bits) -> Scene {
    Scene::new("Reflect each byte")
        .pane(strip(job, vec![(given(job), job.message.clone()), (WIRE, wire.clone())], 0..8))
        .fact(WIRE.fact(word(wire)).from([given(job)]))
        .why(text!(
            "A serial line sends the lowest bit of each byte first, and the CRC takes the bits in that order. So with \
             reflect-in, the first byte, {}, enters as {}. The bytes keep their order.",
            bits(job.message.number(0..8), 8),
            bits(wire.number(0..8), 8)
        ))
}

fn padding(job: &CrcJob, padded: &Bits) -> Scene {
    let (crc, k) = (job.crc(), job.message.len());
    let name = if crc.init == 0 { DIVIDEND } else { PADDED };
    let source = if crc.reflects(&job.message) && job.has_table() { WIRE } else { given(job) };
    let (title, why): (_, Text) = match &job.arrived {
        None => (
            "Make room for the CRC",
            text!(
                "Putting {} after the message multiplies it by $x^{}$. The remainder will replace these zeros, which \
                 makes the whole frame a multiple of $g$.",
                counted(crc.width(), "zero"),
                crc.width()
            ),
        ),
        Some(_) if crc.is_plain() => {
            ("The whole frame is divided", "The received CRC goes where the sender put zeros.".into())
        }
        Some(arrived) => (
            "The whole frame is divided",
            text!(
                "The frame carries the CRC {}. Undoing any xor-out and reflection gives the sender's remainder, {}, \
                 which goes where the sender put zeros.",
                job.code.hex(arrived.carried),
                job.code.hex(job.tail())
            ),
        ),
    };
    let given = match &job.arrived {
        Some(arrived) if source == RECEIVED => arrived.frame.clone(),
        _ => padded.start(k),
    };
    Scene::new(title)
        .pane(strip(job, vec![(source, given), (name, padded.clone())], k..padded.len()))
        .fact(name.fact(word(padded)).from([source]))
        .why(why)
}

fn preset(job: &CrcJob, padded: &Bits, whole: &Bits) -> Scene {
    let (init, r) = (Name::of("init"), job.crc().width());
    let added: Bits = padded.iter().zip(whole.iter()).map(|(a, b)| a != b).collect();
    Scene::new("Add init")
        .pane(strip(job, vec![(PADDED, padded.clone()), (init, added.start(r)), (DIVIDEND, whole.clone())], 0..r))
        .fact(DIVIDEND.fact(word(whole)).by(PADDED.is(word(padded)) + word(&added).called("init")))
        .why(text!(
            "Starting the register at {} is the same as adding that value to the first {}. Without this, extra or \
             missing zeros at the front of a message would not change the CRC.",
            job.code.shown(job.crc().init),
            counted(r, "bit")
        ))
}

fn division<'a>(job: &CrcJob, whole: &Bits, steps: impl IntoIterator<Item = &'a Subtraction>) -> Pane {
    let mut quotient = vec![Element::ZERO; whole.len()];
    for step in steps {
        quotient[step.power] = Element::ONE;
    }
    let (dividend, divisor) = ((DIVIDEND, &as_poly(whole)), (GENERATOR, &polynomial(job.crc().generator)));
    let mut paper = Division::new(&Alphabet::bits(), dividend, divisor, &Poly::new(quotient));
    (paper.is_bare, paper.length, paper.rest) = (true, whole.len().max(divisor.1.len()), REST);
    paper.titled("On paper")
}

fn difference(job: &CrcJob, now: &Moment<CrcDivision>) -> Fact {
    let (span, source) = (job.crc().width() + 1, if now.index == 0 { DIVIDEND } else { REST.sub(now.index) });
    let working = bits(now.step.window, span).called("top") + bits(job.crc().generator, span).called("g");
    REST.sub(now.index + 1).fact(bits(now.after.rest, span)).by(working).from([source])
}

fn step(job: &CrcJob, whole: &Bits, now: &Moment<CrcDivision>) -> Scene {
    let why = match now.index {
        0 => {
            "Write $g$ under the first 1, and subtract it. Subtracting bits is the same as exclusive or, so there is \
             never a borrow."
        }
        _ => "Bring bits down until $g$ fits under the first 1 again, and subtract it. That 1 always cancels.",
    };
    let shift = if now.step.power == 0 { Math::NOTHING } else { power('x', now.step.power) };
    Scene::new(text!("Take away ${shift}g$"))
        .pane(division(job, whole, now.past))
        .fact(difference(job, now))
        .why(why)
        .line(1)
}
