//! A small trellis in TikZ, whole, and folded into rows where it is too long for one.

use std::ops::Range;

use itertools::Itertools;

use super::figure::tikz;
use super::table::entry;
use crate::scene::{Cell, Edge, Tone, TrellisDiagram};
use crate::text::Letters;
use crate::text::latex::escaped;

const MAX_STATES: usize = 8;
const MAX_STEPS: usize = 64;
const LETTER_MM: f64 = 1.7;
const LINE_MM: f64 = 4.5;

/// A picture for each row, unless the trellis is too large to draw whole.
pub fn rows(diagram: &TrellisDiagram, letters: Letters, width_mm: f64) -> Option<Vec<String>> {
    if diagram.states > MAX_STATES || diagram.steps > MAX_STEPS {
        return None;
    }
    let nodes = (diagram.columns)(0..=diagram.steps).into_iter().flatten().flatten();
    let node = LETTER_MM * nodes.map(|node| entry(&node.cell, letters).width).fold(2, usize::max) as f64;
    let pitch = (node + 7.5).max(LETTER_MM * diagram.sample.chars().count() as f64 + 3.0);
    let room = width_mm - 16.0 - node;
    let folds = diagram.steps.div_ceil(((room / pitch) as usize).max(1)).max(1);
    let across = diagram.steps.div_ceil(folds).max(1);
    let pitch = (room / across as f64).min(2.0 * pitch);
    let fold = |start: usize| row(diagram, start..diagram.steps.min(start + across), pitch, letters);
    Some((0..diagram.steps).step_by(across).map(fold).collect())
}

fn row(diagram: &TrellisDiagram, steps: Range<usize>, pitch: f64, letters: Letters) -> String {
    let gap = if diagram.states > 4 { 6.5 } else { 9.0 };
    let y = |state: usize| gap * state as f64;
    let put = |style: &str, x: f64, y: f64, source: &str| format!("\\node[{style}] at ({x:.1},{y:.1}) {{{source}}};\n");
    let label = |y: f64, name: &str| put("left=4mm", steps.start as f64, y, &escaped(name));
    let source = |cell: &Cell| entry(cell, letters).source;
    let mut body = (0..diagram.states).map(|state| label(y(state), &(diagram.state_name)(state as u32))).join("");
    let mut lines = String::new();
    for (time, column) in (steps.start..).zip((diagram.columns)(steps.start..=steps.end)) {
        for (state, node) in column.iter().enumerate() {
            let shown = source(&node.as_ref().map_or_else(Cell::pending, |node| node.cell.clone()));
            body += &put(&format!("name=n{time}s{state}"), time as f64, y(state), &shown);
            if time > steps.start
                && let Some(from) = node.as_ref().and_then(|node| node.from)
            {
                lines += &line(time - 1, &Edge { from, to: state as u32, tone: Tone::Faint, label: String::new() });
            }
        }
    }
    for step in steps.clone() {
        lines.extend((diagram.strands)(step).iter().map(|strand| line(step, strand)));
    }
    let heights = [-LINE_MM].into_iter().chain((1..).map(|i| y(diagram.states - 1) + LINE_MM * f64::from(i)));
    for ((name, cell), y) in diagram.rows.iter().zip(heights) {
        body += &label(y, name);
        body.extend(steps.clone().map(|step| put("", step as f64 + 0.5, y, &source(&cell(step)))));
    }
    tikz(&format!("x={pitch:.1}mm,y=-1mm,inner sep=1.5pt,font=\\small"), &(body + &lines))
}

/// Thickness tells the lines apart, so that they survive a photocopier.
fn line(step: usize, Edge { from, to, tone, label }: &Edge) -> String {
    let pen = match tone {
        Tone::Faint => "black!55",
        Tone::Plain => "black",
        Tone::Marked | Tone::Good => "very thick,green!40!black",
        Tone::Bad => "thick,dashed,red!80!black",
    };
    let label = match escaped(label) {
        none if none.is_empty() => none,
        label => format!("node[fill=white,inner sep=0.5pt,font=\\footnotesize] {{{label}}} "),
    };
    format!("\\draw[{pen}] (n{step}s{from}.east) -- {label}(n{}s{to}.west);\n", step + 1)
}
