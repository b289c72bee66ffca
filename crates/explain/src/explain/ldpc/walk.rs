//! An iteration of belief propagation, one message at a time.

use std::sync::Arc;

use crate::codes::Tanner;
use crate::engine::{Round, Schedule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    /// Along this edge.
    ToCheck(usize),
    ToBit(usize),
    /// Of this bit.
    Belief(usize),
    Test,
}

/// The updates of any iteration, in order.
pub struct UpdateOrder {
    pub moves: Vec<Update>,
    to_check: Vec<usize>,
    to_bit: Vec<usize>,
}

impl UpdateOrder {
    pub fn new(graph: &Tanner, schedule: Schedule) -> UpdateOrder {
        let mut moves = Vec::new();
        if schedule == Schedule::Flooding {
            moves.extend((0..graph.bits()).flat_map(|bit| graph.edges_of_bit(bit)).map(|&edge| Update::ToCheck(edge)));
        }
        for edges in (0..graph.checks()).map(|check| graph.edges_of_check(check)) {
            if schedule == Schedule::Layered {
                moves.extend(edges.clone().map(Update::ToCheck));
            }
            moves.extend(edges.map(Update::ToBit));
        }
        moves.extend((0..graph.bits()).map(Update::Belief).chain([Update::Test]));
        let (mut to_check, mut to_bit) = (vec![0; graph.edges()], vec![0; graph.edges()]);
        for (turn, &action) in moves.iter().enumerate() {
            match action {
                Update::ToCheck(edge) => to_check[edge] = turn,
                Update::ToBit(edge) => to_bit[edge] = turn,
                _ => {}
            }
        }
        UpdateOrder { moves, to_check, to_bit }
    }

    pub fn turn_of(&self, action: Update) -> usize {
        match action {
            Update::ToCheck(edge) => self.to_check[edge],
            Update::ToBit(edge) => self.to_bit[edge],
            Update::Belief(bit) => 2 * self.to_bit.len() + bit,
            Update::Test => self.moves.len() - 1,
        }
    }
}

/// One update in one iteration, with the decoder's state around it.
#[derive(Clone)]
pub struct UpdateStep {
    pub before: Arc<Round>,
    pub round: Arc<Round>,
    /// Its place in the order of updates.
    pub number: usize,
}

/// The updates of the iterations after `start`. The first iteration begins at update `first`.
pub fn turns(
    start: Round,
    rounds: impl Iterator<Item = Round> + Clone + Send + 'static,
    first: usize,
    count: usize,
) -> impl Iterator<Item = UpdateStep> + Clone + Send + 'static {
    let pairs =
        rounds.map(Arc::new).scan(Arc::new(start), |last, round| Some((std::mem::replace(last, round.clone()), round)));
    pairs.flat_map(move |(before, round)| {
        let numbers = if round.number == 1 { first } else { 0 }..count;
        numbers.map(move |number| UpdateStep { before: before.clone(), round: round.clone(), number })
    })
}
