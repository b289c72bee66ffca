//! The scanner's account: it lists each frame with any doubt about it, and says what lies between the frames.

use super::held::MOST_HELD;
use super::{LONGEST_SLIP, Scanner};
use crate::capture::finding::{Event, Place};
use crate::capture::words::{Decoded, Signs};
use crate::codes::marker::Marker;
use crate::text::counted;

/// A convention holds for a whole capture, so the neighbouring ones are tried on this many frames at its start.
const FIRST_FRAMES: usize = 8;

impl Scanner<'_> {
    pub(super) fn stray(&mut self, place: Place) {
        self.strays.get_or_insert((place.offset, 0)).1 += 1;
    }

    fn report(&mut self, event: Event) {
        self.held.add_event(event);
    }

    /// Says what lies between the last frame and a place.
    fn account_for(&mut self, offset: usize, is_marked: bool) {
        let (late, marker_errors) = (offset as i64 - self.covered as i64, self.near_miss.take());
        // What is lost with a slip may be whole frames and a few bits more or less.
        let period = self.chain.sent_bits(self.chain.period()) as i64;
        let slip = if late < 0 { late } else { (late + period / 2) % period - period / 2 };
        let has_slipped =
            is_marked && (late < 0 || self.was_in_step && (1..=LONGEST_SLIP as i64).contains(&slip.abs()));
        if is_marked {
            self.reach_marker(offset, has_slipped);
        }
        if late > self.chain.sent_bits(if is_marked { 0 } else { 2 * LONGEST_SLIP }) as i64
            && !(has_slipped && slip == late)
        {
            self.report(Event::Gap { offset: self.covered, bits: late as usize, marker_errors });
        }
        if has_slipped {
            self.report(Event::Slip { offset, bits: slip });
        }
        if let Some((offset, count)) = self.strays.take() {
            self.report(Event::FalseMarker { offset, count, in_frame: false });
        }
    }

    pub(super) fn list(&mut self, decoded: Decoded) {
        let (chain, place) = (self.chain, decoded.frame.place);
        let previous_end = self.covered;
        let calls = self.words.calls(&decoded, place.offset == previous_end);
        let Decoded { mut frame, signs, .. } = decoded;
        self.account_for(place.offset, true);
        self.covered = self.end(place) - place.dropped * chain.words * chain.symbol_bits;
        frame.notes = calls;
        self.was_in_step = !frame.outcome.is_success() || frame.place.offset == previous_end && self.held.added() > 0;
        if place.dropped > 0 {
            let doubt = if frame.outcome.is_success() { "" } else { ", or cut off" };
            frame.notes.push(format!("shortened by {}{doubt}", counted(place.dropped, "symbol")));
        }
        if place.dropped > 0 && !signs.is_clean && !signs.is_convincing {
            frame.doubt("the last block is short and barely decodes, so it may be cut off and not shortened");
        }
        let echo = match (&chain.marker, frame.outcome.is_success()) {
            (Some(marker), true) => self.echo(marker, place),
            (Some(marker), false) if self.held.added() == 0 => {
                let later =
                    self.sightings(marker, place.offset + 1..place.offset + chain.sent_bits(9 * chain.period()));
                let next =
                    later.iter().filter(|it| it.track == place.track && it.seen.wrong == 0).map(|it| it.seen.at).min();
                self.summary.spacing = next.map(|at| at - place.seen.at);
                None
            }
            _ => None,
        };
        self.held.add_frame(frame);
        self.judge_settings(place, signs);
        match &chain.marker {
            Some(marker) => self.align_marked(marker, place, signs),
            None => self.align_block(place.offset, signs),
        }
        if let Some(offset) = echo {
            self.report(Event::FalseMarker { offset, count: 1, in_frame: true });
        }
        self.reel.release(self.blocks.oldest().unwrap_or(place.offset));
    }

    /// Doubts the newest frame if a neighbouring convention fits it, or fitted one just before it, far better.
    fn judge_settings(&mut self, place: Place, signs: Signs) {
        if signs.is_lost {
            return;
        }
        if signs.is_sure() || signs.is_clean && self.capture.unnamed_marker.is_none() {
            self.setting_doubt = None;
        }
        let is_first = self.held.added() <= FIRST_FRAMES;
        let is_open = match self.chain.code.framing() {
            Some(_) => is_first || signs.is_edgy || self.capture.resembles.is_some(),
            None => is_first && !signs.is_convincing && self.chain.stream.is_none(),
        };
        if is_open && !signs.is_clean && self.setting_doubt.is_none() {
            let posed = self.capture.pose_from(&mut self.reel.tape, 1, place);
            self.setting_doubt = posed.ok().and_then(|problem| problem.solve().report.neighbour);
        }
        if let Some(reason) = &self.setting_doubt {
            self.held.doubt(if is_first { MOST_HELD } else { 1 }, reason);
        }
    }

    /// The first copy of the marker that lies wholly in a frame's data.
    fn echo(&mut self, marker: &Marker, place: Place) -> Option<usize> {
        let (echoes, at, period) = (self.echoes.as_ref()?, place.seen.at, self.chain.period());
        let (bits, start) = self.reel.bits(place.track, at..at + period);
        let inside = at - start + marker.lead()..(at - start + period).saturating_sub(marker.lead() + LONGEST_SLIP);
        let step = start + echoes.first(marker, bits, Some(inside).filter(|inside| !inside.is_empty())?)?;
        Some(self.reel.offset(place.track, step))
    }

    /// `cut` is the start of a frame that the capture ends in.
    pub(super) fn finish(&mut self, cut: Option<usize>) {
        let end = self.reel.tape.reach(usize::MAX);
        self.account_for(cut.unwrap_or(end), cut.is_some());
        if let Some(offset) = cut {
            self.report(Event::CutOff { offset, bits: end - offset, needed: self.chain.sent_bits(self.chain.reach()) });
        }
        (self.summary.length, self.is_over) = (end, true);
        self.finish_blocks();
        self.finish_markers();
        self.held.drain();
    }
}
