//! The state diagram of a register of up to three cells.

use crate::draw::painter::{Painter, Stroke};
use crate::scene::{Edge, Graph, Tone};

pub fn preferred_width(graph: &Graph) -> usize {
    if graph.nodes.len() > 4 { 100 } else { 48 }
}

/// Where textbooks put each state, as shares of the width and the height: the all-zero state on the left.
pub fn place(states: usize, state: usize) -> (f64, f64) {
    match states {
        ..=2 => [(0.0, 0.5), (1.0, 0.5)][state % 2],
        3..=4 => [(0.0, 0.5), (0.5, 0.0), (0.5, 1.0), (1.0, 0.5)][state],
        _ => [(0.0, 0.5), (0.17, 0.0), (0.36, 0.5), (0.83, 0.0), (0.17, 1.0), (0.64, 0.5), (0.83, 1.0), (1.0, 0.5)]
            [state % 8],
    }
}

pub fn draw(p: &mut Painter, graph: &Graph) -> String {
    let (w, h) = (p.width() as f64, p.height() as f64);
    let centre = |state: u32| {
        let (x, y) = place(graph.nodes.len(), state as usize);
        ((3.0 + x * (w - 7.0)).round() + 0.5, (y * (h - 1.0)).round() + 0.5)
    };
    let line = |edge: &Edge| {
        // A cell is twice as tall as it is wide, so directions are found with the height doubled.
        let (a, b) = (centre(edge.from), centre(edge.to));
        let length = (b.0 - a.0).hypot(2.0 * (b.1 - a.1)).max(1.0);
        let dx = (b.0 - a.0) / length;
        let dy = 2.0 * (b.1 - a.1) / length;
        let aside =
            if graph.edges.iter().any(|other| (other.from, other.to) == (edge.to, edge.from)) { 1.6 } else { 0.0 };
        let end =
            |(x, y): (f64, f64), inward: f64| (x + dx * inward + dy * aside, y + (dy * inward - dx * aside) / 2.0);
        let clearance = 2.0 + 1.8 * dx.abs();
        (Stroke { from: end(a, clearance), to: end(b, -clearance), tone: edge.tone }, (dx, dy), aside > 0.0)
    };
    let (loops, arrows): (Vec<&Edge>, Vec<&Edge>) = graph.edges.iter().partition(|edge| edge.from == edge.to);
    p.lines(&arrows.iter().map(|edge| line(edge).0).collect::<Vec<_>>());
    for edge in arrows {
        let (Stroke { from, to, tone }, (dx, dy), is_paired) = line(edge);
        let half = edge.label.len() as f64 / 2.0;
        let head = match (dx.abs() > dy.abs(), dx > 0.0, dy > 0.0) {
            (true, true, _) => "▶",
            (true, false, _) => "◀",
            (false, _, true) => "▼",
            (false, _, false) => "▲",
        };
        p.put(to.0 as usize, to.1 as usize, head, p.theme.tone(tone.max(Tone::Plain)));
        let aside = if is_paired { dy * (half + 1.0) } else { 0.0 };
        // The loops' labels have the two edges of the pane.
        let margin = 2.0 * half + 1.0;
        let x = ((from.0 + to.0) / 2.0 - half + aside).round().min(w - margin - 2.0 * half).max(margin);
        p.put(x as usize, ((from.1 + to.1) / 2.0) as usize, &edge.label, p.theme.tone(tone.max(Tone::Plain)));
    }
    for edge in loops {
        let (x, y) = centre(edge.from);
        let style = p.theme.tone(edge.tone.max(Tone::Plain));
        p.put((x as usize).saturating_sub(1), (y as usize).saturating_sub(1), "╭─▼", style);
        let label_x = if edge.from == 0 { 0 } else { p.width().saturating_sub(edge.label.len()) };
        p.put(label_x, (y as usize).saturating_sub(2), &edge.label, style);
    }
    for (state, node) in graph.nodes.iter().enumerate() {
        let (x, y) = centre(state as u32);
        let length = p.width_of(node, 8);
        let x = (x as usize).saturating_sub(length / 2 + 1);
        p.put(x, y as usize, &format!("({:length$})", ""), Default::default());
        p.cell((x + 1, y as usize), length, node, (0, state));
    }
    String::new()
}
