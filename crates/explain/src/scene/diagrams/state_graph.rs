//! The state diagram of a register of up to three cells.

use std::sync::Arc;

use super::Edge;
use crate::scene::figure::{Canvas, Circle, Figure, Outline, Point, Size, Values, between, distance};
use crate::scene::{Cell, Tone};

#[derive(Clone)]
pub struct StateGraph {
    pub nodes: Vec<Cell>,
    pub edges: Vec<Edge>,
}

/// Where textbooks put each state, as shares of the width and the height: the all-zero state on the left.
fn place(states: usize, state: usize) -> Point {
    const EIGHT: [Point; 8] =
        [(0.0, 0.5), (0.17, 0.0), (0.36, 0.5), (0.83, 0.0), (0.17, 1.0), (0.64, 0.5), (0.83, 1.0), (1.0, 0.5)];
    match states {
        ..=2 => [(0.0, 0.5), (1.0, 0.5)][state % 2],
        3..=4 => [(0.0, 0.5), (0.5, 0.0), (0.5, 1.0), (1.0, 0.5)][state],
        _ => EIGHT[state % 8],
    }
}

impl StateGraph {
    pub fn figure(self) -> Figure {
        let nodes = self.nodes.clone();
        let size = Size::new(if nodes.len() > 4 { 96 } else { 48 }, 11).at_least(5);
        let cell = Arc::new(move |(_, state): (usize, usize)| nodes.get(state).cloned().unwrap_or_default());
        let values = Values { rows: 1, columns: self.nodes.len(), focus: (0, 0), cell };
        Figure::new(size, self, StateGraph::draw).with_values(values)
    }

    fn draw(&self, canvas: &mut Canvas) {
        let is_large = canvas.room.rows >= 17;
        let node = if is_large { (8, 3) } else { (4, 1) };
        let loop_radius = if is_large { 4.0 } else { 2.0 };
        let area = canvas.area().inset((node.0 / 2) as f64 + 2.0 * loop_radius, (node.1 / 2) as f64);
        let centre = |state: u32| {
            let (across, down) = place(self.nodes.len(), state as usize);
            area.at(across, down)
        };
        for edge in &self.edges {
            let (from, to) = (centre(edge.from), centre(edge.to));
            let pen = edge.pen().arrow();
            let label = Cell::text(edge.label.clone()).tone(edge.tone.max(Tone::Plain));
            if edge.from == edge.to {
                // A loop lies on the outer side of its state.
                let side = if edge.from == 0 { -1.0 } else { 1.0 };
                let circle = Circle {
                    centre: (from.0 + side * ((node.0 / 2) as f64 + loop_radius - 0.5), from.1),
                    radius: loop_radius,
                };
                canvas.line(circle.arc(-side * 0.17, side * 0.65), pen);
                canvas.label((circle.centre.0, from.1 - loop_radius / 2.0 - 1.0), label);
                continue;
            }
            let has_twin = self.edges.iter().any(|other| (other.from, other.to) == (edge.to, edge.from));
            let (route, aside) = arrow(from, to, node, if has_twin { node.0 as f64 / 3.0 } else { 0.0 });
            canvas.line(route, pen);
            let middle = between(route[0], route[1], 0.5);
            canvas.tag((middle.0 + aside * (edge.label.len() as f64 / 2.0 + 1.0), middle.1), label);
        }
        for (state, cell) in self.nodes.iter().enumerate() {
            canvas.node(centre(state as u32), cell.clone(), Outline::Round, node).selectable((0, state));
        }
    }
}

/// The ends of an arrow between two nodes, moved `offset` to its own side of the road. Also gives the direction, left
/// or right, in which it was moved.
fn arrow(from: Point, to: Point, (columns, rows): (usize, usize), offset: f64) -> ([Point; 2], f64) {
    let length = distance(from, to).max(1.0);
    let (dx, dy) = ((to.0 - from.0) / length, 2.0 * (to.1 - from.1) / length);
    let clearance = 1.2 + (dx * columns as f64 / 2.0).hypot(dy * rows as f64);
    let end = |(x, y): Point, inward: f64| (x + dx * inward + dy * offset, y + (dy * inward - dx * offset) / 2.0);
    ([end(from, clearance), end(to, -clearance)], if offset > 0.0 { dy } else { 0.0 })
}
