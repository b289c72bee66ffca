//! Why a decoder gives up.

/// The reason why a decoder found no codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum Failure {
    #[error("the word has the wrong length, or a symbol of another field")]
    NotAWord,
    #[error("this decoder needs soft values, but the word has only hard decisions")]
    NotSoft,
    #[error("this decoder needs a Reed–Solomon or BCH code, or a generalised one with no point at infinity")]
    NoAlgebraicChecks,
    #[error("too many symbols are erased: {erased}, where the code can fill in at most {checks}")]
    TooManyErasures { erased: usize, checks: usize },
    #[error("the syndromes need an error of weight at least {needed}, but the decoding radius is {radius}")]
    TooManyErrors { needed: usize, radius: usize },
    #[error("the last cofactor of Euclid's algorithm has no constant term, so it gives no error locator")]
    NoConstantTerm,
    #[error("the error locator has degree {degree}, but its number of roots at the code's positions is {found}")]
    MissingRoots { degree: usize, found: usize },
    #[error("the error value at position {position} is not in the field of the symbols")]
    NotASymbol { position: usize },
    #[error("an error falls in the part of the code that was shortened away")]
    OutsideTheWord,
    #[error("the corrected word is not a codeword")]
    NotACodeword,
    #[error("the codeword that was found is at distance {errors}, but the decoding radius is {radius}")]
    BeyondRadius { errors: usize, radius: usize },
    #[error("the Welch–Berlekamp equations have no solution except zero")]
    NoSolution,
    #[error("the quotient is not a polynomial of degree below k, so it is not a message")]
    NoMessage,
    #[error("the majority vote on a coefficient is tied")]
    TiedVote,
    #[error("no codeword lies within distance {radius}")]
    EmptyList { radius: usize },
    #[error("list decoding reaches no radius with the symbols that are left and the work that is allowed")]
    NoRadius,
    #[error("no cyclic shift of the word shows an error pattern that this decoder knows")]
    NotTrapped,
    #[error("none of the words that were tried led to a codeword")]
    NoCandidate,
    #[error("the word still fails {failed} of the checks after iteration {iterations}")]
    NoConvergence { iterations: usize, failed: usize },
    #[error("the erasures that are left form a stopping set of size {erased}")]
    StoppingSet { erased: usize },
    #[error("a check with no erasure fails, so a symbol that arrived is wrong")]
    NotOnlyErasures,
    #[error("the checks allow more than one way to fill in the erasures")]
    Undetermined,
    #[error("the decoder could not correct {lines} of the array's rows and columns")]
    BrokenLines { lines: usize },
}
