//! A randomiser's register, and its sequence being taken off.

use crate::scene::diagrams::{Circuit, Register, TapLine, Wiring};
use std::sync::Arc;

use super::{Layer, METHOD, Units, spelled};
use crate::algebra::{Element, Field, Poly};
use crate::codes::Bits;
use crate::codes::randomiser::Randomiser;
use crate::notation::Alphabet;
use crate::scene::{Cell, Name, Op, Pane, Scene, Tone};
use crate::text::{Math, Text};
use crate::timeline::{Argument, Cancellable, Child, Narration, Recorder, Stage, both, equal};

const RANDOMISED: Name = Name::of("randomised");
const SEQUENCE: Name = Name::of("sequence");
const PLAIN: Name = Name::of("plain");
const BIT: Name = Name::of("term");
/// The ticks of the register that can be stepped into.
const TICKS: usize = 24;

fn polynomial(randomiser: Randomiser) -> Math {
    Alphabet::bits().descending(&Poly::from_integer(randomiser.polynomial, &Field::binary()))
}

pub fn sequence_text(randomiser: Randomiser) -> Text {
    text!("${}$, which gives {}…", polynomial(randomiser), spelled(&randomiser.bits(32)))
}

/// `sequence` is what was added to `bits`. Under DVB's dispersal it is a packet's share of the register's.
pub fn randomiser(
    out: &mut Recorder,
    layer: Layer,
    randomiser: Randomiser,
    units: &Units,
    bits: &Bits,
    sequence: &Bits,
) -> Cancellable<()> {
    let (stage, units, sequence) = (layer.stage(), units.fitting(bits), sequence.start(bits.len()));
    let plain = bits.clone().plus(&sequence);
    let strip = |rows: &[(Name, &Bits)]| {
        let add = |strip, &(name, bits): &(Name, &Bits)| units.row(strip, name, bits, |_| Tone::Plain);
        rows.iter().fold(units.strip(bits.len()), add).titled("The frame")
    };
    let rows = [(RANDOMISED, bits), (SEQUENCE, &sequence), (PLAIN, &plain)];
    let [before, added, after] = rows.map(|(name, bits)| move |units: &Units| name.fact(units.value(bits)));
    out.method(&METHOD).reason(stage, &[bits.clone(), sequence.clone()], reason).show(stage, || {
        let start = match layer {
            Layer::Dispersal => "every eighth packet, and inverts that one's sync byte. It skips the other sync bytes",
            _ => "every frame",
        };
        Scene::new("Make the sequence")
            .pane(register(randomiser, 0))
            .pane(strip(&rows[..2]))
            .facts([before(&units).quiet(), added(&units).quiet()])
            .why(text!(
                "The sender added this register's output, so that no message gives a long run of one bit. It starts \
                 again with {start}. Step in to see it tick."
            ))
            .line(3)
            .child(Child::new("the register's ticks", move |out| {
                out.narrate(0..TICKS, Narration::new(Stage::Ticks, move |now| tick(randomiser, now.index)))
            }))
    })?;
    out.show(stage, || {
        Scene::new("Take the sequence off")
            .extra(register(randomiser, 0))
            .pane(strip(&rows))
            .fact(after(&units).by(before(&units).known() + added(&units).known()))
            .why(
                "Modulo 2, adding the sequence a second time removes it. A wrong bit stays wrong, and does not affect \
                  any other bit.",
            )
            .line(3)
    })
}

/// The register after a given number of ticks. The oldest bit is on the right, and is the one that goes out.
fn register(randomiser: Randomiser, ticks: usize) -> Pane {
    let degree = randomiser.degree();
    let bits = randomiser.bits(ticks + degree + 1);
    let cell = move |index: usize| BIT.at(index).cell(Alphabet::bits().of(bits.bit(index).into()));
    let line = |label: &str, taps: u64, sum: Cell| TapLine {
        tap: Arc::new(move |tap| (tap > 0 && taps >> (degree - tap) & 1 == 1).then_some(Math::NOTHING)),
        label: label.into(),
        sum,
    };
    let lines = vec![line("fed back", randomiser.polynomial, cell(ticks + degree)), line("out", 1, cell(ticks))];
    let register = Register {
        length: degree,
        input: cell(ticks + degree),
        cell: Arc::new(move |i| cell(ticks + degree - 1 - i)),
        sample: "0".into(),
        wiring: Wiring::Tapped(lines),
        window: None,
    };
    Circuit { registers: vec![register] }.titled(text!("The register of ${}$", polynomial(randomiser)))
}

fn tick(randomiser: Randomiser, ticks: usize) -> Scene {
    let (degree, units) = (randomiser.degree(), Units::bits());
    let bits = randomiser.bits(ticks + degree + 1);
    let value = |index: usize| units.alphabet.of(Element::from(bits.bit(index)));
    let taps = (0..degree).rev().filter(|power| randomiser.polynomial >> power & 1 == 1);
    let sum = Op::Sum.of(taps.map(|power| BIT.at(ticks + power).is(value(ticks + power))));
    Scene::new(text!("Tick {}", ticks + 1))
        .pane(register(randomiser, ticks))
        .pane(
            units
                .row(units.strip(TICKS + degree), BIT, &bits, |_| Tone::Plain)
                .focused(ticks + degree)
                .titled("The sequence"),
        )
        .fact(BIT.at(ticks + degree).fact(value(ticks + degree)).by(sum))
        .why(
            "The oldest bit is the output. The polynomial's lower terms select some of the bits, and their sum is \
             shifted in as the new bit.",
        )
}

fn reason([bits, sequence]: &[Bits; 2]) -> Argument {
    let start = |bits: &Bits| bits.start(16);
    let leaf = |symbol: &'static str, bits: &Bits| Units::bits().value(&start(bits)).called(symbol);
    let error: Bits = (0..16).map(|bit| bit == 0).collect();
    let (plain, damaged) = (leaf("plain", &start(bits).plus(sequence)), leaf("damaged", &start(bits).plus(&error)));
    let (sent, added) = (leaf("randomised", bits), leaf("sequence", sequence));
    Argument::new("Why a randomiser costs nothing, and can hide")
        .line(
            "Adding the sequence twice gives the original bits back",
            [equal(sent.clone(), sent.clone() + added.clone() + added.clone())],
            "These are the first bits. Sender and receiver run the same register from the same start.",
        )
        .line(
            "One wrong bit is still one wrong bit after the sequence is removed",
            both(Op::Distance.of([damaged.clone(), sent]), Op::Distance.of([damaged + added, plain])),
            "The sequence does not depend on the bits, so no error spreads.",
        )
        .line(
            "If the sequence is a codeword, the decoder cannot detect it",
            [],
            "The sum of two codewords is a codeword, and the CCSDS sequence is a codeword. So a frame that is still \
             randomised decodes with no errors, but its message is nonsense.",
        )
}
