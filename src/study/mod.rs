//! Help for someone on their own: checking answers, drawing problems, and finding the convention that was meant.

pub mod check;
pub mod conventions;
pub mod hints;
pub mod identify;
pub mod judge;
mod reading;
mod slips;
#[cfg(test)]
mod tests;
mod ties;
pub mod topics;
