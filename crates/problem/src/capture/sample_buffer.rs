//! The part of a capture that is in hand. Places count its bits or soft values, from its start.

use std::io::{self, Read};
use std::ops::Range;

use super::storage::{Input, Storage};
use crate::codes::Bits;
use crate::problem::chain::Chain;
use crate::problem::input::raw::RawType;

/// Values are read so many at a time, and floats are brought to one level within each such block.
const BLOCK: usize = 1 << 15;
/// The mean size of levelled values, which leaves room below 127 for noise.
const MEAN_MAGNITUDE: f32 = 32.0;

pub struct SampleBuffer {
    input: Input,
    raw_type: RawType,
    zero: f32,
    /// The place of the first bit that is held.
    pub start: usize,
    pub hard_bits: Bits,
    /// Positive for 0. They are kept only for a decoder that uses them.
    values: Option<Vec<f32>>,
    /// Whether they are to be whole numbers up to 127, as the inner decoder takes them.
    is_quantised: bool,
    is_over: bool,
    /// A tape that cannot be read ends there.
    pub error: Option<io::Error>,
}

impl SampleBuffer {
    pub fn new(
        storage: &Storage,
        raw_type: RawType,
        zero: f32,
        chain: &Chain,
        from: usize,
    ) -> io::Result<SampleBuffer> {
        let start = from / BLOCK * BLOCK;
        let uses_soft_values = chain.stream.is_some() || chain.scheme.is_soft;
        Ok(SampleBuffer {
            input: storage.reader_at(start / 8 * raw_type.width())?,
            raw_type,
            zero,
            start,
            hard_bits: Bits::default(),
            values: (uses_soft_values && !storage.is_sliced).then(Vec::new),
            is_quantised: chain.stream.is_some(),
            is_over: false,
            error: None,
        })
    }

    pub fn is_soft(&self) -> bool {
        self.values.is_some()
    }

    /// Reads on to a place, if the capture goes so far, and gives the end of what is held.
    #[inline]
    pub fn fill_to(&mut self, offset: usize) -> usize {
        while self.start + self.hard_bits.len() < offset && !self.is_over {
            self.read_block();
        }
        self.start + self.hard_bits.len()
    }

    fn read_block(&mut self) {
        let size = BLOCK / 8 * self.raw_type.width();
        let mut bytes = Vec::with_capacity(size);
        self.error = self.input.by_ref().take(size as u64).read_to_end(&mut bytes).err();
        self.is_over = bytes.len() < size;
        if self.raw_type == RawType::Bytes {
            return self.hard_bits.append(&Bits::of_bytes(bytes));
        }
        let mut values = self.raw_type.values(&bytes, self.zero);
        self.hard_bits.append(&values.iter().map(|&value| value < 0.0).collect());
        let Some(held) = &mut self.values else { return };
        // What is no number says nothing.
        values.iter_mut().for_each(|value| *value = if value.is_nan() { 0.0 } else { value.clamp(-1e8, 1e8) });
        if self.is_quantised {
            let mean = values.iter().map(|value| value.abs()).sum::<f32>() / values.len() as f32;
            let gain = if self.raw_type == RawType::F32 && mean > 0.0 { MEAN_MAGNITUDE / mean } else { 1.0 };
            values
                .iter_mut()
                .for_each(|value| *value = f32::from((gain * *value + 0.5f32.copysign(*value)) as i8).max(-127.0));
        }
        held.append(&mut values);
    }

    /// Lets go of what lies well before a place.
    pub fn release(&mut self, offset: usize) {
        let spare = offset.saturating_sub(self.start + BLOCK).min(self.hard_bits.len()) / 8;
        // Moving what is left costs least when little is.
        if 8 * spare >= (16 * BLOCK).max(self.hard_bits.len() / 2) {
            self.hard_bits.take_bytes(spare);
            if let Some(values) = &mut self.values {
                values.drain(..8 * spare);
            }
            self.start += 8 * spare;
        }
    }

    pub fn bits(&self, offsets: Range<usize>) -> Bits {
        self.hard_bits.part(offsets.start - self.start..offsets.end - self.start, false)
    }

    /// The soft values, or else 1 and −1 for the bits.
    pub fn values(&self, offsets: Range<usize>) -> Vec<f32> {
        let held = offsets.start - self.start..offsets.end - self.start;
        match &self.values {
            Some(values) => values[held].to_vec(),
            None => held.map(|offset| if self.hard_bits.bit(offset) { -1.0 } else { 1.0 }).collect(),
        }
    }
}
