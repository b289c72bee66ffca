//! From keys to a decoder.

use itertools::Itertools;

use super::Keys;
use super::decoders::{ALGORITHMS, Algorithm, Applies, NAMES, Ratios};
use super::passing::worst_crossover;
use super::qr_format;
use super::source::{Notes, Read, Source, choose};
use super::vocabulary::normalised;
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

/// The rows of a name as it is typed.
fn spelled(name: &str) -> Vec<&'static Algorithm> {
    let name = normalised(name);
    ALGORITHMS.iter().filter(|row| row.name == name || row.alias == Some(&name)).collect()
}

/// Whether a decoder can do nothing with hard decisions alone.
pub fn needs_ratios(name: &str) -> bool {
    spelled(name).iter().map(|row| row.ratios).dedup().eq([Ratios::Needed])
}

impl Keys {
    /// Whether a key is worth offering beside the decoder and the kind of word that these keys name.
    pub fn could_steer(&self, key: &str) -> bool {
        let usual = || Source::new(self, "", &Notes::default()).ok()?.family_decoder();
        let name = self.get("algorithm").or_else(|| usual().filter(|name| needs_ratios(name))).unwrap_or_default();
        let (named, takes) = (spelled(name), |row: &Algorithm| row.keys.contains(&key));
        match key {
            "polarity" | "variance" | "ebn0" => {
                self.get("decision").map_or(needs_ratios(name), |typed| typed == "soft")
            }
            "crossover" => needs_ratios(name),
            "masked" => qr_format::is_named(self),
            _ => named.is_empty() || !ALGORITHMS.iter().any(takes) || named.into_iter().any(takes),
        }
    }
}

impl Algorithm {
    /// The other names, starting with the next, less those that need soft values where there are none.
    pub fn rivals(&self, is_soft: bool) -> impl Iterator<Item = &'static str> {
        let after_own = NAMES.iter().copied().cycle().skip_while(|&name| name != self.name).skip(1);
        after_own.take(NAMES.len() - 1).filter(move |name| is_soft || !needs_ratios(name))
    }
}

impl Source<'_> {
    /// The name of the decoder that the reader asks for, if any.
    pub fn named_decoder(&self) -> Read<Option<&'static str>> {
        let aliases = ALGORITHMS.iter().filter_map(|row| Some((row.alias?, row.name)));
        let spellings = NAMES.iter().map(|&name| (name, name)).chain(aliases).collect_vec();
        self.get("algorithm", |text| choose(text, &spellings))
    }

    /// The decoder that the code's family has by default, if it has its own.
    pub fn family_decoder(&self) -> Option<&'static str> {
        (self.family().ok()?.decoder)(self)
    }

    fn usual_decoder(&self, block: &Block) -> Read<&'static str> {
        Ok(self.family_decoder().unwrap_or(match &block.code {
            BlockCode::Grs(code) if code.points().iter().any(|point| point.finite().is_none()) => "welch-berlekamp",
            BlockCode::Grs(_) => "euclid",
            BlockCode::Cyclic(code) if code.zeros().is_some() => "euclid",
            _ => "syndrome-table",
        }))
    }

    fn prepared(&self, row: &Algorithm, block: &Block) -> Read<Prepared> {
        match row.applies {
            Applies::Blocks(prepare) => prepare(block, self),
            _ => Ok(Err("it is for another kind of code".into())),
        }
    }

    /// "; a or b can", of the decoders that suit a code and are `able`.
    fn advice(&self, block: &Block, able: impl Fn(&Algorithm) -> bool) -> String {
        let names = self.aside(|keys| {
            let suits = |row: &&Algorithm| able(row) && keys.prepared(row, block).is_ok_and(|script| script.is_ok());
            ALGORITHMS.iter().filter(suits).map(|row| row.name).dedup().take(2).join(" or ")
        });
        if names.is_empty() { names } else { format!("; {names} can") }
    }

    /// A soft word goes to a decoder that can use it, unless the reader names one that cannot or none suits the code.
    pub fn decoder(&self, block: &Block, is_soft: bool) -> Read<Chosen> {
        let named = self.named_decoder()?;
        let name = named.map_or_else(|| self.usual_decoder(block), Ok)?;
        // A code that is made for a soft decoder keeps it.
        let named = named.or(needs_ratios(name).then_some(name));
        let soft =
            ALGORITHMS.iter().filter(|row| is_soft && row.is_soft() && named.is_none_or(|name| row.name == name));
        // Where a name has a soft form, its hard one would answer another question.
        let is_settled = named.is_some() && soft.clone().next().is_some();
        let others = rows(name).filter(|_| !is_settled).sorted_by_key(|row| row.ratios == Ratios::Needed);
        let mut refusal = None;
        for algorithm in soft.chain(others) {
            match self.prepared(algorithm, block)? {
                Ok(script) => return Ok(Chosen { algorithm, script }),
                Err(reason) => refusal = refusal.or((algorithm.name == name).then_some(reason)),
            }
        }
        let reason = refusal.map(|reason| reason.to_string()).unwrap_or_default();
        let advice = self.advice(block, |row| row.is_soft() == (is_soft && is_settled));
        Err(self.error("algorithm", format!("{name} cannot decode {}: {reason}{advice}", block.name)))
    }

    /// Refuses erasures for a decoder that cannot use them, and blames a key.
    pub fn allow_erasures(&self, key: &str, algorithm: &Algorithm, block: &Block) -> Read<()> {
        if algorithm.takes_erasures {
            return Ok(());
        }
        let advice = self.advice(block, |row| row.takes_erasures && row.ratios != Ratios::Needed);
        Err(self.error(key, format!("{} cannot use erasures here{advice}", algorithm.name)))
    }

    /// Says that a hard decoder is given soft values.
    pub fn remark_on_signs(&self, algorithm: &Algorithm, block: &Block) {
        let advice = self.advice(block, Algorithm::is_soft);
        self.remark(format!(
            "{} decodes the signs of the soft values, and cannot use their sizes{advice}",
            algorithm.name
        ));
    }

    /// The word as a decoder can take it.
    pub fn fitted(&self, algorithm: &Algorithm, block: &Block, received: Received) -> Read<Received> {
        if received.ratios().is_some() {
            if !algorithm.is_soft() {
                self.remark_on_signs(algorithm, block);
            }
            return Ok(if algorithm.takes_erasures { received } else { received.filled() });
        }
        if !received.erased().is_empty() {
            self.allow_erasures("algorithm", algorithm, block)?;
        }
        match self.certainty(algorithm, &block.code)? {
            Some(size) => self.blame("algorithm", received.with_certainty(block.code.field(), size)),
            None => Ok(received),
        }
    }

    /// The size of the ratio that each bit of a hard word is given, if the decoder is to have ratios.
    pub fn certainty(&self, algorithm: &Algorithm, code: &BlockCode) -> Read<Option<f64>> {
        self.certainty_at(algorithm, (code.k(), code.n()))
    }

    /// The same, for a code that sends k bits as n.
    pub fn certainty_at(&self, algorithm: &Algorithm, (k, n): (usize, usize)) -> Read<Option<f64>> {
        let mut crossover = if algorithm.is_soft() { self.crossover()? } else { None };
        // Unlike the other decoders, these give another result when every ratio is scaled alike.
        if crossover.is_none() && (matches!(algorithm.name, "sum-product" | "bcjr") || self.cancels_exactly(algorithm))
        {
            let p = crossover.insert(worst_crossover(k as f64 / n as f64));
            self.remark(format!(
                "a hard word is taken to have `crossover` {p}, the most that a code of this rate can bear"
            ));
        }
        if crossover.is_none() && algorithm.ratios == Ratios::Needed {
            self.remark(format!(
                "{} weighs soft values, so each bit of a hard word is given the size 1",
                algorithm.name
            ));
            return Ok(Some(1.0));
        }
        Ok(crossover.map(|p| libm::log((1.0 - p) / p)))
    }
}
