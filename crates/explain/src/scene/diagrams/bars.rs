//! Bars that stand on an axis or hang from it, such as the beliefs of some bits.

use std::ops::Range;

use super::{overflow_note, page, round_step};
use crate::scene::figure::{Area, Canvas, Figure, Paint, Shape, Size};
use crate::scene::{Cell, Lookup, Tone};

#[derive(Clone)]
pub struct Bar {
    pub height: f64,
    /// Its label, its tone and the name of its fact.
    pub cell: Cell,
}

#[derive(Clone)]
pub struct Bars {
    pub count: usize,
    /// The bars that stand side by side at one place. Only the last is labelled. A place with none is still to come.
    pub group: Lookup<usize, Vec<Bar>>,
    /// The height that fills the room.
    pub full: f64,
    /// What it means to be above the axis, and below.
    pub sides: [&'static str; 2],
    /// What the places are, and the number of the first.
    pub places: (&'static str, usize),
    /// The place to keep in sight.
    pub focus: usize,
}

impl Bar {
    /// Draws the bar between two edges, and returns the level of its end. At the height `full` it would be `reach`
    /// lines long.
    pub fn draw(&self, canvas: &mut Canvas, edges: Range<f64>, axis: f64, reach: f64, full: f64) -> f64 {
        let pixel = 1.0 / canvas.room.pixels.1 as f64;
        let length = ((self.height.abs() / full).min(1.0) * reach / pixel).round().max(1.0) * pixel;
        // In a terminal the axis takes a whole line, so the bar starts at the edge of that line.
        let start = if canvas.room.pixels.0 == 1 { axis - 0.5f64.copysign(self.height) } else { axis };
        let end = start - length.copysign(self.height);
        let paint = if self.cell.tone == Tone::Plain { Paint::SET } else { Paint::Solid(self.cell.tone) };
        if self.height != 0.0 {
            canvas
                .shape(Shape::Fill(Area::with_corners((edges.start, start), (edges.end, end)), paint), self.cell.name);
        }
        end
    }
}

impl Bars {
    pub fn figure(self) -> Figure {
        Figure::new(Size::new(12 + 8 * self.count.min(10), 10).at_least(6), self, Bars::draw)
    }

    fn draw(&self, canvas: &mut Canvas) {
        let mut area = canvas.area();
        let margin = self.sides.iter().chain([&self.places.0]).map(|words| words.len()).max().unwrap_or(0) + 1;
        let numbers = area.take_bottom(1).at(0.0, 0.0).1;
        let axis = area.at(0.0, 0.5).1;
        for (y, words) in [(axis - 1.0, self.sides[0]), (axis + 1.0, self.sides[1]), (numbers, self.places.0)] {
            canvas.caption((0.0, y), words).left();
        }
        area.take_left(margin);
        let shown = page(self.focus, area.columns() * canvas.room.pixels.0, self.count);
        let slot = area.width() / shown.len() as f64;
        let slot = if slot >= 2.0 && canvas.room.pixels.0 == 1 { slot.floor() } else { slot };
        let area = area.centred(slot * shown.len() as f64, area.height());
        canvas.line([(area.left + 0.5, axis), (area.right - 0.5, axis)], Tone::Faint);
        let is_labelled = slot >= 6.0 && area.rows() >= 5;
        let reach = ((area.height() - 1.0) / 2.0).floor() - f64::from(is_labelled);
        let numbered = round_step(((self.count.to_string().len() + 1) as f64 / slot).max(1.0)) as usize;
        for (i, place) in shown.clone().enumerate() {
            let left = area.left + slot * i as f64;
            let gap = if slot >= 3.0 { (slot / 5.0).ceil() } else { 0.0 };
            let inner = left + (gap / 2.0).ceil()..left + slot - (gap / 2.0).floor();
            if (place + self.places.1).is_multiple_of(numbered) {
                canvas.caption((inner.start.midpoint(inner.end), numbers), place + self.places.1);
            }
            self.draw_group(canvas, place, inner, (axis, reach), is_labelled);
        }
        canvas.note = overflow_note(&shown, self.count, ["←", "→"]);
    }

    fn draw_group(
        &self,
        canvas: &mut Canvas,
        place: usize,
        edges: Range<f64>,
        (axis, reach): (f64, f64),
        is_labelled: bool,
    ) {
        let (bars, width) = ((self.group)(place), edges.end - edges.start);
        let Some(last) = bars.last() else {
            if width >= 3.0 {
                let outline = Area { left: edges.start, top: axis - reach, right: edges.end, bottom: axis + reach };
                canvas.line(outline.inset(0.5, 0.0).outline(), Tone::Faint.dashed());
            }
            return;
        };
        // In a narrow place only the last bar is drawn.
        let bars = &bars[if width < bars.len() as f64 { bars.len() - 1 } else { 0 }..];
        let edge = |i: usize| {
            edges.start + if i == bars.len() { width } else { (width * i as f64 / bars.len() as f64).floor() }
        };
        let mut ends = Vec::new();
        for (i, bar) in bars.iter().enumerate() {
            ends.push(bar.draw(canvas, edge(i)..edge(i + 1), axis, reach, self.full));
        }
        if is_labelled {
            let y = match last.height < 0.0 {
                true => ends.into_iter().fold(axis + 0.5, f64::max).ceil(),
                false => ends.into_iter().fold(axis - 0.5, f64::min).floor() - 1.0,
            };
            canvas.label((edges.start.midpoint(edges.end), y), last.cell.clone());
        }
    }
}
