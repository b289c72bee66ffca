//! What a script writes to: its steps, its results and its outcome.

use std::collections::HashMap;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::track::{Cursor, Machine, Recording};
use super::{Chapter, Part, Progress, Setting, Shared, locked};
use crate::algebra::Tally;
use crate::engine::finished;
use crate::explain::scene::{Method, Scene, Value};

pub type Script = Arc<dyn Fn(&mut Book) -> Told<()> + Send + Sync>;

/// Nobody is reading the timeline any more.
#[derive(Debug)]
pub struct Cancelled;

pub type Told<T> = Result<T, Cancelled>;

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
    pub reason: Option<String>,
    /// In the order in which they were computed.
    pub answers: Vec<Answer>,
}

/// One of the results that the JSON lists.
#[derive(Clone, Debug)]
pub struct Answer {
    pub name: &'static str,
    pub value: Value,
    /// The step by which it was known.
    pub step: usize,
}

impl Report {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.answers.iter().find(|answer| answer.name == name).map(|answer| &answer.value)
    }
}

/// A silent book runs the same iterators as one that records, and keeps only the report.
#[derive(Default)]
pub struct Book {
    shared: Option<Arc<Shared>>,
    steps: usize,
    method: Option<&'static Method>,
    setting: Option<Setting>,
    pub report: Report,
    /// Results to go on from in place of the true ones, to see what follows from a reader's mistake.
    pub supposed: HashMap<&'static str, Value>,
}

impl Book {
    pub(super) fn recording(shared: Arc<Shared>) -> Book {
        let mut book = Book::default();
        book.shared = Some(shared);
        book
    }

    pub fn is_silent(&self) -> bool {
        self.shared.is_none()
    }

    /// Sets the method that the following steps belong to.
    pub fn method(&mut self, method: &'static Method) -> &mut Book {
        self.method = Some(method);
        self
    }

    /// Runs a machine to its end, and gives it back.
    pub fn run<I: Machine>(&mut self, machine: I, part: Part<I>) -> Told<I> {
        match self.shared.clone() {
            Some(shared) => Ok(self.record(&shared, machine, part)?.machine),
            None => Ok(finished(machine)),
        }
    }

    /// Runs a machine to its end, and gives it back with all its steps.
    pub fn collect<I: Machine>(&mut self, mut machine: I, part: Part<I>) -> Told<(I, Vec<I::Item>)> {
        let Some(shared) = self.shared.clone() else {
            let steps = machine.by_ref().collect();
            return Ok((machine, steps));
        };
        let Cursor { machine, past, .. } = self.record(&shared, machine, part)?;
        Ok((machine, past.into_iter().flatten().collect()))
    }

    fn record<I: Machine>(&mut self, shared: &Shared, machine: I, part: Part<I>) -> Told<Cursor<I>> {
        let (stage, start) = (part.stage, self.steps);
        let (recording, mut cursor) = Recording::new(part, machine);
        let recording = Arc::new(recording);
        let stage = self.setting.as_ref().map_or(stage, |setting| setting.stage);
        let setting = self.setting.clone();
        let chapter = Chapter {
            stage,
            setting,
            method: self.method,
            steps: start..start,
            tally: Tally::default(),
            track: recording.clone(),
        };
        locked(&shared.progress).chapters.push(chapter);
        loop {
            // The first step is published alone, so that it is on the screen however long the next ones take.
            let goal = if self.steps == 0 { 1 } else { recording.due() };
            let (lasted, tally) = Tally::of(|| cursor.advance_to(goal));
            if lasted && goal > 1 {
                recording.keep(&cursor);
            }
            self.steps = start + cursor.next;
            self.publish(|progress| {
                if let Some(chapter) = progress.chapters.last_mut() {
                    chapter.steps.end = start + cursor.next;
                    chapter.tally = chapter.tally + tally;
                }
            });
            match (shared.cancelled.load(Relaxed), lasted) {
                (true, _) => return Err(Cancelled),
                (_, false) => return Ok(cursor),
                _ => {}
            }
        }
    }

    /// Runs a machine whose only purpose is to be seen, and so not at all in a silent book.
    pub fn narrate<I: Machine>(&mut self, machine: I, part: Part<I>) -> Told<()> {
        if self.is_silent() { Ok(()) } else { self.run(machine, part).map(drop) }
    }

    /// Adds a single step.
    pub fn show(&mut self, stage: &'static str, scene: impl FnOnce() -> Scene) -> Told<()> {
        if self.is_silent() {
            return Ok(());
        }
        let scene = scene();
        self.narrate(0..1, Part::new(stage, move |_| scene.clone()))
    }

    /// Runs another problem's script as one stage of this, with its names and its report kept apart.
    pub fn within(
        &mut self,
        stage: &'static str,
        dress: Arc<dyn Fn(Scene) -> Scene + Send + Sync>,
        script: &Script,
    ) -> Told<Report> {
        let own = mem::take(&mut self.report);
        self.setting = Some(Setting { stage, dress });
        let told = script(self);
        self.setting = None;
        told.map(|()| mem::replace(&mut self.report, own))
    }

    /// Notes a result, and gives the value that is supposed in its place, if any.
    pub fn answer(&mut self, name: &'static str, value: impl Into<Value>) -> Option<Value> {
        self.report.answers.push(Answer { name, value: value.into(), step: self.steps.saturating_sub(1) });
        self.supposed.get(name).cloned()
    }

    pub fn fail(&mut self, reason: String) {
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

/// However its script ends, a reader that waits for the report gets one.
impl Drop for Book {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.fail("errata met a fault of its own; please report it with this problem".into());
        }
        let report = mem::take(&mut self.report);
        self.publish(|progress| progress.report = Some(Arc::new(report)));
    }
}
