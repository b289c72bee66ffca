//! Generators whose entries may be fractions in D, which make recursive encoders.

use crate::algebra::{Field, Poly};
use crate::codes::{CodeError, Convolutional, limits};
use crate::explain::trellis::in_delays;
use crate::notation::{ParseError, Reader, TextSlice, items, rows};

#[derive(Clone)]
pub struct Fraction {
    pub above: Poly,
    pub below: Poly,
}

impl From<Poly> for Fraction {
    fn from(above: Poly) -> Fraction {
        Fraction { above, below: Poly::one() }
    }
}

/// Each row gets one register, whose feedback is the least common multiple of its denominators. A fraction is not
/// reduced, since it stands for a circuit.
pub fn encoder(matrix: &[Vec<Fraction>]) -> Result<Convolutional, CodeError> {
    let f = Field::binary();
    let multiple = |so_far: Poly, entry: &Fraction| {
        if entry.below.coefficient(0).is_zero() {
            return Err(CodeError::Unrealisable);
        }
        limits::MEMORY.check(entry.below.len().max(so_far.len()) - 1)?;
        Ok(so_far.times(&entry.below.div_rem(&so_far.gcd(&entry.below, &f), &f).0, &f))
    };
    let feedback: Vec<Poly> =
        matrix.iter().map(|row| row.iter().try_fold(Poly::one(), multiple)).collect::<Result<_, _>>()?;
    let cleared = |(row, common): (&Vec<Fraction>, &Poly)| {
        row.iter().map(|entry| entry.above.times(&common.div_rem(&entry.below, &f).0, &f)).collect()
    };
    Convolutional::recursive(matrix.iter().zip(&feedback).map(cleared).collect(), feedback)
}

fn polynomial(text: TextSlice) -> Result<Poly, ParseError> {
    match text.trimmed().text {
        "" => Err(text.error("expected a polynomial in D on each side of the /")),
        digits if digits.bytes().all(|byte| byte.is_ascii_digit()) && !["0", "1"].contains(&digits) => {
            Err(text
                .error("expected a polynomial in D; numbers go in the code, as in conv(171,133) or conv(0b111,0b101)"))
        }
        _ => Reader::new(&in_delays()).expression(text),
    }
}

/// `p` or `p/q`. All that stands before the stroke is above it.
fn fraction(text: TextSlice) -> Result<Fraction, ParseError> {
    let Some((above, below)) = text.split_once('/') else { return polynomial(text).map(Into::into) };
    let has_bare_sum = |side: TextSlice| {
        let depths = side.text.chars().scan(0, |depth, c| {
            *depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
            Some((c, *depth))
        });
        depths.into_iter().any(|found| found == ('+', 0))
    };
    // Brackets on one side show a writer who keeps the usual precedence, and then a bare sum means something else.
    if has_bare_sum(above) && below.text.starts_with('(') {
        return Err(above.error("this could be read in two ways: put the whole numerator in brackets"));
    }
    Ok(Fraction { above: polynomial(above)?, below: polynomial(below)? })
}

/// `\frac{p}{q}` as `(p)/(q)`, in as many bytes, so that a mistake is still shown at its place.
fn without_latex(text: &str) -> String {
    let mut parts = text.split("\\frac{");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |so_far, part| {
        let mut depth = 1;
        let mut ends = part.match_indices(['{', '}']).filter(|&(_, brace)| {
            depth += if brace == "{" { 1 } else { -1 };
            depth == 0
        });
        match (ends.next(), ends.next()) {
            (Some((middle, _)), Some((end, _))) if part[middle..].starts_with("}{") => {
                format!("{so_far}    ({})/({}){}", &part[..middle], &part[middle + 2..end], &part[end + 1..])
            }
            _ => format!("{so_far}\\frac{{{part}"),
        }
    })
}

/// A matrix of polynomials in D, or fractions of them.
pub fn matrix(text: TextSlice) -> Result<Vec<Vec<Fraction>>, ParseError> {
    let respelled = without_latex(text.text);
    let matrix: Vec<Vec<Fraction>> = rows(TextSlice { text: &respelled, ..text }, |row| {
        if row.text.contains(',') {
            row.split(|c| c == ',').map(fraction).collect()
        } else {
            items(row).into_iter().map(fraction).collect()
        }
    })?;
    // No code has more inputs than outputs, so a single column was meant as a row.
    Ok(if matrix.iter().all(|row| row.len() == 1) { vec![matrix.concat()] } else { matrix })
}
