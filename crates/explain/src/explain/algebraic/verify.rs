//! The check that the error found leaves a codeword.

use super::values::word_pane;
use super::{Context, SYNDROME, locator};
use crate::algebra::Element;
use crate::engine::{Verify, VerifyStep};
use crate::explain::block::reason;
use crate::scene::{Cell, Expr, Method, Name, Pane, Scene, Table, Tone, Value};
use crate::text::counted;
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

static METHOD: Method = Method {
    name: "Verification",
    lines: &[
        "subtract the error from the received \
              word",
        "check that the result is a codeword within the decoding radius",
    ],
    invariant: "With too many errors, the earlier stages can give a wrong answer, so the decoder checks the result.",
};

pub fn tell(out: &mut Recorder, cx: &Context, stage: Verify) -> Cancellable<Verify> {
    out.method(&METHOD).run(stage, Narration::with_context(Stage::Codeword, cx, |cx, now| check(cx, &now)))
}

/// Each wrong index with its value in the large field.
fn errors(cx: &Context) -> Vec<(usize, Element)> {
    cx.found.positions.iter().copied().zip(cx.found.values.iter().copied()).collect()
}

fn comparison(cx: &Context) -> Pane {
    let errors = errors(cx);
    let columns = columns![
        ("j", cx.first() + cx.checks.count() as i64),
        ("of the word", cx.block().large.widest()),
        ("of the error", cx.block().large.widest()),
        ("", "differ"),
    ];
    let table = Table::tableau_with(&columns, cx.checks.count(), cx, move |cx, j| {
        let subscript = cx.first() + j as i64;
        let given = cx.found.syndromes[j];
        let found = cx.checks.sparse_syndrome(errors.iter().copied(), j);
        vec![
            Cell::text(subscript),
            SYNDROME.sub(subscript).cell(cx.block().large.of(given)),
            cx.block().large.of(found).into(),
            Cell::verdict(given == found, ["agree", "differ"]),
        ]
    });
    table.unfocused().titled("Syndromes compared")
}

fn check(cx: &Context, now: &Moment<Verify>) -> Scene {
    let Some(correction) = now.after.correction() else {
        let why = "Each error must have a position inside the word, and a value in the code's alphabet. One of the \
                   errors found does not.";
        return cx.scene_with("Check the values", word_pane(cx, &errors(cx), None)).why(why).tone(Tone::Bad).line(1);
    };
    let syndromes = cx.syndrome_pane(&cx.found.syndromes);
    let VerifyStep::Checked(verdict) = now.step else {
        let polynomials = locator::pane(cx, Some(&cx.found.locator), Some(&cx.found.evaluator));
        return cx.decoding.subtraction(correction).beside(syndromes).extra(polynomials).aside(cx.roots_found());
    };
    let erased = cx.erased();
    let errors = correction.positions.len() - erased;
    let working = Expr::from(2) * Value::from(errors).called("errors") + Value::from(erased).called("erasures");
    let available = text!("of {} available", counted(cx.checks.count(), "check"));
    let why = match verdict {
        Ok(()) => {
            text!(
                "The error found has the same syndromes as the received word, so subtracting it gives a codeword. That \
                 codeword is within the decoding radius, and no other codeword can be so close."
            )
        }
        Err(failure) => text!(
            "With too many errors, the earlier stages can give a wrong answer, so the decoder checks the result. Here \
             {}.",
            reason(cx.block(), *failure)
        ),
    };
    Scene::new("Check the result")
        .pane(cx.decoding.corrected_pane(correction, true))
        .beside(syndromes)
        .pane(comparison(cx))
        .aside(cx.roots_found())
        .fact(Name::of("cost").fact(2 * errors + erased).by(working).note(available))
        .why(why)
        .line(1)
}
