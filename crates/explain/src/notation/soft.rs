//! Soft decisions, which are real numbers.

use itertools::Itertools;

use super::column::{empty_cell, hidden_rows};
use super::lexer::is_minus;
use super::pasted::{PastedText, after_prompts};
use super::{ParseError, TextSlice};

const LARGEST: f64 = 1e9;
const MAX_DECIMALS: u32 = 18;

/// Real numbers as whole multiples of one power of ten, so that the metric of a path through them is exact.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FixedPoint {
    /// Each number times 10 to the power `decimals`.
    pub values: Vec<i32>,
    pub decimals: u32,
}

impl FixedPoint {
    /// The numbers keep as many decimals as they have, up to nine figures in all.
    pub fn new(numbers: &[f64]) -> Result<FixedPoint, String> {
        if let Some(number) = numbers.iter().find(|number| number.abs() >= LARGEST) {
            return Err(format!("expected real numbers of magnitude below 10^9, but one is {number}"));
        }
        let decimals = decimals(numbers);
        let scale = 10f64.powi(decimals as i32);
        Ok(FixedPoint { values: numbers.iter().map(|number| (number * scale).round() as i32).collect(), decimals })
    }
}

/// Formats soft values with explicit signs, so that they cannot be mistaken for bits or quantiser levels.
pub fn signed(values: impl IntoIterator<Item = f64>) -> String {
    values
        .into_iter()
        .map(|value| format!("{:+?}", value + 0.0))
        .map(|text| text.trim_end_matches(".0").to_owned())
        .join(" ")
}

/// Detects unsigned values that run from a certain 0 up to a certain 1, such as quantiser levels, volts or
/// probabilities, and returns the highest level. Read as log-likelihood ratios, such values would all mean 0.
pub fn levels(text: &str, values: &[f64]) -> Option<f64> {
    let (least, most) = values.iter().copied().minmax_by(f64::total_cmp).into_option()?;
    let has_sign = text.match_indices('+').any(|(at, _)| !text[..at].ends_with(['e', 'E']));
    if least < 0.0 || has_sign || text.contains(['*', '?']) || most > f64::from(u16::MAX) {
        return None;
    }
    let top = if most > 64.0 || values.iter().all(|value| value.fract() == 0.0) {
        f64::from((most.ceil() as u32 + 1).next_power_of_two() - 1)
    } else if most <= 1.0 || most < 1.5 && least < 0.25 {
        1.0
    } else {
        return None;
    };
    (least < top / 2.0 && top / 2.0 < most).then_some(top)
}

/// Reads real numbers of any size up to `inf`, with an erasure as 0.
pub fn real_values(text: TextSlice) -> Result<Vec<f64>, ParseError> {
    let mut cleaned = PastedText::cleaned_up(after_prompts(text))?;
    cleaned.drop_offsets();
    cleaned.keep_values(None, |cell| cell.text.parse::<f64>().is_ok() || real(cell, 1.0).is_ok());
    let (factor, text) = common_factor(cleaned.slice().trimmed());
    if let Some(error) = empty_cell(text).or_else(|| hidden_rows(text)) {
        return Err(error);
    }
    let decimal_commas = has_decimal_commas(text);
    let words = text.split(|c| c == ';' || c.is_whitespace() || c == ',' && !decimal_commas);
    words.map(|word| real(word, factor)).collect()
}

/// MATLAB puts `1.0e+03 *` on a line above numbers that are all to be multiplied by it.
fn common_factor(text: TextSlice) -> (f64, TextSlice) {
    let split = text.split_once('\n').and_then(|(first, rest)| {
        let factor = first.text.strip_suffix('*').filter(|factor| factor.starts_with("1.0e"))?;
        Some((factor.trim().parse().ok()?, rest))
    });
    split.unwrap_or((1.0, text))
}

/// A comma is a decimal point if there is no other, something else separates, and it stands between digits.
fn has_decimal_commas(text: TextSlice) -> bool {
    let words = || text.split(|c| c == ';' || c.is_whitespace()).map(|word| word.text.trim_end_matches(','));
    let fractions = || words().filter_map(|word| Some(word.split_once(',')?.1));
    !text.text.contains('.')
        && words().nth(1).is_some()
        && fractions().next().is_some()
        && fractions().all(|fraction| fraction.bytes().all(|byte| byte.is_ascii_digit()))
}

fn real(word: TextSlice, factor: f64) -> Result<f64, ParseError> {
    let respelled = || match word.text.trim_end_matches([',', 'f']) {
        "*" | "?" => Some(0.0),
        number => number.replace(is_minus, "-").replace(',', ".").replace('∞', "inf").parse().ok(),
    };
    let number = word.text.parse().ok().or_else(respelled).map(|number: f64| number * factor);
    number.filter(|number| !number.is_nan()).ok_or_else(|| word.error("expected a real number, such as -0.7"))
}

/// The fewest decimal places that represent every number exactly, or else the most that fit in nine figures.
fn decimals(numbers: &[f64]) -> u32 {
    let largest = numbers.iter().fold(0.0, |largest: f64, number| largest.max(number.abs()));
    let is_enough = |&decimals: &u32| {
        let scale = 10f64.powi(decimals as i32);
        let is_whole = |scaled: f64| (scaled - scaled.round()).abs() <= 1e-12 * scaled.abs();
        10.0 * largest * scale >= LARGEST || numbers.iter().all(|number| is_whole(number * scale))
    };
    (0..MAX_DECIMALS).find(is_enough).unwrap_or(MAX_DECIMALS)
}
