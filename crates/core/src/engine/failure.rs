//! Why a decoder gives up.

use std::fmt;

/// The point at which a decoder finds that no codeword lies within its reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum Failure {
    /// More symbols are `erased` than there are `checks`.
    TooManyErasures { erased: usize, checks: usize },
    /// The syndromes need so many errors, but there is only `room` for fewer.
    TooManyErrors { needed: usize, room: usize },
    /// Euclid's cofactor has no constant term, so it is no multiple of a locator.
    NoConstantTerm,
    /// Fewer roots of the locator were `found` among the positions than its `degree`.
    MissingRoots { degree: usize, found: usize },
    /// The error at this `position` lies outside the field of the symbols.
    NotASymbol { position: usize },
    /// An error falls in the part of the code that was shortened away.
    OutsideTheWord,
    /// The corrected word is not a codeword.
    NotACodeword,
    /// The codeword found needs so many `errors`, with only `room` for fewer.
    BeyondRadius { errors: usize, room: usize },
    /// The Welch–Berlekamp equations have no solution but zero.
    NoSolution,
    /// The quotient that should be the message leaves a remainder, or has too high a degree.
    NoMessage,
    /// As many votes say that a coefficient is 0 as that it is 1.
    TiedVote,
    /// No codeword lies within the `radius`.
    EmptyList { radius: usize },
    /// A list decoder can reach no radius at all, with the symbols that are left and the work that is allowed.
    NoRadius,
    /// No shift of the word shows an error pattern that the decoder knows.
    NotTrapped,
    /// What was given has the wrong length, or a symbol of another field.
    NotAWord,
    /// The decoder tried some words, and none led to a codeword.
    NoCandidate,
    /// After all its `iterations`, so many checks have still `failed`.
    NoConvergence { iterations: usize, failed: usize },
    /// So many bits are still `erased`, and no check has just one of them.
    StoppingSet { erased: usize },
    /// A check with no erasure fails, so a bit that arrived is wrong.
    NotOnlyErasures,
    /// The checks allow more than one value for an erased symbol.
    Undetermined,
    /// So many `lines` of an array are still no codewords.
    BrokenLines { lines: usize },
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the decoder gave up: {self:?}")
    }
}

impl std::error::Error for Failure {}
