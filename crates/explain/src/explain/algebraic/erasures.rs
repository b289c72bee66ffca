//! The erasure locator and the modified syndromes.

use std::sync::Arc;

use super::{Context, ERASURE_LOCATOR, LOCATOR_OF, MODIFIED, syndromes};
use crate::algebra::{Element, Poly};
use crate::engine::{ErasureStep, Erasures, Findings};
use crate::scene::{Cell, Expr, Method, Name, Scene, Table};
use crate::text::counted;
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

static METHOD: Method = Method {
    name: "Erasures",
    lines: &[
        "multiply $1 - X_i x$ together over the erased positions",
        "multiply that by $S(x)$, modulo $x^(d-1)$, giving $T(x)$",
    ],
    invariant: "With $s$ erasures, the coefficients of $T(x)$ from $x^s$ up depend on the errors alone.",
};

pub fn tell(out: &mut Recorder, cx: &Context, stage: Erasures) -> Cancellable<Erasures> {
    out.method(&METHOD).run(stage, Narration::with_context(Stage::Erasures, cx, |cx, now| scene(cx, &now)))
}

/// The product of the first few factors. The product of them all is the erasure locator.
fn partial(cx: &Context, factors: usize) -> Name {
    if factors == cx.erased() { ERASURE_LOCATOR } else { Name::shown_as("Gamma", "Γ").sub(factors) }
}

fn scene(cx: &Context, now: &Moment<Erasures>) -> Scene {
    match *now.step {
        ErasureStep::Factor(index) => factor_scene(cx, now, index),
        ErasureStep::Modified => modified_scene(cx, now.after),
    }
}

/// `latest` is the product of the factors that have been taken.
fn tableau(cx: &Context, taken: usize, latest: Poly) -> Table {
    let a = &cx.block().large;
    let columns =
        columns![("position", ""), ("locator $X$", a.widest()), ("product $Γ$", a.widest_poly(cx.erased() + 1))];
    let table = Table::tableau_with(&columns, taken, cx, move |cx, row| {
        let (f, erased, locators) = (cx.checks.field(), cx.decoding.received.erased(), cx.checks.locators());
        // Dividing the later factors out again costs less than keeping every product.
        let factor = |&i: &usize| Poly::new([Element::ONE, f.neg(locators[i])]);
        let product = erased[row + 1..taken].iter().fold(latest.clone(), |product, i| product.div_rem(&factor(i), f).0);
        let position = cx.block().position(erased[row]);
        vec![
            Cell::text(position),
            LOCATOR_OF.sub(position).cell(cx.block().large.of(locators[erased[row]])),
            partial(cx, row + 1).cell(cx.block().large.of_poly(&product)),
        ]
    });
    table.growing_to(cx.erased())
}

fn factor_scene(cx: &Context, now: &Moment<Erasures>, index: usize) -> Scene {
    let (a, earlier) = (&cx.block().large, now.index);
    let factor = Expr::from(a.of(Element::ONE)) - cx.locator_of(index) * cx.x_to(1);
    let working = if earlier == 0 { factor } else { cx.poly(partial(cx, earlier), now.before.locator()) * factor };
    let why = match earlier {
        _ if cx.checks.locators()[index].is_zero() => {
            "This position's locator is 0, so its factor is just 1. The erasure still uses up one check."
        }
        0 => {
            "Each position is labelled by a field element, its locator $X$. An erasure is an error whose position is \
             known, so we can write down its factor $1 - Xx$ of the locator polynomial at once."
        }
        _ => {
            "Each further erasure gives one more factor. An erasure uses up one check, while an error at an unknown \
             position uses up two."
        }
    };
    cx.scene_with(text!("Erasure at position {}", cx.block().position(index)), cx.decoding.plain_pane(Some(index)))
        .pane(tableau(cx, earlier + 1, now.after.locator().clone()).titled("Erasure locator"))
        .facts(cx.locator_fact(index))
        .fact(partial(cx, earlier + 1).fact(a.of_poly(now.after.locator())).by(working))
        .why(why)
}

fn modified_scene(cx: &Context, done: &Erasures) -> Scene {
    let (locator, count) = (done.locator(), cx.checks.count());
    let modified_syndromes = done.modified_syndromes().cloned().unwrap_or_default();
    let s = syndromes::polynomial(cx);
    let working = cx.poly(ERASURE_LOCATOR, locator) * s.known() % cx.x_to(count);
    let t = MODIFIED.fact(cx.block().large.of_poly(&modified_syndromes)).by(working);
    let why = match count.checked_sub(cx.erased()) {
        None => text!("There are more erasures than checks, so the decode cannot succeed."),
        Some(0) => text!("The erasures use up every check, so no checks are left for finding errors."),
        Some(left) => text!(
            "After multiplying by $Γ$, the erasures affect only the lowest terms. In the top {} of $T$, only the \
             errors have any effect.",
            counted(left, "coefficient")
        ),
    };
    let found = Findings { erasure_locator: Some(locator.clone()), modified_syndromes, ..(*cx.found).clone() };
    Context { found: Arc::new(found), ..cx.clone() }
        .scene("Modified syndromes")
        .pane(tableau(cx, cx.erased(), locator.clone()).unfocused().titled("Erasure locator"))
        .facts([s, t])
        .why(why)
        .line(1)
}
