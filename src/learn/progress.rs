//! The reader's place in the course, which is kept between runs.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::course::{self, CourseEntry};

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Progress {
    /// The lesson that was open last, and the beats of it that were passed.
    pub lesson: String,
    pub beat: usize,
    pub finished: BTreeSet<String>,
}

impl Progress {
    /// The first lesson that is not finished, starting at the last one opened and wrapping round.
    pub fn due(&self) -> Option<&'static CourseEntry> {
        let (before, after) = course::all().split_at(course::named(&self.lesson).map_or(0, |last| last.number - 1));
        after.iter().chain(before).find(|listing| !self.finished.contains(listing.name))
    }

    /// The beat at which a lesson opens.
    pub fn beat_of(&self, lesson: &str) -> usize {
        if self.lesson == lesson { self.beat } else { 0 }
    }
}
