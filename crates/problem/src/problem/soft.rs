//! Telling a word of real numbers from a word of symbols.

use super::spec::Word;
use super::{Choice, Key, Read, Spec};
use crate::algebra::Field;
use crate::notation::{Alphabet, Order, Reader, levels, real_values, signed};

/// Whether `received` can only be meant as real numbers. One slip in a word of symbols never makes it so.
/// `bits` is the number of bits in a word, if that is fixed.
pub(super) fn is_plainly_real(spec: &Spec, f: &Field, bits: Option<usize>) -> bool {
    if let Some(Word::Soft(_)) = spec.received {
        return true;
    }
    let Some(text) = spec.typed(Key::Received).filter(|text| text.contains(['+', '-', '−', '–', '.', ','])) else {
        return false;
    };
    let Ok(values) = real_values(text.into()) else { return false };
    let fractions = values.iter().filter(|value| value.fract() != 0.0).count();
    let negatives = values.iter().filter(|&&value| value < 0.0).count();
    let are_signs = negatives > 0 && values.iter().all(|value| value.abs() == 1.0);
    let could_be_digits = fractions == 0 && values.iter().all(|value| value.abs() <= 1.0);
    let is_marked = text.trim_start().starts_with('+');
    // Signed bytes have minus signs too, but there are too few of them.
    let has_length = f.size() == 2 || bits == Some(values.len());
    f.characteristic() == 2
        && (fractions > 1 || has_length && (is_marked || are_signs || fractions + negatives > 1 && !could_be_digits))
}

/// Asks what the numbers in `received` mean, if they have no signs and could be levels between 0 and 1.
pub(super) fn refuse_levels(spec: &Spec, values: &[f64]) -> Read<()> {
    let Some(text) = spec.typed(Key::Received) else { return Ok(()) };
    let are_samples = spec.has(Key::Variance) || spec.has(Key::Ebn0);
    let Some(top) = levels(text, values).filter(|&top| top > 1.0 || !are_samples) else { return Ok(()) };
    let as_typed = Choice::new("log-likelihood ratios, in which every positive number stands for the same bit")
        .setting(Key::Received, signed(values.iter().copied()));
    let bits = Reader::new(&Alphabet::bits()).vector(text.into(), None, Order::Ascending);
    if bits.is_ok() {
        let choices = [as_typed, Choice::new("bits").setting(Key::Decision, "hard")];
        return Err(spec.question(Key::Received, "these could be bits or soft values", choices));
    }
    // libfec's bytes are unsure at 128.
    let middle = if top == 255.0 { 128.0 } else { top / 2.0 };
    let zero = f64::from(spec.sign_of_zero());
    let centred = values.iter().map(|value| zero * (1e9 * (middle - value)).round() / 1e9);
    let as_levels =
        Choice::new(format!("levels, where 0 is a certain 0, {middle} is unknown and {top} is a certain 1"))
            .setting(Key::Received, signed(centred));
    let choices = match top {
        255.0 => [as_typed.typed_as(Key::InputType, "f32"), as_levels.typed_as(Key::InputType, "u8")],
        _ => [as_typed, as_levels],
    };
    Err(spec.question(
        Key::Received,
        "none of these soft values is negative, so they could be read in two ways",
        choices,
    ))
}
