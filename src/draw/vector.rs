//! Shapes as paths and text as runs, which is all that SVG, TikZ, a GIF or a web page has to draw.

use itertools::Itertools;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use super::painter::width;
use super::theme::{colour_of, fill_colour};
use crate::scene::Tone;
use crate::scene::figure::{Area, Circle, Outline, Paint, Pen, Point, Shape, Symbol, distance};

/// How much of its colour a tint has. The rest is the background.
pub const TINT: f64 = 0.2;
/// The length of a dash and of the gap after it, in widths of a character.
pub const DASH: f64 = 0.55;
const THIN: f64 = 0.13;
const HEAVY: f64 = 0.34;

/// Places are measured as in a figure. Radii and the widths of strokes are in widths of a character.
#[derive(Clone, Debug, PartialEq)]
pub struct Vector {
    pub path: Path,
    pub ink: Ink,
    /// None for a path that is filled.
    pub stroke: Option<Stroke>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Path {
    /// If it is filled, it is convex.
    Through(Vec<Point>),
    /// A rectangle with rounded corners, which may be a circle.
    Box { area: Area, radius: f64 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    Paper,
    Colour(Color),
    /// The colour, at the opacity [`TINT`].
    Tint(Color),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub width: f64,
    pub is_dashed: bool,
}

impl From<Paint> for Ink {
    fn from(paint: Paint) -> Ink {
        match paint {
            Paint::Tint(tone) => Ink::Tint(colour_of(tone)),
            _ => fill_colour(paint).map_or(Ink::Paper, Ink::Colour),
        }
    }
}

impl Path {
    fn circle(Circle { centre, radius }: Circle) -> Path {
        Path::Box { area: Area::with_corners(centre, centre).inset(-radius, -radius / 2.0), radius }
    }

    fn filled(self, paint: Paint) -> Vector {
        Vector { path: self, ink: paint.into(), stroke: None }
    }

    fn stroked(self, pen: Pen) -> Vector {
        let width = match pen {
            Pen { is_heavy: true, .. } => HEAVY,
            Pen { tone: Tone::Faint, .. } => 0.7 * THIN,
            _ => THIN,
        };
        Vector {
            path: self,
            ink: Ink::Colour(colour_of(pen.tone)),
            stroke: Some(Stroke { width, is_dashed: pen.is_dashed }),
        }
    }

    /// The highest level that it reaches, and the lowest.
    pub fn levels(&self) -> (f64, f64) {
        match self {
            Path::Box { area, .. } => (area.top, area.bottom),
            Path::Through(points) => points.iter().map(|point| point.1).minmax().into_option().unwrap_or_default(),
        }
    }

    pub fn move_by(&mut self, (across, down): Point) {
        match self {
            Path::Through(points) => points.iter_mut().for_each(|point| *point = (point.0 + across, point.1 + down)),
            Path::Box { area, .. } => {
                *area = Area::new((area.left + across, area.top + down), (area.width(), area.height()))
            }
        }
    }
}

pub fn of(shape: &Shape) -> Vec<Vector> {
    match *shape {
        Shape::Line(ref points, _) if points.len() < 2 => Vec::new(),
        Shape::Line(ref points, pen) => {
            let head = pen.has_arrowhead.then(|| arrowhead(points[points.len() - 2], points[points.len() - 1]));
            let head = head.map(|head| head.filled(Paint::Solid(pen.tone)));
            [Path::Through(points.clone()).stroked(pen)].into_iter().chain(head).collect()
        }
        Shape::Dots(ref points, tone) => {
            let dot = |&at: &Point| Path::Box { area: Area::with_corners(at, at).inset(-0.14, -0.07), radius: 0.0 };
            points.iter().map(|at| dot(at).filled(Paint::Solid(tone))).collect()
        }
        Shape::Fill(area, paint) => vec![Path::Box { area, radius: 0.0 }.filled(paint)],
        Shape::Disc(circle, paint) => vec![Path::circle(circle).filled(paint)],
        Shape::Node { area, outline: Outline::None, fill, .. } => {
            vec![Path::Box { area, radius: 0.0 }.filled(fill.unwrap_or(Paint::Paper))]
        }
        Shape::Node { area, outline, tone, fill } => {
            let area = if area.rows() >= 3 { area.inset(0.5, 0.5) } else { area.inset(0.15, 0.0) };
            let radius = if outline == Outline::Round { (area.width() / 2.0).min(area.height()) } else { 0.4 };
            let path = Path::Box { area, radius };
            vec![path.clone().filled(fill.unwrap_or(Paint::Paper)), path.stroked(tone.into())]
        }
        Shape::Marker(at, symbol, tone) => marker(at, symbol, tone),
    }
}

/// Each corner of a rounded box, clockwise from the top right: where its arc starts, the corner itself, and where the
/// arc ends.
pub fn rounded_corners(Area { left, top, right, bottom }: Area, radius: f64) -> [[Point; 3]; 4] {
    let (across, down) = (radius, radius / 2.0);
    [
        [(right - across, top), (right, top), (right, top + down)],
        [(right, bottom - down), (right, bottom), (right - across, bottom)],
        [(left + across, bottom), (left, bottom), (left, bottom - down)],
        [(left, top + down), (left, top), (left + across, top)],
    ]
}

/// A triangle whose tip lies a little past the end of a line.
fn arrowhead(from: Point, to: Point) -> Path {
    let length = distance(from, to).max(1e-9);
    let (dx, dy) = ((to.0 - from.0) / length, 2.0 * (to.1 - from.1) / length);
    let corner = |ahead: f64, aside: f64| (to.0 + dx * ahead - dy * aside, to.1 + (dy * ahead + dx * aside) / 2.0);
    Path::Through(vec![corner(0.6, 0.0), corner(-0.5, 0.45), corner(-0.5, -0.45)])
}

fn marker(centre: Point, symbol: Symbol, tone: Tone) -> Vec<Vector> {
    let circle = Circle { centre, radius: 0.65 };
    let polygon = |sides: u8, start: f64| {
        (0..sides).map(|corner| circle.at(start + f64::from(corner) / f64::from(sides))).collect()
    };
    let path = match symbol {
        Symbol::Disc => Path::circle(circle.scaled(0.8)),
        Symbol::Dot => Path::circle(circle.scaled(0.2)),
        Symbol::Square => Path::Through(polygon(4, 0.125)),
        Symbol::Diamond => Path::Through(polygon(4, 0.0)),
        Symbol::Up => Path::Through(polygon(3, 0.0)),
        Symbol::Down => Path::Through(polygon(3, 0.5)),
        Symbol::Tick => return vec![Path::Through(vec![circle.at(0.0), circle.at(0.5)]).stroked(tone.into())],
        Symbol::Cross => {
            let arm = |turn: f64| Path::Through(vec![circle.at(turn), circle.at(turn + 0.5)]).stroked(tone.into());
            return vec![arm(0.125), arm(0.375)];
        }
    };
    vec![path.filled(Paint::Solid(tone))]
}

/// Neighbouring characters in one style.
pub struct TextRun {
    pub x: usize,
    pub y: usize,
    pub text: String,
    /// Its width.
    pub cells: usize,
    pub style: Style,
}

pub fn text_runs(buffer: &Buffer) -> Vec<TextRun> {
    let mut runs: Vec<TextRun> = Vec::new();
    for position in buffer.area.positions() {
        let (cell, x, y) = (&buffer[position], usize::from(position.x), usize::from(position.y));
        let (text, style) = (cell.symbol(), cell.style());
        if text == " " && !cell.modifier.contains(Modifier::REVERSED) {
            continue;
        }
        match runs.last_mut().filter(|run| (run.x + run.cells, run.y, run.style) == (x, y, style)) {
            Some(run) => {
                run.text.push_str(text);
                run.cells += width(text);
            }
            None => runs.push(TextRun { x, y, text: text.into(), cells: width(text), style }),
        }
    }
    runs
}

/// Neighbouring vectors that are drawn alike. A format can draw each such run as one path.
pub fn runs(vectors: &[Vector]) -> impl Iterator<Item = &[Vector]> {
    vectors.chunk_by(|a, b| (a.ink, a.stroke) == (b.ink, b.stroke))
}

impl TextRun {
    pub fn has(&self, modifier: Modifier) -> bool {
        self.style.add_modifier.contains(modifier)
    }

    /// The ink of its letters.
    pub fn ink(&self) -> Ink {
        if self.has(Modifier::REVERSED) { Ink::Paper } else { Ink::Colour(self.style.fg.unwrap_or_default()) }
    }

    /// The block under it, if it is reversed.
    pub fn block(&self) -> Option<Vector> {
        self.has(Modifier::REVERSED).then(|| self.band(0.1, 0.8, Ink::Colour(self.style.fg.unwrap_or_default())))
    }

    /// Its block and its underline.
    pub fn decorations(&self) -> impl Iterator<Item = Vector> {
        self.block().into_iter().chain(self.has(Modifier::UNDERLINED).then(|| self.band(0.85, 0.05, self.ink())))
    }

    fn band(&self, top: f64, height: f64, ink: Ink) -> Vector {
        let area = Area::new((self.x as f64, self.y as f64 + top), (self.cells as f64, height));
        Vector { path: Path::Box { area, radius: 0.0 }, ink, stroke: None }
    }
}
