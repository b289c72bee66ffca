//! What BCJR and turbo decoding read from the keys, and BCJR's tasks on a convolutional code.

use std::sync::Arc;

use super::{ChannelOutput, Scheme, plan};
use crate::algebra::{Element, Field};
use crate::codes::{Framing, Received, limits};
use crate::engine::bcjr::work;
use crate::engine::{Bcjr, Summation};
use crate::explain::bcjr;
use crate::model::{SoftFrame, hard_value};
use crate::notation::{Alphabet, Order, Reader};
use crate::problem::arrival::{self, Arrival};
use crate::problem::decoders::{ALGORITHMS, Algorithm, Applies};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::spec::options::Decision;
use crate::problem::transmission::{self, Link};
use crate::problem::{Key, Read, Spec, decode, framing, soft, written};
use crate::text::counted;
use crate::timeline::Recorder;

pub type Chosen = (&'static Algorithm, Summation);

/// The soft-output decoder that is named, or with no name the first; none if another is named.
pub fn named(spec: &Spec) -> Option<Chosen> {
    let mut rows = ALGORITHMS.iter().filter(|row| spec.decoder_name().is_none_or(|name| row.name == name));
    rows.find_map(|row| if let Applies::SoftOutput(summation) = row.applies { Some((row, summation)) } else { None })
}

/// A word as ratios, whether it arrived so or as bits.
pub struct WordAsRatios {
    pub ratios: Arc<[f64]>,
    /// The message that was sent, if it is known.
    pub sent: Option<Arc<[Element]>>,
    /// As it was typed, if it is hard.
    pub word: Option<Arc<EditableWord>>,
}

/// `certainty` is the size that a hard word's bits are given.
pub fn ratios(received: &Received, certainty: Option<f64>) -> Arc<[f64]> {
    let of_bits = || received.iter().map(|bit| certainty.unwrap_or(1.0) * f64::from(hard_value(bit))).collect();
    received.ratios().map_or_else(of_bits, Arc::from)
}

fn expects_soft(spec: &Spec) -> bool {
    let is_implied = spec.variance.is_some() || spec.ebn0.is_some() || spec.crossover.is_none();
    spec.decision.map_or(is_implied, |decision| decision == Decision::Soft)
}

pub fn word_as_ratios(spec: &Spec, link: &Link, algorithm: &Algorithm, rate: (usize, usize)) -> Read<WordAsRatios> {
    let Arrival { received, transmission, .. } = arrival::arrival(spec, link, expects_soft(spec))?;
    let (certainty, sent) = match &transmission {
        Some(given) => (decode::certainty_at(spec, algorithm, rate)?, given.message.clone()),
        None => (None, transmission::message(spec, link)?),
    };
    let word = transmission.map(|given| EditableWord::new(&link.symbols, link.layout.base, given).into());
    Ok(WordAsRatios { ratios: ratios(&received, certainty), sent: sent.map(Into::into), word })
}

/// The size of each bit's ratio in a simulation, unless the channel gives samples and they are used.
pub fn simulated_certainty(
    spec: &Spec,
    algorithm: &Algorithm,
    rate: (usize, usize),
    channel_output: ChannelOutput,
) -> Read<Option<f64>> {
    if channel_output == ChannelOutput::Samples && expects_soft(spec) {
        Ok(None)
    } else {
        decode::certainty_at(spec, algorithm, rate)
    }
}

/// How many bits `received` tells of, as bits or as real numbers.
pub fn received_bits(spec: &Spec) -> Option<usize> {
    let reals = written::reals(spec).ok().flatten();
    let is_signed = soft::is_plainly_real(spec, &Field::binary(), None)
        || reals.iter().flatten().any(|&value| value < 0.0 || value.fract() > 0.0);
    let bits =
        || written::vector(spec, Key::Received, Reader::new(&Alphabet::bits()), None, Order::Ascending).ok().flatten();
    (!is_signed).then(bits).flatten().map(|bits| bits.symbols.len()).or(reals.map(|values| values.len()))
}

fn priors(spec: &Spec, bits: usize) -> Read<Arc<[f64]>> {
    let Some(priors) = &spec.priors else { return Ok([].into()) };
    match priors[..] {
        [only] => Ok(vec![only; bits].into()),
        _ if priors.len() == bits => Ok(priors[..].into()),
        _ => {
            let (expected, found) = (counted(bits, "ratio"), priors.len());
            Err(spec.error(Key::Priors, format!("expected {expected}, one for each message bit, but found {found}")))
        }
    }
}

pub fn decode(spec: &Spec, framing: &Framing, (algorithm, summation): Chosen) -> Read<Plan> {
    let mut link = framing::frame_link(spec, framing)?;
    let message_bits = |steps: usize| (steps - framing.tail()) * framing.code().k();
    match received_bits(spec) {
        Some(bits) => link.sizes = Some((bits, message_bits(framing::steps(spec, framing, bits)?))),
        // What is neither bits nor numbers is refused as what it was expected to be.
        None if expects_soft(spec) => _ = written::reals(spec)?,
        None => {}
    }
    let WordAsRatios { ratios, sent, word } = word_as_ratios(spec, &link, algorithm, framing.rate())?;
    let steps = framing::steps(spec, framing, ratios.len())?;
    framing::check_sent(spec, sent.as_deref(), message_bits(steps))?;
    spec.blame(Key::Received, limits::BCJR_NODES.check(work(framing, steps)))?;
    let frame =
        SoftFrame { framing: framing.clone(), ratios, priors: priors(spec, message_bits(steps))?, sent, summation };
    let plan = plan(framing, move |out| bcjr::decode(out, &frame));
    Ok(Plan { algorithm: Some(algorithm), is_soft: word.is_none(), word, ..plan })
}

/// Puts BCJR in place of a scheme's decoder.
pub fn simulated(
    spec: &Spec,
    framing: &Framing,
    chosen: Chosen,
    channel_output: ChannelOutput,
    scheme: Scheme,
) -> Read<Scheme> {
    let ((algorithm, summation), framing) = (chosen, framing.clone());
    spec.blame(Key::Length, limits::BCJR_NODES.check(work(&framing, framing.steps_in(scheme.n))))?;
    let certainty = simulated_certainty(spec, algorithm, framing.rate(), channel_output)?;
    let judged = framing.clone();
    let script = move |out: &mut Recorder, received: &Received| {
        let (framing, ratios) = (judged.clone(), ratios(received, certainty));
        bcjr::decode(out, &SoftFrame { framing, ratios, priors: [].into(), sent: None, summation })
    };
    let decode =
        move |received: &Received| Ok(Bcjr::new(&framing, ratios(received, certainty), &[], summation).message());
    Ok(Scheme {
        is_soft: certainty.is_none(),
        reach: algorithm.reach,
        algorithm: Some(algorithm),
        decode: Box::new(decode),
        script: Some(Box::new(script)),
        ..scheme
    })
}
