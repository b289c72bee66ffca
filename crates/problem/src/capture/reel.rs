//! The bits among which frames are looked for. With an inner code there is a track of them for each way in which the
//! capture can start within the code's pattern, and each is decoded only where it is asked for.

use std::ops::Range;

use super::tape::Tape;
use crate::codes::{Bits, Framing, Termination};
use crate::fast::viterbi::{Codec, I16x16, LANES, Scratch};
use crate::problem::chain::Chain;

/// The steps that a lane of the fast path decides at once.
const WINDOW: usize = 2048;
/// The steps on each side of those, in which the survivors merge.
pub const MARGIN: usize = 192;

pub struct Reel {
    pub tape: Tape,
    inner: Option<Inner>,
    tracks: Vec<Track>,
}

struct Inner {
    framing: Framing,
    codec: Codec,
    scratch: Scratch,
}

struct Track {
    /// The values before its first step.
    shift: usize,
    is_negated: bool,
    /// The step of the first bit that is held.
    start: usize,
    bits: Bits,
    is_over: bool,
}

fn codec(stream: &Framing) -> Option<Codec> {
    Codec::new(&Framing::new(stream.code().clone(), Termination::Truncated), WINDOW + 2 * MARGIN)
}

impl Reel {
    pub fn check(chain: &Chain) -> Result<(), &'static str> {
        let is_possible = chain.stream.iter().all(|stream| codec(stream).is_some() && chain.phases().len() <= 64);
        if is_possible { Ok(()) } else { Err("its pattern is longer than the limit of 32 bits") }
    }

    pub fn new(tape: Tape, chain: &Chain) -> Reel {
        let inner = chain.stream.as_ref().and_then(|framing| {
            let codec = codec(framing)?;
            Some(Inner { framing: framing.clone(), scratch: codec.scratch(), codec })
        });
        let track = |(shift, is_negated)| Track { shift, is_negated, start: 0, bits: Bits::default(), is_over: false };
        Reel { tape, inner, tracks: chain.phases().into_iter().map(track).collect() }
    }

    pub fn tracks(&self) -> Range<usize> {
        0..self.tracks.len()
    }

    pub fn shift(&self, track: usize) -> usize {
        self.tracks[track].shift
    }

    /// The place in the capture at which a step starts.
    pub fn offset(&self, track: usize, step: usize) -> usize {
        self.inner.as_ref().map_or(step, |inner| self.shift(track) + inner.framing.bits_in(step))
    }

    /// The first step that starts at or after a place.
    pub fn step(&self, track: usize, offset: usize) -> usize {
        let Some(inner) = &self.inner else { return offset };
        offset.checked_sub(self.shift(track) + 1).map_or(0, |before| inner.framing.steps_in(before) + 1)
    }

    /// Bits that hold some steps, as far as the capture goes, and the step of the first.
    pub fn bits(&mut self, track: usize, steps: Range<usize>) -> (&Bits, usize) {
        let Some(inner) = &mut self.inner else {
            self.tape.reach(steps.end);
            return (&self.tape.signs, self.tape.start);
        };
        let track = &mut self.tracks[track];
        if !(track.start..=track.start + track.bits.len()).contains(&steps.start) {
            (track.start, track.bits, track.is_over) = (steps.start / WINDOW * WINDOW, Bits::default(), false);
        }
        while track.start + track.bits.len() < steps.end && !track.is_over {
            inner.extend(track, &mut self.tape);
        }
        (&track.bits, track.start)
    }

    /// Lets go of what lies well before a place.
    pub fn release(&mut self, offset: usize) {
        self.tape.release(offset);
        for index in self.tracks() {
            let (step, track) = (self.step(index, offset), &mut self.tracks[index]);
            let spare = step.saturating_sub(track.start).min(track.bits.len()) / WINDOW * WINDOW;
            if spare >= LANES * WINDOW {
                track.bits.take_bytes(spare / 8);
                track.start += spare;
            }
        }
    }
}

impl Inner {
    /// Decodes the next windows of a track, one in each lane.
    fn extend(&mut self, track: &mut Track, tape: &mut Tape) {
        let (framing, first) = (&self.framing, track.start + track.bits.len());
        let (n, lead, wanted) = (framing.code().n(), first.min(MARGIN), first + LANES * WINDOW + MARGIN);
        let end =
            framing.steps_in(tape.reach(track.shift + framing.bits_in(wanted)).saturating_sub(track.shift)).min(wanted);
        track.is_over = end < first + LANES * WINDOW;
        if end <= first {
            return;
        }
        let arrived = tape.values(track.shift + framing.bits_in(first - lead)..track.shift + framing.bits_in(end));
        // A value for each output of each step, from a margin before the first. What was not sent is 0.
        let mut evidence = vec![0; (LANES * WINDOW + 2 * MARGIN) * n];
        let factor =
            |place: usize| match (framing.sends(place / n, place % n), framing.inverted() >> (place % n) & 1 == 1) {
                (false, _) => 0,
                (true, is_inverted) => {
                    if is_inverted == track.is_negated {
                        1
                    } else {
                        -1
                    }
                }
            };
        let pattern: Vec<i16> = (0..framing.rate().0 * n).map(|place| factor((first - lead) * n + place)).collect();
        let (mut place, mut phase) = ((MARGIN - lead) * n, 0);
        for value in arrived {
            loop {
                let factor = pattern[phase];
                evidence[place] = factor * value as i16;
                (place, phase) = (place + 1, if phase + 1 == pattern.len() { 0 } else { phase + 1 });
                if factor != 0 {
                    break;
                }
            }
        }
        let mut rows = vec![I16x16([0; LANES]); (WINDOW + 2 * MARGIN) * n];
        for (place, row) in rows.iter_mut().enumerate() {
            for lane in 0..LANES {
                row.0[lane] = evidence[lane * WINDOW * n + place];
            }
        }
        self.codec.decode(&rows, &mut self.scratch);
        let inputs = &self.scratch.inputs[MARGIN..];
        track.bits.append(
            &(0..(end - first).min(LANES * WINDOW)).map(|step| inputs[step % WINDOW].0[step / WINDOW] != 0).collect(),
        );
    }
}
