//! A lesson: a plain sequence of beats, each a place in a live problem and some words about it.

use itertools::Itertools;

use super::beat::Beat;
use super::file::{LessonFile, origin, parse};
use super::words::Author;
use crate::problem::InputError;
use crate::problem::spec::vocabulary::normalised;
use crate::study::topics::{TOPICS, Topic};
use crate::text::{Text, sanitize_line};

const MAX_BEATS: usize = 200;

pub struct Lesson {
    /// Its name in the course, or the path of a teacher's file.
    pub name: String,
    pub title: Text,
    pub about: Text,
    pub practice: Option<&'static Topic>,
    /// The names of the lessons that it builds on directly, and the glossary's terms that it explains.
    pub needs: Vec<String>,
    pub teaches: Vec<String>,
    /// Whether each beat is a page of its own. Otherwise it is a caption under the stepper.
    pub has_pages: bool,
    /// Never empty.
    pub beats: Vec<Beat>,
}

impl Lesson {
    /// A teacher's file. `name` is its path.
    pub fn from_text(text: &str, name: &str) -> Result<Lesson, InputError> {
        Lesson::read(text, name, Author::Teacher)
    }

    pub(super) fn read(text: &str, name: &str, author: Author) -> Result<Lesson, InputError> {
        let file: LessonFile = parse(text, name)?;
        let at = |byte: usize, message: String| {
            InputError::new(sanitize_line(&message)).found_at(Some(&origin(name, text, byte)))
        };
        if let Some(version) = file.version.as_ref().filter(|version| !(1..=2).contains(version.get_ref())) {
            return Err(at(
                version.span().start,
                "version: expected 1 or 2; the file may be for a later release".into(),
            ));
        }
        if !(1..=MAX_BEATS).contains(&file.beats.len()) {
            return Err(at(0, format!("a lesson needs from 1 to {MAX_BEATS} tables headed [[beat]]")));
        }
        let topic = |name: &toml::Spanned<String>| {
            TOPICS.iter().find(|topic| topic.name == normalised(name.get_ref())).ok_or_else(|| {
                let names = TOPICS.iter().map(|topic| topic.name).join(", ");
                at(name.span().start, format!("practice: expected one of {names}"))
            })
        };
        let practice = file.practice.as_ref().map(topic).transpose()?;
        let has_pages = file.version.is_some_and(|version| version.into_inner() == 2);
        let mut beats: Vec<Beat> = Vec::new();
        for (number, written) in (1..).zip(&file.beats) {
            let beat = Beat::read(written.get_ref(), beats.last(), author, has_pages);
            beats.push(beat.map_err(|fault| at(written.span().start, format!("beat {number}: {fault}")))?);
        }
        let [title, about] = [&file.title, &file.about].map(|words| author.plain(words.trim()));
        Ok(Lesson {
            name: name.into(),
            title,
            about,
            practice,
            needs: file.needs,
            teaches: file.teaches,
            has_pages,
            beats,
        })
    }

    /// The beats, up to one, that state a method.
    pub fn methods(&self, up_to: usize) -> impl DoubleEndedIterator<Item = &Beat> {
        self.beats.iter().take(up_to + 1).filter(|beat| !beat.method.is_empty())
    }
}
