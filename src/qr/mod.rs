//! QR codes (ISO/IEC 18004): from a picture to modules, from modules to blocks, and from blocks to text.
//! Other crates find the symbol in a picture and make new ones. The correction is our own engine's.

mod bytes;
mod contents;
mod lights;
mod picture;
mod plan;
mod segments;
mod story;
mod symbol;
#[cfg(test)]
mod tests;

pub use picture::{is_picture, keys_of_picture};
pub use symbol::Symbol;
