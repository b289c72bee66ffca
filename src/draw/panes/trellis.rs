//! The trellis, drawn as in a textbook: metrics at the nodes, and lines between them.

use std::mem;
use std::ops::RangeInclusive;

use itertools::Itertools;
use ratatui::style::Style;

use super::Heights;
use crate::draw::painter::{Painter, Stroke, rect, width};
use crate::scene::{Cell, Edge, Node, Tone, TrellisDiagram};

const SHORTEST_LINE: usize = 7;
const STEEPEST_LINE: usize = 5;
const LONGEST_PITCH: usize = 26;
/// The most rows from one state to the next.
const WIDEST_SPACING: usize = 10;
/// A longer trellis asks only for the width of so many steps.
const MAX_STEPS_WANTED: usize = 12;
const MAX_STATES_FOLDED: usize = 8;
/// About a page.
const TALLEST_FOLDED: usize = 96;

pub fn preferred_width(diagram: &TrellisDiagram) -> usize {
    12 + diagram.steps.min(MAX_STEPS_WANTED) * (SHORTEST_LINE + 3).max(diagram.sample.len() + 2)
}

pub fn heights(diagram: &TrellisDiagram) -> Heights {
    let spaced = |spacing: usize| diagram.rows.len() + (diagram.states - 1) * spacing + 1;
    Heights { min: spaced(1).min(7), preferred: spaced(3).min(24), max: spaced(WIDEST_SPACING) }
}

/// The positions of the nodes on the screen.
struct NodeLayout {
    times: RangeInclusive<usize>,
    /// The states shown, ascending.
    states: Vec<u32>,
    left: usize,
    pitch: usize,
    node: usize,
    spacing: usize,
}

impl NodeLayout {
    fn x(&self, time: usize) -> usize {
        self.left + (time - self.times.start()) * self.pitch
    }

    fn y(&self, state: u32) -> Option<usize> {
        self.states.binary_search(&state).ok().map(|row| 1 + row * self.spacing)
    }

    fn stroke(&self, step: usize, from: u32, to: u32, tone: Tone) -> Option<Stroke> {
        let point = |x: usize, state: u32| Some((x as f64, self.y(state)? as f64 + 0.5));
        Some(Stroke { from: point(self.x(step) + self.node + 1, from)?, to: point(self.x(step + 1) - 1, to)?, tone })
    }
}

/// How the available width is divided among the steps.
struct ColumnLayout {
    left: usize,
    node: usize,
    pitch: usize,
    /// The steps that fit.
    count: usize,
}

impl ColumnLayout {
    /// The width of a node is estimated from the metrics near `time`.
    fn new(p: &Painter, diagram: &TrellisDiagram, time: usize) -> ColumnLayout {
        let metrics = (diagram.columns)(time.saturating_sub(1)..=diagram.steps.min(time + 1));
        let node = metrics.iter().flatten().flatten().map(|node| p.width_of(&node.cell, 12)).fold(2, usize::max);
        let label = diagram.rows.iter().map(|row| row.0.len()).fold((diagram.state_name)(0).len() + 2, usize::max);
        let left = label.min(p.width() / 4) + 1;
        let room = p.width().saturating_sub(left + node + 2);
        // Lines are steeper only if that shows the whole trellis, or if there would be room for very few steps.
        let pitch_with = |line: usize| (node + 2 + line).max(width(&diagram.sample) + 2);
        let whole = (STEEPEST_LINE..=SHORTEST_LINE).rev().map(pitch_with).find(|pitch| pitch * diagram.steps <= room);
        let line = if room < 5 * (node + 2 + SHORTEST_LINE) { STEEPEST_LINE } else { SHORTEST_LINE };
        let least = whole.unwrap_or(pitch_with(line));
        let count = (room / least).clamp(1, diagram.steps.max(1));
        ColumnLayout { left, node, pitch: (room / count).clamp(least, LONGEST_PITCH.max(least)), count }
    }
}

/// The height at which a small trellis shows all its steps, folded into rows, in a painter's width.
pub fn folded_height(p: &Painter, diagram: &TrellisDiagram) -> Option<usize> {
    if diagram.states > MAX_STATES_FOLDED {
        return None;
    }
    let folds = diagram.steps.div_ceil(ColumnLayout::new(p, diagram, diagram.focus.0).count);
    let height = folds * (heights(diagram).preferred + 1);
    (folds > 1 && height <= TALLEST_FOLDED).then(|| height - 1)
}

pub fn draw(p: &mut Painter, diagram: &TrellisDiagram) -> String {
    let cursor = p.cursor().map(|(_, time)| time);
    let time = cursor.unwrap_or(diagram.focus.0);
    let across = ColumnLayout::new(p, diagram, time);
    let count = across.count;
    if cursor.is_none() && folded_height(p, diagram).is_some_and(|height| height <= p.height()) {
        let height = heights(diagram).preferred;
        for (fold, start) in (0..diagram.steps).step_by(count).enumerate() {
            p.within(rect(0, fold * (height + 1), p.width(), height), |p| draw_from(p, diagram, &across, start));
        }
        return format!("times 0 to {}, {count} steps in a row", diagram.steps);
    }
    let ahead = match diagram.looks_ahead {
        _ if time != diagram.focus.0 => count / 2,
        true => count.saturating_sub(2).max(1),
        false => 0,
    };
    draw_from(p, diagram, &across, (time + ahead).min(diagram.steps).saturating_sub(count))
}

fn draw_from(
    p: &mut Painter,
    diagram: &TrellisDiagram,
    &ColumnLayout { left, node, pitch, count }: &ColumnLayout,
    start: usize,
) -> String {
    let cursor = p.cursor().map(|(state, time)| (time, state as u32));
    let (time, state) = cursor.unwrap_or(diagram.focus);
    let times = start..=diagram.steps.min(start + count);
    let columns = (diagram.columns)(times.clone());
    let strands: Vec<(usize, Edge)> = match cursor {
        Some(_) => survivor(&columns, start, time, state),
        None => (start..*times.end())
            .flat_map(|step| (diagram.strands)(step).into_iter().map(move |strand| (step, strand)))
            .collect(),
    };
    // The time axis takes a row only if the states can still have a row between them.
    let has_axis = p.height() > diagram.rows.len() + 3 * diagram.states;
    let height = p.height().saturating_sub(diagram.rows.len() + usize::from(has_axis)).max(1);
    let states = chosen_states(
        diagram.states,
        if diagram.states > height { height - 1 } else { height }.max(1),
        (time, state),
        &strands,
    );
    let spacing = ((height - 1) / (diagram.states - 1).max(1)).clamp(1, WIDEST_SPACING);
    let layout = NodeLayout { times, states, left, pitch, node, spacing };
    draw_lines(p, &layout, &columns, &strands);
    draw_nodes(p, &layout, diagram, &columns);
    let bottom = 2 + (layout.states.len() - 1) * spacing;
    for ((label, cell), y) in diagram.rows.iter().zip([0].into_iter().chain(bottom..)) {
        p.put(0, y, label, p.theme.faint());
        for step in start..*layout.times.end() {
            let cell = cell(step);
            let middle = layout.x(step) + (layout.pitch + layout.node) / 2;
            let x = middle.saturating_sub(p.width_of(&cell, layout.pitch - 1) / 2);
            p.label((x, y), layout.pitch - 1, &cell, p.style_of(cell.name, cell.tone));
        }
    }
    if has_axis {
        draw_axis(p, &layout, bottom + diagram.rows.len().saturating_sub(1), time);
    }
    let mut note = vec![format!("times {start} to {}", layout.times.end())];
    if layout.states.len() < diagram.states {
        let metrics = (diagram.columns)(time..=time);
        overview(p, &layout, bottom + diagram.rows.len() - 1, metrics.last().map_or(&[][..], Vec::as_slice), state);
        note.push(format!("{} of {} states", layout.states.len(), diagram.states));
    }
    note.extend(diagram.merge.map(|(time, _)| format!("survivors merge at {time} ▲")));
    note.join(" · ")
}

/// Each time under its column of nodes.
fn draw_axis(p: &mut Painter, layout: &NodeLayout, y: usize, current: usize) {
    p.put(0, y, &p.truncate("time", layout.left), p.theme.faint());
    for time in layout.times.clone() {
        let label = time.to_string();
        let style = if time == current { Style::new().bold() } else { p.theme.faint() };
        p.put((layout.x(time) + layout.node).saturating_sub(label.len()), y, &label, style);
    }
}

/// The survivor of a node, as far back as the columns go.
fn survivor(columns: &[Vec<Option<Node>>], start: usize, time: usize, state: u32) -> Vec<(usize, Edge)> {
    let back = (start..time).rev().scan(state, |to, step| {
        let from = columns.get(step + 1 - start)?[*to as usize].as_ref()?.from?;
        Some((step, Edge { from, to: mem::replace(to, from), tone: Tone::Good, label: String::new() }))
    });
    back.collect()
}

/// The states to show if not all fit: the current one, then those on highlighted branches, and then its neighbours.
fn chosen_states(all: usize, room: usize, (time, state): (usize, u32), strands: &[(usize, Edge)]) -> Vec<u32> {
    let on_lines = strands
        .iter()
        .sorted_by_key(|(step, _)| (2 * step + 1).abs_diff(2 * time))
        .flat_map(|(_, strand)| [strand.to, strand.from]);
    let neighbours = (1..all as u32)
        .flat_map(|distance| [state.checked_sub(distance), Some(state + distance).filter(|&other| other < all as u32)])
        .flatten();
    [state].into_iter().chain(on_lines).chain(neighbours).unique().take(room).sorted().collect()
}

fn draw_lines(p: &mut Painter, layout: &NodeLayout, columns: &[Vec<Option<Node>>], strands: &[(usize, Edge)]) {
    let mut strokes = Vec::new();
    for (step, nodes) in (*layout.times.start()..).zip(columns.iter().skip(1)) {
        let shown = layout.states.iter().filter_map(|&state| {
            Some((state, nodes[state as usize].as_ref().filter(|node| !p.is_hidden(&node.cell))?))
        });
        strokes.extend(shown.filter_map(|(state, node)| layout.stroke(step, node.from?, state, Tone::Faint)));
    }
    // While the reader is asked for the survivor, the competing branches must look alike.
    let asking = !p.emphasis.hidden.is_empty();
    let tone = |strand: &Edge| if asking && !strand.label.is_empty() { Tone::Plain } else { strand.tone };
    let highlighted: Vec<(Stroke, &Edge)> = strands
        .iter()
        .filter_map(|(step, strand)| Some((layout.stroke(*step, strand.from, strand.to, tone(strand))?, strand)))
        .collect();
    strokes.extend(highlighted.iter().map(|(stroke, _)| stroke));
    p.lines(&strokes);
    for (Stroke { from, to, tone }, strand) in highlighted.into_iter().filter(|(_, strand)| !strand.label.is_empty()) {
        let along = |a: f64, b: f64| a + (b - a) * 0.3;
        let x = (along(from.0, to.0) - strand.label.len() as f64 / 2.0).max(from.0);
        p.put(x.round() as usize, along(from.1, to.1) as usize, &strand.label, p.theme.tone(tone).bold());
    }
}

fn draw_nodes(p: &mut Painter, layout: &NodeLayout, diagram: &TrellisDiagram, columns: &[Vec<Option<Node>>]) {
    for (row, &state) in layout.states.iter().enumerate() {
        let y = 1 + row * layout.spacing;
        let follows_gap = state > row.checked_sub(1).map_or(0, |above| layout.states[above] + 1);
        let end = p.put(
            0,
            y,
            &(diagram.state_name)(state),
            if state == diagram.focus.1 { Default::default() } else { p.theme.faint() },
        );
        if follows_gap {
            p.put(end, y, ":", p.theme.faint());
        }
        for (time, nodes) in layout.times.clone().zip(columns) {
            let cell = nodes[state as usize].as_ref().map_or_else(Cell::pending, |node| node.cell.clone());
            let text = p.width_of(&cell, layout.node + 1);
            let x = (layout.x(time) + layout.node).saturating_sub(text);
            p.cell((x, y), text, &cell, (state as usize, time));
            if diagram.merge == Some((time, state)) {
                p.put(x.saturating_sub(1), y, "▲", p.theme.tone(Tone::Marked));
            }
            if diagram.focus == (time, state) && !diagram.looks_ahead {
                p.put(layout.x(time) + layout.node + 1, y, "◀", p.theme.accent());
            }
        }
    }
}

/// Every state's metric on one line, as a bar that is taller for a better one.
fn overview(p: &mut Painter, layout: &NodeLayout, y: usize, nodes: &[Option<Node>], focus: u32) {
    let costs = || nodes.iter().flatten().map(|node| node.cost);
    let least = costs().min().unwrap_or(0);
    let most = costs().max().unwrap_or(0);
    let share = nodes.len().div_ceil(p.width().saturating_sub(layout.left).max(1)).max(1);
    p.put(0, y, "all", p.theme.faint());
    for (i, bucket) in nodes.chunks(share).enumerate() {
        let best = bucket.iter().flatten().map(|node| node.cost).min();
        let bar = best.map_or("·", |cost| {
            ["█", "▇", "▆", "▅", "▄", "▃", "▂", "▁"][((cost - least) * 7).div_ceil((most - least).max(1)) as usize]
        });
        let style = if i == focus as usize / share {
            p.theme.accent()
        } else {
            p.theme.tone(if best == Some(least) { Tone::Marked } else { Tone::Faint })
        };
        p.put(layout.left + i, y, bar, style);
    }
}
