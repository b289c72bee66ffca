//! A vector or a matrix that has room to spare, drawn as a grid of tiles that its tones fill.

use itertools::iproduct;

use super::sample_width;
use crate::draw::painter::Painter;
use crate::draw::panes::figure;
use crate::draw::theme::Theme;
use crate::scene::figure::{Area, Canvas, Paint};
use crate::scene::{Cell, Content, Index, Shape, Table, Tone, Value};

/// Larger tables are of no use as tiles on any screen.
const MAX_TILES: usize = 2048;
/// The most lines from one row of tiles to the next.
const TALLEST: usize = 6;

/// The size of a table's grid.
pub struct Tiles {
    /// The columns that the labels of the rows take.
    margin: usize,
    /// From one tile to the next, across and down.
    pitch: (usize, usize),
}

fn rows(table: &Table) -> usize {
    table.final_rows.max(table.rows) - 1
}

impl Tiles {
    /// The largest tiles that show the whole table in some room, if any do.
    pub fn fit(table: &Table, (width, height): (usize, usize), theme: Theme) -> Option<Tiles> {
        let (rows, columns) = (rows(table), table.columns - 1);
        if table.shape == Shape::Tableau || !(1..=MAX_TILES).contains(&(rows * columns)) {
            return None;
        }
        let room = height.saturating_sub(table.has_headings().into());
        let down = match (room.saturating_sub(1) / rows).min(TALLEST) {
            // Tiles of one line are told apart only by their fills.
            0 | 1 => (theme.has_colour() && room >= rows).then_some(1)?,
            // Text can be centred only in an odd number of lines.
            down if table.shape == Shape::Strip => down / 2 * 2,
            down => down,
        };
        let margin = Some(sample_width(table, 0, theme)).filter(|&label| label > 0).map_or(0, |label| label + 2);
        let (entry, across) = (sample_width(table, 1, theme), width.checked_sub(margin + 1)? / columns);
        let widest =
            (entry + 5).max(if table.shape == Shape::Strip { 7 * down } else { (3 + entry.min(4)) * down + 3 });
        (across > entry).then_some(Tiles { margin, pitch: (across.min(widest), down) })
    }

    /// Whether there are lines between the tiles.
    fn is_ruled(&self) -> bool {
        self.pitch.1 > 1
    }

    pub fn height(&self, table: &Table) -> usize {
        usize::from(table.has_headings()) + rows(table) * self.pitch.1 + usize::from(self.is_ruled())
    }

    /// Returns false, having drawn nothing, if some value is too long for its tile.
    pub fn draw(&self, p: &mut Painter, table: &Table) -> bool {
        let mut canvas = Canvas::new(figure::room(p));
        let (across, down) = (self.pitch.0 as f64, self.pitch.1 as f64);
        let width = self.margin + (table.columns - 1) * self.pitch.0 + 1;
        let mut area = canvas.area().centred(width as f64, self.height(table) as f64);
        let (headings, labels) = (area.take_top(table.has_headings().into()), area.take_left(self.margin));
        let rule = f64::from(self.is_ruled());
        let frame = |row: usize, column: usize| {
            let corner = (area.left + across * (column - 1) as f64, area.top + down * (row - 1) as f64);
            Area::new(corner, (across + 1.0, down + rule))
        };
        for column in (1..table.columns).filter(|_| headings.rows() > 0) {
            let tone = if column == table.focus.1 && column > 1 && table.shape == Shape::Strip {
                Tone::Active
            } else {
                Tone::Faint
            };
            canvas.label((frame(1, column).centre().0, headings.top), table.cell(0, column).tone(tone));
        }
        canvas.label((labels.left, headings.top), table.cell(0, 0).tone(Tone::Faint)).left();
        for row in 1..table.rows {
            let tone = if row == table.focus.0 || table.shape == Shape::Strip { Tone::Plain } else { Tone::Faint };
            canvas.label((labels.left, frame(row, 1).centre().1 - 0.25), table.cell(row, 0).tone(tone)).left();
        }
        for (row, column) in iproduct!(1..=rows(table), 1..table.columns) {
            let cell = if row < table.rows { table.cell(row, column) } else { Cell::pending() };
            if canvas.width_of(&cell) >= self.pitch.0 || matches!(cell.content, Content::Bar(_) | Content::Lean(_)) {
                return false;
            }
            if self.is_ruled() && (cell.content != Content::Blank || table.shape == Shape::Strip) {
                canvas.line(frame(row, column).inset(0.5, 0.5).outline(), Tone::Faint);
            }
            let is_made_alone =
                cell.name.is_some_and(|name| name.index != Index::None && p.emphasis.new.contains(&name));
            let fill = bit_fill(&cell).filter(|_| !is_made_alone);
            let tile = canvas.tile(frame(row, column).inset(1.0, rule), cell).filled(fill);
            if row < table.rows {
                tile.selectable((row, column));
            }
        }
        if let Some(column) = table.divider.filter(|&column| column < table.columns) {
            let x = frame(1, column).left + 0.5;
            canvas.line([(x, area.top + 0.5), (x, area.bottom - 0.5)], Tone::Plain);
        }
        figure::draw_canvas(p, canvas);
        true
    }
}

/// A bit that is 1 is filled, so that a binary word or matrix shows its pattern.
pub fn bit_fill(cell: &Cell) -> Option<Paint> {
    match cell.value()? {
        Value::Element(a, bit) if a.field.size() == 2 => Some(if bit.is_zero() { Paint::Paper } else { Paint::SET }),
        _ => None,
    }
}
