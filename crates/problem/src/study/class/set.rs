//! The problems that a teacher set, and which student each belongs to.

use std::path::Path;

use itertools::Itertools;

use super::names::{Spellings, file_stem};
use crate::problem::{InputError, Key, Keys, Problem};
use crate::study::check;

pub enum ProblemSet {
    /// The same for everybody.
    Common(Box<Problem>),
    Personal(Vec<Assignment>),
}

/// The problem that was set for one student.
pub struct Assignment {
    /// The name of its file, which is made from the student's.
    pub file: String,
    problem: Problem,
    name: Spellings,
}

impl Assignment {
    pub fn new(file: String, problem: Problem) -> Assignment {
        let name = Spellings::of(&Path::new(&file).file_stem().unwrap_or_default().to_string_lossy());
        Assignment { file, problem, name }
    }

    fn has_title(&self, title: Option<&str>) -> bool {
        self.problem.title().zip(title).is_some_and(|(own, title)| file_stem(&own) == file_stem(title))
    }
}

impl ProblemSet {
    /// The index of the problem that a file answers. It is found by the longest name that its path contains, or else by
    /// its title.
    pub fn owner(&self, file: &str, title: Option<&str>) -> Option<usize> {
        let ProblemSet::Personal(assignments) = self else { return None };
        let path = Spellings::of(file);
        let named = (0..assignments.len()).filter(|&place| assignments[place].name.are_in(&path));
        let mut candidates = named.max_set_by_key(|&place| assignments[place].name.length());
        if candidates.is_empty() {
            return assignments.iter().positions(|own| own.has_title(title)).exactly_one().ok();
        }
        // José and Jose may both be in the class. The title tells them apart, or else the exact spelling.
        candidates = candidates.into_iter().max_set_by_key(|&place| {
            (assignments[place].has_title(title), assignments[place].name.is_exactly_in(&path))
        });
        candidates.into_iter().exactly_one().ok()
    }

    pub fn problem(&self, owner: Option<usize>) -> Result<&Problem, InputError> {
        match (self, owner) {
            (ProblemSet::Common(problem), _) => Ok(problem),
            (ProblemSet::Personal(assignments), Some(owner)) => Ok(&assignments[owner].problem),
            _ => Err(InputError::new("neither its name nor its title matches a problem that was set")),
        }
    }
}

/// The keys that a student has changed. There are none if the question is left out, or only spelled in another way.
pub fn changes(set: &Problem, theirs: Keys) -> Vec<String> {
    let [ours, theirs] = [set.keys(), theirs].map(|keys| keys.without(&[Key::Title, Key::Notes]));
    let names = ours.iter().chain(theirs.iter()).map(|entry| entry.name.clone()).unique();
    let differing = names.filter(|name| ours.get(name) != theirs.get(name)).collect_vec();
    let working = |problem: &Problem| {
        let results = problem.solve().report.answers.into_iter().map(|answer| (answer.quantity, answer.value.typed()));
        let word = problem.plan.word.as_ref().map(|word| word.transmission.received.clone());
        (word, results.collect_vec())
    };
    let is_same = differing.is_empty()
        || theirs.entries.is_empty()
        || check::posed(theirs).is_ok_and(|theirs| working(&theirs) == working(set));
    if is_same { Vec::new() } else { differing }
}
