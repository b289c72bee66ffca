//! A fast search for the sync marker inside frames that have already decoded. Every copy of the marker covers an
//! aligned pair of bytes, so the full comparison runs only near pairs that occur in the marker.

use std::ops::Range;

use crate::codes::Bits;
use crate::codes::marker::Marker;

/// For each pair of bytes, whether it is in the marker or its inverse.
pub struct MarkerPrefilter(Box<[bool; 1 << 16]>);

impl MarkerPrefilter {
    /// Returns `None` for a marker of fewer than 31 bits, which would occur in many frames by chance.
    pub fn new(marker: &Marker) -> Option<MarkerPrefilter> {
        if marker.lead() < 31 {
            return None;
        }
        let pattern = marker.pattern(0);
        let mut could_be = Box::new([false; 1 << 16]);
        for pair in (0..16).map(|skipped| (pattern.window(skipped) >> 48) as u16) {
            (could_be[usize::from(pair)], could_be[usize::from(!pair)]) = (true, true);
        }
        Some(MarkerPrefilter(could_be))
    }

    pub fn first(&self, marker: &Marker, bits: &Bits, offsets: Range<usize>) -> Option<usize> {
        let pairs = bits.whole_bytes().as_chunks::<2>().0;
        let first = offsets.start / 16;
        for (later, &pair) in pairs[first..pairs.len().min(offsets.end / 16 + 2)].iter().enumerate() {
            if self.0[usize::from(u16::from_be_bytes(pair))] {
                let i = first + later;
                let near = (16 * i).saturating_sub(15).max(offsets.start)..(16 * i + 1).min(offsets.end);
                if let Some(marker_match) = marker.search(bits, near, 0).first() {
                    return Some(marker_match.at);
                }
            }
        }
        None
    }
}
