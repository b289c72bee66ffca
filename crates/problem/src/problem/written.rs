//! Reads the words, matrices and polynomials of a problem, once its field is known.

use super::spec::{Key, Spec, Word};
use super::{Choice, Read, version_1};
use crate::algebra::{Element, Matrix, Poly};
use crate::notation::{Alphabet, NamedField, Order, ParsedWord, Reader, named_field, real_values, verilog};

pub fn vector(spec: &Spec, key: Key, reader: Reader, length: Option<usize>, order: Order) -> Read<Option<ParsedWord>> {
    if let Some(vector) = spec.word(key).and_then(|word| word.vector(reader.alphabet)) {
        return Ok(Some(vector));
    }
    // It is read with its spaces, which count after `text:`.
    let whole = spec.text(key).unwrap_or_default();
    let vector = spec.read(key, |_| reader.vector(whole.into(), length, order));
    let respelled = || Some(reader.alphabet.typed_word(vector.clone().ok()??.symbols));
    refuse_other_field(spec, key, reader.alphabet, respelled)?;
    if length.is_none() && vector.is_ok() {
        compare_verilog_with_version_1(spec, key, reader.alphabet)?;
    }
    vector
}

/// A vector in which nothing may be erased.
pub fn elements(
    spec: &Spec,
    key: Key,
    reader: Reader,
    length: Option<usize>,
    order: Order,
) -> Read<Option<Vec<Element>>> {
    let Some(vector) = vector(spec, key, reader, length, order)? else { return Ok(None) };
    let symbols = vector.symbols.into_iter().collect::<Option<_>>();
    symbols.map(Some).ok_or_else(|| spec.error(key, "nothing can be erased here"))
}

/// The received word as real numbers, unless it is known to be symbols.
pub fn reals(spec: &Spec) -> Read<Option<Vec<f64>>> {
    match &spec.received {
        Some(Word::Soft(values)) => Ok(Some(values.to_vec())),
        Some(Word::Typed(_) | Word::File(_)) => spec.read(Key::Received, real_values),
        _ => Ok(None),
    }
}

/// A matrix, whose number of columns may be known.
pub fn matrix(spec: &Spec, key: Key, a: &Alphabet, columns: Option<usize>) -> Read<Option<Matrix>> {
    let matrix = spec.read(key, |text| Reader::new(a).matrix_of_width(text, columns));
    refuse_other_field(spec, key, a, || Some(a.of_matrix(&matrix.clone().ok()??).typed()))?;
    compare_verilog_with_version_1(spec, key, a)?;
    matrix
}

/// A polynomial that must have some property, which settles how a bare number is meant.
pub fn polynomial(spec: &Spec, key: Key, a: &Alphabet, fits: impl Fn(&Poly) -> bool) -> Read<Option<Poly>> {
    spec.read(key, |text| Reader::new(a).defining_polynomial(text, spec.layout().order, fits))
}

/// Asks which holds, if pasted text names another field than the problem's. `bare` gives its values alone.
fn refuse_other_field(spec: &Spec, key: Key, a: &Alphabet, bare: impl FnOnce() -> Option<String>) -> Read<()> {
    let (f, NamedField { size, modulus }) = (&a.field, named_field(spec.typed(key).unwrap_or_default()));
    let own: u32 = f.modulus().terms().map(|(power, _)| 1 << power).sum();
    let (other, named, held) = match (size, modulus) {
        (Some(size), _) if size != f.size() => (Key::Field, size.to_string(), format!("{f:?}")),
        (_, Some(modulus)) if modulus != own && f.characteristic() == 2 && f.degree() > 1 => {
            (Key::Modulus, format!("0x{modulus:X}"), format!("0x{own:X}"))
        }
        _ => return Ok(()),
    };
    let kept = bare().map(|bare| Choice::new(format!("the problem's {other}")).setting(key, bare));
    let followed = Choice::new(format!("the {other} that the text names")).setting(other, &named);
    let message = format!("this text names the {other} {named}, but the problem's is {held}");
    Err(spec.question(key, message, kept.into_iter().chain([followed])))
}

/// A file of version 1 took a Verilog literal to be as wide as its digits.
fn compare_verilog_with_version_1(spec: &Spec, key: Key, a: &Alphabet) -> Read<()> {
    match spec.typed(key).and_then(verilog::with_widths_of_digits) {
        Some(then) if a.field.size() == 2 && spec.is_version_1(key) => {
            let before = Choice::new("every bit of the digits, as in earlier versions").setting(key, then);
            Err(version_1::changed(spec, key, before, "the widths that the literals state"))
        }
        _ => Ok(()),
    }
}
