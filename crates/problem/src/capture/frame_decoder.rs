//! Decodes the frame at a given location. Codes over bytes use the fast path, and all others use the engine.

use std::array;

use super::bit_stream::BitStream;
use super::gain::scaled_variance;
use super::pocsag::CallParser;
use super::scan_item::{FrameLocation, ScannedFrame};
use crate::algebra::Element;
use crate::codes::fit::Fit;
use crate::codes::marker::MarkerMatch;
use crate::codes::randomiser::SYNC_BYTE;
use crate::codes::{Bits, chance};
use crate::fast::gf256::Codec;
use crate::notation::Order;
use crate::problem::chain::Chain;
use crate::problem::decoders::Guarantee;
use crate::problem::input::raw::width_in_bytes;
use crate::problem::kinds::Scheme;
use crate::timeline::Outcome;

/// A decode is convincing if the chance that noise would decode as well is below 2 to the power of minus this.
const CONVINCING: f64 = 16.0;
/// The score of a frame that does not decode.
const FAILURE_SCORE: f64 = -2.0;
const SILENCE: &str = "too many of its values are 0 to carry a message, so it is probably silence";

pub struct FrameDecoder<'a> {
    chain: &'a Chain,
    fast: Option<ByteCodec>,
    /// Indexed by the number of errors in a word: −log₂ of the chance that noise would decode as well.
    evidence: Vec<f64>,
    /// The assumed noise variance at a signal amplitude of 1. It is set only if each frame's gain must be normalised.
    assumed_noise: Option<f64>,
    /// Whether every cyclic shift of a codeword is also a codeword.
    is_cyclic: bool,
    call_parser: CallParser,
}

struct ByteCodec {
    codec: Codec,
    /// Tables from a byte to its field element, and back.
    elements: [u8; 256],
    bytes: [u8; 256],
}

pub struct DecodedFrame {
    pub frame: ScannedFrame,
    pub confidence: Confidence,
    /// For POCSAG, the 21 message bits of each codeword, or `None` where it failed.
    pager_words: Vec<Option<u32>>,
}

/// The evidence from a decode that a frame was really sent at this location.
#[derive(Clone, Copy)]
pub struct Confidence {
    /// The evidence, in bits, for a frame rather than noise. It is slightly negative if the frame does not decode.
    pub score: f64,
    pub is_clean: bool,
    /// Whether it failed, or its decoder doubts it.
    pub is_lost: bool,
    /// Whether noise would hardly ever decode as well.
    pub is_convincing: bool,
    /// Whether its message is constant. Such a word fits many codes, at any shift.
    pub is_constant: bool,
    /// Whether symbols were corrected at the ends of a word, which is typical of a frame that is misaligned by a few
    /// symbols.
    pub has_edge_errors: bool,
}

impl Confidence {
    pub fn is_sure(self) -> bool {
        self.is_convincing && !self.is_constant && !self.has_edge_errors
    }
}

/// The result of decoding all the words of one frame.
#[derive(Default)]
struct DecodedWords {
    /// The corrections to each word, or `None` where it failed.
    corrections: Vec<Option<Corrections>>,
    message: Bits,
    /// The evidence, in bits, from the soft values. It is more accurate than an estimate from the number of errors.
    soft_evidence: Option<f64>,
    doubt: Option<String>,
    pager_words: Vec<Option<u32>>,
}

/// What was corrected in one word.
#[derive(Clone, Copy)]
struct Corrections {
    count: usize,
    has_edge_errors: bool,
}

impl<'a> FrameDecoder<'a> {
    pub fn new(chain: &'a Chain, assumed_noise: Option<f64>) -> FrameDecoder<'a> {
        let (a, n, k) = (&chain.scheme.symbols, chain.word_length(), chain.scheme.k);
        let is_byte_code = chain.scheme.reach == Guarantee::Checks && chain.symbol_bits == 8;
        let block = if is_byte_code { chain.code.block() } else { None };
        let fast = block.and_then(|block| Codec::new(&block.code)).map(|codec| ByteCodec {
            codec,
            elements: array::from_fn(|byte| a.with_integer(byte as u32).unwrap_or_default().value() as u8),
            bytes: array::from_fn(|element| a.integer(Element(element as u32)) as u8),
        });
        let evidence =
            (0..=(n - k).min(1024)).map(|errors| chance::evidence(a.field.size(), n, (n - k) as f64, errors)).collect();
        let is_cyclic = chain.code.block().is_some_and(|block| block.code.is_closed_under_rotation());
        FrameDecoder { chain, fast, evidence, assumed_noise, is_cyclic, call_parser: CallParser::default() }
    }

    /// Whether a frame that is misaligned by a few symbols may still decode.
    pub fn survives_shifts(&self) -> bool {
        self.is_cyclic || self.chain.code.framing().is_some()
    }

    /// The smallest such misalignment, in bits.
    pub fn shift_unit(&self) -> usize {
        self.chain.code.framing().map_or(self.chain.symbol_bits, |framing| framing.rate().1)
    }

    pub fn decode(&self, bit_stream: &mut BitStream, location: FrameLocation) -> DecodedFrame {
        self.decoded(bit_stream, location, true)
    }

    /// Like `decode`, but skips the test of whether the decoder's result is doubtful.
    pub fn decode_without_doubt(&self, bit_stream: &mut BitStream, location: FrameLocation) -> DecodedFrame {
        self.decoded(bit_stream, location, false)
    }

    fn decoded(&self, bit_stream: &mut BitStream, mut location: FrameLocation, may_doubt: bool) -> DecodedFrame {
        let (chain, step) = (self.chain, location.marker_match.at);
        let missing = location.shortened_by * chain.words * chain.symbol_bits;
        let (bits, start) = bit_stream.bits(location.phase, step..step + chain.reach() - missing);
        let body = chain.randomised(
            chain
                .body(bits, MarkerMatch { at: step - start, ..location.marker_match })
                .start(chain.body_bits() - missing),
        );
        let DecodedWords { corrections: errors, mut message, soft_evidence, doubt, pager_words } = match &self.fast {
            Some(fast) => self.by_fast_path(fast, body.whole_bytes()),
            None if chain.scheme.is_soft => {
                let values = bit_stream.samples.values(step + chain.lead()..step + chain.period());
                let gain = self.assumed_noise.map_or(chain.gain, |noise| 2.0 / scaled_variance(&values, noise));
                let ratios = chain.ratios(values.into_iter().map(f64::from), gain, location.marker_match.is_inverted);
                self.by_engine(&body, Some(ratios), may_doubt)
            }
            None => self.by_engine(&body, None, may_doubt),
        };
        let mut failed_words: Vec<usize> = (0..errors.len()).filter(|&word| errors[word].is_none()).collect();
        if let Some(masks) = &chain.dispersal
            && failed_words.is_empty()
        {
            // The corrected sync byte is more reliable than the received ones. An all-zero word is a codeword, but it
            // has no sync byte and so is not a packet.
            match message.whole_bytes()[0] {
                SYNC_BYTE => location.marker_match.packet = location.marker_match.packet.max(1),
                byte if byte == !SYNC_BYTE => location.marker_match.packet = 0,
                _ => failed_words.push(0),
            }
            message = message.plus(&masks[location.marker_match.packet]);
        }
        let of_count =
            |word: &Corrections| self.evidence.get(word.count).map_or(FAILURE_SCORE, |bits| bits.max(FAILURE_SCORE));
        let evidence = match soft_evidence {
            _ if location.shortened_by > 0 => {
                let Scheme { symbols, n, k, .. } = &chain.scheme;
                let of_word = |word: &Corrections| {
                    chance::evidence(symbols.field.size(), n - location.shortened_by, (n - k) as f64, word.count)
                };
                errors.iter().flatten().map(of_word).sum()
            }
            Some(bits) => bits,
            None => errors.iter().flatten().map(of_count).sum::<f64>(),
        };
        let has_edge_errors = location.shortened_by == 0
            && self.survives_shifts()
            && errors.iter().flatten().any(|word| word.has_edge_errors);
        let errors = errors.iter().flatten().map(|word| word.count).sum();
        let (outcome, message) = match (failed_words.is_empty(), errors) {
            (false, _) => (Outcome::Failed, Bits::default()),
            (true, 0) => (Outcome::Clean, message),
            (true, _) => (Outcome::Corrected, message),
        };
        let mut frame = ScannedFrame { location, outcome, errors, failed_words, message, ..ScannedFrame::default() };
        if let Some(reason) = doubt {
            frame.doubt(&reason);
        }
        let is_lost = !frame.outcome.is_success();
        let confidence = Confidence {
            score: if is_lost { FAILURE_SCORE } else { (evidence - 1.0).max(FAILURE_SCORE) },
            is_clean: frame.outcome == Outcome::Clean,
            is_lost,
            is_convincing: !is_lost && evidence >= CONVINCING,
            is_constant: !is_lost && self.is_constant(&frame.message),
            has_edge_errors: !is_lost && has_edge_errors,
        };
        DecodedFrame { frame, confidence, pager_words }
    }

    /// Whether each word's message repeats one symbol.
    fn is_constant(&self, message: &Bits) -> bool {
        let depth = if self.chain.is_interleaved { self.chain.words } else { 1 };
        let row = depth * width_in_bytes(&self.chain.scheme.symbols.field);
        if message.len() <= row {
            return message.iter().all(|bit| !bit);
        }
        (row..message.len()).all(|at| message.bit(at) == message.bit(at - row))
    }

    fn by_fast_path(&self, fast: &ByteCodec, body: &[u8]) -> DecodedWords {
        let chain = self.chain;
        let (n, checks, length) = (chain.scheme.n, chain.scheme.n - chain.scheme.k, body.len() / chain.words);
        let (is_descending, kept) = (chain.scheme.layout.order == Order::Descending, length - checks);
        let index = |symbol: usize| if is_descending { length - 1 - symbol } else { symbol };
        let stride = chain.place(0, 1, length);
        // Copy the received message symbols, and then apply the corrections to the copy.
        let (first, mut message) = (if is_descending { 0 } else { checks }, Vec::with_capacity(chain.words * kept));
        for rows in body.chunks(stride * length) {
            message.extend_from_slice(&rows[first * stride..][..kept * stride]);
        }
        let decode = |word: usize| {
            let (mut received, own) = ([0; 256], &body[chain.place(word, 0, length)..]);
            for symbol in 0..length {
                received[symbol % 256] = fast.elements[usize::from(own[symbol * stride])];
            }
            if is_descending {
                received[..length].reverse();
            }
            let (mut corrected, mut count) = (received, 0);
            // A correction in the shortened part, which was never sent, means that the decode has failed.
            if !fast.codec.decode(&mut corrected[..n]) || corrected[length..] != received[length..] {
                return None;
            }
            for eighth in 0..256 / 8 {
                let eight = |bytes: &[u8; 256]| u64::from_le_bytes(bytes.as_chunks().0[eighth]);
                let mut changed = eight(&corrected) ^ eight(&received);
                while changed != 0 {
                    let byte = changed.trailing_zeros() as usize / 8;
                    let i = 8 * eighth + byte;
                    if i >= checks {
                        message[chain.place(word, index(i) - first, kept)] = fast.bytes[usize::from(corrected[i])];
                    }
                    (changed, count) = (changed & !(0xFF << (8 * byte)), count + 1);
                }
            }
            Some(Corrections { count, has_edge_errors: [0, length - 1].iter().any(|&i| corrected[i] != received[i]) })
        };
        let corrections = (0..chain.words).map(decode).collect();
        DecodedWords { corrections, message: Bits::of_bytes(message), ..DecodedWords::default() }
    }

    fn by_engine(&self, body: &Bits, ratios: Option<Vec<f64>>, may_doubt: bool) -> DecodedWords {
        let (chain, a) = (self.chain, &self.chain.scheme.symbols);
        let (symbols, mut result) = (a.unpacked(body, chain.symbol_bits), DecodedWords::default());
        let mut messages = Vec::new();
        for index in 0..chain.words {
            let (word, ratios) =
                (chain.share(&symbols, index, 1), ratios.as_ref().map(|all| chain.share(all, index, 1)));
            let decoded = chain.decode_word(&word, ratios.as_deref(), may_doubt);
            if chain.has_parity && chain.marker.is_some() {
                result.pager_words.push(decoded.as_ref().map(|it| Bits::of_word(&it.message).number(0..21) as u32));
            }
            result.corrections.push(decoded.as_ref().map(|it| Corrections {
                count: it.positions.len(),
                has_edge_errors: self.has_edge_errors(&it.positions, word.len()),
            }));
            let Some(decoded) = decoded else { continue };
            if let Some(values) = &ratios {
                let fit = Fit { values, codeword: &decoded.codeword, k: chain.scheme.k };
                *result.soft_evidence.get_or_insert(0.0) += fit.evidence();
            }
            if ratios.is_some_and(|ratios| ratios.iter().filter(|&&ratio| ratio != 0.0).count() < chain.scheme.k) {
                result.doubt = Some(SILENCE.into());
            }
            result.doubt = result.doubt.or(decoded.doubt.map(|reason| reason.to_string()));
            messages.push(decoded.message);
        }
        if messages.len() == chain.words {
            result.message = a.packed(&chain.joined(&messages), width_in_bytes(&a.field));
        }
        result
    }

    /// Whether a word's corrections cluster at its ends. For a convolutional code, the ends are its first and last few
    /// trellis steps.
    fn has_edge_errors(&self, positions: &[usize], length: usize) -> bool {
        let Some(framing) = self.chain.code.framing() else {
            return positions.first() == Some(&0) || positions.last() == Some(&(length - 1));
        };
        let end = framing.bits_in(2 * (framing.code().memory() + 1)).min(length / 3);
        let in_middle = positions.iter().filter(|&&at| (end..length - end).contains(&at)).count();
        let expected = in_middle * 2 * end / (length - 2 * end);
        positions.len() - in_middle > 2 * expected + usize::from(in_middle > 0)
    }

    /// Returns the calls in a POCSAG batch. `is_continuation` means that it directly follows the previous batch.
    pub fn calls(&mut self, decoded: &DecodedFrame, is_continuation: bool) -> Vec<String> {
        self.call_parser.read(&decoded.pager_words, is_continuation)
    }
}
