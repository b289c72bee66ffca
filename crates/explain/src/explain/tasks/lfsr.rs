//! The shortest shift register that yields a sequence.

use std::sync::Arc;

use super::reasons;
use crate::algebra::Element;
use crate::engine::Massey;
use crate::explain::algebraic::massey::{CONNECTION, LENGTH, Synthesis};
use crate::notation::Alphabet;
use crate::scene::{Name, Quantity, Scene, Strip, Tone};
use crate::text::counted;
use crate::timeline::{Cancellable, Recorder, Stage};

const TERM: Name = Name::of("s");

pub fn tell(out: &mut Recorder, a: &Alphabet, sequence: &[Element]) -> Cancellable<()> {
    let alphabet = a.clone();
    let terms = sequence.to_vec();
    let count = sequence.len();
    let strip = move |taken: usize| {
        Strip::new("i", 0, count)
            .elements(TERM, 0, &alphabet, &terms)
            .focused(taken.saturating_sub(1))
            .titled("Sequence")
    };
    let synthesis = Synthesis {
        alphabet: a.clone(),
        start: Massey::new(&a.field, sequence),
        terms: (TERM, 0),
        above: Arc::new(strip),
        extra: None,
        true_locator: None,
    };
    let about = (a.clone(), sequence.to_vec());
    out.reason(Stage::Massey, &about, reasons::shortest_register).reason(
        Stage::Register,
        &about,
        reasons::shortest_register,
    );
    let done = synthesis.run(
        out,
        "A feedback shift register computes each term from the previous $L$ terms. The algorithm reads the terms one \
         by one, and keeps the shortest register that generates all of them so far.",
    )?;
    let connection = a.of_poly(done.connection());
    let length = done.length();
    out.show(Stage::Register, || {
        let facts = [
            Name::shown_as("connection", "C").fact(connection.clone()).by(CONNECTION.sub(count).is(connection.clone())),
            Name::shown_as("length", "L").fact(length).by(LENGTH.sub(count).is(length)),
        ];
        let unique = if 2 * length <= count {
            "The sequence is at least twice as long as the register, so this register is the only one of its length \
             that does."
        } else {
            "The sequence is less than twice as long as the register, so other registers of this length generate it \
             too."
        };
        let why = text!("No register with fewer than {} generates the sequence. {unique}", counted(length, "cell"));
        Scene::new("The shortest register")
            .pane((synthesis.above)(count))
            .pane(synthesis.register(&done, count))
            .facts(facts)
            .why(why)
            .tone(Tone::Good)
    })?;
    out.answer(Quantity::Connection, connection);
    out.answer(Quantity::Length, length);
    Ok(())
}
