//! Minimum-distance decoding by trying every codeword (Roth, *Introduction to Coding Theory*, section 1.3).

use std::cmp::Ordering;
use std::mem;

use super::{Correction, Decode, Failure, check_word, finished};
use crate::algebra::{Element, Field, Matrix, weight};
use crate::codes::{BlockCode, CodeError, Received, limits};

/// Every word of a code, by message, the last symbol fastest.
#[derive(Clone, Debug)]
pub struct Codewords {
    f: Field,
    generator: Matrix,
    /// The current message.
    pub message: Vec<Element>,
    /// Its codeword.
    pub word: Vec<Element>,
    started: bool,
}

impl Codewords {
    /// The codewords of a code, unless they are too many to search.
    pub fn new(code: &BlockCode) -> Result<Codewords, CodeError> {
        limits::SEARCH.check(limits::CODEWORDS.check_power(code.field().size(), code.k())? * code.n())?;
        Ok(Codewords::spanned_by(code.field(), code.generator_matrix()?))
    }

    /// The words that the rows of a matrix span.
    pub fn spanned_by(f: &Field, generator: Matrix) -> Codewords {
        let message = vec![Element::ZERO; generator.height()];
        let word = vec![Element::ZERO; generator.width()];
        Codewords { f: f.clone(), generator, message, word, started: false }
    }

    /// Moves to the next message in counting order. The codeword is updated by one row for each symbol that changes.
    pub fn advance(&mut self) -> Option<&[Element]> {
        if mem::replace(&mut self.started, true) {
            let wheel = self.message.iter().rposition(|symbol| symbol.value() + 1 < self.f.size())?;
            for i in wheel..self.message.len() {
                let next_symbol = Element((self.message[i].value() + 1) % self.f.size());
                self.f.add_multiple(&mut self.word, self.f.sub(next_symbol, self.message[i]), self.generator.row(i));
                self.message[i] = next_symbol;
            }
        }
        Some(&self.word)
    }

    /// The codeword with this index in the enumeration.
    pub fn nth(&self, index: usize) -> Vec<Element> {
        self.generator.combine(&nth_message(index, self.generator.height(), &self.f), &self.f)
    }

    /// The same words, to be compared with one that was received.
    pub(super) fn against(&self, received: &Received) -> Result<Codewords, Failure> {
        check_word(received, &self.f, self.generator.width()).map(|()| self.clone())
    }

    /// Takes a received word to the word with this number.
    pub(super) fn correction(&self, received: &Received, index: usize) -> Correction {
        Correction::from_codeword(received, self.nth(index), &self.f)
    }
}

/// The message with this index in the enumeration of [`Codewords`].
pub fn nth_message(mut index: usize, k: usize, f: &Field) -> Vec<Element> {
    let mut message = vec![Element::ZERO; k];
    for symbol in message.iter_mut().rev() {
        *symbol = Element((index % f.size() as usize) as u32);
        index /= f.size() as usize;
    }
    message
}

/// Compares a word with every codeword, and keeps the first that differs from it in the fewest places.
#[derive(Clone, Debug)]
pub struct NearestCodeword {
    /// The enumeration of the codewords.
    pub codewords: Codewords,
    received: Received,
    tried: usize,
    /// The first codeword at the least distance so far: its number, and that distance.
    pub best: Option<(usize, usize)>,
    /// How many codewords are at that distance.
    pub ties: usize,
    /// The least nonzero weight so far. At the end it is the code's minimum distance.
    pub lightest: usize,
}

/// One step of [`NearestCodeword`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The codeword's number, from 0.
    pub index: usize,
    /// The places where it differs from the word, erased ones aside.
    pub distance: usize,
    /// How this distance compares with the least before it.
    pub against_best: Ordering,
}

impl NearestCodeword {
    /// Starts on a received word.
    pub fn new(codewords: &Codewords, received: &Received) -> Result<NearestCodeword, Failure> {
        let (codewords, lightest) = (codewords.against(received)?, received.symbols().len());
        Ok(NearestCodeword { codewords, received: received.clone(), tried: 0, best: None, ties: 0, lightest })
    }
}

impl Decode for NearestCodeword {
    fn finish(self) -> Result<Correction, Failure> {
        let NearestCodeword { codewords, received, best, .. } = finished(self);
        Ok(codewords.correction(&received, best.ok_or(Failure::NoCandidate)?.0))
    }
}

impl Iterator for NearestCodeword {
    type Item = Comparison;
    fn next(&mut self) -> Option<Comparison> {
        let word = self.codewords.advance()?;
        let index = self.tried;
        let distance = self.received.distance(word);
        if index > 0 {
            self.lightest = self.lightest.min(weight(word));
        }
        let against_best = distance.cmp(&self.best.map_or(usize::MAX, |(_, least)| least));
        if against_best.is_lt() {
            self.best = Some((index, distance));
            self.ties = 0;
        }
        self.ties += usize::from(against_best.is_le());
        self.tried += 1;
        Some(Comparison { index, distance, against_best })
    }
}
