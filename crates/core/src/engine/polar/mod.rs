//! The decoders of polar codes.

mod cancellation;
mod list;
pub mod rule;
#[cfg(test)]
mod tests;

pub use cancellation::{Cancellation, Junction, Junctions};
pub use list::{Extension, ListCancellation, Offshoot};
pub use rule::PolarRule;

use super::{Correction, Failure, admit};
use crate::algebra::Element;
use crate::codes::{Polar, Received};

/// A word's ratios. A hard word has +1 for 0, −1 for 1, and 0 for an erasure.
fn ratios_of(code: &Polar, received: &Received) -> Result<Vec<f64>, Failure> {
    admit(received, code.field(), code.n())?;
    let sign = |bit: Option<Element>| bit.map_or(0.0, |bit| if bit.is_zero() { 1.0 } else { -1.0 });
    Ok(received.ratios().map_or_else(|| received.iter().map(sign).collect(), <[f64]>::to_vec))
}

fn correction(code: &Polar, received: &Received, codeword: &[bool]) -> Correction {
    Correction::between(received, codeword.iter().map(|&bit| bit.into()).collect(), code.field())
}
