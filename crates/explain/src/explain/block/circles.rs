//! The three circles of the (7,4) Hamming code (McEliece 1985, "The reliability of computer memories").

use itertools::Itertools;

use crate::algebra::{Element, Matrix};
use crate::model::Block;
use crate::scene::figure::{Canvas, Circle, Figure, Outline, Paint, Size};
use crate::scene::{Cell, Index, Name, Pane, Tone};

/// Where the centre of each circle lies, as a share of a turn round the middle of the picture.
const TURNS: [f64; 3] = [5.0 / 6.0, 1.0 / 6.0, 0.5];
/// How far it lies from the middle, in radii.
const OFFSET: f64 = 0.58;

/// What is written in the picture.
#[derive(Clone)]
struct Labels {
    /// Each bit, with the binary number of the circles that it lies in, and whether it is 1.
    bits: Vec<(usize, Cell, bool)>,
    parities: [Cell; 3],
}

/// A binary code with a bit in each region of three overlapping circles, which are its checks.
pub struct Circles<'a> {
    block: &'a Block,
    /// By index.
    regions: Vec<usize>,
}

impl<'a> Circles<'a> {
    pub fn of(block: &'a Block, h: &Matrix) -> Option<Circles<'a>> {
        if (block.code.field().size(), h.height(), h.width()) != (2, 3, 7) {
            return None;
        }
        let regions = (0..7).map(|index| (0..3).map(|i| (h[(i, index)].value() as usize) << i).sum()).collect_vec();
        regions.iter().copied().sorted().eq(1..=7).then_some(Circles { block, regions })
    }

    /// A word in the circles, of which the first few have been checked. `parity` names the checks, if they are facts.
    pub fn pane(&self, (name, word): (Name, &[Element]), checked: usize, parity: Option<Name>) -> Pane {
        let ones = self.regions.iter().zip(word).filter(|(_, bit)| !bit.is_zero());
        let odd = ones.fold(0, |odd, (region, _)| odd ^ region);
        let parities = [0, 1, 2].map(|i: usize| {
            let (is_odd, check) = (odd >> i & 1, parity.map(|name| name.sub(i + self.block.layout.base)));
            let tone = if i < checked { [Tone::Good, Tone::Bad][is_odd] } else { Tone::Faint };
            let verdict = if i < checked { ["even", "odd"][is_odd] } else { "·" };
            let text = check.map_or(verdict.into(), |check| text!("${}$ {verdict}", check.label()));
            Cell { name: check, ..Cell::text(text).tone(tone) }
        });
        let bit = |index: usize| {
            let (position, region) = (self.block.position(index), self.regions[index]);
            let text = text!("${}={}$", name.family().sub(position).label(), word[index].value());
            let own = if name.index == Index::None { name.at(position) } else { name };
            (
                region,
                Cell::text(text).named(own).tone_if(checked == 3 && region == odd, Tone::Bad),
                !word[index].is_zero(),
            )
        };
        let labels = Labels { bits: (0..7).map(|place| bit(self.block.place(place))).collect(), parities };
        Figure::new(Size::new(30, 12).at_least(11).keeping_shape(), labels, Labels::draw)
            .titled("Each circle must be even")
    }
}

impl Labels {
    fn draw(&self, canvas: &mut Canvas) {
        let area = canvas.area();
        let radius =
            ((area.width() - 1.0) / (2.0 + 1.74 * OFFSET)).min(2.0 * (area.height() - 0.5) / (2.0 + 1.5 * OFFSET));
        let middle = Circle { centre: (area.centre().0, area.centre().1 - radius * OFFSET / 8.0), radius };
        let is_large = area.rows() >= 20;
        for ((turn, parity), corner) in TURNS.into_iter().zip(&self.parities).zip([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0)])
        {
            let circle = Circle { centre: middle.scaled(OFFSET).at(turn), radius };
            if is_large && parity.tone == Tone::Bad {
                canvas.disc(circle, Paint::Tint(Tone::Bad));
            }
            canvas.line(circle.outline(), if is_large { parity.tone.heavy() } else { parity.tone.into() });
            canvas.label(area.at(corner.0, corner.1), parity.clone());
        }
        for (region, cell, is_one) in &self.bits {
            // A region of one circle lies towards its centre, and a region of two lies opposite the third.
            let at = match region.count_ones() {
                1 => middle.scaled(1.08).at(TURNS[region.ilog2() as usize]),
                2 => middle.scaled(0.76).at(TURNS[(7 - region).ilog2() as usize] + 0.5),
                _ => middle.centre,
            };
            let (outline, size) = if is_large { (Outline::Round, (8, 3)) } else { (Outline::None, (0, 1)) };
            canvas.node(at, cell.clone(), outline, size).filled(if *is_one && is_large {
                Paint::SET
            } else {
                Paint::Paper
            });
        }
    }
}
