//! The fast path for systematic Reed–Solomon codes over GF(256) with up to 32 checks.
//!
//! Encoding, the syndromes and the search for roots are all sums of a coefficient times a precomputed row. The key
//! equation is solved by the reformulated inversionless algorithm of Sarwate and Shanbhag 2001, "High-speed
//! architectures for Reed–Solomon decoders", whose whole state fits in four registers.

use std::ops::Range;

use super::frames::Source;
use super::lanes::{Factor, Job, Lanes, Nibbles, dispatch};
use super::statistics::{Counts, Fate};
use crate::algebra::{Element, Field};
use crate::codes::{BlockCode, Encoding};

const WIDTH: usize = 32;

pub struct Codec {
    f: Field,
    n: usize,
    checks: usize,
    factors: Box<[Factor; 256]>,
    /// The check symbols of each unit message, and the syndromes of each unit word.
    parity: Vec<Nibbles>,
    syndromes: Vec<Nibbles>,
    /// For each 32 positions and each j, the powers Xᵢ⁻ʲ.
    powers: Vec<Vec<Nibbles>>,
    /// Xᵢ^(−b−r), which Forney's formula needs with this algorithm's evaluator.
    corrections: Vec<Element>,
}

fn nibbles(element: impl Fn(usize) -> Element) -> Nibbles {
    Nibbles([0, 4].map(|shift| std::array::from_fn(|i| element(i).value() as u8 >> shift & 15)))
}

impl Codec {
    pub fn new(code: &BlockCode) -> Option<Codec> {
        let f = code.field().clone();
        let n = code.n();
        let r = code.n() - code.k();
        code.as_cyclic().filter(|code| {
            f.size() == 256 && r <= WIDTH && code.is_reed_solomon() && code.encoding() == Encoding::Systematic
        })?;
        let checks = code.checks()?;
        let generator = code.generator_matrix().ok()?;
        let factor = |c: usize| {
            Factor([0, 4].map(|shift| {
                std::array::from_fn(|i| f.mul(Element(c as u32), Element((i as u32 & 15) << shift)).value() as u8)
            }))
        };
        let within =
            |i: usize, limit: usize, element: &dyn Fn() -> Element| if i < limit { element() } else { Element::ZERO };
        let power = |first: usize, j: usize| {
            nibbles(|i| within(first + i, n, &|| f.pow(checks.locators()[first + i], -(j as i64))))
        };
        Some(Codec {
            factors: Box::new(std::array::from_fn(factor)),
            parity: generator.rows().map(|row| nibbles(|j| within(j, r, &|| row[j]))).collect(),
            syndromes: (0..n).map(|i| nibbles(|j| within(j, r, &|| checks.entry(j, i)))).collect(),
            powers: (0..n).step_by(WIDTH).map(|first| (0..=r / 2).map(|j| power(first, j)).collect()).collect(),
            corrections: (0..n).map(|i| f.inv(checks.entry(r, i))).collect(),
            checks: r,
            n,
            f,
        })
    }

    #[inline(always)]
    fn sum<'a, L: Lanes>(&self, l: L, terms: impl Iterator<Item = (&'a u8, &'a Nibbles)>) -> L::Vector {
        let mut sum = l.load(&[0; WIDTH]);
        for (&c, row) in terms {
            sum = l.xor(sum, l.times(&self.factors[usize::from(c)], [l.load(&row.0[0]), l.load(&row.0[1])]));
        }
        sum
    }

    /// Fills in the check symbols, which come first.
    #[inline(always)]
    fn encode(&self, l: impl Lanes, word: &mut [u8]) {
        let (checks, message) = word.split_at_mut(self.checks);
        checks.copy_from_slice(&l.store(self.sum(l, message.iter().zip(&self.parity)))[..self.checks]);
    }

    /// Corrects the word and says so, or leaves it as it is.
    #[inline(always)]
    pub fn decode(&self, l: impl Lanes, word: &mut [u8]) -> bool {
        let (t, zero) = (self.checks / 2, l.load(&[0; WIDTH]));
        let syndromes = self.sum(l, word.iter().zip(&self.syndromes));
        if l.zeros(syndromes) == u32::MAX {
            return true;
        }
        // δ is λ(x)(S(x) + x^(r+t)), moved down a place each iteration, and θ is the same for the saved polynomial.
        let mut unit = [[0; WIDTH]; 2];
        unit.as_flattened_mut()[self.checks + t] = 1;
        let mut delta = [l.xor(syndromes, l.load(&unit[0])), l.load(&unit[1])];
        let mut theta = [l.nibbles(delta[0]), l.nibbles(delta[1])];
        let mut gamma = &self.factors[1];
        let mut length = 0;
        for j in 0..self.checks {
            let discrepancy = usize::from(l.store(delta[0])[0]);
            let moved = [l.nibbles(l.down(delta[0], delta[1])), l.nibbles(l.down(delta[1], zero))];
            let factor = &self.factors[discrepancy];
            delta = [
                l.xor(l.times(gamma, moved[0]), l.times(factor, theta[0])),
                l.xor(l.times(gamma, moved[1]), l.times(factor, theta[1])),
            ];
            if discrepancy != 0 && 2 * length <= j {
                theta = moved;
                gamma = factor;
                length = j + 1 - length;
            }
        }
        let state = [l.store(delta[0]), l.store(delta[1])];
        let evaluator = &state.as_flattened()[..t];
        let locator = &state.as_flattened()[t..=2 * t];
        let (mut errors, mut found) = ([(0, 0); WIDTH], 0);
        for (first, powers) in (0..).step_by(WIDTH).zip(&self.powers) {
            let odd = self.sum(l, locator.iter().zip(powers).skip(1).step_by(2));
            let mut roots = l.zeros(l.xor(odd, self.sum(l, locator.iter().zip(powers).step_by(2))))
                & u32::MAX >> (first + WIDTH).saturating_sub(self.n);
            let numerators = l.store(self.sum(l, evaluator.iter().zip(powers)));
            let denominators = l.store(odd);
            while roots != 0 && found < t {
                let i = roots.trailing_zeros() as usize;
                let value = self.f.div(
                    self.f.mul(self.corrections[first + i], Element(numerators[i].into())),
                    Element(denominators[i].into()),
                );
                errors[found] = (first + i, value.value() as u8);
                found += 1;
                roots = roots & (roots - 1);
            }
        }
        for &(position, value) in errors[..found].iter().filter(|_| found == length) {
            word[position] ^= value;
        }
        found == length
    }

    pub fn count(&self, source: &Source, frames: Range<u64>, counts: &mut Counts) {
        dispatch(Batch { codec: self, source, frames, counts });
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
    fn run(self, l: impl Lanes) {
        let Batch { codec, source, frames, counts } = self;
        let mut symbols = vec![0; codec.n];
        let mut sent = vec![0; codec.n];
        let mut word = vec![0; codec.n];
        let mut scratch = Vec::new();
        for frame in frames {
            let mut random = source.random(frame);
            random.symbols(256, &mut symbols[codec.checks..]);
            for (byte, &symbol) in sent.iter_mut().zip(&symbols) {
                *byte = symbol as u8;
            }
            codec.encode(l, &mut sent);
            for (symbol, &byte) in symbols.iter_mut().zip(&sent[..codec.checks]) {
                *symbol = byte.into();
            }
            source.noise.damage(&mut random, 256, &mut symbols, &mut scratch, |a, b| a ^ b);
            for (byte, &symbol) in word.iter_mut().zip(&symbols) {
                *byte = symbol as u8;
            }
            let failed = !codec.decode(l, &mut word);
            let bit_errors = if word == sent {
                0
            } else {
                word.iter().zip(&sent).skip(codec.checks).map(|(a, b)| (a ^ b).count_ones()).sum()
            };
            counts.record(frame, Fate { failed, bit_errors });
        }
    }
}
