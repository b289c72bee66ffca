//! Packed bit strings.

use std::ops::Range;
use std::sync::Arc;

use crate::algebra::Element;

/// Each byte holds its first bit highest. Cloning shares the bytes.
#[derive(Clone, Debug, Default)]
pub struct Bits {
    bytes: Arc<Vec<u8>>,
    length: usize,
}

impl Bits {
    /// The number of leading bits of a [window](Bits::window) that are always valid.
    pub const WINDOW: usize = 56;

    pub fn of_bytes(bytes: impl Into<Arc<Vec<u8>>>) -> Bits {
        let bytes = bytes.into();
        Bits { length: 8 * bytes.len(), bytes }
    }

    pub fn of_word(word: &[Element]) -> Bits {
        word.iter().map(|bit| !bit.is_zero()).collect()
    }

    /// Packs numbers of `width` bits each, with the most significant bit first.
    pub fn of_numbers(numbers: impl IntoIterator<Item = u32>, width: usize) -> Bits {
        numbers
            .into_iter()
            .flat_map(|number| (0..width).rev().map(move |bit| u64::from(number) >> bit & 1 == 1))
            .collect()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.length
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    #[inline]
    pub fn bit(&self, index: usize) -> bool {
        self.bytes[index / 8] >> (7 - index % 8) & 1 == 1
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> {
        (0..self.length).map(|index| self.bit(index))
    }

    pub fn word(&self) -> Vec<Element> {
        self.iter().map(Element::from).collect()
    }

    #[inline]
    pub fn whole_bytes(&self) -> &[u8] {
        &self.bytes[..self.length / 8]
    }

    /// The bytes, with zeros to fill the last.
    pub fn filled(&self) -> Vec<u8> {
        let last = (!self.length.is_multiple_of(8)).then(|| self.bytes[self.length / 8] & !(0xFF >> (self.length % 8)));
        self.whole_bytes().iter().copied().chain(last).collect()
    }

    /// The first `length` bits, or all of them if there are fewer.
    pub fn start(&self, length: usize) -> Bits {
        Bits { bytes: self.bytes.clone(), length: length.min(self.length) }
    }

    /// Some bits as a number, the first highest.
    pub fn number(&self, places: Range<usize>) -> u128 {
        places.fold(0, |number, index| number << 1 | u128::from(self.bit(index)))
    }

    /// The string as numbers of `width` bits each.
    pub fn numbers(&self, width: usize) -> impl Iterator<Item = u32> {
        (0..self.length / width).map(move |i| (self.window(i * width) >> (64 - width)) as u32)
    }

    /// The bits that start at `at`, with the first one in the most significant place.
    #[inline(always)]
    pub fn window(&self, at: usize) -> u64 {
        let rest = self.bytes.get(at / 8..).unwrap_or_default();
        let word = match rest.first_chunk() {
            Some(&bytes) => u64::from_be_bytes(bytes),
            None => rest.iter().rev().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56),
        };
        word << (at % 8)
    }

    /// A copy of some of the bits, inverted if so asked.
    pub fn part(&self, places: Range<usize>, is_inverted: bool) -> Bits {
        let (count, flip) = (places.len().div_ceil(8), if is_inverted { u64::MAX } else { 0 });
        let mut bytes = vec![0; count + 8];
        for first in (0..count).step_by(Bits::WINDOW / 8) {
            bytes[first..first + 8].copy_from_slice(&(self.window(places.start + 8 * first) ^ flip).to_be_bytes());
        }
        bytes.truncate(count);
        Bits { bytes: Arc::new(bytes), length: places.len() }
    }

    /// The exclusive or with another string. The result has the length of this one.
    pub fn plus(mut self, other: &Bits) -> Bits {
        let count = self.bytes.len().min(other.bytes.len());
        let (own, other) = (&mut Arc::make_mut(&mut self.bytes)[..count], &other.bytes[..count]);
        for i in 0..count {
            own[i] ^= other[i];
        }
        self
    }

    /// The number of places at which another string differs from the bits from `at` on.
    #[inline]
    pub fn distance(&self, at: usize, other: &Bits) -> usize {
        let differing = |i: usize| (self.window(at + i) ^ other.window(i)) >> (64 - Bits::WINDOW.min(other.length - i));
        (0..other.length).step_by(Bits::WINDOW).map(|i| differing(i).count_ones() as usize).sum()
    }

    pub fn append(&mut self, other: &Bits) {
        let (bytes, used) = (Arc::make_mut(&mut self.bytes), self.length % 8);
        bytes.truncate(self.length.div_ceil(8));
        if used == 0 {
            bytes.extend_from_slice(&other.bytes[..other.length.div_ceil(8)]);
        } else {
            let last = &mut bytes[self.length / 8];
            *last = *last & !(0xFF >> used) | (other.window(0) >> (56 + used)) as u8;
            bytes.extend_from_slice(&other.part(8 - used..other.length.max(8 - used), false).bytes);
        }
        self.length += other.length;
    }

    /// Removes the first `count` bytes, and returns them.
    pub fn take_bytes(&mut self, count: usize) -> Vec<u8> {
        self.length -= 8 * count;
        Arc::make_mut(&mut self.bytes).drain(..count).collect()
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Bits {
        let (mut bytes, mut length, mut byte) = (Vec::new(), 0usize, 0u8);
        bits.into_iter().for_each(|bit| {
            (byte, length) = (byte << 1 | u8::from(bit), length + 1);
            if length.is_multiple_of(8) {
                bytes.push(byte);
            }
        });
        if !length.is_multiple_of(8) {
            bytes.push(byte << (8 - length % 8));
        }
        Bits { bytes: Arc::new(bytes), length }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::random::SeededRng;

    #[test]
    fn packed_bits_behave_as_a_list_of_them() {
        let mut rng = SeededRng::new(1);
        for _ in 0..300 {
            let [a, b] = [0; 2].map(|_| (0..rng.below(150)).map(|_| rng.below(2) == 1).collect::<Vec<_>>());
            let cut = rng.below(a.len() + 1);
            let (mut joined, list) = (Bits::from_iter(a.clone()).start(cut), [&a[..cut], &b].concat());
            joined.append(&Bits::from_iter(b.clone()));
            assert!(joined.iter().eq(list.clone()) && joined.filled() == Bits::from_iter(list).filled());
            assert!(joined.part(cut..joined.len(), true).iter().eq(b.iter().map(|bit| !bit)));
            let differing = b.iter().zip(joined.iter()).filter(|(one, other)| *one != other).count();
            assert_eq!(joined.distance(0, &Bits::from_iter(b)), differing);
        }
    }
}
