//! A square of modules, two to a character cell so that they come out square.

use ratatui::style::{Color, Style};

use super::{Heights, beyond, page};
use crate::explain::scene::{Cell, Grid, Module, Tone};
use crate::view::painter::Painter;
use crate::view::theme::Theme;

/// Half blocks need two colours in a cell. Without them a module takes a row and two columns.
fn is_compact(theme: Theme) -> bool {
    theme.colour && !theme.ascii
}

pub fn wanted_width(grid: &Grid, theme: Theme) -> usize {
    if is_compact(theme) { grid.size } else { 2 * grid.size }
}

pub fn heights(grid: &Grid, theme: Theme) -> Heights {
    let wanted = if is_compact(theme) { grid.size.div_ceil(2) } else { grid.size };
    Heights { least: wanted.min(11), wanted, most: wanted }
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

pub fn draw(p: &mut Painter, grid: &Grid) -> String {
    let cursor = p.cursor();
    let compact = is_compact(p.theme);
    let focus = cursor.unwrap_or(grid.focus);
    let (across, down) = if compact { (p.width(), 2 * p.height()) } else { (p.width() / 2, p.height()) };
    let rows = page(focus.0, down, grid.size);
    let columns = page(focus.1, across, grid.size);
    for (y, row) in rows.clone().step_by(if compact { 2 } else { 1 }).enumerate() {
        for (x, column) in columns.clone().enumerate() {
            let module = (grid.module)((row, column));
            let mut spot = |x: usize, room: usize| {
                p.cell((x, y), room, &Cell { name: module.cell.name, ..Default::default() }, (row, column))
            };
            if compact {
                spot(x, 1);
                let below = (row + 1 < rows.end)
                    .then(|| colour(&(grid.module)((row + 1, column)), cursor == Some((row + 1, column))));
                p.put(
                    x,
                    y,
                    "▀",
                    Style::new().fg(colour(&module, cursor == Some((row, column)))).bg(below.unwrap_or(Color::Reset)),
                );
            } else {
                spot(2 * x, 2);
                let text = match (module.dark, module.cell.tone > Tone::Plain) {
                    (None, _) => "??",
                    (Some(true), false) => "██",
                    (Some(false), false) => "  ",
                    (Some(true), true) => "[]",
                    (Some(false), true) => "::",
                };
                p.put(
                    2 * x,
                    y,
                    text,
                    if cursor == Some((row, column)) {
                        Style::new().reversed()
                    } else {
                        p.theme.tone(module.cell.tone)
                    },
                );
            }
        }
    }
    [beyond(&rows, grid.size, ["↑", "↓"]), beyond(&columns, grid.size, ["←", "→"])].join(" ").trim().into()
}
