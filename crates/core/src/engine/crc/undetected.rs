//! The errors that a CRC misses, which are the multiples of its generator.
//!
//! The search goes weight by weight, as in Koopman, "32-bit cyclic redundancy codes for Internet applications" (2002),
//! but meets in the middle: half of a pattern is looked up in a table of the other halves.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::iter::successors;
use std::ops::ControlFlow;

use itertools::Itertools;

use crate::codes::Crc;

/// The budget of one search, in patterns tried. Storing a pattern costs `STORING` tries.
const WORK: usize = 1 << 25;
const STORING: usize = 24;
/// For a message of at most this many bits, all the codewords are enumerated instead.
const LISTED: usize = 20;
/// The period is found if it is at most the square of this.
const STRIDE: u64 = 1 << 16;

/// Remainders look random already, so a hash need only fold them.
#[derive(Default)]
struct FoldHasher(u64);

impl Hasher for FoldHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u128(byte.into()));
    }

    fn write_u128(&mut self, value: u128) {
        let mixed = (self.0 ^ value as u64 ^ (value >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0 = mixed ^ mixed >> 32;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

type Table<T> = HashMap<u128, T, BuildHasherDefault<FoldHasher>>;

/// The generator without its factors of x, or `None` if nothing is left. Those factors affect only the last few bits.
pub fn core(crc: Crc) -> Option<Crc> {
    Crc::new(crc.generator >> crc.generator.trailing_zeros()).ok()
}

fn powers(crc: Crc) -> impl Iterator<Item = u128> {
    successors(Some(1), move |&power| Some(crc.times_x(power)))
}

/// The least e for which the [core] divides xᵉ + 1, if that is at most 2³², by Shanks's baby and giant steps.
pub fn period(crc: Crc) -> Option<u64> {
    let crc = core(crc)?;
    let stride = STRIDE.min(1 << crc.width().div_ceil(2).min(32));
    let mut babies = Table::default();
    for (exponent, power) in (0..stride).zip(powers(crc)) {
        if babies.insert(power, exponent).is_some() {
            return Some(exponent);
        }
    }
    let giant = powers(crc).nth(stride as usize)?;
    let leap = |&value: &u128| {
        Some((0..crc.width()).rev().fold(0, |sum, bit| crc.times_x(sum) ^ ((value >> bit & 1) * giant)))
    };
    (1..=stride)
        .zip(successors(Some(giant), leap))
        .find_map(|(leaps, power)| Some(leaps * stride - babies.get(&power)?))
}

/// What is found of the errors of one weight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WeightResult {
    /// None is missed, because x + 1 divides g and the weight is odd.
    Odd,
    /// None is missed.
    Caught,
    /// The powers of x in the shortest one that is missed, ascending.
    Missed(Vec<usize>),
    /// The search would take too long.
    Unknown,
}

/// Takes the weights from 1 up, until an error is missed in a frame of n bits.
#[derive(Clone)]
pub struct UndetectedErrors {
    crc: Crc,
    n: usize,
    period: Option<u64>,
    weight: usize,
    work: usize,
    is_done: bool,
    /// The lightest and then shortest of all codewords, if they are few.
    lightest: Option<Vec<usize>>,
}

pub fn terms(value: u128) -> Vec<usize> {
    (0..128).filter(|power| value >> power & 1 == 1).collect()
}

impl UndetectedErrors {
    /// The frame must be longer than the CRC.
    pub fn new(crc: Crc, n: usize, period: Option<u64>) -> UndetectedErrors {
        UndetectedErrors { crc, n, period, weight: 0, work: 0, is_done: false, lightest: None }
    }

    fn find(&mut self) -> WeightResult {
        let (g, weight, k) = (self.crc.generator, self.weight, self.n - self.crc.width());
        let lowest = g.trailing_zeros() as usize;
        match core(self.crc) {
            // No multiple is shorter than g itself.
            _ if weight == g.count_ones() as usize => WeightResult::Missed(terms(g)),
            _ if weight == 1 => WeightResult::Caught,
            _ if weight % 2 == 1 && g.count_ones().is_multiple_of(2) => WeightResult::Odd,
            _ if weight == 2 => match self.period.map(|period| lowest as u64 + period) {
                Some(top) if top < self.n as u64 => WeightResult::Missed(vec![lowest, top as usize]),
                _ => WeightResult::Caught,
            },
            Some(core) if k > LISTED => match self.search(core, self.n - lowest) {
                WeightResult::Missed(powers) => {
                    WeightResult::Missed(powers.iter().map(|power| power + lowest).collect())
                }
                other => other,
            },
            _ => match self.lightest.get_or_insert_with(|| lightest(g, k)) {
                lightest if lightest.len() == weight => WeightResult::Missed(lightest.clone()),
                _ => WeightResult::Caught,
            },
        }
    }

    /// Searches for an undetected error. Any such error can be shifted down to start at x⁰, so the search raises its
    /// highest term one place at a time and looks for the other terms in between. The two halves cannot share a term,
    /// because then a lighter error would already have been found.
    fn search(&mut self, core: Crc, n: usize) -> WeightResult {
        let (stored, tried) = ((self.weight - 2).div_ceil(2), (self.weight - 2) / 2);
        let (mut between, mut halves) = (Vec::new(), Table::default());
        for (top, power) in powers(core).enumerate().take(n).skip(1) {
            let found = sums(&between, tried, power ^ 1, &mut |sum| {
                self.work += 1;
                if self.work > WORK || halves.contains_key(&sum) {
                    ControlFlow::Break(sum)
                } else {
                    ControlFlow::Continue(())
                }
            });
            if self.work > WORK {
                return WeightResult::Unknown;
            }
            if let ControlFlow::Break(sum) = found {
                let inner =
                    [(stored, sum), (tried, sum ^ power ^ 1)].map(|(count, sum)| summands(&between, count, sum));
                let inner = inner.into_iter().flatten().flatten().map(|index| index + 1);
                return WeightResult::Missed(inner.chain([0, top]).sorted().collect());
            }
            let _ = sums(&between, stored - 1, power, &mut |sum| {
                self.work += STORING;
                halves.insert(sum, ());
                if self.work > WORK { ControlFlow::Break(sum) } else { ControlFlow::Continue(()) }
            });
            between.push(power);
        }
        WeightResult::Caught
    }
}

/// Visits `base` plus each sum of `count` of the values.
fn sums(
    values: &[u128],
    count: usize,
    base: u128,
    visit: &mut impl FnMut(u128) -> ControlFlow<u128>,
) -> ControlFlow<u128> {
    match count {
        0 => visit(base),
        1 => values.iter().try_for_each(|value| visit(base ^ value)),
        _ => (0..values.len()).try_for_each(|last| sums(&values[..last], count - 1, base ^ values[last], visit)),
    }
}

/// The indices of `count` values that add up to `sum`.
fn summands(values: &[u128], count: usize, sum: u128) -> Option<Vec<usize>> {
    if count == 0 {
        return (sum == 0).then(Vec::new);
    }
    (0..values.len())
        .find_map(|last| Some([summands(&values[..last], count - 1, sum ^ values[last])?, vec![last]].concat()))
}

/// Lists the multiples of g in the order of a Gray code. Each is held as its bits above x¹²⁷ and those below.
fn lightest(g: u128, k: usize) -> Vec<usize> {
    let multiples = (1..1u32 << k).scan((0, 0), |(high, low): &mut (u128, u128), count| {
        let shift = count.trailing_zeros();
        (*high, *low) = (*high ^ g.checked_shr(128 - shift).unwrap_or(0), *low ^ g << shift);
        Some((high.count_ones() + low.count_ones(), *high, *low))
    });
    let (_, high, low) = multiples.min().unwrap_or_default();
    terms(low).into_iter().chain(terms(high).into_iter().map(|power| power + 128)).collect()
}

impl Iterator for UndetectedErrors {
    type Item = WeightResult;
    fn next(&mut self) -> Option<WeightResult> {
        if self.is_done {
            return None;
        }
        self.weight += 1;
        let finding = self.find();
        self.is_done = matches!(finding, WeightResult::Missed(_) | WeightResult::Unknown);
        Some(finding)
    }
}
