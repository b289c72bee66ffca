//! One open problem, and the reader's place in it.

use std::mem;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::compare::Comparison;
use super::cursor::Cursor;
use super::dispatch::CommandResult;
use super::edit::Editor;
use super::lesson_run::LessonRun;
use super::level::{Goal, Level};
use super::panels::Panels;
use super::practice::Quiz;
use crate::learn::glossary::Context;
use crate::notation::Notation;
use crate::problem::{Keys, Problem, Setting};
use crate::scene::PaneId;
use crate::study::hints::{self, Hint};
use crate::text::Text;
use crate::timeline::{Child, Executor, MAX_SINGLE_STEPS, Stage, Timeline};

/// The time for a step while playing, at each speed.
const STEP_MILLISECONDS: [u64; 8] = [4000, 2500, 1600, 1000, 500, 250, 100, 30];

const DEFAULT_SPEED: usize = 3;

const POLL_INTERVAL: Duration = Duration::from_millis(40);

pub struct Session {
    pub problem: Problem,
    /// The version of the keys that also exists elsewhere: in a file, an example or the command line.
    pub(super) saved: Option<Keys>,
    /// Whether the reader has typed or edited the problem. Changing the algorithm or notation does not count.
    pub(super) is_edited: bool,
    /// The app's count of visits when this was opened, or last left for the home screen.
    pub(super) last_visit: u64,
    pub(super) executor: &'static dyn Executor,
    pub(in crate::view) root: Level,
    pub(in crate::view) inner: Vec<Level>,
    pub(in crate::view) cursor: Option<Cursor>,
    pub(in crate::view) comparison: Option<Box<Comparison>>,
    pub(in crate::view) editor: Option<Editor>,
    pub(in crate::view) quiz: Option<Quiz>,
    pub(in crate::view) lesson_run: Option<LessonRun>,
    /// A step, and something to add to its explanation.
    pub(in crate::view) annotation: Option<(usize, Text)>,
    pub(in crate::view) shows_truth: bool,
    /// The pane that the reader has put on the whole screen.
    pub(in crate::view) zoomed: Option<PaneId>,
    pub(in crate::view) panels: Panels,
    /// The time since the reader stepped on, until the step's parts have stopped moving.
    pub(super) moving_for: Option<Duration>,
    /// While playing, the time left until the next step.
    countdown: Option<Duration>,
    speed: usize,
    /// Scales the time that playing gives each step.
    pub pace_factor: f64,
    /// The step at which playing stops, if the last does not come first.
    pub plays_until: usize,
    hint: Option<Arc<OnceLock<Option<Hint>>>>,
    undo: Vec<Problem>,
    redo: Vec<Problem>,
}

impl Session {
    pub fn new(problem: Problem, executor: &'static dyn Executor) -> Session {
        let root = Level::of_problem(&problem, executor);
        let (inner, undo, redo) = Default::default();
        Session {
            saved: Some(problem.keys()),
            is_edited: false,
            last_visit: 0,
            executor,
            problem,
            root,
            inner,
            cursor: None,
            comparison: None,
            editor: None,
            quiz: None,
            lesson_run: None,
            annotation: None,
            shows_truth: false,
            zoomed: None,
            panels: Panels::default(),
            moving_for: None,
            countdown: None,
            speed: DEFAULT_SPEED,
            pace_factor: 1.0,
            plays_until: usize::MAX,
            hint: None,
            undo,
            redo,
        }
    }

    /// A session on a problem that the reader typed, and that exists nowhere else.
    pub fn typed(problem: Problem, executor: &'static dyn Executor) -> Session {
        Session { saved: None, is_edited: true, ..Session::new(problem, executor) }
    }

    pub fn is_unsaved(&self) -> bool {
        self.is_edited && self.saved.as_ref() != Some(&self.problem.keys())
    }

    pub fn level(&self) -> &Level {
        self.inner.last().unwrap_or(&self.root)
    }

    pub fn is_outermost(&self) -> bool {
        self.inner.is_empty()
    }

    pub fn level_mut(&mut self) -> &mut Level {
        self.inner.last_mut().unwrap_or(&mut self.root)
    }

    /// The current stage of the problem itself, even while a step is opened.
    pub fn stage(&self) -> Stage {
        self.root.timeline.stage(self.root.step)
    }

    /// The context in which the glossary looks up the letters on the screen.
    pub fn context(&self) -> Context {
        Context { stage: self.stage(), stages: self.root.timeline.stages().iter().map(|span| span.stage).collect() }
    }

    pub fn go(&mut self, goal: Goal) {
        self.cursor = None;
        let before = self.level().step;
        self.level_mut().jump_history.clear();
        self.level_mut().go(goal);
        self.moving_for = (self.level().step == before + 1).then_some(Duration::ZERO);
    }

    /// One step on or back, or to the last step of the next or the previous group.
    pub fn advance(&mut self, forwards: bool, by_group: bool) {
        let Level { timeline, step, .. } = self.level();
        self.go(Goal::Step(match (forwards, by_group) {
            (true, false) => step + 1,
            (true, true) => timeline.group_end(step + 1),
            (false, false) => step.saturating_sub(1),
            (false, true) => timeline.group_start(*step).saturating_sub(1),
        }));
    }

    pub fn previous_stage(&mut self) {
        let Level { timeline, step, .. } = self.level();
        let start = timeline.stages().iter().map(|stage| stage.steps.start).rfind(|start| start < step);
        self.go(Goal::Step(start.unwrap_or(0)));
    }

    /// What stepping in would open: the working of the selected value, or else of the step.
    pub fn inside(&self) -> Option<Child> {
        match &self.cursor {
            Some(cursor) => cursor.origin.as_ref().and_then(|(_, fact)| fact.inside()),
            None => self.level().shown.inside(),
        }
    }

    pub fn step_into(&mut self) -> bool {
        self.open(self.inside())
    }

    /// Opens the argument for the current step. Returns false if it has none.
    pub fn open_reason(&mut self) -> bool {
        let has_opened = self.open(self.level().shown.reason.clone());
        if has_opened {
            self.level_mut().is_reason = true;
        }
        has_opened
    }

    /// Opens a child timeline over the current one. Returns false if there is none, or if it has no steps.
    fn open(&mut self, child: Option<Child>) -> bool {
        let Some(child) = child else { return false };
        let opened_from = self.cursor.take().and_then(|cursor| cursor.name);
        let level = Level { opened_from, ..Level::new(child.title, Timeline::start(child.script, self.executor)) };
        let has_steps = !level.timeline.is_empty();
        if has_steps {
            self.inner.push(level);
        }
        has_steps
    }

    pub fn step_out(&mut self) -> bool {
        self.cursor = None;
        self.inner.pop().is_some()
    }

    /// Shows another problem at a place, without touching the undo history.
    pub fn show(&mut self, problem: Problem, place: Goal) {
        self.root = Level::of_problem(&problem, self.executor);
        self.problem = problem;
        self.inner = Vec::new();
        self.cursor = None;
        self.hint = None;
        self.comparison = None;
        self.annotation = None;
        if self.editor.is_some() && self.word().is_none() {
            self.editor = None;
        }
        self.root.go(place);
    }

    fn place(&self) -> Goal {
        self.editor.as_ref().map_or_else(|| self.root.place(), |editor| editor.watched)
    }

    pub fn change(&mut self, problem: Problem) {
        self.change_at(problem, self.place());
    }

    pub fn change_at(&mut self, problem: Problem, place: Goal) {
        self.undo.push(self.problem.clone());
        self.redo.clear();
        self.show(problem, place);
    }

    pub fn is_changed(&self) -> bool {
        !self.undo.is_empty()
    }

    /// Undoes or redoes a change.
    pub fn revert(&mut self, redo: bool) -> CommandResult {
        let (from, to) = if redo { (&mut self.redo, &mut self.undo) } else { (&mut self.undo, &mut self.redo) };
        let problem = from.pop().ok_or("there is no such change")?;
        to.push(self.problem.clone());
        self.show(problem, self.place());
        self.move_editor(self.editor.as_ref().map_or(0, |editor| editor.place));
        Ok(None)
    }

    /// Switches to the next algorithm that applies. Returns false if there is none.
    pub fn next_algorithm(&mut self) -> bool {
        let Some(problem) = self.problem.alternatives().next() else { return false };
        let place = self.root.place();
        let stages = self.root.timeline.stages();
        self.change_at(problem, place);
        self.root.timeline.wait_at_most(Duration::from_millis(200));
        let is_shared = |name: Stage| self.root.timeline.stages().iter().any(|span| span.stage == name);
        if let Goal::Stage(name, _) = place
            && !is_shared(name)
        {
            // The stage is gone, so its counterpart is the one after the last that both algorithms have.
            let shared =
                stages.iter().take_while(|stage| stage.stage != name).filter(|span| is_shared(span.stage)).last();
            self.root.go(shared.map_or(Goal::Step(0), |span| Goal::Stage(span.stage, usize::MAX)));
            self.root.go(Goal::StageAfter(self.root.step));
        }
        true
    }

    /// Writes the elements in the next notation, at the same step and depth.
    pub fn next_notation(&mut self) -> Option<Notation> {
        let current = self.problem.plan.alphabet.notation;
        let choices = Notation::choices(&self.problem.plan.alphabet.field);
        let next =
            choices[choices.iter().position(|&notation| notation == current).map_or(0, |i| (i + 1) % choices.len())];
        if next == current {
            return None;
        }
        let problem = Problem::pose(self.problem.spec.clone().with(Setting::Elements(next))).ok()?;
        let inner = mem::take(&mut self.inner);
        let address = self.cursor.take().and_then(|cursor| cursor.address);
        self.show(problem, Goal::Step(self.root.step));
        for old in inner {
            self.level().timeline.wait_at_most(Duration::from_millis(200));
            self.poll_jobs();
            self.cursor = old.opened_from.map(|name| Cursor::on(name, self.level()));
            if old.is_reason {
                self.open_reason();
            } else {
                self.step_into();
            }
            self.go(Goal::Step(old.step));
        }
        self.cursor = address.map(|address| Cursor::at(address, self.level()));
        Some(next)
    }

    pub fn is_playing(&self) -> bool {
        self.countdown.is_some()
    }

    pub fn pace(&self) -> Duration {
        Duration::from_millis(STEP_MILLISECONDS[self.speed]).mul_f64(self.pace_factor)
    }

    pub fn play(&mut self, playing: bool) {
        if playing && self.level().is_last() && self.comparison.is_none() {
            self.go(Goal::Step(0));
        }
        self.countdown = playing.then(|| self.pace());
    }

    pub fn change_speed(&mut self, faster: bool) {
        self.speed =
            if faster { (self.speed + 1).min(STEP_MILLISECONDS.len() - 1) } else { self.speed.saturating_sub(1) };
        self.countdown = self.countdown.map(|left| left.min(self.pace()));
    }

    /// Takes the step that playing would, and returns whether there is another.
    pub fn play_step(&mut self) -> bool {
        if let Some(comparison) = &self.comparison {
            self.compare_at(comparison.position + 1);
            return self.comparison.as_ref().is_some_and(|comparison| comparison.position < comparison.len());
        }
        self.advance(true, self.level().timeline.len() > MAX_SINGLE_STEPS);
        !self.has_played_out()
    }

    pub fn has_played_out(&self) -> bool {
        self.level().is_last() || self.root.step >= self.plays_until
    }

    pub fn hint(&self) -> Option<&Hint> {
        self.hint.as_ref()?.get()?.as_ref()
    }

    fn is_busy(&self) -> bool {
        let level = self.level();
        !level.timeline.is_complete()
            || level.goal.is_some()
            || self.root.is_last() && self.hint.as_ref().is_none_or(|hint| hint.get().is_none())
    }

    pub fn next_tick(&self, may_play: bool) -> Option<Duration> {
        let playing = if may_play { self.countdown } else { None };
        playing.into_iter().chain(self.is_busy().then_some(POLL_INTERVAL)).min()
    }

    pub fn tick(&mut self, elapsed: Duration, may_play: bool) {
        self.poll_jobs();
        self.move_on(elapsed);
        self.countdown = self.countdown.map(|left| left.saturating_sub(elapsed));
        if may_play && self.countdown == Some(Duration::ZERO) {
            let has_more = self.play_step();
            self.countdown = has_more.then(|| self.pace());
        }
    }

    /// Moves on towards a step that had not been recorded yet, and starts the search for a hint at the last step.
    pub fn poll_jobs(&mut self) {
        if let Some(goal) = self.level().goal {
            self.level_mut().go(goal);
        }
        if self.hint.is_none()
            && self.root.is_last()
            && let Some(report) = self.root.timeline.report()
        {
            let problem = self.problem.clone();
            let hint = self.hint.insert(Arc::default()).clone();
            if self.editor.is_none() && hints::is_warranted(&problem, &report) {
                self.executor.spawn(Box::new(move || _ = hint.get_or_init(|| hints::find(&problem, &report))));
            } else {
                hint.get_or_init(|| None);
            }
        }
    }

    pub fn wait_until_idle(&mut self) {
        self.level().timeline.wait();
        self.poll_jobs();
        if let Some(hint) = &self.hint {
            _ = hint.wait();
        }
    }
}
