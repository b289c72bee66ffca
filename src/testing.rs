//! What the unit tests share.

use itertools::Itertools;

use crate::InputError;
use crate::algebra::Field;
use crate::codes::noise::Dice;
use crate::problem::{Problem, examples};
use crate::text::{Letters, Printer, Text};
use crate::timeline::Timeline;

/// A problem from keys between bars: `code=rs(7,3)|received=…`.
pub fn problem(keys: &str) -> Problem {
    attempt(keys).unwrap_or_else(|error| panic!("{keys}\n{error}"))
}

pub fn attempt(keys: &str) -> Result<Problem, InputError> {
    Problem::from_keys(keys.split('|').map(|pair| pair.split_once('=').unwrap()))
}

pub fn example(name: &str) -> Problem {
    Problem::new(examples::named(name).unwrap().keys()).unwrap()
}

/// `ERRATA_ONLY` keeps those whose name has a word, for a quick run while one is worked on.
pub fn every_example() -> impl Iterator<Item = (&'static str, Problem)> {
    let word = std::env::var("ERRATA_ONLY").unwrap_or_default();
    examples::all().filter(move |found| found.name.contains(&word)).map(|found| (found.name, example(found.name)))
}

pub fn timeline(problem: &Problem) -> Timeline {
    Timeline::complete(problem.plan.script.clone())
}

/// Every step of a short run; of a long one, the ends of each stage and a seeded few between.
pub fn some_steps(timeline: &Timeline, most: usize) -> Vec<usize> {
    let ends = timeline.stages().into_iter().flat_map(|stage| [stage.steps.start, stage.steps.end - 1]);
    itertools::Itertools::unique(ends.chain(Dice::new(1).distinct(most, timeline.len()))).collect()
}

/// The codeword of a random message of k symbols, as integers between commas.
pub fn encoded(keys: &str, k: usize, field_size: u32, dice: &mut Dice) -> String {
    let message = dice.word(k, &Field::new(field_size).unwrap()).iter().map(|symbol| symbol.value()).join(", ");
    let solution = problem(&format!("task=encode|{keys}|message=[{message}]")).solve();
    solution.result_json("codeword").unwrap().trim_matches(['[', ']']).into()
}

/// A printer writes `?` or a code point for a character that it cannot spell.
pub fn assert_no_letter_is_lost(text: &Text, context: &str) {
    let marks = text.plain().matches('?').count();
    let markdown = [Printer::default(), Printer::ASCII].map(|printer| text.markdown(printer));
    for printed in markdown.into_iter().chain([Printer::ASCII.text(text), text.latex(Letters::default())]) {
        assert!(printed.matches('?').count() == marks && !printed.contains("U+"), "{context}: {printed}");
    }
}
