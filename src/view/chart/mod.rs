//! A simulation's curves on a logarithmic chart, with a table of its points.

mod curves;

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::input::{Direction, KeyPress};
use super::keymap::{self, Command, Mode};
use super::screens;
use crate::draw::painter::{Painter, Picture, rect, width};
use crate::draw::panes;
use crate::draw::theme::Theme;
use crate::scene::figure::Symbol;
use crate::scene::{Cell, Pane, Table, Tone};
use crate::simulate::{Estimate, Point, Simulation};
use crate::text::Text;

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
fn mark(curve: usize) -> (Symbol, Tone) {
    const TONES: [Tone; 4] = [Tone::Active, Tone::Marked, Tone::Plain, Tone::Erased];
    (Symbol::DISTINCT[curve % Symbol::DISTINCT.len()], TONES[curve % TONES.len()])
}

fn scientific(rate: f64) -> String {
    if rate == 0.0 { "0".into() } else { format!("{rate:.2e}") }
}

pub fn legend(simulation: &Simulation) -> impl Iterator<Item = (String, Tone)> {
    simulation.curves.iter().enumerate().map(|(i, curve)| (format!("{} {}", mark(i).0.glyph(), curve.label), mark(i).1))
}

impl Measure {
    /// The one that books plot for the simulated code.
    pub fn usual(simulation: &Simulation) -> Measure {
        if simulation.curves[0].is_convolutional() { Measure::Bits } else { Measure::Frames }
    }

    /// The curves, with the selected point picked out.
    pub fn chart(self, simulation: &Simulation, points: &[Point], selected: Option<usize>) -> Pane {
        curves::figure(self, simulation, points, selected).titled(self.title())
    }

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
            let setting = [Cell::text(symbol.glyph().to_string()).tone(tone), Cell::text(point.at.to_string())];
            setting.into_iter().chain(measured).chain(self.theory(point).map(scientific).map(Cell::text)).collect_vec()
        };
        let rows = points.iter().map(row).collect_vec();
        Table::tableau(&columns[..columns.len() - usize::from(!has_theory)], rows.len(), move |i| rows[i].clone())
    }
}

impl Chart {
    pub fn new(simulation: &Simulation) -> Chart {
        Chart { selected: 0, measure: Measure::usual(simulation), notice: None }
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
        let chart = self.measure.chart(simulation, &points, Some(self.selected));
        panes::draw(&mut p, rect(0, 1, w, h.saturating_sub(listed + 2)), &chart);
        let table = self.measure.table(simulation, &points).focused(self.selected);
        panes::draw(&mut p, rect(0, h.saturating_sub(listed + 1), w, listed), &table.titled("Points"));
        p.within(rect(0, h.saturating_sub(1), w, 1), |p| match &self.notice {
            Some(notice) => _ = p.put_text(1, 0, notice.clone(), theme.tone(Tone::Bad)),
            None => screens::key_bar(p, Mode::Chart, &|_, word| Some(word.into())),
        });
        p.finish()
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
