//! The things that a figure is made of. Every medium draws these, and nothing else.

use super::{Area, Circle, Point};
use crate::scene::{Cell, Name, Tone};
use crate::text::Text;

/// The row and the column of a value among those of its figure.
pub type Address = (usize, usize);

#[derive(Clone, Debug)]
pub enum Mark {
    /// A shape, and the fact that it shows.
    Shape(Shape, Option<Name>),
    Label(Label),
    /// A region without text in which a click selects a value.
    Target(Area, Address, Option<Name>),
    /// A token that travels along a route for a moment, when the reader steps on to the figure.
    Motion(Vec<Point>, Text),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line(Vec<Point>, Pen),
    /// The smallest marks that the medium has.
    Dots(Vec<Point>, Tone),
    Fill(Area, Paint),
    Disc(Circle, Paint),
    /// The outline round a value. It hides the lines that run under it.
    Node {
        area: Area,
        outline: Outline,
        tone: Tone,
        fill: Option<Paint>,
    },
    /// A point of a plot.
    Marker(Point, Symbol, Tone),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pen {
    pub tone: Tone,
    pub is_heavy: bool,
    pub is_dashed: bool,
    pub has_arrowhead: bool,
}

/// What an area is filled with. Where two paints fall on one spot of a coarse medium, the later variant shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Paint {
    /// The background, which hides what was drawn before.
    Paper,
    /// A light wash of a tone's colour.
    Tint(Tone),
    /// A size with no verdict in it, from 0 to [`Paint::HOTTEST`].
    Heat(u8),
    /// How unsure a belief is, from 0 to [`Paint::MOST_DOUBT`].
    Doubt(u8),
    /// A module of a QR symbol.
    Module {
        tone: Tone,
        is_dark: bool,
    },
    Solid(Tone),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outline {
    Round,
    Square,
    /// Only the fill, if there is one.
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Disc,
    Square,
    Up,
    Diamond,
    Down,
    Cross,
    /// A point of a lattice.
    Dot,
    /// A short stroke across a horizontal line.
    Tick,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// A value or some words. It is a node or a tile if it has a body.
#[derive(Clone, Debug)]
pub struct Label {
    pub at: Point,
    pub align: Align,
    pub cell: Cell,
    pub body: Option<(Area, Outline)>,
    /// The fill of the body, unless the cell's tone calls for its own.
    pub fill: Option<Paint>,
    /// Where the cursor finds it, if it can be selected.
    pub address: Option<Address>,
}

impl Paint {
    pub const HOTTEST: u8 = 7;
    pub const MOST_DOUBT: u8 = 5;
    /// The fill of a bit that is 1, or of a register's cell that is not 0.
    pub const SET: Paint = Paint::Heat(3);

    /// The heat of a share from 0 to 1.
    pub fn heat(share: f64) -> Paint {
        Paint::Heat((share.clamp(0.0, 1.0) * f64::from(Paint::HOTTEST)).round() as u8)
    }
}

impl Tone {
    pub fn heavy(self) -> Pen {
        Pen { is_heavy: true, ..self.into() }
    }

    pub fn dashed(self) -> Pen {
        Pen::from(self).dashed_if(true)
    }

    /// A pen that is heavy for any tone that stands out, so that colour is not the only signal.
    pub fn pen(self) -> Pen {
        Pen { is_heavy: self > Tone::Plain, ..self.into() }
    }
}

impl From<Tone> for Pen {
    fn from(tone: Tone) -> Pen {
        Pen { tone, ..Pen::default() }
    }
}

impl Pen {
    pub fn dashed_if(self, is_dashed: bool) -> Pen {
        Pen { is_dashed, ..self }
    }

    pub fn arrow(self) -> Pen {
        Pen { has_arrowhead: true, ..self }
    }
}

impl Symbol {
    /// For telling curves apart.
    pub const DISTINCT: [Symbol; 6] =
        [Symbol::Disc, Symbol::Square, Symbol::Up, Symbol::Diamond, Symbol::Down, Symbol::Cross];

    pub fn glyph(self) -> char {
        ['●', '■', '▲', '◆', '▼', '×', '·', '┼'][self as usize]
    }
}

impl Label {
    pub fn left(&mut self) -> &mut Label {
        self.align = Align::Left;
        self
    }

    pub fn right(&mut self) -> &mut Label {
        self.align = Align::Right;
        self
    }

    pub fn outlined(&mut self, outline: Outline) -> &mut Label {
        self.body = self.body.map(|(area, _)| (area, outline));
        self
    }

    pub fn filled(&mut self, fill: impl Into<Option<Paint>>) -> &mut Label {
        self.fill = fill.into();
        self
    }

    pub fn selectable(&mut self, address: Address) -> &mut Label {
        self.address = Some(address);
        self
    }
}
