//! Turbo codes: two encoders with an interleaver between them, and two decoders that take turns.

mod convergence;
pub mod decode;
pub mod encode;
pub mod inspect;
mod pictures;
mod reasons;
mod tables;

use super::trellis::generator_text;
use crate::codes::Termination;
use crate::model::NamedTurbo;
use crate::scene::{Cell, Name, Pane, Table};
use crate::text::{Text, counted};

const INTERLEAVER: Name = Name::shown_as("interleaver", "π");

impl NamedTurbo {
    pub fn summary(&self) -> Vec<(Text, Cell)> {
        let (code, framing) = (&self.code, self.code.constituent());
        let tails = 4 * framing.tail();
        let sent = match code.n() - tails {
            whole if whole == 3 * code.k() => text!("3 for each of the {} message bits", code.k()),
            punctured => text!("{punctured} for the {} message bits, after puncturing", code.k()),
        };
        let ends = match framing.termination() {
            Termination::Zero => text!(", and {tails} in the two tails"),
            Termination::Truncated => ", with no tails".into(),
            _ => "; both encoders are tail-biting".into(),
        };
        let states = counted(framing.code().states(), "state");
        vec![
            Cell::text(text!("two of {}, with {states}", generator_text(framing.code()))).labelled("encoders"),
            Cell::text(self.interleaver.clone()).named(INTERLEAVER).labelled("interleaver"),
            Cell::text(sent + ends).labelled("bits sent"),
        ]
    }

    fn pane(&self) -> Pane {
        Table::list(self.summary()).titled("The code")
    }
}
