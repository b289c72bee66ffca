//! Error rates against the quality of the channel, on a logarithmic scale.

use itertools::Itertools;

use super::{Measure, mark};
use crate::scene::diagrams::{Axis, Plot};
use crate::scene::figure::{Canvas, Pen, Point as Place, Size, Symbol};
use crate::scene::{Cell, Figure, Tone};
use crate::simulate::{Estimate, Point, Simulation};
use crate::text::Text;

/// The axis does not extend to theoretical rates below this, which would squash the measured points.
const LOWEST_EXACT: f64 = 1e-9;

#[derive(Clone)]
struct Curves {
    labels: Vec<String>,
    /// What the channel's setting is.
    quantity: String,
    rate: &'static str,
    samples: Vec<Sample>,
    /// The Shannon limit for the first curve's rate and channel.
    limit: Option<f64>,
}

/// All that is known at one setting of one curve.
#[derive(Clone)]
struct Sample {
    curve: usize,
    at: f64,
    /// None until an error has been seen.
    measured: Option<Estimate>,
    exact: Option<f64>,
    uncoded: Option<f64>,
    is_selected: bool,
}

pub fn figure(measure: Measure, simulation: &Simulation, points: &[Point], selected: Option<usize>) -> Figure {
    let sample = |(place, point): (usize, &Point)| Sample {
        curve: point.curve,
        at: point.at,
        measured: Some(measure.of(simulation, point)).filter(|estimate| estimate.rate > 0.0),
        exact: measure.theory(point).filter(|&rate| rate >= LOWEST_EXACT),
        uncoded: measure.uncoded(point),
        is_selected: selected == Some(place),
    };
    let curves = Curves {
        labels: simulation.curves.iter().map(|curve| curve.label.clone()).collect(),
        quantity: simulation.curves[0].channel.quantity().into(),
        rate: measure.title(),
        limit: simulation.curves[0].shannon_limit(),
        samples: points.iter().enumerate().map(sample).sorted_by(|a, b| a.at.total_cmp(&b.at)).collect(),
    };
    Figure::new(Size::new(84, 22).at_least(6), curves, Curves::draw).without_values()
}

impl Curves {
    fn draw(&self, canvas: &mut Canvas) {
        let rates = self.samples.iter().flat_map(|sample| [sample.measured.map(|it| it.rate), sample.exact]).flatten();
        let decades = (0.2 - rates.fold(0.05, f64::min).log10()).ceil();
        let settings = || self.samples.iter().map(|sample| sample.at);
        let span = |with: Option<f64>| settings().chain(with).minmax().into_option().unwrap_or_default();
        let width = |(first, last): (f64, f64)| last - first;
        // The axis reaches out to the limit, unless that would squeeze the curves into a corner.
        let limit = self.limit.filter(|&limit| width(span(Some(limit))) <= 4.0 * width(span(None)));
        let (first, last) = span(limit);
        let mut area = canvas.area();
        let (legend, below) = (area.take_top(1), area.take_bottom(1));
        let plot = Plot::new(canvas, area, &Axis::real("", first, last), &Axis::decades(self.rate, decades as usize));
        canvas.caption(below.centre(), self.quantity.clone());
        self.draw_legend(canvas, legend.at(0.0, 0.0));
        if let Some(limit) = limit {
            let [top, bottom] = [0.0, -decades].map(|log| canvas.exact(plot.at(limit, log)));
            canvas.line([top, bottom], Tone::Bad.pen());
            let is_at_right = limit > (first + last) / 2.0;
            let beside = (bottom.0 + if is_at_right { -8.0 } else { 8.0 }, bottom.1 - 1.0);
            canvas.tag(beside, Cell::text("Shannon limit").tone(Tone::Bad));
        }

        let through = |curve: usize, rate: fn(&Sample) -> Option<f64>| -> Vec<(f64, f64)> {
            let own = self.samples.iter().filter(|sample| sample.curve == curve);
            own.filter_map(|sample| Some((sample.at, rate(sample)?.log10())))
                .filter(|point| point.1 >= -decades)
                .collect()
        };
        let mut line = |points: Vec<(f64, f64)>, pen: Pen| {
            let places = points.into_iter().map(|(at, log)| canvas.exact(plot.at(at, log))).collect_vec();
            canvas.line(places, pen);
        };
        line(through(0, |sample| sample.uncoded), Tone::Faint.into());
        for curve in 0..self.labels.len() {
            line(through(curve, |sample| sample.exact), mark(curve).1.dashed());
            line(through(curve, |sample| Some(sample.measured?.rate)), mark(curve).1.into());
        }
        for sample in &self.samples {
            sample.draw(canvas, &plot);
        }
    }

    fn draw_legend(&self, canvas: &mut Canvas, (mut x, y): Place) {
        let has = |rate: fn(&Sample) -> Option<f64>| self.samples.iter().any(|sample| rate(sample).is_some());
        let curves = self.labels.iter().enumerate().map(|(i, label)| (Some(mark(i).0), mark(i).1.into(), &**label));
        let exact = has(|sample| sample.exact).then_some((None, mark(0).1.dashed(), "exact"));
        let uncoded = has(|sample| sample.uncoded).then_some((None, Tone::Faint.into(), "uncoded"));
        let entries: Vec<(Option<Symbol>, Pen, &str)> = curves.chain(exact).chain(uncoded).collect();
        for (symbol, pen, label) in entries {
            canvas.line([(x, y), (x + 4.0, y)], pen);
            if let Some(symbol) = symbol {
                canvas.marker((x + 2.0, y), symbol, pen.tone);
            }
            let label = Text::quoted(label);
            let width = canvas.text_width(&label);
            canvas.label((x + 6.0, y), Cell::text(label)).left();
            x += 9.0 + width as f64;
        }
        let limit = self.limit.map(|limit| format!("Shannon limit {limit:.3}; ")).unwrap_or_default();
        canvas.note = format!("{limit}bars: 95% intervals");
    }
}

impl Sample {
    fn draw(&self, canvas: &mut Canvas, plot: &Plot) {
        let Some(Estimate { rate, low, high }) = self.measured else { return };
        let (symbol, tone) = mark(self.curve);
        let [centre, top, bottom] = [rate, high, low].map(|rate| canvas.exact(plot.at(self.at, rate.log10())));
        canvas.line([top, bottom], tone);
        canvas.marker(centre, symbol, tone);
        if self.is_selected {
            canvas.label((centre.0 - 1.0, centre.1), Cell::text("["));
            canvas.label((centre.0 + 1.0, centre.1), Cell::text("]"));
        }
    }
}
