//! The 32nd bit of a POCSAG word, which makes the parity of the whole even (ITU-R M.584-2, Annex 1).

use itertools::Itertools;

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

/// How many bits of a word differ from a codeword's, if the code can correct so many.
fn errors(word: &[Element], is_codeword: impl Fn(&[Element]) -> bool) -> Option<usize> {
    let is_mended = |places: Vec<usize>| {
        let flipped = word.iter().enumerate().map(|(i, bit)| Element::from(bit.is_zero() == places.contains(&i)));
        is_codeword(&flipped.collect_vec())
    };
    (0..=RADIUS).find(|&count| (0..word.len()).combinations(count).any(&is_mended))
}

/// What the last of the 32 bits says about the others.
pub fn parity_remark(sent: &[Option<Element>], is_codeword: impl Fn(&[Element]) -> bool) -> String {
    let verdict = sent.iter().copied().collect::<Option<Vec<_>>>().map(|bits| {
        let is_even = bits.iter().filter(|bit| !bit.is_zero()).count().is_multiple_of(2);
        match (errors(&bits[..BITS - 1], is_codeword), is_even) {
            (Some(0), true) => "holds",
            (Some(0), false) => "fails, so that bit itself is wrong",
            (Some(1), false) | (Some(2), true) => "holds once the word is corrected",
            (Some(1), true) => "fails once the word is corrected, so that bit is wrong too",
            (Some(_), _) => "fails once two bits are corrected, so at least three are wrong: do not trust the result",
            (None, true) => "holds, so an even number of bits is wrong",
            (None, false) => "fails, so an odd number of bits is wrong",
        }
    });
    let verdict = verdict.unwrap_or("cannot be checked, as a bit is erased");
    format!("the last of the 32 bits is a parity, which {verdict}; the results describe the other 31")
}
