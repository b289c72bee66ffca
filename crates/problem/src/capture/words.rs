//! Decodes the frame at a place: by the fast path for bytes, and otherwise by the engine.

use std::array;

use super::finding::{Frame, Place};
use super::pager::Pages;
use super::reel::Reel;
use crate::algebra::Element;
use crate::codes::marker::Sighting;
use crate::codes::randomiser::{Randomiser, SYNC_BYTE, shows_through};
use crate::codes::{Bits, chance};
use crate::notation::Order;
use crate::problem::chain::Chain;
use crate::problem::decoders::Reach;
use crate::problem::raw::width_in_bytes;
use crate::simulate::gf256::Codec;
use crate::simulate::lanes::{Job, Lanes, dispatch};
use crate::timeline::Outcome;

/// A frame is surely one if noise would decode as well less than once in 2 to this power.
const CONVINCING: f64 = 16.0;

pub struct Words<'a> {
    chain: &'a Chain,
    fast: Option<Fast>,
    /// By the errors in a word, −log₂ of the chance that noise would fit as well.
    evidence: Vec<f64>,
    /// CCSDS's sequence, where it could hide in the messages.
    hidden: Option<Bits>,
    pages: Pages,
}

struct Fast {
    codec: Codec,
    /// The element that each byte stands for, and the reverse.
    elements: [u8; 256],
    bytes: [u8; 256],
}

pub struct Decoded {
    pub frame: Frame,
    pub is_convincing: bool,
    /// The corrections that run from the first or the last symbol of a word, if rotating a codeword gives another.
    pub errors_at_ends: usize,
    /// The message of each word, if there is one, where the words are a pager's.
    pager_words: Vec<Option<u32>>,
}

/// What was corrected in one word.
#[derive(Clone, Copy)]
struct Corrections {
    count: usize,
    at_ends: usize,
}

impl Corrections {
    #[inline]
    fn of(count: usize, length: usize, is_changed: impl Fn(usize) -> bool) -> Corrections {
        let (first, last) =
            ((0..length).take_while(|&i| is_changed(i)), (0..length).rev().take_while(|&i| is_changed(i)));
        Corrections { count, at_ends: count.min(first.count() + last.count()) }
    }
}

struct Correct<'a>(&'a Codec, &'a mut [u8]);

impl Job for Correct<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        self.0.decode(lanes, self.1)
    }
}

impl<'a> Words<'a> {
    pub fn new(chain: &'a Chain, is_ccsds: bool) -> Words<'a> {
        let (a, n, k) = (&chain.scheme.symbols, chain.word_length(), chain.scheme.k);
        let block = chain.code.block().filter(|_| chain.scheme.reach == Reach::Checks && chain.symbol_bits == 8);
        let fast = block.and_then(|block| Codec::new(&block.code)).map(|codec| Fast {
            codec,
            elements: array::from_fn(|byte| a.with_integer(byte as u32).unwrap_or_default().value() as u8),
            bytes: array::from_fn(|element| a.integer(Element(element as u32)) as u8),
        });
        let evidence =
            (0..=(n - k).min(1024)).map(|errors| chance::evidence(a.field.size(), n, (n - k) as f64, errors)).collect();
        let hidden = is_ccsds.then(|| Randomiser::CCSDS.bits(chain.body_bits()));
        Words { chain, fast, evidence, hidden, pages: Pages::default() }
    }

    pub fn decode(&self, reel: &mut Reel, mut place: Place) -> Decoded {
        let (chain, step) = (self.chain, place.seen.at);
        let missing = place.dropped * chain.words * chain.symbol_bits;
        let (bits, start) = reel.bits(place.track, step..step + chain.reach() - missing);
        let body = chain.randomised(
            chain.body(bits, Sighting { at: step - start, ..place.seen }).start(chain.body_bits() - missing),
        );
        let mut pager_words = Vec::new();
        let (errors, mut message) = match &self.fast {
            Some(fast) => self.by_fast_path(fast, body.whole_bytes()),
            None => {
                let own = step + chain.lead()..step + chain.period();
                let values = chain.scheme.is_soft.then(|| reel.tape.values(own).into_iter().map(f64::from));
                self.by_engine(
                    &body,
                    values.map(|values| chain.ratios(values, place.seen.is_inverted)),
                    &mut pager_words,
                )
            }
        };
        let mut failed_words: Vec<usize> = (0..errors.len()).filter(|&word| errors[word].is_none()).collect();
        if let Some(masks) = chain.dispersal.as_ref().filter(|_| failed_words.is_empty()) {
            // The corrected sync byte is surer than the ones that arrived. A run of zeros is a codeword, but has none.
            match message.whole_bytes()[0] {
                SYNC_BYTE => place.seen.packet = place.seen.packet.max(1),
                byte if byte == !SYNC_BYTE => place.seen.packet = 0,
                _ => failed_words.push(0),
            }
            message = message.plus(&masks[place.seen.packet]);
        }
        let evidence: f64 =
            errors.iter().flatten().map(|word| self.evidence.get(word.count).map_or(0.0, |bits| bits.max(0.0))).sum();
        let rotates =
            place.dropped == 0 && chain.code.block().is_some_and(|block| block.code.is_closed_under_rotation());
        let errors_at_ends =
            errors.iter().flatten().filter(|_| rotates && evidence >= CONVINCING).map(|word| word.at_ends).sum();
        let errors = errors.iter().flatten().map(|word| word.count).sum();
        let (outcome, message) = match (failed_words.is_empty(), errors) {
            (false, _) => (Outcome::Failed, Bits::default()),
            (true, 0) => (Outcome::Clean, message),
            (true, _) => (Outcome::Corrected, message),
        };
        let is_convincing = outcome.is_success() && evidence >= CONVINCING;
        Decoded {
            frame: Frame { place, outcome, errors, failed_words, message, ..Frame::default() },
            is_convincing,
            errors_at_ends,
            pager_words,
        }
    }

    /// The errors of each word, unless it fails, and the frame's message.
    fn by_fast_path(&self, fast: &Fast, body: &[u8]) -> (Vec<Option<Corrections>>, Bits) {
        let chain = self.chain;
        let (n, checks, length) = (chain.scheme.n, chain.scheme.n - chain.scheme.k, body.len() / chain.words);
        let (is_descending, kept) = (chain.scheme.layout.order == Order::Descending, length - checks);
        let index = |symbol: usize| if is_descending { length - 1 - symbol } else { symbol };
        let stride = chain.place(0, 1, length);
        // The message is taken as it arrived, and then mended.
        let (first, mut message) = (if is_descending { 0 } else { checks }, Vec::with_capacity(chain.words * kept));
        for rows in body.chunks(stride * length) {
            message.extend_from_slice(&rows[first * stride..][..kept * stride]);
        }
        let decode = |word: usize| {
            let (mut arrived, own) = ([0; 256], &body[chain.place(word, 0, length)..]);
            for symbol in 0..length {
                arrived[symbol % 256] = fast.elements[usize::from(own[symbol * stride])];
            }
            if is_descending {
                arrived[..length].reverse();
            }
            let (mut held, mut count) = (arrived, 0);
            // A correction among the symbols that were never sent is none.
            if !dispatch(Correct(&fast.codec, &mut held[..n])) || held[length..] != arrived[length..] {
                return None;
            }
            for eighth in 0..256 / 8 {
                let eight = |bytes: &[u8; 256]| u64::from_le_bytes(bytes.as_chunks().0[eighth]);
                let mut changed = eight(&held) ^ eight(&arrived);
                while changed != 0 {
                    let byte = changed.trailing_zeros() as usize / 8;
                    let i = 8 * eighth + byte;
                    if i >= checks {
                        message[chain.place(word, index(i) - first, kept)] = fast.bytes[usize::from(held[i])];
                    }
                    (changed, count) = (changed & !(0xFF << (8 * byte)), count + 1);
                }
            }
            Some(Corrections::of(count, length, |i| held[i] != arrived[i]))
        };
        ((0..chain.words).map(decode).collect(), Bits::of_bytes(message))
    }

    fn by_engine(
        &self,
        body: &Bits,
        ratios: Option<Vec<f64>>,
        pager_words: &mut Vec<Option<u32>>,
    ) -> (Vec<Option<Corrections>>, Bits) {
        let (chain, a) = (self.chain, &self.chain.scheme.symbols);
        let symbols = a.unpacked(body, chain.symbol_bits);
        let decode = |word: usize| {
            let ratios = ratios.as_ref().map(|ratios| chain.share(ratios, word, 1));
            chain.decode_word(&chain.share(&symbols, word, 1), ratios.as_deref())
        };
        let words: Vec<_> = (0..chain.words).map(decode).collect();
        if chain.has_parity && chain.marker.is_some() {
            pager_words
                .extend(words.iter().map(|word| Some(Bits::of_word(&word.as_ref()?.message).number(0..21) as u32)));
        }
        let errors = words
            .iter()
            .map(|word| {
                let positions = &word.as_ref()?.positions;
                Some(Corrections::of(positions.len(), symbols.len() / chain.words, |i| {
                    positions.binary_search(&i).is_ok()
                }))
            })
            .collect();
        let messages: Option<Vec<_>> = words.into_iter().map(|word| Some(word?.message)).collect();
        (
            errors,
            messages.map(|messages| a.packed(&chain.joined(&messages), width_in_bytes(&a.field))).unwrap_or_default(),
        )
    }

    /// Whether CCSDS's sequence shows through a message.
    pub fn is_randomised(&self, message: &Bits) -> bool {
        self.hidden.as_ref().is_some_and(|sequence| shows_through(message.whole_bytes(), sequence.whole_bytes()))
    }

    /// The calls in a pager's batch. `goes_on` says that it comes straight after the last.
    pub fn calls(&mut self, decoded: &Decoded, goes_on: bool) -> Vec<String> {
        self.pages.read(&decoded.pager_words, goes_on)
    }
}
