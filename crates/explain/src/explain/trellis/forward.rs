//! The forward pass of the Viterbi algorithm.

use crate::scene::diagrams::{Node, TrellisDiagram};
use crate::text::Text;
use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;

use super::{Context, DASHES, METRIC, RECEIVED, bit_string, bits, encode, reasons, strand};
use crate::algebra::Element;
use crate::codes::Branch;
use crate::engine::viterbi::UNREACHED;
use crate::engine::{Selection, Viterbi};
use crate::explain::inspect::state_diagram;
use crate::notation::Alphabet;
use crate::scene::{Expr, Fact, Index, Method, Name, Op, Pane, Scene, Tone};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage, Step};

pub static METHOD: Method = Method {
    name: "The Viterbi algorithm",
    lines: &[
        "for each time, and each state:",
        "  add each incoming branch's cost to the metric of the node that it comes from",
        "  keep the path with the lowest total (the survivor), and drop the others",
        "trace the best survivor back, and read off its inputs",
    ],
    invariant: "A node's metric is the lowest cost of any path to that node. The best complete path uses the survivor \
                at every node that it visits.",
};

/// More steps than any screen shows.
pub const SIGHT: usize = 128;

pub fn metric_name(time: usize, state: u32) -> Name {
    METRIC.pair(time, state as usize)
}

/// The metrics and survivors of every node up to one, taken by time and then by state.
pub fn diagram(cx: &Arc<Context>, viterbi: &Viterbi, focus: (usize, u32), last: (usize, u32)) -> TrellisDiagram {
    let (this, viterbi) = (cx.clone(), viterbi.clone());
    let columns = move |times: RangeInclusive<usize>| {
        let known = viterbi.columns(*times.start()..=last.0.min(*times.end()));
        let node = |time: usize, state: u32| {
            let cost = *known
                .get(time - times.start())?
                .get(state as usize)
                .filter(|&&cost| cost != UNREACHED && (time, state) <= last)?;
            let from = time.checked_sub(1).map(|step| viterbi.survivor(step, state).from);
            Some(Node {
                cell: metric_name(time, state).cell(this.cost(cost)),
                from,
                cost: Some(cost as f64),
                below: None,
            })
        };
        times.clone().map(|time| (0..this.code().states() as u32).map(|state| node(time, state)).collect()).collect()
    };
    TrellisDiagram { columns: Arc::new(columns), ..cx.blank_diagram(focus) }
}

/// The latest node through which all the survivors at a time pass, if it is in sight.
pub fn merge(viterbi: &Viterbi, time: usize) -> Option<(usize, u32)> {
    let metrics = viterbi.columns(time..=time).pop()?;
    let mut states: Vec<u32> =
        (0..metrics.len() as u32).filter(|&state| metrics[state as usize] != UNREACHED).collect();
    for step in (time.saturating_sub(2 * SIGHT)..time).rev() {
        states = states.iter().map(|&state| viterbi.survivor(step, state).from).sorted_unstable().dedup().collect();
        if let [only] = states[..] {
            return (step > 0).then_some((step, only));
        }
    }
    None
}

pub fn tell(out: &mut Recorder, cx: &Arc<Context>) -> Cancellable<Viterbi> {
    let (judge, k) = (cx.clone(), cx.code().k());
    let narration = Narration::with_context(Stage::Trellis, cx, |cx, now| scene(cx, &now))
        .grouped(|_, selection: &Selection| selection.step)
        .event("tie", |selection, _| selection.tied)
        .landmark("loss", move |selection| loses_what_was_sent(&judge, selection))
        .event("time", |selection, time| time.is_none_or(|time| selection.step + 1 >= time))
        .ordered(move |_, selection, key, index| {
            let node = match (key, index) {
                ("M" | "from", Index::Pair(time, state)) if time > 0 => (time, state),
                ("via", Index::Pair(time, rival)) => (time, rival >> k),
                _ => return None,
            };
            Some((selection.step + 1, selection.branch.to as usize) >= node)
        });
    out.method(&METHOD).run(Viterbi::new(&cx.trellis), narration.without_history())
}

fn loses_what_was_sent(cx: &Context, Selection { step, branch, .. }: &Selection) -> bool {
    cx.sent_branch(*step).is_some_and(|sent| sent.to == branch.to && sent != *branch)
}

/// What a branch adds to a metric: a Hamming distance where that is all it is, and otherwise each value that it contradicts.
fn branch_cost(cx: &Context, step: usize, branch: &Branch) -> Expr {
    let a = Alphabet::bits();
    let sent = bits(cx.sent(branch.output), cx.code().n());
    let hard: Option<Vec<Element>> = cx
        .arrivals(step)
        .map(|value| value.filter(|&value| value != 0).map(|value| Element::from(value < 0)))
        .collect();
    match (hard, cx.frame.decimals) {
        (Some(received), None) => Op::Distance.of([a.of_word(received).into(), a.of_word(sent).into()]),
        _ => {
            let against = |(value, bit): (Option<i32>, Element)| {
                value.filter(|&value| value != 0 && (value < 0) == bit.is_zero())
            };
            let costs: Vec<Expr> = cx
                .arrivals(step)
                .zip(sent)
                .filter_map(against)
                .map(|value| cx.cost(value.unsigned_abs().into()).into())
                .collect();
            if costs.is_empty() { cx.cost(0).into() } else { Op::Sum.of(costs) }
        }
    }
}

/// The inputs along a survivor, or the latest of them.
fn implied_bits(cx: &Context, viterbi: &Viterbi, time: usize, state: u32) -> String {
    const MOST: usize = 24;
    let inputs: Vec<u32> = viterbi.path(time, state).take(MOST / cx.code().k()).map(|branch| branch.input).collect();
    let cut = if inputs.len() < time { "…" } else { "" };
    format!("{cut}{}", inputs.iter().rev().map(|&input| bit_string(input, cx.code().k())).join(""))
}

/// A branch into the current node, from a state that has been reached.
pub(super) struct IncomingBranch {
    /// Among all the branches of the step, by the state that they enter.
    number: usize,
    pub branch: Branch,
    /// The metric where it starts.
    metric: u64,
    pub total: u64,
    pub wins: bool,
}

impl IncomingBranch {
    pub(super) fn all(
        cx: &Context,
        viterbi: &Viterbi,
        Selection { step, branch: winner, .. }: Selection,
    ) -> Vec<IncomingBranch> {
        let metrics = viterbi.columns(step..=step).pop().unwrap_or_default();
        let numbered = ((winner.to as usize) << cx.code().k()..).zip(cx.code().entering(winner.to));
        let rival = |(number, &branch): (usize, &Branch)| {
            let total = cx.trellis.via(step, &branch, &metrics)?;
            Some(IncomingBranch {
                number,
                branch,
                metric: metrics[branch.from as usize],
                total,
                wins: branch == winner,
            })
        };
        numbered.filter_map(rival).collect()
    }

    pub(super) fn tone(&self) -> Tone {
        if self.wins { Tone::Good } else { Tone::Bad }
    }

    pub(super) fn fact(&self, cx: &Context, step: usize, is_alone: bool) -> Fact {
        Name::of("via")
            .pair(step + 1, self.number)
            .fact(cx.cost(self.total))
            .captioned(text!("total from {}, sending {}", cx.state(self.branch.from), cx.output(self.branch)))
            .by(Expr::Unnamed(metric_name(step, self.branch.from), cx.cost(self.metric))
                + branch_cost(cx, step, &self.branch))
            .from([metric_name(step, self.branch.from), RECEIVED.at(step)])
            .tone(self.tone())
            .note(if self.wins && !is_alone { "survives" } else { "" })
    }
}

fn scene(cx: &Arc<Context>, now: &Moment<Viterbi>) -> Step {
    let Selection { step, branch: winner, metric, tied, .. } = *now.step;
    let (time, state, cells) = (step + 1, winner.to, cx.code().cells());
    let rivals = IncomingBranch::all(cx, now.after, *now.step);
    let is_alone = rivals.len() == 1;
    let totals = rivals.iter().map(|rival| rival.fact(cx, step, is_alone)).collect_vec();
    let least = metric_name(time, state)
        .fact(cx.cost(metric))
        .by(Op::Min.of(totals.iter().map(|total| Expr::Unnamed(total.name, total.value.clone()))))
        .captioned(text!("metric of {}", cx.state(state)))
        .from(totals.iter().flat_map(Fact::uses))
        .note(text!("its path reads {}", implied_bits(cx, now.after, time, state)));
    let origin = (!is_alone && !tied && cells > 0).then(|| {
        let from = Name::of("from").pair(time, state as usize).fact(Alphabet::bits().of_word(bits(winner.from, cells)));
        from.captioned("the survivor comes from state").from([least.name]).quiet()
    });
    let (this, viterbi, selection) = (cx.clone(), now.after.clone(), *now.step);
    let truth = {
        let (cx, viterbi) = (this.clone(), viterbi.clone());
        move || reasons::truth(&cx, &viterbi, step)
    };
    let scene = Scene::new(text!("Add, compare, select at state {}, time {time}", cx.state(state)))
        .pane(contest(cx, now.after, *now.step, &rivals).titled("Trellis").detailed(progress(cx, time)))
        .facts(totals)
        .fact(least)
        .facts(origin)
        .why(why(cx, now, rivals.len()))
        .line(if is_alone { 1 } else { 2 })
        .truth(cx.frame.sent.is_some() && step > 0, truth);
    let in_hand = rivals.iter().map(|rival| (rival.branch, rival.tone())).collect_vec();
    let beneath = [encode::circuit(cx.code(), Some((step, winner))).revealing()]
        .into_iter()
        .chain(state_diagram::diagram(cx.code(), &in_hand));
    let scene = scene.panes_across(beneath.map(Pane::optional));
    if is_alone { scene.into() } else { scene.reason(move || reasons::discarding(&this, &viterbi, selection)) }
}

/// What follows the title of a trellis.
pub fn progress(cx: &Context, time: usize) -> Text {
    let progress = text!("time {time} of {}", cx.trellis.steps());
    if cx.code().states() <= 8 { text!("{progress} · {DASHES}") } else { progress }
}

/// The trellis so far, with the competing branches at its end and the best path behind them.
pub(super) fn contest(
    cx: &Arc<Context>,
    viterbi: &Viterbi,
    selection: Selection,
    rivals: &[IncomingBranch],
) -> TrellisDiagram {
    let step = selection.step;
    let node = (step + 1, selection.branch.to);
    let best = viterbi.path(step, viterbi.leader(step)).take(SIGHT).collect_vec();
    let rivals = rivals.iter().map(|rival| strand(rival.branch, rival.tone(), cx.output(rival.branch))).collect_vec();
    let strands = move |at: usize| match step.checked_sub(at) {
        None => Vec::new(),
        Some(0) => rivals.clone(),
        Some(age) => Vec::from_iter(best.get(age - 1).map(|&branch| strand(branch, Tone::Good, String::new()))),
    };
    TrellisDiagram { strands: Arc::new(strands), merge: merge(viterbi, step), ..diagram(cx, viterbi, node, node) }
}

fn why(cx: &Context, now: &Moment<Viterbi>, rivals: usize) -> &'static str {
    let in_tail = now.step.step >= cx.trellis.free_steps();
    match rivals {
        _ if now.index == 0 && cx.frame.decimals.is_some() => {
            "Each row is an encoder state, and each line is a branch that the encoder can take. A branch's cost adds \
             up the sizes of the received values that disagree with its output. The bars below show those sizes."
        }
        _ if now.index == 0 => {
            "Each row is an encoder state, and each line is a branch that the encoder can take. A branch's cost is the \
             number of received bits that differ from its output."
        }
        1 => {
            "This early in the frame, only one path reaches this state, so there is nothing to compare. That path's \
             cost becomes the state's metric."
        }
        _ if loses_what_was_sent(cx, now.step) && !now.step.tied => {
            "The path that was really sent has a higher metric than another path here, so it is dropped. This is where \
             decoding goes wrong, although the decoder cannot know that."
        }
        _ if now.step.tied => {
            "This is a tie: the paths match the received bits equally well. Either could be kept, and the decoder \
             keeps the one from the lowest-numbered state."
        }
        _ if in_tail && cx.code().is_recursive() => {
            "In the tail each input cancels the feedback, so a 0 enters the register and fewer states can be reached \
             at each step. As before, the path with the lower metric survives."
        }
        _ if in_tail => {
            "In the tail every input is 0, so fewer states can be reached at each step. As before, the path with the \
             lower metric survives."
        }
        _ => {
            "Paths that meet in this state have the same choices from here on, so the one with the higher metric can \
             never catch up. Only the path with the lower metric survives."
        }
    }
}
