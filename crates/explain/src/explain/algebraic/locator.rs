//! The locator and the evaluator.

use super::{Context, ERASURE_LOCATOR, EVALUATOR, LOCATOR, SYNDROME, euclid, massey, peterson, syndromes, wheel};
use crate::algebra::{Element, Poly};
use crate::engine::{Locator, LocatorStep, Solver};
use crate::scene::{Cell, Expr, Method, Name, Pane, Quantity, Scene, Table, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

static METHOD: Method = Method {
    name: "Locator and evaluator",
    lines: &[
        "scale the solution to have constant term 1, and multiply by the erasure locator",
        "the evaluator is the locator times $S(x)$, modulo $x^(d-1)$",
    ],
    invariant: "The locator is $∏(1 - X_i x)$ over the wrong positions. It gives the error positions, and the \
                evaluator gives the error values.",
};

pub fn tell(out: &mut Recorder, cx: &Context, stage: Locator) -> Cancellable<Locator> {
    // Euclid's last row is named by its number, which the degrees alone do not give.
    let row = match out.report.get(Quantity::Quotients) {
        Some(Value::List(rows)) => rows.len(),
        _ => 0,
    };
    out.method(&METHOD).run(stage, Narration::with_context(Stage::Locator, cx, move |cx, now| scene(cx, row, &now)))
}

pub fn pane(cx: &Context, locator: Option<&Poly>, evaluator: Option<&Poly>) -> Pane {
    let row = |role: &str, name: Name, poly: Option<&Poly>| {
        let cell = poly.map_or_else(Cell::pending, |poly| name.cell(cx.block().large.of_poly(poly)));
        cell.labelled(text!("{role} ${}(x)$", name.symbol()))
    };
    let mut rows = vec![row("syndromes", SYNDROME, Some(&Poly::new(&cx.found.syndromes)))];
    rows.extend(cx.found.erasure_locator.iter().map(|gamma| row("erasures", ERASURE_LOCATOR, Some(gamma))));
    rows.push(row("locator", LOCATOR, locator));
    rows.extend((!cx.is_binary()).then(|| row("evaluator", EVALUATOR, evaluator)));
    Table::list(rows).titled("Polynomials")
}

fn scene(cx: &Context, row: usize, now: &Moment<Locator>) -> Scene {
    let name = match cx.solver {
        Solver::Euclid => euclid::COFACTOR.sub(row),
        Solver::BerlekampMassey | Solver::BinaryBerlekamp => {
            massey::CONNECTION.sub(cx.checks.count().saturating_sub(cx.erased()))
        }
        Solver::Peterson => peterson::SOLUTION,
    };
    let solved = name.recurring(cx.block().large.of_poly(&now.after.solution.locator));
    let scene = match now.step {
        LocatorStep::Locator(locator) => locator_scene(cx, now.after, solved, locator),
        LocatorStep::Evaluator(evaluator) => evaluator_scene(cx, now.after, (row, solved), evaluator),
    };
    scene.pane(pane(cx, now.after.locator.as_ref(), now.after.evaluator.as_ref())).aside(wheel::before_search(cx))
}

fn constant_term(cx: &Context, poly: Expr) -> Expr {
    poly.at(cx.block().large.of(Element::ZERO))
}

/// `solved` is what the solver gave for the errors alone.
fn locator_scene(cx: &Context, stage: &Locator, solved: Expr, locator: &Poly) -> Scene {
    let (errors, origin) = match cx.solver {
        Solver::Euclid => {
            let role = Text::from(if cx.erased() == 0 { "the locator" } else { "the errors' own locator $C$" });
            (
                solved.clone() / constant_term(cx, solved),
                text!(
                    "After scaling to make its constant term 1, the \
                cofactor is {role}. "
                ),
            )
        }
        _ => (solved, Text::default()),
    };
    let working = match &stage.erasure_locator {
        Some(gamma) => errors * cx.poly(ERASURE_LOCATOR, gamma),
        None => errors,
    };
    let degree = stage.solution.locator.len() - 1;
    let errors = counted(degree, "error");
    let meaning = match (degree, cx.erased()) {
        (0, 0) => "$σ$ is 1, which has no roots, so it marks no position as wrong.".into(),
        (_, 0) => text!(
            "$σ$ has a factor $1 - Xx$ for each wrong position, so its degree tells us to expect \
                         {errors}."
        ),
        _ => text!("After multiplying by $Γ$, the locator has a factor $1 - Xx$ for each erasure and for {errors}."),
    };
    let has_zero = cx.checks.locators().contains(&Element::ZERO);
    let exception =
        if has_zero { " The position with the locator 0 adds no factor, so it is not counted." } else { "" };
    let fact = LOCATOR.fact(cx.block().large.of_poly(locator)).by(working);
    cx.scene("The locator").fact(fact).why(text!("{origin}{meaning}{exception}"))
}

fn evaluator_scene(cx: &Context, stage: &Locator, (row, solved): (usize, Expr), evaluator: &Poly) -> Scene {
    let (working, origin) = if let Some(remainder) = &stage.solution.evaluator {
        let scaled = cx.poly(euclid::REMAINDER.sub(row), remainder) / constant_term(cx, solved);
        (scaled, "The last remainder, scaled in the same way, is the evaluator.")
    } else {
        let locator = cx.poly(LOCATOR, &stage.locator.clone().unwrap_or_default());
        (
            locator * cx.poly(SYNDROME, &stage.syndromes) % cx.x_to(cx.checks.count()),
            "The key equation gives the evaluator.",
        )
    };
    let why = text!(
        "{origin} The locator $σ$ tells us which symbols are wrong, and $ω$ lets us work out the error \
                     values."
    );
    cx.scene("The evaluator")
        .facts((cx.solver != Solver::Euclid && cx.erased() == 0).then(|| syndromes::polynomial(cx)))
        .fact(EVALUATOR.fact(cx.block().large.of_poly(evaluator)).by(working))
        .why(why)
        .line(1)
}
