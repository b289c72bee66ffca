//! A long division, as it is written on paper.

use super::{Body, Cell, Name, Pane};
use crate::algebra::{Element, Poly};
use crate::notation::Alphabet;
use crate::text::Text;

/// Each line is worked out from the quotient when it is drawn, so a long division costs only what is in sight.
#[derive(Clone)]
pub struct Division {
    pub alphabet: Alphabet,
    /// The places of the dividend, with any zeros that lead it.
    pub length: usize,
    /// Whether only the coefficients are written, even where there is room for the powers of x.
    pub is_bare: bool,
    /// Term i of the quotient, from 1, has this name with the subscript i.
    pub term: Name,
    /// The remainder after term i has this name with the subscript i.
    pub rest: Name,
    pub dividend: (Name, Poly),
    pub divisor: (Name, Poly),
    /// The quotient so far, from its highest power down.
    terms: Vec<(usize, Element)>,
}

/// One line of a division.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Line {
    Quotient,
    Dividend,
    /// A term of the quotient, counted from 0, times the divisor.
    Multiple(usize),
    /// The remainder after that product is subtracted.
    Rest(usize),
}

impl Division {
    /// The division as far as a quotient, which may lack its lower terms.
    pub fn new(a: &Alphabet, dividend: (Name, &Poly), divisor: (Name, &Poly), quotient: &Poly) -> Division {
        Division {
            alphabet: a.clone(),
            length: dividend.1.len().max(divisor.1.len()),
            is_bare: false,
            term: Name::of("term"),
            rest: Name::of("rest"),
            dividend: (dividend.0, dividend.1.clone()),
            divisor: (divisor.0, divisor.1.clone()),
            terms: quotient.terms().rev().collect(),
        }
    }

    pub fn titled(self, title: impl Into<Text>) -> Pane {
        Body::Division(self).titled(title).revealing()
    }

    /// The terms of the quotient so far.
    pub fn steps(&self) -> usize {
        self.terms.len()
    }

    /// The powers of the quotient's terms that are still to come, from the highest, unless the division is very long.
    pub fn powers_to_come(&self) -> Vec<usize> {
        const LONGEST: usize = 512;
        if self.length > LONGEST || self.divisor.1.is_zero() {
            return Vec::new();
        }
        let quotient = self.dividend.1.div_rem(&self.divisor.1, &self.alphabet.field).0;
        quotient.terms().rev().skip(self.steps()).map(|(power, _)| power).collect()
    }

    pub fn lines(&self) -> usize {
        2 + 2 * self.steps()
    }

    pub fn line(&self, row: usize) -> Line {
        match row {
            0 => Line::Quotient,
            1 => Line::Dividend,
            _ if row.is_multiple_of(2) => Line::Multiple(row / 2 - 1),
            _ => Line::Rest(row / 2 - 1),
        }
    }

    /// The degree of the divisor.
    pub fn span(&self) -> usize {
        self.divisor.1.len().saturating_sub(1)
    }

    /// The highest and the lowest power of the dividend under which a line is written. A term of the quotient
    /// stands over the power of x that it has, and a rest brings down only what the next term needs.
    pub fn powers(&self, line: Line) -> (usize, usize) {
        let power = |i: usize| self.terms.get(i).map_or(0, |term| term.0);
        match line {
            Line::Quotient if self.is_done() => (power(0), 0),
            Line::Quotient => (power(0), power(self.steps().saturating_sub(1))),
            Line::Dividend => (self.length.saturating_sub(1), 0),
            Line::Multiple(i) => (power(i) + self.span(), power(i)),
            Line::Rest(i) => ((power(i) + self.span()).saturating_sub(1), power(i + 1)),
        }
    }

    /// Whether what is left has a lower degree than the divisor.
    pub fn is_done(&self) -> bool {
        let top = self.terms.last().map_or(self.length, |term| term.0 + self.span());
        (self.span()..top).rev().all(|power| self.left(self.steps(), power).is_zero())
    }

    /// A coefficient of the remainder after a given number of the quotient's terms.
    fn left(&self, steps: usize, power: usize) -> Element {
        let f = &self.alphabet.field;
        let first = self.terms[..steps].partition_point(|term| term.0 > power);
        let reaching = self.terms[first..steps].iter().take_while(|term| power - term.0 <= self.span());
        let taken = f.sum(reaching.map(|&(shift, c)| f.mul(c, self.divisor.1.coefficient(power - shift))));
        f.sub(self.dividend.1.coefficient(power), taken)
    }

    /// The coefficient in a line at one of its [powers](Division::powers), and the name of what it is part of.
    pub fn entry(&self, line: Line, power: usize) -> (Element, Option<Name>) {
        match line {
            Line::Quotient => match self.terms.binary_search_by(|term| power.cmp(&term.0)) {
                Ok(i) => (self.terms[i].1, Some(self.term.sub(i + 1))),
                Err(_) => (Element::ZERO, None),
            },
            Line::Dividend => (self.dividend.1.coefficient(power), Some(self.dividend.0)),
            Line::Multiple(i) => {
                let (shift, c) = self.terms[i];
                (self.alphabet.field.mul(c, self.divisor.1.coefficient(power - shift)), Some(self.term.sub(i + 1)))
            }
            Line::Rest(i) => (self.left(i + 1, power), Some(self.rest.sub(i + 1))),
        }
    }

    /// The value that the cursor shows for a line. For a remainder this includes the terms not yet brought down.
    pub fn cell(&self, row: usize) -> Cell {
        let (a, line) = (&self.alphabet, self.line(row));
        let whole = || {
            let (top, lowest) = self.powers(line);
            let lowest = if matches!(line, Line::Multiple(_)) { lowest } else { 0 };
            let written = Poly::new((lowest..=top).map(|power| self.entry(line, power).0).collect::<Vec<_>>());
            a.of_poly(&written.shifted(lowest))
        };
        match line {
            _ if row >= self.lines() => Cell::default(),
            Line::Dividend => self.dividend.0.cell(whole()),
            Line::Rest(i) => self.rest.sub(i + 1).cell(whole()),
            Line::Quotient | Line::Multiple(_) => whole().into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Field;
    use crate::codes::random::SeededRng;
    use crate::engine::arithmetic::LongDivision;

    #[test]
    fn each_line_is_the_one_before_less_a_multiple_of_the_divisor() {
        let mut rng = SeededRng::new(3);
        for (size, length) in itertools::iproduct!([2, 7, 9, 16], 1..6) {
            let a = Alphabet::new(&Field::new(size).unwrap());
            let dividend = Poly::new(rng.word(12, &a.field));
            let divisor = Poly::new([rng.word(length - 1, &a.field), vec![a.field.alpha()]].concat());
            let mut machine = LongDivision::new(&a.field, &dividend, &divisor);
            while let Some(step) = machine.next() {
                let paper = Division::new(&a, (Name::of("a"), &dividend), (Name::of("b"), &divisor), &machine.quotient);
                let value = |row: usize| paper.cell(row).value().unwrap().as_poly().unwrap();
                assert_eq!(value(0), machine.quotient);
                assert_eq!(value(paper.lines() - 2), step.term.times(&divisor, &a.field));
                assert_eq!(value(paper.lines() - 1), step.rest);
                assert_eq!(paper.is_done(), step.rest.len() < divisor.len());
            }
        }
    }
}
