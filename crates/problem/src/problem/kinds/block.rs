//! The tasks of a block code.

use std::sync::Arc;

use super::{ChannelOutput, Kind, Scheme, plan};
use crate::algebra::Element;
use crate::codes::{Encoding, Received, limits};
use crate::engine::list::Shape;
use crate::engine::weights::{distance, quick_distance};
use crate::explain::block::encode::EncoderCircuit;
use crate::explain::block::{self, DecoderScript, Decoding, WordNames, counting};
use crate::explain::{inspect, qr};
use crate::model::{Block, Origin};
use crate::notation::{Alphabet, Order, Reader};
use crate::problem::arrival::{self, Arrival};
use crate::problem::decode::{self, Chosen};
use crate::problem::decoders::{Algorithm, Guarantee};
use crate::problem::families::{ldpc, polar};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::transmission::{self, Link};
use crate::problem::{Key, Read, Spec, list_decoding, pocsag, qr_format, written};
use crate::scene::Cell;
use crate::text::{Text, counted};
use crate::timeline::Recorder;

pub struct BlockKind<'a> {
    pub block: &'a Block,
    pub origin: Option<&'a Origin>,
}

impl Kind for BlockKind<'_> {
    fn heading(&self) -> Vec<Text> {
        let Block { code, name, large, .. } = self.block;
        let name = if large.field == *code.field() { name.clone() } else { format!("{name} over {:?}", code.field()) };
        vec![name.into(), large.definition()]
    }

    fn summary(&self) -> Vec<(Text, Cell)> {
        let Block { code, symbols, .. } = self.block;
        // One code at a time is typed, so a little more work is affordable here.
        let words = code.field().size().checked_pow(code.k().min(code.n() - code.k()) as u32);
        let is_small = code.n() <= 256 && words.is_some_and(|words| words <= 1 << 12);
        let known = if is_small { distance(code) } else { quick_distance(code) };
        let d = known.map_or_else(|| math!("≥ {}", code.designed_distance()), |d| math!("= {d}"));
        let size = text!("$n = {}$, $k = {}$, $d {d}$, over {}", code.n(), code.k(), symbols.definition());
        [Cell::text(size).labelled("size")].into_iter().chain(self.block.definition().into_iter().take(1)).collect()
    }

    fn working(&self) -> (Alphabet, Option<Element>) {
        (self.block.large.clone(), self.block.root())
    }

    fn decode(&self, spec: &Spec) -> Read<Plan> {
        let block = self.block;

        let mut masked_word = None;
        let (Chosen { algorithm, mut script }, mut decoding, transmission) =
            if spec.has(Key::Syndromes) && !spec.has(Key::Received) {
                let chosen = decode::decoder(spec, block, false)?;
                let decoding = given_syndromes(spec, block, chosen.algorithm)?;
                (chosen, decoding, None)
            } else {
                let is_soft = arrival::expects_soft(spec, spec);
                let Arrival { received, sent, transmission } = if qr_format::is_masked(spec, block, is_soft)? {
                    let arrival = arrival::arrival(spec, &qr_format::masked_link(block), is_soft)?;
                    masked_word = Some(arrival.received.clone());
                    qr_format::without_mask(arrival)
                } else if let Some(arrival) = ldpc::punctured_arrival(spec, block, is_soft)? {
                    arrival
                } else {
                    arrival::arrival(spec, &Link { powers: spec.layout().order, ..link(block) }, is_soft)?
                };
                let is_derived = transmission.as_ref().is_some_and(|given| given.message.is_none());
                if is_derived && sent.as_ref().is_some_and(|sent| !block.code.contains(sent)) {
                    return Err(spec.error(Key::Errors, "the received word minus these errors is not a codeword"));
                }
                let chosen = decode::decoder(spec, block, received.ratios().is_some())?;
                (chosen, Decoding { sent: sent.map(Into::into), ..Decoding::of(block, received) }, transmission)
            };
        if let Some(Some(parity)) =
            transmission::with_parity(spec, &link(block)).and_then(|mut word| word.symbols.pop())
        {
            script = block::parity::checked(script, parity, pocsag::RADIUS);
        }
        let is_soft = decoding.received.ratios().is_some();
        if !algorithm.is_soft() {
            decoding.words = WordNames::SIGNS_ONLY;
        }
        decoding.received = decode::fitted(spec, algorithm, block, decoding.received)?;
        let promised = algorithm.reach.checks(&block.code);
        let goes_by_distance = algorithm.reach != Guarantee::Graph && !polar::cancels_exactly(spec, algorithm);
        let checks = if goes_by_distance { promised.or_else(|| Some(quick_distance(&block.code)? - 1)) } else { None };
        let word = transmission
            .map(|given| EditableWord { checks, ..EditableWord::new(&block.symbols, block.layout.base, given) }.into());
        let listed = (algorithm.reach == Guarantee::List)
            .then(|| list_decoding::list_shape(spec, algorithm, block, &decoding.received));
        let (listed, remark) = listed.transpose()?.flatten().unzip();
        let decoding = Arc::new(decoding);
        let mut plan = plan(self, move |out| {
            if let Some(word) = &masked_word {
                qr::format::unmask(out, &decoding, word)?;
            }
            block::decode(out, &decoding, &script)
        });
        // A soft decoder goes by the sizes of the errors, not by their number.
        let weighs = is_soft && algorithm.is_soft();
        if let Some(shape) = listed {
            plan.heading.push(text!("lists within {}", counted(shape.radius, "error")));
        } else if let (Some(sure), false) = (checks.map(|checks| checks / 2), weighs) {
            plan.heading.push(match block.radius_beyond_bch_bound() {
                Some(radius) if promised.is_some() => text!("reaches {sure} of {radius} errors"),
                _ => text!("corrects {}", counted(sure, "error")),
            });
        }
        plan.heading.push(text!("positions {}", counting(block.layout.base)));
        let is_slow = listed.is_some_and(Shape::is_slow);
        Ok(Plan { algorithm: Some(algorithm), is_soft, is_slow, word, remark: remark.flatten(), ..plan })
    }

    fn encode(&self, spec: &Spec) -> Read<Plan> {
        let (block, mut circuit) = (self.block.clone(), EncoderCircuit::Generator);
        if let Some(cyclic) = block.code.as_cyclic().filter(|code| code.encoding() == Encoding::Systematic) {
            circuit = spec.circuit.unwrap_or(circuit);
            if let EncoderCircuit::Check = circuit {
                spec.blame(Key::Circuit, limits::QUADRATIC_LENGTH.check(cyclic.period()))?;
            }
        }
        let message = block
            .layout
            .arrange(&super::message_to_encode(spec, &Link { powers: spec.layout().order, ..link(&block) })?);
        let mut plan = plan(self, move |out| block::encode::encode(out, &block, &message, circuit));
        plan.heading.push(text!("positions {}", counting(self.block.layout.base)));
        Ok(plan)
    }

    fn inspect(&self, spec: &Spec) -> Read<Plan> {
        let crossover = crate::problem::arrival::crossover_to_inspect(spec, self.block.code.n())?;
        let (block, origin) = (self.block.clone(), self.origin.cloned());
        Ok(plan(self, move |out| inspect::block(out, &block, origin.as_ref(), crossover)))
    }

    fn scheme(&self, spec: &Spec, channel_output: ChannelOutput) -> Read<Scheme> {
        let Block { code, symbols, layout, .. } = self.block;
        let (Chosen { algorithm, script }, is_soft) = simulated(spec, spec, self.block, channel_output)?;
        let (encoder, reader, decoder) = (code.clone(), code.clone(), script.silent(self.block));
        let block = self.block.clone();
        let whole = move |out: &mut Recorder, received: &Received| {
            block::decode(out, &Arc::new(Decoding::of(&block, received.clone())), &script)
        };
        Ok(Scheme {
            script: if code.as_polar().is_some() { Some(Box::new(whole)) } else { None },
            symbols: symbols.clone(),
            layout: *layout,
            n: code.n(),
            k: code.k(),
            rate: code.k() as f64 / code.n() as f64,
            is_soft,
            reach: algorithm.reach,
            algorithm: Some(algorithm),
            encode: Box::new(move |message| encoder.encode(message)),
            decode: Box::new(move |received| {
                let codeword = decoder(received).ok().and_then(|correction| correction.codeword);
                codeword.map(|word| reader.message_of(&word)).ok_or_else(|| reader.message_of(received.symbols()))
            }),
        })
    }
}

/// The decoder that `table` names for a simulated channel, and whether it is given real numbers.
pub(super) fn simulated(
    spec: &Spec,
    table: &Spec,
    block: &Block,
    channel_output: ChannelOutput,
) -> Read<(Chosen, bool)> {
    let is_soft = channel_output == ChannelOutput::Samples && arrival::expects_soft(spec, table);
    let Chosen { algorithm, script } = decode::decoder(table, block, is_soft)?;
    if channel_output == ChannelOutput::Erasures {
        decode::allow_erasures(table, Key::Algorithm, algorithm, block)?;
    }
    let script = if is_soft { script } else { for_hard_words(spec, algorithm, block, script)? };
    Ok((Chosen { algorithm, script }, is_soft && algorithm.is_soft()))
}

/// A decoder that needs ratios is given the same size for every bit.
pub(super) fn for_hard_words(
    spec: &Spec,
    algorithm: &Algorithm,
    block: &Block,
    script: DecoderScript,
) -> Read<DecoderScript> {
    let Some(size) = decode::certainty(spec, algorithm, &block.code)? else { return Ok(script) };
    let f = block.code.field().clone();
    Ok(script.fed(move |word| word.with_certainty(&f, size).unwrap_or_default()))
}

pub fn link(block: &Block) -> Link<'_> {
    let layout = block.layout;
    let root = if block.large.field == *block.code.field() { block.root() } else { None };
    let encode = move |message: &[Element]| layout.arrange(&block.code.encode(&layout.arrange(message)));
    Link::of_block(&block.symbols, root, layout, (block.code.n(), block.code.k()), encode)
}

fn given_syndromes(spec: &Spec, block: &Block, algorithm: &Algorithm) -> Read<Decoding> {
    let refusal = || spec.error(Key::Syndromes, format!("{} needs the word itself", algorithm.name));
    let (alphabet, count) = spec.blame(Key::Code, algorithm.syndromes.ok_or_else(refusal)?(block))?;
    let reader = Reader { root: block.root(), ..Reader::new(&alphabet) };
    let syndromes = written::elements(spec, Key::Syndromes, reader, Some(count), Order::Ascending)?.unwrap_or_default();
    if syndromes.len() != count {
        let (expected, found) = (counted(count, "syndrome"), syndromes.len());
        return Err(spec.error(Key::Syndromes, format!("expected {expected}, one for each check, but found {found}")));
    }
    let erased = transmission::positions(spec, Key::Erasures, block.layout, block.code.n())?;
    let received = (0..block.code.n()).map(|index| (!erased.contains(&block.place(index))).then_some(Element::ZERO));
    Ok(Decoding { syndromes: Some(syndromes), ..Decoding::of(block, received.collect()) })
}
