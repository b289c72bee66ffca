//! The timeline: a track with a column for each share of the steps, a tick where each stage starts, a diamond at each
//! notable event, and a knob.

use std::ops::Range;

use itertools::{Itertools, chain};

use crate::draw::painter::{Button, Painter, rect};
use crate::scene::Tone;
use crate::scene::figure::{Shape, Symbol};
use crate::timeline::Timeline;

/// A shorter track would say nothing that the step's number does not.
const SHORTEST: usize = 8;
/// The columns that the status can take besides its two numbers. They are kept free, so that the track stays put.
const STATUS_EXTRA: usize = "> step /+ ".len() + 1;

/// Draws the track in some free columns of the second row, if there are enough of them. Events that are
/// still to come are marked only if `shows_future`.
pub fn draw(p: &mut Painter, free: Range<usize>, timeline: &Timeline, step: usize, shows_future: bool) {
    let (start, steps) = (free.start + 2, timeline.len());
    let end = free.end.min(p.width().saturating_sub(STATUS_EXTRA + 2 * steps.to_string().len()));
    let length = end.saturating_sub(start);
    if length < SHORTEST || steps < 2 {
        return;
    }
    let column_of = |step: usize| (step * (length - 1) + (steps - 1) / 2) / (steps - 1);
    let step_at = |column: usize| (column * (steps - 1) + (length - 1) / 2) / (length - 1);
    let at = |step: usize| (column_of(step) as f64 + 0.5, 0.5);
    let tone_at = |own: usize| if own <= step { Tone::Active } else { Tone::Faint };
    let track = [
        Shape::Line(vec![at(step), at(steps - 1)], Tone::Faint.into()),
        Shape::Line(vec![at(0), at(step)], Tone::Active.heavy()),
    ];
    let stages = timeline.stages();
    let starts = stages.iter().skip(1).map(|stage| stage.steps.start);
    let ticks = starts
        .filter(|_| stages.len() <= length / 3)
        .map(|start| Shape::Marker(at(start), Symbol::Tick, tone_at(start)));
    let landmarks = timeline.landmarks().into_iter().filter(|&own| shows_future || own < step).collect_vec();
    // So many events would hide the track, and tell nothing.
    let landmarks = if landmarks.len() > length / 3 { &[] } else { &landmarks[..] };
    let events = landmarks.iter().map(|&own| Shape::Marker(at(own), Symbol::Diamond, Tone::Marked));
    let knob = Shape::Marker(at(step), Symbol::Disc, Tone::Active);
    p.within(rect(start, 1, length, 1), |p| p.shapes(&chain!(track, ticks, events, [knob]).collect_vec()));
    for column in 0..length {
        let event = landmarks.iter().copied().find(|&own| column_of(own) == column);
        p.button(start + column..start + column + 1, 1, Button::Timeline(event.unwrap_or(step_at(column))));
    }
}
