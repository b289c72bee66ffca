//! The app's state and screens: events go in, and a picture and effects come out.
//!
//! Nothing here uses a terminal, a thread, a clock or a file system, and clippy holds that. A front end supplies:
//!
//! - the reader's input, through [`App::handle`];
//! - the time that has passed, through [`App::tick`];
//! - an [`Executor`] for long jobs;
//! - whatever each [`Effect`] asks for.

pub mod chart;
pub mod frames;
pub mod input;
pub mod keymap;
pub mod proofread;
mod screens;
mod state;
#[cfg(test)]
#[allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "the tests are a front end")]
mod tests;

use std::time::Duration;

use crate::draw::painter::{Painter, Picture};
use crate::draw::theme::Theme;
use input::Event;
use ratatui::layout::Rect;
use state::form::Form;
use state::home::{Home, Section};
pub use state::level::Goal;
pub use state::motion::FRAME as MOTION_FRAME;
use state::prompt::{History, Prompt};
use state::recent::RecentProblem;
use state::review::Purpose;
pub use state::session::Session;

use crate::learn::Progress;
use crate::learn::glossary::Entry;
use crate::problem::{Keys, Problem};
use crate::scene::Tone;
use crate::text::{Text, sanitize_line};
use crate::timeline::{Executor, Outcome};

/// Something that the app asks the front end to do.
#[derive(Clone, Debug)]
pub enum Effect {
    Quit,
    Suspend,
    Copy(String),
    Write(Box<WriteRequest>),
}

#[derive(Clone, Debug)]
pub struct WriteRequest {
    /// As the reader typed it.
    pub file_name: String,
    pub problem: Problem,
    /// For an export, the step that is on the screen. `None` saves the problem file.
    pub export: Option<usize>,
    pub overwrite: bool,
}

/// A dialog that is drawn over the screen and receives the keys.
pub(crate) enum Overlay {
    Page(Page, usize),
    Prompt(Prompt),
    Form(Box<Form>),
    Confirm(Box<WriteRequest>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Page {
    /// The glossary entries for the current step.
    Terms,
    Entries(Vec<&'static Entry>),
    Help,
    Method,
    /// The methods that the lesson has stated so far.
    LessonMethods,
    Log,
    Working,
}

pub struct App {
    pub theme: Theme,
    pub area: Rect,
    pub session: Option<Session>,
    /// The home screen. While it is open, it hides the session.
    home: Option<Home>,
    overlay: Option<Overlay>,
    /// A sanitized message that replaces the key bar until the next key.
    notice: Option<(String, Tone)>,
    history: History,
    /// The reader's own problems, other than the open one.
    recent: Vec<RecentProblem>,
    /// The example that was last opened from the list. Going back selects it again.
    last_example: Option<&'static str>,
    pub progress: Progress,
    /// The date, in days from 1 January 1970.
    pub today: u64,
    practising_for: Option<Purpose>,
    /// The seed for random problems and errors.
    pub seed: u64,
    /// Whether the app was opened from a chart or a list of frames. Going back then quits it.
    pub is_nested: bool,
    executor: &'static dyn Executor,
    /// Goes up each time that the reader opens or leaves a problem, so that the latest can be listed first.
    visits: u64,
    /// Whether the last click was on the timeline, so that dragging moves along it.
    is_scrubbing: bool,
}

impl App {
    /// Opens on a problem, or else on the home screen.
    pub fn new(problem: Option<Problem>, theme: Theme, size: (u16, u16), executor: &'static dyn Executor) -> App {
        App::resuming(problem, theme, size, executor, Default::default())
    }

    /// The same, for a reader who has begun the course, on some [day](App::today).
    pub fn resuming(
        problem: Option<Problem>,
        theme: Theme,
        (width, height): (u16, u16),
        executor: &'static dyn Executor,
        (progress, today): (Progress, u64),
    ) -> App {
        let session = problem.map(|problem| Session::new(problem, executor));
        let mut app = App {
            theme,
            area: Rect::new(0, 0, width, height),
            session,
            home: None,
            last_example: None,
            progress,
            today,
            practising_for: None,
            overlay: None,
            notice: None,
            history: Default::default(),
            recent: Vec::new(),
            seed: 0,
            is_nested: false,
            executor,
            visits: 0,
            is_scrubbing: false,
        };
        if app.session.is_none() {
            app.show_section(Section::Front);
        }
        app
    }

    /// The theme, with the letters that the open problem uses.
    pub fn theme(&self) -> Theme {
        match &self.session {
            Some(session) => Theme { letters: session.problem.letters, ..self.theme },
            None => self.theme,
        }
    }

    /// The open session, unless the home screen is in front of it.
    fn visible_session(&self) -> Option<&Session> {
        if self.home.is_none() { self.session.as_ref() } else { None }
    }

    pub fn picture(&self) -> Picture {
        let mut painter = Painter::new(self.area, self.theme());
        screens::draw(&mut painter, self);
        painter.finish()
    }

    /// The main picture of the step alone, or the pane that the reader has zoomed into. Without a size, it gets the
    /// one that suits it.
    pub fn figure(&self, size: Option<(u16, u16)>) -> Option<Picture> {
        screens::figure(self.session.as_ref()?, size, self.theme())
    }

    pub fn handle(&mut self, event: Event) -> Option<Effect> {
        match event {
            Event::Key(key) => {
                self.notice = None;
                return self.handle_key(key);
            }
            Event::Paste(text) => self.paste(&text),
            Event::Click(pointer) => return self.click(pointer),
            Event::Drag(pointer) => self.drag(pointer),
            Event::Scroll(pointer, direction) => self.scroll(pointer, direction),
            Event::Resize(width, height) => self.area = Rect::new(0, 0, width, height),
        }
        None
    }

    /// Opens the form on some keys. If they are ambiguous, the form asks what is meant.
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

    /// Adds text to the explanation of the current step.
    pub fn annotate(&mut self, text: Text) {
        if let Some(session) = &mut self.session {
            session.wait_until_idle();
            session.annotation = Some((session.root.step, text));
        }
    }

    pub fn notify(&mut self, message: impl Into<String>, tone: Tone) {
        self.notice = Some((sanitize_line(&message.into()), tone));
    }

    /// Asks whether a file that exists may be replaced.
    pub fn confirm(&mut self, request: Box<WriteRequest>) {
        self.overlay = Some(Overlay::Confirm(request));
    }

    /// How soon [`tick`](App::tick) is due, if anything moves by itself.
    pub fn next_tick(&self) -> Option<Duration> {
        let session = self.visible_session()?;
        let next_frame = (self.theme.has_motion && session.is_moving()).then_some(MOTION_FRAME);
        session.next_tick(self.overlay.is_none()).into_iter().chain(next_frame).min()
    }

    /// Tells the app how much time has passed since the last tick.
    pub fn tick(&mut self, elapsed: Duration) {
        let may_play = self.overlay.is_none();
        if let Some(session) = &mut self.session {
            session.tick(elapsed, may_play);
        }
    }

    /// Waits for all background work, so that the picture does not depend on the machine's speed.
    pub fn wait_until_idle(&mut self) {
        if let Some(session) = &mut self.session {
            session.wait_until_idle();
        }
    }
}
