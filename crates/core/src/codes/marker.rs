//! Frame synchronisation: a known pattern, looked for at every bit and in both polarities (Massey 1972, "Optimum
//! frame synchronization", whose rule for hard decisions is to count the bits that differ).

use std::ops::Range;

use super::randomiser::{GROUP, SYNC_BYTE};
use super::{Bits, chance};

#[derive(Clone, Debug)]
pub enum Marker {
    /// Bits that stand before each frame.
    Before(Bits),
    /// DVB's sync bytes, with the number of bits from one to the next. A single byte would match too often by chance,
    /// so the marker is the eight sync bytes of a group.
    Packets(usize),
}

/// How well a marker fits at one place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct MarkerMatch {
    pub at: usize,
    pub is_inverted: bool,
    /// The place of a packet in its group.
    pub packet: usize,
    pub wrong: usize,
    pub compared: usize,
}

impl MarkerMatch {
    /// −log₂ of the chance that noise fits as well at one place, in either polarity.
    pub fn evidence(self) -> f64 {
        self.compared as f64 - 1.0 - chance::sphere(2, self.compared, self.wrong)
    }
}

impl Marker {
    /// The number of bits that the marker occupies before a frame.
    pub fn lead(&self) -> usize {
        if let Marker::Before(pattern) = self { pattern.len() } else { 0 }
    }

    /// The number of bits that are compared, if the capture has them all.
    pub fn length(&self) -> usize {
        if let Marker::Before(pattern) = self { pattern.len() } else { 8 * GROUP }
    }

    /// The distance from the marker's first bit to just past its last.
    pub fn span(&self) -> usize {
        if let Marker::Packets(period) = self { (GROUP - 1) * period + 8 } else { self.lead() }
    }

    /// The default number of wrong bits to accept. It keeps chance matches rare, and is 3 for a marker of 32 bits.
    pub fn usual_tolerance(&self) -> usize {
        self.length().saturating_sub(16) / 5
    }

    /// The bits that lie where a marker at `at` would be. The end of the capture may cut them short.
    pub fn seen(&self, bits: &Bits, at: usize) -> Bits {
        match self {
            Marker::Before(pattern) => bits.part(at..bits.len().clamp(at, at + pattern.len()), false),
            Marker::Packets(period) => {
                let places = (0..GROUP).map(|packet| at + packet * period).filter(|place| place + 8 <= bits.len());
                Bits::of_bytes(places.map(|place| (bits.window(place) >> 56) as u8).collect::<Vec<_>>())
            }
        }
    }

    /// The bits that are expected, starting from the given packet of a group.
    pub fn pattern(&self, packet: usize) -> Bits {
        match self {
            Marker::Before(pattern) => pattern.clone(),
            Marker::Packets(_) => {
                let sync = |later: usize| if (packet + later).is_multiple_of(GROUP) { !SYNC_BYTE } else { SYNC_BYTE };
                Bits::of_bytes((0..GROUP).map(sync).collect::<Vec<_>>())
            }
        }
    }

    /// Compares the marker at `at`, assuming one polarity and one packet of the group.
    pub fn look_as(&self, bits: &Bits, at: usize, is_inverted: bool, packet: usize) -> MarkerMatch {
        let seen = self.seen(bits, at);
        let differing = self.pattern(packet).distance(0, &seen);
        let wrong = if is_inverted { seen.len() - differing } else { differing };
        MarkerMatch { at, is_inverted, packet, wrong, compared: seen.len() }
    }

    /// The best match at `at`, over both polarities and every packet of the group.
    pub fn look(&self, bits: &Bits, at: usize) -> MarkerMatch {
        let packets = if let Marker::Packets(_) = self { GROUP } else { 1 };
        let upright = (0..packets).map(|packet| self.look_as(bits, at, false, packet));
        let both =
            upright.flat_map(|fit| [fit, MarkerMatch { is_inverted: true, wrong: fit.compared - fit.wrong, ..fit }]);
        both.min_by_key(|fit| (fit.wrong, fit.is_inverted)).unwrap_or_default()
    }

    /// Whether a fit is good enough. Where a capture ends among DVB's sync bytes, the tolerance shrinks with them.
    pub fn accepts(&self, fit: MarkerMatch, tolerance: usize) -> bool {
        fit.compared >= self.lead().max(1) && fit.wrong * self.length() <= tolerance * fit.compared
    }

    /// Every match that starts in a range of positions.
    #[inline(always)]
    pub fn search(&self, bits: &Bits, places: Range<usize>, tolerance: usize) -> Vec<MarkerMatch> {
        let mut found = Vec::new();
        let mut confirm = |at: usize| {
            let fit = self.look(bits, at);
            if self.accepts(fit, tolerance) {
                found.push(fit);
            }
        };
        match self {
            Marker::Before(pattern) => {
                let (start, length) = (pattern.window(0), pattern.len().min(Bits::WINDOW));
                for at in places {
                    let differing = ((bits.window(at) ^ start) >> (64 - length)).count_ones() as usize;
                    if differing.min(length - differing) <= tolerance {
                        confirm(at);
                    }
                }
            }
            Marker::Packets(period) => {
                for at in places {
                    // Whatever the polarity and the group, each byte is near the sync byte or its inverse.
                    let (mut wrong, mut packet) = (0, 0);
                    while packet < GROUP && wrong <= tolerance && at + packet * period + 8 <= bits.len() {
                        let differing = ((bits.window(at + packet * period) >> 56) as u8 ^ SYNC_BYTE).count_ones();
                        (wrong, packet) = (wrong + differing.min(8 - differing) as usize, packet + 1);
                    }
                    if wrong * GROUP <= tolerance * packet {
                        confirm(at);
                    }
                }
            }
        }
        found
    }
}
