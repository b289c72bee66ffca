//! Marks the files of a whole class, and finds what they got wrong most often.

mod names;
pub mod roster;
mod set;

use std::cmp::Reverse;

use itertools::Itertools;
pub use names::file_stem;
pub use set::{Assignment, ProblemSet};

use super::check::{self, Checked, Grade, Mark};
use super::conventions;
use crate::problem::input::keys::Entry;
use crate::problem::spec::vocabulary::normalised;
use crate::problem::{InputError, Keys, Problem};
use crate::scene::Quantity;
use crate::text::{Printer, Text};

/// One student's file.
pub struct Submission {
    pub file: String,
    pub state: SubmissionState,
}

pub enum SubmissionState {
    Marked(Marked),
    Unreadable(InputError),
    /// The student was given a problem, and has handed in no file.
    Missing,
}

pub struct Marked {
    pub checked: Checked,
    /// The grade of each answer that counts.
    pub grades: Vec<Grade>,
    /// The keys in which the student's question differs from the teacher's.
    pub changed: Vec<String>,
    pub printer: Printer,
}

/// A wrong answer that some of the class share.
pub struct SharedMistake {
    pub answer: String,
    /// What gives exactly their value, if that is known.
    pub cause: Option<String>,
    pub files: Vec<String>,
}

impl Marked {
    /// Marks a student's answers: to the problem that was set if it is known, and otherwise to their own.
    pub fn new(theirs: Keys, set: Option<&Problem>) -> Result<Marked, InputError> {
        if theirs.answers.is_empty() {
            return Err(InputError::new("it has no [answers]"));
        }
        let (problem, changed) = match set {
            Some(set) => {
                let mut problem = set.clone();
                problem.spec.answers = theirs.answers.clone();
                (problem, set::changes(set, theirs))
            }
            None => (check::posed(theirs)?, Vec::new()),
        };
        let checked = check::check(&problem)?;
        // Only the questions that were set count, so a student gains nothing by deleting, adding or repeating an
        // answer.
        let grade = |asked: &Entry| {
            let given = checked.marks.iter().filter(|mark| subject(&mark.name) == subject(&asked.name));
            let tried = given.map(|mark| mark.grade).filter(|&grade| grade != Grade::Blank);
            tried.find_or_first(|&grade| grade != Grade::Right).unwrap_or(Grade::Blank)
        };
        let grades = match set.map(|set| &set.spec.answers).filter(|asked| !asked.is_empty()) {
            Some(asked) => asked.iter().map(grade).collect(),
            None => checked.marks.iter().map(|mark| mark.grade).collect(),
        };
        Ok(Marked { checked, grades, changed, printer: Printer { ascii: false, letters: problem.letters } })
    }

    pub fn count(&self, grade: Grade) -> usize {
        self.grades.iter().filter(|&&own| own == grade).count()
    }

    /// A mark for each answer that is right, or follows rightly from an earlier mistake.
    pub fn credit(&self) -> usize {
        self.count(Grade::Right) + self.count(Grade::Carried)
    }

    fn cause(&self, mark: &Mark) -> Option<String> {
        let convention = |changes| format!("Every answer would be right with {}.", conventions::described(changes));
        let named = mark.slip.as_ref().map(|slip| self.printer.text(slip));
        named.or_else(|| self.checked.explained_by.as_ref().map(convention))
    }
}

impl Submission {
    pub fn marked(&self) -> Option<&Marked> {
        if let SubmissionState::Marked(marked) = &self.state { Some(marked) } else { None }
    }

    /// The word for it in the table and the JSON.
    pub fn outcome(&self) -> &'static str {
        match &self.state {
            SubmissionState::Missing => "missing",
            SubmissionState::Unreadable(_) => "unreadable",
            SubmissionState::Marked(marked) if !marked.changed.is_empty() => "changed",
            SubmissionState::Marked(marked) if marked.checked.first_mistake().is_some() => "wrong",
            SubmissionState::Marked(marked) if marked.count(Grade::Right) == marked.grades.len() => "right",
            SubmissionState::Marked(_) => "incomplete",
        }
    }

    /// What the teacher should know beyond the marks.
    pub fn note(&self) -> String {
        let marked = match &self.state {
            SubmissionState::Missing => return "It was not handed in.".into(),
            SubmissionState::Unreadable(error) => return error.on_one_line(),
            SubmissionState::Marked(marked) => marked,
        };
        let changed = (!marked.changed.is_empty()).then(|| {
            format!(
                "The submitted question differs in {}; it is marked against \
                the original.",
                marked.changed.join(", ")
            )
        });
        let unread = marked.checked.marks.iter().find(|mark| mark.grade == Grade::Unread);
        let remark =
            |mark: &Mark| Some(marked.printer.text(&text!("{}: {}", Text::quoted(&mark.name), mark.remark.as_ref()?)));
        changed.into_iter().chain(marked.checked.first_mistake().into_iter().chain(unread).filter_map(remark)).join(" ")
    }
}

/// One spelling for an answer's name. Case tells apart only the names of values, such as `S1` and `s1`.
fn subject(name: &str) -> String {
    match Quantity::named(&normalised(name).replace('-', "_")) {
        Some(result) if name.len() > 1 => result.name().into(),
        _ => name.into(),
    }
}

/// The wrong answers of a class, the commonest first. Errors carried forward from an earlier answer are not counted.
pub fn slips(submissions: &[Submission]) -> Vec<SharedMistake> {
    let wrong = submissions.iter().filter_map(|submission| Some((&submission.file, submission.marked()?)));
    // A student who changed the question is left out, because their mistakes are about another problem.
    let wrong = wrong.filter(|(_, marked)| marked.changed.is_empty()).flat_map(|(file, marked)| {
        let marks = marked.checked.marks.iter().filter(|mark| mark.grade == Grade::Wrong);
        marks.map(move |mark| ((subject(&mark.name), marked.cause(mark)), file.clone()))
    });
    let slips = wrong.unique().into_group_map().into_iter();
    let slips = slips.map(|((answer, cause), files)| SharedMistake { answer, cause, files });
    slips.sorted_by_key(|slip| (Reverse(slip.files.len()), slip.answer.clone(), slip.cause.clone())).collect()
}
