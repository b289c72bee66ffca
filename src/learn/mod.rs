//! The course and the glossary, which are data in `assets/`, and the reader's place in the course.

pub mod course;
mod file;
pub mod glossary;
mod lesson;
mod progress;
#[cfg(test)]
mod tests;
mod words;

pub use lesson::{Beat, Challenge, Condition, Lesson, Prediction};
pub use progress::Progress;
pub use words::Author;
