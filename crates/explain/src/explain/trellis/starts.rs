//! The choice of the state in which a tail-biting frame starts and ends.

use std::sync::Arc;

use super::{Context, forward};
use crate::engine::viterbi::{cheapest, tail_biting_trials};
use crate::scene::{Cell, Name, Scene, Table, Tone};
use crate::timeline::{Cancellable, Child, Narration, Recorder, Stage, Step};

const LOOP: Name = Name::of("loop");

/// Tries every start state of a tail-biting frame, and gives the best.
pub fn best_start(out: &mut Recorder, cx: &Arc<Context>) -> Cancellable<u32> {
    let narration = Narration::with_context(Stage::Starts, cx, |cx, now| trial(cx, now.past.iter().cloned().collect()))
        .grouped(|_, _| 0);
    let (_, costs) = out.collect(tail_biting_trials(&cx.trellis), narration)?;
    Ok(cheapest(costs.iter().copied()) as u32)
}

/// `costs` has the best loop through each state so far, if there is one.
fn trial(cx: &Arc<Context>, costs: Vec<Option<u64>>) -> Step {
    let state = costs.len() as u32 - 1;
    let caption = text!("best loop through {}", cx.state(state));
    let fact = costs[state as usize].map(|cost| LOOP.sub(state).fact(cx.cost(cost)).captioned(caption));
    let best = cheapest(costs.iter().copied());
    let columns = columns![("start and end", cx.state(0)), ("least cost", ""), ("", "best")];
    let table = Table::tableau_with(&columns, costs.len(), cx, move |cx, i| {
        vec![
            Cell::text(cx.state(i as u32)),
            costs[i].map_or_else(|| Cell::text("no path"), |cost| LOOP.sub(i).cell(cx.cost(cost))),
            Cell::text(if i == best { "best" } else { "" }).tone(Tone::Good),
        ]
    });
    let why = "The path must end in the state where it starts, but that state is unknown. So we run the Viterbi \
               algorithm once for each start state, and then show the run with the lowest cost in full.";
    let inner =
        Arc::new(Context { frame: cx.frame.clone(), trellis: cx.trellis.looping_at(state), route: Default::default() });
    Scene::new(text!("Start in state {}", cx.state(state)))
        .pane(table.growing_to(cx.code().states()).titled("Tail-biting"))
        .facts(fact)
        .why(why)
        .child(Child::new("this start's trellis", move |out| forward::tell(out, &inner).map(drop)))
}
