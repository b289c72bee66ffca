//! Tests of the lower crates that need a whole problem or the built-in examples.

mod chase;
mod check;
mod explain;
mod list;
mod problem;
