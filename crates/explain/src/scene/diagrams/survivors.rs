//! A trellis with too many states for lines: its metrics as a heat map, and its survivors as a tree.

use std::collections::HashMap;
use std::ops::Range;

use itertools::Itertools;

use super::round_step;
use super::trellis::{Column, Edge, TrellisDiagram};
use crate::scene::figure::{Area, Canvas, Paint, Symbol};
use crate::scene::{Cell, Tone};

/// Every node in sight is looked up for each picture, so more would slow the keys.
const MAX_NODES: usize = 1 << 12;
const LEAST_STEPS: usize = 6;
/// The tree is drawn only in a pane that is at least this wide.
const LEAST_WIDTH_FOR_TREE: usize = 60;

pub fn draw(diagram: &TrellisDiagram, canvas: &mut Canvas) {
    let mut area = canvas.area();
    let (time, state) = diagram.centre(canvas);
    let latest = (diagram.columns)(time.saturating_sub(1)..=diagram.steps.min(time + 1));
    let has_survivors = latest.iter().flatten().flatten().any(|node| node.from.is_some());
    let has_tree = has_survivors && !diagram.runs_backwards && area.columns() >= LEAST_WIDTH_FOR_TREE;
    let room = if has_tree { area.columns() * 3 / 5 } else { area.columns().saturating_sub(12) };
    let count = (MAX_NODES / diagram.states).max(LEAST_STEPS).min(room);
    let steps = diagram.window(time, count);
    let columns = (diagram.columns)(steps.start..=steps.end);
    let strands = diagram.highlighted(canvas, &steps, &columns);
    if has_tree {
        let tree = area.take_right(area.columns() / 3);
        area.take_right(2);
        draw_tree(canvas, tree, steps.start, &columns[..=time.min(steps.end) - steps.start], &strands);
    }
    HeatMap { diagram, steps: steps.clone(), columns: &columns, centre: (time, state) }.draw(canvas, area, &strands);
    if steps.len() < diagram.steps {
        canvas.note = format!("times {} to {} of {}", steps.start, steps.end, diagram.steps);
    }
}

struct HeatMap<'a> {
    diagram: &'a TrellisDiagram,
    steps: Range<usize>,
    columns: &'a [Column],
    centre: (usize, u32),
}

impl HeatMap<'_> {
    /// Each node's metric less the best of its time, as a share of the largest such gap.
    fn lags(&self) -> Vec<Vec<Option<f64>>> {
        let costs = |column: &Column| {
            let cost = |node: &super::Node| {
                node.below.iter().map(|below| below.1).chain([node.cost]).flatten().reduce(|a, b| a + b)
            };
            column.iter().map(|node| node.as_ref().and_then(cost)).collect_vec()
        };
        let mut lags = self.columns.iter().map(costs).collect_vec();
        for column in &mut lags {
            let least = column.iter().flatten().copied().fold(f64::INFINITY, f64::min);
            column.iter_mut().flatten().for_each(|cost| *cost -= least);
        }
        let widest = lags.iter().flatten().flatten().copied().fold(f64::MIN_POSITIVE, f64::max);
        lags.iter_mut().flatten().flatten().for_each(|lag| *lag /= widest);
        lags
    }

    fn draw(&self, canvas: &mut Canvas, mut area: Area, strands: &[(usize, Edge)]) {
        let (diagram, start, times) = (self.diagram, self.steps.start, self.columns.len());
        let heading = area.take_top(1);
        let axis = area.take_bottom(1);
        let names = area.take_left((diagram.state_name)(0).len().max(4) + 1);
        let mut lit: HashMap<(usize, usize), Tone> = HashMap::new();
        for (step, strand) in strands.iter().filter(|(_, strand)| strand.tone > Tone::Plain) {
            lit.insert((step + 1 - start, strand.to as usize), strand.tone);
            lit.entry((step - start, strand.from as usize)).or_insert(strand.tone);
        }
        lit.insert((self.centre.0.saturating_sub(start), self.centre.1 as usize), Tone::Active);
        let lags = self.lags();
        // Once the path runs across the whole map, it is the subject, and the metrics are its background.
        let is_traced = lit.len() >= times && times >= diagram.steps.min(LEAST_STEPS * 4);
        let hottest = if is_traced { 0.35 } else { 1.0 };
        canvas.map(area, (times, diagram.states), |times, states| {
            let lags = lags[times].iter().flat_map(|column| &column[states.clone()]).flatten().copied();
            Some(
                lags.reduce(f64::min)
                    .map_or(Paint::Tint(Tone::Faint), |lag| Paint::heat(hottest * (1.0 - lag).powi(2))),
            )
        });
        let size = (area.width() / times as f64, area.height() / diagram.states as f64);
        let pixel = (1.0 / canvas.room.pixels.0 as f64, 1.0 / canvas.room.pixels.1 as f64);
        let spot = |time: usize, state: usize| {
            let edge = |offset: f64, pixel: f64| (offset / pixel).floor() * pixel;
            let corner = (edge(size.0 * time as f64, pixel.0), edge(size.1 * state as f64, pixel.1));
            let far = (edge(size.0 * (time + 1) as f64, pixel.0), edge(size.1 * (state + 1) as f64, pixel.1));
            Area::new(
                (area.left + corner.0, area.top + corner.1),
                ((far.0 - corner.0).max(pixel.0), (far.1 - corner.1).max(pixel.1)),
            )
        };
        for (step, strand) in strands.iter().filter(|_| is_traced) {
            let ends = [(*step, strand.from), (step + 1, strand.to)];
            canvas.line(ends.map(|(time, state)| spot(time - start, state as usize).centre()), strand.tone);
        }
        for ((time, state), tone) in lit.into_iter().sorted_by_key(|&(node, tone)| (tone == Tone::Active, node)) {
            canvas.fill(spot(time, state), Paint::Solid(tone));
        }
        for (time, row) in itertools::iproduct!(0..times, 0..area.rows()) {
            let state = row * diagram.states / area.rows();
            canvas.target(spot(time, state), (state, start + time), None);
        }

        let in_hand = spot(0, self.centre.1 as usize).top;
        for (state, y) in [(0, area.top), (diagram.states as u32 - 1, area.bottom - 1.0)] {
            if y.floor() != in_hand.floor() {
                canvas.caption((names.left, y), (diagram.state_name)(state)).left();
            }
        }
        canvas.label((names.left, in_hand), Cell::text((diagram.state_name)(self.centre.1)).tone(Tone::Active)).left();
        canvas.caption((names.left, axis.top), "time").left();
        let step = round_step((6.0 / size.0.max(0.1)).max(1.0)) as usize;
        for time in (start.next_multiple_of(step)..start + times).step_by(step) {
            canvas.caption((spot(time - start, 0).centre().0, axis.top), time);
        }
        let legend = [
            (Paint::heat(hottest), "best metric"),
            (Paint::heat(0.0), "worst"),
            (Paint::Solid(Tone::Good), "best path"),
        ];
        let legend = legend.into_iter().take(area.columns() / 16).map(|(paint, words)| (paint, words.into()));
        canvas.legend((area.left, heading.top), legend);
    }
}

/// The survivors of the latest nodes, followed back until they merge. The paths are kept apart by their ancestry and
/// not by their states, so no two cross.
fn draw_tree(canvas: &mut Canvas, mut area: Area, start: usize, columns: &[Column], strands: &[(usize, Edge)]) {
    let title = if area.columns() >= 30 { "survivors, merging to the left" } else { "survivors, merging" };
    canvas.caption(area.take_top(1).at(0.0, 0.0), title).left();
    let axis = area.take_bottom(1).top;
    // The last column may be only partly worked out, so the tree ends at the one before it if that has more nodes.
    let count = |column: &Column| column.iter().flatten().count();
    let is_partial = matches!(columns, [.., before, last] if count(last) < count(before));
    let columns = &columns[..columns.len() - usize::from(is_partial)];
    let depth = (area.columns() / 2).max(1);
    let first = (columns.len() - 1).saturating_sub(depth);
    let ancestry = |state: usize| {
        let mut states = vec![state as u32];
        for column in columns[first + 1..].iter().rev() {
            states.push(column[states[states.len() - 1] as usize].as_ref()?.from?);
        }
        states.reverse();
        Some(states)
    };
    let leaves = columns[columns.len() - 1].iter().positions(Option::is_some);
    let paths = leaves.filter_map(ancestry).sorted().collect_vec();
    let level = |rank: f64| area.top + 0.5 + (area.height() - 1.0) * (rank + 0.5) / paths.len() as f64;
    let across = area.edge_to_edge((columns.len() - first).max(7).min(depth + 1));
    // The level of each path at each time: the middle of all the paths that share its node.
    let levels = |time: usize| {
        let groups = paths.chunk_by(|a, b| a[time] == b[time]).scan(0, |done, group| {
            *done += group.len();
            Some(vec![level(*done as f64 - (group.len() + 1) as f64 / 2.0); group.len()])
        });
        groups.concat()
    };
    let levels = (0..columns.len() - first).map(levels).collect_vec();
    for (time, (rank, path)) in itertools::iproduct!(1..levels.len(), paths.iter().enumerate()) {
        if rank > 0 && paths[rank - 1][time] == path[time] {
            continue;
        }
        let branch = (start + first + time - 1, path[time - 1], path[time]);
        let strand = strands.iter().find(|(step, strand)| (*step, strand.from, strand.to) == branch);
        let ends = [time - 1, time].map(|time| (across.at(time), levels[time][rank]));
        canvas.line(ends, strand.map_or(Tone::Plain, |(_, strand)| strand.tone).pen());
    }
    let merged = (0..levels.len()).rfind(|&time| paths.iter().map(|path| path[time]).all_equal());
    if let Some((time, &y)) = merged.and_then(|time| Some((time, levels[time].first()?))) {
        canvas.marker(canvas.exact((across.at(time), y)), Symbol::Diamond, Tone::Marked);
    }
    for time in (0..levels.len()).step_by(round_step((5.0 / across.pitch.max(0.1)).max(1.0)) as usize) {
        canvas.caption((across.at(time), axis), start + first + time);
    }
    for time in levels.len()..7.min(depth + 1) {
        canvas.line([(across.at(time), area.top + 0.5), (across.at(time), area.bottom - 0.5)], Tone::Faint.dashed());
    }
}
