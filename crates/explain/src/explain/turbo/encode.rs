//! The turbo encoder: each of its parts in turn, with the two encoders' steps inside.

use std::sync::Arc;

use super::pictures::{self, MOST_WIRED, Part};
use super::{INTERLEAVER, reasons};
use crate::algebra::Element;
use crate::codes::Turbo;
use crate::explain::trellis;
use crate::model::NamedTurbo;
use crate::notation::Alphabet;
use crate::scene::{Cell, Method, Name, Pane, Quantity, Scene, Strip, Tone};
use crate::timeline::{Cancellable, Child, Recorder, Stage};

const INPUTS: [Name; 2] = [Name::of("u"), Name::of("interleaved")];
const PARITY: Name = Name::shown_as("parity", "p");
const TAIL: Name = Name::of("tail");

static METHOD: Method = Method {
    name: "Turbo encoding",
    lines: &[
        "encode the message, and keep the parity",
        "shuffle the message with the interleaver",
        "encode that with a second encoder, and keep its parity",
        "send each message bit with its two parities, and then the tails",
    ],
    invariant: "If a message gives few parity 1s in one encoder, its shuffled copy usually gives many in the other.",
};

/// The first few of the four rows: each encoder's inputs and then its parities, with the tail faint.
fn streams(code: &Turbo, words: &[Arc<[Element]>; 2], rows: usize) -> Pane {
    let labels = ["message", "parity 1", "shuffled", "parity 2"];
    let row = |strip: Strip, (row, label): (usize, &&'static str)| {
        let (word, k) = (words[row / 2].clone(), code.k());
        let name = move |step: usize| match row % 2 {
            0 if step < k => INPUTS[row / 2],
            0 => TAIL.sub(row / 2 + 1),
            _ => PARITY.sub(row / 2 + 1),
        };
        strip.row(*label, "0", move |step| match row < rows {
            true => name(step).cell(Alphabet::bits().of(word[2 * step + row % 2])).tone_if(step >= k, Tone::Faint),
            false => Cell::pending(),
        })
    };
    let tail = if code.steps() > code.k() { text!("the tails start at {}", code.k()) } else { "".into() };
    labels.iter().enumerate().fold(Strip::new("step", 0, code.steps()), row).titled("The bits").detailed(tail)
}

pub fn tell(out: &mut Recorder, named: &NamedTurbo, message: &[Element]) -> Cancellable<()> {
    let (a, code) = (Alphabet::bits(), &named.code);
    let inputs = [0, 1].map(|encoder| Arc::<[Element]>::from(code.ordered_for(encoder, message)));
    let words = inputs.clone().map(|input| Arc::from(code.constituent().encode(&input)));
    let framed = |title: &'static str, part: Option<Part>, rows: usize| {
        Scene::new(title).pane(pictures::encoder(part)).pane(streams(code, &words, rows))
    };
    let turn = |encoder: usize, scene: Scene| {
        let parities: Vec<Element> = words[encoder].iter().copied().skip(1).step_by(2).collect();
        let (framing, input) = (code.constituent().clone(), inputs[encoder].clone());
        let parity = PARITY.sub(encoder + 1).fact(a.of_word(parities)).from([INPUTS[encoder]]);
        let inside =
            Child::new(["encoder 1", "encoder 2"][encoder], move |out| trellis::encode::encode(out, &framing, &input));
        let tail: Vec<Element> = words[encoder].iter().copied().step_by(2).skip(code.k()).collect();
        let tail = (!tail.is_empty()).then(|| TAIL.sub(encoder + 1).fact(a.of_word(tail)).from([INPUTS[encoder]]));
        let tail = tail.map(|tail| tail.captioned("the tail's inputs").note("they bring the register back to 0"));
        scene
            .facts(tail)
            .fact(parity.captioned(text!("parity {}, tail included", encoder + 1)))
            .line(2 * encoder)
            .child(inside)
    };
    for stage in [Stage::Start, Stage::Encoder1, Stage::Interleaver, Stage::Encoder2, Stage::Codeword] {
        out.reason(stage, code, reasons::interleaving);
    }
    out.method(&METHOD).show(Stage::Start, || {
        let why = "A turbo code protects the same message twice, in two different orders. Each encoder is small enough to \
                   decode on its trellis, yet together they act like one long random code.";
        let fact = INPUTS[0].fact(a.of_word(message));
        Scene::new("The message").pane(pictures::encoder(None)).pane(named.pane()).fact(fact).why(why)
    })?;
    out.show(Stage::Encoder1, || {
        let why = "The first encoder takes the message as it is. Step in to watch its register.";
        turn(0, framed("The first parity", Some(Part::First), 2).why(why))
    })?;
    out.show(Stage::Interleaver, || {
        let why = "The second encoder's input $i$ is message bit $π(i)$. So each bit has different neighbours in the \
                   two encoders.";
        let bit = |bit: usize| Cell::from(a.of(message[bit]));
        let (plain, shuffled) = (|at| bit(at).named(INPUTS[0]), |at| bit(at).named(INPUTS[1]));
        let scene = match code.k() {
            ..=MOST_WIRED => Scene::new("Shuffle the message")
                .pane(pictures::wires(code, [("message".into(), &plain), ("shuffled".into(), &shuffled)], None, false))
                .extra(streams(code, &words, 3)),
            _ => framed("Shuffle the message", Some(Part::Interleaver), 3),
        };
        let fact = INPUTS[1].fact(a.of_word(inputs[1].clone())).from([INPUTS[0], INTERLEAVER]);
        scene.fact(fact.captioned("shuffled")).why(why).line(1)
    })?;
    out.show(Stage::Encoder2, || {
        let why =
            "The second encoder is a copy of the first. Its input bits are not sent, because they are just the message \
             in a different order.";
        turn(1, framed("The second parity", Some(Part::Second), 4).why(why))
    })?;
    let codeword = a.of_word(code.encode(message));
    out.show(Stage::Codeword, || {
        let punctured = code.n() < 3 * code.k() + 4 * code.constituent().tail();
        let why = text!(
            "Each step sends the message bit, parity 1 and parity 2{}.{}",
            if punctured { ", except for the punctured bits" } else { "" },
            if code.steps() > code.k() {
                " Each encoder's tail follows, as pairs of an input bit and its parity bit."
            } else {
                ""
            }
        );
        let fact = Name::of("c").fact(codeword.clone()).from([INPUTS[0], PARITY]);
        framed("The codeword", None, 4).fact(fact).why(why).tone(Tone::Good).line(3)
    })?;
    out.answer(Quantity::Codeword, codeword);
    Ok(())
}
