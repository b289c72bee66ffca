//! The problems that `errata` solves.
//!
//! [`Problem`] solves anything that the command line can, from the same keys, and [`steps`] gives its working as typed
//! values.

#[macro_use]
extern crate errata_explain;

use errata_core::{algebra, codes, engine, fast};
use errata_explain::{explain, model, notation, qr, scene, text, timeline};

pub mod steps;

// These modules serve the program, and are no part of the library.
#[doc(hidden)]
pub mod capture;
#[doc(hidden)]
pub mod picture;
#[doc(hidden)]
pub mod problem;
#[doc(hidden)]
pub mod simulate;
#[doc(hidden)]
pub mod study;
#[doc(hidden)]
pub mod testing;

#[doc(inline)]
pub use problem::{InputError, Problem, Solution};
#[doc(inline)]
pub use timeline::Outcome;
