//! The calculations that stand beside decoding in a course.

pub mod bounds;
pub mod calc;
pub mod capacity;
pub mod dft;
pub mod factor;
pub mod field;
pub mod gcd;
pub mod hats;
pub mod lfsr;
mod reasons;
mod spectra;
pub mod threshold;
