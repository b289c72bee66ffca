//! A picture as lines, blocks and text, for formats that should not depend on a font to join things up.

use std::mem;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier, Style};

use crate::explain::scene::{Body, Pane, Tone};
use crate::view::painter::{Painter, Picture, rect, width};
use crate::view::panes::{self, FRAME_WIDTH};
use crate::view::theme::Theme;

type Point = (f64, f64);

/// Measured in character cells from the top left corner.
pub enum Shape {
    Line {
        from: Point,
        to: Point,
        colour: Color,
        heavy: bool,
    },
    Block {
        from: Point,
        to: Point,
        colour: Color,
    },
    /// A word, which takes so many cells.
    Text {
        x: usize,
        y: usize,
        text: String,
        cells: usize,
        style: Style,
    },
}

/// One pane on its own, as large as it likes up to a width.
pub fn picture(pane: &Pane, widest: usize, theme: Theme, framed: bool) -> Picture {
    const TALLEST: usize = 260;
    let mut pane = pane.clone();
    let wanted = match &mut pane.body {
        Body::Table(table) => {
            table.final_rows = table.rows;
            table.focus = (0, 1);
            panes::table::whole_width(table, TALLEST, theme)
        }
        Body::Lattice(lattice) => 14 + lattice.steps * (lattice.sample.len() + 2).max(11),
        body => panes::wanted_width(body, theme) + 12,
    };
    let frame = if framed { (FRAME_WIDTH, 2) } else { (0, 0) };
    let width = (wanted + frame.0).max(pane.title.chars().count() + 6).min(widest);
    let heights = panes::heights(&pane.body, width.saturating_sub(frame.0), theme);
    let area = rect(
        0,
        0,
        width,
        if matches!(pane.body, Body::Table(_)) { heights.most } else { heights.wanted }.min(TALLEST) + frame.1,
    );
    let mut painter = Painter::new(area, theme);
    if framed {
        panes::draw(&mut painter, area, &pane)
    } else {
        drop(panes::draw_body(&mut painter, &pane.body))
    }
    painter.finish()
}

pub fn lines(buffer: &Buffer) -> Vec<String> {
    let line = |row: &[Cell]| {
        // The cell after a wide character belongs to it.
        let shown = row.iter().scan(0, |covered: &mut usize, cell| {
            Some((mem::replace(covered, width(cell.symbol())) < 2).then(|| cell.symbol()))
        });
        shown.flatten().collect::<String>().trim_end().to_owned()
    };
    buffer.content.chunks(buffer.area.width.max(1).into()).map(line).collect()
}

/// Which of left, right, up and down a box-drawing character reaches to.
fn arms(c: char) -> Option<&'static str> {
    Some(match c {
        '─' => "lr",
        '│' => "ud",
        '┌' | '╭' => "rd",
        '┐' | '╮' => "ld",
        '└' | '╰' => "ru",
        '┘' | '╯' => "lu",
        '├' => "rud",
        '┬' => "lrd",
        _ => return None,
    })
}

pub fn of(picture: &Picture) -> Vec<Shape> {
    let ink = |tone: Tone| Theme::default().tone(tone).fg.unwrap_or_default();
    let mut shapes: Vec<Shape> = picture
        .strokes
        .iter()
        .map(|stroke| Shape::Line {
            from: stroke.from,
            to: stroke.to,
            colour: ink(stroke.tone),
            heavy: stroke.tone > Tone::Plain,
        })
        .collect();
    let (mut rules, mut words): (Vec<Shape>, Vec<Shape>) = Default::default();
    for position in picture.buffer.area.positions() {
        let cell = &picture.buffer[position];
        let x = f64::from(position.x);
        let y = f64::from(position.y);
        let c = cell.symbol().chars().next().unwrap_or(' ');
        let colour = cell.fg;
        let block = |top: f64, bottom: f64, colour: Color| Shape::Block {
            from: (x, y + top),
            to: (x + 1.0, y + bottom),
            colour,
        };
        match (c, arms(c)) {
            (_, Some(arms)) => {
                let reach = |arm: char, distance: f64| if arms.contains(arm) { distance } else { 0.5 };
                let from = (x + reach('l', 0.0), y + 0.5);
                let to = (x + reach('r', 1.0), y + 0.5);
                match rules.last_mut() {
                    _ if from == to => {}
                    Some(Shape::Line { to: end, colour: own, .. }) if *end == from && *own == colour => *end = to,
                    _ => rules.push(Shape::Line { from, to, colour, heavy: false }),
                }
                if arms.contains(['u', 'd']) {
                    shapes.push(Shape::Line {
                        from: (x + 0.5, y + reach('u', 0.0)),
                        to: (x + 0.5, y + reach('d', 1.0)),
                        colour,
                        heavy: false,
                    });
                }
            }
            ('▀', _) => shapes.extend(
                [block(0.0, 0.5, colour)]
                    .into_iter()
                    .chain((cell.bg != Color::Reset).then(|| block(0.5, 1.0, cell.bg))),
            ),
            ('▁'..='█', _) => shapes.push(block(f64::from('█' as u32 - c as u32) / 8.0, 1.0, colour)),
            ('\u{2800}'..='\u{28FF}', _) => {}
            (' ', _) if !cell.modifier.contains(Modifier::REVERSED) => {}
            _ => match words.last_mut() {
                Some(Shape::Text { x, y, text, cells, style })
                    if (*x + *cells, *y, *style) == (position.x.into(), position.y.into(), cell.style()) =>
                {
                    text.push_str(cell.symbol());
                    *cells += width(cell.symbol());
                }
                _ => words.push(Shape::Text {
                    x: position.x.into(),
                    y: position.y.into(),
                    text: cell.symbol().into(),
                    cells: width(cell.symbol()),
                    style: cell.style(),
                }),
            },
        }
    }
    shapes.into_iter().chain(rules).chain(words).collect()
}
