//! The format of a QR code (ISO/IEC 18004): where its words lie among its modules, and how its bytes spell a text.
//! Other crates make new symbols and unpack the text. The correction is our own engine's.

mod contents;
mod segments;
mod symbol;

pub use contents::{Block, Contents, Owner};
pub use segments::{Payload, Segment};
pub use symbol::{LEVELS, MASKS, Mask, Place, Symbol, format_mask};
