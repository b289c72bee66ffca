//! Practice that belongs to the course: after a lesson, and at the start of a later sitting.

use std::rc::Rc;

use super::dispatch::CommandResult;
use super::home::Section;
use crate::learn::Lesson;
use crate::learn::course::CourseEntry;
use crate::study::topics::{Draw, Topic};
use crate::view::App;

/// A problem has gone well if this share of its values was right at the first try.
const PASS_MARK: f64 = 0.8;

/// Why the reader is practising, if the course sent them.
pub enum Purpose {
    /// They go back to the lesson's end afterwards.
    Lesson(Rc<Lesson>),
    /// The lesson that the problem is for, and then those that are still to be reviewed.
    Review(Vec<&'static CourseEntry>),
}

impl App {
    fn practise_topic(&mut self, topic: &'static Topic, purpose: Purpose) {
        let draw = Draw { topic, level: 1, seed: self.seed };
        self.seed = self.seed.wrapping_add(1);
        self.practise(Some((draw.problem(), Some(draw))));
        self.practising_for = Some(purpose);
    }

    pub(super) fn practise_for(&mut self, lesson: Rc<Lesson>) -> CommandResult {
        self.practise_topic(lesson.practice.ok_or("this lesson has no practice")?, Purpose::Lesson(lesson));
        Ok(None)
    }

    /// Sets a fresh problem for each of some lessons in turn, and then offers the course.
    pub(super) fn review(&mut self, lessons: Vec<&'static CourseEntry>) {
        match lessons.first().and_then(|listing| listing.practice) {
            Some(topic) => self.practise_topic(topic, Purpose::Review(lessons)),
            None => self.show_section(Section::Front),
        }
    }

    /// Notes how a problem went, once it is over.
    pub(super) fn record_practice(&mut self) {
        let lesson = match &self.practising_for {
            Some(Purpose::Lesson(lesson)) => lesson.listing(),
            Some(Purpose::Review(lessons)) => lessons.first().copied(),
            None => None,
        };
        let quiz = self.session.as_ref().and_then(|session| session.quiz.as_ref()).filter(|quiz| quiz.is_over);
        let Some((lesson, quiz)) = lesson.zip(quiz.filter(|quiz| !quiz.scores.is_empty())) else { return };
        let (right, asked) =
            quiz.scores.iter().fold((0, 0), |sums, score| (sums.0 + score.right, sums.1 + score.asked));
        self.progress.record(lesson.name, self.today, right as f64 >= PASS_MARK * asked as f64);
    }

    /// Goes back to wherever the course sent the reader from.
    pub(super) fn leave_practice(&mut self) {
        match self.practising_for.take() {
            Some(Purpose::Lesson(lesson)) => {
                self.show_beat(lesson.clone(), lesson.beats.len());
                if let Some(run) = self.session.as_mut().and_then(|session| session.lesson_run.as_mut()) {
                    run.is_met = true;
                }
            }
            Some(Purpose::Review(_)) => self.show_section(Section::Front),
            None => {}
        }
    }
}
