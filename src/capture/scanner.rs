//! Decides which places are frames. A marker alone proves little, so a frame also counts for more if it decodes, if the
//! next marker follows it, and if it is where the last frame said that it would be.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use super::finding::{Event, Finding, Place};
use super::reel::Reel;
use super::words::{Decoded, Words};
use super::{Capture, Summary};
use crate::codes::Bits;
use crate::codes::marker::{Marker, Sighting};
use crate::codes::randomiser::GROUP;
use crate::problem::chain::Chain;
use crate::simulate::lanes::{Job, Lanes, dispatch};
use crate::text::counted;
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
    found: VecDeque<Finding>,
    /// The next place to weigh, if it is known, and whether a frame is due there.
    next: Option<(Place, bool)>,
    /// Where the search goes on, otherwise.
    cursor: usize,
    /// The end of the last frame.
    covered: usize,
    /// The first false marker since then and their number, and the wrong bits of the one that was due.
    strays: Option<(usize, usize)>,
    near_miss: Option<usize>,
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
        let Decoded { frame, is_convincing, .. } = &self.decoded;
        (
            *is_convincing,
            self.follower.is_some(),
            self.is_due,
            frame.outcome.is_success(),
            Reverse(frame.errors + frame.place.seen.wrong),
        )
    }
}

struct Search<'a>(&'a Marker, &'a Bits, Range<usize>, usize);

impl Job for Search<'_> {
    type Output = Vec<Sighting>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Vec<Sighting> {
        self.0.search(self.1, self.2, self.3)
    }
}

/// Finds exact copies of a marker in good frames, for little: only two bytes that could be part of one are looked into.
struct Echoes(Vec<bool>);

impl Echoes {
    /// A shorter marker is in most frames by chance.
    fn new(marker: &Marker) -> Option<Echoes> {
        let (pattern, mut could_be) = (Some(marker.pattern(0)).filter(|_| marker.lead() >= 24)?, vec![false; 1 << 16]);
        for pair in (0..8).map(|skipped| (pattern.window(skipped) >> 48) as u16) {
            (could_be[usize::from(pair)], could_be[usize::from(!pair)]) = (true, true);
        }
        Some(Echoes(could_be))
    }

    fn first(&self, marker: &Marker, bits: &Bits, places: Range<usize>) -> Option<usize> {
        let (first, bytes) = (places.start / 8, bits.whole_bytes());
        let pairs = bytes[first..bytes.len().min(places.end / 8 + 2)].windows(2).enumerate();
        let mut likely = pairs.filter(|(_, pair)| self.0[usize::from(pair[0]) << 8 | usize::from(pair[1])]);
        likely.find_map(|(i, _)| {
            let near = (8 * (first + i)).saturating_sub(7).max(places.start)..(8 * (first + i) + 1).min(places.end);
            marker.search(bits, near, 0).first().map(|seen| seen.at)
        })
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
            words: Words::new(chain, capture.warning.is_some()),
            echoes: chain.marker.as_ref().and_then(Echoes::new),
            found: VecDeque::new(),
            next: None,
            cursor: 0,
            covered: 0,
            strays: None,
            near_miss: None,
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
        let decoded = self.words.decode(&mut self.reel, place);
        self.list(decoded);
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
            let is_real = rival.decoded.is_convincing || rival.follower.is_some();
            let has_slipped = !is_followed && overlap <= LONGEST_SLIP && (is_real || self.is_beyond_chance(there));
            let lost_its_end = !is_followed && is_real && own.decoded.is_convincing && 2 * overlap < end - place.offset;
            if has_slipped || lost_its_end || rival.rank() > own.rank() {
                self.next = Some((there, false));
                if has_slipped || lost_its_end {
                    self.list(own.decoded);
                } else if is_due && !is_followed {
                    let frame = &mut own.decoded.frame;
                    (frame.outcome, frame.message) = (Outcome::Failed, Bits::default());
                    self.list(own.decoded);
                } else {
                    self.stray(place);
                }
                return;
            }
        }
        let is_frame = is_due || is_followed || own.decoded.frame.outcome.is_success() || self.is_beyond_chance(place);
        if is_frame {
            let earlier = (!is_due && own.decoded.is_convincing).then(|| self.predecessor(marker, place));
            earlier.flatten().into_iter().for_each(|earlier| self.list(earlier));
            self.list(own.decoded);
            (self.next, self.cursor) = (own.follower.map(|follower| (follower, true)), end);
            self.near_miss = self.chain.tolerance.filter(|_| !is_followed).and_then(|_| {
                Some(self.due_after(marker, place).seen)
                    .filter(|seen| seen.compared > 0 && 3 * seen.wrong <= seen.compared)
                    .map(|seen| seen.wrong)
            });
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
            let found = dispatch(Search(marker, bits, first - start..(last - start).min(bits.len()), tolerance));
            places.extend(found.into_iter().map(|seen| self.placed(track, Sighting { at: start + seen.at, ..seen })));
        }
        places
    }

    fn placed(&self, track: usize, seen: Sighting) -> Place {
        Place { offset: self.reel.offset(track, seen.at), track, shift: self.reel.shift(track), seen, dropped: 0 }
    }

    /// The first marker in the next span.
    fn search(&mut self, marker: &Marker) -> Option<Place> {
        if self.reel.tape.reach(self.cursor + 1) <= self.cursor {
            self.finish(None);
            return None;
        }
        self.reel.release(self.cursor.saturating_sub(self.chain.sent_bits(self.chain.period() + 1)));
        let first =
            self.sightings(marker, self.cursor..self.cursor + SPAN).into_iter().min_by_key(|place| place.offset);
        self.cursor = first.map_or(self.cursor + SPAN, |place| place.offset);
        first
    }

    /// How the marker fits where the next is due: as this one did, unless it plainly fits in another way.
    fn due_after(&mut self, marker: &Marker, place: Place) -> Place {
        let (at, tolerance) = (place.seen.at + self.chain.period(), self.tolerance(marker));
        let (bits, start) = self.reel.bits(place.track, place.seen.at..at + marker.span());
        let packet = if marker.lead() == 0 { (place.seen.packet + 1) % GROUP } else { 0 };
        let mut seen = marker.look_as(bits, at - start, place.seen.is_inverted, packet);
        if !marker.accepts(seen, tolerance) {
            seen = Some(marker.look(bits, at - start)).filter(|&best| marker.accepts(best, tolerance)).unwrap_or(seen);
        }
        self.placed(place.track, Sighting { at, ..seen })
    }

    fn weigh(&mut self, marker: &Marker, place: Place, is_due: bool) -> Candidate {
        let decoded = self.words.decode(&mut self.reel, place);
        let due = self.due_after(marker, decoded.frame.place);
        let is_followed = marker.accepts(due.seen, self.tolerance(marker)) || self.rescued(marker, due).is_some();
        Candidate { decoded, is_due, follower: is_followed.then_some(due) }
    }

    /// An inner decoder leaves its errors in bursts, so a marker can be badly hit though its frame is not. Unless the
    /// reader set a limit, a frame next to another is taken if it decodes, and its marker or the next is in step.
    fn rescued(&mut self, marker: &Marker, place: Place) -> Option<Decoded> {
        if self.chain.tolerance.is_some() || !self.fits(place) {
            return None;
        }
        let next = self.due_after(marker, place).seen;
        let is_in_step = 3 * place.seen.wrong <= place.seen.compared
            || marker.lead() == 0
            || marker.accepts(next, marker.usual_tolerance()) && next.is_inverted == place.seen.is_inverted;
        is_in_step.then(|| self.words.decode(&mut self.reel, place)).filter(|decoded| decoded.is_convincing)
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
        let seen = Sighting { at, ..marker.look_as(bits, at - start, place.seen.is_inverted, packet) };
        self.rescued(marker, self.placed(place.track, seen))
    }

    fn best_rival(&mut self, marker: &Marker, offsets: Range<usize>) -> Option<Candidate> {
        let mut places = self.sightings(marker, offsets);
        places.sort_by_key(|place| (place.seen.wrong, Reverse(place.offset)));
        places.truncate(MOST_RIVALS);
        places.retain(|&place| self.fits(place));
        places.into_iter().map(|place| self.weigh(marker, place, false)).max_by_key(Candidate::rank)
    }

    fn stray(&mut self, place: Place) {
        self.strays.get_or_insert((place.offset, 0)).1 += 1;
    }

    fn report(&mut self, event: Event) {
        self.summary.note(event);
        self.found.push_back(Finding::Event(event));
    }

    /// Says what lies between the last frame and a place.
    fn account_for(&mut self, offset: usize, is_marked: bool) {
        let (late, marker_errors) = (offset as i64 - self.covered as i64, self.near_miss.take());
        if is_marked && self.summary.frames > 0 && late != 0 && late <= LONGEST_SLIP as i64 {
            self.report(Event::Slip { offset, bits: late });
        } else if late > self.chain.sent_bits(if is_marked { 0 } else { 2 * LONGEST_SLIP }) as i64 {
            self.report(Event::Gap { offset: self.covered, bits: late as usize, marker_errors });
        }
        if let Some((offset, count)) = self.strays.take() {
            self.report(Event::FalseMarker { offset, count, in_frame: false });
        }
    }

    fn list(&mut self, decoded: Decoded) {
        let (chain, place) = (self.chain, decoded.frame.place);
        let calls = self.words.calls(&decoded, place.offset == self.covered);
        let mut frame = decoded.frame;
        self.account_for(place.offset, true);
        self.covered = self.end(place) - place.dropped * chain.words * chain.symbol_bits;
        frame.notes = calls;
        if place.dropped > 0 {
            let doubt = if frame.outcome.is_success() { "" } else { ", or cut off" };
            frame.notes.push(format!("shortened by {}{doubt}", counted(place.dropped, "symbol")));
        }
        if self.words.is_randomised(&frame.message) {
            self.summary.randomised += 1;
            frame.notes.push("CCSDS's sequence shows through".into());
        }
        let echo = match (&chain.marker, frame.outcome.is_success()) {
            (Some(marker), true) => self.echo(marker, place),
            (Some(marker), false) if self.summary.frames == 0 => {
                let later =
                    self.sightings(marker, place.offset + 1..place.offset + chain.sent_bits(9 * chain.period()));
                let next =
                    later.iter().filter(|it| it.track == place.track && it.seen.wrong == 0).map(|it| it.seen.at).min();
                self.summary.spacing = next.map(|at| at - place.seen.at);
                None
            }
            _ => None,
        };
        self.summary.count(&mut frame);
        self.found.push_back(Finding::Frame(frame));
        echo.into_iter().for_each(|offset| self.report(Event::FalseMarker { offset, count: 1, in_frame: true }));
        self.reel.release(place.offset);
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
    fn finish(&mut self, cut: Option<usize>) {
        let end = self.reel.tape.reach(usize::MAX);
        self.account_for(cut.unwrap_or(end), cut.is_some());
        if let Some(offset) = cut {
            self.report(Event::CutOff { offset, bits: end - offset, needed: self.chain.sent_bits(self.chain.reach()) });
        }
        (self.summary.length, self.is_over) = (end, true);
        self.summary.advice = self.summary.advice_on(self.capture);
    }

    /// How far into the capture it has got.
    pub fn progress(&self) -> usize {
        self.covered.max(self.cursor)
    }

    /// Does a bounded piece of work, and gives what that finds, so that a long stretch of noise can be watched.
    pub fn poll(&mut self) -> Option<io::Result<Option<Finding>>> {
        if self.found.is_empty() && !self.is_over {
            match &self.chain.marker {
                Some(marker) => self.advance(marker),
                None => self.take_next_block(),
            }
        }
        let is_spent = self.found.is_empty() && self.is_over;
        self.reel.tape.error.take().map(Err).or_else(|| (!is_spent).then(|| Ok(self.found.pop_front())))
    }
}
