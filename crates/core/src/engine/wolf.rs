//! Viterbi's algorithm on the trellis of a block code (Wolf 1978, "Efficient maximum likelihood decoding of linear
//! block codes using a trellis").

use std::sync::Arc;

use itertools::{Itertools, iproduct};

use super::nearest::nth_message;
use super::table::add_digits;
use super::{Correction, Decode, Failure, check_word};
use crate::algebra::{Element, Field, Matrix};
use crate::codes::{BlockCode, CodeError, Received, limits};

/// A state is the syndrome of the symbols so far, so the codewords are the paths from state 0 to state 0.
#[derive(Debug)]
pub struct SyndromeTrellis {
    f: Field,
    /// The independent rows of H, with a column for each step.
    pub checks: Matrix,
    /// The index of the symbol that each step takes.
    order: Vec<usize>,
    /// For each step and symbol, what takes a state back to the one before.
    undo: Vec<Vec<u32>>,
    /// For each time, the states that some codeword passes through, ascending.
    pub nodes: Vec<Vec<u32>>,
    /// The number of states.
    pub states: usize,
}

impl SyndromeTrellis {
    /// Refuses a trellis that would be too large, and gives the number of its states.
    pub fn check_size(code: &BlockCode) -> Result<usize, CodeError> {
        let q = code.field().size();
        let states = limits::SYNDROME_STATES.check_power(q, code.n() - code.k())?;
        limits::MATRIX_COLUMNS.check(code.n())?;
        limits::SYNDROME_BRANCHES.check(states * code.n() * q as usize).map(|()| states)
    }

    /// The trellis of a code, unless it would be too large.
    pub fn new(code: &BlockCode) -> Result<SyndromeTrellis, CodeError> {
        SyndromeTrellis::along(code, (0..code.n()).collect())
    }

    /// The same, taking the symbols in another order.
    pub fn along(code: &BlockCode, order: Vec<usize>) -> Result<SyndromeTrellis, CodeError> {
        let (states, f, h) = (SyndromeTrellis::check_size(code)?, code.field().clone(), code.parity_check()?);
        let rows = h.transposed().reduced(&f).pivots();
        let checks = Matrix::from_fn(rows.len(), order.len(), |i, step| h[(rows[i], order[step])]);
        let undoing = |column: &[Element], symbol| {
            column.iter().fold(0, |number, &entry| number * f.size() + f.neg(f.mul(entry, symbol)).value())
        };
        let undo =
            checks.transposed().rows().map(|column| f.elements().map(|a| undoing(column, a)).collect()).collect();
        let mut trellis = SyndromeTrellis { f, checks, order, undo, nodes: Vec::new(), states };
        // A symbol's negative undoes it, so the same changes lead forwards and backwards.
        let (ahead, behind) = (trellis.reached(trellis.undo.iter()), trellis.reached(trellis.undo.iter().rev()));
        let common =
            |(a, b): (&Vec<bool>, &Vec<bool>)| (0..states).filter(|&s| a[s] && b[s]).map(|s| s as u32).collect();
        trellis.nodes = ahead.iter().zip(behind.iter().rev()).map(common).collect();
        Ok(trellis)
    }

    /// For each number of steps, whether each state can be reached from state 0.
    fn reached<'a>(&self, steps: impl Iterator<Item = &'a Vec<u32>>) -> Vec<Vec<bool>> {
        let mut columns = vec![(0..self.states).map(|state| state == 0).collect_vec()];
        for (time, changes) in steps.enumerate() {
            let mut next = vec![false; self.states];
            for (state, &change) in iproduct!(columns[time].iter().positions(|&is_reached| is_reached), changes) {
                next[add_digits(state as u32, change, self.f.characteristic()) as usize] = true;
            }
            columns.push(next);
        }
        columns
    }

    /// The partial syndrome that a state's number stands for.
    pub fn syndrome(&self, state: u32) -> Vec<Element> {
        nth_message(state as usize, self.checks.height(), &self.f)
    }

    /// For each symbol, the state from which it leads to this one. No codeword need pass through that.
    pub fn sources(&self, time: usize, state: u32) -> impl Iterator<Item = (Element, u32)> {
        let back = move |&change: &u32| add_digits(state, change, self.f.characteristic());
        self.f.elements().zip(self.undo[time - 1].iter().map(back))
    }
}

/// Keeps the path of least [cost](Received::cost) into each node of a [`SyndromeTrellis`], and so finds the likeliest
/// codeword of a hard or a soft word.
#[derive(Clone, Debug)]
pub struct Wolf {
    /// The trellis that is searched.
    pub trellis: Arc<SyndromeTrellis>,
    received: Received,
    /// By time and state, and infinite off the trellis. A column is made whole, so that clones share it.
    metrics: Vec<Arc<[f64]>>,
    /// How many nodes of the last column the iterator has yielded.
    yielded: usize,
}

/// One step of [`Wolf`]: the cheapest way into a node.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Survivor {
    /// The number of symbols so far.
    pub time: usize,
    /// The node's state.
    pub state: u32,
    /// The state before.
    pub from: u32,
    /// The symbol on the branch between them.
    pub symbol: Element,
    /// The cost of the whole path.
    pub metric: f64,
}

impl Wolf {
    /// Starts on a received word.
    pub fn new(trellis: &Arc<SyndromeTrellis>, received: &Received) -> Result<Wolf, Failure> {
        check_word(received, &trellis.f, trellis.order.len())?;
        let start = (0..trellis.states).map(|state| if state == 0 { 0.0 } else { f64::INFINITY }).collect();
        Ok(Wolf { trellis: trellis.clone(), received: received.clone(), metrics: vec![start], yielded: 1 })
    }

    /// What it costs to take a symbol at a step.
    pub fn price(&self, step: usize, symbol: Element) -> f64 {
        let index = self.trellis.order[step];
        if self.received.ratios().is_none() {
            return self.received.get(index).is_some_and(|seen| seen != symbol).into();
        }
        let against = |(bit, &ratio): (usize, &f64)| if symbol.value() >> bit & 1 == 1 { ratio } else { -ratio };
        self.received
            .ratios_at(index)
            .iter()
            .enumerate()
            .map(against)
            .filter(|&size| size > 0.0)
            .fold(0.0, |a, b| a + b)
    }

    /// The cost of the best path to a node.
    pub fn metric(&self, time: usize, state: u32) -> f64 {
        self.metrics[time][state as usize]
    }

    /// Every way into a node.
    pub fn rivals(&self, time: usize, state: u32) -> impl Iterator<Item = Survivor> {
        let live = self.trellis.sources(time, state).filter(move |&(_, from)| self.metric(time - 1, from).is_finite());
        live.map(move |(symbol, from)| Survivor {
            time,
            state,
            from,
            symbol,
            metric: self.metric(time - 1, from) + self.price(time - 1, symbol),
        })
    }

    /// Of those that tie, the one with the lowest symbol.
    pub fn survivor(&self, time: usize, state: u32) -> Survivor {
        self.rivals(time, state)
            .min_by(|a, b| a.metric.total_cmp(&b.metric))
            .expect("a codeword passes through each node")
    }

    /// Whether another way is as cheap, but for the rounding of the sums.
    pub fn is_tied(&self, best: &Survivor) -> bool {
        self.rivals(best.time, best.state).filter(|rival| rival.metric <= best.metric * (1.0 + 1e-12)).count() > 1
    }

    fn add_column(&mut self) -> Option<()> {
        let (time, mut column) = (self.metrics.len(), vec![f64::INFINITY; self.trellis.states]);
        for &state in self.trellis.nodes.get(time)? {
            column[state as usize] = self.survivor(time, state).metric;
        }
        self.metrics.push(column.into());
        self.yielded = 0;
        Some(())
    }

    /// The survivors that lead to a node, the last first.
    pub fn path_to(&self, time: usize, state: u32) -> impl Iterator<Item = Survivor> {
        (1..=time).rev().scan(state, |state, time| {
            let survivor = self.survivor(time, *state);
            *state = survivor.from;
            Some(survivor)
        })
    }
}

impl Iterator for Wolf {
    type Item = Survivor;
    fn next(&mut self) -> Option<Survivor> {
        if self.yielded == self.trellis.nodes[self.metrics.len() - 1].len() {
            self.add_column()?;
        }
        let time = self.metrics.len() - 1;
        self.yielded += 1;
        Some(self.survivor(time, self.trellis.nodes[time][self.yielded - 1]))
    }
}

impl Decode for Wolf {
    fn finish(mut self) -> Result<Correction, Failure> {
        while self.add_column().is_some() {}
        let mut codeword = vec![Element::ZERO; self.trellis.order.len()];
        for link in self.path_to(codeword.len(), 0) {
            codeword[self.trellis.order[link.time - 1]] = link.symbol;
        }
        Ok(Correction::from_codeword(&self.received, codeword, &self.trellis.f))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::Linear;
    use crate::codes::random::SeededRng;
    use crate::engine::{Codewords, MaximumLikelihood};

    #[test]
    fn the_best_path_is_a_codeword_that_costs_as_little_as_any() {
        let mut rng = SeededRng::new(1);
        for (q, n, k) in [(2, 9, 4), (2, 6, 1), (3, 6, 3), (4, 5, 2), (9, 4, 2)].repeat(12) {
            let f = Field::new(q).unwrap();
            let rows = Matrix::from_rows(n, (0..k).map(|_| rng.word(n, &f)));
            let Ok(code) = Linear::from_generator(&f, rows).map(BlockCode::from) else { continue };
            let trellis = Arc::new(SyndromeTrellis::along(&code, rng.distinct(n, n)).unwrap());
            let ratios = (0..n * f.degree()).map(|_| rng.below(9) as f64 - 4.0).collect_vec();
            let hard = rng.word(n, &f).into_iter().enumerate().map(|(i, a)| (i != 2).then_some(a)).collect();
            for received in Received::soft(&f, &ratios).into_iter().chain([hard]) {
                let found = Wolf::new(&trellis, &received).unwrap().finish().unwrap().codeword.unwrap();
                let best =
                    MaximumLikelihood::new(&Codewords::new(&code).unwrap(), &received).unwrap().finish().unwrap();
                assert!(code.contains(&found));
                assert_eq!(received.cost(&found), received.cost(&best.codeword.unwrap()));
            }
        }
    }
}
