//! The timeline: a track with a column for each share of the steps, a tick where each stage starts, and a knob.

use std::ops::Range;

use crate::draw::painter::{Button, Painter};
use crate::timeline::Timeline;

/// A shorter track would say nothing that the step's number does not.
const SHORTEST: usize = 8;
/// The columns that the status can take besides its two numbers. They are kept free, so that the track stays put.
const STATUS_EXTRA: usize = "> step /+ ".len() + 1;

/// Draws the track in some free columns of the second row, if there are enough of them.
pub fn draw(p: &mut Painter, free: Range<usize>, timeline: &Timeline, step: usize) {
    let (start, steps) = (free.start + 2, timeline.len());
    let end = free.end.min(p.width().saturating_sub(STATUS_EXTRA + 2 * steps.to_string().len()));
    let length = end.saturating_sub(start);
    if length < SHORTEST || steps < 2 {
        return;
    }
    let column_of = |step: usize| (step * (length - 1) + (steps - 1) / 2) / (steps - 1);
    let step_at = |column: usize| (column * (steps - 1) + (length - 1) / 2) / (length - 1);
    let ticks: Vec<usize> = timeline.stages().iter().skip(1).map(|stage| column_of(stage.steps.start)).collect();
    let knob = column_of(step);
    for column in 0..length {
        let mark = match ticks.contains(&column) {
            _ if column == knob && p.theme.ascii => "O",
            _ if column == knob => "●",
            true => "┼",
            false => "─",
        };
        p.put(start + column, 1, mark, if column <= knob { p.theme.accent() } else { p.theme.faint() });
        p.button(start + column..start + column + 1, 1, Button::Timeline(step_at(column)));
    }
}
