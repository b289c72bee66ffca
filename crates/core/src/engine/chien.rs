//! The search for a locator's roots (Chien 1964, "Cyclic decoding procedures for Bose–Chaudhuri–Hocquenghem codes").

use crate::algebra::{Element, Poly};
use crate::codes::Checks;

/// Tries each position in turn: position i is wrong if σ(1/Xᵢ) = 0.
#[derive(Clone, Debug)]
pub struct Chien {
    checks: Checks,
    locator: Poly,
    zero_is_wrong: bool,
    next: usize,
    positions: Vec<usize>,
}

/// One position tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChienTrial {
    /// The position.
    pub position: usize,
    /// σ(1/Xᵢ), unless Xᵢ is 0.
    pub value: Option<Element>,
    /// Whether the position is in error or erased.
    pub is_wrong: bool,
}

impl Chien {
    /// Starts at position 0.
    pub fn new(checks: &Checks, locator: Poly) -> Chien {
        Chien { checks: checks.clone(), locator, zero_is_wrong: false, next: 0, positions: Vec::new() }
    }

    /// Says whether the position with locator 0 is wrong, which σ cannot show.
    pub fn with_zero(self, zero_is_wrong: bool) -> Chien {
        Chien { zero_is_wrong, ..self }
    }

    /// σ(x).
    pub fn locator(&self) -> &Poly {
        &self.locator
    }

    /// The wrong positions so far, ascending.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// How many of those are roots of σ.
    pub fn roots(&self) -> usize {
        self.positions.iter().filter(|&&i| !self.checks.locators()[i].is_zero()).count()
    }
}

impl Iterator for Chien {
    type Item = ChienTrial;
    fn next(&mut self) -> Option<ChienTrial> {
        let position = self.next;
        let inverse = *self.checks.inverse_locators().get(position)?;
        let value = (!inverse.is_zero()).then(|| self.locator.at(inverse, self.checks.field()));
        let is_wrong = value.map_or(self.zero_is_wrong, Element::is_zero);
        if is_wrong {
            self.positions.push(position);
        }
        self.next += 1;
        Some(ChienTrial { position, value, is_wrong })
    }
}
