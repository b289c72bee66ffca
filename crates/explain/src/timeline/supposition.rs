//! The step at which a decode takes the reader's value in place of its own.

use super::{Argument, Step};
use crate::scene::{Cell, Name, Quantity, Scene, Table, Tone, Value};

pub fn step(quantity: Quantity, truth: Value, supposed: Value) -> Step {
    let fact = Name::of("supposed").fact(supposed).tone(Tone::Marked);
    let rows = vec![Cell::from(truth).labelled("true"), fact.cell().labelled("supposed")];
    let why =
        "From here on, the decoder works with your value. Undo, or clear the key suppose, to see the true decode.";
    let title = text!("Another value of the {}", quantity.name().replace('_', " "));
    Scene::new(title).pane(Table::list(rows).titled("The change")).fact(fact).why(why).reason(|| {
        Argument::new("Why one changed value matters").line(
            "Each step takes the earlier results on trust",
            [],
            "So a slip is not noticed where it is made. It shows later, as a failure or as a wrong codeword.",
        )
    })
}
