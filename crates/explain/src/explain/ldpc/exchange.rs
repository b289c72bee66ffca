//! What stays the same through a run of belief propagation: its names, its picture and the order of its messages.

use std::sync::Arc;

use super::figure::GraphView;
use super::messages::UpdateScene;
use super::walk::{Update, UpdateOrder, UpdateStep};
use super::{DECISIONS, FAILED, GraphCode};
use crate::algebra::Element;
use crate::engine::propagation::CERTAIN;
use crate::engine::{Passing, Propagation, Round, Schedule};
use crate::explain::block::soft::RATIO;
use crate::scene::{Cell, Fact, Index, Name};
use crate::text::counted;
use crate::timeline::{Moment, Narration, Stage};

pub const TO_CHECK: Name = Name::of("M");
pub const TO_BIT: Name = Name::of("E");
pub const BELIEF: Name = Name::of("B");
const SYNDROME: Name = Name::of("s");

pub struct MessagePassing {
    pub code: Arc<GraphCode>,
    pub passing: Passing,
    pub channel: Arc<[f64]>,
    /// The syndrome, if the bits are those of an error that must have it.
    pub syndrome: Option<Arc<[Element]>>,
    pub update_order: UpdateOrder,
    /// The belief that fills a bar.
    full: f64,
}

impl MessagePassing {
    pub fn new(code: &Arc<GraphCode>, passing: Passing, start: &Propagation) -> MessagePassing {
        let channel = start.round().beliefs.clone();
        let sizes = channel.iter().map(|ratio| ratio.abs()).filter(|&size| size < CERTAIN);
        let full = 1.25 * sizes.fold(f64::MIN_POSITIVE, f64::max);
        let (syndrome, update_order) = (start.syndrome().cloned(), UpdateOrder::new(&code.graph, passing.schedule));
        MessagePassing { code: code.clone(), passing, channel, syndrome, update_order, full }
    }

    /// A check's bit of the syndrome, as a number, if a syndrome was given.
    pub fn syndrome_bit(&self, check: usize) -> Option<Fact> {
        let bit = self.syndrome.as_ref()?[check];
        Some(SYNDROME.at(self.code.check_number(check)).fact(bit.value() as usize).quiet())
    }

    pub fn name(&self, family: Name, iteration: usize, edge: usize) -> Name {
        let (check, bit) = self.code.graph.ends(edge);
        family.with(Index::SubPair(iteration, self.code.check_number(check), self.code.block.position(bit)))
    }

    pub fn belief_name(&self, iteration: usize, bit: usize) -> Name {
        let position = self.code.block.position(bit);
        if iteration == 0 { RATIO.at(position) } else { BELIEF.with(Index::SubAt(iteration, position)) }
    }

    pub fn failed(&self, round: &Round) -> Fact {
        let beliefs = (0..self.code.graph.bits()).map(|bit| self.belief_name(round.number, bit));
        let mut fact = self.code.failed(round.number, &round.failed);
        if self.syndrome.is_some() && !round.failed.is_empty() {
            fact = fact.note(text!("{} whose sum is not $s$", counted(round.failed.len(), "check")));
        }
        if self.code.is_small() { fact.from(beliefs) } else { fact }
    }

    /// The graph with the channel's ratios, and some beliefs, which have names once their iteration is known.
    pub fn figure(
        self: &Arc<Self>,
        belief: impl Fn(usize) -> (f64, Option<usize>) + Clone + Send + Sync + 'static,
    ) -> GraphView {
        let (this, that, named) = (self.clone(), self.clone(), belief.clone());
        let cell = move |bit| {
            let (value, iteration) = named(bit);
            Cell { name: iteration.filter(|&t| t > 0).map(|t| that.belief_name(t, bit)), ..value.into() }
        };
        let figure = self.code.figure().row("$L$", move |bit| this.belief_name(0, bit).cell(this.channel[bit]));
        let figure = figure.row("$B$", cell).bars(|bit| belief(bit).0, self.full);
        if self.syndrome.is_none() {
            return figure;
        }
        let this = self.clone();
        figure.above("$s$", move |check| this.syndrome_bit(check).map(|bit| bit.cell()).unwrap_or_default())
    }

    /// The graph at the end of an iteration.
    pub fn settled(self: &Arc<Self>, round: &Round) -> GraphView {
        let (beliefs, number) = (round.beliefs.clone(), round.number);
        self.figure(move |bit| (beliefs[bit], Some(number))).failing(Some(FAILED.sub(number)), &round.failed)
    }

    /// The update that computes a named value, and its iteration.
    fn maker(&self, key: &str, index: Index) -> Option<(usize, Update)> {
        let (code, graph) = (&self.code, &self.code.graph);
        let counted = |number: usize, count: usize| number.checked_sub(code.block.layout.base).filter(|&i| i < count);
        let bit = |position| Some(code.block.place(counted(position, graph.bits())?));
        let edge = |check, position| {
            let check = counted(check, graph.checks())?;
            Some(graph.edges_of_check(check).start + graph.bits_of(check).binary_search(&bit(position)?).ok()?)
        };
        match index {
            Index::SubPair(t, check, bit) if key == TO_CHECK.key => Some((t, Update::ToCheck(edge(check, bit)?))),
            Index::SubPair(t, check, bit) if key == TO_BIT.key => Some((t, Update::ToBit(edge(check, bit)?))),
            Index::SubAt(t, position) if key == BELIEF.key => Some((t, Update::Belief(bit(position)?))),
            Index::Sub(t) if [FAILED.key, DECISIONS.key].contains(&key) => Some((t.try_into().ok()?, Update::Test)),
            _ => None,
        }
    }

    /// The check and the bit of an update, as the reader numbers them.
    fn about(&self, turn: &UpdateStep) -> (Option<usize>, Option<usize>) {
        match self.update_order.moves[turn.number] {
            Update::ToCheck(edge) | Update::ToBit(edge) => {
                let (check, bit) = self.code.graph.ends(edge);
                (Some(self.code.check_number(check)), Some(self.code.block.position(bit)))
            }
            Update::Belief(bit) => (None, Some(self.code.block.position(bit))),
            Update::Test => (None, None),
        }
    }

    /// In a layered schedule a group is one check's updates. In flooding it is all the messages in one direction.
    fn group(&self, turn: &UpdateStep) -> usize {
        let within = match (self.update_order.moves[turn.number], self.passing.schedule) {
            (Update::Test, _) => 0,
            (Update::Belief(_), _) => 1,
            (Update::ToCheck(_), Schedule::Flooding) => 2,
            (Update::ToBit(_), Schedule::Flooding) if self.code.is_small() => 3,
            (Update::ToCheck(edge) | Update::ToBit(edge), _) => 3 + self.code.graph.ends(edge).0,
        };
        turn.round.number * (self.code.graph.checks() + 4) + within
    }

    pub fn narration<I: Iterator<Item = UpdateStep>>(self: &Arc<Self>) -> Narration<I> {
        let [told, grouped, check, bit, test, ordered] = [(); 6].map(|()| self.clone());
        let is =
            |found: Option<usize>, wanted: Option<usize>| found.is_some() && wanted.is_none_or(|_| wanted == found);
        Narration::new(Stage::Messages, move |now: Moment<I>| {
            UpdateScene { of: told.clone(), turn: now.step.clone() }.scene()
        })
        .grouped(move |_, turn| grouped.group(turn))
        .event("check", move |turn, wanted| is(check.about(turn).0, wanted))
        .event("bit", move |turn, wanted| is(bit.about(turn).1, wanted))
        .event("iteration", move |turn, wanted| test.about(turn).1.is_none() && is(Some(turn.round.number), wanted))
        .ordered(move |_, turn, key, index| {
            let (iteration, action) = ordered.maker(key, index)?;
            Some((turn.round.number, turn.number) >= (iteration, ordered.update_order.turn_of(action)))
        })
        .without_history()
    }
}
