//! Concatenated codes (Forney, *Concatenated Codes*, 1966).

use super::{BlockCode, CodeError, Received, limits};
use crate::algebra::{Element, Field};

/// Each symbol of an outer codeword is written as its coordinates, which are sent as one codeword of an inner code.
/// Whole words and messages are over the inner code's field, in the order in which they are sent.
#[derive(Clone, Debug)]
pub struct Concatenated {
    outer: BlockCode,
    inner: BlockCode,
    /// Which parts are sent with their highest power first.
    pub reversed: Reversals,
}

/// Which parts of a concatenated word are sent with their highest power first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reversals {
    /// The outer codeword.
    pub outer: bool,
    /// Each inner codeword.
    pub inner: bool,
    /// The coordinates of each outer symbol.
    pub coordinates: bool,
}

/// Converts between the order of storage and the order of transmission.
fn reversed_if<T>(is_reversed: bool, items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    if is_reversed {
        items.reverse();
    }
    items
}

impl Concatenated {
    /// For an outer code over GF(pᵐ), the inner code must be over GF(p), with k = m.
    pub fn new(outer: BlockCode, inner: BlockCode) -> Result<Concatenated, CodeError> {
        let (p, k) = (outer.field().characteristic(), outer.field().degree());
        if inner.field().size() != p || inner.k() != k {
            return Err(CodeError::InnerCode { p, k });
        }
        limits::MATRIX_ROWS.check(inner.n())?;
        limits::BITS.check(inner.n() * outer.n())?;
        Ok(Concatenated { outer, inner, reversed: Reversals::default() })
    }

    /// The outer code.
    pub fn outer(&self) -> &BlockCode {
        &self.outer
    }

    /// The inner code.
    pub fn inner(&self) -> &BlockCode {
        &self.inner
    }

    /// The field of the symbols that are sent.
    pub fn field(&self) -> &Field {
        self.inner.field()
    }

    /// The length.
    pub fn n(&self) -> usize {
        self.outer.n() * self.inner.n()
    }

    /// The dimension.
    pub fn k(&self) -> usize {
        self.outer.k() * self.inner.k()
    }

    /// The message of a codeword.
    ///
    /// # Panics
    /// If the word does not have n symbols.
    pub fn message_of(&self, codeword: &[Element]) -> Vec<Element> {
        assert_eq!(codeword.len(), self.n(), "a codeword has n symbols");
        let symbol = |block: &[Element]| self.symbol_of(&reversed_if(self.reversed.inner, block.to_vec()));
        self.message_in(&reversed_if(self.reversed.outer, codeword.chunks(self.inner.n()).map(symbol)))
    }

    /// The codeword of a message.
    ///
    /// # Panics
    /// If the message does not have k symbols.
    pub fn encode(&self, message: &[Element]) -> Vec<Element> {
        assert_eq!(message.len(), self.k(), "a message has k symbols");
        self.blocks(&self.outer.encode(&self.outer_message(message)))
    }

    /// The coordinates of an outer symbol, as they are sent.
    pub fn coordinates(&self, symbol: Element) -> Vec<Element> {
        reversed_if(self.reversed.coordinates, self.outer.field().coordinates(symbol))
    }

    fn read(&self, spelled: Vec<Element>) -> Element {
        self.outer.field().from_coordinates(&reversed_if(self.reversed.coordinates, spelled))
    }

    /// Groups the symbols of a whole message into the outer code's message.
    pub fn outer_message(&self, message: &[Element]) -> Vec<Element> {
        reversed_if(self.reversed.outer, message.chunks(self.inner.k()).map(|chunk| self.read(chunk.to_vec())))
    }

    /// The whole message that an outer codeword carries.
    pub fn message_in(&self, outer_codeword: &[Element]) -> Vec<Element> {
        let symbols = reversed_if(self.reversed.outer, self.outer.message_of(outer_codeword));
        symbols.into_iter().flat_map(|symbol| self.coordinates(symbol)).collect()
    }

    /// The inner codeword of an outer symbol, as it is sent.
    pub fn block(&self, symbol: Element) -> Vec<Element> {
        reversed_if(self.reversed.inner, self.inner.encode(&reversed_if(self.reversed.inner, self.coordinates(symbol))))
    }

    /// The whole codeword of an outer one.
    pub fn blocks(&self, outer_codeword: &[Element]) -> Vec<Element> {
        reversed_if(self.reversed.outer, outer_codeword).into_iter().flat_map(|&symbol| self.block(symbol)).collect()
    }

    /// The outer symbol that an inner codeword carries.
    pub(crate) fn symbol_of(&self, inner_codeword: &[Element]) -> Element {
        self.read(reversed_if(self.reversed.inner, self.inner.message_of(inner_codeword)))
    }

    /// The block at a place of a whole word, as a word of the inner code.
    pub(crate) fn inner_word(&self, whole: &Received, place: usize) -> Received {
        let length = self.inner.n();
        whole.part(reversed_if(self.reversed.inner, place * length..(place + 1) * length).into_iter())
    }

    /// The outer word, from a symbol for each block in the order of sending.
    pub fn outer_word(&self, symbols: impl Iterator<Item = Option<Element>>) -> Received {
        reversed_if(self.reversed.outer, symbols).into_iter().collect()
    }
}
