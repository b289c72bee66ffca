//! The model answer: what a person would write out. Each stage has a few workings, and each table stands once.

use std::collections::HashSet;
use std::io;
use std::ops::{Range, RangeInclusive};

use itertools::{Itertools, iproduct};

use super::document::{MAX_COLUMNS, MAX_ROWS, TERMS, Writer};
use super::solution::{for_paper, shown_panes};
use crate::scene::{Cell, Content, Fact, Pane, Scene, Table, Tone};
use crate::text::counted;
use crate::timeline::{MAX_SINGLE_STEPS, Timeline};

/// Up to this many similar steps are all written out. If there are more, only a few samples are.
const MAX_ALIKE: usize = 6;
const MAX_SAMPLES: usize = 4;
/// The most characters of working that a table may stand beside, since no page can break there.
const LONGEST_BESIDE: usize = 400;

struct Section {
    name: &'static str,
    workings: Vec<Working>,
    /// The steps that are like those, and are not written out.
    left_out: usize,
    final_panes: Vec<FinalPane>,
}

struct Working {
    scene: Scene,
    is_titled: bool,
    is_explained: bool,
}

/// The final state of a pane within one stage.
struct FinalPane {
    pane: Pane,
    /// The first step of its stage.
    stage: usize,
    /// The values that it shows, as `name = value`. `None` for a drawing.
    entries: Option<HashSet<String>>,
}

pub fn write(writer: &mut Writer, timeline: &Timeline, range: RangeInclusive<usize>) -> io::Result<()> {
    let stages = timeline.stages().into_iter().filter_map(|stage| {
        let steps = stage.steps.start.max(*range.start())..stage.steps.end.min(range.end() + 1);
        (!steps.is_empty()).then(|| section(timeline, stage.stage.title(), steps))
    });
    let sections = stages.collect_vec();
    let final_panes = sections.iter().flat_map(|section| &section.final_panes).collect_vec();
    let mut is_needed = (0..final_panes.len()).map(|place| is_needed(&final_panes, place));
    let mut stated: HashSet<String> =
        timeline.wait().answers.iter().map(|answer| answer.value.text(TERMS).plain()).collect();
    for section in &sections {
        let worked = || section.workings.iter().flat_map(|working| lines(&working.scene));
        stated.extend(worked().map(|fact| fact.value.text(TERMS).plain()));
        let needed = section.final_panes.iter().zip(&mut is_needed).filter(|(_, is_needed)| *is_needed);
        let panes = needed.map(|(final_pane, _)| &final_pane.pane);
        let panes = panes.filter(|pane| !pane.table().is_some_and(|table| only_restates(table, &stated))).collect_vec();
        let is_brief = worked().map(|fact| fact.line(TERMS).plain().chars().count()).sum::<usize>() <= LONGEST_BESIDE;
        let beside = if is_brief { panes.first().and_then(|pane| writer.markup.beside(pane)) } else { None };
        writer.heading(1, section.name)?;
        if let Some([before, _]) = &beside {
            writer.write_markup(before)?;
        }
        workings(writer, section)?;
        if let Some([_, after]) = &beside {
            writer.write_markup(after)?;
        }
        panes.iter().skip(usize::from(beside.is_some())).try_for_each(|pane| writer.pane(pane))?;
    }
    Ok(())
}

fn workings(writer: &mut Writer, section: &Section) -> io::Result<()> {
    for Working { scene, is_titled, is_explained } in &section.workings {
        if *is_titled {
            writer.heading(2, scene.title.clone())?;
        }
        writer.facts(lines(scene))?;
        if *is_explained { writer.paragraph(for_paper(&scene.why)) } else { writer.gap() }?;
    }
    match section.left_out {
        0 => Ok(()),
        more => writer.paragraph(format!("And so on, for {}.", counted(more, "more step"))),
    }
}

fn lines(scene: &Scene) -> impl Iterator<Item = &Fact> {
    scene.facts.iter().filter(|fact| !fact.quiet)
}

fn section(timeline: &Timeline, name: &'static str, steps: Range<usize>) -> Section {
    let read = steps.clone().take(MAX_SINGLE_STEPS).chain([steps.end - 1]).dedup();
    let scenes = read.map(|step| timeline.scene(step)).collect_vec();
    // Steps are similar if their titles differ only in numbers. Among those, one sample is taken of each pattern of
    // facts.
    let kind = |scene: &Scene| scene.title.plain().replace(|c: char| c.is_numeric() || c == ' ', "");
    let case = |scene: &Scene| lines(scene).map(|fact| (fact.name.key, fact.tone as u8)).collect_vec();
    let kinds = (0..scenes.len()).into_group_map_by(|&i| kind(&scenes[i]));
    let chosen = kinds.values().flat_map(|alike| {
        let is_sampled = alike.len() > MAX_ALIKE;
        let samples = alike.iter().copied().unique_by(|&i| case(&scenes[i])).take(MAX_SAMPLES);
        let shown = if is_sampled { samples.collect() } else { alike.clone() };
        shown.into_iter().map(move |i| (i, alike))
    });
    let mut explained = HashSet::new();
    let working = |(i, alike): (usize, &Vec<usize>)| {
        let scene = scenes[i].clone();
        let is_titled = alike.len() > MAX_ALIKE || alike.len() > 1 && lines(&scene).count() != 1;
        // The explanation is printed for a stage's first step, for each sample, and for the step that ends a loop.
        let wants_words =
            i == 0 || alike.len() > MAX_ALIKE || is_titled && i + 1 == scenes.len() || lines(&scene).next().is_none();
        Working { is_titled, is_explained: wants_words && explained.insert(scene.why.plain()), scene }
    };
    let workings = chosen.sorted().map(working).collect_vec();
    let panes = scenes.iter().flat_map(shown_panes).collect_vec();
    let mut finished: Vec<&Pane> = Vec::new();
    for pane in panes.into_iter().rev() {
        if finished.iter().all(|later| later.id != pane.id) {
            finished.push(pane);
        }
    }
    let final_panes = finished.into_iter().rev().map(|pane| FinalPane {
        pane: pane.clone(),
        stage: steps.start,
        entries: entries(pane),
    });
    Section { name, left_out: steps.len() - workings.len(), workings, final_panes: final_panes.collect() }
}

fn cells(table: &Table) -> impl Iterator<Item = Cell> {
    iproduct!(1..table.rows.min(MAX_ROWS + 1), 1..table.columns.min(MAX_COLUMNS + 1))
        .map(|(row, column)| table.cell(row, column))
}

fn is_pending(cell: &Cell) -> bool {
    cell.content == Cell::pending().content
}

/// A pane's named values. If none has a name, all its values are listed under the pane's title.
fn entries(pane: &Pane) -> Option<HashSet<String>> {
    let table = pane.table()?;
    let (cells, is_list) = (cells(table).collect_vec(), !table.has_headings());
    let by_name = !is_list && cells.iter().any(|cell| cell.name.is_some());
    let title = pane.title.plain();
    let entry = |cell: &Cell| {
        let shown = match &cell.content {
            Content::Value(value) => value.text(TERMS).plain(),
            Content::Text(text) if !is_pending(cell) => text.plain(),
            _ => return None,
        };
        let owner = match cell.name {
            Some(name) => name.typed(),
            None if by_name => return None,
            None => title.clone(),
        };
        Some(format!("{owner} = {shown}"))
    };
    Some(cells.iter().filter_map(entry).collect())
}

/// Whether to print a pane. Of two panes with the same values the first is kept, and of two states of one pane the
/// fuller.
fn is_needed(final_panes: &[&FinalPane], place: usize) -> bool {
    let (this, before, after) = (final_panes[place], &final_panes[..place], &final_panes[place + 1..]);
    let Some(own) = &this.entries else { return after.iter().all(|later| later.pane.id != this.pane.id) };
    let size = |final_pane: &FinalPane| {
        final_pane.pane.table().map(|table| (final_pane.pane.heading(), table.rows, table.columns))
    };
    let has_gaps = this.pane.table().is_some_and(|table| cells(table).any(|cell| is_pending(&cell)));
    if has_gaps && after.iter().any(|later| size(later) == size(this)) {
        return false;
    }
    let holds = |other: &FinalPane, more: usize| {
        other.entries.as_ref().is_some_and(|theirs| theirs.len() >= own.len() + more && theirs.is_superset(own))
    };
    let is_same_pane = |later: &&&FinalPane| later.pane.id == this.pane.id || later.stage == this.stage;
    let is_shown_earlier =
        |earlier: &FinalPane| holds(earlier, 0) && (!own.is_empty() || earlier.pane.id == this.pane.id);
    !before.iter().any(|earlier| is_shown_earlier(earlier))
        && !after.iter().filter(is_same_pane).any(|later| holds(later, 1))
}

/// Whether a table is a list of values that stand in the workings or the results, with at most a verdict on them.
fn only_restates(table: &Table, stated: &HashSet<String>) -> bool {
    let is_stated = |cell: Cell| match cell.value() {
        Some(value) => stated.contains(&value.text(TERMS).plain()),
        None => cell.tone > Tone::Plain,
    };
    table.columns == 2 && !table.has_headings() && cells(table).all(is_stated)
}
