//! The steps that read a symbol's bytes and deal them to its blocks.

use std::sync::{Arc, LazyLock};

use super::highlights::Highlights;
use crate::algebra::Field;
use crate::notation::{Alphabet, Notation};
use crate::qr::{Contents, Owner};
use crate::scene::{Cell, Name, Scene, Table, Tone};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const BYTE: Name = Name::of("byte");

static HEX: LazyLock<Alphabet> =
    LazyLock::new(|| Alphabet::new(&Field::new(256).expect("2^8")).in_notation(Notation::Hex));

/// Adds a step for each byte.
pub fn tell(out: &mut Recorder, contents: &Arc<Contents>) -> Cancellable<()> {
    let bytes = 0..contents.owners.len();
    let narration =
        Narration::with_context(Stage::Bytes, contents, |contents, now: Moment<_>| scene(contents, now.index))
            .grouped(|_, _| 0);
    out.narrate(bytes, narration.numbering(&[BYTE.key]))
}

fn scene(contents: &Arc<Contents>, byte: usize) -> Scene {
    let Owner { block, position } = contents.owners[byte];
    let fact = contents.byte(byte).map(|value| {
        let note = format!("{:08b}, to block {} at position {position}", value.value(), block + 1);
        BYTE.at(byte).fact(HEX.of(value)).note(note)
    });
    let why = match fact {
        _ if byte == 0 => {
            "The bits run from the bottom right, up and down in strips two modules wide, eight to a byte. The bytes \
             are dealt to the blocks in turn."
        }
        None => "One of this byte's modules is erased, so the whole byte is.",
        _ if contents.blocks.len() == 1 => "This symbol has a single block, so its bytes simply follow one another.",
        _ => "Each byte goes to the next block, so that a blot costs every block a little and none a lot.",
    };
    let tone = |earlier: usize| match contents.owners[earlier] {
        _ if earlier == byte => Tone::Good,
        owner if owner.block == block => Tone::Marked,
        _ => Tone::Plain,
    };
    let highlights = (0..=byte).fold(Highlights::default(), |highlights, earlier| {
        highlights.and(contents.places(earlier), &Cell::default().named(BYTE.at(earlier)).tone(tone(earlier)))
    });
    let blocks = dealt(contents.clone(), byte).focused_on(block, position).titled("Blocks");
    highlights.beside(&contents.unmasked, Scene::new(text!("Byte {byte}")).pane(blocks).facts(fact).why(why).line(2))
}

/// A row for each block, with the bytes up to the last that has been read.
fn dealt(contents: Arc<Contents>, last: usize) -> Table {
    let size = (contents.blocks.len(), contents.blocks.last().map_or(0, |longest| longest.bytes.len()));
    let cell = move |block: usize, position: usize| match contents.blocks[block].bytes.get(position) {
        None => Cell::default(),
        Some(&byte) if byte > last => Cell::pending(),
        Some(&byte) => match contents.byte(byte) {
            Some(value) => BYTE.at(byte).cell(HEX.of(value)),
            None => Cell::text("*").tone(Tone::Marked).named(BYTE.at(byte)),
        },
    };
    Table::grid(
        size,
        HEX.widest(),
        |position| position.to_string().into(),
        |block| (block + 1).to_string().into(),
        cell,
    )
}
