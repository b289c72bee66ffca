//! The task decode, for one frame of a chain: each layer is taken off, and what is left is a problem of its own.

use std::sync::Arc;

use itertools::Itertools;

use super::{Chain, Medium, reading, sending};
use crate::algebra::Element;
use crate::codes::marker::{Marker, MarkerMatch};
use crate::codes::randomiser::{GROUP, Randomiser, SYNC_BYTE};
use crate::codes::{Bits, limits};
use crate::explain::chain::{self, Batch, InnerDecode, Layer, Units};
use crate::model::{Frame, hard_value};
use crate::notation::{Alphabet, FixedPoint, Order, ParseError, Reader, TextSlice, real_values};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::spec::Word;
use crate::problem::{Choice, Key, Problem, Read, Setting, Spec, framing, kinds, soft, written};
use crate::scene::Quantity;
use crate::text::counted;
use crate::timeline::{Cancellable, Child, Recorder, Script};

/// The bits that may stand round a frame. More than this is a capture.
const MOST_SPARE: usize = 1 << 14;

/// A frame that has been found among the bits that arrived, or that the inner code gave.
struct Located {
    bits: Bits,
    seen: MarkerMatch,
    /// Of the marker, among the values that arrived.
    offset: usize,
    inner_decode: Option<Arc<InnerDecode>>,
}

/// Bits or bytes, in any notation.
pub fn bits_or_bytes(text: TextSlice) -> Result<Vec<Option<Element>>, ParseError> {
    let as_bytes = |mistake: ParseError| {
        let bytes = Reader::new(&Units::bytes().alphabet).vector(text, None, Order::Ascending).map_err(|_| mistake)?;
        Ok(bytes.symbols.into_iter().flat_map(|byte| spread(byte.map(Element::value), 8)).collect())
    };
    Reader::new(&Alphabet::bits()).vector(text, None, Order::Ascending).map(|bits| bits.symbols).or_else(as_bytes)
}

fn spread(integer: Option<u32>, width: usize) -> impl Iterator<Item = Option<Element>> {
    (0..width).rev().map(move |bit| Some(Element(integer? >> bit & 1)))
}

fn hard(bits: impl Iterator<Item = Option<Element>>) -> FixedPoint {
    FixedPoint { values: bits.map(hard_value).collect(), decimals: 0 }
}

/// Whether `received` is real numbers, and not bits or bytes.
fn has_reals(spec: &Spec) -> bool {
    match &spec.received {
        Some(Word::Soft(_)) => true,
        // Whole numbers with minus signs alone may be signed bytes.
        Some(Word::Typed(text)) => {
            (text.contains('.') || text.trim_start().starts_with('+')) && real_values((**text).into()).is_ok()
        }
        _ => false,
    }
}

fn are_values_soft(spec: &Spec) -> bool {
    spec.received.is_some() && (framing::is_soft(spec) || spec.decision.is_none() && has_reals(spec))
}

/// A value for each bit, positive for 0. With no word given, a frame is made.
fn arrived(spec: &Spec, chain: &Chain, is_soft: bool) -> Read<FixedPoint> {
    let a = &chain.scheme.symbols;
    if !spec.has(Key::Received) {
        if !spec.has(Key::Message) && !spec.has(Key::RandomErrors) {
            return Err(spec.error(Key::Received, "this is needed, unless a message or random-errors is given"));
        }
        Ok(hard(sending::sent_frame(spec, chain)?.1.word().into_iter().map(Some)))
    } else if (is_soft || has_reals(spec))
        && let Some(values) = written::reals(spec)?
    {
        soft::refuse_levels(spec, &values)?;
        if !is_soft {
            return Ok(hard(framing::signs(spec, &values).into_iter()));
        }
        let zero = f64::from(spec.sign_of_zero());
        spec.blame(Key::Received, FixedPoint::new(&values.iter().map(|value| zero * value).collect_vec()))
    } else if chain.period() == chain.reach() && chain.marker.is_none() {
        let length = chain.words * chain.word_length();
        let word = written::vector(spec, Key::Received, Reader::new(a), Some(length), chain.scheme.layout.order)?
            .unwrap_or_default();
        Ok(hard(word.symbols.into_iter().flat_map(|symbol| spread(symbol.map(|it| a.integer(it)), chain.symbol_bits))))
    } else if let Some(bits) = spec.received.as_ref().and_then(|word| word.vector(&Alphabet::bits())) {
        Ok(hard(bits.symbols.into_iter()))
    } else {
        Ok(hard(spec.require(Key::Received, "", bits_or_bytes)?.into_iter()))
    }
}

/// The place of the frame among some bits. `at` is the marker's, where the reader gives it.
fn sighted(spec: &Spec, chain: &Chain, bits: &Bits, at: Option<usize>) -> Read<Option<MarkerMatch>> {
    let last = bits.len().checked_sub(chain.reach()).filter(|&last| at.is_none_or(|at| at <= last));
    let (Some(marker), Some(last)) = (&chain.marker, last) else {
        return Ok(last.map(|_| MarkerMatch { at: at.unwrap_or(0), ..MarkerMatch::default() }));
    };
    let places = at.map_or(0..=last, |at| at..=at);
    let Some(best) = places.map(|at| marker.look(bits, at)).min_by_key(|fit| fit.wrong) else { return Ok(None) };
    let is_inverted = spec.inverted.unwrap_or(best.is_inverted);
    let packet = if chain.dispersal.is_some() { spec.packet } else { None }.unwrap_or(best.packet);
    if packet >= GROUP {
        return Err(spec.error(Key::Packet, "a group's packets are numbered from 0 to 7"));
    }
    Ok(Some(marker.look_as(bits, best.at, is_inverted, packet)))
}

fn located(spec: &Spec, chain: &Chain, arrived: &FixedPoint, is_soft: bool) -> Read<Located> {
    let (count, needed, offset) = (arrived.values.len(), chain.sent_bits(chain.reach()), spec.offset);
    let sizes = || format!("a frame takes {}, but the input has {count}", counted(needed, "bit"));
    if offset.is_some_and(|offset| offset >= count) {
        return Err(spec.error(Key::Offset, format!("there are only {}", counted(count, "bit"))));
    }
    if count > needed + offset.unwrap_or(0) + if chain.marker.is_some() { MOST_SPARE } else { 7 } {
        return Err(spec.error(Key::Received, sizes()).advising(": `errata scan` decodes many"));
    }
    let mut found = Vec::new();
    if let Some(stream) = &chain.stream {
        spec.blame(Key::Received, limits::TRELLIS_WORK.check(stream.code().states() * count * chain.phases().len()))?;
        for (shift, is_negated) in chain.phases().into_iter().filter(|&(shift, _)| shift < count) {
            let step = offset.and_then(|offset| offset.checked_sub(shift)).map(|within| stream.steps_in(within));
            if offset != step.map(|step| shift + stream.bits_in(step)) {
                continue;
            }
            let values = arrived.values[shift..].iter().map(|&value| if is_negated { -value } else { value });
            let frame = Frame { decimals: is_soft.then_some(arrived.decimals), ..Frame::new(stream, values.collect()) };
            let inner_decode = InnerDecode::new(frame, shift);
            if let Some(seen) = sighted(spec, chain, &inner_decode.bits, step)? {
                let (bits, offset) = (inner_decode.bits.clone(), shift + stream.bits_in(seen.at));
                found.push(Located { bits, seen, offset, inner_decode: Some(Arc::new(inner_decode)) });
            }
        }
    } else {
        let bits: Bits = arrived.values.iter().map(|&value| value < 0).collect();
        found.extend(sighted(spec, chain, &bits, offset)?.map(|seen| Located {
            bits,
            seen,
            offset: seen.at,
            inner_decode: None,
        }));
    }
    let best =
        found.into_iter().min_by_key(|found| (found.seen.wrong, found.inner_decode.as_ref().map(|it| it.overruled)));
    let best = best.ok_or_else(|| match offset {
        Some(_) => spec.error(Key::Offset, format!("no whole frame starts there: {}", sizes())),
        None => spec.error(Key::Received, sizes()),
    })?;
    let tolerance = |marker: &Marker| chain.tolerance.unwrap_or(marker.usual_tolerance());
    match chain.marker.as_ref().filter(|marker| offset.is_none() && !marker.accepts(best.seen, tolerance(marker))) {
        None => Ok(best),
        Some(_) => Err(spec.error(
            Key::Received,
            format!(
                "no marker has a whole frame after it: the best match, at bit {}, has {}; set sync-errors \
             or offset to accept it",
                best.offset,
                counted(best.seen.wrong, "wrong bit")
            ),
        )),
    }
}

/// The message that was sent, as the code was given it.
fn known_message(spec: &Spec, chain: &Chain, packet: usize) -> Read<Option<Vec<Option<Element>>>> {
    let a = &chain.scheme.symbols;
    let bits = match sending::frame_message(spec, chain)? {
        Some(message) => a.packed(&message, chain.symbol_bits),
        None if spec.has(Key::Received) => return Ok(None),
        None => sending::sent_frame(spec, chain)?.0.remove(0).1,
    };
    let bits = if let Some(masks) = &chain.dispersal { bits.plus(&masks[packet]) } else { bits };
    Ok(Some(a.unpacked(&bits, chain.symbol_bits)))
}

/// To ignore these keys would be to decode a frame without the damage that the reader asked for.
fn refuse_unsupported_damage(spec: &Spec) -> Read<()> {
    let Some(key) = [Key::Errors, Key::RandomErasures].into_iter().find(|&key| spec.has(key)) else { return Ok(()) };
    let message = "a chain cannot add errors or erasures this way; use `random-errors`, or put the damaged frame \
        in `received`";
    Err(spec.question(key, message, [Choice::new("the frame without this damage").removing(key)]))
}

pub fn decode_chain(spec: &Spec) -> Read<Plan> {
    refuse_unsupported_damage(spec)?;
    let is_soft = are_values_soft(spec);
    let chain = Arc::new(reading::build_chain(spec, if is_soft { Medium::Soft } else { Medium::Bits })?);
    let arrived = arrived(spec, &chain, is_soft)?;
    let found = located(spec, &chain, &arrived, is_soft)?;
    let (a, seen, body) = (&chain.scheme.symbols, found.seen, chain.body(&found.bits, found.seen));
    let mut symbols = a.unpacked(&chain.randomised(body.clone()), chain.symbol_bits);
    let is_direct = chain.stream.is_none() && chain.forney.is_none();
    let own = if is_direct { &arrived.values[seen.at + chain.lead()..][..chain.body_bits()] } else { &[] };
    for erased in own.iter().positions(|&value| value == 0 && !is_soft) {
        symbols[erased / chain.symbol_bits] = None;
    }
    let reals = own.iter().map(|&value| f64::from(value) / 10f64.powi(arrived.decimals as i32));
    let ratios = chain.scheme.is_soft.then(|| chain.ratios(reals, chain.gain, seen.is_inverted));
    let bare = if chain.words > 1 && !chain.is_interleaved || chain.has_parity {
        batch(&chain, &symbols, ratios.as_deref(), known_message(spec, &chain, seen.packet)?)
    } else {
        let sent =
            known_message(spec, &chain, seen.packet)?.map(|message| Setting::Message(chain.code.word(a, message)));
        let bare = chain.bare_spec().with(received(&chain, &symbols, ratios.as_deref())).with_all(sent);
        let plan = kinds::decode(&bare)?;
        let word = plan.word.as_deref().map(|word| EditableWord { bare: Some(bare), ..word.clone() }.into());
        Plan { word, ..plan }
    };
    let (inner, told) = (bare.script.clone(), chain.clone());
    let script = Arc::new(move |out: &mut Recorder| tell(out, &told, &found, &body, &inner));
    Ok(Plan { script, is_soft, ..bare })
}

fn received(chain: &Chain, symbols: &[Option<Element>], ratios: Option<&[f64]>) -> Setting {
    Setting::Received(match ratios {
        Some(ratios) => Word::Soft(ratios.into()),
        None => chain.code.word(&chain.scheme.symbols, symbols.to_vec()),
    })
}

/// Words that are sent one after another, each with its own problem to step into.
fn batch(
    chain: &Chain,
    symbols: &[Option<Element>],
    ratios: Option<&[f64]>,
    sent: Option<Vec<Option<Element>>>,
) -> Plan {
    let (a, n) = (&chain.scheme.symbols, chain.scheme.n);
    let word = |index: usize| {
        let (word, ratios) = (chain.share(symbols, index, 1), ratios.map(|ratios| chain.share(ratios, index, 1)));
        let spec = chain.bare_spec().with(received(chain, &word[..n], ratios.as_deref().map(|ratios| &ratios[..n])));
        let mended = chain.decode_word(&word, ratios.as_deref(), sent.is_none());
        let doubt = mended.as_ref().and_then(|mended| mended.doubt.clone());
        let inside = Child::new("this word's decode", move |out| {
            Problem::pose(spec.clone()).map_or(Ok(()), |it| (it.plan.script)(out))
        });
        chain::Word { corrected: mended.map(|it| (it.codeword, it.message)), arrived: word, doubt, inside }
    };
    let words = (0..chain.words).map(word).collect();
    let batch = Arc::new(Batch {
        symbols: a.clone(),
        words,
        sent,
        has_parity: chain.has_parity,
        base: chain.scheme.layout.base,
    });
    Plan::new(chain.code.heading(), &chain.code.kind().working().0, move |out| batch.tell(out))
}

fn tell(out: &mut Recorder, chain: &Chain, found: &Located, body: &Bits, bare: &Script) -> Cancellable<()> {
    let (seen, units) = (found.seen, chain.units());
    chain::overview(out, chain.layers())?;
    if let Some(inner_decode) = &found.inner_decode {
        inner_decode.tell(out, found.offset)?;
    }
    if let Some(marker) = &chain.marker {
        chain::marker(out, marker, &found.bits, seen)?;
    }
    if let Some(forney) = chain.forney {
        let stream = found.bits.part(seen.at..seen.at + chain.reach(), seen.is_inverted);
        chain::forney(out, forney, &stream, chain.period() / 8)?;
    }
    if let Some((randomiser, sequence)) = &chain.randomiser {
        chain::randomiser(out, Layer::Randomiser, *randomiser, &units, body, sequence)?;
    }
    bare(out)?;
    if chain.marker.is_some() {
        out.answer(Quantity::Offset, found.offset);
    }
    let (a, place) = (&chain.scheme.symbols, out.report.answers.iter().position(|it| it.quantity == Quantity::Message));
    if let Some((masks, place)) = chain.dispersal.as_ref().zip(place) {
        let message = a.packed(out.report.answers.remove(place).value.symbols().unwrap_or_default(), 8);
        // The corrected sync byte is surer than the ones that arrived.
        let mask = &masks[if message.whole_bytes()[0] == !SYNC_BYTE { 0 } else { seen.packet }];
        chain::randomiser(out, Layer::Dispersal, Randomiser::DVB, &units, &message, mask)?;
        out.answer(Quantity::Message, units.value(&message.plus(mask)));
    }
    Ok(())
}
