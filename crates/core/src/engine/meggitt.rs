//! Meggitt's decoder (Lin and Costello, *Error Control Coding*, 2nd edition, section 5.5).

use std::collections::HashMap;
use std::iter;
use std::sync::Arc;

use itertools::Itertools;

use super::circuits::Register;
use super::{Correction, Decode, Failure, finished};
use crate::algebra::{Element, Poly};
use crate::codes::{CodeError, Cyclic, Received, limits};

/// The correctable patterns with an error in the highest position, and their remainders.
#[derive(Debug)]
pub struct MeggittTable {
    code: Cyclic,
    /// The error patterns, with their remainders.
    pub rows: Vec<Pattern>,
    row_of: HashMap<Poly, usize>,
    /// xⁿ⁻¹ mod g(x).
    top: Poly,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    /// Positions and values, the highest position first.
    pub errors: Vec<(usize, Element)>,
    pub remainder: Poly,
}

impl MeggittTable {
    /// Refuses a table that would be too large, without building it.
    pub fn check_size(code: &Cyclic, t: usize) -> Result<(), CodeError> {
        let count =
            super::weights::sphere(code.n() - 1, t.saturating_sub(1), code.field().size()) * (code.field().size() - 1);
        let count = limits::COSETS.check_big(&count)?;
        limits::SEARCH.check(count * t * 16 * code.generator().len())
    }

    /// The patterns of at most t errors, unless they are too many. For a right result, 2t is below the distance.
    pub fn new(code: &Cyclic, t: usize) -> Result<MeggittTable, CodeError> {
        let t = t.min(code.n());
        MeggittTable::check_size(code, t)?;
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
        Ok(MeggittTable { code: code.clone(), rows, row_of, top: residues[n - 1].clone() })
    }
}

/// Brings each symbol in turn to the highest position, and corrects it if the register matches a pattern.
#[derive(Clone, Debug)]
pub struct Meggitt {
    /// The syndrome register.
    pub register: Register,
    received: Received,
    patterns: Arc<MeggittTable>,
    remaining: usize,
    /// Positions and values, as they were found.
    pub errors: Vec<(usize, Element)>,
}

/// One step of [`Meggitt`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeggittStep {
    /// The position of the symbol that was examined.
    pub position: usize,
    /// What the register held while this symbol was highest.
    pub seen: Poly,
    /// The row of the table that it matched.
    pub matched: Option<usize>,
}

impl Meggitt {
    /// Starts with the word's remainder in the register. An erasure is read as 0.
    pub fn new(patterns: &Arc<MeggittTable>, received: &Received) -> Result<Meggitt, Failure> {
        let (register, remaining) = (Register::holding(&patterns.code, received)?, patterns.code.n());
        Ok(Meggitt { register, received: received.clone(), patterns: patterns.clone(), remaining, errors: Vec::new() })
    }
}

impl Decode for Meggitt {
    fn finish(self) -> Result<Correction, Failure> {
        let Meggitt { register, received, errors, .. } = finished(self);
        if !register.contents().is_zero() {
            return Err(Failure::NotTrapped);
        }
        let mut error = vec![Element::ZERO; received.symbols().len()];
        for (position, value) in errors {
            error[position] = value;
        }
        Ok(Correction::from_error(&received, error, &register.f))
    }
}

impl Iterator for Meggitt {
    type Item = MeggittStep;
    fn next(&mut self) -> Option<MeggittStep> {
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
        Some(MeggittStep { position: self.remaining, seen, matched })
    }
}
