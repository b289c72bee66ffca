//! Encoding a cyclic code by the shift register of g(x) or of h(x), a tick at a time.

use std::sync::Arc;

use super::{CODEWORD, Encoder};
use crate::algebra::{Element, Poly};
use crate::codes::Cyclic;
use crate::engine::circuits::{CheckCircuit, GeneratorCircuit, Tick};
use crate::explain::algebraic::massey::tap;
use crate::explain::block::circuit;
use crate::scene::diagrams::{Register, TapLine, Wiring};
use crate::scene::{Cell, Expr, Index, Method, Name, Op, Scene, Tone};
use crate::timeline::{Cancellable, Machine, Moment, Narration, Recorder, Stage};

const CONTENTS: Name = Name::of("s");

static BY_GENERATOR: Method = Method {
    name: "Encoding with the register of $g(x)$",
    lines: &[
        "send each message symbol, highest first, and feed it to the register",
        "then turn off the feedback, and send the register's contents, negated",
    ],
    invariant: "The register holds the remainder when $x^(n-k)$ times the message so far is divided by $g(x)$. \
        Subtracting this remainder leaves a multiple of $g(x)$.",
};

static BY_CHECK: Method = Method {
    name: "Encoding with the register of $h(x)$",
    lines: &[
        "send each message symbol, highest first, and keep it in the register",
        "then compute each new symbol from the last $k$, using the taps of $h(x)$",
    ],
    invariant: "$c(x)h(x) = 0$ modulo $x^n - 1$, so any $k$ consecutive symbols determine the next one.",
};

pub(super) fn by_generator(out: &mut Recorder, encoder: &Arc<Encoder>, code: &Cyclic) -> Cancellable<Vec<Element>> {
    clock(out.method(&BY_GENERATOR), encoder, GeneratorCircuit::new(code, encoder.message.clone()), generator_tick)
}

pub(super) fn by_check(out: &mut Recorder, encoder: &Arc<Encoder>, code: &Cyclic) -> Cancellable<Vec<Element>> {
    clock(out.method(&BY_CHECK), encoder, CheckCircuit::new(code, encoder.message.clone()), check_tick)
}

/// Runs a circuit, and gives the codeword. `tell` adds the register and its working to each tick's scene.
fn clock<I: Machine<Item = Tick>>(
    out: &mut Recorder,
    encoder: &Arc<Encoder>,
    circuit: I,
    tell: fn(&Encoder, &Moment<I>, Scene) -> Scene,
) -> Cancellable<Vec<Element>> {
    let this = encoder.clone();
    let (layout, n) = (encoder.block.layout, encoder.block.code.n());
    let scene = move |now: Moment<I>| {
        let past = now.past.clone();
        // The highest symbol is sent first.
        let sent = move |index: usize| past.get(n - 1 - index).map(|tick| tick.output);
        let scene = this.scene(text!("Tick {} of {n}", now.index + 1), Some(now.step.position), sent);
        tell(&this, &now, scene).line(usize::from(now.step.input.is_none()))
    };
    let narration = Narration::new(Stage::Register, scene).grouped(|_, tick| tick.position / 16);
    let narration = narration.ordered(move |step, tick, key, index| match (key, index) {
        ("c", Index::At(position)) => Some(tick.position <= layout.index(position, n)?),
        ("s", Index::Sub(ticks)) if ticks > 0 => Some(step as i64 + 1 >= ticks),
        _ => None,
    });
    let (_, ticks) = out.collect(circuit, narration)?;
    Ok(ticks.iter().rev().map(|tick| tick.output).collect())
}

fn generator_tick(this: &Encoder, now: &Moment<GeneratorCircuit>, scene: Scene) -> Scene {
    let (a, tick, register) = (this.block.plain(), now.step, &now.after.register);
    let checks = register.cells.len();
    let before = CONTENTS.sub(now.index).recurring(a.of_poly(&now.before.register.contents()));
    let contents = CONTENTS.sub(now.index + 1).fact(a.of_poly(&register.contents()));
    let mut picture =
        circuit::dividing(&a, register, contents.name, tick.feedback.map(|value| a.of(value).into()), true);
    let symbol = this.symbol(tick.position, tick.output);
    let scene = if let Some(index) = tick.position.checked_sub(checks) {
        picture.input = this.message_name(index).cell(this.block.symbols.of(tick.output));
        let entering = this.message_name(index).is(a.of(tick.output)) * a.of_poly(&Poly::x_to(checks));
        let why = if index == 0 {
            "The whole message has entered, so the register holds the remainder of $x^(n-k) m(x)$. Subtracting this \
             remainder will leave a multiple of $g(x)$."
        } else {
            "The symbol is sent unchanged, and is also added to the output of the last cell. The taps feed this sum \
             back into the register, which is one step of the division by $g(x)$."
        };
        let shifted = circuit::shifted(&a, before, Some(entering), &register.divisor);
        scene.facts([symbol.by(this.message_leaf(index)), contents.by(shifted)]).why(why)
    } else {
        let last = a.of(now.before.register.cells[checks - 1]).called("last cell");
        let moved = Expr::from(a.of_poly(&Poly::x())) * before % a.of_poly(&Poly::x_to(checks));
        let why = "The feedback is turned off. The remainder is shifted out and negated to give the check symbols.";
        scene.facts([symbol.by(-last).from([CONTENTS.sub(now.index)]), contents.by(moved)]).why(why)
    };
    scene.pane(circuit::pane("Register of $g(x)$", picture, circuit::adders(&register.divisor)))
}

fn check_tick(this: &Encoder, now: &Moment<CheckCircuit>, scene: Scene) -> Scene {
    let (block, tick) = (&this.block, now.step);
    let (a, h, cells) = (block.plain(), &now.after.check, &now.before.cells);
    let length = cells.len();
    // Cell i holds the symbol i + 1 places above the one being sent, and h meets the cells in reverse.
    let above = (tick.position + 1..).take(length);
    let names: Vec<_> =
        above.map(|index| (index < block.code.n()).then(|| CODEWORD.at(block.position(index)))).collect();
    let symbol = this.symbol(tick.position, tick.output);
    let scene = if let Some(index) = tick.position.checked_sub(block.code.n() - block.code.k()) {
        let why = "The message symbol is sent as it is, and enters the register, which remembers the last $k$ symbols.";
        scene.fact(symbol.clone().by(this.message_leaf(index))).why(why)
    } else {
        let product = |(j, c): (usize, Element)| {
            let cell = length.checked_sub(j + 1)?;
            Some(a.of(c).called(math!("h_{j}")) * names[cell]?.is(a.of(cells[cell])))
        };
        let products: Vec<Expr> = h.terms().filter_map(product).collect();
        let working = if products.is_empty() { a.of(Element::ZERO).into() } else { -Op::Sum.of(products) };
        let why = "Every codeword has $c(x)h(x) = 0$ modulo $x^n - 1$, so the $k$ symbols in the register determine \
            the next one. The new symbol is sent, and also enters the register.";
        scene.fact(symbol.clone().by(working)).why(why)
    };
    let taps: Vec<_> =
        (0..=length).map(|i| if i == 0 { None } else { tap(&a, a.field.neg(h.coefficient(length - i))) }).collect();
    let sum = tick.feedback.map_or_else(|| Cell::text("unused").tone(Tone::Faint), |_| symbol.cell());
    let held: Vec<_> =
        names.iter().zip(cells).map(|(&name, &value)| Cell { name, ..block.symbols.of(value).into() }).collect();
    let picture = Register {
        length,
        cell: Arc::new(move |i| held[i].clone()),
        sample: a.widest(),
        input: symbol.cell(),
        wiring: Wiring::Tapped(vec![TapLine { label: "next".into(), sum, tap: Arc::new(move |i| taps[i].clone()) }]),
        window: None,
    };
    let title = text!("Register of $h(x) = {}$", a.of_poly(h).brief(5));
    scene.pane(circuit::pane(title, picture, h.terms().count().saturating_sub(2)))
}
