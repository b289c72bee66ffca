//! From keys to the word that arrived, hard or soft, for a code of fixed length.

use super::Choice;
use super::decode::needs_ratios;
use super::soft::Decision;
use super::source::{Read, Source};
use super::transmission::{Link, Transmission};
use crate::algebra::Element;
use crate::codes::Received;
pub use crate::fast::gaussian::{ratio_of, variance_at};
use crate::notation::{Piece, real_values};
use crate::text::counted;

/// Its words are in the order in which they are held.
pub struct Arrival {
    pub received: Received,
    pub sent: Option<Vec<Element>>,
    /// As it was typed, if it is hard.
    pub transmission: Option<Transmission>,
}

impl Source<'_> {
    /// A real number, which must lie strictly between two others.
    pub fn real(&self, key: &str, above: f64, below: f64) -> Read<Option<f64>> {
        self.get(key, |text: Piece| {
            let number = text.text.trim_end_matches("dB").trim().replace('−', "-").replace(',', ".").parse().ok();
            let refusal = || text.mistake(format!("expected a number above {above} and below {below}"));
            number.filter(|&number| above < number && number < below).ok_or_else(refusal)
        })
    }

    /// The sign of a soft value that stands for 0.
    pub fn sign_of_zero(&self) -> Read<f32> {
        self.acknowledge(&["polarity"]);
        self.keys.sign_of_zero()
    }

    /// The chance that a bit of a hard word is wrong.
    pub fn crossover(&self) -> Read<Option<f64>> {
        self.real("crossover", 0.0, 0.5)
    }

    /// Whether real numbers are to arrive. `decoder` is the table that names the decoder that sees them.
    pub fn expects_soft(&self, decoder: &Source) -> Read<bool> {
        let is_implied = self.has("variance")
            || self.has("ebn0")
            || !self.has("crossover")
                && decoder.aside(|keys| keys.text("algorithm").or(keys.family_decoder()).is_some_and(needs_ratios));
        Ok(self.decision()?.map_or(is_implied, |decision| decision == Decision::Soft))
    }

    pub fn arrival(&self, link: &Link, expects_soft: bool) -> Read<Arrival> {
        let (f, layout) = (&link.symbols.field, link.layout);
        let bits = link.sizes.map_or(0, |(n, _)| n * if f.characteristic() == 2 { f.degree() } else { 1 });
        let transmission = if !self.has_soft_word(link, bits, expects_soft)? {
            match self.transmission(link) {
                Err(error)
                    if expects_soft
                        && self.has("received")
                        && error.key() == Some("received")
                        && !error.is_question() =>
                {
                    return self.soft_arrival(link, bits);
                }
                hard => hard?,
            }
        } else if self.decision()? == Some(Decision::Hard) {
            let signs = self.soft_arrival(link, bits)?.received.iter().collect::<Vec<_>>();
            self.transmission_of(link, layout.arrange(&signs))?
        } else {
            return self.soft_arrival(link, bits);
        };
        Ok(Arrival {
            received: layout.arrange(&transmission.received).into_iter().collect(),
            sent: transmission.codeword.as_ref().map(|codeword| layout.arrange(codeword)),
            transmission: Some(transmission),
        })
    }

    /// Whether `received` is a real number for each of so many bits, and not a word of symbols.
    fn has_soft_word(&self, link: &Link, bits: usize, expects_soft: bool) -> Read<bool> {
        if self.is_plainly_real(&link.symbols.field, Some(bits)) {
            return Ok(true);
        }
        // A code that is made for soft values takes them whichever decoder is named.
        let is_made_for_soft = self.family_decoder().is_some_and(|name| name == "reed" || needs_ratios(name));
        if !expects_soft && !is_made_for_soft && !self.has("decision") {
            return Ok(false);
        }
        let Some(Ok(values)) = self.typed("received").map(|text| real_values(text.into())) else { return Ok(false) };
        let has_length = values.len() == bits && link.symbols.field.characteristic() == 2;
        if has_length && self.decision()? == Some(Decision::Soft) && values.iter().all(|&value| value == 1.0) {
            if self.is_version_1("received") {
                let before = Choice::new("bits, as it was read then").setting("decision", "hard");
                return Err(self.changed_since_version_1("received", before, "soft values of +1"));
            }
            return Ok(true);
        }
        // Symbols can pass for numbers, but are then too few, or all 0 and 1.
        let is_no_symbol = |&value: &f64| value < 0.0 || value.fract() > 0.0 || has_length && value > 1.0;
        let odd_ones = values.iter().filter(|value| is_no_symbol(value)).count();
        Ok(if expects_soft { odd_ones > 0 } else { has_length && odd_ones > 1 })
    }

    fn soft_arrival(&self, link: &Link, bits: usize) -> Read<Arrival> {
        let (f, layout, (n, k)) = (&link.symbols.field, link.layout, link.sizes.unwrap_or_default());
        if f.characteristic() != 2 {
            return Err(self.error("received", "soft values are those of bits, so they need GF(2) or GF(2^m)"));
        }
        let mut values = self.require("received", "0.8 -1.3 0.2", real_values)?;
        if values.len() != bits {
            let (expected, found) = (counted(bits, "soft value"), values.len());
            return Err(self.error("received", format!("expected {expected}, one for each bit, but found {found}")));
        }
        self.refuse_levels(&values)?;
        if link.powers != layout.order {
            values.chunks_mut(f.degree()).for_each(<[_]>::reverse);
        }
        let sign = f64::from(self.sign_of_zero()?);
        let variance = match (self.real("variance", 0.0, 1e15)?, self.real("ebn0", -101.0, 101.0)?) {
            (Some(_), Some(_)) => return Err(self.error("ebn0", "this and `variance` say the same thing: give one")),
            (variance, decibels) => variance.or(decibels.map(|decibels| variance_at(decibels, k as f64 / n as f64))),
        };
        let typed = values.iter().map(|value| sign * value);
        let mut ratios: Vec<f64> = typed.map(|y| variance.map_or(y, |variance| ratio_of(y, variance))).collect();
        for place in self.positions("erasures", layout, n)? {
            ratios[place * f.degree()..][..f.degree()].fill(0.0);
        }
        let mut received = self.blame("received", Received::soft(f, &layout.arrange(&ratios)))?;
        // The bits that are sent are not those of the elements, so their sizes say nothing of those.
        if link.symbols.dual.is_some() {
            self.remark("in the dual basis only the signs of the soft values are used".into());
            let decided = received.iter().map(|symbol| link.symbols.with_integer(symbol?.value()));
            received = decided.collect();
        }
        Ok(Arrival {
            received,
            sent: self.message(link)?.map(|message| layout.arrange(&(link.encode)(&message))),
            transmission: None,
        })
    }
}
