//! Binary BCH as it is taught: half the syndromes, half the iterations, and no values to find.

use super::massey::{CONNECTION, DISCREPANCY, LENGTH};
use super::{Context, LOCATOR, locator, roots, values};
use crate::algebra::{Element, Poly};
use crate::engine::BerlekampRow;
use crate::engine::berlekamp::Berlekamp;
use crate::scene::{Cell, Expr, Fact, Method, Op, Scene, Table, Tone};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Past, Recorder, Stage};

static METHOD: Method = Method {
    name: "Berlekamp's binary iteration",
    lines: &[
        "start from two rows with $C = 1$, whose $Δ$ are 1 and $S₁$",
        "if $Δ = 0$, keep $C$",
        "else cancel $Δ$ using the earlier row with non-zero $Δ$ and the largest $2μ - L$",
        "after $t$ rows, $C$ is the locator: flip the bits that its roots mark",
    ],
    invariant: "Row $μ$ fits the first $2μ$ syndromes. In a binary code, a row that fits an odd-numbered syndrome also \
                fits the next one.",
};

/// The iteration's number μ, as the table shows it.
fn number(row: &BerlekampRow) -> Text {
    if row.fitted < 0 { "-1/2".into() } else { (row.fitted / 2).into() }
}

/// The subscript of a row's facts, which is −1 for the first.
fn subscript(row: &BerlekampRow) -> i64 {
    row.fitted.div_euclid(2)
}

fn table(cx: &Context, start: &Berlekamp, past: &Past<BerlekampRow>, used: Option<i64>, title: Text) -> Scene {
    let (a, first, past, t) =
        (cx.block().large.clone(), [start.saved.clone(), start.row.clone()], past.clone(), cx.checks.count() / 2);
    let columns = columns![
        ("$μ$", "-1/2"),
        ("locator so far $C(x)$", a.widest_poly(t + 1)),
        ("discrepancy $Δ$", a.widest()),
        ("length $L$", ""),
        ("$2μ - L$", ""),
        ("", "used"),
    ];
    let table = Table::tableau(&columns, past.len() + 2, move |i| {
        let row = first.get(i).unwrap_or_else(|| &past[i - 2]);
        vec![
            Cell::text(number(row)),
            CONNECTION.sub(subscript(row)).cell(a.of_poly(&row.locator)),
            row.discrepancy.map_or_else(Cell::default, |value| DISCREPANCY.sub(subscript(row)).cell(a.of(value))),
            LENGTH.sub(subscript(row)).cell(row.length),
            Cell::text(row.lead()),
            Cell::text(if used == Some(row.fitted) { "used" } else { "" }).tone(Tone::Marked),
        ]
    });
    let scene = Scene::new(title).extra(cx.decoding.plain_pane(None)).pane(cx.syndrome_pane(&cx.found.syndromes));
    scene.pane(table.growing_to(t + 2).titled("Berlekamp's table"))
}

/// How far a locator misses a syndrome, counted from 0.
pub fn miss(cx: &Context, locator: &Poly, newest: usize) -> Expr {
    let term = |(i, c): (usize, Element)| match i {
        0 => cx.syndrome(newest),
        _ => cx.block().large.of(c).called(math!("c_{i}")) * cx.syndrome(newest - i),
    };
    Op::Sum.of(locator.terms().filter(|&(i, _)| i <= newest).map(term))
}

fn discrepancy(cx: &Context, row: &BerlekampRow) -> Option<Fact> {
    let fact = DISCREPANCY.sub(subscript(row)).fact(cx.block().large.of(row.discrepancy?));
    let Ok(newest) = usize::try_from(row.fitted) else { return Some(fact.quiet()) };
    Some(fact.by(miss(cx, &row.locator, newest)).from([CONNECTION.sub(subscript(row))]))
}

pub fn tell(out: &mut Recorder, cx: &Context, start: Berlekamp) -> Cancellable<Berlekamp> {
    out.method(&METHOD).show(Stage::Berlekamp, || {
        let rows = [&start.saved, &start.row];
        let given = rows.into_iter().flat_map(|row| {
            [
                CONNECTION.sub(subscript(row)).fact(cx.block().large.of_poly(&row.locator)),
                LENGTH.sub(subscript(row)).fact(0),
            ]
        });
        let why = "Each row is a guess at the locator, and $Δ$ is its discrepancy at the next odd-numbered syndrome. \
                   The even-numbered syndromes can be skipped, so we need one row for each error that the code can \
                   correct.";
        table(cx, &start, &Past::default(), None, "The first two rows".into())
            .facts(given.map(Fact::quiet))
            .facts(rows.into_iter().filter_map(|row| discrepancy(cx, row)))
            .why(why)
    })?;
    let first = start.clone();
    let done =
        out.run(start, Narration::with_context(Stage::Berlekamp, cx, move |cx, now| iteration(cx, &first, &now)))?;
    out.show(Stage::Locator, || {
        let BerlekampRow { locator: found, length, .. } = &done.row;
        let fact =
            LOCATOR.fact(cx.block().large.of_poly(found)).by(cx.poly(CONNECTION.sub(subscript(&done.row)), found));
        let why = text!(
            "The last row is the locator, and its length tells us to expect {}. We correct a wrong bit by flipping it, \
             so no evaluator is needed.",
            counted(*length, "error")
        );
        cx.scene("The locator").pane(locator::pane(cx, Some(found), None)).fact(fact).why(why).line(3)
    })?;
    Ok(done)
}

fn iteration(cx: &Context, start: &Berlekamp, now: &Moment<Berlekamp>) -> Scene {
    let (a, row, Berlekamp { row: last, saved, .. }) = (&cx.block().large, now.step, now.before);
    let locator = |row: &BerlekampRow| cx.poly(CONNECTION.sub(subscript(row)), &row.locator);
    let length = |row: &BerlekampRow| LENGTH.sub(subscript(row)).is(row.length);
    let missed = |row: &BerlekampRow| DISCREPANCY.sub(subscript(row)).is(a.of(row.discrepancy.unwrap_or_default()));
    let (fits, shift) = (last.discrepancy == Some(Element::ZERO), (last.fitted - saved.fitted) as usize);
    let term = cx.syndrome(last.fitted as usize).rule(1);
    let (workings, why) = if fits {
        ([locator(last), length(last)], text!("Row {} already fits ${term}$, so it is kept.", number(last)))
    } else {
        let correction = Op::Product.of([missed(last) / missed(saved), cx.x_to(shift).into(), locator(saved)]);
        let why = text!(
            "Row {} does not fit ${term}$. Among the earlier rows with a non-zero discrepancy, row {} has the largest \
             $2μ - L$, so using it for the correction keeps the locator shortest.",
            number(last),
            number(saved)
        );
        ([locator(last) + correction, Op::Max.of([length(last), length(saved) + shift])], why)
    };
    let facts =
        [CONNECTION.sub(subscript(row)).fact(a.of_poly(&row.locator)), LENGTH.sub(subscript(row)).fact(row.length)];
    let scene = table(cx, start, now.past, (!fits).then_some(saved.fitted), text!("Row {}", number(row)));
    cx.true_locator()(scene, &row.locator)
        .facts(facts.into_iter().zip(workings).map(|(fact, working)| fact.by(working)))
        .facts(discrepancy(cx, row))
        .why(why)
        .line(if fits { 1 } else { 2 })
}

/// The step that flips the wrong bits. A binary code does not need Forney's formula.
pub fn flip(out: &mut Recorder, cx: &Context) -> Cancellable<()> {
    out.method(&METHOD).show(Stage::Values, || {
        let ones: Vec<_> = cx.found.positions.iter().map(|&index| (index, Element::ONE)).collect();
        let fact = |&(index, one): &(usize, Element)| {
            cx.decoding.error_name(index).fact(cx.block().symbols.of(one)).from([roots::trial_name(cx, index)])
        };
        cx.scene_with("Flip the bits", values::word_pane(cx, &ones, None))
            .pane(locator::pane(cx, Some(&cx.found.locator), None))
            .facts(ones.iter().map(fact))
            .why("A wrong bit has only one other value, so every error is 1, and Forney's formula is not needed.")
            .line(3)
    })
}
