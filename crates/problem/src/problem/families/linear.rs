//! The families that a matrix defines: Hamming codes, and any linear code.

use itertools::Itertools;

use super::Built;
use crate::algebra::{Element, Field, Matrix, weight};
use crate::codes::{BlockCode, CodeError, Linear, Tanner, limits};
use crate::engine::weights::quick_distance;
use crate::notation::sparse::{self, Alist};
use crate::notation::{Piece, Reader, Reading};
use crate::problem::Choice;
use crate::problem::size::Size;
use crate::problem::source::{Read, Source};

pub fn linear(source: &Source, size: &Size) -> Read<Built> {
    let code = typed_code(source, &source.field(2)?, size.get("n"))?;
    let built = Built::new("linear", encoded(source, code)?, None);
    source.check_dimensions(size, matrix_key(source), (built.code.n(), built.code.k()))?;
    Ok(built)
}

pub fn hamming(source: &Source, size: &Size) -> Read<Built> {
    if source.has("modulus") && !source.has("field") {
        return Err(source.error(
            "modulus",
            "for the binary cyclic Hamming code of this polynomial write bch(n,t=1); for symbols in its field, give field",
        ));
    }
    let f = source.field(2)?;
    let (n, k) = hamming_size(source, size, f.size())?;
    let is_extended = is_extended(f.size(), n, k);
    let designed = 3 + usize::from(is_extended);
    let is_typed = source.has("generator") || source.has("parity-check");
    let code = match (is_typed, is_extended) {
        (true, _) => typed_code(source, &f, Some(n))?,
        (false, true) => source.blame("code", Linear::hamming(&f, n - 1, k).map(|code| code.extended()))?,
        (false, false) => source.blame("code", Linear::hamming(&f, n, k).map_err(|error| advised(error, &f, n, k)))?,
    };
    let code = BlockCode::from(encoded(source, code)?);
    if (code.n(), code.k()) != (n, k) {
        let found = format!("this gives a ({},{}) code, not a ({n},{k}) one", code.n(), code.k());
        return Err(source.error(matrix_key(source), found));
    }
    if let Some(d) = is_typed.then(|| quick_distance(&code)).flatten().filter(|&d| d < designed) {
        let found = format!("this gives distance {d}, not Hamming's {designed}: if it is right, write linear({n},{k})");
        return Err(source.error(matrix_key(source), found));
    }
    let mut built = Built { is_extended: is_extended && !is_typed, ..Built::new("Hamming", code, Some(designed)) };
    // Hill writes Ham(r,q).
    if k == 2 && f.size() == 2 {
        if size.unlabelled() > 1 && !is_typed {
            let readings = [
                Reading::new("n and k", format!("n={n},k=2")),
                Reading::new(format!("the binary code with {n} checks"), format!("r={n}")),
            ];
            return Err(source.question_of_size("these numbers could be n and k, or the r and q of Ham(r,q)", readings));
        }
        built.name = format!("Hamming(n={n},k=2)");
    }
    Ok(built)
}

pub fn secded(source: &Source, size: &Size) -> Read<Built> {
    let q = source.field_size()?.unwrap_or(2);
    match (size.get("n"), size.get("k")) {
        (Some(n), Some(k)) if is_extended(q, n, k) => hamming(source, size),
        (_, Some(k)) => {
            let n = k + least_checks(2, k) + 1;
            Err(source
                .error("code", format!("the extended Hamming code with k = {k} is binary, and is secded({n},{k})")))
        }
        _ => source.needed(None),
    }
}

/// An extended code is used to detect two errors, not to guess at them.
pub fn hamming_decoder(source: &Source) -> Option<&'static str> {
    let q = source.field_size().ok()?.unwrap_or(2);
    let (n, k) = hamming_size(source, &source.size().ok()?, q).ok()?;
    (is_extended(q, n, k) && !source.has("derive")).then_some("bounded-table")
}

/// The length of the Hamming code with r checks, which is (qʳ − 1)/(q − 1).
pub(super) fn full_length(q: u32, r: usize) -> usize {
    (0..r).fold(0, |length: usize, _| length.saturating_mul(q as usize).saturating_add(1))
}

fn least_checks(q: u32, k: usize) -> usize {
    (1..).find(|&r| full_length(q, r) >= k + r).unwrap_or(0)
}

fn is_extended(q: u32, n: usize, k: usize) -> bool {
    q == 2 && k > 0 && n == k + least_checks(q, k) + 1
}

/// n and k, from any of n, k and r.
fn hamming_size(source: &Source, size: &Size, q: u32) -> Read<(usize, usize)> {
    let checks_for = |n: usize| (1..).find(|&r| full_length(q, r) >= n).unwrap_or(0);
    let r = size.lone().or(size.get("r"));
    let (n, k) = match (size.get("n").filter(|_| size.lone().is_none()), size.get("k"), r) {
        (Some(n), Some(k), _) => (n, k),
        (Some(n), None, r) => (n, n.saturating_sub(r.unwrap_or_else(|| checks_for(n)))),
        (None, Some(k), r) => (k + r.unwrap_or_else(|| least_checks(q, k)), k),
        (None, None, r) => source.needed(r).map(|r| (full_length(q, r), full_length(q, r) - r))?,
    };
    if r.is_some_and(|r| r < 2 || k + r != n) {
        return Err(source.error("code", "a Hamming code has r = n - k checks, and at least 2"));
    }
    if let Some(lone) = size.lone().filter(|&lone| lone > 3 && full_length(q, checks_for(lone)) == lone) {
        let by_checks = Reading::new(format!("{lone} checks"), format!("{n},{k}"));
        let by_length = Reading::new(format!("the length {lone}"), format!("{lone},{}", lone - checks_for(lone)));
        return Err(match limits::MATRIX_ROWS.allows(k) {
            true => source.question_of_size("this could be the number of checks or the length", [by_checks, by_length]),
            false => source.question_of_size("a code with so many checks is above the limit on a matrix", [by_length]),
        });
    }
    if !limits::LENGTH.allows(n) {
        return Err(source.error("code", "with so many checks the code is far above the limit on a matrix"));
    }
    Ok((n, k))
}

/// Why there is no such Hamming code, with what may have been meant.
fn advised(error: CodeError, f: &Field, n: usize, k: usize) -> String {
    let checks = least_checks(f.size(), k);
    match error {
        CodeError::DependentRows { .. } => {
            format!("k = {k} needs only {checks} checks: write hamming({},{k})", k + checks)
        }
        CodeError::Dimensions { .. } | CodeError::NoSuchHamming { .. }
            if n < 8 && Field::prime_power(k as u32).is_ok() =>
        {
            format!("{error}; for Ham(r,q), write hamming({n}) with field = {k}")
        }
        error => error.to_string(),
    }
}

fn matrix_key(source: &Source) -> &'static str {
    if source.has("generator") { "generator" } else { "parity-check" }
}

/// The code of `generator`, of `parity-check`, or of both if they agree.
fn typed_code(source: &Source, f: &Field, n: Option<usize>) -> Read<Linear> {
    let alphabet = source.written(f)?;
    let [g, h] = ["generator", "parity-check"].map(|key| {
        let other_form = |text: Piece| match Reader::new(&alphabet).expression(text) {
            _ if f.size() == 2 && sparse::is_qc(text) => {
                Err(text.slice(0..0).mistake("this is the base matrix of a quasi-cyclic code: make the code ldpc"))
            }
            _ if f.size() == 2 && sparse::is_alist(text) => {
                let Alist { columns, rows } = sparse::alist(text)?;
                let matrix = Tanner::new(columns.len(), rows).and_then(|graph| graph.matrix());
                let refusal = |error| text.slice(0..0).mistake(format!("{error}; as the code ldpc it may be larger"));
                matrix.map(Some).map_err(refusal)
            }
            Ok(poly) if poly.len() > 1 => {
                Err(text.mistake("expected a matrix; for a polynomial, make the code cyclic(n)"))
            }
            _ => Ok(None),
        };
        match source.get(key, other_form)?.flatten() {
            None => source.matrix(key, &alphabet, n),
            of_alist => Ok(of_alist),
        }
    });
    match (g?, h?) {
        (Some(g), h) => {
            let code = source.blame("generator", Linear::from_generator(f, basis(source, f, g)?))?;
            h.into_iter().try_fold(code, |code, h| source.blame("parity-check", code.checked_by(h)))
        }
        (None, Some(h)) => {
            let advice = if h.height() > h.width() { "; each row must be one check, so transpose it" } else { "" };
            source.blame("parity-check", Linear::from_parity_check(f, h).map_err(|error| format!("{error}{advice}")))
        }
        (None, None) => Err(source.error("generator", "this or parity-check is needed; for example 1 0 1 1; 0 1 0 1")),
    }
}

/// The rows if they are independent, and otherwise a basis of their span.
fn basis(source: &Source, f: &Field, g: Matrix) -> Read<Matrix> {
    let (rows, n) = (g.height(), g.width());
    // A list of all the codewords is tall, but its rank is small.
    source
        .blame("generator", limits::MATRIX_COLUMNS.check(n).and(limits::MATRIX_ROWS.check(rows.min(rows * n / 256))))?;
    let reduced = g.reduced(f);
    let k = reduced.height();
    if k == rows || k == 0 {
        return Ok(g);
    }
    let words = u32::try_from(k).ok().and_then(|k| (f.size() as usize).checked_pow(k));
    let is_complete = words.is_some_and(|words| g.rows().filter(|row| weight(row) > 0).unique().count() + 1 == words);
    if k == n && !is_complete {
        let advice = "if a codeword is G times a column, transpose it";
        return Err(source.error("generator", format!("these {rows} rows span every word of length {n}; {advice}")));
    }
    // A zero among the rows shows that they are meant as the codewords, and not as a basis.
    if !is_complete && g.rows().any(|row| weight(row) == 0) {
        let span = Choice::new("the linear code that they span")
            .setting("generator", source.written(f)?.of_matrix(&reduced).typed());
        return Err(source.question(
            "generator",
            "these words are not a linear code, since some of their sums are missing",
            [span],
        ));
    }
    Ok(reduced)
}

/// `systematic` takes G's standard form, unless the message shows in the codeword already.
fn encoded(source: &Source, code: Linear) -> Read<Linear> {
    let is_systematic = source.choice("encoding", &[("multiply", false), ("systematic", true)])?.unwrap_or(false);
    let (f, g) = (code.field(), code.generator_matrix());
    let shows = |i: usize| (0..g.width()).any(|j| g[(i, j)] == Element::ONE && weight(&g.column(j)) == 1);
    if !is_systematic || (0..g.height()).all(shows) {
        return Ok(code);
    }
    let standard = Linear::from_generator(f, g.reduced(f));
    source.blame("encoding", standard.and_then(|standard| standard.checked_by(code.parity_check().clone())))
}
