//! The tree of a list's paths.

use std::sync::Arc;

use itertools::Itertools;

use super::list::ListDecoding;
use super::widest;
use crate::engine::PathExtension;
use crate::scene::diagrams::{overflow_note, page};
use crate::scene::figure::{Area, Canvas, Figure, Outline, Pen, Size, between};
use crate::scene::{Cell, Pane, Tone};
use crate::timeline::Past;

/// The columns that a branch takes between two nodes.
const BRANCH: usize = 6;

#[derive(Clone)]
struct Tree {
    search: Arc<ListDecoding>,
    past: Past<PathExtension>,
    /// Whether the cheapest path has been chosen.
    is_over: bool,
}

pub fn tree(search: &Arc<ListDecoding>, past: &Past<PathExtension>, is_over: bool) -> Pane {
    let size =
        Size::new(16 * search.code.n().min(4) + 2, (2 * search.size + 1).max(9)).at_least((2 * search.size + 1).max(8));
    let figure = Figure::new(size, Tree { search: search.clone(), past: past.clone(), is_over }, Tree::draw);
    figure.titled("Paths").detailed("each bit, and the metric after it; × is pruned").revealing()
}

impl Tree {
    /// A step that has been taken or, unless that would give answers away, one that is still to come.
    fn step(&self, canvas: &Canvas, index: usize) -> Option<&PathExtension> {
        self.past.get(index).or_else(|| self.search.all_steps().filter(|_| canvas.room.shows_truth)?.get(index))
    }

    /// For each step so far, the ranks of the paths that the list still holds, with those of the cheapest first.
    fn living(&self) -> Vec<Vec<usize>> {
        let mut ranks = (0..self.past.last().map_or(0, |last| last.kept)).collect_vec();
        let mut all = Vec::new();
        for step in (0..self.past.len()).rev().map(|index| &self.past[index]) {
            let parents = ranks.iter().map(|&rank| step.candidates[rank].parent).collect();
            all.push(std::mem::replace(&mut ranks, parents));
        }
        all.reverse();
        all
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (search, mut area) = (&self.search, canvas.area());
        let headings = area.take_top(1).top;
        let metrics = self.past.last().into_iter().flat_map(|step| &step.candidates).map(|shoot| shoot.metric);
        let text = widest(metrics).chars().count().max(2);
        let shown = page(self.past.len().saturating_sub(1), area.columns() / (text + 3 + BRANCH), search.code.n());
        let node = (text + 2, if area.rows() >= 6 * search.size { 3 } else { 1 });
        area.take_right(node.0 / 2 + 3);
        let (across, living) = (area.edge_to_edge(shown.len() + 1), self.living());
        let first = self.step(canvas, shown.start).map_or(1, |step| step.ratios.len());
        // The level of each path, by its rank. Children keep their parents' order, so that no lines cross.
        let mut parents = (0..first).map(|rank| area.down(first).at(rank)).collect_vec();
        for (column, index) in shown.clone().enumerate() {
            let frozen = if search.code.is_frozen(index) && across.pitch >= 13.0 { " frozen" } else { "" };
            let heading = Cell::text(text!("$û[{}]${frozen}", index + search.decoding.block.layout.base));
            let tone = if index + 1 == self.past.len() && !self.is_over { Tone::Active } else { Tone::Faint };
            canvas.label((across.at(column + 1) - across.pitch / 3.0, headings), heading.tone(tone));
            if let Some(step) = self.step(canvas, index) {
                let xs = [across.at(column), across.at(column + 1)];
                parents = self.draw_step(canvas, step, living.get(index), (xs, area, node), &parents);
            }
        }
        canvas.note = overflow_note(&shown, search.code.n(), ["←", "→"]);
    }

    /// Returns the level of each new path. `living` is none for a step that is still to come.
    fn draw_step(
        &self,
        canvas: &mut Canvas,
        step: &PathExtension,
        living: Option<&Vec<usize>>,
        ([left, right], area, node): ([f64; 2], Area, (usize, usize)),
        parents: &[f64],
    ) -> Vec<f64> {
        let shoots = &step.candidates;
        let by_level = |&a: &usize, &b: &usize| {
            parents[shoots[a].parent].total_cmp(&parents[shoots[b].parent]).then(shoots[a].bit.cmp(&shoots[b].bit))
        };
        let mut levels = vec![0.0; shoots.len()];
        for (place, rank) in (0..shoots.len()).sorted_by(by_level).enumerate() {
            let (shoot, y) = (shoots[rank], area.down(shoots.len()).at(place));
            let ends = [(left, parents[shoot.parent]), (right, y)];
            levels[rank] = y;
            let Some(living) = living else {
                canvas.line(ends, Pen::from(Tone::Faint).dashed_if(shoot.bit));
                canvas.node(ends[1], Cell::pending(), Outline::Round, node);
                continue;
            };
            let tone = match living.iter().position(|&own| own == rank) {
                Some(0) => Tone::Good,
                Some(_) if !self.is_over => Tone::Marked,
                None if rank >= step.kept => Tone::Bad,
                _ => Tone::Plain,
            };
            let is_heavy = node.1 > 1 && matches!(tone, Tone::Good | Tone::Marked);
            canvas.line(ends, if is_heavy { tone.heavy() } else { Pen::from(tone).dashed_if(shoot.bit) });
            canvas.tag(between(ends[0], ends[1], 0.5), Cell::text(usize::from(shoot.bit)).tone(tone));
            canvas.node(
                ends[1],
                self.search.metric(step.position, rank, shoot.metric).cell().tone(tone),
                Outline::Round,
                node,
            );
            if tone == Tone::Bad {
                canvas.label((right + (node.0 / 2 + 2) as f64, y), Cell::text("×").tone(tone));
            } else if step.position + 1 == self.past.len() && !self.is_over {
                canvas.motion(ends, "●");
            }
        }
        levels
    }
}
