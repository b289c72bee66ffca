//! Shift registers with their taps and adders.

use std::ops::Range;

use ratatui::style::Style;

use super::{Heights, overflow_note, page};
use crate::draw::painter::{Painter, rect};
use crate::draw::theme::Theme;
use crate::scene::{Cell, Circuit, Lookup, Register, TapLine, Tone, Wiring};
use crate::text::Math;

/// The columns between the input and the register of a recursive encoder, for a junction and an adder.
const LOOP: usize = 4;

fn height(register: &Register) -> usize {
    usize::from(register.window.is_some())
        + match &register.wiring {
            Wiring::Tapped(lines) => 3 + lines.len(),
            Wiring::Recursive { lines, .. } => 4 + lines.len(),
            Wiring::Dividing { .. } => 4,
        }
}

pub fn heights(circuit: &Circuit) -> Heights {
    let all = circuit.registers.iter().map(height).sum();
    Heights { min: circuit.registers.first().map_or(0, height), preferred: all, max: all }
}

/// The horizontal layout of a register, in character cells.
struct RegisterLayout {
    entry: usize,
    /// Before the first gap, for the input.
    left: usize,
    /// After the last cell, for the sums.
    right: usize,
    gap: usize,
    padding: usize,
}

impl RegisterLayout {
    fn new(register: &Register, theme: Theme, padded: bool) -> RegisterLayout {
        let entry = theme.width(&register.sample.clone().into());
        let right = match &register.wiring {
            Wiring::Tapped(lines) => lines.iter().map(|line| line.label.len()).max().unwrap_or(0) + entry + 9,
            Wiring::Recursive { .. } => entry + 17,
            Wiring::Dividing { .. } => (entry + 10).max(13),
        };
        RegisterLayout {
            entry,
            left: entry + if let Wiring::Recursive { .. } = register.wiring { 2 + LOOP } else { 2 },
            right,
            gap: (entry + 2).max(3) + 2 * usize::from(padded),
            padding: padded.into(),
        }
    }

    fn pitch(&self) -> usize {
        self.gap + self.entry + 2 + 2 * self.padding
    }

    fn total(&self, length: usize) -> usize {
        self.left + length * self.pitch() + self.right
    }

    /// The middle of the gap before so many cells, where an adder or a tap stands.
    fn junction(&self, cells: usize) -> usize {
        self.left + cells * self.pitch() + self.gap / 2
    }
}

pub fn preferred_width(circuit: &Circuit, theme: Theme) -> usize {
    circuit
        .registers
        .iter()
        .map(|register| RegisterLayout::new(register, theme, register.length < 3).total(register.length))
        .max()
        .unwrap_or(0)
}

pub fn draw(p: &mut Painter, circuit: &Circuit) -> String {
    let (mut top, mut note) = (0, String::new());
    let first = match p.cursor() {
        Some((row, _)) if heights(circuit).preferred > p.height() => row,
        _ => 0,
    };
    for (row, register) in circuit.registers.iter().enumerate().skip(first) {
        if top > 0 && top + height(register) > p.height() {
            return overflow_note(&(first..row), circuit.registers.len(), ["↑", "↓"]);
        }
        let padded = RegisterLayout::new(register, p.theme, true);
        let m = if padded.total(register.length) <= p.width() {
            padded
        } else {
            RegisterLayout::new(register, p.theme, false)
        };
        let cells = page(
            p.cursor().map_or(0, |(_, column)| column),
            p.width().saturating_sub(m.left + m.right) / m.pitch(),
            register.length,
        );
        p.within(rect(0, top, p.width(), height(register)), |p| draw_register(p, register, row, &m, &cells));
        top += height(register);
        if note.is_empty() {
            note = overflow_note(&cells, register.length, ["←", "→"]);
        }
    }
    note
}

fn wire(p: &mut Painter, span: Range<usize>, y: usize, style: Style) {
    p.put(span.start, y, &"─".repeat(span.len()), style);
}

fn value(p: &mut Painter, x: usize, y: usize, cell: &Cell) -> usize {
    p.label((x, y), 12, cell, p.style_of(cell.name, cell.tone))
}

fn draw_register(p: &mut Painter, register: &Register, row: usize, m: &RegisterLayout, cells: &Range<usize>) {
    let plain = Style::new();
    let y = if matches!(register.wiring, Wiring::Tapped(_)) { 1 } else { 2 };
    let inner = m.entry + 2 * m.padding;
    wire(p, m.left - 1..m.junction(cells.len()), y, plain);
    for (i, index) in cells.clone().enumerate() {
        let x = m.left + i * m.pitch() + m.gap;
        p.put(x, y - 1, &format!("┌{}┐", "─".repeat(inner)), plain);
        p.put(x - 1, y, &format!("→│{:inner$}├", ""), plain);
        p.put(x, y + 1, &format!("└{}┘", "─".repeat(inner)), plain);
        p.cell((x + 1 + m.padding, y), m.entry, &(register.cell)(index), (row, index));
    }
    match &register.wiring {
        Wiring::Tapped(lines) => {
            let after = value(p, 0, y, &register.input);
            if register.length == 0 && after == 0 && lines.iter().all(|line| (line.tap)(0).is_none()) {
                p.put(0, y, "no cells yet", p.theme.faint());
            }
            taps(p, lines, m, cells, register.length);
        }
        Wiring::Recursive { feedback, copy, lines } => recursive(p, register, m, cells, (feedback, *copy, lines)),
        Wiring::Dividing { tap, feedback, premultiplied } => {
            divider(p, register, m, cells, (tap, feedback.as_ref(), *premultiplied))
        }
    }
    let cuts = [(cells.start > 0, m.junction(0) - 1), (cells.end < register.length, m.junction(cells.len()) - 1)];
    for (_, x) in cuts.into_iter().filter(|&(is_cut, _)| is_cut) {
        p.put(x, y, if p.theme.ascii { "~" } else { "…" }, p.theme.tone(Tone::Marked).bold());
    }
    if let Some((window, label)) = &register.window {
        let first = window.start.max(cells.start) - cells.start;
        let end = window.end.min(cells.end).saturating_sub(cells.start);
        let span = (end.saturating_sub(first) * m.pitch()).saturating_sub(m.gap + 2);
        let label = if span >= label.len() + 2 { format!(" {label} ") } else { String::new() };
        p.put(m.left + first * m.pitch() + m.gap, y + 2, &format!("└{label:─^span$}┘"), p.theme.tone(Tone::Marked));
    }
}

fn divider(
    p: &mut Painter,
    register: &Register,
    m: &RegisterLayout,
    cells: &Range<usize>,
    (tap, feedback, premultiplied): (&Lookup<usize, Option<Math>>, Option<&Cell>, bool),
) {
    let style = if feedback.is_some() { Style::new() } else { p.theme.faint() };
    let end = m.junction(cells.len());
    wire(p, m.junction(0)..end, 0, style);
    for (i, multiplier) in cells.clone().enumerate().filter_map(|(i, index)| Some((i, tap(index)?))) {
        let x = m.junction(i);
        let is_first = i == 0 && cells.start == 0;
        let label = if multiplier == Math::NOTHING { text!("↓") } else { text!("$×{multiplier}$") };
        p.put(x, 0, if is_first { "┌" } else { "┬" }, style);
        p.put_text(x - p.theme.width(&label) / 2, 1, label, style);
        p.put(x, 2, if is_first && premultiplied { "└" } else { "+" }, Style::new().bold());
    }
    if premultiplied && cells.start == 0 {
        p.put(0, 2, &" ".repeat(m.junction(0)), Style::new());
    }
    p.put(end, 0, "┐", style);
    p.put(end, 1, if feedback.is_some() { "↑" } else { " " }, style);
    match feedback {
        Some(fed_back) => value(p, end + 2, 0, fed_back),
        None => p.put(end + 2, 0, "gate open", style),
    };
    if premultiplied && feedback.is_some() {
        let after = p.put(end, 2, "+←─ ", Style::new());
        value(p, after, 2, &register.input);
    } else if premultiplied {
        p.put(end, 2, "──→ out", Style::new());
    } else {
        p.put(end, 2, "┘", Style::new());
        value(p, 0, 2, &register.input);
    }
}

fn recursive(
    p: &mut Painter,
    register: &Register,
    m: &RegisterLayout,
    cells: &Range<usize>,
    (feedback, copy, lines): (&TapLine, Option<usize>, &[TapLine]),
) {
    let plain = Style::new();
    let (fork, adder, end) = (m.left - LOOP, m.left - 1, m.junction(cells.len()));
    value(p, 0, 2, &register.input);
    wire(p, fork - 1..adder, 2, plain);
    if let Some(copy) = copy {
        p.put(fork, 2, "┬", plain);
        for y in 3..4 + copy {
            p.put(fork, y, "│", plain);
        }
        p.put(fork, 4 + copy, "└", plain);
        wire(p, fork + 1..end, 4 + copy, plain);
    }
    p.within(rect(0, 1, p.width(), 3 + lines.len()), |p| taps(p, lines, m, cells, register.length));
    let last = (1..=register.length).rfind(|&tap| (feedback.tap)(tap).is_some()).unwrap_or(0);
    wire(p, adder..m.junction(last.clamp(cells.start, cells.end) - cells.start), 0, plain);
    p.put(adder, 0, "┌←", plain);
    p.put(adder, 1, "↓", plain);
    p.put(adder, 2, "+", plain.bold());
    for tap in (cells.start + 1..=cells.end).filter(|&tap| (feedback.tap)(tap).is_some()) {
        let (x, drops) = (m.junction(tap - cells.start), lines.iter().any(|line| (line.tap)(tap).is_some()));
        p.put(x, 0, if tap == last { "┐" } else { "+" }, if tap == last { plain } else { plain.bold() });
        p.put(x, 1, "↑", plain);
        p.put(x, 2, [["┴", "┼"], ["┘", "┤"]][usize::from(tap == register.length)][usize::from(drops)], plain);
    }
    let after = p.put(end + 2, 0, &feedback.label, p.theme.faint());
    if p.width_of(&feedback.sum, 12) > 0 {
        let after = p.put(after, 0, " = ", p.theme.faint());
        value(p, after, 0, &feedback.sum);
    }
}

fn taps(p: &mut Painter, lines: &[TapLine], m: &RegisterLayout, cells: &Range<usize>, length: usize) {
    let plain = Style::new();
    let end = m.junction(cells.len());
    let junctions = || (cells.start..=cells.end).enumerate().map(|(i, tap)| (m.junction(i), tap));
    for (y, line) in (3..).zip(lines) {
        let start = if (0..cells.start).any(|tap| (line.tap)(tap).is_some()) {
            Some(m.left)
        } else {
            junctions().find(|&(_, tap)| (line.tap)(tap).is_some()).map(|(x, _)| x)
        };
        wire(p, start.unwrap_or(end)..end + 2, y, plain);
        let after = p.put(end + 2, y, &format!("→ {}", line.label), plain);
        if p.width_of(&line.sum, 12) > 0 {
            let after = p.put(after, y, " = ", plain);
            value(p, after, y, &line.sum);
        }
    }
    for (x, tap) in junctions() {
        drop_wire(p, lines, (x, tap), if tap == length { "┐" } else { "┬" });
    }
}

/// The wire from one junction of the register down to the last line that taps it.
fn drop_wire(p: &mut Painter, lines: &[TapLine], (x, tap): (usize, usize), junction: &str) {
    let plain = Style::new();
    let Some(last) = lines.iter().rposition(|line| (line.tap)(tap).is_some()) else { return };
    p.put(x, 1, junction, plain);
    p.put(x, 2, "│", plain);
    for (i, line) in lines[..=last].iter().enumerate() {
        let multiplier = (line.tap)(tap);
        let (sign, style) = match multiplier {
            None => ("│", plain),
            _ if (0..tap).any(|earlier| (line.tap)(earlier).is_some()) => ("+", plain.bold()),
            _ => (if i == last { "└" } else { "├" }, plain),
        };
        p.put(x, 3 + i, sign, style);
        if let Some(multiplier) = multiplier.filter(|multiplier| *multiplier != Math::NOTHING) {
            let label = text!("$×{multiplier}$");
            p.put_text(x - p.theme.width(&label) / 2, 2, label, plain);
        }
    }
}
