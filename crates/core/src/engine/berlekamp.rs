//! Berlekamp's iteration for a binary BCH code, which takes one step for each error that the code corrects
//! (Lin and Costello, *Error Control Coding*, 2nd edition, chapter 6).

use std::sync::Arc;

use crate::algebra::{Element, Field, Poly};

/// Makes the table of the simplified algorithm, from the row after μ = 0.
#[derive(Clone, Debug)]
pub struct Berlekamp {
    f: Field,
    /// S₁, S₂, ….
    syndromes: Arc<[Element]>,
    pub row: BerlekampRow,
    /// The earlier row with a nonzero discrepancy and the largest 2μ − l.
    pub saved: BerlekampRow,
}

/// A row of the table of a binary BCH decode.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BerlekampRow {
    /// 2μ, the number of syndromes that it fits. The table starts from −1.
    pub fitted: i64,
    /// The locator so far.
    pub locator: Poly,
    /// The discrepancy at the next syndrome. The last row has none.
    pub discrepancy: Option<Element>,
    /// l, the number of errors that this locator assumes.
    pub length: usize,
}

impl BerlekampRow {
    /// 2μ − l.
    pub fn lead(&self) -> i64 {
        self.fitted - self.length as i64
    }
}

impl Berlekamp {
    pub fn new(f: &Field, syndromes: &[Element]) -> Berlekamp {
        let row = |fitted, discrepancy| BerlekampRow { fitted, locator: Poly::one(), discrepancy, length: 0 };
        let first = (syndromes.len() > 1).then(|| syndromes[0]);
        Berlekamp { f: f.clone(), syndromes: syndromes.into(), row: row(0, first), saved: row(-1, Some(Element::ONE)) }
    }
}

impl Iterator for Berlekamp {
    type Item = BerlekampRow;
    fn next(&mut self) -> Option<BerlekampRow> {
        let (f, discrepancy) = (&self.f, self.row.discrepancy?);
        let mut next = BerlekampRow { fitted: self.row.fitted + 2, ..self.row.clone() };
        if !discrepancy.is_zero() {
            let shift = (self.row.fitted - self.saved.fitted) as usize;
            let correction = self.saved.locator.scaled(f.div(discrepancy, self.saved.discrepancy?), f).shifted(shift);
            next.locator = next.locator.plus(&correction, f);
            next.length = next.length.max(self.saved.length + shift);
            if self.row.lead() > self.saved.lead() {
                self.saved = self.row.clone();
            }
        }
        let j = next.fitted as usize;
        next.discrepancy = (j + 1 < self.syndromes.len())
            .then(|| f.dot(next.locator.coefficients(), self.syndromes[..=j].iter().rev()));
        self.row = next.clone();
        Some(next)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::algebra::{Embedding, Log};
    use crate::codes::{BlockCode, Cyclic, Received};
    use crate::engine::Decode;
    use crate::engine::{Decoder, Solver, Step};

    fn code(k: usize) -> (Field, BlockCode) {
        let f = Field::new(16).unwrap();
        let code = Cyclic::bch(&Embedding::new(&Field::binary(), &f).unwrap(), 15, k, f.alpha(), 1).unwrap();
        (f, code.into())
    }

    fn decoder(code: &BlockCode, word: u32) -> Decoder {
        let bits = (0..15).map(|i| Element(word >> i & 1)).collect_vec();
        Decoder::new(code, &Received::from(&bits[..])).unwrap().solver(Solver::BinaryBerlekamp)
    }

    /// The word x³ + x⁵ + x¹² of Lin and Costello's example, whose locator is (1 + α³x)(1 + α⁵x)(1 + α¹²x).
    #[test]
    fn three_errors_take_three_rows() {
        let (f, code) = code(5);
        let (one, zero, a) = (Element::ONE, Element::ZERO, |log| f.exp(Log(log)));
        let row = |step| if let Step::Row(row) = step { Some((row.locator, row.discrepancy)) } else { None };
        let rows = decoder(&code, 1 << 3 | 1 << 5 | 1 << 12).filter_map(row).collect_vec();
        let expected = [
            (Poly::new([one, one]), Some(a(5))),
            (Poly::new([one, one, a(5)]), Some(a(10))),
            (Poly::new([one, one, zero, a(5)]), None),
        ];
        assert_eq!(rows, expected);
    }

    #[test]
    fn every_coset_decodes_to_the_codeword_within_the_radius_if_there_is_one() {
        for (k, t) in [(11, 1), (7, 2), (5, 3)] {
            let code = code(k).1;
            let packed = |word: &[Element]| word.iter().rev().fold(0, |bits, bit| bits << 1 | bit.value());
            let encoded = |message: u32| packed(&code.encode(&(0..k).map(|i| Element(message >> i & 1)).collect_vec()));
            let codewords = (0..1 << k).map(encoded).collect_vec();
            // The words within the checks' places lie one in each coset.
            for word in (0..1 << (15 - k)).map(|low: u32| low ^ codewords[low as usize % codewords.len()]) {
                let near = codewords.iter().copied().find(|codeword| (codeword ^ word).count_ones() <= t);
                let found = decoder(&code, word).finish().ok().map(|found| packed(&found.codeword.unwrap()));
                assert_eq!(found, near, "k = {k}, {word:015b}");
            }
        }
    }
}
