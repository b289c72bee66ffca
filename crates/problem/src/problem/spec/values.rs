//! How each type of value is parsed and printed.

use std::mem;

use itertools::Itertools;

use super::vocabulary::normalised;
use crate::algebra::Field;
use crate::explain::inspect::Crossover;
use crate::notation::{ParseError, TextSlice, integer, nearest, numbers, real, real_values};
use crate::qr::Symbol;
use crate::text::{GREEK, ascii};

pub const NO_FILE_HERE: &str =
    "a file can be named only for a word or a matrix, on the command line or in a problem file";
const MOST_POINTS: usize = 1000;

/// The value of a key. What `print` gives, `parse` reads as the same value.
pub trait Value: Sized {
    /// Whether spaces at the ends of its text can matter.
    const KEEPS_SPACES: bool = false;

    fn parse(text: TextSlice) -> Result<Self, ParseError>;

    fn print(&self) -> String;

    /// The usual values, for help and completion.
    fn choices() -> Vec<&'static str> {
        Vec::new()
    }
}

/// A value that is one of a few words.
pub trait Named: Copy + PartialEq + 'static {
    const NAMED: &[(&str, Self)];
    /// How many of those names are offered. The rest are only accepted.
    const OFFERED: usize = Self::NAMED.len();
}

impl<T: Named> Value for T {
    fn parse(text: TextSlice) -> Result<T, ParseError> {
        choose(text, T::NAMED)
    }

    fn print(&self) -> String {
        T::NAMED.iter().find(|(_, value)| value == self).map_or("", |(name, _)| name).into()
    }

    fn choices() -> Vec<&'static str> {
        T::NAMED[..T::OFFERED].iter().map(|(name, _)| *name).collect()
    }
}

pub fn choose<T: Copy>(text: TextSlice, choices: &[(&str, T)]) -> Result<T, ParseError> {
    let typed = normalised(text.text);
    let names = || choices.iter().map(|choice| choice.0);
    choices.iter().find(|choice| normalised(choice.0) == typed).map(|choice| choice.1).ok_or_else(|| {
        let hint = nearest(&typed, names()).map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
        text.error(format!("{hint}expected one of {}", names().join(", ")))
    })
}

/// Whether a text says that something is left out.
pub fn is_none(text: &str) -> bool {
    ["none", "no", "off", "false"].contains(&&*normalised(text))
}

/// A layer of a chain, which `none` leaves out.
impl<T: Value> Value for Option<T> {
    fn parse(text: TextSlice) -> Result<Option<T>, ParseError> {
        if is_none(text.text) { Ok(None) } else { T::parse(text).map(Some) }
    }

    fn print(&self) -> String {
        self.as_ref().map_or("none".into(), T::print)
    }

    fn choices() -> Vec<&'static str> {
        let named = T::choices();
        if named.is_empty() { named } else { [named, vec!["none"]].concat() }
    }
}

macro_rules! integers {
    ($($type:ty),*) => {
        $(impl Value for $type {
            fn parse(text: TextSlice) -> Result<$type, ParseError> {
                integer(text)
            }

            fn print(&self) -> String {
                self.to_string()
            }
        })*
    };
}

integers!(usize, u64, u32, i32);

/// A whole number, which may be written as 1e6.
pub fn count(text: TextSlice) -> Result<u64, ParseError> {
    let scientific = text.text.parse::<f64>().ok().filter(|real| *real >= 0.0 && real.fract() == 0.0);
    integer(text).or_else(|mistake| scientific.map(|real| real as u64).ok_or(mistake))
}

/// The size of a field, or any number of symbols, which is all that the bounds need.
pub fn alphabet_size(text: TextSlice) -> Result<u32, ParseError> {
    match integer::<u16>(text) {
        Ok(size @ 2..) => Ok(size.into()),
        _ => field_size(text),
    }
}

/// 8, GF(8), F_8, 2^3, GF(2³) or \mathbb{F}_{8}.
pub fn field_size(text: TextSlice) -> Result<u32, ParseError> {
    let spelled = ascii(&text.text.replace('𝔽', "F")).to_lowercase().replace("**", "^");
    let bare: String = ["\\mathbb", "\\mathrm", "gf", "f", "z"]
        .iter()
        .fold(spelled.clone(), |text, word| text.replace(word, ""))
        .chars()
        .filter(|c| !" ()_{}$/".contains(*c))
        .collect();
    let is_split = spelled.split(|c: char| !c.is_ascii_digit() && c != ' ').any(|run| run.trim().contains(' '));
    let (base, exponent) = bare.split_once('^').unwrap_or((&bare, "1"));
    let (Ok(base), Ok(exponent), false) = (integer::<u64>(base.into()), exponent.parse(), is_split) else {
        return Err(text.error("expected the size of a field, such as 8, GF(8) or 2^3"));
    };
    let size = base.checked_pow(exponent).and_then(|size| u32::try_from(size).ok()).unwrap_or(u32::MAX);
    let (p, _) = Field::prime_power(size.min(Field::MAX_SIZE + 1)).map_err(|error| text.error(error.to_string()))?;
    if spelled.contains('z') && u64::from(p) != base {
        return Err(
            text.error(format!("the integers modulo {base} are not a field; the field of that size is GF({base})"))
        );
    }
    Ok(size)
}

impl Value for Crossover {
    fn parse(text: TextSlice) -> Result<Crossover, ParseError> {
        if text.text.eq_ignore_ascii_case("p") {
            return Ok(Crossover::Letter);
        }
        let whole = if text.text.ends_with('%') { 100.0 } else { 1.0 };
        let number = real::number(text.trimmed_of(|c| c == '%' || c == ' ')).ok().map(|number| number / whole);
        let refusal = || text.error("expected a probability from 0 to 1, such as 0.1 or 1/10");
        number.filter(|number| (0.0..=1.0).contains(number)).map(Crossover::Number).ok_or_else(refusal)
    }

    fn print(&self) -> String {
        if let Crossover::Number(number) = self { number.print() } else { "p".into() }
    }
}

impl Value for f64 {
    fn parse(text: TextSlice) -> Result<f64, ParseError> {
        real::number(text)
    }

    fn print(&self) -> String {
        format!("{self:?}").trim_end_matches(".0").into()
    }
}

/// A real number that lies strictly between two others.
fn between(text: TextSlice, above: f64, below: f64) -> Result<f64, ParseError> {
    let number = text.text.trim_end_matches("dB").trim().replace('−', "-").replace(',', ".").parse().ok();
    let refusal = || text.error(format!("expected a number above {above} and below {below}"));
    number.filter(|&number| above < number && number < below).ok_or_else(refusal)
}

pub fn variance(text: TextSlice) -> Result<f64, ParseError> {
    between(text, 0.0, 1e15)
}

pub fn decibels(text: TextSlice) -> Result<f64, ParseError> {
    between(text, -101.0, 101.0)
}

pub fn probability(text: TextSlice) -> Result<f64, ParseError> {
    between(text, 0.0, 1.0)
}

pub fn erasure_probability(text: TextSlice) -> Result<f64, ParseError> {
    if normalised(text.text).ends_with("db") {
        return Err(text.error("expected an erasure probability; for a design SNR, give exp(-Es/N0)"));
    }
    probability(text)
}

pub fn factor(text: TextSlice) -> Result<f64, ParseError> {
    match real::number(text)? {
        factor if 0.0 < factor && factor < 10.0 => Ok(factor),
        _ => Err(text.error("expected a number above 0 and below 10")),
    }
}

impl Value for Vec<f64> {
    fn parse(text: TextSlice) -> Result<Vec<f64>, ParseError> {
        real_values(text)
    }

    fn print(&self) -> String {
        self.iter().map(Value::print).join(" ")
    }
}

/// `0.01 0.02`, or `2:0.5:4`.
pub fn sweep(text: TextSlice) -> Result<Vec<f64>, ParseError> {
    let number = |item: TextSlice| {
        if matches!(item.text.as_bytes(), [b'0', b'0'..=b'9', ..]) {
            return Err(item.error("a comma separates settings, so a fraction needs a decimal point"));
        }
        item.text
            .replace('−', "-")
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite())
            .ok_or_else(|| item.error("expected a number"))
    };
    let range = |item: TextSlice| match item.split(|c| c == ':').map(number).collect::<Result<Vec<_>, _>>()?[..] {
        [only] => Ok((only, 1.0, only)),
        [from, to] if (to - from).fract() == 0.0 => Ok((from, 1.0, to)),
        [from, step, to] => Ok((from, step, to)),
        _ => Err(item.error("expected a number, or from:step:to")),
    };
    let mut all = Vec::new();
    for item in text.split(|c| c.is_whitespace() || ",;[]".contains(c)) {
        let (from, step, to) = range(item)?;
        let count = Some(((to - from) / step + 1e-9).floor())
            .filter(|&count| count >= 0.0 && all.len() as f64 + count < MOST_POINTS as f64);
        let count = count.ok_or_else(|| {
            item.error(format!(
                "the step must lead from the first number to the last, within the limit of {MOST_POINTS} settings"
            ))
        })?;
        // Twelve figures, so that 0.1 + 0.2 is the 0.3 that was meant.
        all.extend((0..=count as usize).filter_map(|i| format!("{:.11e}", from + i as f64 * step).parse::<f64>().ok()));
    }
    if all.is_empty() { Err(text.error("expected at least one number")) } else { Ok(all) }
}

impl Value for String {
    const KEEPS_SPACES: bool = true;

    fn parse(text: TextSlice) -> Result<String, ParseError> {
        Ok(text.text.into())
    }

    fn print(&self) -> String {
        self.clone()
    }
}

/// The letter for α.
impl Value for char {
    fn parse(text: TextSlice) -> Result<char, ParseError> {
        let named =
            GREEK.iter().find(|(_, name)| *name == text.text.trim_start_matches('\\')).map(|(letter, _)| *letter);
        let letter = named.or(text.text.chars().exactly_one().ok());
        let letter = letter.filter(|letter| letter.is_alphabetic() && !"xX".contains(*letter));
        letter.ok_or_else(|| text.error("expected one letter other than x, such as λ"))
    }

    fn print(&self) -> String {
        self.to_string()
    }
}

/// So many message bits in so many that are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rate(pub u16, pub u16);

impl Rate {
    pub fn value(self) -> f64 {
        f64::from(self.0) / f64::from(self.1)
    }
}

impl Value for Rate {
    fn parse(text: TextSlice) -> Result<Rate, ParseError> {
        if let Some((above, below)) = text.split_once('/') {
            return Ok(Rate(integer(above)?, integer(below)?));
        }
        let decimal = real::number(text).ok().filter(|rate| (0.0..=1.0).contains(rate));
        let fraction = |rate: f64| {
            let with_denominator = |below: u16| Rate((rate * f64::from(below)).round() as u16, below);
            (1..=10_000).map(with_denominator).find(|fraction| fraction.value() == rate)
        };
        decimal
            .and_then(fraction)
            .ok_or_else(|| text.error("expected a fraction such as 5/6, or up to four decimals such as 0.75"))
    }

    fn print(&self) -> String {
        format!("{}/{}", self.0, self.1)
    }

    fn choices() -> Vec<&'static str> {
        vec!["1/2", "2/3", "3/4", "5/6", "7/8"]
    }
}

/// Some outputs of a convolutional encoder, counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outputs(pub Vec<usize>);

impl Value for Outputs {
    fn parse(text: TextSlice) -> Result<Outputs, ParseError> {
        let listed = if is_none(text.text) { Vec::new() } else { numbers(text)? };
        Ok(Outputs(listed.into_iter().map(|(output, _)| output).collect()))
    }

    fn print(&self) -> String {
        match self.0[..] {
            [] => "[]".into(),
            // As a list, these could also be a 0 or 1 for each of two outputs.
            [0, 1] => "0..1".into(),
            _ => self.0.iter().join(" "),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Interleaver {
    Random,
    /// The message bit, from 0, that each input of the second encoder takes.
    Listed(Vec<usize>),
}

impl Value for Interleaver {
    fn parse(text: TextSlice) -> Result<Interleaver, ParseError> {
        if text.text.eq_ignore_ascii_case("random") {
            return Ok(Interleaver::Random);
        }
        let listed = numbers(text)?;
        let (count, places) = (listed.len(), || listed.iter().map(|&(place, _)| place));
        let base = usize::from(!places().contains(&0) && places().contains(&count));
        let mut is_seen = vec![false; count];
        for (place, at) in &listed {
            let message = match is_seen.get_mut(place - base).map(|is_seen| mem::replace(is_seen, true)) {
                Some(false) => continue,
                Some(true) => format!("{place} appears twice, but an interleaver takes each message bit once"),
                None => format!("with {count} entries, they must run from {base} to {}", count + base - 1),
            };
            return Err(ParseError { message, ..at.clone() });
        }
        Ok(Interleaver::Listed(places().map(|place| place - base).collect()))
    }

    fn print(&self) -> String {
        match self {
            Interleaver::Random => "random".into(),
            Interleaver::Listed(places) => places.iter().join(" "),
        }
    }
}

/// A QR code's modules.
impl Value for Symbol {
    fn parse(text: TextSlice) -> Result<Symbol, ParseError> {
        let module = |(at, c): (usize, char)| match c {
            '#' | '1' => Ok(Some(true)),
            '.' | '0' => Ok(Some(false)),
            '?' | '*' => Ok(None),
            _ => Err(text.slice(at..at + c.len_utf8()).error("expected # for dark, . for light or ? for erased")),
        };
        let modules = text.text.char_indices().filter(|&(_, c)| !c.is_whitespace() && c != ';').map(module);
        Symbol::new(modules.try_collect()?).map_err(|reason| text.slice(0..0).error(reason))
    }

    fn print(&self) -> String {
        self.to_text()
    }
}
