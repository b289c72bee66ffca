//! The received points in the plane, with the curve Q(x, y) = 0 and the message polynomials that pass through them.

use itertools::Itertools;

use super::{Points, VALUE};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::{Element, Log, Poly};
use crate::scene::figure::{Area, Canvas, Figure, Outline, Paint, Point, Size, Symbol};
use crate::scene::{Cell, Name, Pane, Tone};

/// The curve Q is drawn by trying every point of the plane, so only if there are no more than this.
const MAX_POINTS_TRIED: usize = 1 << 12;

/// A polynomial that may be the message.
#[derive(Clone)]
pub struct Curve {
    pub name: Name,
    pub message: Poly,
    pub tone: Tone,
}

#[derive(Clone)]
pub struct PointPlot {
    points: Points,
    /// How many of the points have been dealt with.
    known: usize,
    /// The position that is in hand.
    in_hand: Option<usize>,
    q: Option<Bivariate>,
    curves: Vec<Curve>,
}

impl Points {
    pub(super) fn plot(&self) -> PointPlot {
        PointPlot { points: self.clone(), known: usize::MAX, in_hand: None, q: None, curves: Vec::new() }
    }
}

impl PointPlot {
    /// With a position in hand, and the points after it still to come.
    pub fn up_to(self, position: usize) -> PointPlot {
        let known = self.points.samples.all.partition_point(|sample| sample.position <= position);
        PointPlot { known, in_hand: Some(position), ..self }
    }

    pub fn through(self, q: &Bivariate) -> PointPlot {
        PointPlot { q: Some(q.clone()), ..self }
    }

    pub fn with_curves(self, curves: impl IntoIterator<Item = Curve>) -> PointPlot {
        PointPlot { curves: curves.into_iter().collect(), ..self }
    }

    pub fn pane(self) -> Pane {
        let legend = match (&self.q, &self.curves[..]) {
            (Some(_), []) => "■ where $Q = 0$",
            (Some(_), [_]) => "■ where $Q = 0$; the line is a message",
            (Some(_), _) => "a line for each message",
            (None, []) => "",
            (None, _) => "the message passes through the right ones",
        };
        let rows = (self.points.decoding.block.large.field.size() as usize).min(16) + 1;
        let size = Size::new(30, rows.max(10)).at_least(rows.min(9));
        Figure::new(size, self, PointPlot::draw).titled("The points $(X, y)$").detailed(legend).revealing().optional()
    }

    /// The elements go up in the order in which the reader knows them: as numbers, or as 0 and the powers of α.
    fn element(&self, level: usize) -> Element {
        let f = &self.points.decoding.block.large.field;
        if f.degree() == 1 || level == 0 { Element(level as u32) } else { f.exp(Log(level as u32 - 1)) }
    }

    fn level(&self, y: Element) -> usize {
        let f = &self.points.decoding.block.large.field;
        if f.degree() == 1 { y.value() as usize } else { f.log(y).map_or(0, |log| log.0 as usize + 1) }
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (block, code) = (&self.points.decoding.block, self.points.code());
        let (a, n, size) = (&block.large, code.n(), block.large.field.size() as usize);
        let text = canvas.text_width(&a.widest().into());
        let mut area = canvas.area();
        let axis = area.take_bottom(1).top;
        area.take_left(text + 2);
        area.take_right(if self.curves.is_empty() { 0 } else { 4 });
        let (across, down) = (area.across(n), area.down(size));
        let at =
            |index: usize, y: Element| -> Point { (across.at(block.place(index)), down.at(size - 1 - self.level(y))) };
        let finite = (0..n).filter_map(|index| Some((index, code.points()[index].finite()?))).collect_vec();

        canvas.caption((0.0, axis), "$X$").left();
        for level in (0..size).step_by((1.0 / down.pitch.max(1e-6)).ceil() as usize) {
            canvas.caption((0.0, down.at(size - 1 - level)), a.element(self.element(level))).left();
        }
        for place in (0..n).step_by(((text + 1) as f64 / across.pitch.max(1e-6)).ceil() as usize) {
            canvas.label((across.at(place), axis), self.points.point_cell(block.place(place)).tone(Tone::Faint));
        }
        let spot = (((across.pitch - 2.0).clamp(1.0, 13.0) as usize - 1) | 1, if down.pitch >= 3.0 { 3 } else { 1 });
        if across.pitch >= 2.0 && down.pitch >= 1.0 {
            for (index, level) in itertools::iproduct!(0..n, 0..size) {
                canvas.marker(at(index, self.element(level)), Symbol::Dot, Tone::Faint);
            }
        }
        if let Some(q) = self.q.as_ref().filter(|_| n * size <= MAX_POINTS_TRIED && self.curves.len() < 2) {
            for &(index, x) in &finite {
                let section: Poly = q.0.iter().map(|part| part.at(x, &a.field)).collect();
                for y in (0..size).map(|level| self.element(level)).filter(|&y| section.at(y, &a.field).is_zero()) {
                    canvas.fill(Area::around(at(index, y), spot), Paint::Tint(Tone::Marked));
                    canvas.marker(at(index, y), Symbol::Square, Tone::Marked);
                }
            }
        }
        let mut label_rows: Vec<f64> = Vec::new();
        for curve in &self.curves {
            let through = finite.iter().map(|&(index, x)| at(index, curve.message.at(x, &a.field)));
            let through = through.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
            let Some(&(_, mut end)) = through.last() else { continue };
            while label_rows.contains(&end.floor()) {
                end += 1.0;
            }
            label_rows.push(end.floor());
            canvas
                .label((area.right + 1.0, end), Cell::text(curve.name.label()).tone(curve.tone).named(curve.name))
                .left();
            canvas.line(
                through,
                if curve.tone == Tone::Good && across.pitch >= 2.0 || across.pitch >= 6.0 && self.curves.len() <= 2 {
                    curve.tone.heavy()
                } else {
                    curve.tone.into()
                },
            );
        }
        for (number, sample) in self.points.samples.all.iter().enumerate() {
            if number >= self.known && !canvas.room.shows_truth {
                break;
            }
            let misses = |curve: &Curve| sample.x.finite().is_some_and(|x| curve.message.at(x, &a.field) != sample.y);
            let tone = match &self.curves[..] {
                _ if self.in_hand == Some(sample.position) => Tone::Active,
                _ if number >= self.known => Tone::Faint,
                [only] if misses(only) => Tone::Bad,
                [only] => only.tone,
                _ => Tone::Plain,
            };
            let point = at(sample.position, sample.y);
            if across.pitch < (text + 3) as f64 {
                canvas.marker(point, Symbol::Disc, tone);
                continue;
            }
            let value = VALUE.sub(block.position(sample.position)).cell(a.of(sample.y)).tone(tone);
            let cell = if number < self.known { value } else { Cell { name: None, ..value }.tone(Tone::Plain) };
            canvas
                .node(point, cell, Outline::Round, (text + 1 + spot.1, spot.1))
                .filled((tone <= Tone::Plain).then_some(Paint::SET));
        }
    }
}
