//! A scene as it is shown while its values are asked for.

use crate::text::Math;
use std::sync::Arc;

use super::{
    Body, Cell, Circuit, Content, Edge, Fact, Lookup, Name, Pane, Register, Scene, Sketch, Table, Tone, TrellisDiagram,
    Wiring,
};

/// The values that the reader must still find, and those that stay visible even if they are new or part of a hidden one.
#[derive(Clone)]
struct AnswerMask {
    hidden: Arc<[Name]>,
    shown: Arc<[Name]>,
}

impl Scene {
    /// Hides the facts that are still `open`. Other changes in the step could reveal them, so a cell that differs
    /// from the previous step is hidden too, and a rewired register or a long division is shown as it was before.
    pub fn with_answers_hidden(&self, before: &Scene, known: &[Fact], open: &[Fact]) -> Scene {
        let hidden: Arc<[Name]> = open.iter().map(|fact| fact.name).collect();
        let needed = open.iter().take(1).flat_map(Fact::uses).filter(|name| !hidden.contains(name));
        let mask = AnswerMask { shown: known.iter().map(|fact| fact.name).chain(needed).collect(), hidden };
        let mut scene = self.clone();
        for pane in scene.bands.iter_mut().flat_map(|band| &mut band.panes).chain(&mut scene.aside) {
            let earlier = before.panes().find(|other| other.id == pane.id);
            // A register's heading may reveal the result of the step.
            if matches!(pane.body, Body::Circuit(_)) && earlier.is_some_and(|earlier| earlier.detail != pane.detail) {
                pane.detail = Default::default();
            }
            match (&pane.body, earlier) {
                (Body::Table(table), _) => pane.body = Body::Table(mask.table(table, earlier.and_then(Pane::table))),
                (Body::Circuit(new), Some(earlier @ Pane { body: Body::Circuit(old), .. }))
                    if taps(new) != taps(old) =>
                {
                    pane.body = earlier.body.clone();
                }
                (Body::Division(_), Some(earlier)) => pane.body = earlier.body.clone(),
                (Body::Sketch(new), _) => {
                    pane.body = Body::Sketch(without_new_tones(new, earlier.map(|pane| &pane.body)))
                }
                _ => {}
            }
        }
        scene
    }
}

impl AnswerMask {
    fn table(&self, table: &Table, earlier: Option<&Table>) -> Table {
        let mask = self.clone();
        let earlier = earlier.filter(|earlier| earlier.columns == table.columns).cloned();
        table.mapped(move |row, column, cell| {
            let is_among = |names: &[Name]| cell.name.is_some_and(|name| names.iter().any(|other| other.covers(name)));
            let is_changed = earlier.as_ref().is_some_and(|earlier| earlier.cell(row, column).content != cell.content);
            let is_label = row == 0 || column == 0 || cell.content == Content::Blank;
            if is_label || cell.name.is_some_and(|name| mask.shown.contains(&name)) {
                // The name is removed, or the screen would hide this cell with the rest of its family.
                if is_among(&mask.hidden) { Cell { name: None, ..cell } } else { cell }
            } else if is_among(&mask.hidden) || is_changed && cell.value().is_some() && !is_among(&mask.shown) {
                Cell { content: Content::Text("?".into()), name: cell.name, ..Cell::default() }
            } else if is_changed && cell.value().is_none() {
                Cell::pending()
            } else {
                cell
            }
        })
    }
}

/// The sketch without the good and bad tones that are new in this step.
fn without_new_tones(sketch: &Sketch, earlier: Option<&Body>) -> Sketch {
    let blank = Sketch::default();
    let old = if let Some(Body::Sketch(old)) = earlier { old } else { &blank };
    let is_verdict = |tone: Tone| matches!(tone, Tone::Good | Tone::Bad);
    let mut sketch = sketch.clone();
    for line in sketch.lines.iter_mut().filter(|line| is_verdict(line.1) && !old.lines.contains(line)) {
        line.1 = Tone::Plain;
    }
    for (place, cell) in sketch.marks.iter_mut().chain(&mut sketch.labels).filter(|mark| is_verdict(mark.1.tone)) {
        if !old.marks.iter().chain(&old.labels).any(|mark| mark.0 == *place && mark.1.tone == cell.tone) {
            cell.tone = Tone::Plain;
        }
    }
    sketch
}

fn taps(circuit: &Circuit) -> Vec<Option<Math>> {
    let mut taps = Vec::new();
    for register in &circuit.registers {
        if let Wiring::Tapped(lines) = &register.wiring {
            taps.extend(lines.iter().flat_map(|line| (0..=register.length).map(|i| (line.tap)(i))));
        }
    }
    taps
}

impl Pane {
    /// A picture with `?` for each of some values. A screen does this as it draws, but a document cannot.
    pub fn hiding(&self, hidden: &[Name]) -> Pane {
        let mask = AnswerMask { hidden: hidden.into(), shown: Arc::default() };
        let mut pane = self.clone();
        match &mut pane.body {
            _ if hidden.is_empty() => {}
            Body::Sketch(sketch) => mask.sketch(sketch),
            Body::Trellis(diagram) => mask.trellis(diagram),
            Body::Circuit(circuit) => circuit.registers.iter_mut().for_each(|register| mask.register(register)),
            Body::Graph(graph) => graph.nodes.iter_mut().for_each(|cell| mask.cell(cell)),
            Body::Table(_) | Body::Grid(_) | Body::Division(_) | Body::BeliefMap(_) => {}
        }
        pane
    }
}

impl AnswerMask {
    fn covers(&self, cell: &Cell) -> bool {
        cell.name.is_some_and(|name| self.hidden.iter().any(|hidden| hidden.covers(name)))
    }

    fn cell(&self, cell: &mut Cell) {
        if self.covers(cell) {
            *cell = Cell::text("?");
        }
    }

    fn lookup(&self, cells: &mut Lookup<usize, Cell>) {
        let (mask, original) = (self.clone(), cells.clone());
        *cells = Arc::new(move |place| {
            let mut cell = original(place);
            mask.cell(&mut cell);
            cell
        });
    }

    fn sketch(&self, sketch: &mut Sketch) {
        sketch.marks.iter_mut().chain(&mut sketch.labels).for_each(|(_, cell)| self.cell(cell));
        if let Some(smaller) = &mut sketch.smaller {
            self.sketch(smaller);
        }
    }

    fn trellis(&self, diagram: &mut TrellisDiagram) {
        diagram.rows.iter_mut().for_each(|(_, cells)| self.lookup(cells));
        let (mask, columns, strands) = (self.clone(), diagram.columns.clone(), diagram.strands.clone());
        diagram.columns = Arc::new(move |times| {
            let mut columns = columns(times);
            for node in columns.iter_mut().flatten().flatten().filter(|node| mask.covers(&node.cell)) {
                (node.cell, node.from) = (Cell::text("?"), None);
            }
            columns
        });
        // The competing branches must look alike, or their tones would reveal the survivor.
        let plain = |strand: Edge| if strand.label.is_empty() { strand } else { Edge { tone: Tone::Plain, ..strand } };
        diagram.strands = Arc::new(move |step| strands(step).into_iter().map(plain).collect());
    }

    fn register(&self, register: &mut Register) {
        self.lookup(&mut register.cell);
        self.cell(&mut register.input);
        match &mut register.wiring {
            Wiring::Dividing { feedback, .. } => feedback.iter_mut().for_each(|cell| self.cell(cell)),
            Wiring::Tapped(lines) => lines.iter_mut().for_each(|line| self.cell(&mut line.sum)),
            Wiring::Recursive { feedback, lines, .. } => {
                lines.iter_mut().chain([feedback]).for_each(|line| self.cell(&mut line.sum));
            }
        }
    }
}
