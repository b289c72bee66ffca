//! The forward pass of the Viterbi algorithm, and the choice of a tail-biting frame's start.

use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;

use super::{Context, METRIC, RECEIVED, bit_string, bits, empty_lattice, strand};
use crate::algebra::Element;
use crate::codes::Branch;
use crate::engine::viterbi::{UNREACHED, tail_biting_trials};
use crate::engine::{Selection, Viterbi};
use crate::explain::scene::{
    Body, Cell, Child, Expr, Fact, Index, Lattice, Method, Name, Node, Op, Scene, Table, Tone,
};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::Alphabet;

pub static METHOD: Method = Method {
    name: "The Viterbi algorithm",
    lines: &[
        "for each time, and each state:",
        "  add each incoming branch's cost to the metric where it starts",
        "  keep the cheapest, the survivor, and drop the others",
        "follow the best survivor back, reading off its inputs",
    ],
    invariant: "A node's metric is the least cost of any path to it. The best whole path must use the survivor at \
                every node that it visits.",
};

/// More steps than any screen shows.
pub const SIGHT: usize = 64;

pub fn metric_name(time: usize, state: u32) -> Name {
    METRIC.pair(time, state as usize)
}

/// The metrics and survivors of every node up to one, taken by time and then by state.
pub fn lattice(cx: &Arc<Context>, viterbi: &Viterbi, focus: (usize, u32), last: (usize, u32)) -> Lattice {
    let (this, viterbi) = (cx.clone(), viterbi.clone());
    let columns = move |times: RangeInclusive<usize>| {
        let known = viterbi.columns(*times.start()..=last.0.min(*times.end()));
        let node = |time: usize, state: u32| {
            let cost = *known
                .get(time - times.start())?
                .get(state as usize)
                .filter(|&&cost| cost != UNREACHED && (time, state) <= last)?;
            let from = time.checked_sub(1).map(|step| viterbi.survivor(step, state).from);
            Some(Node { cell: metric_name(time, state).cell(this.cost(cost)), from, cost })
        };
        times.clone().map(|time| (0..this.code().states() as u32).map(|state| node(time, state)).collect()).collect()
    };
    Lattice {
        columns: Arc::new(columns),
        rows: cx.rows(),
        sample: cx.sample(),
        ..empty_lattice(cx.code(), cx.trellis.steps(), focus)
    }
}

/// The latest node through which all the survivors at a time pass, if it is in sight.
pub fn merge(viterbi: &Viterbi, time: usize) -> Option<(usize, u32)> {
    let metrics = viterbi.columns(time..=time).pop()?;
    let mut states: Vec<u32> =
        (0..metrics.len() as u32).filter(|&state| metrics[state as usize] != UNREACHED).collect();
    for step in (time.saturating_sub(4 * SIGHT)..time).rev() {
        states = states.iter().map(|&state| viterbi.survivor(step, state).from).sorted_unstable().dedup().collect();
        if let [only] = states[..] {
            return (step > 0).then_some((step, only));
        }
    }
    None
}

pub fn tell(book: &mut Book, cx: &Arc<Context>) -> Told<Viterbi> {
    let (this, k) = (cx.clone(), cx.code().k());
    let part = Part::new("Trellis", move |now| scene(&this, &now))
        .grouped(|_, selection: &Selection| selection.step)
        .event("tie", |selection, _| selection.tied)
        .event("time", |selection, time| time.is_none_or(|time| selection.step + 1 >= time))
        .ordered(move |_, selection, key, index| {
            let node = match (key, index) {
                ("M" | "from", Index::Pair(time, state)) if time > 0 => (time, state),
                ("via", Index::Pair(time, rival)) => (time, rival >> k),
                _ => return None,
            };
            Some((selection.step + 1, selection.branch.to as usize) >= node)
        });
    book.method(&METHOD).run(Viterbi::new(&cx.trellis), part.forgetful())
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

fn scene(cx: &Arc<Context>, now: &Moment<Viterbi>) -> Scene {
    let Selection { step, branch: winner, metric, tied } = *now.step;
    let time = step + 1;
    let state = winner.to;
    let code = cx.code();
    let metrics = now.after.columns(step..=step).pop().unwrap_or_default();
    let rivals = code
        .entering(state)
        .iter()
        .enumerate()
        .filter_map(|(i, branch)| Some((i, *branch, cx.trellis.via(step, branch, &metrics)?)))
        .collect_vec();
    let tone = |branch: Branch| if branch == winner { Tone::Good } else { Tone::Bad };
    let output = |branch: Branch| bit_string(cx.sent(branch.output), code.n());
    let rival = |&(i, branch, total): &(usize, Branch, u64)| {
        let fact = Name::of("via").pair(time, ((state as usize) << code.k()) + i).fact(cx.cost(total));
        fact.captioned(format!("from {}, sending {}", cx.state(branch.from), output(branch)))
            .by(Expr::from(cx.cost(metrics[branch.from as usize])) + branch_cost(cx, step, &branch))
            .from([metric_name(step, branch.from), RECEIVED.at(step)])
            .tone(tone(branch))
            .note(if branch == winner && rivals.len() > 1 { "survives" } else { "" })
    };
    let totals: Vec<Fact> = rivals.iter().map(rival).collect();
    let sources: Vec<Name> = totals.iter().flat_map(|total| total.uses()).collect();
    let least = metric_name(time, state)
        .fact(cx.cost(metric))
        .by(Op::Min.of(totals.iter().map(|total| total.value.clone().into())));
    let least = least
        .captioned(format!("metric of {}", cx.state(state)))
        .from(sources)
        .note(format!("its path reads {}", implied_bits(cx, now.after, time, state)));
    let origin =
        Name::of("from").pair(time, state as usize).fact(Alphabet::bits().of_word(bits(winner.from, code.cells())));
    let origin = (rivals.len() > 1 && !tied && code.cells() > 0)
        .then(|| origin.captioned("the survivor comes from state").from([least.name]).quiet());

    let best: Vec<Branch> = now.after.path(step, now.after.leader(step)).take(SIGHT).collect();
    let contest: Vec<_> = rivals.iter().map(|&(_, branch, _)| strand(branch, tone(branch), output(branch))).collect();
    let strands = move |at: usize| match step.checked_sub(at) {
        Some(0) => contest.clone(),
        age => age
            .and_then(|age| best.get(age - 1))
            .map(|&branch| strand(branch, Tone::Marked, String::new()))
            .into_iter()
            .collect(),
    };
    let picture = Lattice {
        strands: Arc::new(strands),
        merge: merge(now.after, step),
        ..lattice(cx, now.after, (time, state), (time, state))
    };
    Scene::new(format!("Add, compare, select at state {}", cx.state(state)))
        .pane(Body::Lattice(picture).titled(format!("Trellis · time {time} of {}", cx.trellis.steps())))
        .facts(totals)
        .fact(least)
        .facts(origin)
        .why(why(cx, now, rivals.len()))
        .line(if rivals.len() > 1 { 2 } else { 1 })
}

fn why(cx: &Context, now: &Moment<Viterbi>, rivals: usize) -> &'static str {
    let in_tail = now.step.step >= cx.trellis.free_steps();
    match rivals {
        _ if now.index == 0 && cx.frame.decimals.is_some() => {
            "Each row is a state of the encoder, and each line a step that it can take. A step costs the size of each \
             received value whose sign it contradicts."
        }
        _ if now.index == 0 => {
            "Each row is a state of the encoder, and each line a step that it can take. A step costs the number of \
             received bits that its output contradicts."
        }
        1 => {
            "Only one path reaches this state so early, so there is nothing to compare, and its cost is the state's \
             metric."
        }
        _ if now.step.tied => {
            "A tie: the paths explain the received bits equally well. Either would do, and the one from the lowest \
             state is kept."
        }
        _ if in_tail => {
            "In the tail every input is 0, so ever fewer states can be reached. The cheaper path survives, as before."
        }
        _ => {
            "Paths that meet here share every future, so the dearer one can never catch up. Only the cheaper survives."
        }
    }
}

/// Tries every start state of a tail-biting frame, and gives the best.
pub fn best_start(book: &mut Book, cx: &Arc<Context>) -> Told<u32> {
    const LOOP: Name = Name::of("loop");
    let cheapest = |costs: &mut dyn Iterator<Item = &Option<u64>>| {
        costs.position_min_by_key(|cost| cost.unwrap_or(UNREACHED)).unwrap_or(0)
    };
    let this = cx.clone();
    let part = Part::new("Starts", move |now: Moment<_>| {
        let state = now.index as u32;
        let past: imbl::Vector<Option<u64>> = now.past.clone();
        let that = this.clone();
        let best = cheapest(&mut past.iter());
        let cost = past[now.index];
        let columns = [("start and end", this.state(0)), ("least cost", String::new()), ("", "best".into())];
        let table = Table::tableau(&columns, past.len(), move |i| {
            let cost = past[i].map_or_else(|| Cell::text("no path"), |cost| LOOP.sub(i).cell(that.cost(cost)));
            vec![
                Cell::text(that.state(i as u32)),
                cost,
                Cell::text(if i == best { "best" } else { "" }).tone(Tone::Good),
            ]
        });
        let inner = Arc::new(Context { frame: this.frame.clone(), trellis: this.trellis.looping_at(state) });
        let fact = cost.map(|cost| {
            LOOP.sub(state).fact(this.cost(cost)).captioned(format!("best loop through {}", this.state(state)))
        });
        Scene::new(format!("Start in state {}", this.state(state)))
            .pane(table.growing_to(this.code().states()).titled("Tail-biting"))
            .facts(fact)
            .why(
                "The path must end in the state where it starts, and that state is unknown. So the algorithm is run \
                 once for each, and the cheapest is then shown in full.",
            )
            .child(Child::new("this start's trellis", move |book| tell(book, &inner).map(drop)))
    });
    let (_, costs) = book.collect(tail_biting_trials(&cx.trellis), part.grouped(|_, _| 0))?;
    Ok(cheapest(&mut costs.iter()) as u32)
}
