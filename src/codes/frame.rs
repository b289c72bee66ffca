//! How a convolutional code is sent: the ends of a frame, and the bits that are punctured or inverted.

use std::sync::Arc;

use super::{Branch, CodeError, Convolutional};
use crate::algebra::{Element, Matrix};

/// How a frame begins and ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Termination {
    /// From state 0, and back to it by a tail of zeros.
    #[default]
    Zero,
    /// From state 0, ending wherever the message leads.
    Truncated,
    /// From the state in which the message will leave the encoder.
    TailBiting,
}

/// An encoder together with the way in which its frames are sent.
#[derive(Clone, Debug)]
pub struct Framing {
    code: Convolutional,
    termination: Termination,
    /// For each step of the pattern, the outputs that are sent, as bits.
    kept: Arc<[u32]>,
    inverted: u32,
}

impl Framing {
    /// Frames in which every bit is sent as it is.
    pub fn new(code: Convolutional, termination: Termination) -> Framing {
        let kept = [u32::MAX >> (32 - code.n())].into();
        Framing { code, termination, kept, inverted: 0 }
    }

    /// Sends output i at step t only if row i of the pattern has a 1 in column t, repeating.
    pub fn punctured(self, pattern: &Matrix) -> Result<Framing, CodeError> {
        let n = self.code.n();
        if pattern.height() != n || pattern.width() == 0 {
            return Err(CodeError::Puncture(n));
        }
        let kept: Arc<[u32]> = (0..pattern.width()).map(|t| pack(&pattern.column(t))).collect();
        if kept.contains(&0) { Err(CodeError::Puncture(n)) } else { Ok(Framing { kept, ..self }) }
    }

    /// Sends these outputs, counted from 0, inverted.
    pub fn inverting(self, outputs: &[usize]) -> Result<Framing, CodeError> {
        match outputs.iter().find(|&&output| output >= self.code.n()) {
            Some(&output) => Err(CodeError::NoSuchOutput { output, outputs: self.code.n() }),
            None => Ok(Framing { inverted: outputs.iter().fold(0, |bits, output| bits | 1 << output), ..self }),
        }
    }

    /// The encoder.
    pub fn code(&self) -> &Convolutional {
        &self.code
    }

    /// How a frame begins and ends.
    pub fn termination(&self) -> Termination {
        self.termination
    }

    /// The number of steps after the message.
    pub fn tail(&self) -> usize {
        if self.termination == Termination::Zero { self.code.memory() } else { 0 }
    }

    /// The outputs that are sent inverted, as bits.
    pub(crate) fn inverted(&self) -> u32 {
        self.inverted
    }

    /// Whether this output is sent at this step.
    pub fn sends(&self, step: usize, output: usize) -> bool {
        self.kept[step % self.kept.len()] >> output & 1 == 1
    }

    /// The message bits and the sent bits in one period of the pattern, whose ratio is the nominal rate.
    pub fn rate(&self) -> (usize, usize) {
        (self.code.k() * self.kept.len(), self.bits_in(self.kept.len()))
    }

    /// The number of bits sent in so many steps.
    pub fn bits_in(&self, steps: usize) -> usize {
        let count = |columns: &[u32]| columns.iter().map(|kept| kept.count_ones() as usize).sum::<usize>();
        steps / self.kept.len() * count(&self.kept) + count(&self.kept[..steps % self.kept.len()])
    }

    /// The number of whole steps in so many sent bits.
    pub fn steps_in(&self, bits: usize) -> usize {
        let period = self.kept.len();
        let start = bits / self.bits_in(period) * period;
        (start..start + period).rfind(|&steps| self.bits_in(steps) <= bits).unwrap_or(start)
    }

    /// The path of a message, tail included. The message gives one bit to each input in turn.
    pub fn path(&self, message: Arc<[Element]>) -> impl Iterator<Item = Branch> + Clone + use<> {
        let (code, k) = (self.code.clone(), self.code.k());
        let steps = message.len() / k;
        let input = move |t: usize| message.get(t * k..(t + 1) * k).map_or(0, pack) as usize;
        let start = match self.termination {
            // The last inputs, repeated if the message is shorter than the registers.
            Termination::TailBiting if steps > 0 => (1..=code.memory())
                .rev()
                .fold(0, |state, age| code.leaving(state)[input((steps - age % steps) % steps)].to),
            _ => 0,
        };
        (0..steps + self.tail()).scan(start, move |state, t| {
            let branch = code.leaving(*state)[input(t)];
            *state = branch.to;
            Some(branch)
        })
    }

    /// For each step in turn, without end, the outputs that are sent, as bits.
    fn pattern(&self) -> impl Iterator<Item = u32> {
        self.kept.iter().copied().cycle()
    }

    /// The bits sent for a message.
    pub fn encode(&self, message: &[Element]) -> Vec<Element> {
        let mut word = Vec::with_capacity(self.bits_in(message.len() / self.code.k() + self.tail()));
        for (branch, kept) in self.path(message.into()).zip(self.pattern()) {
            let output = branch.output ^ self.inverted;
            word.extend((0..self.code.n()).filter(|j| kept >> j & 1 == 1).map(|j| Element(output >> j & 1)));
        }
        word
    }

    /// Turns what arrived into a value for every output of every step, as the Viterbi algorithm takes them:
    /// inversions are undone, and a punctured bit gets 0.
    pub(crate) fn evidence(&self, arrived: Arc<[i32]>) -> Arc<[i32]> {
        let n = self.code.n();
        if self.inverted == 0 && self.bits_in(self.kept.len()) == n * self.kept.len() {
            return arrived;
        }
        let mut evidence = vec![0; self.steps_in(arrived.len()) * n];
        let mut values = arrived.iter();
        for (step, kept) in evidence.chunks_mut(n).zip(self.pattern()) {
            for (j, &value) in (0..n).filter(|j| kept >> j & 1 == 1).zip(&mut values) {
                step[j] = if self.inverted >> j & 1 == 1 { value.saturating_neg() } else { value };
            }
        }
        evidence.into()
    }
}

/// Bits as a number, the first lowest.
pub(crate) fn pack(bits: &[Element]) -> u32 {
    bits.iter().rev().fold(0, |number, bit| number << 1 | u32::from(!bit.is_zero()))
}
