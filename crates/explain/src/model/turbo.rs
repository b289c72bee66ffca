//! Turbo codes.

use std::sync::Arc;

use crate::algebra::Element;
use crate::codes::Turbo;
use crate::engine::TurboDecoder;
use crate::text::Text;

/// A turbo code, with what the reader knows it by.
#[derive(Clone)]
pub struct NamedTurbo {
    pub code: Turbo,
    pub name: &'static str,
    /// Where the interleaver comes from.
    pub interleaver: Text,
}

/// One frame to decode.
pub struct TurboFrame {
    pub named: NamedTurbo,
    /// At its start.
    pub decoder: TurboDecoder,
    pub ratios: Arc<[f64]>,
    pub sent: Option<Arc<[Element]>>,
}
