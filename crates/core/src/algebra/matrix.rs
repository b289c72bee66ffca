//! Matrices over a finite field.

use std::ops::Index;
use std::sync::Arc;

use super::{Element, Field};

/// A matrix, indexed by row and then column from 0. Cloning shares the entries until one is changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matrix {
    height: usize,
    width: usize,
    entries: Arc<Vec<Element>>,
}

impl Matrix {
    /// The matrix with `entry(row, column)` in each place.
    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> Element) -> Matrix {
        Matrix { height, width, entries: Arc::new((0..height * width).map(|i| entry(i / width, i % width)).collect()) }
    }

    /// The matrix with these rows, each cut or padded with zeros to `width`.
    pub fn from_rows<R: AsRef<[Element]>>(width: usize, rows: impl IntoIterator<Item = R>) -> Matrix {
        let rows: Vec<R> = rows.into_iter().collect();
        Matrix::from_fn(rows.len(), width, |i, j| rows[i].as_ref().get(j).copied().unwrap_or_default())
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// One row.
    pub fn row(&self, i: usize) -> &[Element] {
        &self.entries[i * self.width..(i + 1) * self.width]
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[Element]> {
        (0..self.height).map(|i| self.row(i))
    }

    /// One column.
    pub fn column(&self, j: usize) -> Vec<Element> {
        self.rows().map(|row| row[j]).collect()
    }

    /// The transpose.
    pub fn transposed(&self) -> Matrix {
        Matrix::from_fn(self.width, self.height, |i, j| self[(j, i)])
    }

    /// M·v, with v as a column.
    pub fn apply(&self, vector: &[Element], f: &Field) -> Vec<Element> {
        self.rows().map(|row| f.dot(row, vector)).collect()
    }

    /// v·M: the sum of the rows, weighted by v.
    pub fn combine(&self, weights: &[Element], f: &Field) -> Vec<Element> {
        let mut sum = vec![Element::ZERO; self.width];
        for (row, &weight) in self.rows().zip(weights) {
            f.add_multiple(&mut sum, weight, row);
        }
        sum
    }

    pub(crate) fn swap_rows(&mut self, a: usize, b: usize) {
        let entries = Arc::make_mut(&mut self.entries);
        for j in 0..self.width {
            entries.swap(a * self.width + j, b * self.width + j);
        }
    }

    pub(crate) fn scale_row(&mut self, i: usize, factor: Element, f: &Field) {
        for entry in &mut Arc::make_mut(&mut self.entries)[i * self.width..(i + 1) * self.width] {
            *entry = f.mul(*entry, factor);
        }
    }

    /// Subtracts `factor` times row `source` from row `target`.
    pub(crate) fn subtract_row(&mut self, target: usize, factor: Element, source: usize, f: &Field) {
        let span = |i: usize| i * self.width..(i + 1) * self.width;
        if let Ok([target, source]) = Arc::make_mut(&mut self.entries).get_disjoint_mut([span(target), span(source)]) {
            let start = source.iter().position(|entry| !entry.is_zero()).unwrap_or(0);
            f.add_multiple(&mut target[start..], f.neg(factor), &source[start..]);
        }
    }

    /// Gauss–Jordan elimination: the reduced matrix, and the determinant if it is square.
    fn eliminated(&self, f: &Field) -> (Matrix, Element) {
        let mut m = self.clone();
        let mut determinant = Element::ONE;
        let mut top = 0;
        for column in 0..m.width {
            let Some(pivot) = (top..m.height).find(|&i| !m[(i, column)].is_zero()) else {
                determinant = Element::ZERO;
                continue;
            };
            if pivot != top {
                m.swap_rows(pivot, top);
                determinant = f.neg(determinant);
            }
            determinant = f.mul(determinant, m[(top, column)]);
            m.scale_row(top, f.inv(m[(top, column)]), f);
            for i in 0..m.height {
                if i != top && !m[(i, column)].is_zero() {
                    m.subtract_row(i, m[(i, column)], top, f);
                }
            }
            top += 1;
        }
        (m, determinant)
    }

    /// The reduced row echelon form, without its zero rows.
    pub fn reduced(&self, f: &Field) -> Matrix {
        self.eliminated(f).0.without_zero_rows()
    }

    pub(crate) fn without_zero_rows(&self) -> Matrix {
        Matrix::from_rows(self.width, self.rows().filter(|row| row.iter().any(|entry| !entry.is_zero())))
    }

    /// The number of independent rows.
    pub fn rank(&self, f: &Field) -> usize {
        self.reduced(f).height
    }

    /// The determinant of a square matrix.
    pub fn determinant(&self, f: &Field) -> Element {
        self.eliminated(f).1
    }

    /// The column where each row starts, for the rows that are not zero.
    pub fn pivots(&self) -> Vec<usize> {
        self.rows().filter_map(|row| row.iter().position(|entry| !entry.is_zero())).collect()
    }

    /// A basis of the v with M·v = 0: a row for each column without a pivot, with 1 there and 0 in the others.
    pub fn kernel(&self, f: &Field) -> Matrix {
        let reduced = self.reduced(f);
        let pivots = reduced.pivots();
        let basis = (0..self.width).filter(|j| pivots.binary_search(j).is_err()).map(|free| {
            let mut vector = vec![Element::ZERO; self.width];
            vector[free] = Element::ONE;
            for (row, &pivot) in reduced.rows().zip(&pivots) {
                vector[pivot] = f.neg(row[free]);
            }
            vector
        });
        Matrix::from_rows(self.width, basis)
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = Element;
    fn index(&self, (row, column): (usize, usize)) -> &Element {
        &self.entries[row * self.width + column]
    }
}
