//! A lesson in progress. It moves the stepper from beat to beat, and all the stepper's keys still work.

use std::mem;
use std::rc::Rc;
use std::time::Duration;

use tui_input::Input;

use super::cursor::Cursor;
use super::dispatch::CommandResult;
use super::home::{Home, Section};
use super::level::Goal;
use super::prompt::PromptKind;
use super::session::Session;
use crate::learn::course::CourseEntry;
use crate::learn::{Beat, Challenge, Condition, Lesson, Prediction};
use crate::scene::{Fact, Name, Scene, Tone};
use crate::study::check::{self, Judgement};
use crate::study::topics::Draw;
use crate::text::Text;
use crate::view::App;
use crate::view::keymap::{self, Command, Mode};

/// Where the stepper is, closely enough to tell whether the reader has moved.
#[derive(Clone, Copy, Default, PartialEq)]
struct StepperPosition {
    steps: [usize; 2],
    depth: usize,
    cursor: Option<Option<Name>>,
}

/// A lesson, and the reader's place in it.
pub struct LessonRun {
    pub lesson: Rc<Lesson>,
    /// One past the last beat is the lesson's end.
    pub index: usize,
    pub input: Input,
    /// Whether the line still holds a wrong answer, untouched.
    holds_wrong_answer: bool,
    hints: usize,
    pub feedback: Option<(Text, Tone)>,
    /// Whether the beat's challenge is met, or at the end whether the practice was taken.
    pub is_met: bool,
    start_position: StepperPosition,
}

impl LessonRun {
    pub fn beat(&self) -> Option<&Beat> {
        self.lesson.beats.get(self.index)
    }

    pub fn open_challenge(&self) -> Option<&Challenge> {
        if self.is_met { None } else { self.beat()?.challenge.as_ref() }
    }

    pub fn prediction(&self) -> Option<&Prediction> {
        if let Some(Challenge::Predict(prediction)) = self.open_challenge() { Some(prediction) } else { None }
    }

    /// The mode, if the lesson has the keyboard to itself.
    pub fn mode(&self) -> Option<Mode> {
        match (self.beat(), self.open_challenge()) {
            (None, _) => Some(Mode::LessonEnd),
            (_, Some(Challenge::Predict(_) | Challenge::Choose { .. })) => Some(Mode::Predicting),
            _ => None,
        }
    }

    pub fn is_practice_due(&self) -> bool {
        self.lesson.practice.is_some() && !self.is_met
    }

    /// The input field. A wrong answer can still be edited, but typing a new character replaces it.
    pub fn line(&mut self, for_new_text: bool) -> &mut Input {
        if mem::take(&mut self.holds_wrong_answer) && for_new_text {
            self.input.reset();
        }
        &mut self.input
    }

    fn mark_as_met(&mut self, feedback: Text, tone: Tone) {
        (self.is_met, self.feedback) = (true, Some((feedback, tone)));
    }

    fn answer(&mut self) {
        let (lesson, typed) = (self.lesson.clone(), self.input.value().trim());
        let beat = &lesson.beats[self.index];
        let complaint: Text = match &beat.challenge {
            _ if typed.is_empty() => "Make a guess: a wrong one costs nothing, and Tab helps.".into(),
            Some(Challenge::Predict(asked)) => match check::named(&beat.problem, &asked.name, typed) {
                Ok(Judgement::Right(_)) => return self.mark_as_met("Right.".into(), Tone::Good),
                Ok(Judgement::Wrong { mismatch, slip }) => {
                    let mismatch = mismatch.map(|mismatch| text!(" Look at {}.", mismatch.what)).unwrap_or_default();
                    text!("Not yet.{mismatch} {}", slip.unwrap_or("Try again, or press Tab for a hint.".into()))
                }
                Err(mistake) => text!("That cannot be read: {}.", Text::quoted(&mistake.message)),
            },
            Some(Challenge::Choose { choices, right }) => {
                let by_words = || choices.iter().position(|choice| choice.plain().eq_ignore_ascii_case(typed));
                let by_number = (0..choices.len()).find(|i| typed.parse() == Ok(i + 1));
                match by_number.or_else(by_words) {
                    Some(chosen) if chosen == *right => {
                        return self.mark_as_met(text!("Right: {}.", choices[chosen]), Tone::Good);
                    }
                    Some(_) => "Not that one. Try again, or press Tab to be told.".into(),
                    None => text!("Type a number from 1 to {}.", choices.len()),
                }
            }
            _ => return,
        };
        (self.feedback, self.holds_wrong_answer) = (Some((complaint, Tone::Bad)), true);
    }

    /// The rule, then the numbers put in, then the answer.
    fn hint(&mut self) {
        let fact = self.prediction().and_then(|asked| asked.fact.as_ref());
        let rule = fact.and_then(|fact| Some(text!("The rule: {} {}", fact.lead(), fact.rule()?)));
        let numbers = fact.and_then(|fact| Some(text!("With the numbers: {}", fact.numbers()?)));
        let hint = rule.into_iter().chain(numbers).nth(self.hints);
        self.hints += 1;
        let answer = match (hint, self.open_challenge()) {
            (Some(hint), _) => return self.feedback = Some((hint, Tone::Marked)),
            (_, Some(Challenge::Predict(asked))) => text!("It is {}.", asked.value.text(16)),
            (_, Some(Challenge::Choose { choices, right })) => text!("The answer: {}.", choices[*right]),
            _ => return,
        };
        self.mark_as_met(answer, Tone::Marked);
    }
}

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
            self.complete_challenge("You did it. u undoes your change.", Tone::Good);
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
            (self.progress.lesson, self.progress.beat) = (lesson.name.clone(), if is_end { 0 } else { index });
            if is_end {
                self.progress.finished.insert(lesson.name.clone());
            }
        }
        let Some(session) = &mut self.session else { return };
        if !is_end && let Some(fact) = &beat.point {
            session.cursor = Some(Cursor::on(fact.name, session.level()));
        }
        let (input, start_position) = (Input::default(), session.position());
        session.lesson_run = Some(LessonRun {
            lesson,
            index,
            input,
            holds_wrong_answer: false,
            hints: 0,
            feedback: None,
            is_met: false,
            start_position,
        });
    }

    /// Comes back from a lesson's practice to its end.
    pub(super) fn resume_lesson(&mut self) {
        let Some(lesson) = self.practising_for.take() else { return };
        self.show_beat(lesson.clone(), lesson.beats.len());
        if let Some(Session { lesson_run: Some(lesson_run), .. }) = &mut self.session {
            lesson_run.is_met = true;
        }
    }

    pub(super) fn in_lesson(&mut self, command: Command) -> CommandResult {
        let Some(session) = &mut self.session else { return Ok(None) };
        let is_in_place = session.lesson_in_place().is_some();
        let Some(lesson_run) = &mut session.lesson_run else { return Ok(None) };
        let (lesson, index) = (lesson_run.lesson.clone(), lesson_run.index);
        match (command, lesson_run.mode(), lesson_run.open_challenge()) {
            (Command::Calculator, ..) => return self.prompt(PromptKind::Calculator, ""),
            (Command::Back, ..) => self.go_home(),
            (Command::PreviousBeat, ..) => self.show_beat(lesson, index.saturating_sub(is_in_place.into())),
            (Command::Tab, ..) => lesson_run.hint(),
            (Command::Accept, Some(Mode::Predicting), _) => lesson_run.answer(),
            (Command::Accept, ..) if lesson_run.is_practice_due() => return self.in_lesson(Command::Practise),
            (Command::Practise, ..) => {
                let draw =
                    Draw { topic: lesson.practice.ok_or("this lesson has no practice")?, level: 1, seed: self.seed };
                self.seed = self.seed.wrapping_add(1);
                self.practise(Some((draw.problem(), Some(draw))));
                self.practising_for = Some(lesson);
            }
            (_, Some(Mode::LessonEnd), _) => match lesson.next() {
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
        Ok(None)
    }
}
