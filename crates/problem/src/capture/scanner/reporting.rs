//! The scanner's output: each frame with any doubt about it, and the gaps, slips and false markers between frames.

use super::pending::MAX_PENDING;
use super::{LONGEST_SLIP, Scanner};
use crate::capture::frame_decoder::{Confidence, DecodedFrame};
use crate::capture::scan_item::{Event, FrameLocation};
use crate::codes::marker::Marker;
use crate::text::counted;

/// A capture uses one convention throughout, so other conventions are tried only on this many frames at its start.
const FIRST_FRAMES: usize = 8;

impl Scanner<'_> {
    pub(super) fn note_false_marker(&mut self, location: FrameLocation) {
        self.false_markers.get_or_insert((location.offset, 0)).1 += 1;
    }

    fn report(&mut self, event: Event) {
        self.pending.add_event(event);
    }

    /// Reports any gap, slip or false markers between the last frame and `offset`.
    fn report_gap(&mut self, offset: usize, is_marked: bool) {
        let (late, marker_errors) = (offset as i64 - self.covered as i64, self.near_miss.take());
        // A slip may come together with the loss of whole frames, so it is measured modulo the frame period.
        let period = self.chain.sent_bits(self.chain.period()) as i64;
        let slip = if late < 0 { late } else { (late + period / 2) % period - period / 2 };
        let has_slipped =
            is_marked && (late < 0 || self.was_in_sync && (1..=LONGEST_SLIP as i64).contains(&slip.abs()));
        if is_marked {
            self.on_marker(offset, has_slipped);
        }
        if late > self.chain.sent_bits(if is_marked { 0 } else { 2 * LONGEST_SLIP }) as i64
            && !(has_slipped && slip == late)
        {
            self.report(Event::Gap { offset: self.covered, bits: late as usize, marker_errors });
        }
        if has_slipped {
            self.report(Event::Slip { offset, bits: slip });
        }
        if let Some((offset, count)) = self.false_markers.take() {
            self.report(Event::FalseMarker { offset, count, in_frame: false });
        }
    }

    pub(super) fn emit_frame(&mut self, decoded: DecodedFrame) {
        let (chain, location) = (self.chain, decoded.frame.location);
        let previous_end = self.covered;
        let calls = self.decoder.calls(&decoded, location.offset == previous_end);
        let DecodedFrame { mut frame, confidence, .. } = decoded;
        self.report_gap(location.offset, true);
        self.covered = self.end(location) - location.shortened_by * chain.words * chain.symbol_bits;
        frame.notes = calls;
        self.was_in_sync =
            !frame.outcome.is_success() || frame.location.offset == previous_end && self.pending.added() > 0;
        if location.shortened_by > 0 {
            let doubt = if frame.outcome.is_success() { "" } else { ", or cut off" };
            frame.notes.push(format!("shortened by {}{doubt}", counted(location.shortened_by, "symbol")));
        }
        if location.shortened_by > 0 && !confidence.is_clean && !confidence.is_convincing {
            frame.doubt("the last block is short and barely decodes, so it may be cut off rather than shortened");
        }
        let marker_in_payload = match (&chain.marker, frame.outcome.is_success()) {
            (Some(marker), true) => self.marker_in_payload(marker, location),
            (Some(marker), false) if self.pending.added() == 0 => {
                let later = self
                    .marker_matches(marker, location.offset + 1..location.offset + chain.sent_bits(9 * chain.period()));
                let next = later
                    .iter()
                    .filter(|it| it.phase == location.phase && it.marker_match.wrong == 0)
                    .map(|it| it.marker_match.at)
                    .min();
                self.summary.spacing = next.map(|at| at - location.marker_match.at);
                None
            }
            _ => None,
        };
        self.pending.add_frame(frame);
        self.check_conventions(location, confidence);
        match &chain.marker {
            Some(marker) => self.align_marked(marker, location, confidence),
            None => self.align_block(location.offset, confidence),
        }
        if let Some(offset) = marker_in_payload {
            self.report(Event::FalseMarker { offset, count: 1, in_frame: true });
        }
        self.bit_stream.release(self.blocks.oldest().unwrap_or(location.offset));
    }

    /// Marks the newest frame as doubtful if a similar convention fits it, or fitted a recent frame, far better.
    fn check_conventions(&mut self, location: FrameLocation, confidence: Confidence) {
        if confidence.is_lost {
            return;
        }
        if confidence.is_sure() || confidence.is_clean && self.capture.unnamed_marker.is_none() {
            self.convention_doubt = None;
        }
        let is_first = self.pending.added() <= FIRST_FRAMES;
        let is_open = match self.chain.code.framing() {
            Some(_) => is_first || confidence.has_edge_errors || self.capture.resembles.is_some(),
            None => is_first && !confidence.is_convincing && self.chain.stream.is_none(),
        };
        if is_open && !confidence.is_clean && self.convention_doubt.is_none() {
            let posed = self.capture.pose_from(&mut self.bit_stream.samples, 1, location);
            self.convention_doubt = posed.ok().and_then(|problem| problem.solve().report.neighbour);
        }
        if let Some(reason) = &self.convention_doubt {
            self.pending.doubt(if is_first { MAX_PENDING } else { 1 }, reason);
        }
    }

    /// The first copy of the marker that lies wholly in a frame's data.
    fn marker_in_payload(&mut self, marker: &Marker, location: FrameLocation) -> Option<usize> {
        let (prefilter, at, period) = (self.prefilter.as_ref()?, location.marker_match.at, self.chain.period());
        let (bits, start) = self.bit_stream.bits(location.phase, at..at + period);
        let inside = at - start + marker.lead()..(at - start + period).saturating_sub(marker.lead() + LONGEST_SLIP);
        let step = start + prefilter.first(marker, bits, Some(inside).filter(|inside| !inside.is_empty())?)?;
        Some(self.bit_stream.offset(location.phase, step))
    }

    /// Ends the scan. If the capture ends in the middle of a frame, `cut` is that frame's offset.
    pub(super) fn finish(&mut self, cut: Option<usize>) {
        let end = self.bit_stream.samples.fill_to(usize::MAX);
        self.report_gap(cut.unwrap_or(end), cut.is_some());
        if let Some(offset) = cut {
            self.report(Event::CutOff { offset, bits: end - offset, needed: self.chain.sent_bits(self.chain.reach()) });
        }
        (self.summary.length, self.is_over) = (end, true);
        self.finish_blocks();
        self.finish_markers();
        self.pending.drain();
    }
}
