//! The convolutional interleaver of Forney 1971, "Burst-correcting codes for the classic bursty channel", on bytes.

use std::collections::VecDeque;

use super::Bits;

/// Bytes go to the branches in turn, and branch j holds j times `cells` of them. A frame starts on branch 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConvolutionalInterleaver {
    pub branches: usize,
    pub cells: usize,
}

/// The bytes that an interleaver is holding back.
pub struct DelayLines(Vec<VecDeque<u8>>);

impl ConvolutionalInterleaver {
    /// The delay of a frame's byte, in bytes. A branch shifts only when its turn comes.
    #[inline]
    pub fn delay(self, byte: usize) -> usize {
        byte % self.branches * self.cells * self.branches
    }

    pub fn longest_delay(self) -> usize {
        self.delay(self.branches - 1)
    }

    /// De-interleaves the first frame of a stream.
    pub fn gathered(self, stream: &[u8], bytes: usize) -> Bits {
        Bits::of_bytes((0..bytes).map(|byte| stream[byte + self.delay(byte)]).collect::<Vec<_>>())
    }

    /// The interleaver's delay lines, filled with zeros.
    pub fn delays(self) -> DelayLines {
        DelayLines((0..self.branches).map(|branch| vec![0; branch * self.cells].into()).collect())
    }
}

impl DelayLines {
    /// Feeds in one frame, and returns the bytes that come out meanwhile.
    pub fn pass(&mut self, frame: &Bits) -> Bits {
        let count = self.0.len();
        let pass = |(i, &byte): (usize, &u8)| {
            self.0[i % count].push_back(byte);
            self.0[i % count].pop_front().unwrap_or(byte)
        };
        Bits::of_bytes(frame.whole_bytes().iter().enumerate().map(pass).collect::<Vec<_>>())
    }
}
