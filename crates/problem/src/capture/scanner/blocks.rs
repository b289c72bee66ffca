//! Checks the alignment of frames that have no sync marker.
//!
//! Many codes also decode a frame that is misaligned by a few symbols, but to a wrong message. So the recent frames are
//! decoded again at slightly earlier and later offsets. The evidence for each shift is accumulated over the frames, as
//! in the CUSUM test (Page 1954, "Continuous inspection schemes").

use std::collections::VecDeque;

use itertools::Itertools;

use super::Scanner;
use super::pending::MAX_PENDING;
use crate::capture::frame_decoder::Confidence;
use crate::capture::scan_item::FrameLocation;
use crate::codes::chance::CONVINCING;

/// The evidence, in bits, by which a shift must win. It is high because one false alarm makes many frames doubtful.
const DECISIVE: f64 = 16.0;
/// The threshold at the end of the capture. It can be lower because the test is made only once there.
const DECISIVE_AT_THE_END: f64 = 12.0;
/// While no frame confirms the alignment, other shifts are tried once in this many frames.
const INTERVAL: usize = 16;
const MAX_RECENT: usize = 2 * INTERVAL;
const LONGEST_SHIFT: isize = 4;

const NO_FRAMES_HERE: &str = "many nearby frames do not decode, and noise often passes for a word of this code, so the \
    capture may be misaligned, have another frame length, or be noise";

#[derive(Default)]
pub struct BlockAlignment {
    /// The newest of the frames since the last one that was confirmed.
    recent: VecDeque<(usize, Confidence)>,
    /// The number of frames since other shifts were last tried.
    unexamined: usize,
    /// The bits of evidence for the present alignment, from the frames since the last one that was confirmed.
    support: f64,
    /// A shift in bits at which the frames fit better, and the evidence in bits by which it leads.
    rival: Option<(isize, f64)>,
}

impl BlockAlignment {
    /// The offset of the oldest frame that may need to be decoded again.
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
    pub(super) fn align_block(&mut self, offset: usize, confidence: Confidence) {
        if let Some((shift, lead)) = self.blocks.rival.take() {
            let gain = self.score_at(offset, shift).map_or(0.0, |score| score - confidence.score);
            if lead + gain > 0.0 {
                self.blocks.rival = Some((shift, (lead + gain).min(2.0 * DECISIVE)));
                return self.pending.doubt(MAX_PENDING, &shifted(shift));
            }
        }
        let support = if confidence.is_constant { self.blocks.support } else { self.blocks.support + confidence.score };
        self.blocks.support = support.clamp(0.0, CONVINCING);
        if confidence.is_clean
            && !confidence.is_constant
            && support >= CONVINCING
            && !self.is_rotation_ambiguous(offset)
        {
            self.blocks.recent.clear();
            (self.blocks.unexamined, self.blocks.support) = (0, 0.0);
            return self.pending.confirm();
        }
        if self.blocks.recent.len() == MAX_RECENT {
            self.blocks.recent.pop_front();
        }
        self.blocks.recent.push_back((offset, confidence));
        self.blocks.unexamined += 1;
        if self.blocks.unexamined >= INTERVAL {
            self.examine_blocks(DECISIVE);
        } else if confidence.has_edge_errors && confidence.is_convincing {
            let unit = self.decoder.shift_unit() as isize;
            self.try_shifts(&[unit, -unit], DECISIVE);
        }
    }

    /// Makes the last alignment check, at the end of the capture.
    pub(super) fn finish_blocks(&mut self) {
        self.examine_blocks(DECISIVE_AT_THE_END);
    }

    fn examine_blocks(&mut self, decisive: f64) {
        self.blocks.unexamined = 0;
        // A convincing frame confirms its own alignment, and that of the frames before it.
        let open = self.blocks.recent.iter().rev().take_while(|(_, confidence)| !confidence.is_sure()).collect_vec();
        let (count, lost) = (open.len(), open.iter().filter(|(_, confidence)| confidence.is_lost).count());
        let Some(&(newest, _)) = self.blocks.recent.back() else { return };
        if count == 0 && !self.is_rotation_ambiguous(newest) {
            return;
        }
        let reach = if count == self.blocks.recent.len() { MAX_PENDING + 1 } else { count };
        let unit = self.decoder.shift_unit() as isize;
        let shifts = (1..=LONGEST_SHIFT).flat_map(|size| [size * unit, -size * unit, 8 * size, -8 * size]);
        self.try_shifts(&shifts.unique().collect_vec(), decisive);
        if lost >= 3 && 3 * lost >= count {
            self.pending.doubt(reach, NO_FRAMES_HERE);
        }
    }

    fn try_shifts(&mut self, shifts: &[isize], decisive: f64) {
        for &shift in shifts {
            let lead = self.lead_of(shift, decisive);
            if lead >= decisive {
                self.blocks = BlockAlignment { rival: Some((shift, lead)), ..BlockAlignment::default() };
                return self.pending.doubt(MAX_PENDING + 1, &shifted(shift));
            }
        }
    }

    /// The evidence, in bits, by which a shift fits the newest frames better than both the current alignment and noise.
    fn lead_of(&mut self, shift: isize, enough: f64) -> f64 {
        const HOPELESS: f64 = -4.0;
        let (mut own, mut other, mut best) = (0.0, 0.0, 0.0_f64);
        for index in (0..self.blocks.recent.len()).rev() {
            let (offset, confidence) = self.blocks.recent[index];
            let Some(score) = self.score_at(offset, shift) else { continue };
            (own, other) = (own + confidence.score, other + score);
            let lead = other - f64::max(own, 0.0);
            best = best.max(lead);
            if lead >= enough || lead <= HOPELESS {
                break;
            }
        }
        best
    }

    /// The score of the frame `shift` bits later. `None` if that lies outside the capture, or if its message is
    /// constant.
    fn score_at(&mut self, offset: usize, shift: isize) -> Option<f64> {
        let location = FrameLocation::unmarked(
            offset.checked_add_signed(shift).filter(|&at| at >= self.bit_stream.samples.start)?,
        );
        if !self.fits(location) {
            return None;
        }
        let confidence = self.decoder.decode_without_doubt(&mut self.bit_stream, location).confidence;
        (!confidence.is_constant).then_some(confidence.score)
    }

    /// Whether a frame would fit just as well one symbol earlier or later: the symbol that it would gain at one
    /// end is the same as the one that it would lose at the other.
    fn is_rotation_ambiguous(&mut self, offset: usize) -> bool {
        if !self.decoder.survives_shifts() {
            return false;
        }
        let (unit, period) = (self.decoder.shift_unit(), self.chain.period());
        let samples = &mut self.bit_stream.samples;
        let end = samples.fill_to(offset + period + unit);
        let symbol = |at: usize| samples.hard_bits.window(at - samples.start) >> (64 - unit.min(32));
        let mut ends = [Some(offset), offset.checked_sub(unit)].into_iter().flatten();
        ends.any(|at| at >= samples.start && at + period + unit <= end && symbol(at) == symbol(at + period))
    }
}
