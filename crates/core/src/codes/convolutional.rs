//! Binary convolutional encoders, feed-forward and recursive, in controller form
//! (Lin and Costello, *Error Control Coding*, 2nd edition, chapter 11).

use std::sync::Arc;

use super::{CodeError, limits};
use crate::algebra::{Element, Field, Poly};

/// One step of the encoder. In `input` and `output`, bit i belongs to input or output i.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// The state before the step.
    pub from: u32,
    /// The state after it.
    pub to: u32,
    /// The bits taken in.
    pub input: u32,
    /// The bits sent out.
    pub output: u32,
}

/// An encoder with a shift register for each input. A state holds the registers side by side, the first
/// lowest, each with its newest bit lowest. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Convolutional {
    generator: Arc<[Vec<Poly>]>,
    feedback: Arc<[Poly]>,
    lengths: Arc<[usize]>,
    /// For each state, the input that cancels the feedback, so that a 0 enters every register.
    emptying: Arc<[u32]>,
    /// By state and then input.
    leaving: Arc<[Branch]>,
    /// By the state that they enter, then the state that they leave, then input: the order in which ties are broken.
    entering: Arc<[Branch]>,
}

impl Convolutional {
    /// The encoder of a matrix of polynomials in D over GF(2), with a row for each input.
    pub fn new(generator: Vec<Vec<Poly>>) -> Result<Convolutional, CodeError> {
        let feedback = vec![Poly::one(); generator.len()];
        Convolutional::recursive(generator, feedback)
    }

    /// The encoder whose row i is that row of `generator` divided by `feedback[i]`, which must have the term 1.
    /// The systematic (1, p/q) is the row (q, p) with the feedback q.
    pub fn recursive(generator: Vec<Vec<Poly>>, feedback: Vec<Poly>) -> Result<Convolutional, CodeError> {
        let k = generator.len();
        let n = generator.first().map_or(0, Vec::len);
        if k == 0 || n < k || feedback.len() != k || generator.iter().any(|row| row.len() != n) {
            return Err(CodeError::Ragged);
        }
        super::check_elements(&Field::binary(), generator.iter().flatten().flat_map(Poly::coefficients))?;
        limits::INPUTS.check(k)?;
        limits::OUTPUTS.check(n)?;
        if feedback.iter().any(|q| q.coefficient(0).is_zero()) {
            return Err(CodeError::Unrealisable);
        }
        let length = |(row, q): (&Vec<Poly>, &Poly)| row.iter().chain([q]).filter_map(Poly::degree).max().unwrap_or(0);
        let lengths: Arc<[usize]> = generator.iter().zip(&feedback).map(length).collect();
        let cells: usize = lengths.iter().sum();
        limits::MEMORY.check(cells)?;
        limits::BRANCHES.check(1 << (cells + k))?;
        let rank = rank(generator.clone());
        if rank < k {
            return Err(CodeError::DependentRows { rows: k, rank });
        }
        let taps: Vec<Vec<u32>> = generator.iter().map(|row| row.iter().map(taps_of).collect()).collect();
        let emptying: Arc<[u32]> = (0..1 << cells).map(|state| fed_back(&feedback, &lengths, state)).collect();
        let branch = |from: u32, input: u32| {
            let (to, output) = shift(&taps, &lengths, from, input ^ emptying[from as usize]);
            Branch { from, to, input, output }
        };
        let leaving: Arc<[Branch]> = (0..1 << (cells + k)).map(|i: u32| branch(i >> k, i % (1 << k))).collect();
        let mut entering = leaving.to_vec();
        entering.sort_by_key(|branch| branch.to);
        let (generator, feedback) = (generator.into(), feedback.into());
        Ok(Convolutional { generator, feedback, lengths, emptying, leaving, entering: entering.into() })
    }

    /// The encoder with one input and these taps, right-aligned to the longest, whose top bit is the newest
    /// input: `[0o171, 0o133]` is NASA's code.
    pub fn from_taps(taps: &[u32]) -> Result<Convolutional, CodeError> {
        let width = taps.iter().map(|taps| u32::BITS - taps.leading_zeros()).max().unwrap_or(0);
        let polynomial = |&taps: &u32| (0..width).rev().map(|bit| Element(taps >> bit & 1)).collect();
        Convolutional::new(vec![taps.iter().map(polynomial).collect()])
    }

    /// The generator matrix, with each row multiplied by its [`feedback`](Convolutional::feedback): the taps of the
    /// outputs on the registers.
    pub fn generator(&self) -> &[Vec<Poly>] {
        &self.generator
    }

    /// The denominator of each row, which is 1 where nothing is fed back.
    pub fn feedback(&self) -> &[Poly] {
        &self.feedback
    }

    /// Whether any register feeds back.
    pub fn is_recursive(&self) -> bool {
        self.feedback.iter().any(|q| q.len() > 1)
    }

    /// The first output that is a copy of this input.
    pub fn systematic_output(&self, input: usize) -> Option<usize> {
        let is_copy = |j: usize, (i, row): (usize, &Vec<Poly>)| {
            if i == input { row[j] == self.feedback[i] } else { row[j].is_zero() }
        };
        (0..self.n()).find(|&j| input < self.k() && self.generator.iter().enumerate().all(|row| is_copy(j, row)))
    }

    /// The input that a tail gives in a state. It equals the feedback, so that a 0 enters every register.
    #[inline]
    pub fn tail_input(&self, state: u32) -> u32 {
        self.emptying[state as usize]
    }

    /// The number of inputs.
    pub fn k(&self) -> usize {
        self.generator.len()
    }

    /// The number of outputs.
    pub fn n(&self) -> usize {
        self.generator[0].len()
    }

    /// The length of each input's register.
    pub fn register_lengths(&self) -> &[usize] {
        &self.lengths
    }

    /// The highest power of D, which is the number of steps in a tail.
    pub fn memory(&self) -> usize {
        self.lengths.iter().copied().max().unwrap_or(0)
    }

    /// The number of bits in a state.
    pub fn cells(&self) -> usize {
        self.lengths.iter().sum()
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.leaving.len() >> self.k()
    }

    /// The branches out of a state, by input.
    pub fn leaving(&self, state: u32) -> &[Branch] {
        &self.leaving[(state as usize) << self.k()..(state as usize + 1) << self.k()]
    }

    /// The branches into a state, by the state that they leave and then by input.
    #[inline]
    pub fn entering(&self, state: u32) -> &[Branch] {
        &self.entering[(state as usize) << self.k()..(state as usize + 1) << self.k()]
    }
}

/// A polynomial as a number, with the coefficient of Dⁱ as bit i.
pub fn taps_of(g: &Poly) -> u32 {
    g.terms().map(|(i, _)| 1 << i).sum()
}

/// For each register, the sum of the cells that it feeds back.
fn fed_back(feedback: &[Poly], lengths: &[usize], state: u32) -> u32 {
    let (mut sums, mut offset) = (0, 0);
    for (i, (q, length)) in feedback.iter().zip(lengths).enumerate() {
        sums |= ((taps_of(q) >> 1 & state >> offset).count_ones() & 1) << i;
        offset += length;
    }
    sums
}

/// The next state and the outputs, when these bits enter the registers.
fn shift(taps: &[Vec<u32>], lengths: &[usize], from: u32, entering: u32) -> (u32, u32) {
    let (mut to, mut output, mut offset) = (0, 0, 0);
    for (i, (row, &length)) in taps.iter().zip(lengths).enumerate() {
        let mask = (1 << length) - 1;
        let window = (from >> offset & mask) << 1 | entering >> i & 1;
        output ^= row.iter().enumerate().map(|(j, taps)| ((taps & window).count_ones() & 1) << j).sum::<u32>();
        to |= (window & mask) << offset;
        offset += length;
    }
    (to, output)
}

/// The rank over the rational functions in D, by fraction-free elimination.
fn rank(mut rows: Vec<Vec<Poly>>) -> usize {
    let f = Field::binary();
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        let Some(column) = pivot.iter().position(|entry| !entry.is_zero()) else { continue };
        for row in &mut rows {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry = entry.times(&pivot[column], &f).plus(&above.times(&factor, &f), &f);
            }
        }
        rank += 1;
    }
    rank
}
