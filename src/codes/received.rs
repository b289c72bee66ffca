//! A word as it arrives.

use std::sync::Arc;

use crate::algebra::Element;

/// A word in which some symbols may be erased. Erased symbols read as 0. Cloning shares the symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Received {
    symbols: Arc<[Element]>,
    erased: Arc<[usize]>,
}

impl Received {
    /// The symbols, with 0 where one is erased.
    pub fn symbols(&self) -> &Arc<[Element]> {
        &self.symbols
    }

    /// The erased indices, ascending.
    pub fn erased(&self) -> &Arc<[usize]> {
        &self.erased
    }

    /// The symbol at an index, unless it is erased.
    pub fn get(&self, index: usize) -> Option<Element> {
        self.symbols.get(index).copied().filter(|_| self.erased.binary_search(&index).is_err())
    }

    /// Every symbol in turn, and `None` for an erased one.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Option<Element>> + ExactSizeIterator {
        (0..self.symbols.len()).map(|index| self.get(index))
    }

    /// The number of places, erased ones aside, where this word differs from `word`.
    pub fn distance(&self, word: &[Element]) -> usize {
        let differing = self.symbols.iter().zip(word).filter(|(a, b)| a != b).count();
        differing - self.erased.iter().filter(|&&index| word.get(index).is_some_and(|symbol| !symbol.is_zero())).count()
    }
}

impl FromIterator<Option<Element>> for Received {
    fn from_iter<I: IntoIterator<Item = Option<Element>>>(symbols: I) -> Received {
        let mut erased = Vec::new();
        let read = |(index, symbol): (usize, Option<Element>)| {
            if symbol.is_none() {
                erased.push(index);
            }
            symbol.unwrap_or_default()
        };
        let symbols = symbols.into_iter().enumerate().map(read).collect();
        Received { symbols, erased: erased.into() }
    }
}

impl From<&[Element]> for Received {
    fn from(symbols: &[Element]) -> Received {
        Received { symbols: symbols.into(), erased: Arc::default() }
    }
}
