//! A heat map of every bit's belief, with a row for each iteration.

use std::ops::Range;
use std::sync::Arc;

use super::{page, round_step};
use crate::scene::figure::{Area, Canvas, Figure, Paint, Size, Symbol};
use crate::scene::{Cell, Lookup, Pane, Tone};
use crate::text::Text;

/// A row keeps no more columns than this, which is more than any screen has.
const MAX_COLUMNS: usize = 1024;
/// A log-likelihood ratio that is larger by this much has 1/e times the doubt.
const DOUBT_SCALE: f64 = 4.0;

#[derive(Clone)]
pub struct BeliefMap {
    pub bits: usize,
    /// The number of the first bit.
    pub first: usize,
    /// The rows at the last step.
    pub rows: usize,
    pub current: usize,
    pub label: Lookup<usize, Text>,
    /// A row, and how many of its bits are known so far. A row that is still to come is `None`.
    pub row: Lookup<usize, Option<(BeliefRow, usize)>>,
}

/// The state of a bit, or of the worst of several neighbouring bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Belief {
    is_wrong: bool,
    /// From 0 for a bit that is certain, to [`Paint::MOST_DOUBT`] for one about which nothing is known.
    doubt: u8,
}

#[derive(Clone)]
pub struct BeliefRow(Arc<[Belief]>);

impl BeliefRow {
    /// `bit` gives each bit's log-likelihood ratio, and whether its sign is wrong.
    pub fn new(bits: usize, bit: impl Fn(usize) -> (f64, bool)) -> BeliefRow {
        let belief = |place: usize| {
            let (ratio, is_wrong) = bit(place);
            let doubt = f64::from(Paint::MOST_DOUBT) * (-ratio.abs() / DOUBT_SCALE).exp();
            Belief { is_wrong, doubt: doubt.round() as u8 }
        };
        let columns = bits.min(MAX_COLUMNS);
        let group = |column: usize| worst((column * bits / columns..(column + 1) * bits / columns).map(belief));
        BeliefRow((0..columns).map(group).collect())
    }

    fn over(&self, columns: Range<usize>) -> Belief {
        worst(self.0[columns].iter().copied())
    }
}

fn worst(beliefs: impl Iterator<Item = Belief>) -> Belief {
    beliefs.fold(Belief::default(), |a, b| Belief { is_wrong: a.is_wrong || b.is_wrong, doubt: a.doubt.max(b.doubt) })
}

impl BeliefMap {
    pub fn pane(self, title: &'static str) -> Pane {
        let size = Size::new(76, self.rows.min(10) + 2).at_least(self.rows.min(3) + 1);
        Figure::new(size, self, BeliefMap::draw).without_values().titled(title).revealing()
    }

    fn draw(&self, canvas: &mut Canvas) {
        let mut area = canvas.area();
        let legend = area.take_bottom(usize::from(area.rows() > self.rows.min(10) + 1));
        let numbers = area.take_bottom(1);
        let rows = page(self.current, area.rows(), self.rows);
        let margin = rows.clone().map(|row| canvas.text_width(&(self.label)(row))).max().unwrap_or(0) + 3;
        area.take_left(margin);
        let pixel = 1.0 / canvas.room.pixels.1 as f64;
        let height = ((area.height() / rows.len() as f64 / pixel).floor() * pixel).max(1.0);
        let mut has_errors = false;
        for row in rows.clone() {
            let top = area.bottom - height * (rows.end - row) as f64;
            let band =
                Area { top: top + if height >= 3.0 { pixel.max(0.25) } else { 0.0 }, bottom: top + height, ..area };
            let y = band.centre().1 - 0.01;
            let tone = if row == self.current { Tone::Active } else { Tone::Faint };
            canvas.label((0.0, y), Cell::text((self.label)(row)).tone(tone)).left();
            if row == self.current {
                canvas.label((band.left - 2.0, y), Cell::text("▶").tone(tone));
            }
            has_errors |= self.draw_row(canvas, band, row);
        }
        self.draw_numbers(canvas, Area { left: area.left, ..numbers });
        if legend.rows() > 0 {
            let ends = |doubt: u8| if doubt == Paint::MOST_DOUBT { "from sure to unsure" } else { "" };
            let ramp = (0..=Paint::MOST_DOUBT).map(|doubt| (Paint::Doubt(doubt), ends(doubt).into()));
            let wrong = has_errors.then(|| (Paint::Solid(Tone::Bad), "wrong".into()));
            canvas.legend((area.left, legend.top), ramp.chain(wrong));
        }
        canvas.note = super::overflow_note(&rows, self.rows, ["↑", "↓"]);
    }

    /// Returns whether it shows any wrong bit.
    fn draw_row(&self, canvas: &mut Canvas, band: Area, row: usize) -> bool {
        let Some((beliefs, known)) = (self.row)(row) else {
            canvas.fill(band, Paint::Tint(Tone::Faint));
            return false;
        };
        let (columns, shows_truth) = (beliefs.0.len(), canvas.room.shows_truth);
        let known = (known * columns).div_ceil(self.bits);
        canvas.map(band, (columns, 1), |group, _| {
            Some(match beliefs.over(group.start.min(known)..group.end.min(known)) {
                _ if group.start >= known => Paint::Tint(Tone::Faint),
                Belief { is_wrong: true, .. } if shows_truth => Paint::Solid(Tone::Bad),
                Belief { doubt, .. } => Paint::Doubt(doubt),
            })
        });
        let wrong: Vec<usize> = (0..known).filter(|&column| shows_truth && beliefs.0[column].is_wrong).collect();
        // Each error has a cross too, for readers who cannot tell red from green.
        for &column in wrong.iter().take(if wrong.len() < band.columns() / 2 { wrong.len() } else { 0 }) {
            let x = band.left + band.width() * (column as f64 + 0.5) / columns as f64;
            canvas.marker(canvas.exact((x, band.centre().1 - 0.01)), Symbol::Cross, Tone::Plain);
        }
        !wrong.is_empty()
    }

    fn draw_numbers(&self, canvas: &mut Canvas, area: Area) {
        let slot = area.width() / self.bits as f64;
        let step = round_step((7.0 / slot.max(1e-9)).max(1.0)) as usize;
        canvas.caption((0.0, area.top), "bit").left();
        for number in (self.first.next_multiple_of(step)..self.first + self.bits).step_by(step) {
            canvas.caption((area.left + slot * ((number - self.first) as f64 + 0.5), area.top), number);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_wrong_bit_among_thousands_is_never_lost() {
        for wrong in [0, 1, 3000, 6143] {
            let row = BeliefRow::new(6144, |bit| (20.0, bit == wrong));
            let marked: Vec<usize> = (0..MAX_COLUMNS).filter(|&column| row.0[column].is_wrong).collect();
            assert_eq!(marked, [wrong / 6]);
        }
    }
}
