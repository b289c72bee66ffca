//! The 32nd bit of a POCSAG word, which makes the parity of the whole even (ITU-R M.584-2, Annex 1).

use crate::algebra::Element;

/// The bits that are sent: a word of BCH(31,21), and then the parity.
pub const BITS: usize = 32;
/// With the parity the distance is 6, so a word that needs a third change is known to be wrong.
pub const RADIUS: usize = 2;
/// The words after each marker.
pub const BATCH: usize = 16;

pub fn parity(word: &[Element]) -> Element {
    Element::from(crate::algebra::weight(word) % 2 == 1)
}
