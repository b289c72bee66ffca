//! A drawing of any kind: values at places, with lines between them.

use super::{Body, Cell, Pane, Tone};
use crate::text::Text;

/// A point, as fractions of the width and the height from the top left.
pub type Place = (f64, f64);

#[derive(Clone, Default)]
pub struct Sketch {
    /// The columns and rows that show it properly.
    pub size: (usize, usize),
    /// The fewest rows in which it can still be read.
    pub least_rows: usize,
    /// Whether its width must keep in step with its height, as a circle's must.
    pub keeps_shape: bool,
    /// Whether its rows must stay evenly spaced as it grows.
    pub keeps_rows: bool,
    /// A part of it, with marks of the same names, to be drawn where it does not fit.
    pub smaller: Option<Box<Sketch>>,
    /// Each is centred on its place. The cursor goes through them in order.
    pub marks: Vec<(Place, Cell)>,
    /// Lines through several places. They stop short of any mark.
    pub lines: Vec<(Vec<Place>, Tone)>,
    /// Horizontal and vertical lines, which join where they meet.
    pub wires: Vec<([Place; 2], Tone)>,
    /// Like marks, but the cursor skips them.
    pub labels: Vec<(Place, Cell)>,
    /// The mark at which the cursor starts.
    pub focus: usize,
}

impl Sketch {
    pub fn new(columns: usize, rows: usize) -> Sketch {
        Sketch { size: (columns, rows), least_rows: rows, ..Sketch::default() }
    }

    pub fn mark(&mut self, place: Place, cell: Cell) {
        self.marks.push((place, cell));
    }

    pub fn label(&mut self, place: Place, cell: Cell) {
        self.labels.push((place, cell));
    }

    pub fn wire(&mut self, from: Place, to: Place, tone: Tone) {
        self.wires.push(([from, to], tone));
    }

    /// The place of a column and a row, when it has its proper size.
    pub fn at(&self, column: usize, row: usize) -> Place {
        let share = |index: usize, count: usize| index as f64 / (count.max(2) - 1) as f64;
        (share(column, self.size.0), share(row, self.size.1))
    }

    pub fn line(&mut self, through: impl Into<Vec<Place>>, tone: Tone) {
        self.lines.push((through.into(), tone));
    }

    /// An ellipse with these half-axes, which is a circle on the screen when the size is chosen to match.
    pub fn ring(&mut self, centre: Place, radii: (f64, f64), tone: Tone) {
        const SIDES: u32 = 48;
        let corners = (0..=SIDES).map(|i| round(centre, radii, f64::from(i) / f64::from(SIDES)));
        self.line(corners.collect::<Vec<_>>(), tone);
    }

    pub fn titled(self, title: impl Into<Text>) -> Pane {
        Body::Sketch(self).titled(title)
    }
}

/// The place on an ellipse that is a given fraction of the way round it, clockwise from the top.
pub fn round((x, y): Place, (across, down): (f64, f64), share: f64) -> Place {
    let (sin, cos) = (share * std::f64::consts::TAU).sin_cos();
    (x + across * sin, y - down * cos)
}
