//! The results of a report, as the types that their kinds stand for.

use super::Report;
use crate::algebra::{Element, Poly};
use crate::scene::Quantity;

impl Report {
    /// The results that it has, in the order in which they were computed.
    pub fn quantities(&self) -> impl Iterator<Item = Quantity> + Clone {
        self.answers.iter().map(|answer| answer.quantity)
    }

    /// A word or a vector.
    pub fn symbols(&self, quantity: Quantity) -> Option<&[Element]> {
        self.get(quantity)?.symbols()
    }

    /// A polynomial, or the one whose coefficients are a vector.
    pub fn poly(&self, quantity: Quantity) -> Option<Poly> {
        self.get(quantity)?.as_poly()
    }

    /// A list of positions or counts.
    pub fn numbers(&self, quantity: Quantity) -> Option<Vec<usize>> {
        self.get(quantity)?.numbers()
    }
}
