//! What the app remembers, and how each command changes it.

mod commands;
pub mod compare;
pub mod cursor;
mod dispatch;
pub mod edit;
pub mod form;
pub mod home;
pub mod lesson;
pub mod lesson_run;
pub mod level;
pub mod motion;
mod mouse;
mod overlay;
pub mod panels;
pub mod practice;
pub mod prompt;
pub mod recent;
pub mod review;
mod sections;
pub mod session;
mod stepping;
mod zoom;

/// The usage text of the command at the start of a line.
pub fn usage(line: &str) -> Option<&'static str> {
    commands::USAGES.iter().find(|(name, _)| line.split_whitespace().next() == Some(name)).map(|usage| usage.1)
}
