//! What a code is and how it encodes.
//!
//! Words and messages are held with the coefficient of x⁰ first, and convolutional bits in the order of time.
//!
//! ```
//! use errata_core::algebra::{Element, Field};
//! use errata_core::codes::{BlockCode, Cyclic};
//!
//! let f = Field::new(8)?;
//! let code = BlockCode::from(Cyclic::reed_solomon(&f, 7, 3, f.alpha(), 1)?);
//! let message = [Element::ONE, Element::ZERO, f.alpha()];
//! let codeword = code.encode(&message);
//! assert!(code.contains(&codeword));
//! assert_eq!(code.message_of(&codeword), message);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(hidden)]
pub mod bits;
mod block;
#[doc(hidden)]
pub mod chance;
mod checks;
mod concatenated;
mod convolutional;
#[doc(hidden)]
pub mod crc;
mod cyclic;
#[doc(hidden)]
pub mod derive;
#[doc(hidden)]
pub mod fit;
#[doc(hidden)]
pub mod frame;
mod goppa;
mod grs;
#[doc(hidden)]
pub mod interleaver;
#[doc(hidden)]
pub mod ldpc;
#[doc(hidden)]
pub mod lifting;
#[doc(hidden)]
pub mod limits;
mod linear;
#[doc(hidden)]
pub mod lte;
#[doc(hidden)]
pub mod marker;
#[doc(hidden)]
pub mod polar;
mod product;
#[doc(hidden)]
pub mod random;
#[doc(hidden)]
pub mod randomiser;
mod received;
mod reed_muller;
mod tanner;
mod turbo;

#[doc(hidden)]
pub use bits::Bits;
pub use block::BlockCode;
pub use checks::Checks;
pub use concatenated::Concatenated;
#[doc(hidden)]
pub use concatenated::Reversals;
#[doc(hidden)]
pub use convolutional::taps_of;
pub use convolutional::{Branch, Convolutional};
pub use crc::Crc;
pub use cyclic::{Cyclic, Encoding, Zeros};
pub use frame::{Framing, Termination};
pub use goppa::Goppa;
pub use grs::{Grs, Multipliers, Point};
pub use ldpc::Ldpc;
pub use linear::Linear;
pub use polar::Polar;
pub use product::{ArrayLine, Product};
pub use received::{Received, SoftBits};
pub use reed_muller::ReedMuller;
pub use tanner::Tanner;
pub use turbo::Turbo;

use crate::algebra::{Element, Field};

/// Why some parameters define no code, or one too large to work with.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum CodeError {
    #[error("a code needs 0 < k < n, and here n = {n} and k = {k}")]
    Dimensions { n: usize, k: usize },
    #[error("the root has only {order} different powers, too few to tell {n} positions apart")]
    RootTooSmall { order: usize, n: usize },
    #[error("the root must have order {n}, the code's length, but its order is {order}")]
    RootOrder { order: usize, n: usize },
    #[error("no BCH code of length {n} has dimension {k}; with this first root the dimensions are {}", list(possible))]
    NoSuchBch { n: usize, k: usize, possible: Vec<usize> },
    #[error("the generator does not divide x^{n} - 1, so it makes no cyclic code of length {n}")]
    NotADivisor { n: usize },
    #[error("only a Reed–Solomon code can be encoded by evaluation")]
    NoEvaluation,
    #[error("expected {expected} {what}, one for each position, but found {found}")]
    Count { what: &'static str, expected: usize, found: usize },
    #[error("the locators must all differ, but numbers {} and {} are the same", .0 + 1, .1 + 1)]
    RepeatedLocator(usize, usize),
    #[error("a multiplier cannot be 0")]
    ZeroMultiplier,
    #[error("the rows must be independent, but these {rows} have rank {rank}")]
    DependentRows { rows: usize, rank: usize },
    #[error("the generator and the parity check describe different codes")]
    Mismatch,
    #[error("the rows and the columns share their symbols, so they need one field, with one modulus")]
    TwoFields,
    #[error("a CRC needs a generator of degree 1 or more")]
    ConstantGenerator,
    #[error("the catalogue has no CRC called {0}")]
    UnknownCrc(String),
    #[error("with {checks} check symbols a Hamming code over this field has length at most {longest}")]
    NoSuchHamming { checks: usize, longest: usize },
    #[error("a Reed–Muller code needs m of at least 1 and r of at most m, and here r = {r} and m = {m}")]
    NoSuchReedMuller { r: usize, m: usize },
    #[error("a polar code's length is a power of 2, such as {}, and not {n}", n.next_power_of_two().max(2))]
    NoPowerOfTwo { n: usize },
    #[error("a probability of erasure lies above 0 and below 1")]
    NoProbability,
    #[error("a generator needs rows of one length, with at least as many outputs as inputs")]
    Ragged,
    #[error("a denominator needs the term 1, or the encoder would have to know its next input")]
    Unrealisable,
    #[error(
        "with this feedback a frame of {steps} steps cannot bite its tail, because the feedback shares a factor with \
         D^{steps} + 1: choose another length"
    )]
    NoCirculation { steps: usize },
    #[error("with an even number of terms in its feedback, an encoder cannot bite its tail at any length")]
    NeverCirculates,
    #[error("a turbo code needs an encoder with one input, which it sends as it is, and one parity")]
    NoConstituent,
    #[error("an interleaver holds each of its {length} positions once, but its entry number {} is repeated or too large", entry + 1)]
    NoPermutation { length: usize, entry: usize },
    #[error("LTE has no block of {length} bits; its nearest sizes are {}", list(nearest))]
    NoSuchLteBlock { length: usize, nearest: Vec<usize> },
    #[error("the pattern needs a row for each of the {0} outputs, and a 1 in every column")]
    Puncture(usize),
    #[error("there is no output {output}: they count from 0 to {}", outputs - 1)]
    NoSuchOutput { output: usize, outputs: usize },
    #[error("{value} is no element of GF({size})")]
    ForeignElement { value: u32, size: u32 },
    #[error("an outer symbol has {k} coordinates, so the inner code must be over GF({p}) with k = {k}")]
    InnerCode { p: u32, k: usize },
    #[error("soft values are real numbers, one for each bit of a symbol over GF(2) or GF(2^m)")]
    NotSoft,
    #[error("there is no bit {bit}: they count from 0, and there are {n}")]
    NoSuchBit { bit: usize, n: usize },
    #[error("it passes messages about bits, so it needs a binary code")]
    NotBinary,
    #[error("{what} is {found}, above the limit of {limit}")]
    TooLarge { what: &'static str, found: String, limit: u64 },
}

fn list(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")
}

fn check_elements<'a>(f: &Field, elements: impl IntoIterator<Item = &'a Element>) -> Result<(), CodeError> {
    let foreign = elements.into_iter().find(|&&a| !f.contains(a));
    foreign.map_or(Ok(()), |a| Err(CodeError::ForeignElement { value: a.value(), size: f.size() }))
}

fn check_word(f: &Field, length: usize, word: &[Element]) -> Result<(), CodeError> {
    if word.len() != length {
        return Err(CodeError::Count { what: "symbols", expected: length, found: word.len() });
    }
    check_elements(f, word)
}

fn check_dimensions(n: usize, k: usize) -> Result<(), CodeError> {
    limits::LENGTH.check(n)?;
    if 0 < k && k < n { Ok(()) } else { Err(CodeError::Dimensions { n, k }) }
}
