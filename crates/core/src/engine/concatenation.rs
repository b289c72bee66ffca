//! Decoding a concatenated code in two stages (Forney, *Concatenated Codes*, 1966).

use std::sync::Arc;

use super::{Correction, Decode, Failure, WordDecoder, check_word, finished};
use crate::algebra::Element;
use crate::codes::{Concatenated, Received};

/// Decodes an inner block at each step, and at the end the outer word. A block that fails is erased in that word.
#[derive(Clone)]
pub struct ConcatenatedDecoder {
    code: Concatenated,
    received: Received,
    inner: WordDecoder,
    outer: WordDecoder,
    symbols: rpds::VectorSync<Option<Element>>,
}

/// One step of [`ConcatenatedDecoder`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InnerBlock {
    /// The block, as a word of the inner code.
    pub received: Received,
    /// The error found in it and the outer symbol that it then carries, unless the inner decoder failed.
    pub decoded: Option<(Vec<Element>, Element)>,
}

impl ConcatenatedDecoder {
    /// Starts on a received word, with a function that decodes the words of each code.
    pub fn new(
        code: &Concatenated,
        received: &Received,
        inner: impl Fn(&Received) -> Result<Correction, Failure> + Send + Sync + 'static,
        outer: impl Fn(&Received) -> Result<Correction, Failure> + Send + Sync + 'static,
    ) -> Result<ConcatenatedDecoder, Failure> {
        check_word(received, code.field(), code.n())?;
        let (code, received) = (code.clone(), received.clone());
        Ok(ConcatenatedDecoder {
            code,
            received,
            inner: Arc::new(inner),
            outer: Arc::new(outer),
            symbols: Default::default(),
        })
    }

    /// The word for the outer decoder, in which the blocks still to come are erased.
    pub fn outer_word(&self) -> Received {
        self.code.outer_word((0..self.code.outer().n()).map(|place| *self.symbols.get(place)?))
    }

    /// The correction of the whole word that follows from the outer word's.
    pub fn correction(&self, outer: &Correction) -> Result<Correction, Failure> {
        let codeword = outer.codeword.as_ref().filter(|word| word.len() == self.code.outer().n());
        Ok(Correction::from_codeword(
            &self.received,
            self.code.blocks(codeword.ok_or(Failure::NotAWord)?),
            self.code.field(),
        ))
    }
}

impl Iterator for ConcatenatedDecoder {
    type Item = InnerBlock;
    fn next(&mut self) -> Option<InnerBlock> {
        let place = self.symbols.len();
        if place >= self.code.outer().n() {
            return None;
        }
        let received = self.code.inner_word(&self.received, place);
        let decoded = (self.inner)(&received).ok().and_then(|Correction { error, codeword, .. }| {
            Some((error, self.code.symbol_of(&codeword.filter(|word| word.len() == self.code.inner().n())?)))
        });
        self.symbols.push_back_mut(decoded.as_ref().map(|decoded| decoded.1));
        Some(InnerBlock { received, decoded })
    }
}

impl Decode for ConcatenatedDecoder {
    fn finish(self) -> Result<Correction, Failure> {
        let done = finished(self);
        done.correction(&(done.outer)(&done.outer_word())?)
    }
}
