//! Flipping the bits that the failed checks point at.

use std::sync::Arc;

use super::figure::GraphView;
use super::{DECISIONS, FAILED, GraphCode, accepted, matrix, reasons};
use crate::algebra::Element;
use crate::codes::limits;
use crate::engine::{BitFlipping, Decode};
use crate::explain::block::{Attempt, Decoding, Found, Prepared};
use crate::model::Block;
use crate::scene::{Cell, Method, Name, Quantity, Scene, Tone, Value};
use crate::text::counted;
use crate::timeline::{Moment, Narration, Recorder, Stage};

const VOTES: Name = Name::of("votes");
const FLIPS: Name = Name::of("flips");

static METHOD: Method = Method {
    name: "Bit flipping",
    lines: &[
        "find the checks that fail, and stop if there are none",
        "give each bit one vote for each failed check that contains it",
        "flip every bit with the most votes",
    ],
    invariant: "A wrong bit makes most of its checks fail. A correct bit shares only a few checks with wrong bits, so \
                it usually gets fewer votes.",
};

pub fn prepare(block: &Block, iterations: usize) -> Prepared {
    let code = GraphCode::of(block)?;
    limits::MESSAGES.check(code.graph.edges().saturating_mul(iterations))?;
    Ok(code.script(move |out, this, code| tell(out, this, code, iterations)))
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, code: &Arc<GraphCode>, iterations: usize) -> Attempt {
    let start = BitFlipping::new(&code.graph, &this.received, iterations)?;
    let heard = (code.clone(), this.received.clone());
    out.reason(Stage::Graph, &heard, reasons::sparseness).reason(Stage::Flips, &heard, reasons::flipping);
    out.method(&METHOD).show(Stage::Graph, || {
        let why = "Each check is a row of $H$, and says that its bits add up to 0. A failed check contains an odd \
                   number of errors. One check cannot locate them, but several checks together often can.";
        let fact = code.failed(0, start.failed()).from([this.words.received]);
        figure(code, &start, Some(fact.name), this.words.received)
            .titled("The graph of $H$")
            .scene("The bits and their checks")
            .fact(fact)
            .why(why)
    })?;
    let (received, first) = (this.words.received, start.failed().len());
    let narration =
        Narration::with_context(Stage::Flips, code, move |code, now| iteration(code, received, first, &now));
    let (end, steps) = out.collect(start, narration)?;
    let last = if steps.is_empty() { received } else { DECISIONS.sub(steps.len()) };
    out.show(Stage::Flips, || {
        let why = match end.failed().len() {
            0 => text!("The word now satisfies every check."),
            failed => text!("No iterations are left, and the word still fails {}.", counted(failed, "check")),
        };
        let iterations = Quantity::Iterations.fact().fact(steps.len());
        figure(code, &end, None, last).scene("The last word").fact(iterations).why(why)
    })?;
    out.answer(Quantity::Flips, Value::list(steps.iter().map(|step| code.bit_list(&step.bits))));
    out.answer(Quantity::Iterations, steps.len());
    out.keep_picture(|| figure(code, &end, Some(FAILED.sub(steps.len())), last).picture());
    let (correction, picture) = (end.finish()?, out.picture());
    out.show(Stage::Codeword, || accepted(this, &correction, vec![last], picture))?;
    let doubt = "Bit flipping stops at the first codeword that it finds, which may not be the nearest one.";
    Ok(Found { doubt: this.sent.is_none().then(|| doubt.into()), ..correction.into() })
}

fn word_row(code: &Arc<GraphCode>, word: &[Element], name: Name) -> impl Fn(usize) -> Cell + use<> {
    let (code, word) = (code.clone(), word.to_vec());
    move |bit| name.cell(code.block.symbols.of(word[bit]))
}

fn figure(code: &Arc<GraphCode>, state: &BitFlipping, verdict: Option<Name>, name: Name) -> GraphView {
    let edges = state.failed().iter().flat_map(|&check| code.graph.edges_of_check(check));
    code.figure()
        .edges(edges, Tone::Bad)
        .failing(verdict, state.failed())
        .row("word", word_row(code, state.word(), name))
}

fn iteration(code: &Arc<GraphCode>, received: Name, first: usize, now: &Moment<BitFlipping>) -> Scene {
    let (t, step) = (now.index + 1, now.step);
    let old = if t == 1 { received } else { DECISIONS.sub(t - 1) };
    let (counts, most) = (step.counts.clone(), step.counts.iter().copied().max().unwrap_or(0));
    let votes = VOTES.sub(t).fact(Value::list(code.block.layout.arrange(&counts))).from([FAILED.sub(t - 1)]);
    let flips = FLIPS.sub(t).fact(code.bit_list(&step.bits)).from([votes.name]).note("the bits with the most votes");
    let word = DECISIONS.sub(t).fact(code.block.word(now.after.word())).from([old, flips.name]);
    let facts = [
        votes.quiet(),
        flips,
        word.quiet(),
        code.failed(t, now.after.failed()).from([DECISIONS.sub(t)]).note("the checks that fail after the flips"),
    ];
    let vote = move |bit: usize| {
        let cell = VOTES.sub(t).cell(counts[bit]);
        cell.tone_if(counts[bit] == 0, Tone::Faint).tone_if(counts[bit] == most, Tone::Bad)
    };
    let figure = figure(code, now.before, None, old)
        .row("votes", vote)
        .row("new", word_row(code, now.after.word(), DECISIONS.sub(t)));
    let (figure, title) = (figure.at(None, step.bits.first().copied()), text!("Iteration {t}"));
    let scene = if code.is_small() {
        figure.scene(title)
    } else {
        let counts = [first].into_iter().chain(now.past.iter().map(|step| step.failed)).collect();
        figure.over(title, matrix::progress(counts, code.graph.checks(), 12))
    };
    let why = if t > 1 && now.past[t - 2].bits == step.bits {
        text!(
            "These are the bits that were just flipped, so the word goes back to what it was. The decoder is trapped."
        )
    } else {
        text!(
            "Each failed check votes against all of its bits. The bits with the most votes are the most likely to be \
             wrong, so they are flipped. Here {} {}.",
            if step.bits.len() == 1 { text!("just one bit has") } else { text!("{} bits each have", step.bits.len()) },
            counted(most, "vote")
        )
    };
    scene.facts(facts).why(why).line(2)
}
