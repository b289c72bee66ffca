//! What a code is made of, and what it can do.

pub mod all_cyclic;
mod bursts;
mod codebook;
pub mod convolutional;
mod cosets;
mod cyclic;
mod distance;
mod dual;
pub mod grs;
mod in_terms_of_p;
mod matrices;
mod minors;
mod paths;
mod reasons;
mod reed_muller;
mod spectrum;
pub mod state_diagram;

use std::sync::Arc;

use num_bigint::BigInt;

use super::reduction::ReductionView;
use crate::codes::derive::Derivation;
use crate::codes::{BlockCode, chance};
use crate::engine::reduction::RowReduction;
use crate::model::{Block, Origin};
use crate::scene::{Method, Name, Quantity, Scene, Table, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Recorder, Stage};

/// A matrix with more rows is reduced in one step.
const LARGEST_STEPPED: usize = 64;

static METHOD: Method = Method {
    name: "Inspecting a block code",
    lines: &[
        "find what defines it",
        "write its matrices $G$ and $H$",
        "weigh its codewords",
        "see what it can correct",
    ],
    invariant: "The difference of two codewords is a codeword, so the minimum distance equals the least weight of a \
                non-zero codeword.",
};

/// The probability that a symbol is wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Crossover {
    Number(f64),
    /// It stays the letter p, and the results are polynomials in it.
    Letter,
}

pub fn block(
    out: &mut Recorder,
    block: &Block,
    origin: Option<&Origin>,
    crossover: Option<Crossover>,
) -> Cancellable<()> {
    let (n, k) = (block.code.n(), block.code.k());
    reasons::declare(out.method(&METHOD), block);
    if let Some(origin) = origin {
        derive(out, block, origin)?;
    }
    out.show(Stage::Start, || {
        let q = block.code.field().size() as usize;
        let words = Name::of("words").fact(BigInt::from(q).pow(k as u32)).by(Value::from(q).called("q").pow(k as i64));
        let why = text!(
            "A linear code is a subspace: sums and multiples of codewords are codewords. This one turns {} into {n}.",
            counted(k, "symbol")
        );
        Scene::new("The code")
            .panes_across(block.description())
            .facts([Name::of("n").fact(n), Name::of("k").fact(k), words.note("codewords")])
            .why(why)
    })?;
    out.answer(Quantity::N, n);
    out.answer(Quantity::K, k);
    match &block.code {
        BlockCode::Cyclic(code) => cyclic::tell(out, block, code)?,
        BlockCode::Ldpc(code) => super::ldpc::structure::inspect(out, block, code)?,
        BlockCode::Polar(code) => super::polar::channels::tell(out, block, code)?,
        BlockCode::Grs(code) => grs::tell(out, block, code)?,
        BlockCode::Linear(_) => reed_muller::tell(out, block)?,
    }
    matrices::tell(out.method(&METHOD), block)?;
    let block = Arc::new(block.clone());
    let weights = distance::tell(out.method(&METHOD), &block)?;
    cosets::tell(out, &block, weights.as_deref(), crossover)?;
    bursts::tell(out, &block)?;
    codebook::tell(out, &block)?;
    noise_passes(out, &block);
    summarise(out, &block)
}

/// The share of all words that lie in the spheres round the codewords, if the distance is known.
fn noise_passes(out: &mut Recorder, block: &Block) {
    let Some(&Value::Count(distance @ 1..)) = out.report.get(Quantity::Distance) else { return };
    let (q, n) = (block.code.field().size(), block.code.n());
    let checks = (n - block.code.k()) as f64 * f64::from(q).log2();
    let share = (chance::sphere(q, n, (distance as usize - 1) / 2) - checks).exp2();
    // Six figures hide the rounding, which differs between machines.
    out.answer(Quantity::NoisePasses, format!("{share:.5e}").parse().unwrap_or(share));
}

fn summarise(out: &mut Recorder, block: &Block) -> Cancellable<()> {
    const RESULTS: [(Quantity, &str); 10] = [
        (Quantity::N, "length $n$"),
        (Quantity::K, "dimension $k$"),
        (Quantity::Distance, "distance $d$"),
        (Quantity::CoveringRadius, "covering radius"),
        (Quantity::BchBound, "BCH bound"),
        (Quantity::BurstLength, "longest burst"),
        (Quantity::Mds, "MDS"),
        (Quantity::Perfect, "perfect"),
        (Quantity::NoisePasses, "share of random words corrected"),
        (Quantity::Generator, "generator $g(x)$"),
    ];
    let row =
        |&(key, label): &(Quantity, &'static str)| Some(key.fact().cell(out.report.get(key)?.clone()).labelled(label));
    let rows = RESULTS.iter().filter_map(row).collect();
    out.show(Stage::Summary, || {
        let why = "These are the code's parameters. The cursor leads from each to the step that found it.";
        Scene::new("In short").pane(Table::list(rows).titled(text!("The code {}", block.name))).why(why).line(3)
    })
}

/// A title for the derived code, and how it is made.
fn recipe(derivation: Derivation, p: u32) -> (&'static str, Text) {
    let multiplied = text!("Each row of $G$ is multiplied by each basis element, and every symbol");
    let why = match derivation {
        Derivation::Dual => {
            text!(
                "The dual code is all the words that are orthogonal to every codeword, so the parity checks of one code \
             generate the other."
            )
        }
        Derivation::Trace => text!(
            "{multiplied} replaced by its trace, which lies in GF({p}). These rows span the trace code, although some \
             of them may be redundant."
        ),
        Derivation::Subfield => text!(
            "Only the codewords whose symbols all lie in GF({p}) are kept. For those, each row of $H$ splits into one \
             check for each coordinate."
        ),
        Derivation::Image => text!("{multiplied} replaced by its coordinates over GF({p})."),
        Derivation::Extended => {
            text!(
                "Each row gets one more symbol, minus the sum of the others, so that the symbols of every codeword add up \
             to 0."
            )
        }
    };
    let titles = ["The dual code", "The trace code", "The subfield subcode", "The image", "The extended code"];
    (titles[derivation as usize], why)
}

fn derive(out: &mut Recorder, block: &Block, Origin { parent, derivation, rows }: &Origin) -> Cancellable<()> {
    const ROWS: Name = Name::of("D");
    let rows = &block.generator_as_written(rows);
    out.show(Stage::Derive, || {
        let why = "The code to inspect is made from this one.";
        Scene::new(text!("The code {}", parent.name)).panes_across(parent.description()).why(why)
    })?;
    let heading = if *derivation == Derivation::Subfield { "Checks" } else { "Rows that span it" };
    let reducing = ReductionView::new(Stage::Derive, heading, ROWS, &block.plain());
    let (title, why) = recipe(*derivation, parent.code.field().characteristic());
    out.show(Stage::Derive, || reducing.scene(title, rows).fact(ROWS.fact(block.plain().of_matrix(rows))).why(why))?;
    if matches!(derivation, Derivation::Trace | Derivation::Subfield) && rows.height() <= LARGEST_STEPPED {
        reducing.run(out, RowReduction::new(block.code.field(), rows.clone()))?;
    }
    out.method(&METHOD);
    Ok(())
}
