//! Advice after a decode that failed or is doubtful: another way to read the word.

use super::{conventions, identify};
use crate::problem::decode::needs_ratios;
use crate::problem::input::attached::Origin;
use crate::problem::{Key, Problem};
use crate::timeline::{Outcome, Recorder, Report};

pub struct Hint {
    pub text: String,
    pub problem: Problem,
}

/// Whether to look for a hint. A successful decode needs none, since a better convention would have made it doubtful.
pub fn is_warranted(problem: &Problem, report: &Report) -> bool {
    problem.spec.received.is_some() && matches!(report.outcome, Outcome::Failed | Outcome::Doubtful)
}

/// The neighbouring convention under which the word decodes too well for chance.
pub fn find(problem: &Problem, report: &Report) -> Option<Hint> {
    let (text, changes) = match &report.neighbour {
        Some(_) => {
            let neighbour = problem.better_neighbour(&problem.report(Recorder::trusting()))?;
            ("that reading is more likely to be right.".into(), neighbour.changes)
        }
        None => {
            let standards = problem.plan.block().map(|block| identify::same_size(problem, block));
            let neighbour = problem.neighbour(&standards.unwrap_or_default())?;
            (format!("{}.", neighbour.text), neighbour.changes)
        }
    };
    let spec = problem.spec.clone().without(&[Key::Message, Key::Errors]);
    Some(Hint { text, problem: conventions::changed(&spec, &changes)? })
}

/// The hint as a line of text, for output that is not interactive. `None` if the outcome's reason already gives it.
pub fn line(problem: &Problem, report: &Report) -> Option<String> {
    if !is_warranted(problem, report) || report.neighbour.is_some() {
        return None;
    }
    let hint = find(problem, report).map(|hint| hint.text);
    hint.or_else(|| about_the_file(problem)).map(|hint| format!("hint: {hint}"))
}

/// What else could be meant by a binary file whose word does not decode.
fn about_the_file(problem: &Problem) -> Option<String> {
    let spec = &problem.spec;
    let mut advice = match spec.made_from(Key::Received) {
        Origin::Typed(Some(other)) | Origin::Untyped(Some(other)) => {
            format!("the word came from a binary file, and {}.", other.advice())
        }
        Origin::Typed(None) | Origin::Untyped(None) => {
            "the word came from a binary file, so check that its input-type is right.".into()
        }
        _ => return None,
    };
    let is_unscaled =
        problem.plan.algorithm.is_some_and(|it| needs_ratios(it.name)) && spec.variance.or(spec.ebn0).is_none();
    if problem.plan.is_soft && is_unscaled {
        advice += " If its values are samples and not log-likelihood ratios, give variance or ebn0.";
    }
    Some(advice)
}
