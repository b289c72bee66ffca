//! Error trapping and burst trapping (Lin and Costello, *Error Control Coding*, 2nd edition, sections 5.7 and 20.2).

use super::circuits::Register;
use super::{Correction, Decode, Failure, finished};
use crate::algebra::{Element, Poly, weight};
use crate::codes::{Cyclic, Received};

/// The condition under which the register's contents are accepted as the error pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trap {
    /// At most this many cells are nonzero.
    Weight(usize),
    /// Only this many of the lowest cells are nonzero.
    Burst(usize),
}

/// Looks at xʲr(x) mod g(x) for j = 0, 1, … until it is trapped.
#[derive(Clone, Debug)]
pub struct Trapping {
    /// The syndrome register.
    pub register: Register,
    /// What counts as a trapped error.
    pub trap: Trap,
    received: Received,
    period: usize,
    /// The last j looked at.
    pub shifts: Option<usize>,
    /// The error pattern, once it has been trapped.
    pub error: Result<Vec<Element>, Failure>,
}

impl Trapping {
    /// Starts with the word's remainder in the register. An erasure is read as 0.
    pub fn new(code: &Cyclic, trap: Trap, received: &Received) -> Result<Trapping, Failure> {
        let (register, received) = (Register::holding(code, received)?, received.clone());
        Ok(Trapping { register, trap, received, period: code.period(), shifts: None, error: Err(Failure::NotTrapped) })
    }

    /// Rotates the register back to give the error pattern. This fails if the pattern reaches the shortened positions.
    fn shifted_back(&self, shifts: usize) -> Result<Vec<Element>, Failure> {
        let mut error = vec![Element::ZERO; self.received.symbols().len()];
        for (cell, value) in self.register.contents().terms() {
            *error.get_mut((cell + self.period - shifts) % self.period).ok_or(Failure::OutsideTheWord)? = value;
        }
        Ok(error)
    }
}

impl Iterator for Trapping {
    /// What the register holds.
    type Item = Poly;
    fn next(&mut self) -> Option<Poly> {
        let shifts = self.shifts.map_or(0, |last| last + 1);
        if shifts >= self.period || self.error.is_ok() {
            return None;
        }
        if shifts > 0 {
            self.register.shift(Element::ZERO, Element::ZERO);
        }
        let contents = self.register.contents();
        let trapped = match self.trap {
            Trap::Weight(t) => weight(contents.coefficients()) <= t,
            Trap::Burst(length) => contents.len() <= length,
        };
        if trapped {
            self.error = self.shifted_back(shifts);
        }
        self.shifts = Some(shifts);
        Some(contents)
    }
}

impl Decode for Trapping {
    fn finish(self) -> Result<Correction, Failure> {
        let Trapping { error, received, register, .. } = finished(self);
        Ok(Correction::from_error(&received, error?, &register.f))
    }
}
