//! The parts of a code's name, as people write it and as we print it.

use super::code::DERIVATIONS;
use super::keys::Keys;
use super::presets::{PRESETS, Preset};
use super::vocabulary::{canonical, normalised};
use crate::notation::{Mistake, Piece, integer};

/// `dual [15,8] of BCH(15,7) over GF(2)` has a word, brackets, and phrases that stand for keys.
pub struct Name<'a> {
    /// The name of a family or of a standard.
    pub word: Piece<'a>,
    /// What is inside the brackets.
    pub arguments: Piece<'a>,
    /// The standard that is named, alone or before a family.
    pub standard: Option<&'static Preset>,
    pub implied: Keys,
    /// The size that is stated for a derived code.
    pub derived: Option<Piece<'a>>,
    /// Whether its one number is surely that of the checks, as in Hill's Ham(r,q).
    pub counts_checks: bool,
    /// The check value in a line of the RevEng catalogue.
    pub check: Option<Piece<'a>>,
}

/// Whether a name is a CRC's parameters, as in `width=16 poly=0x8005 init=0xffff …`.
pub fn is_catalogue_line(text: &str) -> bool {
    let text = text.to_lowercase();
    text.contains("width=") && text.contains("poly=")
}

/// The text before and after a phrase.
fn around<'a>(text: Piece<'a>, phrase: &str) -> Option<(Piece<'a>, Piece<'a>)> {
    let at = text.text.to_ascii_lowercase().find(phrase)?;
    Some((text.slice(0..at).trimmed(), text.after(at + phrase.len()).trimmed()))
}

/// `rs(7,3)` or `(7,3) RS code`, as the word and the inside of the brackets.
fn bracketed(text: Piece) -> Result<(Piece, Piece), Mistake> {
    let text = around(text, " code").filter(|(_, rest)| rest.text.is_empty()).map_or(text, |(text, _)| text);
    let Some(open) = text.text.find(['(', '[']) else { return Ok((text, text.after(text.text.len()))) };
    let closing = if text.text[open..].starts_with('(') { ')' } else { ']' };
    let close = text.text.rfind(closing).filter(|&close| close > open);
    let close = close.ok_or_else(|| text.slice(open..open + 1).mistake("this bracket is never closed"))?;
    let (before, after) = (text.slice(0..open).trimmed(), text.after(close + 1).trimmed());
    if !before.text.is_empty() && !matches!(after.text, "" | ";") {
        return Err(after.mistake("expected nothing after the brackets; the field and the like are keys of their own"));
    }
    Ok((if before.text.is_empty() { after } else { before }, text.slice(open + 1..close).trimmed()))
}

/// The r and q of Hill's Ham(r,q), unless the numbers are an n and a k, as in Ham(7,4) and Ham(3,1).
fn checks_and_field(arguments: Piece) -> Option<(Piece, Piece)> {
    let (checks, field) = arguments.split_once(',').map(|(r, q)| (r.trimmed(), q.trimmed()))?;
    let (r, q): (u32, u32) = (checks.text.parse().ok()?, field.text.parse().ok()?);
    (q >= 2 && (q < 4 || r < 7)).then_some((checks, field))
}

impl<'a> Name<'a> {
    pub fn read(mut text: Piece<'a>) -> Result<Name<'a>, Mistake> {
        if is_catalogue_line(text.text) {
            return Name::of_catalogue_line(text);
        }
        let (mut implied, mut derived, mut counts_checks) = (Keys::default(), None, false);
        for (phrase, key) in [(" over ", "field"), (" shortened by ", "shorten")] {
            if let Some((code, value)) = around(text, phrase) {
                (text, implied) = (code, implied.with(key, value.text));
            }
        }
        if let Some((derivation, code)) = around(text, " of ") {
            let (word, size) = bracketed(derivation)?;
            super::source::choose(word, &DERIVATIONS)?;
            (text, implied, derived) = (code, implied.with("derive", word.text), Some(size));
        }
        let (mut word, mut arguments) = bracketed(text)?;
        if word.text.eq_ignore_ascii_case("ham") {
            word = Piece { text: "hamming", ..word };
            if let Some((checks, field)) = checks_and_field(arguments) {
                if implied.get("field").is_some() {
                    return Err(field.mistake("Ham(r,q) names the field already: write hamming(r) over it"));
                }
                (arguments, implied, counts_checks) = (checks, implied.with("field", field.text), true);
            }
        }
        // A size alone, as in "a [6,3] code", is that of a linear code.
        let word =
            if word.text.is_empty() && !arguments.text.is_empty() { Piece { text: "linear", ..word } } else { word };
        let preset = |word: Piece| PRESETS.iter().find(|preset| preset.name == normalised(word.text));
        let before_family = || {
            let (first, second) = word.split_once(' ')?;
            preset(first).filter(|preset| preset.code.split('(').next() == Some(&normalised(second.text)))
        };
        let standard = preset(word).or_else(before_family);
        Ok(Name { word, arguments, standard, implied, derived, counts_checks, check: None })
    }

    fn of_catalogue_line(text: Piece<'a>) -> Result<Name<'a>, Mistake> {
        let (mut implied, mut check) = (Keys::default(), None);
        for parameter in text.split(|c| c == ',' || c.is_whitespace()) {
            let expected = || {
                parameter.mistake("expected width, poly, init, refin, refout, xorout, check, residue or name, each with = and its value")
            };
            let (name, value) = parameter.split_once('=').ok_or_else(expected)?;
            match &*canonical(name.text) {
                key @ ("width" | "generator" | "init" | "reflect-in" | "reflect-out" | "xor-out") => {
                    implied = implied.with(key, value.text);
                }
                "check" => check = Some(value),
                "residue" | "name" => {}
                _ => return Err(expected()),
            }
        }
        let (word, arguments) = (Piece { text: "crc", ..text }, text.slice(0..0));
        Ok(Name { word, arguments, standard: None, implied, derived: None, counts_checks: false, check })
    }
}

/// The n and k between some brackets, unless they are empty.
pub fn dimensions(size: Piece) -> Result<Option<(usize, usize)>, Mistake> {
    match size.split(|c| c == ',').collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [n, k] => Ok(Some((integer(n)?, integer(k)?))),
        _ => Err(size.mistake("expected a length and a dimension, as in (7,4)")),
    }
}
