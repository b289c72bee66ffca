//! Why a convolutional code's figures follow from its paths and its minors (McEliece 1998, "The algebraic theory of
//! convolutional codes").

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Element, Poly};
use crate::codes::Convolutional;
use crate::engine::canonical::{Canonical, common_factor, external_degree, minors};
use crate::engine::finished;
use crate::engine::free_distance::FreeDistance;
use crate::explain::block::reasons::{distance, weight};
use crate::explain::trellis::{bits, in_delays};
use crate::notation::Alphabet;
use crate::scene::{Expr, Op, Value};
use crate::timeline::{Argument, comes_to, equal};

/// What the encoder sends for some inputs, from a state.
fn sent(code: &Convolutional, from: u32, inputs: &[u32]) -> Vec<Element> {
    let step = |state: &mut u32, &input: &u32| {
        let branch = code.leaving(*state)[input as usize];
        *state = branch.to;
        Some(bits(branch.output, code.n()))
    };
    inputs.iter().scan(from, step).flatten().collect()
}

fn leaf(symbol: &'static str, word: Vec<Element>) -> Expr {
    Alphabet::bits().of_word(word).called(symbol)
}

pub fn states(code: &Convolutional) -> Argument {
    let [early, late, twice] = [("early", [1, 0, 0, 0]), ("late", [0, 1, 0, 0]), ("both", [1, 1, 0, 0])]
        .map(|(symbol, inputs)| leaf(symbol, sent(code, 0, &inputs)));
    let first = code.leaving(0)[1];
    let [start, rest] = [sent(code, 0, &[1, 0, 0, 0]).split_off(code.n()), sent(code, first.to, &[0, 0, 0])];
    Argument::new("Why a codeword is a walk among the states")
        .line(
            "An input 1 affects several outputs, and the effects of inputs add up",
            [equal(twice, early + late)],
            "These are the outputs for the inputs 1000, 0100 and 1100. The encoder only delays and adds, so it is \
             linear. The generator's entries give its response to a single 1.",
        )
        .line(
            "Earlier inputs affect later outputs only through the state",
            [equal(leaf("rest of early", start), leaf("from its state", rest))],
            "Two encoders in the same state give the same outputs for the same inputs. So a state and an input \
             determine one branch.",
        )
        .line(
            "So there is one state for each way to fill the cells",
            [equal(Value::from(code.states()).called("states"), Expr::from(2).pow(code.cells() as i64))],
            "However long the message is, its codeword is a path through this same diagram.",
        )
}

pub fn degrees(generator: &Arc<[Vec<Poly>]>) -> Argument {
    let a = in_delays();
    let all = minors(generator).map(|(_, minor)| minor).collect_vec();
    let gcd = a.of_poly(&common_factor(all.iter().cloned())).called("gcd");
    let numbered = (1..).zip(&all).filter(|(_, minor)| !minor.is_zero());
    let minors = numbered.map(|(i, minor)| a.of_poly(minor).called(math!("Δ_{i}"))).collect_vec();
    let highest = Op::Max.of(minors.iter().map(|minor| Op::Degree.of([minor.clone()])));
    let least = external_degree(&finished(Canonical { generator: generator.to_vec() }).generator);
    Argument::new("Why the minors say how few cells will do")
        .line(
            "Another generator of the code has the same minors, times one factor",
            minors.iter().take(3).map(|minor| comes_to(minor.clone() % gcd.clone(), a.of(Element::ZERO))),
            "Any other generator is a square matrix times this one, and that matrix's determinant multiplies every \
             minor. So the most that we can remove from the minors is their gcd.",
        )
        .line(
            "If the gcd has several terms, an infinite input gives a finite output",
            weight(gcd.clone()).evaluate().map(|terms| comes_to(weight(gcd.clone()), terms)),
            "Dividing by the gcd gives an input that never ends, but whose output has finite weight. A few channel \
             errors can then cause infinitely many decoding errors, so the encoder is catastrophic.",
        )
        .line(
            "Cells needed: at least the highest minor degree minus the gcd's degree",
            [equal(Value::from(least).called("cells"), highest - Op::Degree.of([gcd]))],
            "Each term of a minor takes one entry from each row. So its degree is at most the sum of the row degrees, \
             which is the number of cells. A canonical generator meets this bound.",
        )
}

pub fn free_distance(code: &Convolutional) -> Argument {
    let path = finished(FreeDistance::new(code)).path_to(0);
    let inputs = path.iter().map(|branch| branch.input).collect_vec();
    let (ones, flipped) = (vec![1; path.len()], inputs.iter().map(|input| input ^ 1).collect_vec());
    let [w, one, other] =
        [("w", &inputs), ("c", &ones), ("c′", &flipped)].map(|(symbol, inputs)| leaf(symbol, sent(code, 0, inputs)));
    let steps = path.iter().map(|branch| Expr::from(branch.output.count_ones() as usize));
    let free: usize = path.iter().map(|branch| branch.output.count_ones() as usize).sum();
    Argument::new("Why the lightest way round is the free distance")
        .line(
            "Two paths that split and rejoin differ by a path from state 0 to state 0",
            [equal(distance(&one, &other), weight(w.clone()))],
            "The encoder is linear, so the difference of two codewords is the codeword $w$ of the difference of their inputs.",
        )
        .line(
            "Its weight is a sum over its branches, none of them negative",
            [equal(weight(w), Op::Sum.of(steps))],
            "So extending a path never lowers its weight. If we always extend the lightest path, the first one that we \
             settle at state 0 has the least weight.",
        )
        .line(
            "With fewer errors than half that weight, the right path is still nearest",
            [comes_to(Op::Div.of([Value::from(free).called("d_(free)") - 1, 2.into()]), free.saturating_sub(1) / 2)],
            "The decoder can correct more errors too, if they are far enough apart that no single wrong path covers \
             too many of them.",
        )
}
