//! Turbo codes, from one encoder's taps and an interleaver, or by LTE's block size.

use std::mem;

use itertools::Itertools;

use super::convolutional::matrix_of_taps;
use super::fractions::{self, Fraction};
use crate::algebra::{Poly, weight};
use crate::codes::random::SeededRng;
use crate::codes::{Convolutional, Termination, Turbo, limits, lte};
use crate::model::NamedTurbo;
use crate::notation::{Alphabet, Mistake, Order, Piece, Reader, integer, numbers};
use crate::problem::code::Code;
use crate::problem::source::{Read, Source};
use crate::text::Text;

/// The message bits of a random interleaver, when nothing says how many there are.
const USUAL_LENGTH: usize = 1000;

pub fn turbo(source: &Source) -> Read<Code> {
    let encoder = encoder(source)?;
    let termination = source.termination()?;
    let tails = if termination == Termination::Zero { 4 * encoder.memory() } else { 0 };
    let (places, interleaver) = interleaver(source, tails)?;
    let code = source.blame("interleaver", Turbo::new(encoder, termination, &places))?;
    finished(source, NamedTurbo { code, name: "turbo", interleaver })
}

pub fn lte_turbo(source: &Source) -> Read<Code> {
    let read = |text: Piece| {
        let sizes = text.split(|c| c == ',').map(|size| size.split_once('=').map_or(size, |(_, size)| size));
        match sizes.map(integer).collect::<Result<Vec<usize>, _>>()?[..] {
            [k] => Ok(k),
            [n, k] if n == k.saturating_mul(3).saturating_add(12) => Ok(k),
            _ => Err(text.mistake("expected the message bits K, as in lte-turbo(40); the length is then 3K + 12")),
        }
    };
    let k = source.arguments(read)?;
    let (f1, f2) = source.blame("code", lte::coefficients(k))?;
    if source.number::<usize>("length")?.is_some_and(|length| length != k) {
        return Err(source.error("length", format!("this code has {k} message bits")));
    }
    source.refuse_unread(&["interleaver", "termination"], |_| {
        "LTE settles this; to choose it yourself, make the code turbo(15/13)".into()
    })?;
    let interleaver = text!("$π(i) = ({f1}i + {f2}i^2) mod {k}$, from 3GPP TS 36.212");
    finished(source, NamedTurbo { code: source.blame("code", Turbo::lte(k))?, name: "LTE turbo", interleaver })
}

fn finished(source: &Source, named: NamedTurbo) -> Read<Code> {
    if source.field_size()?.is_some_and(|size| size != 2) {
        return Err(source.error("field", "turbo codes are over GF(2) here"));
    }
    source.refuse_unread(&["invert", "rate"], |_| "a turbo code cannot take this; `puncture` sets its rate".into())?;
    let code = match source.pattern(3)? {
        Some(pattern) => source.blame("puncture", named.code.punctured(&pattern))?,
        None => named.code,
    };
    Ok(Code::Turbo(NamedTurbo { code, ..named }))
}

/// The parity alone stands for the input and that parity.
fn encoder(source: &Source) -> Read<Convolutional> {
    let is_bare = source.arguments(|text| Ok(text.text.is_empty()))?;
    let (key, mut matrix) = match is_bare {
        true => ("generator", source.require("generator", "(1+D^2)/(1+D+D^2)", fractions::matrix)?),
        false => ("code", matrix_of_taps(source)?),
    };
    if let [row] = &mut matrix[..]
        && row.len() == 1
    {
        row.insert(0, Fraction::from(Poly::one()));
    }
    let code = source.blame(key, fractions::encoder(&matrix))?;
    if (code.k(), code.n(), code.systematic_output(0)) != (1, 2, Some(0)) {
        let advice =
            "expected one parity over its feedback, as in turbo(5/7), or turbo(15/13) for that of LTE and UMTS";
        return Err(source.error(key, advice));
    }
    if !code.is_recursive() {
        source.remark("the encoders have no feedback, so the interleaver gains little; try turbo(5/7)".into());
    }
    Ok(code)
}

/// The length that the message or the word implies.
fn implied_length(source: &Source, tails: usize) -> Option<usize> {
    source.aside(|keys| {
        let message = keys.vector("message", Reader::new(&Alphabet::bits()), None, Order::Ascending).ok()?;
        let of_word = || {
            let (bits, pattern) = (keys.received_bits()?.checked_sub(tails)?, keys.pattern(3).ok()?);
            let sent = |step: usize| pattern.as_ref().map_or(3, |p| weight(&p.column(step % p.width().max(1))));
            let totals = (0..bits).scan(0, |total, step| {
                *total += sent(step);
                Some(*total)
            });
            Some(totals.take_while(|&total| total <= bits).count())
        };
        message.map(|message| message.symbols.len()).or_else(of_word)
    })
}

fn interleaver(source: &Source, tails: usize) -> Read<(Vec<usize>, Text)> {
    let example = "6 0 3 2 5 1 4 7, or random with a length";
    let is_random = |text: Piece| text.text.eq_ignore_ascii_case("random");
    let listed =
        source.require("interleaver", example, |text| (!is_random(text)).then(|| numbers(text)).transpose())?;
    let Some(listed) = listed else {
        let length = source.number("length")?.or_else(|| implied_length(source, tails)).unwrap_or(USUAL_LENGTH);
        if length == 0 {
            return Err(source
                .error(if source.has("length") { "length" } else { "received" }, "expected 1 message bit or more"));
        }
        source.blame("length", limits::INTERLEAVER.check(length))?;
        let seed: u64 = source.number("seed")?.unwrap_or(0);
        // Its own stream, so that it has nothing in common with a message that the same seed draws.
        return Ok((
            SeededRng::new(!seed).distinct(length, length),
            text!("{length} places, drawn from the seed {seed}"),
        ));
    };
    let base = usize::from(
        listed.iter().all(|&(place, _)| place > 0) && listed.iter().any(|&(place, _)| place == listed.len()),
    );

    let mut seen = vec![false; listed.len()];
    source.get("interleaver", |_| {
        listed.iter().try_for_each(|(place, at)| {
            let fault = match seen.get_mut(place - base).map(|seen| mem::replace(seen, true)) {
                Some(false) => return Ok(()),
                Some(true) => format!("{place} is here twice, but an interleaver takes each message bit once"),
                None => {
                    format!("with {} entries, they must run from {base} to {}", listed.len(), listed.len() + base - 1)
                }
            };
            Err(Mistake { message: fault, ..at.clone() })
        })
    })?;
    if source.number::<usize>("length")?.is_some_and(|length| length != listed.len()) {
        return Err(source.error("length", format!("the interleaver has {} entries", listed.len())));
    }
    let places = listed.iter().map(|(place, _)| place - base).collect_vec();
    let shown = text!("$π =$ {}{}", places.iter().take(16).join(" "), if places.len() > 16 { " …" } else { "" });
    Ok((places, shown))
}
