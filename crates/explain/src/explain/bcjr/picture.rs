//! The trellis with α or β at its nodes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::beliefs::short;
use super::{ALPHA, Context};
use crate::codes::Branch;
use crate::engine::bcjr::{IMPOSSIBLE, Node};
use crate::explain::trellis::{empty_diagram, strand};
use crate::scene::{self, Body, Cell, Edge, Lookup, Name, Pane, Tone, TrellisDiagram};
use crate::text::Text;

/// With more states than this, the other branches would hide the current ones.
const MOST_STATES_WIRED: usize = 8;

pub struct Picture {
    pub focus: Node,
    /// Which weight a node shows, given its time and its state; none while that is still to come.
    pub shows: Lookup<(usize, u32), Option<Name>>,
    /// The current step, and its branches that stand out.
    pub step: usize,
    pub strands: Vec<Edge>,
}

impl Picture {
    pub fn diagram(self, cx: &Arc<Context>) -> TrellisDiagram {
        let Picture { focus, shows, step: in_hand, strands } = self;
        let this = cx.clone();
        let node = move |time: usize, state: u32| {
            let (family, node) = (shows((time, state))?, Node { time, state, ..focus });
            let weight = if family == ALPHA { this.weights.alpha(node) } else { this.weights.beta(node) };
            let cell = Cell::text(short(weight)).named(this.name(family, node));
            (weight != IMPOSSIBLE).then(|| scene::Node { cell, from: None, cost: (-100.0 * weight + 1e9) as u64 })
        };
        let (this, known, states) = (cx.clone(), node.clone(), cx.code().states() as u32);
        let strands = move |step: usize| {
            let is_drawn = |branch: &&Branch| {
                this.weights.allows(step, branch) && known(step, branch.from).and(known(step + 1, branch.to)).is_some()
            };
            let wired = if step == in_hand || states as usize > MOST_STATES_WIRED { 0 } else { states };
            let faint = (0..wired).flat_map(|state| this.code().leaving(state)).filter(is_drawn);
            let faint = faint.map(|&branch| strand(branch, Tone::Faint, String::new()));
            if step == in_hand { faint.chain(strands.iter().cloned()).collect() } else { faint.collect() }
        };
        let columns = move |times: RangeInclusive<usize>| {
            times.map(|time| (0..states).map(|state| node(time, state)).collect()).collect()
        };
        let (ratios, priors) = (cx.clone(), cx.clone());
        let mut rows: Vec<(_, Lookup<usize, Cell>)> = vec![("ratios", Arc::new(move |step| ratios.ratios_cell(step)))];
        if cx.has_priors {
            rows.push(("prior", Arc::new(move |step| priors.priors_cell(step))));
        }
        TrellisDiagram {
            columns: Arc::new(columns),
            strands: Arc::new(strands),
            rows,
            sample: cx.sample(),
            ..empty_diagram(cx.code(), cx.weights.steps, (focus.time, focus.state))
        }
    }
}

/// `shown` says what the numbers are.
pub fn pane(cx: &Context, diagram: TrellisDiagram, layer: u32, shown: impl Into<Text>) -> Pane {
    let start = (cx.weights.layers > 1).then(|| text!("from {} to {}", cx.state(layer), cx.state(layer)));
    Body::Trellis(diagram).titled("Trellis").detailed(Text::joined([shown.into(), start.unwrap_or_default()], " · "))
}
