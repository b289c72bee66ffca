//! Linear codes given by a matrix (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 1).

use std::sync::Arc;

use super::{CodeError, check_dimensions, check_elements, limits};
use crate::algebra::modulus::digits;
use crate::algebra::{Element, Field, Matrix, weight};

/// The words mG, which are those with H·c = 0.
#[derive(Clone, Debug)]
pub struct Linear {
    field: Field,
    generator: Matrix,
    parity_check: Matrix,
    /// k positions whose symbols fix a codeword.
    information: Arc<[usize]>,
    /// Turns those symbols into the message, unless they are the message.
    recovery: Option<Matrix>,
}

impl Linear {
    /// The code that the rows of G span. For G = [I | A], H is [−Aᵀ | I].
    pub fn from_generator(f: &Field, generator: Matrix) -> Result<Linear, CodeError> {
        let (k, n) = (generator.height(), generator.width());
        check_shape(n, k)?;
        check_elements(f, generator.rows().flatten())?;
        let beside_identity =
            Matrix::from_fn(k, n + k, |i, j| if j < n { generator[(i, j)] } else { (j - n == i).into() });
        let reduced = beside_identity.reduced(f);
        let information: Arc<[usize]> = reduced.pivots().into_iter().filter(|&pivot| pivot < n).collect();
        if information.len() < k {
            return Err(CodeError::DependentRows { rows: k, rank: information.len() });
        }
        let parity_check = Matrix::from_rows(n, reduced.rows()).kernel(f);
        let recovery = Some(Matrix::from_rows(k, reduced.rows().map(|row| &row[n..])));
        Ok(Linear { field: f.clone(), generator, parity_check, information, recovery })
    }

    /// The code that H checks. The check symbols sit at the unit columns of H, the rightmost where there is
    /// a choice, or else at its pivots; the other symbols are the message.
    pub fn from_parity_check(f: &Field, parity_check: Matrix) -> Result<Linear, CodeError> {
        let n = parity_check.width();
        limits::MATRIX_ROWS.check(parity_check.height())?;
        limits::MATRIX_COLUMNS.check(n)?;
        check_elements(f, parity_check.rows().flatten())?;
        let unit_column =
            |i: usize| (0..n).rev().find(|&j| !parity_check[(i, j)].is_zero() && weight(&parity_check.column(j)) == 1);
        let units: Option<Vec<usize>> = (0..parity_check.height()).map(unit_column).collect();
        let checks = units.unwrap_or_else(|| parity_check.reduced(f).pivots());
        check_shape(n, n - checks.len())?;
        let information: Arc<[usize]> = (0..n).filter(|j| !checks.contains(j)).collect();
        // With the check columns first they are the pivots, so the kernel's free columns are the message.
        let order: Vec<usize> = checks.iter().chain(&*information).copied().collect();
        let kernel = Matrix::from_fn(parity_check.height(), n, |i, j| parity_check[(i, order[j])]).kernel(f);
        let mut place = vec![0; n];
        for (j, &column) in order.iter().enumerate() {
            place[column] = j;
        }
        let generator = Matrix::from_fn(kernel.height(), n, |i, j| kernel[(i, place[j])]);
        Ok(Linear { field: f.clone(), generator, parity_check, information, recovery: None })
    }

    /// The Hamming code in whose H column i, from 1, is i in binary with the low bit on top. Over a larger
    /// field the columns are the numbers whose highest digit is 1.
    pub fn hamming(f: &Field, n: usize, k: usize) -> Result<Linear, CodeError> {
        check_shape(n, k)?;
        let (q, checks) = (f.size(), n - k);
        let numbers =
            (0..checks as u32).map_while(|top| q.checked_pow(top)).flat_map(|unit| unit..unit.saturating_mul(2));
        let columns: Vec<Vec<Element>> =
            numbers.take(n).map(|number| digits(number, q).map(Element).collect()).collect();
        if columns.len() < n {
            return Err(CodeError::NoSuchHamming { checks, longest: columns.len() });
        }
        let code = Linear::from_parity_check(f, Matrix::from_rows(checks, columns).transposed())?;
        if code.generator.height() == k {
            Ok(code)
        } else {
            Err(CodeError::DependentRows { rows: checks, rank: n - code.generator.height() })
        }
    }

    /// A code whose parts are known to fit, so that nothing need be reduced.
    pub(super) fn from_parts(f: &Field, g: Matrix, h: Matrix, information: Arc<[usize]>, recovery: Matrix) -> Linear {
        Linear { field: f.clone(), generator: g, parity_check: h, information, recovery: Some(recovery) }
    }

    /// The code with one more symbol, last, that brings every codeword's sum to 0. H gains a row of ones.
    pub fn extended(&self) -> Linear {
        let (f, n) = (&self.field, self.generator.width() + 1);
        let generator = self.generator.rows().map(|row| [row, &[f.neg(f.sum(row.iter().copied()))]].concat());
        let checks = self.parity_check.rows().map(|row| [row, &[Element::ZERO]].concat());
        Linear {
            generator: Matrix::from_rows(n, generator),
            parity_check: Matrix::from_rows(n, checks.chain([vec![Element::ONE; n]])),
            ..self.clone()
        }
    }

    /// The same code and encoder, with the last symbol of each word moved to its front.
    pub fn with_last_symbol_first(self) -> Linear {
        let n = self.generator.width();
        let rotated = |matrix: &Matrix| Matrix::from_fn(matrix.height(), n, |i, j| matrix[(i, (j + n - 1) % n)]);
        Linear {
            generator: rotated(&self.generator),
            parity_check: rotated(&self.parity_check),
            information: self.information.iter().map(|i| (i + 1) % n).collect(),
            ..self
        }
    }

    /// The same code and encoder, with another matrix that checks it.
    pub fn checked_by(self, parity_check: Matrix) -> Result<Linear, CodeError> {
        limits::MATRIX_ROWS.check(parity_check.height())?;
        check_elements(&self.field, parity_check.rows().flatten())?;
        let same = parity_check.reduced(&self.field) == self.parity_check.reduced(&self.field);
        if same { Ok(Linear { parity_check, ..self }) } else { Err(CodeError::Mismatch) }
    }

    /// The field of the symbols.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// G.
    pub fn generator_matrix(&self) -> &Matrix {
        &self.generator
    }

    /// H.
    pub fn parity_check(&self) -> &Matrix {
        &self.parity_check
    }

    pub(super) fn message_of(&self, codeword: &[Element]) -> Vec<Element> {
        let symbols: Vec<Element> = self.information.iter().map(|&i| codeword[i]).collect();
        match &self.recovery {
            Some(recovery) => recovery.combine(&symbols, &self.field),
            None => symbols,
        }
    }
}

/// A matrix may span the whole space, as the trace of a code of high rate does.
fn check_shape(n: usize, k: usize) -> Result<(), CodeError> {
    limits::MATRIX_ROWS.check(k.max(n.saturating_sub(k)))?;
    if k == n && n > 0 { Ok(()) } else { check_dimensions(n, k) }
}
