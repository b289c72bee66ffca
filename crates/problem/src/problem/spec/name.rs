//! The name of a code, as people write it and as we print it.

use std::ops::Range;
use std::sync::Arc;

use super::chains::{CHAINS, NamedChain};
use super::presets::{PRESETS, Preset};
use super::values::{Value, is_none};
use super::vocabulary::{canonical, lookup, normalised};
use super::{Key, Setting};
use crate::notation::{ParseError, TextSlice, integer};
use crate::problem::families::{FAMILIES, Family};

/// The parameters in a line of the RevEng catalogue that define a CRC.
const OF_A_CRC: [Key; 6] = [Key::Width, Key::Generator, Key::Init, Key::ReflectIn, Key::ReflectOut, Key::XorOut];

/// `dual [15,8] of BCH(15,7) over GF(2)` has a family, brackets, and phrases that stand for keys.
#[derive(Clone, Default)]
pub struct CodeName {
    typed: Arc<str>,
    /// The same, or the code that a standard's name stands for.
    expanded: Arc<str>,
    /// The inside of the brackets in `expanded`.
    arguments: Range<usize>,
    /// What stands before the brackets, such as `crc-16/modbus`.
    pub word: String,
    /// There is none for `none`, which leaves out the inner code of a chain.
    pub family: Option<&'static Family>,
    pub standard: Option<&'static Preset>,
    pub chain: Option<&'static NamedChain>,
    pub implied: Vec<Setting>,
    /// The n and k that are typed after a standard whose size is fixed.
    pub stated: Option<(usize, usize)>,
    /// The n and k that are stated for a derived code.
    pub derived: Option<(usize, usize)>,
    /// Whether its one number is surely that of the checks, as in Hill's Ham(r,q).
    pub counts_checks: bool,
    /// The check value in a line of the RevEng catalogue.
    pub check: Option<u128>,
}

impl CodeName {
    /// A name that the program has made itself.
    pub fn known(text: &str) -> CodeName {
        CodeName::parse(text.into()).unwrap_or_else(|mistake| panic!("{text}: {}", mistake.message))
    }

    /// The text in which a mistake in the brackets is shown, and the inside of those brackets.
    pub fn arguments(&self) -> (&str, TextSlice<'_>) {
        (&self.expanded, TextSlice::from(&*self.expanded).slice(self.arguments.clone()))
    }

    /// The code alone, if this names a whole chain.
    pub fn without_chain(&self) -> Option<CodeName> {
        Some(CodeName::known(self.chain?.code))
    }

    fn of_code(whole: TextSlice) -> Result<CodeName, ParseError> {
        let (mut name, mut text) = (CodeName::default(), whole);
        for (phrase, key) in [(" over ", Key::Field), (" shortened by ", Key::Shorten)] {
            if let Some((code, value)) = around(text, phrase) {
                name.implied.push(setting(key, value)?);
                text = code;
            }
        }
        if let Some((derivation, code)) = around(text, " of ") {
            let (word, size) = bracketed(derivation)?;
            name.implied.push(setting(Key::Derive, word)?);
            (text, name.derived) = (code, dimensions(size)?);
        }
        let (mut word, mut arguments) = bracketed(text)?;
        if word.text.eq_ignore_ascii_case("ham") {
            word = TextSlice { text: "hamming", ..word };
            if let Some((checks, field)) = checks_and_field(arguments) {
                if name.implied.iter().any(|setting| setting.key() == Key::Field) {
                    return Err(field.error("Ham(r,q) names a field, but one is given already: write hamming(r)"));
                }
                name.implied.push(setting(Key::Field, field)?);
                (arguments, name.counts_checks) = (checks, true);
            }
        }
        // A size alone, as in "a [6,3] code", is that of a linear code.
        if word.text.is_empty() && !arguments.text.is_empty() {
            word = TextSlice { text: "linear", ..word };
        }
        if let Some(standard) = standard(word) {
            return name.standing_for(standard, word, arguments);
        }
        let start = arguments.start - whole.start;
        Ok(CodeName {
            expanded: whole.text.into(),
            arguments: start..start + arguments.text.len(),
            word: word.text.into(),
            family: Some(Family::named(word)?),
            ..name
        })
    }

    fn standing_for(self, standard: &'static Preset, word: TextSlice, size: TextSlice) -> Result<CodeName, ParseError> {
        let Preset { name, code, .. } = standard;
        let (expanded, stated) = match (standard.takes_size(), size.text) {
            (true, "") => {
                return Err(word.error(format!("expected the size of one block after the name, as in {name}(26,16)")));
            }
            (true, size) => (format!("{code}({size})"), None),
            (false, text) if text.is_empty() || standard.is_block() => (code.to_string(), dimensions(size)?),
            (false, _) => return Err(size.error(format!("{name} takes no size: it is {code}"))),
        };
        let code = CodeName::of_code(expanded.as_str().into())?;
        Ok(CodeName { standard: Some(standard), stated, implied: self.implied, derived: self.derived, ..code })
    }

    fn of_words(text: TextSlice) -> Result<CodeName, ParseError> {
        let inside = text.text.strip_suffix('}').ok_or_else(|| text.slice(0..1).error("this brace is never closed"))?;
        Ok(CodeName { expanded: text.text.into(), arguments: 1..inside.len(), ..CodeName::known("words") })
    }

    fn of_catalogue_line(text: TextSlice) -> Result<CodeName, ParseError> {
        let mut name = CodeName::known("crc");
        for parameter in text.split(|c| c == ',' || c.is_whitespace()) {
            let expected = || {
                parameter.error("expected width, poly, init, refin, refout, xorout, check, residue or name, each with = and its value")
            };
            let (label, value) = parameter.split_once('=').ok_or_else(expected)?;
            let label = canonical(label.text);
            match (&*label, lookup(&label)) {
                (_, Some(key)) if OF_A_CRC.contains(&key) => name.implied.push(setting(key, value)?),
                ("check", _) => name.check = Some(integer(value)?),
                ("residue" | "name", _) => {}
                _ => return Err(expected()),
            }
        }
        Ok(name)
    }
}

impl Value for CodeName {
    fn parse(text: TextSlice) -> Result<CodeName, ParseError> {
        let name = match CHAINS.iter().find(|chain| chain.name == normalised(text.text)) {
            Some(chain) => CodeName { chain: Some(chain), ..CodeName::known(chain.code) },
            None if is_none(text.text) => CodeName::default(),
            None if text.text.starts_with('{') => CodeName::of_words(text)?,
            None if is_catalogue_line(text.text) => CodeName::of_catalogue_line(text)?,
            None => CodeName::of_code(text)?,
        };
        Ok(CodeName { typed: text.text.into(), ..name })
    }

    fn print(&self) -> String {
        self.typed.to_string()
    }

    fn choices() -> Vec<&'static str> {
        FAMILIES.iter().map(|family| family.example).collect()
    }
}

/// The value of a key that is given inside a name.
fn setting(key: Key, value: TextSlice) -> Result<Setting, ParseError> {
    key.parse(value.text).map_err(|mistake| value.error(mistake.message))
}

/// The standard that is named, alone or before its family.
fn standard(word: TextSlice) -> Option<&'static Preset> {
    let named = |word: TextSlice| PRESETS.iter().find(|preset| preset.name == normalised(word.text));
    let before_family = || {
        let (first, second) = word.split_once(' ')?;
        named(first).filter(|preset| preset.code.split('(').next() == Some(&normalised(second.text)))
    };
    named(word).or_else(before_family)
}

/// Whether a name is a CRC's parameters, as in `width=16 poly=0x8005 init=0xffff …`.
pub fn is_catalogue_line(text: &str) -> bool {
    let text = text.to_lowercase();
    text.contains("width=") && text.contains("poly=")
}

/// The text before and after a phrase.
fn around<'a>(text: TextSlice<'a>, phrase: &str) -> Option<(TextSlice<'a>, TextSlice<'a>)> {
    let at = text.text.to_ascii_lowercase().find(phrase)?;
    Some((text.slice(0..at).trimmed(), text.after(at + phrase.len()).trimmed()))
}

/// `rs(7,3)` or `(7,3) RS code`, as the word and the inside of the brackets.
fn bracketed(text: TextSlice) -> Result<(TextSlice, TextSlice), ParseError> {
    let text = around(text, " code").filter(|(_, rest)| rest.text.is_empty()).map_or(text, |(text, _)| text);
    let Some(open) = text.text.find(['(', '[']) else { return Ok((text, text.after(text.text.len()))) };
    let closing = if text.text[open..].starts_with('(') { ')' } else { ']' };
    let close = text.text.rfind(closing).filter(|&close| close > open);
    let close = close.ok_or_else(|| text.slice(open..open + 1).error("this bracket is never closed"))?;
    let (before, after) = (text.slice(0..open).trimmed(), text.after(close + 1).trimmed());
    if !before.text.is_empty() && !matches!(after.text, "" | ";") {
        return Err(after.error(
            "expected nothing after the brackets; give the field and other settings as \
            separate keys",
        ));
    }
    Ok((if before.text.is_empty() { after } else { before }, text.slice(open + 1..close).trimmed()))
}

/// The r and q of Hill's Ham(r,q), unless the numbers are an n and a k, as in Ham(7,4) and Ham(3,1).
fn checks_and_field(arguments: TextSlice) -> Option<(TextSlice, TextSlice)> {
    let (checks, field) = arguments.split_once(',').map(|(r, q)| (r.trimmed(), q.trimmed()))?;
    let (r, q): (u32, u32) = (checks.text.parse().ok()?, field.text.parse().ok()?);
    (q >= 2 && (q < 4 || r < 7)).then_some((checks, field))
}

/// The n and k between some brackets, unless they are empty.
fn dimensions(size: TextSlice) -> Result<Option<(usize, usize)>, ParseError> {
    match size.split(|c| c == ',').collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [n, k] => Ok(Some((integer(n)?, integer(k)?))),
        _ => Err(size.error("expected a length and a dimension, as in (7,4)")),
    }
}
