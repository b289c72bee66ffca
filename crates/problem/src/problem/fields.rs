//! From keys to fields, and to the alphabets in which their elements are written.

use std::sync::Arc;

use itertools::Itertools;

use super::spec::Modulus;
use super::spec::values::field_size;
use super::{Choice, Key, Read, Spec};
use crate::algebra::{Element, Embedding, Field, FieldError, Log, Poly, cyclotomic_coset};
use crate::notation::{Alphabet, DualBasis, Reader, TextSlice};
use crate::text::Printer;

/// The size that `field` gives, which must be that of a field.
pub fn stated_size(spec: &Spec) -> Read<Option<u32>> {
    match spec.field {
        Some(size) if Field::prime_power(size).is_err() => spec.read(Key::Field, field_size),
        size => Ok(size),
    }
}

/// The modulus in its most usual reading, which is enough to tell the field's size.
fn modulus(spec: &Spec, p: u32) -> Read<Option<Poly>> {
    modulus_that(spec, p, |_| false)
}

fn modulus_that(spec: &Spec, p: u32, fits: impl Fn(&Poly) -> bool) -> Read<Option<Poly>> {
    if let Some(Modulus::Polynomial(modulus, prime)) = &spec.modulus
        && prime.size() == p
    {
        return Ok(Some(modulus.clone()));
    }
    let order = spec.layout().order;
    let prime = Alphabet { letter: '\0', ..Alphabet::new(&spec.blame(Key::Field, Field::new(p))?) };
    // A modulus is often written in the letter of its root.
    let symbol = spec.symbol.unwrap_or('α');
    let as_x = |letter: &str| (["a", "α"].contains(&letter) || letter.starts_with(symbol)).then(Poly::x);
    spec.read(Key::Modulus, |text| {
        let respelled = text.text.replace(['a', 'α', symbol], "x");
        let in_x = !text.text.starts_with("0x")
            && !text.text.contains('\\')
            && text.text.chars().any(|c| as_x(&c.to_string()).is_some());
        Reader::new(&prime).defining_polynomial(
            if in_x { TextSlice { text: &respelled, ..text } } else { text },
            order,
            fits,
        )
    })
}

/// The size of the field that the modulus defines over GF(p), if one is given.
pub fn size_by_modulus(spec: &Spec, p: u32) -> Read<Option<u32>> {
    Ok(modulus(spec, p)?.and_then(|modulus| modulus.degree()).map(|degree| p.saturating_pow(degree as u32)))
}

/// The field of α, which `modulus` and `primitive` describe.
pub fn of_size(spec: &Spec, size: u32) -> Read<Field> {
    let (p, degree) = spec.blame(
        if spec.has(Key::Field) { Key::Field } else { Key::Modulus },
        Field::prime_power(size.min(Field::MAX_SIZE + 1)),
    )?;
    // Read as bits, 111 is of another degree, which matters only where nothing else fixes the size.
    let is_free = !spec.has(Key::Field) && spec.typed(Key::Modulus).is_some_and(|text| !text.contains(|c| c > '1'));
    let fits = |other: &Poly| {
        let own = p.saturating_pow(other.degree().unwrap_or(0) as u32);
        (own == size || is_free && own > p) && Field::with(own, Some(other), None).is_ok()
    };
    let modulus = modulus_that(spec, p, fits)?;
    let prime = Alphabet::new(&spec.blame(Key::Field, Field::new(p))?);
    let given = modulus.clone().unwrap_or_default();
    let top_bit = if p == 2 && given.len() <= degree {
        format!("; as an integer it must include the top bit, 0x{size:X}")
    } else {
        String::new()
    };
    Field::with(size, modulus.as_ref(), spec.primitive).map_err(|error| match &error {
        FieldError::Reducible(factors) => {
            let factors = factors.iter().map(|factor| format!("({})", prime.descending(factor))).join("");
            let steps =
                format!("errata factor --field {p} --polynomial '{}'", Printer::ASCII.math(&prime.descending(&given)));
            spec.error(Key::Modulus, format!("{error}: it is {factors}, as `{steps}` shows step by step"))
        }
        FieldError::WrongDegree { .. } => {
            spec.error(Key::Modulus, format!("{error}, and this is {}{top_bit}", prime.of_poly(&given).brief(8)))
        }
        _ => spec.error(Key::Primitive, error),
    })
}

/// The field of a Reed–Solomon code of length n: by default the least binary one with n elements other than 0.
pub fn for_length(spec: &Spec, n: usize) -> Read<Field> {
    let f = field(spec, (n as u32 + 1).next_power_of_two().clamp(4, 1 << 16))?;
    // Copied from a page, 2³ comes as 23.
    let is_bare = spec.typed(Key::Field).is_some_and(|text| !text.contains('^'));
    if (f.size(), n) == (23, 7) && is_bare && !spec.has(Key::Modulus) {
        let choices = [
            Choice::new("the integers modulo 23").setting(Key::Field, "23^1"),
            Choice::new("GF(8)").setting(Key::Field, "2^3"),
        ];
        return Err(spec.question(
            Key::Field,
            "for a code of length 7, this could be 2^3 typed without the ^",
            choices,
        ));
    }
    Ok(f)
}

/// `field`, or else the binary field that `modulus` defines, or else the default.
pub fn field(spec: &Spec, default: u32) -> Read<Field> {
    let size = match stated_size(spec)? {
        Some(size) => size,
        None if lacks_top_bit(spec, default)? => default,
        None => size_by_modulus(spec, 2)?.unwrap_or(default),
    };
    of_size(spec, size)
}

/// Whether the modulus is one for a binary field of this size, but for its highest term. Libraries often give it so.
fn lacks_top_bit(spec: &Spec, size: u32) -> Read<bool> {
    let top = Poly::x_to(size.max(1).ilog2() as usize);
    let whole =
        modulus(spec, 2)?.filter(|given| given.len() < top.len()).map(|given| given.plus(&top, &Field::binary()));
    Ok(whole.is_some_and(|whole| Field::with(size, Some(&whole), None).is_ok()))
}

/// The symbols' field inside the splitting field of xⁿ − 1, or why there is none within the limit.
pub fn splitting(spec: &Spec, q: u32, n: usize) -> Read<Result<Embedding, String>> {
    let (p, _) = spec.blame(Key::Field, Field::prime_power(q))?;
    if n.is_multiple_of(p as usize) {
        return Ok(Err(format!(
            "the length {n} is a multiple of the characteristic {p}, so x^{n} - 1 has repeated roots"
        )));
    }
    let degree = cyclotomic_coset(1, q, n).len();
    let Some(least) = q.checked_pow(degree as u32).filter(|&size| size <= Field::MAX_SIZE) else {
        return Ok(Err(format!("x^{n} - 1 splits only in GF({q}^{degree}), above the limit of 2^16 elements")));
    };
    let holds_it =
        |size: &u32| *size <= Field::MAX_SIZE && *size >= least && size.ilog(p).is_multiple_of(least.ilog(p));
    let large = of_size(spec, size_by_modulus(spec, p)?.filter(holds_it).unwrap_or(least))?;
    let small = if large.size() == q { large.clone() } else { spec.blame(Key::Field, Field::new(q))? };
    Ok(Embedding::new(&small, &large).map_err(|error| error.to_string()))
}

/// β, which by default has order n.
pub fn root(spec: &Spec, f: &Field, n: usize) -> Read<Element> {
    let given = spec.read(Key::Root, |text| Reader::new(&alphabet(spec, f)).element(text))?;
    Ok(given.unwrap_or_else(|| f.exp(Log((f.size() - 1) / n.max(1) as u32))))
}

/// How the reader writes the elements of a field.
pub fn alphabet(spec: &Spec, f: &Field) -> Alphabet {
    let usual = Alphabet::new(f);
    let notation = if f.size() > 2 { spec.elements.unwrap_or(usual.notation) } else { usual.notation };
    Alphabet { letter: spec.symbol.unwrap_or('α'), notation, ..usual }
}

/// How the reader writes the symbols of words, which may be in the dual basis.
pub fn symbol_alphabet(spec: &Spec, f: &Field) -> Read<Alphabet> {
    let is_dual = spec.is_in_dual_basis();
    let refusal =
        || spec.error(Key::Basis, "CCSDS's dual basis needs GF(256), with 1, a^117, …, a^819 linearly independent");
    Ok(Alphabet {
        dual: is_dual.then(|| DualBasis::new(f).map(Arc::new).ok_or_else(refusal)).transpose()?,
        ..alphabet(spec, f)
    })
}
