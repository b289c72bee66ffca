//! The radius of a list decoder. Q exists whenever it has more coefficients than there are conditions on it.

use crate::codes::{Grs, Received, limits};

/// What is asked of a list decoder. Whatever is left open is chosen for the greatest radius, at the least work.
#[derive(Clone, Copy, Debug, Default)]
pub struct Aim {
    /// The most errors, among the symbols that are not erased.
    pub radius: Option<usize>,
    /// How many times Q passes through each point. Sudan's algorithm has 1.
    pub multiplicity: Option<usize>,
    /// The most that Q's degree in y may be, and so the longest list.
    pub list: Option<usize>,
}

/// The shape of Q.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub points: usize,
    /// k − 1, the weight of y in the weighted degree.
    pub weight: usize,
    pub radius: usize,
    pub multiplicity: usize,
    /// The degree in y.
    pub list: usize,
}

/// The number of points that Q goes through. One at infinity counts only when the candidates are weighed.
pub fn points(code: &Grs, received: &Received) -> usize {
    (0..code.n()).filter(|&i| code.points()[i].finite().is_some() && received.get(i).is_some()).count()
}

/// The Johnson radius: the most errors that leave more than √(N(k − 1)) points right. No multiplicity goes further.
pub fn johnson(points: usize, k: usize) -> Option<usize> {
    points.checked_sub((points * (k - 1)).isqrt() + 1)
}

impl Shape {
    /// The points that a codeword within the radius goes through, at least.
    pub fn agreements(self) -> usize {
        self.points - self.radius
    }

    /// The greatest weighted degree that Q may have.
    pub fn degree(self) -> usize {
        self.multiplicity * self.agreements() - 1
    }

    pub fn conditions(self) -> usize {
        self.points * self.multiplicity * (self.multiplicity + 1) / 2
    }

    /// The number of monomials that have yʲ.
    pub fn row(self, j: usize) -> usize {
        self.degree() + 1 - j * self.weight
    }

    pub fn monomials(self) -> usize {
        (self.list + 1) * (self.row(0) + self.row(self.list)) / 2
    }

    /// About the number of multiplications in the interpolation.
    pub fn work(self) -> usize {
        self.conditions().saturating_pow(2).saturating_mul(self.list + 1)
    }

    pub fn is_slow(self) -> bool {
        self.work() > 1 << 26
    }

    pub fn is_affordable(self) -> bool {
        limits::INTERPOLATION.allows(self.work())
    }
}

impl Aim {
    /// The least multiplicity, and then the least degree in y, that reach a radius, however much work they are.
    pub fn shape(self, points: usize, k: usize, radius: usize) -> Option<Shape> {
        if radius > johnson(points, k)? {
            return None;
        }
        let tried = 1..=limits::MULTIPLICITY.most as usize;
        tried.filter(|&s| self.multiplicity.is_none_or(|fixed| fixed == s)).find_map(|multiplicity| {
            let flat = Shape { points, weight: k - 1, radius, multiplicity, list: 0 };
            let highest = flat.degree().checked_div(flat.weight).unwrap_or(flat.conditions());
            let highest = highest.min(self.list.unwrap_or(usize::MAX));
            let is_enough = |shape: &Shape| shape.monomials() > shape.conditions();
            if !is_enough(&Shape { list: highest, ..flat }) {
                return None;
            }
            (1..=highest).map(|list| Shape { list, ..flat }).find(is_enough)
        })
    }

    /// The shape for the radius that is asked for, or else the greatest below it that is within the limit on work.
    pub fn reach(self, points: usize, k: usize) -> Option<Shape> {
        let most = johnson(points, k)?.min(self.radius.unwrap_or(usize::MAX));
        (0..=most).rev().filter_map(|radius| self.shape(points, k, radius)).find(|shape| shape.is_affordable())
    }
}
