//! The locator and the evaluator.

use super::{Context, SYNDROME, euclid, massey, peterson, syndromes};
use crate::algebra::{Element, Poly};
use crate::engine::{Locator, LocatorStep, Solver};
use crate::explain::scene::{Cell, Expr, Method, Name, Pane, Scene, Table, Value};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::counted;

static METHOD: Method = Method {
    name: "Locator and evaluator",
    lines: &[
        "scale the solution so that its constant term is 1, and multiply the erasures in",
        "the evaluator is the locator times $S(x)$, modulo $x^(d-1)$",
    ],
    invariant: "The locator is $∏(1 - X_i x)$ over the wrong positions. It says where they are, and the evaluator \
                says by how much.",
};

pub fn tell(book: &mut Book, cx: &Context, stage: Locator) -> Told<Locator> {
    // Euclid's last row is named by its number, which the degrees alone do not give.
    let row = match book.report.get("quotients") {
        Some(Value::List(rows)) => rows.len(),
        _ => 0,
    };
    let cx = cx.clone();
    book.method(&METHOD).run(stage, Part::new("Locator", move |now| scene(&cx, row, &now)))
}

pub fn pane(cx: &Context, locator: Option<&Poly>, evaluator: Option<&Poly>) -> Pane {
    let row = |role: &str, name: Name, poly: Option<&Poly>| {
        (
            format!("{role} ${}(x)$", name.letter),
            poly.map_or_else(Cell::pending, |poly| name.cell(cx.large.of_poly(poly))),
        )
    };
    let erasures = cx.found.erasure_locator.as_ref().map(|gamma| row("erasures", cx.erasure_name(), Some(gamma)));
    let rows = [row("syndromes", SYNDROME, Some(&Poly::new(&cx.found.syndromes)))].into_iter().chain(erasures);
    Table::list(
        rows.chain([row("locator", cx.locator_name(), locator), row("evaluator", cx.evaluator_name(), evaluator)])
            .collect(),
    )
    .titled("Polynomials")
}

fn scene(cx: &Context, row: usize, now: &Moment<Locator>) -> Scene {
    let a = &cx.large;
    let solution = &now.after.solution;
    let count = cx.checks.count();
    let solved = match cx.solver {
        Solver::Euclid => euclid::COFACTOR.sub(row),
        Solver::BerlekampMassey => massey::CONNECTION.sub(count.saturating_sub(cx.erased())),
        Solver::Peterson => peterson::SOLUTION,
    };
    let solved = cx.poly(solved, &solution.locator);
    let scaled =
        |poly: Expr| if cx.solver == Solver::Euclid { poly / solved.clone().at(a.of(Element::ZERO)) } else { poly };
    let scene = |title| cx.scene(title).pane(pane(cx, now.after.locator.as_ref(), now.after.evaluator.as_ref()));
    match now.step {
        LocatorStep::Locator(locator) => {
            let working = now
                .after
                .erasure_locator
                .iter()
                .fold(scaled(solved.clone()), |errors, gamma| errors * cx.poly(cx.erasure_name(), gamma));
            let origin = if cx.solver == Solver::Euclid {
                "Scaled to constant term 1, the cofactor is the locator. "
            } else {
                ""
            };
            let meaning = match (solution.locator.len() - 1, cx.erased()) {
                (0, 0) => "$σ$ is 1, which has no roots, so it points at no position.".into(),
                (errors, 0) => format!(
                    "$σ$ has a factor $1 - Xx$ for each wrong position, so its degree promises {}.",
                    counted(errors, "error")
                ),
                (errors, _) => {
                    format!("Times $Γ$ it has a factor $1 - Xx$ for each erasure and for {}.", counted(errors, "error"))
                }
            };
            scene("The locator")
                .fact(cx.locator_name().fact(a.of_poly(locator)).by(working))
                .why(cx.say(format!("{origin}{meaning}")))
        }
        LocatorStep::Evaluator(evaluator) => {
            let (working, origin) = match (&solution.evaluator, &now.after.locator) {
                (Some(remainder), _) => (
                    scaled(cx.poly(euclid::REMAINDER.sub(row), remainder)),
                    "The last remainder, scaled in the same way, is the evaluator.",
                ),
                (None, locator) => {
                    let product = cx.poly(cx.locator_name(), &locator.clone().unwrap_or_default())
                        * cx.poly(SYNDROME, &now.after.syndromes);
                    (product % cx.x_to(count), "The key equation gives the evaluator.")
                }
            };
            let syndromes = (cx.solver != Solver::Euclid && cx.erased() == 0).then(|| syndromes::polynomial(cx));
            let why = format!(
                "{origin} Where $σ$ says which symbols are wrong, $ω$ holds what is needed to say by how much."
            );
            scene("The evaluator")
                .facts(syndromes)
                .fact(cx.evaluator_name().fact(a.of_poly(evaluator)).by(working))
                .why(cx.say(why))
                .line(1)
        }
    }
}
