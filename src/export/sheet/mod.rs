//! Sheets of exercises, their key, and the files in which students answer them.

mod questions;

use std::io;

use itertools::Itertools;
use questions::question;

use super::document::Writer;
use super::solution::{outcome, shown_panes, statement};
use crate::notation::{Alphabet, Order, Reader, TextSlice};
use crate::problem::input::keys::Entry;
use crate::problem::{Key, Problem, Task};
use crate::scene::figure::{Area, Mark, Outline};
use crate::scene::{Cell, Name, Pane, PaneId, Quantity, Scene, Table, Value};
use crate::text::{Printer, Text, sanitize_line};
use crate::timeline::{Answer, Outcome, Report};

/// The most lines that are left for the working of one question.
const MAX_ROOM: usize = 8;

pub struct Exercise {
    /// "Problem 1", or the name of the student whose it is.
    pub label: String,
    pub problem: Problem,
}

/// The results that are asked for. An empty list is no question.
fn asked(report: &Report) -> impl Iterator<Item = &Answer> {
    // No step works out the chance that noise passes, so it is no exercise.
    report
        .answers
        .iter()
        .filter(|answer| answer.quantity != Quantity::NoisePasses)
        .filter(|answer| answer.value.members().is_none_or(|members| !members.is_empty()))
}

/// Each exercise starts a page, so that they can be handed out singly.
pub fn write(writer: &mut Writer, exercises: &[Exercise]) -> io::Result<()> {
    for Exercise { label, problem } in exercises {
        statement(writer, problem, &format!("{label}. {}", problem.name()))?;
        given(writer, problem)?;
        let mut last_step = 0;
        for (number, answer) in (1_usize..).zip(asked(&problem.timeline().wait())) {
            writer.paragraph(text!("({number}) {}", question(answer.quantity)))?;
            if answer.quantity == Quantity::Metric
                && let Some(trellis) = blank_trellis(problem)
            {
                writer.pane(&trellis)?;
                last_step = answer.step;
            }
            // A line for each step of our own working, and one for the answer.
            writer.blank_lines((answer.step.saturating_sub(last_step) + 1).min(MAX_ROOM))?;
            last_step = last_step.max(answer.step);
        }
        writer.new_page()?;
    }
    Ok(())
}

/// The trellis that a decode starts from, with an empty ring for each metric. There is none if it has too many states
/// to be drawn with lines.
fn blank_trellis(problem: &Problem) -> Option<Pane> {
    const MOST_STATES: usize = 16;
    let opening = problem.timeline().scene(0);
    let trellis = opening.panes().find_map(Pane::figure).filter(|figure| figure.values().rows <= MOST_STATES)?;
    let with_rings = trellis.retouched(|canvas| {
        for mark in &mut canvas.marks {
            if let Mark::Label(node) = mark
                && node.address.is_some()
            {
                (node.cell, node.body) = (Cell::default(), Some((Area::around(node.at, (5, 1)), Outline::Round)));
            }
        }
    });
    Some(with_rings.titled("Solid lines are for the input 0, and dashed ones for 1"))
}

/// The answers, numbered as the questions are.
pub fn key(writer: &mut Writer, exercises: &[Exercise], seed: u64) -> io::Result<()> {
    writer.heading(0, format!("Answer key, for seed {seed}"))?;
    for Exercise { label, problem } in exercises {
        writer.heading(1, Text::quoted(label))?;
        let report = problem.solve().report;
        let fact = |(number, answer): (usize, &Answer)| {
            let name = answer.quantity.name();
            Name::of(name).fact(answer.value.clone()).captioned(format!("({number}) {}", name.replace('_', " ")))
        };
        writer.results(&(1..).zip(asked(&report)).map(fact).collect_vec())?;
        writer.gap()?;
        if !matches!(report.outcome, Outcome::Done | Outcome::Corrected) {
            outcome(writer, &report)?;
        }
    }
    Ok(())
}

/// The problem's file, under the student's name, with an empty answer for each question.
pub fn answer_file(Exercise { label, problem }: &Exercise) -> String {
    let printer = Printer { ascii: false, letters: problem.letters };
    let line = |(number, answer): (usize, &Answer)| {
        format!("\n# ({number}) {}\n{} = \"\"\n", printer.text(&question(answer.quantity)), answer.quantity.name())
    };
    format!(
        "{}\n# Write each answer between its quotes, with ^ for a power, and with a comma between the items of a \
         list.\n# Change nothing above this line.\n[answers]\n{}",
        problem.spec.clone().without_answers().to_keys().without(&[Key::Notes]).with(Key::Title, label).to_toml(),
        (1..).zip(asked(&problem.solve().report)).map(line).join("")
    )
}

fn given(writer: &mut Writer, problem: &Problem) -> io::Result<()> {
    // The first step shows the word, and the conventions that the answers depend on.
    let has_word = matches!(problem.task, Task::Decode | Task::Encode);
    let opening = if has_word { problem.timeline().scene(0) } else { Scene::default() };
    let is_shown = |key: Key| {
        opening
            .panes()
            .any(|pane| matches!((key, &pane.id), (Key::Received, PaneId::Received) | (Key::Message, PaneId::Message)))
    };
    let keys = problem.keys();
    let given =
        keys.iter().filter(|entry| !matches!(entry.key(), Some(Key::Title | Key::Task | Key::Notes | Key::Algorithm)));
    let cell = |entry: &Entry| {
        typeset(&problem.plan.alphabet, entry)
            .map_or_else(|| Cell::text(Text::quoted(&sanitize_line(&entry.text))), Cell::from)
    };
    let mut rows = given
        .filter(|entry| !entry.key().is_some_and(is_shown))
        .map(|entry| cell(entry).labelled(entry.name.replace(['-', '.'], " ")))
        .collect_vec();
    let is_cyclic = problem.plan.block().is_some_and(|block| block.code.as_cyclic().is_some());
    if has_word && is_cyclic && problem.spec.text(Key::Encoding).is_none() {
        rows.push(Cell::text("systematic, with the message in the highest powers").labelled("encoding"));
    }
    if problem.task == Task::Decode {
        rows.push(Cell::text(problem.method()).labelled("decode by"));
    }
    writer.pane(&Table::list(rows).titled("Given"))?;
    shown_panes(&opening).try_for_each(|pane| writer.pane(pane))
}

/// The input of a calculation as mathematics, and not as it was typed.
fn typeset(a: &Alphabet, entry: &Entry) -> Option<Value> {
    let (reader, text) = (Reader::new(a), TextSlice::from(&*entry.text));
    let poly = |text| reader.polynomial(text).ok().map(|poly| a.of_poly(&poly));
    match entry.key()? {
        Key::Polynomial => poly(text),
        Key::Polynomials => text.split(|c| c == ';').map(poly).collect(),
        Key::Vector | Key::Sequence => reader.elements(text, None, Order::Ascending).ok().map(|word| a.of_word(word)),
        _ => None,
    }
}
