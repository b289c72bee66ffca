//! The bit stream in which frames are searched for. With an inner convolutional code, the capture may start at any
//! phase of the code's output pattern. Each phase gives its own bit stream, which is decoded only on demand.

use std::ops::Range;

use super::sample_buffer::SampleBuffer;
use crate::codes::{Bits, Framing, Termination};
use crate::fast::viterbi::{Codec, I16x16, LANES, Scratch};
use crate::problem::chain::Chain;

/// The number of trellis steps that one SIMD lane of the Viterbi decoder outputs at once.
const WINDOW: usize = 2048;
/// The extra steps that are decoded on each side of a window, so that the survivor paths merge.
pub const MARGIN: usize = 192;

pub struct BitStream {
    pub samples: SampleBuffer,
    inner: Option<InnerDecoder>,
    phases: Vec<Phase>,
}

struct InnerDecoder {
    framing: Framing,
    codec: Codec,
    scratch: Scratch,
}

struct Phase {
    /// The number of samples before this phase's first trellis step.
    shift: usize,
    is_negated: bool,
    /// The trellis step of the first buffered bit.
    start: usize,
    bits: Bits,
    is_over: bool,
}

fn codec(stream: &Framing) -> Option<Codec> {
    Codec::new(&Framing::new(stream.code().clone(), Termination::Truncated), WINDOW + 2 * MARGIN)
}

impl BitStream {
    pub fn check(chain: &Chain) -> Result<(), &'static str> {
        let is_possible = chain.stream.iter().all(|stream| codec(stream).is_some() && chain.phases().len() <= 64);
        if is_possible { Ok(()) } else { Err("its pattern is longer than the limit of 32 bits") }
    }

    pub fn new(samples: SampleBuffer, chain: &Chain) -> BitStream {
        let inner = chain.stream.as_ref().and_then(|framing| {
            let codec = codec(framing)?;
            Some(InnerDecoder { framing: framing.clone(), scratch: codec.scratch(), codec })
        });
        let phase = |(shift, is_negated)| Phase { shift, is_negated, start: 0, bits: Bits::default(), is_over: false };
        BitStream { samples, inner, phases: chain.phases().into_iter().map(phase).collect() }
    }

    pub fn phases(&self) -> Range<usize> {
        0..self.phases.len()
    }

    pub fn shift(&self, phase: usize) -> usize {
        self.phases[phase].shift
    }

    /// The offset in the capture at which a trellis step starts.
    pub fn offset(&self, phase: usize, step: usize) -> usize {
        self.inner.as_ref().map_or(step, |inner| self.shift(phase) + inner.framing.bits_in(step))
    }

    /// The first trellis step that starts at or after `offset`.
    pub fn step(&self, phase: usize, offset: usize) -> usize {
        let Some(inner) = &self.inner else { return offset };
        offset.checked_sub(self.shift(phase) + 1).map_or(0, |before| inner.framing.steps_in(before) + 1)
    }

    /// Returns a buffer that covers `steps`, unless the capture ends first, and the step of the buffer's first bit.
    pub fn bits(&mut self, phase: usize, steps: Range<usize>) -> (&Bits, usize) {
        let Some(inner) = &mut self.inner else {
            self.samples.fill_to(steps.end);
            return (&self.samples.hard_bits, self.samples.start);
        };
        let phase = &mut self.phases[phase];
        if !(phase.start..=phase.start + phase.bits.len()).contains(&steps.start) {
            (phase.start, phase.bits, phase.is_over) = (steps.start / WINDOW * WINDOW, Bits::default(), false);
        }
        while phase.start + phase.bits.len() < steps.end && !phase.is_over {
            inner.extend(phase, &mut self.samples);
        }
        (&phase.bits, phase.start)
    }

    /// Frees the buffered data that lies well before `offset`.
    pub fn release(&mut self, offset: usize) {
        self.samples.release(offset);
        for index in self.phases() {
            let (step, phase) = (self.step(index, offset), &mut self.phases[index]);
            let spare = step.saturating_sub(phase.start).min(phase.bits.len()) / WINDOW * WINDOW;
            if spare >= LANES * WINDOW {
                phase.bits.take_bytes(spare / 8);
                phase.start += spare;
            }
        }
    }
}

impl InnerDecoder {
    /// Decodes the next windows of a phase, one in each SIMD lane.
    fn extend(&mut self, phase: &mut Phase, samples: &mut SampleBuffer) {
        let (framing, first) = (&self.framing, phase.start + phase.bits.len());
        let (n, lead, wanted) = (framing.code().n(), first.min(MARGIN), first + LANES * WINDOW + MARGIN);
        let end = framing
            .steps_in(samples.fill_to(phase.shift + framing.bits_in(wanted)).saturating_sub(phase.shift))
            .min(wanted);
        phase.is_over = end < first + LANES * WINDOW;
        if end <= first {
            return;
        }
        let arrived = samples.values(phase.shift + framing.bits_in(first - lead)..phase.shift + framing.bits_in(end));
        // One soft value for each encoder output, starting a margin before the first step. Punctured outputs are 0.
        let mut soft_bits = vec![0; (LANES * WINDOW + 2 * MARGIN) * n];
        let factor =
            |index: usize| match (framing.sends(index / n, index % n), framing.inverted() >> (index % n) & 1 == 1) {
                (false, _) => 0,
                (true, is_inverted) => {
                    if is_inverted == phase.is_negated {
                        1
                    } else {
                        -1
                    }
                }
            };
        let pattern: Vec<i16> = (0..framing.rate().0 * n).map(|index| factor((first - lead) * n + index)).collect();
        let (mut index, mut pattern_index) = ((MARGIN - lead) * n, 0);
        for value in arrived {
            loop {
                let factor = pattern[pattern_index];
                soft_bits[index] = factor * value as i16;
                (index, pattern_index) =
                    (index + 1, if pattern_index + 1 == pattern.len() { 0 } else { pattern_index + 1 });
                if factor != 0 {
                    break;
                }
            }
        }
        let mut rows = vec![I16x16([0; LANES]); (WINDOW + 2 * MARGIN) * n];
        for (index, row) in rows.iter_mut().enumerate() {
            for lane in 0..LANES {
                row.0[lane] = soft_bits[lane * WINDOW * n + index];
            }
        }
        self.codec.decode(&rows, &mut self.scratch);
        let inputs = &self.scratch.inputs[MARGIN..];
        phase.bits.append(
            &(0..(end - first).min(LANES * WINDOW)).map(|step| inputs[step % WINDOW].0[step / WINDOW] != 0).collect(),
        );
    }
}
