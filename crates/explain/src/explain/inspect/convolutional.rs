//! A convolutional generator: what it is, and the way to a canonical one.

use super::{paths, state_diagram};
use crate::algebra::Poly;
use crate::codes::{Convolutional, Framing, Termination};
use crate::engine::canonical::{Canonical, Operation, external_degree, row_degree};
use crate::engine::free_distance::{FreeDistance, after_puncturing};
use crate::explain::trellis::{encode, generator_value, in_delays, summary};
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, Quantity, Scene, Table, Tone};
use crate::text::{Math, Text};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const FREE_DISTANCE: Name = Name::shown_as("free_distance", "d_(free)");
const UNPUNCTURED: Name = Name::of("unpunctured");

static METHOD: Method = Method {
    name: "Canonical generators",
    lines: &[
        "take the determinant of every $k$ columns",
        "compare their highest degree with the sum of the row degrees",
        "divide out the common factor of the minors",
        "cancel highest terms until the two degrees agree",
    ],
    invariant: "Row operations do not change the code. Of all the generators of a code, a canonical one needs the \
                fewest cells.",
};

/// The number of errors that the free distance guarantees to correct, if that guarantee holds for a whole frame.
pub fn radius(framing: &Framing) -> Option<usize> {
    let whole = framing.termination() == Termination::Zero && framing.bits_in(840) == 840 * framing.code().n();
    let distance = whole.then(|| FreeDistance::new(framing.code()).last())??.weight;
    Some(distance.saturating_sub(1) as usize / 2)
}

pub(super) fn matrix_pane(
    g: &[Vec<Poly>],
    marked: impl Fn(usize, usize) -> Option<Cell> + Send + Sync + 'static,
) -> Pane {
    let (rows, n) = (g.to_vec(), g[0].len());
    let sample = g
        .iter()
        .flatten()
        .map(|entry| in_delays().poly(entry))
        .max_by_key(|text| text.nodes().len())
        .unwrap_or(Math::NOTHING);
    let entry = move |i: usize, j: usize| match rows[i].get(j) {
        Some(entry) => {
            Cell { content: Cell::from(in_delays().of_poly(entry)).content, ..marked(i, j).unwrap_or_default() }
        }
        None => row_degree(&rows[i]).into(),
    };
    let heading = move |j: usize| if j < n { Text::from(j + 1) } else { "degree".into() };
    Table::grid((g.len(), n + 1), sample, heading, |i| text!("$R_{}$", i + 1), entry)
        .divided_before(n)
        .titled("Generator")
}

pub fn tell(out: &mut Recorder, framing: &Framing) -> Cancellable<()> {
    let code = framing.code();
    let g = framing.code().generator();
    out.reason(Stage::Start, code, paths::states).reason(Stage::States, code, paths::states);
    out.reason(Stage::Minors, &g.into(), paths::degrees).reason(Stage::Canonical, &g.into(), paths::degrees);
    out.method(&METHOD).show(Stage::Start, || {
        let why = "In the generator, $D$ is a delay of one step. Entry $i, j$ says which recent bits of input $i$ are \
                   added into output $j$.";
        let scene = Scene::new("The encoder").pane(Table::list(summary(framing)).titled("The code")).why(why);
        let circuit = encode::circuit(code, None);
        // With several inputs the circuit is tall, and the matrix says more.
        if code.k() == 1 { scene.pane(circuit) } else { scene.pane(matrix_pane(g, |_, _| None)).extra(circuit) }
    })?;
    out.answer(Quantity::N, code.n());
    out.answer(Quantity::K, code.k());
    state_diagram::show(out, code)?;
    if code.is_recursive() {
        out.show(Stage::Minors, || cleared(code))?;
        out.remark(
            "the degrees, basic, reduced and canonical describe the generator with its fractions cleared".into(),
        );
    }
    let repeats_itself = super::minors::tell(out, code)?;
    let narration = Narration::new(Stage::Canonical, |now| operation(&now));
    let (Canonical { generator: canonical }, operations) =
        out.collect(Canonical { generator: g.to_vec() }, narration)?;
    out.show(Stage::Canonical, || {
        let degree = degree_fact("canonical_degree", &canonical).captioned("degree of the code");
        let origin = if operations.is_empty() {
            "The generator needed no change."
        } else {
            "This generator gives the same code, and is basic and reduced."
        };
        let why = text!("{origin} It is canonical: no encoder of this code has fewer cells.");
        Scene::new("A canonical generator")
            .pane(matrix_pane(&canonical, |_, _| None))
            .fact(degree)
            .why(why)
            .tone(Tone::Good)
            .line(3)
    })?;
    out.answer(Quantity::CanonicalGenerator, generator_value(&canonical));
    out.answer(Quantity::CanonicalDegree, external_degree(&canonical));
    // A catastrophic encoder sends some light codewords only for endless inputs, which no search would finish.
    let replacement = if repeats_itself { Convolutional::new(canonical).ok() } else { None };
    let is_countable = !repeats_itself || replacement.is_some();
    let (searched, remark) = match replacement {
        Some(sound) if code.is_recursive() => {
            (sound, " The search used the canonical encoder, which has fewer states.")
        }
        Some(sound) => (sound, " The search used the canonical encoder, since the given one is catastrophic."),
        None => (code.clone(), ""),
    };
    let (carried, sent) = framing.rate();
    if sent * code.k() == carried * code.n() {
        let distance = state_diagram::free_distance(out, &searched, FREE_DISTANCE, remark)?;
        out.answer(Quantity::FreeDistance, distance);
        return if is_countable { super::spectrum::tell(out, &searched, distance) } else { Ok(()) };
    }
    state_diagram::free_distance(out, &searched, UNPUNCTURED, remark)?;
    let distance = after_puncturing(framing);
    out.show(Stage::FreeDistance, || {
        let why = "Punctured bits are not sent, so they add nothing to the weight of a path. The same search, started at \
                   each step of the pattern in turn, gives the free distance of the punctured code.";
        Scene::new("After puncturing")
            .pane(Table::list(summary(framing)).titled("The code"))
            .fact(FREE_DISTANCE.fact(distance).from([UNPUNCTURED]))
            .why(why)
    })?;
    out.answer(Quantity::FreeDistance, distance);
    out.remark("the free distance is that of the punctured code; the other results describe its encoder".into());
    Ok(())
}

fn cleared(code: &Convolutional) -> Scene {
    let a = in_delays();
    let feedback = |(row, q): (usize, &Poly)| {
        Name::of("q").sub(row + 1).fact(a.of_poly(q)).captioned(text!("row {} is multiplied by", row + 1))
    };
    let why = "Multiplying a row by its denominator changes which message gives which codeword, but not the codewords. \
               So this encoder without feedback has the same code, on the same trellis.";
    Scene::new("Clear the fractions")
        .pane(matrix_pane(code.generator(), |_, _| None))
        .facts(code.feedback().iter().enumerate().map(feedback))
        .why(why)
}

/// The sum of the rows' degrees.
pub(super) fn degree_fact(name: &'static str, g: &[Vec<Poly>]) -> Fact {
    Name::of(name).fact(external_degree(g)).by(Op::Sum.of(g.iter().map(|row| row_degree(row).into())))
}

/// What an operation makes of one entry, given that column's entry in any row.
fn changed(operation: &Operation, entry: impl Fn(usize) -> Expr) -> Expr {
    let a = in_delays();
    let plus = |sum: Expr, other: usize, multiple: &Poly| match multiple {
        _ if *multiple == Poly::one() => sum + entry(other),
        _ => sum + Expr::from(a.of_poly(multiple)) * entry(other),
    };
    match operation {
        Operation::Divide { row, factor } => Op::Div.of([entry(*row), a.of_poly(factor).into()]),
        Operation::Gather { row, other, multiple, .. } => plus(entry(*row), *other, multiple),
        Operation::Lower { row, others } => {
            others.iter().fold(entry(*row), |sum, (other, multiple)| plus(sum, *other, multiple))
        }
    }
}

fn operation(now: &Moment<Canonical>) -> Scene {
    let (a, step) = (in_delays(), now.index + 1);
    let (before, after) = (&now.before.generator, &now.after.generator);
    let (Operation::Divide { row, .. } | Operation::Gather { row, .. } | Operation::Lower { row, .. }) = *now.step;
    let why = match now.step {
        Operation::Divide { .. } => {
            text!(
                "Every entry of this row has that factor. Dividing it out does not change the code, and removes the \
                 factor from every minor."
            )
        }
        Operation::Gather { factor, .. } => text!(
            "Every minor has the factor ${}$, so the rows are linearly dependent modulo that factor. We combine rows \
             until one of them is divisible by it.",
            a.poly(factor)
        ),
        Operation::Lower { .. } => {
            text!(
                "The highest terms of these rows are dependent, so this sum cancels them. The row's degree falls, which \
             saves a cell."
            )
        }
    };
    let rule = changed(now.step, |i| a.of_polys(&before[i]).called(math!("R_{}", i + 1))).rule(usize::MAX);
    let name = move |j: usize| Name::of("R").pair(step, j + 1);
    let entries = after[row].iter().enumerate().map(|(j, entry)| {
        let working = changed(now.step, |i| a.of_poly(&before[i][j]).called(math!("R_{}[{}]", i + 1, j + 1)));
        name(j).fact(a.of_poly(entry)).by(working).captioned(text!("column {}", j + 1)).quiet()
    });
    Scene::new(text!("Change row {}", row + 1))
        .pane(matrix_pane(after, move |i, j| (i == row).then(|| Cell::default().named(name(j)))))
        .extra(matrix_pane(before, |_, _| None).body.titled("Before"))
        .fact(Name::of("row").sub(step).fact(a.of_polys(&after[row])).captioned(text!("${rule}$")))
        .facts(entries)
        .why(why)
        .line(if matches!(now.step, Operation::Lower { .. }) { 3 } else { 2 })
}
