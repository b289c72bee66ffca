//! The monomials that Q may have, counted against the conditions on it.

use super::{ListDecoding, RADIUS, monomial, reasons};
use crate::engine::Aim;
use crate::engine::list::{Shape, johnson};
use crate::scene::{Cell, Expr, Fact, Name, Op, Pane, Scene, Table, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Recorder, Stage};

pub const MULTIPLICITY: Name = Name::of("s");
pub const AGREEMENTS: Name = Name::of("t");
pub const DEGREE: Name = Name::of("D");

pub fn tell(out: &mut Recorder, search: &ListDecoding) -> Cancellable<()> {
    let shape = search.shape;
    out.reason(Stage::Monomials, &shape, reasons::counting).show(Stage::Monomials, || goal(search).line(1))?;
    out.show(Stage::Monomials, || bound(shape).line(1))?;
    out.show(Stage::Monomials, || tally(shape).line(1))
}

fn points(shape: Shape) -> Expr {
    Value::from(shape.points).called("N")
}

/// The least multiplicity for each radius beyond half the distance.
fn reaches(shape: Shape) -> Pane {
    const MOST_ROWS: usize = 40;
    let (points, k) = (shape.points, shape.weight + 1);
    let first = ((points - k) / 2).min(shape.radius).max(shape.radius.saturating_sub(MOST_ROWS / 2));
    let last = johnson(points, k).unwrap_or(0).min(first + MOST_ROWS);
    let columns = columns![("radius $τ$", ""), ("multiplicity $s$", ""), ("longest list", ""), ("conditions", "")];
    let table = Table::tableau(&columns, last + 1 - first, move |i| {
        let radius = first + i;
        let row = if radius == shape.radius { Some(shape) } else { Aim::default().shape(points, k, radius) };
        let numbers = row.into_iter().flat_map(|row| [row.multiplicity, row.list, row.conditions()]);
        [radius]
            .into_iter()
            .chain(numbers)
            .map(|number| Cell::text(number).tone_if(radius != shape.radius, Tone::Faint))
            .collect()
    });
    table.focused(shape.radius - first).titled("What each radius takes")
}

fn goal(search: &ListDecoding) -> Scene {
    let shape = search.shape;
    let radius = RADIUS.fact(shape.radius).note("the most errors");
    let agreements =
        AGREEMENTS.fact(shape.agreements()).by(points(shape) - radius.known()).note("points that are right");
    let multiplicity = MULTIPLICITY.fact(shape.multiplicity).quiet();
    let why = text!(
        "At most one codeword lies within {} of the word. To find all the codewords within distance {}, we look for a \
         curve $Q(x, y) = 0$ that passes {} through each of the $N = {}$ points.",
        counted(search.points.samples.radius, "error"),
        shape.radius,
        times(shape.multiplicity),
        shape.points
    );
    Scene::new("How far to look")
        .pane(reaches(shape))
        .beside(search.points.plot().pane())
        .facts([radius, multiplicity, agreements])
        .why(why)
}

pub fn times(count: usize) -> Text {
    match count {
        1 => "once".into(),
        2 => "twice".into(),
        _ => text!("{count} times"),
    }
}

/// The monomials as a staircase, a row for each power of y.
pub fn staircase(shape: Shape) -> Pane {
    const MOST_DOTS: usize = 40;
    let widest = shape.row(0);
    let room = " ".repeat(if 2 * widest <= MOST_DOTS { 2 * widest } else { widest.min(MOST_DOTS) });
    let columns = columns![("from", ""), ("to", ""), ("count", ""), ("monomials", room)];
    let table = Table::tableau(&columns, shape.list + 1, move |i| {
        let j = shape.list - i;
        let count = shape.row(j);
        let picture = match widest {
            _ if 2 * widest <= MOST_DOTS => Cell::text("● ".repeat(count)),
            ..=MOST_DOTS => Cell::text("●".repeat(count)),
            _ => Cell::bar(count as f64 / widest as f64),
        };
        vec![Cell::text(monomial([0, j])), Cell::text(monomial([count - 1, j])), Cell::from(count), picture]
    });
    table.unfocused().titled("The monomials of $Q$")
}

pub fn degree(shape: Shape) -> Fact {
    DEGREE.fact(shape.degree()).by(MULTIPLICITY.is(shape.multiplicity) * AGREEMENTS.is(shape.agreements()) - 1)
}

fn bound(shape: Shape) -> Scene {
    let why = text!(
        "A message $f$ has degree at most {}, so substituting it for $y$ in $x^i y^j$ gives degree at most $i + {}j$. \
         This is the monomial's weighted degree. $Q$ may use the monomials of weighted degree at most $D$.",
        shape.weight,
        shape.weight
    );
    Scene::new("The degree that $Q$ may have").pane(staircase(shape)).fact(degree(shape)).why(why)
}

pub fn counts(shape: Shape) -> [Fact; 2] {
    let s = || MULTIPLICITY.is(shape.multiplicity);
    let each = if shape.multiplicity == 1 { points(shape) } else { Op::Product.of([points(shape), s(), s() + 1]) / 2 };
    let rows = Op::Sum.of((0..=shape.list).map(|j| Expr::from(shape.row(j))));
    [
        Name::of("monomials").fact(shape.monomials()).by(rows).from([DEGREE]),
        Name::of("conditions").fact(shape.conditions()).by(each),
    ]
}

fn tally(shape: Shape) -> Scene {
    let why = text!(
        "There are more unknown coefficients than linear conditions, so some non-zero $Q$ meets them all. Its degree \
         in $y$ is at most {}, so the list has at most that many codewords.",
        shape.list
    );
    Scene::new("Count the monomials").pane(staircase(shape)).facts(counts(shape)).why(why)
}
