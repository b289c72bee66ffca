//! The trellis, with α and β at each node as far as the passes have come.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::beliefs::short;
use super::{ALPHA, BETA, Context};
use crate::engine::bcjr::{IMPOSSIBLE, Node};
use crate::explain::trellis::{empty_diagram, skeleton};
use crate::scene::diagrams::{self, Edge, TrellisDiagram};
use crate::scene::{Cell, Lookup, Name, Pane, Tone};
use crate::text::Text;

pub struct Picture {
    pub focus: Node,
    /// Whether a node's α and its β are known, given its time and its state.
    pub known: Lookup<(usize, u32), [bool; 2]>,
    /// The current step, and its branches that stand out.
    pub step: usize,
    pub strands: Vec<Edge>,
    pub runs_backwards: bool,
}

impl Picture {
    /// The trellis with no step in hand, before both passes or after them.
    pub fn at_rest(is_done: bool) -> Picture {
        let known = Arc::new(move |_| [is_done; 2]);
        Picture { focus: Node::default(), known, step: 0, strands: Vec::new(), runs_backwards: false }
    }

    pub fn pane(self, cx: &Arc<Context>) -> Pane {
        let Picture { focus, known, step: in_hand, strands, runs_backwards } = self;
        let (this, is_known, states) = (cx.clone(), known.clone(), cx.code().states() as u32);
        let node = move |time: usize, state: u32| {
            let node = Node { time, state, ..focus };
            let weights = [this.weights.alpha(node), this.weights.beta(node)];
            let value = |family: Name, pass: usize| match is_known((time, state))[pass] {
                true => (Cell::text(short(weights[pass])).named(this.name(family, node)), Some(-weights[pass])),
                false => (Cell::pending(), None),
            };
            let (cell, cost) = value(ALPHA, 0);
            let is_on_a_path = !weights.contains(&IMPOSSIBLE);
            is_on_a_path.then(|| diagrams::Node { cell, cost, from: None, below: Some(value(BETA, 1)) })
        };
        let columns = move |times: RangeInclusive<usize>| {
            times.map(|time| (0..states).map(|state| node(time, state)).collect()).collect()
        };
        // No branch is ever dropped. One is faint until the current pass has weighed it.
        let branches = skeleton(&cx.weights.framing, cx.weights.steps);
        let weighed = move |step: usize| {
            let is_weighed =
                |edge: &Edge| if runs_backwards { known((step, edge.from))[1] } else { known((step + 1, edge.to))[0] };
            branches(step)
                .into_iter()
                .map(|edge| if is_weighed(&edge) { Edge { tone: Tone::Plain, ..edge } } else { edge })
                .collect()
        };
        let (ratios, priors) = (cx.clone(), cx.clone());
        let mut rows: Vec<(_, Lookup<usize, Cell>)> = vec![("LLRs", Arc::new(move |step| ratios.ratios_cell(step)))];
        if cx.has_priors {
            rows.push(("prior", Arc::new(move |step| priors.priors_cell(step))));
        }
        let diagram = TrellisDiagram {
            columns: Arc::new(columns),
            skeleton: Arc::new(weighed),
            strands: Arc::new(move |step| if step == in_hand { strands.clone() } else { Vec::new() }),
            rows,
            sample: cx.sample(),
            runs_backwards,
            ..empty_diagram(&cx.weights.framing, cx.weights.steps, (focus.time, focus.state))
        };
        let start =
            (cx.weights.layers > 1).then(|| text!("from {} to {}", cx.state(focus.layer), cx.state(focus.layer)));
        diagram
            .titled("Trellis")
            .detailed(Text::joined(["$α$ over $β$ at each node".into(), start.unwrap_or_default()], " · "))
    }
}
