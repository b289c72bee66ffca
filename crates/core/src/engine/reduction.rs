//! Gauss–Jordan elimination, one row operation at a time (Hefferon, *Linear Algebra*, chapter One, section III).

use crate::algebra::{Element, Field, Matrix};

#[derive(Clone, Debug)]
pub struct RowReduction {
    f: Field,
    pub matrix: Matrix,
    /// The current pivot, as row and column.
    pub pivot: (usize, usize),
    /// Whether the pivot has been made 1.
    ready: bool,
}

/// One step of an elimination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowOperation {
    /// The pivot's row changes places with this one.
    Swap(usize),
    /// The pivot's row is divided by this.
    Divide(Element),
    /// This multiple of the pivot's row is subtracted from the given row.
    Subtract(usize, Element),
}

impl RowReduction {
    pub fn new(f: &Field, matrix: Matrix) -> RowReduction {
        RowReduction { f: f.clone(), matrix, pivot: (0, 0), ready: false }
    }

    /// The last column, which is the solution once a regular system beside its right-hand side is reduced.
    pub fn solution(&self) -> Vec<Element> {
        self.matrix.rows().filter_map(|row| row.last().copied()).collect()
    }

    /// A row other than the pivot's that still has an entry in the pivot's column.
    pub fn row_to_clear(&self) -> Option<usize> {
        (0..self.matrix.height()).find(|&i| i != self.pivot.0 && !self.matrix[(i, self.pivot.1)].is_zero())
    }
}

impl Iterator for RowReduction {
    /// The pivot's row, and what was done.
    type Item = (usize, RowOperation);
    fn next(&mut self) -> Option<(usize, RowOperation)> {
        while self.pivot.0 < self.matrix.height() && self.pivot.1 < self.matrix.width() {
            let (row, column) = self.pivot;
            if self.ready {
                if let Some(target) = self.row_to_clear() {
                    let factor = self.matrix[(target, column)];
                    self.matrix.subtract_row(target, factor, row, &self.f);
                    return Some((row, RowOperation::Subtract(target, factor)));
                }
                self.pivot = (row + 1, column + 1);
                self.ready = false;
                continue;
            }
            match (row..self.matrix.height()).find(|&i| !self.matrix[(i, column)].is_zero()) {
                None => self.pivot.1 += 1,
                Some(other) if other != row => {
                    self.matrix.swap_rows(row, other);
                    return Some((row, RowOperation::Swap(other)));
                }
                Some(_) => {
                    let entry = self.matrix[self.pivot];
                    self.ready = true;
                    if entry != Element::ONE {
                        self.matrix.scale_row(row, self.f.inv(entry), &self.f);
                        return Some((row, RowOperation::Divide(entry)));
                    }
                }
            }
        }
        None
    }
}
