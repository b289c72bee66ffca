//! What a script writes to: its steps, its results and its outcome.

use std::collections::HashMap;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::cursor::{Cursor, Machine, Running};
use super::narration::Outline;
use super::track::Track;
use super::{Argument, Chapter, Child, Narration, Progress, Setting, Shared, Stage, Step, locked};
use crate::algebra::Tally;
use crate::engine::finished;
use crate::scene::{Method, Quantity, Scene, Value};
use crate::text::Text;

pub type Script = Arc<dyn Fn(&mut Recorder) -> Cancellable<()> + Send + Sync>;

/// Nobody is reading the timeline any more.
#[derive(Debug)]
pub struct Cancelled;

pub type Cancellable<T> = Result<T, Cancelled>;

/// How a problem ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Nothing was wrong or erased.
    Clean,
    /// The decoder found a codeword.
    Corrected,
    /// The decoder gave up.
    Failed,
    /// The decoder found a codeword other than the one that was sent.
    Miscorrected,
    /// A task other than decoding was carried out.
    #[default]
    Done,
}

impl Outcome {
    /// The word for it in the JSON.
    pub fn name(self) -> &'static str {
        match self {
            Outcome::Clean => "clean",
            Outcome::Corrected => "corrected",
            Outcome::Failed => "failed",
            Outcome::Miscorrected => "miscorrected",
            Outcome::Done => "done",
        }
    }

    /// Whether the reader got what they came for, which is exit status 0.
    pub fn is_success(self) -> bool {
        !matches!(self, Outcome::Failed | Outcome::Miscorrected)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub outcome: Outcome,
    /// Why the decoder failed.
    pub reason: Option<Text>,
    /// In the order in which they were computed.
    pub answers: Vec<Answer>,
    /// What the reader must know to read the results rightly.
    pub remarks: Vec<String>,
}

/// One of the results that the JSON lists.
#[derive(Clone, Debug)]
pub struct Answer {
    pub quantity: Quantity,
    pub value: Value,
    /// The step by which it was known.
    pub step: usize,
}

impl Report {
    pub fn get(&self, quantity: Quantity) -> Option<&Value> {
        self.answers.iter().find(|answer| answer.quantity == quantity).map(|answer| &answer.value)
    }

    /// The result whose name the reader typed.
    pub fn named(&self, name: &str) -> Option<&Value> {
        self.get(Quantity::named(name)?)
    }
}

/// A silent recorder runs the same iterators as one that records, and keeps only the report.
#[derive(Default)]
pub struct Recorder {
    shared: Option<Arc<Shared>>,
    steps: usize,
    method: Option<&'static Method>,
    /// By stage.
    reasons: HashMap<Stage, Child>,
    setting: Option<Setting>,
    pub report: Report,
    /// Whether only the codeword is wanted, so that a script may run its decoder straight through.
    pub is_hurried: bool,
    /// Results to go on from in place of the true ones, to see what follows from a reader's mistake.
    pub supposed: HashMap<Quantity, Value>,
}

impl Recorder {
    pub(super) fn recording(shared: Arc<Shared>) -> Recorder {
        let mut out = Recorder::default();
        out.shared = Some(shared);
        out
    }

    pub fn hurried() -> Recorder {
        let mut out = Recorder::default();
        out.is_hurried = true;
        out
    }

    pub fn is_silent(&self) -> bool {
        self.shared.is_none()
    }

    /// Sets the method that the following steps belong to.
    pub fn method(&mut self, method: &'static Method) -> &mut Recorder {
        self.method = Some(method);
        self
    }

    /// Says why the steps of a stage work, from here on.
    pub fn reason<C: Clone + Send + Sync + 'static>(
        &mut self,
        stage: Stage,
        about: &C,
        argue: fn(&C) -> Argument,
    ) -> &mut Recorder {
        if !self.is_silent() {
            let about = about.clone();
            self.reasons.insert(stage, Argument::lazily(move || argue(&about)));
        }
        self
    }

    /// Runs a machine to its end, and gives it back.
    pub fn run<I: Machine>(&mut self, machine: I, part: Narration<I>) -> Cancellable<I> {
        if self.is_silent() { Ok(finished(machine)) } else { Ok(self.recorded(machine, part)?.machine) }
    }

    /// Runs a machine to its end, and gives it back with all its steps.
    pub fn collect<I: Machine>(&mut self, mut machine: I, part: Narration<I>) -> Cancellable<(I, Vec<I::Item>)> {
        if self.is_silent() {
            let steps = machine.by_ref().collect();
            return Ok((machine, steps));
        }
        let Running { machine, past, .. } = self.recorded(machine, part)?;
        Ok((machine, past.iter().cloned().collect()))
    }

    fn recorded<I: Machine>(&mut self, machine: I, part: Narration<I>) -> Cancellable<Running<I>> {
        let outline = part.outline();
        let mut running = Running::new(machine, part);
        self.record(outline, &mut running)?;
        Ok(running)
    }

    fn record(&mut self, outline: Outline, cursor: &mut dyn Cursor) -> Cancellable<()> {
        let start = self.steps;
        let stage = self.setting.as_ref().map_or(outline.stage, |setting| setting.stage);
        let reason = self.reasons.get(&outline.stage).cloned();
        let track = Arc::new(Track::new(outline, cursor));
        let chapter = Chapter {
            stage,
            setting: self.setting.clone(),
            method: self.method,
            reason,
            steps: start..start,
            tally: Tally::default(),
            track: track.clone(),
        };
        self.publish(|progress| progress.chapters.push(chapter));
        while !self.shared.as_ref().is_some_and(|shared| shared.cancelled.load(Relaxed)) {
            // The first step is published alone, so that it is on the screen however long the next ones take.
            let goal = if self.steps == 0 { 1 } else { track.due() };
            let (lasted, tally) = Tally::of(|| cursor.advance_to(goal));
            if lasted && goal > 1 {
                track.keep(cursor);
            }
            self.steps = start + cursor.position();
            self.publish(|progress| {
                if let Some(chapter) = progress.chapters.last_mut() {
                    chapter.steps.end = self.steps;
                    chapter.tally = chapter.tally + tally;
                }
            });
            if !lasted {
                return Ok(());
            }
        }
        Err(Cancelled)
    }

    /// Runs a machine whose only purpose is to be seen, and so not at all in a silent recorder.
    pub fn narrate<I: Machine>(&mut self, machine: I, part: Narration<I>) -> Cancellable<()> {
        if self.is_silent() { Ok(()) } else { self.run(machine, part).map(drop) }
    }

    /// Adds a single step.
    pub fn show<S: Into<Step>>(&mut self, stage: Stage, scene: impl FnOnce() -> S) -> Cancellable<()> {
        if self.is_silent() { Ok(()) } else { self.add(stage, scene().into()) }
    }

    fn add(&mut self, stage: Stage, step: Step) -> Cancellable<()> {
        self.narrate(0..1, Narration::new(stage, move |_| step.clone()))
    }

    /// Runs another problem's script as one stage of this, with its names and its report kept apart.
    pub fn within(
        &mut self,
        stage: Stage,
        dress: Arc<dyn Fn(Scene) -> Scene + Send + Sync>,
        script: &Script,
    ) -> Cancellable<Report> {
        let own = mem::take(&mut self.report);
        self.setting = Some(Setting { stage, dress });
        let told = script(self);
        self.setting = None;
        told.map(|()| mem::replace(&mut self.report, own))
    }

    /// Notes a result, and gives the value that is supposed in its place, if any.
    pub fn answer(&mut self, quantity: Quantity, value: impl Into<Value>) -> Option<Value> {
        self.report.answers.push(Answer { quantity, value: value.into(), step: self.steps.saturating_sub(1) });
        self.supposed.get(&quantity).cloned()
    }

    /// Notes something that changes how the results should be read.
    pub fn remark(&mut self, remark: String) {
        self.report.remarks.push(remark);
    }

    pub fn fail(&mut self, reason: Text) {
        self.report.outcome = Outcome::Failed;
        self.report.reason = Some(reason);
    }

    fn publish(&self, change: impl FnOnce(&mut Progress)) {
        if let Some(shared) = &self.shared {
            change(&mut locked(&shared.progress));
            shared.advanced.notify_all();
        }
    }
}

/// However its script ends, a reader that waits for it is woken.
impl Drop for Recorder {
    fn drop(&mut self) {
        let report = mem::take(&mut self.report);
        self.publish(|progress| {
            progress.has_panicked = std::thread::panicking();
            progress.report = Some(Arc::new(report));
        });
    }
}
