//! Draws clipped text and lines into a buffer, and records where each value is.

use std::borrow::Cow;
use std::mem;
use std::ops::Range;

use ratatui::buffer::{Buffer, Cell as BufferCell};
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::raster::Raster;
use super::theme::{Surface, Theme};
use super::vector::{self, Vector};
use crate::scene::figure::{Area, Outline, Paint, Pen, Shape};
use crate::scene::{Cell, Content, Fact, Name, Scene, Tone, Value};
use crate::text::{Text, ascii};

/// A place in a scene. What the row and the column count depends on the kind of pane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CellAddress {
    pub pane: usize,
    pub row: usize,
    pub column: usize,
}

/// What stands out in a scene.
#[derive(Clone, Default)]
pub struct Emphasis {
    pub new: Vec<Name>,
    pub used: Vec<Name>,
    /// Values that the reader is yet to give.
    pub hidden: Vec<Name>,
    pub cursor: Option<CellAddress>,
    /// Whether pictures may show errors that the decoder has not found yet.
    pub shows_truth: bool,
    /// How far the step's moving parts have come, from 0 to 1, while they move.
    pub motion: Option<f64>,
}

impl Emphasis {
    /// What a step makes, and what it makes that from.
    pub fn of(scene: &Scene) -> Emphasis {
        Emphasis {
            new: scene.facts.iter().map(|fact| fact.name).collect(),
            used: scene.facts.iter().take(16).flat_map(Fact::uses).take(512).collect(),
            shows_truth: true,
            ..Emphasis::default()
        }
    }
}

/// What a click on a part of the screen's frame does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    /// Presses the key with this name.
    Key(&'static str),
    /// The name of a stage, which goes to its first step.
    Stage(usize),
    /// One column of the timeline, which goes to this step. The pointer can be dragged along it.
    Timeline(usize),
}

/// A finished screen.
pub struct Picture {
    pub buffer: Buffer,
    pub targets: Vec<(Rect, CellAddress, Option<Name>)>,
    pub buttons: Vec<(Rect, Button)>,
    /// The lines and fills under the text, on a surface of vectors. On one of characters they are in the buffer.
    pub vectors: Vec<Vector>,
    /// Where each text was put on a surface of vectors, for formats that set text in their own fonts.
    pub texts: Vec<(Rect, Text)>,
    pub caret: Option<Position>,
}

impl Picture {
    /// The characters of each row.
    pub fn lines(&self) -> Vec<String> {
        let line = |row: &[BufferCell]| {
            // The cell after a wide character belongs to it.
            let shown = row.iter().scan(0, |covered: &mut usize, cell| {
                Some((mem::replace(covered, width(cell.symbol())) < 2).then(|| cell.symbol()))
            });
            shown.flatten().collect::<String>().trim_end().to_owned()
        };
        self.buffer.content.chunks(self.buffer.area.width.max(1).into()).map(line).collect()
    }
}

pub struct Painter {
    pub picture: Picture,
    pub theme: Theme,
    pub emphasis: Emphasis,
    /// The index of the pane that is being drawn.
    pub pane: usize,
    clip: Rect,
}

pub fn width(text: &str) -> usize {
    text.width()
}

impl Painter {
    pub fn new(area: Rect, theme: Theme) -> Painter {
        let picture = Picture {
            buffer: Buffer::empty(area),
            targets: Vec::new(),
            buttons: Vec::new(),
            vectors: Vec::new(),
            texts: Vec::new(),
            caret: None,
        };
        Painter { picture, theme, emphasis: Emphasis::default(), pane: 0, clip: area }
    }

    pub fn finish(mut self) -> Picture {
        if self.theme.ascii {
            for cell in self.picture.buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
                cell.set_char(ascii_replacement(cell.symbol().chars().next().unwrap_or(' ')));
            }
        }
        self.picture
    }

    /// Draws with the origin at an area's corner, and nothing outside it.
    pub fn within<T>(&mut self, area: Rect, draw: impl FnOnce(&mut Painter) -> T) -> T {
        let outer = self.clip;
        self.clip =
            Rect { x: outer.x.saturating_add(area.x), y: outer.y.saturating_add(area.y), ..area }.intersection(outer);
        let result = draw(self);
        self.clip = outer;
        result
    }

    pub fn width(&self) -> usize {
        self.clip.width.into()
    }

    pub fn height(&self) -> usize {
        self.clip.height.into()
    }

    fn span(&self, x: usize, y: usize, length: usize) -> Option<Rect> {
        (x < self.width() && y < self.height())
            .then(|| Rect::new(self.clip.x + x as u16, self.clip.y + y as u16, length.min(self.width() - x) as u16, 1))
    }

    /// Draws a string that is already printed and sanitized. Returns the column after it.
    pub fn put(&mut self, x: usize, y: usize, text: &str, style: Style) -> usize {
        if let Some(span) = self.span(x, y, width(text)) {
            self.picture.buffer.set_style(span, Style::reset());
            self.picture.buffer.set_stringn(span.x, span.y, text, span.width.into(), style);
        }
        x + width(text)
    }

    /// Prints and draws a text, truncated with an ellipsis if it does not fit. Returns the column after it.
    pub fn put_text(&mut self, x: usize, y: usize, text: impl Into<Text>, style: Style) -> usize {
        self.put_text_within((x, y), self.width().saturating_sub(x), text.into(), style)
    }

    fn put_text_within(&mut self, (x, y): (usize, usize), room: usize, text: Text, style: Style) -> usize {
        let printed = self.theme.print(&text);
        if self.theme.surface == Surface::Vectors && width(&printed) <= room {
            self.picture.texts.extend(self.span(x, y, width(&printed)).map(|span| (span, text)));
        }
        self.put(x, y, &self.truncate(&printed, room), style)
    }

    /// Draws a cell that the cursor cannot select.
    pub fn label(&mut self, at: (usize, usize), room: usize, cell: &Cell, style: Style) -> usize {
        match cell.content {
            Content::Bar(share) if !self.is_hidden(cell) => self.bar(at, room, 0.0, share, cell.tone),
            Content::Lean(share) if !self.is_hidden(cell) => {
                let half = room.saturating_sub(1) / 2;
                self.rule((at.0 + half, at.1), (0, 1), Tone::Faint.into());
                self.bar(
                    at,
                    room,
                    (half as f64 + 0.5 + 0.5f64.copysign(share)) / room as f64,
                    share * half as f64 / room as f64,
                    cell.tone,
                )
            }
            _ => self.put_text_within(at, room, self.abbreviated(cell, room), style),
        }
    }

    /// A bar that starts at a share of some room, and takes another share to the right or the left.
    fn bar(&mut self, (x, y): (usize, usize), room: usize, start: f64, share: f64, tone: Tone) -> usize {
        let start = (start * room as f64).round();
        let length = if share == 0.0 { 0.0 } else { (share.abs() * room as f64).max(1.0).copysign(share) };
        let inset = if self.theme.surface == Surface::Vectors { 0.12 } else { 0.0 };
        let area = Area::with_corners((start, inset), (start + length, 1.0 - inset));
        let paint = if tone == Tone::Plain && self.theme.has_colour() { Paint::SET } else { Paint::Solid(tone) };
        self.within(rect(x, y, room, 1), |p| p.shapes(&[Shape::Fill(area, paint)]));
        x + room
    }

    pub fn width_of(&self, cell: &Cell, room: usize) -> usize {
        self.theme.width(&self.abbreviated(cell, room)).min(room)
    }

    pub fn set_caret(&mut self, x: usize, y: usize) {
        self.picture.caret = self.span(x, y, 1).map(Rect::as_position);
    }

    pub fn truncate(&self, text: &str, room: usize) -> String {
        if width(text) <= room {
            return text.into();
        }
        let mark = if self.theme.ascii { "~" } else { "…" };
        let mut used = 1;
        let fits = |c: &char| {
            used += c.width().unwrap_or(0);
            used <= room
        };
        text.chars().take_while(fits).chain(mark.chars().take(room)).collect()
    }

    pub fn is_hidden(&self, cell: &Cell) -> bool {
        cell.name.is_some_and(|name| self.emphasis.hidden.iter().any(|hidden| hidden.covers(name)))
    }

    /// A cell's text, abbreviated until it fits.
    fn abbreviated(&self, cell: &Cell, room: usize) -> Text {
        match &cell.content {
            Content::Blank => Text::default(),
            _ if self.is_hidden(cell) => "?".into(),
            Content::Text(text) => text.clone(),
            Content::Bar(_) | Content::Lean(_) => " ".repeat(room).into(),
            Content::Value(value) => {
                // If only one term of a polynomial fits, it is the leading term, which shows the degree.
                let last_term = || match value {
                    Value::Poly(a, poly) => Some(text!("$… + {}$", a.term(poly.leading(), poly.degree()?))),
                    _ => None,
                };
                let fits = |text: &Text| self.theme.width(text) <= room;
                let briefer = (2..=room / 3 + 2).rev().map(|most| value.text(most)).find(fits);
                briefer.or_else(|| last_term().filter(fits)).unwrap_or_else(|| value.text(2))
            }
        }
    }

    pub fn style_of(&self, name: Option<Name>, tone: Tone) -> Style {
        let among = |names: &[Name]| name.is_some_and(|name| names.iter().any(|other| other.covers(name)));
        match (among(&self.emphasis.new), among(&self.emphasis.used)) {
            (true, _) if matches!(tone, Tone::Good | Tone::Bad | Tone::Erased) => self.theme.tone(tone).bold(),
            (true, _) if tone != Tone::Faint || name.is_some_and(|name| self.emphasis.new.contains(&name)) => {
                self.theme.accent()
            }
            (_, true) => self.theme.tone(tone.max(Tone::Plain)).underlined(),
            _ => self.theme.tone(tone),
        }
    }

    /// Draws a value that the cursor can rest on.
    pub fn cell(&mut self, (x, y): (usize, usize), room: usize, cell: &Cell, (row, column): (usize, usize)) {
        let address = CellAddress { pane: self.pane, row, column };
        let style = if self.emphasis.cursor == Some(address) {
            let reversed = Style::new().bold().reversed();
            self.put(x, y, " ", reversed);
            reversed
        } else {
            self.style_of(cell.name, if self.is_hidden(cell) { Tone::Plain } else { cell.tone })
        };
        self.label((x, y), room, cell, style);
        self.target(rect(x, y, room, 1), (row, column), cell.name);
    }

    /// Makes a click in an area put the cursor on a cell of the pane that is being drawn.
    pub fn target(&mut self, area: Rect, (row, column): (usize, usize), name: Option<Name>) {
        let area = Rect { x: self.clip.x.saturating_add(area.x), y: self.clip.y.saturating_add(area.y), ..area }
            .intersection(self.clip);
        if !area.is_empty() {
            self.picture.targets.push((area, CellAddress { pane: self.pane, row, column }, name));
        }
    }

    /// Makes some columns of a row clickable.
    pub fn button(&mut self, columns: Range<usize>, y: usize, button: Button) {
        self.picture.buttons.extend(self.span(columns.start, y, columns.len()).map(|span| (span, button)));
    }

    /// The cursor's row and column, if it is in the pane that is being drawn.
    pub fn cursor(&self) -> Option<(usize, usize)> {
        self.emphasis.cursor.filter(|address| address.pane == self.pane).map(|address| (address.row, address.column))
    }

    /// Draws a border with a title, and whatever `draw` puts inside. The note that `draw` returns goes on the bottom
    /// edge.
    pub fn framed(
        &mut self,
        area: Rect,
        title: impl Into<Text>,
        style: Style,
        draw: impl FnOnce(&mut Painter) -> String,
    ) {
        let title = title.into();
        self.within(area, |p| {
            Clear.render(p.clip, &mut p.picture.buffer);
            let (w, h) = (p.width(), p.height());
            if p.theme.surface == Surface::Vectors {
                let area = Area::new((0.0, 0.0), (w as f64, h as f64));
                p.shapes(&[
                    Shape::Fill(area, Paint::Paper),
                    Shape::Node { area, outline: Outline::Square, tone: Tone::Faint, fill: None },
                ]);
            } else {
                let border = Block::bordered().border_type(BorderType::Rounded).border_style(p.theme.faint());
                border.render(p.clip, &mut p.picture.buffer);
            }
            if !title.is_empty() {
                p.put_over_line((1, 0), w.saturating_sub(4), title, style);
            }
            let note = p.within(rect(2, 1, w.saturating_sub(4), h.saturating_sub(2)), draw);
            if !note.is_empty() && h > 1 {
                let room = width(&p.theme.words(&note)).min(w.saturating_sub(6));
                p.put_over_line((w.saturating_sub(room + 4), h - 1), room, note.into(), p.theme.faint());
            }
        });
    }

    /// Interrupts a horizontal line for a text, with a space on each side of it.
    fn put_over_line(&mut self, (x, y): (usize, usize), room: usize, text: Text, style: Style) {
        let gap = self.theme.width(&text).min(room) + 2;
        self.within(rect(x, y, gap, 1), |p| {
            p.shapes(&[Shape::Fill(Area::new((0.0, 0.0), (gap as f64, 1.0)), Paint::Paper)]);
            p.put_text_within((1, 0), room, text, style);
        });
    }

    /// Draws shapes, the later over the earlier, in whatever the surface is made of.
    pub fn shapes(&mut self, shapes: &[Shape]) {
        if self.clip.is_empty() {
            return;
        }
        if self.theme.surface == Surface::Vectors {
            for mut vector in shapes.iter().flat_map(vector::of) {
                vector.path.move_by((self.clip.x.into(), self.clip.y.into()));
                self.picture.vectors.push(vector);
            }
            return;
        }
        let mut raster = Raster::new(self.width(), self.height(), self.theme);
        shapes.iter().for_each(|shape| raster.add(shape));
        for (x, y, character, style) in raster.cells() {
            let cell = &mut self.picture.buffer[(self.clip.x + x as u16, self.clip.y + y as u16)];
            cell.reset();
            cell.set_char(character).set_style(style);
        }
    }

    /// A straight line through so many cells across, or down. The other of the two is 0.
    pub fn rule(&mut self, (x, y): (usize, usize), (columns, rows): (usize, usize), pen: Pen) {
        let ends = if rows == 0 { [(0.0, 0.5), (columns as f64, 0.5)] } else { [(0.5, 0.0), (0.5, rows as f64)] };
        self.within(rect(x, y, columns.max(1), rows.max(1)), |p| p.shapes(&[Shape::Line(ends.into(), pen)]));
    }
}

pub fn rect(x: usize, y: usize, width: usize, height: usize) -> Rect {
    let narrow = |value: usize| value.min(usize::from(u16::MAX) / 2) as u16;
    Rect::new(narrow(x), narrow(y), narrow(width), narrow(height))
}

/// The ASCII replacement for a character that is used in figures.
fn ascii_replacement(c: char) -> char {
    match c {
        '─' => '-',
        '━' => '=',
        '╌' => '.',
        '│' | '┃' => '|',
        '╎' => ':',
        '\u{2500}'..='\u{257F}' => '+',
        '◆' => '*',
        '→' | '▶' | '›' => '>',
        '←' | '◀' | '‹' => '<',
        '↓' | '▼' => 'v',
        '↑' | '▲' => '^',
        '·' | '░' => '.',
        _ => ascii(&c.to_string()).chars().next().unwrap_or('?'),
    }
}

/// Wraps a printed string to a width.
pub fn wrap(text: &str, room: usize, indent: &str) -> Vec<String> {
    let unbound =
        |line: Cow<str>| if line.contains('\u{A0}') { line.replace('\u{A0}', " ") } else { line.into_owned() };
    let options = textwrap::Options::new(room.max(4)).subsequent_indent(indent);
    let options = options.word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(text, options).into_iter().map(unbound).collect()
}
