//! Counts of field operations, kept for each thread.

use std::cell::Cell;
use std::ops::{Add, Sub};

thread_local! {
    static MULTIPLICATIONS: Cell<u64> = const { Cell::new(0) };
    static INVERSIONS: Cell<u64> = const { Cell::new(0) };
}

/// How many field operations some work took. A division is an inversion and a multiplication, and a
/// power, which is one look-up in the table, counts as a multiplication.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Products of two elements, those by 0 and 1 included.
    pub multiplications: u64,
    /// Reciprocals.
    pub inversions: u64,
}

impl Tally {
    /// Runs `work`, and counts the operations that it does on this thread.
    pub fn of<T>(work: impl FnOnce() -> T) -> (T, Tally) {
        let before = Tally::so_far();
        let result = work();
        (result, Tally::so_far() - before)
    }

    fn so_far() -> Tally {
        Tally { multiplications: MULTIPLICATIONS.get(), inversions: INVERSIONS.get() }
    }

    #[inline]
    pub(super) fn count_multiplications(count: usize) {
        // Unlike `with` and `set`, this is marked for inlining. It fails only for a value that has a destructor.
        let _ = MULTIPLICATIONS.try_with(|total| total.set(total.get() + count as u64));
    }

    #[inline]
    pub(super) fn count_inversion() {
        let _ = INVERSIONS.try_with(|total| total.set(total.get() + 1));
    }
}

impl Add for Tally {
    type Output = Tally;
    fn add(self, other: Tally) -> Tally {
        Tally {
            multiplications: self.multiplications + other.multiplications,
            inversions: self.inversions + other.inversions,
        }
    }
}

impl Sub for Tally {
    type Output = Tally;
    fn sub(self, other: Tally) -> Tally {
        Tally {
            multiplications: self.multiplications - other.multiplications,
            inversions: self.inversions - other.inversions,
        }
    }
}
