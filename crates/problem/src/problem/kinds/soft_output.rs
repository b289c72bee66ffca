//! What BCJR and turbo decoding read from the keys, and BCJR's tasks on a convolutional code.

use std::sync::Arc;

use super::{Arrives, Scheme, plan};
use crate::algebra::{Element, Field};
use crate::codes::{Framing, Received, limits};
use crate::engine::bcjr::work;
use crate::engine::{Bcjr, Summation};
use crate::explain::bcjr;
use crate::model::{SoftFrame, hard_value};
use crate::notation::{Alphabet, Order, Reader, real_values};
use crate::problem::arrival::Arrival;
use crate::problem::decoders::{ALGORITHMS, Algorithm, Applies};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::soft::Decision;
use crate::problem::source::{Read, Source};
use crate::problem::transmission::Link;
use crate::text::counted;
use crate::timeline::Recorder;

pub type Chosen = (&'static Algorithm, Summation);

/// The soft-output decoder that is named, or with no name the first; none if another is named.
pub fn named(keys: &Source) -> Read<Option<Chosen>> {
    let name = keys.named_decoder()?;
    let mut rows = ALGORITHMS.iter().filter(|row| name.is_none_or(|name| row.name == name));
    Ok(rows
        .find_map(|row| if let Applies::SoftOutput(summation) = row.applies { Some((row, summation)) } else { None }))
}

/// A word as ratios, whether it arrived so or as bits.
pub struct Weighed {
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

fn expects_soft(keys: &Source) -> Read<bool> {
    let is_implied = keys.has("variance") || keys.has("ebn0") || !keys.has("crossover");
    Ok(keys.decision()?.map_or(is_implied, |decision| decision == Decision::Soft))
}

pub fn weighed(keys: &Source, link: &Link, algorithm: &Algorithm, rate: (usize, usize)) -> Read<Weighed> {
    let Arrival { received, transmission, .. } = keys.arrival(link, expects_soft(keys)?)?;
    let (certainty, sent) = match &transmission {
        Some(given) => (keys.certainty_at(algorithm, rate)?, given.message.clone()),
        None => (None, keys.message(link)?),
    };
    let word = transmission.map(|given| EditableWord::new(&link.symbols, link.layout.base, given).into());
    Ok(Weighed { ratios: ratios(&received, certainty), sent: sent.map(Into::into), word })
}

/// The size of each bit's ratio in a simulation, unless the channel gives samples and they are used.
pub fn simulated_certainty(
    keys: &Source,
    algorithm: &Algorithm,
    rate: (usize, usize),
    arrives: Arrives,
) -> Read<Option<f64>> {
    if arrives == Arrives::Samples && expects_soft(keys)? { Ok(None) } else { keys.certainty_at(algorithm, rate) }
}

impl Source<'_> {
    /// How many bits `received` tells of, as bits or as real numbers.
    pub fn received_bits(&self) -> Option<usize> {
        self.aside(|keys| {
            let reals = keys.get("received", real_values).ok().flatten();
            let is_signed = keys.is_plainly_real(&Field::binary(), None)
                || reals.iter().flatten().any(|&value| value < 0.0 || value.fract() > 0.0);
            let bits =
                || keys.vector("received", Reader::new(&Alphabet::bits()), None, Order::Ascending).ok().flatten();
            (!is_signed).then(bits).flatten().map(|bits| bits.symbols.len()).or(reals.map(|values| values.len()))
        })
    }

    fn priors(&self, bits: usize) -> Read<Arc<[f64]>> {
        let Some(priors) = self.get("priors", real_values)? else { return Ok([].into()) };
        match priors[..] {
            [only] => Ok(vec![only; bits].into()),
            _ if priors.len() == bits => Ok(priors.into()),
            _ => {
                let (expected, found) = (counted(bits, "ratio"), priors.len());
                Err(self.error("priors", format!("expected {expected}, one for each message bit, but found {found}")))
            }
        }
    }
}

pub fn decode(keys: &Source, framing: &Framing, (algorithm, summation): Chosen) -> Read<Plan> {
    let mut link = keys.frame_link(framing)?;
    let message_bits = |steps: usize| (steps - framing.tail()) * framing.code().k();
    match keys.received_bits() {
        Some(bits) => link.sizes = Some((bits, message_bits(keys.steps(framing, bits)?))),
        // What is neither bits nor numbers is refused as what it was expected to be.
        None if expects_soft(keys)? => _ = keys.get("received", real_values)?,
        None => {}
    }
    let Weighed { ratios, sent, word } = weighed(keys, &link, algorithm, framing.rate())?;
    let steps = keys.steps(framing, ratios.len())?;
    keys.check_sent(sent.as_deref(), message_bits(steps))?;
    keys.blame("received", limits::BCJR_NODES.check(work(framing, steps)))?;
    let frame =
        SoftFrame { framing: framing.clone(), ratios, priors: keys.priors(message_bits(steps))?, sent, summation };
    let plan = plan(framing, move |out| bcjr::decode(out, &frame));
    Ok(Plan { algorithm: Some(algorithm), is_soft: word.is_none(), word, ..plan })
}

/// Puts BCJR in place of a scheme's decoder.
pub fn simulated(keys: &Source, framing: &Framing, chosen: Chosen, arrives: Arrives, scheme: Scheme) -> Read<Scheme> {
    let ((algorithm, summation), framing) = (chosen, framing.clone());
    keys.blame("length", limits::BCJR_NODES.check(work(&framing, framing.steps_in(scheme.n))))?;
    let certainty = simulated_certainty(keys, algorithm, framing.rate(), arrives)?;
    let judged = framing.clone();
    let script = move |out: &mut Recorder, received: &Received, _| {
        let (framing, ratios) = (judged.clone(), ratios(received, certainty));
        bcjr::decode(out, &SoftFrame { framing, ratios, priors: [].into(), sent: None, summation })
    };
    let decode =
        move |received: &Received, _| Ok(Bcjr::new(&framing, ratios(received, certainty), &[], summation).message());
    Ok(Scheme {
        is_soft: certainty.is_none(),
        reach: algorithm.reach,
        decode: Box::new(decode),
        script: Some(Box::new(script)),
        ..scheme
    })
}
