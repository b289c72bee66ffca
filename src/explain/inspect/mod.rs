//! What a code is made of, and what it can do.

pub mod convolutional;
mod cyclic;
mod distance;
pub mod grs;
mod state_diagram;

use super::block::Block;
use super::reduction::Reducing;
use super::scene::{Expr, Method, Name, Scene, Table, Value};
use super::timeline::{Book, Told};
use crate::algebra::Matrix;
use crate::codes::derive::Derivation;
use crate::codes::{BlockCode, Encoding};
use crate::engine::reduction::Reduction;
use crate::notation::text::counted;

const GENERATOR: Name = Name::of("G");

/// A larger matrix is reduced in one step, and one with more entries than this squared is not shown at all.
const LARGEST_STEPPED: usize = 64;
const MOST_ENTRIES: usize = 1 << 20;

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
        let words = Name::of("words").fact(num_bigint::BigInt::from(block.code.field().size()).pow(k as u32));
        let words =
            words.by(Value::from(block.code.field().size() as usize).called("q").pow(k as i64)).note("codewords");
        let why = format!(
            "A linear code is a subspace: sums and multiples of codewords are codewords. This one turns {} into {n}.",
            counted(k, "symbol")
        );
        Scene::new("The code")
            .pane(block.summary())
            .facts([Name::of("n").fact(n), Name::of("k").fact(k), words])
            .why(why)
    })?;
    book.answer("n", n);
    book.answer("k", k);
    match &block.code {
        BlockCode::Cyclic(code) => cyclic::tell(book, block, code)?,
        BlockCode::Grs(code) => grs::tell(book, block, code)?,
        _ => {}
    }
    matrices(book.method(&METHOD), block)?;
    distance::tell(book.method(&METHOD), block)
}

fn derive(book: &mut Book, block: &Block, Origin { parent, derivation, rows }: &Origin) -> Told<()> {
    const ROWS: Name = Name::of("D");
    let p = parent.code.field().characteristic();
    let (title, why): (_, String) = match derivation {
        Derivation::Dual => (
            "The dual code",
            "The dual code is all the words that are orthogonal to every codeword, so the parity checks of one code \
             generate the other."
                .into(),
        ),
        Derivation::Extended => (
            "The extended code",
            "Each row gets one more symbol, minus the sum of the others, so that the symbols of every codeword add up \
             to 0."
                .into(),
        ),
        Derivation::Trace => (
            "The trace code",
            format!(
                "Each row of $G$ is multiplied by each basis element, and every symbol replaced by its trace, which \
                 lies in GF({p}). These rows span the trace code, perhaps with some to spare."
            ),
        ),
        Derivation::Image => (
            "The image",
            format!(
                "Each row of $G$ is multiplied by each basis element, and every symbol spelled out by its coordinates \
                 over GF({p})."
            ),
        ),
        Derivation::Subfield => (
            "The subfield subcode",
            format!(
                "Only the codewords whose symbols all lie in GF({p}) are kept. For those, each row of $H$ splits into \
                 one check for each coordinate."
            ),
        ),
    };
    book.show("Derive", || {
        Scene::new(format!("The code {}", parent.name))
            .pane(parent.summary())
            .why("The code to inspect is made from this one.")
    })?;
    let reducing = Reducing::new(
        "Derive",
        if *derivation == Derivation::Subfield { "Checks" } else { "Rows that span it" },
        ROWS,
        &block.plain(),
    );
    book.show("Derive", || reducing.scene(title, rows).fact(ROWS.fact(block.plain().of_matrix(rows))).why(why))?;
    if matches!(derivation, Derivation::Trace | Derivation::Subfield) && rows.height() <= LARGEST_STEPPED {
        reducing.run(book, Reduction::new(block.code.field(), rows.clone()))?;
    }
    book.method(&METHOD);
    Ok(())
}

fn matrices(book: &mut Book, block: &Block) -> Told<()> {
    let (a, code) = (block.plain(), &block.code);
    let affordable = |rows: usize| rows * code.n() <= MOST_ENTRIES;
    let shown = |name: Name, matrix: &Matrix, title: &str| {
        Scene::new(title).pane(Table::matrix(name, &a, matrix).titled(format!("${}$", name.letter))).line(1)
    };
    let generator = affordable(code.k()).then(|| code.generator_matrix().ok()).flatten();
    if let Some(g) = &generator {
        let rows = match code.as_cyclic().map(|code| code.encoding()) {
            Some(Encoding::Systematic) => "Row $j$ is $x^(n-k+j)$ less its remainder modulo $g(x)$.",
            Some(Encoding::Multiply) => "Row $j$ is $x^j g(x)$.",
            _ if code.is_reed_solomon() => "Row $j$ holds the values of $x^j$ at the points, times the multipliers.",
            _ => "Its rows are a basis of the code.",
        };
        book.show("Matrices", || {
            shown(GENERATOR, g, "The generator matrix")
                .fact(GENERATOR.fact(a.of_matrix(g)).quiet())
                .why(format!("A message $m$ is encoded as $mG$. {rows}"))
        })?;
        book.answer("generator_matrix", a.of_matrix(g));
    }
    if let Some(h) = affordable(code.n() - code.k()).then(|| code.parity_check().ok()).flatten() {
        let columns = match code {
            BlockCode::Cyclic(_) => "Column $i$ is $x^i mod g(x)$, so $H·r$ is the remainder of $r(x)$.",
            BlockCode::Grs(_) => "Row $j$ holds the values of $x^j$ at the points, times the check multipliers.",
            _ => "When $G = [I | A]$, one such matrix is minus the transpose of $A$, beside $I$.",
        };
        book.show("Matrices", || {
            let first_row =
                generator.as_ref().filter(|_| h.height() > 0).map(|g| (g.row(0), h.apply(g.row(0), &a.field)));
            let check = first_row.map(|(row, zeros)| {
                Name::of("check")
                    .fact(a.of_word(zeros))
                    .by(Name::of("H").is(a.of_matrix(&h)) * Expr::Symbol("G₁".into(), a.of_word(row)))
            });
            let why = format!("A word is a codeword exactly when $H$ times it is 0. {columns}");
            shown(Name::of("H"), &h, "The parity-check matrix")
                .fact(Name::of("H").fact(a.of_matrix(&h)).quiet())
                .facts(check)
                .why(why)
        })?;
        book.answer("parity_check", a.of_matrix(&h));
    }
    let Some(g) = generator else {
        return book.show("Matrices", || {
            Scene::new("Too large to write out")
                .pane(block.summary())
                .why("The generator matrix has more than 1,024 rows or a million entries, so it is left out.")
                .line(1)
        });
    };
    const STANDARD: Name = Name::shown_as("standard_form", "G′");
    let reducing = Reducing::new("Standard form", "$G$, being reduced", Name::of("R"), &a);
    let reduced = if g.height() <= LARGEST_STEPPED {
        reducing.run(book, Reduction::new(&a.field, g.clone()))?.matrix
    } else {
        g.reduced(&a.field)
    };
    let why = match reduced.pivots().last() {
        Some(&last) if last + 1 == code.k() => {
            "Row operations change the encoder but not the code. In this form, $[I | A]$, the message stands unchanged \
             in the first $k$ places."
        }
        _ => {
            "Row operations change the encoder but not the code. The message stands unchanged in the pivots' columns, \
             which here are not the first $k$."
        }
    };
    book.method(&METHOD).show("Standard form", || {
        shown(STANDARD, &reduced, "The standard form")
            .fact(STANDARD.fact(a.of_matrix(&reduced)).from([GENERATOR]).quiet())
            .why(why)
    })?;
    book.answer("standard_form", a.of_matrix(&reduced));
    Ok(())
}
