//! How many words a code can have (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*: chapter 1,
//! theorems 6, 11 and 12; chapter 2, section 2; chapter 17, section 5).

use std::iter;

use num_bigint::BigInt;

use super::weights::sphere;

/// Words of n symbols from an alphabet of q, any two of which differ in at least d places. 1 ≤ d ≤ n.
#[derive(Clone, Copy, Debug)]
pub struct CodeParameters {
    pub q: u32,
    pub n: usize,
    pub d: usize,
}

impl CodeParameters {
    pub fn words(self, length: usize) -> BigInt {
        BigInt::from(self.q).pow(length as u32)
    }

    pub fn singleton(self) -> BigInt {
        self.words(self.n - self.d + 1)
    }

    pub fn hamming(self) -> BigInt {
        self.words(self.n) / sphere(self.n, (self.d - 1) / 2, self.q)
    }

    /// The parameters after adding a parity bit to a binary code of odd distance, which keeps the number of words.
    pub fn evened(self) -> CodeParameters {
        let more = if self.q == 2 { self.d % 2 } else { 0 };
        CodeParameters { n: self.n + more, d: self.d + more, ..self }
    }

    /// qd − (q − 1)n, unless that is below 0.
    pub fn excess(self) -> Option<usize> {
        (self.q as usize * self.d).checked_sub((self.q as usize - 1) * self.n)
    }

    pub fn plotkin(self) -> Option<BigInt> {
        let CodeParameters { q, n, d } = self.evened();
        let most = match self.evened().excess()? {
            0 => q as usize * n,
            excess if q == 2 => 2 * (d / excess),
            excess => q as usize * d / excess,
        };
        Some(most.into())
    }

    /// ⌈d/qⁱ⌉ for each i from 0: the length that each further dimension of a linear code needs.
    pub fn griesmer_terms(self) -> impl Iterator<Item = usize> {
        iter::successors(Some(self.d), move |term| Some(term.div_ceil(self.q as usize)))
    }

    /// The greatest dimension whose terms fit in the length.
    pub fn griesmer_dimension(self) -> usize {
        self.griesmer_terms().scan(self.n, |radius, term| radius.checked_sub(term).map(|left| *radius = left)).count()
    }

    /// The Gilbert–Varshamov bound: a code with at least this many words exists.
    pub fn gilbert_varshamov(self) -> BigInt {
        let volume = sphere(self.n, self.d - 1, self.q);
        (self.words(self.n) + &volume - 1) / volume
    }

    /// The vectors that the last column of H must avoid: the combinations of d − 2 of the others.
    pub fn forbidden_columns(self) -> BigInt {
        self.d.checked_sub(2).map_or(BigInt::ZERO, |most| sphere(self.n - 1, most, self.q))
    }

    /// Varshamov's bound: a linear code of at least this dimension exists.
    pub fn varshamov_dimension(self) -> usize {
        let (forbidden, powers) =
            (self.forbidden_columns(), iter::successors(Some(BigInt::from(1)), |x| Some(x * self.q)));
        self.n - powers.take_while(|columns| *columns <= forbidden).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_enclose_the_sizes_of_the_best_binary_codes() {
        // The distance, the first length, and the known values of A(n,d) from there.
        let best =
            [(3, 5, &[4, 8, 16, 20][..]), (5, 5, &[2, 2, 2, 4, 6, 12, 24, 32]), (7, 7, &[2, 2, 2, 2, 4, 4, 8, 16, 32])];
        for (d, first, sizes) in best {
            for (n, &size) in (first..).zip(sizes) {
                let (packing, size) = (CodeParameters { q: 2, n, d }, BigInt::from(size));
                assert!(packing.gilbert_varshamov() <= size && packing.words(packing.varshamov_dimension()) <= size);
                assert!(size <= packing.hamming() && size <= packing.singleton());
                // Levenshtein showed that Hadamard matrices give codes that meet it.
                assert!(packing.plotkin().is_none_or(|most| most == size), "{packing:?}");
            }
        }
    }

    #[test]
    fn simplex_codes_meet_griesmer_and_plotkin_and_hamming_codes_meet_varshamov() {
        for (q, r, n) in [(2u32, 3, 7), (2, 5, 31), (3, 3, 13), (4, 2, 5)] {
            let simplex = CodeParameters { q, n, d: q.pow(r as u32 - 1) as usize };
            assert_eq!((simplex.griesmer_dimension(), simplex.plotkin()), (r, Some(simplex.words(r))));
            assert_eq!(CodeParameters { q, n, d: 3 }.varshamov_dimension(), n - r);
        }
    }
}
