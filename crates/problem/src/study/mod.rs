//! Study aids: checking answers, generating practice problems, and finding the convention that was meant.

pub mod against;
pub mod check;
pub mod class;
pub mod hints;
pub mod identify;
#[cfg(test)]
mod tests;
pub mod topics;
pub mod vectors;

pub use crate::problem::conventions;
