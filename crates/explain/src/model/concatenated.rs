//! Concatenated codes, in which each symbol of an outer codeword is sent as an inner codeword.

use super::Block;
use crate::codes::{CodeError, Concatenated, Reversals};
use crate::notation::{Layout, Order};

/// A concatenated code, with the way in which the reader writes about each part.
#[derive(Clone, Debug)]
pub struct ConcatenatedBlocks {
    pub whole: Concatenated,
    pub outer: Block,
    pub inner: Block,
    /// The order of an outer symbol's coordinates, and the number of the first position.
    pub layout: Layout,
}

impl ConcatenatedBlocks {
    /// Each part is sent in the order in which the reader writes it.
    pub fn new(outer: Block, inner: Block, layout: Layout) -> Result<ConcatenatedBlocks, CodeError> {
        let mut whole = Concatenated::new(outer.code.clone(), inner.code.clone())?;
        let is_reversed = |layout: Layout| layout.order == Order::Descending;
        whole.reversed = Reversals {
            outer: is_reversed(outer.layout),
            inner: is_reversed(inner.layout),
            coordinates: is_reversed(layout),
        };
        Ok(ConcatenatedBlocks { whole, outer, inner, layout })
    }

    /// The number by which the reader knows the block at a place from the left.
    pub fn number(&self, place: usize) -> usize {
        place + self.outer.layout.base
    }
}
