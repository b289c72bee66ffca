//! How a convolutional code is sent: the ends of a frame, and the bits that are punctured or inverted.

use std::sync::Arc;

use super::{Branch, CodeError, Convolutional};
use crate::algebra::{Element, Field, Matrix, Poly};

/// How a frame begins and ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Termination {
    /// From state 0, and back to it by a tail that fills the registers with zeros.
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

    /// The same framing with another termination.
    pub fn ending(self, termination: Termination) -> Framing {
        Framing { termination, ..self }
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
    pub fn inverted(&self) -> u32 {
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

    /// The number of bits that are sent in the first `steps` steps.
    pub fn bits_in(&self, steps: usize) -> usize {
        let count = |columns: &[u32]| columns.iter().map(|kept| kept.count_ones() as usize).sum::<usize>();
        steps / self.kept.len() * count(&self.kept) + count(&self.kept[..steps % self.kept.len()])
    }

    /// The number of whole steps in the first `bits` sent bits.
    pub fn steps_in(&self, bits: usize) -> usize {
        let period = self.kept.len();
        let start = bits / self.bits_in(period) * period;
        (start..start + period).rfind(|&steps| self.bits_in(steps) <= bits).unwrap_or(start)
    }

    /// Checks that a tail-biting frame of this length gives every message exactly one circular start state. With the
    /// feedback q, this holds when q and D^steps + 1 share no factor (Weiß, Bettstetter and Riedel 2001, "Code
    /// construction and decoding of parallel concatenated tail-biting codes").
    pub fn check_steps(&self, steps: usize) -> Result<(), CodeError> {
        let f = Field::binary();
        let is_prime_to = |q: &Poly, steps: usize| {
            q.len() == 1 || Poly::x().pow_mod(steps as u64, q, &f).plus(&Poly::one(), &f).gcd(q, &f).len() == 1
        };
        let bites = |steps: usize| self.code.feedback().iter().all(|q| is_prime_to(q, steps));
        if self.termination != Termination::TailBiting || bites(steps) {
            return Ok(());
        }
        // One step fails only if 1 + D divides the feedback, and then every length does.
        Err(if bites(1) { CodeError::NoCirculation { steps } } else { CodeError::NeverCirculates })
    }

    /// The state in which the encoder starts. For a tail-biting frame it is the one in which the message will leave it.
    fn start(&self, steps: usize, input: impl Fn(usize) -> usize) -> u32 {
        let code = &self.code;
        if self.termination != Termination::TailBiting || steps == 0 {
            return 0;
        }
        if !code.is_recursive() {
            // The last inputs, repeated if the message is shorter than the registers.
            let ages = (1..=code.memory()).rev();
            return ages.fold(0, |state, age| code.leaving(state)[input((steps - age % steps) % steps)].to);
        }
        // By linearity, the final state is the message's response from state 0, plus the zero-input response of the
        // start state.
        let driven = (0..steps).fold(0, |state, t| code.leaving(state)[input(t)].to);
        let coasted: Vec<u32> =
            (0..code.cells()).map(|cell| (0..steps).fold(1 << cell, |state, _| code.leaving(state)[0].to)).collect();
        let end = |start: u32| (0..code.cells()).fold(driven, |end, cell| end ^ ((start >> cell & 1) * coasted[cell]));
        (0..code.states() as u32).find(|&start| end(start) == start).unwrap_or(0)
    }

    /// The path of a message, tail included. The message gives one bit to each input in turn.
    /// A tail-biting path ends where it starts if [`check_steps`](Framing::check_steps) allows its length.
    pub fn path(&self, message: Arc<[Element]>) -> impl Iterator<Item = Branch> + Clone + use<> {
        let (code, k) = (self.code.clone(), self.code.k());
        let steps = message.len() / k;
        let input = move |t: usize| pack(&message[t * k..(t + 1) * k]) as usize;
        (0..steps + self.tail()).scan(self.start(steps, &input), move |state, t| {
            let branch = code.leaving(*state)[if t < steps { input(t) } else { code.tail_input(*state) as usize }];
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

    /// Turns what arrived into a value for every output of every step, as the decoders take them:
    /// inversions are undone, and a punctured bit gets 0.
    pub fn evidence<T: Copy + Default>(&self, arrived: Arc<[T]>, negate: fn(T) -> T) -> Arc<[T]> {
        let n = self.code.n();
        if self.inverted == 0 && self.bits_in(self.kept.len()) == n * self.kept.len() {
            return arrived;
        }
        let mut evidence = vec![T::default(); self.steps_in(arrived.len()) * n];
        let mut values = arrived.iter();
        for (step, kept) in evidence.chunks_mut(n).zip(self.pattern()) {
            for (j, &value) in (0..n).filter(|j| kept >> j & 1 == 1).zip(&mut values) {
                step[j] = if self.inverted >> j & 1 == 1 { negate(value) } else { value };
            }
        }
        evidence.into()
    }
}

/// Bits as a number, the first lowest.
pub fn pack(bits: &[Element]) -> u32 {
    bits.iter().rev().fold(0, |number, bit| number << 1 | u32::from(!bit.is_zero()))
}
