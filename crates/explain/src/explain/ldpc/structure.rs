//! What an LDPC code is made of, and its encoder.

use std::sync::Arc;

use itertools::Itertools;

use super::figure::GraphView;
use super::{GraphCode, reasons};
use crate::algebra::Element;
use crate::codes::Ldpc;
use crate::codes::ldpc::Equation;
use crate::engine::girth::shortest_cycle;
use crate::model::Block;
use crate::scene::{Cell, Method, Name, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Narration, Recorder, Stage};

const CODEWORD: Name = Name::of("c");

static ENCODING: Method = Method {
    name: "Encoding by the checks",
    lines: &[
        "put the message in the positions that are free",
        "use a sum of checks to find each bit that no single check can give",
        "solve each check that has one unknown bit",
    ],
    invariant: "Only a few bits need a sum of several checks. The rest each come from one sparse row of $H$, so \
                encoding is fast.",
};

/// H, whole or in blocks.
pub fn matrix(block: &Block, code: &Ldpc) -> Pane {
    let code = GraphCode::by(block, code.graph());
    code.shifts().unwrap_or_else(|| code.matrix((None, None), &[]))
}

/// How many nodes have each degree, in words.
fn degrees(degrees: impl Iterator<Item = usize>, [each, unit]: [&'static str; 2]) -> Text {
    match degrees.counts().into_iter().sorted().collect_vec()[..] {
        [(degree, count)] => text!("{count}, each {each} {}", counted(degree, unit)),
        [(least, _), .., (most, _)] => text!("each {each} {least} to {}", counted(most, unit)),
        [] => text!("none"),
    }
}

/// Labelled rows for the code's summary.
pub fn definition(code: &Ldpc) -> Vec<(Text, Cell)> {
    let graph = code.graph();
    let bits = degrees((0..graph.bits()).map(|bit| graph.edges_of_bit(bit).len()), ["in", "check"]);
    let checks = degrees((0..graph.checks()).map(|check| graph.bits_of(check).len()), ["on", "bit"]);
    vec![Cell::text(bits).labelled("bits"), Cell::text(checks).labelled("checks")]
}

pub fn inspect(out: &mut Recorder, block: &Block, ldpc: &Ldpc) -> Cancellable<()> {
    let (code, graph) = (GraphCode::by(block, ldpc.graph()), ldpc.graph());
    out.reason(Stage::Graph, &(code.clone(), vec![Element::ZERO; graph.bits()][..].into()), reasons::sparseness);
    out.show(Stage::Graph, || {
        let rank = graph.bits() - block.code.k();
        let spare = match graph.checks() - rank {
            0 => text!("The {rank} checks are independent, so each one reduces $k$ by 1."),
            _ => text!(
                "Only {rank} of the {} checks are independent. The rest do not change $k$, but still help a decoder.",
                graph.checks()
            ),
        };
        let why = text!(
            "The Tanner graph has an edge for each 1 in $H$. A decoder's work grows with the number of \
                         edges. "
        );
        let facts = [Name::of("edges").fact(graph.edges()), Name::of("rank").fact(rank)];
        let scene = code.figure().scene("The graph");
        let scene = if code.is_small() { scene } else { scene.pane(Table::list(definition(ldpc)).titled("Degrees")) };
        scene.facts(facts).why(why + spare)
    })?;
    let Some(cycle) = shortest_cycle(graph) else {
        let why = "The graph has no cycle, and so no girth. On such a graph sum-product gives the exact posteriors.";
        return out.show(Stage::Graph, || code.figure().scene("No cycle").why(why));
    };
    out.show(Stage::Graph, || {
        let why = text!(
            "The girth is the length of the shortest cycle. Evidence travels two edges per iteration, so a bit's own \
             evidence can return after {} iterations. The longer that takes, the more accurate the beliefs are.",
            cycle.len() / 2
        );
        let girth = Quantity::Girth.fact().fact(cycle.len()).note(code.route(&cycle));
        let (check, bit) = graph.ends(cycle[0]);
        let figure = code.round_cycle(Some(&cycle), Tone::Active).at(Some(check), Some(bit));
        figure.scene("The shortest cycle").fact(girth).why(why)
    })?;
    out.answer(Quantity::Girth, cycle.len());
    Ok(())
}

/// Tells how the check bits are found, and gives the codeword.
pub fn encode(out: &mut Recorder, block: &Block, ldpc: &Ldpc, message: &[Element]) -> Cancellable<Vec<Element>> {
    let codeword = block.code.encode(message);
    out.method(&ENCODING);
    if !out.is_silent() {
        let checks = 0..codeword.len() - message.len();
        let mut found_at = vec![0; codeword.len()];
        checks.clone().for_each(|index| found_at[ldpc.equation(index).bit] = index + 1);
        let (code, ldpc) = (GraphCode::by(block, ldpc.graph()), ldpc.clone());
        out.reason(Stage::Checks, &(code.clone(), codeword[..].into()), reasons::encoding);
        let encoder = Arc::new(Encoder { code, ldpc, codeword: codeword.clone(), found_at });
        out.show(Stage::Checks, || encoder.placing())?;
        out.narrate(checks, Narration::new(Stage::Checks, move |now| encoder.solving(now.index)).without_history())?;
    }
    Ok(codeword)
}

struct Encoder {
    code: Arc<GraphCode>,
    ldpc: Ldpc,
    codeword: Vec<Element>,
    /// For each bit, the number of check bits that are known once that bit is.
    found_at: Vec<usize>,
}

impl Encoder {
    fn bit(&self, bit: usize) -> (Name, Value) {
        (CODEWORD.at(self.code.block.position(bit)), self.code.block.symbols.of(self.codeword[bit]))
    }

    fn figure(self: &Arc<Self>, found: usize) -> GraphView {
        let this = self.clone();
        self.code.figure().row("$c$", move |bit| {
            let (name, value) = this.bit(bit);
            if this.found_at[bit] <= found { name.cell(value) } else { Cell::pending() }
        })
    }

    fn placing(self: &Arc<Self>) -> Scene {
        let free = self.ldpc.information();
        let why = "These are the earliest positions whose bits can be chosen freely. Once the message is placed in \
                   them, the checks determine all the other bits.";
        let placed = free.iter().map(|&bit| self.bit(bit)).map(|(name, value)| name.fact(value).quiet());
        let positions = Name::of("free").fact(self.code.bit_list(free)).note("the message's positions");
        self.figure(0).scene("The message's places").fact(positions).facts(placed).why(why)
    }

    fn solving(self: &Arc<Self>, index: usize) -> Scene {
        let (code, Equation { bit, check, terms }) = (&self.code, self.ldpc.equation(index));
        let sum = code.sum(terms.iter().map(|&term| self.bit(term)).map(|(name, value)| name.is(value)));
        let why = match check {
            Some(check) => {
                text!(
                    "This is the only unknown bit left in check {}, so it takes the value that makes the check's sum \
                       even.",
                    code.check_number(check)
                )
            }
            None => text!(
                "No single check gives this bit, because its checks contain other unknown bits. So we add several \
                 checks together, and the other unknown bits cancel. This code needs such a sum for {}.",
                counted(self.ldpc.gap(), "bit")
            ),
        };
        let edges = check.into_iter().flat_map(|check| code.graph.edges_of_check(check));
        let (name, value) = self.bit(bit);
        let scene = self.figure(index + 1).edges(edges, Tone::Active).at(check, Some(bit));
        let scene = scene.scene(text!("Bit {}", code.block.position(bit))).fact(name.fact(value).by(sum));
        scene.why(why).line(1 + usize::from(check.is_some()))
    }
}
