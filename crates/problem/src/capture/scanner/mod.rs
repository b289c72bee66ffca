//! Frame synchronisation: decides which locations hold frames. A marker alone is weak evidence. A candidate is stronger
//! if it decodes, if another marker follows it, and if it starts where the previous frame ended.

mod blocks;
mod markers;
mod pending;
mod reporting;

use std::cmp::Reverse;
use std::io;
use std::ops::Range;

use self::blocks::BlockAlignment;
use self::markers::MarkerSpacing;
use self::pending::{MAX_PENDING, PendingItems};
use super::bit_stream::BitStream;
use super::frame_decoder::{DecodedFrame, FrameDecoder};
use super::marker_prefilter::MarkerPrefilter;
use super::scan_item::{FrameLocation, ScanItem};
use super::{Capture, Summary};
use crate::codes::Bits;
use crate::codes::marker::{Marker, MarkerMatch};
use crate::codes::randomiser::GROUP;
use crate::fast::find_markers;
use crate::problem::chain::Chain;
use crate::problem::input::raw::RawType;
use crate::timeline::Outcome;

/// A marker within this many bits of its expected offset is a bit slip. A larger distance is a gap or a truncated
/// frame.
const LONGEST_SLIP: usize = 16;
/// At most this many markers inside an uncertain frame are tried as other starts for it.
const MAX_RIVALS: usize = 8;
/// The number of offsets that are searched at once.
const SPAN: usize = 1 << 12;

pub struct Scanner<'a> {
    capture: &'a Capture,
    chain: &'a Chain,
    bit_stream: BitStream,
    decoder: FrameDecoder<'a>,
    prefilter: Option<MarkerPrefilter>,
    pending: PendingItems,
    blocks: BlockAlignment,
    markers: MarkerSpacing,
    /// A doubt about the frame length. It applies to every frame until a marker directly follows one.
    length_doubt: Option<String>,
    /// A doubt about the conventions. It applies to every frame until one decodes convincingly.
    convention_doubt: Option<String>,
    /// The next location to evaluate, if it is known, and whether a frame is expected there.
    next: Option<(FrameLocation, bool)>,
    /// The offset at which the search continues if `next` is `None`.
    cursor: usize,
    /// The end of the last frame.
    covered: usize,
    /// The offset of the first false marker since the last frame, and the number of false markers.
    false_markers: Option<(usize, usize)>,
    /// The number of wrong bits in the marker that was expected after the last frame, if it nearly matched.
    near_miss: Option<usize>,
    /// Whether the last frame failed or directly followed another. If so, a late marker is a bit slip and not a pause.
    was_in_sync: bool,
    is_over: bool,
    pub summary: Summary,
}

/// A possible frame, with the evidence for it.
struct FrameCandidate {
    decoded: DecodedFrame,
    is_expected: bool,
    follower: Option<FrameLocation>,
}

impl FrameCandidate {
    fn location(&self) -> FrameLocation {
        self.decoded.frame.location
    }

    /// Orders rival candidates. The error count matters because a cyclic code also decodes a slightly misaligned frame,
    /// but with more errors.
    fn rank(&self) -> impl Ord + use<> {
        let DecodedFrame { frame, confidence, .. } = &self.decoded;
        (
            confidence.is_convincing,
            self.follower.is_some(),
            self.is_expected,
            frame.outcome.is_success(),
            Reverse(frame.errors + frame.location.marker_match.wrong),
        )
    }
}

impl Iterator for Scanner<'_> {
    type Item = io::Result<ScanItem>;

    fn next(&mut self) -> Option<io::Result<ScanItem>> {
        std::iter::from_fn(|| self.poll()).find_map(Result::transpose)
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(capture: &'a Capture, bit_stream: BitStream) -> Scanner<'a> {
        let chain = &capture.chain;
        Scanner {
            capture,
            chain,
            bit_stream,
            decoder: FrameDecoder::new(chain, capture.assumed_noise),
            prefilter: chain.marker.as_ref().and_then(MarkerPrefilter::new),
            pending: PendingItems::new(capture.watch.clone()),
            blocks: BlockAlignment::default(),
            markers: MarkerSpacing::default(),
            length_doubt: None,
            convention_doubt: capture.unnamed_marker.clone(),
            next: None,
            cursor: 0,
            covered: 0,
            false_markers: None,
            near_miss: None,
            was_in_sync: false,
            is_over: false,
            summary: Summary::default(),
        }
    }

    /// With no marker, frames follow each other from the start.
    fn take_next_block(&mut self) {
        let (chain, offset) = (self.chain, self.covered);
        let mut location = FrameLocation::unmarked(offset);
        let (left, row) =
            (self.bit_stream.samples.fill_to(offset + chain.reach()) - offset, chain.words * chain.symbol_bits);
        if left < chain.reach() {
            // Fewer than eight bits are only the padding of the last byte.
            let is_block = left >= 8 && left.is_multiple_of(row) && left / row > chain.scheme.n - chain.scheme.k;
            if !(is_block && chain.can_shorten()) {
                return self.finish((left >= 8).then_some(offset));
            }
            location.shortened_by = chain.scheme.n - left / row;
        }
        if self.is_padding(offset) {
            return self.finish(None);
        }
        let decoded = self.decoder.decode(&mut self.bit_stream, location);
        self.emit_frame(decoded);
    }

    /// Whether the rest of the capture is only the zeros that pad the last byte. With a short code, the padding can be
    /// as long as a frame. It counts as a frame only if that is needed to reach the number in the key `frames`, or to
    /// make the payload a whole number of bytes.
    fn is_padding(&mut self, offset: usize) -> bool {
        if self.capture.raw_type != RawType::Bytes || offset.is_multiple_of(8) {
            return false;
        }
        let end = self.bit_stream.samples.fill_to(offset + 8);
        if end >= offset + 8 || self.bit_stream.samples.bits(offset..end).iter().any(|bit| bit) {
            return false;
        }
        let (found, message_bits) = (self.pending.added(), self.chain.words * self.chain.scheme.k);
        let frames_left = (end - offset) / self.chain.period();
        match self.capture.frames {
            Some(sent) => found >= sent,
            None => !(found + 1..=found + frames_left).any(|count| (count * message_bits).is_multiple_of(8)),
        }
    }

    fn advance(&mut self, marker: &Marker) {
        let Some((location, is_expected)) = self.next.take().or_else(|| Some((self.search(marker)?, false))) else {
            return;
        };
        if !self.fits(location) {
            return self.finish((is_expected || self.is_significant(location)).then_some(location.offset));
        }
        let mut own = self.evaluate(marker, location, is_expected);
        let (end, is_followed) = (self.end(location), own.follower.is_some());
        let is_settled = is_expected && is_followed && own.decoded.frame.outcome.is_success();
        let rival = if is_settled { None } else { self.best_rival(marker, location.offset + 1..end) };
        if let Some(rival) = rival {
            let (overlap, there) = (end - rival.location().offset, rival.location());
            let is_real = rival.decoded.confidence.is_convincing || rival.follower.is_some();
            let has_slipped = !is_followed && overlap <= LONGEST_SLIP && (is_real || self.is_significant(there));
            let lost_its_end =
                !is_followed && is_real && own.decoded.confidence.is_convincing && 2 * overlap < end - location.offset;
            if has_slipped || lost_its_end || rival.rank() > own.rank() {
                self.next = Some((there, false));
                if has_slipped || lost_its_end {
                    self.emit_frame(own.decoded);
                } else if is_expected && !is_followed {
                    let frame = &mut own.decoded.frame;
                    (frame.outcome, frame.message, frame.reason) = (Outcome::Failed, Bits::default(), None);
                    own.decoded.confidence.is_lost = true;
                    self.emit_frame(own.decoded);
                } else {
                    self.note_false_marker(location);
                }
                return;
            }
        }
        // DVB's next marker shares seven sync bytes with this one, so it is no further evidence.
        let is_frame = is_expected
            || is_followed && marker.lead() > 0
            || own.decoded.frame.outcome.is_success()
            || self.is_significant(location);
        if is_frame {
            if !is_expected
                && own.decoded.confidence.is_convincing
                && let Some(earlier) = self.predecessor(marker, location)
            {
                self.emit_frame(earlier);
            }
            self.emit_frame(own.decoded);
            (self.next, self.cursor) = (own.follower.map(|follower| (follower, true)), end);
            self.near_miss = None;
            if self.chain.tolerance.is_some() && !is_followed {
                let next = self.expected_after(marker, location, true).marker_match;
                if next.compared > 0 && 3 * next.wrong <= next.compared {
                    self.near_miss = Some(next.wrong);
                }
            }
        } else {
            self.note_false_marker(location);
            self.cursor = location.offset + 1;
        }
    }

    fn tolerance(&self, marker: &Marker) -> usize {
        self.chain.tolerance.unwrap_or(marker.usual_tolerance())
    }

    /// Where the next frame would start.
    fn end(&self, location: FrameLocation) -> usize {
        self.bit_stream.offset(location.phase, location.marker_match.at + self.chain.period())
    }

    fn fits(&mut self, location: FrameLocation) -> bool {
        let end = location.marker_match.at + self.chain.reach();
        let (bits, start) = self.bit_stream.bits(location.phase, location.marker_match.at..end);
        start + bits.len() >= end
    }

    /// Whether a match this good is unlikely to occur by chance in the bits searched since the last frame.
    fn is_significant(&self, location: FrameLocation) -> bool {
        let searched = location.offset.saturating_sub(self.covered) + self.chain.period();
        location.marker_match.evidence() > (searched as f64).log2() + 7.0
    }

    /// The markers that start within `offsets`, in any phase of the inner code.
    fn marker_matches(&mut self, marker: &Marker, offsets: Range<usize>) -> Vec<FrameLocation> {
        let (mut locations, tolerance) = (Vec::new(), self.tolerance(marker));
        for phase in self.bit_stream.phases() {
            let [first, last] = [offsets.start, offsets.end].map(|offset| self.bit_stream.step(phase, offset));
            let (bits, start) = self.bit_stream.bits(phase, first..last + marker.span());
            let found = find_markers(marker, bits, first - start..(last - start).min(bits.len()), tolerance);
            locations.extend(found.into_iter().map(|marker_match| {
                self.location_of(phase, MarkerMatch { at: start + marker_match.at, ..marker_match })
            }));
        }
        locations
    }

    fn location_of(&self, phase: usize, marker_match: MarkerMatch) -> FrameLocation {
        FrameLocation {
            offset: self.bit_stream.offset(phase, marker_match.at),
            phase,
            shift: self.bit_stream.shift(phase),
            marker_match,
            shortened_by: 0,
        }
    }

    /// Searches the next `SPAN` offsets, and returns the first marker in them.
    fn search(&mut self, marker: &Marker) -> Option<FrameLocation> {
        if self.bit_stream.samples.fill_to(self.cursor + 1) <= self.cursor {
            self.finish(None);
            return None;
        }
        if self.cursor > self.covered + MAX_PENDING * self.chain.sent_bits(self.chain.period()) {
            self.finish_markers();
            self.pending.drain();
        }
        self.bit_stream.release(self.cursor.saturating_sub(self.chain.sent_bits(self.chain.period() + 1)));
        let first = self
            .marker_matches(marker, self.cursor..self.cursor + SPAN)
            .into_iter()
            .min_by_key(|location| location.offset);
        self.cursor = first.map_or(self.cursor + SPAN, |location| location.offset);
        first
    }

    /// Matches the marker where the next frame is expected. The polarity and the packet sequence are assumed to
    /// continue, unless only a different match is within the tolerance.
    fn expected_after(&mut self, marker: &Marker, location: FrameLocation, is_good: bool) -> FrameLocation {
        let (at, tolerance) = (location.marker_match.at + self.chain.period(), self.tolerance(marker));
        let (bits, start) = self.bit_stream.bits(location.phase, location.marker_match.at..at + marker.span());
        let packet = if marker.lead() == 0 { (location.marker_match.packet + 1) % GROUP } else { 0 };
        let mut marker_match = marker.look_as(bits, at - start, location.marker_match.is_inverted, packet);
        if !marker.accepts(marker_match, tolerance) {
            // Keep counting packets from the last inverted sync byte (B8), because a packet may be lost before the next
            // one.
            let counted = |best: MarkerMatch| {
                if best.is_inverted == location.marker_match.is_inverted && is_good {
                    MarkerMatch { packet, ..best }
                } else {
                    best
                }
            };
            marker_match = Some(marker.look(bits, at - start))
                .filter(|&best| marker.accepts(best, tolerance))
                .map_or(marker_match, counted);
        }
        self.location_of(location.phase, MarkerMatch { at, ..marker_match })
    }

    fn evaluate(&mut self, marker: &Marker, location: FrameLocation, is_expected: bool) -> FrameCandidate {
        let decoded = self.decoder.decode(&mut self.bit_stream, location);
        let expected = self.expected_after(marker, decoded.frame.location, decoded.frame.outcome.is_success());
        let is_followed = marker.accepts(expected.marker_match, self.tolerance(marker))
            || self.decode_by_flywheel(marker, expected).is_some();
        FrameCandidate { decoded, is_expected, follower: is_followed.then_some(expected) }
    }

    /// Accepts a frame next to a known one although its marker is damaged, as a flywheel synchroniser does. An inner
    /// decoder leaves errors in bursts, so a marker can be destroyed while its frame survives. The frame must decode
    /// convincingly, and its own marker must roughly match or the next one must match. This is off if the user set
    /// `sync-errors`.
    fn decode_by_flywheel(&mut self, marker: &Marker, location: FrameLocation) -> Option<DecodedFrame> {
        if self.chain.tolerance.is_some() || !self.fits(location) {
            return None;
        }
        let next = self.expected_after(marker, location, true).marker_match;
        let is_in_sync = 3 * location.marker_match.wrong <= location.marker_match.compared
            || marker.lead() == 0
            || marker.accepts(next, marker.usual_tolerance())
                && next.is_inverted == location.marker_match.is_inverted
                && !self.is_silent(location);
        if !is_in_sync {
            return None;
        }
        // Any part of a convolutional frame decodes, but with errors at its ends.
        let decoded = self.decoder.decode(&mut self.bit_stream, location);
        let is_stretch = self.chain.code.framing().is_some() && decoded.confidence.has_edge_errors;
        (decoded.confidence.is_convincing && !is_stretch).then_some(decoded)
    }

    /// Whether a frame is mostly silence or padding. Those are codewords of many codes, even under the CCSDS
    /// randomiser.
    fn is_silent(&mut self, location: FrameLocation) -> bool {
        let (at, period) = (location.marker_match.at, self.chain.period());
        let (bits, start) = self.bit_stream.bits(location.phase, at..at + period);
        let bytes = bits.part(at - start..at - start + period, false).filled();
        2 * bytes.windows(5).filter(|five| five[0] == five[4]).count() > bytes.len()
    }

    /// Recovers the frame before `location`, if the search missed it only because its marker was damaged.
    fn predecessor(&mut self, marker: &Marker, location: FrameLocation) -> Option<DecodedFrame> {
        let at = location
            .marker_match
            .at
            .checked_sub(self.chain.period())
            .filter(|&at| self.bit_stream.offset(location.phase, at) >= self.covered)?;
        let packet = if marker.lead() == 0 { (location.marker_match.packet + GROUP - 1) % GROUP } else { 0 };
        let (bits, start) = self.bit_stream.bits(location.phase, at..at + marker.span());
        let marker_match =
            MarkerMatch { at, ..marker.look_as(bits, at - start, location.marker_match.is_inverted, packet) };
        self.decode_by_flywheel(marker, self.location_of(location.phase, marker_match))
    }

    fn best_rival(&mut self, marker: &Marker, offsets: Range<usize>) -> Option<FrameCandidate> {
        let mut locations = self.marker_matches(marker, offsets);
        locations.sort_by_key(|location| (location.marker_match.wrong, Reverse(location.offset)));
        locations.truncate(MAX_RIVALS);
        locations.retain(|&location| self.fits(location));
        locations.into_iter().map(|location| self.evaluate(marker, location, false)).max_by_key(FrameCandidate::rank)
    }

    /// The offset that the scan has reached.
    pub fn progress(&self) -> usize {
        self.covered.max(self.cursor)
    }

    /// Does a bounded amount of work, and returns the next item if one is ready. This lets the caller show progress
    /// during a long run of noise. Returns `None` when the scan is over.
    pub fn poll(&mut self) -> Option<io::Result<Option<ScanItem>>> {
        let mut item = self.pending.release();
        if item.is_none() && !self.is_over {
            match &self.chain.marker {
                Some(marker) => self.advance(marker),
                None => self.take_next_block(),
            }
            item = self.pending.release();
        }
        if let Some(error) = self.bit_stream.samples.error.take() {
            return Some(Err(error));
        }
        match &mut item {
            Some(ScanItem::Frame(frame)) => self.summary.count(frame),
            Some(ScanItem::Event(event)) => self.summary.note(*event),
            None if self.is_over => {
                self.summary.advice = self.summary.advice_on(self.capture);
                return None;
            }
            None => {}
        }
        Some(Ok(item))
    }
}
