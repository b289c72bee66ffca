//! The weight distribution of a block code (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*:
//! chapter 5, theorem 13, for the dual; chapter 11, theorem 6, for MDS codes).

use std::f64::consts::LN_2;
use std::mem;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::nearest::Codewords;
use crate::algebra::weight;
use crate::codes::{BlockCode, ReedMuller, limits};

/// The cheapest way to a code's weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WeightMethod {
    /// Weigh every codeword.
    Direct,
    /// Weigh every word of the dual code, and apply the MacWilliams identities.
    Dual,
    /// The weights of an MDS code depend only on n, k and q.
    Formula,
}

/// Beyond this length, the counts have thousands of digits each.
const LONGEST: usize = 4096;
const LONGEST_BY_FORMULA: usize = 300;

impl WeightMethod {
    pub fn to(code: &BlockCode) -> Option<WeightMethod> {
        let (n, k) = (code.n(), code.k());
        let words = limits::CODEWORDS.check_power(code.field().size(), k.min(n - k)).ok();
        match words.filter(|&words| n <= LONGEST && limits::SEARCH.allows(words * n)) {
            Some(words) if words > 1 << 12 && code.is_reed_solomon() && n <= LONGEST_BY_FORMULA => {
                Some(WeightMethod::Formula)
            }
            Some(_) if k <= n - k => Some(WeightMethod::Direct),
            Some(_) => Some(WeightMethod::Dual),
            None => (code.is_reed_solomon() && n <= LONGEST_BY_FORMULA).then_some(WeightMethod::Formula),
        }
    }

    /// The census that this route needs, if any.
    pub fn census(self, code: &BlockCode) -> Option<WeightEnumeration> {
        let rows = match self {
            WeightMethod::Direct => code.generator_matrix().ok()?,
            WeightMethod::Dual => code.parity_check().ok()?.reduced(code.field()),
            WeightMethod::Formula => return None,
        };
        Some(WeightEnumeration { counts: vec![0; code.n() + 1], codewords: Codewords::spanned_by(code.field(), rows) })
    }

    /// A₀, …, Aₙ, from the counts of that census.
    pub fn weights(self, code: &BlockCode, counts: &[u64]) -> Vec<BigInt> {
        match self {
            WeightMethod::Direct => counts.iter().map(|&count| count.into()).collect(),
            WeightMethod::Dual => macwilliams(&WeightMethod::Direct.weights(code, counts), code.field().size()),
            WeightMethod::Formula => mds_weights(code.n(), code.k(), code.field().size()),
        }
    }
}

/// Weighs every word of a code.
#[derive(Clone, Debug)]
pub struct WeightEnumeration {
    pub codewords: Codewords,
    pub counts: Vec<u64>,
}

impl Iterator for WeightEnumeration {
    /// A word's weight.
    type Item = usize;
    fn next(&mut self) -> Option<usize> {
        let weight = weight(self.codewords.advance()?);
        self.counts[weight] += 1;
        Some(weight)
    }
}

/// The minimum distance, unless it is too costly to find.
pub fn distance(code: &BlockCode) -> Option<usize> {
    if code.is_reed_solomon() {
        return Some(code.n() - code.k() + 1);
    }
    if let Some(code) = code.as_polar() {
        return Some(code.distance());
    }
    if let Some(code) = ReedMuller::recognise(code) {
        return Some(code.distance());
    }
    let route = WeightMethod::to(code)?;
    least_weight(&route.weights(code, &super::finished(route.census(code)?).counts))
}

/// The minimum distance, if it can be found at once.
pub fn quick_distance(code: &BlockCode) -> Option<usize> {
    const MOST_SYMBOLS: usize = 1 << 16;
    let (n, k) = (code.n(), code.k());
    let words = limits::CODEWORDS.check_power(code.field().size(), k.min(n - k));
    let is_quick = code.is_reed_solomon()
        || code.as_polar().is_some()
        || n < 128 && words.is_ok_and(|words| words * n <= MOST_SYMBOLS);
    if is_quick { distance(code) } else { ReedMuller::recognise(code).map(ReedMuller::distance) }
}

pub fn least_weight(weights: &[BigInt]) -> Option<usize> {
    (1..weights.len()).find(|&w| weights[w] != BigInt::ZERO)
}

/// The number of words of each weight, from 0 to n.
pub fn shells(n: usize, q: u32) -> impl Iterator<Item = BigInt> {
    (0..=n).scan(BigInt::from(1), move |shell, w| {
        let next = &*shell * (n - w) * (q - 1) / (w + 1);
        Some(mem::replace(shell, next))
    })
}

/// The number of words within distance t of one word.
pub fn sphere(n: usize, t: usize, q: u32) -> BigInt {
    shells(n, q).take(t + 1).sum()
}

/// The natural logarithm of a count that may be too large for a real number.
pub fn logarithm(count: &BigInt) -> f64 {
    let dropped = count.bits().saturating_sub(64);
    libm::log((count >> dropped).to_f64().unwrap_or(0.0)) + dropped as f64 * LN_2
}

/// The chance of any of some error patterns, which are counted by weight, when each symbol is wrong with probability p.
pub fn chance(n: usize, q: u32, p: f64, counts: impl Iterator<Item = (usize, BigInt)>) -> f64 {
    let (wrong, right) = (libm::log(p / f64::from(q - 1)), libm::log1p(-p));
    counts
        .map(|(w, count)| libm::exp(logarithm(&count) + w as f64 * wrong + (n - w) as f64 * right))
        .sum::<f64>()
        .min(1.0)
}

/// The Krawtchouk polynomials K₀(i), …, Kₙ(i), by their three-term recurrence.
pub fn krawtchouk(n: usize, q: u32, i: usize) -> Vec<BigInt> {
    let (n, q, i) = (n as i64, i64::from(q), i as i64);
    let values = (0..=n).scan((BigInt::ZERO, BigInt::from(1)), |(previous, current), j| {
        let next = (&*current * ((n - j) * (q - 1) + j - q * i) - &*previous * ((q - 1) * (n - j + 1))) / (j + 1);
        *previous = mem::replace(current, next);
        Some(previous.clone())
    });
    values.collect()
}

/// The weights of the dual code: Bⱼ = Σ AᵢKⱼ(i) / Σ Aᵢ.
pub fn macwilliams(weights: &[BigInt], q: u32) -> Vec<BigInt> {
    let mut sums = vec![BigInt::ZERO; weights.len()];
    for (i, count) in weights.iter().enumerate().filter(|(_, count)| **count != BigInt::ZERO) {
        for (sum, value) in sums.iter_mut().zip(krawtchouk(weights.len() - 1, q, i)) {
            *sum += value * count;
        }
    }
    let size: BigInt = weights.iter().sum();
    sums.into_iter().map(|sum| sum / &size).collect()
}

/// A_w = C(n,w)(q − 1) Σⱼ (−1)ʲ C(w−1,j) q^(w−d−j).
fn mds_weights(n: usize, k: usize, q: u32) -> Vec<BigInt> {
    let d = n - k + 1;
    let mut supports = BigInt::from(1);
    let mut weights = vec![BigInt::from(1)];
    for w in 1..=n {
        supports = supports * (n - w + 1) / w;
        let mut sum = BigInt::ZERO;
        let mut term = BigInt::from(1);
        for j in 0..(w + 1).saturating_sub(d) {
            sum = sum * q + &term;
            term = -term * (w - 1 - j) / (j + 1);
        }
        weights.push(&supports * (q - 1) * sum);
    }
    weights
}
