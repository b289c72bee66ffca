//! Convolutional codes, from their taps in any of the usual spellings, or from a matrix in D.

use itertools::Itertools;

use super::fractions::{self, Fraction};
use crate::algebra::{Element, Poly};
use crate::codes::{Convolutional, limits};
use crate::explain::trellis::typed_row;
use crate::notation::{ParseError, Reading, TextSlice, integer};
use crate::problem::code::Code;
use crate::problem::spec::options::Octal;
use crate::problem::{Choice, InputError, Key, Read, Spec, fields, framing, size};

/// One input's taps: a number for each output, whose bit `width` − 1 is on the newest input.
struct Register {
    /// Each with its denominator, if it has one.
    taps: Vec<(u32, Option<u32>)>,
    width: u32,
}

pub fn conv(spec: &Spec) -> Read<Code> {
    if fields::stated_size(spec)?.is_some_and(|size| size != 2) {
        return Err(spec.error(Key::Field, "convolutional codes are over GF(2) here"));
    }
    let is_bare = spec.arguments(|text| Ok(text.text.is_empty() || is_labelled(text)))?;
    let code = if is_bare || spec.has(Key::Generator) { by_matrix(spec)? } else { by_taps(spec)? };
    framing::framing(spec, code).map(Code::Trellis)
}

/// The code of `generator`. Numbers beside it are its size, or else its taps over again.
fn by_matrix(spec: &Spec) -> Read<Convolutional> {
    let matrix = spec.require(Key::Generator, "1+D+D^2, 1+D^2", fractions::matrix)?;
    let code = spec.blame(Key::Generator, fractions::encoder(&matrix))?;
    let (n, k, m) = (code.n(), code.k(), code.memory());
    if m == 0 && k > 1 && !size::stated(spec).is_ok_and(|size| size.get("m").is_some()) {
        let bits = |row: &Vec<Poly>| row.iter().map(|g| u8::from(!g.is_zero())).join("");
        let taps = code.generator().iter().map(|row| format!("0b{}", bits(row))).join(",");
        let choices = [
            Choice::new("an encoder with no memory").setting(Key::Code, format!("conv({n},{k},0)")),
            Choice::new("a row of taps for each output")
                .setting(Key::Code, format!("conv({taps})"))
                .removing(Key::Generator),
        ];
        return Err(spec.question(Key::Generator, "this matrix has no D in it, so its rows could be taps", choices));
    }
    // Books take the third number for the longest register, or for all the cells.
    let fits = size::stated(spec).is_ok_and(|size| {
        size::check_dimensions(spec, &size, Key::Generator, (n, k)).is_ok()
            && size.get("m").is_none_or(|stated| [m, code.cells()].contains(&stated))
    });
    if fits
        || from_registers(spec)
            .is_ok_and(|same| same.generator() == code.generator() && same.feedback() == code.feedback())
    {
        return Ok(code);
    }
    if spec.arguments(|text| Ok(is_labelled(text)))? {
        size::stated(spec)?;
    }
    let size = format!("this encoder has n = {n}, k = {k} and memory m = {m}");
    Err(spec
        .error(Key::Generator, format!("{size}, which the code's name does not say: write conv({n},{k},{m}), or conv")))
}

fn by_taps(spec: &Spec) -> Read<Convolutional> {
    let code = from_registers(spec)?;
    spec.arguments(|text| {
        let (taps, has_widths) = (text.text, is_matlab(text) || text.text.contains("0b"));
        if code.is_recursive() && code.n() == 1 && !has_widths && !taps.contains("0o") {
            let marked = taps.split('/').map(|number| format!("0o{}", number.trim())).join("/");
            let readings = [
                Reading::new("the parity alone", marked),
                Reading::new("the input bit and its parity bit", format!("1,{taps}")),
            ];
            return Err(text.error("this encoder could send its input as well as its parity").offering(readings));
        }
        // The tail would have to be longer than the encoder's memory, and MATLAB refuses such taps too.
        if has_widths && registers(text)?.iter().all(|register| register.width as usize > code.memory() + 1) {
            return Ok(Some(code.memory() + 1));
        }
        Ok(None)
    })?
    .map_or(Ok(()), |length| Err(without_oldest_cell(spec, &code, length)))?;
    Ok(code)
}

fn without_oldest_cell(spec: &Spec, code: &Convolutional, length: usize) -> InputError {
    let rows = (0..code.k()).map(|row| typed_row(code, row, 0..code.n())).join("; ");
    let shorter = Choice::new(format!("the encoder of constraint length {length}"))
        .setting(Key::Code, "conv")
        .setting(Key::Generator, rows);
    spec.question(
        Key::Code,
        "no output uses the oldest cell, so the taps do not have this constraint length",
        [shorter],
    )
}

fn from_registers(spec: &Spec) -> Read<Convolutional> {
    spec.blame(Key::Code, fractions::encoder(&matrix_of_taps(spec)?))
}

/// The generator that the numbers in the code's brackets stand for.
pub(super) fn matrix_of_taps(spec: &Spec) -> Read<Vec<Vec<Fraction>>> {
    let registers = spec.arguments(|text| match settled(text)? {
        Some(respelled) => registers(TextSlice { text: &respelled, ..text }),
        None => registers(text),
    })?;
    let is_low = spec.octal == Some(Octal::NewestLow);
    let poly = |taps: u32, width: u32| -> Poly {
        (0..width).map(|delay| Element(taps >> (if is_low { delay } else { width - 1 - delay }) & 1)).collect()
    };
    // In conv(1,5/7) the 1 is the polynomial 1. MATLAB's way gives every number its width.
    let is_aligned = spec.arguments(|text| Ok(!text.text.contains('/')))?;
    let entry = |&(above, below): &(u32, Option<u32>), width: u32| Fraction {
        above: if above == 1 && !is_aligned { Poly::one() } else { poly(above, width) },
        below: below.map_or_else(Poly::one, |below| poly(below, if is_aligned { width } else { bits_in(below) })),
    };
    Ok(registers.iter().map(|row| row.taps.iter().map(|taps| entry(taps, row.width)).collect()).collect())
}

fn bits_in(number: u32) -> u32 {
    u32::BITS - number.leading_zeros()
}

fn numbers(text: TextSlice) -> impl Iterator<Item = TextSlice> {
    text.split(|c| c.is_whitespace() || "()[]{},;".contains(c))
}

fn is_labelled(text: TextSlice) -> bool {
    text.text.contains('=') && !is_matlab(text)
}

/// Whether something stands before the last square brackets, as in `7,[171 133]`.
fn is_matlab(text: TextSlice) -> bool {
    text.text.rfind('[').is_some_and(|open| numbers(text.slice(0..open)).next().is_some())
}

/// A number in octal or binary, and how many bits it was written with.
fn taps(number: TextSlice) -> Result<(u32, u32), ParseError> {
    let bits = number.text.strip_prefix("0b").filter(|bits| bits.len() <= 32);
    let octal = number.text.trim_start_matches("0o").trim_end_matches('₈');
    match (
        bits.map_or_else(|| u32::from_str_radix(octal, 8), |bits| u32::from_str_radix(bits, 2)),
        integer::<u32>(number),
    ) {
        (Ok(taps), _) => Ok((taps, bits.map_or(bits_in(taps), |bits| bits.len() as u32))),
        (_, Ok(taps)) if number.text.starts_with("0x") => Err(number.error(format!(
            "expected an octal number: this is {taps:o} in octal, and taps from libfec need \
                    octal = newest-low"
        ))),
        _ if number.text.contains(['D', 'x', '+']) => {
            Err(number.error("expected octal taps; polynomials go in generator"))
        }
        _ => Err(number.error("expected an octal number, with digits 0 to 7, or a binary one such as 0b111")),
    }
}

/// `171,133` or `1,5/7`, right-aligned to the longest; or as MATLAB's poly2trellis has it, a constraint length for each
/// input, a row of taps for each, and perhaps the feedback of each: `[5 4],[23 35 0; 0 5 13]` or `3,[7 5],7`.
fn registers(text: TextSlice) -> Result<Vec<Register>, ParseError> {
    // The taps are in the first brackets that something stands before.
    let open = text.text.match_indices('[').map(|(at, _)| at).find(|&at| numbers(text.slice(0..at)).next().is_some());
    let close = open.and_then(|open| Some(open + text.text[open..].find(']')? + 1)).unwrap_or(text.text.len());
    let (mut registers, feedback) = (feeding_forward(text.slice(0..close))?, numbers(text.after(close)).collect_vec());
    if !feedback.is_empty() && (feedback.len() != registers.len() || text.text.contains('/')) {
        return Err(text.after(close).error("expected one feedback for each row of taps, as in conv(3,[7,5],7)"));
    }
    for (register, number) in registers.iter_mut().zip(feedback) {
        let (below, width) = taps(number)?;
        if width > register.width {
            return Err(number.error(format!("the feedback has {width} bits, more than the constraint length")));
        }
        register.taps.iter_mut().for_each(|taps| taps.1 = Some(below));
    }
    Ok(registers)
}

fn row(text: TextSlice) -> Result<Register, ParseError> {
    let mut register = Register { taps: Vec::new(), width: 0 };
    let mut items = numbers(text).flat_map(around_strokes).peekable();
    while let Some(number) = items.next() {
        let below = items.next_if(|item| item.text == "/").map(|stroke| taps(items.next().unwrap_or(stroke)));
        let ((above, width), below) = (taps(number)?, below.transpose()?);
        register.taps.push((above, below.map(|below| below.0)));
        register.width = register.width.max(width).max(below.map_or(0, |below| below.1));
    }
    Ok(register)
}

/// `5/7` as its three parts, so that spaces may stand between them.
fn around_strokes(text: TextSlice) -> Vec<TextSlice> {
    let cuts = text.text.match_indices('/').flat_map(|(at, _)| [at, at + 1]);
    let ends = [0].into_iter().chain(cuts).chain([text.text.len()]).dedup();
    ends.tuple_windows().map(|(start, end)| text.slice(start..end)).collect()
}

/// The registers, before any feedback that is listed after them.
fn feeding_forward(text: TextSlice) -> Result<Vec<Register>, ParseError> {
    let (Some(open), true) = (text.text.rfind('['), is_matlab(text)) else {
        return match text.text.find(';') {
            Some(at) => Err(text.slice(at..at + 1).error("give a length for each row: conv([5 4],[23 35 0; 0 5 13])")),
            None => Ok(vec![row(text)?]),
        };
    };
    let lengths = text.slice(0..open);
    let lengths = lengths.split_once('=').filter(|(label, _)| label.text == "K").map_or(lengths, |(_, rest)| rest);
    let (lengths, rows) = (numbers(lengths).collect_vec(), text.after(open).split(|c| c == ';').collect_vec());
    if lengths.len() != rows.len() {
        return Err(text.error("expected a constraint length for each row of taps, as in conv(7,[171,133])"));
    }
    let register = |(length, taps): (TextSlice, TextSlice)| match (integer::<u32>(length)?, row(taps)?) {
        (width, Register { width: least, .. }) if width < least => {
            Err(length.error(format!("the taps have {least} bits, more than this constraint length")))
        }
        (33.., _) => Err(length.error("this constraint length is above the limit of 15")),
        (width, register) => Ok(Register { width, ..register }),
    };
    lengths.into_iter().zip(rows).map(register).collect()
}

/// Bare numbers are octal taps, but may also be binary ones, a textbook's sizes, or a constraint length and then taps.
/// Where they cannot be octal taps, this gives the spelling of what they are. Where they can be both, it asks.
fn settled(text: TextSlice) -> Result<Option<String>, ParseError> {
    let digits =
        numbers(text).flat_map(around_strokes).map(|number| number.text).filter(|&item| item != "/").collect_vec();
    let Some(decimal) = digits.iter().map(|digits| digits.parse::<u64>().ok()).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    if is_matlab(text) {
        return Ok(None);
    }
    let marked = |prefix: &str| {
        let marked =
            |number: TextSlice| if number.text == "/" { "/".into() } else { format!("{prefix}{}", number.text) };
        numbers(text).flat_map(around_strokes).map(marked).join(",").replace(",/,", "/")
    };
    let width = |digits: &&str| taps((*digits).into()).ok().map(|(_, width)| u64::from(width));
    let is_octal = digits
        .iter()
        .all(|digits| width(digits).is_some_and(|width| limits::MEMORY.allows((width as usize).saturating_sub(1))));
    let mut others = Vec::new();
    if digits.concat().bytes().all(|digit| b"01".contains(&digit)) && digits.iter().any(|digits| digits.len() > 1) {
        others.push(Reading::new("taps in binary", marked("0b")));
    }
    if !text.text.contains('/') {
        if let [length, _, _, ..] = decimal[..]
            && digits[1..].iter().map(width).max() == Some(Some(length))
        {
            others.push(Reading::new(
                "a constraint length and then the taps",
                format!("{length},[{}]", digits[1..].join(",")),
            ));
        }
        if let [n @ 2..=6, k] | [n @ 2..=6, k, _] = decimal[..]
            && (k == 1 || k + 1 == n && n <= 4 && decimal.len() == 3)
        {
            let labelled =
                ["n", "k", "m"].iter().zip(&decimal).map(|(label, value)| format!("{label}={value}")).join(",");
            others.push(Reading::new(
                "a textbook's (n,k,m), which also needs a generator such as 1+D+D^2, 1+D^2",
                labelled,
            ));
        }
    }
    match (is_octal, &others[..]) {
        (_, []) => Ok(None),
        (false, [only]) if !only.spelling.contains('=') => Ok(Some(only.spelling.clone())),
        (false, _) => Err(text.error("these numbers are not valid octal taps").offering(others)),
        (true, _) => {
            let readings = [Reading::new("taps in octal", marked("0o"))].into_iter().chain(others);
            Err(text.error("these numbers can be read in more than one way").offering(readings))
        }
    }
}

/// The name of the code with these taps, in a spelling that has only one reading.
pub fn named_by_taps(taps: impl IntoIterator<Item = u32>) -> String {
    let bare = taps.into_iter().map(|taps| format!("{taps:o}")).join(",");
    match settled(bare.as_str().into()) {
        Ok(None) => format!("conv({bare})"),
        _ => format!("conv(0o{})", bare.replace(',', ",0o")),
    }
}
