//! Reads an answer as a value of the same kind as the true one.

use itertools::Itertools;
use regex::Regex;

use super::key::Role;
use crate::algebra::{Element, Field};
use crate::notation::{Alphabet, Order, ParseError, Reader, TextSlice, integer, items, real};
use crate::problem::code::Code;
use crate::problem::spec::values::choose;
use crate::problem::spec::vocabulary::normalised;
use crate::problem::{Problem, Task};
use crate::scene::results::{Form, Kind};
use crate::scene::{Quantity, Value};
use crate::text::superscript_digit;

/// Words that an answer can be.
const LABELS: [&str; 8] = ["skip", "clean", "corrected", "doubtful", "failed", "miscorrected", "done", "∞"];

/// A real number is right within this, however many digits it has.
const TOLERANCE: f64 = 0.001;

/// The settings for one attempt to parse an answer.
#[derive(Clone, Copy)]
struct AnswerParser<'a> {
    problem: &'a Problem,
    /// Bare numbers are decimal, but someone who copies from a screen in hex means hex.
    as_shown: bool,
    order: Order,
    /// Whether a correctly rounded real number is read as the exact value.
    accepts_rounding: bool,
}

/// The values that a text can stand for, the likeliest first.
pub fn readings(problem: &Problem, role: Role, like: &Value, text: &str) -> Result<Vec<Value>, ParseError> {
    let crc = if let Some(Code::Crc(code)) = &problem.plan.code { Some(code) } else { None };
    let is_descending = crc.is_some_and(|code| code.layout.order == Order::Descending)
        || problem.plan.block().is_some_and(|block| block.layout.order == Order::Descending)
        || problem.spec.order == Some(Order::Descending);
    let orders: &[Order] = match role {
        _ if !is_descending => &[Order::Ascending],
        Role::Whole(of) if matches!(of.declared().kind, Kind::Word | Kind::List(Kind::Word)) => &[Order::Descending],
        Role::Whole(_) if crc.is_some() && matches!(like, Value::Word(..)) => &[Order::Descending],
        Role::Whole(_) => &[Order::Ascending],
        _ => &[Order::Descending, Order::Ascending],
    };
    let ways = [false, true].into_iter().cartesian_product(orders);
    let read = ways.map(|(as_shown, &order)| {
        AnswerParser { problem, as_shown, order, accepts_rounding: true }.of(like, text.into())
    });
    let (mut values, mistakes): (Vec<_>, Vec<_>) = read.partition_result();
    if matches!(role, Role::Whole(of) if of.declared().form == Form::Enumerator) {
        values.extend(enumerator(like, text));
    }
    // A CRC may be given as all its bits, or as all its hex digits.
    if let Some(code) = crc
        && role == Role::Whole(Quantity::Crc)
    {
        let (digits, r) = (text.split_whitespace().join(""), code.crc.width());
        let radix = [(2, r), (16, r.div_ceil(4))].into_iter().find(|&(_, count)| count == digits.len());
        let number =
            radix.and_then(|(radix, _)| u128::from_str_radix(&digits, radix).ok()).or(integer(text.into()).ok());
        values.extend(number.map(|number| Value::Big(number.into())));
    }
    // A polynomial may be given as a run of digits, as words are.
    if let Value::Poly(a, _) = like {
        let order = if is_descending { Order::Descending } else { Order::Ascending };
        let digits = Some(text.trim()).filter(|text| text.len() > 2 && text.bytes().all(|byte| byte.is_ascii_digit()));
        let word = match digits {
            Some(digits) if a.runs_together() => Reader::new(a).elements(digits.into(), None, order).ok(),
            _ => None,
        };
        let poly =
            |word: Vec<_>| if is_descending { word.into_iter().rev().collect() } else { word.into_iter().collect() };
        values.splice(..0, word.map(|word| a.of_poly(&poly(word))));
    }
    match mistakes.into_iter().next() {
        Some(mistake) if values.is_empty() => Err(mistake),
        _ => Ok(values),
    }
}

/// Reads a weight enumerator polynomial as a list of counts. It is parsed over the largest prime field.
fn enumerator(like: &Value, text: &str) -> Option<Value> {
    let (integers, truth) = (Alphabet::new(&Field::new(65537).ok()?), like.members()?);
    let is_plain = !text.contains(['-', '−', '/']) && truth.iter().all(|count| count.real() < Some(65537.0));
    let poly = Reader::new(&integers).expression(text.into()).ok().filter(|poly| is_plain && poly.len() > 1)?;
    Some(poly.padded(truth.len().max(poly.len())).iter().map(|count| count.value() as usize).collect())
}

/// The value with its real numbers just as they are typed.
pub fn as_typed(problem: &Problem, like: &Value, text: &str) -> Option<Value> {
    let has_reals = |value: &Value| matches!(value, Value::Real(_));
    let reading = AnswerParser { problem, as_shown: false, order: Order::Ascending, accepts_rounding: false };
    (has_reals(like) || matches!(like, Value::List(items) if items.iter().any(has_reals)))
        .then(|| reading.of(like, text.into()).ok())?
}

/// Whether an answer is a real number that is further than the tolerance from the truth.
pub fn is_coarsely_rounded(problem: &Problem, truth: &Value, text: &str) -> bool {
    let typed = as_typed(problem, truth, text).and_then(|typed| typed.real());
    typed.zip(truth.real()).is_some_and(|(typed, truth)| (typed - truth).abs() > TOLERANCE)
}

/// Whether a text says that there is no value, or no member.
pub fn is_nothing(text: &str) -> bool {
    text.chars().all(|c| "[](){} ".contains(c)) || ["none", "∅", "failed"].contains(&&*text.trim().to_lowercase())
}

/// Half a unit in the last place of a decimal, and 0 for any other text.
fn half_unit(text: &str) -> f64 {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let places = digits.split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len() as i32);
    let is_decimal = digits.trim_start_matches(['-', '−', '+']).chars().all(|c| c.is_ascii_digit() || ".,".contains(c));
    match exponent.parse::<i16>() {
        Ok(power) if is_decimal => 0.5 * 10f64.powi(i32::from(power) - places),
        _ => 0.0,
    }
}

impl AnswerParser<'_> {
    fn reader<'a>(self, a: &'a Alphabet) -> Reader<'a> {
        let plan = &self.problem.plan;
        let root = if a.field == plan.alphabet.field { plan.root } else { None };
        Reader { root, radix: if self.as_shown { a.radix() } else { 10 }, ..Reader::new(a) }
    }

    fn of(self, like: &Value, text: TextSlice) -> Result<Value, ParseError> {
        let text = text.trimmed();
        let label = LABELS.iter().find(|label| **label == normalised(text.text));
        if let Some(label) = label
            && !matches!(like, Value::Real(_) | Value::Text(_))
        {
            return Ok(Value::Label(label));
        }
        let flags = [(true, ["yes", "true", "y", "1"]), (false, ["no", "false", "n", "0"])];
        let flags = flags.map(|(flag, words)| words.map(|word| (word, flag)));
        match like {
            Value::Count(_) | Value::Big(_) => integer(text).map(Value::Count).or_else(|mistake| {
                if let (Value::Big(_), Ok(count)) = (like, text.text.replace(['_', ','], "").parse()) {
                    return Ok(Value::Big(count));
                }
                if !text.text.contains('.') {
                    return Err(mistake);
                }
                let decimal = real::number(text).map_err(|_| mistake)?;
                Ok(if decimal.fract() == 0.0 { Value::Count(decimal as i64) } else { Value::Real(decimal) })
            }),
            Value::Label(label) if label.len() == 1 => {
                choose(text, &["L", "M", "Q", "H"].map(|level| (level, level))).map(Value::Label)
            }
            Value::Label(_) => {
                integer(text).map(Value::Count).map_err(|_| text.error(format!("expected a word, such as {like}")))
            }

            &Value::Real(truth) => real::number(text).map(|given| {
                let is_near = (given - truth).abs() <= half_unit(text.text).max(TOLERANCE) * (1.0 + 1e-9);
                Value::Real(if self.accepts_rounding && is_near { truth } else { given })
            }),
            Value::Flag(_) => choose(text, flags.as_flattened()).map(Value::Flag),
            Value::Element(a, _) => self.reader(a).element(text).map(|element| a.of(element)),
            Value::Poly(a, _) if is_nothing(text.text) => Ok(a.of_poly(&Default::default())),
            Value::Poly(a, _) => self.reader(a).polynomial(text).map(|poly| a.of_poly(&poly)),
            Value::Word(a, _) if is_nothing(text.text) => Ok(a.of_word([])),
            Value::Word(a, word) if text.text == "0" => Ok(a.of_word(vec![Element::ZERO; word.len().max(1)])),
            Value::Word(a, word) => {
                self.reader(a).elements(text, Some(word.len()), self.order).map(|word| a.of_word(word))
            }
            Value::Matrix(a, _) if is_nothing(text.text) => Ok(a.of_matrix(&Default::default())),
            Value::Matrix(a, _) => self.reader(a).matrix(text).map(|matrix| a.of_matrix(&matrix)),
            Value::Text(_) => Ok(Value::Text(text.text.into())),
            Value::Record(fields) => self.record(fields, text),
            Value::List(expected) => self.list(expected, text),
        }
    }

    /// `{positions = [1, 2]}`, or just the first field's value. Only the fields that are given are compared.
    fn record(self, fields: &[(&'static str, Value)], text: TextSlice) -> Result<Value, ParseError> {
        let starts: Vec<usize> = fields.iter().filter_map(|(name, _)| text.text.find(name)).collect();
        let field = |(i, (name, like)): (usize, &(&'static str, Value))| {
            let typed = match text.text.find(name) {
                Some(start) => {
                    let end = starts.iter().copied().filter(|&next| next > start).min().unwrap_or(text.text.len());
                    text.slice(start + name.len()..end).trimmed_of(|c| c.is_whitespace() || "=:,;\"')}".contains(c))
                }
                None if starts.is_empty() && i == 0 => text,
                None => return Ok((*name, like.clone())),
            };
            Ok((*name, self.of(like, typed)?))
        };
        fields.iter().enumerate().map(field).try_collect().map(Value::Record)
    }

    fn list(self, expected: &[Value], text: TextSlice) -> Result<Value, ParseError> {
        let each = |parts: Vec<TextSlice>, spare: Value| {
            let likes = (0..).map(|i| expected.get(i).or(expected.last()).unwrap_or(&spare));
            likes.zip(parts).map(|(like, part)| self.of(like, part)).collect()
        };
        let poly = self.problem.plan.alphabet.of_poly(&Default::default());
        let is_flat = expected.iter().all(|item| item.real().is_some() || matches!(item, Value::Label(_)));
        let has_reals = expected.iter().any(|item| matches!(item, Value::Real(_)));
        let bare = text.split(|c| "[](){}".contains(c));
        match bare.flat_map(items).collect_vec() {
            _ if is_nothing(text.text) && text.text.matches('[').count() <= 1 => Ok(Value::List(Vec::new())),
            _ if has_reals => each(real::items(text), Value::Real(0.0)),
            numbers if is_flat && (!expected.is_empty() || numbers.iter().all(|&n| integer::<i64>(n).is_ok())) => {
                each(numbers, Value::Count(0))
            }
            _ if self.problem.task == Task::Factor => {
                each(members(text, expected.len()).into_iter().flat_map(factors).collect(), poly)
            }
            _ => each(members(text, expected.len()), poly),
        }
    }
}

/// The factors of a product such as `2x(x + 1)^2`, each as often as it occurs. Any other text is one factor.
fn factors(product: TextSlice) -> Vec<TextSlice> {
    const MAX_REPEATS: usize = 1024;
    let factor =
        Regex::new(r"^[\s*·]*(\([^()]*\)|[xXzD])(?:\^\{?([0-9]+)\}?|([⁰¹²³⁴-⁹]+))?").expect("the tests use it");
    let start = product.text.find(['(', 'x', 'X', 'z', 'D']).unwrap_or(0);
    let constant = product.slice(0..start).trimmed_of(|c| c.is_whitespace() || "*·".contains(c));
    let mut found = match constant.text {
        "" => Vec::new(),
        "-" | "−" => vec!["-1".into()],
        sum if sum.contains('+') || sum.ends_with(['-', '−']) => return vec![product],
        _ => vec![constant],
    };
    let mut rest = product.after(start);
    while let Some(parts) = factor.captures(rest.text) {
        let exponent = parts.get(2).or(parts.get(3)).map_or("1", |digits| digits.as_str());
        let times = exponent.chars().map(|c| superscript_digit(c).unwrap_or(c)).collect::<String>().parse();
        let base = parts.get(1).map(|base| rest.slice(base.range()));
        found.extend(base.into_iter().cycle().take(times.unwrap_or(1).min(MAX_REPEATS)));
        rest = rest.after(parts.get_match().end());
    }
    if rest.text.is_empty() { found } else { vec![product] }
}

/// The members of a list of lists or of polynomials: between semicolons if there are any, and else between commas.
fn members(text: TextSlice, expected: usize) -> Vec<TextSlice> {
    let outermost = |text: TextSlice<'_>, separators: &str| {
        let mut depth = 0;
        let cut = |&(_, c): &(usize, char)| {
            depth += i32::from("[({".contains(c)) - i32::from("])}".contains(c));
            depth <= 0 && separators.contains(c)
        };
        text.text.char_indices().filter(cut).map(|(at, _)| at).collect::<Vec<usize>>()
    };
    let is_wrapped = text.text.starts_with('[') && outermost(text, "]").first() == Some(&(text.text.len() - 1));
    let inner = if is_wrapped { text.slice(1..text.text.len() - 1) } else { text };
    let by_rows = outermost(inner, ";\n");
    let cuts = if by_rows.is_empty() && (expected != 1 || is_wrapped) { outermost(inner, ",") } else { by_rows };
    let starts = [0].into_iter().chain(cuts.iter().map(|cut| cut + 1));
    starts
        .zip(cuts.iter().copied().chain([inner.text.len()]))
        .map(|(start, end)| inner.slice(start..end).trimmed())
        .filter(|member| !member.text.is_empty())
        .collect()
}
