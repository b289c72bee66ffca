//! Turbo decoding of several frames side by side.
//!
//! It rounds exactly as the engine does: the same sums of the same floats, in the same order. A decoder that fails is
//! chaotic, so with anything less the stepper would not show the errors that were counted.

use super::f64x4::{F64x4, LANES};
use crate::codes::{Termination, Turbo, taps_of};
use crate::engine::Summation;
use crate::engine::bcjr::IMPOSSIBLE;
use crate::engine::propagation::CERTAIN;
use crate::engine::propagation::simd_float::SimdFloat;

/// The most rows of α that are kept, which is 32 MB.
const MOST_NODES: usize = 1 << 20;

/// An encoder's taps, with the coefficient of Dⁱ as bit i. A branch is known by its window: its first state, and below
/// that the bit that enters the register. Its last state is the window without the top bit.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Taps {
    states: usize,
    feedback: u32,
    parity: u32,
}

const LTE: Taps = Taps { states: 8, feedback: 0b1101, parity: 0b1011 };

/// LTE's branches, by their input and then their parity.
const LTE_WINDOWS: [[[usize; 4]; 2]; 2] = {
    let (mut windows, mut found, mut window) = ([[[0; 4]; 2]; 2], [[0; 2]; 2], 0);
    while window < 2 * LTE.states {
        let (input, parity) = LTE.bits(window);
        windows[input][parity][found[input][parity]] = window;
        found[input][parity] += 1;
        window += 1;
    }
    windows
};

impl Taps {
    /// The input and the parity of a branch.
    #[inline(always)]
    const fn bits(self, window: usize) -> (usize, usize) {
        let (input, parity) = (self.feedback & window as u32, self.parity & window as u32);
        (input.count_ones() as usize & 1, parity.count_ones() as usize & 1)
    }
}

pub struct Decoder {
    pub code: Turbo,
    taps: Taps,
    summation: Summation,
    iterations: usize,
    scale: f64,
    /// For each step of each decoder, the step at which the other one has that bit.
    places: [Vec<u32>; 2],
}

/// What arrived for the input and the parity of one step, in each frame, in steps of the quantiser.
pub type Samples = [[i8; LANES]; 2];

/// Working memory, which is reused from one decode to the next.
pub struct Scratch {
    /// What arrived for each step of the first encoder, and then of the second. Samples fit in the cache, where ratios
    /// would not.
    pub frames: Vec<Samples>,
    /// In the order of each decoder's inputs. A decode leaves the posteriors in the first.
    beliefs: [Vec<F64x4>; 2],
    /// α at every time, and β at two.
    alphas: Vec<F64x4>,
    betas: Vec<F64x4>,
}

impl Scratch {
    /// In message order, after a decode.
    pub fn posteriors(&self) -> &[F64x4] {
        &self.beliefs[0]
    }
}

/// The log weights of a 0 and a 1.
#[inline(always)]
fn log_weights(ratio: F64x4) -> [F64x4; 2] {
    let zero = ratio.simd_min(F64x4::splat(0.0));
    [zero, zero - ratio]
}

/// The log weights of one step.
struct Weights {
    own: F64x4,
    /// γ by input and then parity, and the parity's part of it.
    gamma: [[F64x4; 2]; 2],
    parity: [F64x4; 2],
}

#[inline(always)]
fn ratios(samples: &[i8; LANES], unit: f64) -> F64x4 {
    let [a, b, c, d] = *samples;
    F64x4::splat(unit) * F64x4([a.into(), b.into(), c.into(), d.into()])
}

#[inline(always)]
fn weights(prior: F64x4, samples: &Samples, unit: f64) -> Weights {
    let own = ratios(&samples[0], unit);
    let (prior, copy, parity) = (log_weights(prior), log_weights(own), log_weights(ratios(&samples[1], unit)));
    let (zero, one) = (prior[0] + copy[0], prior[1] + copy[1]);
    Weights { own, gamma: [[zero + parity[0], zero + parity[1]], [one + parity[0], one + parity[1]]], parity }
}

impl Decoder {
    pub fn new(code: &Turbo, summation: Summation, iterations: usize, scale: f64) -> Option<Decoder> {
        let (framing, encoder) = (code.constituent(), code.constituent().code());
        let (feedback, parity) = (taps_of(&encoder.feedback()[0]), taps_of(&encoder.generator()[0][1]));
        let taps = Taps { states: encoder.states(), feedback, parity };
        let mut places = [vec![0; code.k()], vec![0; code.k()]];
        for (step, &place) in code.interleaver().iter().enumerate() {
            (places[0][place], places[1][step]) = (step as u32, place as u32);
        }
        let is_small = taps.states * code.k() <= MOST_NODES;
        let fits = is_small && encoder.memory() > 0 && framing.termination() != Termination::TailBiting;
        fits.then(|| Decoder { code: code.clone(), taps, summation, iterations, scale, places })
    }

    pub fn scratch(&self) -> Scratch {
        let rows = |count: usize| vec![F64x4::splat(0.0); count];
        let (k, states) = (self.code.k(), self.taps.states);
        let frames = vec![Samples::default(); 2 * self.code.steps()];
        Scratch { frames, beliefs: [rows(k), rows(k)], alphas: rows(k * states), betas: rows(2 * states) }
    }

    /// From the frames in the room, of which the second needs only its parities and its tail, to the posteriors.
    /// A sample of 1 has the ratio `unit`.
    #[inline(always)]
    pub fn decode(&self, scratch: &mut Scratch, unit: f64) {
        for (step, &place) in self.code.interleaver().iter().enumerate() {
            scratch.frames[self.code.steps() + step][0] = scratch.frames[place][0];
            scratch.beliefs[0][step] = F64x4::splat(0.0);
        }
        for half in 0..2 * self.iterations {
            // Each call is compiled for its own constants. With the taps known, a step has no loop and no look-up.
            match self.summation {
                Summation::MaxLog if self.taps == LTE => self.turn(LTE, Summation::MaxLog, half, scratch, unit),
                Summation::MaxLog => self.turn(self.taps, Summation::MaxLog, half, scratch, unit),
                Summation::Exact => self.turn(self.taps, Summation::Exact, half, scratch, unit),
            }
        }
    }

    /// One decoder's turn, which writes the other's priors or, at the very end, the posteriors.
    #[inline(always)]
    fn turn(&self, taps: Taps, sum: Summation, half: usize, scratch: &mut Scratch, unit: f64) {
        let Scratch { frames, beliefs: [first, second], alphas, betas } = scratch;
        let (priors, handed) =
            if half.is_multiple_of(2) { (&first[..], &mut second[..]) } else { (&second[..], &mut first[..]) };
        let (k, steps, states) = (priors.len(), self.code.steps(), taps.states);
        let ((frame, tail), places) = (frames[half % 2 * steps..][..steps].split_at(k), &self.places[half % 2][..k]);
        let (mut beta, mut later) = betas[..2 * states].split_at_mut(states);
        for state in 0..states {
            alphas[state] = F64x4::splat(if state == 0 { 0.0 } else { IMPOSSIBLE });
            beta[state] = if tail.is_empty() { F64x4::splat(0.0) } else { alphas[state] };
        }
        for step in 0..k - 1 {
            let (old, new) = alphas[step * states..][..2 * states].split_at_mut(states);
            forward(taps, sum, &weights(priors[step], &frame[step], unit), old, new);
        }
        for samples in tail.iter().rev() {
            let gamma = weights(F64x4::splat(0.0), samples, unit).gamma;
            (beta, later) = (later, beta);
            for state in 0..states {
                let (input, parity) = taps.bits(2 * state);
                beta[state] = later[(2 * state) & (states - 1)] + gamma[input][parity];
            }
        }
        for step in (0..k).rev() {
            (beta, later) = (later, beta);
            let weights = weights(priors[step], &frame[step], unit);
            let extrinsic = backward(taps, sum, &weights, &alphas[step * states..][..states], later, beta);
            handed[places[step] as usize] = if half + 1 == 2 * self.iterations {
                weights.own + priors[step] + extrinsic
            } else {
                (F64x4::splat(self.scale) * extrinsic).simd_min(F64x4::splat(CERTAIN)).simd_max(F64x4::splat(-CERTAIN))
            };
        }
    }
}

#[inline(always)]
fn forward(taps: Taps, sum: Summation, weights: &Weights, old: &[F64x4], new: &mut [F64x4]) {
    for state in 0..taps.states {
        let (low, high) = (taps.bits(state), taps.bits(state + taps.states));
        let first = old[state / 2] + weights.gamma[low.0][low.1];
        new[state] = sum.add(first, old[(state + taps.states) / 2] + weights.gamma[high.0][high.1]);
    }
}

/// Fills in β one step earlier, and gives the extrinsic value of that step's input.
#[inline(always)]
fn backward(
    taps: Taps,
    sum: Summation,
    weights: &Weights,
    alpha: &[F64x4],
    later: &[F64x4],
    beta: &mut [F64x4],
) -> F64x4 {
    let Weights { gamma, parity, .. } = weights;
    let is_known = sum == Summation::MaxLog && taps == LTE;
    let (mut zeros, mut ones) = (F64x4::splat(IMPOSSIBLE), F64x4::splat(IMPOSSIBLE));
    for state in 0..taps.states {
        let window = 2 * state + taps.bits(2 * state).0;
        let (after_zero, after_one) = (later[window & (taps.states - 1)], later[(window ^ 1) & (taps.states - 1)]);
        let (zero, one) = (taps.bits(window).1, taps.bits(window ^ 1).1);
        beta[state] = sum.add(after_zero + gamma[0][zero], after_one + gamma[1][one]);
        if !is_known {
            zeros = sum.add(zeros, alpha[state] + after_zero + parity[zero]);
            ones = sum.add(ones, alpha[state] + after_one + parity[one]);
        }
    }
    if is_known {
        zeros = best_of_lte(0, 0, parity, alpha, later).simd_max(best_of_lte(0, 1, parity, alpha, later));
        ones = best_of_lte(1, 0, parity, alpha, later).simd_max(best_of_lte(1, 1, parity, alpha, later));
    }
    zeros - ones
}

/// The best path through the branches with one input and one parity. Rounding keeps order, so the parity's weight can
/// be added once, at the end.
#[inline(always)]
fn best_of_lte(input: usize, bit: usize, parity: &[F64x4; 2], alpha: &[F64x4], later: &[F64x4]) -> F64x4 {
    let [a, b, c, d] = LTE_WINDOWS[input][bit];
    let first = (alpha[a / 2] + later[a % LTE.states]).simd_max(alpha[b / 2] + later[b % LTE.states]);
    first.simd_max((alpha[c / 2] + later[c % LTE.states]).simd_max(alpha[d / 2] + later[d % LTE.states])) + parity[bit]
}
