//! A lesson in progress. It moves the stepper from beat to beat, and all the stepper's keys still work.

use std::rc::Rc;
use std::time::Duration;

use super::cursor::Cursor;
use super::dispatch::CommandResult;
use super::home::{Home, Section};
use super::lesson_run::{LessonRun, StepperPosition};
use super::level::Goal;
use super::prompt::{PromptKind, type_key};
use super::session::Session;
use crate::learn::course::CourseEntry;
use crate::learn::{Challenge, Condition, Lesson};
use crate::scene::{Fact, Scene, Tone};
use crate::view::input::{Direction, KeyPress};
use crate::view::keymap::{self, Command, Mode};
use crate::view::{App, Overlay, Page};

/// A lesson has gone well if no more questions than this needed a second try or a hint.
const SLIPS_ALLOWED: usize = 1;

impl Session {
    fn position(&self) -> StepperPosition {
        let cursor = self.cursor.as_ref().map(|cursor| cursor.name);
        StepperPosition { steps: [self.root.step, self.level().step], depth: self.inner.len(), cursor }
    }

    /// The lesson, if the stepper is still where the current beat left it.
    pub fn lesson_in_place(&self) -> Option<&LessonRun> {
        let is_free = self.editor.is_none() && self.quiz.is_none() && self.comparison.is_none();
        self.lesson_run.as_ref().filter(|lesson_run| is_free && lesson_run.start_position == self.position())
    }

    /// The lesson, if its page is on the screen.
    pub fn page(&self) -> Option<&LessonRun> {
        self.lesson_run.as_ref().filter(|run| run.is_on_page)
    }

    /// The panes of the page, and a complaint about each that the lesson names but the step lacks.
    pub fn page_scene(&self) -> (Scene, Vec<String>) {
        let picture = self.page().and_then(LessonRun::beat).map(|beat| &beat.picture);
        picture.map(|picture| picture.of(&self.visible_scene(), &self.problem.plan.alphabet)).unwrap_or_default()
    }

    /// The fact that the cursor is on.
    pub fn selected_fact(&self) -> Option<&Fact> {
        self.cursor.as_ref()?.origin.as_ref().map(|(_, fact)| fact)
    }

    /// The step of the other decoder, while two are compared.
    pub fn compared_scene(&self) -> Option<&Scene> {
        self.comparison.as_ref().map(|comparison| &comparison.level.shown.scene)
    }

    fn remember_position(&mut self) {
        let here = self.position();
        if let Some(lesson_run) = &mut self.lesson_run {
            lesson_run.start_position = here;
        }
    }

    /// Notices when the reader's changes have brought about what the beat asks for.
    pub(super) fn check_challenge(&mut self) {
        let Some(lesson_run) = &self.lesson_run else { return };
        let Some(Challenge::Break { condition, .. }) = lesson_run.open_challenge() else { return };
        if !self.is_changed() {
            return;
        }
        // A problem that takes longer than this is not what a lesson asked for.
        self.root.timeline.wait_at_most(Duration::from_millis(200));
        if self.root.timeline.is_complete() && condition.holds(&self.problem) {
            self.editor = None;
            self.complete_challenge("You did it.", Tone::Good);
        }
    }

    fn complete_challenge(&mut self, feedback: &'static str, tone: Tone) {
        self.root.timeline.wait();
        self.inner.clear();
        // A value that was to be changed is shown where it is made.
        let made = match self.lesson_run.as_ref().and_then(LessonRun::open_challenge) {
            Some(Challenge::Break { condition: Condition::Value { name, .. }, .. }) => {
                self.root.timeline.find_typed(name)
            }
            _ => None,
        };
        self.go(made.map_or(Goal::End, |(step, _)| Goal::Step(step)));
        self.remember_position();
        if let Some(lesson_run) = &mut self.lesson_run {
            lesson_run.mark_as_met(feedback.into(), tone);
            lesson_run.is_on_page = lesson_run.lesson.has_pages;
        }
    }
}

impl App {
    /// Opens a lesson where the reader left it.
    pub fn learn(&mut self, lesson: Lesson) {
        let index = self.progress.beat_of(&lesson.name).min(lesson.beats.len() - 1);
        self.show_beat(Rc::new(lesson), index);
    }

    pub(super) fn learn_listed(&mut self, listing: &CourseEntry) -> CommandResult {
        self.learn(listing.lesson().map_err(|error| error.brief())?);
        Ok(None)
    }

    /// Lists the lessons, at the one that is due.
    pub fn show_course(&mut self) {
        let mut home = Home::new(Section::Course, self);
        home.select(self.progress.due().map_or(0, |due| due.number - 1));
        self.home = Some(home);
    }

    /// Goes to a beat of the open lesson.
    pub fn turn_to(&mut self, index: usize) {
        if let Some(lesson_run) = self.session.as_mut().and_then(|session| session.lesson_run.take()) {
            self.show_beat(lesson_run.lesson, index);
        }
    }

    pub fn show_beat(&mut self, lesson: Rc<Lesson>, index: usize) {
        let is_end = index >= lesson.beats.len();
        let beat = &lesson.beats[index.min(lesson.beats.len() - 1)];
        self.home = None;
        let session = self.open_session(Session::new(beat.problem.clone(), self.executor));
        session.root.timeline.wait();
        session.go(Goal::Step(beat.step));
        let keys = if is_end { &[] } else { &beat.keys[..] };
        for key in keys.iter().filter_map(|name| keymap::parse(name)) {
            self.handle_key(key);
            if let Some(session) = &self.session {
                session.level().timeline.wait();
            }
        }
        if lesson.listing().is_some() {
            self.note_place(&lesson.name, index, is_end);
        }
        let Some(session) = &mut self.session else { return };
        if !is_end && let Some(fact) = &beat.point {
            session.cursor = Some(Cursor::on(fact.name, session.level()));
        }
        session.lesson_run = Some(LessonRun::new(lesson, index, session.position(), self.seed));
    }

    fn note_place(&mut self, name: &str, index: usize, is_end: bool) {
        let progress = &mut self.progress;
        if progress.lesson != name || index == 0 {
            progress.slips = 0;
        }
        // The end is also shown after each practice, which keeps its own record.
        if is_end && progress.beat_of(name) > 0 {
            progress.record(name, self.today, progress.slips <= SLIPS_ALLOWED);
        }
        progress.finished.extend(is_end.then(|| name.into()));
        (progress.lesson, progress.beat) = (name.into(), if is_end { 0 } else { index });
    }

    pub(super) fn in_lesson(&mut self, command: Command, key: KeyPress) -> CommandResult {
        let Some(session) = &mut self.session else { return Ok(None) };
        let is_in_place = session.lesson_in_place().is_some();
        let Some(run) = &mut session.lesson_run else { return Ok(None) };
        let (lesson, index, has_slipped) = (run.lesson.clone(), run.index, run.has_slipped);
        match (command, run.mode(), run.open_challenge()) {
            (Command::Calculator, ..) => return self.prompt(PromptKind::Calculator, ""),
            (Command::Toggle(_), ..) => return self.open(Overlay::Page(Page::LessonMethods, 0)),
            (Command::Back, ..) => self.go_home(),
            (Command::Explore, ..) if run.is_on_page => run.is_on_page = false,
            (Command::Edit | Command::Form | Command::Prompt, ..) => {
                run.is_on_page = false;
                return self.in_stepper(command, key);
            }
            (Command::Explore | Command::PreviousBeat, ..) if lesson.has_pages && !run.is_on_page => {
                self.return_to_page()
            }
            (Command::Explore, ..) => {}
            (Command::Go(Direction::Left), ..) if !run.input.value().is_empty() => type_key(run.line(false), key),
            (Command::PreviousBeat | Command::Go(Direction::Left), ..) => {
                self.show_beat(lesson, index.saturating_sub(is_in_place.into()))
            }
            (Command::Go(direction), ..) => run.move_by(if direction == Direction::Up { -1 } else { 1 }),
            (Command::Tab, ..) => run.hint(),
            (Command::Accept, Some(Mode::Predicting), _) => run.answer(),
            (Command::Accept, ..) if run.is_practice_due() => return self.practise_for(lesson),
            (Command::Practise, ..) => return self.practise_for(lesson),
            (_, Some(Mode::LessonEnd), _) => match self.lesson_after(&lesson) {
                Some(next) => return self.learn_listed(next),
                None => self.show_course(),
            },
            (_, _, Some(Challenge::Break { broken, .. })) => {
                let broken = (**broken).clone();
                session.change_at(broken, Goal::End);
                session.complete_challenge("Here is one way.", Tone::Marked);
            }
            _ => self.show_beat(lesson, index + 1),
        }
        let run = self.session.as_ref().and_then(|session| session.lesson_run.as_ref());
        self.progress.slips +=
            usize::from(!has_slipped && run.is_some_and(|run| run.has_slipped && run.lesson.listing().is_some()));
        Ok(None)
    }

    /// Puts the stepper back where the beat had it. A question that has been answered stays answered.
    fn return_to_page(&mut self) {
        let Some(old) = self.session.as_mut().and_then(|session| session.lesson_run.take()) else { return };
        let is_question = !matches!(old.beat().and_then(|beat| beat.challenge.as_ref()), Some(Challenge::Break { .. }));
        self.show_beat(old.lesson, old.index);
        if let Some(run) = self.session.as_mut().and_then(|session| session.lesson_run.as_mut()).filter(|_| is_question)
        {
            (run.is_met, run.feedback) = (old.is_met, old.feedback);
        }
    }

    /// The lesson that follows one: the next on the way to the reader's goal, or else the next of the course.
    pub fn lesson_after(&self, lesson: &Lesson) -> Option<&'static CourseEntry> {
        if self.progress.way().is_empty() { lesson.next() } else { lesson.listing().and(self.progress.due()) }
    }
}
