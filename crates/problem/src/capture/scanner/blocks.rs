//! Whether frames with no marker are read in the right place.
//!
//! Many codes also decode a frame that is read a few symbols off, into another message. So the recent frames are tried
//! a little earlier and a little later, and the evidence for each shift is added up from frame to frame, as in Page's
//! cumulative sum (Page 1954, "Continuous inspection schemes").

use std::collections::VecDeque;

use itertools::Itertools;

use super::Scanner;
use super::held::MOST_HELD;
use crate::capture::finding::Place;
use crate::capture::words::Signs;
use crate::codes::chance::CONVINCING;

/// The bits of evidence by which a shift must be better. One false alarm costs many frames, so it is high.
const DECISIVE: f64 = 16.0;
/// The same at the end of the capture, where it is asked only once.
const DECISIVE_AT_THE_END: f64 = 12.0;
/// Frames that say little by themselves are looked into once in so many.
const INTERVAL: usize = 16;
const MOST_RECENT: usize = 2 * INTERVAL;
const LONGEST_SHIFT: isize = 4;

const NO_FRAMES_HERE: &str = "many of the frames round it do not decode and noise would often pass this code, so the \
                              capture may be misaligned, of another frame length, or noise";

#[derive(Default)]
pub struct Blocks {
    /// The newest of the frames since the last one that was confirmed.
    recent: VecDeque<(usize, Signs)>,
    /// The frames since they were last looked into.
    unexamined: usize,
    /// The bits of evidence for the present alignment, from the frames since the last one that was confirmed.
    support: f64,
    /// The shift in bits at which the frames fit better, and its lead in bits of evidence.
    rival: Option<(isize, f64)>,
}

impl Blocks {
    /// The place of the oldest frame that may be decoded again.
    pub fn oldest(&self) -> Option<usize> {
        Some(self.recent.front()?.0)
    }
}

fn shifted(shift: isize) -> String {
    let side = if shift < 0 { "earlier" } else { "later" };
    format!("the frames fit far better if they start a little {side}, so this one is probably misaligned")
}

impl Scanner<'_> {
    /// Judges the alignment of the newest frame, which starts at `offset`.
    pub(super) fn align_block(&mut self, offset: usize, signs: Signs) {
        if let Some((shift, lead)) = self.blocks.rival.take() {
            let gain = self.score_at(offset, shift).map_or(0.0, |score| score - signs.score);
            if lead + gain > 0.0 {
                self.blocks.rival = Some((shift, (lead + gain).min(2.0 * DECISIVE)));
                return self.held.doubt(MOST_HELD, &shifted(shift));
            }
        }
        let support = if signs.is_plain { self.blocks.support } else { self.blocks.support + signs.score };
        self.blocks.support = support.clamp(0.0, CONVINCING);
        if signs.is_clean && !signs.is_plain && support >= CONVINCING && !self.could_turn(offset) {
            self.blocks.recent.clear();
            (self.blocks.unexamined, self.blocks.support) = (0, 0.0);
            return self.held.confirm();
        }
        if self.blocks.recent.len() == MOST_RECENT {
            self.blocks.recent.pop_front();
        }
        self.blocks.recent.push_back((offset, signs));
        self.blocks.unexamined += 1;
        if self.blocks.unexamined >= INTERVAL {
            self.examine_blocks(DECISIVE);
        } else if signs.is_edgy && signs.is_convincing {
            let unit = self.words.shift_unit() as isize;
            self.try_shifts(&[unit, -unit], DECISIVE);
        }
    }

    /// No more frames follow.
    pub(super) fn finish_blocks(&mut self) {
        self.examine_blocks(DECISIVE_AT_THE_END);
    }

    fn examine_blocks(&mut self, decisive: f64) {
        self.blocks.unexamined = 0;
        // A frame that is convincing as it stands speaks for its own alignment, and for that of the frames before it.
        let open = self.blocks.recent.iter().rev().take_while(|(_, signs)| !signs.is_sure()).collect_vec();
        let (count, lost) = (open.len(), open.iter().filter(|(_, signs)| signs.is_lost).count());
        let Some(&(newest, _)) = self.blocks.recent.back() else { return };
        if count == 0 && !self.could_turn(newest) {
            return;
        }
        let reach = if count == self.blocks.recent.len() { MOST_HELD + 1 } else { count };
        let unit = self.words.shift_unit() as isize;
        let shifts = (1..=LONGEST_SHIFT).flat_map(|size| [size * unit, -size * unit, 8 * size, -8 * size]);
        self.try_shifts(&shifts.unique().collect_vec(), decisive);
        if lost >= 3 && 3 * lost >= count {
            self.held.doubt(reach, NO_FRAMES_HERE);
        }
    }

    fn try_shifts(&mut self, shifts: &[isize], decisive: f64) {
        for &shift in shifts {
            let lead = self.lead_of(shift, decisive);
            if lead >= decisive {
                self.blocks = Blocks { rival: Some((shift, lead)), ..Blocks::default() };
                return self.held.doubt(MOST_HELD + 1, &shifted(shift));
            }
        }
    }

    /// How much better than the present alignment, and than noise, a shift fits the newest frames.
    fn lead_of(&mut self, shift: isize, enough: f64) -> f64 {
        const HOPELESS: f64 = -4.0;
        let (mut own, mut other, mut best) = (0.0, 0.0, 0.0_f64);
        for index in (0..self.blocks.recent.len()).rev() {
            let (offset, signs) = self.blocks.recent[index];
            let Some(score) = self.score_at(offset, shift) else { continue };
            (own, other) = (own + signs.score, other + score);
            let lead = other - f64::max(own, 0.0);
            best = best.max(lead);
            if lead >= enough || lead <= HOPELESS {
                break;
            }
        }
        best
    }

    /// The score of a frame that is read so many bits later, if the capture holds it and it is not plain.
    fn score_at(&mut self, offset: usize, shift: isize) -> Option<f64> {
        let place = Place::unmarked(offset.checked_add_signed(shift).filter(|&at| at >= self.reel.tape.start)?);
        if !self.fits(place) {
            return None;
        }
        let signs = self.words.decode_trustingly(&mut self.reel, place).signs;
        (!signs.is_plain).then_some(signs.score)
    }

    /// Whether a frame would fit just as well one symbol earlier or later: the symbol that it would gain at one
    /// end is the same as the one that it would lose at the other.
    fn could_turn(&mut self, offset: usize) -> bool {
        if !self.words.survives_shifts() {
            return false;
        }
        let (unit, period) = (self.words.shift_unit(), self.chain.period());
        let tape = &mut self.reel.tape;
        let end = tape.reach(offset + period + unit);
        let symbol = |at: usize| tape.signs.window(at - tape.start) >> (64 - unit.min(32));
        let mut ends = [Some(offset), offset.checked_sub(unit)].into_iter().flatten();
        ends.any(|at| at >= tape.start && at + period + unit <= end && symbol(at) == symbol(at + period))
    }
}
