//! Shift registers with their taps and adders. A cell that is not 0 is filled, and a wire that carries one is lit.

use std::ops::Range;
use std::sync::Arc;

use super::{overflow_note, page};
use crate::scene::figure::{Area, Canvas, Figure, Outline, Paint, Pen, Point, Size, Values};
use crate::scene::{Cell, Content, Lookup, Pane, PaneTitle, Tone};
use crate::text::{Math, Text};

const LARGEST_SCALE: usize = 4;

/// Shift registers, one above another.
#[derive(Clone)]
pub struct Circuit {
    pub registers: Vec<Register>,
}

/// A row of cells whose contents move to the right.
#[derive(Clone)]
pub struct Register {
    pub length: usize,
    pub cell: Lookup<usize, Cell>,
    /// A text as wide as any cell or tap.
    pub sample: Math,
    pub input: Cell,
    pub wiring: Wiring,
    /// Cells to bracket, and what to call them.
    pub window: Option<(Range<usize>, &'static str)>,
}

#[derive(Clone)]
pub enum Wiring {
    /// What leaves the last cell is fed back to an adder before each cell that has a tap.
    Dividing {
        /// The multiplier before each cell: none for no tap, and empty for 1.
        tap: Lookup<usize, Option<Math>>,
        /// None while the gate is open.
        feedback: Option<Cell>,
        /// Whether the input joins at the far end, which multiplies it by x to the register's length.
        premultiplied: bool,
    },
    /// Lines that add up taps. Tap 0 is the input, and tap i is the output of cell i − 1.
    Tapped(Vec<TapLine>),
    /// The same, with the sum of some cells added to the input before tap 0.
    Recursive {
        feedback: TapLine,
        /// The line that is wired straight to the input.
        copy: Option<usize>,
        lines: Vec<TapLine>,
    },
}

#[derive(Clone)]
pub struct TapLine {
    pub tap: Lookup<usize, Option<Math>>,
    pub label: String,
    pub sum: Cell,
}

fn is_set(cell: &Cell) -> bool {
    cell.value().and_then(|value| value.as_poly()).is_some_and(|poly| !poly.is_zero())
}

/// The pen for a wire that carries a value.
fn carrying(cell: &Cell) -> Pen {
    if is_set(cell) { Tone::Active.heavy() } else { Tone::Plain.into() }
}

impl Circuit {
    fn rows(&self, scale: usize) -> usize {
        self.registers.iter().map(|register| register.rows(scale)).sum()
    }

    pub fn titled(self, title: impl Into<PaneTitle>) -> Pane {
        let proper = |register: &Register| {
            let entry = Text::from(register.sample.clone()).plain().chars().count();
            let [left, right] = register.margins(entry);
            left + register.length * least_pitch(entry)
                + right
                + if register.length < 3 { 4 * register.length } else { 0 }
        };
        let size = Size::new(self.registers.iter().map(proper).max().unwrap_or(0), self.rows(1));
        let size = size
            .at_least(self.registers.first().map_or(0, |first| first.rows(1)))
            .at_most(self.rows(LARGEST_SCALE) + 2);
        let registers = self.registers.clone();
        let values = Values {
            rows: registers.len(),
            columns: registers.iter().map(|register| register.length).max().unwrap_or(0),
            focus: (0, 0),
            cell: Arc::new(move |(row, column)| {
                let register = registers.get(row).filter(|register| column < register.length);
                register.map(|register| (register.cell)(column)).unwrap_or_default()
            }),
        };
        Figure::new(size, self, Circuit::draw).with_values(values).titled(title)
    }

    fn draw(&self, canvas: &mut Canvas) {
        let area = canvas.area();
        let scale = (1..=LARGEST_SCALE).rfind(|&scale| self.rows(scale) <= area.rows()).unwrap_or(1);
        let (row, column) = canvas.room.cursor.unwrap_or_default();
        let first = if self.rows(scale) > area.rows() { row } else { 0 };
        let mut area = area.centred(area.width(), self.rows(scale) as f64);
        for (row, register) in self.registers.iter().enumerate().skip(first) {
            if row > first && register.rows(scale) > area.rows() {
                canvas.note = overflow_note(&(first..row), self.registers.len(), ["↑", "↓"]);
                return;
            }
            Layout::new(canvas, register, area.take_top(register.rows(scale)), scale, column).draw(canvas, row);
        }
    }
}

fn least_pitch(entry: usize) -> usize {
    entry + 2 + (entry + 2).max(3)
}

/// The height of a cell's box.
fn box_rows(scale: usize) -> usize {
    [3, 3, 5, 7][scale - 1]
}

/// The distance from one line of adders to the next.
fn line_pitch(scale: usize) -> usize {
    [1, 2, 4, 4][scale - 1]
}

impl Register {
    fn lines(&self) -> &[TapLine] {
        match &self.wiring {
            Wiring::Tapped(lines) | Wiring::Recursive { lines, .. } => lines,
            Wiring::Dividing { .. } => &[],
        }
    }

    /// The rows above the boxes, for the feedback.
    fn rows_above(&self, scale: usize) -> usize {
        if matches!(self.wiring, Wiring::Tapped(_)) { 0 } else { 2 * scale - 1 }
    }

    fn rows(&self, scale: usize) -> usize {
        let below = self.lines().len() * line_pitch(scale) + usize::from(scale > 2 && !self.lines().is_empty());
        self.rows_above(scale) + box_rows(scale) + below + usize::from(self.window.is_some())
    }

    /// The columns before the first gap, for the input, and after the last cell, for the sums.
    fn margins(&self, entry: usize) -> [usize; 2] {
        let label = self.lines().iter().map(|line| line.label.len()).max().unwrap_or(0);
        match self.wiring {
            Wiring::Tapped(_) => [entry + 2, label + entry + 9],
            Wiring::Recursive { .. } => [entry + 6, entry + 17],
            Wiring::Dividing { .. } => [entry + 2, (entry + 10).max(13)],
        }
    }
}

/// Where the parts of one register are.
struct Layout<'a> {
    register: &'a Register,
    /// The cells that are in sight.
    cells: Range<usize>,
    scale: usize,
    /// The left edge of the input, and of the gap before the first cell.
    start: f64,
    left: f64,
    gap: usize,
    box_size: (usize, usize),
    /// The levels of the feedback, and of the wire through the cells.
    top: f64,
    middle: f64,
}

impl<'a> Layout<'a> {
    fn new(canvas: &mut Canvas, register: &'a Register, area: Area, scale: usize, focus: usize) -> Layout<'a> {
        let entry = canvas.text_width(&register.sample.clone().into());
        let [left, right] = register.margins(entry);
        let room = area.columns().saturating_sub(left + right);
        let cells = page(focus, room / least_pitch(entry), register.length);
        let widest = least_pitch(entry) + 4 + 9 * (scale - 1);
        let pitch = (2 * room / (2 * cells.len() + 1)).clamp(least_pitch(entry), widest);
        let padding = ((pitch - least_pitch(entry)) / 4).min(box_rows(scale));
        let box_size = (entry + 2 + 2 * padding, box_rows(scale));
        let gap = pitch - box_size.0;
        let start = area.centred((left + cells.len() * pitch + gap / 2 + right) as f64, 1.0).left;
        if canvas.note.is_empty() {
            canvas.note = overflow_note(&cells, register.length, ["←", "→"]);
        }
        let top = area.top + 0.5;
        let middle = top + (register.rows_above(scale) + box_size.1 / 2) as f64;
        Layout { register, cells, scale, start, left: start + left as f64, gap, box_size, top, middle }
    }

    /// The middle of the gap before a cell, where an adder or a tap stands.
    fn junction(&self, cell: usize) -> f64 {
        self.left + ((cell - self.cells.start) * (self.gap + self.box_size.0) + self.gap / 2) as f64 + 0.5
    }

    fn centre(&self, cell: usize) -> Point {
        (self.junction(cell) + (self.gap - self.gap / 2 + self.box_size.0 / 2) as f64, self.middle)
    }

    fn end(&self) -> f64 {
        self.junction(self.cells.end)
    }

    fn line_level(&self, line: usize) -> f64 {
        self.middle + (self.box_size.1 / 2 + (line + 1) * line_pitch(self.scale)) as f64
    }

    fn adder(&self, canvas: &mut Canvas, at: Point) {
        match (self.scale, self.gap) {
            (3.., 9..) => canvas.node(at, Cell::text("+"), Outline::Round, (5, 3)),
            (2.., 5..) => canvas.node(at, Cell::text("+"), Outline::Round, (3, 1)),
            _ => canvas.tag(at, Cell::text("+")),
        };
    }

    fn multiplier(&self, canvas: &mut Canvas, at: Point, multiplier: &Math) {
        if *multiplier != Math::NOTHING {
            canvas.tag(at, Cell::text(text!("$×{multiplier}$")));
        }
    }

    fn draw(&self, canvas: &mut Canvas, row: usize) {
        let register = self.register;
        let is_fed_at_the_end = matches!(register.wiring, Wiring::Dividing { premultiplied: true, .. });
        let mut from = (if is_fed_at_the_end { self.junction(self.cells.start) } else { self.left - 0.5 }, self.middle);
        for index in self.cells.clone() {
            let (cell, centre) = ((register.cell)(index), self.centre(index));
            let outline = Area::around(centre, self.box_size);
            canvas.line([from, (outline.left - 0.5, self.middle)], Pen::default().arrow());
            if is_set(&cell) {
                canvas.motion([from, (outline.left, self.middle)], "●");
            }
            let fill = if is_set(&cell) { Paint::SET } else { Paint::Paper };
            canvas.tile(outline, cell).outlined(Outline::Square).filled(fill).selectable((row, index));
            from = (outline.right - 0.5, self.middle);
        }
        canvas.line([from, (self.end(), self.middle)], Tone::Plain);
        if !is_fed_at_the_end {
            canvas.label((self.start, self.middle), register.input.clone()).left();
        }
        match &register.wiring {
            Wiring::Tapped(_) if register.length == 0 && register.input.content == Content::Blank => {
                canvas.caption((self.end() + 2.0, self.middle), "no cells yet").left();
            }
            Wiring::Tapped(_) => {}
            Wiring::Recursive { feedback, copy, .. } => self.draw_recursion(canvas, feedback, *copy),
            Wiring::Dividing { tap, feedback, .. } => {
                self.draw_divider(canvas, tap, feedback.as_ref(), is_fed_at_the_end)
            }
        }
        self.draw_taps(canvas);
        for (is_cut, cell) in
            [(self.cells.start > 0, self.cells.start), (self.cells.end < register.length, self.cells.end)]
        {
            if is_cut {
                canvas.tag((self.junction(cell) - 1.0, self.middle), Cell::text("…"));
            }
        }
        if let Some((window, label)) = &register.window {
            self.draw_bracket(canvas, window.start.max(self.cells.start)..window.end.min(self.cells.end), label);
        }
    }

    fn draw_bracket(&self, canvas: &mut Canvas, cells: Range<usize>, label: &'static str) {
        if cells.is_empty() {
            return;
        }
        let [first, last] = [cells.start, cells.end - 1].map(|cell| Area::around(self.centre(cell), self.box_size));
        let (left, right, y) = (first.left + 0.5, last.right - 0.5, first.bottom + 0.5);
        canvas.line([(left, y - 1.0), (left, y), (right, y), (right, y - 1.0)], Tone::Marked);
        if right - left > label.len() as f64 + 2.0 {
            canvas.tag((left.midpoint(right), y), Cell::text(format!(" {label} ")).tone(Tone::Marked));
        }
    }

    fn draw_divider(
        &self,
        canvas: &mut Canvas,
        tap: &Lookup<usize, Option<Math>>,
        feedback: Option<&Cell>,
        is_fed_at_the_end: bool,
    ) {
        let (end, top, middle) = (self.end(), self.top, self.middle);
        let pen = feedback.map_or(Tone::Faint.into(), carrying);
        let rise = if feedback.is_some() { middle } else { top };
        canvas.line([(end, rise), (end, top), (self.junction(self.cells.start), top)], pen);
        for (cell, multiplier) in self.cells.clone().filter_map(|cell| Some((cell, tap(cell)?))) {
            let x = self.junction(cell);
            canvas.line([(x, top), (x, middle)], pen);
            canvas.line([(x, top), (x, top + 1.0)], pen.arrow());
            self.multiplier(canvas, (x, top + self.scale as f64), &multiplier);
            if cell > 0 || !is_fed_at_the_end {
                self.adder(canvas, (x, middle));
            }
            if feedback.is_some_and(is_set) {
                canvas.motion([(end, middle), (end, top), (x, top), (x, middle)], "●");
            }
        }
        canvas.label((end + 2.0, top), feedback.cloned().unwrap_or(Cell::text("gate open").tone(Tone::Faint))).left();
        if is_fed_at_the_end && feedback.is_some() {
            let tip = end + if self.scale > 2 { 3.0 } else { self.scale as f64 };
            canvas.line([(end + 5.0, middle), (tip, middle)], carrying(&self.register.input).arrow());
            self.adder(canvas, (end, middle));
            canvas.label((end + 7.0, middle), self.register.input.clone()).left();
        } else if is_fed_at_the_end {
            canvas.line([(end, middle), (end + 3.0, middle)], Pen::default().arrow());
            canvas.label((end + 5.0, middle), Cell::text("out")).left();
        }
    }

    fn draw_recursion(&self, canvas: &mut Canvas, feedback: &TapLine, copy: Option<usize>) {
        let (fork, adder, top, middle) = (self.left - 3.5, self.left - 1.5, self.top, self.middle);
        canvas.line([(fork - 1.0, middle), (self.left, middle)], Tone::Plain);
        if let Some(line) = copy {
            let level = self.line_level(line);
            canvas.line([(fork, middle), (fork, level), (self.end(), level)], Tone::Plain);
        }
        let taps: Vec<usize> = (1..=self.register.length).filter(|&tap| (feedback.tap)(tap).is_some()).collect();
        let last = taps.last().copied().unwrap_or(0);
        let far = self.junction(last.clamp(self.cells.start, self.cells.end));
        canvas.line([(far, top), (adder, top), (adder, middle - 1.0)], Pen::default().arrow());
        canvas.tag((adder, middle), Cell::text("+"));
        for &tap in taps.iter().filter(|tap| (self.cells.start + 1..=self.cells.end).contains(tap)) {
            canvas.line([(self.junction(tap), middle), (self.junction(tap), top)], Tone::Plain);
            if tap != last {
                canvas.tag((self.junction(tap), top), Cell::text("+"));
            }
        }
        self.draw_sum(canvas, (self.end() + 2.0, top), feedback);
    }

    fn draw_sum(&self, canvas: &mut Canvas, (x, y): Point, line: &TapLine) {
        let has_sum = line.sum.content != Content::Blank;
        canvas.label((x, y), Cell::text(format!("{}{}", line.label, if has_sum { " =" } else { "" }))).left();
        canvas.label((x + line.label.len() as f64 + 3.0, y), line.sum.clone()).left();
    }

    fn draw_taps(&self, canvas: &mut Canvas) {
        let (lines, end) = (self.register.lines(), self.end());
        let junctions = self.cells.start..=self.cells.end;
        for (number, line) in lines.iter().enumerate() {
            let level = self.line_level(number);
            let first = (0..=self.cells.end).find(|&tap| (line.tap)(tap).is_some());
            let start = first.map_or(end, |tap| if tap < self.cells.start { self.left } else { self.junction(tap) });
            canvas.line([(start, level), (end + 3.0, level)], Pen::default().arrow());
            self.draw_sum(canvas, (end + 5.0, level), line);
        }
        for tap in junctions {
            let Some(last) = lines.iter().rposition(|line| (line.tap)(tap).is_some()) else { continue };
            let x = self.junction(tap);
            let source = tap.checked_sub(1).map_or(self.register.input.clone(), |cell| (self.register.cell)(cell));
            for (number, line) in lines[..=last].iter().enumerate() {
                let at = (x, self.line_level(number));
                match (line.tap)(tap) {
                    // A wire that only passes on its way to a later line makes no joint.
                    None => canvas.fill(Area::around(at, (1, 1)), Paint::Paper),
                    Some(multiplier) => {
                        self.multiplier(canvas, (x, self.middle + (self.box_size.1 / 2) as f64), &multiplier);
                        if (0..tap).any(|earlier| (line.tap)(earlier).is_some()) {
                            self.adder(canvas, at);
                        }
                    }
                }
            }
            canvas.line([(x, self.middle), (x, self.line_level(last))], carrying(&source));
        }
    }
}
