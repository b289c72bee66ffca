//! Arrays whose columns, and perhaps whose rows, are codewords (Elias, "Error-free coding", 1954).

use super::{BlockCode, CodeError, limits};
use crate::algebra::{Element, Field};

/// A product code, or a block of interleaved codewords if the rows have no code. Words and messages are arrays, which
/// are stored and sent row by row.
#[derive(Clone, Debug)]
pub struct Product {
    rows: Option<BlockCode>,
    columns: BlockCode,
    width: usize,
    /// Whether the rows, and the columns, are sent with their highest power first.
    pub reversed: [bool; 2],
}

/// A row or a column of a [`Product`], counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrayLine {
    /// Counted from the top.
    Row(usize),
    /// Counted from the left.
    Column(usize),
}

impl Product {
    /// The arrays whose rows are in one code and whose columns are in another.
    pub fn new(rows: BlockCode, columns: BlockCode) -> Result<Product, CodeError> {
        if rows.field() != columns.field() {
            return Err(CodeError::TwoFields);
        }
        let free = Product::interleaved(columns, rows.n())?;
        Ok(Product { rows: Some(rows), ..free })
    }

    /// Interleaves `depth` codewords. They are the columns, so one symbol of each is sent in turn.
    pub fn interleaved(code: BlockCode, depth: usize) -> Result<Product, CodeError> {
        if depth == 0 {
            return Err(CodeError::Dimensions { n: 0, k: 0 });
        }
        limits::ARRAY.check(depth.saturating_mul(code.n()))?;
        Ok(Product { rows: None, columns: code, width: depth, reversed: [false; 2] })
    }

    /// The field of the symbols.
    pub fn field(&self) -> &Field {
        self.columns.field()
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.columns.n()
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The length.
    pub fn n(&self) -> usize {
        self.height() * self.width
    }

    /// The dimension.
    pub fn k(&self) -> usize {
        self.columns.k() * self.message_width()
    }

    /// The number of columns in a message.
    pub fn message_width(&self) -> usize {
        self.rows.as_ref().map_or(self.width, BlockCode::k)
    }

    /// Whether only the columns are codewords.
    pub fn is_interleaving(&self) -> bool {
        self.rows.is_none()
    }

    /// The lines that must be codewords, rows first.
    pub fn lines(&self) -> impl Iterator<Item = ArrayLine> + use<> {
        let rows = if self.is_interleaving() { 0 } else { self.height() };
        (0..rows).map(ArrayLine::Row).chain((0..self.width).map(ArrayLine::Column))
    }

    /// Where a line's symbols stand in the whole word, from its coefficient of x⁰ up.
    pub fn places(&self, line: ArrayLine) -> Vec<usize> {
        match line {
            ArrayLine::Row(i) => reversed_if((0..self.width).map(|j| i * self.width + j), self.reversed[0]),
            ArrayLine::Column(j) => reversed_if((0..self.height()).map(|i| i * self.width + j), self.reversed[1]),
        }
    }

    /// Whether a line is a codeword.
    pub fn holds(&self, line: ArrayLine, word: &[Element]) -> bool {
        match line {
            ArrayLine::Row(_) => self.rows.as_ref().is_none_or(|code| code.contains(word)),
            ArrayLine::Column(_) => self.columns.contains(word),
        }
    }

    /// The codeword of a message.
    ///
    /// # Panics
    /// If the message does not have k symbols.
    pub fn encode(&self, message: &[Element]) -> Vec<Element> {
        assert_eq!(message.len(), self.k(), "a message has k symbols");
        self.by_columns(&self.encode_rows(message), BlockCode::encode)
    }

    /// The first half of encoding.
    pub fn encode_rows(&self, message: &[Element]) -> Vec<Element> {
        self.by_rows(message, self.message_width(), BlockCode::encode)
    }

    /// The message of a codeword.
    ///
    /// # Panics
    /// If the word does not have n symbols.
    pub fn message_of(&self, codeword: &[Element]) -> Vec<Element> {
        assert_eq!(codeword.len(), self.n(), "a codeword has n symbols");
        self.by_rows(&self.by_columns(codeword, BlockCode::message_of), self.width, BlockCode::message_of)
    }

    fn by_rows(&self, array: &[Element], width: usize, change: Change) -> Vec<Element> {
        let Some(code) = &self.rows else { return array.to_vec() };
        array.chunks(width).flat_map(|row| changed(code, row.iter().copied(), self.reversed[0], change)).collect()
    }

    fn by_columns(&self, array: &[Element], change: Change) -> Vec<Element> {
        let column = |j: usize| array[j..].iter().step_by(self.width).copied();
        let columns: Vec<_> =
            (0..self.width).map(|j| changed(&self.columns, column(j), self.reversed[1], change)).collect();
        (0..columns[0].len()).flat_map(|i| columns.iter().map(move |column| column[i])).collect()
    }
}

type Change = fn(&BlockCode, &[Element]) -> Vec<Element>;

fn changed(
    code: &BlockCode,
    line: impl DoubleEndedIterator<Item = Element>,
    is_reversed: bool,
    change: Change,
) -> Vec<Element> {
    reversed_if(change(code, &reversed_if(line, is_reversed)).into_iter(), is_reversed)
}

fn reversed_if<T>(items: impl DoubleEndedIterator<Item = T>, is_reversed: bool) -> Vec<T> {
    if is_reversed { items.rev().collect() } else { items.collect() }
}
