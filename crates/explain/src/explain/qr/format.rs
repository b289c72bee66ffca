//! The step that takes the mask off a format word that is decoded on its own.

use std::sync::Arc;

use super::reasons;
use crate::algebra::Element;
use crate::codes::Received;
use crate::explain::block::Decoding;
use crate::qr::format_mask;
use crate::scene::{Cell, Name, Scene, Strip};
use crate::timeline::{Cancellable, Recorder, Stage};

const SEEN: Name = Name::of("seen");
const MASK: Name = Name::of("mask");

/// `seen` is the word as it was given, and `this` has it without the mask.
pub fn unmask(out: &mut Recorder, this: &Arc<Decoding>, seen: &Received) -> Cancellable<()> {
    let words = [seen.symbols().to_vec(), format_mask()];
    out.reason(Stage::Unmask, &words.map(|word| this.block.layout.arrange(&word)), reasons::mask);
    out.show(Stage::Unmask, || scene(this, seen))
}

fn scene(this: &Arc<Decoding>, seen: &Received) -> Scene {
    let mask = format_mask();
    let rows = [(SEEN, seen.clone()), (MASK, mask[..].into()), (this.words.received, this.received.clone())];
    let mut strip = Strip::new("i", this.block.layout.base as i64, this.block.code.n());
    for (name, word) in rows {
        strip = strip.row_with(name.symbol(), "0", this, move |this, place| match word.get(this.block.place(place)) {
            Some(bit) => name.at(place + this.block.layout.base).cell(this.block.symbols.of(bit)),
            None => Cell::erased(),
        });
    }
    // An erased bit stays erased, and is read as 0 whatever the mask has there.
    let added: Vec<Element> = (0..mask.len()).map(|i| seen.get(i).map_or(Element::ZERO, |_| mask[i])).collect();
    let (given, added) =
        (SEEN.fact(this.block.word(seen.symbols())).quiet(), MASK.fact(this.block.word(&added)).quiet());
    let bare = this.words.received.fact(this.block.word(this.received.symbols())).by(given.known() + added.known());
    let why = "A QR code prints its format word with the mask 0x5412 added, so that the word is never all light. This \
               word still has the mask. Adding it again takes it off, and leaves every error where it was.";
    Scene::new("Take the mask off").pane(strip.titled("The format word")).facts([given, added, bare]).why(why)
}
