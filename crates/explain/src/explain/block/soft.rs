//! A soft word on the screen, and the weighing of candidate codewords against it.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;

use super::Decoding;
use crate::algebra::Element;
use crate::engine::Correction;
use crate::engine::best_candidate::BestCandidate;
use crate::scene::{Cell, Expr, Fact, Name, Op, Pane, Scene, Strip, Tone, Value};
use crate::text::Text;

pub const RATIO: Name = Name::of("L");
pub const CANDIDATE: Name = Name::of("w");
pub const COST: Name = Name::of("cost");

impl Decoding {
    /// The number by which the reader knows one of a soft word's bits, which over GF(2) is its position.
    pub fn bit_position(&self, bit: usize) -> usize {
        self.block.layout.position(bit, self.block.code.n() * self.received.width())
    }

    /// A soft word's ratios, as the reader writes them.
    pub fn ratios(&self) -> Option<Fact> {
        Some(self.words.ratios.fact(Value::list(self.block.layout.arrange(self.received.ratios()?))))
    }

    /// The working of a codeword's [cost](Received::cost): the sum of the sizes of the ratios that it goes against.
    pub fn cost_working(&self, codeword: &[Element]) -> Expr {
        let against = self.received.contradicted(codeword).map(|(bit, ratio)| (self.bit_position(bit), ratio));
        let sizes = against.sorted_by_key(|pair| pair.0).map(|(at, ratio)| Op::Size.of([RATIO.at(at).is(ratio)]));
        Some(sizes.collect_vec()).filter(|sizes| !sizes.is_empty()).map_or(0.into(), |sizes| Op::Sum.of(sizes))
    }

    /// Adds the row of a soft word's ratios.
    pub(super) fn with_ratios(self: &Arc<Self>, strip: Strip) -> Strip {
        let this = self.clone();
        let value = move |place: usize| match this.received.ratios_at(this.block.place(place)) {
            &[ratio] => Value::Real(ratio),
            ratios => Value::list(this.block.layout.arrange(ratios)),
        };
        let sample = (0..self.block.code.n().min(256)).map(|place| value(place).to_string()).max_by_key(String::len);
        let (ratios, base, is_binary) = (self.words.ratios, self.block.layout.base, self.received.width() == 1);
        let name = move |place: usize| if is_binary { ratios.at(place + base) } else { ratios };
        strip.row(ratios.symbol(), sample.unwrap_or_default(), move |place| name(place).cell(value(place)))
    }

    /// Adds a row for a word, marked where it is not the received one.
    pub fn with_word(self: &Arc<Self>, strip: Strip, name: Name, word: &[Element]) -> Strip {
        let word = word.to_vec();
        strip.row_with(name.family().symbol(), self.block.symbols.widest(), self, move |this, place| {
            let index = this.block.place(place);
            name.cell(this.block.symbols.of(word[index]))
                .tone_if(word[index] != this.received.symbols()[index], Tone::Marked)
        })
    }

    /// Adds a candidate, and under each of its symbols what that costs.
    pub fn with_candidate(self: &Arc<Self>, strip: Strip, number: usize, word: &[Element]) -> Strip {
        let mut costs = vec![0.0; word.len()];
        for (bit, ratio) in self.received.contradicted(word) {
            costs[self.block.place(bit / self.received.width())] += ratio.abs();
        }
        let cell = move |place: usize| match costs[place] {
            0.0 => Cell::default(),
            cost => Cell::text(Value::Real(cost).to_string()).named(COST.at(number)).tone(Tone::Bad),
        };
        self.with_word(strip, CANDIDATE.at(number), word).row("cost", "", cell)
    }

    pub fn cost(&self, number: usize, word: &[Element]) -> Fact {
        COST.at(number).fact(self.received.cost(word)).by(self.cost_working(word)).from([CANDIDATE.at(number)])
    }

    /// The step that takes the cheapest candidate, which `list` shows among the others.
    pub fn choice(self: &Arc<Self>, correction: &Correction, cheapest: BestCandidate, list: Pane) -> Scene {
        let (number, cost) = cheapest.best.unwrap_or_default();
        let word = self.block.word(correction.codeword.as_deref().unwrap_or_default());
        let chosen = self.words.codeword.fact(word.clone()).by(CANDIDATE.at(number).is(word)).from([COST.at(number)]);
        let mut scene = self.difference(correction).pane(list);
        scene.facts.insert(0, chosen.note(text!("at a cost of {}", Value::Real(cost).to_string())));
        scene.why(
            "We choose the codeword with the lowest cost. The errors are the positions where it disagrees with \
            the received signs.",
        )
    }
}

/// How a candidate that has been tried compares with the cheapest one.
pub fn standing(order: Ordering, cheapest: BestCandidate) -> Text {
    let (number, least) = cheapest.best.unwrap_or_default();
    let least = Value::Real(least).to_string();
    match order {
        Ordering::Less => text!("Its cost, {least}, is the lowest so far."),
        Ordering::Equal => text!("It ties with codeword {number}, which we keep because it came first."),
        Ordering::Greater => text!("Codeword {number} still has the lowest cost, {least}."),
    }
}

/// The mark beside a row of a list of candidates.
pub fn mark(row: usize, cheapest: BestCandidate) -> Cell {
    let is_best = cheapest.best.is_some_and(|best| best.0 == row);
    if is_best { Cell::text("cheapest").tone(Tone::Good).named(COST.at(row)) } else { Cell::default() }
}

/// How far the cheapest candidate can be trusted: as `sure` says, unless it is tied.
pub fn doubt(cheapest: BestCandidate, sure: &'static str) -> Option<Text> {
    Some(
        if cheapest.is_tied {
            "It is a tie: another codeword costs just as little, so this one is a guess."
        } else {
            sure
        }
        .into(),
    )
}
