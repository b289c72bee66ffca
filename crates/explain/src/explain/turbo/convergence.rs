//! Pictures of the two decoders coming to agree.

use std::sync::Arc;

use itertools::Itertools;

use super::decode::Run;
use crate::explain::bcjr::beliefs::{POSTERIOR, SIDES, short};
use crate::scene::diagrams::{Axis, Bar, Bars, BeliefMap, Plot};
use crate::scene::figure::{Canvas, Figure, Size, Symbol};
use crate::scene::{Cell, Pane, Tone};
use crate::text::counted;

/// Each decoder keeps its tone and its symbol in all these pictures.
const DECODERS: [(Tone, Symbol); 2] = [(Tone::Plain, Symbol::Disc), (Tone::Marked, Symbol::Square)];

/// Every bit's belief: a row for the channel, and one for each of the `done` turns.
pub fn belief_map(run: &Arc<Run>, done: usize) -> Pane {
    let (this, k) = (run.clone(), run.code().k());
    let row = move |row: usize| match row.checked_sub(1) {
        None => Some((this.belief_row(|bit| this.channel(bit)), k)),
        Some(turn) => (turn < done).then(|| (this.turn(turn).belief_row.clone(), k)),
    };
    let label = |row: usize| row.checked_sub(1).map_or("channel".into(), super::tables::label);
    let map = BeliefMap {
        bits: k,
        first: 0,
        rows: run.turns() + 1,
        current: done,
        label: Arc::new(label),
        row: Arc::new(row),
    };
    map.pane("Every bit's belief")
}

/// For each bit, what each decoder last believed. They agree where both bars are on the same side.
pub fn opinions(run: &Arc<Run>, last: usize) -> Pane {
    let (this, k) = (run.clone(), run.code().k());
    let turns = last.saturating_sub(1)..=last;
    let sizes = itertools::iproduct!(turns.clone(), 0..k).map(|(turn, bit)| run.turn(turn).posterior(bit).abs());
    let group = move |bit: usize| {
        let bar = |turn: usize| {
            let height = this.turn(turn).posterior(bit);
            Bar {
                height,
                cell: Cell::text(short(height)).named(POSTERIOR.pair(turn + 1, bit)).tone(DECODERS[turn % 2].0),
            }
        };
        turns.clone().map(bar).collect()
    };
    let full = sizes.fold(2.0, f64::max);
    let bars = Bars { count: k, group: Arc::new(group), full, sides: SIDES, places: ("bit", 0), focus: 0 };
    let legend =
        if last == 0 { text!("decoder 1") } else { text!("decoder {}, then decoder {}", 2 - last % 2, last % 2 + 1) };
    bars.figure().titled("What each decoder believes").detailed(legend).optional()
}

/// How sure each decoder is, turn by turn.
pub fn confidence(run: &Arc<Run>, last: usize) -> Pane {
    let draw = move |run: &Arc<Run>, canvas: &mut Canvas| {
        let highest = (0..=last).map(|turn| run.turn(turn).mean).fold(4.0, f64::max);
        let axes = (Axis::whole("iteration", 0, run.turns().div_ceil(2)), Axis::real("mean $|L|$", 0.0, highest));
        let plot = Plot::new(canvas, canvas.area(), &axes.0, &axes.1);
        let points =
            (0..=last).map(|turn| canvas.exact(plot.at((turn + 1) as f64 / 2.0, run.turn(turn).mean))).collect_vec();
        canvas.line(points.clone(), Tone::Active.heavy());
        canvas.motion(&points[last.saturating_sub(1)..], "●");
        for (turn, &point) in points.iter().enumerate() {
            canvas.marker(point, DECODERS[turn % 2].1, DECODERS[turn % 2].0);
        }
        for (decoder, (tone, symbol)) in DECODERS.into_iter().enumerate() {
            let x = 13.5 + 13.0 * decoder as f64;
            canvas.marker((x, 0.5), symbol, tone);
            canvas.caption((x + 2.0, 0.0), text!("decoder {}", decoder + 1)).left();
        }
    };
    let verdict = match run.turn(last).turned {
        _ if last == 0 => text!(""),
        0 => text!("they agree"),
        turned => text!("they disagree on {}", counted(turned, "bit")),
    };
    Figure::new(Size::new(44, 8), run.clone(), draw)
        .without_values()
        .titled("Confidence")
        .detailed(verdict)
        .revealing()
        .optional()
}
