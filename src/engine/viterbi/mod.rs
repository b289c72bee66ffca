//! The Viterbi algorithm (Viterbi 1967; in the form of Forney 1973, "The Viterbi algorithm").

mod forward;
mod memory;
mod traceback;
mod trellis;

pub use forward::{Selection, Viterbi};
pub(crate) use traceback::{Decision, Decisions};
pub use traceback::{Link, Traceback};
pub use trellis::Trellis;
pub(crate) use trellis::UNREACHED;

use crate::codes::{Framing, Termination};

/// For a tail-biting frame: each start state in turn, with the cost of the best path that ends there too.
pub(crate) fn tail_biting_trials(trellis: &Trellis) -> impl Iterator<Item = Option<u64>> + Clone + use<> {
    let trellis = trellis.clone();
    (0..trellis.code().states() as u32)
        .map(move |state| super::finished(Viterbi::new(&trellis.looping_at(state))).best_end().map(|end| end.1))
}

/// The states times the steps, counting each start state of a tail-biting frame.
pub(crate) fn work(framing: &Framing, steps: usize) -> usize {
    let states = framing.code().states() << (framing.code().k() - 1);
    let starts = if framing.termination() == Termination::TailBiting { framing.code().states() } else { 1 };
    steps.saturating_mul(states * starts)
}
