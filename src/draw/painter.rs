//! Draws clipped text and lines into a buffer, and records where each value is.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::widgets::canvas::{Canvas, Line};
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use std::borrow::Cow;
use std::ops::Range;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme::Theme;
use crate::scene::{Cell, Content, Name, Tone, Value};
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
}

/// A straight line between two points, measured in cells from the top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub from: (f64, f64),
    pub to: (f64, f64),
    pub tone: Tone,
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
    /// The lines that the buffer holds as braille, for formats that can draw them properly.
    pub strokes: Vec<Stroke>,
    /// The places that hold mathematics, for formats that can set it properly.
    pub formulas: Vec<(Rect, Text)>,
    pub caret: Option<Position>,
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
            strokes: Vec::new(),
            formulas: Vec::new(),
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
        if text.formulas().next().is_some() && width(&printed) <= room {
            self.picture.formulas.extend(self.span(x, y, width(&printed)).map(|span| (span, text)));
        }
        self.put(x, y, &self.truncate(&printed, room), style)
    }

    /// Draws a cell that the cursor cannot select.
    pub fn label(&mut self, at: (usize, usize), room: usize, cell: &Cell, style: Style) -> usize {
        self.put_text_within(at, room, self.abbreviated(cell, room), style)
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
            Content::Bar(share) => "█".repeat(((room as f64 * share).round() as usize).max(1)).into(),
            Content::Lean(share) => crate::scene::leaning_bar(*share, room.saturating_sub(1) / 2).into(),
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
            (true, _) if matches!(tone, Tone::Good | Tone::Bad) => self.theme.tone(tone).bold(),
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
        self.target((x, y), room, (row, column), cell.name);
    }

    /// Makes a click on some columns put the cursor on a cell of the pane that is being drawn.
    pub fn target(&mut self, (x, y): (usize, usize), room: usize, (row, column): (usize, usize), name: Option<Name>) {
        let address = CellAddress { pane: self.pane, row, column };
        self.picture.targets.extend(self.span(x, y, room).map(|span| (span, address, name)));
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
        let title = self.theme.print(&title.into());
        self.within(area, |p| {
            Clear.render(p.clip, &mut p.picture.buffer);
            Block::bordered()
                .border_type(BorderType::Rounded)
                .border_style(p.theme.faint())
                .render(p.clip, &mut p.picture.buffer);
            let (w, h) = (p.width(), p.height());
            if !title.is_empty() {
                p.put(1, 0, &format!(" {} ", p.truncate(&title, w.saturating_sub(4))), style);
            }
            let note = p.within(rect(2, 1, w.saturating_sub(4), h.saturating_sub(2)), draw);
            if !note.is_empty() && h > 1 {
                let note = format!(" {} ", p.truncate(&p.theme.words(&note), w.saturating_sub(6)));
                p.put(w.saturating_sub(width(&note) + 2), h - 1, &note, p.theme.faint());
            }
        });
    }

    /// Draws lines, those of a stronger tone over the others.
    pub fn lines(&mut self, strokes: &[Stroke]) {
        let offset = |(x, y): (f64, f64), area: Rect| (x + f64::from(area.x), y + f64::from(area.y));
        let area = self.clip;
        let inside = |&(x, y): &(f64, f64)| x <= f64::from(area.width) && y <= f64::from(area.height);
        let strokes: Vec<&Stroke> =
            strokes.iter().filter(|stroke| inside(&stroke.from) && inside(&stroke.to)).collect();
        for tone in [Tone::Faint, Tone::Plain, Tone::Marked, Tone::Bad, Tone::Good] {
            let layer: Vec<Stroke> =
                strokes.iter().filter(|stroke| stroke.tone == tone).map(|&&stroke| stroke).collect();
            self.picture.strokes.extend(layer.iter().map(|stroke| Stroke {
                from: offset(stroke.from, area),
                to: offset(stroke.to, area),
                tone,
            }));
            if layer.is_empty() || area.is_empty() {
                continue;
            }
            if self.theme.ascii {
                for stroke in &layer {
                    self.ascii_line(stroke);
                }
            } else {
                self.braille(&layer, self.theme.tone(tone));
            }
        }
    }

    fn braille(&mut self, strokes: &[Stroke], style: Style) {
        let area = self.clip;
        let mut scratch = Buffer::empty(self.clip);
        let right = f64::from(area.width) * 2.0 - 1.0;
        let top = f64::from(area.height) * 4.0 - 1.0;
        let dot = |(x, y): (f64, f64)| {
            ((x * 2.0 - 0.5).round().clamp(0.0, right), (top - (y * 4.0 - 1.0).round()).clamp(0.0, top))
        };
        let line = |stroke: &Stroke| {
            Line::new(dot(stroke.from).0, dot(stroke.from).1, dot(stroke.to).0, dot(stroke.to).1, Default::default())
        };
        let canvas = Canvas::default().marker(Marker::Braille).x_bounds([0.0, right]).y_bounds([0.0, top]);
        canvas.paint(|canvas| strokes.iter().for_each(|stroke| canvas.draw(&line(stroke)))).render(area, &mut scratch);
        for position in area.positions().filter(|&position| !matches!(scratch[position].symbol(), " " | "\u{2800}")) {
            self.put(
                usize::from(position.x - area.x),
                usize::from(position.y - area.y),
                scratch[position].symbol(),
                style,
            );
        }
    }

    fn ascii_line(&mut self, &Stroke { from, to, tone }: &Stroke) {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let mark = if dy.abs() < 0.3 {
            if tone > Tone::Plain { "=" } else { "-" }
        } else if dx.abs() < 0.3 {
            "|"
        } else if dx * dy > 0.0 {
            "\\"
        } else {
            "/"
        };
        let count = if dy.abs() < 0.3 { dx.abs() } else { dy.abs().max(dx.abs() / 2.0) }.ceil() as usize;
        for share in (0..count).map(|i| (i as f64 + 0.5) / count as f64) {
            self.put((from.0 + dx * share) as usize, (from.1 + dy * share) as usize, mark, self.theme.tone(tone));
        }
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
        '│' => '|',
        '\u{2500}'..='\u{257F}' => '+',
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
