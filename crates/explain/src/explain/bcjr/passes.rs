//! The forward and the backward pass, node by node.

use crate::scene::diagrams::Edge;
use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use super::beliefs::bars_to_come;
use super::picture::Picture;
use super::{ALPHA, BETA, Context, GAMMA, RATIOS};
use crate::codes::{Branch, Termination};
use crate::engine::bcjr::Node;
use crate::engine::{Bcjr, BcjrStep, Summation};
use crate::explain::trellis::{bit_string, strand};
use crate::scene::{Expr, Fact, Index, Name, Scene, Tone};
use crate::text::Text;
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

/// The nodes of one pass.
#[derive(Clone)]
struct Pass {
    bcjr: Bcjr,
    is_forward: bool,
}

impl Iterator for Pass {
    type Item = Node;
    fn next(&mut self) -> Option<Node> {
        match (self.bcjr.next()?, self.is_forward) {
            (BcjrStep::Forward { start, time, state, .. }, true)
            | (BcjrStep::Backward { start, time, state, .. }, false) => Some(Node { layer: start, time, state }),
            _ => None,
        }
    }
}

pub fn tell(out: &mut Recorder, cx: &Arc<Context>, bcjr: &Bcjr) -> Cancellable<()> {
    for (stage, is_forward, start) in
        [(Stage::Forward, true, bcjr.clone()), (Stage::Backward, false, bcjr.backward_pass())]
    {
        let names = cx.clone();
        let scene = if is_forward { forward } else { backward };
        let narration =
            Narration::with_context(stage, cx, move |cx, now: Moment<Pass>| scene(cx, *now.step, now.index))
                .grouped(|_, node: &Node| node.time)
                .event("time", move |node: &Node, time| {
                    time.is_none_or(|time| if is_forward { node.time >= time } else { node.time <= time })
                })
                .ordered(move |_, now: &Node, key, index| {
                    let made = maker(&names, key, index, is_forward)?;
                    let forwards = |node: &Node| (node.layer, node.time, node.state);
                    let backwards = |node: &Node| (node.layer, Reverse(node.time), node.state);
                    Some(if is_forward { forwards(now) >= forwards(&made) } else { backwards(now) >= backwards(&made) })
                });
        out.run(Pass { bcjr: start, is_forward }, narration.without_history())?;
    }
    Ok(())
}

/// The node at which a pass makes the value with this name.
fn maker(cx: &Context, key: &str, index: Index, is_forward: bool) -> Option<Node> {
    let Index::Pair(time, number) = index else { return None };
    let (states, k) = (cx.code().states(), cx.code().k());
    let node = |time: usize, number: usize| {
        Some(Node { layer: (number / states).try_into().ok()?, time, state: (number % states) as u32 })
    };
    match is_forward {
        true if key == GAMMA.key => {
            let from = node(time, number >> k)?;
            let to = cx.code().leaving(from.state)[number % (1 << k)].to;
            Some(Node { time: time.checked_add(1)?, state: to, ..from })
        }
        true if key == ALPHA.key && time > 0 => node(time, number),
        false if key == "via" => node(time, number >> k),
        false if key == BETA.key && time < cx.weights.steps => node(time, number),
        _ => None,
    }
}

/// The current branches. In the exact algorithm all of them count, and max-log keeps only the heaviest.
fn strands(cx: &Context, step: usize, ways: &[(&Branch, f64)]) -> Vec<Edge> {
    let total = |&(branch, weight): &(&Branch, f64)| weight + cx.weights.gamma(step, branch);
    let best = ways.iter().map(total).fold(f64::NEG_INFINITY, f64::max);
    let [heaviest, lesser] =
        if cx.weights.summation == Summation::Exact { [Tone::Active; 2] } else { [Tone::Good, Tone::Bad] };
    ways.iter()
        .map(|way| strand(*way.0, if total(way) == best { heaviest } else { lesser }, cx.output(way.0)))
        .collect()
}

/// α or β from its terms, and how far max* lies above the largest of them.
fn total(cx: &Context, family: Name, node: Node, value: f64, terms: Vec<Expr>) -> Fact {
    let largest = terms.iter().filter_map(|term| term.evaluate()?.real()).fold(f64::NEG_INFINITY, f64::max);
    let sources = terms.iter().flat_map(Expr::leaves);
    let sources =
        sources.filter_map(|leaf| if let Expr::Unnamed(name, _) = leaf { Some(*name) } else { None }).collect_vec();
    let note = match value - largest {
        gain if gain >= 0.005 => text!("the largest, plus {} for the rest", format!("{gain:.2}")),
        _ => Text::default(),
    };
    let fact = cx.name(family, node).fact(value).by(cx.sum(terms)).from(sources).note(note);
    fact.captioned(text!("${}$ of {}", family.symbol(), cx.state(node.state)))
}

/// A branch's label: its input if there are priors, and its output.
fn carried(cx: &Context, step: usize, branch: &Branch) -> Text {
    match cx.has_priors && step < cx.weights.free_steps {
        true => text!("input {}, sending {}", bit_string(branch.input, cx.code().k()), cx.output(branch)),
        false => text!("sending {}", cx.output(branch)),
    }
}

fn forward(cx: &Arc<Context>, node: Node, index: usize) -> Scene {
    let (w, step) = (&cx.weights, node.time - 1);
    let ways = w.arrivals(node).collect_vec();
    let gamma = |&(branch, _): &(&Branch, f64)| {
        let fact = cx.branch_name(node.layer, step, branch).fact(w.gamma(step, branch)).from([RATIOS.at(step)]);
        let fact = fact.captioned(text!("$γ$ from {}, {}", cx.state(branch.from), carried(cx, step, branch)));
        match cx.penalties(step, branch) {
            Some(working) => fact.by(working),
            None => fact.note("it contradicts nothing"),
        }
    };
    let gammas = ways.iter().map(gamma).collect_vec();
    let term = |((branch, _), gamma): (&(&Branch, f64), &Fact)| {
        cx.weight(ALPHA, Node { time: step, state: branch.from, ..node })
            + Expr::Unnamed(gamma.name, gamma.value.clone())
    };
    let alpha = total(cx, ALPHA, node, w.alpha(node), ways.iter().zip(&gammas).map(term).collect());
    let why = match (ways.len(), w.summation) {
        _ if index == 0 && w.layers > 1 => {
            "A tail-biting path ends where it starts, so both passes are run once for each start state. A branch's \
             weight $γ$ starts at 0, and we subtract the size of each LLR that disagrees with the branch."
        }
        _ if index == 0 => {
            "Weights are log probabilities. A branch's weight $γ$ starts at 0, and we subtract the size of each LLR or \
             prior that disagrees with the branch. A node's $α$ is the weight of the paths that reach it."
        }
        (1, _) => {
            "This early in the frame, only one branch reaches this state. Probabilities multiply along a path, so \
             their logarithms $α$ and $γ$ add."
        }
        (_, Summation::Exact) => {
            "The Viterbi algorithm would drop the worse path, but BCJR keeps both. It adds their probabilities with \
             max*(a, b) = $ln(e^a + e^b)$, which is a little more than the larger weight."
        }
        _ => {
            "Max-log keeps only the larger weight, just as the Viterbi algorithm does. So $α$ is the Viterbi path \
              metric with a minus sign."
        }
    };
    let known = Arc::new(move |at| [at <= (node.time, node.state), false]);
    let picture = Picture { focus: node, known, step, strands: strands(cx, step, &ways), runs_backwards: false };
    Scene::new(text!("Forward to state {}, time {}", cx.state(node.state), node.time))
        .pane(picture.pane(cx))
        .extra(bars_to_come(w.free_steps * cx.code().k()))
        .facts(gammas)
        .fact(alpha)
        .why(why)
}

fn backward(cx: &Arc<Context>, node: Node, index: usize) -> Scene {
    let (w, step) = (&cx.weights, node.time);
    let ways = w.departures(node).collect_vec();
    let via = |&(branch, beta): &(&Branch, f64)| {
        let (gamma, end) = (w.gamma(step, branch), Node { time: step + 1, state: branch.to, ..node });
        let name = cx.branch_name(node.layer, step, branch);
        let working = Expr::Unnamed(name, gamma.into()) + cx.weight(BETA, end);
        let caption = text!("$γ + β$ to {}, {}", cx.state(branch.to), carried(cx, step, branch));
        let fact = Name::of("via").with(name.index).fact(gamma + beta).by(working).captioned(caption);
        fact.from([name, cx.name(BETA, end)])
    };
    let vias = ways.iter().map(via).collect_vec();
    let terms = vias.iter().map(|via| Expr::Unnamed(via.name, via.value.clone())).collect();
    let beta = total(cx, BETA, node, w.beta(node), terms).from(vias.iter().flat_map(Fact::uses));
    let why = match w.framing.termination() {
        Termination::Truncated if index == 0 => {
            "Now we work backwards. A node's $β$ is the weight of the paths from that node to the end. The frame may \
             end in any state, so $β$ starts at 0 in every state."
        }
        _ if index == 0 => {
            "Now we work backwards. A node's $β$ is the weight of the paths from that node to the end. The final state \
             is known, so $β$ starts at 0 there, and the other final states are impossible."
        }
        _ if step >= w.free_steps => {
            "In the tail the encoder has no choice of input, so only one branch leaves each \
                                      state."
        }
        _ => {
            "The branches have the same weights $γ$ as in the forward pass. A node's $α$ summarises the evidence \
             before it, and its $β$ summarises the evidence after it."
        }
    };
    let known = Arc::new(move |(time, state)| [true, (Reverse(time), state) <= (Reverse(step), node.state)]);
    let picture = Picture { focus: node, known, step, strands: strands(cx, step, &ways), runs_backwards: true };
    Scene::new(text!("Backward to state {}, time {}", cx.state(node.state), node.time))
        .pane(picture.pane(cx))
        .extra(bars_to_come(w.free_steps * cx.code().k()))
        .facts(vias)
        .fact(beta)
        .why(why)
        .line(1)
}
