//! Codes and received words, together with the conventions in which the user writes them.
//!
//! This is the data that a problem builds and a script explains. It knows nothing of scenes, timelines or scripts.

mod array;
mod block;
mod concatenated;
mod crc;
mod frame;
mod turbo;

pub use array::Array;
pub use block::{Block, Origin};
pub use concatenated::ConcatenatedBlocks;
pub use crc::{CrcJob, NamedCrc, ReceivedCrcFrame};
pub use frame::{Frame, SoftFrame, hard_value};
pub use turbo::{NamedTurbo, TurboFrame};
