//! Chien's search for the wrong positions.

use super::{Context, EVALUATOR, LOCATOR, LOCATOR_OF, locator, wheel};
use crate::algebra::Element;
use crate::engine::{Chien, ChienTrial};
use crate::scene::{Cell, Index, Method, Name, Scene, Strip, Table, Tone};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Past, Recorder, Stage, Step};

static METHOD: Method = Method {
    name: "Chien search",
    lines: &[
        "for each position $i$, with locator $X_i$:",
        "  evaluate the locator polynomial at $1/X_i$",
        "  if that gives 0, position $i$ is wrong",
        "check that the number of roots equals the degree",
    ],
    invariant: "The locator is $∏(1 - X_i x)$, so its roots are the inverses of the wrong positions' locators.",
};

pub fn trial_name(cx: &Context, index: usize) -> Name {
    Name::of("trial").at(cx.block().position(index))
}

pub fn tell(out: &mut Recorder, cx: &Context, stage: Chien) -> Cancellable<Chien> {
    let layout = cx.block().layout;
    let n = cx.block().code.n();
    let narration = Narration::with_context(Stage::Roots, cx, |cx, now| scene(cx, &now))
        .grouped(|chien: &Chien, trial| chien.positions().len() - usize::from(trial.is_wrong))
        .landmark("root", |trial| trial.is_wrong)
        .ordered(move |_, trial, key, index| match (key, index) {
            ("trial", Index::At(position)) => Some(trial.position >= layout.index(position, n)?),
            ("X", Index::Sub(position)) => Some(trial.position >= layout.index(position.try_into().ok()?, n)?),
            _ => None,
        });
    let done = out.method(&METHOD).run(stage, narration)?;
    out.keep_picture(|| wheel::search(cx, done.positions(), None));
    Ok(done)
}

fn scene(cx: &Context, now: &Moment<Chien>) -> Step {
    let a = &cx.block().large;
    let trial = *now.step;
    let position = cx.block().position(now.step.position);
    let is_erased = cx.decoding.received.get(trial.position).is_none();
    let point = a.of(Element::ONE).called("1") / cx.locator_of(trial.position);
    let name = trial_name(cx, trial.position);
    let verdict = if trial.is_wrong { Tone::Bad } else { Tone::Plain };
    let value = match trial.value {
        Some(value) => name.fact(a.of(value)).by(cx.poly(LOCATOR, now.after.locator()).at(point)),
        None => name.fact(trial.is_wrong).from([LOCATOR, EVALUATOR]),
    };
    let note = if trial.value.is_some() { "a root" } else { "this position is wrong" };
    let this = cx.clone();
    let found = now.after.positions().to_vec();
    let mark = move |i: usize| {
        if found.contains(&i) { Cell::text("?").tone(Tone::Bad).named(trial_name(&this, i)) } else { Cell::pending() }
    };
    let scene = Scene::new(text!("Try position {position}")).pane(cx.decoding.pane(Some(trial.position), mark, None));
    let scene = scene.beside(cx.syndrome_pane(&cx.found.syndromes).optional());
    let title = text!("$σ = {}$", a.of_poly(now.after.locator()).brief(5));
    let child = value.inside();
    scene
        .aside(wheel::search(cx, now.after.positions(), Some(trial)))
        .pane(
            search(cx, now.past)
                .focused(cx.block().place(trial.position))
                .titled("Chien search")
                .with_table(Table::without_mosaic)
                .detailed(title),
        )
        .extra(locator::pane(cx, Some(&cx.found.locator), Some(&cx.found.evaluator)))
        .facts(if is_erased { None } else { cx.locator_fact(trial.position) })
        .fact(value.note(if trial.is_wrong { note } else { "" }).tone(verdict))
        .why(why(cx, now))
        .line(if now.index + 1 == cx.block().code.n() { 3 } else { 1 + usize::from(trial.is_wrong) })
        .child(child)
}

fn search(cx: &Context, past: &Past<ChienTrial>) -> Strip {
    let row = |cell: fn(&Context, &ChienTrial) -> Cell| {
        let (cx, past) = (cx.clone(), past.clone());
        move |place: usize| past.get(cx.block().place(place)).map_or_else(Cell::pending, |trial| cell(&cx, trial))
    };
    let locator = row(|cx, trial| {
        LOCATOR_OF
            .sub(cx.block().position(trial.position))
            .cell(cx.block().large.of(cx.checks.locators()[trial.position]))
    });
    let inverse = row(|cx, trial| match trial.value {
        Some(_) => LOCATOR_OF
            .sub(cx.block().position(trial.position))
            .cell(cx.block().large.of(cx.checks.inverse_locators()[trial.position])),
        None => Cell::text("-"),
    });
    let value = row(|cx, trial| {
        let cell = trial.value.map_or_else(|| Cell::text("-"), |value| cx.block().large.of(value).into());
        cell.named(trial_name(cx, trial.position)).tone_if(trial.is_wrong, Tone::Bad)
    });
    let sample = cx.block().large.widest();
    Strip::new("i", cx.block().layout.base as i64, cx.block().code.n())
        .row("$X$", sample.clone(), locator)
        .row("$1/X$", sample.clone(), inverse)
        .row("$σ(1/X)$", sample, value)
}

fn why(cx: &Context, now: &Moment<Chien>) -> Text {
    let trial = now.step;
    let position = cx.block().position(now.step.position);
    let degree = now.after.locator().len().saturating_sub(1);
    let is_erased = cx.decoding.received.get(trial.position).is_none();
    let verdict = match (trial.value, trial.is_wrong) {
        (None, true) if is_erased => {
            "The locator 0 has no inverse, so $σ$ cannot have a root for it. But we already know that this position is \
             erased."
                .into()
        }
        (None, true) => "The locator 0 has no inverse, so $σ$ cannot have a root for it. But $ω$ is as long as $σ$, \
                         and that happens only when this position is wrong."
            .into(),
        (None, false) => {
            "The locator 0 has no inverse, so $σ$ cannot have a root for it. An error here would make $ω$ \
                          as long as $σ$. It is shorter, so there is none."
                .into()
        }
        (_, true) if is_erased => text!("This is a root, as expected, because position {position} is erased."),
        (_, true) => {
            text!("This is a root, so $σ$ has the factor $1 - X_{position}x$ and position {position} is wrong.")
        }
        _ if now.index == 0 => text!(
            "Each position has a locator $X$, and is wrong exactly when $σ(1/X) = 0$. We simply try every position in \
             turn. Position {position} is right."
        ),
        _ => text!("The value is not 0, so position {position} is right."),
    };
    let roots = now.after.roots();
    let progress = match now.index + 1 == cx.block().code.n() {
        true if roots == degree => {
            text!("The search has found {}, which matches the degree, as it should.", counted(roots, "root"))
        }
        true => text!("The search has found {}, but the degree is {degree}.", counted(roots, "root")),
        false if now.index == 0 || degree == 0 => Text::default(),
        false => text!("That is {roots} of {} so far.", counted(degree, "root")),
    };
    Text::joined([verdict, progress], " ")
}
