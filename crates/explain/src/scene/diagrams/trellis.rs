//! The trellis as textbooks draw it: a row for each state, a column for each time, and a metric at each node.

use std::mem;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use itertools::Itertools;

use super::survivors;
use crate::scene::figure::{
    Area, Canvas, Figure, Outline, Paint, Pen, Point, Room, Shape, Size, Spacing, Symbol, Values, between,
};
use crate::scene::{Cell, Lookup, Pane, PaneTitle, Tone};

/// With more states the lines cannot be told apart, so the metrics are drawn as a heat map.
const MAX_STATES: usize = 16;
/// The columns that a line takes between two nodes: the fewest, and enough to follow it easily.
const STEEPEST_LINE: usize = 3;
const EASY_LINE: usize = 8;
/// About a page.
const TALLEST_FOLDED: usize = 96;

/// A line from one state to another.
#[derive(Clone, Debug)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub tone: Tone,
    pub label: String,
    /// Whether its input is other than 0.
    pub is_dashed: bool,
}

impl Edge {
    /// A branch that loses is thin, so that it looks dropped without colour too. A line that stands out has no
    /// dashes, which would weaken it.
    pub(super) fn pen(&self) -> Pen {
        let pen = if self.tone == Tone::Bad { self.tone.into() } else { self.tone.pen() };
        pen.dashed_if(self.is_dashed && self.tone <= Tone::Plain)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub cell: Cell,
    /// The state that its survivor comes from.
    pub from: Option<u32>,
    /// Its metric, of which less is better, once that is known.
    pub cost: Option<f64>,
    /// A second value with its metric, as in the backward pass of BCJR.
    pub below: Option<(Cell, Option<f64>)>,
}

/// The nodes of one time, by state.
pub type Column = Vec<Option<Node>>;

/// Times run from 0 to `steps`, and step t lies between times t and t + 1.
#[derive(Clone)]
pub struct TrellisDiagram {
    pub states: usize,
    pub steps: usize,
    pub state_name: Lookup<u32, String>,
    /// The current time and state.
    pub focus: (usize, u32),
    /// For each time in a range, the node of each state that has been reached.
    pub columns: Lookup<RangeInclusive<usize>, Vec<Column>>,
    /// Every branch of a step. One is drawn until the node that it leads to has chosen its survivor.
    pub skeleton: Lookup<usize, Vec<Edge>>,
    /// The lines that stand out at a step.
    pub strands: Lookup<usize, Vec<Edge>>,
    /// Labelled rows with a cell for each step: the first stands above the trellis, and the rest below.
    pub rows: Vec<(&'static str, Lookup<usize, Cell>)>,
    /// A text as wide as any in those rows.
    pub sample: String,
    /// The node through which all the survivors pass.
    pub merge: Option<(usize, u32)>,
    /// Whether the work goes from the right to the left.
    pub runs_backwards: bool,
}

impl TrellisDiagram {
    pub fn titled(self, title: impl Into<PaneTitle>) -> Pane {
        let size = match self.states {
            ..=MAX_STATES => {
                let pitch = (self.sample.len() + 1).max(3 + EASY_LINE);
                Size::new(12 + self.steps.min(16) * pitch, self.height(self.proper_spacing()))
                    .at_least(self.height(1).min(9))
            }
            _ => Size::new(100, 18).at_least(7),
        };
        let (columns, folded) = (self.columns.clone(), self.clone());
        let cell = move |(state, time): (usize, usize)| {
            let node =
                columns(time..=time).pop().and_then(|mut column| column.get_mut(state)?.take()).unwrap_or_default();
            node.below.map(|below| below.0).filter(|below| below.name.is_some()).unwrap_or(node.cell)
        };
        let focus = (self.focus.1 as usize, self.focus.0);
        let values = Values { rows: self.states, columns: self.steps + 1, focus, cell: Arc::new(cell) };
        let figure = Figure::new(size, self, TrellisDiagram::draw).with_values(values);
        let rows_for_all = move |columns| {
            let folds = folded.steps.div_ceil(Widths::new(&folded, &Canvas::new(Room::new(columns, 1))).most_steps);
            Some(folds * (size.rows + 1) - 1)
                .filter(|&rows| folded.states <= 8 && rows <= TALLEST_FOLDED)
                .unwrap_or(size.rows)
        };
        figure.folding(rows_for_all).titled(title)
    }

    fn proper_spacing(&self) -> usize {
        if self.states <= 4 { 3 } else { 2 }
    }

    /// The height with so many lines from one state to the next.
    fn height(&self, spacing: usize) -> usize {
        self.rows.len() + (self.states - 1) * spacing + 1 + usize::from(spacing > 1)
    }

    /// The time and the state that must be in sight.
    pub(super) fn centre(&self, canvas: &Canvas) -> (usize, u32) {
        canvas.room.cursor.map_or(self.focus, |(state, time)| (time, state as u32))
    }

    /// So many steps round a time, with most of them on the side that has been worked out.
    pub(super) fn window(&self, time: usize, count: usize) -> Range<usize> {
        let count = count.clamp(1, self.steps.max(1));
        let ahead = if self.runs_backwards { count - count.div_ceil(4) } else { count / 4 };
        let end = (time + ahead).clamp(count, self.steps.max(count));
        end - count..end.min(self.steps)
    }

    /// The lines that stand out in some steps: those of the algorithm, or the survivor of the node under the cursor.
    pub(super) fn highlighted(&self, canvas: &Canvas, steps: &Range<usize>, columns: &[Column]) -> Vec<(usize, Edge)> {
        let Some((state, time)) = canvas.room.cursor else {
            let of_step = |step: usize| (self.strands)(step).into_iter().map(move |strand| (step, strand));
            return steps.clone().flat_map(of_step).collect();
        };
        let back = (steps.start..time).rev().scan(state as u32, |to, step| {
            let from = columns.get(step + 1 - steps.start)?[*to as usize].as_ref()?.from?;
            Some((
                step,
                Edge { from, to: mem::replace(to, from), tone: Tone::Active, label: String::new(), is_dashed: false },
            ))
        });
        back.collect()
    }

    /// The first steps of a large trellis, while the work is there and they reach only a few states.
    fn opening(&self, canvas: &Canvas) -> Option<TrellisDiagram> {
        let start = TrellisDiagram { states: 8, steps: 3, ..self.clone() };
        let (time, state) = self.centre(canvas);
        let is_inside = |edge: Edge| edge.from.max(edge.to) < start.states as u32;
        let is_at_work = || (self.strands)(time.saturating_sub(1)).iter().any(|strand| !strand.label.is_empty());
        let fits = self.states > MAX_STATES && self.steps > start.steps && start.height(1) <= canvas.area().rows();
        let is_early = !self.runs_backwards && time <= start.steps && (state as usize) < start.states;
        (fits && is_early && is_at_work() && (0..start.steps).flat_map(|step| (self.skeleton)(step)).all(is_inside))
            .then_some(start)
    }

    fn draw(&self, canvas: &mut Canvas) {
        let mut area = canvas.area();
        if self.states > MAX_STATES || self.height(1) > area.rows() {
            let Some(start) = self.opening(canvas) else { return survivors::draw(self, canvas) };
            start.draw(canvas);
            canvas.note = format!(
                "the first {} of {} states, to time {} of {}",
                start.states, self.states, start.steps, self.steps
            );
            return;
        }
        let (widths, (time, _)) = (Widths::new(self, canvas), self.centre(canvas));
        let folds = self.steps.div_ceil(widths.most_steps).max(1);
        if folds == 1 || folds * (self.height(self.proper_spacing()) + 1) <= area.rows() + 1 {
            let (count, height) = (self.steps.div_ceil(folds).max(1), (area.rows() + 1) / folds - 1);
            for start in (0..self.steps).step_by(count) {
                Layout::new(self, &widths, area.take_top(height), start..self.steps.min(start + count), count)
                    .draw(canvas);
                area.take_top(1);
            }
        } else {
            let steps = self.window(time, widths.easy_steps);
            canvas.note = format!("times {} to {} of {}", steps.start, steps.end, self.steps);
            Layout::new(self, &widths, area, steps.clone(), steps.len()).draw(canvas);
        }
    }
}

/// How the width is shared out.
struct Widths {
    /// For the names of the states and the rows.
    margin: usize,
    /// The characters in a metric.
    node: usize,
    /// The steps that fit with the steepest lines, and with lines that are easy to follow.
    most_steps: usize,
    easy_steps: usize,
}

impl Widths {
    /// The width of a metric is estimated from those near the current time.
    fn new(diagram: &TrellisDiagram, canvas: &Canvas) -> Widths {
        let (time, _) = diagram.centre(canvas);
        let near = (diagram.columns)(time.saturating_sub(1)..=diagram.steps.min(time + 1));
        let cells = near
            .iter()
            .flatten()
            .flatten()
            .flat_map(|node| node.below.iter().map(|below| &below.0).chain([&node.cell]));
        let node = cells.map(|cell| canvas.width_of(cell).min(12)).fold(1, usize::max);
        let names = diagram.rows.iter().map(|row| row.0.len()).fold((diagram.state_name)(0).len(), usize::max);
        let margin = names.min(canvas.room.columns / 4) + 1;
        let room = canvas.room.columns.saturating_sub(margin + node);
        // Groups of several numbers need a wider gap between them than within them.
        let has_labels = (diagram.strands)(time.saturating_sub(1)).iter().any(|strand| !strand.label.is_empty());
        let gap = if diagram.sample.contains(' ') { 2 + 2 * usize::from(has_labels) } else { 1 };
        let fit = |line: usize| (room / (node + line).max(diagram.sample.chars().count() + gap)).max(1);
        Widths { margin, node, most_steps: fit(STEEPEST_LINE), easy_steps: fit(EASY_LINE) }
    }
}

/// Where the nodes of some steps are.
struct Layout<'a> {
    diagram: &'a TrellisDiagram,
    steps: Range<usize>,
    columns: Vec<Column>,
    area: Area,
    across: Spacing,
    down: Spacing,
    node: (usize, usize),
    outline: Outline,
    has_two_values: bool,
    has_axis: bool,
}

impl<'a> Layout<'a> {
    /// The width is divided as for `count` steps, so that a last short fold matches the others.
    fn new(diagram: &'a TrellisDiagram, widths: &Widths, area: Area, steps: Range<usize>, count: usize) -> Layout<'a> {
        let columns = (diagram.columns)(steps.start..=steps.end);
        let has_axis = area.rows() >= diagram.height(2);
        let mut nodes = area;
        nodes.take_left(widths.margin);
        nodes.take_top(1);
        nodes.take_bottom(diagram.rows.len().saturating_sub(1) + usize::from(has_axis));
        let has_two_values =
            nodes.rows() >= 2 * diagram.states && columns.iter().flatten().flatten().any(|node| node.below.is_some());
        nodes.take_bottom(has_two_values.into());
        let line = (nodes.columns() / count.max(1)).saturating_sub(widths.node);
        let text = widths.node.max(2);
        let (outline, node) = match (line, nodes.rows() / diagram.states) {
            (8.., _) if has_two_values => (Outline::None, (text + 2, 1)),
            (9.., 4..) => (Outline::Round, (text + 3, 3)),
            (7.., _) => (Outline::Round, (text + 2, 1)),
            _ => (Outline::None, (widths.node, 1)),
        };
        let nodes = nodes.inset((node.0 / 2) as f64, (node.1 / 2) as f64);
        let (across, down) = (nodes.edge_to_edge(count + 1), nodes.top_to_bottom(diagram.states));
        Layout { diagram, steps, columns, area, across, down, node, outline, has_two_values, has_axis }
    }

    fn at(&self, time: usize, state: u32) -> Point {
        (self.across.at(time - self.steps.start), self.down.at(state as usize))
    }

    fn node(&self, time: usize, state: u32) -> Option<&Node> {
        self.columns[time - self.steps.start].get(state as usize)?.as_ref()
    }

    /// A branch runs between the edges of its nodes, or to the middle of a node that is still only a dot.
    fn ends(&self, step: usize, edge: &Edge) -> [Point; 2] {
        [(step, edge.from, 1.0), (step + 1, edge.to, -1.0)].map(|(time, state, inward)| {
            let (x, y) = self.at(time, state);
            let clearance = if self.node(time, state).is_some() { self.node.0 / 2 } else { 0 };
            (x + inward * clearance as f64, y)
        })
    }

    fn draw(&self, canvas: &mut Canvas) {
        let strands = self.diagram.highlighted(canvas, &self.steps, &self.columns);
        for step in self.steps.clone() {
            self.draw_branches(canvas, step, &strands);
        }
        for (step, strand) in &strands {
            let mut ends = self.ends(*step, strand);
            canvas.line(ends, strand.pen());
            if !strand.label.is_empty() {
                let share = if self.diagram.runs_backwards { 0.6 } else { 0.4 };
                canvas.tag(between(ends[0], ends[1], share), Cell::text(strand.label.clone()).tone(strand.tone));
                if self.diagram.runs_backwards {
                    ends.reverse();
                }
                if strand.tone != Tone::Bad {
                    canvas.motion(ends, "●");
                }
            }
        }
        for time in self.steps.start..=self.steps.end {
            self.draw_nodes(canvas, time, &strands);
        }
        self.draw_margins(canvas);
    }

    fn draw_branches(&self, canvas: &mut Canvas, step: usize, strands: &[(usize, Edge)]) {
        let stands_out =
            |edge: &Edge| strands.iter().any(|(at, own)| (*at, own.from, own.to) == (step, edge.from, edge.to));
        for edge in (self.diagram.skeleton)(step).into_iter().filter(|edge| !stands_out(edge)) {
            let target = self.node(step + 1, edge.to);
            let (tone, name) = match target.and_then(|node| node.from) {
                Some(from) if from == edge.from => (Tone::Plain, target.and_then(|node| node.cell.name)),
                Some(_) => continue,
                None => (edge.tone, None),
            };
            let pen = Pen::from(tone).dashed_if(edge.is_dashed);
            canvas.shape(Shape::Line(self.ends(step, &edge).into(), pen), name);
        }
    }

    fn draw_nodes(&self, canvas: &mut Canvas, time: usize, strands: &[(usize, Edge)]) {
        let column = &self.columns[time - self.steps.start];
        let least =
            |cost: fn(&Node) -> Option<f64>| column.iter().flatten().filter_map(cost).fold(f64::INFINITY, f64::min);
        let least = [least(|node| node.cost), least(|node| node.below.as_ref()?.1)];
        // A log-probability that is lower by this much has 1/e times the heat.
        let heat =
            |cost: Option<f64>, row: usize| cost.map(|cost| Paint::heat(0.8 * ((least[row] - cost) / 4.0).exp()));
        for state in 0..self.diagram.states as u32 {
            let (at, address) = (self.at(time, state), (state as usize, time));
            let Some(node) = self.node(time, state) else {
                canvas.tag(at, Cell::pending()).selectable(address);
                continue;
            };
            let is_kept = |(step, strand): &(usize, Edge)| {
                strand.tone == Tone::Good && [(*step, strand.from), (step + 1, strand.to)].contains(&(time, state))
            };
            match &node.below {
                Some((below, cost)) if self.has_two_values => {
                    let tile = |y: f64| Area::around((at.0, y), self.node);
                    canvas.tile(tile(at.1), node.cell.clone()).filled(heat(node.cost, 0)).selectable(address);
                    canvas.tile(tile(at.1 + 1.0), below.clone()).filled(heat(*cost, 1)).selectable(address);
                }
                below => {
                    let second = below.as_ref().map(|below| &below.0).filter(|below| below.name.is_some());
                    let cell = second.unwrap_or(&node.cell).clone();
                    let cell = cell.tone_if(below.is_none() && strands.iter().any(is_kept), Tone::Good);
                    let cell = cell.tone_if(self.diagram.focus == (time, state), Tone::Active);
                    canvas.node(at, cell, self.outline, self.node).selectable(address);
                }
            }
            if self.diagram.merge == Some((time, state)) {
                let above = (at.0 - (self.node.0 / 2 + 1) as f64, at.1);
                canvas.marker(above, Symbol::Diamond, Tone::Marked);
                canvas.note = format!("◆ all survivors pass here  {}", canvas.note).trim_end().into();
            }
        }
    }

    /// The names of the states, the rows of received and decoded bits, and the time axis.
    fn draw_margins(&self, canvas: &mut Canvas) {
        let diagram = self.diagram;
        for state in 0..diagram.states as u32 {
            let name = Cell::text((diagram.state_name)(state)).tone_if(state != diagram.focus.1, Tone::Faint);
            canvas.label((self.area.left, self.down.at(state as usize)), name).left();
        }
        let reach = (self.node.1 / 2 + 1) as f64;
        let bottom = self.down.at(diagram.states - 1) + reach + f64::from(self.has_two_values);
        let levels = [self.down.at(0) - reach].into_iter().chain((0..).map(|row| bottom + f64::from(row)));
        for ((label, cell), y) in diagram.rows.iter().zip(levels) {
            canvas.caption((self.area.left, y), *label).left();
            for (step, next) in (self.steps.start..=self.steps.end).tuple_windows() {
                canvas.label((self.at(step, 0).0.midpoint(self.at(next, 0).0), y), cell(step));
            }
        }
        if self.has_axis {
            let y = bottom + diagram.rows.len().saturating_sub(1) as f64;
            canvas.caption((self.area.left, y), "time").left();
            for time in self.steps.start..=self.steps.end {
                let tone = if time == diagram.focus.0 { Tone::Active } else { Tone::Faint };
                canvas.label((self.at(time, 0).0, y), Cell::text(time).tone(tone));
            }
        }
    }
}
