//! Why a mask costs nothing, and why the bytes are dealt out.

use std::sync::Arc;

use crate::algebra::Element;
use crate::notation::Alphabet;
use crate::qr::{Contents, Symbol};
use crate::scene::{Op, Value};
use crate::text::counted;
use crate::timeline::{Argument, both, comes_to, equal};

/// Some modules as they are seen, and the pattern that was added to them.
pub type Masked = [Vec<Element>; 2];

/// An erased module is read as light.
pub fn first_byte(symbol: &Symbol, contents: &Contents) -> Masked {
    let places = || contents.places(0).iter();
    let seen = places().map(|&place| Element::from(symbol.get(place) == Some(true)));
    [seen.collect(), places().map(|place| contents.masked.contains(place).into()).collect()]
}

pub fn mask([seen, pattern]: &Masked) -> Argument {
    let a = Alphabet::bits();
    let leaf = |symbol: &'static str, word: &[Element]| a.of_word(word).called(symbol);
    let mut blot = vec![Element::ZERO; seen.len()];
    blot[0] = Element::ONE;
    let (bits, blotted) =
        (leaf("bits", &a.field.add_words(seen, pattern)), leaf("blotted", &a.field.add_words(seen, &blot)));
    let (seen, pattern) = (leaf("seen", seen), leaf("mask", pattern));
    Argument::new("Why a mask can be taken off before decoding")
        .line(
            "What is printed is the bits plus a known pattern",
            [equal(seen.clone(), bits.clone() + pattern.clone())],
            "The pattern breaks up blank areas, and shapes that look like the large squares in the corners.",
        )
        .line(
            "Adding the pattern again gives the bits back",
            [equal(bits.clone(), seen.clone() + pattern.clone())],
            "Modulo 2, adding the same pattern twice changes nothing.",
        )
        .line(
            "One wrong module is one wrong bit, with or without the mask",
            both(Op::Distance.of([blotted.clone(), seen]), Op::Distance.of([blotted + pattern, bits])),
            "So the mask does not spread errors, and the decoder does not need to know about it.",
        )
}

pub fn blocks(contents: &Arc<Contents>) -> Argument {
    let (count, first) = (contents.blocks.len(), &contents.blocks[0]);
    let radius = (first.bytes.len() - first.data) / 2;
    let number = |symbol: &'static str, count: usize| Value::from(count).called(symbol);
    let checks = number("bytes", first.bytes.len()) - number("data", first.data);
    let run = count * radius;
    let hit = contents.owners.iter().take(run).filter(|owner| owner.block == 0).count();
    Argument::new("Why the text survives a blot")
        .line(
            text!("Each block is a Reed–Solomon word, which can correct {}", counted(radius, "byte")),
            [comes_to(Op::Div.of([checks, 2.into()]), radius)],
            "A byte's eight modules lie together, and it is one error however many of them are wrong.",
        )
        .line(
            text!("The bytes go to {} in turn, so a run of them is shared evenly", counted(count, "block")),
            [comes_to(number("blocks", count) * radius, run)
                .note(text!("bytes from the start, of which block 1 has {hit}"))],
            "So after a blot of about that length, no block has more errors than it can correct. Every block is \
             restored, and so is the text.",
        )
}
