//! How the solvers of the key equation get on: Euclid's degrees, and the length of Berlekamp and Massey's register.

use super::euclid::{COFACTOR, REMAINDER};
use crate::algebra::Poly;
use crate::engine::{Case, Division, Euclid, Iteration};
use crate::notation::Alphabet;
use crate::scene::diagrams::{Axis, Plot, page};
use crate::scene::figure::{Area, Canvas, Figure, Paint, Size, Symbol};
use crate::scene::{Cell, Name, Pane, Tone};
use crate::timeline::Past;

/// The rows of Euclid's tableau as bars of coefficients: the remainder shrinks while the cofactor grows.
#[derive(Clone)]
pub struct Degrees {
    pub alphabet: Alphabet,
    pub start: Euclid,
    pub past: Past<Division>,
    /// The most rows that the tableau can come to.
    pub rows: usize,
}

impl Degrees {
    pub fn pane(self) -> Pane {
        let figure = Figure::new(Size::new(44, 8), self, Degrees::draw);
        figure.titled("Degrees").detailed("a block for each coefficient").revealing().optional()
    }

    fn row(&self, row: usize) -> Option<[&Poly; 2]> {
        match row.checked_sub(2) {
            Some(division) => self.past.get(division).map(|row| [&row.remainder, &row.cofactor]),
            None => Some([&self.start.remainders()[row], &self.start.cofactors()[row]]),
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        let mut area = canvas.area();
        let (heading, footer) = (area.take_top(1).top, area.take_bottom(1).top);
        let (longest, bound) = (self.start.remainders().iter().map(Poly::len).max().unwrap_or(0), self.start.bound());
        // The degrees of a remainder and of its cofactor add up to less than the longest, so the bars never meet.
        let places = longest + 1;
        let names = [area.take_left(5), area.take_right(5)];
        let slot = area.width() / places as f64;
        let slot = if slot >= 1.0 { slot.floor() } else { slot };
        let rows = page(self.past.len() + 1, area.rows(), self.rows.max(self.past.len() + 2));
        let height = (area.rows() / rows.len()).clamp(1, 6);
        let mut area = area.centred(slot * places as f64, (height * rows.len()) as f64);
        canvas.caption((area.left, heading), "remainder").left();
        canvas.caption((area.right - 1.0, heading), "cofactor").right();
        if bound > 0 {
            let x = area.left + slot * bound as f64 - 0.5;
            canvas.line([(x, area.top + 0.5), (x, footer + 0.5)], Tone::Marked.dashed());
            canvas.label((x + 2.0, footer), Cell::text("stop below here").tone(Tone::Marked)).left();
        }
        for row in rows {
            let mut band = area.take_top(height);
            band.take_bottom(usize::from(height > 1));
            let (i, y) = (row as i64 - 1, band.centre().1 - 0.25);
            let Some([remainder, cofactor]) = self.row(row) else {
                canvas.fill(
                    Area { right: band.left + slot * longest.saturating_sub(row) as f64 - 1.0, ..band },
                    Paint::Tint(Tone::Faint),
                );
                continue;
            };
            let tone = if row == self.past.len() + 1 { Tone::Active } else { Tone::Plain };
            canvas.label((names[0].left, y), Cell::text(REMAINDER.sub(i).label()).tone(tone)).left();
            canvas.label((names[1].right - 1.0, y), Cell::text(COFACTOR.sub(i).label()).tone(tone)).right();
            self.draw_bar(canvas, Area { right: band.left + slot, ..band }, slot, remainder, REMAINDER.sub(i), tone);
            self.draw_bar(canvas, Area { left: band.right - slot, ..band }, -slot, cofactor, COFACTOR.sub(i), tone);
        }
    }

    /// `first` is the place of the constant term, and `pitch` the way to the next.
    fn draw_bar(&self, canvas: &mut Canvas, first: Area, pitch: f64, poly: &Poly, name: Name, tone: Tone) {
        let has_room = pitch.abs() > canvas.text_width(&self.alphabet.widest().into()) as f64;
        let gap = if pitch.abs() >= 3.0 { 1.0 } else { 0.0 };
        let paint = if tone == Tone::Active { Paint::Solid(tone) } else { Paint::SET };
        for power in 0..poly.len() {
            let left = first.left + pitch * power as f64;
            let block = Area { left, right: left + pitch.abs() - gap, ..first };
            if has_room {
                let cell = Cell::text(self.alphabet.element(poly.coefficient(power))).named(name).tone(tone);
                canvas.tile(block, cell).filled(paint);
            } else {
                canvas.fill(block, paint);
            }
        }
    }
}

/// The register's length against the terms that it has taken: the sequence's linear complexity profile.
pub fn profile(terms: usize, past: &Past<Iteration>) -> Pane {
    let draw = move |past: &Past<Iteration>, canvas: &mut Canvas| {
        let mut area = canvas.area();
        let key = area.take_bottom(1);
        let longest = past.last().map_or(0, |row| row.length).max(terms.div_ceil(2));
        let plot = Plot::new(canvas, area, &Axis::whole("$j$", 0, terms), &Axis::whole("length $L$", 0, longest));
        let mut corners = vec![canvas.exact(plot.at(0.0, 0.0))];
        for (j, row) in past.iter().enumerate() {
            let end = canvas.exact(plot.at(j as f64 + 1.0, row.length as f64));
            corners.extend([(end.0, corners[corners.len() - 1].1), end]);
        }
        canvas.line(corners.clone(), Tone::Active.heavy());
        canvas.motion(&corners[corners.len().saturating_sub(3)..], "●");
        let marks = [(Symbol::Disc, Tone::Good, "the register fits the term"), (Symbol::Cross, Tone::Bad, "it misses")];
        for (row, &at) in past.iter().zip(corners.iter().skip(2).step_by(2)) {
            let (symbol, tone, _) = marks[usize::from(row.case != Case::Fits)];
            canvas.marker(at, symbol, tone);
        }
        for ((symbol, tone, words), x) in marks.into_iter().zip([0.5, 31.5]) {
            canvas.marker((key.left + x, key.top + 0.5), symbol, tone);
            canvas.caption((key.left + x + 2.0, key.top), words).left();
        }
    };
    Figure::new(Size::new(44, 9), past.clone(), draw)
        .without_values()
        .titled("The register's growth")
        .revealing()
        .optional()
}
