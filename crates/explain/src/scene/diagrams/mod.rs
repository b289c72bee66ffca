//! The kinds of figure that several algorithms share. Each says what it shows, and lays that out in any room.

mod bars;
mod belief_map;
mod butterfly;
mod circuit;
mod plot;
mod state_graph;
mod survivors;
mod trellis;

use std::ops::Range;

pub use bars::{Bar, Bars};
pub use belief_map::{BeliefMap, BeliefRow};
pub use butterfly::{Butterfly, Joint};
pub use circuit::{Circuit, Register, TapLine, Wiring};
pub use plot::{Axis, Plot};
pub use state_graph::StateGraph;
pub use trellis::{Edge, Node, TrellisDiagram};

/// The page of `shown` items out of `total` that holds `focus`. Whole pages keep a view still from step to step.
pub fn page(focus: usize, shown: usize, total: usize) -> Range<usize> {
    let shown = shown.clamp(1, total.max(1));
    let start = (focus / shown * shown).min(total.saturating_sub(shown));
    start..total.min(start + shown)
}

/// "12 more ←  200 more →", for what lies outside a range.
pub fn overflow_note(shown: &Range<usize>, total: usize, [before, after]: [&str; 2]) -> String {
    let parts = [(shown.start, before), (total.saturating_sub(shown.end), after)];
    let parts = parts.iter().filter(|(count, _)| *count > 0).map(|(count, arrow)| format!("{count} more {arrow}"));
    parts.collect::<Vec<_>>().join("  ")
}

/// The least round number, such as 1, 2, 5 or 10, that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade).find(|&step| step >= least * 0.999).unwrap_or(10.0 * decade)
}
