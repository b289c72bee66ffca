//! Turbo codes, from one encoder's taps and an interleaver, or by LTE's block size.

use itertools::Itertools;

use super::convolutional::matrix_of_taps;
use super::fractions::{self, Fraction};
use crate::algebra::{Poly, weight};
use crate::codes::random::SeededRng;
use crate::codes::{Convolutional, Termination, Turbo, limits, lte};
use crate::model::NamedTurbo;
use crate::notation::{Alphabet, Order, Reader, TextSlice, integer};
use crate::problem::code::Code;
use crate::problem::kinds::soft_output;
use crate::problem::spec::values::Interleaver;
use crate::problem::{Key, Read, Spec, fields, framing, written};
use crate::text::Text;

/// The message bits of a random interleaver, when nothing says how many there are.
const USUAL_LENGTH: usize = 1000;

pub fn turbo(spec: &Spec) -> Read<Code> {
    let encoder = encoder(spec)?;
    let termination = spec.termination.unwrap_or_default();
    let tails = if termination == Termination::Zero { 4 * encoder.memory() } else { 0 };
    let (places, interleaver) = interleaver(spec, tails)?;
    let code = spec.blame(Key::Interleaver, Turbo::new(encoder, termination, &places))?;
    finished(spec, NamedTurbo { code, name: "turbo", interleaver })
}

pub fn lte_turbo(spec: &Spec) -> Read<Code> {
    let read = |text: TextSlice| {
        let sizes = text.split(|c| c == ',').map(|size| size.split_once('=').map_or(size, |(_, size)| size));
        match sizes.map(integer).collect::<Result<Vec<usize>, _>>()?[..] {
            [k] => Ok(k),
            [n, k] if n == k.saturating_mul(3).saturating_add(12) => Ok(k),
            _ => Err(text.error("expected the message bits K, as in lte-turbo(40); the length is then 3K + 12")),
        }
    };
    let k = spec.arguments(read)?;
    let (f1, f2) = spec.blame(Key::Code, lte::coefficients(k))?;
    if spec.length.is_some_and(|length| length != k) {
        return Err(spec.error(Key::Length, format!("this code has {k} message bits")));
    }
    spec.refuse(&[Key::Interleaver, Key::Termination], |_| {
        "the LTE standard fixes this; to choose it yourself, use the code turbo(15/13)".into()
    })?;
    let interleaver = text!("$π(i) = ({f1}i + {f2}i^2) mod {k}$, from 3GPP TS 36.212");
    finished(spec, NamedTurbo { code: spec.blame(Key::Code, Turbo::lte(k))?, name: "LTE turbo", interleaver })
}

fn finished(spec: &Spec, named: NamedTurbo) -> Read<Code> {
    if fields::stated_size(spec)?.is_some_and(|size| size != 2) {
        return Err(spec.error(Key::Field, "turbo codes are over GF(2) here"));
    }
    spec.refuse(&[Key::Invert, Key::Rate], |_| "a turbo code cannot take this; `puncture` sets its rate".into())?;
    let code = match framing::puncture_pattern(spec, 3)? {
        Some(pattern) => spec.blame(Key::Puncture, named.code.punctured(&pattern))?,
        None => named.code,
    };
    Ok(Code::Turbo(NamedTurbo { code, ..named }))
}

/// The parity alone stands for the input and that parity.
fn encoder(spec: &Spec) -> Read<Convolutional> {
    let is_bare = spec.arguments(|text| Ok(text.text.is_empty()))?;
    if !is_bare {
        spec.refuse(&[Key::Generator], |_| "the taps are in the code's name already: give only one of them".into())?;
    }
    let (key, mut matrix) = match is_bare {
        true => (Key::Generator, spec.require(Key::Generator, "(1+D^2)/(1+D+D^2)", fractions::matrix)?),
        false => (Key::Code, matrix_of_taps(spec)?),
    };
    if let [row] = &mut matrix[..]
        && row.len() == 1
    {
        row.insert(0, Fraction::from(Poly::one()));
    }
    let code = spec.blame(key, fractions::encoder(&matrix))?;
    if (code.k(), code.n(), code.systematic_output(0)) != (1, 2, Some(0)) {
        let advice = "expected parity taps over feedback taps, as in turbo(5/7), or turbo(15/13) for LTE and UMTS";
        return Err(spec.error(key, advice));
    }
    Ok(code)
}

/// The length that the message or the word implies.
fn implied_length(spec: &Spec, tails: usize) -> Option<usize> {
    let message = written::vector(spec, Key::Message, Reader::new(&Alphabet::bits()), None, Order::Ascending).ok()?;
    let of_word = || {
        let (bits, pattern) =
            (soft_output::received_bits(spec)?.checked_sub(tails)?, framing::puncture_pattern(spec, 3).ok()?);
        let sent = |step: usize| pattern.as_ref().map_or(3, |p| weight(&p.column(step % p.width().max(1))));
        let totals = (0..bits).scan(0, |total, step| {
            *total += sent(step);
            Some(*total)
        });
        Some(totals.take_while(|&total| total <= bits).count())
    };
    message.map(|message| message.symbols.len()).or_else(of_word)
}

fn interleaver(spec: &Spec, tails: usize) -> Read<(Vec<usize>, Text)> {
    let example = "6 0 3 2 5 1 4 7, or random with a length";
    let listed = spec.interleaver.as_ref().ok_or_else(|| spec.missing(Key::Interleaver, example))?;
    let Interleaver::Listed(places) = listed else {
        let length = spec.length.or_else(|| implied_length(spec, tails)).unwrap_or(USUAL_LENGTH);
        if length == 0 {
            return Err(spec.error(
                if spec.has(Key::Length) { Key::Length } else { Key::Received },
                "expected 1 message bit or more",
            ));
        }
        spec.blame(Key::Length, limits::INTERLEAVER.check(length))?;
        let seed: u64 = spec.seed.unwrap_or(0);
        // Its own stream, so that it has nothing in common with a message that the same seed draws.
        return Ok((
            SeededRng::new(!seed).distinct(length, length),
            text!("{length} places, drawn from the seed {seed}"),
        ));
    };
    if spec.length.is_some_and(|length| length != places.len()) {
        return Err(spec.error(Key::Length, format!("the interleaver has {} entries", places.len())));
    }
    let shown = text!("$π =$ {}{}", places.iter().take(16).join(" "), if places.len() > 16 { " …" } else { "" });
    Ok((places.clone(), shown))
}
