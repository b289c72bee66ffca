//! The tree of a list's paths over the last few bits.

use itertools::Itertools;

use super::list::ListDecoding;
use super::widest;
use crate::engine::PathExtension;
use crate::scene::{Cell, Pane, Sketch, Tone};
use crate::timeline::Past;

/// As many as fit on a small screen.
const BITS_SHOWN: usize = 4;

pub fn tree(search: &ListDecoding, past: &Past<PathExtension>) -> Pane {
    let bits = BITS_SHOWN.min(search.code.n());
    let steps = (past.len().saturating_sub(bits)..past.len()).map(|index| &past[index]).collect_vec();
    let metrics = steps.iter().flat_map(|step| &step.candidates).map(|shoot| shoot.metric);
    let (half, rows) = (widest(metrics).chars().count().max(5) / 2, 2 * search.size);
    let pitch = 2 * half + 13;
    let mut sketch = Sketch { keeps_rows: true, ..Sketch::new(bits * pitch, rows + 1) };
    let row = |place: usize, count: usize| 1 + (2 * place + 1) * rows / (2 * count);
    // The row of each path, by its rank. Children keep their parents' order, so that no lines cross.
    let mut parents = (0..steps[0].ratios.len()).map(|rank| row(rank, steps[0].ratios.len())).collect_vec();
    for (column, step) in steps.iter().enumerate() {
        let (left, shoots) = (column * pitch, &step.candidates);
        let (middle, mut placed) = (left + half + 10, vec![0; shoots.len()]);
        let frozen = if search.code.is_frozen(step.position) { " frozen" } else { "" };
        let heading = text!("$û[{}]${frozen}", step.position + search.decoding.block.layout.base);
        sketch.label(sketch.at(middle - 2, 0), Cell::text(heading).tone(Tone::Faint));
        let order = (0..shoots.len()).sorted_by_key(|&rank| (parents[shoots[rank].parent], shoots[rank].bit));
        for (place, rank) in order.enumerate() {
            let (shoot, is_pruned) = (shoots[rank], rank >= step.kept);
            placed[rank] = row(place, shoots.len());
            let at = |sketch: &Sketch, column: usize| sketch.at(column, placed[rank]);
            let from = sketch.at(left, parents[shoot.parent]);
            sketch.line([from, at(&sketch, left + 6)], if is_pruned { Tone::Faint } else { Tone::Plain });
            sketch.label(at(&sketch, left + 7), Cell::text(usize::from(shoot.bit)).tone(Tone::Marked));
            let metric = search.metric(step.position, rank, shoot.metric).cell();
            sketch.mark(at(&sketch, middle), metric.tone_if(is_pruned, Tone::Faint).tone_if(rank == 0, Tone::Good));
            if is_pruned {
                sketch.label(at(&sketch, middle + half + 2), Cell::text("×").tone(Tone::Bad));
            }
        }
        parents = placed;
    }
    sketch.titled("Paths").detailed("each bit, and the metric after it; × is pruned")
}
