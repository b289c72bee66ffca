//! Additive randomisers: the output of a feedback shift register, added to a frame so that it has no long runs.

use super::Bits;

/// The bytes of one of MPEG's transport packets, and the first of them.
pub const PACKET: usize = 188;
pub const SYNC_BYTE: u8 = 0x47;
/// The number of packets in a DVB group. Each group restarts the sequence, and inverts its first sync byte.
pub const GROUP: usize = 8;

/// The sequence s that satisfies Σ hᵢs[j + i] = 0 for every j, where h is a polynomial of degree 1 to 63.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Randomiser {
    /// Bit i is hᵢ.
    pub polynomial: u64,
    /// The first deg h bits of the sequence, with the first bit most significant.
    pub seed: u64,
}

impl Randomiser {
    /// x⁸ + x⁷ + x⁵ + x³ + 1 from all ones (CCSDS 131.0-B-5, section 10.4).
    pub const CCSDS: Randomiser = Randomiser { polynomial: 0x1A9, seed: 0xFF };
    /// ETSI EN 300 744, 4.3.1. Its 1 + x¹⁴ + x¹⁵ counts delays, so it is our polynomial turned round, and these are the
    /// bits that its register gives first, once loaded with 100101010000000.
    pub const DVB: Randomiser = Randomiser { polynomial: 0x8003, seed: 0b000_0001_1111_1011 };

    pub fn degree(self) -> usize {
        self.polynomial.ilog2() as usize
    }

    pub fn bits(self, count: usize) -> Bits {
        // The register holds the next bits to be sent, the first lowest.
        let mut register = self.seed.reverse_bits() >> (64 - self.degree());
        let tick = |_| {
            let (sent, feedback) = (register & 1, (register & self.polynomial).count_ones() & 1);
            register = register >> 1 | u64::from(feedback) << (self.degree() - 1);
            sent == 1
        };
        (0..count).map(tick).collect()
    }
}

/// What DVB's energy dispersal adds to each packet of a group. The sequence runs on under the later sync bytes, but
/// leaves them as they are.
pub fn dispersal() -> [Bits; GROUP] {
    let sequence = Randomiser::DVB.bits(8 * GROUP * PACKET);
    std::array::from_fn(|packet| {
        let sync = if packet == 0 { 0xFF } else { 0 };
        Bits::of_bytes([&[sync], &sequence.whole_bytes()[packet * PACKET..][..PACKET - 1]].concat())
    })
}

/// Whether adding the sequence to these bytes reveals something regular, such as text or long runs of one byte. If so,
/// the bytes are probably still randomised.
pub fn is_randomised(bytes: &[u8], sequence: &[u8]) -> bool {
    const FEWEST: usize = 32;
    let count = bytes.len().min(sequence.len());
    let (bytes, sequence) = (&bytes[..count], &sequence[..count]);
    let (mut repeats, mut sevens) = (0u32, 0u32);
    for i in 1..count {
        repeats += u32::from(bytes[i] ^ sequence[i] == bytes[i - 1] ^ sequence[i - 1]);
        sevens += u32::from(bytes[i] ^ sequence[i] < 128);
    }
    count >= FEWEST && (3 * repeats as usize > count || sevens as usize + 1 >= count)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first bytes are those of the standards, and the rest those of SatDump's and GNU Radio's sequences.
    #[test]
    fn the_sequences_are_the_published_ones() {
        let ccsds = Randomiser::CCSDS.bits(8 * 257).filled();
        assert_eq!(ccsds[..12], [0xFF, 0x48, 0x0E, 0xC0, 0x9A, 0x0D, 0x70, 0xBC, 0x8E, 0x2C, 0x93, 0xAD]);
        assert_eq!(ccsds[255..], ccsds[..2]);
        let dvb =
            [0xFF, 0x03, 0xF6, 0x08, 0x34, 0x30, 0xB8, 0xA3, 0x93, 0xC9, 0x68, 0xB7, 0x73, 0xB3, 0x29, 0xAA, 0xF5];
        assert_eq!(dispersal()[0].whole_bytes()[..17], dvb);
    }
}
