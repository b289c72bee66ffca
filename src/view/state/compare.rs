//! Two runs side by side, aligned by their stages.

use std::ops::Range;

use super::dispatch::CommandResult;
use super::level::{Goal, Level};
use super::session::Session;
use crate::problem::Problem;
use crate::timeline::StageSpan;
use crate::view::input::Direction::{Down, Left, Right, Up};
use crate::view::keymap::Command;

pub struct Comparison {
    pub problem: Problem,
    pub level: Level,
    /// The steps of each run that are shown together: a stage that both have, or whatever lies between two such.
    pub segments: Vec<[Range<usize>; 2]>,
    /// Counts through the longer side of each segment. One past the end is the table of costs.
    pub position: usize,
}

fn aligned(left: &[StageSpan], right: &[StageSpan]) -> Vec<[Range<usize>; 2]> {
    let (mut segments, mut ends) = (Vec::new(), [0, 0]);
    for own in left {
        if let Some(other) = right.iter().find(|other| other.stage == own.stage && other.steps.start >= ends[1]) {
            segments.extend([
                [ends[0]..own.steps.start, ends[1]..other.steps.start],
                [own.steps.clone(), other.steps.clone()],
            ]);
            ends = [own.steps.end, other.steps.end];
        }
    }
    let end = |stages: &[StageSpan]| stages.last().map_or(0, |stage| stage.steps.end);
    segments.push([ends[0]..end(left), ends[1]..end(right)]);
    segments.retain(|segment| length(segment) > 0);
    segments
}

fn length([left, right]: &[Range<usize>; 2]) -> usize {
    left.len().max(right.len())
}

impl Comparison {
    pub fn len(&self) -> usize {
        self.segments.iter().map(length).sum()
    }

    /// The position at which each segment starts, and then that of the costs.
    pub fn starts(&self) -> Vec<usize> {
        let mut starts = vec![0];
        for segment in &self.segments {
            starts.push(starts[starts.len() - 1] + length(segment));
        }
        starts
    }
}

impl Session {
    pub fn compare(&mut self, problem: Problem) {
        let level = Level::of_problem(&problem, self.executor);
        (self.inner, self.cursor) = (Vec::new(), None);
        self.root.timeline.wait();
        level.timeline.wait();
        let comparison = Comparison {
            problem,
            segments: aligned(&self.root.timeline.stages(), &level.timeline.stages()),
            level,
            position: 0,
        };
        let holding =
            comparison.segments.iter().zip(comparison.starts()).find(|([own, _], _)| own.contains(&self.root.step));
        let position = holding.map_or(0, |([own, _], start)| start + self.root.step - own.start);
        self.comparison = Some(Box::new(comparison));
        self.compare_at(position);
    }

    pub(super) fn in_comparison(&mut self, command: Command) -> CommandResult {
        let Some(comparison) = &self.comparison else { return Ok(None) };
        let position = comparison.position;
        let mut starts = comparison.starts().into_iter();
        let target = match command {
            Command::Go(Right) => position + 1,
            Command::Go(Left) => position.saturating_sub(1),
            Command::NextStage | Command::Go(Down) => starts.find(|&start| start > position).unwrap_or(position),
            Command::PreviousStage | Command::Go(Up) => starts.rfind(|&start| start < position).unwrap_or(0),
            Command::First => 0,
            Command::Last => usize::MAX,
            Command::NextAlgorithm => {
                let shows_costs = position == comparison.len();
                let alternative =
                    comparison.problem.alternatives().find(|alternative| alternative.method() != self.problem.method());
                self.compare(alternative.ok_or("no third algorithm applies")?);
                if shows_costs { usize::MAX } else { return Ok(None) }
            }
            Command::Compare | Command::Back => {
                self.comparison = None;
                return Ok(None);
            }
            _ => return Err("press c to stop comparing first".into()),
        };
        self.compare_at(target);
        Ok(None)
    }

    /// Moves both runs to a position. The run with fewer steps in a segment stays at its last one.
    pub fn compare_at(&mut self, position: usize) {
        let Some(comparison) = &mut self.comparison else { return };
        comparison.position = position.min(comparison.len());
        let current = comparison.segments.iter().zip(comparison.starts()).rfind(|&(_, start)| start <= position);
        let Some(steps) = current.map(|(segment, start)| {
            segment.clone().map(|steps| steps.start.saturating_add(position - start).min(steps.end.saturating_sub(1)))
        }) else {
            return;
        };
        self.root.go(Goal::Step(steps[0]));
        comparison.level.go(Goal::Step(steps[1]));
    }
}
