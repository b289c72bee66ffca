//! What a code is made of, and what it can do.

mod bursts;
mod codebook;
pub mod convolutional;
mod cyclic;
mod distance;
pub mod grs;
mod matrices;
mod minors;
mod state_diagram;

use std::sync::Arc;

use num_bigint::BigInt;

use super::block::Block;
use super::reduction::Reducing;
use super::scene::{Method, Name, Scene, Table, Value};
use super::timeline::{Book, Told};
use crate::algebra::Matrix;
use crate::codes::BlockCode;
use crate::codes::derive::Derivation;
use crate::engine::reduction::Reduction;
use crate::notation::text::counted;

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
    invariant: "The difference of two codewords is a codeword, so the least distance is the least weight.",
};

/// How a code was made from another.
#[derive(Clone)]
pub struct Origin {
    pub parent: Block,
    pub derivation: Derivation,
    pub rows: Matrix,
}

pub fn block(book: &mut Book, block: &Block, origin: Option<&Origin>) -> Told<()> {
    let (n, k) = (block.code.n(), block.code.k());
    book.method(&METHOD);
    if let Some(origin) = origin {
        derive(book, block, origin)?;
    }
    book.show("Start", || {
        let q = block.code.field().size() as usize;
        let words = Name::of("words").fact(BigInt::from(q).pow(k as u32)).by(Value::from(q).called("q").pow(k as i64));
        let why = format!(
            "A linear code is a subspace: sums and multiples of codewords are codewords. This one turns {} into {n}.",
            counted(k, "symbol")
        );
        Scene::new("The code")
            .panes_across(block.description())
            .facts([Name::of("n").fact(n), Name::of("k").fact(k), words.note("codewords")])
            .why(why)
    })?;
    book.answer("n", n);
    book.answer("k", k);
    match &block.code {
        BlockCode::Cyclic(code) => cyclic::tell(book, block, code)?,
        BlockCode::Grs(code) => grs::tell(book, block, code)?,
        _ => {}
    }
    matrices::tell(book.method(&METHOD), block)?;
    let block = Arc::new(block.clone());
    distance::tell(book.method(&METHOD), &block)?;
    bursts::tell(book, &block)?;
    codebook::tell(book, &block)?;
    summarise(book, &block)
}

fn summarise(book: &mut Book, block: &Block) -> Told<()> {
    const RESULTS: [(&str, &str); 8] = [
        ("n", "length $n$"),
        ("k", "dimension $k$"),
        ("distance", "distance $d$"),
        ("bch_bound", "BCH bound"),
        ("burst_length", "longest burst"),
        ("mds", "MDS"),
        ("perfect", "perfect"),
        ("generator", "generator $g(x)$"),
    ];
    let row = |&(key, label): &(&'static str, &str)| {
        Some(Name::for_result(key).cell(book.report.get(key)?.clone()).labelled(label))
    };
    let rows = RESULTS.iter().filter_map(row).collect();
    book.show("Summary", || {
        let why = "These are the code's figures. The cursor on one leads back to the step that found it.";
        Scene::new("In short").pane(Table::list(rows).titled(format!("The code {}", block.name))).why(why).line(3)
    })
}

/// A title for the derived code, and how it is made.
fn recipe(derivation: Derivation, p: u32) -> (&'static str, String) {
    let multiplied = "Each row of $G$ is multiplied by each basis element, and every symbol";
    let why = match derivation {
        Derivation::Dual => {
            "The dual code is all the words that are orthogonal to every codeword, so the parity checks of one code \
             generate the other."
        }
        Derivation::Trace => &format!(
            "{multiplied} replaced by its trace, which lies in GF({p}). These rows span the trace code, perhaps with \
             some to spare."
        ),
        Derivation::Subfield => &format!(
            "Only the codewords whose symbols all lie in GF({p}) are kept. For those, each row of $H$ splits into one \
             check for each coordinate."
        ),
        Derivation::Image => &format!("{multiplied} spelled out by its coordinates over GF({p})."),
        Derivation::Extended => {
            "Each row gets one more symbol, minus the sum of the others, so that the symbols of every codeword add up \
             to 0."
        }
    };
    let titles = ["The dual code", "The trace code", "The subfield subcode", "The image", "The extended code"];
    (titles[derivation as usize], why.into())
}

fn derive(book: &mut Book, block: &Block, Origin { parent, derivation, rows }: &Origin) -> Told<()> {
    const ROWS: Name = Name::of("D");
    book.show("Derive", || {
        let why = "The code to inspect is made from this one.";
        Scene::new(format!("The code {}", parent.name)).panes_across(parent.description()).why(why)
    })?;
    let heading = if *derivation == Derivation::Subfield { "Checks" } else { "Rows that span it" };
    let reducing = Reducing::new("Derive", heading, ROWS, &block.plain());
    let (title, why) = recipe(*derivation, parent.code.field().characteristic());
    book.show("Derive", || reducing.scene(title, rows).fact(ROWS.fact(block.plain().of_matrix(rows))).why(why))?;
    if matches!(derivation, Derivation::Trace | Derivation::Subfield) && rows.height() <= LARGEST_STEPPED {
        reducing.run(book, Reduction::new(block.code.field(), rows.clone()))?;
    }
    book.method(&METHOD);
    Ok(())
}
