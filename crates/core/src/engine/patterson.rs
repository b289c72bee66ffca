//! Patterson's decoder for a binary Goppa code with an irreducible polynomial (Patterson 1975, "The algebraic decoding
//! of Goppa codes", section V).

use std::mem;
use std::sync::Arc;

use super::{Correction, Decode, Failure, check_word, finished};
use crate::algebra::{Element, Field, Poly, support};
use crate::codes::{Goppa, Received};

/// Corrects as many errors as the degree of g(x).
#[derive(Clone, Debug)]
pub struct Patterson {
    code: Arc<Goppa>,
    received: Received,
    /// The positions of the word's ones.
    ones: Arc<[usize]>,
    syndrome: Poly,
    last: Option<PattersonStep>,
    /// The remainder and the cofactor before the latest ones.
    older: [Poly; 2],
    locator: Poly,
}

/// One line of the working. Every polynomial is reduced modulo g(x).
#[derive(Clone, Debug)]
pub enum PattersonStep {
    /// The fraction of the word's next 1 is added to the syndrome.
    Term {
        /// How many ones came before it.
        number: usize,
        /// Where it is.
        position: usize,
        /// The syndrome so far.
        sum: Poly,
    },
    /// T = 1/S.
    Inverse(Poly),
    /// R, whose square is T + x.
    Root(Poly),
    /// A division of Euclid's algorithm on g and R. The remainder is the cofactor times R.
    Division {
        /// The remainder before last divided by the last.
        quotient: Poly,
        /// What that leaves.
        remainder: Poly,
        /// The cofactor before last, plus the quotient times the last.
        cofactor: Poly,
    },
    /// σ, which is the remainder squared plus x times the cofactor squared.
    Locator(Poly),
}

impl Patterson {
    /// Refuses a word that does not have a bit for each locator.
    pub fn new(code: &Goppa, received: &Received) -> Result<Patterson, Failure> {
        check_word(received, &Field::binary(), code.locators.len())?;
        Ok(Patterson {
            code: Arc::new(code.clone()),
            received: received.clone(),
            ones: support(received.symbols()).into(),
            syndrome: Poly::zero(),
            last: None,
            older: [code.polynomial.clone(), Poly::zero()],
            locator: Poly::one(),
        })
    }

    fn term(&mut self, number: usize) -> Option<PattersonStep> {
        let Some(&position) = self.ones.get(number) else {
            return self.syndrome.inverse_mod(&self.code.polynomial, &self.code.field).map(PattersonStep::Inverse);
        };
        self.syndrome = self.syndrome.plus(&self.code.fraction(position), &self.code.field);
        Some(PattersonStep::Term { number, position, sum: self.syndrome.clone() })
    }

    /// Modulo an irreducible g the polynomials are a field of 2ᵐᵗ elements, so mt squarings change nothing.
    fn square_root(&self, poly: &Poly) -> Poly {
        let (f, g) = (&self.code.field, &self.code.polynomial);
        (1..f.degree() * self.code.degree()).fold(poly.rem(g, f), |power, _| power.times(&power, f).rem(g, f))
    }

    fn divide(&mut self, remainder: Poly, cofactor: Poly) -> PattersonStep {
        let f = &self.code.field;
        if remainder.len() <= self.code.degree() / 2 + 1 {
            self.locator = remainder.times(&remainder, f).plus(&cofactor.times(&cofactor, f).shifted(1), f);
            return PattersonStep::Locator(self.locator.clone());
        }
        let [dividend, older_cofactor] = mem::replace(&mut self.older, [remainder.clone(), cofactor.clone()]);
        let (quotient, remainder) = dividend.div_rem(&remainder, f);
        PattersonStep::Division { cofactor: older_cofactor.plus(&quotient.times(&cofactor, f), f), quotient, remainder }
    }
}

impl Iterator for Patterson {
    type Item = PattersonStep;

    fn next(&mut self) -> Option<PattersonStep> {
        let step = match self.last.clone() {
            None => self.term(0)?,
            Some(PattersonStep::Term { number, .. }) => self.term(number + 1)?,
            Some(PattersonStep::Inverse(t)) => {
                PattersonStep::Root(self.square_root(&t.plus(&Poly::x(), &self.code.field)))
            }
            Some(PattersonStep::Root(root)) => self.divide(root, Poly::one()),
            Some(PattersonStep::Division { remainder, cofactor, .. }) => self.divide(remainder, cofactor),
            Some(PattersonStep::Locator(_)) => return None,
        };
        self.last = Some(step.clone());
        Some(step)
    }
}

impl Decode for Patterson {
    fn finish(self) -> Result<Correction, Failure> {
        let Patterson { code, received, syndrome, locator, .. } = finished(self);
        let error: Vec<Element> = code.locators.iter().map(|&a| locator.at(a, &code.field).is_zero().into()).collect();
        let (positions, degree) = (support(&error), locator.len().saturating_sub(1));
        if positions.len() != degree {
            return Err(Failure::MissingRoots { degree, found: positions.len() });
        }
        let left = positions.iter().fold(syndrome, |sum, &position| sum.plus(&code.fraction(position), &code.field));
        left.is_zero().then(|| Correction::from_error(&received, error, &Field::binary())).ok_or(Failure::NotACodeword)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::algebra::modulus::{factors_by_trial, monic_polynomials};
    use crate::algebra::weight;

    #[test]
    fn it_finds_the_codeword_within_the_radius_and_otherwise_fails() {
        for (q, degree, n) in [(8, 2, 8), (16, 2, 11), (16, 3, 13), (8, 1, 6)] {
            let (f, bits) = (Field::new(q).unwrap(), Field::binary());
            let g = monic_polynomials(degree, &f).filter(|g| factors_by_trial(g, &f).len() == 1).nth(3).unwrap();
            let locators = f.elements().filter(|&a| !g.at(a, &f).is_zero()).take(n).collect();
            let code = Goppa::new(&f, g, locators).unwrap();
            let words = (0..1u32 << n).map(|word| (0..n).map(|i| Element(word >> i & 1)).collect_vec()).collect_vec();
            let checks = code.parity_check();
            let codewords = words.iter().filter(|word| weight(&checks.apply(word, &bits)) == 0).collect_vec();
            for word in &words {
                let near = codewords.iter().find(|codeword| weight(&bits.sub_words(word, codeword)) <= degree);
                let decoded = Patterson::new(&code, &word.iter().copied().map(Some).collect()).unwrap().finish();
                assert_eq!(decoded.ok().and_then(|it| it.codeword).as_ref(), near.copied(), "{code:?} {word:?}");
            }
        }
    }
}
