//! A scene as it is shown while its values are asked for.

use std::sync::Arc;

use super::figure::{Canvas, Figure, Label, Mark, Paint, Pen, Shape};
use super::{Body, Cell, Content, Fact, Name, Pane, Scene, Table, Tone};

/// The values that the reader must still find, and those that stay visible even if they are new or part of a hidden one.
#[derive(Clone)]
struct AnswerMask {
    hidden: Arc<[Name]>,
    shown: Arc<[Name]>,
}

impl Scene {
    /// Hides the facts that are still `open`. Other changes in the step could reveal them, so a cell that differs
    /// from the previous step is hidden too, and a [revealing](Pane::revealing) pane is shown as it was before.
    pub fn with_answers_hidden(&self, before: &Scene, known: &[Fact], open: &[Fact]) -> Scene {
        let hidden: Arc<[Name]> = open.iter().map(|fact| fact.name).collect();
        let needed = open.iter().take(1).flat_map(Fact::uses).filter(|name| !hidden.contains(name));
        let mask = AnswerMask { shown: known.iter().map(|fact| fact.name).chain(needed).collect(), hidden };
        let mut scene = self.clone();
        for pane in scene.bands.iter_mut().flat_map(|band| &mut band.panes).chain(&mut scene.aside) {
            let earlier = before.panes().find(|other| other.id == pane.id);
            match (&pane.body, earlier) {
                (_, Some(earlier)) if pane.is_revealing => {
                    (pane.body, pane.detail) = (earlier.body.clone(), Default::default());
                }
                (Body::Table(table), _) => pane.body = Body::Table(mask.table(table, earlier.and_then(Pane::table))),
                (Body::Figure(figure), _) if pane.is_revealing => {
                    (pane.body, pane.detail) = (Body::Figure(figure.retouched(curtain)), Default::default());
                }
                (Body::Figure(figure), _) => {
                    pane.body = Body::Figure(mask.figure(figure, earlier.and_then(Pane::figure)))
                }
                (Body::Division(_), _) => {}
            }
        }
        scene
    }
}

impl Pane {
    /// A picture with `?` for each of some values. A screen does this as it draws, but a document cannot.
    pub fn hiding(&self, hidden: &[Name]) -> Pane {
        let mask = AnswerMask { hidden: hidden.into(), shown: Arc::default() };
        match &self.body {
            Body::Figure(figure) if !hidden.is_empty() => {
                Pane { body: Body::Figure(mask.figure(figure, Some(figure))), ..self.clone() }
            }
            _ => self.clone(),
        }
    }
}

/// Stands in for a figure that would give the answer away.
fn curtain(canvas: &mut Canvas) {
    canvas.marks.clear();
    canvas.caption(canvas.area().centre(), "shown after your answer");
}

fn is_verdict(tone: Tone) -> bool {
    matches!(tone, Tone::Good | Tone::Bad)
}

impl AnswerMask {
    fn covers(&self, name: Option<Name>) -> bool {
        name.is_some_and(|name| !self.shown.contains(&name) && self.hidden.iter().any(|hidden| hidden.covers(name)))
    }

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

    /// The figure without its hidden values, and without the good and bad tones that are new in this step.
    fn figure(&self, figure: &Figure, earlier: Option<&Figure>) -> Figure {
        let (mask, earlier) = (self.clone(), earlier.cloned());
        figure.retouched(move |canvas| {
            let old = earlier.as_ref().map(|earlier| earlier.drawn(canvas.room).marks).unwrap_or_default();
            canvas.marks.retain_mut(|mark| match mark {
                Mark::Shape(_, name) if mask.covers(*name) => false,
                Mark::Shape(shape, _) => {
                    without_new_verdict(shape, &old);
                    true
                }
                Mark::Label(label) => {
                    mask.label(label, &old);
                    true
                }
                Mark::Motion(..) => false,
                Mark::Target(..) => true,
            });
        })
    }

    fn label(&self, label: &mut Label, old: &[Mark]) {
        let is_same =
            |mark: &Mark| matches!(mark, Mark::Label(old) if (old.at, old.cell.tone) == (label.at, label.cell.tone));
        if self.covers(label.cell.name) {
            (label.cell, label.fill) = (Cell { name: label.cell.name, ..Cell::text("?") }, None);
        } else if is_verdict(label.cell.tone) && !old.iter().any(is_same) {
            label.cell.tone = Tone::Plain;
        }
    }
}

/// Competing lines must look alike, so each that has a new verdict becomes a plain one.
fn without_new_verdict(shape: &mut Shape, old: &[Mark]) {
    let is_old = |shape: &Shape| old.iter().any(|mark| matches!(mark, Mark::Shape(old, _) if old == shape));
    let neutral = match &*shape {
        Shape::Line(points, pen) if is_verdict(pen.tone) => {
            Shape::Line(points.clone(), Pen { has_arrowhead: pen.has_arrowhead, ..Tone::Plain.into() })
        }
        Shape::Dots(points, tone) if is_verdict(*tone) => Shape::Dots(points.clone(), Tone::Plain),
        Shape::Marker(at, symbol, tone) if is_verdict(*tone) => Shape::Marker(*at, *symbol, Tone::Plain),
        Shape::Fill(area, Paint::Solid(tone) | Paint::Tint(tone)) if is_verdict(*tone) => {
            Shape::Fill(*area, Paint::Tint(Tone::Faint))
        }
        Shape::Disc(circle, Paint::Solid(tone) | Paint::Tint(tone)) if is_verdict(*tone) => {
            Shape::Disc(*circle, Paint::Tint(Tone::Faint))
        }
        _ => return,
    };
    if !is_old(shape) {
        *shape = neutral;
    }
}
