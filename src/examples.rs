//! The built-in examples, by topic, in an order fit for learning.

use include_dir::{Dir, include_dir};

use crate::problem::Keys;
use crate::problem::spec::vocabulary;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/examples");

/// Headings in brackets, each with the names of its examples under it.
const CONTENTS: &str = include_str!("../assets/examples.txt");

#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub name: &'static str,
    pub topic: &'static str,
}

pub fn all() -> impl Iterator<Item = Example> {
    let lines = CONTENTS.lines().filter(|line| !line.is_empty());
    let with_topics = lines.scan("", |topic, line| {
        let heading = line.strip_prefix('[').and_then(|line| line.strip_suffix(']'));
        *topic = heading.unwrap_or(topic);
        Some(heading.is_none().then_some(Example { name: line, topic }))
    });
    with_topics.flatten()
}

pub fn named(name: &str) -> Option<Example> {
    all().find(|example| example.name == vocabulary::normalised(name))
}

impl Example {
    pub fn keys(self) -> Keys {
        let text = FILES.get_file(format!("{}.toml", self.name)).and_then(|file| file.contents_utf8());
        text.and_then(|text| Keys::from_toml(text, self.name).ok()).expect("a test reads every example").current()
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::Problem;

    #[test]
    fn every_file_is_listed_once_and_opens_with_a_title_and_notes() {
        let files = FILES.files().map(|file| file.path().file_stem().unwrap().to_str().unwrap());
        assert_eq!(all().map(|example| example.name).sorted().collect_vec(), files.sorted().collect_vec());
        for example in all() {
            let problem = Problem::new(example.keys()).unwrap_or_else(|error| panic!("{error}"));
            assert!(problem.title().is_some() && problem.notes().is_some(), "{}", example.name);
            assert_eq!(problem.remarks, [""; 0], "{}", example.name);
        }
    }
}
