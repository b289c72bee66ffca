//! Product codes and interleaved codewords: arrays whose rows and columns are codewords.

use super::Block;
use crate::codes::{ArrayLine, CodeError, Product};
use crate::notation::{Alphabet, Order};

/// An array, with the way in which the reader writes about its lines.
#[derive(Clone, Debug)]
pub struct Array {
    pub whole: Product,
    /// None, where codewords are only interleaved.
    pub rows: Option<Block>,
    pub columns: Block,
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
            None => format!("{} interleaved {} deep", self.columns.name, self.whole.width()),
        }
    }

    pub fn symbols(&self) -> &Alphabet {
        &self.columns.symbols
    }

    /// The number of the first position, row and column.
    pub fn base(&self) -> usize {
        self.columns.layout.base
    }

    /// The code of the rows. Interleaved codewords have no row code, so this gives their column code.
    pub fn across(&self) -> &Block {
        self.rows.as_ref().unwrap_or(&self.columns)
    }

    pub fn block(&self, line: ArrayLine) -> &Block {
        if let ArrayLine::Row(_) = line { self.across() } else { &self.columns }
    }

    pub fn is_on(&self, line: ArrayLine, place: usize) -> bool {
        line == ArrayLine::Row(place / self.whole.width()) || line == ArrayLine::Column(place % self.whole.width())
    }
}
