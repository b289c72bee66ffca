//! The scanner's account: it lists each frame with any doubt about it, and says what lies between the frames.

use super::{LONGEST_SLIP, Scanner};
use crate::capture::finding::{Event, Finding, Frame, Place};
use crate::capture::words::Decoded;
use crate::codes::marker::Marker;
use crate::text::counted;

impl Scanner<'_> {
    pub(super) fn stray(&mut self, place: Place) {
        self.strays.get_or_insert((place.offset, 0)).1 += 1;
    }

    fn report(&mut self, event: Event) {
        self.summary.note(event);
        self.found.push_back(Finding::Event(event));
    }

    /// Says what lies between the last frame and a place.
    fn account_for(&mut self, offset: usize, is_marked: bool) {
        let (late, marker_errors) = (offset as i64 - self.covered as i64, self.near_miss.take());
        // What is lost with a slip may be whole frames and a few bits more or less.
        let period = self.chain.sent_bits(self.chain.period()) as i64;
        let slip = if late < 0 { late } else { (late + period / 2) % period - period / 2 };
        let has_slipped =
            is_marked && (late < 0 || self.was_in_step && (1..=LONGEST_SLIP as i64).contains(&slip.abs()));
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
        let doubt = self.doubt(&decoded);
        let mut frame = Frame { is_doubtful: doubt.is_some(), ..decoded.frame };
        self.account_for(place.offset, true);
        self.covered = self.end(place) - place.dropped * chain.words * chain.symbol_bits;
        frame.notes = doubt.map(String::from).into_iter().chain(calls).collect();
        self.was_in_step = !frame.outcome.is_success() || frame.place.offset == previous_end && self.summary.frames > 0;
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

    /// Why a frame that decodes may be wrong all the same.
    fn doubt(&mut self, decoded: &Decoded) -> Option<&'static str> {
        const SHIFTED: &str =
            "doubtful: it may be read some symbols off, which a cyclic code mends into another message";
        let (frame, place) = (&decoded.frame, decoded.frame.place);
        let is_edgy = frame.outcome.is_success() && decoded.errors_at_ends > 0;
        self.edgy_frames = if is_edgy { self.edgy_frames + 1 } else { 0 };
        let Some(marker) = &self.chain.marker else {
            let is_plain = self.edgy_frames > 1 && decoded.errors_at_ends == frame.errors;
            return (is_plain || self.edgy_frames > 5).then_some(SHIFTED);
        };
        if marker.lead() == 0 && frame.outcome.is_success() && place.seen.packet > 0 {
            let (bits, start) = self.reel.bits(place.track, place.seen.at..place.seen.at + marker.span());
            let own = marker.look_as(bits, place.seen.at - start, place.seen.is_inverted, place.seen.packet);
            let best = (own.wrong >= 8).then(|| marker.look(bits, place.seen.at - start))?;
            let is_out_of_turn =
                best.wrong + 8 <= own.wrong && best.is_inverted == own.is_inverted && marker.accepts(best, 2);
            return is_out_of_turn
                .then_some("doubtful: a packet of this group is missing, so this one may be derandomised wrongly");
        }
        let (end, near) = (self.end(place), self.chain.sent_bits(self.chain.period()) / 8);
        let next = is_edgy.then(|| self.due_after(marker, place, true).seen)?;
        (!marker.accepts(next, self.tolerance(marker)) && !self.sightings(marker, end - near..end + near).is_empty())
            .then_some(SHIFTED)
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
        self.summary.advice = self.summary.advice_on(self.capture);
    }
}
