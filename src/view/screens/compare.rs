//! Two runs side by side, and at the end what each cost.

use std::ops::Range;

use ratatui::style::Style;

use super::bars;
use super::bottom_pane::{BottomPane, of_scene};
use super::stepper::{TOP, body};
use crate::algebra::Tally;
use crate::draw::painter::{Emphasis, Painter, rect};
use crate::draw::panes::explanation::Explanation;
use crate::draw::panes::{self};
use crate::scene::{Cell, Scene, Table, Tone};
use crate::text::{Text, capitalised, sanitize_line};
use crate::timeline::Timeline;
use crate::view::Session;
use crate::view::state::compare::Comparison;
use crate::view::state::level::Level;
use crate::view::state::panels::Panels;

/// What tells each side from the other: its algorithm, or else the key that differs.
fn names(session: &Session, comparison: &Comparison) -> [String; 2] {
    let sides = [&session.problem, &comparison.problem];
    let keys = sides.map(|side| side.keys());
    let mut names = keys.iter().flat_map(|keys| keys.iter()).map(|entry| &entry.name);
    match names.find(|name| keys[0].get(name) != keys[1].get(name)) {
        Some(key) if sides[0].method() == sides[1].method() => {
            keys.each_ref().map(|keys| sanitize_line(&format!("{key} = {}", keys.get(key).unwrap_or("default"))))
        }
        _ => sides.map(|side| side.method()),
    }
}

pub fn draw(p: &mut Painter, session: &Session, comparison: &Comparison) {
    let levels = [&session.root, &comparison.level];
    let starts = comparison.starts();
    let names = names(session, comparison);
    let stage = |segment: &[Range<usize>; 2]| {
        let each = levels
            .iter()
            .zip(segment)
            .filter(|(_, steps)| !steps.is_empty())
            .map(|(level, steps)| level.timeline.stage(steps.start).title());
        Text::joined(itertools::Itertools::dedup(each), "/")
    };
    let stages: Vec<Text> = comparison.segments.iter().map(stage).chain(["Cost".into()]).collect();
    bars::breadcrumbs(
        p,
        &stages,
        starts.partition_point(|&start| start <= comparison.position) - 1,
        (&format!("step {}/{}", comparison.position + 1, comparison.len() + 1), 0),
    );
    let half = p.width() / 2;
    let height = p.height().saturating_sub(TOP + 1);
    for (i, (level, name)) in levels.into_iter().zip(&names).enumerate() {
        let x = i * half;
        let width = if i == 0 { half } else { p.width() - half };
        p.put(x + 1, TOP, &p.truncate(&p.theme.words(name), width.saturating_sub(2)), p.theme.accent());
        p.emphasis = Emphasis::of(&level.shown.scene);
        p.within(rect(x, TOP + 1, width, height), |p| {
            if comparison.position == comparison.len() { costs(p, &level.timeline) } else { side(p, level) }
        });
    }
}

/// Half of a small screen has room only for the pane in which the work is done.
fn side(p: &mut Painter, level: &Level) {
    const NARROWEST_WITH_ALL: usize = 76;
    let scene = &level.shown.scene;
    let main = scene.bands.iter().rfind(|band| !band.is_optional()).and_then(|band| band.panes.first());
    let narrowed = main.filter(|_| p.width() < NARROWEST_WITH_ALL).map(|pane| Scene::default().pane(pane.clone()));
    body(p, level, narrowed.as_ref().unwrap_or(scene), &BottomPane::Text(of_scene(scene, p.theme)), Panels::CLOSED);
}

fn costs(p: &mut Painter, timeline: &Timeline) {
    let mut rows: Vec<(&str, usize, Tally)> =
        timeline.stages().iter().map(|stage| (stage.stage.title(), stage.steps.len(), stage.tally)).collect();
    rows.push(("in all", timeline.len(), rows.iter().fold(Tally::default(), |sum, row| sum + row.2)));
    let count = rows.len();
    let total = rows[rows.len() - 1].2;
    let columns = columns![("", "Interpolate"), ("steps", ""), ("mult", ""), ("inv", "")];
    let table = Table::tableau(&columns, count, move |i| {
        vec![
            Cell::text(rows[i].0),
            rows[i].1.into(),
            Cell::text(rows[i].2.multiplications),
            Cell::text(rows[i].2.inversions),
        ]
    });
    let top = (count + 3).min(p.height());
    panes::draw(p, rect(0, 0, p.width(), top), &table.titled("Cost"));
    let outcome = timeline.report().unwrap_or_default().outcome;
    let text = match (total.multiplications, total.inversions) {
        (0, 0) => format!("It multiplies nothing in a field, so its cost is in its {} steps.", timeline.len()),
        (products, inverses) => format!(
            "{products} field multiplications and {inverses} inversions, counted as the steps ran. A division is one \
             of each."
        ),
    };
    let title = capitalised(outcome.name()).into();
    let tone = if outcome.is_success() { Tone::Good } else { Tone::Bad };
    Explanation { title, tone, facts: Vec::new(), prose: vec![(text, Style::new())] }
        .draw(p, rect(0, top, p.width(), p.height() - top));
}
