//! The Berlekamp–Massey algorithm (Massey 1969, "Shift-register synthesis and BCH decoding", section III).

use std::mem;
use std::sync::Arc;

use crate::algebra::{Element, Field, Poly};

/// The shortest register that yields a sequence, grown one term at a time.
///
/// ```
/// # use errata_core::{algebra::*, engine::*};
/// let f = Field::new(11)?;
/// let fibonacci = [1, 1, 2, 3, 5, 8].map(|term| f.integer(term));
/// let mut massey = Massey::new(&f, &fibonacci);
/// for iteration in massey.by_ref() {
///     assert!(iteration.length <= 2);
/// }
/// assert_eq!(*massey.connection(), Poly::new([1, -1, -1].map(|c| f.integer(c))));
/// # Ok::<(), FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Massey {
    f: Field,
    sequence: Arc<[Element]>,
    // The letters are Massey's, except that `old` is his B(D).
    n: usize,
    c: Poly,
    l: usize,
    old: Poly,
    b: Element,
    x: usize,
}

/// What an iteration had to do to the register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// Nothing: it predicted the term.
    Fits,
    /// Change its taps.
    Adjust,
    /// Change its taps and make it longer.
    Lengthen,
}

/// One term taken in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Iteration {
    /// By how much the register missed the term.
    pub discrepancy: Element,
    /// What was done about it.
    pub case: Case,
    /// C(x) afterwards.
    pub connection: Poly,
    /// L afterwards.
    pub length: usize,
    /// B(x) afterwards: the connection polynomial before the length last changed.
    pub saved: Poly,
}

impl Massey {
    /// Starts from the empty register.
    pub fn new(f: &Field, sequence: &[Element]) -> Massey {
        Massey {
            f: f.clone(),
            sequence: sequence.into(),
            n: 0,
            c: Poly::one(),
            l: 0,
            old: Poly::one(),
            b: Element::ONE,
            x: 1,
        }
    }

    /// The whole sequence.
    pub fn sequence(&self) -> &[Element] {
        &self.sequence
    }

    /// C(x).
    pub fn connection(&self) -> &Poly {
        &self.c
    }

    /// L.
    pub fn length(&self) -> usize {
        self.l
    }

    /// B(x), the discrepancy b that it had, and the number of iterations since.
    pub fn saved(&self) -> (&Poly, Element, usize) {
        (&self.old, self.b, self.x)
    }
}

impl Iterator for Massey {
    type Item = Iteration;
    fn next(&mut self) -> Option<Iteration> {
        let (f, n) = (&self.f, self.n);
        let discrepancy = f.dot(self.c.coefficients(), self.sequence.get(..=n)?.iter().rev());
        let case = match discrepancy {
            Element::ZERO => Case::Fits,
            _ if 2 * self.l > n => Case::Adjust,
            _ => Case::Lengthen,
        };
        if case != Case::Fits {
            let corrected = self.c.minus(&self.old.scaled(f.div(discrepancy, self.b), f).shifted(self.x), f);
            let previous = mem::replace(&mut self.c, corrected);
            if case == Case::Lengthen {
                self.l = n + 1 - self.l;
                self.old = previous;
                self.b = discrepancy;
                self.x = 0;
            }
        }
        (self.n, self.x) = (n + 1, self.x + 1);
        Some(Iteration { discrepancy, case, connection: self.c.clone(), length: self.l, saved: self.old.clone() })
    }
}
