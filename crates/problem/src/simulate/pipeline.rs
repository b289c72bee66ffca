//! A code with its decoder, and the fast path that can stand for them.

use std::ops::Deref;

use super::{gf256, ldpc, polar, turbo, viterbi};
use crate::algebra::Field;
use crate::problem::code::Code;
use crate::problem::decode::needs_ratios;
use crate::problem::decoders::Reach;
use crate::problem::kinds::Scheme;
use crate::problem::raw::width_in_bits;
use crate::problem::source::Source;

pub enum FastPath {
    Bytes(gf256::Codec),
    Viterbi(viterbi::Codec),
    Ldpc(ldpc::Codec),
    Turbo(turbo::Codec),
    Polar(polar::Codec),
}

pub struct Pipeline {
    pub code: Code,
    scheme: Scheme,
    pub fast: Option<FastPath>,
    /// Whether the decoder is given log-likelihood ratios. On a frame, Viterbi's takes the samples as they are.
    pub takes_ratios: bool,
}

impl Deref for Pipeline {
    type Target = Scheme;
    fn deref(&self) -> &Scheme {
        &self.scheme
    }
}

impl Pipeline {
    /// Decoders of one reach correct the same words, so a fast path can stand for any of them.
    pub fn new(code: Code, mut scheme: Scheme, keys: &Source) -> Pipeline {
        let fast = match (scheme.reach, code.block(), code.framing()) {
            (Reach::Checks, Some(block), _) => gf256::Codec::new(&block.code).map(FastPath::Bytes),
            (Reach::Nearest, _, Some(framing)) => {
                viterbi::Codec::new(framing, framing.steps_in(scheme.n)).map(FastPath::Viterbi)
            }
            (Reach::Graph, Some(block), _) => {
                keys.aside(|keys| ldpc::Codec::new(keys, block, scheme.is_soft)).map(|codec| {
                    let decoder = codec.clone();
                    scheme.decode = Box::new(move |received, _| decoder.by_engine(received));
                    FastPath::Ldpc(codec)
                })
            }
            _ => match &code {
                Code::Turbo(named) => keys.aside(|keys| turbo::Codec::new(keys, &named.code)).map(FastPath::Turbo),
                Code::Block(block, _) => keys.aside(|keys| polar::Codec::new(keys, block)).map(FastPath::Polar),
                _ => None,
            },
        };
        let is_viterbi = code.framing().is_some() && !keys.typed("algorithm").is_some_and(needs_ratios);
        Pipeline { takes_ratios: scheme.is_soft && !is_viterbi, code, scheme, fast }
    }

    pub fn field(&self) -> &Field {
        &self.symbols.field
    }

    pub fn symbol_bits(&self) -> usize {
        width_in_bits(self.field())
    }

    pub fn message_bits(&self) -> usize {
        self.k * self.symbol_bits()
    }

    /// The frames that are counted together. It depends on the code alone, so that it cannot change the counts.
    pub fn batch(&self) -> u64 {
        if let Some(FastPath::Ldpc(codec)) = &self.fast {
            return codec.batch();
        }
        if let Some(FastPath::Turbo(_)) = self.fast {
            return ((1 << 17) / self.n).clamp(1, 256).next_multiple_of(turbo::LANES) as u64;
        }
        let frames = |symbols: usize| (symbols / self.n).clamp(1, 256);
        (if self.fast.is_some() { frames(1 << 18).next_multiple_of(viterbi::LANES) } else { frames(1 << 14) }) as u64
    }
}
