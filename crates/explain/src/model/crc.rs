//! Cyclic redundancy checks.

use crate::algebra::Element;
use crate::codes::crc::Framed;
use crate::codes::{Bits, Crc};
use crate::notation::{Layout, Order};

/// A CRC, with what the reader calls it.
#[derive(Clone, Debug)]
pub struct NamedCrc {
    pub crc: Crc,
    pub name: String,
    pub layout: Layout,
}

impl NamedCrc {
    /// Converts bits between the order in which they are sent and the order in which they are typed.
    pub fn turned<T: Clone>(&self, mut bits: Vec<T>) -> Vec<T> {
        if self.layout.order == Order::Ascending {
            bits.reverse();
        }
        bits
    }

    pub fn typed(&self, word: &Bits) -> Vec<Element> {
        self.turned(word.word())
    }

    pub fn is_textbook(&self) -> bool {
        self.crc.is_plain() && self.crc.width() < 8
    }
}

/// A message whose CRC is wanted. Its bits are in the order in which they are sent.
#[derive(Clone)]
pub struct CrcJob {
    pub code: NamedCrc,
    pub framed: Framed,
    pub message: Bits,
    pub arrived: Option<ReceivedCrcFrame>,
}

/// A frame to check.
#[derive(Clone)]
pub struct ReceivedCrcFrame {
    pub frame: Bits,
    pub carried: u128,
    pub sent: Option<Bits>,
}
