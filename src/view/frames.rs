//! The frames of a capture: a strip of errors over time, and a list.

use std::io;

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::input::{Direction, KeyPress};
use super::keymap::{self, Command, Mode};
use super::screens;
use crate::capture::Capture;
use crate::capture::scan_log::{Bucket, LogRow, ScanLog};
use crate::draw::painter::{Painter, Picture, rect, width, wrap};
use crate::draw::theme::Theme;
use crate::scene::Tone;
use crate::text::capitalised;

/// The columns that the strip's scale takes.
const LEFT: usize = 5;
const EIGHTHS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];

#[derive(Default)]
pub struct FrameList {
    pub selected: usize,
    /// The first row on the screen.
    top: usize,
    pub notice: Option<String>,
    /// The length of the capture, which is not known for a pipe.
    pub capture_bits: Option<usize>,
}

/// The bars of the strip. Each covers `bits` bits of the capture, and is `each` columns wide.
struct Columns {
    buckets: Vec<Bucket>,
    bits: usize,
    each: usize,
}

impl Columns {
    fn new(log: &ScanLog, capture_bits: Option<usize>, area: Rect) -> Columns {
        let room = usize::from(area.width).saturating_sub(LEFT + 4).max(1);
        let count = capture_bits.unwrap_or(log.progress).div_ceil(log.bucket_bits).max(log.buckets.len()).max(1);
        let joined = count.div_ceil(room);
        let buckets = log.buckets.chunks(joined).filter_map(|run| run.iter().copied().reduce(Bucket::joined)).collect();
        Columns { buckets, bits: joined * log.bucket_bits, each: (room / count).clamp(1, 4) }
    }
}

impl FrameList {
    /// Handles a key. Returns its command if the caller must carry that out.
    pub fn handle_key(&mut self, key: KeyPress, log: &mut ScanLog, area: Rect) -> io::Result<Option<Command>> {
        self.notice = None;
        let (row, page) = (self.selected, usize::from(area.height / 2));
        let firsts =
            Columns::new(log, self.capture_bits, area).buckets.into_iter().filter_map(|column| column.first_row);
        let goal = match keymap::command(Mode::Frames, key) {
            Some(Command::Go(Direction::Down)) => row + 1,
            Some(Command::Go(Direction::Up)) => row.saturating_sub(1),
            Some(Command::Go(Direction::Right)) => firsts.filter(|&first| first > row).min().unwrap_or(usize::MAX),
            Some(Command::Go(Direction::Left)) => firsts.filter(|&first| first < row).max().unwrap_or(0),
            Some(Command::NextStage) => row + page,
            Some(Command::PreviousStage) => row.saturating_sub(page),
            Some(Command::First) => 0,
            Some(Command::Last) => usize::MAX,
            Some(command @ (Command::Tab | Command::BackTab)) => {
                log.trouble(row, command == Command::Tab)?.unwrap_or_else(|| {
                    self.notice = Some(format!(
                        "nothing went wrong {} this",
                        if command == Command::Tab { "after" } else { "before" }
                    ));
                    row
                })
            }
            other => return Ok(other),
        };
        self.selected = goal.min(log.rows.saturating_sub(1));
        Ok(None)
    }

    pub fn picture(&mut self, log: &mut ScanLog, capture: &Capture, area: Rect, theme: Theme) -> io::Result<Picture> {
        let mut p = Painter::new(area, theme);
        let (w, h) = (p.width(), p.height());
        let own = log.read(self.selected, 1)?.pop();
        let words = paragraphs(own.as_ref(), log, capture);
        let lines = words
            .iter()
            .flat_map(|(text, tone)| {
                wrap(&theme.words(text), w.saturating_sub(2), "").into_iter().map(|line| (line, *tone))
            })
            .collect_vec();
        let (strip, below) = ((h / 4).clamp(3, 9) + 2, lines.len().clamp(2, (h / 3).max(2)));
        let listed = h.saturating_sub(strip + below + 2);
        let shown = listed.saturating_sub(3).max(1);
        self.top = self.top.clamp((self.selected + 1).saturating_sub(shown), self.selected);
        let rows = log.read(self.top, shown)?;
        heading(&mut p, log, capture, self.capture_bits);
        let columns = Columns::new(log, self.capture_bits, area);
        p.framed(rect(0, 1, w, strip), "Errors corrected, over time", Style::new().bold(), |p| {
            columns.draw(p, own.as_ref())
        });
        p.framed(rect(0, strip + 1, w, listed), capitalised(&log.summary.line()), Style::new().bold(), |p| {
            self.list(p, &rows, log)
        });
        for (y, (line, tone)) in (h.saturating_sub(below + 1)..).zip(lines.iter().take(below)) {
            p.put(1, y, line, theme.tone(*tone));
        }
        p.within(rect(0, h.saturating_sub(1), w, 1), |p| match &self.notice {
            Some(notice) => {
                _ = p.put(1, 0, &p.truncate(&theme.words(notice), w.saturating_sub(1)), theme.tone(Tone::Bad))
            }
            None => screens::key_bar(p, Mode::Frames, &|command, word| {
                (command != Command::Accept || own.as_ref().is_some_and(|row| row.frame.is_some())).then(|| word.into())
            }),
        });
        Ok(p.finish())
    }

    fn list(&self, p: &mut Painter, rows: &[LogRow], log: &ScanLog) -> String {
        let [numbers, offsets] = [log.summary.frames, log.progress].map(|most| most.to_string().len().max(6));
        p.put(
            0,
            0,
            &format!("{:>numbers$}  {:>offsets$}  {:12} errors  message", "frame", "offset", "outcome"),
            p.theme.faint(),
        );
        for (i, row) in rows.iter().enumerate() {
            let [number, errors] = row.figures();
            let is_selected = self.top + i == self.selected;
            let style = |tone: Tone| if is_selected { p.theme.tone(tone).reversed() } else { p.theme.tone(tone) };
            let tone = match (row.has_failed(), row.is_trouble) {
                (true, _) => Tone::Bad,
                (_, true) => Tone::Marked,
                _ => Tone::Plain,
            };
            let (own, rest) = (style(tone), p.theme.tone(if row.notes.is_empty() { Tone::Faint } else { tone }));
            let x = p.put(
                0,
                i + 1,
                &format!("{number:>numbers$}  {:>offsets$}  {:12} {errors:>6} ", row.offset, row.outcome),
                own,
            );
            let text = p.theme.words(format!("{}  {}", row.notes, row.message).trim());
            p.put(x + 1, i + 1, &p.truncate(&text, p.width().saturating_sub(x + 1)), rest);
        }
        if log.rows > rows.len() { format!("row {} of {}", self.selected + 1, log.rows) } else { String::new() }
    }
}

/// The text under the list: first about the selected row, and then about the whole capture.
fn paragraphs(row: Option<&LogRow>, log: &ScanLog, capture: &Capture) -> Vec<(String, Tone)> {
    let own = row.map(|row| {
        let notes = if row.notes.is_empty() { String::new() } else { format!(": {}", row.notes) };
        match row.frame {
            None => format!("At bit {}{notes}", row.offset),
            Some((number, _)) if row.has_failed() => {
                format!("Frame {number} failed{notes}. Enter shows where its decoder gave up")
            }
            Some((number, _)) => format!("Frame {number} is {}{notes}", row.outcome),
        }
    });
    let error = log.ending.clone().and_then(Result::err);
    let reason = if log.ending.is_some() && log.summary.frames == 0 { log.summary.reason(capture) } else { None };
    let whole = error
        .iter()
        .chain(&reason)
        .chain(&log.summary.advice)
        .chain(&capture.remarks)
        .map(|text| (text.clone(), Tone::Marked));
    let all = own.map(|text| (text, Tone::Plain)).into_iter().chain(whole);
    all.map(|(text, tone)| (format!("{}.", capitalised(text.trim_end_matches('.'))), tone)).collect()
}

fn heading(p: &mut Painter, log: &ScanLog, capture: &Capture, capture_bits: Option<usize>) {
    let status = match (&log.ending, capture_bits) {
        (Some(_), _) => " done".into(),
        (None, Some(length)) => format!(" {}%", 100 * log.progress / length.max(1)),
        (None, None) => " reading".into(),
    };
    let room = p.width().saturating_sub(width(&status) + 1);
    let x = p.put(1, 0, &p.truncate(&p.theme.words(&capture.name), room / 2), Style::new().bold());
    let layers = capture.chain.layers();
    let names = layers.iter().rev().map(|(layer, text)| match layer {
        crate::explain::chain::Layer::Code => p.theme.print(text),
        _ => layer.name().to_lowercase(),
    });
    let path = p.theme.words(&format!(" · {}", names.format(" › ")));
    p.put(x, 0, &p.truncate(&path, room.saturating_sub(x)), Style::new());
    p.put(room, 0, &status, Style::new());
}

impl Columns {
    /// Bars for the worst frame of each stretch, over a line of marks. Returns the legend.
    fn draw(&self, p: &mut Painter, selected: Option<&LogRow>) -> String {
        let height = p.height().saturating_sub(2).max(1);
        let most = self.buckets.iter().map(|it| it.most_errors).max().unwrap_or(0).max(1);
        p.put(0, 0, &format!("{most:>4}"), p.theme.faint());
        for (column, bucket) in self.buckets.iter().enumerate() {
            let eighths = (8 * height * bucket.most_errors).div_ceil(most);
            let (mark, tone) = match bucket {
                Bucket { has_failure: true, .. } => ("×", Tone::Bad),
                Bucket { has_event: true, .. } => ("!", Tone::Marked),
                Bucket { has_frames: true, .. } => ("─", Tone::Faint),
                _ => (" ", Tone::Faint),
            };
            for x in (LEFT + column * self.each..).take(self.each) {
                for y in 0..height {
                    p.put_text(x, height - 1 - y, EIGHTHS[eighths.saturating_sub(8 * y).min(8)], p.theme.accent());
                }
                p.put_text(x, height, mark, p.theme.tone(tone));
            }
        }
        if let Some(row) = selected {
            p.put_text(LEFT + row.offset / self.bits * self.each + self.each / 2, height + 1, "▲", Style::new().bold());
        }
        "bars: the worst frame · × failed · ! other trouble".into()
    }
}
