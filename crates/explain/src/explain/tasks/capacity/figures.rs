//! A channel's transitions or densities, and its capacity against its noise.

use itertools::Itertools;

use super::Capacity;
use crate::engine::capacity::Memoryless;
use crate::scene::diagrams::{Axis, Plot};
use crate::scene::figure::{Canvas, Outline, Size};
use crate::scene::{Cell, Figure, Pane, Tone, Value};
use errata_core::fast::gaussian::variance_at;

const PLOT: Size = Size::new(64, 14).at_least(8);

impl Capacity {
    pub(super) fn channel_figure(&self) -> Pane {
        let draw = if self.is_gaussian() { Capacity::draw_densities } else { Capacity::draw_transitions };
        Figure::new(Size::new(56, 11).at_least(7), *self, draw).without_values().titled("Channel")
    }

    fn draw_transitions(&self, canvas: &mut Canvas) {
        let mut area = canvas.area().centred(56.0, 16.0);
        let names = area.take_top(1);
        let (left, right) = (area.left + 4.5, area.right - 4.5);
        let [top, middle, bottom] =
            [0.0, 0.5, 1.0].map(|share| area.at(0.0, share).1.max(area.top + 1.5).min(area.bottom - 1.5));
        let (hit, missed) = match self.setting {
            Some(p) => (Cell::from(Value::Real(p)), Cell::from(Value::Real(1.0 - p))),
            None => (Cell::text("$p$"), Cell::text("$1 - p$")),
        };
        let is_erasing = self.channel == Memoryless::Erasure;
        let tone = if is_erasing { Tone::Erased } else { Tone::Bad };
        for (from, other) in [(top, bottom), (bottom, top)] {
            let to = if is_erasing { middle } else { other };
            canvas.line([(left, from), (right - 3.0, from)], Tone::Good.pen().arrow());
            canvas.line([(left + 3.0, from), (right - 3.0, to)], tone);
            canvas.tag(((left + right) / 2.0, from), missed.clone().tone(Tone::Good));
            let share = if is_erasing { 0.5 } else { 0.3 };
            canvas.tag((left + (right - left) * share, from + (to - from) * share), hit.clone().tone(tone));
        }
        let erasure = is_erasing.then_some((right, middle, "*"));
        let bits = [left, right].into_iter().flat_map(|x| [(x, top, "0"), (x, bottom, "1")]);
        for (x, y, symbol) in bits.chain(erasure) {
            canvas.node((x, y), Cell::text(symbol), Outline::Round, (5, if bottom - top < 6.0 { 1 } else { 3 }));
        }
        canvas.caption((left, names.centre().1), "sent");
        canvas.caption((right, names.centre().1), "received");
    }

    fn draw_densities(&self, canvas: &mut Canvas) {
        let variance = match (self.channel, self.setting) {
            (Memoryless::Gaussian { rate, .. }, Some(decibels)) => variance_at(decibels, rate),
            _ => 0.5,
        };
        let (reach, peak) = (1.0 + 3.0 * variance.sqrt(), (std::f64::consts::TAU * variance).sqrt().recip());
        let area = canvas.area();
        let plot =
            Plot::new(canvas, area, &Axis::real("sample", -reach, reach), &Axis::real("density", 0.0, 1.2 * peak));
        for (sent, tone, name) in [(1.0, Tone::Active, "0 was sent"), (-1.0, Tone::Marked, "1 was sent")] {
            plot.curve(canvas, |y| peak * libm::exp(-(y - sent).powi(2) / (2.0 * variance)), tone);
            let (x, y) = plot.at(sent, peak);
            canvas.tag((x + 3.0 * sent, y - 1.0), Cell::text(name).tone(tone));
        }
    }

    /// The axes for a share of a bit against the channel's setting. They hold all the `settings`.
    fn plot(&self, canvas: &mut Canvas, title: &'static str, settings: &[f64]) -> Plot {
        let usual = match self.channel {
            Memoryless::Symmetric { .. } => [0.0, 0.5],
            Memoryless::Erasure => [0.0, 1.0],
            Memoryless::Gaussian { .. } => [-2.0, 8.0],
        };
        let (low, high) = usual.iter().chain(settings).minmax().into_option().unwrap_or((&0.0, &1.0));
        let across = if self.is_gaussian() && self.rate.is_none() { "1/variance in dB" } else { self.quantity() };
        let area = canvas.area();
        Plot::new(canvas, area, &Axis::real(across, *low, *high), &Axis::real(title, 0.0, 1.0))
    }

    pub(super) fn entropy_figure(&self, setting: f64, value: Cell) -> Pane {
        let draw = move |this: &Capacity, canvas: &mut Canvas| {
            let plot = this.plot(canvas, "$H$, in bits", &[setting]);
            plot.curve(canvas, |setting| this.channel.equivocation(setting), Tone::Plain);
            plot.point(canvas, (setting, this.channel.equivocation(setting)), value.clone());
        };
        Figure::new(PLOT, *self, draw).titled("Entropy")
    }

    /// The capacity's curve, with the rate as a level, a point, and the range that is known to hold the limit.
    pub(super) fn capacity_figure(&self, point: (f64, f64), value: Cell, range: Option<[f64; 2]>) -> Pane {
        let draw = move |this: &Capacity, canvas: &mut Canvas| {
            let plot = this.plot(canvas, "$C$, in bits", &[point.0]);
            if let Some(rate) = this.rate {
                plot.curve(canvas, |_| rate, Tone::Faint);
                if let Some(range) = range {
                    canvas.line(range.map(|setting| plot.at(setting, rate)), Tone::Active.heavy());
                }
                canvas
                    .tag((plot.inside((0.85, 0.0)).0, plot.at(0.0, rate).1), Cell::text("rate $R$").tone(Tone::Marked));
            }
            plot.curve(canvas, |setting| this.channel.capacity(setting), Tone::Plain);
            let [under, over] =
                if this.is_gaussian() { [(0.8, 0.15), (0.15, 0.85)] } else { [(0.1, 0.1), (0.5, 0.85)] };
            canvas.tag(plot.inside(under), Cell::text("possible").tone(Tone::Good));
            canvas.tag(plot.inside(over), Cell::text("impossible").tone(Tone::Bad));
            plot.point(canvas, point, value.clone());
        };
        Figure::new(PLOT, *self, draw).titled("Capacity")
    }
}
