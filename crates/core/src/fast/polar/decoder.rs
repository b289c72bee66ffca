//! Successive cancellation on several frames at once. The arithmetic is the engine's, but ratios that only frozen bits
//! need are skipped.

use crate::codes::Polar;
use crate::codes::polar::butterfly_stage;
use crate::engine::polar::rule::{PolarRule, TIE};
use crate::engine::propagation::simd_float::SimdFloat;

/// A bit for each lane.
pub type LaneBits = u8;

pub struct Decoder<'a, R> {
    code: &'a Polar,
    /// The ratios of the current block at level l are at the indices 2ˡ..2ˡ⁺¹.
    ratios: Vec<R>,
    sums: Vec<LaneBits>,
    /// For each value of `LaneBits`, a sign bit in those lanes.
    signs: Box<[R; 256]>,
    pub message: Vec<LaneBits>,
}

impl<'a, R: SimdFloat> Decoder<'a, R> {
    #[inline(always)]
    pub fn new(code: &'a Polar) -> Decoder<'a, R> {
        let mut signs = Box::new([R::splat(0.0); 256]);
        for (bits, signs) in signs.iter_mut().enumerate() {
            (0..R::LANES).filter(|lane| bits >> lane & 1 == 1).for_each(|lane| signs.lanes_mut()[lane] = -0.0);
        }
        let (ratios, message) = (vec![R::splat(0.0); 2 * code.n()], vec![0; code.information().len()]);
        Decoder { code, ratios, sums: vec![0; code.n()], signs, message }
    }

    /// Takes the channel's ratio for each position and lane.
    #[inline(always)]
    pub fn load(&mut self, ratio: impl Fn(usize, usize) -> f64) {
        for (position, ratios) in self.ratios[self.code.n()..].iter_mut().enumerate() {
            for lane in 0..R::LANES {
                ratios.lanes_mut()[lane] = ratio(position, lane);
            }
        }
    }

    #[inline(always)]
    pub fn decode(&mut self, rule: PolarRule) {
        // Each call is compiled for its own rule.
        match rule {
            PolarRule::MinSum => self.decode_by(PolarRule::MinSum),
            PolarRule::Exact => self.decode_by(PolarRule::Exact),
        }
    }

    #[inline(always)]
    fn decode_by(&mut self, rule: PolarRule) {
        self.sums.fill(0);
        let mut last: Option<usize> = None;
        for (number, &position) in self.code.information().iter().enumerate() {
            // Blocks that also hold the last message bit have their ratios already.
            let top = last.map_or(self.code.levels() - 1, |last| (last ^ position).ilog2() as usize);
            if let Some(last) = last {
                close_round(&mut self.sums, last, top);
            }
            for level in (0..top + 1).rev() {
                self.descend(level, position, rule);
            }
            let bits = self.ratios[1].simd_lt(R::splat(-TIE));
            (self.sums[position], self.message[number], last) = (bits, bits, Some(position));
        }
    }

    #[inline(always)]
    fn descend(&mut self, level: usize, position: usize, rule: PolarRule) {
        let span = 1 << level;
        let (below, above) = self.ratios.split_at_mut(2 * span);
        let (made, a, b) = (&mut below[span..][..span], &above[..span], &above[span..][..span]);
        if position & span == 0 {
            for i in 0..span {
                made[i] = rule.check(a[i], b[i]);
            }
        } else {
            let sums = &self.sums[position & !(2 * span - 1)..][..span];
            for i in 0..span {
                made[i] = b[i] + a[i].xor(self.signs[usize::from(sums[i])]);
            }
        }
    }
}

/// Re-encodes the blocks that contain a position, up to a level. Their later bits are frozen, so they add nothing.
#[inline(always)]
fn close_round(sums: &mut [LaneBits], position: usize, top: usize) {
    for level in (0..top).filter(|level| position >> level & 1 == 1) {
        butterfly_stage(&mut sums[position & !((2 << level) - 1)..][..2 << level], 1 << level);
    }
}
