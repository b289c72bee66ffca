//! Codes that are derived from other codes (Huffman and Pless, *Fundamentals of Error-Correcting Codes*, sections 1.5
//! and 3.8).

use super::{BlockCode, CodeError, Cyclic, Linear, limits};
use crate::algebra::{Element, Field, Matrix};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivation {
    Dual,
    Trace,
    Subfield,
    Image,
    Extended,
}

/// A derived code, with the matrix that it was made from.
#[derive(Clone)]
pub struct Derived {
    pub code: BlockCode,
    /// Rows that span the code, and may be dependent. For the subfield subcode, they are its parity checks instead.
    pub rows: Matrix,
}

impl Derivation {
    pub fn apply(self, code: &BlockCode) -> Result<Derived, CodeError> {
        let f = code.field();
        let n = code.n();
        let prime = code.field().prime_field();
        let (rows, derived): (Matrix, BlockCode) = match self {
            Derivation::Dual => (code.parity_check()?, dual(code)?),
            Derivation::Extended => {
                let generator = code.generator_matrix()?;
                let rows = Matrix::from_rows(
                    n + 1,
                    generator.rows().map(|row| [row, &[f.neg(f.sum(row.iter().copied()))]].concat()),
                );
                (rows.clone(), Linear::from_generator(f, rows)?.into())
            }
            Derivation::Trace => {
                let rows = over_prime_field(&code.generator_matrix()?, f, 1, |symbol| vec![f.trace(symbol)])?;
                (rows.clone(), Linear::from_generator(&prime, rows.reduced(&prime))?.into())
            }
            Derivation::Image => {
                let rows = over_prime_field(&code.generator_matrix()?, f, f.degree(), |symbol| f.coordinates(symbol))?;
                (rows.clone(), Linear::from_generator(&prime, rows)?.into())
            }
            Derivation::Subfield => {
                let (checks, m) = (code.parity_check()?, f.degree());
                limits::MATRIX_ROWS.check(checks.height() * m)?;
                limits::MATRIX_COLUMNS.check(n)?;
                let rows = Matrix::from_fn(checks.height() * m, n, |i, j| f.coordinates(checks[(i / m, j)])[i % m]);
                (rows.clone(), Linear::from_parity_check(&prime, rows.reduced(&prime))?.into())
            }
        };
        Ok(Derived { code: derived, rows })
    }
}

fn dual(code: &BlockCode) -> Result<BlockCode, CodeError> {
    let f = code.field();
    Ok(match code {
        BlockCode::Grs(code) => code.dual().into(),
        BlockCode::Cyclic(code) if code.n() == code.period() => {
            let dual = Cyclic::new(f, code.n(), &code.check_polynomial().reversed())?;
            match code.zeros() {
                Some(zeros) => dual.with_zeros(zeros.embedding(), zeros.root(), None)?.into(),
                None => dual.into(),
            }
        }
        _ => {
            let checks = code.parity_check()?;
            let independent = if checks.height() + code.k() == code.n() { checks } else { checks.reduced(f) };
            Linear::from_generator(f, independent)?.checked_by(code.generator_matrix()?)?.into()
        }
    })
}

/// Each row times each element of the basis 1, x, x², …, which together span the code over GF(p), with
/// every symbol then spelled in `length` symbols of GF(p).
fn over_prime_field(
    g: &Matrix,
    f: &Field,
    length: usize,
    spell: impl Fn(Element) -> Vec<Element>,
) -> Result<Matrix, CodeError> {
    limits::MATRIX_ROWS.check(g.height() * f.degree())?;
    limits::MATRIX_COLUMNS.check(g.width() * length)?;
    let basis: Vec<Element> = (0..f.degree() as u32).map(|i| Element(f.characteristic().pow(i))).collect();
    let multiple =
        |row: &[Element], unit: Element| row.iter().flat_map(|&symbol| spell(f.mul(symbol, unit))).collect::<Vec<_>>();
    Ok(Matrix::from_rows(g.width() * length, g.rows().flat_map(|row| basis.iter().map(|&unit| multiple(row, unit)))))
}
