//! All that lies between a message and the channel: a code, an interleaver, a randomiser, a marker and an inner code.
//! `decode` steps through one frame of a chain, `scan` runs it over a capture, and `encode` makes one.

mod randomising;
mod reading;
mod receiving;
mod sender;
mod sending;
#[cfg(test)]
mod tests;

use itertools::Itertools;

pub use randomising::{RandomiserCheck, RandomiserVerdict, watch, with_randomiser_check};
pub use reading::{Medium, OF_THE_STREAM, build_chain, has_stream, is_chain, refuse_for_other_tasks};
pub use receiving::{bits_or_bytes, decode_chain};
pub use sender::Sender;
pub use sending::encode_chain;

use super::code::Code;
use super::kinds::Scheme;
use super::{Key, Spec, pocsag, remarks, usage};
use crate::algebra::Element;
use crate::codes::interleaver::ConvolutionalInterleaver;
use crate::codes::marker::{Marker, MarkerMatch};
use crate::codes::randomiser::{GROUP, Randomiser};
use crate::codes::{Bits, Framing, Received};
use crate::scene::Quantity;
use crate::text::Text;
use crate::timeline::Recorder;

pub struct Chain {
    /// A convolutional code that runs on from frame to frame.
    pub stream: Option<Framing>,
    pub marker: Option<Marker>,
    /// The most wrong bits in a marker, if the reader says.
    pub tolerance: Option<usize>,
    pub forney: Option<ConvolutionalInterleaver>,
    /// What is added to a frame's codewords, and as many bits of it as they have.
    pub randomiser: Option<(Randomiser, Bits)>,
    /// What is added to each message of a group, before it is encoded.
    pub dispersal: Option<[Bits; GROUP]>,
    /// The codewords in a frame.
    pub words: usize,
    pub is_interleaved: bool,
    /// Whether a bit follows each word, to make its parity even.
    pub has_parity: bool,
    pub symbol_bits: usize,
    pub code: Code,
    pub scheme: Scheme,
    /// The description of the code alone.
    pub word_spec: Spec,
    /// From a soft value to its log-likelihood ratio.
    pub gain: f64,
}

/// A decoded word, in the order in which it is sent.
#[derive(Clone, Debug)]
pub struct DecodedWord {
    pub message: Vec<Element>,
    pub codeword: Vec<Element>,
    /// The symbols that were changed, a parity bit included.
    pub positions: Vec<usize>,
    /// Why the message is only a guess, if it is.
    pub doubt: Option<Text>,
}

impl Chain {
    /// The symbols that are sent for each word.
    pub fn word_length(&self) -> usize {
        self.scheme.n + usize::from(self.has_parity)
    }

    /// What was assumed about its code, and which of its keys have no effect.
    pub fn remarks(&self, spec: &Spec) -> Vec<String> {
        let usage = self.scheme.usage(&self.code, false);
        let of_chain = [Key::Interleave, Key::Length, Key::Decision, Key::Variance, Key::Ebn0];
        let unused = usage::unused(&spec.clone().without(&of_chain), usage);
        remarks::on_usage(&self.word_spec, usage).into_iter().chain(remarks::on_unused(&unused)).collect()
    }

    /// The bits of a frame's words.
    pub fn body_bits(&self) -> usize {
        self.words * self.word_length() * self.symbol_bits
    }

    /// The bits of the marker that stand before them.
    pub fn lead(&self) -> usize {
        self.marker.as_ref().map_or(0, Marker::lead)
    }

    /// The bits from the start of one frame to the next, before any inner code.
    pub fn period(&self) -> usize {
        self.lead() + self.body_bits()
    }

    /// The bits from a frame's first to its last.
    pub fn reach(&self) -> usize {
        let last = |forney: ConvolutionalInterleaver| 8 * forney.longest_delay();
        self.period() + self.forney.map_or(0, last)
    }

    /// The bits that are sent for so many of those.
    pub fn sent_bits(&self, bits: usize) -> usize {
        self.stream.as_ref().map_or(bits, |stream| stream.bits_in(bits))
    }

    /// The bits of message in each bit that is sent.
    pub fn rate(&self) -> f64 {
        let inner = self.stream.as_ref().map(Framing::rate).map_or(1.0, |(k, n)| k as f64 / n as f64);
        inner * (self.words * self.scheme.k * self.symbol_bits) as f64 / self.period() as f64
    }

    /// The ways in which a capture can start within the inner code's pattern: so many values in, and whether negated.
    pub fn phases(&self) -> Vec<(usize, bool)> {
        let Some(stream) = &self.stream else { return vec![(0, false)] };
        // Where every generator has an odd number of taps, an inverted stream decodes to the inverted bits.
        let is_transparent = stream.code().generator()[0].iter().all(|g| g.terms().count() % 2 == 1);
        let signs = if is_transparent { &[false][..] } else { &[false, true] };
        (0..stream.rate().1).cartesian_product(signs.iter().copied()).collect()
    }

    /// Where, among the symbols of a frame whose words have so many each, one of a word's is.
    #[inline]
    pub fn place(&self, word: usize, symbol: usize, length: usize) -> usize {
        if self.is_interleaved { symbol * self.words + word } else { word * length + symbol }
    }

    /// One word's share of a frame, or of its message.
    pub fn share<T: Clone>(&self, frame: &[T], word: usize, width: usize) -> Vec<T> {
        let length = frame.len() / width / self.words;
        (0..length).flat_map(|symbol| &frame[self.place(word, symbol, length) * width..][..width]).cloned().collect()
    }

    /// The frame that has these shares.
    pub fn joined(&self, words: &[Vec<Element>]) -> Vec<Element> {
        if self.is_interleaved {
            (0..words[0].len()).flat_map(|symbol| words.iter().map(move |word| word[symbol])).collect()
        } else {
            words.concat()
        }
    }

    /// The words of the frame whose marker is seen, the right way up and in order, but still randomised.
    pub fn body(&self, bits: &Bits, seen: MarkerMatch) -> Bits {
        let whole = |from: usize| bits.part(seen.at + from..bits.len().min(seen.at + self.reach()), seen.is_inverted);
        match self.forney {
            None => whole(self.lead()),
            Some(forney) => {
                forney.gathered(whole(0).whole_bytes(), self.period() / 8).part(self.lead()..self.period(), false)
            }
        }
    }

    /// The words with the randomiser's sequence added, or taken off.
    pub fn randomised(&self, body: Bits) -> Bits {
        if let Some((_, sequence)) = &self.randomiser { body.plus(sequence) } else { body }
    }

    /// The ratios of a frame's words, from the values that arrived for them.
    pub fn ratios(&self, values: impl Iterator<Item = f64>, gain: f64, is_inverted: bool) -> Vec<f64> {
        let is_flipped =
            |i: usize| is_inverted != self.randomiser.as_ref().is_some_and(|(_, sequence)| sequence.bit(i));
        values.enumerate().map(|(i, value)| gain * if is_flipped(i) { -value } else { value }).collect()
    }

    /// Whether a short last block can be a shortened codeword.
    pub fn can_shorten(&self) -> bool {
        let is_systematic = |code: &crate::codes::Cyclic| code.encoding() == crate::codes::Encoding::Systematic;
        self.marker.is_none()
            && self.stream.is_none()
            && self.forney.is_none()
            && !self.has_parity
            && !self.scheme.is_soft
            && (self.is_interleaved || self.words == 1)
            && self.code.block().and_then(|block| block.code.as_cyclic()).is_some_and(is_systematic)
    }

    /// The codeword of a message, both as they are sent. A short message gives a shortened codeword.
    pub fn encode_word(&self, message: &[Element]) -> Vec<Element> {
        let Scheme { layout, n, k, encode, .. } = &self.scheme;
        let mut held = layout.arrange(message);
        held.resize(*k, Element::ZERO);
        let mut word = layout.arrange(&encode(&held)[..n - (k - message.len())]);
        word.extend(self.has_parity.then(|| pocsag::parity(&word)));
        word
    }

    /// Decodes a word as it is sent, which is short if it is shortened. `ratios` are for a soft decoder.
    /// The result is tested for doubt only if `may_doubt` is set.
    pub fn decode_word(
        &self,
        word: &[Option<Element>],
        ratios: Option<&[f64]>,
        may_doubt: bool,
    ) -> Option<DecodedWord> {
        let Scheme { layout, n, k, decode, script, .. } = &self.scheme;
        let dropped = self.word_length() - word.len();
        let mut held = layout.arrange(&word[..n - dropped]);
        held.resize(*n, Some(Element::ZERO));
        let received = match ratios {
            None => held.into_iter().collect(),
            Some(ratios) => Received::soft(&self.scheme.symbols.field, &layout.arrange(&ratios[..*n])).ok()?,
        };
        let (message, doubt) = match script {
            Some(script) if may_doubt => {
                let mut out = Recorder::default();
                script(&mut out, &received).ok()?;
                (layout.arrange(out.report.symbols(Quantity::Message)?), out.report.reason.take())
            }
            _ => (decode(&received).ok()?, None),
        };
        let (message, padding) = message.split_at(k - dropped);
        let message = layout.arrange(message);
        let codeword = self.encode_word(&message);
        let positions = codeword.iter().zip(word).positions(|(&sent, &got)| Some(sent) != got).collect_vec();
        let is_trusted = !self.has_parity || positions.len() <= pocsag::RADIUS;
        (is_trusted && padding.iter().all(|symbol| symbol.is_zero())).then_some(DecodedWord {
            message,
            codeword,
            positions,
            doubt,
        })
    }
}
