//! A scene as it is shown while its values are asked for.

use crate::text::Math;
use std::sync::Arc;

use super::{
    Body, Cell, Circuit, Content, Fact, Lookup, Name, Pane, Register, Scene, Sketch, Strand, Table, Tone,
    TrellisDiagram, Wiring,
};

/// The names of what the reader is yet to give, and of what they may see although it is new or part of that.
#[derive(Clone)]
struct Veil {
    hidden: Arc<[Name]>,
    shown: Arc<[Name]>,
}

impl Scene {
    /// Hides the facts from the open question on. Whatever else the step changes could give them away, so a cell
    /// that differs from the step before is hidden too, and a register that is rebuilt or a division stays as it was.
    pub fn veiled(&self, before: &Scene, known: &[Fact], open: &[Fact]) -> Scene {
        let hidden: Arc<[Name]> = open.iter().map(|fact| fact.name).collect();
        let needed = open.iter().take(1).flat_map(Fact::uses).filter(|name| !hidden.contains(name));
        let veil = Veil { shown: known.iter().map(|fact| fact.name).chain(needed).collect(), hidden };
        let mut scene = self.clone();
        for pane in scene.bands.iter_mut().flat_map(|band| &mut band.panes).chain(&mut scene.aside) {
            let earlier = before.panes().find(|other| other.id == pane.id);
            // The heading of a register may say how it will fare.
            if matches!(pane.body, Body::Circuit(_)) && earlier.is_some_and(|earlier| earlier.detail != pane.detail) {
                pane.detail = Default::default();
            }
            match (&pane.body, earlier) {
                (Body::Table(table), _) => pane.body = Body::Table(veil.table(table, earlier.and_then(Pane::table))),
                (Body::Circuit(new), Some(earlier @ Pane { body: Body::Circuit(old), .. }))
                    if taps(new) != taps(old) =>
                {
                    pane.body = earlier.body.clone();
                }
                (Body::Division(_), Some(earlier)) => pane.body = earlier.body.clone(),
                (Body::Sketch(new), _) => pane.body = Body::Sketch(unjudged(new, earlier.map(|pane| &pane.body))),
                _ => {}
            }
        }
        scene
    }
}

impl Veil {
    fn table(&self, table: &Table, earlier: Option<&Table>) -> Table {
        let veil = self.clone();
        let earlier = earlier.filter(|earlier| earlier.columns == table.columns).cloned();
        table.mapped(move |row, column, cell| {
            let is_among = |names: &[Name]| cell.name.is_some_and(|name| names.iter().any(|other| other.covers(name)));
            let is_changed = earlier.as_ref().is_some_and(|earlier| earlier.cell(row, column).content != cell.content);
            let is_label = row == 0 || column == 0 || cell.content == Content::Blank;
            if is_label || cell.name.is_some_and(|name| veil.shown.contains(&name)) {
                // Without its name, it is not taken for part of a hidden family.
                Cell { name: cell.name.filter(|_| !is_among(&veil.hidden)), ..cell }
            } else if is_among(&veil.hidden) || is_changed && cell.value().is_some() && !is_among(&veil.shown) {
                Cell { content: Content::Text("?".into()), name: cell.name, ..Cell::default() }
            } else if is_changed && cell.value().is_none() {
                Cell::pending()
            } else {
                cell
            }
        })
    }
}

/// A drawing without the good or bad news that this step brings.
fn unjudged(sketch: &Sketch, earlier: Option<&Body>) -> Sketch {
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
        let veil = Veil { hidden: hidden.into(), shown: Arc::default() };
        let mut pane = self.clone();
        match &mut pane.body {
            _ if hidden.is_empty() => {}
            Body::Sketch(sketch) => veil.sketch(sketch),
            Body::Trellis(diagram) => veil.trellis(diagram),
            Body::Circuit(circuit) => circuit.registers.iter_mut().for_each(|register| veil.register(register)),
            Body::Graph(graph) => graph.nodes.iter_mut().for_each(|cell| veil.cell(cell)),
            Body::Table(_) | Body::Grid(_) | Body::Division(_) => {}
        }
        pane
    }
}

impl Veil {
    fn covers(&self, cell: &Cell) -> bool {
        cell.name.is_some_and(|name| self.hidden.iter().any(|hidden| hidden.covers(name)))
    }

    fn cell(&self, cell: &mut Cell) {
        if self.covers(cell) {
            *cell = Cell::text("?");
        }
    }

    fn lookup(&self, cells: &mut Lookup<usize, Cell>) {
        let (veil, original) = (self.clone(), cells.clone());
        *cells = Arc::new(move |place| {
            let mut cell = original(place);
            veil.cell(&mut cell);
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
        let (veil, columns, strands) = (self.clone(), diagram.columns.clone(), diagram.strands.clone());
        diagram.columns = Arc::new(move |times| {
            let mut columns = columns(times);
            for node in columns.iter_mut().flatten().flatten().filter(|node| veil.covers(&node.cell)) {
                (node.cell, node.from) = (Cell::text("?"), None);
            }
            columns
        });
        // The rivals for a survivor must look alike.
        let plain =
            |strand: Strand| if strand.label.is_empty() { strand } else { Strand { tone: Tone::Plain, ..strand } };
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
