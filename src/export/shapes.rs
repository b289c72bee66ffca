//! A picture as lines, blocks and text, for formats that should not depend on a font to join things up.

use std::mem;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier, Style};

use crate::draw::painter::{Painter, Picture, Stroke, rect, width};
use crate::draw::panes::{self, FRAME_WIDTH};
use crate::draw::theme::Theme;
use crate::scene::{Body, Pane, Tone};

pub type Point = (f64, f64);

/// Measured in character cells from the top left corner.
pub enum Shape {
    Line { from: Point, to: Point, colour: Color, heavy: bool },
    Block { from: Point, to: Point, colour: Color },
    Text(TextRun),
}

pub struct TextRun {
    pub x: usize,
    pub y: usize,
    pub text: String,
    /// Its width.
    pub cells: usize,
    pub style: Style,
}

/// Draws one pane alone, at its preferred size but no wider than `widest`.
pub fn picture(pane: &Pane, widest: usize, theme: Theme, framed: bool) -> Picture {
    const TALLEST: usize = 260;
    let mut pane = pane.clone();
    let wanted = match &mut pane.body {
        Body::Table(table) => {
            table.final_rows = table.rows;
            table.focus = (0, 1);
            panes::table::whole_width(table, TALLEST, theme)
        }
        Body::Trellis(diagram) => 20 + diagram.steps * (diagram.sample.len() + 2).max(12),
        Body::Sketch(sketch) => sketch.size.0,
        body => panes::preferred_width(body, theme) + 12,
    };
    let frame = if framed { (FRAME_WIDTH, 2) } else { (0, 0) };
    let width = (wanted + frame.0).max(theme.width(&pane.heading()) + 6).min(widest);
    let heights = panes::heights(&pane.body, width.saturating_sub(frame.0), theme);
    let height = match &pane.body {
        Body::Table(_) => heights.max,
        Body::Trellis(diagram) => {
            let ruler = Painter::new(rect(0, 0, width.saturating_sub(frame.0), 1), theme);
            // With no frame to carry it, the note on which times are shown gets a line.
            panes::trellis::folded_height(&ruler, diagram).unwrap_or(heights.preferred) + usize::from(!framed)
        }
        Body::Division(paper) => panes::division::filled(paper),
        _ => heights.preferred,
    };
    let area = rect(0, 0, width, height.min(TALLEST) + frame.1);
    let mut painter = Painter::new(area, theme);
    match &pane.body {
        _ if framed => panes::draw(&mut painter, area, &pane),
        body @ Body::Trellis(_) => {
            let note = painter.within(rect(0, 0, width, height - 1), |p| panes::draw_body(p, body));
            painter.put_text(0, height - 1, note, theme.faint());
        }
        body => drop(panes::draw_body(&mut painter, body)),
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
        '┤' => "lud",
        '┬' => "lrd",
        '┴' => "lru",
        '┼' => "lrud",
        _ => return None,
    })
}

pub fn of(picture: &Picture) -> Vec<Shape> {
    let mut drawing = Drawing::default();
    for &Stroke { from, to, tone } in &picture.strokes {
        let colour = Theme::default().tone(tone).fg.unwrap_or_default();
        drawing.shapes.push(Shape::Line { from, to, colour, heavy: tone > Tone::Plain });
    }
    for position in picture.buffer.area.positions() {
        drawing.add(position, &picture.buffer[position]);
    }
    drawing.shapes.into_iter().chain(drawing.rules).chain(drawing.words.into_iter().map(Shape::Text)).collect()
}

/// Horizontal lines and text have their own lists, so that the last of each can be extended by the next cell.
#[derive(Default)]
struct Drawing {
    shapes: Vec<Shape>,
    rules: Vec<Shape>,
    words: Vec<TextRun>,
}

impl Drawing {
    fn add(&mut self, position: Position, cell: &Cell) {
        let (x, y) = (f64::from(position.x), f64::from(position.y));
        let block =
            |top: f64, bottom: f64, colour| Shape::Block { from: (x, y + top), to: (x + 1.0, y + bottom), colour };
        let c = cell.symbol().chars().next().unwrap_or(' ');
        match (c, arms(c)) {
            (_, Some(arms)) => self.add_arms((x, y), arms, cell.fg),
            ('▀', _) => {
                self.shapes.push(block(0.0, 0.5, cell.fg));
                if cell.bg != Color::Reset {
                    self.shapes.push(block(0.5, 1.0, cell.bg));
                }
            }
            ('▁'..='█', _) => self.shapes.push(block(f64::from('█' as u32 - c as u32) / 8.0, 1.0, cell.fg)),
            // Braille dots only stand in for the strokes.
            ('\u{2800}'..='\u{28FF}', _) => {}
            (' ', _) if !cell.modifier.contains(Modifier::REVERSED) => {}
            _ => self.add_letter((position.x.into(), position.y.into()), cell),
        }
    }

    fn add_arms(&mut self, (x, y): Point, arms: &str, colour: Color) {
        let reach = |arm: char, distance: f64| if arms.contains(arm) { distance } else { 0.5 };
        let (from, to) = ((x + reach('l', 0.0), y + 0.5), (x + reach('r', 1.0), y + 0.5));
        match self.rules.last_mut() {
            _ if from == to => {}
            Some(Shape::Line { to: end, colour: own, .. }) if *end == from && *own == colour => *end = to,
            _ => self.rules.push(Shape::Line { from, to, colour, heavy: false }),
        }
        if arms.contains(['u', 'd']) {
            let (from, to) = ((x + 0.5, y + reach('u', 0.0)), (x + 0.5, y + reach('d', 1.0)));
            self.shapes.push(Shape::Line { from, to, colour, heavy: false });
        }
    }

    fn add_letter(&mut self, (x, y): (usize, usize), cell: &Cell) {
        let (text, style) = (cell.symbol(), cell.style());
        match self.words.last_mut().filter(|word| (word.x + word.cells, word.y, word.style) == (x, y, style)) {
            Some(word) => {
                word.text.push_str(text);
                word.cells += width(text);
            }
            None => self.words.push(TextRun { x, y, text: text.into(), cells: width(text), style }),
        }
    }
}
