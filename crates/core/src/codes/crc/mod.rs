//! Cyclic redundancy checks, in the six parameters of Williams, "A painless guide to CRC error detection algorithms"
//! (1993), section 15.

pub mod catalogue;

use super::{Bits, CodeError, limits};
use crate::algebra::{Element, Poly};

/// A CRC. In each number, bit i is the coefficient of xⁱ.
///
/// ```
/// let crc = errata_core::codes::Crc::named("CRC-32").unwrap();
/// assert_eq!(crc.of_bytes(b"123456789"), 0xCBF43926);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crc {
    /// The generator polynomial, including its highest term.
    pub generator: u128,
    /// The first contents of the register.
    pub init: u128,
    /// Whether each byte enters with its lowest bit first.
    pub reflect_in: bool,
    /// Whether the register's bits are reversed at the end.
    pub reflect_out: bool,
    /// The constant that is added to the result.
    pub xor_out: u128,
}

/// How a CRC is written after its message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trailer {
    /// Just its bits, in the order in which they leave the register.
    Bits,
    BigEndian,
    LittleEndian,
}

/// The lowest `count` bits, reversed.
pub fn reflected(value: u128, count: usize) -> u128 {
    value.reverse_bits().checked_shr(128 - count as u32).unwrap_or(0)
}

pub fn polynomial(value: u128) -> Poly {
    (0..128).map(|power| Element::from(value >> power & 1 == 1)).collect()
}

impl Crc {
    /// The textbook's CRC, xʳm(x) mod g(x). The generator includes its highest term.
    pub fn new(generator: u128) -> Result<Crc, CodeError> {
        let crc = Crc { generator, init: 0, reflect_in: false, reflect_out: false, xor_out: 0 };
        if generator < 2 { Err(CodeError::ConstantGenerator) } else { Ok(crc) }
    }

    /// The same, from a polynomial over GF(2).
    pub fn of_polynomial(generator: &Poly) -> Result<Crc, CodeError> {
        limits::CRC_WIDTH.check(generator.degree().unwrap_or(0))?;
        Crc::new(generator.terms().map(|(power, _)| 1u128 << power).sum())
    }

    /// The CRC with a name or an alias in the RevEng catalogue, however it is punctuated.
    pub fn named(name: &str) -> Result<Crc, CodeError> {
        catalogue::find(name).map(|entry| entry.crc).ok_or_else(|| CodeError::UnknownCrc(name.to_string()))
    }

    /// The same generator with a register that starts at `init`, and a result to which `xor_out` is added.
    /// Bits beyond the width are dropped.
    pub fn with_constants(self, init: u128, xor_out: u128) -> Crc {
        Crc { init: init & self.mask(), xor_out: xor_out & self.mask(), ..self }
    }

    /// The same CRC with these reflections: of each input byte, and of the result.
    pub fn with_reflection(self, reflect_in: bool, reflect_out: bool) -> Crc {
        Crc { reflect_in, reflect_out, ..self }
    }

    /// The number of bits in the CRC, r.
    pub fn width(&self) -> usize {
        self.generator.ilog2() as usize
    }

    /// The CRC of some bytes.
    pub fn of_bytes(&self, bytes: &[u8]) -> u128 {
        self.output(self.after_bytes(self.init, bytes))
    }

    /// A number whose lowest r bits are 1.
    pub fn mask(&self) -> u128 {
        (1 << self.width()) - 1
    }

    /// Whether this is the textbook CRC, with no constants and no reflection.
    pub fn is_plain(&self) -> bool {
        Crc::new(self.generator) == Ok(*self)
    }

    /// x times a remainder, modulo g.
    #[inline]
    pub(crate) fn times_x(&self, remainder: u128) -> u128 {
        (remainder << 1).min(remainder << 1 ^ self.generator)
    }

    /// The register after one more bit: xR + bxʳ mod g.
    pub fn tick(&self, register: u128, bit: bool) -> u128 {
        self.times_x(register ^ u128::from(bit) << (self.width() - 1))
    }

    /// An entry of the byte table: xʳ times the byte, modulo g.
    pub fn entry(&self, byte: u8) -> u128 {
        (0..8).rev().fold(0, |register, bit| self.tick(register, byte >> bit & 1 == 1))
    }

    /// Sarwate's table method (1988). The register is aligned with the end of a `u128` from which its bits leave, so
    /// one loop serves every width.
    fn after_bytes(&self, register: u128, bytes: &[u8]) -> u128 {
        let (r, spare) = (self.width(), 128 - self.width());
        if bytes.len() < 256 {
            let bits = |&byte: &u8| (0..8).map(move |i| byte >> if self.reflect_in { i } else { 7 - i } & 1 == 1);
            return bytes.iter().flat_map(bits).fold(register, |register, bit| self.tick(register, bit));
        }
        if self.reflect_in {
            let table: [u128; 256] = std::array::from_fn(|i| reflected(self.entry((i as u8).reverse_bits()), r));
            let step = |held: u128, &byte: &u8| held >> 8 ^ table[usize::from(held as u8 ^ byte)];
            reflected(bytes.iter().fold(reflected(register, r), step), r)
        } else {
            let table: [u128; 256] = std::array::from_fn(|i| self.entry(i as u8) << spare);
            let step = |held: u128, &byte: &u8| held << 8 ^ table[usize::from((held >> 120) as u8 ^ byte)];
            bytes.iter().fold(register << spare, step) >> spare
        }
    }

    /// Whether a message's bytes are reflected. A message that is not whole bytes is already in the order of
    /// transmission.
    pub fn reflects(&self, message: &Bits) -> bool {
        self.reflect_in && message.len().is_multiple_of(8)
    }

    /// The bit that enters the register at a tick.
    pub fn entering(&self, message: &Bits, tick: usize) -> bool {
        message.bit(if self.reflects(message) { tick ^ 7 } else { tick })
    }

    /// The register after a whole message.
    pub fn register(&self, message: &Bits) -> u128 {
        let whole = Crc { reflect_in: self.reflects(message), ..*self }.after_bytes(self.init, message.whole_bytes());
        (message.len() / 8 * 8..message.len()).fold(whole, |register, i| self.tick(register, message.bit(i)))
    }

    fn reflected_if_needed(&self, value: u128) -> u128 {
        if self.reflect_out { reflected(value, self.width()) } else { value }
    }

    /// The CRC that a register gives.
    pub fn output(&self, register: u128) -> u128 {
        self.reflected_if_needed(register) ^ self.xor_out
    }

    /// The register that gives a CRC.
    pub fn register_of(&self, crc: u128) -> u128 {
        self.reflected_if_needed((crc ^ self.xor_out) & self.mask())
    }
}

/// A CRC, together with the way it is appended to a message.
#[derive(Clone, Copy, Debug)]
pub struct Framed {
    pub crc: Crc,
    pub trailer: Trailer,
}

impl Framed {
    /// The order that keeps a frame a multiple of g. `has_bytes` says whether the message is of whole bytes.
    pub fn usual(crc: Crc, has_bytes: bool) -> Framed {
        let trailer = match (has_bytes && crc.width().is_multiple_of(8), crc.reflect_out) {
            (false, _) => Trailer::Bits,
            (true, false) => Trailer::BigEndian,
            (true, true) => Trailer::LittleEndian,
        };
        Framed { crc, trailer }
    }

    /// The number of bits that the CRC occupies in a frame.
    pub fn trailer_bits(&self) -> usize {
        if self.trailer == Trailer::Bits { self.crc.width() } else { self.crc.width().next_multiple_of(8) }
    }

    /// Converts between a CRC's value and its bits in a frame.
    pub fn arranged(&self, value: u128) -> u128 {
        match self.trailer {
            Trailer::Bits => self.crc.reflected_if_needed(value),
            Trailer::BigEndian => value,
            Trailer::LittleEndian => value.swap_bytes() >> (128 - self.trailer_bits()),
        }
    }

    /// A message with its CRC.
    pub fn frame(&self, message: &Bits) -> Bits {
        let trailer = self.arranged(self.crc.output(self.crc.register(message)));
        message.iter().chain((0..self.trailer_bits()).rev().map(|bit| trailer >> bit & 1 == 1)).collect()
    }

    /// The message of a frame and the CRC that it carries, unless it is too short to have one.
    pub fn split(&self, frame: &Bits) -> Option<(Bits, u128)> {
        let length = frame.len().checked_sub(self.trailer_bits())?;
        Some((frame.start(length), self.arranged(frame.number(length..frame.len()))))
    }

    /// Whether a frame carries the CRC of its message.
    pub fn holds(&self, frame: &Bits) -> bool {
        self.split(frame).is_some_and(|(message, carried)| self.crc.output(self.crc.register(&message)) == carried)
    }
}
