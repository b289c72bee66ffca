//! The Tanner graph with values under its bits or, for a code too large to draw, those values beside its matrix.

use std::sync::Arc;

use super::GraphCode;
use crate::scene::sketch::{Place, Sketch};
use crate::scene::{Cell, Lookup, Name, Pane, Scene, Strip, Tone, Value};
use crate::text::{Math, Text};

/// The columns for the rows' labels, and the most for each bit.
const MARGIN: usize = 6;
const PITCH: usize = 6;
/// The most bits that can each have a real number under them, on a whole screen and on half of one.
const MOST_ROOMY: [usize; 2] = [15, 7];
const EDGE_ROWS: usize = 4;
const BAR_ROWS: usize = 3;

pub struct Figure {
    code: Arc<GraphCode>,
    /// A document shows a pane only as it was last seen under each title.
    title: &'static str,
    /// Where an edge is listed twice, the later tone holds.
    edges: Vec<(usize, Tone)>,
    failed: Vec<usize>,
    /// The fact that lists them, if this step finds it.
    verdict: Option<Name>,
    /// The current check and the bit.
    focus: (Option<usize>, Option<usize>),
    above: Option<(&'static str, Lookup<usize, Cell>)>,
    rows: Vec<(&'static str, Lookup<usize, Cell>)>,
    /// Each bit's belief, and the size of a full bar.
    bars: Option<(Vec<f64>, f64)>,
    message: Option<(usize, Cell)>,
}

/// A real number rounded to fit a given width, if its integer part fits.
pub fn short(real: f64, room: usize) -> Math {
    let size = real.abs();
    let places = (room - 2).saturating_sub(format!("{size:.0}").len()).min(2);
    match format!("{real:.places$}").parse().unwrap_or(real) {
        _ if size >= 9999.5 => Math::word(format!("{real:.0e}")),
        rounded => Value::Real(rounded).math(),
    }
}

impl GraphCode {
    pub(super) fn figure(self: &Arc<Self>) -> Figure {
        let (edges, failed, rows) = (Vec::new(), Vec::new(), Vec::new());
        Figure {
            code: self.clone(),
            title: "Tanner graph",
            edges,
            failed,
            verdict: None,
            focus: (None, None),
            above: None,
            rows,
            bars: None,
            message: None,
        }
    }
}

impl Figure {
    pub fn titled(self, title: &'static str) -> Figure {
        Figure { title, ..self }
    }

    pub fn edges(mut self, edges: impl IntoIterator<Item = usize>, tone: Tone) -> Figure {
        self.edges.extend(edges.into_iter().map(|edge| (edge, tone)));
        self
    }

    /// Marks some checks, given in ascending order, as failed.
    pub fn failing(self, verdict: Option<Name>, checks: &[usize]) -> Figure {
        Figure { failed: checks.to_vec(), verdict, ..self }
    }

    pub fn at(self, check: Option<usize>, bit: Option<usize>) -> Figure {
        Figure { focus: (check, bit), ..self }
    }

    /// Highlights an edge and both its ends.
    pub fn along(self, edge: usize) -> Figure {
        let (check, bit) = self.code.graph.ends(edge);
        self.edges([edge], Tone::Marked).at(Some(check), Some(bit))
    }

    /// Adds a row with a cell for each check.
    pub fn above(self, label: &'static str, cell: impl Fn(usize) -> Cell + Send + Sync + 'static) -> Figure {
        Figure { above: Some((label, Arc::new(cell))), ..self }
    }

    /// Adds a row with a cell for each bit.
    pub fn row(mut self, label: &'static str, cell: impl Fn(usize) -> Cell + Send + Sync + 'static) -> Figure {
        self.rows.push((label, Arc::new(cell)));
        self
    }

    pub fn bars(self, beliefs: impl Fn(usize) -> f64, full: f64) -> Figure {
        let bars = self.code.is_small().then(|| ((0..self.code.graph.bits()).map(beliefs).collect(), full));
        Figure { bars, ..self }
    }

    pub fn carrying(self, edge: usize, message: Cell) -> Figure {
        Figure { message: Some((edge, message)), ..self.along(edge) }
    }

    /// A scene that shows the figure.
    pub fn scene(self, title: impl Into<Text>) -> Scene {
        let scene = Scene::new(title);
        if self.code.is_small() {
            let scene = scene.pane(self.graph());
            let is_cut = self.code.graph.bits() > MOST_ROOMY[0] && self.bars.is_some();
            return if is_cut { scene.extra(self.strip()) } else { scene };
        }
        let matrix = self.code.matrix(self.focus, &self.failed);
        if self.rows.is_empty() { scene.pane(matrix) } else { scene.pane(matrix).pane(self.strip()) }
    }

    /// A scene that shows the figure, if there is room, above a more important pane.
    pub fn over(self, title: impl Into<Text>, pane: Pane) -> Scene {
        Scene::new(title).extra(self.strip()).pane(self.code.matrix(self.focus, &self.failed)).pane(pane)
    }

    fn strip(&self) -> Pane {
        let code = &self.code;
        let strip = Strip::new("bit", code.block.layout.base as i64, code.graph.bits());
        let strip = self.rows.iter().cloned().fold(strip, |strip, (label, cell)| {
            strip.row_with(label, "", code, move |code, place| cell(code.block.place(place)))
        });
        strip.focused(self.focus.1.map_or(0, |bit| code.block.place(bit))).titled("Bits")
    }

    /// Where there is less room, as beside another decoder, it keeps either its real numbers or its bars.
    fn graph(&self) -> Pane {
        let [is_roomy, stays_roomy] = MOST_ROOMY.map(|most| self.code.graph.bits() <= most);
        let smaller = Some(Box::new(self.sketch(stays_roomy, !stays_roomy, EDGE_ROWS - 1)));
        let pane = Sketch { smaller, ..self.sketch(is_roomy, true, EDGE_ROWS) }.titled(self.title);
        pane.detailed(if self.verdict.is_some() || !self.failed.is_empty() { "! marks a failed check" } else { "" })
    }

    fn sketch(&self, is_roomy: bool, with_bars: bool, edge_rows: usize) -> Sketch {
        let (code, graph) = (&self.code, &self.code.graph);
        let is_real = |cell: &Cell| matches!(cell.value(), Some(Value::Real(_)));
        let rows = Vec::from_iter(self.rows.iter().filter(|(_, cell)| is_roomy || !is_real(&cell(0))));
        let bars = if with_bars { self.bars.as_ref() } else { None };
        let check_row = usize::from(self.above.is_some());
        let bit_row = check_row + edge_rows + 1;
        let height = bit_row + 1 + rows.len() + bars.map_or(0, |_| BAR_ROWS);
        let width = MARGIN + (PITCH * graph.bits().max(graph.checks())).clamp(48, 72);
        let mut page = Page { sketch: Sketch::new(width, height), code, check_row, bit_row };
        let mut tones = vec![if self.edges.is_empty() { Tone::Plain } else { Tone::Faint }; graph.edges()];
        for &(edge, tone) in &self.edges {
            tones[edge] = tone;
        }
        for (edge, tone) in tones.into_iter().enumerate() {
            page.sketch.line(page.ends(edge), tone);
        }
        let labels = self.above.iter().map(|row| (0, row.0)).chain([(check_row, "checks"), (bit_row, "bits")]);
        labels.chain((bit_row + 1..).zip(rows.iter().map(|row| row.0))).for_each(|(row, text)| page.caption(row, text));
        (0..graph.checks()).for_each(|check| self.draw_check(&mut page, check));
        let bits = || (0..graph.bits()).map(|place| code.block.place(place));
        for bit in bits() {
            let node = if is_roomy { text!("({})", code.block.position(bit)) } else { code.block.position(bit).into() };
            page.sketch.label(page.bit(bit, bit_row), Cell::text(node).tone(self.tone_of(bit)));
        }
        for ((_, cell), row) in rows.iter().zip(bit_row + 1..) {
            for (bit, mut cell) in bits().map(|bit| (bit, cell(bit))) {
                if let Some(&Value::Real(real)) = cell.value() {
                    let room = if graph.bits() <= 12 && edge_rows == EDGE_ROWS { 5 } else { 4 };
                    cell.content = Cell::text(short(real, room)).content;
                }
                page.sketch.mark(page.bit(bit, row), cell);
            }
        }
        if let Some((beliefs, full)) = bars {
            self.draw_bars(&mut page, beliefs, *full);
        }
        if let Some((edge, message)) = &self.message {
            let [from, to] = page.ends(*edge);
            page.sketch.focus = page.sketch.marks.len();
            page.sketch.mark((from.0.midpoint(to.0), from.1.midpoint(to.1)), message.clone());
        }
        page.sketch
    }

    fn tone_of(&self, bit: usize) -> Tone {
        if self.focus.1 == Some(bit) { Tone::Marked } else { Tone::Plain }
    }

    fn draw_check(&self, page: &mut Page, check: usize) {
        let fails = self.failed.binary_search(&check).is_ok();
        if let Some((_, cell)) = &self.above {
            page.sketch.mark(page.check(check, 0), cell(check));
        }
        let (node, (x, y)) =
            (Cell::text(format!("[{}]", self.code.check_number(check))), page.check(check, page.check_row));
        page.sketch.label((x, y), node.tone_if(fails, Tone::Bad).tone_if(self.focus.0 == Some(check), Tone::Marked));
        // With a verdict every check has a mark, so that practice can hide which of them fail.
        if fails || self.verdict.is_some() {
            let mark = if fails { Cell::text("!").tone(Tone::Bad) } else { Cell::text(" ") };
            page.sketch.mark((x + 2.4 / page.sketch.size.0 as f64, y), Cell { name: self.verdict, ..mark });
        }
    }

    fn draw_bars(&self, page: &mut Page, beliefs: &[f64], full: f64) {
        let (width, height) = page.sketch.size;
        page.caption(height - BAR_ROWS, "for 0");
        page.caption(height - 1, "for 1");
        let (row, (left, top)) = (page.sketch.at(0, 1).1, page.sketch.at(MARGIN, height - BAR_ROWS));
        let axis = top.midpoint(1.0);
        page.sketch.line([(left, axis), (0.5, axis), (1.0, axis)], Tone::Faint);
        for (bit, belief) in beliefs.iter().enumerate() {
            let end = axis - (axis - top + 0.3 * row) * (belief / full).clamp(-1.0, 1.0);
            page.sketch.line(bar(page.bit(bit, 0).0, 0.75 / width as f64, axis, end), self.tone_of(bit));
        }
    }
}

/// A sketch, with the places of the nodes on it.
struct Page<'a> {
    sketch: Sketch,
    code: &'a GraphCode,
    check_row: usize,
    bit_row: usize,
}

impl Page<'_> {
    /// The middle of one part, when a row is cut into equal parts.
    fn spread(&self, i: usize, count: usize, row: usize) -> Place {
        let margin = MARGIN as f64 / self.sketch.size.0 as f64;
        (margin + (1.0 - margin) * (i as f64 + 0.5) / count as f64, self.sketch.at(0, row).1)
    }

    fn bit(&self, bit: usize, row: usize) -> Place {
        self.spread(self.code.block.place(bit), self.code.graph.bits(), row)
    }

    fn check(&self, check: usize, row: usize) -> Place {
        self.spread(check, self.code.graph.checks(), row)
    }

    fn ends(&self, edge: usize) -> [Place; 2] {
        let (check, bit) = self.code.graph.ends(edge);
        [self.check(check, self.check_row), self.bit(bit, self.bit_row)]
    }

    fn caption(&mut self, row: usize, text: &'static str) {
        self.sketch.label(self.sketch.at(0, row), Cell::text(text).tone(Tone::Faint));
    }
}

/// One line that goes up and down until it has filled a bar.
fn bar(x: f64, half_width: f64, from: f64, to: f64) -> Vec<Place> {
    const STROKES: i32 = 7;
    let stroke = |i: i32| {
        let x = x + half_width * (2.0 * f64::from(i) / f64::from(STROKES - 1) - 1.0);
        if i % 2 == 0 { [(x, from), (x, to)] } else { [(x, to), (x, from)] }
    };
    (0..STROKES).flat_map(stroke).collect()
}
