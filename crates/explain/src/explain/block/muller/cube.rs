//! A word on the corners of a cube, with one vote for each edge or face that runs along a monomial's variables.

use std::sync::Arc;

use itertools::Itertools;

use super::reed::CoefficientVote;
use crate::algebra::Element;
use crate::codes::ReedMuller;
use crate::explain::block::Decoding;
use crate::scene::figure::{Area, Canvas, Figure, Outline, Paint, Point, Size};
use crate::scene::{Cell, Index, Name, Pane, Tone};

/// Where each bit of a position moves its corner. The first three make a cube, and the others place further cubes.
const DIRECTIONS: [Point; 6] = [(1.0, 0.0), (0.0, 1.0), (0.45, -0.4), (1.95, 0.2), (0.12, 1.9), (3.9, 0.1)];

#[derive(Clone)]
pub struct Cube {
    pub decoding: Arc<Decoding>,
    pub code: ReedMuller,
    pub word: (Name, Arc<[Element]>),
    pub vote: Option<CoefficientVote>,
    /// Whether the word is the error itself.
    pub is_error: bool,
}

impl Cube {
    pub fn pane(self) -> Option<Pane> {
        let size = match self.code.m() {
            ..=3 => Size::new(26, 11),
            4 => Size::new(42, 11),
            5 => Size::new(44, 18),
            6 => Size::new(84, 18),
            _ => return None,
        };
        let (is_large, legend) =
            (self.code.m() > 4, if self.vote.is_some() { "each coloured piece is a vote" } else { "" });
        let pane = Figure::new(size.keeping_shape(), self, Cube::draw).titled("The cube").detailed(legend);
        Some(if is_large { pane.optional() } else { pane })
    }

    fn draw(&self, canvas: &mut Canvas) {
        let mut area = canvas.area();
        let tally = area.take_bottom(if area.rows() >= 18 && self.vote.is_some() { 4 } else { 0 });
        let directions = &DIRECTIONS[..self.code.m()];
        let is_roomy = area.rows() >= 14 << self.code.m().saturating_sub(4).min(1);
        let node = if is_roomy { (5, 3) } else { (3, 1) };
        let area = area.inset((node.0 / 2) as f64, (node.1 / 2) as f64);
        let top: f64 = directions.iter().map(|direction| direction.1.min(0.0)).sum();
        let extent = directions.iter().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x, sum.1 + y.abs()));
        let corner = |index: usize| {
            let moves = directions.iter().enumerate().filter(|(bit, _)| index >> bit & 1 == 1);
            let (x, y) = moves.fold((0.0, -top), |sum, (_, (x, y))| (sum.0 + x, sum.1 + y));
            area.at(x / extent.0, if extent.1 > 0.0 { y / extent.1 } else { 0.5 })
        };
        let mut tones = vec![Tone::Plain; self.code.n()];
        for (number, group) in self.vote.iter().flat_map(|vote| vote.groups.iter().enumerate()) {
            group.iter().for_each(|&index| tones[index] = self.tone_of(number));
        }
        let monomial = self.vote.as_ref().map_or(0, |vote| vote.ballot.monomial);
        for (index, bit) in
            itertools::iproduct!(0..self.code.n(), 0..self.code.m()).filter(|(index, bit)| index >> bit & 1 == 0)
        {
            let ends = [corner(index), corner(index | 1 << bit)];
            if monomial >> bit & 1 == 1 {
                canvas.line(ends, if bit < 2 { tones[index].heavy() } else { tones[index].into() });
            } else if bit < 3 {
                canvas.line(ends, Tone::Faint);
            }
        }
        let (name, word) = &self.word;
        for (index, &bit) in word.iter().enumerate() {
            let cell = match self.decoding.received.get(index) {
                Some(_) => Cell::from(self.decoding.block.symbols.of(bit)),
                None => Cell::erased(),
            };
            let name = if name.index == Index::None { name.at(self.decoding.block.position(index)) } else { *name };
            let cell = cell.named(name).tone_if(monomial == 0 && self.vote.is_some(), tones[index]);
            let fill = if bit.is_zero() { Paint::Paper } else { Paint::SET };
            canvas
                .node(corner(index), cell.tone_if(self.is_error && !bit.is_zero(), Tone::Bad), Outline::Round, node)
                .filled(fill);
        }
        if tally.rows() > 0 {
            self.draw_tally(canvas, tally);
        }
    }

    fn tone_of(&self, number: usize) -> Tone {
        match self.vote.as_ref().map(|vote| (vote.ballot.votes[number], vote.ballot.winner())) {
            Some((Some(vote), Some(winner))) if vote == winner => Tone::Good,
            Some((Some(_), Some(_))) => Tone::Bad,
            Some((None, _)) => Tone::Erased,
            _ => Tone::Marked,
        }
    }

    /// A block for each vote, those for 0 on the left and those for 1 on the right, with a line at the half.
    fn draw_tally(&self, canvas: &mut Canvas, mut area: Area) {
        let Some(vote) = &self.vote else { return };
        area.take_top(1);
        let cast = (0..vote.groups.len())
            .filter_map(|number| Some((vote.ballot.votes[number]?, number)))
            .sorted()
            .collect_vec();
        let slot = (area.columns() / cast.len().max(1)).clamp(1, 12) as f64;
        let area = area.centred(slot * cast.len() as f64, 3.0);
        for (place, &(bit, number)) in cast.iter().enumerate() {
            let block = Area::new((area.left + slot * place as f64, area.top), ((slot - 1.0).max(1.0), 3.0));
            let cell = Cell::text(bit.value() as usize).named(vote.votes_name()).tone(self.tone_of(number));
            canvas.tile(block, cell);
        }
    }
}
