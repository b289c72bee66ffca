//! From panes to characters and lines, for the screen and for the documents alike.

pub mod painter;
pub mod panes;
mod raster;
pub mod still;
pub mod theme;
pub mod vector;
