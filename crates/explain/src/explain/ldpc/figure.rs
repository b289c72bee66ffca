//! The Tanner graph with values under its bits or, for a code too large to draw, those values beside its matrix.

use std::sync::Arc;

use super::GraphCode;
use crate::scene::{Cell, Lookup, Name, Pane, Scene, Strip, Tone, Value};
use crate::text::{Math, Text};

/// The most bits that can each have a real number under them in 80 columns.
const MOST_ROOMY: usize = 15;

#[derive(Clone)]
pub struct GraphView {
    pub(super) code: Arc<GraphCode>,
    /// A document shows a pane only as it was last seen under each title.
    pub(super) title: &'static str,
    /// Where an edge is listed twice, the later tone holds.
    pub(super) edges: Vec<(usize, Tone)>,
    /// The tone of the other edges, or none if they have been removed.
    pub(super) usual_edge: Option<Tone>,
    pub(super) failed: Vec<usize>,
    /// The fact that lists them, if this step finds it.
    pub(super) verdict: Option<Name>,
    /// The current check and the bit.
    pub(super) focus: (Option<usize>, Option<usize>),
    pub(super) above: Option<(&'static str, Lookup<usize, Cell>)>,
    pub(super) rows: Vec<(&'static str, Lookup<usize, Cell>)>,
    /// Each bit's belief, and the size of a full bar.
    pub(super) bars: Option<(Vec<f64>, f64)>,
    pub(super) message: Option<Message>,
}

/// What travels along an edge at this step.
#[derive(Clone)]
pub struct Message {
    pub edge: usize,
    pub goes_to_check: bool,
    pub cell: Option<Cell>,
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
    pub(super) fn figure(self: &Arc<Self>) -> GraphView {
        let (edges, failed, rows) = (Vec::new(), Vec::new(), Vec::new());
        GraphView {
            code: self.clone(),
            title: "Tanner graph",
            edges,
            usual_edge: Some(Tone::Plain),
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

impl GraphView {
    pub fn titled(self, title: &'static str) -> GraphView {
        GraphView { title, ..self }
    }

    pub fn edges(mut self, edges: impl IntoIterator<Item = usize>, tone: Tone) -> GraphView {
        self.edges.extend(edges.into_iter().map(|edge| (edge, tone)));
        self.usual_edge = self.usual_edge.map(|usual| if self.edges.is_empty() { usual } else { Tone::Faint });
        self
    }

    /// Leaves out every edge that is not given a tone.
    pub fn without_other_edges(self) -> GraphView {
        GraphView { usual_edge: None, ..self }
    }

    /// Marks some checks, given in ascending order, as failed.
    pub fn failing(self, verdict: Option<Name>, checks: &[usize]) -> GraphView {
        GraphView { failed: checks.to_vec(), verdict, ..self }
    }

    pub fn at(self, check: Option<usize>, bit: Option<usize>) -> GraphView {
        GraphView { focus: (check, bit), ..self }
    }

    /// Adds a row with a cell for each check.
    pub fn above(self, label: &'static str, cell: impl Fn(usize) -> Cell + Send + Sync + 'static) -> GraphView {
        GraphView { above: Some((label, Arc::new(cell))), ..self }
    }

    /// Adds a row with a cell for each bit.
    pub fn row(mut self, label: &'static str, cell: impl Fn(usize) -> Cell + Send + Sync + 'static) -> GraphView {
        self.rows.push((label, Arc::new(cell)));
        self
    }

    pub fn bars(self, beliefs: impl Fn(usize) -> f64, full: f64) -> GraphView {
        let bars = self.code.is_small().then(|| ((0..self.code.graph.bits()).map(beliefs).collect(), full));
        GraphView { bars, ..self }
    }

    /// Highlights a message's edge and both its ends.
    pub fn carrying(self, message: Message) -> GraphView {
        let (check, bit) = self.code.graph.ends(message.edge);
        let view = self.edges([message.edge], Tone::Active).at(Some(check), Some(bit));
        GraphView { message: Some(message), ..view }
    }

    /// A scene that shows the figure.
    pub fn scene(self, title: impl Into<Text>) -> Scene {
        let scene = Scene::new(title);
        if self.code.is_small() {
            let scene = scene.pane(self.graph());
            let is_cut = self.code.graph.bits() > MOST_ROOMY && self.bars.is_some();
            return if is_cut { scene.extra(self.strip()) } else { scene };
        }
        let matrix = self.code.matrix(self.focus, &self.failed);
        if self.rows.is_empty() { scene.pane(matrix) } else { scene.pane(matrix).pane(self.strip()) }
    }

    /// The graph or, if that is too large, the matrix.
    pub fn picture(&self) -> Pane {
        if self.code.is_small() { self.graph() } else { self.code.matrix(self.focus, &self.failed) }
    }

    /// A scene that shows the figure, if there is room, above a more important pane.
    pub fn over(self, title: impl Into<Text>, pane: Pane) -> Scene {
        Scene::new(title).extra(self.strip()).pane(self.code.matrix(self.focus, &self.failed)).pane(pane)
    }

    pub fn strip(&self) -> Pane {
        let code = &self.code;
        let strip = Strip::new("bit", code.block.layout.base as i64, code.graph.bits());
        let strip = self.rows.iter().cloned().fold(strip, |strip, (label, cell)| {
            strip.row_with(label, "", code, move |code, place| cell(code.block.place(place)))
        });
        strip.focused(self.focus.1.map_or(0, |bit| code.block.place(bit))).titled("Bits")
    }
}
