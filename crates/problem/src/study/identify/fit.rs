//! How well some words fit the codes over one field.

use itertools::{Itertools, iproduct};

use super::convention::RootConvention;
use super::shape::{CodeShape, ReceivedWords};
use super::{CodeHypothesis, standards};
use crate::algebra::modulus::gcd;
use crate::algebra::{Element, Poly, weight};
use crate::codes::chance::{evidence, is_periodic};
use crate::engine::{Case, Massey};
use crate::notation::{Alphabet, Layout};

/// The most syndromes that are looked at, unless they are all zero.
pub const MAX_CHECKS: usize = 72;
const LONGEST_RUN: usize = 2048;
const MAX_RUNS: usize = 8;

type Symbols = Vec<Option<Element>>;

pub struct FieldSearch {
    shape: CodeShape,
    /// The zeros' field, with the basis in which the words were read.
    alphabet: Alphabet,
    /// The element whose order is the shape's period.
    unit: Element,
    words: Vec<Symbols>,
    /// Whether there is time to look for runs of zeros under every root and first root.
    is_thorough: bool,
}

/// For each convention that is worth trying, the code of the size that fits best.
pub fn guesses(search: &FieldSearch) -> Vec<CodeHypothesis> {
    let usual = RootConvention::textbook().chain(standards::conventions(&search.alphabet.field));
    let words_searched = if search.is_thorough { 4 } else { 0 };
    let spotted = search.words.iter().take(words_searched).flat_map(|word| search.runs(word));
    usual.chain(spotted).unique().filter_map(|convention| search.best_size(convention)).collect()
}

fn as_poly(word: &[Option<Element>]) -> Poly {
    word.iter().map(|symbol| symbol.unwrap_or(Element::ZERO)).collect()
}

impl FieldSearch {
    pub fn new(shape: CodeShape, alphabet: Alphabet, words: &ReceivedWords, is_thorough: bool) -> Option<FieldSearch> {
        let f = &alphabet.field;
        let symbols = if shape.is_bch() { Alphabet::new(&f.prime_field()) } else { alphabet.clone() };
        let read = words.read(&symbols)?.into_iter().map(|word| word.symbols);
        let words = read.filter(|word| word.len() == shape.n && !is_periodic(word)).unique().collect_vec();
        let unit = f.pow(f.alpha(), ((f.size() as usize - 1) / shape.period) as i64);
        (!words.is_empty()).then_some(FieldSearch { shape, alphabet, unit, words, is_thorough })
    }

    /// The conventions under which a word has the longest runs of zeros.
    fn runs(&self, word: &Symbols) -> Vec<RootConvention> {
        let CodeShape { n, period, .. } = self.shape;
        let (f, word) = (&self.alphabet.field, as_poly(word));
        let spectrum = word.at_each(&f.powers(self.unit).take(period).collect_vec(), f);
        let is_zero = spectrum.into_iter().map(Element::is_zero).collect_vec();
        let zeros = is_zero.iter().positions(|&is_zero| is_zero).take(256).collect_vec();
        // For a BCH code another root is the same as another modulus.
        let is_step = |step: usize| match step {
            _ if self.shape.is_bch() => step == 1 || step == period - 1,
            _ => step > 0 && period / gcd(period, step) >= n,
        };
        let pairs = iproduct!(&zeros, &zeros).map(|(&start, &next)| (start, (next + period - start) % period));
        let runs = pairs.filter(|&(start, step)| !is_zero[(start + period - step) % period] && is_step(step));
        let length =
            |&(start, step): &(usize, usize)| (0..n).take_while(|j| is_zero[(start + j * step) % period]).count();
        let longest = runs.k_largest_by_key(MAX_RUNS, length);
        longest.flat_map(|(start, step)| RootConvention::of_run(start, step, period)).collect()
    }

    fn best_size(&self, convention: RootConvention) -> Option<CodeHypothesis> {
        let CodeShape { q, n, .. } = self.shape;
        let profiles = self.words.iter().map(|word| self.errors_by_run(word, convention)).collect_vec();
        let erased = self.words.iter().map(|word| word.iter().filter(|symbol| symbol.is_none()).count()).collect_vec();
        let longest = profiles.iter().map(Vec::len).min()?;
        let sizes = convention.checks(&self.shape).take(longest).enumerate().skip(1);
        let scored = sizes.filter(|&(_, checks)| checks < n).filter_map(|(i, checks)| {
            let for_a_word = |(profile, &erased): (&Vec<Option<usize>>, &usize)| {
                Some(evidence(q, n - erased, checks as f64 - erased as f64, profile[i]?))
            };
            let evidence = profiles.iter().zip(&erased).map(for_a_word).sum::<Option<f64>>()?;
            // An odd number of check symbols is rare, and each extra error makes a match by chance more likely.
            let errors: usize = profiles.iter().filter_map(|profile| profile[i]).sum();
            let is_odd = !self.shape.is_bch() && checks % 2 == 1;
            Some((checks, evidence, 2.5 * f64::from(u8::from(is_odd)) + 2.0 * (1.0 + errors as f64).log2()))
        });
        let (checks, evidence, cost) = scored.max_by(|a, b| (a.1 - a.2).total_cmp(&(b.1 - b.2)))?;
        let keys = convention.keys(&self.shape, &self.alphabet, checks);
        let usual = self.shape.cost + convention.cost(&self.shape);
        Some(CodeHypothesis {
            cost: cost + standards::cost(&keys).map_or(usual, |standard| standard.min(usual)),
            keys,
            evidence,
        })
    }

    /// For a run of 1, 2, … zeros, the errors that the word would have, if it could be decoded. Berlekamp–Massey
    /// gives them all in one pass, since each iteration takes one more syndrome.
    fn errors_by_run(&self, word: &Symbols, convention: RootConvention) -> Vec<Option<usize>> {
        let f = &self.alphabet.field;
        let word = Layout { order: convention.order, base: 0 }.arrange(word);
        let beta = f.pow(self.unit, convention.root as i64);
        let locators = f.powers(beta).take(word.len()).collect_vec();
        let erased = locators.iter().zip(&word).filter(|(_, symbol)| symbol.is_none()).map(|(&x, _)| x).collect_vec();
        let syndromes = self.syndromes(&as_poly(&word), beta, convention.first);
        if erased.len() >= syndromes.len() {
            return Vec::new();
        }
        let erasure_locator = Poly::from_roots(erased.iter().copied(), f).reversed();
        let modified = Poly::new(&syndromes).times_mod_power(&erasure_locator, syndromes.len(), f);
        let mut profile = vec![None; erased.len()];
        let mut roots = None;
        for (taken, iteration) in (1..).zip(Massey::new(f, &modified.padded(syndromes.len())[erased.len()..])) {
            if iteration.case != Case::Fits {
                roots = None;
            }
            let count_roots = || locators.len() - weight(&iteration.connection.reversed().at_each(&locators, f));
            let decodes = 2 * iteration.length <= taken && *roots.get_or_insert_with(count_roots) == iteration.length;
            profile.push(decodes.then_some(iteration.length));
        }
        profile
    }

    fn syndromes(&self, word: &Poly, beta: Element, first: usize) -> Vec<Element> {
        let f = &self.alphabet.field;
        let mut points = (first..first + self.shape.n - 1).map(|j| f.pow(beta, j as i64));
        let mut syndromes = Vec::new();
        // A long run of zeros is followed to its end.
        while syndromes.len() < LONGEST_RUN && weight(&syndromes) == 0 && points.len() > 0 {
            syndromes.extend(word.at_each(&points.by_ref().take(MAX_CHECKS).collect_vec(), f));
        }
        syndromes
    }
}
