//! A sliding window over a capture's samples. Offsets count bits or soft values from the start of the capture.

use std::io::{self, Read};
use std::ops::Range;

use super::storage::{Input, Storage};
use crate::codes::Bits;
use crate::problem::chain::Chain;
use crate::problem::input::raw::RawType;

/// The number of samples that are read at once. Floating-point samples are normalised block by block.
const BLOCK: usize = 1 << 15;
/// The mean magnitude of normalised samples. It leaves headroom below 127 for noise.
const MEAN_MAGNITUDE: f32 = 32.0;

pub struct SampleBuffer {
    input: Input,
    raw_type: RawType,
    zero: f32,
    /// The offset of the first sample in the buffer.
    pub start: usize,
    pub hard_bits: Bits,
    /// The soft values, where positive means the bit 0. They are kept only if the decoder uses them.
    values: Option<Vec<f32>>,
    /// Whether the soft values are quantised to integers from −127 to 127, as the inner decoder needs.
    is_quantised: bool,
    is_over: bool,
    /// The read error that ended the capture early, if there was one.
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

    /// Reads up to `offset` or to the end of the capture, and returns the offset at which the buffered samples end.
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
        // NaN carries no information, so it becomes an erasure.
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

    /// Frees the buffered data that lies well before `offset`.
    pub fn release(&mut self, offset: usize) {
        let spare = offset.saturating_sub(self.start + BLOCK).min(self.hard_bits.len()) / 8;
        // Freeing moves the remaining samples, so wait until at least half of the buffer can go.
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

    /// The soft values in a range. Hard bits are returned as 1 and −1.
    pub fn values(&self, offsets: Range<usize>) -> Vec<f32> {
        let held = offsets.start - self.start..offsets.end - self.start;
        match &self.values {
            Some(values) => values[held].to_vec(),
            None => held.map(|offset| if self.hard_bits.bit(offset) { -1.0 } else { 1.0 }).collect(),
        }
    }
}
