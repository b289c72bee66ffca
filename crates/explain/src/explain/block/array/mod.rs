//! Product codes and interleaved codewords: arrays whose lines are codewords.

mod decoding;
mod encoding;
mod inspect;
mod reasons;

use std::ops::Deref;
use std::sync::Arc;

pub use decoding::Reception;
pub use encoding::tell_encoding;
pub use inspect::tell_inspection;

use super::{Block, counting};
use crate::algebra::Element;
use crate::codes::{ArrayLine, CodeError, Product};
use crate::notation::{Alphabet, Order};
use crate::scene::{Cell, Name, Pane, Strip, Table, Tone, Value};
use crate::text::Text;

/// An array, with the way in which the reader writes about its lines.
#[derive(Clone, Debug)]
pub struct Array {
    pub whole: Product,
    /// None, where codewords are only interleaved.
    pub rows: Option<Block>,
    pub columns: Block,
}

impl Deref for Array {
    type Target = Product;
    fn deref(&self) -> &Product {
        &self.whole
    }
}

impl Array {
    pub fn product(rows: Block, columns: Block) -> Result<Array, CodeError> {
        Ok(Array::of(Product::new(rows.code.clone(), columns.code.clone())?, Some(rows), columns))
    }

    pub fn interleaved(block: Block, depth: usize) -> Result<Array, CodeError> {
        Ok(Array::of(Product::interleaved(block.code.clone(), depth)?, None, block))
    }

    /// Each line is sent in the order in which the reader writes it.
    fn of(mut whole: Product, rows: Option<Block>, columns: Block) -> Array {
        let is_reversed = |block: &Block| block.layout.order == Order::Descending;
        whole.reversed = [rows.as_ref().is_some_and(is_reversed), is_reversed(&columns)];
        Array { whole, rows, columns }
    }

    pub fn name(&self) -> String {
        match &self.rows {
            Some(rows) => format!("rows {}, columns {}", rows.name, self.columns.name),
            None => format!("{} interleaved {} deep", self.columns.name, self.width()),
        }
    }

    pub fn symbols(&self) -> &Alphabet {
        &self.columns.symbols
    }

    /// The number of the first position, row and column.
    pub fn base(&self) -> usize {
        self.columns.layout.base
    }

    /// The code of the rows. Interleaved codewords have none, and never ask.
    pub fn across(&self) -> &Block {
        self.rows.as_ref().unwrap_or(&self.columns)
    }

    fn block(&self, line: ArrayLine) -> &Block {
        if let ArrayLine::Row(_) = line { self.across() } else { &self.columns }
    }

    fn called(&self, line: ArrayLine) -> String {
        match line {
            ArrayLine::Row(i) => format!("row {}", i + self.base()),
            ArrayLine::Column(j) if self.is_interleaving() => format!("word {}", j + self.base()),
            ArrayLine::Column(j) => format!("column {}", j + self.base()),
        }
    }

    fn word(&self, word: &[Element]) -> Value {
        self.symbols().of_word(word)
    }

    /// A line of a whole array, as the reader writes it.
    fn line_of(&self, array: &[Element], line: ArrayLine) -> Value {
        self.block(line).word(&self.places(line).iter().map(|&place| array[place]).collect::<Vec<_>>())
    }

    fn is_on(&self, line: ArrayLine, place: usize) -> bool {
        line == ArrayLine::Row(place / self.width()) || line == ArrayLine::Column(place % self.width())
    }

    fn symbol(&self, symbol: Option<Element>) -> Cell {
        symbol.map_or_else(|| Cell::text("*").tone(Tone::Marked), |symbol| self.symbols().of(symbol).into())
    }

    /// The array, with a cell for each place and one at the end of each line. As in the books, interleaved codewords
    /// lie across the page, and so are sent by columns.
    fn table(
        self: &Arc<Self>,
        focus: usize,
        cell: impl Fn(usize) -> Cell + Send + Sync + 'static,
        margin: impl Fn(ArrayLine) -> Cell + Send + Sync + 'static,
    ) -> Table {
        let (this, height, width, base) = (self.clone(), self.height(), self.width(), self.base());
        let numbers = |count: usize| move |i: usize| if i < count { Text::from(i + base) } else { Text::default() };
        let entry = move |i: usize, j: usize| match (i < height, j < width) {
            (true, true) => cell(i * width + j),
            (true, false) => margin(ArrayLine::Row(i)),
            (false, true) => margin(ArrayLine::Column(j)),
            (false, false) => Cell::default(),
        };
        let (sample, row, column) = (self.symbols().widest(), focus / width, focus % width);
        if self.is_interleaving() {
            let label = move |j| this.called(ArrayLine::Column(j)).into();
            Table::grid((width, height + 1), sample, numbers(height), label, move |j, i| entry(i, j))
                .focused_on(column, row)
        } else {
            Table::grid((height + 1, width + 1), sample, numbers(width), numbers(height), entry).focused_on(row, column)
        }
    }

    fn title(&self) -> &'static str {
        if self.is_interleaving() { "The array, sent column by column" } else { "The array, sent row by row" }
    }

    /// An array of errors.
    fn pattern(self: &Arc<Self>, error: Vec<Element>) -> Table {
        let (this, first) = (self.clone(), error.iter().position(|symbol| !symbol.is_zero()).unwrap_or(0));
        let cell = move |place: usize| this.symbol(Some(error[place])).error_toned(error[place].is_zero());
        self.table(first, cell, |_| Cell::default())
    }

    /// The positions of the frame, with the word or the row that each belongs to.
    fn strip(&self) -> Strip {
        let (width, base, strip) = (self.width(), self.base(), Strip::new("i", self.base() as i64, self.n()));
        let faint = move |number: usize| Cell::text(number + base).tone(Tone::Faint);
        match self.is_interleaving() {
            true => strip.row("word", width, move |place| faint(place % width)),
            false => strip.row("row", self.height(), move |place| faint(place / width)),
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
        strip.row(name.symbol(), self.symbols().widest(), move |place| cell(place).named(name.at(place + base)))
    }

    fn frame(&self, strip: Strip) -> Pane {
        strip.titled(text!("The frame · positions {}", counting(self.base())))
    }
}
