//! Why two passes can stand for a sum over all paths (Bahl, Cocke, Jelinek and Raviv 1974, section II).

use std::sync::Arc;

use itertools::Itertools;

use super::beliefs::parts_pane;
use super::{ALPHA, Context};
use crate::codes::Branch;
use crate::engine::bcjr::{IMPOSSIBLE, Node, log_weight};
use crate::engine::{Belief, finished};
use crate::explain::trellis::bit_string;
use crate::scene::{Expr, Name, Op, Value};
use crate::text::Math;
use crate::timeline::{Argument, comes_to, equal};

fn called(real: f64, symbol: impl Into<Math>) -> Expr {
    Value::from(real).called(symbol)
}

/// Every path from the start to a node.
fn paths(cx: &Context, node: Node) -> Vec<Vec<Branch>> {
    if node.time == 0 {
        return vec![Vec::new()];
    }
    let by = |(&branch, _): (&Branch, f64)| {
        let earlier = paths(cx, Node { time: node.time - 1, state: branch.from, ..node });
        earlier.into_iter().map(move |path| [path, vec![branch]].concat())
    };
    cx.weights.arrivals(node).flat_map(by).collect()
}

/// The weight of all the whole paths, as the forward pass finds it and as the backward pass does.
fn whole(cx: &Context) -> [f64; 2] {
    let w = &cx.weights;
    let ends = (0..w.layers).cartesian_product(0..cx.code().states() as u32);
    let ends = ends.map(|(layer, state)| Node { layer, time: w.steps, state }).map(|end| w.alpha(end) + w.beta(end));
    let starts = (0..w.layers).map(|layer| w.beta(Node { layer, time: 0, state: layer }));
    let add = |a: f64, b: f64| w.summation.add(a, b);
    [ends.fold(IMPOSSIBLE, add), starts.fold(IMPOSSIBLE, add)]
}

pub fn passes(cx: &Arc<Context>) -> Argument {
    const MOST_LISTED: usize = 4;
    // The reader may ask before the passes are over.
    finished(cx.start.clone());
    let w = &cx.weights;
    let at = |time: usize| Node { time, ..Node::default() };
    let node = (1..w.steps).map(at).find(|&node| paths(cx, node).len() >= MOST_LISTED).unwrap_or(at(w.steps));
    let listed = paths(cx, node).into_iter().enumerate().map(|(i, path)| {
        let gammas = path.iter().enumerate().map(|(step, branch)| w.gamma(step, branch)).collect_vec();
        let inputs = path.iter().map(|branch| bit_string(branch.input, cx.code().k())).join("");
        let fact = Name::of("path").sub(i + 1).fact(gammas.iter().sum::<f64>()).captioned(text!("inputs {inputs}"));
        fact.by(Op::Sum.of(gammas.into_iter().map(|gamma| Value::from(gamma).into())))
    });
    let listed = listed.collect_vec();
    let all = cx.sum(listed.iter().map(|path| path.value.clone().into()));
    let by_last = w.arrivals(node).map(|(branch, _)| {
        let step = node.time - 1;
        cx.weight(ALPHA, Node { time: step, state: branch.from, ..node }) + Value::from(w.gamma(step, branch))
    });
    let (alpha, ratio, [forwards, backwards]) = (called(w.alpha(node), "α"), w.ratios(0)[0], whole(cx));
    Argument::new("Why two passes can weigh every path")
        .line(
            "A bit that disagrees with its LLR loses the LLR's size in weight",
            [equal(
                called(ratio, "L"),
                called(log_weight(ratio, 0), Math::word("weight of 0"))
                    - called(log_weight(ratio, 1), Math::word("weight of 1")),
            )],
            "An LLR is $ln P(0) - ln P(1)$. Only this difference matters, so we give the more likely value the weight \
             0. Textbooks use the weights $±L/2$, which lead to the same posteriors.",
        )
        .line(
            text!("The weight of a path to state {} at time {} is the sum of its $γ$", cx.state(0), node.time),
            listed.into_iter().take(2 * MOST_LISTED),
            "The noise on each bit is independent, so a path's probability is a product. The logarithm of a product is \
             a sum.",
        )
        .line(
            "The node's $α$ combines the weights of all those paths",
            [equal(alpha.clone(), all)],
            "This is the definition of $α$. But the number of paths grows exponentially with time, so we cannot list \
             them all in a long frame.",
        )
        .line(
            "Paths with the same last branch share its $γ$, so we factor it out",
            [equal(alpha, cx.sum(by_last))],
            "We use the rule $ac + bc = (a + b)c$. What remains of each group of paths is an $α$ from one step \
             earlier. So each node needs only one short sum.",
        )
        .line(
            "The same holds backwards, and both passes reach the same total",
            [equal(called(forwards, Math::word("α at the end")), called(backwards, Math::word("β at the start")))],
            "Each total is the weight of all the complete paths. This is a good way to check a calculation by hand.",
        )
}

/// The passes are over.
pub fn split(cx: &Context, belief: Belief) -> Argument {
    let (w, k) = (&cx.weights, cx.code().k());
    let (step, input) = (belief.bit / k, belief.bit % k);
    let mut totals = [IMPOSSIBLE; 2];
    w.for_each_crossing(step, |_, branch, alpha, beta| {
        let total = &mut totals[branch.input as usize >> input & 1];
        *total = w.summation.add(*total, alpha + w.gamma(step, branch) + beta);
    });
    let with = [0, 1].map(|bit: usize| called(totals[bit], Math::word(format!("with a {bit}"))));
    let rest = [0, 1].map(|bit: usize| called(w.totals(belief.bit)[bit], Math::word(format!("rest of {bit}"))));
    let own = [0, 1].map(|bit: u32| {
        called(log_weight(belief.channel, bit) + log_weight(belief.prior, bit), Math::word(format!("own of {bit}")))
    });
    let (channel, prior) = (called(belief.channel, Math::word("channel")), called(belief.prior, Math::word("prior")));
    let extrinsic = called(belief.extrinsic, Math::word("extrinsic"));
    Argument::new("Why a posterior has three parts")
        .about(parts_pane(belief, w.systematic[input].is_some()))
        .line(
            "$α + γ + β$ is the weight of all the paths through one branch",
            [equal(called(whole(cx)[0], Math::word("all paths")), cx.sum(with.clone()))],
            "The encoder remembers only its state, so any path into a state can continue along any path out of it. \
             Every path takes exactly one branch at this step, with either a 0 or a 1.",
        )
        .line(
            "The bit's own LLR and prior add the same weight to every 0 branch",
            [0, 1].map(|bit| equal(with[bit].clone(), own[bit].clone() + rest[bit].clone())),
            "They depend only on the bit's value, not on the state, so we can factor them out of the sum. The same is \
             true for the 1 branches.",
        )
        .line(
            "The two shared weights differ by the channel LLR plus the prior",
            [equal(own[0].clone() - own[1].clone(), channel.clone() + prior.clone())],
            "The channel LLR and the prior are each defined as the weight of a 0 minus the weight of a 1.",
        )
        .line(
            "What remains is the extrinsic LLR, which comes only from other bits",
            [
                equal(extrinsic.clone(), rest[0].clone() - rest[1].clone()),
                comes_to(Op::Sum.of([channel, prior, extrinsic]), belief.posterior()),
            ],
            "So another decoder can use it as new evidence about this bit. That is what turbo decoding does.",
        )
}
