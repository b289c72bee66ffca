//! A choice of steps that shows a whole run in a few screens.

use std::ops::{Range, RangeInclusive};

use itertools::Itertools;

use crate::timeline::Timeline;

/// A stage opens with up to this many steps in a row, so that the viewer sees how it works before it speeds up.
const OPENING: usize = 4;

/// About `most` steps of a range, or all of them if it has no more. Every stage has its last step among them.
pub fn steps(timeline: &Timeline, range: RangeInclusive<usize>, most: usize) -> Vec<usize> {
    let within = |steps: Range<usize>| steps.start.max(*range.start())..steps.end.min(range.end() + 1);
    let stages =
        timeline.stages().into_iter().map(|stage| within(stage.steps)).filter(|steps| !steps.is_empty()).collect_vec();
    let total = |limit: usize| stages.iter().map(|steps| steps.len().min(limit)).sum::<usize>();
    let limit = (1..=most).take_while(|&limit| total(limit) <= most).last().unwrap_or(1);
    stages.iter().flat_map(|steps| of_stage(timeline, steps.clone(), limit)).collect()
}

/// The first steps, and then ends of groups at even distances.
fn of_stage(timeline: &Timeline, steps: Range<usize>, count: usize) -> Vec<usize> {
    if steps.len() <= count {
        return steps.collect();
    }
    let opening = steps.start..steps.start + OPENING.min(count / 2);
    let (rest, places) = (steps.end - opening.end, count - opening.len());
    let even = (1..=places).map(|place| opening.end + place * rest / places - 1);
    // A group that is longer than the distance between two places would swallow some of them.
    let rounded =
        even.map(|step| Some(timeline.group_end(step)).filter(|end| end - step < rest / places).unwrap_or(step));
    opening.clone().chain(rounded.map(|step| step.min(steps.end - 1))).dedup().collect()
}
