//! How `errata` explains a decoder: text with mathematics in it, scenes, and a script for each algorithm.
//!
//! This crate serves `errata-problem` and the program. It is no part of the library, and any release may change it.

use errata_core::{algebra, codes, engine};

#[macro_use]
pub mod text;
#[macro_use]
pub mod scene;

pub mod explain;
pub mod model;
pub mod notation;
pub mod qr;
#[deny(clippy::disallowed_methods, clippy::disallowed_types)]
pub mod timeline;
