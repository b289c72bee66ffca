//! A convolutional encoder's state diagram, and the search in it for the free distance.

use crate::scene::diagrams::StateGraph;
use std::sync::Arc;

use itertools::Itertools;

use crate::codes::{Branch, Convolutional, Framing, Termination};
use crate::engine::free_distance::{FreeDistance, Settled};
use crate::explain::trellis::encode::path_diagram;
use crate::explain::trellis::{bit_string, bits, state_name, strand};
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Method, Name, Op, Pane, Scene, Table, Tone};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const WEIGHT: Name = Name::of("W");
const MOST_BRANCHES_DRAWN: usize = 16;

static METHOD: Method = Method {
    name: "The free distance",
    lines: &[
        "leave state 0 by an input that is not 0",
        "settle the open state with the lightest path, and extend its branches",
        "stop when state 0 is settled",
    ],
    invariant: "No branch has negative weight, so the lightest open path cannot be improved on.",
};

fn label(code: &Convolutional, branch: &Branch) -> String {
    format!("{}/{}", bit_string(branch.input, code.k()), bit_string(branch.output, code.n()))
}

/// The diagram, with some branches picked out in their tones, if it is small enough to draw.
pub fn diagram(code: &Convolutional, picked: &[(Branch, Tone)]) -> Option<Pane> {
    let states = 0..code.states() as u32;
    let edge = |branch: &Branch| {
        let tone = picked.iter().find(|(own, _)| own == branch).map(|&(_, tone)| tone);
        strand(*branch, tone.unwrap_or(if picked.is_empty() { Tone::Plain } else { Tone::Faint }), label(code, branch))
    };
    (code.states() << code.k() <= MOST_BRANCHES_DRAWN && code.k() == 1).then(|| {
        let nodes = states.clone().map(|state| Cell::text(state_name(code, state)).named(WEIGHT.sub(state))).collect();
        StateGraph { nodes, edges: states.flat_map(|state| code.leaving(state)).map(edge).collect() }
            .figure()
            .titled("State diagram")
            .detailed("input/output")
    })
}

pub fn show(out: &mut Recorder, code: &Convolutional) -> Cancellable<()> {
    out.show(Stage::States, || {
        let k = code.k();
        let sample = state_name(code, 0);
        let columns =
            columns![("from", sample.clone()), ("in", "0".repeat(k)), ("out", "0".repeat(code.n())), ("to", sample)];
        let table = Table::tableau_with(&columns, code.states() << k, code, move |code, i| {
            let branch = code.leaving((i >> k) as u32)[i % (1 << k)];
            [
                state_name(code, branch.from),
                bit_string(branch.input, k),
                bit_string(branch.output, code.n()),
                state_name(code, branch.to),
            ]
            .map(Cell::text)
            .into()
        });
        let why = "The state is the contents of the registers. Each input moves the encoder to its next state and \
                   produces some output bits, so a codeword is a path through this diagram.";
        let diagram = diagram(code, &[]);
        Scene::new(if diagram.is_some() { "The state diagram" } else { "The state diagram, as a list" })
            .panes_across([table.unfocused().titled("Branches")].into_iter().chain(diagram))
            .why(why)
    })
}

pub fn free_distance(out: &mut Recorder, code: &Convolutional, name: Name, remark: &'static str) -> Cancellable<usize> {
    let narration = Narration::with_context(Stage::FreeDistance, code, |code, now| settle(code, &now))
        .grouped(|_, settled: &Settled| settled.weight as usize)
        .with_few_checkpoints();
    out.reason(Stage::FreeDistance, code, super::paths::free_distance);
    let search = out.method(&METHOD).run(FreeDistance::new(code), narration)?;
    let path = search.path_to(0);
    let weights = path.iter().map(|branch| branch.output.count_ones() as usize);
    let distance: usize = weights.clone().sum();
    out.show(Stage::FreeDistance, || {
        let fact = name.fact(distance).by(Op::Sum.of(weights.map(Expr::from))).from([WEIGHT.sub(0)]);
        let why = text!(
            "This is the lightest path that leaves the all-zero path and rejoins it. The code is linear, so any two \
             codewords differ in at least {distance} bits.{remark}"
        );
        Scene::new("The free distance")
            .pane(
                path_diagram(&Framing::new(code.clone(), Termination::Truncated), path.len(), 0, path.clone())
                    .titled("The lightest path"),
            )
            .fact(fact)
            .why(why)
            .line(2)
    })?;
    Ok(distance)
}

fn settle(code: &Convolutional, now: &Moment<FreeDistance>) -> Scene {
    let Settled { weight, branch } = *now.step;
    let search = Arc::new(now.after.clone());
    let columns = columns![
        ("state", state_name(code, 0)),
        ("weight", ""),
        ("inputs", "0".repeat(2 * code.memory() * code.k() + 2)),
        ("", "settled"),
    ];
    let table = Table::tableau_with(&columns, code.states(), code, move |code, state| {
        let name = Cell::text(state_name(code, state as u32));
        let Some((weight, _)) = search.best[state] else { return vec![name, Cell::pending()] };
        let inputs = search.path_to(state as u32).iter().map(|branch| bit_string(branch.input, code.k())).join("");
        let status = if search.settled[state] {
            Cell::text("settled").tone(Tone::Good)
        } else {
            Cell::text("open").tone(Tone::Faint)
        };
        vec![name, WEIGHT.sub(state).cell(weight as usize), Cell::text(inputs), status]
    });
    let output = Op::Weight.of([Alphabet::bits().of_word(bits(branch.output, code.n())).into()]);
    let working =
        if branch.from == 0 { output } else { Expr::from((weight - branch.output.count_ones()) as usize) + output };
    let caption = text!("{} by way of {}", state_name(code, branch.to), state_name(code, branch.from));
    let fact = WEIGHT
        .sub(branch.to)
        .fact(weight as usize)
        .by(working)
        .captioned(caption)
        .from((branch.from != 0).then(|| WEIGHT.sub(branch.from)));
    let why = match branch.to {
        0 => "The lightest open path is back in state 0, so no other path can return there with less weight.",
        _ if now.index == 0 => {
            "The free distance is the least weight of a path that leaves state 0 and returns. The search always \
             extends the lightest path that is still open."
        }
        _ => {
            "This is now the lightest open path, so no other path can reach this state with less weight. We extend it \
             along each of its branches."
        }
    };
    let route = now.after.path_to(branch.to).into_iter().map(|branch| (branch, Tone::Active)).collect_vec();
    let table = table.focused(branch.to as usize).titled("Lightest paths");
    Scene::new(text!("Settle state {}", state_name(code, branch.to)))
        .panes_across([table].into_iter().chain(diagram(code, &route)))
        .fact(fact)
        .why(why)
        .line(if branch.to == 0 { 2 } else { 1 })
}
