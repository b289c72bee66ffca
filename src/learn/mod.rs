//! The course and the glossary, which are data in `assets/`, and the reader's place in the course.

mod beat;
mod challenge;
pub mod course;
mod file;
pub mod glossary;
mod lesson;
mod picture;
mod prediction;
mod progress;
#[cfg(test)]
mod tests;
mod words;

pub use beat::Beat;
pub use challenge::{Challenge, Choice, Condition, shuffle};
pub use lesson::Lesson;
pub use picture::field_table;
pub use prediction::{Prediction, Verdict};
pub use progress::{Mastery, Progress};
pub use words::Author;
