//! The Tanner graph, with values over its checks and under its bits.

use itertools::Itertools;

use super::figure::{GraphView, short};
use crate::scene::diagrams::Bar;
use crate::scene::figure::{Area, Canvas, Figure, Outline, Pen, Point, Size, Spacing, between};
use crate::scene::{Cell, Lookup, Pane, Tone, Value};

/// The columns for the rows' labels, and those that a bit takes on paper.
const MARGIN: usize = 7;
const PITCH: usize = 6;
/// The fewest columns in which a bit can have a real number under it.
const LEAST_PITCH_FOR_REALS: f64 = 4.8;
const EDGE_ROWS: usize = 4;
const BAR_ROWS: usize = 3;

impl GraphView {
    pub(super) fn graph(&self) -> Pane {
        let graph = &self.code.graph;
        let width = MARGIN + (PITCH * graph.bits().max(graph.checks())).clamp(48, 72);
        let least = 2 + usize::from(self.above.is_some()) + EDGE_ROWS + self.rows.len();
        let size = Size::new(width, least + self.bars.as_ref().map_or(0, |_| BAR_ROWS))
            .at_least(least - usize::from(graph.bits() <= 8));
        let figure = Figure::new(size, self.clone(), |view, canvas| Layout::new(view, canvas).draw(canvas));
        let has_verdict = self.verdict.is_some() || !self.failed.is_empty();
        figure.titled(self.title).detailed(if has_verdict { "! marks a failed check" } else { "" })
    }
}

/// Where the parts of the graph are.
struct Layout<'a> {
    view: &'a GraphView,
    checks: Spacing,
    bits: Spacing,
    /// The size of a node, and the levels of the checks and of the bits.
    node: (usize, usize),
    check_level: f64,
    bit_level: f64,
    /// The rows of values under the bits for which there is room.
    rows: Vec<&'a (&'static str, Lookup<usize, Cell>)>,
    bars: Area,
}

impl<'a> Layout<'a> {
    fn new(view: &'a GraphView, canvas: &Canvas) -> Layout<'a> {
        let (graph, mut area) = (&view.code.graph, canvas.area());
        area.take_left(MARGIN);
        let (checks, bits) = (area.across(graph.checks()), area.across(graph.bits()));
        let is_real = |cell: &Cell| matches!(cell.value(), Some(Value::Real(_)));
        let rows = view
            .rows
            .iter()
            .filter(|(_, cell)| bits.pitch >= LEAST_PITCH_FOR_REALS || !is_real(&cell(0)))
            .collect_vec();
        area.take_top(view.above.iter().count());
        let spare = area.rows().saturating_sub(2 + EDGE_ROWS + rows.len());
        let has_bars = view.bars.is_some() && (spare >= BAR_ROWS || rows.is_empty());
        let bars = area.take_bottom(if has_bars { (spare * 2 / 5).max(BAR_ROWS) | 1 } else { 0 });
        area.take_bottom(rows.len());
        let node = if area.rows() >= 11 && bits.pitch.min(checks.pitch) >= 7.0 { (6, 3) } else { (3, 1) };
        let nodes = area.inset(0.0, (node.1 / 2) as f64);
        Layout {
            view,
            checks,
            bits,
            node,
            check_level: nodes.at(0.0, 0.0).1,
            bit_level: nodes.at(0.0, 1.0).1,
            rows,
            bars,
        }
    }

    fn bit(&self, bit: usize) -> f64 {
        self.bits.at(self.view.code.block.place(bit))
    }

    /// From the check to the bit.
    fn ends(&self, edge: usize) -> [Point; 2] {
        let ((check, bit), clearance) = (self.view.code.graph.ends(edge), ((self.node.1 / 2) as f64).max(0.5));
        [(self.checks.at(check), self.check_level + clearance), (self.bit(bit), self.bit_level - clearance - 0.01)]
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (view, graph) = (self.view, &self.view.code.graph);
        let mut tones = vec![view.usual_edge; graph.edges()];
        for &(edge, tone) in &view.edges {
            tones[edge] = Some(tone);
        }
        // Many heavy lines would hide each other.
        let may_be_heavy = self.node.1 > 1 && tones.iter().flatten().filter(|&&tone| tone > Tone::Plain).count() <= 12;
        for (edge, tone) in tones.into_iter().enumerate().filter_map(|(edge, tone)| Some((edge, tone?))) {
            canvas.line(self.ends(edge), if may_be_heavy { tone.pen() } else { Pen::from(tone) });
        }
        if let Some(message) = &view.message {
            let mut route = self.ends(message.edge);
            if message.goes_to_check {
                route.reverse();
            }
            canvas.motion(route, "●");
            if let Some(cell) = &message.cell {
                canvas.node(between(route[0], route[1], 0.5), cell.clone(), Outline::None, (0, 1));
            }
        }
        canvas.caption((0.0, self.check_level), "checks").left();
        canvas.caption((0.0, self.bit_level), "bits").left();
        if let Some((label, _)) = view.above {
            canvas.caption((0.0, 0.0), label).left();
        }
        (0..graph.checks()).for_each(|check| self.draw_check(canvas, check));
        let levels = (1..).map(|row| self.bit_level + (self.node.1 / 2 + row) as f64);
        for (&(label, cell), y) in self.rows.iter().zip(levels) {
            canvas.caption((0.0, y), *label).left();
            for place in 0..graph.bits() {
                let mut cell = cell(view.code.block.place(place));
                if let Some(&Value::Real(real)) = cell.value() {
                    cell.content = Cell::text(short(real, (self.bits.pitch as usize - 1).clamp(4, 6))).content;
                }
                canvas.label((self.bits.at(place), y), cell);
            }
        }
        (0..graph.bits()).for_each(|bit| self.draw_bit(canvas, bit));
        if let Some((beliefs, full)) = view.bars.as_ref().filter(|_| self.bars.rows() > 0) {
            self.draw_bars(canvas, beliefs, *full);
        }
    }

    fn draw_check(&self, canvas: &mut Canvas, check: usize) {
        let (view, x) = (self.view, self.checks.at(check));
        let fails = view.failed.binary_search(&check).is_ok();
        let above = view.above.as_ref().map(|(_, cell)| cell(check));
        let number = Cell::text(view.code.check_number(check))
            .tone_if(view.verdict.is_some(), Tone::Good)
            .tone_if(fails, Tone::Bad);
        let number = number.tone_if(above.as_ref().is_some_and(|cell| cell.tone == Tone::Faint), Tone::Faint);
        canvas.node(
            (x, self.check_level),
            number.tone_if(view.focus.0 == Some(check), Tone::Active),
            Outline::Square,
            self.node,
        );
        if let Some(cell) = above {
            canvas.label((x, 0.0), cell);
        }
        // With a verdict every check has a mark, so that practice can hide which of them fail.
        if fails || view.verdict.is_some() {
            let mark = if fails { Cell::text("!").tone(Tone::Bad) } else { Cell::text(" ") };
            canvas.label((x + (self.node.0 / 2 + 1) as f64, self.check_level), Cell { name: view.verdict, ..mark });
        }
    }

    /// A bit's node takes the strongest tone of the values under it.
    fn draw_bit(&self, canvas: &mut Canvas, bit: usize) {
        let view = self.view;
        let tone = view.rows.iter().map(|(_, cell)| cell(bit).tone).fold(Tone::Plain, Tone::max);
        let number =
            Cell::text(view.code.block.position(bit)).tone(tone).tone_if(view.focus.1 == Some(bit), Tone::Active);
        let (outline, size) =
            if self.bits.pitch >= 4.8 { (Outline::Round, self.node) } else { (Outline::None, (0, 1)) };
        canvas.node((self.bit(bit), self.bit_level), number, outline, size);
    }

    fn draw_bars(&self, canvas: &mut Canvas, beliefs: &[f64], full: f64) {
        let (area, view) = (self.bars, self.view);
        let axis = area.at(0.0, 0.5).1;
        canvas.caption((0.0, axis - 1.0), "for 0").left();
        canvas.caption((0.0, axis + 1.0), "for 1").left();
        canvas.line([(area.left + 0.5, axis), (area.right - 0.5, axis)], Tone::Faint);
        let width = ((self.bits.pitch * 0.5) as usize).min(9) | 1;
        for (bit, &height) in beliefs.iter().enumerate() {
            let place = Area::around((self.bit(bit), axis), (width, 1));
            let name = view.rows.last().and_then(|(_, cell)| cell(bit).name);
            let cell = Cell { name, ..Cell::default() }.tone_if(view.focus.1 == Some(bit), Tone::Active);
            Bar { height, cell }.draw(canvas, place.left..place.right, axis, (area.rows() / 2) as f64, full);
        }
    }
}
