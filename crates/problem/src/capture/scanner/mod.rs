//! Decides which places are frames. A marker alone proves little, so a frame also counts for more if it decodes, if the
//! next marker follows it, and if it is where the last frame said that it would be.

mod account;
mod blocks;
mod held;
mod markers;

use std::cmp::Reverse;
use std::io;
use std::ops::Range;

use self::blocks::Blocks;
use self::held::{Held, MOST_HELD};
use self::markers::Markers;
use super::echoes::Echoes;
use super::finding::{Finding, Place};
use super::reel::Reel;
use super::words::{Decoded, Words};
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
const MOST_RIVALS: usize = 8;
/// The places that are searched at once.
const SPAN: usize = 1 << 12;

pub struct Scanner<'a> {
    capture: &'a Capture,
    chain: &'a Chain,
    reel: Reel,
    words: Words<'a>,
    echoes: Option<Echoes>,
    held: Held,
    blocks: Blocks,
    markers: Markers,
    /// Why frames are doubtful until a marker comes straight after one.
    length_doubt: Option<String>,
    /// Why frames are doubtful until one is convincing as it stands.
    setting_doubt: Option<String>,
    /// The next place to weigh, if it is known, and whether a frame is due there.
    next: Option<(Place, bool)>,
    /// Where the search goes on, otherwise.
    cursor: usize,
    /// The end of the last frame.
    covered: usize,
    /// The first false marker since then and their number, and the wrong bits of the one that was due.
    strays: Option<(usize, usize)>,
    near_miss: Option<usize>,
    /// Whether the last frame came straight after another, or failed, so that a late marker is a slip and no pause.
    was_in_step: bool,
    is_over: bool,
    pub summary: Summary,
}

/// A place, with what speaks for it.
struct Candidate {
    decoded: Decoded,
    is_due: bool,
    follower: Option<Place>,
}

impl Candidate {
    fn place(&self) -> Place {
        self.decoded.frame.place
    }

    /// A cyclic code also decodes a frame that is read a few symbols off, but with more errors.
    fn rank(&self) -> impl Ord + use<> {
        let Decoded { frame, signs, .. } = &self.decoded;
        (
            signs.is_convincing,
            self.follower.is_some(),
            self.is_due,
            frame.outcome.is_success(),
            Reverse(frame.errors + frame.place.seen.wrong),
        )
    }
}

impl Iterator for Scanner<'_> {
    type Item = io::Result<Finding>;

    fn next(&mut self) -> Option<io::Result<Finding>> {
        std::iter::from_fn(|| self.poll()).find_map(Result::transpose)
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(capture: &'a Capture, reel: Reel) -> Scanner<'a> {
        let chain = &capture.chain;
        Scanner {
            capture,
            chain,
            reel,
            words: Words::new(chain, capture.levelling),
            echoes: chain.marker.as_ref().and_then(Echoes::new),
            held: Held::new(capture.watch.clone()),
            blocks: Blocks::default(),
            markers: Markers::default(),
            length_doubt: None,
            setting_doubt: capture.unnamed_marker.clone(),
            next: None,
            cursor: 0,
            covered: 0,
            strays: None,
            near_miss: None,
            was_in_step: false,
            is_over: false,
            summary: Summary::default(),
        }
    }

    /// With no marker, frames follow each other from the start.
    fn take_next_block(&mut self) {
        let (chain, offset) = (self.chain, self.covered);
        let mut place = Place::unmarked(offset);
        let (left, row) = (self.reel.tape.reach(offset + chain.reach()) - offset, chain.words * chain.symbol_bits);
        if left < chain.reach() {
            // Fewer than eight bits only fill the last byte.
            let is_block = left >= 8 && left.is_multiple_of(row) && left / row > chain.scheme.n - chain.scheme.k;
            if !(is_block && chain.can_shorten()) {
                return self.finish((left >= 8).then_some(offset));
            }
            place.dropped = chain.scheme.n - left / row;
        }
        if self.is_filling(offset) {
            return self.finish(None);
        }
        let decoded = self.words.decode(&mut self.reel, place);
        self.list(decoded);
    }

    /// Whether all that is left is the zeros that fill the last byte. They can be as long as a frame of a short code,
    /// and are taken for one only if the key `frames`, or else a payload of whole bytes, needs it.
    fn is_filling(&mut self, offset: usize) -> bool {
        if self.capture.raw_type != RawType::Bytes || offset.is_multiple_of(8) {
            return false;
        }
        let end = self.reel.tape.reach(offset + 8);
        if end >= offset + 8 || self.reel.tape.bits(offset..end).iter().any(|bit| bit) {
            return false;
        }
        let (found, message_bits) = (self.held.added(), self.chain.words * self.chain.scheme.k);
        let room = (end - offset) / self.chain.period();
        match self.capture.frames {
            Some(sent) => found >= sent,
            None => !(found + 1..=found + room).any(|count| (count * message_bits).is_multiple_of(8)),
        }
    }

    fn advance(&mut self, marker: &Marker) {
        let Some((place, is_due)) = self.next.take().or_else(|| Some((self.search(marker)?, false))) else {
            return;
        };
        if !self.fits(place) {
            return self.finish((is_due || self.is_beyond_chance(place)).then_some(place.offset));
        }
        let mut own = self.weigh(marker, place, is_due);
        let (end, is_followed) = (self.end(place), own.follower.is_some());
        let is_settled = is_due && is_followed && own.decoded.frame.outcome.is_success();
        let rival = if is_settled { None } else { self.best_rival(marker, place.offset + 1..end) };
        if let Some(rival) = rival {
            let (overlap, there) = (end - rival.place().offset, rival.place());
            let is_real = rival.decoded.signs.is_convincing || rival.follower.is_some();
            let has_slipped = !is_followed && overlap <= LONGEST_SLIP && (is_real || self.is_beyond_chance(there));
            let lost_its_end =
                !is_followed && is_real && own.decoded.signs.is_convincing && 2 * overlap < end - place.offset;
            if has_slipped || lost_its_end || rival.rank() > own.rank() {
                self.next = Some((there, false));
                if has_slipped || lost_its_end {
                    self.list(own.decoded);
                } else if is_due && !is_followed {
                    let frame = &mut own.decoded.frame;
                    (frame.outcome, frame.message, frame.reason) = (Outcome::Failed, Bits::default(), None);
                    own.decoded.signs.is_lost = true;
                    self.list(own.decoded);
                } else {
                    self.stray(place);
                }
                return;
            }
        }
        // DVB's next marker shares seven bytes with this one, and so adds nothing.
        let is_frame = is_due
            || is_followed && marker.lead() > 0
            || own.decoded.frame.outcome.is_success()
            || self.is_beyond_chance(place);
        if is_frame {
            if !is_due
                && own.decoded.signs.is_convincing
                && let Some(earlier) = self.predecessor(marker, place)
            {
                self.list(earlier);
            }
            self.list(own.decoded);
            (self.next, self.cursor) = (own.follower.map(|follower| (follower, true)), end);
            self.near_miss = None;
            if self.chain.tolerance.is_some() && !is_followed {
                let next = self.due_after(marker, place, true).seen;
                if next.compared > 0 && 3 * next.wrong <= next.compared {
                    self.near_miss = Some(next.wrong);
                }
            }
        } else {
            self.stray(place);
            self.cursor = place.offset + 1;
        }
    }

    fn tolerance(&self, marker: &Marker) -> usize {
        self.chain.tolerance.unwrap_or(marker.usual_tolerance())
    }

    /// Where the next frame would start.
    fn end(&self, place: Place) -> usize {
        self.reel.offset(place.track, place.seen.at + self.chain.period())
    }

    fn fits(&mut self, place: Place) -> bool {
        let end = place.seen.at + self.chain.reach();
        let (bits, start) = self.reel.bits(place.track, place.seen.at..end);
        start + bits.len() >= end
    }

    /// Whether all that was searched since the last frame would hardly hold so good a marker, were it noise.
    fn is_beyond_chance(&self, place: Place) -> bool {
        let searched = place.offset.saturating_sub(self.covered) + self.chain.period();
        place.seen.evidence() > (searched as f64).log2() + 7.0
    }

    /// The markers that start in a stretch of the capture, on any track.
    fn sightings(&mut self, marker: &Marker, offsets: Range<usize>) -> Vec<Place> {
        let (mut places, tolerance) = (Vec::new(), self.tolerance(marker));
        for track in self.reel.tracks() {
            let [first, last] = [offsets.start, offsets.end].map(|offset| self.reel.step(track, offset));
            let (bits, start) = self.reel.bits(track, first..last + marker.span());
            let found = find_markers(marker, bits, first - start..(last - start).min(bits.len()), tolerance);
            places
                .extend(found.into_iter().map(|seen| self.placed(track, MarkerMatch { at: start + seen.at, ..seen })));
        }
        places
    }

    fn placed(&self, track: usize, seen: MarkerMatch) -> Place {
        Place { offset: self.reel.offset(track, seen.at), track, shift: self.reel.shift(track), seen, dropped: 0 }
    }

    /// The first marker in the next span.
    fn search(&mut self, marker: &Marker) -> Option<Place> {
        if self.reel.tape.reach(self.cursor + 1) <= self.cursor {
            self.finish(None);
            return None;
        }
        if self.cursor > self.covered + MOST_HELD * self.chain.sent_bits(self.chain.period()) {
            self.finish_markers();
            self.held.drain();
        }
        self.reel.release(self.cursor.saturating_sub(self.chain.sent_bits(self.chain.period() + 1)));
        let first =
            self.sightings(marker, self.cursor..self.cursor + SPAN).into_iter().min_by_key(|place| place.offset);
        self.cursor = first.map_or(self.cursor + SPAN, |place| place.offset);
        first
    }

    /// How the marker fits where the next is due: as this one did, unless it plainly fits in another way.
    fn due_after(&mut self, marker: &Marker, place: Place, is_good: bool) -> Place {
        let (at, tolerance) = (place.seen.at + self.chain.period(), self.tolerance(marker));
        let (bits, start) = self.reel.bits(place.track, place.seen.at..at + marker.span());
        let packet = if marker.lead() == 0 { (place.seen.packet + 1) % GROUP } else { 0 };
        let mut seen = marker.look_as(bits, at - start, place.seen.is_inverted, packet);
        if !marker.accepts(seen, tolerance) {
            // A packet's place is counted on from the last B8, since one may be lost before the next.
            let counted = |best: MarkerMatch| {
                if best.is_inverted == place.seen.is_inverted && is_good {
                    MarkerMatch { packet, ..best }
                } else {
                    best
                }
            };
            seen = Some(marker.look(bits, at - start))
                .filter(|&best| marker.accepts(best, tolerance))
                .map_or(seen, counted);
        }
        self.placed(place.track, MarkerMatch { at, ..seen })
    }

    fn weigh(&mut self, marker: &Marker, place: Place, is_due: bool) -> Candidate {
        let decoded = self.words.decode(&mut self.reel, place);
        let due = self.due_after(marker, decoded.frame.place, decoded.frame.outcome.is_success());
        let is_followed = marker.accepts(due.seen, self.tolerance(marker)) || self.rescued(marker, due).is_some();
        Candidate { decoded, is_due, follower: is_followed.then_some(due) }
    }

    /// An inner decoder leaves its errors in bursts, so a marker can be badly hit though its frame is not. Unless the
    /// reader set a limit, a frame next to another is taken if it decodes, and its marker or the next is in step.
    fn rescued(&mut self, marker: &Marker, place: Place) -> Option<Decoded> {
        if self.chain.tolerance.is_some() || !self.fits(place) {
            return None;
        }
        let next = self.due_after(marker, place, true).seen;
        let is_in_step = 3 * place.seen.wrong <= place.seen.compared
            || marker.lead() == 0
            || marker.accepts(next, marker.usual_tolerance())
                && next.is_inverted == place.seen.is_inverted
                && !self.is_silent(place);
        if !is_in_step {
            return None;
        }
        // Any stretch of a convolutional frame decodes, but with errors at its ends.
        let decoded = self.words.decode(&mut self.reel, place);
        let is_stretch = self.chain.code.framing().is_some() && decoded.signs.is_edgy;
        (decoded.signs.is_convincing && !is_stretch).then_some(decoded)
    }

    /// Silence and filling are codewords of many codes, even under CCSDS's randomiser.
    fn is_silent(&mut self, place: Place) -> bool {
        let (at, period) = (place.seen.at, self.chain.period());
        let (bits, start) = self.reel.bits(place.track, at..at + period);
        let bytes = bits.part(at - start..at - start + period, false).filled();
        2 * bytes.windows(5).filter(|five| five[0] == five[4]).count() > bytes.len()
    }

    /// The frame just before one that was searched for, if only its marker was too damaged to be found.
    fn predecessor(&mut self, marker: &Marker, place: Place) -> Option<Decoded> {
        let at = place
            .seen
            .at
            .checked_sub(self.chain.period())
            .filter(|&at| self.reel.offset(place.track, at) >= self.covered)?;
        let packet = if marker.lead() == 0 { (place.seen.packet + GROUP - 1) % GROUP } else { 0 };
        let (bits, start) = self.reel.bits(place.track, at..at + marker.span());
        let seen = MarkerMatch { at, ..marker.look_as(bits, at - start, place.seen.is_inverted, packet) };
        self.rescued(marker, self.placed(place.track, seen))
    }

    fn best_rival(&mut self, marker: &Marker, offsets: Range<usize>) -> Option<Candidate> {
        let mut places = self.sightings(marker, offsets);
        places.sort_by_key(|place| (place.seen.wrong, Reverse(place.offset)));
        places.truncate(MOST_RIVALS);
        places.retain(|&place| self.fits(place));
        places.into_iter().map(|place| self.weigh(marker, place, false)).max_by_key(Candidate::rank)
    }

    /// How far into the capture it has got.
    pub fn progress(&self) -> usize {
        self.covered.max(self.cursor)
    }

    /// Does a bounded piece of work, and gives what that finds, so that a long stretch of noise can be watched.
    pub fn poll(&mut self) -> Option<io::Result<Option<Finding>>> {
        let mut finding = self.held.release();
        if finding.is_none() && !self.is_over {
            match &self.chain.marker {
                Some(marker) => self.advance(marker),
                None => self.take_next_block(),
            }
            finding = self.held.release();
        }
        if let Some(error) = self.reel.tape.error.take() {
            return Some(Err(error));
        }
        match &mut finding {
            Some(Finding::Frame(frame)) => self.summary.count(frame),
            Some(Finding::Event(event)) => self.summary.note(*event),
            None if self.is_over => {
                self.summary.advice = self.summary.advice_on(self.capture);
                return None;
            }
            None => {}
        }
        Some(Ok(finding))
    }
}
