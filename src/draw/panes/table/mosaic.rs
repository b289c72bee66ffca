//! The whole of a vector that is too long for its pane, with a small tile for each entry or each few.

use std::ops::Range;

use super::sample_width;
use super::tiles::bit_fill;
use crate::draw::painter::Painter;
use crate::draw::panes::figure;
use crate::draw::theme::Theme;
use crate::scene::figure::{Area, Canvas, Paint};
use crate::scene::{Cell, Table, Tone};

/// Every entry is looked at for each picture, so a longer vector would slow the keys.
const LONGEST: usize = 1 << 13;
/// A mosaic asks for a row for each so many columns of its pane, since a narrow screen is short of rows too.
const WIDTH_PER_ROW: usize = 48;

/// The rows that the mosaic of a table needs in some width, and the most that it can fill. They are 0 if the table is
/// too long to have one.
pub fn heights(table: &Table, width: usize, theme: Theme) -> (usize, usize) {
    let (entries, width) = (table.columns - 1, width.max(1));
    let roomy = 2 * entries.div_ceil((width / (value_width(table, theme) + 2)).max(1));
    if entries > LONGEST { (0, 0) } else { (entries.div_ceil(width).min(width / WIDTH_PER_ROW).max(1), roomy) }
}

fn value_width(table: &Table, theme: Theme) -> usize {
    let lead = (1..table.columns)
        .take(16)
        .filter_map(|column| Some(theme.width(&table.cell(table.lead_row, column).value()?.text(2))));
    lead.max().map_or(sample_width(table, 1, theme), |widest| widest.max(1))
}

/// The cell that stands for an entry: the last one that stands out, or else that of the lead row.
fn summary(p: &Painter, table: &Table, entry: usize) -> Cell {
    let cells = (1..table.rows).rev().map(|row| table.cell(row, entry + 1));
    let mut notable = cells.filter(|cell| cell.tone > Tone::Plain && !p.is_hidden(cell));
    notable.next().unwrap_or_else(|| table.cell(table.lead_row, entry + 1))
}

/// The size of a tile, and the gap that it includes.
#[derive(Clone, Copy)]
struct Tile {
    width: f64,
    height: f64,
    has_text: bool,
}

impl Tile {
    /// The largest that shows every entry, or else the smallest that there is.
    fn largest(entries: usize, text: usize, canvas: &Canvas) -> Tile {
        let (area, pixel) = (canvas.area(), 1.0 / canvas.room.pixels.1.min(2) as f64);
        let with_text = [(text + 4, 4), (text + 3, 2), (text + 2, 2), (text + 1, 2), (text + 2, 1), (text + 1, 1)];
        let with_text =
            with_text.map(|(width, height)| Tile { width: width as f64, height: height as f64, has_text: true });
        let plain =
            [(2.0, 1.0), (1.0, 1.0), (1.0, pixel)].map(|(width, height)| Tile { width, height, has_text: false });
        let holds_all =
            |tile: &Tile| (area.width() / tile.width).floor() * (area.height() / tile.height).floor() >= entries as f64;
        with_text.into_iter().chain(plain).find(holds_all).unwrap_or(plain[2])
    }
}

/// Draws the mosaic over the whole painter. `shown` are the entries whose values are on the screen, counted from 0,
/// and `focus` is the row and the column of the cell in hand.
pub fn draw(p: &mut Painter, table: &Table, shown: &Range<usize>, focus: (usize, usize)) {
    let mut canvas = Canvas::new(figure::room(p));
    let (entries, area) = (table.columns - 1, canvas.area());
    let tile = Tile::largest(entries, value_width(table, p.theme), &canvas);
    let (most_across, down) = ((area.width() / tile.width) as usize, (area.height() / tile.height) as usize);
    let places = entries.min(most_across * down);
    // Rows of a round length make positions easy to count.
    let across = Some(most_across / 8 * 8).filter(|round| round * down >= places).unwrap_or(most_across).max(1);
    let area =
        area.centred(tile.width * across.min(places) as f64, (tile.height * places.div_ceil(across) as f64).ceil());
    for place in 0..places {
        let group = place * entries / places..(place + 1) * entries / places;
        let cells = group.clone().rev().map(|entry| (summary(p, table, entry), entry));
        let Some((cell, entry)) = cells.max_by_key(|(cell, _)| cell.tone) else { continue };
        let is_in_hand = focus.1 > 1 && group.contains(&(focus.1 - 1)) && cell.tone <= Tone::Plain;
        let cell = cell.tone_if(is_in_hand, Tone::Active);
        let corner =
            (area.left + tile.width * (place % across) as f64, area.top + tile.height * (place / across) as f64);
        let address = (focus.0.max(1), entry + 1);
        if tile.has_text {
            let inside = Area::new(corner, (tile.width - 1.0, (tile.height - 1.0).max(1.0)));
            let fill = bit_fill(&cell).or((tile.height > 1.0 && cell.tone == Tone::Plain).then_some(Paint::Heat(0)));
            canvas.target(inside, address, None);
            canvas.tile(inside, cell).filled(fill);
            continue;
        }
        // Where there is room the entries stand apart, and one that stands out is larger than the rest.
        let whole = Area::new(corner, (tile.width, tile.height));
        let is_small = cell.tone == Tone::Plain && tile.width > 1.0 && canvas.room.pixels.1 > 1;
        let paint = match cell.tone {
            Tone::Plain if shown.contains(&entry) => Paint::Heat(if is_small { 6 } else { 4 }),
            Tone::Plain => Paint::Heat(if is_small { 3 } else { 0 }),
            Tone::Faint => Paint::Tint(Tone::Faint),
            tone => Paint::Solid(tone),
        };
        canvas.fill(if is_small { Area::new(corner, (1.0, 0.5)) } else { whole }, paint);
        canvas.target(whole, address, None);
    }
    figure::draw_canvas(p, canvas);
}
