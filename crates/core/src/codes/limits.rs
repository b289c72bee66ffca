//! Bounds on size and work. Each is checked before the work starts, so that a refusal is immediate.

use num_bigint::BigInt;

use super::CodeError;

#[derive(Clone, Copy)]
pub struct Limit {
    what: &'static str,
    pub most: u64,
}

pub const LENGTH: Limit = Limit { what: "the block length", most: 65_537 };
pub const ARRAY: Limit = Limit { what: "the number of symbols in the array", most: 1 << 18 };
pub const CRC_WIDTH: Limit = Limit { what: "the number of bits in the CRC", most: 127 };
pub const CRC_MESSAGE: Limit = Limit { what: "the number of bits in the message", most: 1 << 29 };
pub const CRC_DAMAGED: Limit =
    Limit { what: "the number of bits in a message that is sent with errors", most: 1 << 20 };
pub const CHECK_SYMBOLS: Limit = Limit { what: "the number of check symbols", most: 1 << 13 };
pub const QUADRATIC_LENGTH: Limit = Limit { what: "the length, for a method whose work is its square,", most: 1 << 13 };
pub const MATRIX_ROWS: Limit = Limit { what: "the number of rows in the matrix", most: 1024 };
pub const MATRIX_COLUMNS: Limit = Limit { what: "the number of columns in the matrix", most: 2048 };
pub const SPARSE_CHECKS: Limit = Limit { what: "the number of checks", most: 1 << 17 };
pub const EDGES: Limit = Limit { what: "the number of ones in H", most: 1 << 20 };
pub const ENCODER_WORK: Limit = Limit { what: "the work of finding an encoder for this H", most: 1 << 37 };
pub const MESSAGES: Limit = Limit { what: "the ones in H times the iterations", most: 12_000_000 };
pub const PETERSON_ERRORS: Limit = Limit { what: "the size of Peterson's first matrix", most: 160 };
pub const CODEWORDS: Limit = Limit { what: "the number of codewords", most: 1 << 20 };
pub const COSETS: Limit = Limit { what: "the number of rows in the table", most: 1 << 20 };
pub const SEARCH: Limit = Limit { what: "the number of operations in the search", most: 1 << 29 };
pub const UNASKED_SEARCH: Limit = Limit { what: "the number of operations in the search", most: 1 << 25 };
pub const STANDARD_ARRAY: Limit = Limit { what: "the number of words in the standard array", most: 1 << 24 };
pub const SYNDROME_STATES: Limit = Limit { what: "the number of states in the syndrome trellis", most: 1 << 16 };
pub const SYNDROME_BRANCHES: Limit = Limit { what: "the number of branches in the syndrome trellis", most: 1 << 24 };
pub const BOUNDED_LENGTH: Limit = Limit { what: "the length, for the bounds,", most: 2048 };
pub const VARIABLES: Limit = Limit { what: "the number of variables, m,", most: 10 };
pub const MULTIPLICITY: Limit = Limit { what: "the multiplicity", most: 256 };
pub const INTERPOLATION: Limit = Limit { what: "the number of operations in the interpolation", most: 1 << 32 };
pub const FACTOR_DEGREE: Limit = Limit { what: "the degree", most: 1024 };
pub const FACTOR_WORK: Limit = Limit { what: "the field's size times the square of the degree", most: 1 << 28 };
pub const MEMORY: Limit = Limit { what: "the encoder's memory (its constraint length less 1)", most: 14 };
pub const INPUTS: Limit = Limit { what: "the number of inputs", most: 8 };
pub const OUTPUTS: Limit = Limit { what: "the number of outputs", most: 32 };
pub const BRANCHES: Limit = Limit { what: "the number of branches in one step of the trellis", most: 1 << 18 };
pub const MINORS: Limit = Limit { what: "the number of minors", most: 1000 };
pub const BITS: Limit = Limit { what: "the number of bits", most: 10_000_000 };
pub const TRELLIS_WORK: Limit = Limit { what: "the trellis's states times its steps", most: 1 << 30 };
pub const TRACEBACK_WORK: Limit = Limit { what: "the traceback depth times the steps", most: 1 << 30 };
pub const BCJR_NODES: Limit = Limit { what: "the trellis's states times its steps, for BCJR,", most: 1 << 23 };
pub const INTERLEAVER: Limit = Limit { what: "the length of the interleaver", most: 1 << 16 };
pub const TURBO_ITERATIONS: Limit = Limit { what: "the number of turbo iterations", most: 64 };
pub const TURBO_WORK: Limit = Limit { what: "the states times the message bits times the iterations", most: 1 << 25 };
pub const POLAR_LENGTH: Limit = Limit { what: "the length of a polar code", most: 1 << 15 };
pub const NR_POLAR_LENGTH: Limit = Limit { what: "the length, for 5G's order,", most: 1024 };
pub const POLAR_PATHS: Limit = Limit { what: "the number of paths", most: 4096 };
pub const POLAR_LIST_WORK: Limit = Limit { what: "the length times the paths", most: 1 << 18 };

/// Refuses a polynomial that would take too long to factor over a field of q elements.
pub fn check_factoring(q: u32, degree: usize) -> Result<(), CodeError> {
    FACTOR_DEGREE.check(degree)?;
    FACTOR_WORK.check(q as usize * degree * degree)
}

impl Limit {
    pub fn allows(self, found: usize) -> bool {
        found as u64 <= self.most
    }

    pub fn check(self, found: usize) -> Result<(), CodeError> {
        if self.allows(found) { Ok(()) } else { Err(self.refusal(found.to_string())) }
    }

    /// Checks a number that may not fit in a word, and gives it as one.
    pub fn check_big(self, found: &BigInt) -> Result<usize, CodeError> {
        usize::try_from(found).ok().filter(|&found| self.allows(found)).ok_or_else(|| self.refusal(found.to_string()))
    }

    /// Checks a power that may be too large to compute, and gives its value.
    pub fn check_power(self, base: u32, exponent: usize) -> Result<usize, CodeError> {
        let power = u32::try_from(exponent).ok().and_then(|exponent| (base as usize).checked_pow(exponent));
        power.filter(|&power| self.allows(power)).ok_or_else(|| self.refusal(format!("{base}^{exponent}")))
    }

    fn refusal(self, found: String) -> CodeError {
        CodeError::TooLarge { what: self.what, found, limit: self.most }
    }
}
