//! Turns the engine's states into scenes: one file for each algorithm, and no terminal.

pub mod algebraic;
pub mod bcjr;
pub mod block;
pub mod chain;
pub mod crc;
pub mod doubt;
pub mod inside;
pub mod inspect;
pub mod ldpc;
pub mod polar;
pub mod qr;
mod reduction;
pub mod tasks;
pub mod trellis;
pub mod turbo;
pub mod word_list;
