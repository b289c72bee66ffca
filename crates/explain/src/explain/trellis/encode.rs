//! The convolutional encoder: its registers, and its path in the trellis.

use crate::scene::diagrams::{Circuit, Node, Register, TapLine, TrellisDiagram, Wiring};
use std::sync::Arc;

use super::forward::SIGHT;
use super::route::EncoderPath;
use super::{INPUT, bit_string, bits, empty_diagram, state_name, strand, summary};
use crate::algebra::{Element, Poly};
use crate::codes::{Branch, Convolutional, Framing};
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Fact, Lookup, Method, Name, Op, Pane, Quantity, Scene, Table, Tone};
use crate::text::{Math, Text, counted, power};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const OUTPUT: Name = Name::of("v");
const FED_BACK: Name = Name::of("feedback");
const ENTERING: Name = Name::of("w");

static METHOD: Method = Method {
    name: "Convolutional encoding",
    lines: &[
        "take in the next input bit",
        "each output is the sum, modulo 2, of the bits under its taps",
        "shift the input into the register",
    ],
    invariant: "The register holds the most recent inputs. Its contents are called the state, and the encoder \
                remembers nothing else.",
};

static WITH_FEEDBACK: Method = Method {
    name: "Recursive encoding",
    lines: &[
        "add the feedback to the next input bit $u$, which gives $w$",
        "each output is the sum, modulo 2, of the bits under its taps",
        "shift $w$ into the register",
    ],
    invariant: "An input keeps circulating in the feedback loop until a later input cancels it. So a single 1 produces \
                an endless stream of output 1s, which is what a turbo code needs.",
};

/// The bit that enters a row's register, and then its cells.
pub(super) fn window(code: &Convolutional, branch: Branch, row: usize) -> Vec<Element> {
    let offset: usize = code.register_lengths()[..row].iter().sum();
    let entering = branch.input ^ code.tail_input(branch.from);
    [bits(entering >> row, 1), bits(branch.from >> offset, code.register_lengths()[row])].concat()
}

fn feeds_back(code: &Convolutional, row: usize) -> bool {
    code.feedback()[row].len() > 1
}

/// The output that is wired straight to an input, past its feedback.
fn bypass(code: &Convolutional, row: usize) -> Option<usize> {
    code.generator()[row].iter().position(|g| feeds_back(code, row) && *g == code.feedback()[row])
}

fn register(code: &Convolutional, row: usize, tick: Option<(usize, Branch)>) -> Register {
    let (a, copy, is_recursive) = (Alphabet::bits(), bypass(code, row), feeds_back(code, row));
    let held = tick.map(|(step, branch)| (step, window(code, branch, row)));
    let line = |label: String, g: &Poly, taps: Poly, name: &dyn Fn(usize) -> Name| TapLine {
        label,
        sum: held
            .as_ref()
            .map_or_else(Cell::default, |(step, held)| name(*step).cell(a.of(a.field.dot(g.coefficients(), held)))),
        tap: Arc::new(move |i| (!taps.coefficient(i).is_zero()).then_some(Math::NOTHING)),
    };
    let output = |(j, g): (usize, &Poly)| {
        let taps = if copy == Some(j) { Poly::zero() } else { g.clone() };
        line(format!("{}out {j}", if code.k() > 1 { "to " } else { "" }), g, taps, &|step| OUTPUT.pair(step, j))
    };
    let lines = code.generator()[row].iter().enumerate().map(output).collect();
    let delayed = code.feedback()[row].plus(&Poly::one(), &a.field);
    let feedback = line("feedback".into(), &delayed, delayed.clone(), &|step| FED_BACK.pair(step, row));
    let input = |(step, branch): (usize, Branch)| INPUT.at(step).cell(a.of(bits(branch.input >> row, 1)[0]));
    let input = tick.map_or_else(|| Cell::text(" "), input);
    let name = move |step: usize| if is_recursive { ENTERING.pair(step, row) } else { INPUT.at(step) };
    let cell = move |i: usize| match &held {
        Some((step, held)) => Cell { name: step.checked_sub(i + 1).map(name), ..a.of(held[i + 1]).into() },
        None => Cell::text(" "),
    };
    Register {
        length: code.register_lengths()[row],
        input,
        cell: Arc::new(cell),
        sample: "0".into(),
        wiring: if is_recursive { Wiring::Recursive { feedback, copy, lines } } else { Wiring::Tapped(lines) },
        window: None,
    }
}

pub fn circuit(code: &Convolutional, tick: Option<(usize, Branch)>) -> Pane {
    let taps =
        |row: usize, j: usize| if bypass(code, row) == Some(j) { 1 } else { code.generator()[row][j].terms().count() };
    let of_outputs = (0..code.n()).map(|j| (0..code.k()).map(|row| taps(row, j)).sum::<usize>().saturating_sub(1));
    let adders: usize = of_outputs.chain(code.feedback().iter().map(|q| q.terms().count() - 1)).sum();
    let title = text!("{}, {}", counted(code.cells(), "cell"), counted(adders, "adder"));
    let registers = (0..code.k()).map(|row| register(code, row, tick)).collect();
    Circuit { registers }.titled("Encoder").detailed(title)
}

/// Some branches in a row, the first of them at step `first`, with their inputs and outputs.
pub fn path_diagram(framing: &Framing, steps: usize, first: usize, path: Vec<Branch>) -> TrellisDiagram {
    let (code, inverted) = (framing.code(), framing.inverted());
    let end = first + path.len();
    let focus = path.last().map_or(0, |branch| branch.to);
    let (n, k, states) = (code.n(), code.k(), code.states() as u32);
    let at: Lookup<usize, Option<Branch>> = Arc::new(move |step| path.get(step.checked_sub(first)?).copied());
    let branches = at.clone();
    let column = move |time: usize| {
        let visited = branches(time).map(|branch| branch.from).or_else(|| Some(branches(time.checked_sub(1)?)?.to));
        let dot = || Node { cell: Cell::text("●"), ..Node::default() };
        (0..states).map(|state| (Some(state) == visited).then(dot)).collect()
    };
    let branches = at.clone();
    let strands = move |step: usize| {
        let tone = if step + 1 == end { Tone::Active } else { Tone::Good };
        Vec::from_iter(branches(step).map(|branch| strand(branch, tone, String::new())))
    };
    let branches = at.clone();
    let input = move |step| branches(step).map(|branch| Cell::text(bit_string(branch.input, k)).named(INPUT.at(step)));
    let output = move |step| {
        at(step).map(|branch| Cell::text(bit_string(branch.output ^ inverted, n)).named(OUTPUT.pair(step, 0)))
    };
    TrellisDiagram {
        columns: Arc::new(move |times| times.map(&column).collect()),
        strands: Arc::new(strands),
        rows: vec![
            ("input", Arc::new(move |step| input(step).unwrap_or_default())),
            ("output", Arc::new(move |step| output(step).unwrap_or_default())),
        ],
        ..empty_diagram(framing, steps, (end, focus))
    }
}

pub fn encode(out: &mut Recorder, framing: &Framing, message: &Arc<[Element]>) -> Cancellable<()> {
    let (a, code) = (Alphabet::bits(), framing.code());
    let described =
        |first: Option<_>| Table::list(first.into_iter().chain(summary(framing)).collect()).titled("The code");
    for stage in [Stage::Start, Stage::Encoder, Stage::Codeword] {
        out.reason(stage, &(framing.clone(), message.clone()), super::filtering::argue);
    }
    out.method(if code.is_recursive() { &WITH_FEEDBACK } else { &METHOD }).show(Stage::Start, || {
        let why = if code.is_recursive() {
            "A recursive encoder feeds its register back into its input. This divides the message by a polynomial in \
             $D$. So a message bit keeps affecting the output for the rest of the frame, not just for a few steps."
        } else {
            "A convolutional encoder mixes each input with the few before it, so that every message bit is spread over \
             several steps of output."
        };
        Scene::new("The message")
            .pane(described(Some(INPUT.cell(a.of_word(message.clone())).labelled("message"))))
            .pane(circuit(code, None))
            .fact(INPUT.fact(a.of_word(message.clone())))
            .why(why)
    })?;
    if !out.is_silent() {
        let route = EncoderPath::new(framing, message);
        let steps = 0..route.steps();
        let narration = Narration::with_context(Stage::Encoder, framing, move |framing, now: Moment<_>| {
            tick(framing, &route, now.index)
        })
        .without_history();
        out.narrate(steps, narration.numbering(&[OUTPUT.key, FED_BACK.key, ENTERING.key]))?;
    }
    let codeword = a.of_word(framing.encode(message));
    out.show(Stage::Codeword, || {
        let why = "The codeword lists the outputs of each step in turn, in the order of the generators.";
        Scene::new("The codeword")
            .pane(described(None))
            .pane(circuit(code, None))
            .fact(Name::of("c").fact(codeword.clone()).from([INPUT]))
            .why(why)
            .tone(Tone::Good)
            .line(2)
    })?;
    out.answer(Quantity::Codeword, codeword);
    Ok(())
}

/// A letter, with its row if there are several.
fn letter(code: &Convolutional, letter: char, row: usize) -> Math {
    if code.k() == 1 { math!("{letter}") } else { math!("{letter}_{row}") }
}

/// The bits of a row's window at some ages.
fn tapped(code: &Convolutional, branch: Branch, row: usize, ages: impl Iterator<Item = usize>) -> Vec<Expr> {
    let (held, entering) =
        (window(code, branch, row), letter(code, if feeds_back(code, row) { 'w' } else { 'u' }, row));
    let delayed = |age: usize| if age == 0 { entering.clone() } else { math!("{}{entering}", power('D', age)) };
    ages.map(|age| Alphabet::bits().of(held[age]).called(delayed(age))).collect()
}

fn input(code: &Convolutional, branch: Branch, row: usize) -> Expr {
    Alphabet::bits().of(bits(branch.input >> row, 1)[0]).called(letter(code, 'u', row))
}

/// What a row feeds back, and what then enters its register.
fn feedback(code: &Convolutional, step: usize, branch: Branch, row: usize) -> [Fact; 2] {
    let (a, ages) = (Alphabet::bits(), code.feedback()[row].terms().skip(1).map(|(age, _)| age));
    let sum = a.of(bits(code.tail_input(branch.from) >> row, 1)[0]);
    let earlier = ages.clone().filter_map(|age| Some(ENTERING.pair(step.checked_sub(age)?, row)));
    let fed_back = FED_BACK.pair(step, row).fact(sum.clone()).from(earlier).captioned("feedback");
    let entering = ENTERING.pair(step, row).fact(a.of(window(code, branch, row)[0]));
    let entering = entering.by(input(code, branch, row) + sum.called(Math::word("feedback")));
    let entering = entering.captioned(letter(code, 'w', row)).from([INPUT.at(step), fed_back.name]);
    [fed_back.by(Op::Sum.of(tapped(code, branch, row, ages))), entering]
}

fn output(framing: &Framing, step: usize, branch: Branch, j: usize) -> Fact {
    let (a, code) = (Alphabet::bits(), framing.code());
    let of_row = |row: usize| match bypass(code, row) {
        Some(copy) if copy == j => vec![input(code, branch, row)],
        _ => tapped(code, branch, row, code.generator()[row][j].terms().map(|(age, _)| age)),
    };
    let taps: Vec<Expr> = (0..code.k()).flat_map(of_row).collect();
    let note = match (framing.sends(step, j), framing.inverted() >> j & 1) {
        (false, _) => "punctured: not sent",
        (true, 1) => "sent inverted",
        _ => "",
    };
    let fact = OUTPUT.pair(step, j).fact(a.of(Element(branch.output >> j & 1)));
    let fact = fact.captioned(text!("out {j}")).note(note).from([INPUT.at(step)]);
    if taps.is_empty() { fact } else { fact.by(Op::Sum.of(taps)) }
}

fn tick(framing: &Framing, route: &EncoderPath, step: usize) -> Scene {
    let (code, branch, steps) = (framing.code(), route.branch(step), route.steps());
    let reason = match (code.is_recursive(), route.is_in_tail(step)) {
        (false, false) => {
            "Each output is the sum of its tapped bits. Here $Du$ means the input one step ago. The new input then \
             shifts into the register"
        }
        (false, true) => {
            "Each output is the sum of its tapped bits. Here $Du$ means the input one step ago. This step is in the \
             tail, where a 0 shifts in to clear the register"
        }
        (true, false) => {
            "Adding the feedback to the input gives $w$, and $Dw$ means the value of $w$ one step ago. \
                          Now $w$ shifts into the register"
        }
        (true, true) => {
            "This step is in the tail. Zero inputs would not clear a register with feedback, so the input is set equal \
             to the feedback, and the two cancel. A 0 shifts in"
        }
    };
    let why = text!(
        "{}, so state {} becomes {}.",
        Text::from(reason),
        state_name(code, branch.from),
        state_name(code, branch.to)
    );
    let first = step.saturating_sub(SIGHT);
    let recent = (first..=step).map(|step| route.branch(step)).collect();
    let loops = (0..code.k()).filter(|&row| feeds_back(code, row));
    Scene::new(text!("Step {} of {steps}", step + 1))
        .pane(circuit(code, Some((step, branch))))
        .beside(path_diagram(framing, steps, first, recent).titled("Path"))
        .facts(loops.flat_map(|row| feedback(code, step, branch, row)))
        .facts((0..code.n()).map(|j| output(framing, step, branch, j)))
        .why(why)
        .line(1)
}
