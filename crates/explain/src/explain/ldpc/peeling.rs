//! Filling erasures one check at a time, and the stopping set that ends it.

use std::sync::Arc;

use super::figure::{GraphView, Message};
use super::{GraphCode, accepted, reasons};
use crate::engine::{Decode, Peeled, Peeling};
use crate::explain::block::{Attempt, Decoding, Found, Prepared};
use crate::model::Block;
use crate::scene::{Cell, Method, Name, Quantity, Scene, Tone, Value};
use crate::text::counted;
use crate::timeline::{Moment, Narration, Recorder, Stage};

static METHOD: Method = Method {
    name: "Peeling",
    lines: &[
        "count the erased bits in each check",
        "find the first check with one erased bit, and set that bit to the sum of the others",
        "stop when no check has exactly one erased bit",
    ],
    invariant: "Every bit that is filled in is correct. The same bits stay erased at the end, in whatever order the \
                checks are used.",
};

pub fn prepare(block: &Block) -> Prepared {
    Ok(GraphCode::of(block)?.script(tell))
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, code: &Arc<GraphCode>) -> Attempt {
    let start = Peeling::new(&code.graph, &this.received)?;
    let heard = (code.clone(), this.received.clone());
    out.reason(Stage::Graph, &heard, reasons::peeling).reason(Stage::Peel, &heard, reasons::peeling);
    out.method(&METHOD).show(Stage::Graph, || opening(this, code, &start))?;
    let c = code.clone();
    let narration = Narration::with_context(Stage::Peel, this, move |this, now| step(this, &c, &now));
    let (end, steps) =
        out.collect(start, if code.graph.bits() > 4096 { narration.with_few_checkpoints() } else { narration })?;
    let order = Value::list(steps.iter().map(|step| code.block.position(step.bit)));
    let left = end.word();
    out.show(Stage::Peel, || closing(this, code, &end, order.clone()))?;
    out.answer(Quantity::Peeled, order);
    if !left.erased().is_empty() {
        out.answer(Quantity::StoppingSet, code.bit_list(left.erased()));
    }
    out.keep_picture(|| figure(this, code, &end, &end).edges(edges_of(code, left.erased()), Tone::Bad).picture());
    let (correction, picture) = (end.finish()?, out.picture());
    let solved = steps.iter().map(|step| name(this, step.bit));
    out.show(Stage::Codeword, || accepted(this, &correction, solved.collect(), picture).line(2))?;
    let doubt = "Each erased bit had only one possible value, so no other codeword agrees with the received bits.";
    Ok(Found { doubt: Some(doubt.into()), ..correction.into() })
}

/// A bit is known by the received word's name if it arrived, and otherwise by the codeword's.
fn name(this: &Decoding, bit: usize) -> Name {
    if this.received.get(bit).is_some() { this.words.received } else { this.words.codeword }
        .at(this.block.position(bit))
}

fn figure(this: &Arc<Decoding>, code: &Arc<GraphCode>, counted: &Peeling, shown: &Peeling) -> GraphView {
    let (this, counted, shown) = (this.clone(), counted.clone(), shown.clone());
    let value = move |bit| match shown.bit(bit) {
        Some(value) => {
            name(&this, bit).cell(this.block.symbols.of(value)).tone_if(this.received.get(bit).is_none(), Tone::Good)
        }
        None => Cell::erased(),
    };
    let count = move |check| match counted.erasures_in(check) {
        0 => Cell::text(0).tone(Tone::Faint),
        count => Cell::text(count).tone_if(count == 1, Tone::Good),
    };
    code.figure().above("erased", count).row("word", value)
}

fn edges_of(code: &GraphCode, bits: &[usize]) -> Vec<usize> {
    bits.iter().flat_map(|&bit| code.graph.edges_of_bit(bit)).copied().collect()
}

fn opening(this: &Arc<Decoding>, code: &Arc<GraphCode>, start: &Peeling) -> Scene {
    let why = "Each check is a row of $H$, and says that its bits add up to 0. A check with one erased bit can be \
               solved for that bit. A check with more must wait until other checks have filled some in.";
    let figure = figure(this, code, start, start).edges(edges_of(code, this.received.erased()), Tone::Erased);
    figure.titled("The graph of $H$").scene("The bits and their checks").why(why)
}

fn step(this: &Arc<Decoding>, code: &Arc<GraphCode>, now: &Moment<Peeling>) -> Scene {
    let Peeled { check, bit, value, .. } = *now.step;
    let others = code.graph.bits_of(check).iter().filter(|&&other| other != bit);
    let sum = code.sum(
        others.map(|&other| name(this, other).is(this.block.symbols.of(now.after.bit(other).unwrap_or_default()))),
    );
    let freed: Vec<usize> = code.graph.checks_of(bit).filter(|&other| now.after.erasures_in(other) == 1).collect();
    let (number, position) = (code.check_number(check), code.block.position(bit));
    let effect = match freed.len() {
        0 => text!(""),
        1 => text!(" Now check {} has only one erased bit left.", code.check_list(&freed)),
        _ => text!(" Now checks {} each have only one erased bit left.", code.check_list(&freed)),
    };
    let why = text!(
        "Check {number} is the first check with exactly one erased bit. That bit must take the value that \
                     makes the check's sum even."
    );
    let edges = code.graph.edges_of_check(check);
    let own = edges.clone().find(|&edge| code.graph.ends(edge).1 == bit);
    // A bit that is known has no more to say, so only the edges of the erased bits are left.
    let erased = if code.is_small() { edges_of(code, now.after.word().erased()) } else { Vec::new() };
    let mut figure = figure(this, code, now.before, now.after)
        .without_other_edges()
        .edges(erased, Tone::Erased)
        .edges(edges, Tone::Plain);
    if let Some(edge) = own {
        figure = figure.carrying(Message { edge, goes_to_check: false, cell: None });
    }
    let fact = name(this, bit).fact(this.block.symbols.of(value)).by(sum);
    figure.scene(text!("Check {number} gives bit {position}")).fact(fact).why(why + effect).line(1)
}

fn closing(this: &Arc<Decoding>, code: &Arc<GraphCode>, end: &Peeling, order: Value) -> Scene {
    let word = end.word();
    let left = word.erased().clone();
    let mut broken = code.graph.failed(word.symbols());
    broken.retain(|&check| end.erasures_in(check) == 0);
    let figure = figure(this, code, end, end)
        .without_other_edges()
        .edges(edges_of(code, &left), Tone::Bad)
        .failing(None, &broken);
    let peeled = Quantity::Peeled.fact().fact(order);
    let stopping = (!left.is_empty()).then(|| {
        let fact = Name::shown_as("stopping_set", "S").fact(code.bit_list(&left));
        fact.from([peeled.name]).note("the stopping set")
    });
    let (title, why) = match (broken.len(), left.len()) {
        (0, 0) => ("Nothing is left", text!("No bit is erased any more, and every check holds.")),
        (0, left) => (
            "A stopping set",
            text!(
                "Every check that contains any of these {} contains at least two of them, so peeling is stuck. The \
                 algorithm nearest solves all the checks together, and may still succeed.",
                counted(left, "bit")
            ),
        ),
        (broken, _) => (
            "A bit is wrong",
            text!(
                "The word fails {} in which no bit is erased, so a received bit is wrong. Peeling fills in erasures, \
                 but cannot correct errors.",
                counted(broken, "check")
            ),
        ),
    };
    figure.scene(title).fact(peeled).facts(stopping).why(why).line(2)
}
