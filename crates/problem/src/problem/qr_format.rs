//! A QR code's format word, which may be given with its mask or without (ISO/IEC 18004, Annex C).

use itertools::Itertools;

use super::arrival::{self, Arrival};
use super::kinds::block::link;
use super::transmission::Link;
use super::{Choice, Key, Read, Setting, Spec, version_1};
use crate::algebra::{Element, Field};
use crate::codes::Received;
use crate::model::Block;
use crate::qr::format_mask;

const NAME: &str = "qr-format";
/// The code's length and dimension.
const SIZE: (usize, usize) = (15, 5);
/// The most that 2·errors + erasures may be.
const ROOM: usize = 6;

/// The keys for words that are known to have no mask, unless the reader says that they have.
pub fn unmasked_by_default(spec: Spec) -> Spec {
    if spec.is_of_standard(NAME) && spec.masked.is_none() { spec.with(Setting::Masked(false)) } else { spec }
}

fn plus_mask(word: &[Element]) -> Vec<Element> {
    Field::binary().add_words(word, &format_mask())
}

/// The link that sends each codeword with the mask added.
pub fn masked_link(block: &Block) -> Link<'_> {
    let layout = block.layout;
    let encode = move |message: &[Element]| layout.arrange(&plus_mask(&block.code.encode(&layout.arrange(message))));
    Link { encode: Box::new(encode), ..link(block) }
}

/// What the decoder is given. The transmission stays as it was typed, since that is what the reader edits.
pub fn without_mask(arrival: Arrival) -> Arrival {
    let (f, mask) = (Field::binary(), format_mask());
    let received = match arrival.received.ratios() {
        Some(ratios) => {
            let turned = ratios.iter().zip(&mask).map(|(&ratio, bit)| if bit.is_zero() { ratio } else { -ratio });
            Received::soft(&f, &turned.collect_vec()).expect("the LLRs came from a soft word")
        }
        None => arrival.received.iter().zip(&mask).map(|(bit, &added)| Some(f.add(bit?, added))).collect(),
    };
    Arrival { received, sent: arrival.sent.as_deref().map(plus_mask), ..arrival }
}

/// The least cost of taking a word for a codeword, or for the one that is known to have been sent. It is infinite if
/// there is no such codeword, or if a hard word is too far from all of them to be corrected.
fn misfit(block: &Block, Arrival { received, sent, .. }: &Arrival) -> f64 {
    if let Some(sent) = sent {
        return if block.code.contains(sent) { received.cost(sent) } else { f64::INFINITY };
    }
    let messages = (0..block.code.k()).map(|_| [Element::ZERO, Element::ONE]).multi_cartesian_product();
    let least = messages.map(|message| received.cost(&block.code.encode(&message))).fold(f64::INFINITY, f64::min);
    let is_beyond_reach = received.ratios().is_none() && 2 * least as usize + received.erased().len() > ROOM;
    if is_beyond_reach { f64::INFINITY } else { least }
}

/// Whether the word is a QR code's format word that still has its mask.
pub fn is_masked(spec: &Spec, block: &Block, is_soft: bool) -> Read<bool> {
    let is_format = spec.is_of_standard(NAME);
    if !is_format || (block.code.n(), block.code.k()) != SIZE || block.code.field().size() != 2 {
        return Ok(false);
    }
    if let Some(stated) = spec.masked {
        return Ok(stated);
    }
    if !spec.has(Key::Received) {
        return Ok(false);
    }
    let plain = arrival::arrival(spec, &link(block), is_soft);
    let masked = arrival::arrival(spec, &masked_link(block), is_soft).map(without_mask);
    let [plain, masked] = [plain, masked].map(|word| word.map_or(f64::INFINITY, |word| misfit(block, &word)));
    let unmasked = Choice::new("a word whose mask has been removed").setting(Key::Masked, false);
    let as_printed = "a word as it appears in the QR code, with the mask 0x5412";
    // Within the code's radius, either reading of a hard word may be the true one.
    let is_in_doubt = masked == plain || !is_soft && plain.is_finite();
    if masked.is_infinite() || masked > plain && !is_in_doubt {
        Ok(false)
    } else if spec.is_version_1(Key::Received) {
        // Such a file was always read without the mask, and it keeps any answer that it had.
        if plain.is_finite() { Ok(false) } else { Err(version_1::changed(spec, Key::Received, unmasked, as_printed)) }
    } else if is_in_doubt {
        let message = "this word can be corrected both as a format word with its mask and as one without";
        Err(spec.question(Key::Received, message, [unmasked, Choice::new(as_printed).setting(Key::Masked, true)]))
    } else {
        Ok(true)
    }
}
