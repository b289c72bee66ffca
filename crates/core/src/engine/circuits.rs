//! Shift registers that divide and encode (Lin and Costello, *Error Control Coding*, 2nd edition, sections 5.3 and 5.4).

use std::sync::Arc;

use super::{Failure, check_word, finished};
use crate::algebra::{Element, Field, Poly};
use crate::codes::{Cyclic, Received};

/// A register whose feedback follows a monic g(x), so that it always holds a remainder modulo g(x).
#[derive(Clone, Debug)]
pub struct Register {
    pub f: Field,
    pub divisor: Poly,
    pub cells: Vec<Element>,
}

impl Register {
    pub fn new(f: &Field, divisor: &Poly) -> Register {
        Register { f: f.clone(), divisor: divisor.clone(), cells: vec![Element::ZERO; divisor.len() - 1] }
    }

    /// With the remainder of a received word, as a [`Divider`] leaves it.
    pub(super) fn holding(code: &Cyclic, received: &Received) -> Result<Register, Failure> {
        check_word(received, code.field(), code.n())?;
        Ok(finished(Divider::new(code, received.symbols().clone())).register)
    }

    pub fn contents(&self) -> Poly {
        Poly::new(&self.cells)
    }

    /// One tick: s(x) becomes x·s(x) + `low` + `high`·x^(deg g), modulo g(x). Gives what was fed back.
    pub fn shift(&mut self, low: Element, high: Element) -> Element {
        self.cells.insert(0, low);
        let feedback = self.f.add(self.cells.pop().unwrap_or_default(), high);
        self.f.add_multiple(&mut self.cells, self.f.neg(feedback), self.divisor.coefficients());
        feedback
    }
}

/// One tick of a circuit's clock.
#[derive(Clone, Copy, Debug)]
pub struct Tick {
    /// The power of x whose symbol passes.
    pub position: usize,
    pub input: Option<Element>,
    pub feedback: Option<Element>,
    pub output: Element,
}

/// Feeds a word to a register, highest power first, which leaves its remainder there.
#[derive(Clone, Debug)]
pub struct Divider {
    pub register: Register,
    word: Arc<[Element]>,
    remaining: usize,
}

impl Divider {
    pub fn new(code: &Cyclic, word: Arc<[Element]>) -> Divider {
        Divider { register: Register::new(code.field(), code.generator()), remaining: word.len(), word }
    }
}

impl Iterator for Divider {
    type Item = Tick;
    fn next(&mut self) -> Option<Tick> {
        self.remaining = self.remaining.checked_sub(1)?;
        let input = self.word[self.remaining];
        let feedback = self.register.shift(input, Element::ZERO);
        Some(Tick { position: self.remaining, input: Some(input), feedback: Some(feedback), output: feedback })
    }
}

/// The encoder with n − k cells. The message goes out as it is divided, and then the remainder follows, negated.
#[derive(Clone, Debug)]
pub struct GeneratorCircuit {
    pub register: Register,
    message: Arc<[Element]>,
    remaining: usize,
}

impl GeneratorCircuit {
    pub fn new(code: &Cyclic, message: Arc<[Element]>) -> GeneratorCircuit {
        GeneratorCircuit { register: Register::new(code.field(), code.generator()), message, remaining: code.n() }
    }
}

impl Iterator for GeneratorCircuit {
    type Item = Tick;
    fn next(&mut self) -> Option<Tick> {
        self.remaining = self.remaining.checked_sub(1)?;
        let position = self.remaining;
        let register = &mut self.register;
        Some(match position.checked_sub(register.cells.len()).map(|i| self.message[i]) {
            Some(symbol) => Tick {
                position,
                input: Some(symbol),
                feedback: Some(register.shift(Element::ZERO, symbol)),
                output: symbol,
            },
            None => {
                register.cells.insert(0, Element::ZERO);
                Tick { position, input: None, feedback: None, output: register.f.neg(register.cells.pop()?) }
            }
        })
    }
}

/// The encoder with k cells. They hold the last symbols sent, the newest first, and since c(x)h(x) = 0
/// modulo xⁿ − 1, those fix the next.
#[derive(Clone, Debug)]
pub struct CheckCircuit {
    f: Field,
    pub check: Poly,
    pub cells: Vec<Element>,
    message: Arc<[Element]>,
    checks: usize,
    remaining: usize,
}

impl CheckCircuit {
    pub fn new(code: &Cyclic, message: Arc<[Element]>) -> CheckCircuit {
        let check = code.check_polynomial();
        let cells = vec![Element::ZERO; check.len() - 1];
        CheckCircuit {
            f: code.field().clone(),
            check,
            cells,
            message,
            checks: code.n() - code.k(),
            remaining: code.n(),
        }
    }
}

impl Iterator for CheckCircuit {
    type Item = Tick;
    fn next(&mut self) -> Option<Tick> {
        self.remaining = self.remaining.checked_sub(1)?;
        let input = self.remaining.checked_sub(self.checks).map(|i| self.message[i]);
        let feedback =
            input.is_none().then(|| self.f.neg(self.f.dot(self.check.coefficients(), self.cells.iter().rev())));
        let output = input.or(feedback)?;
        self.cells.insert(0, output);
        self.cells.pop();
        Some(Tick { position: self.remaining, input, feedback, output })
    }
}
