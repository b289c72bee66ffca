//! A picture that describes itself once, for every medium.
//!
//! A [`Figure`] is a function that lays itself out on a [`Canvas`] of any size, as lines, fills and labels. The
//! terminal turns those marks into characters, and SVG, TikZ, GIFs and web pages draw them as they are.

mod canvas;
mod geometry;
mod marks;

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

pub use canvas::{Canvas, Room};
pub use geometry::{Area, Circle, Point, Spacing, along, between, distance, snapped};
use itertools::Itertools;
pub use marks::{Address, Align, Label, Mark, Outline, Paint, Pen, Shape, Symbol};

use super::{Body, Cell, Lookup, Pane, PaneTitle, Shareable};

/// The room that a figure asks for, in characters and lines. It must draw itself in any other room too.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// The size at which it shows properly, as it is printed on paper.
    pub columns: usize,
    pub rows: usize,
    /// The fewest rows in which it can still be read, and the most that it can fill.
    pub least_rows: usize,
    pub most_rows: usize,
    /// Whether its width must keep in step with its height, as a circle's must.
    pub keeps_shape: bool,
    /// Whether it counts on two pixels in a line, and so needs twice the room in a medium that has only one.
    pub is_bitmap: bool,
}

impl Size {
    pub const fn new(columns: usize, rows: usize) -> Size {
        Size { columns, rows, least_rows: rows, most_rows: 1000, keeps_shape: false, is_bitmap: false }
    }

    pub const fn at_least(self, least_rows: usize) -> Size {
        Size { least_rows, ..self }
    }

    pub const fn at_most(self, most_rows: usize) -> Size {
        Size { most_rows, ..self }
    }

    /// Whether it stands better at the side of other panes than under them.
    pub fn is_upright(self) -> bool {
        self.keeps_shape || self.columns <= 3 * self.rows
    }

    pub const fn keeping_shape(self) -> Size {
        Size { keeps_shape: true, ..self }
    }
}

/// The values of a figure that a cursor can select, in rows and columns.
#[derive(Clone)]
pub struct Values {
    pub rows: usize,
    pub columns: usize,
    /// Where the cursor starts.
    pub focus: Address,
    pub cell: Lookup<Address, Cell>,
}

#[derive(Clone)]
pub struct Figure {
    pub size: Size,
    draw: Arc<dyn Fn(&mut Canvas) + Send + Sync>,
    /// If the figure does not give these, they are its labels that have names, in the order in which it draws them.
    values: Option<Values>,
    named_labels: Arc<OnceLock<Arc<[Cell]>>>,
    /// The rows in which it shows all of itself in some width, if its proper size may not be enough for that.
    rows_for_all: Option<Lookup<usize, usize>>,
}

impl Figure {
    /// Keeps `subject`, and lends it to `draw` whenever the figure is laid out.
    pub fn new<S: Shareable>(size: Size, subject: S, draw: impl Fn(&S, &mut Canvas) + Send + Sync + 'static) -> Figure {
        let draw = Arc::new(move |canvas: &mut Canvas| draw(&subject, canvas));
        Figure { size, draw, values: None, named_labels: Arc::default(), rows_for_all: None }
    }

    /// For a figure that gives each value its address, and keeps the cursor in sight.
    pub fn with_values(self, values: Values) -> Figure {
        Figure { values: Some(values), ..self }
    }

    /// For a figure in which there is nothing to select.
    pub fn without_values(self) -> Figure {
        self.with_values(Values { rows: 0, columns: 0, focus: (0, 0), cell: Arc::new(|_| Cell::default()) })
    }

    /// For a figure that folds into several rows on paper.
    pub fn folding(self, rows_for_all: impl Fn(usize) -> usize + Send + Sync + 'static) -> Figure {
        Figure { rows_for_all: Some(Arc::new(rows_for_all)), ..self }
    }

    pub fn rows_on_paper(&self, columns: usize) -> usize {
        self.rows_for_all.as_ref().map_or(self.size.rows, |rows| rows(columns))
    }

    pub fn titled(self, title: impl Into<PaneTitle>) -> Pane {
        Body::Figure(self).titled(title)
    }

    /// The same figure, with its marks changed after each time that it is drawn.
    pub fn retouched(&self, retouch: impl Fn(&mut Canvas) + Send + Sync + 'static) -> Figure {
        let draw = self.draw.clone();
        let draw = Arc::new(move |canvas: &mut Canvas| {
            draw(canvas);
            retouch(canvas);
        });
        Figure { draw, named_labels: Arc::default(), ..self.clone() }
    }

    fn marks(&self, room: Room) -> Canvas {
        let mut canvas = Canvas::new(room);
        (self.draw)(&mut canvas);
        canvas
    }

    /// Lays the figure out in some room.
    pub fn drawn(&self, room: Room) -> Canvas {
        let mut canvas = self.marks(room);
        if self.values.is_none() {
            let columns: HashMap<_, _> = self.named_labels().iter().map(|cell| cell.name).zip(0..).collect();
            for mark in &mut canvas.marks {
                if let Mark::Label(label) = mark {
                    label.address = columns.get(&label.cell.name).map(|&column| (0, column));
                }
            }
        }
        canvas
    }

    /// They are found in a room so large that the figure leaves none out.
    fn named_labels(&self) -> &Arc<[Cell]> {
        self.named_labels.get_or_init(|| {
            let named = |mark| if let Mark::Label(label) = mark { label.cell.name.map(|_| label.cell) } else { None };
            self.marks(Room::new(240, 70)).marks.into_iter().filter_map(named).unique_by(|cell| cell.name).collect()
        })
    }

    pub fn values(&self) -> Values {
        self.values.clone().unwrap_or_else(|| {
            let cells = self.named_labels().clone();
            let in_hand = cells.iter().position(|cell| cell.tone == super::Tone::Active);
            Values {
                rows: 1,
                columns: cells.len(),
                focus: (0, in_hand.unwrap_or(0)),
                cell: Arc::new(move |(_, column)| cells.get(column).cloned().unwrap_or_default()),
            }
        })
    }

    /// Whether anything in it moves when the reader steps on to it.
    pub fn has_motion(&self) -> bool {
        let room = Room::new(self.size.columns, self.size.rows);
        self.marks(room).marks.iter().any(|mark| matches!(mark, Mark::Motion(..)))
    }
}
