//! A word as it arrives.

use std::ops::Neg;
use std::sync::Arc;

use super::CodeError;
use crate::algebra::{Element, Field};

/// An infinite ratio is held as this, so that sums and differences of ratios are numbers.
const CERTAIN: f64 = 1e100;

/// A word in which some symbols may be erased. Erased symbols read as 0. Cloning shares the symbols.
///
/// A [soft](Received::soft) word also says how sure each bit is. A hard decoder reads only its symbols.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Received {
    symbols: Arc<[Element]>,
    erased: Arc<[usize]>,
    ratios: Option<Arc<[f64]>>,
}

/// No ratio is NaN.
impl Eq for Received {}

impl Received {
    /// From the log-likelihood ratio ln(P(0)/P(1)) of each bit of each symbol, the lowest bit first.
    /// A ratio below 0 decides for 1, and a symbol with a ratio of 0 is erased.
    pub fn soft(f: &Field, ratios: &[f64]) -> Result<Received, CodeError> {
        if f.characteristic() != 2 || !ratios.len().is_multiple_of(f.degree()) || ratios.iter().any(|l| l.is_nan()) {
            return Err(CodeError::NotSoft);
        }
        let decide = |bits: &[f64]| {
            let value = bits.iter().rev().fold(0, |value, &ratio| value << 1 | u32::from(ratio < 0.0));
            (!bits.contains(&0.0)).then_some(Element(value))
        };
        let held = ratios.iter().map(|ratio| ratio.clamp(-CERTAIN, CERTAIN)).collect();
        Ok(Received { ratios: Some(held), ..ratios.chunks(f.degree()).map(decide).collect() })
    }

    /// The same word as a soft one, with every bit that is not erased equally sure.
    pub fn with_certainty(&self, f: &Field, size: f64) -> Result<Received, CodeError> {
        let ratio =
            |symbol: Option<Element>, bit| symbol.map_or(0.0, |a| if a.0 >> bit & 1 == 1 { -size } else { size });
        let ratios = self.iter().flat_map(|symbol| (0..f.degree()).map(move |bit| ratio(symbol, bit)));
        Received::soft(f, &ratios.collect::<Vec<_>>())
    }

    /// The ratio of each bit, if the word is soft.
    pub fn ratios(&self) -> Option<&[f64]> {
        self.ratios.as_deref()
    }

    /// The number of ratios for each symbol, which is 0 in a hard word.
    pub fn width(&self) -> usize {
        self.ratios().map_or(0, |ratios| ratios.len() / self.symbols.len().max(1))
    }

    /// The ratios of one symbol's bits.
    pub fn ratios_at(&self, index: usize) -> &[f64] {
        &self.ratios().unwrap_or_default()[index * self.width()..][..self.width()]
    }

    /// The bits, numbered as the ratios are, at which `word` goes against a ratio's sign.
    pub fn contradicted<'a>(&'a self, word: &'a [Element]) -> impl Iterator<Item = (usize, f64)> + 'a {
        let (ratios, width) = (self.ratios().unwrap_or_default(), self.width().max(1));
        let bits = word.iter().flat_map(move |symbol| (0..width).map(move |bit| symbol.0 >> bit & 1 == 1));
        let pairs = ratios.iter().copied().zip(bits).enumerate();
        pairs
            .filter(|&(_, (ratio, is_one))| if is_one { ratio > 0.0 } else { ratio < 0.0 })
            .map(|(i, pair)| (i, pair.0))
    }

    /// The cost of `word`: the total magnitude of the ratios that it contradicts, or for a hard word its
    /// [distance](Received::distance). The most likely codeword has the lowest cost.
    pub fn cost(&self, word: &[Element]) -> f64 {
        match self.ratios {
            Some(_) => self.contradicted(word).fold(0.0, |sum, (_, ratio)| sum + ratio.abs()),
            None => self.distance(word) as f64,
        }
    }

    /// The word at some indices.
    pub fn part(&self, indices: impl Iterator<Item = usize> + Clone) -> Received {
        let ratios = self.ratios().map(|_| indices.clone().flat_map(|i| self.ratios_at(i)).copied().collect());
        Received { ratios, ..indices.map(|i| self.get(i)).collect() }
    }

    /// The same word with each erasure replaced by 0, for a decoder that cannot use erasures.
    pub fn filled(&self) -> Received {
        Received { erased: Arc::default(), ..self.clone() }
    }

    /// Whether this is a word of n symbols of a field.
    pub fn fits(&self, f: &Field, n: usize) -> bool {
        super::check_word(f, n, &self.symbols).is_ok()
            && (self.ratios.is_none() || f.characteristic() == 2 && self.width() == f.degree())
    }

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
        if self.erased.binary_search(&index).is_ok() { None } else { self.symbols.get(index).copied() }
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
        Received { symbols, erased: erased.into(), ratios: None }
    }
}

impl From<&[Element]> for Received {
    fn from(symbols: &[Element]) -> Received {
        Received { symbols: symbols.into(), ..Received::default() }
    }
}

/// A binary word as a log-likelihood ratio for each bit, which is positive for 0 and negative for 1.
///
/// Every decoder takes a [`Received`]. Those for convolutional and turbo codes take it through this trait, so they also
/// accept a plain list of ratios.
pub trait SoftBits {
    /// The ratio of each bit.
    fn bit_ratios(&self) -> Vec<f64>;
}

/// A hard word has +1 for 0, −1 for 1, and 0 for an erasure. A word over a larger field has no ratios, so decoding it
/// fails.
impl SoftBits for Received {
    fn bit_ratios(&self) -> Vec<f64> {
        if !self.fits(&Field::binary(), self.symbols.len()) {
            return Vec::new();
        }
        let sign = |bit: Option<Element>| bit.map_or(0.0, |bit| if bit.is_zero() { 1.0 } else { -1.0 });
        self.ratios().map_or_else(|| self.iter().map(sign).collect(), <[f64]>::to_vec)
    }
}

/// The numbers must be of a signed type, so that hard bits held as `u8` or `bool` cannot be mistaken for ratios.
impl<T: Copy + Into<f64> + Neg> SoftBits for [T] {
    fn bit_ratios(&self) -> Vec<f64> {
        self.iter().map(|&ratio| ratio.into()).collect()
    }
}

impl<T: Copy + Into<f64> + Neg, const N: usize> SoftBits for [T; N] {
    fn bit_ratios(&self) -> Vec<f64> {
        self[..].bit_ratios()
    }
}

impl<T: Copy + Into<f64> + Neg> SoftBits for Vec<T> {
    fn bit_ratios(&self) -> Vec<f64> {
        self[..].bit_ratios()
    }
}

impl<T: SoftBits + ?Sized> SoftBits for &T {
    fn bit_ratios(&self) -> Vec<f64> {
        (**self).bit_ratios()
    }
}

impl<T: SoftBits + ?Sized> SoftBits for Arc<T> {
    fn bit_ratios(&self) -> Vec<f64> {
        (**self).bit_ratios()
    }
}
