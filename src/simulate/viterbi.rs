//! The fast path for the Viterbi algorithm with one input: sixteen frames side by side, in arrays that the
//! compiler turns into vector instructions.

use std::mem;
use std::ops::Range;

use super::channel::{ERASED, Noise};
use super::frames::Source;
use super::lanes::{Job, Lanes, dispatch};
use super::statistics::{Counts, Fate};
use crate::algebra::Poly;
use crate::codes::{Framing, Termination};

pub const LANES: usize = 16;
const MOST_OUTPUTS: usize = 4;
/// The decisions of all the lanes are kept whole, two bytes for each state at each step.
const MOST_NODES: usize = 1 << 26;
/// So that 16 bits are enough: the metrics differ by at most 2 × 14 steps' cost, and drift for this many more.
const RENORMALISE_EVERY: usize = 16;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Row(pub [i16; LANES]);

#[inline(always)]
fn each(a: Row, b: Row, operation: impl Fn(i16, i16) -> i16) -> Row {
    let mut result = a;
    for lane in 0..LANES {
        result.0[lane] = operation(a.0[lane], b.0[lane]);
    }
    result
}

pub struct Codec {
    framing: Framing,
    steps: usize,
    /// For each pair of states 2i and 2i + 1, the outputs of the two branches into each.
    butterflies: Vec<[u8; 4]>,
    /// For each bit that is sent, its step times the number of outputs, plus its output.
    places: Vec<usize>,
}

impl Codec {
    pub fn new(framing: &Framing, steps: usize) -> Option<Codec> {
        let code = framing.code();
        let fits = code.k() == 1
            && code.n() <= MOST_OUTPUTS
            && code.memory() > 0
            && code.states() * steps <= MOST_NODES
            && framing.termination() != Termination::TailBiting;
        let butterfly = |i: u32| {
            [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(odd, rival)| code.entering(2 * i + odd)[rival].output as u8)
        };
        let places =
            || (0..steps * code.n()).filter(|place| framing.sends(place / code.n(), place % code.n())).collect();
        fits.then(|| Codec {
            framing: framing.clone(),
            steps,
            butterflies: (0..code.states() as u32 / 2).map(butterfly).collect(),
            places: places(),
        })
    }

    pub fn count(&self, source: &Source, frames: Range<u64>, counts: &mut Counts) {
        dispatch(Batch { codec: self, source, frames, counts });
    }

    /// Room for the decisions, sixteen states to a row, and for the decoded inputs.
    pub fn room(&self) -> (Vec<Row>, Vec<Row>) {
        (vec![Row::default(); self.steps * self.butterflies.len().div_ceil(8)], vec![Row::default(); self.steps])
    }

    /// Every output of every step, not yet inverted, from inputs that are 0 or −1.
    #[inline(always)]
    fn encode(&self, inputs: &[Row], outputs: &mut [Row]) {
        let generators: &[Poly] = &self.framing.code().generator()[0];
        outputs.fill(Row::default());
        for (j, g) in generators.iter().enumerate() {
            for (delay, _) in g.terms() {
                for (step, input) in outputs.chunks_exact_mut(generators.len()).skip(delay).zip(inputs) {
                    step[j] = each(step[j], *input, |a, b| a ^ b);
                }
            }
        }
    }

    /// Gives the inputs as 0 or −1. A tie goes to the lower state, as in the engine.
    #[inline(always)]
    pub fn decode(&self, evidence: &[Row], decisions: &mut [Row], inputs: &mut [Row]) {
        let n = self.framing.code().n();
        let half = self.butterflies.len();
        let memory = self.framing.code().memory();
        let words = half.div_ceil(8);
        // No path from another state can make up for this before it merges with one from state 0.
        let mut old = vec![Row([(memory * n * 127 + 1) as i16; LANES]); 2 * half];
        let mut new = vec![Row::default(); 2 * half];
        let mut costs = [Row::default(); 1 << MOST_OUTPUTS];
        old[0] = Row::default();
        for (step, (values, decided)) in evidence.chunks_exact(n).zip(decisions.chunks_exact_mut(words)).enumerate() {
            // Up to a constant for the whole step, a branch costs the evidence for 0 at each output where it sends 1.
            costs[0] = if step % RENORMALISE_EVERY == 0 {
                each(old[0], old[0], |metric, _| metric.wrapping_neg())
            } else {
                Row::default()
            };
            for output in 1..1usize << n {
                costs[output] =
                    each(costs[output & (output - 1)], values[output.trailing_zeros() as usize], i16::wrapping_add);
            }
            let (lows, highs) = old.split_at(half);
            for ((((butterflies, lows), highs), pairs), word) in self
                .butterflies
                .chunks(8)
                .zip(lows.chunks(8))
                .zip(highs.chunks(8))
                .zip(new.as_chunks_mut::<2>().0.chunks_mut(8))
                .zip(decided)
            {
                let mut bits = Row::default();
                for (((outputs, &low), &high), pair) in butterflies.iter().zip(lows).zip(highs).zip(pairs) {
                    for odd in 0..2 {
                        let [first, second] = [
                            each(low, costs[usize::from(outputs[2 * odd] & 15)], i16::wrapping_add),
                            each(high, costs[usize::from(outputs[2 * odd + 1] & 15)], i16::wrapping_add),
                        ];
                        pair[odd] = each(first, second, i16::min);
                        bits = each(bits, each(first, second, |a, b| -i16::from(b < a)), |bits, chosen| {
                            bits.wrapping_add(bits).wrapping_sub(chosen)
                        });
                    }
                }
                *word = bits;
            }
            mem::swap(&mut old, &mut new);
        }
        let best = |lane: usize| {
            if self.framing.termination() == Termination::Zero {
                0
            } else {
                (0..2 * half).min_by_key(|&state| old[state].0[lane]).unwrap_or(0)
            }
        };
        let mut states: [usize; LANES] = std::array::from_fn(best);
        let last = (2 * half).min(16) - 1;
        for (decided, input) in decisions.chunks_exact(words).zip(inputs).rev() {
            for (lane, state) in states.iter_mut().enumerate() {
                input.0[lane] = -(*state as i16 & 1);
                *state = *state >> 1
                    | (decided[*state / 16].0[lane] as usize >> (last - (*state & last)) & 1) << (memory - 1);
            }
        }
    }
}

pub struct Batch<'a> {
    pub codec: &'a Codec,
    pub source: &'a Source<'a>,
    pub frames: Range<u64>,
    pub counts: &'a mut Counts,
}

impl Job for Batch<'_> {
    #[inline(always)]
    fn run(self, _: impl Lanes) {
        let Batch { codec, source, frames, counts } = self;
        let n = codec.framing.code().n();
        let length = codec.steps - codec.framing.tail();
        let rows = |count: usize| vec![Row::default(); count];
        let mut sent = rows(codec.steps);
        let mut outputs = rows(codec.steps * n);
        let mut evidence = rows(codec.steps * n);
        let (mut decisions, mut decoded) = codec.room();
        let mut message = vec![0; length];
        let mut word = vec![0; codec.places.len()];
        let mut values = vec![0; codec.places.len()];
        let inverted = |place: usize| codec.framing.inverted() >> (place % n) & 1;
        for first in frames.clone().step_by(LANES) {
            let mut randoms: [_; LANES] = std::array::from_fn(|lane| source.random(first + lane as u64));
            for (lane, random) in randoms.iter_mut().enumerate() {
                random.symbols(2, &mut message);
                for (row, &bit) in sent.iter_mut().zip(&message) {
                    row.0[lane] = -(bit as i16);
                }
            }
            codec.encode(&sent, &mut outputs);
            // First the evidence that each bit is what was sent, whatever that was; an inversion cancels out of it.
            for (lane, random) in randoms.iter_mut().enumerate() {
                if let (Noise::Gaussian(gaussian), true) = (&source.noise, source.is_soft()) {
                    gaussian.fill(random, &mut values);
                    for (&place, &value) in codec.places.iter().zip(&values) {
                        evidence[place].0[lane] = value.into();
                    }
                } else {
                    let bit = |place: usize| outputs[place].0[lane] as u32 & 1 ^ inverted(place);
                    for (symbol, &place) in word.iter_mut().zip(&codec.places) {
                        *symbol = bit(place);
                    }
                    source.noise.damage(random, 2, &mut word, &mut values, |a, b| a ^ b);
                    for (&place, &symbol) in codec.places.iter().zip(&word) {
                        evidence[place].0[lane] =
                            if symbol == ERASED { 0 } else { 1 - 2 * (symbol ^ bit(place)) as i16 }
                    }
                }
            }
            for (value, &bit) in evidence.iter_mut().zip(&outputs) {
                *value = each(*value, bit, |value, bit| (value ^ bit).wrapping_sub(bit));
            }
            codec.decode(&evidence, &mut decisions, &mut decoded);
            let mut wrong = [0u32; LANES];
            for (a, b) in sent.iter().zip(&decoded).take(length) {
                for lane in 0..LANES {
                    wrong[lane] += u32::from(a.0[lane] != b.0[lane]);
                }
            }
            for (frame, bit_errors) in (first..frames.end).zip(wrong) {
                counts.record(frame, Fate { failed: false, bit_errors });
            }
        }
    }
}
