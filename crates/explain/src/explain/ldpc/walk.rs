//! An iteration of belief propagation, one message at a time.

use std::sync::Arc;

use crate::codes::Tanner;
use crate::engine::{Round, Schedule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Along this edge.
    ToCheck(usize),
    ToBit(usize),
    /// Of this bit.
    Belief(usize),
    Test,
}

/// The moves of any iteration, in order.
pub struct Agenda {
    pub moves: Vec<Move>,
    to_check: Vec<usize>,
    to_bit: Vec<usize>,
}

impl Agenda {
    pub fn new(graph: &Tanner, schedule: Schedule) -> Agenda {
        let mut moves = Vec::new();
        if schedule == Schedule::Flooding {
            moves.extend((0..graph.bits()).flat_map(|bit| graph.edges_of_bit(bit)).map(|&edge| Move::ToCheck(edge)));
        }
        for edges in (0..graph.checks()).map(|check| graph.edges_of_check(check)) {
            moves.extend(edges.clone().filter(|_| schedule == Schedule::Layered).map(Move::ToCheck));
            moves.extend(edges.map(Move::ToBit));
        }
        moves.extend((0..graph.bits()).map(Move::Belief).chain([Move::Test]));
        let (mut to_check, mut to_bit) = (vec![0; graph.edges()], vec![0; graph.edges()]);
        for (turn, &action) in moves.iter().enumerate() {
            match action {
                Move::ToCheck(edge) => to_check[edge] = turn,
                Move::ToBit(edge) => to_bit[edge] = turn,
                _ => {}
            }
        }
        Agenda { moves, to_check, to_bit }
    }

    pub fn turn_of(&self, action: Move) -> usize {
        match action {
            Move::ToCheck(edge) => self.to_check[edge],
            Move::ToBit(edge) => self.to_bit[edge],
            Move::Belief(bit) => 2 * self.to_bit.len() + bit,
            Move::Test => self.moves.len() - 1,
        }
    }
}

/// One move of one iteration, with all that it could need to know.
#[derive(Clone)]
pub struct Turn {
    pub before: Arc<Round>,
    pub round: Arc<Round>,
    /// Its place in the agenda.
    pub number: usize,
}

/// The turns of the iterations that follow `start`, of which the first begins at turn `first`.
pub fn turns(
    start: Round,
    rounds: impl Iterator<Item = Round> + Clone + Send + 'static,
    first: usize,
    count: usize,
) -> impl Iterator<Item = Turn> + Clone + Send + 'static {
    let pairs =
        rounds.map(Arc::new).scan(Arc::new(start), |last, round| Some((std::mem::replace(last, round.clone()), round)));
    pairs.flat_map(move |(before, round)| {
        let numbers = if round.number == 1 { first } else { 0 }..count;
        numbers.map(move |number| Turn { before: before.clone(), round: round.clone(), number })
    })
}
