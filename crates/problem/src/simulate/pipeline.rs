//! A code with its decoder, and the fast path that can stand for them.

use crate::algebra::Field;
use crate::codes::Turbo;
use crate::fast::{FastPath, gf256, ldpc, polar, turbo, viterbi};
use crate::model::Block;
use crate::problem::code::Code;
use crate::problem::decode::{self, needs_ratios};
use crate::problem::decoders::Guarantee;
use crate::problem::input::raw::width_in_bits;
use crate::problem::kinds::Scheme;
use crate::problem::kinds::turbo::Settings;
use crate::problem::{Spec, message_passing};

pub struct Pipeline {
    pub code: Code,
    pub scheme: Scheme,
    pub fast: Option<FastPath>,
    /// Whether the decoder is given log-likelihood ratios. The Viterbi decoder of a convolutional code takes raw
    /// samples.
    pub takes_ratios: bool,
}

impl Pipeline {
    /// Decoders with the same `Reach` correct the same words, so one fast path can replace any of them.
    pub fn new(code: Code, mut scheme: Scheme, spec: &Spec) -> Pipeline {
        let fast = match (scheme.reach, code.block(), code.framing()) {
            (Guarantee::Checks, Some(block), _) => gf256::Codec::new(&block.code).map(FastPath::Bytes),
            (Guarantee::Nearest, _, Some(framing)) => {
                viterbi::Codec::new(framing, framing.steps_in(scheme.n)).map(FastPath::Viterbi)
            }
            (Guarantee::Graph, Some(block), _) => ldpc_codec(spec, block, scheme.is_soft).map(|codec| {
                let decoder = codec.clone();
                scheme.decode = Box::new(move |received| decoder.by_engine(received));
                FastPath::Ldpc(codec)
            }),
            _ => match &code {
                Code::Turbo(named) => turbo_codec(spec, &named.code).map(FastPath::Turbo),
                Code::Block(block, _) => polar_codec(spec, block).map(FastPath::Polar),
                _ => None,
            },
        };
        let is_viterbi = code.framing().is_some() && !spec.decoder_name().is_some_and(needs_ratios);
        Pipeline { takes_ratios: scheme.is_soft && !is_viterbi, code, scheme, fast }
    }

    pub fn field(&self) -> &Field {
        &self.scheme.symbols.field
    }

    pub fn symbol_bits(&self) -> usize {
        width_in_bits(self.field())
    }

    pub fn message_bits(&self) -> usize {
        self.scheme.k * self.symbol_bits()
    }

    /// The number of frames in a batch. It depends only on the code, so that the results are the same on every machine.
    pub fn batch(&self) -> u64 {
        if let Some(FastPath::Ldpc(codec)) = &self.fast {
            return codec.batch();
        }
        if let Some(FastPath::Turbo(_)) = self.fast {
            return ((1 << 17) / self.scheme.n).clamp(1, 256).next_multiple_of(turbo::LANES) as u64;
        }
        let frames = |symbols: usize| (symbols / self.scheme.n).clamp(1, 256);
        (if self.fast.is_some() { frames(1 << 18).next_multiple_of(viterbi::LANES) } else { frames(1 << 14) }) as u64
    }
}

/// The fast path for belief propagation, if the keys ask for that.
fn ldpc_codec(spec: &Spec, block: &Block, is_soft: bool) -> Option<ldpc::Codec> {
    let algorithm = decode::decoder(spec, block, is_soft).ok()?.algorithm;
    let passing = message_passing::passing(spec, algorithm.name).ok()??;
    ldpc::Codec::new(&block.code, passing, decode::certainty(spec, algorithm, &block.code).ok()??)
}

fn turbo_codec(spec: &Spec, code: &Turbo) -> Option<turbo::Codec> {
    let Settings { algorithm, summation, iterations, scale } = Settings::read(spec, code).ok()?;
    let certainty = decode::certainty_at(spec, algorithm, (code.k(), code.n())).ok()??;
    turbo::Codec::new(code, summation, iterations, scale, certainty)
}

/// The fast path for successive cancellation, if the keys ask for that.
fn polar_codec(spec: &Spec, block: &Block) -> Option<polar::Codec> {
    let code = block.code.as_polar()?;
    let algorithm = decode::decoder(spec, block, true).ok()?.algorithm;
    if algorithm.name != "sc" {
        return None;
    }
    Some(polar::Codec::new(
        code,
        spec.check_rule.unwrap_or_default(),
        decode::certainty(spec, algorithm, &block.code).ok()??,
    ))
}
