//! The register, which takes a bit at each tick.

use crate::scene::diagrams::{Circuit, Register, Wiring};
use std::sync::Arc;

use super::bit;
use crate::engine::crc::CrcRegister;
use crate::model::CrcJob;
use crate::scene::{Cell, Expr, Name, Pane, Scene, Strip, Tone};
use crate::text::{Math, Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

pub const CONTENTS: Name = Name::of("R");
const FEEDBACK: Name = Name::of("f");

pub fn tell(out: &mut Recorder, job: &Arc<CrcJob>) -> Cancellable<()> {
    let crc = job.crc();
    out.show(Stage::Register, || {
        Scene::new("The same division, by a register")
            .pane(circuit(job, 0, crc.init, None))
            .pane(input(job, 0))
            .extra(history(job, 0))
            .fact(CONTENTS.sub(0).fact(job.code.bits(crc.init)).note(if crc.init == 0 { "empty" } else { "init" }))
            .why(
                "The cells hold a remainder, with its highest power at the right, and there is an adder for each term \
                 of $g$. The message enters at that end, so it needs no zeros after it.",
            )
            .line(2)
    })?;
    let narration = Narration::with_context(Stage::Register, job, |job, now| tick(job, &now))
        .grouped(|now: &CrcRegister, _| (now.taken.max(1) - 1) / 8);
    out.narrate(CrcRegister::new(crc, &job.message, 1, usize::MAX), narration.without_history())
}

/// `fed` is the bit that entered, and the feedback that it made.
fn circuit(job: &CrcJob, ticks: usize, contents: u128, fed: Option<(bool, bool)>) -> Pane {
    let (g, r) = (job.crc().generator, job.crc().width());
    let register = Register {
        length: r,
        cell: Arc::new(move |i| CONTENTS.sub(ticks).cell(bit(contents >> i & 1 == 1))),
        sample: Math::number(1),
        input: fed.map(|fed| bit(fed.0).into()).unwrap_or_default(),
        wiring: Wiring::Dividing {
            tap: Arc::new(move |i| (g >> i & 1 == 1).then_some(Math::NOTHING)),
            feedback: Some(fed.map_or_else(Cell::pending, |fed| FEEDBACK.sub(ticks).cell(bit(fed.1)))),
            premultiplied: true,
        },
        window: None,
    };
    Circuit { registers: vec![register] }.titled("The register").detailed(counted(r, "cell"))
}

fn input(job: &CrcJob, ticks: usize) -> Pane {
    let (crc, message) = (job.crc(), job.message.clone());
    let cell = move |i: usize| {
        Cell::from(bit(crc.entering(&message, i))).tone_if(i < ticks, Tone::Faint).tone_if(i + 1 == ticks, Tone::Active)
    };
    let strip = Strip::new("tick", 1, job.message.len()).row("$b$", "1", cell);
    strip.focused(ticks.saturating_sub(1)).titled("The bits, as they enter")
}

/// A column for each tick so far and a row for each cell, in which the bits are seen to move along.
fn history(job: &CrcJob, ticks: usize) -> Option<Pane> {
    const MAX_CELLS: usize = 8;
    let cells = Some(job.crc().width()).filter(|&cells| cells <= MAX_CELLS)?;
    let mut register = CrcRegister::new(job.crc(), &job.message, 1, usize::MAX);
    let contents: Arc<[u128]> = std::iter::from_fn(|| register.next().map(|_| register.contents)).take(ticks).collect();
    let add_row = |strip: Strip, cell: usize| {
        strip.row_with(text!("$x^{cell}$"), "1", &contents, move |contents, tick| {
            contents
                .get(tick)
                .map_or_else(Cell::pending, |held| CONTENTS.sub(tick + 1).cell(bit(held >> cell & 1 == 1)))
        })
    };
    let strip = (0..cells).fold(Strip::new("tick", 1, job.message.len()), add_row);
    Some(strip.focused(ticks.saturating_sub(1)).titled("The cells after each tick"))
}

fn tick(job: &CrcJob, now: &Moment<CrcRegister>) -> Scene {
    let (crc, code, shift, ticks) = (job.crc(), &job.code, now.step, now.after.taken);
    let (entering, is_fed) = (shift.entering == 1, shift.entering != shift.leaving);
    let sum = bit(entering).called("b") + bit(shift.leaving == 1).called("top");
    let feedback = FEEDBACK.sub(ticks).fact(bit(is_fed)).by(sum).from([CONTENTS.sub(ticks - 1)]);
    let moved: Expr = code.bits(shift.kept).called("shifted");
    let working = if is_fed { moved + code.bits(crc.generator).called("taps") } else { moved };
    let contents = CONTENTS.sub(ticks).fact(code.bits(now.after.contents)).by(working);
    let why = match is_fed {
        true => {
            "The input bit differs from the bit that leaves, which means a leading 1 in the long division. The cells \
             shift, and the taps subtract $g$."
        }
        false => {
            "The input bit equals the bit that leaves, which means a leading 0 in the long division. The cells \
                  only shift."
        }
    };
    Scene::new(text!("Tick {ticks}"))
        .pane(circuit(job, ticks, now.after.contents, Some((entering, is_fed))))
        .pane(input(job, ticks))
        .extra(history(job, ticks))
        .facts([feedback, contents.from([CONTENTS.sub(ticks - 1), FEEDBACK.sub(ticks)])])
        .why(Text::from(why) + " $R$ is written from its highest power.")
        .line(2)
}
