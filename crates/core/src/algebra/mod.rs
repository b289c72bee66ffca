//! Finite fields chosen at run time, with polynomials and matrices over them.
//!
//! ```
//! use errata_core::algebra::{Field, Poly};
//!
//! let f = Field::new(8)?; // α³ = α + 1
//! let alpha = f.alpha();
//! assert_eq!(f.pow(alpha, 3), f.add(alpha, f.pow(alpha, 0)));
//! assert!(Poly::from_roots([alpha], &f).at(alpha, &f).is_zero());
//! # Ok::<(), errata_core::algebra::FieldError>(())
//! ```

#[doc(hidden)]
pub mod bivariate;
mod cosets;
mod embedding;
mod field;
mod matrix;
#[doc(hidden)]
pub mod modulus;
mod poly;
mod tally;

pub use cosets::{cyclotomic_coset, cyclotomic_cosets};
pub use embedding::Embedding;
pub use field::{Element, Field, FieldError, Log};
pub use matrix::Matrix;
pub use poly::Poly;
pub use tally::Tally;

/// The number of symbols that are not zero.
pub fn weight(word: &[Element]) -> usize {
    word.iter().filter(|symbol| !symbol.is_zero()).count()
}

/// The indices of the symbols that are not zero.
pub fn support(word: &[Element]) -> Vec<usize> {
    (0..word.len()).filter(|&i| !word[i].is_zero()).collect()
}
