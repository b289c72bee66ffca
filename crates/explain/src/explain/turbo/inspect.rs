//! What a turbo code is made of, and how light its codewords can be.

use itertools::Itertools;

use super::pictures::{self, MOST_WIRED};
use super::{INTERLEAVER, reasons};
use crate::algebra::{Element, weight};
use crate::codes::Turbo;
use crate::engine::low_weight::{LowWeightWord, lightest};
use crate::explain::inspect::convolutional;
use crate::explain::trellis::encode::circuit;
use crate::model::NamedTurbo;
use crate::scene::{Cell, Method, Name, Op, Quantity, Scene, Strip, Table, Value};
use crate::text::listed;
use crate::timeline::{Cancellable, Child, Recorder, Stage, Step};

/// The longest message for which every codeword is weighed.
const MOST_ENUMERATED: usize = 20;
/// Two 1s that lie further apart give the first encoder a long run of parities.
const REACH: usize = 32;

static METHOD: Method = Method {
    name: "A turbo code",
    lines: &["look at one encoder", "look at the interleaver", "look for low-weight codewords"],
    invariant: "A codeword has low weight only if its message gives low weight in both encoders. A good interleaver \
                makes that rare.",
};

fn unit(k: usize, ones: &[usize]) -> Vec<Element> {
    (0..k).map(|bit| ones.contains(&bit).into()).collect()
}

/// How many codewords have each weight, by adding one row of the generator at a time in Gray code order.
fn weights(code: &Turbo) -> Vec<usize> {
    let packed = |word: Vec<Element>| word.iter().fold(0u128, |bits, bit| bits << 1 | u128::from(bit.value()));
    let rows = (0..code.k()).map(|bit| packed(code.encode(&unit(code.k(), &[bit])))).collect_vec();
    let (mut counts, mut word) = (vec![0; code.n() + 1], 0);
    counts[0] = 1;
    for number in 1..1u32 << code.k() {
        word ^= rows[number.trailing_zeros() as usize];
        counts[word.count_ones() as usize] += 1;
    }
    counts
}

fn interleaver(named: &NamedTurbo) -> Scene {
    let (code, blank) = (named.code.clone(), |_| Cell::default());
    let wires = (code.k() <= MOST_WIRED)
        .then(|| pictures::wires(&code, [("encoder 1".into(), &blank), ("encoder 2".into(), &blank)], None, false));
    let gap = code.interleaver().iter().tuple_windows().map(|(a, b)| a.abs_diff(*b)).min().unwrap_or(0);
    let why = text!(
        "The second encoder's input $i$ is message bit $π(i)$. Neighbouring inputs were at least {gap} apart in the \
         message. The further apart they are, the more new evidence each decoder gives the other."
    );
    let whole = INTERLEAVER.fact(Value::list(code.interleaver().iter().copied())).quiet();
    let strip =
        Strip::new("$i$", 0, code.k()).row("$π(i)$", code.k() - 1, move |i| INTERLEAVER.at(i).cell(code.place(1, i)));
    Scene::new("The interleaver")
        .pane(wires.unwrap_or_else(|| strip.titled("The interleaver")))
        .fact(whole)
        .why(why)
        .line(1)
}

fn light_word(named: &NamedTurbo, LowWeightWord { ones, weight: total }: LowWeightWord) -> Step {
    let (code, message) = (&named.code, unit(named.code.k(), &ones));
    let codeword = code.encode(&message);
    let from = |encoder: usize, output: usize| {
        let pairs = code.sources().iter().zip(&codeword);
        let own = pairs.filter(|(source, _)| (source.encoder, source.output) == (encoder, output));
        weight(&own.map(|(_, &bit)| bit).collect_vec())
    };
    let parts = [("message and tails", from(0, 0) + from(1, 0)), ("parity 1", from(0, 1)), ("parity 2", from(1, 1))];
    let rows = parts.map(|(label, count)| Cell::from(count).labelled(label));
    let fact = Name::of("lightest").fact(total).by(Op::Sum.of(parts.map(|(_, count)| count.into())));
    let why = text!(
        "Of the messages with one 1, or two 1s at most {REACH} apart, this gives the lowest weight. So the minimum \
         distance is at most {total}. Low-weight codewords like this cause the error floor. Step in to encode it."
    );
    Scene::new(text!("A light codeword: the message is 1 at {}", listed(ones)))
        .pane(Table::list(rows.into()).titled("Its 1s"))
        .fact(fact.captioned("weight"))
        .why(why)
        .line(2)
        .child(Child::with_context("its encoding", named, move |named, out| super::encode::tell(out, named, &message)))
}

fn spectrum(counts: &[usize], distance: usize) -> Scene {
    let (rows, most) =
        (counts.iter().copied().enumerate().filter(|row| row.1 > 0).collect_vec(), counts.iter().max().copied());
    let table =
        Table::tableau(&columns![("weight", ""), ("codewords", ""), ("", " ".repeat(30))], rows.len(), move |i| {
            let (weight, count) = rows[i];
            vec![
                Cell::text(weight),
                Name::of("A").sub(weight).cell(count),
                Cell::bar(count as f64 / most.unwrap_or(1) as f64),
            ]
        });
    let why = "This code is short enough to find the weight of every codeword. A turbo code's minimum distance is not \
               large. The code is strong because very few of its codewords have low weight.";
    let all = Name::of("A").fact(Value::list(counts.iter().copied())).quiet();
    let least = Name::of("d").fact(distance).from([all.name]).note("the smallest nonzero weight");
    Scene::new("The weights").pane(table.unfocused().titled("Weights")).facts([all, least]).why(why).line(2)
}

pub fn tell(out: &mut Recorder, named: &NamedTurbo) -> Cancellable<()> {
    let code = &named.code;
    for stage in [Stage::Start, Stage::Encoder, Stage::Interleaver, Stage::Weights] {
        out.reason(stage, code, reasons::interleaving);
    }
    out.method(&METHOD).show(Stage::Start, || {
        let why = "Two copies of one small encoder protect the message. Each reads the message bits in a different \
                   order.";
        Scene::new("The code").pane(pictures::encoder(None)).pane(named.pane()).why(why)
    })?;
    out.answer(Quantity::N, code.n());
    out.answer(Quantity::K, code.k());
    out.show(Stage::Encoder, || {
        let framing = code.constituent().clone();
        let why = "With feedback, a single 1 produces parity 1s for ever. A second 1 at just the right distance stops \
                   them, but the interleaver usually changes that distance. Step in to inspect this encoder.";
        let why = if framing.code().is_recursive() {
            why
        } else {
            "Without feedback, a single 1 gives a low-weight \
                                                                   output from both encoders, whichever interleaver is \
                                                                   used."
        };
        let scene = Scene::new("Either encoder").pane(circuit(framing.code(), None)).why(why);
        scene.child(Child::new("the encoder", move |out| convolutional::tell(out, &framing)))
    })?;
    out.show(Stage::Interleaver, || interleaver(named))?;
    out.answer(Quantity::Interleaver, Value::list(code.interleaver().iter().copied()));
    if let Some(light) = lightest(code, REACH) {
        out.show(Stage::Weights, || light_word(named, light.clone()))?;
        out.answer(Quantity::DistanceBound, light.weight);
    }
    if code.k() <= MOST_ENUMERATED {
        let counts = weights(code);
        let distance = (1..counts.len()).find(|&weight| counts[weight] > 0 && counts[0] == 1).unwrap_or(0);
        out.show(Stage::Weights, || spectrum(&counts, distance))?;
        out.answer(Quantity::Weights, Value::list(counts));
        out.answer(Quantity::Distance, distance);
    }
    Ok(())
}
