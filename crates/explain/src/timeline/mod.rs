//! Random access to the steps of a problem.
//!
//! A *script* is a plain function that runs engine iterators one after another through a [`Recorder`]. It runs on
//! an [`Executor`] and leaves only checkpoints. A scene is made by replaying from the nearest checkpoint.

mod argument;
mod executor;
mod narration;
mod recorder;
mod replay;
mod results;
mod stage;
mod step;
mod supposition;
mod track;

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub use argument::{Argument, both, comes_to, equal};
pub use executor::{Executor, Inline, Job, JobHandle};
use itertools::iproduct;
pub use narration::{Moment, Narration, Past};
pub use recorder::{Answer, Cancellable, Cancelled, Outcome, Recorder, Report, Script};
pub use replay::Machine;
pub use stage::Stage;
pub use step::{Child, Step};
use track::Track;

use crate::algebra::Tally;
use crate::scene::{Cell, Fact, Index, Method, Name, Pane, Scene};
use crate::text::GREEK;

/// Past this many steps, playing and printing go by group.
pub const MAX_SINGLE_STEPS: usize = 200;

pub struct Timeline {
    shared: Arc<Shared>,
    job: Box<dyn JobHandle>,
}

#[derive(Default)]
struct Shared {
    progress: Mutex<Progress>,
    advanced: Condvar,
    cancelled: AtomicBool,
}

#[derive(Default)]
struct Progress {
    chapters: Vec<Chapter>,
    landmarks: Vec<usize>,
    report: Option<Arc<Report>>,
    has_panicked: bool,
}

/// The steps that one [`Narration`] produces.
#[derive(Clone)]
struct Chapter {
    stage: Stage,
    method: Option<&'static Method>,
    reason: Option<Child>,
    steps: Range<usize>,
    tally: Tally,
    track: Arc<Track>,
    nesting: Option<Nesting>,
}

/// Marks a chapter of a problem that is solved as one stage of another, such as a block of a QR symbol.
#[derive(Clone)]
struct Nesting {
    stage: Stage,
    /// Adds the outer problem's panes to a scene.
    decorate: Arc<dyn Fn(Scene) -> Scene + Send + Sync>,
}

/// The steps that one stage takes, and the field operations that they cost.
#[derive(Clone, Debug)]
pub struct StageSpan {
    pub stage: Stage,
    pub steps: Range<usize>,
    pub tally: Tally,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Progress {
    fn len(&self) -> usize {
        self.chapters.last().map_or(0, |chapter| chapter.steps.end)
    }
}

impl Timeline {
    /// Starts the script and waits for its first step. It then waits a moment more, in which most scripts finish.
    pub fn start(script: Script, executor: &dyn Executor) -> Timeline {
        let shared = Arc::<Shared>::default();
        let mut out = Recorder::recording(shared.clone());
        // A script fails only when it is cancelled, and then nobody is left to tell.
        let job = executor.spawn(Box::new(move || _ = script(&mut out)));
        let timeline = Timeline { shared, job };
        timeline.wait_for(0);
        timeline.wait_at_most(Duration::from_millis(3));
        timeline
    }

    /// Runs the script to its end on this thread.
    pub fn complete(script: Script) -> Timeline {
        Timeline::start(script, &Inline)
    }

    /// A panic in the script is a bug and not an outcome, so it is passed on to the next thread that reads the
    /// timeline.
    fn progress(&self) -> MutexGuard<'_, Progress> {
        let progress = locked(&self.shared.progress);
        assert!(!progress.has_panicked, "errata met a fault of its own while it worked this problem out");
        progress
    }

    /// Waits until the step exists or the script ends. Returns whether the step exists.
    pub fn wait_for(&self, step: usize) -> bool {
        let waiting = |progress: &mut Progress| progress.len() <= step && progress.report.is_none();
        self.shared.advanced.wait_while(self.progress(), waiting).is_ok_and(|progress| progress.len() > step)
    }

    pub fn wait(&self) -> Arc<Report> {
        self.wait_for(usize::MAX);
        self.report().unwrap_or_default()
    }

    /// Waits for the script to end, but no longer than this.
    pub fn wait_at_most(&self, timeout: Duration) {
        self.job.wait(timeout);
    }

    /// The number of steps counted so far.
    #[allow(clippy::len_without_is_empty, reason = "only the number of steps is ever needed")]
    pub fn len(&self) -> usize {
        self.progress().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn report(&self) -> Option<Arc<Report>> {
        self.progress().report.clone()
    }

    pub fn is_complete(&self) -> bool {
        self.progress().report.is_some()
    }

    fn chapters(&self) -> Vec<Chapter> {
        self.progress().chapters.iter().filter(|chapter| !chapter.steps.is_empty()).cloned().collect()
    }

    fn chapter(&self, step: usize) -> Option<Chapter> {
        let progress = self.progress();
        progress.chapters.get(progress.chapters.partition_point(|chapter| chapter.steps.end <= step)).cloned()
    }

    pub fn step(&self, step: usize) -> Step {
        let Some(chapter) = self.chapter(step) else { return Step::default() };
        let Some(mut step) = chapter.track.step(step - chapter.steps.start) else { return Step::default() };
        if let Some(nesting) = chapter.nesting {
            step.scene = (nesting.decorate)(step.scene);
        }
        Step { reason: step.reason.or(chapter.reason), ..step }
    }

    pub fn scene(&self, step: usize) -> Scene {
        self.step(step).scene
    }

    pub fn method(&self, step: usize) -> Option<&'static Method> {
        self.chapter(step)?.method
    }

    pub fn stage(&self, step: usize) -> Stage {
        self.chapter(step).map_or(Stage::Start, |chapter| chapter.stage)
    }

    /// The stages in order. Neighbouring chapters of the same stage are joined.
    pub fn stages(&self) -> Vec<StageSpan> {
        let mut stages: Vec<StageSpan> = Vec::new();
        for Chapter { stage, steps, tally, .. } in self.chapters() {
            match stages.last_mut().filter(|last| last.stage == stage) {
                Some(last) => (last.steps.end, last.tally) = (steps.end, last.tally + tally),
                None => stages.push(StageSpan { stage, steps, tally }),
            }
        }
        stages
    }

    /// The last step of the group that holds this one.
    pub fn group_end(&self, step: usize) -> usize {
        self.chapter(step).map_or(step, |chapter| {
            (chapter.steps.start + chapter.track.group_end(step - chapter.steps.start)).min(chapter.steps.end - 1)
        })
    }

    pub fn group_start(&self, step: usize) -> usize {
        self.chapter(step)
            .map_or(step, |chapter| chapter.steps.start + chapter.track.group_start(step - chapter.steps.start))
    }

    /// The chapters in which a step's names are looked up. A nested problem has a scope of its own.
    fn chapters_in_scope(&self, step: usize) -> Vec<Chapter> {
        let own = self.chapter(step).and_then(|chapter| chapter.nesting).map(|nesting| nesting.stage);
        self.chapters()
            .into_iter()
            .filter(|chapter| own.is_none() || chapter.nesting.as_ref().map(|nesting| nesting.stage) == own)
            .collect()
    }

    /// Finds the step that computes a value which is on the screen at step `seen`. A symbol such as `r[1]` falls
    /// back on the step that computes its whole word, and a whole word on the step that computes its last symbol.
    pub fn find(&self, name: Name, seen: usize) -> Option<(usize, Fact)> {
        let typed = [name.typed(), name.family().typed()];
        typed.iter().find_map(|typed| self.find_near(typed, seen)).or_else(|| {
            let step = self
                .chapters_in_scope(seen)
                .iter()
                .rev()
                .find_map(|chapter| Some(chapter.steps.start + chapter.track.last_of(name.key)?))?;
            Some((step, self.scene(step).facts.into_iter().find(|fact| name.covers(fact.name))?))
        })
    }

    pub fn find_near(&self, typed: &str, seen: usize) -> Option<(usize, Fact)> {
        self.chapters_in_scope(seen).iter().find_map(|chapter| {
            let step = chapter.steps.start + chapter.track.find(typed).filter(|&step| step < chapter.steps.len())?;
            Some((step, self.scene(step).facts.into_iter().find(|fact| fact.name.typed() == typed)?))
        })
    }

    /// A fact by its key, or by the letter that the screen shows for it: `r1`, `ρ1` or `rho1`.
    pub fn find_written(&self, typed: &str, seen: usize) -> Option<(usize, Fact)> {
        self.find_near(typed, seen).or_else(|| {
            let (letter, _) = Name::split(typed)?;
            let greek = GREEK.iter().find(|(_, name)| *name == letter).map(|(greek, _)| greek.to_string());
            let shown = greek.as_deref().unwrap_or(letter);
            let chapters = self.chapters_in_scope(seen);
            chapters.iter().flat_map(|chapter| chapter.track.keys_of(shown)).find_map(|key| {
                let keyed = format!("{key}{}", &typed[letter.len()..]);
                let found = self.find_near(&keyed, seen).or_else(|| self.find_member(&keyed));
                found.filter(|(_, fact)| fact.name.letter == shown)
            })
        })
    }

    pub fn find_typed(&self, typed: &str) -> Option<(usize, Fact)> {
        self.find_written(typed, 0)
    }

    /// Makes a fact for one symbol, such as `r[1]`, of a word that a single step computed as a whole.
    pub fn find_member(&self, typed: &str) -> Option<(usize, Fact)> {
        let (key, _) = Name::split(typed).filter(|(_, index)| *index != Index::None)?;
        let (step, family) = self.find_near(key, 0)?;
        let named = |cell: Cell| {
            Some(cell.name.filter(|name| name.typed() == typed)?.fact(cell.value()?.clone()).from([family.name]))
        };
        let scene = self.scene(step);
        let mut tables = scene.panes().filter_map(Pane::table);
        tables
            .find_map(|table| {
                iproduct!(1..table.rows.min(64), 1..table.columns)
                    .find_map(|(row, column)| named(table.cell(row, column)))
            })
            .map(|fact| (step, fact))
    }

    /// The steps at which something notable happens, in order. See [`Narration::landmark`].
    pub fn landmarks(&self) -> Vec<usize> {
        self.progress().landmarks.clone()
    }

    /// The names of the events that can be waited for.
    pub fn events(&self) -> Vec<&'static str> {
        itertools::Itertools::unique(self.chapters().iter().flat_map(|chapter| chapter.track.info.events.clone()))
            .collect()
    }

    /// The first step from `from` on at which an event happens.
    pub fn until(&self, event: &str, argument: Option<usize>, from: usize) -> Option<usize> {
        self.chapters().iter().filter(|chapter| chapter.steps.end > from).find_map(|chapter| {
            Some(chapter.steps.start + chapter.track.until(event, argument, from.saturating_sub(chapter.steps.start))?)
        })
    }
}

impl Drop for Timeline {
    fn drop(&mut self) {
        self.shared.cancelled.store(true, Relaxed);
    }
}
