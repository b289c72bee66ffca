//! The error values, by Forney's formula or from a linear system.

use super::{Context, EVALUATOR, LOCATOR, LOCATOR_OF, SYNDROME, roots};
use crate::algebra::{Element, Poly};
use crate::engine::Forney;
use crate::engine::reduction::RowReduction;
use crate::explain::reduction::ReductionView;
use crate::scene::{Cell, Expr, Method, Name, Op, Pane, Scene, Table, Tone};
use crate::text::{Text, power};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

static FORNEY: Method = Method {
    name: "Forney's formula",
    lines: &[
        "differentiate the locator",
        "at each root, divide the evaluator by that derivative",
        "negate the result, and correct for the position's multiplier",
    ],
    invariant: "At a root of the locator, only one term of the evaluator is not 0. That term contains the value of the \
                error there.",
};

/// An error value as a symbol, or as an element of the locators' field if it lies outside the symbols' field.
pub fn error_cell(cx: &Context, index: usize, value: Element) -> Cell {
    let shown =
        cx.checks.embedding().down(value).map_or(cx.block().large.of(value), |symbol| cx.block().symbols.of(symbol));
    cx.decoding.error_name(index).cell(shown).error_toned(value.is_zero())
}

pub(super) fn word_pane(cx: &Context, known: &[(usize, Element)], focus: Option<usize>) -> Pane {
    let (this, known) = (cx.clone(), known.to_vec());
    let cell = move |i: usize| match known.iter().find(|&&(index, _)| index == i) {
        Some(&(_, value)) => error_cell(&this, i, value),
        None if this.found.positions.contains(&i) => Cell::text("?").tone(Tone::Bad).named(roots::trial_name(&this, i)),
        None => Cell::from(this.block().symbols.of(Element::ZERO)).tone(Tone::Faint).named(roots::trial_name(&this, i)),
    };
    cx.decoding.pane(focus.or(cx.found.positions.first().copied()), cell, None)
}

const DERIVATIVE: Name = Name::shown_as("derivative", "σ′");

pub fn forney(out: &mut Recorder, cx: &Context, stage: Forney) -> Cancellable<Forney> {
    if !cx.found.positions.is_empty() {
        out.method(&FORNEY).show(Stage::Values, || {
            let fact = DERIVATIVE
                .fact(cx.block().large.of_poly(stage.derivative()))
                .by(Op::Derivative.of([cx.poly(LOCATOR, &cx.found.locator)]));
            let rule = match cx.checks.field().characteristic() {
                2 => text!(
                    "In characteristic 2, the terms of even degree drop out and the others lose one power of $x$."
                ),
                p => text!("A term $cx^i$ becomes $i·cx^(i-1)$, with the count $i$ taken modulo {p}."),
            };
            let why = text!(
                "The error positions are known, and Forney's formula gives the values. It needs the locator's formal \
                 derivative. {rule}"
            );
            forney_scene(cx, "The derivative".into(), &stage).fact(fact).why(why)
        })?;
    }
    out.run(stage, Narration::with_context(Stage::Values, cx, |cx, now| value(cx, &now)).event("value", |_, _| true))
}

fn forney_scene(cx: &Context, title: Text, stage: &Forney) -> Scene {
    let known = stage.found().to_vec();
    let derivative = stage.derivative().clone();
    let sample = cx.block().large.widest();
    let columns = columns![
        ("position", ""),
        ("$X$", sample.clone()),
        ("$ω(1/X)$", sample.clone()),
        ("$σ′(1/X)$", sample.clone()),
        ("error", sample),
    ];
    let table = Table::tableau_with(&columns, known.len(), cx, move |cx, row| {
        let ((index, value), a) = (known[row], &cx.block().large);
        let position = cx.block().position(index);
        let inverse = cx.checks.inverse_locators()[index];
        let at = |poly: &Poly| {
            if inverse.is_zero() {
                Cell::text("-")
            } else {
                Cell::from(a.of(poly.at(inverse, &a.field))).named(cx.decoding.error_name(index))
            }
        };
        let locator = LOCATOR_OF.sub(position).cell(a.of(cx.checks.locators()[index]));
        vec![Cell::text(position), locator, at(&cx.found.evaluator), at(&derivative), error_cell(cx, index, value)]
    });
    let polynomials =
        [(LOCATOR, &cx.found.locator), (DERIVATIVE, stage.derivative()), (EVALUATOR, &cx.found.evaluator)];
    let polynomials =
        polynomials.map(|(name, poly)| (text!("${}$", name.symbol()), name.cell(cx.block().large.of_poly(poly))));
    cx.scene_with(title, word_pane(cx, stage.found(), stage.found().last().map(|found| found.0)))
        .pane(table.growing_to(cx.found.positions.len()).titled("Forney's formula"))
        .beside(Table::list(polynomials.into()).titled("Polynomials"))
        .aside(cx.roots_found())
}

fn multiplier(cx: &Context, index: usize) -> Expr {
    Name::of("v").sub(cx.block().position(index)).is(cx.block().large.of(cx.checks.multipliers()[index]))
}

fn value(cx: &Context, now: &Moment<Forney>) -> Scene {
    let index = now.step.position;
    let (working, why) =
        if cx.checks.locators()[index].is_zero() { by_first_syndrome(cx, now) } else { by_formula(cx, now) };
    let mut fact = cx.decoding.error_name(index).fact(cx.block().large.of(now.step.value)).by(working);
    if cx.block().symbols.dual.is_some() {
        fact = fact.note(text!("{} in the dual basis", cx.block().symbols.element(now.step.value)));
    }
    let title = text!("The error at position {}", cx.block().position(index));
    forney_scene(cx, title, now.after).fact(fact).why(why).line(2)
}

/// The working of an error at the locator 0, and why it is so.
fn by_first_syndrome(cx: &Context, now: &Moment<Forney>) -> (Expr, Text) {
    let others = now
        .before
        .found()
        .iter()
        .map(|&(i, value)| cx.decoding.error_name(i).is(cx.block().large.of(value)) * multiplier(cx, i));
    let rest = others.fold(cx.syndrome(0), |rest, other| rest - other);
    let why = "An error at the locator 0 affects only the first syndrome. To find its value, subtract the other errors' \
         contributions from that syndrome.";
    (rest / multiplier(cx, now.step.position), why.into())
}

/// The working of any other error, and why it is so.
fn by_formula(cx: &Context, now: &Moment<Forney>) -> (Expr, Text) {
    let x = cx.locator_of(now.step.position);
    let at_root = |name, poly| cx.poly(name, poly).at(cx.block().large.of(Element::ONE).called("1") / x.clone());
    let numerator = at_root(EVALUATOR, &cx.found.evaluator);
    let denominator = at_root(DERIVATIVE, now.after.derivative());
    let idea = Text::from(if now.step.value.is_zero() {
        "The error value is 0, so this symbol needs no correction."
    } else {
        "At this root, the other errors' terms in $ω$ are 0. Dividing by $σ′$ then gives this error's value."
    });
    match cx.checks.zeros().map(|zeros| 1 - zeros.first()) {
        Some(0) => (-(numerator / denominator), idea),
        Some(exponent) => {
            let (factor, first) = (power('X', exponent), math!("{}^{}", cx.block().root_letter(), cx.first()));
            let why = text!("{idea} The factor ${factor}$ is there because the zeros start at ${first}$.");
            (-(x.pow(exponent) * numerator / denominator), why)
        }
        None => {
            let ratio = x * numerator / (multiplier(cx, now.step.position) * denominator);
            (-ratio, text!("{idea} The position's multiplier $v$ is divided out."))
        }
    }
}

pub fn linear(out: &mut Recorder, cx: &Context, stage: RowReduction) -> Cancellable<RowReduction> {
    const SYSTEM: Name = Name::of("V");
    let this = cx.clone();
    let count = cx.found.positions.len();
    if count == 0 {
        return Ok(stage);
    }
    let heading = move |j: usize| {
        this.found.positions.get(j).map_or("=".into(), |&index| this.decoding.error_name(index).label().into())
    };
    let above = |known: &[(usize, Element)]| cx.scene_with("", word_pane(cx, known, None)).panes().cloned().collect();
    let reducing = ReductionView {
        divider: Some(count),
        above: above(&[]),
        ..ReductionView::new(Stage::Values, "Equations for the values", SYSTEM, &cx.block().large).headed(heading)
    };
    let why = text!(
        "Now that the positions are known, each syndrome gives a linear equation in the error values. The first {} \
         enough.",
        if count == 1 { "one is".into() } else { text!("{count} are") }
    );
    let fact = SYSTEM.fact(cx.block().large.of_matrix(&stage.matrix)).from([SYNDROME, LOCATOR_OF]);
    out.show(Stage::Values, || reducing.scene("The equations", &stage.matrix).fact(fact).why(why))?;
    let solved = reducing.run(out, stage)?;
    out.show(Stage::Values, || {
        let known: Vec<_> = cx.found.positions.iter().copied().zip(solved.solution()).collect();
        let facts = known
            .iter()
            .map(|&(index, value)| cx.decoding.error_name(index).fact(cx.block().large.of(value)).from([SYSTEM]));
        ReductionView { above: above(&known), ..reducing }
            .scene("The values", &solved.matrix)
            .facts(facts)
            .why("Each row now contains just one unknown, and the last column gives its value.")
            .line(3)
    })?;
    Ok(solved)
}
