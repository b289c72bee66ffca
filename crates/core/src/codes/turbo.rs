//! Turbo codes: two copies of a recursive systematic encoder, the second fed through an interleaver
//! (Berrou, Glavieux and Thitimajshima 1993, "Near Shannon limit error-correcting coding and decoding").

use std::sync::Arc;

use itertools::iproduct;

use super::{CodeError, Convolutional, Framing, Termination, limits, lte};
use crate::algebra::{Element, Matrix, Poly};

/// Each step sends the message bit, the first encoder's parity and the second's. Then comes the first encoder's tail,
/// a bit and its parity for each step, and then the second's. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Turbo {
    constituent: Framing,
    interleaver: Arc<[usize]>,
    /// For each bit that is sent, where it comes from.
    sources: Arc<[BitSource]>,
}

/// One output of one step of one encoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitSource {
    pub encoder: usize,
    pub step: usize,
    /// 0 for the input's copy, and 1 for the parity.
    pub output: usize,
}

impl Turbo {
    /// Two copies of an encoder, which must send its one input and then one parity.
    /// The second one's input i is message bit `interleaver[i]`.
    pub fn new(code: Convolutional, termination: Termination, interleaver: &[usize]) -> Result<Turbo, CodeError> {
        if (code.k(), code.n(), code.systematic_output(0)) != (1, 2, Some(0)) {
            return Err(CodeError::NoConstituent);
        }
        limits::INTERLEAVER.check(interleaver.len())?;
        check_permutation(interleaver)?;
        let constituent = Framing::new(code, termination);
        constituent.check_steps(interleaver.len())?;
        let turbo = Turbo { constituent, interleaver: interleaver.into(), sources: [].into() };
        Ok(turbo.sending(|_, _| true))
    }

    /// The code of 3GPP TS 36.212, section 5.1.3.2, for one of its 188 block sizes, before rate matching.
    pub fn lte(length: usize) -> Result<Turbo, CodeError> {
        let [feedback, parity] = [[1, 0, 1, 1], [1, 1, 0, 1]].map(|taps| Poly::new(taps.map(Element)));
        let code = Convolutional::recursive(vec![vec![feedback.clone(), parity]], vec![feedback])?;
        Turbo::new(code, Termination::Zero, &lte::interleaver(length)?)
    }

    /// Sends the message bit, the first parity and the second at step t only if rows 0, 1 and 2 of the pattern have
    /// a 1 in column t, repeating. The tails are sent whole.
    pub fn punctured(self, pattern: &Matrix) -> Result<Turbo, CodeError> {
        let columns: Vec<Vec<Element>> = (0..pattern.width()).map(|t| pattern.column(t)).collect();
        let is_empty = |column: &Vec<Element>| column.iter().all(|bit| bit.is_zero());
        if pattern.height() != 3 || columns.is_empty() || columns.iter().any(is_empty) {
            return Err(CodeError::Puncture(3));
        }
        Ok(self.sending(|step, row| !columns[step % columns.len()][row].is_zero()))
    }

    fn sending(self, sends: impl Fn(usize, usize) -> bool) -> Turbo {
        let body = iproduct!(0..self.k(), 0..3).filter(|&(step, row)| sends(step, row));
        let body = body.map(|(step, row)| BitSource { encoder: row / 2, step, output: row.min(1) });
        let tails = iproduct!(0..2, self.k()..self.steps(), 0..2);
        let tails = tails.map(|(encoder, step, output)| BitSource { encoder, step, output });
        Turbo { sources: body.chain(tails).collect(), ..self }
    }

    /// Either encoder, with the ends of its frames.
    pub fn constituent(&self) -> &Framing {
        &self.constituent
    }

    /// For each input of the second encoder, its place in the message.
    pub fn interleaver(&self) -> &[usize] {
        &self.interleaver
    }

    /// The number of message bits.
    pub fn k(&self) -> usize {
        self.interleaver.len()
    }

    /// The number of bits that are sent.
    pub fn n(&self) -> usize {
        self.sources.len()
    }

    /// The steps of either encoder, tail included.
    pub fn steps(&self) -> usize {
        self.k() + self.constituent.tail()
    }

    /// The encoder output that each sent bit comes from.
    pub fn sources(&self) -> &[BitSource] {
        &self.sources
    }

    /// The place in the message of an encoder's input.
    #[inline]
    pub fn place(&self, encoder: usize, step: usize) -> usize {
        if encoder == 0 { step } else { self.interleaver[step] }
    }

    /// Reorders one value for each message bit into the order in which an encoder reads them. Missing values are the
    /// default.
    pub fn ordered_for<T: Copy + Default>(&self, encoder: usize, values: &[T]) -> Vec<T> {
        (0..self.k()).map(|step| values.get(self.place(encoder, step)).copied().unwrap_or_default()).collect()
    }

    /// The bits sent for a message.
    pub fn encode(&self, message: &[Element]) -> Vec<Element> {
        let words = [0, 1].map(|encoder| self.constituent.encode(&self.ordered_for(encoder, message)));
        self.sources.iter().map(|source| words[source.encoder][2 * source.step + source.output]).collect()
    }

    /// Splits what arrived into one frame for each encoder. Both get the message bits, and a punctured bit gets the
    /// default.
    pub fn split<T: Copy + Default>(&self, arrived: &[T]) -> [Vec<T>; 2] {
        let mut frames = [0, 1].map(|_| vec![T::default(); 2 * self.steps()]);
        for (source, &value) in self.sources.iter().zip(arrived) {
            frames[source.encoder][2 * source.step + source.output] = value;
        }
        for (step, &place) in self.interleaver.iter().enumerate() {
            frames[1][2 * step] = frames[0][2 * place];
        }
        frames
    }
}

fn check_permutation(places: &[usize]) -> Result<(), CodeError> {
    let length = places.len();
    let mut seen = vec![false; length];
    for (i, &place) in places.iter().enumerate() {
        match seen.get_mut(place) {
            Some(seen) if !*seen => *seen = true,
            _ => return Err(CodeError::NoPermutation { length, entry: i }),
        }
    }
    if length == 0 { Err(CodeError::Dimensions { n: 0, k: 0 }) } else { Ok(()) }
}
