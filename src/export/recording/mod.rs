//! Recordings. A `Player` runs the app, and each format receives its screenshots. Nothing depends on a clock, so the
//! same command gives the same bytes.

pub mod cast;
#[cfg(feature = "gif")]
pub mod gif;
pub mod page;
mod screenshot;
pub mod script;

use std::time::Duration;
use std::{io, mem};

pub use screenshot::Screenshot;
use script::Action;

use super::{Detail, Options, input_error, tour};
use crate::text::{Text, counted};
use crate::view::input::{Event, KeyCode};
use crate::view::{App, Goal, MOTION_FRAME, Session};

/// The seconds allowed for a glance, a word of prose, a line of working, a typed letter and a key press.
const GLANCE: f64 = 0.6;
const WORD: f64 = 0.22;
const WORKING: f64 = 0.9;
const LETTER: f64 = 0.12;
const PRESS: f64 = 1.2;
/// A caption is read while the eye also looks at what it speaks of.
const CAPTION_WORD: f64 = 0.33;

/// A tour has about this many screens, and lasts at most so many seconds.
const TOUR_SCREENS: usize = 32;
const TOUR_SECONDS: f64 = 54.0;
/// The longest time for one screen of a tour.
const TOUR_PAUSE: f64 = 4.0;

/// Receives each screenshot, with the number of seconds for which it is shown.
type Sink<'a> = &'a mut dyn FnMut(&mut Screenshot, f64) -> io::Result<()>;

/// The stepper, and all that is to be shown on it.
pub struct Recording {
    pub title: String,
    pub first: Screenshot,
    /// Without a script, the steps to show.
    steps: Vec<usize>,
    script: Vec<Action>,
    with_inner: bool,
    /// Whether the steps are a tour, which shares its time equally among them.
    is_tour: bool,
    pace: f64,
}

impl Recording {
    pub fn new(app: App, title: String, options: &Options) -> io::Result<Recording> {
        let script = options.keys.clone().unwrap_or_default();
        let (mut steps, is_tour) = (Vec::new(), options.keys.is_none() && options.detail.is_none());
        if let Some(session) = &app.session {
            let timeline = &session.level().timeline;
            let all = options.steps(timeline)?;
            steps = match options.keys {
                None if is_tour => tour::steps(timeline, options.range(timeline)?, TOUR_SCREENS),
                None => all.collect(),
                Some(_) => vec![options.step.or(options.from.as_ref().and(all.into_iter().next())).unwrap_or(0)],
            };
        }
        let captions =
            script.iter().filter_map(|action| if let Action::Say(said) = action { Some(said) } else { None });
        let first = Screenshot::new(app, captions, options.size.is_some());
        let with_inner = options.detail == Some(Detail::Inner) && options.keys.is_none();
        Ok(Recording { title, first, steps, script, with_inner, is_tour, pace: options.pace.unwrap_or(1.0) })
    }

    /// Refuses a recording with more screens than the format can reasonably hold.
    pub fn at_most(self, most: usize) -> io::Result<Recording> {
        let count = self.steps.len() + self.script.iter().map(|action| action.keys().len()).sum::<usize>();
        let advice = "choose a part with --from and --to, or add --detail stages";
        if count <= most {
            Ok(self)
        } else {
            Err(input_error(format!("{} are above the limit of {most}: {advice}", counted(count, "screen"))))
        }
    }

    pub fn play(self, sink: Sink) -> io::Result<()> {
        let pause = self.is_tour.then(|| TOUR_PAUSE.min(TOUR_SECONDS / self.steps.len() as f64));
        let mut player =
            Player { shot: self.first, sink, pace: self.pace, pause, read: Text::default(), is_caption_unread: false };
        let mut actions = self.script.iter().peekable();
        let needs_no_key = |action: &&Action| matches!(action, Action::Say(_) | Action::Point(_) | Action::Go(_));
        for step in self.steps {
            player.shot.app.go(Goal::Step(step));
            player.session().into_iter().for_each(Session::start_moving);
            if !actions.peek().is_some_and(|first| needs_no_key(first) || matches!(first, Action::Beat(_))) {
                player.show(self.with_inner)?;
            }
        }
        while let Some(action) = actions.next() {
            player.perform(action)?;
            // A caption and its pointing come up together.
            let is_joined = matches!(
                (action, actions.peek()),
                (Action::Go(_), Some(Action::Say(_) | Action::Point(_)))
                    | (Action::Say(_), Some(Action::Point(_)))
                    | (Action::Point(_), Some(Action::Say(_)))
            );
            if needs_no_key(&action) && !is_joined {
                player.capture(None, PRESS)?;
            }
        }
        Ok(())
    }
}

struct Player<'a> {
    shot: Screenshot,
    sink: Sink<'a>,
    pace: f64,
    /// The time for each screen, if it does not depend on the text.
    pause: Option<f64>,
    /// The last explanation that the viewer was given time to read.
    read: Text,
    /// Whether the caption is yet to be read.
    is_caption_unread: bool,
}

impl Player<'_> {
    fn session(&mut self) -> Option<&mut Session> {
        self.shot.app.session.as_mut()
    }

    /// Takes a screenshot. It is shown for `least` seconds, or longer if its new text needs more time to read.
    fn capture(&mut self, key: Option<&str>, least: f64) -> io::Result<()> {
        self.shot.app.wait_until_idle();
        self.shot.key = key.map(Into::into);
        let words = |text: &str| text.split_whitespace().count() as f64;
        let mut reading = 0.0;
        if let Some(session) = &self.shot.app.session {
            let scene = &session.level().shown.scene;
            let notes = if self.read.is_empty() && session.level().step == 0 { session.problem.notes() } else { None };
            let is_new = mem::replace(&mut self.read, scene.why.clone()) != scene.why;
            reading = WORD * (f64::from(is_new) * words(&scene.why.plain()) + words(&notes.unwrap_or_default()));
            reading += WORKING * if key.is_none() { scene.facts.len().min(4) as f64 } else { 0.0 };
        }
        // If there is a caption, the viewer reads that and not the explanation.
        if !self.shot.caption.is_empty() {
            reading = if mem::take(&mut self.is_caption_unread) {
                CAPTION_WORD * words(&self.shot.caption.plain())
            } else {
                0.0
            };
        }
        let seconds = self.pace * self.pause.unwrap_or(least.max(GLANCE.min(least) + reading));
        let moved = self.capture_motion(seconds)?;
        (self.sink)(&mut self.shot, seconds - moved)
    }

    /// Takes a screenshot of each frame in which the step's parts move, unless the screen is up too briefly for that.
    /// Returns the seconds that they take.
    fn capture_motion(&mut self, seconds: f64) -> io::Result<f64> {
        let (may_move, mut moved) = (self.shot.app.theme.has_motion && seconds >= GLANCE, 0.0);
        while let Some(session) = self.session().filter(|session| session.is_moving()) {
            session.move_on(if may_move { MOTION_FRAME } else { Duration::MAX });
            if session.is_moving() {
                (self.sink)(&mut self.shot, MOTION_FRAME.as_secs_f64())?;
                moved += MOTION_FRAME.as_secs_f64();
            }
        }
        Ok(moved)
    }

    fn perform(&mut self, action: &Action) -> io::Result<()> {
        match action {
            Action::Pause(seconds) => return (self.sink)(&mut self.shot, *seconds),
            Action::Say(caption) => (self.shot.caption, self.is_caption_unread) = (caption.clone(), true),
            Action::Point(name) => self.shot.point(name).map_err(input_error)?,
            Action::Go(place) => {
                let range =
                    self.session().map(|session| super::place("go:", place, &session.level().timeline)).transpose()?;
                self.shot.pointed = None;
                self.shot.app.go(Goal::Step(range.map_or(0, |steps| steps.start)));
            }
            Action::Beat(index) => self.shot.app.turn_to(*index),
            Action::Read(words) => {
                self.shot.app.wait_until_idle();
                self.shot.key = None;
                let reading = CAPTION_WORD * words.plain().split_whitespace().count() as f64;
                return (self.sink)(&mut self.shot, self.pace * (PRESS + reading));
            }
            Action::Press(..) | Action::Type(_) => self.shot.pointed = None,
        }
        for key in action.keys() {
            // A recording only shows: it saves nothing and copies nothing.
            drop(self.shot.app.handle(Event::Key(key)));
            match (action, key.code) {
                (Action::Press(name, _), _) => self.capture(Some(name), PRESS)?,
                (_, KeyCode::Char(letter)) if letter != ' ' => self.capture(Some(&letter.to_string()), LETTER)?,
                _ => self.capture(Some("Space"), LETTER)?,
            }
            while let Some(session) = self.session().filter(|session| session.is_playing()) {
                let (goes_on, pace) = (session.play_step(), session.pace());
                session.play(goes_on);
                self.capture(None, pace.as_secs_f64())?;
            }
        }
        Ok(())
    }

    fn show(&mut self, with_inner: bool) -> io::Result<()> {
        self.capture(None, GLANCE)?;
        if with_inner && self.session().is_some_and(Session::step_into) {
            self.capture(None, GLANCE)?;
            while let Some(session) = self.session().filter(|session| !session.level().is_last()) {
                session.play_step();
                self.capture(None, GLANCE)?;
            }
            if let Some(session) = self.session() {
                session.step_out();
            }
        }
        Ok(())
    }
}
