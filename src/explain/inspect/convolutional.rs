//! A convolutional generator: its minors and degrees, and the way to a canonical one.

use itertools::Itertools;

use super::state_diagram;
use crate::algebra::Poly;
use crate::codes::{Convolutional, Framing, Termination};
use crate::engine::canonical::{Canonical, Operation, common_factor, external_degree, minors, row_degree};
use crate::engine::free_distance::FreeDistance;
use crate::explain::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, Scene, Table, Tone, Value};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::explain::trellis::{encode, generator_value, in_delays, summary};
use crate::notation::text::{listed, sub};

const MINOR: Name = Name::shown_as("minor", "Δ");
const GCD: Name = Name::of("gcd");

static METHOD: Method = Method {
    name: "Canonical generators",
    lines: &[
        "take the determinant of every $k$ columns",
        "compare their highest degree with the sum of the row degrees",
        "divide out what all the minors share",
        "cancel highest terms until the two degrees agree",
    ],
    invariant: "Row operations keep the code. A canonical generator needs the fewest cells of all that give it.",
};

/// The errors that the free distance guarantees to correct, where it speaks for a whole frame.
pub fn radius(framing: &Framing) -> Option<usize> {
    let whole = framing.termination() == Termination::Zero && framing.bits_in(840) == 840 * framing.code().n();
    let distance = whole.then(|| FreeDistance::new(framing.code()).last())??.weight;
    Some(distance.saturating_sub(1) as usize / 2)
}

fn matrix_pane(g: &[Vec<Poly>], marked: impl Fn(usize, usize) -> Option<Cell> + Send + Sync + 'static) -> Pane {
    let (rows, n) = (g.to_vec(), g[0].len());
    let sample = g
        .iter()
        .flatten()
        .map(|entry| in_delays().poly(entry))
        .max_by_key(|text| text.chars().count())
        .unwrap_or_default();
    let entry = move |i: usize, j: usize| match rows[i].get(j) {
        Some(entry) => {
            Cell { content: Cell::from(in_delays().of_poly(entry)).content, ..marked(i, j).unwrap_or_default() }
        }
        None => row_degree(&rows[i]).into(),
    };
    let heading = move |j: usize| if j < n { (j + 1).to_string() } else { "degree".into() };
    Table::grid((g.len(), n + 1), sample, heading, |i| format!("R{}", sub(i + 1)), entry)
        .divided_before(n)
        .titled("Generator")
}

fn minors_pane(found: &imbl::Vector<(Vec<usize>, Poly)>, total: usize, longest: usize) -> Table {
    let found = found.clone();
    let columns =
        [("", total.to_string()), ("columns", String::new()), ("minor", in_delays().widest_poly(longest + 1))];
    let row = move |i: usize| {
        vec![
            Cell::text(i + 1),
            Cell::text(found[i].0.iter().map(|j| j + 1).join(" ")),
            MINOR.sub(i + 1).cell(in_delays().of_poly(&found[i].1)),
        ]
    };
    Table::tableau(&columns, total, row)
}

pub fn tell(book: &mut Book, framing: &Framing) -> Told<()> {
    let code = framing.code();
    let g = framing.code().generator();
    book.method(&METHOD).show("Start", || {
        let why = "In the generator, $D$ is a delay of one step. Entry $i, j$ says which recent bits of input $i$ are \
                   added into output $j$.";
        Scene::new("The encoder")
            .pane(Table::list(summary(framing)).titled("The code"))
            .pane(encode::circuit(code, None))
            .why(why)
    })?;
    book.answer("n", code.n());
    book.answer("k", code.k());
    state_diagram::show(book, code)?;
    let catastrophic = degrees(book, g)?;
    let part = Part::new("Canonical", |now| operation(&now));
    let (Canonical { generator: canonical }, operations) = book.collect(Canonical { generator: g.to_vec() }, part)?;
    book.show("Canonical", || {
        let degree = Name::of("canonical_degree")
            .fact(external_degree(&canonical))
            .captioned("degree of the code")
            .by(Op::Sum.of(canonical.iter().map(|row| row_degree(row).into())));
        let origin = if operations.is_empty() {
            "The generator needed no change."
        } else {
            "This generator gives the same code, and is basic and reduced."
        };
        let why = format!("{origin} It is canonical: no encoder of this code has fewer cells.");
        Scene::new("A canonical generator")
            .pane(matrix_pane(&canonical, |_, _| None))
            .fact(degree)
            .why(why)
            .tone(Tone::Good)
            .line(3)
    })?;
    book.answer("canonical_generator", generator_value(&canonical));
    book.answer("canonical_degree", external_degree(&canonical));
    // A catastrophic encoder sends some light codewords only for endless inputs, which no search would finish.
    let (searched, remark) = match Convolutional::new(canonical).ok().filter(|_| catastrophic) {
        Some(sound) => (sound, " The search used the canonical encoder, since the given one is catastrophic."),
        None => (code.clone(), ""),
    };
    let distance = state_diagram::free_distance(book, &searched, remark)?;
    book.answer("free_distance", distance);
    Ok(())
}

/// Gives whether the encoder is catastrophic.
fn degrees(book: &mut Book, g: &[Vec<Poly>]) -> Told<bool> {
    let a = in_delays();
    let rows = g.to_vec();
    let external = external_degree(g);
    let part = Part::new("Minors", move |now: Moment<_>| {
        let (columns, minor): &(Vec<usize>, Poly) = now.step;
        let a = in_delays();
        let square: Value = rows.iter().map(|row| a.of_polys(columns.iter().map(|&j| &row[j]))).collect();
        let fact = MINOR
            .sub(now.index + 1)
            .fact(a.of_poly(minor))
            .by(Op::Determinant.of([square.called(format!("columns {}", columns.iter().map(|j| j + 1).join(", ")))]));
        let chosen = columns.clone();
        let why = "A minor is the determinant of $k$ columns. Adding one row to another leaves the minors as they \
                   are, so they speak of the code more than of the encoder.";
        Scene::new(format!(
            "The minor of column{} {}",
            if columns.len() > 1 { "s" } else { "" },
            listed(columns.iter().map(|j| j + 1))
        ))
        .pane(matrix_pane(&rows, move |_, j| chosen.contains(&j).then(|| Cell::default().tone(Tone::Marked))))
        .pane(minors_pane(now.past, now.index + 1, external).growing_to(rows[0].len()).titled("Minors"))
        .fact(fact)
        .why(why)
    });
    let found: imbl::Vector<_> = book.collect(minors(g), part)?.1.into_iter().collect();
    let nonzero = || {
        found
            .iter()
            .enumerate()
            .filter(|(_, (_, minor))| !minor.is_zero())
            .map(|(i, (_, minor))| MINOR.sub(i + 1).is(a.of_poly(minor)))
    };
    let internal = found.iter().filter_map(|(_, minor)| minor.degree()).max().unwrap_or(0);
    let gcd = common_factor(found.iter().map(|(_, minor)| minor.clone()));
    let reduced = internal == external;
    let basic = gcd == Poly::one();
    let catastrophic = gcd.terms().count() > 1;
    let scene = |title: &str| {
        Scene::new(title)
            .pane(matrix_pane(g, |_, _| None))
            .pane(minors_pane(&found, found.len(), external).unfocused().titled("Minors"))
    };
    book.show("Minors", || {
        let internal = Name::of("internal_degree")
            .fact(internal)
            .captioned("internal degree")
            .by(Op::Max.of(nonzero().map(|minor| Op::Degree.of([minor]))));
        let external = Name::of("external_degree")
            .fact(external)
            .captioned("external degree")
            .by(Op::Sum.of(g.iter().map(|row| row_degree(row).into())));
        let why = if reduced {
            "The external degree counts the encoder's cells, and cannot be below the internal one. They are equal, so \
             the generator is reduced."
        } else {
            "The external degree counts the encoder's cells. It is above the internal one, so the generator is not \
             reduced: adding rows can save cells."
        };
        let verdict = Name::of("reduced").fact(reduced).from([internal.name, external.name]);
        scene("The two degrees").facts([internal, external, verdict]).why(why).line(1)
    })?;
    book.show("Minors", || {
        let why = match (basic, catastrophic) {
            (true, _) => {
                "The minors share no factor, so the generator is basic: a circuit without feedback can undo it, and it \
                 is not catastrophic."
            }
            (_, false) => {
                "The minors share a power of $D$, so the generator is not basic. That is only a delay, so it is not \
                 catastrophic."
            }
            (_, true) => {
                "The minors share a factor that is no mere delay. So an input with endlessly many 1s has an output \
                 with only a few, and a few errors can ruin a whole message."
            }
        };
        let flags =
            [Name::of("basic").fact(basic).from([GCD]), Name::of("catastrophic").fact(catastrophic).from([GCD])];
        scene("The common factor")
            .fact(GCD.fact(a.of_poly(&gcd)).by(Op::Gcd.of(nonzero())))
            .facts(flags)
            .why(why)
            .line(2)
    })?;
    book.answer("internal_degree", internal);
    book.answer("external_degree", external);
    for (name, flag) in
        [("reduced", reduced), ("basic", basic), ("canonical", basic && reduced), ("catastrophic", catastrophic)]
    {
        book.answer(name, flag);
    }
    Ok(catastrophic)
}

fn operation(now: &Moment<Canonical>) -> Scene {
    let a = in_delays();
    let before = &now.before.generator;
    let step = now.index + 1;
    let entry = |row: usize, j: usize| a.of_poly(&before[row][j]).called(format!("R{}[{}]", sub(row + 1), j + 1));
    let plus = |row: usize, others: &[(usize, Poly)]| -> (String, Vec<Expr>) {
        let text = others
            .iter()
            .map(|(other, multiple)| {
                format!(
                    " + {}R{}",
                    if *multiple == Poly::one() { String::new() } else { format!("({})", a.poly(multiple)) },
                    sub(other + 1)
                )
            })
            .join("");
        let sum = |j| {
            others
                .iter()
                .fold(entry(row, j), |sum, (other, multiple)| sum + Expr::from(a.of_poly(multiple)) * entry(*other, j))
        };
        (text, (0..before[0].len()).map(sum).collect())
    };
    let (row, (change, workings), why, line): (usize, _, String, _) = match now.step {
        Operation::Divide { row, factor } => {
            let quotients =
                (0..before[0].len()).map(|j| Op::Div.of([entry(*row, j), a.of_poly(factor).into()])).collect();
            (
                *row,
                (format!("/({})", a.poly(factor)), quotients),
                "Every entry of this row has that factor. Dividing it out keeps the code, and takes it out of every \
                 minor."
                    .into(),
                2,
            )
        }
        Operation::Gather { row, other, multiple, factor } => {
            let why = format!(
                "Every minor has the factor ${}$, so modulo that the rows are dependent. This step works towards a \
                 row that it divides.",
                a.poly(factor)
            );
            (*row, plus(*row, &[(*other, multiple.clone())]), why, 2)
        }
        Operation::Lower { row, others } => (
            *row,
            plus(*row, others),
            "The highest terms of these rows are dependent, so this sum cancels them. The row's degree falls, which \
             saves a cell."
                .into(),
            3,
        ),
    };
    let name = move |j: usize| Name::of("R").pair(step, j + 1);
    let fact = |(j, working): (usize, Expr)| -> Fact {
        name(j).fact(a.of_poly(&now.after.generator[row][j])).by(working).captioned(format!("column {}", j + 1)).quiet()
    };
    let whole = Name::of("row")
        .sub(step)
        .fact(a.of_polys(&now.after.generator[row]))
        .captioned(format!("$R{}{change}$", sub(row + 1)));
    Scene::new(format!("Change row {}", row + 1))
        .pane(matrix_pane(&now.after.generator, move |i, j| (i == row).then(|| Cell::default().named(name(j)))))
        .extra(Pane { title: "Before".into(), ..matrix_pane(before, |_, _| None) })
        .fact(whole)
        .facts(workings.into_iter().enumerate().map(fact))
        .why(why)
        .line(line)
}
