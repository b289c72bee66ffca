//! The generator and parity-check matrices, and the standard form.

use super::{LARGEST_STEPPED, METHOD};
use crate::algebra::Matrix;
use crate::codes::{BlockCode, Encoding};
use crate::engine::reduction::RowReduction;
use crate::explain::reduction::ReductionView;
use crate::model::Block;
use crate::notation::Order;
use crate::scene::{Name, Quantity, Scene, Table};
use crate::timeline::{Cancellable, Recorder, Stage};

const GENERATOR: Name = Name::of("G");

/// A matrix with more is not shown at all.
const MOST_ENTRIES: usize = 1 << 20;

const CHECK: Name = Name::of("H");

const STANDARD: Name = Name::shown_as("standard_form", "G′");

pub fn tell(out: &mut Recorder, block: &Block) -> Cancellable<()> {
    let (a, code) = (block.plain(), &block.code);
    let is_affordable = |rows: usize| rows * code.n() <= MOST_ENTRIES;
    let generator = is_affordable(code.k()).then(|| code.generator_matrix().ok()).flatten();
    let generator = generator.map(|g| block.generator_as_written(&g));
    if let Some(g) = &generator {
        out.show(Stage::Matrices, || generator_scene(block, g))?;
        out.answer(Quantity::GeneratorMatrix, a.of_matrix(g));
    }
    if let Some(h) = is_affordable(code.n() - code.k()).then(|| code.parity_check().ok()).flatten() {
        let h = block.columns_as_written(&h);
        out.show(Stage::Matrices, || check_scene(block, &h, generator.as_ref()))?;
        out.answer(Quantity::ParityCheck, a.of_matrix(&h));
    }
    let why = "The generator matrix has more than 1,024 rows or a million entries, so it is left out.";
    match generator {
        Some(g) => standard_form(out, block, g),
        None => {
            out.show(Stage::Matrices, || Scene::new("Too large to write out").pane(block.summary()).why(why).line(1))
        }
    }
}

fn showing(title: &'static str, block: &Block, name: Name, matrix: &Matrix, sources: &[Name]) -> Scene {
    let pane = Table::matrix(name, &block.plain(), matrix).titled(name.symbol());
    let fact = name.fact(block.plain().of_matrix(matrix)).from(sources.iter().copied());
    Scene::new(title).pane(pane).fact(fact.quiet()).line(1)
}

fn generator_scene(block: &Block, g: &Matrix) -> Scene {
    let rows = match block.code.as_cyclic().map(|code| code.encoding()) {
        Some(Encoding::Systematic) => "Row $j$ is $x^(n-k+j)$ minus its remainder modulo $g(x)$.",
        Some(Encoding::Multiply) => "Row $j$ is $x^j g(x)$.",
        _ if matches!(&block.code, BlockCode::Grs(code) if code.is_systematic()) => {
            "Row $j$ is the codeword whose first $k$ symbols are all 0, except for a 1 at position $j$."
        }
        _ if block.code.as_polar().is_some() => {
            "Each row is the butterfly network's output when just one message bit \
            is 1."
        }
        _ if block.code.is_reed_solomon() => "Row $j$ holds the values of $x^j$ at the points, times the multipliers.",
        _ => "Its rows are a basis of the code.",
    };
    let counting = match block.layout.order {
        Order::Ascending => "",
        Order::Descending => " Words start with the highest power here, so the rows are counted from the bottom.",
    };
    showing("The generator matrix", block, GENERATOR, g, &[])
        .why(text!("A message $m$ is encoded as $mG$. ") + rows + counting)
}

fn check_scene(block: &Block, h: &Matrix, g: Option<&Matrix>) -> Scene {
    let a = block.plain();
    let columns = match block.code {
        BlockCode::Cyclic(_) if block.layout.order == Order::Descending => {
            "Column $i$ from the right is $x^i mod g(x)$, so $H·r$ is the remainder of $r(x)$, from $x^0$ up."
        }
        BlockCode::Cyclic(_) => "Column $i$ is $x^i mod g(x)$, so $H·r$ is the remainder of $r(x)$.",
        BlockCode::Grs(_) => "Row $j$ holds the values of $x^j$ at the points, times the check multipliers.",
        BlockCode::Ldpc(_) => "This is the sparse matrix that defines the code, and $G$ was found from it.",
        BlockCode::Polar(_) => "Each row recomputes one frozen bit of $u$ from the word.",
        BlockCode::Linear(_) => {
            "When $G = [I | A]$, we can build one by putting minus the transpose of $A$ beside \
                                 $I$."
        }
    };
    let checkable = if h.height() > 0 { g } else { None };
    let check = checkable.map(|g| {
        let product = CHECK.is(a.of_matrix(h)) * a.of_word(g.row(0)).called("G₁");
        Name::of("check").fact(a.of_word(h.apply(g.row(0), &a.field))).by(product)
    });
    let why = text!("A word is a codeword exactly when $H$ times it is 0. ") + columns;
    showing("The parity-check matrix", block, CHECK, h, &[]).facts(check).why(why)
}

fn standard_form(out: &mut Recorder, block: &Block, g: Matrix) -> Cancellable<()> {
    let a = block.plain();
    let reduced = if g.height() <= LARGEST_STEPPED {
        let reducing = ReductionView::new(Stage::StandardForm, "$G$, being reduced", Name::of("R"), &a);
        reducing.run(out, RowReduction::new(&a.field, g))?.matrix
    } else {
        g.reduced(&a.field)
    };
    out.method(&METHOD).show(Stage::StandardForm, || {
        let place = if reduced.pivots().last() == Some(&(block.code.k() - 1)) {
            "In this form, $[I | A]$, the message appears unchanged in the first $k$ positions."
        } else {
            "The message appears unchanged in the pivot columns, which here are not the first $k$ columns."
        };
        let why = text!("Row operations change the encoder but not the code. ") + place;
        showing("The standard form", block, STANDARD, &reduced, &[GENERATOR]).why(why)
    })?;
    out.answer(Quantity::StandardForm, a.of_matrix(&reduced));
    Ok(())
}
