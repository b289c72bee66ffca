//! The app: keys in, a picture and effects out. It does no input or output of its own.

pub mod chart;
pub mod frames;
pub mod keymap;
mod screens;
mod state;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use crate::draw::painter::{Painter, Picture};
use crate::draw::theme::Theme;
use crossterm::event::{Event, KeyEventKind};
use ratatui::layout::Rect;
use state::form::Form;
use state::home::{Home, Shelf};
use state::kept::Kept;
pub use state::level::Goal;
use state::prompt::{History, Prompt};
pub use state::session::Session;

use crate::learn::glossary::Entry;
use crate::learn::{Lesson, Progress};
use crate::problem::{Keys, Problem};
use crate::scene::Tone;
use crate::text::{Text, sanitize_line};
use crate::timeline::Outcome;

/// What the app asks of the world outside it.
#[derive(Clone, Debug)]
pub enum Effect {
    Quit,
    Suspend,
    Copy(String),
    Write(Box<Writing>),
}

#[derive(Clone, Debug)]
pub struct Writing {
    pub path: PathBuf,
    pub problem: Problem,
    /// The step on the screen, if this is an export; none to save the problem file.
    pub export: Option<usize>,
    pub overwrite: bool,
}

/// What lies over the screen and has the keyboard.
pub(crate) enum Overlay {
    Page(Page, usize),
    Prompt(Prompt),
    Form(Box<Form>),
    Confirm(Box<Writing>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Page {
    /// The glossary, for the step in hand.
    Terms,
    Entries(Vec<&'static Entry>),
    Help,
    Method,
    Working,
}

pub struct App {
    pub theme: Theme,
    pub area: Rect,
    pub session: Option<Session>,
    /// In front of the session, while there is one.
    home: Option<Home>,
    overlay: Option<Overlay>,
    /// A message that stands in place of the key bar until the next key. It is ready to show, but for ASCII.
    notice: Option<(String, Tone)>,
    history: History,
    /// The reader's own problems, other than the open one.
    kept: Vec<Kept>,
    /// The example that was last opened from the list, to which going back leads.
    browsed: Option<&'static str>,
    pub progress: Progress,
    /// The lesson that waits while its practice is taken.
    practising_for: Option<Rc<Lesson>>,
    /// Varies the problems and the errors that are drawn.
    pub seed: u64,
    /// Whether it was opened from another screen, to which going back leads.
    pub is_guest: bool,
}

impl App {
    /// Opens on a problem, or else on the home screen.
    pub fn new(problem: Option<Problem>, theme: Theme, size: (u16, u16)) -> App {
        App::resuming(problem, theme, size, Progress::default())
    }

    /// The same, for a reader who has begun the course.
    pub fn resuming(problem: Option<Problem>, theme: Theme, (width, height): (u16, u16), progress: Progress) -> App {
        let session = problem.map(Session::new);
        let mut app = App {
            theme,
            area: Rect::new(0, 0, width, height),
            session,
            home: None,
            browsed: None,
            progress,
            practising_for: None,
            overlay: None,
            notice: None,
            history: Default::default(),
            kept: Vec::new(),
            seed: 0,
            is_guest: false,
        };
        if app.session.is_none() {
            app.show_shelf(Shelf::Front);
        }
        app
    }

    /// With the letters of the open problem.
    pub fn theme(&self) -> Theme {
        self.session.iter().fold(self.theme, |theme, session| Theme { letters: session.problem.letters, ..theme })
    }

    pub fn picture(&self) -> Picture {
        let mut painter = Painter::new(self.area, self.theme());
        screens::draw(&mut painter, self);
        painter.finish()
    }

    pub fn handle(&mut self, event: Event) -> Option<Effect> {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                return self.press(key);
            }
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(mouse) => self.point(mouse),
            Event::Resize(width, height) => self.area = Rect::new(0, 0, width, height),
            _ => {}
        }
        None
    }

    /// Opens the form on some keys, which asks any question that they raise.
    pub fn open_form(&mut self, keys: Keys) {
        self.overlay = Some(Overlay::Form(Box::new(Form::new(keys))));
    }

    /// Goes to a place in the open problem.
    pub fn go(&mut self, goal: Goal) {
        if let Some(session) = &mut self.session {
            session.go(goal);
        }
    }

    /// How the open problem ends, if that is known yet.
    pub fn outcome(&self) -> Option<Outcome> {
        Some(self.session.as_ref()?.root.timeline.report()?.outcome)
    }

    /// Adds text to the explanation of the step in hand.
    pub fn annotate(&mut self, text: Text) {
        if let Some(session) = &mut self.session {
            session.settle();
            session.annotation = Some((session.root.step, text));
        }
    }

    pub fn notify(&mut self, message: impl Into<String>, tone: Tone) {
        self.notice = Some((sanitize_line(&message.into()), tone));
    }

    /// Asks whether a file that exists may be replaced.
    pub fn confirm(&mut self, writing: Box<Writing>) {
        self.overlay = Some(Overlay::Confirm(writing));
    }

    /// How soon [`tick`](App::tick) is due, if anything moves by itself.
    pub fn next_tick(&self) -> Option<Duration> {
        self.session.as_ref().filter(|_| self.home.is_none())?.next_tick(self.overlay.is_none())
    }

    pub fn tick(&mut self) {
        let may_play = self.overlay.is_none();
        if let Some(session) = &mut self.session {
            session.tick(may_play);
        }
    }

    /// Waits for all background work, so that the picture does not depend on the machine's speed.
    pub fn settle(&mut self) {
        self.session.iter_mut().for_each(Session::settle);
    }
}
