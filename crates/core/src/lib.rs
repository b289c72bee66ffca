//! The mathematics behind `errata`, a debugger for error-correcting decoders.
//!
//! [`algebra`] has finite fields chosen at run time, [`codes`] the codes and their encoders, and [`engine`] the
//! decoders, each an iterator with one item for each line of a person's working.

#![warn(missing_docs)]

pub mod algebra;
pub mod codes;
pub mod engine;
#[doc(hidden)]
pub mod fast;
