//! From keys to the word that arrived, hard or soft, for a code of fixed length.

use super::decode::{self, needs_ratios};
use super::spec::options::Decision;
use super::transmission::{self, Link, Transmission};
use super::{Choice, Key, Read, Spec, soft, version_1, written};
use crate::algebra::Element;
use crate::codes::Received;
use crate::explain::inspect::Crossover;
pub use crate::fast::gaussian::{ratio_of, variance_at};
use crate::notation::real_values;
use crate::text::counted;

/// Its words are in the order in which they are held.
pub struct Arrival {
    pub received: Received,
    pub sent: Option<Vec<Element>>,
    /// As it was typed, if it is hard.
    pub transmission: Option<Transmission>,
}

/// The crossover probability, for a task that needs it as a number.
pub fn any_crossover(spec: &Spec) -> Read<Option<f64>> {
    match spec.crossover {
        Some(Crossover::Letter) => {
            Err(spec.error(Key::Crossover, "expected a number: only inspect takes the letter p"))
        }
        Some(Crossover::Number(number)) => Ok(Some(number)),
        None => Ok(None),
    }
}

/// The crossover probability, for inspecting a code of length n.
pub fn crossover_to_inspect(spec: &Spec, n: usize) -> Read<Option<Crossover>> {
    const LONGEST: usize = 256;
    if spec.crossover == Some(Crossover::Letter) && n > LONGEST {
        return Err(
            spec.error(Key::Crossover, format!("polynomials in p are limited to length {LONGEST}: give a number"))
        );
    }
    Ok(spec.crossover)
}

/// The chance that a bit of a hard word is wrong.
pub fn crossover(spec: &Spec) -> Read<Option<f64>> {
    match any_crossover(spec)? {
        Some(0.0 | 0.5..) => Err(spec.error(Key::Crossover, "expected a number above 0 and below 0.5")),
        crossover => Ok(crossover),
    }
}

/// Whether real numbers are to arrive. `decoder` is the table that names the decoder that sees them.
pub fn expects_soft(spec: &Spec, decoder: &Spec) -> bool {
    let is_needed = || decoder.decoder_name().or(decode::family_decoder(decoder)).is_some_and(needs_ratios);
    match spec.decision {
        Some(decision) => decision == Decision::Soft,
        None => spec.variance.is_some() || spec.ebn0.is_some() || spec.crossover.is_none() && is_needed(),
    }
}

pub fn arrival(spec: &Spec, link: &Link, expects_soft: bool) -> Read<Arrival> {
    let (f, layout) = (&link.symbols.field, link.layout);
    let bits = link.sizes.map_or(0, |(n, _)| n * if f.characteristic() == 2 { f.degree() } else { 1 });
    let transmission = if !has_soft_word(spec, link, bits, expects_soft)? {
        match transmission::transmission(spec, link) {
            Err(error)
                if expects_soft
                    && spec.typed(Key::Received).is_some()
                    && error.is_about(Key::Received)
                    && !error.is_question() =>
            {
                return soft_arrival(spec, link, bits);
            }
            hard => hard?,
        }
    } else if spec.decision == Some(Decision::Hard) {
        let signs = soft_arrival(spec, link, bits)?.received.iter().collect::<Vec<_>>();
        transmission::transmission_of(spec, link, layout.arrange(&signs))?
    } else {
        return soft_arrival(spec, link, bits);
    };
    Ok(Arrival {
        received: layout.arrange(&transmission.received).into_iter().collect(),
        sent: transmission.codeword.as_ref().map(|codeword| layout.arrange(codeword)),
        transmission: Some(transmission),
    })
}

/// Whether `received` is a real number for each of so many bits, and not a word of symbols.
fn has_soft_word(spec: &Spec, link: &Link, bits: usize, expects_soft: bool) -> Read<bool> {
    if soft::is_plainly_real(spec, &link.symbols.field, Some(bits)) {
        return Ok(true);
    }
    // A code that is made for soft values takes them whichever decoder is named.
    let is_made_for_soft = decode::family_decoder(spec).is_some_and(|name| name == "reed" || needs_ratios(name));
    if !expects_soft && !is_made_for_soft && !spec.has(Key::Decision) {
        return Ok(false);
    }
    let Some(Ok(values)) = spec.typed(Key::Received).map(|text| real_values(text.into())) else { return Ok(false) };
    let has_length = values.len() == bits && link.symbols.field.characteristic() == 2;
    if has_length && spec.decision == Some(Decision::Soft) && values.iter().all(|&value| value == 1.0) {
        if spec.is_version_1(Key::Received) {
            let before = Choice::new("bits, as in earlier versions").setting(Key::Decision, "hard");
            return Err(version_1::changed(spec, Key::Received, before, "soft values of +1"));
        }
        return Ok(true);
    }
    // Symbols can pass for numbers, but are then too few, or all 0 and 1.
    let is_no_symbol = |&value: &f64| value < 0.0 || value.fract() > 0.0 || has_length && value > 1.0;
    let odd_ones = values.iter().filter(|value| is_no_symbol(value)).count();
    Ok(if expects_soft { odd_ones > 0 } else { has_length && odd_ones > 1 })
}

fn soft_arrival(spec: &Spec, link: &Link, bits: usize) -> Read<Arrival> {
    let (f, layout, (n, k)) = (&link.symbols.field, link.layout, link.sizes.unwrap_or_default());
    if f.characteristic() != 2 {
        return Err(spec.error(Key::Received, "soft values describe bits, so they need GF(2) or GF(2^m)"));
    }
    let mut values = written::reals(spec)?.unwrap_or_default();
    if values.len() != bits {
        let (expected, found) = (counted(bits, "soft value"), values.len());
        return Err(spec.error(Key::Received, format!("expected {expected}, one for each bit, but found {found}")));
    }
    soft::refuse_levels(spec, &values)?;
    if link.powers != layout.order {
        values.chunks_mut(f.degree()).for_each(<[_]>::reverse);
    }
    let sign = f64::from(spec.sign_of_zero());
    let variance = match (spec.variance, spec.ebn0) {
        (Some(_), Some(_)) => {
            return Err(spec.error(
                Key::Ebn0,
                "this and `variance` both give the noise level: \
            give only one",
            ));
        }
        (variance, decibels) => variance.or(decibels.map(|decibels| variance_at(decibels, k as f64 / n as f64))),
    };
    let typed = values.iter().map(|value| sign * value);
    let mut ratios: Vec<f64> = typed.map(|y| variance.map_or(y, |variance| ratio_of(y, variance))).collect();
    for place in transmission::positions(spec, Key::Erasures, layout, n)? {
        ratios[place * f.degree()..][..f.degree()].fill(0.0);
    }
    let mut received = spec.blame(Key::Received, Received::soft(f, &layout.arrange(&ratios)))?;
    // The bits that are sent are not those of the elements, so their sizes say nothing of those.
    if link.symbols.dual.is_some() {
        let decided = received.iter().map(|symbol| link.symbols.with_integer(symbol?.value()));
        received = decided.collect();
    }
    Ok(Arrival {
        received,
        sent: transmission::message(spec, link)?.map(|message| layout.arrange(&(link.encode)(&message))),
        transmission: None,
    })
}
