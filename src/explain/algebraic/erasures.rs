//! The erasure locator and the modified syndromes.

use std::sync::Arc;

use super::{Context, LOCATOR_OF, MODIFIED, syndromes};
use crate::algebra::{Element, Poly};
use crate::engine::{ErasureStep, Erasures, Findings};
use crate::explain::scene::{Cell, Expr, Method, Name, Scene, Table};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::counted;

static METHOD: Method = Method {
    name: "Erasures",
    lines: &[
        "multiply $1 - X_i x$ together over the erased positions",
        "multiply that by $S(x)$, modulo $x^(d-1)$, giving $T(x)$",
    ],
    invariant: "With $s$ erasures, the coefficients of $T(x)$ from $x^s$ up depend on the errors alone.",
};

pub fn tell(book: &mut Book, cx: &Context, stage: Erasures) -> Told<Erasures> {
    let cx = cx.clone();
    book.method(&METHOD).run(stage, Part::new("Erasures", move |now| scene(&cx, &now)))
}

/// The product of the first so many factors. The last is the erasure locator itself.
fn partial(cx: &Context, factors: usize) -> Name {
    if factors == cx.erased() { cx.erasure_name() } else { Name::shown_as("Gamma", cx.letters.erasures).sub(factors) }
}

fn scene(cx: &Context, now: &Moment<Erasures>) -> Scene {
    let a = &cx.large;
    let taken = cx.erased().min(now.index + 1);
    let this = cx.clone();
    let latest = now.after.locator().clone();
    let heading = cx.say("product $Γ$");
    let columns =
        [("position", String::new()), ("locator $X$", a.widest()), (&heading[..], a.widest_poly(cx.erased() + 1))];
    let tableau = Table::tableau(&columns, taken, move |row| {
        let f = this.checks.field();
        let erased = this.received.erased();
        let locators = this.checks.locators();
        // Dividing the later factors out again costs less than keeping every product.
        let factor = |&i: &usize| Poly::new([Element::ONE, f.neg(locators[i])]);
        let product = erased[row + 1..taken].iter().fold(latest.clone(), |product, i| product.div_rem(&factor(i), f).0);
        let position = this.position(erased[row]);
        vec![
            Cell::text(position),
            LOCATOR_OF.sub(position).cell(this.large.of(locators[erased[row]])),
            partial(&this, row + 1).cell(this.large.of_poly(&product)),
        ]
    });
    let tableau = tableau.growing_to(cx.erased());
    match *now.step {
        ErasureStep::Factor(index) => {
            let factor = Expr::from(a.of(Element::ONE)) - cx.locator_of(index) * cx.x_to(1);
            let working =
                if now.index == 0 { factor } else { cx.poly(partial(cx, now.index), now.before.locator()) * factor };
            let why = match now.index {
                _ if cx.checks.locators()[index].is_zero() => {
                    "This position's locator is 0, so its factor is just 1. It still uses up a check."
                }
                0 => {
                    "Each position has a locator $X$ that stands for it. An erasure is an error whose place is known, \
                     so its factor $1 - Xx$ of the error locator can be written down at once."
                }
                _ => {
                    "One more known place gives one more factor. Each erasure costs one check, where an error of \
                     unknown place costs two."
                }
            };
            cx.scene_with(format!("Erasure at position {}", cx.position(index)), cx.plain_pane(Some(index)))
                .pane(tableau.titled("Erasure locator"))
                .facts(cx.locator_fact(index))
                .fact(partial(cx, taken).fact(a.of_poly(now.after.locator())).by(working))
                .why(why)
        }
        ErasureStep::Modified => {
            let modified = now.after.modified_syndromes().cloned().unwrap_or_default();
            let s = syndromes::polynomial(cx);
            let count = cx.checks.count();
            let fact = MODIFIED
                .fact(a.of_poly(&modified))
                .by(cx.poly(cx.erasure_name(), now.after.locator()) * s.known() % cx.x_to(count));
            let why = match count.checked_sub(cx.erased()) {
                None => "There are more erasures than checks, so the decode cannot succeed.".into(),
                Some(0) => "The erasures use up every check, so none is left to look for errors with.".into(),
                Some(left) => format!(
                    "Multiplying by $Γ$ takes the erasures out of all but the lowest terms. The top {} of $T$ see \
                     only the errors.",
                    counted(left, "coefficient")
                ),
            };
            let found = Findings {
                erasure_locator: Some(now.after.locator().clone()),
                modified_syndromes: modified,
                ..(*cx.found).clone()
            };
            let cx = Context { found: Arc::new(found), ..cx.clone() };
            cx.scene("Modified syndromes")
                .pane(tableau.unfocused().titled("Erasure locator"))
                .facts([s, fact])
                .why(cx.say(why))
                .line(1)
        }
    }
}
