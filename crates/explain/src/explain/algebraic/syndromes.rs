//! The syndromes.

use super::{Context, SYNDROME, wheel};
use crate::algebra::{Element, Poly, weight};
use crate::engine::Syndromes;
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, Scene, Table};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

static METHOD: Method = Method {
    name: "Syndromes",
    lines: &[
        "for each parity check $j$:",
        "  apply it to the received word, giving $S_j$",
        "if every $S_j$ is 0, the word is a codeword",
    ],
    invariant: "A codeword passes every check, so the syndromes depend only on the error.",
};

pub fn tell(out: &mut Recorder, cx: &Context, stage: Syndromes) -> Cancellable<Syndromes> {
    out.method(&METHOD).run(stage, Narration::with_context(Stage::Syndromes, cx, |cx, now| scene(cx, &now)))
}

pub fn given(out: &mut Recorder, cx: &Context) -> Cancellable<()> {
    let facts = (0..cx.checks.count())
        .map(|j| SYNDROME.sub(cx.first() + j as i64).fact(cx.block().large.of(cx.found.syndromes[j])).note("given"));
    out.method(&METHOD).show(Stage::Syndromes, || {
        cx.scene("The syndromes").facts(facts).why(
            "The decoder starts from these \
            syndromes.",
        )
    })
}

/// S(x), as the stages that follow use it.
pub fn polynomial(cx: &Context) -> Fact {
    let terms = (0..cx.checks.count()).map(|j| if j == 0 { cx.syndrome(0) } else { cx.syndrome(j) * cx.x_to(j) });
    let fact = SYNDROME.fact(cx.block().large.of_poly(&Poly::new(&cx.found.syndromes)));
    if cx.checks.count() == 0 { fact } else { fact.by(Op::Sum.of(terms)) }
}

fn scene(cx: &Context, now: &Moment<Syndromes>) -> Scene {
    let j = now.step.index;
    let a = &cx.block().large;
    let count = cx.checks.count();
    let name = SYNDROME.sub(cx.first() + j as i64);
    let point = math!("{}^{}", cx.block().root_letter(), cx.first() + j as i64);
    let half = (cx.is_binary() && j % 2 == 1).then(|| SYNDROME.sub(j.div_ceil(2)).is(a.of(now.after.values()[j / 2])));
    let working = match cx.checks.zeros() {
        Some(zeros) => {
            cx.poly(cx.decoding.words.received, now.after.word()).at(a.of(zeros.nth(j)).called(point.clone()))
        }
        None => {
            let term = |i: usize| {
                cx.decoding.symbol_leaf(i)
                    * Name::of("v").sub(cx.block().position(i)).is(a.of(cx.checks.multipliers()[i]))
                    * cx.locator_of(i).pow(j as i64)
            };
            let terms: Vec<Expr> = now.after.word().terms().map(|(i, _)| term(i)).collect();
            if terms.is_empty() { a.of(Default::default()).into() } else { Op::Sum.of(terms) }
        }
    };
    let check = match cx.checks.zeros() {
        Some(_) => text!("Every codeword is 0 at ${point}$"),
        None => text!("For every codeword the sum of $c_i v_i X_i^{j}$ is 0"),
    };
    let nonzero = weight(now.after.values());
    let why = match (j + 1 == count, now.step.value.is_zero()) {
        (true, _) if nonzero == 0 && cx.erased() == 0 => "Every syndrome is 0, so the word passes all the checks. The \
                                                          stages that follow will find nothing to correct."
            .into(),
        (true, _) if nonzero == 0 => {
            "Every syndrome is 0, so the erased symbols may really be 0. The stages that follow confirm it.".into()
        }
        (true, _) => text!(
            "The syndromes are not all 0, so the word is not a codeword. The decoder needs only these {count} values \
             to look for the error."
        ),
        (false, true) => {
            text!(
                "{check}, and that holds for this word too. That alone proves nothing, since errors can cancel in one check."
            )
        }
        (false, false) if nonzero == 1 => text!(
            "{check}, but that fails for this word{}. The value that we get instead is the syndrome, and it depends \
             only on the error.",
            if cx.erased() == 0 { ", so it has errors" } else { " with its erasures read as 0" }
        ),
        (false, false) => text!("{check}, so this value is one more equation that the error must satisfy."),
    };
    let (working, why) = match half {
        Some(half) => {
            let why = "The word is binary, so squaring $r(x)$ gives $r(x²)$. Each even-numbered syndrome is therefore \
                       the square of an earlier one, and only the odd-numbered ones have to be computed from the word.";
            (half.pow(2), why.into())
        }
        None => (working, why),
    };
    Scene::new(text!("Syndrome ${}$", name.label()))
        .pane(cx.decoding.plain_pane(None))
        .beside(cx.syndrome_pane(now.after.values()).optional())
        .pane(checks_pane(cx, now.after.values().into()))
        .aside(wheel::checks(&cx.decoding, &cx.checks, now.after.values()))
        .fact(name.fact(a.of(now.step.value)).by(working))
        .why(why)
        .line(if j + 1 == count { 2 } else { 1 })
}

fn checks_pane(cx: &Context, values: Vec<Element>) -> Pane {
    let count = cx.checks.count();
    let columns = columns![
        ("j", cx.first() + count as i64),
        (if cx.checks.zeros().is_some() { "point" } else { "" }, cx.block().large.widest()),
        ("syndrome", cx.block().large.widest()),
        ("check", "passes"),
    ];
    let table = Table::tableau_with(&columns, values.len(), cx, move |cx, j| {
        let subscript = cx.first() + j as i64;
        vec![
            Cell::text(subscript),
            cx.checks.zeros().map_or_else(Cell::default, |zeros| cx.block().large.of(zeros.nth(j)).into()),
            SYNDROME.sub(subscript).cell(cx.block().large.of(values[j])),
            Cell::verdict(values[j].is_zero(), ["passes", "fails"]).named(SYNDROME.sub(subscript)),
        ]
    });
    table.growing_to(count).titled("Parity checks")
}
