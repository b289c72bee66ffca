//! Decoders that shift the syndrome register: Meggitt's, error trapping and burst trapping
//! (Lin and Costello, *Error Control Coding*, 2nd edition, sections 5.5, 5.7 and 20.2).

use std::collections::HashMap;
use std::iter;
use std::sync::Arc;

use itertools::Itertools;

use super::Failure;
use super::circuits::Register;
use crate::algebra::{Element, Poly, weight};
use crate::codes::{CodeError, Cyclic, limits};

/// What a register must hold to be taken for the error itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trap {
    /// At most so many symbols.
    Weight(usize),
    /// Only its lowest so many cells.
    Burst(usize),
}

/// Looks at xʲr(x) mod g(x) for j = 0, 1, … until it is trapped.
#[derive(Clone, Debug)]
pub struct Trapping {
    pub register: Register,
    pub trap: Trap,
    n: usize,
    period: usize,
    /// The last j looked at.
    pub shifts: Option<usize>,
    pub error: Result<Vec<Element>, Failure>,
}

impl Trapping {
    pub fn new(code: &Cyclic, register: Register, trap: Trap) -> Trapping {
        Trapping { register, trap, n: code.n(), period: code.period(), shifts: None, error: Err(Failure::NotTrapped) }
    }

    /// The register turned back by the shifts, unless that reaches into the part that was shortened away.
    fn turned_back(&self, shifts: usize) -> Result<Vec<Element>, Failure> {
        let mut error = vec![Element::ZERO; self.n];
        for (cell, value) in self.register.contents().terms() {
            *error.get_mut((cell + self.period - shifts) % self.period).ok_or(Failure::OutsideTheWord)? = value;
        }
        Ok(error)
    }
}

impl Iterator for Trapping {
    /// What the register holds.
    type Item = Poly;
    fn next(&mut self) -> Option<Poly> {
        let shifts =
            Some(self.shifts.map_or(0, |last| last + 1)).filter(|&j| j < self.period && self.error.is_err())?;
        if shifts > 0 {
            self.register.shift(Element::ZERO, Element::ZERO);
        }
        let contents = self.register.contents();
        let trapped = match self.trap {
            Trap::Weight(t) => weight(contents.coefficients()) <= t,
            Trap::Burst(length) => contents.len() <= length,
        };
        if trapped {
            self.error = self.turned_back(shifts);
        }
        self.shifts = Some(shifts);
        Some(contents)
    }
}

/// The correctable patterns with an error in the highest position, and their remainders.
#[derive(Debug)]
pub struct Patterns {
    pub rows: Vec<Pattern>,
    row_of: HashMap<Poly, usize>,
    /// xⁿ⁻¹ mod g(x).
    pub top: Poly,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    /// Positions and values, the highest position first.
    pub errors: Vec<(usize, Element)>,
    pub remainder: Poly,
}

impl Patterns {
    pub fn check_size(code: &Cyclic, t: usize) -> Result<(), CodeError> {
        let count =
            super::weights::sphere(code.n() - 1, t.saturating_sub(1), code.field().size()) * (code.field().size() - 1);
        let count = limits::COSETS.check_big(&count)?;
        limits::SEARCH.check(count * t * 16 * code.generator().len())
    }

    pub fn new(code: &Cyclic, t: usize) -> Patterns {
        let (f, n) = (code.field(), code.n());
        let residues: Vec<Poly> =
            iter::successors(Some(Poly::one()), |r| Some(r.shifted(1).rem(code.generator(), f))).take(n).collect();
        let places =
            (0..t).flat_map(|others| (0..n - 1).combinations(others)).map(|others| [vec![n - 1], others].concat());
        let patterns = places.flat_map(|places| {
            places
                .into_iter()
                .map(|place| f.elements().skip(1).map(move |value| (place, value)))
                .multi_cartesian_product()
        });
        let pattern = |errors: Vec<(usize, Element)>| Pattern {
            remainder: errors
                .iter()
                .fold(Poly::zero(), |sum, &(place, value)| sum.plus(&residues[place].scaled(value, f), f)),
            errors,
        };
        let rows: Vec<Pattern> = patterns.map(pattern).collect();
        let row_of = rows.iter().enumerate().map(|(i, row)| (row.remainder.clone(), i)).collect();
        Patterns { rows, row_of, top: residues[n - 1].clone() }
    }
}

/// Brings each symbol in turn to the highest position, and corrects it if the register matches a pattern.
#[derive(Clone, Debug)]
pub struct Meggitt {
    pub register: Register,
    patterns: Arc<Patterns>,
    remaining: usize,
    /// Positions and values, as they were found.
    pub errors: Vec<(usize, Element)>,
}

#[derive(Clone, Debug)]
pub struct Examination {
    pub position: usize,
    /// What the register held while this symbol was highest.
    pub seen: Poly,
    /// The row of the table that it matched.
    pub matched: Option<usize>,
}

impl Meggitt {
    pub fn new(code: &Cyclic, register: Register, patterns: Arc<Patterns>) -> Meggitt {
        Meggitt { register, patterns, remaining: code.n(), errors: Vec::new() }
    }

    /// The error, once every symbol has been examined and nothing is left in the register.
    pub fn error(&self, n: usize) -> Result<Vec<Element>, Failure> {
        let mut error = vec![Element::ZERO; n];
        for &(position, value) in self.errors.iter() {
            error[position] = value;
        }
        if self.register.contents().is_zero() { Ok(error) } else { Err(Failure::NotTrapped) }
    }
}

impl Iterator for Meggitt {
    type Item = Examination;
    fn next(&mut self) -> Option<Examination> {
        self.remaining = self.remaining.checked_sub(1)?;
        let seen = self.register.contents();
        let matched = self.patterns.row_of.get(&seen).copied();
        if let Some(row) = matched {
            let f = &self.register.f;
            let value = self.patterns.rows[row].errors[0].1;
            f.add_multiple(&mut self.register.cells, f.neg(value), self.patterns.top.coefficients());
            self.errors.push((self.remaining, value));
        }
        self.register.shift(Element::ZERO, Element::ZERO);
        Some(Examination { position: self.remaining, seen, matched })
    }
}
