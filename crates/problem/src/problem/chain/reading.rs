//! From keys to a chain.

use super::Chain;
use crate::codes::marker::Marker;
use crate::codes::randomiser::{PACKET, Randomiser, SYNC_BYTE, dispersal};
use crate::codes::{Framing, Termination, limits};
use crate::problem::arrival::variance_at;
use crate::problem::code::{self, Code};
use crate::problem::decode::{self, needs_ratios};
use crate::problem::input::raw::{width_in_bits, width_in_bytes};
use crate::problem::kinds::ChannelOutput;
use crate::problem::spec::Part;
use crate::problem::spec::options::Decision;
use crate::problem::{Key, Read, Setting, Spec, Task, pocsag};

/// The keys that make a chain of a code.
const LAYERS: [Key; 5] = [Key::Sync, Key::Randomiser, Key::Forney, Key::Codewords, Key::SymbolBits];
/// The other keys that the chain answers for, so that its code need not.
const OWN_KEYS: [Key; 17] = [
    Key::Task,
    Key::Received,
    Key::Message,
    Key::Errors,
    Key::RandomErrors,
    Key::RandomErasures,
    Key::Interleave,
    Key::SyncErrors,
    Key::Offset,
    Key::Inverted,
    Key::Packet,
    Key::Decision,
    Key::Polarity,
    Key::Variance,
    Key::Ebn0,
    Key::Frames,
    Key::OutputType,
];
/// Beside a block code, these can only mean the inner code's.
pub const OF_THE_STREAM: [Key; 3] = [Key::Rate, Key::Puncture, Key::Invert];

/// What the frames arrive in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Bytes,
    Bits,
    Soft,
}

/// The name of a whole chain means nothing to a task that takes only a code.
pub fn refuse_for_other_tasks(spec: &Spec) -> Read<()> {
    match spec.code.as_ref().and_then(|name| name.chain) {
        Some(chain) if !matches!(spec.task(), Task::Decode | Task::Encode | Task::Scan) => {
            let refusal = format!(
                "{} is a whole chain, which only scan, decode and encode accept; \
                    its code is {}",
                chain.name, chain.code
            );
            Err(spec.error(Key::Code, refusal))
        }
        _ => Ok(()),
    }
}

/// Whether anything lies between the code and the channel.
pub fn is_chain(spec: &Spec) -> bool {
    LAYERS.into_iter().any(|key| spec.has(key)) || has_stream(spec)
}

/// Whether a convolutional code runs on through the frames.
pub fn has_stream(spec: &Spec) -> bool {
    !spec.is_of_family("concatenated") && spec.part(Part::Inner).is_ok_and(|inner| inner.is_of_family("conv"))
}

fn stream(spec: &Spec) -> Read<Option<Framing>> {
    let inner = spec.part(Part::Inner)?;
    if spec.is_of_family("concatenated") || inner.family().is_err() {
        return Ok(None);
    }
    let inner = inner.taking(spec, &OF_THE_STREAM).with(Setting::Termination(Termination::Truncated));
    let code = code::build(&inner)?;
    let is_plain = |framing: &&Framing| {
        let code = framing.code();
        code.k() == 1 && code.n() <= 4 && code.memory() > 0 && !code.is_recursive()
    };
    let refusal = "expected a convolutional code with one input, up to four outputs and no feedback";
    let stream = code.framing().filter(is_plain).ok_or_else(|| inner.error(Key::Code, refusal))?;
    Ok(Some(stream.clone()))
}

/// The keys of the code alone. Soft values reach its decoder only if that is made for them, or is named.
fn word_spec(spec: &Spec, has_stream: bool, medium: Medium) -> Read<(Spec, ChannelOutput)> {
    let mut of_word =
        spec.clone().with_all(spec.name()?.without_chain().map(Setting::Code)).without(&LAYERS).without(&OWN_KEYS);
    if !spec.is_of_family("concatenated") {
        of_word = of_word.without_part(Part::Inner);
    }
    if has_stream {
        of_word = of_word.without(&OF_THE_STREAM);
    }
    let code = code::build(&of_word)?;
    if matches!(code, Code::Trellis(_) | Code::Crc(_)) && !spec.has(Key::Length) {
        let chains = if code.framing().is_some() {
            "; for a code that runs continuously across frames, use inner.code, as in ccsds-tm"
        } else {
            ""
        };
        return Err(spec.error(Key::Length, format!("this is needed: the message bits in each frame{chains}")));
    }
    let weighs = matches!(code, Code::Trellis(_) | Code::Turbo(_))
        || spec.has(Key::Algorithm)
        || decode::family_decoder(spec).is_some_and(needs_ratios);
    Ok(match medium == Medium::Soft && weighs && !has_stream && code.symbols().field.size() == 2 {
        true => (of_word.with(Setting::Decision(Decision::Soft)), ChannelOutput::Samples),
        false => (of_word, ChannelOutput::Symbols),
    })
}

pub fn build_chain(spec: &Spec, medium: Medium) -> Read<Chain> {
    let (stream, before) = (stream(spec)?, spec.sync.clone().flatten());
    let (randomiser, forney) = (spec.randomiser.flatten(), spec.forney.flatten());
    let (word_spec, channel_output) = word_spec(spec, stream.is_some(), medium)?;
    let code = code::build(&word_spec)?;
    let scheme = code.kind().scheme(&word_spec, channel_output)?;
    let f = &scheme.symbols.field;
    let is_pager = spec.is_of_standard("pocsag") && scheme.n + 1 == pocsag::BITS;
    let (depth, in_turn) = (spec.interleave, spec.codewords);
    let words = depth.or(in_turn).unwrap_or(if is_pager && before.is_some() { pocsag::BATCH } else { 1 });
    let key = if depth.is_some() { Key::Interleave } else { Key::Codewords };
    if words == 0 || depth.is_some_and(|depth| in_turn.is_some() || depth > 1 && code.block().is_none()) {
        let rule = "expected the number of codewords in a frame, as interleave for a block code or as codewords";
        return Err(spec.error(key, rule));
    }
    spec.blame(key, limits::ARRAY.check(words.saturating_mul(scheme.n)))?;
    let is_bare = stream.is_none() && before.is_none() && randomiser.is_none() && medium == Medium::Bytes;
    let symbol_bits = spec.symbol_bits.unwrap_or(if is_bare { width_in_bytes(f) } else { width_in_bits(f) });
    if !(width_in_bits(f)..=32).contains(&symbol_bits) || scheme.is_soft && symbol_bits > 1 {
        return Err(spec.error(
            Key::SymbolBits,
            format!("a symbol of {f:?} takes from {} to 32 bits, or exactly 1 with soft decisions", width_in_bits(f)),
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
        word_spec,
        gain: 1.0,
    };
    if is_dispersed {
        chain.marker = Some(packets(spec, &chain)?);
    } else {
        chain.randomiser = randomiser.map(|it| (it, it.bits(chain.body_bits())));
    }
    chain.tolerance = tolerance(spec, chain.marker.as_ref())?;
    check_layers(spec, &chain)?;
    if chain.scheme.is_soft {
        let by_decibels = spec.ebn0.map(|decibels| variance_at(decibels, chain.rate()));
        chain.gain = spec.variance.or(by_decibels).map_or(1.0, |variance| 2.0 / variance);
    }
    Ok(chain)
}

/// DVB's marker is the first byte of each codeword, whether or not `sync` names it.
fn packets(spec: &Spec, chain: &Chain) -> Read<Marker> {
    match &chain.marker {
        Some(Marker::Before(named)) if ![[SYNC_BYTE], [!SYNC_BYTE]].iter().any(|byte| named.filled() == byte) => {
            Err(spec.error(Key::Sync, "with randomiser = dvb, the packets' own sync bytes are the marker"))
        }
        _ => Ok(Marker::Packets(chain.body_bits())),
    }
}

fn tolerance(spec: &Spec, marker: Option<&Marker>) -> Read<Option<usize>> {
    let Some(length) = marker.map(Marker::length) else { return Ok(None) };
    match spec.sync_errors {
        Some(wrong) if wrong >= length.div_ceil(2) => {
            let refusal = format!(
                "if half of its {length} bits may be wrong, a marker or its inverse \
                matches anywhere"
            );
            Err(spec.error(Key::SyncErrors, refusal))
        }
        wrong => Ok(wrong),
    }
}

fn check_layers(spec: &Spec, chain: &Chain) -> Read<()> {
    if chain.stream.is_some() && chain.marker.is_none() {
        return Err(spec.error(Key::Sync, "this is needed to find the frames in the inner decoder's output"));
    }
    match chain.forney {
        Some(_) if ![0, 8].contains(&chain.lead()) || chain.scheme.is_soft => {
            Err(spec.error(Key::Forney, "this needs hard decisions, and a marker of one byte or none"))
        }
        Some(forney) if !chain.period().is_multiple_of(8 * forney.branches) => Err(spec.error(
            Key::Forney,
            format!("a frame's {} bits cannot be divided evenly among {} branches", chain.period(), forney.branches),
        )),
        _ => spec.blame(Key::Forney, limits::BITS.check(chain.reach())),
    }
}
