//! A pair of axes with a grid, on which a figure plots its own points and curves.

use itertools::Itertools;

use super::round_step;
use crate::scene::figure::{Area, Canvas, Pen, Point, Shape, Symbol};
use crate::scene::{Cell, Tone, Value};
use crate::text::Text;

#[derive(Clone)]
pub struct Axis {
    title: Text,
    low: f64,
    high: f64,
    scale: Scale,
}

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Real,
    Whole,
    /// The coordinates are logarithms to the base 10.
    Decades,
}

/// An axis, cut into equal intervals that are each a whole number of characters or lines long.
#[derive(Clone, Copy)]
struct Ruler {
    low: f64,
    step: f64,
    intervals: usize,
    /// The length of one interval on the canvas.
    pitch: f64,
}

impl Axis {
    pub fn real(title: impl Into<Text>, low: f64, high: f64) -> Axis {
        let (low, high) = if high > low { (low, high) } else { (low - 1.0, low + 1.0) };
        Axis { title: title.into(), low, high, scale: Scale::Real }
    }

    pub fn whole(title: impl Into<Text>, low: usize, high: usize) -> Axis {
        Axis { title: title.into(), low: low as f64, high: high.max(low + 1) as f64, scale: Scale::Whole }
    }

    /// From a power of ten up to 1. Points on it are given by their logarithms.
    pub fn decades(title: impl Into<Text>, decades: usize) -> Axis {
        Axis { title: title.into(), low: -(decades.max(1) as f64), high: 0.0, scale: Scale::Decades }
    }

    fn ruler(&self, length: f64, least_pitch: f64) -> Ruler {
        let most_intervals = (length / least_pitch).floor().clamp(1.0, 16.0);
        let least = (self.high - self.low) / most_intervals;
        let step = round_step(if self.scale == Scale::Real { least } else { least.max(1.0) });
        let low = (self.low / step + 1e-9).floor() * step;
        let intervals = ((self.high - low) / step - 1e-9).ceil().max(1.0);
        let pitch = length.max(0.0) / intervals;
        Ruler { low, step, intervals: intervals as usize, pitch: if pitch >= 1.0 { pitch.floor() } else { pitch } }
    }

    fn tick(&self, value: f64) -> Text {
        match self.scale {
            Scale::Decades if value < 0.0 => format!("1e{value}").into(),
            Scale::Decades => "1".into(),
            _ => Value::Real((value * 1e12).round() / 1e12 + 0.0).into(),
        }
    }
}

impl Ruler {
    fn offset(self, value: f64) -> f64 {
        ((value - self.low) / self.step).clamp(0.0, self.intervals as f64) * self.pitch
    }

    /// The value at a share of the ruler's length.
    fn value_at(self, share: f64) -> f64 {
        self.low + share * self.step * self.intervals as f64
    }

    fn ticks(self) -> impl Iterator<Item = f64> {
        (0..=self.intervals).map(move |i| self.low + self.step * i as f64)
    }
}

pub struct Plot {
    origin: Point,
    across: Ruler,
    up: Ruler,
}

impl Plot {
    /// Draws the axes and the grid in an area.
    pub fn new(canvas: &mut Canvas, mut area: Area, x: &Axis, y: &Axis) -> Plot {
        let titles = area.take_top(usize::from(!y.title.is_empty()));
        let numbers = area.take_bottom(1).at(0.0, 0.0).1;
        let up = y.ruler(area.height() - 1.0, if y.scale == Scale::Decades { 1.0 } else { 2.0 });
        area.take_left(up.ticks().map(|tick| canvas.text_width(&y.tick(tick))).max().unwrap_or(0) + 1);
        let margin = canvas.text_width(&x.title) + 4;
        area.take_right(margin.min(area.columns() / 3));
        let across = x.ruler(area.width() - 1.0, 8.0);
        let plot = Plot { origin: area.at(0.0, 1.0), across, up };
        let (right, top) = plot.at(f64::INFINITY, f64::INFINITY);
        for tick in up.ticks() {
            let (left, level) = plot.at(across.low, tick);
            canvas.line([(left, level), (right, level)], Tone::Faint.dashed());
            canvas.caption((left - 2.0, level), y.tick(tick)).right();
        }
        for tick in across.ticks() {
            let (place, bottom) = plot.at(tick, up.low);
            canvas.line([(place, top), (place, bottom)], Tone::Faint.dashed());
            canvas.caption((place, numbers), x.tick(tick));
        }
        canvas.line([(plot.origin.0, top), plot.origin, (right, plot.origin.1)], Tone::Faint);
        canvas.caption((titles.left, top - 1.0), y.title.clone()).left();
        if canvas.text_width(&x.title) as f64 <= canvas.area().right - right - 2.0 {
            canvas.caption((right + 2.0, plot.origin.1), x.title.clone()).left();
        }
        plot
    }

    /// The place of a point. One that lies outside the axes is moved to their edge.
    pub fn at(&self, x: f64, y: f64) -> Point {
        (self.origin.0 + self.across.offset(x), self.origin.1 - self.up.offset(y))
    }

    /// The place that lies at these shares of the plot's width and height.
    pub fn inside(&self, (across, up): (f64, f64)) -> Point {
        self.at(self.across.value_at(across), self.up.value_at(up))
    }

    /// The graph of a function, where it lies between the axes' ends.
    pub fn curve(&self, canvas: &mut Canvas, function: impl Fn(f64) -> f64, pen: impl Into<Pen>) {
        const SAMPLES: u32 = 120;
        let (pen, heights) = (pen.into(), self.up.low - 1e-9..=self.up.value_at(1.0) + 1e-9);
        let points =
            (0..=SAMPLES).map(|i| self.across.value_at(f64::from(i) / f64::from(SAMPLES))).map(|x| (x, function(x)));
        for (is_inside, run) in &points.chunk_by(|(_, y)| heights.contains(y)) {
            if is_inside {
                canvas.line(run.map(|(x, y)| self.at(x, y)).collect_vec(), pen);
            }
        }
    }

    /// A marked point, with a line down to the axis and a value beside it.
    pub fn point(&self, canvas: &mut Canvas, (x, y): (f64, f64), value: Cell) {
        let (at, tone) =
            (canvas.exact(self.at(x, y)), if value.tone == Tone::Plain { Tone::Active } else { value.tone });
        canvas.shape(Shape::Line(vec![at, (at.0, self.origin.1)], tone.dashed()), value.name);
        canvas.shape(Shape::Marker(at, Symbol::Disc, tone), value.name);
        let aside = canvas.width_of(&value) as f64 / 2.0 + 2.0;
        let is_at_right = at.0 + 2.0 * aside > canvas.area().right;
        canvas.tag((at.0 + if is_at_right { -aside } else { aside }, (at.1 - 1.0).max(0.5)), value.tone(tone));
    }
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::scene::figure::Room;

    #[test]
    fn decades_are_equally_far_apart_in_any_height() {
        for (rows, decades) in itertools::iproduct!(12..50, 1..10) {
            let mut canvas = Canvas::new(Room::new(80, rows));
            let area = canvas.area();
            let plot = Plot::new(&mut canvas, area, &Axis::real("x", 0.0, 1.0), &Axis::decades("", decades));
            let lines = (0..=decades).map(|decade| plot.at(0.0, -(decade as f64)).1.floor());
            assert!(lines.tuple_windows().map(|(a, b)| b - a).all_equal_value().is_ok_and(|gap| gap >= 1.0));
        }
    }
}
