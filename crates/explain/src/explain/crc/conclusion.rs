//! From the remainder to the CRC, and to the frame or the verdict on one.

use std::sync::Arc;

use super::{MESSAGE, MOST_LISTED, MOST_ON_PAPER, RECEIVED, integer, paper, register, table};
use crate::codes::crc::{Trailer, reflected};
use crate::model::{CrcJob, ReceivedCrcFrame};
use crate::scene::{Cell, Fact, Name, Pane, PaneId, Quantity, Scene, Table, Tone};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Outcome, Recorder, Stage};

const OWN: Name = Name::of("own");
const TURNED: Name = Name::of("reflected");
const FLIPPED: Name = Name::of("flipped");
const CRC: Name = Name::of("crc");
const CODEWORD: Name = Name::of("c");
const REMAINDER: Name = Name::of("remainder");

pub fn tell(out: &mut Recorder, job: &Arc<CrcJob>, register: u128) -> Cancellable<()> {
    let (crc, code) = (job.crc(), &job.code);
    let mut rows = ways(job, register);
    let source =
        if job.has_table() { table::CONTENTS.sub(job.lookups()) } else { register::CONTENTS.sub(job.message.len()) };
    let mut last = OWN.fact(code.bits(register)).from([source]).note("the message's own remainder");
    let mut show = |title: &'static str, fact: &Fact, value: u128, why: &'static str| {
        if fact.name != OWN || !job.is_on_paper() {
            rows.push(Cell::text(code.shown(value)).named(fact.name).labelled(fact.name.symbol()));
        }
        out.show(Stage::Result, || {
            Scene::new(title).illustrated(paper::finished(job)).pane(result(&rows)).fact(fact.clone()).why(why).line(4)
        })
    };
    let agreed = match job.is_on_paper() {
        true => {
            "One tick does one column of the long division, and one look-up does eight ticks, so all three methods \
                 agree."
        }
        false => "The long division would give this same remainder, and so would the register after its last tick.",
    };
    show("One remainder", &last, register, agreed)?;
    let value = crc.output(register);
    if crc.reflect_out {
        last = TURNED.fact(code.bits(reflected(register, crc.width()))).from([last.name]);
        let why = "The remainder must be sent highest power first. A serial line sends the lowest bit first, so \
                   reflect-out reverses the bits. A reflected table gives them in that order already.";
        show("Reflect the result", &last, value ^ crc.xor_out, why)?;
    }
    if crc.xor_out != 0 {
        last = FLIPPED.fact(code.bits(value)).by(last.known() + code.bits(crc.xor_out).called("mask"));
        let why = "Xor-out adds a fixed mask. Without it, a good frame with zeros added at its end would still pass, \
                   since it would still be a multiple of $g$.";
        show("Add xor-out", &last, value, why)?;
    }
    let fact =
        CRC.fact(integer(value)).from([last.name]).note(text!("that is, {} or {}", code.hex(value), code.bits(value)));
    match &job.arrived {
        None => send(out, job, fact, value),
        Some(arrived) => judge(out, job, arrived, fact, register),
    }
}

fn result(rows: &[(Text, Cell)]) -> Pane {
    Table::list(rows.to_vec()).titled("Result")
}

/// The CRC that each method found. The long division included the frame's own CRC, which is subtracted again here.
fn ways(job: &CrcJob, register: u128) -> Vec<(Text, Cell)> {
    let row =
        |label: &'static str, name: Name, value: u128| Cell::text(job.code.shown(value)).named(name).labelled(label);
    let mut rows = Vec::new();
    if job.is_on_paper() {
        let label = if job.arrived.is_some() { "on paper, less the CRC that came" } else { "on paper" };
        rows.push(row(label, paper::LEFT, register));
        rows.push(row("in the register", register::CONTENTS.sub(job.message.len()), register));
    }
    if job.has_table() {
        let label = if job.is_mirrored() { "by the table, reflected" } else { "by the table" };
        rows.push(row(label, table::CONTENTS.sub(job.lookups()), job.held(register, job.crc().width())));
    }
    rows
}

fn send(out: &mut Recorder, job: &CrcJob, fact: Fact, value: u128) -> Cancellable<()> {
    let frame = (job.message.len() <= MOST_LISTED).then(|| job.framed.frame(&job.message));
    out.show(Stage::Codeword, || {
        let place = match job.framed.trailer {
            Trailer::BigEndian if job.framed.trailer_bits() > 8 => ", with its high byte first",
            Trailer::LittleEndian if job.framed.trailer_bits() > 8 => ", with its low byte first",
            Trailer::Bits if job.crc().reflect_out => ", with its lowest bit first",
            _ => "",
        };
        let mut scene = Scene::new(text!("The CRC is {}", job.code.shown(value))).fact(fact.clone());
        if let Some(frame) = &frame {
            let end = job.strip(CODEWORD, frame).titled("The frame").with_table(|table| {
                let last = table.columns - 2;
                table.scrolled_to(last)
            });
            let whole =
                (frame.len() <= 2 * MOST_ON_PAPER).then(|| CODEWORD.fact(job.code.word(frame)).from([MESSAGE, CRC]));
            scene = scene.pane(end).facts(whole);
        }
        let why = text!("The CRC is sent with the message{place}. The receiver does the same division to check it.");
        scene.illustrated(paper::finished(job)).pane(job.code.pane()).why(why).tone(Tone::Good).line(4)
    })?;
    out.answer(Quantity::Crc, fact.value);
    if let Some(frame) = frame {
        out.answer(Quantity::Codeword, job.code.word(&frame));
    }
    Ok(())
}

fn judge(
    out: &mut Recorder,
    job: &Arc<CrcJob>,
    arrived: &ReceivedCrcFrame,
    fact: Fact,
    register: u128,
) -> Cancellable<()> {
    let (code, value) = (&job.code, job.crc().output(register));
    let is_damaged = arrived.sent.as_ref().is_some_and(|sent| !sent.iter().eq(arrived.frame.iter()));
    let (outcome, title, why) = match (value == arrived.carried, is_damaged) {
        (false, _) => (
            Outcome::Failed,
            "An error is detected",
            text!(
                "The two CRCs differ, so the frame is damaged (or it has no CRC yet: use encode to add one). Many \
                 errors give this same remainder, so the receiver cannot correct it, and asks for the frame again."
            ),
        ),
        (true, true) => (
            Outcome::Miscorrected,
            "The error is missed",
            text!(
                "The frame passes, but it is not the one that was sent. Its error is itself a multiple of $g$, and so \
             leaves no remainder."
            ),
        ),
        (true, false) => (
            Outcome::Clean,
            "The CRC holds",
            text!(
                "The remainder is 0, so the frame is accepted. Only one in $2^{}$ randomly damaged frames would pass \
                 this check.",
                job.crc().width()
            ),
        ),
    };
    let working = OWN.is(code.bits(register)) + code.bits(job.tail()).called("sender");
    let remainder = REMAINDER.fact(code.bits(register ^ job.tail())).by(working);
    out.show(Stage::Verdict, || {
        let tone = if outcome.is_success() { Tone::Good } else { Tone::Bad };
        let rows = [
            Cell::text(code.shown(value)).named(CRC).labelled("CRC of the message"),
            Cell::text(code.shown(arrived.carried)).labelled("CRC that came"),
        ];
        let (this, sent, frame) = (job.clone(), arrived.sent.clone().unwrap_or_default(), arrived.frame.clone());
        Scene::new(title)
            .pane(job.strip(RECEIVED, &arrived.frame).titled(PaneId::Received.with_title("Received")))
            .illustrated(paper::finished(job))
            .pane(result(&rows))
            .facts([fact.clone(), remainder.clone()])
            .truth(arrived.sent.is_some(), move || {
                let error = this.code.word(&sent.iter().zip(frame.iter()).map(|(a, b)| a != b).collect());
                let wrong = error.symbols().unwrap_or_default().iter().filter(|symbol| !symbol.is_zero());
                let count = Cell::text(counted(wrong.count(), "bit")).labelled("wrong");
                Table::list(vec![Cell::from(error).labelled("error"), count]).titled("What the channel did")
            })
            .why(why)
            .tone(tone)
            .line(4)
    })?;
    out.answer(Quantity::Crc, fact.value);
    out.answer(Quantity::Remainder, remainder.value);
    out.report.outcome = outcome;
    if outcome == Outcome::Failed {
        out.fail(text!(
            "the frame carries the CRC {}, but its message has {}",
            code.shown(arrived.carried),
            code.shown(value)
        ));
    } else if job.message.len() <= MOST_LISTED {
        out.answer(Quantity::Codeword, code.word(&arrived.frame));
        out.answer(Quantity::Message, code.word(&job.message));
    }
    Ok(())
}
