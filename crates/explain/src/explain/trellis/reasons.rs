//! Why the Viterbi algorithm finds the best path (Forney 1973, "The Viterbi algorithm", section IV).

use std::sync::Arc;

use itertools::Itertools;

use super::forward::{IncomingBranch, SIGHT, contest};
use super::{Context, bit_string};
use crate::engine::{Selection, Viterbi};
use crate::scene::{Cell, Expr, Op, Pane, Table, Tone};
use crate::text::Math;
use crate::timeline::{Argument, comes_to, equal};

/// The first selection at which paths meet, if any do soon.
pub fn first_contest(cx: &Arc<Context>) -> Argument {
    let mut viterbi = Viterbi::new(&cx.trellis);
    let mut last = None;
    while let Some(selection) = viterbi.next() {
        last = Some(selection);
        if IncomingBranch::all(cx, &viterbi, selection).len() > 1 {
            break;
        }
    }
    last.map_or(Argument::new("Why a discarded path can never win"), |selection| discarding(cx, &viterbi, selection))
}

/// `viterbi` has just made the selection.
pub fn discarding(cx: &Arc<Context>, viterbi: &Viterbi, selection: Selection) -> Argument {
    let rivals = IncomingBranch::all(cx, viterbi, selection);
    let (state, time) = (selection.branch.to, selection.step + 1);
    let past = |rival: &IncomingBranch| {
        cx.cost(rival.total).called(Math::word(format!("via {}", cx.state(rival.branch.from))))
    };
    let winner = rivals.iter().find(|rival| rival.wins).map_or(0.into(), past);
    let loser = rivals.iter().find(|rival| !rival.wins).map_or(winner.clone(), past);
    // Any continuation will do. This one goes a few steps, with a 0 entering the register at each.
    let steps = (time..cx.trellis.steps()).take(3).scan(state, |state, step| {
        let branch = cx.code().leaving(*state)[cx.code().tail_input(*state) as usize];
        *state = branch.to;
        Some((cx.output(branch), cx.trellis.cost(step, branch.output)))
    });
    let (sent, costs): (Vec<String>, Vec<u64>) = steps.unzip();
    let future = cx.cost(costs.iter().sum()).called("future");
    let along = costs.iter().map(|&cost| Expr::from(cx.cost(cost))).collect_vec();
    let way_on = (!along.is_empty())
        .then(|| equal(future.clone(), Op::Sum.of(along)).note(text!("if it sends {} next", sent.join(" "))));
    let lead = |later: bool| {
        if later {
            (loser.clone() + future.clone()) - (winner.clone() + future.clone())
        } else {
            loser.clone() - winner.clone()
        }
    };
    let picture = contest(cx, viterbi, selection, &rivals).titled("Trellis");
    Argument::new("Why a discarded path can never win")
        .about(picture)
        .line(
            text!("Paths meet in state {} at time {time}, each with its own path metric", cx.state(state)),
            rivals.iter().map(|rival| rival.fact(cx, selection.step, true)),
            "A path's cost is the sum of its branch costs. So we can split it into the cost up to this node and the \
             cost after this node.",
        )
        .line(
            "From here on, these paths have the same choices at the same costs",
            way_on,
            "The encoder remembers only its state. Its next outputs depend on that state and on the future inputs, not \
             on how it got here.",
        )
        .line(
            "Whatever comes next, the difference in their costs stays the same",
            [equal(lead(false), lead(true))],
            "The same future cost is added to both paths, so it cancels in the difference.",
        )
        .line(
            "So if the best complete path passes here, it can use the survivor",
            [comes_to(Op::Min.of(rivals.iter().map(past)), cx.cost(selection.metric))],
            "If the best path arrived another way, we could replace its first part with the survivor and get a path \
             that is at least as good. So we need to keep only one path for each state.",
        )
}

/// The inputs that were sent, beside those of the best path at a time.
pub fn truth(cx: &Context, viterbi: &Viterbi, time: usize) -> Pane {
    let (k, shown) = (cx.code().k(), time.min(SIGHT / 2));
    let best = viterbi.path(time, viterbi.leader(time)).take(shown).map(|branch| branch.input).collect_vec();
    let sent = (time - shown..time).rev().filter_map(|step| Some(cx.sent_branch(step)?.input)).collect_vec();
    let written = |inputs: &[u32]| Cell::text(inputs.iter().rev().map(|&input| bit_string(input, k)).join(" "));
    let belief = written(&best).tone(if best == sent { Tone::Good } else { Tone::Bad });
    let rows = vec![written(&sent).labelled("inputs really sent"), belief.labelled("the best path so far")];
    Table::list(rows).titled("The truth").detailed(text!("up to time {time}"))
}
