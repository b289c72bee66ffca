//! A binary file whose type is not stated is read as plain bytes. These guard against its being something else.

use super::attached::Origin;
use super::raw::RawType;
use crate::codes::{Termination, chance};
use crate::model::Frame;
use crate::problem::code::Code;
use crate::problem::{InputError, Key, Keys, Problem, Read};

/// Adds the type that a file seems to have to an error that the file caused.
pub fn with_advice(keys: &Keys, error: InputError) -> InputError {
    match error.key().and_then(|key| keys.entry(key)).map(|entry| &entry.made_from) {
        Some(Origin::Untyped(guess)) if !error.has_advice() => {
            let usual = "if it holds soft values, or one bit per byte, give its input-type";
            error.advising(&format!(
                "; the file was read as plain bytes: {}",
                guess.map_or(usual.into(), RawType::advice)
            ))
        }
        _ => error,
    }
}

/// A convolutional code takes a word of any length, so it would decode soft values as if they were packed bits.
/// They are refused, unless the start of the frame shows that they are just that.
pub fn refuse_soft_values(Problem { spec, plan, .. }: &Problem) -> Read<()> {
    let Origin::Untyped(Some(guess)) = spec.made_from(Key::Received) else { return Ok(()) };
    // Bits that come one to a byte are known as such.
    if !guess.is_soft() || !matches!(plan.code, Some(Code::Trellis(_))) || plan.frame.as_ref().is_some_and(starts_well)
    {
        return Ok(());
    }
    Err(spec.error(Key::Received, format!("{}; if it really is packed bits, set input-type = bytes", guess.advice())))
}

/// Whether a frame's first bits fit its code much better than noise would.
fn starts_well(frame: &Frame) -> bool {
    let framing = &frame.framing;
    let steps = framing.steps_in(frame.arrived.len().min(2048));
    let start =
        Frame::new(&framing.clone().ending(Termination::Truncated), frame.arrived[..framing.bits_in(steps)].into());
    let bits = start.arrived.len();
    let errors = start.contradicted(&start.decoded_codeword()).count();
    let checks = bits as f64 - (steps * framing.code().k()) as f64;
    chance::evidence(2, bits, checks, errors) > 0.4 * checks
}
