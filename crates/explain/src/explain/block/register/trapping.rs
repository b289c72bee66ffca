//! Error trapping and burst trapping: shifting until the register holds the error itself.

use std::sync::{Arc, OnceLock};

use super::{SYNDROME, conclude, cyclic, divide, empty_register, picture, radius, register_pane, syndrome_pane};
use crate::algebra::weight;
use crate::codes::Cyclic;
use crate::engine::bursts::Bursts;
use crate::engine::{Trap, Trapping, finished};
use crate::explain::block::reasons::shifts;
use crate::explain::block::{Attempt, DecoderScript, Decoding, Prepared, circuit};
use crate::model::Block;
use crate::scene::{Cell, Expr, Fact, Index, Method, Name, Op, Quantity, Scene, Table, Tone, diagrams};
use crate::text::{Text, counted};
use crate::timeline::{Moment, Narration, Recorder, Stage};

static METHOD: Method = Method {
    name: "Trapping",
    lines: &[
        "divide the word by $g(x)$ in a register",
        "shift the register until it holds a correctable pattern",
        "rotate that pattern back, and subtract it from the word",
    ],
    invariant: "After $j$ shifts, the register holds the syndrome of the word rotated by $j$ places. An error that \
        fits in the register is its own syndrome.",
};

pub fn error_trapping(block: &Block) -> Prepared {
    let (code, t) = (cyclic(block)?, OnceLock::new());
    Ok(with_reason(DecoderScript::new(move |out, this| {
        trap(out, this, &code, Trap::Weight(*t.get_or_init(|| radius(&this.block))))
    })))
}

/// `longest` defaults to the longest burst that the code corrects.
pub fn burst_trapping(block: &Block, longest: Option<usize>) -> Prepared {
    let code = cyclic(block)?;
    let checks = block.code.n() - block.code.k();
    let length = match longest {
        Some(length) if length > checks => {
            return Err(
                format!("a burst of {length} does not fit in the register's {}", counted(checks, "cell")).into()
            );
        }
        Some(length) => length,
        None if block.code.is_reed_solomon() => checks / 2,
        None => {
            let too_large = "this code is too large to search for its burst length: give `burst`";
            finished(Bursts::new(&block.code).map_err(|_| too_large)?).length
        }
    };
    Ok(with_reason(DecoderScript::new(move |out, this| trap(out, this, &code, Trap::Burst(length)))))
}

fn with_reason(script: DecoderScript) -> DecoderScript {
    script
        .with_opening(empty_register)
        .with_reason(&[Stage::Remainder], shifts::remainder)
        .with_reason(&[Stage::Shifts, Stage::Codeword, Stage::Failed], shifts::trapping)
}

fn trap(out: &mut Recorder, this: &Arc<Decoding>, code: &Cyclic, trap: Trap) -> Attempt {
    let mut trapping = Trapping::new(code, trap, &this.received)?;
    divide(out.method(&METHOD), this, code, &mut trapping.register)?;
    let narration = Narration::with_context(Stage::Shifts, this, |this, now| shift(this, &now))
        .grouped(|trapping: &Trapping, _| trapping.shifts.unwrap_or(0) / 16);
    let done = out.run(trapping, narration.ordered(numbered_syndrome))?;
    let shifts = done.shifts.unwrap_or(0);
    if done.error.is_ok() {
        out.answer(Quantity::Shifts, shifts);
    }
    let mut found = conclude(
        out,
        this,
        done.clone(),
        || syndrome_pane(this, &done.register, shifts),
        |scene, error| {
            let why = match shifts {
                0 => "No shift was needed, so the register holds the error as it stands.".into(),
                _ => text!(
                    "The register holds the error rotated up by {}. Rotating it back by the same amount, wrapping \
                     around if necessary, gives the error in the received word.",
                    counted(shifts, "place")
                ),
            };
            scene.fact(error.from([SYNDROME.sub(shifts)])).why(why)
        },
    )?;
    if let Trap::Burst(length) = trap {
        found.doubt = Some(text!(
            "One burst of at most {} explains the word. If the errors were scattered instead, another codeword may be \
             nearer.",
            counted(length, "symbol")
        ));
    }
    Ok(found)
}

fn numbered_syndrome<T>(step: usize, _: &T, key: &str, index: Index) -> Option<bool> {
    match (key, index) {
        ("s", Index::Sub(shifts)) if shifts > 0 => Some(step as i64 >= shifts),
        ("weight" | "span", Index::Sub(shifts)) => Some(step as i64 >= shifts),
        _ => None,
    }
}

/// The test of whether the error is trapped, by the weight or burst length of the register's contents.
struct TrapTest {
    fact: Fact,
    fits: bool,
    /// The cells that a trapped error lies in.
    cells: usize,
    finding: Text,
}

fn measure(now: &Moment<Trapping>, contents: Expr) -> TrapTest {
    let (j, register) = (now.index, &now.after.register);
    match now.after.trap {
        Trap::Weight(t) => {
            let used = weight(&register.cells);
            let fact = Name::of("weight").sub(j).fact(used).by(Op::Weight.of([contents]));
            let finding = text!("The weight is {} {t}", if used <= t { "at most" } else { "more than" });
            TrapTest { fact, fits: used <= t, cells: register.cells.len(), finding }
        }
        Trap::Burst(cells) => {
            let span = now.step.len();
            let fact = Name::of("span").sub(j).fact(span).from(contents.names()).note("cells up to the last in use");
            let finding = if span <= cells {
                text!("The register is 0 beyond its first {}", counted(cells, "cell"))
            } else {
                text!("The register has a non-zero symbol beyond its first {}", counted(cells, "cell"))
            };
            TrapTest { fact, fits: span <= cells, cells, finding }
        }
    }
}

fn shift(this: &Arc<Decoding>, now: &Moment<Trapping>) -> Scene {
    let (a, j, register) = (this.block.plain(), now.index, &now.after.register);
    let contents = SYNDROME.sub(j).fact(a.of_poly(now.step));
    let TrapTest { fact, fits, cells, finding } = measure(now, contents.known());
    let moved = j.checked_sub(1).map(|last| {
        let before = SYNDROME.sub(last).is(a.of_poly(&now.before.register.contents()));
        contents.by(circuit::shifted(&a, before, None, &register.divisor))
    });
    let consequence = match (fits, now.after.error.is_ok()) {
        (true, true) => {
            "so the error is trapped. After this rotation, it fits in the register and equals its own \
            syndrome"
        }
        (true, false) => {
            "but rotating this pattern back would put it outside the shortened word, so the search goes \
            on"
        }
        (false, _) => {
            "so this is not the error itself. Another shift gives the syndrome of the word rotated by one more place"
        }
    };
    let columns = columns![("j", this.block.code.n()), ("$x^j r mod g$", a.widest_poly(register.cells.len()))];
    let history = Table::tableau_with(&columns, j + 1, now.past, move |past, j| {
        vec![Cell::text(j), SYNDROME.sub(j).cell(a.of_poly(&past[j]))]
    });
    let picture = diagrams::Register { window: Some((0..cells, "trap")), ..picture(this, register, SYNDROME.sub(j)) };
    Scene::new(text!("After {}", counted(j, "shift")))
        .extra(this.plain_pane(None))
        .pane(register_pane(register, picture))
        .pane(history.growing_to(this.block.code.n()).titled("Shifts"))
        .facts(moved)
        .fact(fact.tone(if fits { Tone::Good } else { Tone::Plain }))
        .why(text!("{finding}, {consequence}."))
        .line(1)
}
