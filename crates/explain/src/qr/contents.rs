//! What a symbol holds once its format word is known: bytes, each in its block.

use itertools::Itertools;
use qrcode::bits::Bits;
use qrcode::ec::construct_codewords;
use qrcode::{EcLevel, Version};

use super::symbol::{Mask, Place, Symbol};
use crate::algebra::Element;

/// One Reed–Solomon block.
#[derive(Clone, Debug)]
pub struct Block {
    /// The indices of its bytes among the symbol's, in order.
    pub bytes: Vec<usize>,
    /// How many of those are data.
    pub data: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Owner {
    pub block: usize,
    pub position: usize,
}

#[derive(Debug)]
pub struct Contents {
    pub unmasked: Symbol,
    /// The modules that the mask inverts.
    pub masked: Vec<Place>,
    pub blocks: Vec<Block>,
    /// For each byte.
    pub owners: Vec<Owner>,
    places: Vec<Place>,
}

impl Contents {
    pub fn new(symbol: &Symbol, level: EcLevel, mask: &Mask) -> Contents {
        let places = symbol.data_places();
        let masked = places.iter().copied().filter(|&(i, j)| (mask.inverts)(i, j)).collect_vec();
        let blocks = blocks(Version::Normal(symbol.version() as i16), level);
        let dealt = blocks.iter().enumerate().flat_map(|(block, own)| {
            own.bytes.iter().enumerate().map(move |(position, &byte)| (byte, Owner { block, position }))
        });
        let owners = dealt.sorted_by_key(|&(byte, _)| byte).map(|(_, owner)| owner).collect();
        Contents { unmasked: symbol.inverted_at(&masked), masked, blocks, owners, places }
    }

    /// A byte's modules, from its highest bit.
    pub fn places(&self, byte: usize) -> &[Place] {
        &self.places[8 * byte..][..8]
    }

    /// Nothing, if one of its modules is erased.
    pub fn byte(&self, byte: usize) -> Option<Element> {
        let mut bits = self.places(byte).iter().map(|&place| self.unmasked.get(place));
        bits.try_fold(0, |value, bit| Some(value << 1 | u32::from(bit?))).map(Element)
    }
}

/// The blocks take the data bytes in turn, the longer ones last, and then the check bytes in turn.
fn blocks(version: Version, level: EcLevel) -> Vec<Block> {
    let data = Bits::new(version).max_len(level).unwrap_or(0) / 8;
    // The `qrcode` crate keeps its table of block sizes private. But the blocks are interleaved, so the position
    // at which it puts the first block's second byte equals the number of blocks.
    let marked = (0..data).map(|i| u8::from(i == 1)).collect_vec();
    let (interleaved, checks) = construct_codewords(&marked, version, level).unwrap_or_default();
    let count = interleaved.iter().position(|&byte| byte == 1).unwrap_or(1);
    let short = data / count;
    let shorter_blocks = count - data % count;
    let block = |i: usize| {
        let extra = i.checked_sub(shorter_blocks).map(|longer| short * count + longer);
        let own = (0..short).map(|j| j * count + i).chain(extra);
        Block { data: own.clone().count(), bytes: own.chain((data + i..data + checks.len()).step_by(count)).collect() }
    };
    (0..count).map(block).collect()
}
