//! The fast path for the Viterbi algorithm with one input: sixteen frames side by side, in arrays that the
//! compiler turns into vector instructions.

use std::array;
use std::ops::Range;

use super::SeededChannel;
use super::channel::{ERASED, Noise};
use super::random::Random;
use super::simd::{Simd, SimdJob, dispatch};
use super::statistics::{Counts, FrameResult};
use crate::codes::{Framing, Termination};

pub const LANES: usize = 16;
const MOST_OUTPUTS: usize = 4;
/// The decisions of all the lanes are kept whole, two bytes for each state at each step.
const MOST_NODES: usize = 1 << 26;
/// The steps between renormalisations. Metrics differ by at most the cost of 2 × 14 steps, so this keeps them within 16
/// bits.
const RENORMALISE_EVERY: usize = 16;
/// Each 16-bit lane holds the decisions of this many states.
const STATES_IN_A_ROW: usize = 16;

/// One number for each frame. A bit is 0 or −1, so that it can serve as a mask.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct I16x16(pub [i16; LANES]);

/// The branch costs, indexed by a branch's outputs. There are 256 so that indexing by a byte needs no bounds check.
type Costs = [I16x16; 256];

const ZEROS: I16x16 = I16x16([0; LANES]);

#[inline(always)]
fn each(a: I16x16, b: I16x16, operation: impl Fn(i16, i16) -> i16) -> I16x16 {
    let mut result = a;
    for lane in 0..LANES {
        result.0[lane] = operation(a.0[lane], b.0[lane]);
    }
    result
}

fn rows(count: usize) -> Vec<I16x16> {
    vec![ZEROS; count]
}

pub struct Codec {
    framing: Framing,
    steps: usize,
    /// For each pair of states 2i and 2i + 1, the outputs of the two branches into each.
    butterflies: Vec<[[u8; 2]; 2]>,
    /// For each bit that is sent, its step times the number of outputs, plus its output.
    places: Vec<usize>,
}

/// Working memory, which is reused from one decode to the next.
pub struct Scratch {
    decisions: Vec<I16x16>,
    pub inputs: Vec<I16x16>,
}

impl Codec {
    pub fn new(framing: &Framing, steps: usize) -> Option<Codec> {
        let (code, n) = (framing.code(), framing.code().n());
        let fits = code.k() == 1
            && n <= MOST_OUTPUTS
            && code.memory() > 0
            && code.states() * steps <= MOST_NODES
            && framing.termination() != Termination::TailBiting;
        let outputs = |state: u32| [0, 1].map(|rival| code.entering(state)[rival].output as u8);
        fits.then(|| Codec {
            framing: framing.clone(),
            steps,
            butterflies: (0..code.states() as u32 / 2).map(|i| [outputs(2 * i), outputs(2 * i + 1)]).collect(),
            places: (0..steps * n).filter(|place| framing.sends(place / n, place % n)).collect(),
        })
    }

    fn rows_in_a_step(&self) -> usize {
        self.framing.code().states().div_ceil(STATES_IN_A_ROW)
    }

    pub fn scratch(&self) -> Scratch {
        Scratch { decisions: rows(self.steps * self.rows_in_a_step()), inputs: rows(self.steps) }
    }

    /// Divides a stream by the feedback, which gives what enters the register, or multiplies that to undo it.
    #[inline(always)]
    fn feed_back(&self, stream: &mut [I16x16], divides: bool) {
        let delays: Vec<usize> = self.framing.code().feedback()[0].terms().skip(1).map(|(delay, _)| delay).collect();
        if delays.is_empty() {
            return;
        }
        for i in 0..stream.len() {
            let step = if divides { i } else { stream.len() - 1 - i };
            for &delay in delays.iter().filter(|&&delay| delay <= step) {
                stream[step] = each(stream[step], stream[step - delay], |a, b| a ^ b);
            }
        }
    }

    /// Every output of every step, not yet inverted, from what enters the register.
    #[inline(always)]
    fn encode(&self, inputs: &[I16x16], outputs: &mut [I16x16]) {
        let generators = &self.framing.code().generator()[0];
        for (j, generator) in generators.iter().enumerate() {
            let delays: Vec<usize> = generator.terms().map(|(delay, _)| delay).collect();
            for step in 0..self.steps {
                let mut sum = ZEROS;
                for delay in &delays {
                    sum = each(sum, *inputs.get(step.wrapping_sub(*delay)).unwrap_or(&ZEROS), |a, b| a ^ b);
                }
                outputs[step * generators.len() + j] = sum;
            }
        }
    }

    /// One step of add, compare, select. A tie goes to the lower state, as in the engine.
    #[inline(always)]
    fn advance(&self, costs: &Costs, old: &[I16x16], new: &mut [I16x16], decisions: &mut [I16x16]) {
        const SIZE: usize = STATES_IN_A_ROW / 2;
        // Indices, because a `zip` is made by a call that is not inlined.
        let half = self.butterflies.len();
        let (lows, highs, pairs) = (&old[..half], &old[half..][..half], &mut new.as_chunks_mut::<2>().0[..half]);
        for (row, decided) in decisions.iter_mut().enumerate() {
            let mut bits = ZEROS;
            for i in row * SIZE..half.min((row + 1) * SIZE) {
                let (low, high) = (lows[i], highs[i]);
                for (side, outputs) in self.butterflies[i].iter().enumerate() {
                    let first = each(low, costs[usize::from(outputs[0])], i16::wrapping_add);
                    let second = each(high, costs[usize::from(outputs[1])], i16::wrapping_add);
                    pairs[i][side] = each(first, second, i16::min);
                    let chosen = each(first, second, |first, second| -i16::from(second < first));
                    bits = each(bits, chosen, |bits, chosen| bits.wrapping_add(bits).wrapping_sub(chosen));
                }
            }
            *decided = bits;
        }
    }

    /// Fills in the decisions, and gives the last metrics.
    #[inline(always)]
    fn forward(&self, evidence: &[I16x16], decisions: &mut [I16x16]) -> Vec<I16x16> {
        let code = self.framing.code();
        // Every state but 0 starts with a cost so high that no path from it can survive.
        let handicap = I16x16([(code.memory() * code.n() * 127 + 1) as i16; LANES]);
        let mut old = vec![handicap; code.states()];
        old[0] = ZEROS;
        let mut new = old.clone();
        let mut costs: Costs = [ZEROS; 256];
        let (n, rows) = (code.n(), self.rows_in_a_step());
        for step in 0..self.steps {
            let (values, decided) = (&evidence[step * n..][..n], &mut decisions[step * rows..][..rows]);
            // Up to a constant for the whole step, a branch costs the evidence for 0 at each output where it sends 1.
            let drift = if step % RENORMALISE_EVERY == 0 { old[0] } else { ZEROS };
            costs[0] = each(ZEROS, drift, i16::wrapping_sub);
            for output in 1..1usize << values.len() {
                let lowest = values[output.trailing_zeros() as usize];
                costs[output] = each(costs[output & (output - 1)], lowest, i16::wrapping_add);
            }
            self.advance(&costs, &old, &mut new, decided);
            (old, new) = (new, old);
        }
        old
    }

    /// Decodes sixteen frames. `room.inputs` then holds the bits that entered the encoder's register, which are the
    /// message itself unless the encoder has feedback.
    pub fn decode(&self, evidence: &[I16x16], scratch: &mut Scratch) {
        struct DecodeFrames<'a>(&'a Codec, &'a [I16x16], &'a mut Scratch);

        impl SimdJob for DecodeFrames<'_> {
            type Output = ();

            #[inline(always)]
            fn run<L: Simd>(self, _: L) {
                self.0.decode_inlined(self.1, self.2);
            }
        }

        dispatch(DecodeFrames(self, evidence, scratch));
    }

    #[inline(always)]
    fn decode_inlined(&self, evidence: &[I16x16], scratch: &mut Scratch) {
        let metrics = self.forward(evidence, &mut scratch.decisions);
        let ends = if self.framing.termination() == Termination::Zero { 0..1 } else { 0..metrics.len() };
        let best = |lane: usize| ends.clone().min_by_key(|&state| metrics[state].0[lane]).unwrap_or(0);
        let mut states = I16x16(array::from_fn(|lane| best(lane) as i16));
        // The first state of a row has its highest bit.
        let top = metrics.len().min(STATES_IN_A_ROW) as i16 - 1;
        let oldest = (metrics.len() / 2) as i16;
        let rows = self.rows_in_a_step();
        for step in (0..self.steps).rev() {
            let decided = &scratch.decisions[step * rows..][..rows];
            scratch.inputs[step] = each(states, states, |state, _| -(state & 1));
            // Each lane wants a different row. Masking every row is quicker than fetching lane by lane.
            let mut bits = ZEROS;
            for (i, row) in decided.iter().enumerate() {
                let first = (i * STATES_IN_A_ROW) as i16;
                let wanted = each(*row, states, |bits, state| bits & -i16::from(state & !top == first));
                bits = each(bits, wanted, |a, b| a | b);
            }
            states = each(states, bits, |state, bits| state >> 1 | oldest & -(bits >> (!state & top & 15) & 1));
        }
    }

    /// Draws one lane's channel values, as evidence for the bit that was sent. Inverted outputs make no difference to
    /// them.
    #[inline(always)]
    fn transmit(
        &self,
        channel: &SeededChannel,
        random: &mut Random,
        lane: usize,
        outputs: &[I16x16],
        values: &mut [i8],
    ) {
        if let Noise::Gaussian(gaussian) = &channel.noise
            && channel.is_soft
        {
            return gaussian.fill(random, values);
        }
        let n = self.framing.code().n();
        let sent = |place: usize| (outputs[place].0[lane] as u32 ^ self.framing.inverted() >> (place % n)) & 1;
        let mut word: Vec<u32> = self.places.iter().map(|&place| sent(place)).collect();
        channel.noise.damage(random, 2, &mut word, &mut Vec::new(), |a, b| a ^ b);
        for (i, &place) in self.places.iter().enumerate() {
            values[i] = if word[i] == ERASED { 0 } else { 1 - 2 * (word[i] ^ sent(place)) as i8 };
        }
    }

    #[inline(always)]
    pub(super) fn count(&self, channel: &SeededChannel, numbers: Range<u64>) -> Counts {
        let mut counts = Counts::default();
        let mut message = vec![0; self.steps - self.framing.tail()];
        let mut inputs = rows(message.len());
        let mut outputs = rows(self.steps * self.framing.code().n());
        let mut evidence = outputs.clone();
        let (sent, mut scratch) = (self.places.len(), self.scratch());
        let mut values = vec![0; LANES * sent];
        for first in numbers.clone().step_by(LANES) {
            let mut randoms: [_; LANES] = array::from_fn(|lane| channel.random(first + lane as u64));
            for (lane, random) in randoms.iter_mut().enumerate() {
                random.symbols(2, &mut message);
                for (row, &bit) in inputs.iter_mut().zip(&message) {
                    row.0[lane] = -(bit as i16);
                }
            }
            self.feed_back(&mut inputs, true);
            self.encode(&inputs, &mut outputs);
            self.feed_back(&mut inputs, false);
            for (lane, random) in randoms.iter_mut().enumerate() {
                self.transmit(channel, random, lane, &outputs, &mut values[lane * sent..][..sent]);
            }
            // Negating a value where a 1 was sent turns it into evidence for 0.
            for (i, &place) in self.places.iter().enumerate() {
                let mut row = ZEROS;
                for lane in 0..LANES {
                    row.0[lane] = values[lane * sent + i].into();
                }
                evidence[place] = each(row, outputs[place], |value, bit| (value ^ bit).wrapping_sub(bit));
            }
            self.decode(&evidence, &mut scratch);
            self.feed_back(&mut scratch.inputs, false);
            let mut wrong = [0u32; LANES];
            for (sent, decoded) in inputs.iter().zip(&scratch.inputs) {
                for (lane, count) in wrong.iter_mut().enumerate() {
                    *count += u32::from(sent.0[lane] != decoded.0[lane]);
                }
            }
            for (number, bit_errors) in (first..numbers.end).zip(wrong) {
                counts.record(number, FrameResult { failed: false, bit_errors });
            }
        }
        counts
    }
}
