//! Whether frames with a marker end in the right place. A marker shows where its frame starts, and only the next one
//! shows that nothing was lost on the way, and that the frame is as long as the code.

use super::Scanner;
use super::held::MOST_HELD;
use crate::capture::finding::Place;
use crate::capture::words::Signs;
use crate::codes::chance::CONVINCING;
use crate::codes::marker::Marker;

const SLIPPED: &str = "the next marker is not where this frame ends, so the frame may be read some symbols off";
const OUT_OF_TURN: &str = "a packet of this group is missing, so this one may be derandomised wrongly";
/// Two spacings that differ by no more than this are the same.
const JITTER: usize = 2;

/// The last frame, and the run of evenly spaced markers that it ends.
#[derive(Default)]
pub struct Markers {
    last: Option<(usize, Signs)>,
    spacing: usize,
    /// How many times in a row the markers were so far apart.
    repeats: usize,
    /// The bits of evidence that the frames of the run have the code's length, with filling between them.
    support: f64,
    /// Whether any frame has been followed straight away by a marker.
    was_in_step: bool,
}

impl Scanner<'_> {
    /// Judges the frames before a marker, by where it is.
    pub(super) fn reach_marker(&mut self, offset: usize, has_slipped: bool) {
        let Some((start, signs)) = self.markers.last.take() else { return };
        let (spacing, period) = (offset.saturating_sub(start), self.chain.sent_bits(self.chain.period()));
        if offset == self.covered || spacing.is_multiple_of(period) {
            self.judge_spacing(2);
            self.markers = Markers { was_in_step: true, ..Markers::default() };
            self.length_doubt = None;
            return self.held.confirm();
        }
        if has_slipped {
            self.held.doubt(MOST_HELD + 1, SLIPPED);
        }
        if spacing.abs_diff(self.markers.spacing) > JITTER {
            self.judge_spacing(2);
            (self.markers.spacing, self.markers.repeats, self.markers.support) = (spacing, 0, 0.0);
        }
        self.markers.repeats += 1;
        self.markers.support += match self.chain.code.framing() {
            _ if signs.is_plain || signs.is_lost => 0.0,
            // A convolutional frame that is cut short fits well, except at its end.
            Some(_) if signs.is_edgy => -2.0,
            Some(_) => 1.0,
            None => signs.score,
        };
        if self.markers.support >= CONVINCING {
            self.held.confirm();
        } else if self.held.unconfirmed() >= MOST_HELD {
            self.judge_spacing(2);
        }
    }

    /// No more markers follow. If none was ever in step, even one spacing counts.
    pub(super) fn finish_markers(&mut self) {
        self.judge_spacing(if self.markers.was_in_step { 2 } else { 1 });
    }

    /// Markers that are evenly spaced, but not by the code's length, mean frames of another length, unless the
    /// frames themselves show that the rest is filling.
    fn judge_spacing(&mut self, fewest_repeats: usize) {
        let (Markers { spacing, repeats, support, .. }, chain) = (&self.markers, self.chain);
        if *repeats < fewest_repeats || *support > 0.0 {
            return;
        }
        let steps = chain.stream.as_ref().map_or(*spacing, |stream| stream.steps_in(*spacing));
        let size =
            |bits: usize| if bits.is_multiple_of(8) { format!("{} bytes", bits / 8) } else { format!("{bits} bits") };
        let reason = format!(
            "the markers are {spacing} bits apart, which makes frames of {}, but this code's have {}",
            size(steps.saturating_sub(chain.lead())),
            size(chain.body_bits())
        );
        self.held.doubt(MOST_HELD + 1, &reason);
        self.length_doubt = Some(reason);
    }

    /// Judges the newest frame by itself.
    pub(super) fn align_marked(&mut self, marker: &Marker, place: Place, signs: Signs) {
        self.markers.last = Some((place.offset, signs));
        if signs.is_lost {
            return;
        }
        if marker.lead() == 0 && self.is_out_of_turn(marker, place) {
            self.held.doubt(1, OUT_OF_TURN);
        } else if signs.is_edgy && signs.is_convincing && self.has_marker_near_end(marker, place) {
            self.held.doubt(1, SLIPPED);
        } else if signs.is_sure() && (signs.is_clean || self.chain.code.framing().is_none()) {
            // A convolutional code also mends a frame that has lost a whole step, but a block code does not.
            self.held.confirm();
        } else if let Some(reason) = &self.length_doubt {
            self.held.doubt(1, reason);
        }
    }

    /// Whether the sync bytes that follow one of DVB's packets give it another place in its group.
    fn is_out_of_turn(&mut self, marker: &Marker, place: Place) -> bool {
        if place.seen.packet == 0 {
            return false;
        }
        let (bits, start) = self.reel.bits(place.track, place.seen.at..place.seen.at + marker.span());
        let own = marker.look_as(bits, place.seen.at - start, place.seen.is_inverted, place.seen.packet);
        if own.wrong < 8 {
            return false;
        }
        let best = marker.look(bits, place.seen.at - start);
        best.wrong + 8 <= own.wrong && best.is_inverted == own.is_inverted && marker.accepts(best, 2)
    }

    /// Whether the next marker is near the frame's end, but not at it.
    fn has_marker_near_end(&mut self, marker: &Marker, place: Place) -> bool {
        if self.chain.code.framing().is_some() || marker.lead() == 0 {
            return false;
        }
        let (end, near) = (self.end(place), self.chain.sent_bits(self.chain.period()) / 8);
        let next = self.due_after(marker, place, true).seen;
        !marker.accepts(next, self.tolerance(marker)) && !self.sightings(marker, end - near..end + near).is_empty()
    }
}
