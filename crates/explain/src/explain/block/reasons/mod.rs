//! Why the block decoders and encoders work, each on the problem's own words.

pub mod concatenation;
pub mod encoding;
pub mod nearness;
pub mod shifts;

use crate::algebra::{Element, Poly};
use crate::model::Block;
use crate::scene::{Expr, Op};
use crate::text::Math;

pub fn weight(word: Expr) -> Expr {
    Op::Weight.of([word])
}

pub fn distance(one: &Expr, other: &Expr) -> Expr {
    Op::Distance.of([one.clone(), other.clone()])
}

impl Block {
    /// A word as a leaf of a working.
    pub fn word_called(&self, symbol: impl Into<Math>, word: &[Element]) -> Expr {
        self.plain().of_word(self.layout.arrange(word)).called(symbol)
    }

    /// A polynomial over the symbols as a leaf of a working.
    pub fn poly_called(&self, symbol: impl Into<Math>, poly: &Poly) -> Expr {
        self.plain().of_poly(poly).called(symbol)
    }

    /// H, with its columns in the order in which the reader writes a word, unless it is too large to be worth it.
    pub fn checks_leaf(&self) -> Option<Expr> {
        const MOST_ENTRIES: usize = 1 << 16;
        let (n, k) = (self.code.n(), self.code.k());
        let h = (1..=MOST_ENTRIES).contains(&(n * (n - k))).then(|| self.code.parity_check().ok())??;
        Some(self.plain().of_matrix(&self.columns_as_written(&h)).called("H"))
    }
}
