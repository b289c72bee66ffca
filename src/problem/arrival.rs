//! From keys to the word that arrived, hard or soft, for a code of fixed length.

use super::decode::needs_ratios;
use super::source::{Read, Source};
use super::transmission::{Link, Transmission};
use crate::algebra::Element;
use crate::codes::Received;
use crate::notation::{Piece, real_values};
use crate::text::counted;

/// Its words are in the order in which they are held.
pub struct Arrival {
    pub received: Received,
    pub sent: Option<Vec<Element>>,
    /// As it was typed, if it is hard.
    pub transmission: Option<Transmission>,
}

/// σ² for BPSK at this Eb/N0, in decibels.
pub fn variance_at(decibels: f64, rate: f64) -> f64 {
    1.0 / (2.0 * rate * libm::pow(10.0, decibels / 10.0))
}

/// The log-likelihood ratio of a BPSK sample. It is one product, so that a fast path can round in just the same way.
pub fn ratio_of(sample: f64, variance: f64) -> f64 {
    sample * (2.0 / variance)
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
        Ok(self.choice("decision", &[("hard", false), ("soft", true)])?.unwrap_or(is_implied))
    }

    pub fn arrival(&self, link: &Link, is_soft: bool) -> Read<Arrival> {
        let (layout, text) = (link.layout, self.aside(|keys| keys.text("received").map(str::to_owned)));
        let width = if link.symbols.field.characteristic() == 2 { link.symbols.field.degree() } else { 1 };
        let bits = link.sizes.map_or(0, |(n, _)| n * width);
        // Symbols can pass for numbers, but are then too few, or all 0 and 1.
        let is_real = text.as_deref().is_some_and(|text| {
            real_values(text.into()).is_ok_and(|(values, _)| {
                text.starts_with('+') && link.symbols.field.characteristic() == 2
                    || values
                        .iter()
                        .any(|&value| value < 0.0 || value.fract() > 0.0 || values.len() == bits && value > 1.0)
            })
        });
        // A code that is made for soft values takes them whichever decoder is named.
        let is_made_for_soft = self.family_decoder().is_some_and(|name| name == "reed" || needs_ratios(name));
        let is_soft = is_soft || is_real && !self.has("decision") && is_made_for_soft;
        let is_signs = |text: &str| real_values(text.into()).is_ok_and(|read| read.0.iter().all(|y| y.abs() == 1.0));
        let transmission = match (is_soft && text.is_some(), is_real) {
            (true, true) => return self.soft_arrival(link, bits),
            (true, false) => match self.transmission(link) {
                Err(_) => return self.soft_arrival(link, bits),
                Ok(hard) => {
                    self.remark("`received` holds symbols, not real numbers, so it is read as a hard word".into());
                    hard
                }
            },
            // Over GF(2), −1 would be read as 1.
            (false, true) if link.symbols.field.size() == 2 && text.as_deref().is_some_and(is_signs) => {
                return Err(self.error("received", "these are signs, not bits: add decision = soft"));
            }
            (false, _) => self.transmission(link).map_err(|error| match text {
                Some(text) if is_real && text.contains('.') => {
                    self.error("received", "these are real numbers: add decision = soft")
                }
                _ => error,
            })?,
        };
        Ok(Arrival {
            received: layout.arrange(&transmission.received).into_iter().collect(),
            sent: transmission.codeword.as_ref().map(|codeword| layout.arrange(codeword)),
            transmission: Some(transmission),
        })
    }

    fn soft_arrival(&self, link: &Link, bits: usize) -> Read<Arrival> {
        let (f, layout, (n, k)) = (&link.symbols.field, link.layout, link.sizes.unwrap_or_default());
        if f.characteristic() != 2 {
            return Err(self.error("received", "soft values are those of bits, so they need GF(2) or GF(2^m)"));
        }
        let (values, remark) = self.require("received", "0.8 -1.3 0.2", real_values)?;
        if values.len() != bits {
            let (expected, found) = (counted(bits, "soft value"), values.len());
            return Err(self.error("received", format!("expected {expected}, one for each bit, but found {found}")));
        }
        remark.into_iter().for_each(|remark| self.remark(format!("`received` {remark}")));
        if f.degree() > 1 {
            let first = layout.arrange(&["lowest", "highest"])[0];
            self.remark(format!("each symbol is read from {} soft values, its {first} bit first", f.degree()));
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
