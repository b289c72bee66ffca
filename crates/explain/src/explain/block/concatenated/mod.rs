//! Concatenated codes, in which each symbol of an outer codeword is sent as an inner codeword.

mod decoding;
mod encoding;
mod picture;

use std::sync::Arc;

pub use decoding::ReceivedBlocks;
pub use encoding::tell_encoding;

use crate::algebra::Element;
use crate::codes::Received;
use crate::explain::block::{WordNames, reasons};
use crate::model::ConcatenatedBlocks;
use crate::scene::{Cell, Name, Pane, Scene, Table};
use crate::timeline::{Recorder, Stage};

const SENT: Name = Name::of("sent");

const OUTER: WordNames = WordNames {
    title: Some("Outer word"),
    received: Name::of("y"),
    error: Name::of("z"),
    codeword: Name::of("w"),
    message: Name::shown_as("outer", "u"),
    ..WordNames::USUAL
};

impl ConcatenatedBlocks {
    fn argue(self: &Arc<Self>, out: &mut Recorder) {
        for stage in [Stage::Start, Stage::Outer, Stage::Inner, Stage::Codeword, Stage::Message, Stage::Failed] {
            out.reason(stage, self, reasons::concatenation::distances);
        }
    }

    fn both_codes(&self, title: &'static str) -> Scene {
        Scene::new(title).pane(self.outer.summary()).pane(self.inner.summary())
    }

    /// Each outer symbol beside its block, and the errors in the block if a word was received.
    fn encoded_pane(self: &Arc<Self>, outer_codeword: &[Element], rows: usize, received: Option<Received>) -> Pane {
        let symbols = self.outer.layout.arrange(outer_codeword);
        let length = self.inner.code.n();
        let columns = columns![
            ("block", ""),
            ("outer symbol", self.outer.symbols.widest()),
            ("spelled", ""),
            ("encoded", self.inner.symbols.widest_word(length)),
            (if received.is_some() { "wrong" } else { "" }, ""),
        ];
        let table = Table::tableau_with(&columns, rows, self, move |this, i| {
            let (a, number) = (&this.inner.symbols, this.number(i));
            let block = this.whole.block(symbols[i]);
            let wrong = |word: &Received| (0..length).filter(|&j| word.get(i * length + j) != Some(block[j])).count();
            let wrong = received.as_ref().map(wrong).map(|count| Cell::from(count).error_toned(count == 0));
            vec![
                Cell::text(number),
                OUTER.codeword.at(number).cell(this.outer.symbols.of(symbols[i])),
                a.of_word(this.whole.coordinates(symbols[i])).into(),
                SENT.at(number).cell(a.of_word(block)),
                wrong.unwrap_or_default(),
            ]
        });
        table.growing_to(self.outer.code.n()).titled("Blocks")
    }
}
