//! The whole of a vector that is too long for its pane, as a map with a mark for each entry or each few.

use std::ops::Range;

use crate::draw::painter::Painter;
use crate::scene::{Cell, Content, Table, Tone};

/// Every entry is looked at for each picture, so a longer vector would slow the keys.
const LONGEST: usize = 1 << 13;
/// A map asks for a row for each so many columns of its pane, since a narrow screen is short of rows too.
const WIDTH_PER_ROW: usize = 48;

/// What an entry shows, from the least noteworthy to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    /// Nothing has been worked out for it yet.
    Pending,
    Plain,
    Marked,
    Good,
    Bad,
}

/// The rows that the map of a table asks for, in some width. It is 0 if the table is too long to have one.
pub fn height(table: &Table, width: usize) -> usize {
    let entries = table.columns - 1;
    if entries > LONGEST { 0 } else { entries.div_ceil(width.max(1)).min(width / WIDTH_PER_ROW).max(1) }
}

fn mark(p: &Painter, cell: &Cell) -> Mark {
    match (&cell.content, cell.tone) {
        (Content::Blank, _) | (Content::Text(_), Tone::Faint) => Mark::Pending,
        _ if p.is_hidden(cell) => Mark::Pending,
        (_, Tone::Faint | Tone::Plain) => Mark::Plain,
        (_, Tone::Marked) => Mark::Marked,
        (_, Tone::Good) => Mark::Good,
        (_, Tone::Bad) => Mark::Bad,
    }
}

/// Draws the map over the whole painter. `shown` are the entries whose values are on the screen, counted from 0, and
/// `focus` is the row and the column of the cell in hand.
pub fn draw(p: &mut Painter, table: &Table, shown: &Range<usize>, focus: (usize, usize)) {
    let (entries, width) = (table.columns - 1, p.width().max(1));
    let places = entries.min(width * p.height());
    for place in 0..places {
        let group = place * entries / places..(place + 1) * entries / places;
        let mark_of = |entry: usize| (1..table.rows).map(|row| mark(p, &table.cell(row, entry + 1))).max();
        // A click goes to the entry that gives the group its mark.
        let (mark, entry) =
            group.clone().rev().map(|entry| (mark_of(entry), entry)).max_by_key(|(mark, _)| *mark).unwrap_or_default();
        let is_shown = group.start < shown.end && shown.start < group.end;
        let ([unicode, ascii], style) = match mark.unwrap_or(Mark::Pending) {
            Mark::Bad => (["█", "X"], p.theme.tone(Tone::Bad)),
            Mark::Good => (["▄", "o"], p.theme.tone(Tone::Good)),
            Mark::Marked => (["▀", "?"], p.theme.tone(Tone::Marked)),
            _ if group.contains(&focus.1.saturating_sub(1)) => (["▲", "^"], p.theme.accent()),
            _ if is_shown => (["▒", "="], p.theme.tone(Tone::Plain)),
            Mark::Plain => (["░", "-"], p.theme.faint()),
            Mark::Pending => (["·", "."], p.theme.faint()),
        };
        let (x, y) = (place % width, place / width);
        p.target((x, y), 1, (focus.0.max(1), entry + 1), None);
        p.put(x, y, if p.theme.ascii { ascii } else { unicode }, style);
    }
}
