//! A binary parity-check matrix as a graph (Tanner 1981, "A recursive approach to low complexity codes").

use std::ops::Range;
use std::sync::Arc;

use super::{CodeError, limits};
use crate::algebra::{Element, Matrix};

/// A node for each bit and each check, and an edge for each 1 of H. Cloning is cheap.
///
/// The edges are numbered as H is read: row by row, from the left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tanner(Arc<Edges>);

#[derive(Debug, PartialEq, Eq)]
struct Edges {
    /// Each check's first edge, and then the number of edges.
    starts: Vec<usize>,
    bits: Vec<usize>,
    checks: Vec<usize>,
    of_bit: Vec<Vec<usize>>,
}

impl Tanner {
    /// The graph of n bits in which each check has the bits listed. A bit that is listed twice cancels.
    pub fn new(n: usize, checks: Vec<Vec<usize>>) -> Result<Tanner, CodeError> {
        limits::LENGTH.check(n)?;
        limits::SPARSE_CHECKS.check(checks.len())?;
        limits::EDGES.check(checks.iter().map(Vec::len).sum())?;
        let mut edges = Edges { starts: vec![0], bits: Vec::new(), checks: Vec::new(), of_bit: vec![Vec::new(); n] };
        for (check, mut bits) in checks.into_iter().enumerate() {
            bits.sort_unstable();
            for bit in bits.chunk_by(usize::eq).filter(|run| run.len() % 2 == 1).map(|run| run[0]) {
                edges.of_bit.get_mut(bit).ok_or(CodeError::NoSuchBit { bit, n })?.push(edges.bits.len());
                edges.bits.push(bit);
                edges.checks.push(check);
            }
            edges.starts.push(edges.bits.len());
        }
        Ok(Tanner(Arc::new(edges)))
    }

    /// The graph with an edge for each entry that is not 0.
    pub fn of_matrix(h: &Matrix) -> Result<Tanner, CodeError> {
        let ones = |row: &[Element]| (0..row.len()).filter(|&bit| !row[bit].is_zero()).collect();
        Tanner::new(h.width(), h.rows().map(ones).collect())
    }

    /// The number of bits.
    pub fn bits(&self) -> usize {
        self.0.of_bit.len()
    }

    /// The number of checks, dependent ones included.
    #[inline]
    pub fn checks(&self) -> usize {
        self.0.starts.len() - 1
    }

    /// The number of edges.
    pub fn edges(&self) -> usize {
        self.0.bits.len()
    }

    /// The check and the bit that an edge joins.
    pub fn ends(&self, edge: usize) -> (usize, usize) {
        (self.0.checks[edge], self.0.bits[edge])
    }

    /// A check's edges.
    #[inline]
    pub fn edges_of_check(&self, check: usize) -> Range<usize> {
        self.0.starts[check]..self.0.starts[check + 1]
    }

    /// A bit's edges, ascending.
    pub fn edges_of_bit(&self, bit: usize) -> &[usize] {
        &self.0.of_bit[bit]
    }

    /// The bits in a check, ascending.
    #[inline]
    pub fn bits_of(&self, check: usize) -> &[usize] {
        &self.0.bits[self.edges_of_check(check)]
    }

    /// The checks that a bit is in, ascending.
    pub fn checks_of(&self, bit: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.edges_of_bit(bit).iter().map(|&edge| self.0.checks[edge])
    }

    /// The checks in which a word has an odd number of ones. Bits that it lacks read as 0.
    pub fn failed(&self, word: &[Element]) -> Vec<usize> {
        let is_one = |&&bit: &&usize| word.get(bit).is_some_and(|symbol| !symbol.is_zero());
        (0..self.checks()).filter(|&check| self.bits_of(check).iter().filter(is_one).count() % 2 == 1).collect()
    }

    /// H, written out.
    pub fn matrix(&self) -> Result<Matrix, CodeError> {
        limits::MATRIX_ROWS.check(self.checks())?;
        limits::MATRIX_COLUMNS.check(self.bits())?;
        let entry = |check, bit| self.bits_of(check).binary_search(&bit).is_ok().into();
        Ok(Matrix::from_fn(self.checks(), self.bits(), entry))
    }
}
