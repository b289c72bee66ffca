//! From keys to a chain.

use super::Chain;
use crate::codes::interleaver::ConvolutionalInterleaver;
use crate::codes::marker::Marker;
use crate::codes::randomiser::{PACKET, Randomiser, SYNC_BYTE, dispersal};
use crate::codes::{Bits, Framing, Termination, limits};
use crate::notation::{Alphabet, Mistake, Order, Piece, Reader, integer, numbers};
use crate::problem::arrival::variance_at;
use crate::problem::code::Code;
use crate::problem::decode::needs_ratios;
use crate::problem::kinds::Arrives;
use crate::problem::raw::{width_in_bits, width_in_bytes};
use crate::problem::source::{Read, Source};
use crate::problem::vocabulary::normalised;
use crate::problem::{Keys, pager};

/// The keys that make a chain of a code.
const LAYERS: [&str; 5] = ["sync", "randomiser", "forney", "codewords", "symbol-bits"];
/// The other keys that the chain answers for, so that its code need not.
const OWN_KEYS: [&str; 17] = [
    "task",
    "received",
    "message",
    "errors",
    "random-errors",
    "random-erasures",
    "interleave",
    "sync-errors",
    "offset",
    "inverted",
    "packet",
    "decision",
    "polarity",
    "variance",
    "ebn0",
    "frames",
    "output-type",
];
/// Beside a block code, these can only mean the inner code's.
const OF_THE_STREAM: [&str; 3] = ["rate", "puncture", "invert"];

/// What the frames arrive in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Bytes,
    Bits,
    Soft,
}

fn is_none(text: &str) -> bool {
    ["none", "no", "off", "false"].contains(&&*normalised(text))
}

/// Hex may be bare, as standards print it.
fn pattern(text: Piece) -> Result<Bits, Mistake> {
    let is_bare =
        text.text.contains(|c: char| c.is_ascii_hexdigit() && c > '1') && !text.text.contains([':', 'x', 'X']);
    let spelled = match text.text.strip_prefix("0b") {
        Some(bits) => bits.into(),
        None if is_bare || text.text.to_lowercase().starts_with("0x") => format!("hex:{}", text.text),
        None => text.text.to_owned(),
    };
    let bits = Reader::new(&Alphabet::bits()).elements((*spelled).into(), None, Order::Ascending);
    let bits = bits.map_err(|_| text.mistake("expected the marker in hex, as hex:1ACFFC1D, or in bits"))?;
    Some(Bits::of_word(&bits))
        .filter(|bits| (4..=256).contains(&bits.len()))
        .ok_or_else(|| text.mistake("a marker has from 4 to 256 bits"))
}

fn randomiser(text: Piece) -> Result<Randomiser, Mistake> {
    let usage = "expected ccsds, dvb, none, or a polynomial and its first bits, as x^9 + x^5 + 1, 0x1FF";
    match &*normalised(text.text) {
        "ccsds" => return Ok(Randomiser::CCSDS),
        "dvb" => return Ok(Randomiser::DVB),
        _ => {}
    }
    let cut =
        text.text.rfind([',', ';', ':', '=']).or_else(|| text.text.rfind(' ')).ok_or_else(|| text.mistake(usage))?;
    let (polynomial, seed) = (text.slice(0..cut).trimmed(), text.after(cut + 1).trimmed());
    let bare = polynomial.text.trim_end_matches("seed").trim_end_matches("from").trim_end_matches([' ', ',', ';']);
    let polynomial = polynomial.slice(0..bare.len());
    let h = Reader::new(&Alphabet::bits()).polynomial(polynomial).map_err(|_| text.mistake(usage))?;
    let degree = h.degree().filter(|degree| (2..64).contains(degree) && !h.coefficient(0).is_zero());
    let degree =
        degree.ok_or_else(|| polynomial.mistake("expected a polynomial of degree 2 to 63, with the term 1"))?;
    let in_bits = u64::from_str_radix(seed.text, 2).ok().filter(|_| seed.text.len() == degree);
    let first = in_bits.map_or_else(|| integer::<u64>(seed), Ok)?;
    if first == 0 || first >> degree != 0 {
        return Err(seed.mistake(format!("expected the sequence's first {degree} bits, not all 0")));
    }
    Ok(Randomiser { polynomial: h.terms().map(|(power, _)| 1 << power).sum(), seed: first })
}

fn forney(text: Piece) -> Result<ConvolutionalInterleaver, Mistake> {
    match numbers(text)?[..] {
        [(branches @ 2..=255, _), (cells @ 1..=255, _)] => Ok(ConvolutionalInterleaver { branches, cells }),
        _ => Err(text.mistake("expected the branches and the cells that each adds, both up to 255, as 12 17")),
    }
}

impl Source<'_> {
    /// Whether anything lies between the code and the channel.
    pub fn is_chain(&self) -> bool {
        LAYERS.iter().any(|key| self.has(key)) || self.aside(|keys| keys.has_stream())
    }

    fn has_stream(&self) -> bool {
        let is_family = |keys: &Source, name: &str| keys.family().is_ok_and(|family| family.name == name);
        !is_family(self, "concatenated") && self.table("inner.").is_ok_and(|inner| is_family(&inner, "conv"))
    }

    /// A layer, unless it is left out.
    fn layer<T>(&self, key: &str, read: fn(Piece) -> Result<T, Mistake>) -> Read<Option<T>> {
        Ok(self.get(key, |text| if is_none(text.text) { Ok(None) } else { read(text).map(Some) })?.flatten())
    }

    fn stream(&self) -> Read<Option<Framing>> {
        if self.family()?.name == "concatenated" || self.text("inner.code").is_none_or(is_none) {
            return Ok(None);
        }
        let given = OF_THE_STREAM.iter().filter_map(|key| Some((format!("inner.{key}"), self.text(key)?)));
        let keys =
            given.fold(self.keys.clone(), |keys, (key, text)| keys.with(&key, if is_none(text) { "[]" } else { text }));
        let keys = keys.with("inner.termination", "truncated").without(&["order"]);
        let code = Source::new(&keys, "inner.", self.notes)?.code()?;
        let is_plain = |framing: &&Framing| {
            let code = framing.code();
            code.k() == 1 && code.n() <= 4 && code.memory() > 0 && !code.is_recursive()
        };
        let refusal = "expected a convolutional code with one input, up to four outputs and no feedback";
        let stream = code.framing().filter(is_plain).ok_or_else(|| self.error("inner.code", refusal))?;
        debug_assert_eq!(stream.termination(), Termination::Truncated);
        Ok(Some(stream.clone()))
    }

    /// The keys of the code alone. Soft values reach its decoder only if that is made for them, or is named.
    fn word_keys(&self, has_stream: bool, medium: Medium) -> Read<(Keys, Arrives)> {
        let mut keys = self.keys.clone().without(&LAYERS).without(&OWN_KEYS);
        if self.family()?.name != "concatenated" {
            keys.entries.retain(|entry| !entry.name.starts_with("inner."));
        }
        let keys = keys.without(if has_stream { &OF_THE_STREAM } else { &[] });
        let code = Source::new(&keys, "", self.notes)?.code()?;
        if matches!(code, Code::Trellis(_) | Code::Crc(_)) && !self.has("length") {
            let chains = if code.framing().is_some() {
                "; a code that runs on through the frames is inner.code, as in ccsds-tm"
            } else {
                ""
            };
            return Err(self.error("length", format!("this is needed: the message bits in each frame{chains}")));
        }
        let weighs = matches!(code, Code::Trellis(_) | Code::Turbo(_))
            || self.has("algorithm")
            || self.family_decoder().is_some_and(needs_ratios);
        Ok(match medium == Medium::Soft && weighs && !has_stream && code.symbols().field.size() == 2 {
            true => (keys.with("decision", "soft"), Arrives::Samples),
            false => (keys, Arrives::Symbols),
        })
    }

    pub fn chain(&self, medium: Medium) -> Read<Chain> {
        let (stream, before) = (self.stream()?, self.layer("sync", pattern)?);
        let (randomiser, forney) = (self.layer("randomiser", randomiser)?, self.layer("forney", forney)?);
        let (word_keys, arrives) = self.word_keys(stream.is_some(), medium)?;
        let of_word = Source::new(&word_keys, "", self.notes)?;
        let code = of_word.code()?;
        let scheme = code.kind().scheme(&of_word, arrives)?;
        let f = &scheme.symbols.field;
        let is_pager = self.preset.as_ref().is_some_and(|expanded| expanded.preset.name == "pocsag")
            && scheme.n + 1 == pager::BITS;
        let (depth, in_turn) = (self.number::<usize>("interleave")?, self.number::<usize>("codewords")?);
        let words = depth.or(in_turn).unwrap_or(if is_pager && before.is_some() { pager::BATCH } else { 1 });
        let key = if depth.is_some() { "interleave" } else { "codewords" };
        if words == 0 || depth.is_some_and(|depth| in_turn.is_some() || depth > 1 && code.block().is_none()) {
            let rule = "expected the number of codewords in a frame, as interleave for a block code or as codewords";
            return Err(self.error(key, rule));
        }
        self.blame(key, limits::ARRAY.check(words.saturating_mul(scheme.n)))?;
        let is_bare = stream.is_none() && before.is_none() && randomiser.is_none() && medium == Medium::Bytes;
        let symbol_bits =
            self.number("symbol-bits")?.unwrap_or(if is_bare { width_in_bytes(f) } else { width_in_bits(f) });
        if !(width_in_bits(f)..=32).contains(&symbol_bits) || scheme.is_soft && symbol_bits > 1 {
            return Err(self.error(
                "symbol-bits",
                format!("a symbol of {f:?} takes from {} to 32 bits, and a soft one 1", width_in_bits(f)),
            ));
        }
        let is_dispersed =
            randomiser == Some(Randomiser::DVB) && (f.size(), symbol_bits, scheme.k, words) == (256, 8, PACKET, 1);
        let is_interleaved = depth.is_some_and(|depth| depth > 1);
        let mut chain = Chain {
            stream,
            marker: before.map(Marker::Before),
            tolerance: None,
            forney,
            randomiser: None,
            dispersal: is_dispersed.then(dispersal),
            words,
            is_interleaved,
            has_parity: is_pager && !is_interleaved,
            symbol_bits,
            code,
            scheme,
            word_keys: word_keys.clone(),
            gain: 1.0,
        };
        chain.randomiser = randomiser.filter(|_| !is_dispersed).map(|it| (it, it.bits(chain.body_bits())));
        if is_dispersed {
            chain.marker = Some(self.packets(&chain)?);
        }
        chain.tolerance = self.tolerance(chain.marker.as_ref())?;
        self.check_layers(&chain)?;
        if chain.scheme.is_soft {
            let by_decibels = self.real("ebn0", -101.0, 101.0)?.map(|decibels| variance_at(decibels, chain.rate()));
            chain.gain = self.real("variance", 0.0, 1e15)?.or(by_decibels).map_or(1.0, |variance| 2.0 / variance);
        }
        Ok(chain)
    }

    /// DVB's marker is the first byte of each codeword, whether or not `sync` names it.
    fn packets(&self, chain: &Chain) -> Read<Marker> {
        match &chain.marker {
            Some(Marker::Before(named)) if ![[SYNC_BYTE], [!SYNC_BYTE]].iter().any(|byte| named.filled() == byte) => {
                Err(self.error("sync", "under the randomiser dvb, the packets' own sync bytes are the marker"))
            }
            _ => Ok(Marker::Packets(chain.body_bits())),
        }
    }

    fn tolerance(&self, marker: Option<&Marker>) -> Read<Option<usize>> {
        let Some(length) = marker.map(Marker::length) else { return Ok(None) };
        match self.number::<usize>("sync-errors")? {
            Some(wrong) if wrong >= length.div_ceil(2) => {
                let refusal = format!("with half of its {length} bits wrong, a marker or its inverse fits anywhere");
                Err(self.error("sync-errors", refusal))
            }
            wrong => Ok(wrong),
        }
    }

    fn check_layers(&self, chain: &Chain) -> Read<()> {
        if chain.stream.is_some() && chain.marker.is_none() {
            return Err(self.error("sync", "this is needed, to find the frames in what the inner code gives"));
        }
        match chain.forney {
            Some(_) if ![0, 8].contains(&chain.lead()) || chain.scheme.is_soft => {
                Err(self.error("forney", "this is for hard bytes, with a marker of at most one byte"))
            }
            Some(forney) if !chain.period().is_multiple_of(8 * forney.branches) => Err(self.error(
                "forney",
                format!("a frame's {} bits do not go evenly into {} branches", chain.period(), forney.branches),
            )),
            _ => self.blame("forney", limits::BITS.check(chain.reach())),
        }
    }
}
