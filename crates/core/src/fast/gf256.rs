//! The fast path for systematic Reed–Solomon codes over GF(256) with up to 32 checks.
//!
//! Encoding, the syndromes and the search for roots are all sums of a coefficient times a precomputed row. The key
//! equation is solved by the reformulated inversionless algorithm of Sarwate and Shanbhag 2001, "High-speed
//! architectures for Reed–Solomon decoders", whose whole state fits in four registers.

use std::array;
use std::ops::Range;

use super::SeededChannel;
use super::simd::{Bytes, Factor, Nibbles, Simd, SimdJob, dispatch};
use super::statistics::{Counts, FrameResult};
use crate::algebra::{Element, Field};
use crate::codes::{BlockCode, Encoding};

const WIDTH: usize = size_of::<Bytes>();

pub struct Codec {
    f: Field,
    n: usize,
    checks: usize,
    factors: Box<[Factor; 256]>,
    /// The check symbols of each unit message.
    parity: Vec<Nibbles>,
    /// The syndromes of each unit word.
    syndromes: Vec<Nibbles>,
    /// For each 32 positions and each j, the powers Xᵢ⁻ʲ.
    powers: Vec<Vec<Nibbles>>,
    /// Xᵢ^(−b−r), which Forney's formula needs with this algorithm's evaluator.
    corrections: Vec<Element>,
}

/// The solution of the key equation.
struct Located {
    /// The evaluator's t coefficients, then the locator's t + 1, then zeros.
    coefficients: [Bytes; 2],
    errors: usize,
}

/// Up to 32 elements, padded with zeros.
fn row(elements: impl IntoIterator<Item = Element>) -> Nibbles {
    let mut elements = elements.into_iter();
    let bytes: Bytes = array::from_fn(|_| elements.next().map_or(0, |element| element.value() as u8));
    Nibbles([bytes.map(|byte| byte & 15), bytes.map(|byte| byte >> 4)])
}

impl Codec {
    pub fn new(code: &BlockCode) -> Option<Codec> {
        let (f, n, r) = (code.field(), code.n(), code.n() - code.k());
        let is_systematic = code.as_cyclic()?.encoding() == Encoding::Systematic;
        if f.size() != 256 || r > WIDTH || !code.is_reed_solomon() || !is_systematic {
            return None;
        }
        let checks = code.checks()?;
        let products = |c: usize, shift: u32| {
            array::from_fn(|i| f.mul(Element(c as u32), Element((i as u32 & 15) << shift)).value() as u8)
        };
        let powers =
            |locators: &[Element]| (0..=r as i64 / 2).map(|j| row(locators.iter().map(|&x| f.pow(x, -j)))).collect();
        Some(Codec {
            f: f.clone(),
            n,
            checks: r,
            factors: Box::new(array::from_fn(|c| Factor([products(c, 0), products(c, 4)]))),
            parity: code.generator_matrix().ok()?.rows().map(|unit| row(unit[..r].iter().copied())).collect(),
            syndromes: (0..n).map(|i| row((0..r).map(|j| checks.entry(j, i)))).collect(),
            powers: checks.locators().chunks(WIDTH).map(powers).collect(),
            corrections: (0..n).map(|i| f.inv(checks.entry(r, i))).collect(),
        })
    }

    #[inline(always)]
    fn term<L: Simd>(&self, l: L, coefficient: u8, row: &Nibbles) -> L::Vector {
        l.times(&self.factors[usize::from(coefficient)], [l.load(&row.0[0]), l.load(&row.0[1])])
    }

    /// Σ cⱼ·rowⱼ over the even j, and over the odd j.
    #[inline(always)]
    fn halves<L: Simd>(&self, l: L, coefficients: &[u8], rows: &[Nibbles]) -> [L::Vector; 2] {
        let (pairs, last) = coefficients.as_chunks::<2>();
        let mut even = last.first().map_or(l.load(&[0; WIDTH]), |&c| self.term(l, c, &rows[2 * pairs.len()]));
        let mut odd = l.load(&[0; WIDTH]);
        let rows = &rows.as_chunks::<2>().0[..pairs.len()];
        for j in 0..pairs.len() {
            even = l.xor(even, self.term(l, pairs[j][0], &rows[j][0]));
            odd = l.xor(odd, self.term(l, pairs[j][1], &rows[j][1]));
        }
        [even, odd]
    }

    #[inline(always)]
    fn sum<L: Simd>(&self, l: L, coefficients: &[u8], rows: &[Nibbles]) -> L::Vector {
        let [even, odd] = self.halves(l, coefficients, rows);
        l.xor(even, odd)
    }

    /// Fills in the check symbols, which come first.
    #[inline(always)]
    fn encode(&self, l: impl Simd, word: &mut [u8]) {
        let (checks, message) = word.split_at_mut(self.checks);
        checks.copy_from_slice(&l.store(self.sum(l, message, &self.parity))[..self.checks]);
    }

    /// The letters are Sarwate and Shanbhag's: δ is λ(x)(S(x) + x^(r+t)), moved down a place each iteration,
    /// θ is the same for the saved polynomial, and γ is the discrepancy that it had.
    #[inline(always)]
    fn solve<L: Simd>(&self, l: L, syndromes: L::Vector) -> Located {
        let zero = l.load(&[0; WIDTH]);
        let mut unit = [[0; WIDTH]; 2];
        unit.as_flattened_mut()[self.checks + self.checks / 2] = 1;
        let mut delta = [l.xor(syndromes, l.load(&unit[0])), l.load(&unit[1])];
        let mut theta = [l.nibbles(delta[0]), l.nibbles(delta[1])];
        let mut gamma = &self.factors[1];
        let mut length = 0;
        for j in 0..self.checks {
            let discrepancy = usize::from(l.store(delta[0])[0]);
            let factor = &self.factors[discrepancy];
            let moved = [l.nibbles(l.down(delta[0], delta[1])), l.nibbles(l.down(delta[1], zero))];
            delta = [
                l.xor(l.times(gamma, moved[0]), l.times(factor, theta[0])),
                l.xor(l.times(gamma, moved[1]), l.times(factor, theta[1])),
            ];
            if discrepancy != 0 && 2 * length <= j {
                (theta, gamma, length) = (moved, factor, j + 1 - length);
            }
        }
        Located { coefficients: [l.store(delta[0]), l.store(delta[1])], errors: length }
    }

    /// Corrects a word in place, and returns whether that succeeded. After a failure the word is unchanged.
    pub fn decode(&self, word: &mut [u8]) -> bool {
        struct DecodeWord<'a>(&'a Codec, &'a mut [u8]);

        impl SimdJob for DecodeWord<'_> {
            type Output = bool;

            #[inline(always)]
            fn run<L: Simd>(self, lanes: L) -> bool {
                self.0.decode_with(lanes, self.1)
            }
        }

        dispatch(DecodeWord(self, word))
    }

    #[inline(always)]
    fn decode_with(&self, l: impl Simd, word: &mut [u8]) -> bool {
        let syndromes = self.sum(l, word, &self.syndromes);
        if l.zeros(syndromes) == u32::MAX {
            return true;
        }
        let Located { coefficients, errors } = self.solve(l, syndromes);
        let t = self.checks / 2;
        let (evaluator, locator) = coefficients.as_flattened()[..=2 * t].split_at(t);
        let mut roots = [0; 256 / WIDTH];
        let mut numerators = [[0; WIDTH]; 256 / WIDTH];
        let mut denominators = numerators;
        for (i, powers) in self.powers.iter().enumerate() {
            // In characteristic 2, the odd terms of λ(x) are xλ′(x).
            let [even, odd] = self.halves(l, locator, powers);
            let in_word = u32::MAX >> ((i + 1) * WIDTH).saturating_sub(self.n);
            roots[i] = l.zeros(l.xor(even, odd)) & in_word;
            numerators[i] = l.store(self.sum(l, evaluator, powers));
            denominators[i] = l.store(odd);
        }
        if errors > t || roots.iter().map(|bits| bits.count_ones() as usize).sum::<usize>() != errors {
            return false;
        }
        for (first, pair) in (0..).step_by(2 * WIDTH).zip(roots.as_chunks::<2>().0) {
            let mut bits = u64::from(pair[0]) | u64::from(pair[1]) << WIDTH;
            while bits != 0 {
                let i = first + bits.trailing_zeros() as usize;
                let numerator = Element(numerators.as_flattened()[i].into());
                let denominator = Element(denominators.as_flattened()[i].into());
                word[i] ^= self.f.div(self.f.mul(self.corrections[i], numerator), denominator).value() as u8;
                bits &= bits - 1;
            }
        }
        true
    }

    #[inline(always)]
    pub(super) fn count(&self, l: impl Simd, channel: &SeededChannel, numbers: Range<u64>) -> Counts {
        let narrow = |bytes: &mut [u8], symbols: &[u32]| {
            for (byte, &symbol) in bytes.iter_mut().zip(symbols) {
                *byte = symbol as u8;
            }
        };
        let mut counts = Counts::default();
        let (mut symbols, mut scratch) = (vec![0; self.n], Vec::new());
        let (mut sent, mut word) = (vec![0; self.n], vec![0; self.n]);
        for number in numbers {
            let mut random = channel.random(number);
            random.symbols(256, &mut symbols[self.checks..]);
            narrow(&mut sent, &symbols);
            self.encode(l, &mut sent);
            for (symbol, &byte) in symbols.iter_mut().zip(&sent[..self.checks]) {
                *symbol = byte.into();
            }
            channel.noise.damage(&mut random, 256, &mut symbols, &mut scratch, |a, b| a ^ b);
            narrow(&mut word, &symbols);
            let failed = !self.decode_with(l, &mut word);
            let wrong_bits = word.iter().zip(&sent).skip(self.checks).map(|(a, b)| (a ^ b).count_ones());
            counts.record(number, FrameResult { failed, bit_errors: if word == sent { 0 } else { wrong_bits.sum() } });
        }
        counts
    }
}
