//! A simulation's curves on a logarithmic chart, with a table of its points.

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::input::{Direction, KeyPress};
use super::keymap::{self, Command, Mode};
use super::screens;
use crate::draw::painter::{Painter, Picture, Stroke, rect, width};
use crate::draw::panes;
use crate::draw::theme::Theme;
use crate::scene::{Cell, Table, Tone};
use crate::simulate::{Estimate, Point, Simulation};
use crate::text::Text;

/// The columns that the labels of the rates take.
const LEFT: usize = 6;
/// The axis does not extend to theoretical rates below this, which would squash the measured points.
const LOWEST_EXACT: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Frames,
    Bits,
}

pub struct Chart {
    pub selected: usize,
    measure: Measure,
    pub notice: Option<String>,
}

/// Each curve has a mark of its own, so that colour is not the only signal.
fn mark(curve: usize) -> (&'static str, Tone) {
    const MARKS: [&str; 6] = ["●", "■", "▲", "x", "+", "▼"];
    const TONES: [Tone; 4] = [Tone::Good, Tone::Marked, Tone::Bad, Tone::Plain];
    (MARKS[curve % MARKS.len()], TONES[curve % TONES.len()])
}

fn scientific(rate: f64) -> String {
    if rate == 0.0 { "0".into() } else { format!("{rate:.2e}") }
}

pub fn legend(simulation: &Simulation) -> impl Iterator<Item = (String, Tone)> {
    simulation.curves.iter().enumerate().map(|(i, curve)| (format!("{} {}", mark(i).0, curve.label), mark(i).1))
}

impl Measure {
    pub fn title(self) -> &'static str {
        match self {
            Measure::Frames => "Frame error rate",
            Measure::Bits => "Bit error rate",
        }
    }

    fn of(self, simulation: &Simulation, point: &Point) -> Estimate {
        match self {
            Measure::Frames => point.counts.frame_error_rate(),
            Measure::Bits => simulation.bit_errors(point),
        }
    }

    fn theory(self, point: &Point) -> Option<f64> {
        if self == Measure::Frames { point.theory } else { None }
    }

    fn uncoded(self, point: &Point) -> Option<f64> {
        point.uncoded.map(|rates| if self == Measure::Frames { rates.frames } else { rates.bits })
    }

    pub fn table(self, simulation: &Simulation, points: &[Point]) -> Table {
        let has_theory = points.iter().any(|point| self.theory(point).is_some());
        let headings = ["", "at", "frames", "failed", "miscorr.", "rate", "95% interval", "theory"];
        let columns = headings.map(|heading| (heading.into(), Text::default()));
        let row = |point: &Point| {
            let Estimate { rate, low, high } = self.of(simulation, point);
            let counts = [point.counts.frames, point.counts.failed, point.counts.miscorrected].map(Cell::text);
            let rates = [scientific(rate), format!("{} {}", scientific(low), scientific(high))].map(Cell::text);
            let measured = counts
                .into_iter()
                .chain(rates)
                .map(|cell| if point.counts.frames > 0 { cell } else { Cell::pending() });
            let (symbol, tone) = mark(point.curve);
            let setting = [Cell::text(symbol).tone(tone), Cell::text(point.at.to_string())];
            setting.into_iter().chain(measured).chain(self.theory(point).map(scientific).map(Cell::text)).collect_vec()
        };
        let rows = points.iter().map(row).collect_vec();
        Table::tableau(&columns[..columns.len() - usize::from(!has_theory)], rows.len(), move |i| rows[i].clone())
    }
}

/// Maps channel settings and error rates to positions in the plot, measured in character cells.
struct Axes {
    settings: (f64, f64),
    decades: f64,
    width: f64,
    height: f64,
}

impl Axes {
    fn x(&self, at: f64) -> f64 {
        let (first, last) = self.settings;
        let share = if last > first { (at - first) / (last - first) } else { 0.5 };
        LEFT as f64 + 1.5 + (self.width * share).round()
    }

    fn y(&self, rate: f64) -> f64 {
        0.5 + self.height * (-rate.log10() / self.decades).clamp(0.0, 1.0)
    }

    fn label(&self, p: &mut Painter, points: &[Point]) {
        for decade in (0..=self.decades as i32).step_by((self.decades / self.height).ceil() as usize) {
            let label = if decade == 0 { "1".into() } else { format!("1e-{decade}") };
            p.put(0, self.y(10f64.powi(-decade)) as usize, &label, p.theme.faint());
        }
        let mut free = 0;
        for at in points.iter().map(|point| point.at).sorted_by(f64::total_cmp) {
            let label = at.to_string();
            let start =
                (self.x(at) as usize).saturating_sub(label.len() / 2).min(p.width().saturating_sub(label.len()));
            if start >= free {
                free = p.put(start, self.height as usize + 1, &label, p.theme.faint()) + 1;
            }
        }
    }

    /// The line through those of a curve's rates that are within the axes.
    fn line(&self, points: &[Point], tone: Tone, rate: impl Fn(&Point) -> Option<f64>) -> Vec<Stroke> {
        let place = |point: &Point| {
            let rate = rate(point).filter(|rate| rate.log10() >= -self.decades)?;
            Some((self.x(point.at), self.y(rate)))
        };
        let places = points.iter().filter_map(place).sorted_by(|a, b| a.0.total_cmp(&b.0));
        places.tuple_windows().map(|(from, to)| Stroke { from, to, tone }).collect()
    }
}

impl Chart {
    pub fn new(simulation: &Simulation) -> Chart {
        let measure = if simulation.curves[0].is_convolutional() { Measure::Bits } else { Measure::Frames };
        Chart { selected: 0, measure, notice: None }
    }

    /// Handles a key. Returns its command if the caller must carry that out.
    pub fn handle_key(&mut self, key: KeyPress, points: usize) -> Option<Command> {
        self.notice = None;
        match keymap::command(Mode::Chart, key)? {
            Command::Go(Direction::Down | Direction::Right) => self.selected = (self.selected + 1).min(points - 1),
            Command::Go(_) => self.selected = self.selected.saturating_sub(1),
            Command::Flip if self.measure == Measure::Bits => self.measure = Measure::Frames,
            Command::Flip => self.measure = Measure::Bits,
            other => return Some(other),
        }
        None
    }

    pub fn picture(&self, simulation: &Simulation, area: Rect, theme: Theme) -> Picture {
        let mut p = Painter::new(area, theme);
        let points = simulation.points();
        let (w, h) = (p.width(), p.height());
        heading(&mut p, simulation);
        let listed = (points.len() + 3).min(h / 3).max(4.min(h));
        let title = format!("{}, by {}", self.measure.title(), simulation.curves[0].channel.quantity());
        let plot = rect(0, 1, w, h.saturating_sub(listed + 2));
        p.framed(plot, title, Style::new().bold(), |p| self.plot(p, simulation, &points));
        let table = self.measure.table(simulation, &points).focused(self.selected);
        panes::draw(&mut p, rect(0, h.saturating_sub(listed + 1), w, listed), &table.titled("Points"));
        p.within(rect(0, h.saturating_sub(1), w, 1), |p| match &self.notice {
            Some(notice) => _ = p.put_text(1, 0, notice.clone(), theme.tone(Tone::Bad)),
            None => screens::key_bar(p, Mode::Chart, &|_, word| Some(word.into())),
        });
        p.finish()
    }

    /// Draws the curves, and returns their legend.
    fn plot(&self, p: &mut Painter, simulation: &Simulation, points: &[Point]) -> String {
        let measured = |point: &Point| Some(self.measure.of(simulation, point)).filter(|estimate| estimate.rate > 0.0);
        let exact = points.iter().filter_map(|point| self.measure.theory(point)).filter(|&rate| rate >= LOWEST_EXACT);
        let lowest = points.iter().filter_map(measured).map(|estimate| estimate.rate).chain(exact).fold(0.05, f64::min);
        let axes = Axes {
            settings: points.iter().map(|point| point.at).minmax().into_option().unwrap_or_default(),
            decades: (0.2 - lowest.log10()).ceil(),
            width: p.width().saturating_sub(LEFT + 3).max(1) as f64,
            height: p.height().saturating_sub(2).max(1) as f64,
        };
        axes.label(p, points);
        let curves = points.chunk_by(|a, b| a.curve == b.curve).collect_vec();
        let uncoded = axes.line(curves[0], Tone::Faint, |point| self.measure.uncoded(point));
        p.lines(&uncoded);
        for curve in curves {
            let rate = |point: &Point| self.measure.theory(point).or(measured(point).map(|estimate| estimate.rate));
            p.lines(&axes.line(curve, mark(curve[0].curve).1, rate));
        }
        for (i, point) in points.iter().enumerate() {
            let Some(Estimate { rate, low, high }) = measured(point) else { continue };
            let ((symbol, tone), x) = (mark(point.curve), axes.x(point.at));
            p.lines(&[Stroke { from: (x, axes.y(high)), to: (x, axes.y(low)), tone }]);
            let style = if i == self.selected { p.theme.tone(tone).reversed() } else { p.theme.tone(tone) };
            p.put_text(x as usize, axes.y(rate) as usize, symbol, style);
        }
        let has_theory = points.iter().any(|point| self.measure.theory(point).is_some());
        let notes =
            [(!uncoded.is_empty(), "dim line: uncoded"), (has_theory, "lines: exact"), (true, "bars: 95% intervals")];
        notes.iter().filter(|note| note.0).map(|note| note.1).join(" · ")
    }
}

fn heading(p: &mut Painter, simulation: &Simulation) {
    let status = match simulation.progress() {
        done if done < 1.0 => format!(" {:.0}%", (100.0 * done).floor()),
        _ => " done".into(),
    };
    let room = p.width().saturating_sub(width(&status) + 1);
    let mut x = 1;
    for (label, tone) in legend(simulation) {
        let label = p.truncate(&p.theme.words(&label), room.saturating_sub(x));
        x = p.put(x, 0, &label, p.theme.tone(tone).bold()) + 2;
    }
    p.put(room, 0, &status, Style::new());
}
