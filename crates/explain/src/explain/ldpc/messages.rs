//! One message of belief propagation, with its working.

use std::sync::Arc;

use itertools::Itertools;

use super::DECISIONS;
use super::exchange::{MessagePassing, TO_BIT, TO_CHECK};
use super::figure::{GraphView, Message, short};
use super::walk::{Update, UpdateStep};
use crate::engine::propagation::CERTAIN;
use crate::engine::{CheckRule, Schedule};
use crate::scene::{Cell, Expr, Fact, Name, Op, Pane, Scene, Table, Tone, Value};
use crate::text::{Text, counted};

/// One message update, with the context that its scene needs.
#[derive(Clone)]
pub struct UpdateScene {
    pub of: Arc<MessagePassing>,
    pub turn: UpdateStep,
}

/// The bit that a log-likelihood ratio favours, in words.
fn leaning(ratio: f64) -> &'static str {
    match ratio {
        1e-11.. => "favours 0",
        ..-1e-11 => "favours 1",
        _ => "favours neither value",
    }
}

impl UpdateScene {
    fn is_done(&self, action: Update) -> bool {
        self.of.update_order.turn_of(action) <= self.turn.number
    }

    /// The latest message along an edge in one direction, unless there has been none.
    fn latest(&self, action: Update) -> Option<(Name, f64)> {
        let round = if self.is_done(action) { &self.turn.round } else { &self.turn.before };
        let (family, values, edge) = match action {
            Update::ToCheck(edge) => (TO_CHECK, &round.to_checks, edge),
            Update::ToBit(edge) => (TO_BIT, &round.to_bits, edge),
            _ => return None,
        };
        (round.number > 0).then(|| (self.of.name(family, round.number, edge), values[edge]))
    }

    /// A bit's channel ratio, and the latest message from each of its checks except one.
    fn heard(&self, bit: usize, except: Option<usize>) -> Vec<(Name, f64)> {
        let edges = self.of.code.graph.edges_of_bit(bit).iter().filter(|&&edge| Some(edge) != except);
        let own = (self.of.belief_name(0, bit), self.of.channel[bit]);
        [own].into_iter().chain(edges.filter_map(|&edge| self.latest(Update::ToBit(edge)))).collect()
    }

    fn figure(&self) -> GraphView {
        let this = self.clone();
        self.of.figure(move |bit| match (this.is_done(Update::Belief(bit)), this.of.passing.schedule) {
            (true, _) => (this.turn.round.beliefs[bit], Some(this.turn.round.number)),
            (_, Schedule::Flooding) => (this.turn.before.beliefs[bit], Some(this.turn.before.number)),
            _ => (this.heard(bit, None).iter().map(|term| term.1).sum(), None),
        })
    }

    fn cell(&self, action: Update) -> Cell {
        let cell = self.latest(action).map_or_else(Cell::pending, |(name, value)| name.cell(value));
        cell.tone_if(!self.is_done(action), Tone::Faint)
    }

    /// The messages along the edges of one node, with the current one.
    fn node(&self, title: Text, edges: Vec<usize>, edge: Option<usize>) -> Pane {
        let columns = columns![("check", ""), ("bit", ""), ("to the check $M$", ""), ("to the bit $E$", "")];
        let row = edges.iter().position(|&other| Some(other) == edge);
        let table = Table::tableau_with(&columns, edges.len(), self, move |this, i| {
            let (code, edge) = (&this.of.code, edges[i]);
            let (check, bit) = code.graph.ends(edge);
            let ends = [code.check_number(check), code.block.position(bit)].map(Cell::text);
            ends.into_iter()
                .chain([Update::ToCheck(edge), Update::ToBit(edge)].map(|action| this.cell(action)))
                .collect()
        });
        table.focused_if_any(row).titled("Edges").detailed(title)
    }

    fn shown(&self, figure: GraphView, title: Text, node: Pane) -> Scene {
        let title = text!("Iteration {}: ", self.turn.round.number) + title;
        if !self.of.code.is_small() {
            return figure.over(title, node);
        }
        let this = self.clone();
        let all = self.of.code.on_edges("-00.000", move |edge| this.cell(Update::ToBit(edge)));
        figure.scene(title).extra(all.titled("The latest $E$ from each check to each bit"))
    }

    pub fn scene(&self) -> Scene {
        match self.of.update_order.moves[self.turn.number] {
            Update::ToCheck(edge) => self.asking(edge),
            Update::ToBit(edge) => self.answer(edge).line(1),
            Update::Belief(bit) => self.belief(bit).line(2),
            Update::Test => self.test().line(3),
        }
    }

    fn carrying(&self, goes_to_check: bool, fact: &Fact, edge: usize, feeding: Vec<usize>) -> GraphView {
        let (arrow, value) = (if goes_to_check { "↑" } else { "↓" }, short(fact.value.real().unwrap_or_default(), 6));
        let cell = Some(Cell::text(text!("{arrow}{value}")).named(fact.name));
        self.figure().edges(feeding, Tone::Plain).carrying(Message { edge, goes_to_check, cell })
    }

    fn asking(&self, edge: usize) -> Scene {
        let (code, round) = (&self.of.code, &self.turn.round);
        let (check, bit) = code.graph.ends(edge);
        let (edges, terms) = (code.graph.edges_of_bit(bit).to_vec(), self.heard(bit, Some(edge)));
        let (check, position) = (code.check_number(check), code.block.position(bit));
        let why = match terms.len() {
            1 if self.of.syndrome.is_some() => {
                text!("Bit {position} has no message from any other check, so it sends only its own LLR $L$.")
            }
            1 => text!(
                "Bit {position} has no message from any other check, so it sends only its LLR from the \
                        channel."
            ),
            _ => text!(
                "Bit {position} adds its channel LLR to the messages from its other checks. It leaves out the message \
                 from check {check}, or that check would count its own evidence twice."
            ),
        };
        let (name, value) = (self.of.name(TO_CHECK, round.number, edge), round.to_checks[edge]);
        // The engine takes the check's own message from the belief. If that was huge, the last digits are lost.
        let fact = match self.turn.before.to_bits[edge].abs() {
            1e3.. => {
                name.fact(value).from(terms.iter().map(|term| term.0)).note("its belief minus this check's message")
            }
            _ => name.fact(value).by(Op::Sum.of(leaves(&terms))),
        };
        let figure = self.carrying(true, &fact, edge, edges.clone());
        let node = self.node(text!("of bit {position}"), edges, Some(edge));
        self.shown(figure, text!("bit {position} to check {check}"), node).fact(fact).why(why)
    }

    fn answer(&self, edge: usize) -> Scene {
        let (code, round) = (&self.of.code, &self.turn.round);
        let (check, bit) = code.graph.ends(edge);
        let edges = code.graph.edges_of_check(check).collect_vec();
        let others =
            edges.iter().filter(|&&other| other != edge).filter_map(|&other| self.latest(Update::ToCheck(other)));
        let (others, value) = (others.collect_vec(), round.to_bits[edge]);
        let syndrome_bit = self.of.syndrome_bit(check);
        let is_odd = syndrome_bit.as_ref().is_some_and(|bit| bit.value == Value::Count(1));
        let turn = syndrome_bit.map(|bit| Expr::from(1) - Expr::from(2) * bit.known());
        let (check, position) = (code.check_number(check), code.block.position(bit));
        let fact = self.of.name(TO_BIT, round.number, edge).fact(value);
        let fact = match self.of.passing.rule {
            _ if others.iter().all(|other| other.1.abs() >= CERTAIN) => {
                fact.from(others.iter().map(|other| other.0)).note("certain")
            }
            CheckRule::MinSum { scale } => {
                let least = Op::Min.of(leaves(&others).map(|leaf| Op::Size.of([leaf])));
                let scale = (scale != 1.0).then(|| Value::Real(scale).into());
                fact.by(Op::Product.of(turn.into_iter().chain(scale).chain([Op::Sign.of(leaves(&others)), least])))
            }
            _ => match turn {
                Some(turn) => fact.by(turn * Op::TanhRule.of(leaves(&others))),
                None => fact.by(Op::TanhRule.of(leaves(&others))),
            },
        };
        let ones = others.iter().filter(|other| other.1 < 0.0).count();
        let weakest = Value::Real(others.iter().map(|other| other.1.abs()).fold(CERTAIN, f64::min));
        let size = match self.of.passing.rule {
            CheckRule::SumProduct => text!(
                "Any of those bits could be wrong, so it is weaker than their weakest \
                                            message, {weakest}."
            ),
            _ => text!("Min-sum takes its size from the weakest incoming message, {weakest}."),
        };
        let why = match others.len() {
            0 => text!("Check {check} has no other bit, so bit {position} can only be {}.", u8::from(is_odd)),
            1 if is_odd => text!(
                "The syndrome says that the two bits of check {check} differ. So the check passes on the other bit's \
                 message with its sign reversed."
            ),
            1 => text!("Check {check} says that its two bits are equal, so it passes on the other bit's message."),
            _ if leaning(value) == leaning(0.0) => {
                text!(
                    "One of the other bits is equally likely to be 0 or 1, and so is their sum. So the message is 0, \
                       which gives no information."
                )
            }
            _ if is_odd => text!(
                "The syndrome says that the bits of check {check} add up to 1, which reverses the sign. So the message \
                 {}. {size}",
                leaning(value)
            ),
            count => text!(
                "Bit {position} must equal the sum of the check's {count} other bits. Of those, {} likely to be 1, so \
                 the message {}. {size}",
                if ones < 2 { ["none is", "one is"][ones].into() } else { text!("{ones} are") },
                leaning(value)
            ),
        };
        let figure = self.carrying(false, &fact, edge, edges.clone());
        let node = self.node(text!("of check {check}"), edges, Some(edge));
        self.shown(figure, text!("check {check} to bit {position}"), node).fact(fact).why(why)
    }

    fn belief(&self, bit: usize) -> Scene {
        let (code, UpdateStep { before, round, .. }) = (&self.of.code, &self.turn);
        let (edges, position) = (code.graph.edges_of_bit(bit).to_vec(), code.block.position(bit));
        let fact = self.of.belief_name(round.number, bit).fact(round.beliefs[bit]);
        let fact = fact.by(Op::Sum.of(leaves(&self.heard(bit, None))));
        let has_turned = before.word[bit] != round.word[bit];
        let why = text!(
            "The belief is the bit's own LLR plus the messages from all of its checks. It {}, so bit {position} {} {}.",
            leaning(round.beliefs[bit]),
            if has_turned { "changes to" } else { "stays" },
            round.word[bit].value()
        );
        let figure = self.figure().edges(edges.clone(), Tone::Active).at(None, Some(bit));
        let node = self.node(text!("of bit {position}"), edges, None);
        self.shown(figure, text!("the belief of bit {position}"), node).fact(fact).why(why)
    }

    fn test(&self) -> Scene {
        let (code, round) = (&self.of.code, &self.turn.round);
        let why = match round.failed.len() {
            0 if self.of.syndrome.is_some() => text!("The decisions have the given syndrome, so the decoder stops."),
            0 => text!("The decisions satisfy every check, so they are a codeword and the decoder stops."),
            failed if round.number == self.of.passing.iterations => {
                text!("The decisions still fail {}, and that was the last iteration.", counted(failed, "check"))
            }
            failed => text!(
                "The decisions still fail {}. Another iteration carries the evidence further through the graph.",
                counted(failed, "check")
            ),
        };
        let edges = round.failed.iter().flat_map(|&check| code.graph.edges_of_check(check));
        let scene = self.of.settled(round).edges(edges, Tone::Bad).scene(text!("Iteration {}: the test", round.number));
        let decisions = DECISIONS.sub(round.number).fact(code.block.word(&round.word)).note("1 where $B$ is below 0");
        scene.facts([decisions, self.of.failed(round)]).why(why)
    }
}

fn leaves(terms: &[(Name, f64)]) -> impl Iterator<Item = Expr> {
    terms.iter().map(|&(name, value)| name.is(value))
}
