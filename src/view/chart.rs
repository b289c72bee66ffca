//! A simulation's curves on a logarithmic chart, with a table of its points.

use crossterm::event::KeyEvent;
use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::keymap::{self, Command, Direction, Mode};
use super::painter::{Painter, Picture, Stroke, rect, width};
use super::theme::Theme;
use super::{panes, screens};
use crate::explain::scene::{Cell, Table, Tone};
use crate::simulate::{Point, Simulation};

/// Each curve has a mark of its own, so that colour is not the only signal.
const MARKS: [(&str, Tone); 4] = [("●", Tone::Good), ("■", Tone::Marked), ("▲", Tone::Bad), ("x", Tone::Plain)];
const LEFT: usize = 6;

pub struct Chart {
    pub selected: usize,
    pub shows_bits: bool,
    pub notice: Option<String>,
}

pub fn rate(rate: f64) -> String {
    if rate == 0.0 { "0".into() } else { format!("{rate:.2e}") }
}

/// Every point, with the one selected in hand.
pub fn table(simulation: &Simulation, points: &[Point], with_bits: bool, with_frames: bool) -> Table {
    let counted = ["frames", "failed", "miscorrected"].map(|heading| (heading, String::new()));
    let of_frames = ["frame rate", "95% interval", "theory"]
        .map(|heading| (heading, String::new()))
        .into_iter()
        .take(2 + usize::from(points.iter().any(|point| point.theory.is_some())));
    let of_bits = ["bit rate", "95% interval"].map(|heading| (heading, String::new()));
    let columns = [("", String::new()), ("at", String::new())]
        .into_iter()
        .chain(counted)
        .chain(of_bits.into_iter().filter(|_| with_bits))
        .chain(of_frames.filter(|_| with_frames))
        .collect_vec();
    let row = |point: &Point| {
        let counts = &point.counts;
        let bits = simulation.curves[point.curve].message_bits();
        let (mark, tone) = MARKS[point.curve % MARKS.len()];
        let interval = |(low, high): (f64, f64)| format!("{} {}", rate(low), rate(high));
        let of_bits =
            [rate(counts.bit_error_rate(bits)), interval(counts.bit_interval(bits))].into_iter().filter(|_| with_bits);
        let of_frames =
            [rate(counts.frame_error_rate()), interval(counts.interval()), point.theory.map(rate).unwrap_or_default()]
                .into_iter()
                .filter(|_| with_frames);
        let measured = [counts.frames, counts.failed, counts.miscorrected]
            .map(|count| count.to_string())
            .into_iter()
            .chain(of_bits)
            .chain(of_frames)
            .filter(|_| counts.frames > 0);
        [Cell::text(mark).tone(tone), Cell::text(point.at)].into_iter().chain(measured.map(Cell::text)).collect_vec()
    };
    let rows = points.iter().map(row).collect_vec();
    Table::tableau(&columns, rows.len(), move |i| rows[i].clone())
}

pub fn legend(simulation: &Simulation) -> impl Iterator<Item = (String, Tone)> {
    simulation
        .curves
        .iter()
        .zip(MARKS.iter().cycle())
        .map(|(curve, (mark, tone))| (format!("{mark} {}", curve.label), *tone))
}

impl Chart {
    /// Gives back the commands that are not the chart's own to carry out.
    pub fn press(&mut self, key: KeyEvent, points: usize) -> Option<Command> {
        self.notice = None;
        match keymap::command(Mode::Chart, key)? {
            Command::Go(Direction::Down | Direction::Right) => self.selected = (self.selected + 1).min(points - 1),
            Command::Go(_) => self.selected = self.selected.saturating_sub(1),
            Command::Flip => self.shows_bits = !self.shows_bits,
            other => return Some(other),
        }
        None
    }

    pub fn picture(&self, simulation: &Simulation, area: Rect, theme: Theme) -> Picture {
        let mut painter = Painter::new(area, theme);
        let points = simulation.points();
        let p = &mut painter;
        let done = points.iter().map(|point| point.progress).sum::<f64>() / points.len() as f64;
        let (w, h) = (p.width(), p.height());
        let x = legend(simulation)
            .fold(1, |x, (label, tone)| p.put(x, 0, &theme.theirs(&label), theme.tone(tone).bold()) + 2);
        p.say(x, 0, if points[0].uncoded.is_some() { "· uncoded" } else { "" }, theme.faint());
        let status = if done < 1.0 { format!(" {:.0}%", 100.0 * done) } else { " done".into() };
        p.put(w.saturating_sub(status.len() + 1), 0, &status, Style::new());
        let listed = (points.len() + 3).min(h / 3).max(4.min(h));
        let title = format!(
            "{} error rate, by {}",
            if self.shows_bits { "Bit" } else { "Frame" },
            simulation.curves[0].channel.quantity()
        );
        p.framed(rect(0, 1, w, h.saturating_sub(listed + 2)), &title, Style::new().bold(), |p| {
            self.plot(p, simulation, &points)
        });
        panes::draw(
            p,
            rect(0, h.saturating_sub(listed + 1), w, listed),
            &table(simulation, &points, self.shows_bits, !self.shows_bits).focused(self.selected).titled("Points"),
        );
        p.within(rect(0, h.saturating_sub(1), w, 1), |p| match &self.notice {
            Some(notice) => _ = p.say(1, 0, notice, theme.tone(Tone::Bad)),
            None => screens::key_bar(p, Mode::Chart, &|_, word| Some(word.into())),
        });
        painter.finish()
    }

    fn plot(&self, p: &mut Painter, simulation: &Simulation, points: &[Point]) -> String {
        let measured = |point: &Point| {
            let counts = &point.counts;
            let bits = simulation.curves[point.curve].message_bits();
            Some(if self.shows_bits {
                (counts.bit_error_rate(bits), counts.bit_interval(bits))
            } else {
                (counts.frame_error_rate(), counts.interval())
            })
            .filter(|(rate, _)| *rate > 0.0)
        };
        let lowest = points.iter().filter_map(measured).map(|(rate, _)| rate).fold(0.05, f64::min);
        let decades = (0.2 - lowest.log10()).ceil();
        let w = p.width().saturating_sub(LEFT + 3).max(1) as f64;
        let h = p.height().saturating_sub(2).max(1) as f64;
        let (first, last) = points.iter().map(|point| point.at).minmax().into_option().unwrap_or_default();
        let x =
            |at: f64| LEFT as f64 + 1.5 + (w * if last > first { (at - first) / (last - first) } else { 0.5 }).round();
        let y = |rate: f64| 0.5 + h * (-rate.log10() / decades).clamp(0.0, 1.0);
        for decade in (0..=decades as i32).step_by((decades / h).ceil() as usize) {
            p.put(
                0,
                y(10f64.powi(-decade)) as usize,
                &if decade == 0 { "1".into() } else { format!("1e-{decade}") },
                p.theme.faint(),
            );
        }
        points.iter().map(|point| point.at).sorted_by(f64::total_cmp).fold(0, |free, at| {
            let label = at.to_string();
            let start = (x(at) as usize).saturating_sub(at.to_string().len() / 2);
            if start >= free {
                p.put(start.min(p.width().saturating_sub(width(&label))), h as usize + 1, &label, p.theme.faint()) + 1
            } else {
                free
            }
        });
        let line = |curve: usize, tone: Tone, rate: &dyn Fn(&Point) -> Option<f64>| {
            let known = points
                .iter()
                .filter(|point| point.curve == curve)
                .filter_map(|point| Some((x(point.at), y(rate(point).filter(|rate| rate.log10() >= -decades)?))));
            known
                .sorted_by(|a, b| a.0.total_cmp(&b.0))
                .tuple_windows()
                .map(|(from, to)| Stroke { from, to, tone })
                .collect_vec()
        };
        let has_theory = !self.shows_bits && points.iter().any(|point| point.theory.is_some());
        let mut strokes =
            line(0, Tone::Faint, &|point| point.uncoded.map(|rates| if self.shows_bits { rates.1 } else { rates.0 }));
        for (curve, (_, tone)) in (0..simulation.curves.len()).zip(MARKS.into_iter().cycle()) {
            strokes.extend(line(curve, tone, &|point| {
                point.theory.filter(|_| has_theory).or_else(|| Some(measured(point)?.0))
            }));
        }
        let shown = points.iter().enumerate().filter_map(|(i, point)| Some((i, point, measured(point)?))).collect_vec();
        strokes.extend(shown.iter().map(|(_, point, (_, (low, high)))| Stroke {
            from: (x(point.at), y(*high)),
            to: (x(point.at), y(*low)),
            tone: MARKS[point.curve % MARKS.len()].1,
        }));
        p.lines(&strokes);
        for (i, point, (rate, _)) in shown {
            let (mark, tone) = MARKS[point.curve % MARKS.len()];
            p.say(
                x(point.at) as usize,
                y(rate) as usize,
                mark,
                if i == self.selected { p.theme.tone(tone).reversed() } else { p.theme.tone(tone) },
            );
        }
        format!("{}bars: 95% intervals", if has_theory { "lines: the exact formula · " } else { "" })
    }
}
