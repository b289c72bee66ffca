//! The decoders of polar codes.

mod cancellation;
mod list;
pub mod rule;
#[cfg(test)]
mod tests;

pub use cancellation::{ButterflyNode, NodeSchedule, SuccessiveCancellation};
pub use list::{PathCandidate, PathExtension, SuccessiveCancellationList};
pub use rule::PolarRule;

use super::{Correction, Failure, check_word};
use crate::codes::{Polar, Received, SoftBits};

/// A word's ratios. A hard word has +1 for 0, −1 for 1, and 0 for an erasure.
fn ratios_of(code: &Polar, received: &Received) -> Result<Vec<f64>, Failure> {
    check_word(received, code.field(), code.n())?;
    Ok(received.bit_ratios())
}

fn correction(code: &Polar, received: &Received, codeword: &[bool]) -> Correction {
    Correction::from_codeword(received, codeword.iter().map(|&bit| bit.into()).collect(), code.field())
}
