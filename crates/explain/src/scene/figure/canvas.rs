//! What a figure draws on: some room in a medium, and the list of marks so far.

use std::ops::Range;

use itertools::Itertools;

use super::{Address, Align, Area, Circle, Label, Mark, Outline, Paint, Pen, Point, Shape, Symbol, snapped};
use crate::scene::{Cell, Content, Name, Tone};
use crate::text::{Printer, Text};

/// What a figure needs to know of the place where it is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub columns: usize,
    pub rows: usize,
    /// How many areas of different paint can be told apart in one character cell, across and down.
    pub pixels: (usize, usize),
    pub printer: Printer,
    pub cursor: Option<Address>,
    /// Whether the figure may show errors that the decoder has not found yet. In an exercise it may not.
    pub shows_truth: bool,
}

impl Room {
    pub fn new(columns: usize, rows: usize) -> Room {
        Room { columns, rows, pixels: (1, 1), printer: Printer::default(), cursor: None, shows_truth: false }
    }
}

pub struct Canvas {
    pub room: Room,
    /// Later marks lie over earlier ones, and labels lie over all shapes.
    pub marks: Vec<Mark>,
    /// A few words on anything that did not fit.
    pub note: String,
}

impl Canvas {
    pub fn new(room: Room) -> Canvas {
        Canvas { room, marks: Vec::new(), note: String::new() }
    }

    pub fn area(&self) -> Area {
        Area::new((0.0, 0.0), (self.room.columns as f64, self.room.rows as f64))
    }

    /// The nearest point at which the medium can put a marker or end a line.
    pub fn exact(&self, point: Point) -> Point {
        if self.room.pixels.0 == 1 { snapped(point) } else { point }
    }

    pub fn text_width(&self, text: &Text) -> usize {
        self.room.printer.text(text).chars().count()
    }

    pub fn width_of(&self, cell: &Cell) -> usize {
        const MAX_TERMS: usize = 8;
        match &cell.content {
            Content::Text(text) => self.text_width(text),
            Content::Value(value) => self.text_width(&value.text(MAX_TERMS)),
            _ => 0,
        }
    }

    pub fn shape(&mut self, shape: Shape, name: Option<Name>) {
        self.marks.push(Mark::Shape(shape, name));
    }

    pub fn line(&mut self, through: impl Into<Vec<Point>>, pen: impl Into<Pen>) {
        self.shape(Shape::Line(through.into(), pen.into()), None);
    }

    /// A line from one point to another that runs across, turns at `x`, and runs across again.
    pub fn elbow(&mut self, from: Point, x: f64, to: Point, pen: impl Into<Pen>) {
        self.line([from, (x, from.1), (x, to.1), to], pen);
    }

    pub fn fill(&mut self, area: Area, paint: Paint) {
        self.shape(Shape::Fill(area, paint), None);
    }

    pub fn disc(&mut self, circle: Circle, paint: Paint) {
        self.shape(Shape::Disc(circle, paint), None);
    }

    pub fn marker(&mut self, at: Point, symbol: Symbol, tone: Tone) {
        self.shape(Shape::Marker(at, symbol, tone), None);
    }

    pub fn motion(&mut self, route: impl Into<Vec<Point>>, token: impl Into<Text>) {
        self.marks.push(Mark::Motion(route.into(), token.into()));
    }

    pub fn target(&mut self, area: Area, address: Address, name: Option<Name>) {
        self.marks.push(Mark::Target(area, address, name));
    }

    fn add_label(&mut self, at: Point, cell: Cell, body: Option<(Area, Outline)>) -> &mut Label {
        self.marks.push(Mark::Label(Label { at, align: Align::Centre, cell, body, fill: None, address: None }));
        let Some(Mark::Label(label)) = self.marks.last_mut() else { unreachable!("a label has just been added") };
        label
    }

    /// A value, centred on a point.
    pub fn label(&mut self, at: Point, cell: Cell) -> &mut Label {
        self.add_label(at, cell, None)
    }

    /// Faint words, such as the name of a row.
    pub fn caption(&mut self, at: Point, text: impl Into<Text>) -> &mut Label {
        self.label(at, Cell::text(text).tone(Tone::Faint))
    }

    /// A label that interrupts the lines under it.
    pub fn tag(&mut self, at: Point, cell: Cell) -> &mut Label {
        self.fill(Area::around(at, (self.width_of(&cell), 1)), Paint::Paper);
        self.label(at, cell)
    }

    /// A value in an outline of at least this many columns and of this many rows, which should be odd.
    pub fn node(&mut self, at: Point, cell: Cell, outline: Outline, (columns, rows): (usize, usize)) -> &mut Label {
        let text = self.width_of(&cell).max(1);
        let least = text + if outline == Outline::None { 0 } else { 2 };
        // The text can be centred only if the same number of columns is left on each side of it.
        let columns = least + columns.saturating_sub(least) / 2 * 2;
        self.add_label(at, cell, Some((Area::around(at, (columns, rows)), outline)))
    }

    /// A value in the middle of an area, which its tone fills.
    pub fn tile(&mut self, area: Area, cell: Cell) -> &mut Label {
        let (x, y) = area.centre();
        self.add_label((x, y - 0.25), cell, Some((area, Outline::None)))
    }

    /// Names some paints in a row, from a point to the right, as far as there is room.
    pub fn legend(&mut self, (mut x, y): Point, entries: impl IntoIterator<Item = (Paint, Text)>) {
        for (paint, text) in entries {
            let width = self.text_width(&text) as f64;
            if x + 3.0 + width > self.area().right + 0.5 {
                return;
            }
            self.fill(Area::new((x.floor(), y.floor()), (2.0, 1.0)), paint);
            self.caption((x + 3.0, y), text).left();
            x += if width == 0.0 { 2.0 } else { width + 6.0 };
        }
    }

    /// Paints a table of values over an area, at the medium's resolution. Where several values fall on one pixel,
    /// `paint` is given all their columns and rows, and chooses what to show.
    pub fn map(
        &mut self,
        area: Area,
        (columns, rows): (usize, usize),
        paint: impl Fn(Range<usize>, Range<usize>) -> Option<Paint>,
    ) {
        let across = pixels_of(area.left, area.width(), self.room.pixels.0, columns);
        for (top, bottom, values_down) in pixels_of(area.top, area.height(), self.room.pixels.1, rows) {
            let painted =
                across.iter().map(|(left, right, values)| (*left, *right, paint(values.clone(), values_down.clone())));
            let runs = painted.coalesce(|a, b| if a.2 == b.2 { Ok((a.0, b.1, a.2)) } else { Err((a, b)) });
            for (left, right, paint) in runs {
                self.marks.extend(
                    paint.map(|paint| Mark::Shape(Shape::Fill(Area { left, top, right, bottom }, paint), None)),
                );
            }
        }
    }
}

/// Divides a length into a part for each value or, if the pixels are fewer, into a part for each pixel. Gives the two
/// edges of each part and the values that it shows.
fn pixels_of(start: f64, length: f64, pixels_per_cell: usize, values: usize) -> Vec<(f64, f64, Range<usize>)> {
    let pixels = (length * pixels_per_cell as f64) as usize;
    let parts = pixels.min(values);
    let edge = |part: usize| start + (part * pixels / parts) as f64 / pixels_per_cell as f64;
    (0..parts).map(|part| (edge(part), edge(part + 1), part * values / parts..(part + 1) * values / parts)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_shows_every_value_once_however_few_its_pixels() {
        for (columns, values) in itertools::iproduct!(1..30, 1..70) {
            let parts = pixels_of(2.0, f64::from(columns), 1, values);
            assert!(parts.iter().flat_map(|part| part.2.clone()).eq(0..values));
            assert!(parts.iter().all(|part| part.1 > part.0));
            assert!(parts.iter().tuple_windows().all(|(a, b)| a.1 == b.0));
            assert_eq!((parts[0].0, parts[parts.len() - 1].1), (2.0, f64::from(2 + columns)));
        }
    }
}
