//! One level of the stepper: a timeline and the current step in it.

use super::cursor::Cursor;
use crate::problem::Problem;
use crate::scene::Name;
use crate::timeline::{Executor, Stage, Step, Timeline};

/// A step to go to, which the script may not have reached yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Step(usize),
    /// An offset into a stage, limited to its last step. If there is no such stage, this means the end.
    Stage(Stage, usize),
    /// The first step of the stage after the one that holds this step.
    StageAfter(usize),
    End,
}

/// A timeline and a place in it: the problem's own, or one that was stepped into.
pub struct Level {
    pub title: &'static str,
    pub timeline: Timeline,
    pub step: usize,
    pub shown: Step,
    pub(super) goal: Option<Goal>,
    /// The value that was selected when this level was opened.
    pub(super) opened_from: Option<Name>,
    /// Whether this level is the reason for a step, and not its working.
    pub(super) is_reason: bool,
    /// Places to come back to, after following values to their sources.
    pub jump_history: Vec<(usize, Cursor)>,
}

impl Level {
    pub fn new(title: &'static str, timeline: Timeline) -> Level {
        Level {
            title,
            shown: timeline.step(0),
            timeline,
            step: 0,
            goal: None,
            opened_from: None,
            is_reason: false,
            jump_history: Vec::new(),
        }
    }

    /// The outermost level of a problem.
    pub fn of_problem(problem: &Problem, executor: &dyn Executor) -> Level {
        Level::new("", Timeline::start(problem.plan.script.clone(), executor))
    }

    pub fn go(&mut self, goal: Goal) {
        let complete = self.timeline.is_complete();
        let stages = self.timeline.stages();
        let count = self.timeline.len();
        let reached = match goal {
            Goal::Step(step) => (step < count).then_some(step),
            Goal::Stage(name, offset) => {
                let stage = stages
                    .iter()
                    .find(|span| span.stage == name)
                    .filter(|stage| complete || stage.steps.len() > offset || stage.steps.end < count);
                stage.map(|stage| stage.steps.start + offset.min(stage.steps.len() - 1))
            }
            Goal::StageAfter(step) => stages.iter().map(|stage| stage.steps.start).find(|&start| start > step),
            Goal::End => None,
        };
        self.goal = (reached.is_none() && !complete).then_some(goal);
        let step = reached.unwrap_or(count.saturating_sub(1));
        if step != self.step {
            self.step = step;
            self.shown = self.timeline.step(step);
        }
    }

    pub fn is_last(&self) -> bool {
        self.timeline.is_complete() && self.step + 1 >= self.timeline.len()
    }

    /// The current position relative to its stage, so that it can be found again after the problem has changed.
    pub fn place(&self) -> Goal {
        let stage = self.timeline.stages().into_iter().find(|stage| stage.steps.contains(&self.step));
        match stage {
            _ if self.is_last() => Goal::End,
            Some(stage) if self.step + 1 == stage.steps.end => Goal::Stage(stage.stage, usize::MAX),
            Some(stage) => Goal::Stage(stage.stage, self.step - stage.steps.start),
            None => Goal::End,
        }
    }
}
