//! A square of modules, two to a character cell so that they come out square.

use itertools::iproduct;
use ratatui::style::{Color, Style};

use super::{Heights, overflow_note, page};
use crate::draw::painter::Painter;
use crate::draw::theme::Theme;
use crate::scene::{Cell, Grid, Module, Tone};

/// Half blocks need two colours in a cell. Without them a module takes a row and two columns.
fn is_compact(theme: Theme) -> bool {
    theme.colour && !theme.ascii
}

pub fn preferred_width(grid: &Grid, theme: Theme) -> usize {
    if is_compact(theme) { grid.size } else { 2 * grid.size }
}

pub fn heights(grid: &Grid, theme: Theme) -> Heights {
    let wanted = if is_compact(theme) { grid.size.div_ceil(2) } else { grid.size };
    Heights { min: wanted.min(11), preferred: wanted, max: wanted }
}

fn colour(module: &Module, is_cursor: bool) -> Color {
    let [dark, light] = match module.cell.tone {
        _ if is_cursor => [Color::Magenta, Color::LightMagenta],
        Tone::Faint | Tone::Plain => [Color::Black, Color::White],
        Tone::Marked => [Color::Blue, Color::LightCyan],
        Tone::Good => [Color::Green, Color::LightGreen],
        Tone::Bad => [Color::Red, Color::LightRed],
    };
    module.dark.map_or(if is_cursor { light } else { Color::Yellow }, |is_dark| if is_dark { dark } else { light })
}

fn glyph(module: &Module) -> &'static str {
    match (module.dark, module.cell.tone) {
        (None, _) => "??",
        (Some(true), Tone::Faint | Tone::Plain) => "██",
        (Some(false), Tone::Faint | Tone::Plain) => "  ",
        (Some(true), Tone::Marked) => "[]",
        (Some(false), Tone::Marked) => "::",
        (Some(true), Tone::Good) => "@@",
        (Some(false), Tone::Good) => "oo",
        (Some(true), Tone::Bad) => "XX",
        (Some(false), Tone::Bad) => "xx",
    }
}

pub fn draw(p: &mut Painter, grid: &Grid) -> String {
    let cursor = p.cursor();
    let compact = is_compact(p.theme);
    let focus = cursor.unwrap_or(grid.focus);
    let (rows_a_line, room) = if compact { (2, 1) } else { (1, 2) };
    let rows = page(focus.0, rows_a_line * p.height(), grid.size);
    let columns = page(focus.1, p.width() / room, grid.size);
    let colour_at = |place| colour(&(grid.module)(place), cursor == Some(place));
    for ((y, row), (x, column)) in iproduct!(rows.clone().step_by(rows_a_line).enumerate(), columns.clone().enumerate())
    {
        let (place, module) = ((row, column), (grid.module)((row, column)));
        p.cell((room * x, y), room, &Cell { name: module.cell.name, ..Cell::default() }, place);
        if compact {
            let below = if row + 1 < rows.end { colour_at((row + 1, column)) } else { Color::Reset };
            p.put(x, y, "▀", Style::new().fg(colour_at(place)).bg(below));
        } else {
            let style = if cursor == Some(place) { Style::new().reversed() } else { p.theme.tone(module.cell.tone) };
            p.put(room * x, y, glyph(&module), style);
        }
    }
    [overflow_note(&rows, grid.size, ["↑", "↓"]), overflow_note(&columns, grid.size, ["←", "→"])]
        .join(" ")
        .trim()
        .into()
}
