//! The steps that read a symbol's bytes and deal them to its blocks.

use std::sync::{Arc, LazyLock};

use super::highlights::Highlights;
use crate::algebra::Field;
use crate::notation::{Alphabet, Notation};
use crate::qr::{Contents, Owner};
use crate::scene::figure::{Area, Canvas, Figure, Paint, Size};
use crate::scene::{Cell, Name, Pane, Scene, Table, Tone};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const BYTE: Name = Name::of("byte");
/// The bytes of a larger symbol are shown as a table, which scrolls.
pub const MOST_TILES: usize = 70;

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
            "The bits start at the bottom right, and run up and down in strips two modules wide. Every eight bits make \
             a byte, and the bytes go to the blocks in turn."
        }
        None => "One of this byte's modules is erased, so the whole byte is.",
        _ if contents.blocks.len() == 1 => "This symbol has a single block, so its bytes simply follow one another.",
        _ => {
            "Each byte goes to the next block in turn. So a blot damages a few bytes of every block, instead of many \
              bytes of one."
        }
    };
    let tone = |earlier: usize| match contents.owners[earlier] {
        _ if earlier == byte => Tone::Active,
        owner if owner.block == block => Tone::Marked,
        _ => Tone::Plain,
    };
    let highlights = (0..=byte).fold(Highlights::default(), |highlights, earlier| {
        highlights.and(contents.places(earlier), &Cell::default().named(BYTE.at(earlier)).tone(tone(earlier)))
    });
    let blocks = match contents.owners.len() {
        ..=MOST_TILES => tiles(contents, byte, Vec::new()).required(),
        _ => dealt(contents.clone(), byte).focused_on(block, position).titled("Blocks"),
    };
    highlights.beside(&contents.unmasked, Scene::new(text!("Byte {byte}")).pane(blocks).facts(fact).why(why).line(2))
}

/// A row for each block, with the bytes up to the last that has been read.
fn dealt(contents: Arc<Contents>, last: usize) -> Table {
    let size = (contents.blocks.len(), contents.blocks.last().map_or(0, |longest| longest.bytes.len()));
    let cell = move |block: usize, position: usize| match contents.blocks[block].bytes.get(position) {
        None => Cell::default(),
        Some(&byte) => byte_cell(&contents, byte, last),
    };
    Table::grid(
        size,
        HEX.widest(),
        |position| position.to_string().into(),
        |block| (block + 1).to_string().into(),
        cell,
    )
}

fn byte_cell(contents: &Contents, byte: usize, last: usize) -> Cell {
    match contents.byte(byte) {
        _ if byte > last => Cell::pending(),
        Some(value) => BYTE.at(byte).cell(HEX.of(value)),
        None => Cell::erased().named(BYTE.at(byte)),
    }
}

/// Each block's data and checks as rows of tiles, up to the last byte that has been read. Some may be known as wrong.
pub fn tiles(contents: &Arc<Contents>, last: usize, wrong: Vec<usize>) -> Pane {
    const MARGIN: usize = 9;
    let draw = move |(contents, wrong): &(Arc<Contents>, Vec<usize>), canvas: &mut Canvas| {
        let parts = contents.blocks.iter().zip(1..).flat_map(|(block, number)| {
            let (data, checks) = block.bytes.split_at(block.data);
            let label =
                |part: &str| if contents.blocks.len() == 1 { part.to_owned() } else { format!("{part} {number}") };
            [(label("data"), data, Paint::SET), (label("checks"), checks, Paint::Heat(1))]
        });
        let (area, parts) = (canvas.area(), Vec::from_iter(parts));
        let across = |width: usize| (area.columns().saturating_sub(MARGIN) / width).clamp(1, 16);
        let rows = |width: usize| parts.iter().map(|part| part.1.len().div_ceil(across(width))).sum::<usize>();
        let sizes = [(10, 4), (8, 4), (7, 2), (5, 2), (4, 2), (3, 1)];
        let (width, height) =
            sizes.into_iter().find(|&(width, height)| rows(width) * height <= area.rows()).unwrap_or(sizes[5]);
        let mut area = area.centred((MARGIN + width * across(width)) as f64, (rows(width) * height) as f64);
        for (label, bytes, paint) in &parts {
            canvas.caption((area.left, area.top + (height / 4) as f64), label.clone()).left();
            for row in bytes.chunks(across(width)) {
                let line = area.take_top(height);
                for (place, &byte) in row.iter().enumerate() {
                    let corner = (line.left + (MARGIN + place * width) as f64, line.top);
                    let cell = byte_cell(contents, byte, last).tone_if(wrong.contains(&byte), Tone::Bad);
                    let fill = if byte > last { Paint::Tint(Tone::Faint) } else { *paint };
                    let size = ((width - 1 - height / 4) as f64, (height - 1).max(1) as f64);
                    canvas.tile(Area::new(corner, size), cell.tone_if(byte == last, Tone::Active)).filled(fill);
                }
            }
        }
    };
    let rows = contents.owners.len().div_ceil(11) + contents.blocks.len();
    Figure::new(Size::new(44, rows), (contents.clone(), wrong), draw).titled("Blocks").optional()
}
