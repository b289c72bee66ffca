//! The task decode, for one frame of a chain: each layer is taken off, and what is left is a problem of its own.

use std::sync::Arc;

use itertools::Itertools;

use super::{Chain, Medium};
use crate::algebra::Element;
use crate::codes::marker::{Marker, MarkerMatch};
use crate::codes::randomiser::{GROUP, Randomiser, SYNC_BYTE};
use crate::codes::{Bits, limits};
use crate::explain::chain::{self, Batch, InnerDecode, Layer, Units};
use crate::model::{Frame, hard_value};
use crate::notation::{Alphabet, Mistake, Order, Piece, Reader, Soft, soft_values};
use crate::problem::Problem;
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::source::{Read, Source};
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
pub fn bits_or_bytes(text: Piece) -> Result<Vec<Option<Element>>, Mistake> {
    let as_bytes = |mistake: Mistake| {
        let bytes = Reader::new(&Units::bytes().alphabet).vector(text, None, Order::Ascending).map_err(|_| mistake)?;
        Ok(bytes.symbols.into_iter().flat_map(|byte| spread(byte.map(Element::value), 8)).collect())
    };
    Reader::new(&Alphabet::bits()).vector(text, None, Order::Ascending).map(|bits| bits.symbols).or_else(as_bytes)
}

fn spread(integer: Option<u32>, width: usize) -> impl Iterator<Item = Option<Element>> {
    (0..width).rev().map(move |bit| Some(Element(integer? >> bit & 1)))
}

fn hard(bits: impl Iterator<Item = Option<Element>>) -> Soft {
    Soft { values: bits.map(hard_value).collect(), ..Soft::default() }
}

impl Source<'_> {
    fn are_values_soft(&self) -> Read<bool> {
        let has_reals =
            self.typed("received").is_some_and(|text| text.contains('.') && soft_values(text.into()).is_ok());
        Ok(self.has("received") && (self.is_soft()? || has_reals && !self.has("decision")))
    }

    /// A value for each bit, positive for 0. With no word given, a frame is made.
    fn arrived(&self, chain: &Chain, is_soft: bool) -> Read<Soft> {
        let a = &chain.scheme.symbols;
        if !self.has("received") {
            if !self.has("message") && !self.has("random-errors") {
                return Err(self.error("received", "this is needed, unless a message or random-errors is given"));
            }
            Ok(hard(self.sent_frame(chain)?.1.word().into_iter().map(Some)))
        } else if is_soft {
            let (soft, zero) = (self.require("received", "", soft_values)?, self.sign_of_zero()? as i32);
            Ok(Soft { values: soft.values.iter().map(|value| zero * value).collect(), ..soft })
        } else if chain.period() == chain.reach() && chain.marker.is_none() {
            let length = chain.words * chain.word_length();
            let word =
                self.vector("received", Reader::new(a), Some(length), chain.scheme.layout.order)?.unwrap_or_default();
            Ok(hard(
                word.symbols.into_iter().flat_map(|symbol| spread(symbol.map(|it| a.integer(it)), chain.symbol_bits)),
            ))
        } else {
            Ok(hard(self.require("received", "", bits_or_bytes)?.into_iter()))
        }
    }

    /// The place of the frame among some bits. `at` is the marker's, where the reader gives it.
    fn sighted(&self, chain: &Chain, bits: &Bits, at: Option<usize>) -> Read<Option<MarkerMatch>> {
        let last = bits.len().checked_sub(chain.reach()).filter(|&last| at.is_none_or(|at| at <= last));
        let (Some(marker), Some(last)) = (&chain.marker, last) else {
            return Ok(last.map(|_| MarkerMatch { at: at.unwrap_or(0), ..MarkerMatch::default() }));
        };
        let places = at.map_or(0..=last, |at| at..=at);
        let Some(best) = places.map(|at| marker.look(bits, at)).min_by_key(|fit| fit.wrong) else { return Ok(None) };
        let is_inverted = self.choice("inverted", &[("true", true), ("false", false)])?.unwrap_or(best.is_inverted);
        let packet = if chain.dispersal.is_some() { self.number("packet")? } else { None }.unwrap_or(best.packet);
        if packet >= GROUP {
            return Err(self.error("packet", "a group's packets are numbered from 0 to 7"));
        }
        Ok(Some(marker.look_as(bits, best.at, is_inverted, packet)))
    }

    fn located(&self, chain: &Chain, arrived: &Soft, is_soft: bool) -> Read<Located> {
        let (count, needed, offset) =
            (arrived.values.len(), chain.sent_bits(chain.reach()), self.number::<usize>("offset")?);
        let sizes = || format!("a frame takes {}, and here are {count}", counted(needed, "bit"));
        if offset.is_some_and(|offset| offset >= count) {
            return Err(self.error("offset", format!("there are only {}", counted(count, "bit"))));
        }
        if count > needed + offset.unwrap_or(0) + if chain.marker.is_some() { MOST_SPARE } else { 7 } {
            return Err(self.error("received", format!("{}: `errata scan` decodes many", sizes())));
        }
        let mut found = Vec::new();
        if let Some(stream) = &chain.stream {
            self.blame("received", limits::TRELLIS_WORK.check(stream.code().states() * count * chain.phases().len()))?;
            for (shift, is_negated) in chain.phases().into_iter().filter(|&(shift, _)| shift < count) {
                let step = offset.and_then(|offset| offset.checked_sub(shift)).map(|within| stream.steps_in(within));
                if offset != step.map(|step| shift + stream.bits_in(step)) {
                    continue;
                }
                let values = arrived.values[shift..].iter().map(|&value| if is_negated { -value } else { value });
                let frame =
                    Frame { decimals: is_soft.then_some(arrived.decimals), ..Frame::new(stream, values.collect()) };
                let inner_decode = InnerDecode::new(frame, shift);
                if let Some(seen) = self.sighted(chain, &inner_decode.bits, step)? {
                    let (bits, offset) = (inner_decode.bits.clone(), shift + stream.bits_in(seen.at));
                    found.push(Located { bits, seen, offset, inner_decode: Some(Arc::new(inner_decode)) });
                }
            }
        } else {
            let bits: Bits = arrived.values.iter().map(|&value| value < 0).collect();
            found.extend(self.sighted(chain, &bits, offset)?.map(|seen| Located {
                bits,
                seen,
                offset: seen.at,
                inner_decode: None,
            }));
        }
        let best = found
            .into_iter()
            .min_by_key(|found| (found.seen.wrong, found.inner_decode.as_ref().map(|it| it.overruled)));
        let best = best.ok_or_else(|| match offset {
            Some(_) => self.error("offset", format!("no whole frame starts there: {}", sizes())),
            None => self.error("received", sizes()),
        })?;
        let tolerance = |marker: &Marker| chain.tolerance.unwrap_or(marker.usual_tolerance());
        match chain.marker.as_ref().filter(|marker| offset.is_none() && !marker.accepts(best.seen, tolerance(marker))) {
            None => Ok(best),
            Some(_) => Err(self.error("received", format!(
                "no marker has a whole frame after it: the best fit, at bit {}, has {}; sync-errors or offset would take it",
                best.offset,
                counted(best.seen.wrong, "wrong bit")
            ))),
        }
    }

    /// The message that was sent, as the code was given it.
    fn known_message(&self, chain: &Chain, packet: usize) -> Read<Option<Vec<Option<Element>>>> {
        let a = &chain.scheme.symbols;
        let bits = match self.frame_message(chain)? {
            Some(message) => a.packed(&message, chain.symbol_bits),
            None if self.has("received") => return Ok(None),
            None => self.sent_frame(chain)?.0.remove(0).1,
        };
        let bits = chain.dispersal.iter().fold(bits, |bits, masks| bits.plus(&masks[packet]));
        Ok(Some(a.unpacked(&bits, chain.symbol_bits)))
    }

    pub fn decode_chain(&self) -> Read<Plan> {
        let is_soft = self.are_values_soft()?;
        let chain = Arc::new(self.chain(if is_soft { Medium::Soft } else { Medium::Bits })?);
        let arrived = self.arrived(&chain, is_soft)?;
        let found = self.located(&chain, &arrived, is_soft)?;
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
            batch(&chain, &symbols, ratios.as_deref(), self.known_message(&chain, seen.packet)?)
        } else {
            let sent = self.known_message(&chain, seen.packet)?.map(|message| a.typed_word(message));
            let keys = chain.bare_keys().with("received", typed(a, &symbols, ratios.as_deref()));
            let keys = keys.with("message", sent.unwrap_or_default());
            let plan = Source::new(&keys, "", self.notes)?.decode()?;
            let word = plan.word.as_deref().map(|word| EditableWord { bare: Some(keys), ..word.clone() }.into());
            Plan { word, ..plan }
        };
        let (inner, told) = (bare.script.clone(), chain.clone());
        let script = Arc::new(move |out: &mut Recorder| tell(out, &told, &found, &body, &inner));
        Ok(Plan { script, is_soft, ..bare })
    }
}

fn typed(a: &Alphabet, symbols: &[Option<Element>], ratios: Option<&[f64]>) -> String {
    match ratios {
        Some(ratios) => ratios.iter().map(|ratio| format!("{:+}", ratio + 0.0)).join(" "),
        None => format!("[{}]", a.typed_word(symbols.iter().copied())),
    }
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
        let keys =
            chain.bare_keys().with("received", typed(a, &word[..n], ratios.as_deref().map(|ratios| &ratios[..n])));
        let mended = chain.decode_word(&word, ratios.as_deref(), sent.is_none());
        let doubt = mended.as_ref().and_then(|mended| mended.doubt.clone());
        let inside = Child::new("this word's decode", move |out| {
            Problem::new(keys.clone()).map_or(Ok(()), |it| (it.plan.script)(out))
        });
        chain::Word { mended: mended.map(|it| (it.codeword, it.message)), arrived: word, doubt, inside }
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
    found.inner_decode.iter().try_for_each(|inner_decode| inner_decode.tell(out, found.offset))?;
    chain.marker.iter().try_for_each(|marker| chain::marker(out, marker, &found.bits, seen))?;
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
