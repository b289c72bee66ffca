//! The longest burst that a code corrects (Lin and Costello, *Error Control Coding*, 2nd edition, section 20.1).

use crate::algebra::{Element, Field, Matrix};
use crate::codes::{BlockCode, CodeError, limits};

/// Tries the lengths 1, 2, … until two bursts share a syndrome. Their difference is then a codeword that
/// lies within two windows, so it is enough to ask whether those columns of H are dependent.
#[derive(Clone, Debug)]
pub struct Bursts {
    f: Field,
    pub parity_check: Matrix,
    /// Whether a burst may run off one end and on at the other.
    pub end_around: bool,
    /// The longest length so far whose bursts can all be told apart.
    pub length: usize,
    done: bool,
}

#[derive(Clone, Debug)]
pub struct BurstTrial {
    pub length: usize,
    pub collision: Option<[Vec<Element>; 2]>,
}

impl Bursts {
    /// Starts the search, unless it could take too long.
    pub fn new(code: &BlockCode) -> Result<Bursts, CodeError> {
        let (n, checks) = (code.n(), code.n() - code.k());
        let work = |pairs: usize| pairs.saturating_mul(checks.saturating_pow(4)) / 16 + pairs * 64;
        let end_around = limits::SEARCH.allows(work(n)) && code.is_closed_under_rotation();
        limits::SEARCH.check(work(if end_around { n } else { n * n / 2 }))?;
        Ok(Bursts { f: code.field().clone(), parity_check: code.parity_check()?, end_around, length: 0, done: false })
    }

    fn collision(&self, length: usize, first: usize, second: usize) -> Option<[Vec<Element>; 2]> {
        let f = &self.f;
        let h = &self.parity_check;
        let n = self.parity_check.width();
        let mut places: Vec<usize> = (first..first + length).collect();
        places.extend((second..second + length).map(|i| i % n).filter(|i| !(first..first + length).contains(i)));
        let kernel = Matrix::from_fn(h.height(), places.len(), |i, j| h[(i, places[j])]).kernel(f);
        let mut bursts = [vec![Element::ZERO; n], vec![Element::ZERO; n]];
        for (j, (&place, &value)) in places.iter().zip(kernel.rows().next()?).enumerate() {
            bursts[usize::from(j >= length)][place] = if j < length { value } else { f.neg(value) };
        }
        Some(bursts)
    }
}

impl Iterator for Bursts {
    type Item = BurstTrial;
    fn next(&mut self) -> Option<BurstTrial> {
        let n = self.parity_check.width();
        let length = self.length + 1;
        if self.done || length > n {
            return None;
        }
        // In a cyclic code, any collision can be rotated until one burst starts at 0.
        let (firsts, last_start) = if self.end_around { (0..=0, n - 1) } else { (0..=n - length, n - length) };
        let mut pairs = firsts.flat_map(|first| (first..=last_start).map(move |second| (first, second)));
        let collision = pairs.find_map(|(first, second)| self.collision(length, first, second));
        self.done = collision.is_some();
        self.length += usize::from(!self.done);
        Some(BurstTrial { length, collision })
    }
}
