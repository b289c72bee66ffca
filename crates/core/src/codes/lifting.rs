//! Quasi-cyclic matrices (Fossorier 2004, "Quasi-cyclic low-density parity-check codes from circulant permutation
//! matrices").

use super::{CodeError, Tanner, limits};

/// A matrix of square blocks, each a sum of shifted identities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseMatrix {
    /// For each block, the cyclic right shift of each identity matrix in its sum. A zero block has none.
    pub shifts: Vec<Vec<Vec<usize>>>,
    /// The side of a block.
    pub lifting: usize,
    /// The block columns whose bits the code's standard does not send.
    pub punctured: Vec<usize>,
}

impl BaseMatrix {
    pub fn width(&self) -> usize {
        self.shifts.first().map_or(0, Vec::len)
    }

    pub fn is_sent(&self, bit: usize) -> bool {
        !self.punctured.contains(&(bit / self.lifting))
    }

    pub fn lifted(&self) -> Result<Tanner, CodeError> {
        let z = self.lifting;
        limits::LENGTH.check(self.width().saturating_mul(z))?;
        limits::SPARSE_CHECKS.check(self.shifts.len().saturating_mul(z))?;
        limits::EDGES.check(self.shifts.iter().flatten().map(Vec::len).sum::<usize>().saturating_mul(z))?;
        let check = |blocks: &[Vec<usize>], row: usize| {
            let placed = blocks.iter().enumerate().flat_map(|(j, shifts)| shifts.iter().map(move |shift| (j, shift)));
            placed.map(|(j, shift)| j * z + (row + shift % z) % z).collect()
        };
        let checks = self.shifts.iter().flat_map(|blocks| (0..z).map(move |row| check(blocks, row)));
        Tanner::new(self.width() * z, checks.collect())
    }
}
