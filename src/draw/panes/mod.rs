//! One file for each kind of pane. A pane says how much room it wants, and draws into what it gets.

mod belief_map;
mod circuit;
pub mod division;
pub mod explanation;
pub mod graph;
mod grid;
pub mod layout;
mod overview;
pub mod reference;
mod sketch;
pub mod table;
pub mod trellis;

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::painter::Painter;
use super::theme::Theme;
use crate::scene::{Body, Cell, Pane};

/// Heights inside the border: the smallest usable one, the preferred one, and the largest that the pane can fill.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heights {
    pub min: usize,
    pub preferred: usize,
    pub max: usize,
}

/// The columns that a border and its margins take.
pub const FRAME_WIDTH: usize = 4;

pub fn preferred_width(body: &Body, theme: Theme) -> usize {
    match body {
        Body::Table(table) => table::preferred_width(table, theme),
        Body::Trellis(diagram) => trellis::preferred_width(diagram),
        Body::Circuit(circuit) => circuit::preferred_width(circuit, theme),
        Body::Graph(graph) => graph::preferred_width(graph),
        Body::Sketch(sketch) => sketch.size.0,
        Body::Division(paper) => division::preferred_width(paper, theme),
        Body::Grid(grid) => grid::preferred_width(grid, theme),
        Body::BeliefMap(_) => belief_map::PREFERRED_WIDTH,
    }
}

pub fn heights(body: &Body, width: usize, theme: Theme) -> Heights {
    match body {
        Body::Table(table) => table::heights(table, width, theme),
        Body::Trellis(diagram) => trellis::heights(diagram),
        Body::Circuit(circuit) => circuit::heights(circuit),
        Body::Graph(_) => Heights { min: 5, preferred: 11, max: 19 },
        Body::Sketch(sketch) => sketch::heights(sketch, width),
        Body::Division(paper) => division::heights(paper),
        Body::Grid(grid) => grid::heights(grid, theme),
        Body::BeliefMap(map) => belief_map::heights(map),
    }
}

/// Draws a pane without its border. Returns a note on anything that did not fit.
pub fn draw_body(p: &mut Painter, body: &Body) -> String {
    match body {
        Body::Table(table) => table::draw(p, table),
        Body::Trellis(diagram) => trellis::draw(p, diagram),
        Body::Circuit(circuit) => circuit::draw(p, circuit),
        Body::Graph(graph) => graph::draw(p, graph),
        Body::Sketch(sketch) => sketch::draw(p, sketch),
        Body::Division(paper) => division::draw(p, paper),
        Body::Grid(grid) => grid::draw(p, grid),
        Body::BeliefMap(map) => belief_map::draw(p, map),
    }
}

pub fn draw(p: &mut Painter, area: Rect, pane: &Pane) {
    p.framed(area, pane.heading(), Style::new().bold(), |p| draw_body(p, &pane.body));
}

/// The rows and the columns on which a cursor can rest.
pub fn extent(body: &Body) -> [Range<usize>; 2] {
    match body {
        Body::Table(table) => [1..table.rows, 1..table.columns],
        Body::Trellis(diagram) => [0..diagram.states, 0..diagram.steps + 1],
        Body::Circuit(circuit) => {
            [0..circuit.registers.len(), 0..circuit.registers.iter().map(|register| register.length).max().unwrap_or(0)]
        }
        Body::Graph(graph) => [0..1, 0..graph.nodes.len()],
        Body::Sketch(sketch) => [0..1, 0..sketch.marks.len()],
        Body::Division(paper) => [0..paper.lines(), 0..paper.length],
        Body::Grid(grid) => [0..grid.size, 0..grid.size],
        Body::BeliefMap(_) => [0..0, 0..0],
    }
}

/// Where a cursor starts.
pub fn focus(body: &Body) -> (usize, usize) {
    match body {
        Body::Table(table) => {
            let (first, column) = (table.focus.0.max(1), table.focus.1);
            let mut rows = (first..table.rows).take(4);
            (rows.find(|&row| table.cell(row, column).value().is_some()).unwrap_or(first), column)
        }
        Body::Trellis(diagram) => (diagram.focus.1 as usize, diagram.focus.0),
        Body::Grid(grid) => grid.focus,
        Body::Division(paper) => division::focus(paper),
        Body::Sketch(sketch) => (0, sketch.focus),
        Body::Circuit(_) | Body::Graph(_) | Body::BeliefMap(_) => (0, 0),
    }
}

pub fn cell(body: &Body, row: usize, column: usize) -> Cell {
    match body {
        Body::Table(table) => Some(table.cell(row, column)),
        Body::Trellis(diagram) => (diagram.columns)(column..=column)
            .pop()
            .and_then(|mut nodes| nodes.get_mut(row)?.take())
            .map(|node| node.cell),
        Body::Circuit(circuit) => circuit
            .registers
            .get(row)
            .filter(|register| column < register.length)
            .map(|register| (register.cell)(column)),
        Body::Graph(graph) => graph.nodes.get(column).cloned(),
        Body::Sketch(sketch) => sketch.marks.get(column).map(|mark| mark.1.clone()),
        Body::Division(paper) => Some(paper.cell(row)),
        Body::Grid(grid) => Some((grid.module)((row, column)).cell),
        Body::BeliefMap(_) => None,
    }
    .unwrap_or_default()
}

/// The page of `shown` items out of `total` that holds `focus`. Whole pages keep a view still from step to step.
pub fn page(focus: usize, shown: usize, total: usize) -> Range<usize> {
    let shown = shown.clamp(1, total.max(1));
    let start = (focus / shown * shown).min(total.saturating_sub(shown));
    start..total.min(start + shown)
}

/// "← 12 · 200 →", for what lies outside a range.
pub fn overflow_note(shown: &Range<usize>, total: usize, [before, after]: [&str; 2]) -> String {
    let parts = [(shown.start, before), (total.saturating_sub(shown.end), after)];
    parts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, arrow)| format!("{count} more {arrow}"))
        .collect::<Vec<_>>()
        .join("  ")
}
