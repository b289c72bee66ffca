//! A code's name and the numbers in its brackets.

use itertools::Itertools;

use super::presets::PRESETS;
use super::vocabulary::normalised;
use crate::codes::limits;
use crate::notation::{Mistake, Piece, integer, nearest};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Family {
    Rs(usize, usize),
    Grs(usize, usize),
    Bch(usize, usize),
    BchCorrecting(usize, usize),
    Cyclic(usize, Option<usize>),
    Hamming(usize, usize),
    Golay {
        ternary: bool,
    },
    Linear,
    /// With its octal numbers, if it has any.
    Conv(Vec<u32>),
    Concatenated,
}

const FORMS: [(&str, &str); 9] = [
    ("rs", "rs(n,k)"),
    ("grs", "grs(n,k)"),
    ("bch", "bch(n,k) or bch(n,t=2)"),
    ("cyclic", "cyclic(n), with a generator"),
    ("hamming", "hamming(n,k)"),
    ("golay", "golay(23,12) or golay(11,6); derive = extended lengthens either by one"),
    ("linear", "linear, with a generator or a parity-check"),
    ("conv", "conv(171,133), or conv with a generator"),
    ("concatenated", "concatenated, with tables outer and inner"),
];

/// The kind of code that a name stands for, and the form in which it is written.
pub(super) fn kind(name: Piece) -> Result<&'static (&'static str, &'static str), Mistake> {
    let spelled = normalised(name.text).replace("reed-solomon", "rs").replace("convolutional", "conv");
    FORMS.iter().find(|(kind, _)| *kind == spelled).ok_or_else(|| {
        let kinds = FORMS.map(|(kind, _)| kind);
        let names = kinds.into_iter().chain(PRESETS.iter().map(|preset| preset.name));
        let hint = nearest(&spelled, names).map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
        name.mistake(format!("{hint}expected {}, or a standard's name", kinds.join(", ")))
    })
}

fn octal(number: Piece) -> Result<u32, Mistake> {
    u32::from_str_radix(number.text.trim_start_matches("0o"), 8).map_err(|_| match integer::<u32>(number) {
        Ok(taps) if number.text.starts_with("0x") => {
            number.mistake(format!("expected an octal number: this is {taps:o}, and libfec's need octal = newest-low"))
        }
        _ => number.mistake("expected an octal number, with digits 0 to 7"),
    })
}

pub fn family(text: Piece) -> Result<Family, Mistake> {
    let bracket = text.text.find(['(', '[']).unwrap_or(text.text.len());
    let (kind, form) = kind(text.slice(0..bracket).trimmed())?;
    let rest = text.after(bracket);
    if !rest.text.is_empty() && !rest.text.ends_with([')', ']']) {
        return Err(rest.slice(0..1).mistake("this bracket is never closed"));
    }
    let arguments: Vec<Piece> = rest.split(|c| "()[],".contains(c)).collect();
    if *kind == "conv" {
        let numbers = arguments.into_iter().flat_map(|argument| argument.split(char::is_whitespace));
        return numbers.map(octal).try_collect().map(Family::Conv);
    }
    let by_errors = arguments
        .get(1)
        .and_then(|second| second.split_once('='))
        .is_some_and(|(name, _)| name.text.eq_ignore_ascii_case("t"));
    let numbers: Vec<usize> = arguments
        .iter()
        .map(|&argument| integer(argument.split_once('=').map_or(argument, |(_, value)| value)))
        .collect::<Result<_, _>>()?;
    numbers.first().map_or(Ok(()), |&n| limits::LENGTH.check(n)).map_err(|error| text.mistake(error.to_string()))?;
    Ok(match (*kind, &numbers[..], by_errors) {
        ("rs" | "grs", &[n, k, d], false) if n.checked_sub(k).is_some_and(|checks| checks + 1 != d) => {
            return Err(arguments[2].mistake(format!("the distance of this code is n - k + 1 = {}", n - k + 1)));
        }
        ("rs", &[n, t], true) => Family::Rs(n, n.saturating_sub(t.saturating_mul(2))),
        ("bch", &[n, t], true) => Family::BchCorrecting(n, t),
        ("rs", &[n, k] | &[n, k, _], false) => Family::Rs(n, k),
        ("grs", &[n, k] | &[n, k, _], false) => Family::Grs(n, k),
        ("bch", &[n, k] | &[n, k, _], false) => Family::Bch(n, k),
        ("hamming", &[n, k] | &[n, k, 3], false) => Family::Hamming(n, k),
        ("cyclic", &[n], false) => Family::Cyclic(n, None),
        ("cyclic", &[n, k], false) => Family::Cyclic(n, Some(k)),
        ("golay", [23, 12] | [23, 12, 7], false) => Family::Golay { ternary: false },
        ("golay", [11, 6] | [11, 6, 5], false) => Family::Golay { ternary: true },
        ("linear", [], _) => Family::Linear,
        ("concatenated", [], _) => Family::Concatenated,
        _ => return Err(text.mistake(format!("expected {form}"))),
    })
}
