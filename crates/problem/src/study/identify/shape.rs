//! The fields and lengths of the codes that some words could belong to.

use itertools::Itertools;

use super::fit::{FieldSearch, MAX_CHECKS};
use super::standards;
use crate::algebra::modulus::monic_polynomials;
use crate::algebra::{Field, cyclotomic_coset};
use crate::notation::{Alphabet, Order, ParsedWord, Reader};
use crate::problem::InputError;
use crate::text::listed;

const LENGTHS: std::ops::RangeInclusive<usize> = 3..=65537;
const LARGEST_FIELD: u32 = 1 << 16;

/// The received words as text, because their symbols depend on the field over which they are parsed.
pub struct ReceivedWords<'a>(pub Vec<&'a str>);

/// The Reed–Solomon codes over a field, or the BCH codes with their zeros in it, of one length.
#[derive(Clone, Copy, Debug)]
pub struct CodeShape {
    /// The size of the symbols' field.
    pub q: u32,
    /// The size of the zeros' field.
    pub splitting_field_size: u32,
    pub n: usize,
    /// The length before any shortening.
    pub period: usize,
    /// −log₂ of its chance, among the shapes that the words could belong to.
    pub cost: f64,
}

impl ReceivedWords<'_> {
    pub fn read(&self, a: &Alphabet) -> Option<Vec<ParsedWord>> {
        self.0.iter().map(|&word| Reader::new(a).vector(word.into(), None, Order::Ascending).ok()).collect()
    }

    fn read_over(&self, q: u32) -> Option<Vec<ParsedWord>> {
        self.read(&Alphabet::new(&Field::new(q).ok()?))
    }

    /// The common length of the words over GF(q), if they all parse and have the same length.
    fn length(&self, q: u32) -> Option<usize> {
        let lengths = self.read_over(q)?.into_iter().map(|word| word.symbols.len());
        lengths.dedup().exactly_one().ok().filter(|n| LENGTHS.contains(n))
    }

    /// The possible fields and lengths, the likeliest first. `q` is the size of the symbols' field, if the user gave
    /// it.
    pub fn shapes(&self, q: Option<u32>) -> Result<Vec<CodeShape>, InputError> {
        let sizes = q.map_or_else(|| self.field_sizes(), |q| vec![q]);
        let readable = sizes.into_iter().filter_map(|q| Some((q, self.length(q)?))).collect_vec();
        if readable.is_empty() {
            return Err(self.parse_error(q));
        }
        let shapes = readable.into_iter().flat_map(|(q, n)| CodeShape::all(q, n));
        Ok((1..).zip(shapes).map(|(rank, shape)| CodeShape { cost: 2.0 * f64::from(rank).log2(), ..shape }).collect())
    }

    fn field_sizes(&self) -> Vec<u32> {
        let is_hex = self.read_over(256).is_some_and(|words| words.iter().all(|word| word.is_hex()));
        let holds = |q: &u32| self.length(*q).is_some_and(|n| n < *q as usize);
        let binary = || (2..=16).map(|m| 1 << m).filter(holds).take(2);
        if is_hex {
            return [256].into_iter().filter(holds).chain(binary()).chain([2]).unique().collect();
        }
        let digits = [2, 3, 5, 7].into_iter().find_map(|q| Some((q, self.length(q)?)));
        // A long word of small digits would fit a code over a larger field far more often than chance suggests.
        if let Some((q, _)) = digits.filter(|&(q, n)| q == 2 || n >= 12 && self.length(LARGEST_FIELD) == Some(n)) {
            return vec![q];
        }
        let as_integers = self.read_over(LARGEST_FIELD + 1).unwrap_or_default();
        let symbols = || as_integers.iter().flat_map(|word| word.symbols.iter().flatten());
        let largest = symbols().map(|symbol| symbol.value()).max().unwrap_or(0);
        let length = as_integers.first().map_or(0, |word| word.symbols.len() as u32);
        let odd = |is_prime: bool| {
            let is_wanted = move |q: &u32| Field::prime_power(*q).is_ok_and(|(p, m)| p > 2 && (m == 1) == is_prime);
            (largest.max(length) + 1..=LARGEST_FIELD + 1).find(is_wanted)
        };
        let others = [Some(256), odd(true), Some(929), odd(false)].into_iter().flatten().filter(holds);
        binary().chain(digits.map(|(q, _)| q)).chain(others).unique().collect()
    }

    fn parse_error(&self, q: Option<u32>) -> InputError {
        let mistake = |word: &str, q: u32| {
            let a = Alphabet::new(&Field::new(q).ok()?);
            Reader::new(&a).vector(word.into(), None, Order::Ascending).err()
        };
        let unreadable = |word: &&str| {
            let mistake = mistake(word, q.unwrap_or(256)).and(mistake(word, q.unwrap_or(LARGEST_FIELD)))?;
            Some(InputError::pointing(word, mistake))
        };
        let lengths = || {
            let words = self.read_over(q.unwrap_or(256)).or_else(|| self.read_over(LARGEST_FIELD)).unwrap_or_default();
            let found = listed(words.iter().map(|word| word.symbols.len()));
            InputError::new(format!("expected words of one length, from 3 to 65537 symbols, but found {found}"))
        };
        self.0.iter().find_map(unreadable).unwrap_or_else(lengths)
    }
}

impl CodeShape {
    fn all(q: u32, n: usize) -> Vec<CodeShape> {
        if n < q as usize {
            return vec![CodeShape { q, splitting_field_size: q, n, period: q as usize - 1, cost: 0.0 }];
        }
        let is_prime = Field::prime_power(q).is_ok_and(|(_, degree)| degree == 1);
        let primitive = (1..=16).filter_map(|m| Some(q.checked_pow(m)? as usize - 1)).filter(|&period| period >= n);
        let periods = [n].into_iter().chain(primitive.take(2)).unique();
        let shape = |period: usize| {
            let splitting_field_size = q.checked_pow(cyclotomic_coset(1, q, period).len() as u32)?;
            (splitting_field_size <= LARGEST_FIELD).then_some(CodeShape {
                q,
                splitting_field_size,
                n,
                period,
                cost: 0.0,
            })
        };
        periods.filter(|period| is_prime && period % q as usize != 0).filter_map(shape).collect()
    }

    pub fn is_bch(&self) -> bool {
        self.q < self.splitting_field_size
    }

    /// One search for each modulus, as far as the budget `work` allows: the default modulus, then the standards', then
    /// the rest.
    pub fn searches(&self, words: &ReceivedWords, work: usize) -> Vec<FieldSearch> {
        let Ok(usual) = Field::new(self.splitting_field_size) else { return Vec::new() };
        let symbols = self.n * words.0.len();
        let for_the_usual = symbols * MAX_CHECKS.min(self.n) * 16 + 64 * self.splitting_field_size as usize;
        let for_a_spectrum = symbols * self.period;
        let whole_spectra = work / (for_the_usual + for_a_spectrum);
        let moduli = standards::moduli(&usual).chain(monic_polynomials(usual.degree(), &usual.prime_field())).unique();
        let others = moduli.filter(|modulus| usual.degree() > 1 && modulus != usual.modulus());
        let others = others.filter_map(|modulus| Field::with(self.splitting_field_size, Some(&modulus), None).ok());
        let fields = [usual.clone()].into_iter().chain(others).take((work / for_the_usual).max(1)).collect_vec();
        let search = |(i, f): (usize, &Field)| {
            let cost = self.cost + if i == 0 { 0.3 } else { (4.0 * fields.len() as f64).log2() };
            let shape = CodeShape { cost, ..*self };
            standards::alphabets(f).filter_map(move |a| FieldSearch::new(shape, a, words, i < whole_spectra))
        };
        fields.iter().enumerate().flat_map(search).collect()
    }
}
