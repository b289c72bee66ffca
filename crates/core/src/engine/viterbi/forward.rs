//! The forward pass: add, compare, select.

use std::hint::select_unpredictable;
use std::mem;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::memory::{Memory, Pending};
use super::{Traceback, Trellis, UNREACHED};
use crate::codes::Branch;
use crate::engine::finished;

/// Keeps the cheapest path into each state, one state at a time. A step allocates nothing, and a clone
/// copies two columns of metrics, whatever the length of the frame.
///
/// ```
/// # use errata_core::{codes::*, engine::*};
/// let framing = Framing::new(Convolutional::from_taps(&[0o7, 0o5])?, Termination::Zero);
/// // The message 1 0 1 and its tail are sent as 11 10 00 10 11. The third bit arrives wrong.
/// let arrived = [1, 1, 0, 0, 0, 0, 1, 0, 1, 1].map(|bit| 1 - 2 * bit);
///
/// let mut viterbi = Viterbi::new(&Trellis::new(&framing, arrived));
/// for selection in viterbi.by_ref() {
///     println!("time {}: state {} costs {}", selection.step + 1, selection.branch.to, selection.metric);
/// }
/// let mut inputs: Vec<u32> = viterbi.traceback().map(|link| link.branch.input).collect();
/// inputs.reverse();
/// assert_eq!(inputs, [1, 0, 1, 0, 0]);
/// # Ok::<(), CodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Viterbi {
    trellis: Trellis,
    memory: Arc<Memory>,
    step: usize,
    state: u32,
    /// The metrics at the start of this step, and those at its end so far.
    old: Vec<u64>,
    new: Vec<u64>,
    /// What each output costs at this step, unless there are too many outputs to list.
    costs: Vec<u64>,
    pending: Pending,
}

/// The survivor at one node. A tie goes to the lowest state, and then to the lowest input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The step, from 0.
    pub step: usize,
    /// The survivor's last branch.
    pub branch: Branch,
    /// Its total cost.
    pub metric: u64,
    /// Whether a rival cost the same.
    pub tied: bool,
}

impl Viterbi {
    /// Starts at time 0.
    pub fn new(trellis: &Trellis) -> Viterbi {
        let memory = Arc::new(Memory::new(trellis));
        let old = trellis.first_metrics();
        memory.note(0, &old);
        let outputs = 1usize << trellis.code().n().min(31);
        let costs = vec![0; if outputs <= trellis.code().states() { outputs } else { 0 }];
        let pending = Pending::default();
        Viterbi { trellis: trellis.clone(), memory, step: 0, state: 0, new: old.clone(), old, costs, pending }
    }

    /// The trellis.
    pub fn trellis(&self) -> &Trellis {
        &self.trellis
    }

    /// Once the pass is over: the cheapest state in which a path may end, and its metric.
    pub fn best_end(&self) -> Option<(u32, u64)> {
        let ends = self.trellis.ends().map(|state| (state, self.old[state as usize]));
        ends.filter(|&(_, metric)| metric != UNREACHED && self.step == self.trellis.steps())
            .min_by_key(|&(_, metric)| metric)
    }

    /// Takes the steps that remain, and starts back along the best path.
    pub fn traceback(self) -> Traceback {
        Traceback::new(finished(self))
    }

    /// The last branch of the survivor that a step has left in a state.
    pub fn survivor(&self, step: usize, state: u32) -> Branch {
        self.trellis.code().entering(state)[self.memory.decision(self.pending, step, state)]
    }

    /// The survivor in a state at a time that has been passed, from its last step back.
    pub fn path(&self, time: usize, state: u32) -> impl Iterator<Item = Branch> {
        (0..time).rev().scan(state, |state, step| {
            let branch = self.survivor(step, *state);
            *state = branch.from;
            Some(branch)
        })
    }

    /// The best state at a time that has been passed.
    pub fn leader(&self, time: usize) -> u32 {
        self.memory.leader(time)
    }

    /// The metrics at some times, recomputed from the last that were kept.
    pub fn columns(&self, times: RangeInclusive<usize>) -> Vec<Vec<u64>> {
        let Some((first, kept)) = self.memory.metrics_before(*times.start()) else { return Vec::new() };
        let mut again = Viterbi { step: first, state: 0, old: kept.to_vec(), ..self.clone() };
        let column = |time: usize| {
            while again.step < time {
                again.visit();
            }
            again.old.clone()
        };
        times.map(column).collect()
    }

    /// Settles the next node, which gives a selection if any path reaches it.
    #[inline(always)]
    fn visit(&mut self) -> Option<Selection> {
        let (step, state) = (self.step, self.state);
        if state == 0 {
            for (output, cost) in (0..).zip(&mut self.costs) {
                *cost = self.trellis.cost(step, output);
            }
        }
        let rivals = self.trellis.code().entering(state);
        let (mut winner, mut metric, mut tied) = (0, UNREACHED, false);
        for (i, branch) in rivals.iter().enumerate() {
            if !self.trellis.allows(step, branch) {
                continue;
            }
            let listed = self.costs.get(branch.output as usize).copied();
            let cost = listed.unwrap_or_else(|| self.trellis.cost(step, branch.output));
            let total = self.old[branch.from as usize].saturating_add(cost);
            // Which path wins is as good as random, so a jump here would be mispredicted half the time.
            tied = (total == metric) | (tied & (total > metric));
            winner = select_unpredictable(total < metric, i, winner);
            metric = metric.min(total);
        }
        let branch = rivals[winner];
        self.memory.decide(&mut self.pending, step, state, winner);
        self.new[state as usize] = metric;
        self.state += 1;
        if self.state as usize == self.new.len() {
            mem::swap(&mut self.old, &mut self.new);
            (self.step, self.state) = (step + 1, 0);
            self.memory.note(self.step, &self.old);
        }
        (metric != UNREACHED).then_some(Selection { step, branch, metric, tied })
    }
}

impl Iterator for Viterbi {
    type Item = Selection;
    #[inline(always)]
    fn next(&mut self) -> Option<Selection> {
        while self.step < self.trellis.steps() {
            if let Some(selection) = self.visit() {
                return Some(selection);
            }
        }
        None
    }
}
