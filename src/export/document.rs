//! A worked solution, in any markup. It is written step by step, so a long run needs no more memory.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::mem;

use super::{Detail, Options};
use crate::algebra::Log;
use crate::explain::scene::{Cell, Fact, Name, Pane, Scene, Shape, Strip, Table};
use crate::explain::timeline::{Outcome, Report, Timeline};
use crate::notation::text::{capitalised, harmless_line};
use crate::notation::{Alphabet, Notation};
use crate::problem::{Problem, Task};
use crate::study::hints;

/// The terms of a working that a document spells out. A value itself gets twice as many.
pub const TERMS: usize = 24;
const LARGEST_TABLED_FIELD: u32 = 32;

/// Text is either ours, with its mathematics between dollar signs, or the reader's, in which nothing is markup.
#[derive(Clone, Copy)]
pub enum Words<'a> {
    Ours(&'a str),
    Theirs(&'a str),
}

pub trait Markup {
    fn open(&self) -> String {
        String::new()
    }
    fn close(&self) -> String {
        String::new()
    }
    /// Level 0 is the title, 1 a stage and 2 a step.
    fn heading(&self, level: usize, words: Words) -> String;
    fn paragraph(&self, words: Words) -> String;
    fn facts(&self, facts: &[&Fact]) -> String;
    fn pane(&self, pane: &Pane) -> String;
    /// A line to copy into a shell.
    fn command(&self, line: &str) -> String {
        self.paragraph(Words::Theirs(line))
    }
    fn new_page(&self) -> String {
        String::new()
    }
}

fn field_table(a: &Alphabet) -> Pane {
    let f = a.field.clone();
    let notations = [Notation::Power, Notation::Polynomial, Notation::Integer].map(|notation| a.in_notation(notation));
    let strip = Strip::new("log", 0, f.size() as usize - 1);
    let rows = notations.into_iter().filter(|a| f.degree() > 1 || a.notation != Notation::Polynomial);
    let row = |strip: Strip, a: Alphabet| {
        strip.row(a.notation.name(), a.widest(), move |i| Cell::from(a.of(a.field.exp(Log(i as u32)))))
    };
    rows.fold(strip, row).titled(a.definition())
}

/// The title, what the problem is about, and the table that its arithmetic needs.
pub fn statement(out: &mut dyn Write, markup: &dyn Markup, problem: &Problem, title: &str) -> io::Result<()> {
    write!(
        out,
        "{}{}",
        markup.heading(0, Words::Theirs(title)),
        markup.paragraph(Words::Ours(&capitalised(&problem.plan.heading.join("; "))))
    )?;
    let remarks = problem.remarks.iter().map(|remark| format!("Note: {remark}."));
    problem
        .notes()
        .into_iter()
        .chain(remarks)
        .try_for_each(|text| write!(out, "{}", markup.paragraph(Words::Theirs(&text))))?;
    let a = &problem.plan.alphabet;
    if (3..=LARGEST_TABLED_FIELD).contains(&a.field.size()) && problem.task != Task::Field {
        write!(out, "{}", markup.pane(&field_table(a)))?;
    }
    Ok(())
}

/// The problem alone, for a sheet of exercises.
pub fn exercise(out: &mut dyn Write, markup: &dyn Markup, problem: &Problem, title: &str) -> io::Result<()> {
    statement(out, markup, problem, title)?;
    let keys = problem
        .keys
        .iter()
        .filter(|entry| entry.name != "title" && entry.name != "task")
        .map(|entry| (entry.name.clone(), Cell::text(harmless_line(&entry.text).replace('$', ""))));
    write!(out, "{}", markup.pane(&Table::list(keys.collect()).titled(format!("Given, for {}", problem.method()))))
}

pub fn results(out: &mut dyn Write, markup: &dyn Markup, report: &Report) -> io::Result<()> {
    let outcome = report.reason.as_ref().map_or_else(
        || format!("Outcome: {}.", report.outcome.name()),
        |reason| format!("Outcome: failed, because {reason}."),
    );
    let facts: Vec<Fact> = report
        .answers
        .iter()
        .map(|answer| Name::of(answer.name).fact(answer.value.clone()).captioned(answer.name.replace('_', " ")))
        .collect();
    write!(out, "{}{}", markup.paragraph(Words::Ours(&outcome)), markup.facts(&facts.iter().collect::<Vec<_>>()))
}

pub fn solution(out: &mut dyn Write, markup: &dyn Markup, problem: &Problem, options: &Options) -> io::Result<Outcome> {
    let timeline = (!options.no_steps).then(|| problem.timeline());
    let report = timeline.as_ref().map_or_else(|| problem.solve().report.into(), Timeline::wait);
    let steps = timeline.as_ref().map(|timeline| options.steps(timeline)).transpose()?;
    statement(out, markup, problem, &problem.name())?;
    if let Some((timeline, steps)) = timeline.as_ref().zip(steps) {
        walk(out, markup, timeline, steps, options.detail == Some(Detail::Inner))?;
    }
    write!(out, "{}", markup.heading(1, Words::Ours("Results")))?;
    results(out, markup, &report)?;
    hints::line(problem, &report)
        .into_iter()
        .try_for_each(|hint| write!(out, "{}", markup.paragraph(Words::Theirs(&capitalised(&hint)))))?;
    Ok(report.outcome)
}

/// A pane keeps its identity while only what follows the dot in its title changes.
fn stem(pane: &Pane) -> &str {
    pane.title.split(" · ").next().unwrap_or("")
}

fn shown_panes(scene: &Scene) -> impl Iterator<Item = &Pane> {
    scene.bands.iter().filter(|band| !band.optional).flat_map(|band| &band.panes).chain(&scene.aside)
}

fn working(markup: &dyn Markup, scene: &Scene, last_why: &mut String) -> String {
    let why = if mem::replace(last_why, scene.why.clone()) == scene.why {
        String::new()
    } else {
        markup.paragraph(Words::Ours(&scene.why))
    };
    markup.facts(&scene.facts.iter().filter(|fact| !fact.quiet).collect::<Vec<_>>()) + &why
}

fn walk(
    out: &mut dyn Write,
    markup: &dyn Markup,
    timeline: &Timeline,
    steps: impl Iterator<Item = usize>,
    with_inner: bool,
) -> io::Result<()> {
    let mut scenes = steps.map(|step| (step, timeline.scene(step))).peekable();
    let mut stage = "";
    let mut last_why = String::new();
    let mut last_step = None;
    let mut printed = HashSet::new();
    while let Some((step, scene)) = scenes.next() {
        if mem::replace(&mut stage, timeline.stage_name(step)) != stage {
            write!(out, "{}", markup.heading(1, Words::Ours(stage)))?;
        }
        let number = match last_step.replace(step).map_or(step, |last: usize| last + 1) {
            first if first < step => format!("Steps {} to {}, ending with", first + 1, step + 1),
            _ => format!("Step {}", step + 1),
        };
        write!(
            out,
            "{}{}",
            markup.heading(2, Words::Ours(&format!("{number}: {}", scene.title))),
            working(markup, &scene, &mut last_why)
        )?;
        if let Some(child) = scene.inside().filter(|_| with_inner) {
            let inner = Timeline::complete(child.script);
            write!(out, "{}", markup.paragraph(Words::Ours(&format!("Inside this step, {}:", child.title))))?;
            (0..inner.len()).try_for_each(|step| {
                write!(out, "{}", markup.facts(&inner.scene(step).facts.iter().collect::<Vec<_>>()))
            })?;
        }
        // A pane is printed when it is finished: as the problem states it, and then just before it leaves the screen.
        let next = scenes.peek().filter(|_| step > 0);
        let stays =
            |pane: &Pane| next.is_some_and(|(_, next)| shown_panes(next).any(|other| stem(other) == stem(pane)));
        for text in shown_panes(&scene).filter(|pane| !stays(pane)).map(|pane| markup.pane(pane)) {
            let mut hasher = DefaultHasher::new();
            text.hash(&mut hasher);
            if printed.insert(hasher.finish()) {
                out.write_all(text.as_bytes())?;
            }
        }
    }
    Ok(())
}

/// A table cut into blocks of columns that fit a page. Each block is rows of cells, with the headings repeated.
pub fn blocks(table: &Table, page_width: usize) -> (Vec<Vec<Vec<Cell>>>, Option<String>) {
    const MOST_ROWS: usize = 256;
    const MOST_COLUMNS: usize = 1024;
    let rows = usize::from(!table.has_headings())..table.rows.min(MOST_ROWS + 1);
    let columns = table.columns.min(MOST_COLUMNS + 1);
    let width =
        |column: usize| table.samples(column).iter().map(|sample| sample.chars().count()).max().unwrap_or(0) + 2;
    let across =
        if table.shape == Shape::Tableau { columns } else { (page_width.saturating_sub(width(0)) / width(1)).max(1) };
    let block = |first: usize| {
        rows.clone()
            .map(|row| {
                [0].into_iter()
                    .chain(first..columns.min(first + across))
                    .map(|column| table.cell(row, column))
                    .collect()
            })
            .collect()
    };
    let cut = (rows.end < table.rows || columns < table.columns)
        .then(|| format!("Only the first {} rows and {} columns are shown.", rows.end - 1, columns - 1));
    ((1..columns).step_by(across).map(block).collect(), cut)
}
