//! The families that a matrix defines: Hamming codes, and any linear code.

use itertools::Itertools;

use super::Built;
use crate::algebra::{Element, Field, Matrix, weight};
use crate::codes::{BlockCode, CodeError, Encoding, Linear, Tanner, limits};
use crate::engine::weights::quick_distance;
use crate::notation::sparse::{self, Alist};
use crate::notation::{Reader, Reading, TextSlice};
use crate::problem::size::{self, Size};
use crate::problem::{Choice, Key, Read, Spec, fields, written};

pub fn linear(spec: &Spec, size: &Size) -> Read<Built> {
    let code = typed_code(spec, &fields::field(spec, 2)?, size.get("n"))?;
    let built = Built::new("linear", encoded(spec, code)?, None);
    size::check_dimensions(spec, size, matrix_key(spec), (built.code.n(), built.code.k()))?;
    Ok(built)
}

pub fn hamming(spec: &Spec, size: &Size) -> Read<Built> {
    if spec.has(Key::Modulus) && !spec.has(Key::Field) {
        return Err(spec.error(
            Key::Modulus,
            "for the binary cyclic Hamming code of this polynomial write bch(n,t=1); for symbols in its field, give field",
        ));
    }
    let f = fields::field(spec, 2)?;
    let (n, k) = hamming_size(spec, size, f.size())?;
    let is_extended = is_extended(f.size(), n, k);
    let designed = 3 + usize::from(is_extended);
    let is_typed = spec.has(Key::Generator) || spec.has(Key::ParityCheck);
    let code = match (is_typed, is_extended) {
        (true, _) => typed_code(spec, &f, Some(n))?,
        (false, true) => spec.blame(Key::Code, Linear::hamming(&f, n - 1, k).map(|code| code.extended()))?,
        (false, false) => spec.blame(Key::Code, Linear::hamming(&f, n, k).map_err(|error| advised(error, &f, n, k)))?,
    };
    let code = BlockCode::from(encoded(spec, code)?);
    if (code.n(), code.k()) != (n, k) {
        let found = format!("this gives a ({},{}) code, not a ({n},{k}) one", code.n(), code.k());
        return Err(spec.error(matrix_key(spec), found));
    }
    if let Some(d) = is_typed.then(|| quick_distance(&code)).flatten().filter(|&d| d < designed) {
        let found = format!("this gives distance {d}, not Hamming's {designed}: if it is right, write linear({n},{k})");
        return Err(spec.error(matrix_key(spec), found));
    }
    let mut built = Built { is_extended: is_extended && !is_typed, ..Built::new("Hamming", code, Some(designed)) };
    // Hill writes Ham(r,q).
    if k == 2 && f.size() == 2 {
        if size.unlabelled() > 1 && !is_typed {
            let readings = [
                Reading::new("n and k", format!("n={n},k=2")),
                Reading::new(format!("the binary code with {n} checks"), format!("r={n}")),
            ];
            return Err(size::question(spec, "these numbers could be n and k, or the r and q of Ham(r,q)", readings));
        }
        built.name = format!("Hamming(n={n},k=2)");
    }
    Ok(built)
}

pub fn secded(spec: &Spec, size: &Size) -> Read<Built> {
    let q = fields::stated_size(spec)?.unwrap_or(2);
    match (size.get("n"), size.get("k")) {
        (Some(n), Some(k)) if is_extended(q, n, k) => hamming(spec, size),
        (_, Some(k)) => {
            let n = k + least_checks(2, k) + 1;
            Err(spec
                .error(Key::Code, format!("the extended Hamming code with k = {k} is binary, and is secded({n},{k})")))
        }
        _ => size::needed(spec, None),
    }
}

/// An extended code is used to detect two errors, not to guess at them.
pub fn hamming_decoder(spec: &Spec) -> Option<&'static str> {
    let q = fields::stated_size(spec).ok()?.unwrap_or(2);
    let (n, k) = hamming_size(spec, &size::stated(spec).ok()?, q).ok()?;
    (is_extended(q, n, k) && !spec.has(Key::Derive)).then_some("bounded-table")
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
fn hamming_size(spec: &Spec, size: &Size, q: u32) -> Read<(usize, usize)> {
    let checks_for = |n: usize| (1..).find(|&r| full_length(q, r) >= n).unwrap_or(0);
    let r = size.lone().or(size.get("r"));
    let stated_n = if size.lone().is_some() { None } else { size.get("n") };
    let (n, k) = match (stated_n, size.get("k"), r) {
        (Some(n), Some(k), _) => (n, k),
        (Some(n), None, r) => (n, n.saturating_sub(r.unwrap_or_else(|| checks_for(n)))),
        (None, Some(k), r) => (k + r.unwrap_or_else(|| least_checks(q, k)), k),
        (None, None, r) => size::needed(spec, r).map(|r| (full_length(q, r), full_length(q, r) - r))?,
    };
    if r.is_some_and(|r| r < 2 || k + r != n) {
        return Err(spec.error(Key::Code, "a Hamming code has r = n - k checks, and at least 2"));
    }
    if let Some(lone) = size.lone().filter(|&lone| lone > 3 && full_length(q, checks_for(lone)) == lone) {
        let by_checks = Reading::new(format!("{lone} checks"), format!("{n},{k}"));
        let by_length = Reading::new(format!("the length {lone}"), format!("{lone},{}", lone - checks_for(lone)));
        return Err(match limits::MATRIX_ROWS.allows(k) {
            true => size::question(spec, "this could be the number of checks or the length", [by_checks, by_length]),
            false => size::question(
                spec,
                "a code with this many checks is above the limit on a \
                matrix's size",
                [by_length],
            ),
        });
    }
    if !limits::LENGTH.allows(n) {
        return Err(spec.error(Key::Code, "with this many checks the code is far above the limit on a matrix's size"));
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

fn matrix_key(spec: &Spec) -> Key {
    if spec.has(Key::Generator) { Key::Generator } else { Key::ParityCheck }
}

/// The code of `generator`, of `parity-check`, or of both if they agree.
fn typed_code(spec: &Spec, f: &Field, n: Option<usize>) -> Read<Linear> {
    let alphabet = fields::alphabet(spec, f);
    let [g, h] = [Key::Generator, Key::ParityCheck].map(|key| {
        let other_form = |text: TextSlice| match Reader::new(&alphabet).expression(text) {
            _ if f.size() == 2 && sparse::is_qc(text) => {
                Err(text.slice(0..0).error("this is the base matrix of a quasi-cyclic code: make the code ldpc"))
            }
            _ if f.size() == 2 && sparse::is_alist(text) => {
                let Alist { columns, rows } = sparse::alist(text)?;
                let matrix = Tanner::new(columns.len(), rows).and_then(|graph| graph.matrix());
                let refusal = |error| text.slice(0..0).error(format!("{error}; a code given as ldpc may be larger"));
                matrix.map(Some).map_err(refusal)
            }
            Ok(poly) if poly.len() > 1 => {
                Err(text.error("expected a matrix; for a polynomial, make the code cyclic(n)"))
            }
            _ => Ok(None),
        };
        match spec.read(key, other_form)?.flatten() {
            None => written::matrix(spec, key, &alphabet, n),
            of_alist => Ok(of_alist),
        }
    });
    match (g?, h?) {
        (Some(g), h) => {
            let code = spec.blame(Key::Generator, Linear::from_generator(f, basis(spec, f, g)?))?;
            if let Some(h) = h { spec.blame(Key::ParityCheck, code.checked_by(h)) } else { Ok(code) }
        }
        (None, Some(h)) => {
            let advice = if h.height() > h.width() { "; each row must be one check, so transpose it" } else { "" };
            spec.blame(Key::ParityCheck, Linear::from_parity_check(f, h).map_err(|error| format!("{error}{advice}")))
        }
        (None, None) => Err(spec.error(Key::Generator, "this or parity-check is needed; for example 1 0 1 1; 0 1 0 1")),
    }
}

/// The rows if they are independent, and otherwise a basis of their span.
fn basis(spec: &Spec, f: &Field, g: Matrix) -> Read<Matrix> {
    let (rows, n) = (g.height(), g.width());
    // A list of all the codewords is tall, but its rank is small.
    spec.blame(
        Key::Generator,
        limits::MATRIX_COLUMNS.check(n).and(limits::MATRIX_ROWS.check(rows.min(rows * n / 256))),
    )?;
    let reduced = g.reduced(f);
    let k = reduced.height();
    if k == rows || k == 0 {
        return Ok(g);
    }
    let words = u32::try_from(k).ok().and_then(|k| (f.size() as usize).checked_pow(k));
    let is_complete = words.is_some_and(|words| g.rows().filter(|row| weight(row) > 0).unique().count() + 1 == words);
    if k == n && !is_complete {
        let advice = "if a codeword is G times a column, transpose it";
        return Err(spec.error(Key::Generator, format!("these {rows} rows span every word of length {n}; {advice}")));
    }
    // A zero among the rows shows that they are meant as the codewords, and not as a basis.
    if !is_complete && g.rows().any(|row| weight(row) == 0) {
        let span = Choice::new("the linear code that they span")
            .setting(Key::Generator, fields::alphabet(spec, f).of_matrix(&reduced).typed());
        return Err(spec.question(
            Key::Generator,
            "these words are not a linear code, since some of their sums are missing",
            [span],
        ));
    }
    Ok(reduced)
}

/// `systematic` takes G's standard form, unless the message shows in the codeword already.
fn encoded(spec: &Spec, code: Linear) -> Read<Linear> {
    let is_systematic = super::is_systematic(spec, Encoding::Multiply)?;
    let (f, g) = (code.field(), code.generator_matrix());
    let shows = |i: usize| (0..g.width()).any(|j| g[(i, j)] == Element::ONE && weight(&g.column(j)) == 1);
    if !is_systematic || (0..g.height()).all(shows) {
        return Ok(code);
    }
    let standard = Linear::from_generator(f, g.reduced(f));
    spec.blame(Key::Encoding, standard.and_then(|standard| standard.checked_by(code.parity_check().clone())))
}
