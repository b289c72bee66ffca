//! The distance spectrum and the transfer function of a convolutional code (Viterbi 1971, "Convolutional codes and
//! their performance in communication systems"; Lin and Costello, *Error Control Coding*, 2nd edition, section 11.2).
//!
//! A *detour* is a path that leaves state 0 and ends when it first returns. The encoder must not be catastrophic.

use std::collections::HashMap;

use num_bigint::BigInt;

use crate::codes::{Branch, Convolutional};

/// How many detours have each weight, from weight 0 on.
#[derive(Clone, Debug)]
pub struct Detours {
    code: Convolutional,
    weight: usize,
    /// How many paths of a weight lead from a state to state 0.
    ways_back: HashMap<(u32, usize), BigInt>,
}

impl Detours {
    pub fn new(code: &Convolutional) -> Detours {
        Detours { code: code.clone(), weight: 0, ways_back: HashMap::new() }
    }

    /// The paths of some weight that start with one of these branches, and end at their first visit to state 0.
    fn starting_with(&mut self, branches: &[Branch], weight: usize) -> BigInt {
        let left = |branch: &Branch| Some((branch.to, weight.checked_sub(branch.output.count_ones() as usize)?));
        branches.iter().filter_map(left).map(|(state, left)| self.back_from(state, left)).sum()
    }

    fn back_from(&mut self, state: u32, weight: usize) -> BigInt {
        if state == 0 {
            return u8::from(weight == 0).into();
        }
        if let Some(known) = self.ways_back.get(&(state, weight)) {
            return known.clone();
        }
        let ways = self.starting_with(self.code.clone().leaving(state), weight);
        self.ways_back.insert((state, weight), ways.clone());
        ways
    }
}

impl Iterator for Detours {
    type Item = BigInt;

    fn next(&mut self) -> Option<BigInt> {
        self.weight += 1;
        Some(self.starting_with(&self.code.clone().leaving(0)[1..], self.weight - 1))
    }
}

/// The numerator and the denominator of the series whose coefficients count the detours, lowest powers first. The
/// denominator is the determinant of the state equations, so the work doubles with each state.
pub fn transfer_function(code: &Convolutional) -> [Vec<BigInt>; 2] {
    let (inner, length) = (code.states() - 1, code.states() * code.n() + 1);
    // The determinant of the first rows in each set of as many columns, by expansion along the last of those rows.
    let mut minors = vec![vec![BigInt::ZERO; length]; 1 << inner];
    minors[0][0] = 1.into();
    for columns in 1..1usize << inner {
        let state = columns.count_ones();
        let branches = code.leaving(state).iter().map(|branch| (branch.to, branch.output.count_ones() as usize, -1));
        for (to, weight, sign) in
            branches.chain([(state, 0, 1)]).filter(|&(to, ..)| to > 0 && columns >> (to - 1) & 1 == 1)
        {
            let sign = if (columns >> to).count_ones() % 2 == 0 { sign } else { -sign };
            for power in weight..length {
                let term = &minors[columns ^ 1 << (to - 1)][power - weight] * sign;
                minors[columns][power] += term;
            }
        }
    }
    let (denominator, series) = (minors.remove((1 << inner) - 1), Vec::from_iter(Detours::new(code).take(length)));
    let numerator = (0..length).map(|power| (0..=power).map(|i| &series[i] * &denominator[power - i]).sum()).collect();
    [numerator, denominator]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(all: &[BigInt]) -> Vec<i64> {
        let mut numbers: Vec<i64> = all.iter().map(|number| number.try_into().unwrap()).collect();
        numbers.truncate(numbers.iter().rposition(|&number| number != 0).unwrap() + 1);
        numbers
    }

    /// The spectrum is that of Conan 1984, "The weight spectra of some short low-rate convolutional codes".
    #[test]
    fn the_spectrum_of_the_standard_code_is_the_published_one() {
        let code = Convolutional::from_taps(&[0o171, 0o133]).unwrap();
        assert_eq!(numbers(&Vec::from_iter(Detours::new(&code).skip(10).take(7))), [11, 0, 38, 0, 193, 0, 1331]);
    }

    #[test]
    fn the_transfer_function_is_the_whole_series() {
        let [numerator, denominator] = transfer_function(&Convolutional::from_taps(&[7, 5]).unwrap());
        assert_eq!([numbers(&numerator), numbers(&denominator)], [vec![0, 0, 0, 0, 0, 1], vec![1, -2]]);
        for taps in [&[0o15, 0o17][..], &[7, 7, 5], &[3, 1], &[0o13, 0o15, 0o17]] {
            let code = Convolutional::from_taps(taps).unwrap();
            let ([numerator, denominator], series) =
                (transfer_function(&code), Vec::from_iter(Detours::new(&code).take(60)));
            for power in 0..60 {
                let product: BigInt = denominator.iter().zip(series[..=power].iter().rev()).map(|(a, b)| a * b).sum();
                assert_eq!(product, numerator.get(power).cloned().unwrap_or_default(), "{taps:?}");
            }
        }
    }
}
