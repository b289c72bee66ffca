//! What every block code can do.

use std::iter;

use super::{Checks, CodeError, Cyclic, Encoding, Grs, Ldpc, Linear, Polar, Tanner, check_word, limits};
use crate::algebra::{Element, Field, Matrix, Poly, weight};

/// A linear block code with its encoder. Cloning is cheap.
#[derive(Clone, Debug)]
pub enum BlockCode {
    /// A cyclic code or a shortening of one.
    Cyclic(Cyclic),
    /// A generalised Reed–Solomon code.
    Grs(Grs),
    /// A code given by a matrix.
    Linear(Linear),
    /// A binary code given by a sparse parity-check matrix.
    Ldpc(Ldpc),
    /// A polar code.
    Polar(Polar),
}

impl BlockCode {
    /// The field of the symbols.
    pub fn field(&self) -> &Field {
        match self {
            BlockCode::Cyclic(code) => code.field(),
            BlockCode::Grs(code) => code.field(),
            BlockCode::Linear(code) => code.field(),
            BlockCode::Ldpc(code) => code.field(),
            BlockCode::Polar(code) => code.field(),
        }
    }

    /// The length.
    pub fn n(&self) -> usize {
        match self {
            BlockCode::Cyclic(code) => code.n(),
            BlockCode::Grs(code) => code.n(),
            BlockCode::Linear(code) => code.generator_matrix().width(),
            BlockCode::Ldpc(code) => code.graph().bits(),
            BlockCode::Polar(code) => code.n(),
        }
    }

    /// The dimension.
    pub fn k(&self) -> usize {
        match self {
            BlockCode::Cyclic(code) => code.k(),
            BlockCode::Grs(code) => code.k(),
            BlockCode::Linear(code) => code.generator_matrix().height(),
            BlockCode::Ldpc(code) => code.information().len(),
            BlockCode::Polar(code) => code.information().len(),
        }
    }

    /// The codeword of a message.
    ///
    /// # Panics
    /// If the message does not have k symbols.
    pub fn encode(&self, message: &[Element]) -> Vec<Element> {
        assert_eq!(message.len(), self.k(), "a message has k symbols");
        match self {
            BlockCode::Cyclic(code) => code.encode(message),
            BlockCode::Grs(code) => code.encode(message),
            BlockCode::Linear(code) => code.generator_matrix().combine(message, code.field()),
            BlockCode::Ldpc(code) => code.encode(message),
            BlockCode::Polar(code) => code.encode(message),
        }
    }

    /// The message of a codeword.
    ///
    /// # Panics
    /// If the word does not have n symbols.
    pub fn message_of(&self, codeword: &[Element]) -> Vec<Element> {
        assert_eq!(codeword.len(), self.n(), "a codeword has n symbols");
        match self {
            BlockCode::Cyclic(code) => code.message_of(codeword),
            BlockCode::Grs(code) => code.message_of(codeword),
            BlockCode::Linear(code) => code.message_of(codeword),
            BlockCode::Ldpc(code) => code.message_of(codeword),
            BlockCode::Polar(code) => code.message_of(codeword),
        }
    }

    /// Whether a word is a codeword.
    pub fn contains(&self, word: &[Element]) -> bool {
        check_word(self.field(), self.n(), word).is_ok()
            && match self {
                BlockCode::Cyclic(code) => Poly::new(word).rem(code.generator(), code.field()).is_zero(),
                BlockCode::Grs(code) => code.encode(&code.message_of(word)) == word,
                BlockCode::Linear(code) => weight(&code.parity_check().apply(word, code.field())) == 0,
                BlockCode::Ldpc(code) => code.graph().failed(word).is_empty(),
                BlockCode::Polar(code) => code.encode(&code.message_of(word)) == word,
            }
    }

    /// G, whose rows are the codewords of the unit messages.
    pub fn generator_matrix(&self) -> Result<Matrix, CodeError> {
        let (f, n, k) = (self.field(), self.n(), self.k());
        limits::MATRIX_ROWS.check(k)?;
        Ok(match self {
            BlockCode::Cyclic(code) => match code.encoding() {
                Encoding::Evaluation => code.as_grs()?.generator_matrix(),
                Encoding::Multiply => Matrix::from_rows(n, (0..k).map(|i| code.generator().shifted(i).padded(n))),
                Encoding::Systematic => {
                    let rows = (n - k..n).zip(residues(code).skip(n - k));
                    Matrix::from_rows(n, rows.map(|(i, residue)| Poly::x_to(i).minus(&residue, f).padded(n)))
                }
            },
            BlockCode::Grs(code) => code.generator_matrix(),
            BlockCode::Linear(code) => code.generator_matrix().clone(),
            BlockCode::Ldpc(code) => code.generator_matrix()?,
            BlockCode::Polar(code) => code.generator_matrix(),
        })
    }

    /// H. For a cyclic code column i is xⁱ mod g(x), so that H·r is the remainder of r(x).
    pub fn parity_check(&self) -> Result<Matrix, CodeError> {
        let checks = self.n() - self.k();
        limits::MATRIX_ROWS.check(checks)?;
        Ok(match self {
            BlockCode::Cyclic(code) => {
                Matrix::from_rows(checks, residues(code).take(code.n()).map(|residue| residue.padded(checks)))
                    .transposed()
            }
            BlockCode::Grs(code) => code.parity_check(),
            BlockCode::Linear(code) => code.parity_check().clone(),
            BlockCode::Ldpc(code) => code.graph().matrix()?,
            BlockCode::Polar(code) => code.parity_check(),
        })
    }

    /// The graph of a binary code's H.
    pub fn tanner(&self) -> Result<Tanner, CodeError> {
        match self {
            BlockCode::Ldpc(code) => Ok(code.graph().clone()),
            _ if self.field().size() != 2 => Err(CodeError::NotBinary),
            _ => limits::MATRIX_COLUMNS.check(self.n()).and_then(|()| Tanner::of_matrix(&self.parity_check()?)),
        }
    }

    /// The checks that Euclid's algorithm, Berlekamp–Massey and Peterson's method work from, if the code has them.
    pub fn checks(&self) -> Option<Checks> {
        match self {
            BlockCode::Cyclic(code) => code.zeros().map(|zeros| Checks::of_zeros(zeros, code.n())),
            BlockCode::Grs(code) => code.checks(),
            BlockCode::Linear(_) | BlockCode::Ldpc(_) | BlockCode::Polar(_) => None,
        }
    }

    /// The code as the values of polynomials, which Reed–Solomon codes are.
    pub fn as_grs(&self) -> Result<Grs, CodeError> {
        match self {
            BlockCode::Cyclic(code) => code.as_grs(),
            BlockCode::Grs(code) => Ok(code.clone()),
            BlockCode::Linear(_) | BlockCode::Ldpc(_) | BlockCode::Polar(_) => Err(CodeError::NoEvaluation),
        }
    }

    /// The code as the multiples of a generator, if it was given so.
    pub fn as_cyclic(&self) -> Option<&Cyclic> {
        if let BlockCode::Cyclic(code) = self { Some(code) } else { None }
    }

    /// The code as a polar code, if it was given so.
    pub fn as_polar(&self) -> Option<&Polar> {
        if let BlockCode::Polar(code) = self { Some(code) } else { None }
    }

    /// Whether this is a Reed–Solomon code, generalised or not, whose distance is n − k + 1.
    pub fn is_reed_solomon(&self) -> bool {
        matches!(self, BlockCode::Grs(_)) || self.as_cyclic().is_some_and(Cyclic::is_reed_solomon)
    }

    /// A lower bound on the distance that follows from the construction alone: exact for Reed–Solomon codes,
    /// the BCH bound for cyclic ones, and otherwise 1.
    pub fn designed_distance(&self) -> usize {
        match self {
            BlockCode::Cyclic(code) => code.zeros().map_or(1, |zeros| zeros.longest_run().1 + 1),
            BlockCode::Grs(code) => code.n() - code.k() + 1,
            BlockCode::Linear(_) | BlockCode::Ldpc(_) | BlockCode::Polar(_) => 1,
        }
    }

    /// Whether every rotation of a codeword is a codeword, however the code was given.
    pub fn is_closed_under_rotation(&self) -> bool {
        match self {
            BlockCode::Cyclic(code) => code.n() == code.period(),
            _ => self
                .generator_matrix()
                .is_ok_and(|g| g.rows().all(|row| self.contains(&[&row[1..], &row[..1]].concat()))),
        }
    }
}

/// 1, x, x², … modulo g(x).
fn residues(code: &Cyclic) -> impl Iterator<Item = Poly> {
    iter::successors(Some(Poly::one()), |power| Some(power.shifted(1).rem(code.generator(), code.field())))
}

impl From<Cyclic> for BlockCode {
    fn from(code: Cyclic) -> BlockCode {
        BlockCode::Cyclic(code)
    }
}

impl From<Grs> for BlockCode {
    fn from(code: Grs) -> BlockCode {
        BlockCode::Grs(code)
    }
}

impl From<Ldpc> for BlockCode {
    fn from(code: Ldpc) -> BlockCode {
        BlockCode::Ldpc(code)
    }
}

impl From<Polar> for BlockCode {
    fn from(code: Polar) -> BlockCode {
        BlockCode::Polar(code)
    }
}

impl From<Linear> for BlockCode {
    fn from(code: Linear) -> BlockCode {
        BlockCode::Linear(code)
    }
}
