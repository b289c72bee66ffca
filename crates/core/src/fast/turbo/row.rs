//! Four real numbers, in an array that the compiler turns into one vector. With only four frames side by side, a column
//! of the trellis stays in registers, and a long frame in the cache.

use std::ops::{Add, Div, Mul, Sub};

use crate::engine::propagation::reals::Reals;

pub const LANES: usize = 4;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Row(pub [f64; LANES]);

/// Methods that do the same in each lane.
macro_rules! lanewise {
    ($($method:ident)*) => {$(
        #[inline(always)]
        fn $method(mut self, other: Row) -> Row {
            for lane in 0..LANES {
                self.0[lane] = self.0[lane].$method(other.0[lane]);
            }
            self
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Row {
            type Output = Row;
            lanewise!($method);
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Reals for Row {
    const LANES: usize = LANES;

    #[inline(always)]
    fn all(value: f64) -> Row {
        Row([value; LANES])
    }

    fn lanes(&self) -> &[f64] {
        &self.0
    }

    fn lanes_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }

    #[inline(always)]
    fn below(self, other: Row) -> u8 {
        (0..LANES).fold(0, |bits, lane| bits | self.0[lane].below(other.0[lane]) << lane)
    }

    lanewise!(lesser greater and xor doubled doublings_from);
}
