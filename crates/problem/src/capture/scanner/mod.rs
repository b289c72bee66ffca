//! Decides which places are frames. A marker alone proves little, so a frame also counts for more if it decodes, if the
//! next marker follows it, and if it is where the last frame said that it would be.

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

/// A marker that misses its place by at most this much has slipped. More is a gap, or a frame cut short.
const LONGEST_SLIP: usize = 16;
/// So many of the markers inside a doubtful frame are tried in its place.
const MAX_RIVALS: usize = 8;
/// The places that are searched at once.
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
    /// Why frames are doubtful until a marker comes straight after one.
    length_doubt: Option<String>,
    /// Why frames are doubtful until one is convincing as it stands.
    convention_doubt: Option<String>,
    /// The next place to weigh, if it is known, and whether a frame is due there.
    next: Option<(FrameLocation, bool)>,
    /// Where the search goes on, otherwise.
    cursor: usize,
    /// The end of the last frame.
    covered: usize,
    /// The first false marker since then and their number, and the wrong bits of the one that was due.
    false_markers: Option<(usize, usize)>,
    near_miss: Option<usize>,
    /// Whether the last frame came straight after another, or failed, so that a late marker is a slip and no pause.
    was_in_sync: bool,
    is_over: bool,
    pub summary: Summary,
}

/// A place, with what speaks for it.
struct FrameCandidate {
    decoded: DecodedFrame,
    is_expected: bool,
    follower: Option<FrameLocation>,
}

impl FrameCandidate {
    fn location(&self) -> FrameLocation {
        self.decoded.frame.location
    }

    /// A cyclic code also decodes a frame that is read a few symbols off, but with more errors.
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
            // Fewer than eight bits only fill the last byte.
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

    /// Whether all that is left is the zeros that fill the last byte. They can be as long as a frame of a short code,
    /// and are taken for one only if the key `frames`, or else a payload of whole bytes, needs it.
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
        // DVB's next marker shares seven bytes with this one, and so adds nothing.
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

    /// Whether all that was searched since the last frame would hardly hold so good a marker, were it noise.
    fn is_significant(&self, location: FrameLocation) -> bool {
        let searched = location.offset.saturating_sub(self.covered) + self.chain.period();
        location.marker_match.evidence() > (searched as f64).log2() + 7.0
    }

    /// The markers that start in a stretch of the capture, on any track.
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

    /// The first marker in the next span.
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

    /// How the marker fits where the next is due: as this one did, unless it plainly fits in another way.
    fn expected_after(&mut self, marker: &Marker, location: FrameLocation, is_good: bool) -> FrameLocation {
        let (at, tolerance) = (location.marker_match.at + self.chain.period(), self.tolerance(marker));
        let (bits, start) = self.bit_stream.bits(location.phase, location.marker_match.at..at + marker.span());
        let packet = if marker.lead() == 0 { (location.marker_match.packet + 1) % GROUP } else { 0 };
        let mut marker_match = marker.look_as(bits, at - start, location.marker_match.is_inverted, packet);
        if !marker.accepts(marker_match, tolerance) {
            // A packet's place is counted on from the last B8, since one may be lost before the next.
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

    /// An inner decoder leaves its errors in bursts, so a marker can be badly hit though its frame is not. Unless the
    /// reader set a limit, a frame next to another is taken if it decodes, and its marker or the next is in step.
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
        // Any stretch of a convolutional frame decodes, but with errors at its ends.
        let decoded = self.decoder.decode(&mut self.bit_stream, location);
        let is_stretch = self.chain.code.framing().is_some() && decoded.confidence.has_edge_errors;
        (decoded.confidence.is_convincing && !is_stretch).then_some(decoded)
    }

    /// Silence and filling are codewords of many codes, even under CCSDS's randomiser.
    fn is_silent(&mut self, location: FrameLocation) -> bool {
        let (at, period) = (location.marker_match.at, self.chain.period());
        let (bits, start) = self.bit_stream.bits(location.phase, at..at + period);
        let bytes = bits.part(at - start..at - start + period, false).filled();
        2 * bytes.windows(5).filter(|five| five[0] == five[4]).count() > bytes.len()
    }

    /// The frame just before one that was searched for, if only its marker was too damaged to be found.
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

    /// How far into the capture it has got.
    pub fn progress(&self) -> usize {
        self.covered.max(self.cursor)
    }

    /// Does a bounded piece of work, and gives what that finds, so that a long stretch of noise can be watched.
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
