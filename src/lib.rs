//! The library behind `errata`, a debugger for error-correcting decoders.
//!
//! [`algebra`] has finite fields chosen at run time, [`codes`] the codes and their encoders, and [`engine`] the
//! decoders, each an iterator with one item for each line of a person's working. [`Problem`] solves anything that
//! the command line can, from the same keys, and [`steps`] gives its working as typed values.
//!
//! ```
#![doc = include_str!("../examples/walk.rs")]
//! ```
//!
//! This package also holds the program. To build none of that, depend on `errata-core`, which has [`algebra`], [`codes`]
//! and [`engine`], or on `errata-problem`, which has the rest of the library.

#[macro_use]
extern crate errata_explain;

#[doc(inline)]
pub use errata_core::{algebra, codes, engine};
use errata_explain::{explain, notation, qr, scene, text, timeline};
#[doc(hidden)]
pub use errata_problem::simulate::Workload;
#[doc(inline)]
pub use errata_problem::{InputError, Outcome, Problem, Solution, steps};
use errata_problem::{capture, picture, problem, simulate, study};

#[doc(hidden)]
pub mod cli;
#[deny(clippy::disallowed_methods, clippy::disallowed_types)]
mod draw;
mod examples;
mod export;
#[deny(clippy::disallowed_methods, clippy::disallowed_types)]
mod learn;
mod terminal;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
#[deny(clippy::disallowed_methods, clippy::disallowed_types)]
mod view;
