//! Coset leaders (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 1, section 4).

use std::iter;
use std::sync::Arc;

use itertools::iproduct;

use super::{Correction, Decode, Failure, check_word, finished};
use crate::algebra::{Element, Field, Matrix};
use crate::codes::{BlockCode, CodeError, Received, limits};

/// A lightest error pattern for every syndrome. It is found breadth first, adding one error at a time, so
/// the work is the number of syndromes times the number of single errors, whatever the covering radius.
#[derive(Debug)]
pub struct CosetTable {
    f: Field,
    /// H.
    pub parity_check: Matrix,
    /// The rows of H that are independent, and so number a syndrome.
    basis: Vec<usize>,
    /// By weight, and then in the order found.
    rows: Vec<CosetEntry>,
    row_of: Vec<u32>,
    radius: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct CosetEntry {
    syndrome: u32,
    /// The leader is that of this earlier row, with one more error.
    parent: u32,
    position: u32,
    value: Element,
    weight: u32,
    /// The number of ways to reach this coset by adding one error to a lighter leader. It exceeds the weight only in a
    /// tie.
    ways: u32,
}

/// A lightest error with some syndrome.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CosetLeader {
    /// The pattern.
    pub error: Vec<Element>,
    /// The number of its symbols that are not 0.
    pub weight: usize,
    /// Whether another pattern is as light.
    pub tied: bool,
}

impl CosetTable {
    /// Refuses a table that would be too large, without building it.
    pub fn check_size(code: &BlockCode) -> Result<usize, CodeError> {
        let q = code.field().size();
        let cosets = limits::COSETS.check_power(q, code.n() - code.k())?;
        limits::SEARCH.check(cosets.saturating_mul(code.n() * (q as usize - 1)))?;
        Ok(cosets)
    }

    /// The table of a code, unless it would be too large.
    pub fn new(code: &BlockCode) -> Result<CosetTable, CodeError> {
        let cosets = CosetTable::check_size(code)?;
        let f = code.field().clone();
        let parity_check = code.parity_check()?;
        let basis = parity_check.transposed().reduced(&f).pivots();
        let mut table = CosetTable {
            f,
            parity_check,
            basis,
            rows: vec![CosetEntry::default()],
            row_of: vec![u32::MAX; cosets],
            radius: 0,
        };
        table.row_of[0] = 0;
        table.fill();
        table.radius = table.full_weights();
        Ok(table)
    }

    fn fill(&mut self) {
        let (f, p) = (self.f.clone(), self.f.characteristic());
        let single = |(position, value): (usize, Element)| {
            let syndrome: Vec<Element> =
                self.parity_check.column(position).iter().map(|&entry| f.mul(entry, value)).collect();
            (position as u32, value, self.number(&syndrome))
        };
        let singles: Vec<_> = iproduct!(0..self.parity_check.width(), f.elements().skip(1)).map(single).collect();
        let mut parent = 0;
        while let Some(&CosetEntry { syndrome, weight, .. }) = self.rows.get(parent) {
            if self.rows.len() == self.row_of.len() && self.rows.last().is_some_and(|last| last.weight == weight) {
                break;
            }
            for &(position, value, change) in &singles {
                let syndrome = add_digits(syndrome, change, p);
                let index = &mut self.row_of[syndrome as usize];
                if *index == u32::MAX {
                    *index = self.rows.len() as u32;
                    self.rows.push(CosetEntry {
                        syndrome,
                        parent: parent as u32,
                        position,
                        value,
                        weight: weight + 1,
                        ways: 0,
                    });
                }
                let row = &mut self.rows[*index as usize];
                row.ways += u32::from(row.weight > weight);
            }
            parent += 1;
        }
    }

    fn number(&self, syndrome: &[Element]) -> u32 {
        self.basis
            .iter()
            .fold(0, |number, &i| number * self.f.size() + syndrome.get(i).map_or(0, |digit| digit.value()))
    }

    /// The number of cosets.
    #[allow(clippy::len_without_is_empty, reason = "the code itself is always a coset")]
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The number of a syndrome's coset.
    pub fn row_of(&self, syndrome: &[Element]) -> usize {
        self.row_of[self.number(syndrome) as usize] as usize
    }

    /// The weight of a coset's leader.
    pub fn weight(&self, row: usize) -> Option<usize> {
        self.rows.get(row).map(|row| row.weight as usize)
    }

    /// The leader of a coset.
    pub fn leader(&self, row: usize) -> CosetLeader {
        let mut error = vec![Element::ZERO; self.parity_check.width()];
        let CosetEntry { weight, ways, .. } = self.rows[row];
        let ancestors = iter::successors(Some(self.rows[row]), |row| Some(self.rows[row.parent as usize]));
        for row in ancestors.take(weight as usize) {
            error[row.position as usize] = row.value;
        }
        CosetLeader { error, weight: weight as usize, tied: ways > weight }
    }

    /// The weight up to which every pattern leads its coset alone, which is ⌊(d − 1)/2⌋.
    pub fn radius(&self) -> usize {
        self.radius
    }

    fn full_weights(&self) -> usize {
        let n = self.parity_check.width() as u128;
        let units = u128::from(self.f.size() - 1);
        let patterns = (1..=n).scan(1, |count, w| {
            *count = *count * (n - w + 1) / w * units;
            Some((w as u32, *count))
        });
        patterns
            .take_while(|&(w, count)| self.rows.iter().filter(|row| row.weight == w).count() as u128 == count)
            .count()
    }

    /// Every leader, the lightest first.
    pub fn leaders(&self) -> impl Iterator<Item = CosetLeader> {
        (0..self.len()).map(|row| self.leader(row))
    }
}

/// Works out a word's syndrome, a check at each step, and takes that syndrome's leader for the error.
#[derive(Clone, Debug)]
pub struct SyndromeDecoder {
    table: Arc<CosetTable>,
    /// Nothing, if the syndrome was given in its place.
    received: Option<Received>,
    /// The symbols of the syndrome so far.
    pub syndrome: Vec<Element>,
    is_bounded: bool,
}

impl SyndromeDecoder {
    /// Starts on a received word. An erasure is read as 0.
    pub fn new(table: &Arc<CosetTable>, received: &Received) -> Result<SyndromeDecoder, Failure> {
        check_word(received, &table.f, table.parity_check.width())?;
        Ok(SyndromeDecoder {
            table: table.clone(),
            received: Some(received.clone()),
            syndrome: Vec::new(),
            is_bounded: false,
        })
    }

    /// Starts from the syndrome, with no word. The decode then ends at the error.
    pub fn given(self, syndrome: &[Element]) -> SyndromeDecoder {
        SyndromeDecoder { received: None, syndrome: syndrome.to_vec(), ..self }
    }

    /// Chooses whether to fail where the leader is heavier than the code's [radius](CosetTable::radius), as a SECDED
    /// decoder does on two errors. Otherwise every word is decoded.
    pub fn bounded(self, is_bounded: bool) -> SyndromeDecoder {
        SyndromeDecoder { is_bounded, ..self }
    }
}

impl Iterator for SyndromeDecoder {
    /// A symbol of the syndrome.
    type Item = Element;
    fn next(&mut self) -> Option<Element> {
        let CosetTable { f, parity_check: h, .. } = &*self.table;
        let received = self.received.as_ref()?;
        if self.syndrome.len() >= h.height() {
            return None;
        }
        self.syndrome.push(f.dot(h.row(self.syndrome.len()), &**received.symbols()));
        self.syndrome.last().copied()
    }
}

impl Decode for SyndromeDecoder {
    fn finish(self) -> Result<Correction, Failure> {
        let SyndromeDecoder { table, received, syndrome, is_bounded } = finished(self);
        let CosetLeader { error, weight, .. } = table.leader(table.row_of(&syndrome));
        match received {
            _ if is_bounded && weight > table.radius => {
                Err(Failure::BeyondRadius { errors: weight, radius: table.radius })
            }
            Some(received) => Ok(Correction::from_error(&received, error, &table.f)),
            None => Ok(Correction::new(error, &[], None)),
        }
    }
}

/// Adds without carries in base p, which is how vectors over GF(pᵐ) add.
pub(super) fn add_digits(mut a: u32, mut b: u32, p: u32) -> u32 {
    if p == 2 {
        return a ^ b;
    }
    let (mut sum, mut place) = (0, 1u32);
    while a > 0 || b > 0 {
        sum += (a % p + b % p) % p * place;
        (a, b, place) = (a / p, b / p, place.saturating_mul(p));
    }
    sum
}
