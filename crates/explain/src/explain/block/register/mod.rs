//! The decoders that divide the word by g(x) in a register, and then shift that register.

pub mod meggitt;
pub mod trapping;

use std::sync::Arc;

use crate::algebra::{Element, Poly};
use crate::codes::Cyclic;
use crate::engine::circuits::{Divider, Register, Tick};
use crate::engine::{Decode, weights};
use crate::explain::block::{Attempt, Decoding, circuit};
use crate::model::Block;
use crate::scene::{Cell, Division, Fact, Index, Name, Pane, Quantity, Scene, diagrams};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const PARTIAL: Name = Name::of("p");

const SYNDROME: Name = Name::of("s");

fn cyclic(block: &Block) -> Result<Cyclic, String> {
    block.code.as_cyclic().cloned().ok_or_else(|| "it needs a cyclic code".into())
}

/// The decoding radius: from the true distance, or from the BCH bound if the distance is too costly to find.
fn radius(block: &Block) -> usize {
    (weights::distance(&block.code).unwrap_or(block.code.designed_distance()) - 1) / 2
}

/// `name` is that of the fact that holds its contents.
fn picture(this: &Decoding, register: &Register, name: Name) -> diagrams::Register {
    circuit::dividing(&this.block.plain(), register, name, Some(Cell::default()), false)
}

fn register_pane(register: &Register, picture: diagrams::Register) -> Pane {
    circuit::pane("Syndrome register", picture, circuit::adders(&register.divisor))
}

fn syndrome_pane(this: &Decoding, register: &Register, shifts: usize) -> Pane {
    register_pane(register, picture(this, register, SYNDROME.sub(shifts)))
}

/// The register before the word enters it.
fn empty_register(this: &Arc<Decoding>) -> Option<Pane> {
    let register = Divider::new(this.block.code.as_cyclic()?, this.received.symbols().clone()).register;
    Some(register_pane(&register, picture(this, &register, PARTIAL.sub(0))))
}

/// Records the division that leaves the remainder in the decoder's register.
fn divide(out: &mut Recorder, this: &Arc<Decoding>, code: &Cyclic, register: &mut Register) -> Cancellable<()> {
    let n = code.n();
    let narration = Narration::with_context(Stage::Remainder, this, |this, now| tick(this, &now))
        .grouped(|_, tick: &Tick| tick.position / 16)
        .ordered(move |step, _, key, index| match (key, index) {
            ("p", Index::Sub(ticks)) if ticks > 0 => Some(step as i64 + 1 >= ticks),
            ("s", Index::Sub(0)) => Some(step + 1 == n),
            _ => None,
        });
    out.narrate(Divider::new(code, this.received.symbols().clone()), narration)?;
    let overrides = out.changeable_answer(Quantity::Remainder, this.block.plain().of_poly(&register.contents()));
    if let Some(overrides) = overrides.and_then(|value| value.as_poly()) {
        register.cells = overrides.padded(register.cells.len());
    }
    Ok(())
}

fn tick(this: &Arc<Decoding>, now: &Moment<Divider>) -> Scene {
    let (a, n) = (this.block.plain(), this.block.code.n());
    let (tick, ticks, register) = (now.step, now.index + 1, &now.after.register);
    let name = |ticks: usize| if ticks == n { SYNDROME.sub(0) } else { PARTIAL.sub(ticks) };
    let before = name(now.index).recurring(a.of_poly(&now.before.register.contents()));
    let working = circuit::shifted(&a, before, Some(this.symbol_leaf(tick.position)), &register.divisor);
    let why = match tick.output {
        _ if ticks == n => {
            "The whole word has entered, so the register holds $r(x) mod g(x)$. This is the syndrome. It is 0 for \
             every codeword, so it depends only on the error."
        }
        _ if ticks == 1 => {
            "The word enters the register with its highest power first. Each tick multiplies the contents by $x$ and \
             adds the next symbol."
        }
        Element::ZERO => {
            "The symbol that leaves the last cell is 0, so nothing is fed back and the contents just \
            shift along."
        }
        _ => {
            "A non-zero symbol leaves the last cell. The taps feed it back, which subtracts a multiple of $g(x)$. This \
             is one step of long division."
        }
    };
    let input = this
        .words
        .received
        .at(this.block.position(tick.position))
        .cell(this.block.symbols.of(tick.input.unwrap_or_default()));
    let picture = circuit::dividing(&a, register, name(ticks), Some(a.of(tick.output).into()), false);
    let scene = Scene::new(text!("Tick {ticks} of {n}"))
        .pane(this.plain_pane(Some(tick.position)))
        .pane(register_pane(register, diagrams::Register { input, ..picture }))
        .fact(name(ticks).fact(a.of_poly(&register.contents())).by(working))
        .why(why);
    scene.extra(on_paper(this, &register.divisor, tick.position))
}

/// The division of the word, as far as the symbol at an index.
fn on_paper(this: &Decoding, g: &Poly, lowest: usize) -> Option<Pane> {
    const LONGEST: usize = 255;
    let (a, word) = (this.block.plain(), Some(this.received.symbols()).filter(|word| word.len() <= LONGEST)?);
    let quotient = Poly::new(&word[lowest..]).div_rem(g, &a.field).0.shifted(lowest);
    let mut paper = Division::new(&a, (this.words.received, &Poly::new(word)), (Name::of("g"), g), &quotient);
    paper.length = word.len();
    Some(paper.titled("The same on paper: $r(x)$ divided by $g(x)$"))
}

/// `explained` adds to the step that gives the error how it was found.
fn conclude(
    out: &mut Recorder,
    this: &Arc<Decoding>,
    decoder: impl Decode,
    register: impl FnOnce() -> Pane,
    explained: impl FnOnce(Scene, Fact) -> Scene,
) -> Attempt {
    let register = (!out.is_silent()).then(register);
    out.keep_picture(|| register.clone());
    let correction = decoder.finish()?;
    out.show(Stage::Codeword, || {
        let scene =
            Scene::new("The error").pane(this.corrected_pane(&correction, false)).panes_across(register.clone());
        explained(scene.line(2), this.words.error.fact(this.block.word(&correction.error)))
    })?;
    out.show(Stage::Codeword, || this.subtraction(&correction).illustrated(register).line(2))?;
    Ok(correction.into())
}
