//! The three circles of the (7,4) Hamming code (McEliece 1985, "The reliability of computer memories").

use itertools::Itertools;

use crate::algebra::{Element, Matrix};
use crate::model::Block;
use crate::scene::sketch::Place;
use crate::scene::{Cell, Name, Pane, Sketch, Tone};

const CENTRES: [Place; 3] = [(0.35, 0.38), (0.65, 0.38), (0.5, 0.64)];
const RADII: (f64, f64) = (0.3, 0.36);
/// Where each circle's parity is written.
const CORNERS: [Place; 3] = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0)];
/// The middle of each region, by the binary number of the circles that it lies in, from 1.
const REGIONS: [Place; 7] =
    [(0.21, 0.27), (0.82, 0.27), (0.515, 0.2), (0.515, 0.87), (0.31, 0.6), (0.72, 0.6), (0.515, 0.47)];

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
        let mut sketch = Sketch { keeps_shape: true, ..Sketch::new(32, 11) };
        let ones = self.regions.iter().zip(word).filter(|(_, bit)| !bit.is_zero());
        let odd = ones.fold(0, |odd, (region, _)| odd ^ region);
        for (i, (centre, corner)) in CENTRES.into_iter().zip(CORNERS).enumerate() {
            let (is_odd, check) = (odd >> i & 1, parity.map(|name| name.sub(i + self.block.layout.base)));
            let tone = if i < checked { [Tone::Good, Tone::Bad][is_odd] } else { Tone::Faint };
            sketch.ring(centre, RADII, tone);
            let verdict = if i < checked { ["even", "odd"][is_odd] } else { "·" };
            let text = check.map_or(verdict.into(), |check| text!("${}$ {verdict}", check.label()));
            sketch.label(corner, Cell { name: check, ..Cell::text(text).tone(tone) });
        }
        for index in (0..7).map(|place| self.block.place(place)) {
            let (position, region) = (self.block.position(index), self.regions[index]);
            let text = text!("${}={}$", name.sub(position).label(), word[index].value());
            let cell = Cell::text(text).named(name.at(position)).tone_if(checked == 3 && region == odd, Tone::Bad);
            sketch.mark(REGIONS[region - 1], cell);
        }
        sketch.titled("Each circle must be even")
    }
}
