//! What the tests of this crate and of the program share.

use itertools::Itertools;

use crate::algebra::Field;
use crate::codes::random::SeededRng;
use crate::timeline::Timeline;
use crate::{InputError, Problem};

/// A problem from keys between bars: `code=rs(7,3)|received=…`.
pub fn problem(keys: &str) -> Problem {
    attempt(keys).unwrap_or_else(|error| panic!("{keys}\n{error}"))
}

pub fn attempt(keys: &str) -> Result<Problem, InputError> {
    Problem::from_keys(keys.split('|').map(|pair| pair.split_once('=').unwrap()))
}

pub fn timeline(problem: &Problem) -> Timeline {
    Timeline::complete(problem.plan.script.clone())
}

/// The codeword of a random message of k symbols, as integers between commas.
pub fn encoded(keys: &str, k: usize, field_size: u32, rng: &mut SeededRng) -> String {
    let message = rng.word(k, &Field::new(field_size).unwrap()).iter().map(|symbol| symbol.value()).join(", ");
    let solution = problem(&format!("task=encode|{keys}|message=[{message}]")).solve();
    solution.result_json("codeword").unwrap().trim_matches(['[', ']']).into()
}
