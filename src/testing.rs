//! What the unit tests share.

pub use errata_problem::testing::{attempt, problem, timeline};

use crate::codes::random::SeededRng;
use crate::examples;
use crate::problem::Problem;
use crate::text::{Letters, Printer, Text};
use crate::timeline::Timeline;

pub fn example(name: &str) -> Problem {
    Problem::new(examples::named(name).unwrap().keys()).unwrap()
}

/// `ERRATA_ONLY` keeps those whose name has a word, for a quick run while one is worked on.
pub fn every_example() -> impl Iterator<Item = (&'static str, Problem)> {
    let word = std::env::var("ERRATA_ONLY").unwrap_or_default();
    examples::all().filter(move |found| found.name.contains(&word)).map(|found| (found.name, example(found.name)))
}

/// Every step of a short run; of a long one, the ends of each stage and a seeded few between.
pub fn some_steps(timeline: &Timeline, most: usize) -> Vec<usize> {
    let ends = timeline.stages().into_iter().flat_map(|stage| [stage.steps.start, stage.steps.end - 1]);
    itertools::Itertools::unique(ends.chain(SeededRng::new(1).distinct(most, timeline.len()))).collect()
}

/// A printer writes `?` or a code point for a character that it cannot spell.
pub fn assert_no_letter_is_lost(text: &Text, context: &str) {
    let marks = text.plain().matches('?').count();
    let markdown = [Printer::default(), Printer::ASCII].map(|printer| text.markdown(printer));
    for printed in markdown.into_iter().chain([Printer::ASCII.text(text), text.latex(Letters::default())]) {
        assert!(printed.matches('?').count() == marks && !printed.contains("U+"), "{context}: {printed}");
    }
}
