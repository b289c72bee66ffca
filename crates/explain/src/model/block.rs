//! Block codes.

use crate::algebra::{Element, Matrix};
use crate::codes::BlockCode;
use crate::codes::derive::Derivation;
use crate::engine::weights::quick_distance;
use crate::notation::{Alphabet, Layout};

/// A block code, with the way in which the reader writes about it.
#[derive(Clone, Debug)]
pub struct Block {
    pub code: BlockCode,
    /// Such as "RS(7,3)".
    pub name: String,
    pub symbols: Alphabet,
    /// The field of the locators, which is always written in the conventional basis.
    pub large: Alphabet,
    pub layout: Layout,
}

impl Block {
    pub fn position(&self, index: usize) -> usize {
        self.layout.position(index, self.code.n())
    }

    /// The place from the left at which an index is shown, or the other way round.
    pub fn place(&self, index: usize) -> usize {
        self.layout.place(index, self.code.n())
    }

    /// Some indices as the reader's positions, ascending.
    pub fn positions(&self, indices: &[usize]) -> Vec<usize> {
        self.layout.arrange(&indices.iter().map(|&index| self.position(index)).collect::<Vec<_>>())
    }

    /// A matrix whose rows are words, with each column under its symbol as the reader writes a word.
    pub fn columns_as_written(&self, matrix: &Matrix) -> Matrix {
        Matrix::from_rows(matrix.width(), matrix.rows().map(|row| self.layout.arrange(row)))
    }

    /// G, with its rows also in the order in which the reader writes a message.
    pub fn generator_as_written(&self, g: &Matrix) -> Matrix {
        self.columns_as_written(&Matrix::from_rows(g.width(), self.layout.arrange(&Vec::from_iter(g.rows()))))
    }

    /// The symbols' field, for values on the way, which are never in the dual basis.
    pub fn plain(&self) -> Alphabet {
        Alphabet { dual: None, ..self.symbols.clone() }
    }

    /// The errors that a cyclic code corrects, if that is known at once to be more than its run of zeros promises.
    pub fn radius_beyond_bch_bound(&self) -> Option<usize> {
        let promised = self.code.as_cyclic()?.zeros()?.run() / 2;
        Some((quick_distance(&self.code)? - 1) / 2).filter(|&radius| radius > promised)
    }

    /// β, whose powers are the zeros of a cyclic code.
    pub fn root(&self) -> Option<Element> {
        Some(self.code.as_cyclic()?.zeros()?.root())
    }

    /// β, or α where they are the same.
    pub fn root_letter(&self) -> char {
        match self.large.letter {
            letter if self.root().is_none_or(|root| root == self.large.field.alpha()) => letter,
            'β' => 'ζ',
            _ => 'β',
        }
    }
}

/// How a code was made from another.
#[derive(Clone)]
pub struct Origin {
    pub parent: Block,
    pub derivation: Derivation,
    pub rows: Matrix,
}
