//! Product codes and interleaved codewords: arrays whose lines are codewords.

mod decoding;
mod encoding;
mod inspect;
mod reasons;

use std::sync::Arc;

pub use decoding::ReceivedArray;
pub use encoding::tell_encoding;
pub use inspect::tell_inspection;

use super::counting;
use crate::algebra::Element;
use crate::codes::ArrayLine;
use crate::model::Array;
use crate::scene::{Cell, Name, Pane, Strip, Table, Tone, Value};
use crate::text::Text;

impl Array {
    fn called(&self, line: ArrayLine) -> String {
        match line {
            ArrayLine::Row(i) => format!("row {}", i + self.base()),
            ArrayLine::Column(j) if self.whole.is_interleaving() => format!("word {}", j + self.base()),
            ArrayLine::Column(j) => format!("column {}", j + self.base()),
        }
    }

    fn word(&self, word: &[Element]) -> Value {
        self.symbols().of_word(word)
    }

    /// A line of a whole array, as the reader writes it.
    fn line_of(&self, array: &[Element], line: ArrayLine) -> Value {
        self.block(line).word(&self.whole.places(line).iter().map(|&place| array[place]).collect::<Vec<_>>())
    }

    fn symbol(&self, symbol: Option<Element>) -> Cell {
        symbol.map_or_else(Cell::erased, |symbol| self.symbols().of(symbol).into())
    }

    /// The array, with a cell for each place and one at the end of each line. As in the books, interleaved codewords
    /// lie across the page, and so are sent by columns.
    fn table(
        self: &Arc<Self>,
        focus: usize,
        cell: impl Fn(usize) -> Cell + Send + Sync + 'static,
        margin: impl Fn(ArrayLine) -> Cell + Send + Sync + 'static,
    ) -> Table {
        let (this, height, width, base) = (self.clone(), self.whole.height(), self.whole.width(), self.base());
        let numbers = |count: usize| move |i: usize| if i < count { Text::from(i + base) } else { Text::default() };
        let entry = move |i: usize, j: usize| match (i < height, j < width) {
            (true, true) => cell(i * width + j),
            (true, false) => margin(ArrayLine::Row(i)),
            (false, true) => margin(ArrayLine::Column(j)),
            (false, false) => Cell::default(),
        };
        let (sample, row, column) = (self.symbols().widest(), focus / width, focus % width);
        if self.whole.is_interleaving() {
            let label = move |j| this.called(ArrayLine::Column(j)).into();
            Table::grid((width, height + 1), sample, numbers(height), label, move |j, i| entry(i, j))
                .focused_on(column, row)
        } else {
            Table::grid((height + 1, width + 1), sample, numbers(width), numbers(height), entry).focused_on(row, column)
        }
    }

    /// The place in the frame of a cell of that table, unless it is in the margin.
    fn place_of(&self, row: usize, column: usize) -> Option<usize> {
        let (i, j) = if self.whole.is_interleaving() { (column, row) } else { (row, column) };
        (i < self.whole.height() && j < self.whole.width()).then(|| i * self.whole.width() + j)
    }

    fn title(&self) -> &'static str {
        if self.whole.is_interleaving() { "The array, sent column by column" } else { "The array, sent row by row" }
    }

    /// An array of errors.
    fn pattern(self: &Arc<Self>, error: Vec<Element>) -> Table {
        let (this, first) = (self.clone(), error.iter().position(|symbol| !symbol.is_zero()).unwrap_or(0));
        let cell = move |place: usize| this.symbol(Some(error[place])).error_toned(error[place].is_zero());
        self.table(first, cell, |_| Cell::default())
    }

    /// The positions of the frame, with the word or the row that each belongs to.
    fn strip(&self) -> Strip {
        let (width, base, strip) =
            (self.whole.width(), self.base(), Strip::new("i", self.base() as i64, self.whole.n()));
        let faint = move |number: usize| Cell::text(number + base).tone(Tone::Faint);
        match self.whole.is_interleaving() {
            true => strip.row("word", width, move |place| faint(place % width)),
            false => strip.row("row", self.whole.height(), move |place| faint(place / width)),
        }
    }

    /// Adds a whole word to a strip.
    fn with_word(
        self: &Arc<Self>,
        strip: Strip,
        name: Name,
        cell: impl Fn(usize) -> Cell + Send + Sync + 'static,
    ) -> Strip {
        let base = self.base();
        strip
            .row(name.symbol(), self.symbols().widest(), move |place| cell(place).named(name.at(place + base)))
            .leading()
    }

    fn frame(&self, strip: Strip) -> Pane {
        strip.titled(text!("The frame · positions {}", counting(self.base())))
    }
}
