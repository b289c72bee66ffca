//! Kötter's interpolation, as in McEliece 2003, "The Guruswami–Sudan decoding algorithm for Reed–Solomon codes".

use std::sync::Arc;

use itertools::Itertools;

use super::Shape;
use crate::algebra::bivariate::{Bivariate, HasseDerivative};
use crate::algebra::{Element, Field, Poly};
use crate::engine::interpolation::Samples;

/// Keeps, for each power of y, the least polynomial that leads with it and meets the conditions so far.
#[derive(Clone, Debug)]
pub struct Koetter {
    f: Field,
    weight: usize,
    /// Each a position, with its x and y.
    points: Arc<[(usize, [Element; 2])]>,
    /// The derivatives that must vanish at a point. With (a, b), (a − 1, b) comes earlier, so that a multiple of a
    /// polynomial still meets every condition that it met.
    orders: Arc<[[usize; 2]]>,
    met: usize,
    pub basis: Vec<Bivariate>,
    /// The power of x in the leading term of each, whose coefficient stays 1.
    pub leads: Vec<usize>,
}

/// One condition on Q, as it is met.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condition {
    /// The position of the point.
    pub position: usize,
    /// Its x and y.
    pub point: [Element; 2],
    /// The orders in x and in y of the Hasse derivative that must be 0 there.
    pub orders: [usize; 2],
    /// That derivative's value, for each of the polynomials that are kept.
    pub discrepancies: Vec<Element>,
    /// The smallest polynomial with a nonzero discrepancy. Its multiples are added to the others to cancel theirs.
    pub pivot: Option<usize>,
}

impl Koetter {
    pub fn new(samples: &Samples, shape: Shape) -> Koetter {
        let points = samples.all.iter().filter_map(|sample| Some((sample.position, [sample.x.finite()?, sample.y])));
        Koetter {
            f: samples.code.field().clone(),
            weight: shape.weight,
            points: points.collect(),
            orders: (0..shape.multiplicity).flat_map(|sum| (0..=sum).map(move |b| [sum - b, b])).collect(),
            met: 0,
            basis: (0..=shape.list).map(Bivariate::y_to).collect(),
            leads: vec![0; shape.list + 1],
        }
    }

    /// The weighted degree of one of the polynomials.
    pub fn degree(&self, j: usize) -> usize {
        self.leads[j] + j * self.weight
    }

    /// The polynomial of least weighted degree, and of equals the one with the lowest power of y.
    pub fn least(&self) -> usize {
        (0..self.basis.len()).min_by_key(|&j| self.degree(j)).unwrap_or(0)
    }
}

impl Iterator for Koetter {
    type Item = Condition;
    fn next(&mut self) -> Option<Condition> {
        let f = &self.f;
        let &(position, point) = self.points.get(self.met / self.orders.len())?;
        let orders = self.orders[self.met % self.orders.len()];
        self.met += 1;
        let width = self.basis.iter().map(|p| p.sizes()[0]).max().unwrap_or(0);
        let probe = HasseDerivative::new(orders, point, [width, self.basis.len()], f);
        let discrepancies = self.basis.iter().map(|p| probe.of(p, f)).collect_vec();
        let missing = discrepancies.iter().positions(|miss| !miss.is_zero());
        let pivot = missing.clone().min_by_key(|&j| self.degree(j));
        if let Some(pivot) = pivot {
            for j in missing.filter(|&j| j != pivot) {
                let factor = f.neg(f.div(discrepancies[j], discrepancies[pivot]));
                self.basis[j] = self.basis[j].plus_multiple(factor, &self.basis[pivot], f);
            }
            self.basis[pivot] = self.basis[pivot].times(&Poly::from_roots([point[0]], f), f);
            self.leads[pivot] += 1;
        }
        Some(Condition { position, point, orders, discrepancies, pivot })
    }
}
