//! The tests that use only what a user has: the library's public surface, and the program.

mod algebra;
mod calculations;
mod captures;
mod cases;
mod class;
mod command_line;
mod decoders;
mod documents;
mod doubt;
mod engine;
mod other_programs;
#[cfg(unix)]
mod outputs;
#[cfg(unix)]
mod pty;
#[cfg(unix)]
mod terminal;
mod turbo;
mod viterbi;
mod words;

use itertools::Itertools;
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::Value;

const PROGRAM: &str = env!("CARGO_BIN_EXE_errata");

/// Tries a property on so many cases, the same ones on every run, and shrinks any that breaks it.
fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let config = Config { cases, rng_seed: RngSeed::Fixed(1960), failure_persistence: None, ..Config::default() };
    let run = TestRunner::new(config).run(&strategy, |case| {
        property(case);
        Ok(())
    });
    run.unwrap_or_else(|failure| panic!("{failure}"));
}

/// A polynomial in D whose coefficients are some bits.
fn in_delays(bits: u32) -> String {
    (0..32).filter(|i| bits >> i & 1 == 1).map(|i| format!("D^{i}")).chain(["0".into()]).join("+")
}

/// A problem from keys between bars: `code=rs(7,3)|received=…`.
fn attempt(keys: &str) -> Result<errata::Problem, errata::InputError> {
    errata::Problem::from_keys(keys.split('|').map(|pair| pair.split_once('=').unwrap()))
}

/// The results and the outcome, as one JSON object.
fn results(problem: &errata::Problem) -> Value {
    let solution = problem.solve();
    let each = solution
        .result_names()
        .map(|name| (name.to_owned(), serde_json::from_str(&solution.result_json(name).unwrap()).unwrap()));
    Value::Object(each.chain([("outcome".into(), solution.outcome().name().into())]).collect())
}

fn solved(keys: &str) -> Value {
    results(&attempt(keys).unwrap_or_else(|error| panic!("{keys}\n{error}")))
}

fn numbers(list: &Value) -> Vec<u32> {
    serde_json::from_value(list.clone()).unwrap()
}
