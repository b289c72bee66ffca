//! The built-in lessons, in the order of the numbers that their files start with.

use std::collections::HashSet;
use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};
use itertools::Itertools;

use super::Lesson;
use super::file::{LessonFile, parse};
use super::words::Author;
use crate::problem::InputError;
use crate::problem::spec::vocabulary::normalised;
use crate::study::topics::{TOPICS, Topic};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/lessons");

/// The details of a lesson that can be listed without solving its problems.
pub struct CourseEntry {
    /// From 1.
    pub number: usize,
    pub name: &'static str,
    pub title: String,
    pub part: String,
    pub about: String,
    pub needs: Vec<String>,
    pub teaches: Vec<String>,
    pub practice: Option<&'static Topic>,
    text: &'static str,
}

pub fn all() -> &'static [CourseEntry] {
    static ALL: LazyLock<Vec<CourseEntry>> = LazyLock::new(|| {
        let listing = |(number, file): (usize, &'static File)| {
            let stem = file.path().file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
            let (name, text) = (stem.split_once('-').map_or(stem, |(_, name)| name), file.contents_utf8()?);
            let LessonFile { title, part, about, needs, teaches, practice, .. } =
                parse(text.split("[[beat]]").next()?, stem).unwrap_or_else(|error| panic!("{error}"));
            let practice =
                TOPICS.iter().find(|topic| practice.as_ref().is_some_and(|name| name.get_ref() == topic.name));
            Some(CourseEntry { number, name, title, part, about, needs, teaches, practice, text })
        };
        (1..).zip(FILES.files().sorted_by_key(|file| file.path())).filter_map(listing).collect()
    });
    &ALL
}

/// By its name or its number.
pub fn named(name: &str) -> Option<&'static CourseEntry> {
    all().iter().find(|listing| listing.name == normalised(name) || name.parse() == Ok(listing.number))
}

/// Some lessons and all that they build on, however indirectly, in the order of the course.
pub fn with_foundations(names: &[String]) -> Vec<&'static CourseEntry> {
    let mut wanted: HashSet<&str> = names.iter().map(String::as_str).collect();
    // A lesson builds only on earlier ones, so one pass from the end finds them all.
    for listing in all().iter().rev() {
        if wanted.contains(listing.name) {
            wanted.extend(listing.needs.iter().map(String::as_str));
        }
    }
    all().iter().filter(|listing| wanted.contains(listing.name)).collect()
}

impl CourseEntry {
    /// The shortest way through the course to this lesson, which is its last.
    pub fn short_way(&self) -> Vec<&'static CourseEntry> {
        with_foundations(&[self.name.into()])
    }

    pub fn lesson(&self) -> Result<Lesson, InputError> {
        Lesson::read(self.text, self.name, Author::Us)
    }
}

impl Lesson {
    /// The lesson's entry in the course. `None` for a teacher's own lesson.
    pub fn listing(&self) -> Option<&'static CourseEntry> {
        all().iter().find(|listing| listing.name == self.name)
    }

    pub fn next(&self) -> Option<&'static CourseEntry> {
        all().get(self.listing()?.number)
    }
}
