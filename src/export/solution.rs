//! A worked solution, in any markup.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io;

use super::document::Writer;
use super::{Detail, Options, model, summary};

use crate::examples;
use crate::learn::field_table;
use crate::problem::{Key, Problem, Task};
use crate::scene::{Body, Name, Pane, Scene};
use crate::study::hints;
use crate::text::{Text, capitalised};
use crate::timeline::{Child, Outcome, Report, Timeline};

const LARGEST_TABLED_FIELD: u32 = 32;

/// Writes the part of a document between the problem and the results.
pub type Working = fn(&mut Writer, &Timeline, &Options) -> io::Result<()>;

pub fn write(writer: &mut Writer, problem: &Problem, options: &Options, working: Working) -> io::Result<Outcome> {
    let (report, timeline) = options.solve(problem);
    // A bad range is refused before anything is written.
    timeline.iter().try_for_each(|timeline| options.range(timeline).map(drop))?;
    statement(writer, problem, &problem.name())?;
    timeline.iter().try_for_each(|timeline| working(writer, timeline, options))?;
    writer.heading(1, "Results")?;
    results(writer, problem, &report)?;
    if let Some(hint) = hints::line(problem, &report) {
        writer.quote(&capitalised(&hint))?;
    }
    Ok(report.outcome)
}

/// A model answer, or the steps in the detail that was asked for.
pub fn steps(writer: &mut Writer, timeline: &Timeline, options: &Options) -> io::Result<()> {
    match options.detail {
        None => model::write(writer, timeline, options.range(timeline)?),
        Some(detail) => walk(writer, timeline, options.steps(timeline)?, detail == Detail::Inner),
    }
}

pub(super) fn outcome(writer: &mut Writer, report: &Report) -> io::Result<()> {
    match (&report.reason, report.outcome) {
        (Some(reason), outcome) => writer.paragraph(text!("Outcome: {}, because {reason}.", outcome.name())),
        (None, Outcome::Done) => Ok(()),
        (None, outcome) => writer.paragraph(format!("Outcome: {}.", outcome.name())),
    }
}

fn results(writer: &mut Writer, problem: &Problem, report: &Report) -> io::Result<()> {
    outcome(writer, report)?;
    let facts = report.answers.iter().map(|answer| {
        let (name, value) = (answer.quantity.name(), problem.in_typed_form(answer.quantity, &answer.value));
        summary::of_result(answer.quantity, Name::of(name).fact(value).captioned(name.replace('_', " ")))
    });
    writer.results(&facts.collect::<Vec<_>>())?;
    report.remarks.iter().try_for_each(|remark| writer.quote(&format!("Note: {remark}.")))
}

/// The title, what the problem is about, and the table that its arithmetic needs.
pub(super) fn statement(writer: &mut Writer, problem: &Problem, title: &str) -> io::Result<()> {
    writer.heading(0, Text::quoted(title))?;
    writer.paragraph(Text::joined(problem.plan.heading.clone(), "; ").capitalised())?;
    for text in notes(problem).into_iter().chain(problem.remarks.iter().map(|remark| format!("Note: {remark}."))) {
        writer.quote(&text)?;
    }
    let a = &problem.plan.alphabet;
    if (3..=LARGEST_TABLED_FIELD).contains(&a.field.size()) && problem.task != Task::Field {
        writer.pane(&field_table(a))?;
    }
    Ok(())
}

/// Whether a sentence of ours tells the reader what to do in the stepper.
fn is_about_keys(sentence: &str) -> bool {
    ["Press ", "Tab ", "Step in", "The cursor", "Try :", "Type :", "Scratch "]
        .iter()
        .any(|start| sentence.trim_start().starts_with(start))
        || sentence.contains(" press ")
}

/// One of our explanations, without its advice on keys.
pub(super) fn for_paper(text: &Text) -> Text {
    text.without_sentences(is_about_keys)
}

/// The reader's own notes are printed as they are, whatever they say.
fn notes(problem: &Problem) -> Option<String> {
    let notes = problem.notes()?;
    let kept: String = notes.split_inclusive(". ").filter(|sentence| !is_about_keys(sentence)).collect();
    let is_ours = || examples::all().any(|example| example.keys().get(Key::Notes) == problem.spec.text(Key::Notes));
    Some(if kept != notes && is_ours() { kept.trim().into() } else { notes }).filter(|notes| !notes.is_empty())
}

pub(super) fn shown_panes(scene: &Scene) -> impl Iterator<Item = &Pane> {
    scene.panes().filter(|pane| !pane.is_optional)
}

fn walk(
    writer: &mut Writer,
    timeline: &Timeline,
    steps: impl Iterator<Item = usize>,
    with_inner: bool,
) -> io::Result<()> {
    let mut scenes = steps.map(|step| (step, timeline.scene(step))).peekable();
    let mut previous: Option<(usize, Scene)> = None;
    let (hasher, mut printed) = (RandomState::new(), HashSet::new());
    while let Some((step, scene)) = scenes.next() {
        let stage = timeline.stage(step);
        if previous.as_ref().is_none_or(|(last, _)| timeline.stage(*last) != stage) {
            writer.heading(1, stage.title())?;
        }
        let number = match previous.as_ref().map_or(step, |(last, _)| last + 1) {
            first if first < step => format!("Steps {} to {}, ending with", first + 1, step + 1),
            _ => format!("Step {}", step + 1),
        };
        writer.heading(2, text!("{number}: {}", scene.title))?;
        writer.facts(scene.facts.iter().filter(|fact| !fact.quiet))?;
        if previous.is_some_and(|(_, last)| last.why == scene.why) {
            writer.gap()?;
        } else {
            writer.paragraph(for_paper(&scene.why))?;
        }
        if with_inner && let Some(child) = timeline.step(step).inside() {
            inner_steps(writer, child)?;
        }
        // A pane is printed when it is finished: as the problem states it, and then just before it leaves the screen.
        let next = if step > 0 { scenes.peek() } else { None };
        let stays = |pane: &Pane| next.is_some_and(|(_, next)| shown_panes(next).any(|other| other.id == pane.id));
        for pane in shown_panes(&scene).filter(|pane| !stays(pane)) {
            let text = writer.markup.pane(pane);
            if printed.insert(hasher.hash_one(&text)) {
                writer.write_markup(&text)?;
            }
        }
        previous = Some((step, scene));
    }
    Ok(())
}

pub(super) fn inner_steps(writer: &mut Writer, child: Child) -> io::Result<()> {
    writer.paragraph(format!("Inside this step, {}:", child.title))?;
    let inner = Timeline::complete(child.script);
    (0..inner.len()).try_for_each(|step| writer.facts(&inner.scene(step).facts))?;
    let last = inner.scene(inner.len().saturating_sub(1));
    last.panes().filter(|pane| matches!(pane.body, Body::Division(_))).try_for_each(|pane| writer.pane(pane))
}
