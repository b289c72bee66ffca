//! Making frames and decoding them: by a fast path where there is one, and otherwise by the engine itself.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use itertools::Itertools;

use super::channel::{Channel, ERASED, Gaussian, Noise, Random, signed};
use super::statistics::{Counts, Fate, any_of, binomial, log_choose};
use super::{gf256, viterbi};
use crate::algebra::{Element, Field};
use crate::codes::{Framing, Received};
use crate::engine::table::CosetTable;
use crate::explain::block::concatenated::Concatenated;
use crate::explain::block::{Algorithm, Block, Decode, Decoding};
use crate::explain::scene::Value;
use crate::explain::timeline::Book;
use crate::explain::trellis::{self, Frame};
use crate::notation::Alphabet;

pub enum Decoder {
    Block(Box<Block>, &'static Algorithm, Decode),
    Concatenated(Arc<Concatenated>, [Decode; 2]),
    Trellis { framing: Framing, length: usize, soft: bool, depth: Option<usize> },
}

pub enum FastPath {
    Bytes(Box<gf256::Codec>),
    Viterbi(viterbi::Codec),
}

/// A code with its decoder.
pub struct Link {
    decoder: Decoder,
    pub field: Field,
    pub n: usize,
    k: usize,
    pub fast: Option<FastPath>,
}

impl Link {
    pub fn new(decoder: Decoder) -> Link {
        let (field, n, k, fast) = match &decoder {
            Decoder::Block(block, algorithm, _) => {
                let fast = ["euclid", "berlekamp-massey"]
                    .contains(&algorithm.names[0])
                    .then(|| gf256::Codec::new(&block.code))
                    .flatten();
                (
                    block.code.field().clone(),
                    block.code.n(),
                    block.code.k(),
                    fast.map(|codec| FastPath::Bytes(Box::new(codec))),
                )
            }
            Decoder::Concatenated(code, _) => (code.inner.code.field().clone(), code.n(), code.k(), None),
            Decoder::Trellis { framing, length, depth, .. } => {
                let steps = length / framing.code().k() + framing.tail();
                (
                    Field::binary(),
                    framing.bits_in(steps),
                    *length,
                    viterbi::Codec::new(framing, steps).filter(|_| depth.is_none()).map(FastPath::Viterbi),
                )
            }
        };
        Link { decoder, field, n, k, fast }
    }

    pub fn is_convolutional(&self) -> bool {
        matches!(self.decoder, Decoder::Trellis { .. })
    }

    pub fn message_bits(&self) -> usize {
        self.k * self.field.size().next_power_of_two().ilog2() as usize
    }

    /// The frames that are counted together. It depends on the code alone, so that it cannot change the counts.
    pub fn batch(&self) -> u64 {
        ((1 << 16) / self.n).clamp(1, 256).next_multiple_of(viterbi::LANES) as u64
    }

    /// The nominal rate, which leaves a tail out.
    fn rate(&self) -> f64 {
        let (k, n) =
            if let Decoder::Trellis { framing, .. } = &self.decoder { framing.rate() } else { (self.k, self.n) };
        k as f64 / n as f64
    }

    /// For each weight from 0, the share of the error patterns that the decoder gets wrong, where that is known.
    fn shares(&self, of_erasures: bool) -> Option<Vec<f64>> {
        const MOST_COSETS: usize = 1 << 16;
        let Decoder::Block(block, algorithm, _) = &self.decoder else { return None };
        let checks = match algorithm.names[0] {
            "euclid" | "berlekamp-massey" | "peterson" => block.code.checks()?.count(),
            "welch-berlekamp" | "gao" => self.n - self.k,
            "syndrome-table" if CosetTable::check_size(&block.code).ok()? <= MOST_COSETS => {
                let table = CosetTable::new(&block.code).ok()?;
                let leaders = (0..table.len()).filter_map(|row| table.weight(row)).counts();
                let patterns = |w: usize| {
                    libm::exp(log_choose(self.n, w) + w as f64 * libm::log(f64::from(self.field.size() - 1))).round()
                };
                return Some(
                    (0..=self.n)
                        .map(|w| 1.0 - leaders.get(&w).map_or(0.0, |&count| count as f64 / patterns(w)))
                        .collect(),
                );
            }
            _ => return None,
        };
        Some((0..=self.n).map(|w| f64::from(w > if of_erasures { checks } else { checks / 2 })).collect())
    }

    /// At each setting: the exact frame error rate, and the frame and bit error rates with no code.
    pub fn formulas(&self, channel: Channel, settings: &[f64]) -> Vec<(Option<f64>, Option<(f64, f64)>)> {
        let shares = self.shares(channel == Channel::Erasure);
        let q = f64::from(self.field.size());
        let width = self.message_bits() / self.k;
        let with = |p: f64| {
            shares.as_ref().map(|shares| {
                shares.iter().enumerate().map(|(w, share)| share * binomial(self.n, w, p)).sum::<f64>().min(1.0)
            })
        };
        let formula = |&at: &f64| match channel {
            Channel::Symbol => (with(at), Some((any_of(self.k, at), at * q / 2.0 / (q - 1.0)))),
            Channel::Erasure => (with(at), Some((any_of(self.k, at), at / 2.0))),
            Channel::Weight => (shares.as_ref().map(|shares| shares[at as usize]), None),
            Channel::Burst => (None, None),
            Channel::Awgn => {
                // A table's leaders differ in their bits, so their number alone is enough only over GF(2).
                let is_exact = width == 1 || shares.iter().flatten().all(|share| share.fract() == 0.0);
                let bare = Gaussian::flip_probability(at, 1.0);
                (
                    with(any_of(width, Gaussian::flip_probability(at, self.rate()))).filter(|_| is_exact),
                    Some((any_of(self.message_bits(), bare), bare)),
                )
            }
        };
        settings.iter().map(formula).collect()
    }
}

/// The frames of one point.
pub struct Source<'a> {
    link: &'a Link,
    pub noise: Noise,
    at: f64,
    seed: u64,
}

/// One frame, as the engine takes it.
pub struct Made {
    message: Vec<Element>,
    pub received: Received,
    /// For the Viterbi algorithm.
    pub values: Vec<i32>,
}

impl<'a> Source<'a> {
    pub fn new(link: &'a Link, channel: Channel, at: f64, seed: u64) -> Source<'a> {
        Source { link, noise: Noise::new(channel, at, link.rate()), at, seed }
    }

    pub fn random(&self, frame: u64) -> Random {
        Random::new(self.seed, self.at, frame)
    }

    pub fn is_soft(&self) -> bool {
        matches!(self.link.decoder, Decoder::Trellis { soft: true, .. })
    }

    /// Nothing, if it is stopped on the way.
    pub fn count(&self, frames: Range<u64>, stop: &AtomicBool) -> Option<Counts> {
        let mut counts = Counts::default();
        match (&self.link.fast, &self.noise) {
            (Some(FastPath::Viterbi(codec)), _) => codec.count(self, frames, &mut counts),
            (Some(FastPath::Bytes(codec)), noise) if !matches!(noise, Noise::Discrete(Channel::Erasure, _)) => {
                codec.count(self, frames, &mut counts)
            }
            _ => {
                for frame in frames.take_while(|_| !stop.load(Relaxed)) {
                    counts.record(frame, self.by_engine(frame));
                }
            }
        }
        (!stop.load(Relaxed)).then_some(counts)
    }

    pub fn made(&self, frame: u64) -> Made {
        let link = self.link;
        let mut random = self.random(frame);
        let mut message = vec![0; self.link.k];
        let mut scratch = Vec::new();
        random.symbols(link.field.size(), &mut message);
        let message: Vec<Element> = message.into_iter().map(Element).collect();
        let codeword = match &link.decoder {
            Decoder::Block(block, ..) => block.code.encode(&message),
            Decoder::Concatenated(code, _) => code.encode(&message),
            Decoder::Trellis { framing, .. } => framing.encode(&message),
        };
        let mut word: Vec<u32> = codeword.iter().map(|symbol| symbol.value()).collect();
        self.noise.damage(&mut random, link.field.size(), &mut word, &mut scratch, |a, b| {
            link.field.add(Element(a), Element(b)).value()
        });
        let values = if self.is_soft() {
            scratch.iter().zip(&codeword).map(|(&value, bit)| signed(value, bit.value()).into()).collect()
        } else {
            word.iter().map(|&bit| if bit == ERASED { 0 } else { 1 - 2 * (bit & 1) as i32 }).collect()
        };
        Made {
            message,
            received: word.iter().map(|&symbol| (symbol != ERASED).then_some(Element(symbol))).collect(),
            values,
        }
    }

    /// By the stepper's own iterators, with no explanation made.
    pub fn by_engine(&self, frame: u64) -> Fate {
        let Made { message, received, values } = self.made(frame);
        let mut book = Book::default();
        let reported = |book: &Book| {
            if let Some(Value::Word(_, message)) = book.report.get("message") { Some(message.to_vec()) } else { None }
        };
        let (decoded, as_it_came) = match &self.link.decoder {
            Decoder::Block(block, _, decode) => {
                let found = decode(&mut book, &Arc::new(Decoding::of(block, received.clone())))
                    .ok()
                    .and_then(|verdict| verdict.ok()?.correction.codeword);
                (
                    found.as_ref().map(|codeword| block.code.message_of(codeword)),
                    found.is_none().then(|| block.code.message_of(received.symbols())),
                )
            }
            Decoder::Concatenated(code, decoders) => {
                let decoded =
                    code.tell_decoding(&mut book, decoders, &received, None).ok().and_then(|()| reported(&book));
                let outer = if let Some(Value::Word(_, outer)) = book.report.get("outer_received") {
                    Some(code.outer.layout.arrange(outer))
                } else {
                    None
                };
                (decoded, outer.map(|outer| code.spelled(&code.outer.code.message_of(&outer))))
            }
            Decoder::Trellis { framing, depth, .. } => {
                let frame = Frame {
                    framing: framing.clone(),
                    arrived: values.into(),
                    decimals: None,
                    flipped: false,
                    sent: None,
                    depth: *depth,
                };
                (trellis::decode(&mut book, &frame).ok().and_then(|()| reported(&book)), None)
            }
        };
        let delivered = decoded.iter().chain(&as_it_came).next().into_iter().flatten();
        Fate {
            failed: decoded.is_none(),
            bit_errors: delivered.zip(&message).map(|(a, b)| (a.value() ^ b.value()).count_ones()).sum(),
        }
    }

    /// The keys that pose one frame as a problem.
    pub fn describe(&self, frame: u64) -> Vec<(&'static str, String)> {
        let Made { message, received, values } = self.made(frame);
        let (a, layout) = match &self.link.decoder {
            Decoder::Block(block, ..) => (block.symbols.clone(), block.layout),
            _ => (Alphabet::new(&self.link.field), Default::default()),
        };
        let (decision, received) = if self.is_soft() {
            ("soft", values.iter().map(|&value| f64::from(value) / Gaussian::UNIT).join(" "))
        } else {
            ("", a.typed_word(layout.arrange(&received.iter().collect_vec())))
        };
        vec![
            ("message", a.of_word(layout.arrange(&message)).typed()),
            ("received", received),
            ("decision", decision.into()),
            ("polarity", String::new()),
        ]
    }
}
