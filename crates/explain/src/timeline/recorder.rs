//! What a script writes to: its steps, its results and its outcome.

use std::collections::HashMap;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::narration::NarrationInfo;
use super::replay::{Machine, Replay, TypedReplay};
use super::track::Track;
use super::{Argument, Chapter, Child, Narration, Nesting, Progress, Shared, Stage, Step, locked};
use crate::algebra::Tally;
use crate::engine::finished;
use crate::scene::{Method, Pane, Quantity, Scene, Value};
use crate::text::Text;

/// More could not be told apart on a screen.
const MAX_LANDMARKS: usize = 1024;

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
    /// The decoder has a best guess, but there is reason to think that it is wrong.
    Doubtful,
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
            Outcome::Doubtful => "doubtful",
        }
    }

    /// Whether the reader got what they came for, which is exit status 0.
    pub fn is_success(self) -> bool {
        !matches!(self, Outcome::Failed | Outcome::Miscorrected | Outcome::Doubtful)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The results from whose changed value the script can go on.
    pub changeable: Vec<Quantity>,
    pub outcome: Outcome,
    /// Why the decoder failed, or why its result is doubtful.
    pub reason: Option<Text>,
    /// Describes the convention that fits better, if that is why the result is doubtful.
    pub neighbour: Option<String>,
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
    nesting: Option<Nesting>,
    /// The picture of the algorithm as it ended, for the steps that conclude.
    picture: Option<Pane>,
    pub report: Report,
    /// Whether only the codeword is wanted, so that a script may run its decoder straight through.
    pub wants_only_codeword: bool,
    /// Whether the decoder's result is taken as it is, with no test of whether it is doubtful.
    is_trusting: bool,
    /// Values that replace the true results, so that `check` can see what follows from a reader's mistake.
    pub overrides: HashMap<Quantity, Value>,
    /// Values that the reader supposes. These replace the true ones in the report too, and each gets a step.
    pub supposed: HashMap<Quantity, Value>,
}

impl Recorder {
    pub(super) fn recording(shared: Arc<Shared>) -> Recorder {
        let mut out = Recorder::default();
        out.shared = Some(shared);
        out
    }

    pub fn codeword_only() -> Recorder {
        let mut out = Recorder::trusting();
        out.wants_only_codeword = true;
        out
    }

    pub fn trusting() -> Recorder {
        let mut out = Recorder::default();
        out.is_trusting = true;
        out
    }

    pub fn may_doubt(&self) -> bool {
        !self.is_trusting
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

    /// Keeps the picture of an algorithm that has ended, so that it stays on the screen to the last step.
    pub fn keep_picture<P: Into<Option<Pane>>>(&mut self, picture: impl FnOnce() -> P) {
        if !self.is_silent() {
            self.picture = picture().into();
        }
    }

    pub fn picture(&self) -> Option<Pane> {
        self.picture.clone()
    }

    pub fn take_picture(&mut self) -> Option<Pane> {
        self.picture.take()
    }

    /// Runs a machine to its end, and returns it.
    pub fn run<I: Machine>(&mut self, machine: I, narration: Narration<I>) -> Cancellable<I> {
        if self.is_silent() { Ok(finished(machine)) } else { Ok(self.recorded(machine, narration)?.machine) }
    }

    /// Runs a machine to its end, and returns it with all its steps.
    pub fn collect<I: Machine>(&mut self, mut machine: I, narration: Narration<I>) -> Cancellable<(I, Vec<I::Item>)> {
        if self.is_silent() {
            let steps = machine.by_ref().collect();
            return Ok((machine, steps));
        }
        let TypedReplay { machine, past, .. } = self.recorded(machine, narration)?;
        Ok((machine, past.iter().cloned().collect()))
    }

    fn recorded<I: Machine>(&mut self, machine: I, narration: Narration<I>) -> Cancellable<TypedReplay<I>> {
        let info = narration.info();
        let mut running = TypedReplay::new(machine, narration);
        self.record(info, &mut running)?;
        Ok(running)
    }

    fn record(&mut self, info: NarrationInfo, cursor: &mut dyn Replay) -> Cancellable<()> {
        let start = self.steps;
        let stage = self.nesting.as_ref().map_or(info.stage, |nesting| nesting.stage);
        let reason = self.reasons.get(&info.stage).cloned();
        let track = Arc::new(Track::new(info, cursor));
        let chapter = Chapter {
            stage,
            nesting: self.nesting.clone(),
            method: self.method,
            reason,
            steps: start..start,
            tally: Tally::default(),
            track: track.clone(),
        };
        self.publish(|progress| progress.chapters.push(chapter));
        while !self.shared.as_ref().is_some_and(|shared| shared.cancelled.load(Relaxed)) {
            // The first step is published alone, so that it is on the screen however long the next ones take.
            let goal = if self.steps == 0 { 1 } else { track.next_checkpoint_step() };
            let mut landmarks = Vec::new();
            let (has_more, tally) = Tally::of(|| cursor.survey_to(goal, &mut landmarks));
            if has_more && goal > 1 {
                track.add_checkpoint(cursor);
            }
            self.steps = start + cursor.position();
            self.publish(|progress| {
                if let Some(chapter) = progress.chapters.last_mut() {
                    chapter.steps.end = self.steps;
                    chapter.tally = chapter.tally + tally;
                }
                let room = MAX_LANDMARKS.saturating_sub(progress.landmarks.len());
                progress.landmarks.extend(landmarks.iter().take(room).map(|step| start + step));
            });
            if !has_more {
                return Ok(());
            }
        }
        Err(Cancelled)
    }

    /// Records a machine that computes no result and exists only to be shown. A silent recorder skips it.
    pub fn narrate<I: Machine>(&mut self, machine: I, narration: Narration<I>) -> Cancellable<()> {
        if self.is_silent() { Ok(()) } else { self.run(machine, narration).map(drop) }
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
        decorate: Arc<dyn Fn(Scene) -> Scene + Send + Sync>,
        script: &Script,
    ) -> Cancellable<Report> {
        let own = mem::take(&mut self.report);
        self.nesting = Some(Nesting { stage, decorate });
        let told = script(self);
        self.nesting = None;
        told.map(|()| mem::replace(&mut self.report, own))
    }

    pub fn answer(&mut self, quantity: Quantity, value: impl Into<Value>) {
        self.report.answers.push(Answer { quantity, value: value.into(), step: self.steps.saturating_sub(1) });
    }

    /// Records a result that the reader may change. Returns the value that the script must go on with, if that is another.
    pub fn changeable_answer(&mut self, quantity: Quantity, value: Value) -> Option<Value> {
        self.report.changeable.push(quantity);
        let Some(supposed) = self.supposed.get(&quantity).cloned() else {
            self.answer(quantity, value);
            return self.overrides.get(&quantity).cloned();
        };
        // If the timeline has been dropped, the script finds that out at its next step.
        let _ = self.show(Stage::Suppose, || super::supposition::step(quantity, value, supposed.clone()));
        self.answer(quantity, supposed.clone());
        Some(supposed)
    }

    /// Notes something that changes how the results should be read.
    pub fn remark(&mut self, remark: String) {
        self.report.remarks.push(remark);
    }

    pub fn fail(&mut self, reason: Text) {
        self.report.outcome = Outcome::Failed;
        self.report.reason = Some(reason);
    }

    pub fn doubt(&mut self, reason: Text) {
        self.report.outcome = Outcome::Doubtful;
        self.report.reason = Some(reason);
    }

    fn publish(&self, change: impl FnOnce(&mut Progress)) {
        if let Some(shared) = &self.shared {
            change(&mut locked(&shared.progress));
            shared.advanced.notify_all();
        }
    }
}

/// Publishes the report when the script ends, even by a panic, and so wakes any thread that waits for it.
impl Drop for Recorder {
    fn drop(&mut self) {
        let report = mem::take(&mut self.report);
        self.publish(|progress| {
            progress.has_panicked = std::thread::panicking();
            progress.report = Some(Arc::new(report));
        });
    }
}
