//! Reading the message off the survivors: from the end of the frame, or a fixed number of steps late
//! (Heller and Jacobs 1971, "Viterbi decoding for satellite and space communication").

use std::sync::Arc;

use super::Viterbi;
use crate::algebra::Element;
use crate::codes::Branch;

/// Follows the best path from the end of the frame back to its start.
#[derive(Clone, Debug)]
pub struct Traceback {
    viterbi: Arc<Viterbi>,
    time: usize,
    state: u32,
}

/// One step of the best path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TracebackStep {
    /// The step, from 0.
    pub step: usize,
    /// The branch taken.
    pub branch: Branch,
}

impl Traceback {
    pub(super) fn new(viterbi: Viterbi) -> Traceback {
        let (time, state) = viterbi.best_end().map_or((0, 0), |(state, _)| (viterbi.trellis().steps(), state));
        Traceback { viterbi: Arc::new(viterbi), time, state }
    }

    /// The inputs on what remains of the path, in the order of time and without the tail: at the start, the message.
    pub fn message(self) -> Vec<Element> {
        let (k, free_steps) = (self.viterbi.trellis().code().k(), self.viterbi.trellis().free_steps());
        let inputs: Vec<u32> = self.filter(|link| link.step < free_steps).map(|link| link.branch.input).collect();
        inputs.into_iter().rev().flat_map(|input| (0..k).map(move |bit| Element(input >> bit & 1))).collect()
    }

    /// The finished forward pass.
    pub fn viterbi(&self) -> &Viterbi {
        &self.viterbi
    }
}

impl Iterator for Traceback {
    type Item = TracebackStep;
    fn next(&mut self) -> Option<TracebackStep> {
        self.time = self.time.checked_sub(1)?;
        let branch = self.viterbi.survivor(self.time, self.state);
        self.state = branch.from;
        Some(TracebackStep { step: self.time, branch })
    }
}

/// Decides each step in order, from the state that is best `depth` steps later.
#[derive(Clone, Debug)]
pub struct Decisions {
    start: Traceback,
    depth: usize,
    step: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub link: TracebackStep,
    /// The time and the state from which the path was followed.
    pub from: (usize, u32),
}

impl Decisions {
    pub fn new(start: Traceback, depth: usize) -> Decisions {
        Decisions { start, depth, step: 0 }
    }
}

impl Iterator for Decisions {
    type Item = Decision;
    fn next(&mut self) -> Option<Decision> {
        let Traceback { viterbi, time: end, state: last } = &self.start;
        let step = self.step;
        let from = match (step + 1).saturating_add(self.depth) {
            time if time < *end => (time, viterbi.leader(time)),
            _ => (*end, *last),
        };
        let branch = viterbi.path(from.0, from.1).nth(from.0.checked_sub(step + 1)?)?;
        self.step += 1;
        Some(Decision { link: TracebackStep { step, branch }, from })
    }
}
