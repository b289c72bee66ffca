//! Checks the length of frames that have a sync marker. A marker only shows where its frame starts. The next marker
//! shows whether any bits were lost, and whether the frame has the code's length.

use super::Scanner;
use super::pending::MAX_PENDING;
use crate::capture::frame_decoder::Confidence;
use crate::capture::scan_item::FrameLocation;
use crate::codes::chance::CONVINCING;
use crate::codes::marker::Marker;

const SLIPPED: &str = "the next marker is not where this frame ends, so the frame may be misaligned by a few symbols";
const OUT_OF_SEQUENCE: &str = "a packet of this group is missing, so this one may be derandomised wrongly";
/// Two spacings that differ by no more than this are the same.
const JITTER: usize = 2;

/// Tracks the last frame, and the run of evenly spaced markers that leads up to it.
#[derive(Default)]
pub struct MarkerSpacing {
    last: Option<(usize, Confidence)>,
    spacing: usize,
    /// The number of consecutive markers that had this spacing.
    repeats: usize,
    /// The evidence, in bits, that the frames in this run have the code's length and are separated by padding.
    support: f64,
    /// Whether any frame has been followed straight away by a marker.
    was_in_sync: bool,
}

impl Scanner<'_> {
    /// Uses the offset of a new marker to confirm the frames before it, or to mark them as doubtful.
    pub(super) fn on_marker(&mut self, offset: usize, has_slipped: bool) {
        let Some((start, confidence)) = self.markers.last.take() else { return };
        let (spacing, period) = (offset.saturating_sub(start), self.chain.sent_bits(self.chain.period()));
        if offset == self.covered || spacing.is_multiple_of(period) {
            self.judge_spacing(2);
            self.markers = MarkerSpacing { was_in_sync: true, ..MarkerSpacing::default() };
            self.length_doubt = None;
            return self.pending.confirm();
        }
        if has_slipped {
            self.pending.doubt(MAX_PENDING + 1, SLIPPED);
        }
        if spacing.abs_diff(self.markers.spacing) > JITTER {
            self.judge_spacing(2);
            (self.markers.spacing, self.markers.repeats, self.markers.support) = (spacing, 0, 0.0);
        }
        self.markers.repeats += 1;
        self.markers.support += match self.chain.code.framing() {
            _ if confidence.is_constant || confidence.is_lost => 0.0,
            // A convolutional frame that is cut short fits well, except at its end.
            Some(_) if confidence.has_edge_errors => -2.0,
            Some(_) => 1.0,
            None => confidence.score,
        };
        if self.markers.support >= CONVINCING {
            self.pending.confirm();
        } else if self.pending.unconfirmed() >= MAX_PENDING {
            self.judge_spacing(2);
        }
    }

    /// Makes the last spacing check. If the markers were never in sync, a single wrong spacing is enough to cause
    /// doubt.
    pub(super) fn finish_markers(&mut self) {
        self.judge_spacing(if self.markers.was_in_sync { 2 } else { 1 });
    }

    /// If the markers are evenly spaced but not by the code's frame length, the frames probably have another length.
    /// They become doubtful, unless they decode well enough to show that the extra bits are padding.
    fn judge_spacing(&mut self, fewest_repeats: usize) {
        let (MarkerSpacing { spacing, repeats, support, .. }, chain) = (&self.markers, self.chain);
        if *repeats < fewest_repeats || *support > 0.0 {
            return;
        }
        let steps = chain.stream.as_ref().map_or(*spacing, |stream| stream.steps_in(*spacing));
        let size =
            |bits: usize| if bits.is_multiple_of(8) { format!("{} bytes", bits / 8) } else { format!("{bits} bits") };
        let reason = format!(
            "the markers are {spacing} bits apart, which gives frames of {}, but this code's frames have {}",
            size(steps.saturating_sub(chain.lead())),
            size(chain.body_bits())
        );
        self.pending.doubt(MAX_PENDING + 1, &reason);
        self.length_doubt = Some(reason);
    }

    /// Checks the alignment of the newest frame, without waiting for the next one.
    pub(super) fn align_marked(&mut self, marker: &Marker, location: FrameLocation, confidence: Confidence) {
        self.markers.last = Some((location.offset, confidence));
        if confidence.is_lost {
            return;
        }
        if marker.lead() == 0 && self.is_out_of_sequence(marker, location) {
            self.pending.doubt(1, OUT_OF_SEQUENCE);
        } else if confidence.has_edge_errors && confidence.is_convincing && self.has_marker_near_end(marker, location) {
            self.pending.doubt(1, SLIPPED);
        } else if confidence.is_sure() && (confidence.is_clean || self.chain.code.framing().is_none()) {
            // A convolutional code can correct a frame that has lost a whole trellis step, so it confirms only a clean
            // frame.
            self.pending.confirm();
        } else if let Some(reason) = &self.length_doubt {
            self.pending.doubt(1, reason);
        }
    }

    /// Whether the sync bytes after a DVB packet imply a different position in its group of eight packets.
    fn is_out_of_sequence(&mut self, marker: &Marker, location: FrameLocation) -> bool {
        if location.marker_match.packet == 0 {
            return false;
        }
        let (bits, start) =
            self.bit_stream.bits(location.phase, location.marker_match.at..location.marker_match.at + marker.span());
        let own = marker.look_as(
            bits,
            location.marker_match.at - start,
            location.marker_match.is_inverted,
            location.marker_match.packet,
        );
        if own.wrong < 8 {
            return false;
        }
        let best = marker.look(bits, location.marker_match.at - start);
        best.wrong + 8 <= own.wrong && best.is_inverted == own.is_inverted && marker.accepts(best, 2)
    }

    /// Whether the next marker is near the frame's end, but not at it.
    fn has_marker_near_end(&mut self, marker: &Marker, location: FrameLocation) -> bool {
        if self.chain.code.framing().is_some() || marker.lead() == 0 {
            return false;
        }
        let (end, near) = (self.end(location), self.chain.sent_bits(self.chain.period()) / 8);
        let next = self.expected_after(marker, location, true).marker_match;
        !marker.accepts(next, self.tolerance(marker)) && !self.marker_matches(marker, end - near..end + near).is_empty()
    }
}
