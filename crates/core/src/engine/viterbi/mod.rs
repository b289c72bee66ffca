//! The Viterbi algorithm (Viterbi 1967; in the form of Forney 1973, "The Viterbi algorithm").

mod forward;
mod memory;
mod traceback;
mod trellis;

pub use forward::{Selection, Viterbi};
pub use traceback::{Decision, Decisions};
pub use traceback::{Traceback, TracebackStep};
pub use trellis::Trellis;
pub use trellis::UNREACHED;

use itertools::Itertools;

use super::{Correction, Decode, Failure};
use crate::algebra::{Element, Field};
use crate::codes::{Framing, Received, Termination};

/// The correction is relative to the hard decisions. A tail-biting frame with no fixed start is tried from every state.
impl Decode for Viterbi {
    fn finish(self) -> Result<Correction, Failure> {
        let trellis = self.trellis().clone();
        let pass = match trellis.starts.len() {
            0 | 1 => self,
            _ => Viterbi::new(&trellis.looping_at(cheapest(tail_biting_trials(&trellis)) as u32)),
        };
        let codeword = trellis.framing.encode(&pass.traceback().message());
        let signs: Received =
            trellis.arrived.iter().map(|&value| (value != 0).then(|| Element::from(value < 0))).collect();
        super::check_frame(&signs, codeword.len())?;
        Ok(Correction::from_codeword(&signs, codeword, &Field::binary()))
    }
}

/// The first of the trials whose loop costs least.
pub fn cheapest(trials: impl Iterator<Item = Option<u64>>) -> usize {
    trials.position_min_by_key(|cost| cost.unwrap_or(UNREACHED)).unwrap_or(0)
}

/// For a tail-biting frame: each start state in turn, with the cost of the best path that ends there too.
pub fn tail_biting_trials(trellis: &Trellis) -> impl Iterator<Item = Option<u64>> + Clone + use<> {
    let trellis = trellis.clone();
    (0..trellis.code().states() as u32)
        .map(move |state| super::finished(Viterbi::new(&trellis.looping_at(state))).best_end().map(|end| end.1))
}

/// The states times the steps, counting each start state of a tail-biting frame.
pub fn work(framing: &Framing, steps: usize) -> usize {
    let states = framing.code().states() << (framing.code().k() - 1);
    let starts = if framing.termination() == Termination::TailBiting { framing.code().states() } else { 1 };
    steps.saturating_mul(states * starts)
}
