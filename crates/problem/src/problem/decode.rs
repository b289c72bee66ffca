//! From keys to a decoder.

use itertools::Itertools;

use super::decoders::{ALGORITHMS, Algorithm, Applies, Ratios};
use super::families::polar;
use super::message_passing::worst_crossover;
use super::spec::options::DecoderName;
use super::spec::values::Value as _;
use super::{Key, Read, Setting, Spec, arrival};
use crate::codes::{BlockCode, Received};
use crate::explain::block::{DecoderScript, Prepared};
use crate::model::Block;

/// A block code's decoder, ready for any word.
#[derive(Clone)]
pub struct Chosen {
    pub algorithm: &'static Algorithm,
    pub script: DecoderScript,
}

fn rows(name: &str) -> impl Iterator<Item = &'static Algorithm> + Clone {
    ALGORITHMS.iter().filter(move |row| row.name == name)
}

/// Whether a decoder can do nothing with hard decisions alone.
pub fn needs_ratios(name: &str) -> bool {
    rows(name).map(|row| row.ratios).dedup().eq([Ratios::Needed])
}

impl Algorithm {
    /// The other decoders, starting with the next, less those that need soft values if there are none.
    pub fn rivals(&self, is_soft: bool) -> impl Iterator<Item = Setting> {
        let mut names = DecoderName::choices();
        let own = names.iter().position(|&name| name == self.name).unwrap_or(0);
        names.rotate_left(own);
        let able = names.into_iter().skip(1).filter(move |name| is_soft || !needs_ratios(name));
        able.map(|name| Setting::Algorithm(DecoderName(name)))
    }
}

/// The decoder that the code's family has by default, if it has its own.
pub fn family_decoder(spec: &Spec) -> Option<&'static str> {
    (spec.family().ok()?.decoder)(spec)
}

fn usual_decoder(spec: &Spec, block: &Block) -> Read<&'static str> {
    Ok(family_decoder(spec).unwrap_or(match &block.code {
        BlockCode::Grs(code) if code.points().iter().any(|point| point.finite().is_none()) => "welch-berlekamp",
        BlockCode::Grs(_) => "euclid",
        BlockCode::Cyclic(code) if code.zeros().is_some() => "euclid",
        _ => "syndrome-table",
    }))
}

fn prepared(spec: &Spec, row: &Algorithm, block: &Block) -> Read<Prepared> {
    match row.applies {
        Applies::Blocks(prepare) => prepare(block, spec),
        _ => Ok(Err("it is meant for another kind of code".into())),
    }
}

/// The end of an error message, such as "; chase or nearest can". It names up to two decoders that suit the code
/// and satisfy `able`.
pub fn advice(spec: &Spec, block: &Block, able: impl Fn(&Algorithm) -> bool) -> String {
    let suits = |row: &&Algorithm| able(row) && prepared(spec, row, block).is_ok_and(|script| script.is_ok());
    let names = ALGORITHMS.iter().filter(suits).map(|row| row.name).dedup().take(2).join(" or ");
    if names.is_empty() { names } else { format!("; {names} can") }
}

/// A soft word goes to a decoder that can use it, unless the reader names one that cannot or none suits the code.
pub fn decoder(spec: &Spec, block: &Block, is_soft: bool) -> Read<Chosen> {
    let named = spec.decoder_name();
    let name = named.map_or_else(|| usual_decoder(spec, block), Ok)?;
    // A code that is made for a soft decoder keeps it.
    let named = named.or(needs_ratios(name).then_some(name));
    let soft = ALGORITHMS.iter().filter(|row| is_soft && row.is_soft() && named.is_none_or(|name| row.name == name));
    // Where a name has a soft form, its hard one would answer another question.
    let is_settled = named.is_some() && soft.clone().next().is_some();
    let others =
        if is_settled { Vec::new() } else { rows(name).sorted_by_key(|row| row.ratios == Ratios::Needed).collect() };
    let mut refusal = None;
    for algorithm in soft.chain(others) {
        match prepared(spec, algorithm, block)? {
            Ok(script) => return Ok(Chosen { algorithm, script }),
            Err(reason) => refusal = refusal.or((algorithm.name == name).then_some(reason)),
        }
    }
    let reason = refusal.map(|reason| reason.to_string()).unwrap_or_default();
    let advice = advice(spec, block, |row| row.is_soft() == (is_soft && is_settled));
    Err(spec.error(Key::Algorithm, format!("{name} cannot decode {}: {reason}{advice}", block.name)))
}

/// Refuses erasures for a decoder that cannot use them, and blames a key.
pub fn allow_erasures(spec: &Spec, key: Key, algorithm: &Algorithm, block: &Block) -> Read<()> {
    if algorithm.takes_erasures {
        return Ok(());
    }
    let advice = advice(spec, block, |row| row.takes_erasures && row.ratios != Ratios::Needed);
    Err(spec.error(key, format!("{} cannot use erasures here{advice}", algorithm.name)))
}

/// Converts a word to the form that a decoder takes, by filling its erasures or giving ratios to its bits.
pub fn fitted(spec: &Spec, algorithm: &Algorithm, block: &Block, received: Received) -> Read<Received> {
    if received.ratios().is_some() {
        return Ok(if algorithm.takes_erasures { received } else { received.filled() });
    }
    if !received.erased().is_empty() {
        allow_erasures(spec, Key::Algorithm, algorithm, block)?;
    }
    match certainty(spec, algorithm, &block.code)? {
        Some(size) => spec.blame(Key::Algorithm, received.with_certainty(block.code.field(), size)),
        None => Ok(received),
    }
}

/// The size of the ratio that each bit of a hard word is given, if the decoder is to have ratios.
pub fn certainty(spec: &Spec, algorithm: &Algorithm, code: &BlockCode) -> Read<Option<f64>> {
    certainty_at(spec, algorithm, (code.k(), code.n()))
}

/// The same, for a code that sends k bits as n.
pub fn certainty_at(spec: &Spec, algorithm: &Algorithm, rate: (usize, usize)) -> Read<Option<f64>> {
    let stated = if algorithm.is_soft() { arrival::crossover(spec)? } else { None };
    Ok(match stated.or_else(|| assumed_crossover(spec, algorithm, rate)) {
        Some(p) => Some(libm::log((1.0 - p) / p)),
        None => (algorithm.ratios == Ratios::Needed).then_some(1.0),
    })
}

/// Most decoders give the same result when every ratio is scaled alike. The others need a crossover probability.
pub fn assumed_crossover(spec: &Spec, algorithm: &Algorithm, (k, n): (usize, usize)) -> Option<f64> {
    let minds_scale = matches!(algorithm.name, "sum-product" | "bcjr") || polar::cancels_exactly(spec, algorithm);
    (minds_scale && spec.crossover.is_none()).then(|| worst_crossover(k as f64 / n as f64))
}
