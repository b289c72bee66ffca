//! Sends each key to the mode that has the keyboard.

use super::form::Form;
use super::lesson_run::LessonRun;
use super::prompt::{Prompt, PromptKind, type_key, type_text};
use super::session::Session;
use crate::problem::Key;
use crate::scene::Tone;
use crate::view::input::{KeyCode, KeyPress};
use crate::view::keymap::{self, Command, Mode};
use crate::view::{App, Effect, Overlay, Page};

/// An effect, or a reason why nothing was done.
pub type CommandResult = Result<Option<Effect>, String>;

pub fn require(condition: bool, reason: &str) -> CommandResult {
    if condition { Ok(None) } else { Err(reason.into()) }
}

impl App {
    pub fn mode(&self) -> Mode {
        match self.overlay {
            Some(Overlay::Page(..)) => Mode::Dialog,
            Some(Overlay::Prompt(_)) => Mode::Typing,
            Some(Overlay::Form(ref form)) if form.chosen.is_some() => Mode::Choosing,
            Some(Overlay::Form(_)) => Mode::Form,
            Some(Overlay::Confirm(_)) => Mode::Confirm,
            None => self.mode_beneath(),
        }
    }

    pub fn mode_beneath(&self) -> Mode {
        let lesson_run = self.visible_session().and_then(|session| session.lesson_run.as_ref());
        if let Some(mode) = lesson_run.and_then(LessonRun::mode) {
            return mode;
        }
        match (&self.home, &self.session) {
            (None, Some(Session { quiz: Some(_), .. })) => Mode::Practice,
            (None, Some(Session { editor: Some(_), .. })) => Mode::Editing,
            (None, Some(Session { cursor: Some(_), .. })) => Mode::Cursor,
            (None, Some(_)) => Mode::Stepping,
            _ => Mode::Home,
        }
    }

    pub(in crate::view) fn handle_key(&mut self, key: KeyPress) -> Option<Effect> {
        let done = match (keymap::command(self.mode(), key), self.mode()) {
            (Some(Command::Quit), _) => Ok(Some(Effect::Quit)),
            (Some(Command::Suspend), _) => Ok(Some(Effect::Suspend)),
            (Some(Command::Help), _) => self.open(Overlay::Page(Page::Help, 0)),
            (Some(Command::Define), _) => self.open(Overlay::Page(Page::Terms, 0)),
            (Some(Command::Accept), Mode::Cursor)
                if self.session.as_ref().and_then(Session::lesson_in_place).is_some() =>
            {
                self.in_lesson(Command::NextBeat, key)
            }
            (Some(command @ (Command::NextBeat | Command::PreviousBeat | Command::Explore)), _)
            | (Some(command), Mode::Reading | Mode::Predicting | Mode::LessonEnd) => self.in_lesson(command, key),
            (Some(command), Mode::Stepping | Mode::Cursor) => self.in_stepper(command, key),
            (Some(command), Mode::Editing) => self.edit(command),
            (Some(command), Mode::Practice) => self.in_practice(command),
            (Some(command), Mode::Home) => self.in_home(command),
            (Some(command), _) => self.in_overlay(command),
            (None, _) => self.type_key(key),
        };
        if let Some(session) = &mut self.session {
            session.check_challenge();
            session.poll_jobs();
        }
        done.unwrap_or_else(|reason| {
            self.notify(reason, Tone::Bad);
            None
        })
    }

    pub(super) fn open(&mut self, overlay: Overlay) -> CommandResult {
        self.overlay = Some(overlay);
        Ok(None)
    }

    pub(super) fn prompt(&mut self, kind: PromptKind, text: &str) -> CommandResult {
        self.open(Overlay::Prompt(Prompt::new(kind, text)))
    }

    fn type_key(&mut self, key: KeyPress) -> CommandResult {
        match (self.mode(), &mut self.overlay, &mut self.session, key.code) {
            (_, Some(Overlay::Prompt(prompt)), ..) => type_key(&mut prompt.input, key),
            (Mode::Form, Some(Overlay::Form(form)), ..) => {
                type_key(form.line(key.is_char() && !key.control), key);
                form.commit();
            }
            (Mode::Practice, _, Some(Session { quiz: Some(quiz), .. }), _) => {
                type_key(quiz.line(key.is_char()), key);
            }
            (Mode::Predicting, _, Some(Session { lesson_run: Some(lesson_run), .. }), _) => {
                type_key(lesson_run.line(key.is_char()), key);
            }
            (Mode::Editing, .., KeyCode::Char(c)) if c.is_alphanumeric() => return self.retype(c),
            _ => {}
        }
        self.follow_search();
        Ok(None)
    }

    /// Pastes into the active text field. If there is none, the text is taken as a new word or a new problem.
    pub(in crate::view) fn paste(&mut self, text: &str) {
        let visible_session = if self.home.is_none() { self.session.as_mut() } else { None };
        match (&mut self.overlay, visible_session) {
            (Some(Overlay::Prompt(prompt)), _) => type_text(&mut prompt.input, text),
            (Some(Overlay::Form(form)), _) => form.paste(text),
            (Some(_), _) => {}
            (None, Some(Session { quiz: Some(quiz), .. })) => type_text(quiz.line(true), text),
            (None, Some(Session { lesson_run: Some(lesson_run), .. }))
                if lesson_run.mode() == Some(Mode::Predicting) =>
            {
                type_text(lesson_run.line(true), text)
            }
            (None, Some(session)) if session.page().is_some() => {}
            (None, session) => {
                let of_session = session.map(|session| Form::new(session.problem.keys().without(&[Key::Received])));
                let mut form = of_session.unwrap_or_else(Form::blank);
                form.paste(text);
                self.overlay = Some(Overlay::Form(Box::new(form)));
            }
        }
        self.follow_search();
    }

    fn follow_search(&mut self) {
        if let Some(Overlay::Prompt(Prompt { kind: PromptKind::Search, input, .. })) = &self.overlay
            && let Some(home) = self.home.as_mut().filter(|home| home.search != input.value())
        {
            home.search = input.value().into();
            home.select(0);
        }
    }
}
