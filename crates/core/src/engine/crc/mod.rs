//! Three ways to compute a CRC: by long division, with a shift register, and with a byte table.

#[cfg(test)]
mod tests;
pub mod undetected;

use crate::codes::Bits;
use crate::codes::Crc;

/// Long division, one subtraction at a time (Peterson and Brown, "Cyclic codes for error detection", 1961).
#[derive(Clone)]
pub struct CrcDivision {
    crc: Crc,
    dividend: Bits,
    /// The bits of the dividend that have been brought down.
    taken: usize,
    pub rest: u128,
}

#[derive(Clone, Copy, Debug)]
pub struct Subtraction {
    /// The power of x by which g is multiplied.
    pub power: usize,
    /// The r + 1 bits that stand over it.
    pub window: u128,
}

impl CrcDivision {
    pub fn new(crc: Crc, dividend: &Bits) -> CrcDivision {
        CrcDivision { crc, dividend: dividend.clone(), taken: 0, rest: 0 }
    }
}

impl Iterator for CrcDivision {
    type Item = Subtraction;
    fn next(&mut self) -> Option<Subtraction> {
        while self.rest <= self.crc.mask() {
            if self.taken == self.dividend.len() {
                return None;
            }
            self.rest = self.rest << 1 | u128::from(self.dividend.bit(self.taken));
            self.taken += 1;
        }
        let window = self.rest;
        self.rest ^= self.crc.generator;
        Some(Subtraction { power: self.dividend.len() - self.taken, window })
    }
}

/// The CRC register. Each step takes one bit, as in hardware, or eight with Sarwate's table
/// ("Computation of cyclic redundancy checks via table look-up", 1988).
#[derive(Clone)]
pub struct CrcRegister {
    crc: Crc,
    message: Bits,
    stride: usize,
    end: usize,
    pub taken: usize,
    pub contents: u128,
}

#[derive(Clone, Copy, Debug)]
pub struct Shift {
    /// The number of bits that enter.
    pub count: usize,
    pub entering: u8,
    /// The bits that leave the register, padded with zeros if it is narrower.
    pub leaving: u8,
    /// What stays, once it has moved up.
    pub kept: u128,
    /// The table's entry for the sum of what enters and what leaves.
    pub added: u128,
}

impl CrcRegister {
    /// It stops after `end` bits, if the message has more.
    pub fn new(crc: Crc, message: &Bits, stride: usize, end: usize) -> CrcRegister {
        CrcRegister { crc, message: message.clone(), stride, end: end.min(message.len()), taken: 0, contents: crc.init }
    }
}

impl Iterator for CrcRegister {
    type Item = Shift;
    fn next(&mut self) -> Option<Shift> {
        let count = self.stride.min(self.end - self.taken);
        if count == 0 {
            return None;
        }
        let bits = (self.taken..self.taken + count).map(|tick| self.crc.entering(&self.message, tick));
        let entering = bits.fold(0, |byte, bit| byte << 1 | u8::from(bit));
        let leaving = (self.contents << (128 - self.crc.width()) >> (128 - count)) as u8;
        let (kept, added) = (self.contents << count & self.crc.mask(), self.crc.entry(entering ^ leaving));
        (self.contents, self.taken) = (kept ^ added, self.taken + count);
        Some(Shift { count, entering, leaving, kept, added })
    }
}

/// xʳm(x) + xᵏ·init + tail, for a message of k bits.
pub fn dividend(crc: Crc, message: &Bits, tail: u128) -> Bits {
    let (k, r) = (message.len(), crc.width());
    let bit = |i: usize| {
        let own = if i < k { crc.entering(message, i) } else { tail >> (k + r - 1 - i) & 1 == 1 };
        own ^ (i < r && crc.init >> (r - 1 - i) & 1 == 1)
    };
    (0..k + r).map(bit).collect()
}
