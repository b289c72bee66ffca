//! Minors of a convolutional generator, and the row operations that make it canonical (McEliece 1998,
//! "The algebraic theory of convolutional codes", in the *Handbook of Coding Theory*, section 3 and appendices).

use itertools::{Itertools, iproduct};

use crate::algebra::modulus::factors_by_trial;
use crate::algebra::{Field, Matrix, Poly, support};
use crate::codes::Convolutional;

/// A matrix of polynomials in D over GF(2), by rows.
pub type Generator = Vec<Vec<Poly>>;

/// Each choice of k columns, with its determinant.
pub fn minors(g: &[Vec<Poly>]) -> impl Iterator<Item = (Vec<usize>, Poly)> + Clone + use<> {
    let g = g.to_vec();
    (0..g[0].len()).combinations(g.len()).map(move |columns| {
        let square = g.iter().map(|row| columns.iter().map(|&j| row[j].clone()).collect()).collect();
        (columns, determinant(square))
    })
}

/// By Bareiss's elimination, whose divisions are exact. Over GF(2) there are no signs to keep.
pub fn determinant(mut m: Generator) -> Poly {
    let f = Field::binary();
    let mut previous = Poly::one();
    for i in 0..m.len() {
        let Some(pivot) = (i..m.len()).find(|&row| !m[row][i].is_zero()) else { return Poly::zero() };
        m.swap(i, pivot);
        for (row, column) in iproduct!(i + 1..m.len(), i + 1..m.len()) {
            let cross = m[row][column].times(&m[i][i], &f).plus(&m[row][i].times(&m[i][column], &f), &f);
            m[row][column] = cross.div_rem(&previous, &f).0;
        }
        previous = m[i][i].clone();
    }
    previous
}

pub fn row_degree(row: &[Poly]) -> usize {
    row.iter().filter_map(Poly::degree).max().unwrap_or(0)
}

pub fn external_degree(g: &[Vec<Poly>]) -> usize {
    g.iter().map(|row| row_degree(row)).sum()
}

/// The part of the minors' common factor that the feedback cancels. It is the determinant of the greatest left divisor
/// that the numerators share with the denominators (Kailath, *Linear Systems*, section 6.3).
pub fn cancelled_by_feedback(code: &Convolutional) -> Poly {
    if !code.is_recursive() {
        return Poly::one();
    }
    let beside = |(i, row): (usize, &Vec<Poly>)| {
        let diagonal = (0..code.k()).map(|j| if i == j { code.feedback()[i].clone() } else { Poly::zero() });
        row.iter().cloned().chain(diagonal).collect()
    };
    common_factor(
        minors(&code.generator().iter().enumerate().map(beside).collect::<Generator>()).map(|(_, minor)| minor),
    )
}

pub fn common_factor(polys: impl IntoIterator<Item = Poly>) -> Poly {
    polys.into_iter().fold(Poly::zero(), |gcd, poly| gcd.gcd(&poly, &Field::binary()))
}

/// Whether two generators of full rank give the same code: their minors are then in proportion.
pub fn same_code(a: &[Vec<Poly>], b: &[Vec<Poly>]) -> bool {
    let lowest_terms = |g: &[Vec<Poly>]| {
        let gcd = common_factor(minors(g).map(|(_, minor)| minor));
        minors(g).map(|(_, minor)| minor.div_rem(&gcd, &Field::binary()).0).collect::<Vec<_>>()
    };
    a.len() == b.len() && a.iter().chain(b).map(Vec::len).all_equal() && lowest_terms(a) == lowest_terms(b)
}

#[derive(Clone, Debug)]
pub struct Canonical {
    pub generator: Generator,
}

#[derive(Clone, Debug)]
pub enum Operation {
    /// A row is divided by a factor of all its entries.
    Divide { row: usize, factor: Poly },
    /// A multiple of another row is added. The aim is a row that is divisible by `factor`, a common factor of the
    /// minors.
    Gather { row: usize, other: usize, multiple: Poly, factor: Poly },
    /// Other rows, each times a power of D, cancel this row's highest terms.
    Lower { row: usize, others: Vec<(usize, Poly)> },
}

impl Canonical {
    fn divide(&self) -> Option<Operation> {
        let factors = self.generator.iter().map(|row| common_factor(row.iter().cloned()));
        factors.enumerate().find(|(_, factor)| factor.len() > 1).map(|(row, factor)| Operation::Divide { row, factor })
    }

    /// Modulo an irreducible factor of all the minors the rows are dependent, so two of them start in the
    /// same column, and Euclid's steps between such rows end in one that is 0.
    fn gather(&self) -> Option<Operation> {
        let (f, g) = (Field::binary(), &self.generator);
        let factor = factors_by_trial(&common_factor(minors(g).map(|(_, minor)| minor)), &f).into_iter().next()?;
        let start = |row: usize| {
            let (column, entry) =
                g[row].iter().map(|entry| entry.rem(&factor, &f)).find_position(|entry| !entry.is_zero())?;
            Some((column, entry, row))
        };
        let starts = (0..g.len())
            .filter_map(start)
            .sorted_by_key(|(column, entry, row)| (*column, entry.len(), row_degree(&g[*row])));
        let ((_, low, other), (_, high, row)) = starts.tuple_windows().find(|(a, b)| a.0 == b.0)?;
        Some(Operation::Gather { row, other, multiple: high.div_rem(&low, &f).0, factor })
    }

    /// A matrix is reduced exactly when its rows' highest coefficients are independent.
    fn lower(&self) -> Option<Operation> {
        let g = &self.generator;
        let highest = Matrix::from_fn(g[0].len(), g.len(), |j, i| g[i][j].coefficient(row_degree(&g[i])));
        let dependent = support(highest.kernel(&Field::binary()).rows().next()?);
        let row = dependent.iter().copied().max_by_key(|&i| row_degree(&g[i]))?;
        let others = dependent
            .into_iter()
            .filter(|&i| i != row)
            .map(|i| (i, Poly::x_to(row_degree(&g[row]) - row_degree(&g[i]))));
        Some(Operation::Lower { row, others: others.collect() })
    }

    fn add(&mut self, row: usize, other: usize, multiple: &Poly) {
        let (f, g) = (Field::binary(), &mut self.generator);
        g[row] = g[row].iter().zip(&g[other]).map(|(a, b)| a.plus(&b.times(multiple, &f), &f)).collect();
    }
}

impl Iterator for Canonical {
    type Item = Operation;
    fn next(&mut self) -> Option<Operation> {
        let operation = self.divide().or_else(|| self.gather()).or_else(|| self.lower())?;
        match &operation {
            Operation::Divide { row, factor } => {
                for entry in &mut self.generator[*row] {
                    *entry = entry.div_rem(factor, &Field::binary()).0;
                }
            }
            Operation::Gather { row, other, multiple, .. } => self.add(*row, *other, multiple),
            Operation::Lower { row, others } => {
                for (other, multiple) in others {
                    self.add(*row, *other, multiple);
                }
            }
        }
        Some(operation)
    }
}
