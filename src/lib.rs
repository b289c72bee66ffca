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
//! The default feature `app` is the program. With `default-features = false` the library is whole, and builds no
//! terminal, command-line or image crate.

// Much of a step is read only by the screens and the exports. The default build still finds what nothing uses.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports, unused_macros))]

#[macro_use]
mod text;
#[macro_use]
mod scene;

pub mod algebra;
#[cfg(feature = "app")]
mod capture;
#[cfg(feature = "app")]
#[doc(hidden)]
pub mod cli;
pub mod codes;
#[cfg(feature = "app")]
mod draw;
pub mod engine;
mod explain;
#[cfg(feature = "app")]
mod export;
#[cfg(feature = "app")]
mod learn;
mod notation;
#[cfg(feature = "app")]
mod picture;
mod problem;
mod qr;
#[cfg(feature = "app")]
mod simulate;
pub mod steps;
#[cfg(feature = "app")]
mod study;
#[cfg(feature = "app")]
mod terminal;
#[cfg(test)]
mod testing;
mod timeline;
#[cfg(feature = "app")]
mod view;

pub use problem::{InputError, Problem, Solution};
#[cfg(feature = "app")]
#[doc(hidden)]
pub use simulate::Workload;
pub use timeline::Outcome;
