//! The free distance, as Dijkstra's shortest path in the state diagram that leaves state 0 and comes back
//! (Johannesson and Zigangirov, *Fundamentals of Convolutional Coding*, section 3.1).

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::{iter, mem};

use crate::codes::{Branch, Convolutional, Framing};

#[derive(Clone, Debug)]
pub struct FreeDistance {
    code: Convolutional,
    /// For each state, the least weight known of a path there, and that path's last branch.
    pub best: Vec<Option<(u32, Branch)>>,
    pub settled: Vec<bool>,
    /// Lightest first. State 0 comes first among equals, so the search ends as soon as it can.
    frontier: BinaryHeap<Reverse<(u32, u32)>>,
}

/// A state whose lightest path is now certain.
#[derive(Clone, Copy, Debug)]
pub struct Settled {
    pub weight: u32,
    pub branch: Branch,
}

impl FreeDistance {
    pub fn new(code: &Convolutional) -> FreeDistance {
        let best = vec![None; code.states()];
        let settled = vec![false; code.states()];
        let mut search = FreeDistance { code: code.clone(), best, settled, frontier: BinaryHeap::new() };
        search.extend(0, &code.leaving(0)[1..]);
        search
    }

    fn extend(&mut self, weight: u32, branches: &[Branch]) {
        for &branch in branches {
            let total = weight + branch.output.count_ones();
            let best = &mut self.best[branch.to as usize];
            if best.is_none_or(|(known, _)| total < known) {
                *best = Some((total, branch));
                self.frontier.push(Reverse((total, branch.to)));
            }
        }
    }

    /// The lightest path known to a state.
    pub fn path_to(&self, state: u32) -> Vec<Branch> {
        let last = |state: u32| self.best[state as usize].map(|(_, branch)| branch);
        let mut path: Vec<Branch> =
            iter::successors(last(state), |branch| if branch.from == 0 { None } else { last(branch.from) }).collect();
        path.reverse();
        path
    }
}

/// The free distance when only the bits that are sent count. The search is the same, but a detour may start at any
/// step of the puncturing pattern, so a place is a state together with a step of the pattern.
pub fn after_puncturing(framing: &Framing) -> usize {
    let code = framing.code();
    let period = framing.rate().0 / code.k();
    let after = |weight: usize, step: usize, branch: &Branch| {
        let sent = (0..code.n()).filter(|&output| framing.sends(step, output) && branch.output >> output & 1 == 1);
        Reverse((weight + sent.count(), branch.to, (step + 1) % period))
    };
    let starts = itertools::iproduct!(0..period, &code.leaving(0)[1..]);
    let mut frontier: BinaryHeap<_> = starts.map(|(step, branch)| after(0, step, branch)).collect();
    let mut settled = HashSet::new();
    while let Some(Reverse((weight, state, step))) = frontier.pop() {
        if state == 0 {
            return weight;
        }
        if settled.insert((state, step)) {
            frontier.extend(code.leaving(state).iter().map(|branch| after(weight, step, branch)));
        }
    }
    unreachable!("every state has a way back to state 0")
}

impl Iterator for FreeDistance {
    type Item = Settled;
    fn next(&mut self) -> Option<Settled> {
        while !self.settled[0] {
            let Reverse((weight, state)) = self.frontier.pop()?;
            if !mem::replace(&mut self.settled[state as usize], true) {
                let code = self.code.clone();
                let (_, branch) = self.best[state as usize]?;
                if state != 0 {
                    self.extend(weight, code.leaving(state));
                }
                return Some(Settled { weight, branch });
            }
        }
        None
    }
}
