//! Any text is either an error that can be printed, or a problem that can be saved, solved and stepped through.
//!
//! Bytes after the first zero byte are a capture, which is scanned with the keys in the text before it.

#![no_main]

use std::io::Write;

use errata_problem::Problem;
use errata_problem::capture::{Capture, ScanItem};
use errata_problem::problem::Keys;

/// Only this many steps from each end of a problem are made, so that a long one does not stall the fuzzer.
const STEPS: usize = 40;

fn solve_and_step(problem: &Problem) {
    problem.solve();
    let mut steps = problem.steps();
    steps.by_ref().take(STEPS).for_each(drop);
    steps.rev().take(STEPS).for_each(drop);
}

fn open(text: &str) {
    match Problem::from_toml(text) {
        Ok(problem) => {
            let reopened = Problem::from_toml(&problem.to_toml()).expect("a saved problem opens again");
            assert_eq!(reopened.to_toml(), problem.to_toml());
            solve_and_step(&problem);
        }
        Err(error) => assert!(error.to_string().starts_with("error")),
    }
}

fn scan(text: &str, bytes: &[u8]) {
    let Ok(keys) = Keys::from_toml(text, "problem") else { return };
    let mut file = tempfile::NamedTempFile::new().expect("a temporary file can be made");
    file.write_all(bytes).expect("a temporary file can be written");
    let keys = keys.with("received", format!("@{}", file.path().display()));
    let Ok(capture) = Capture::open(&keys, false) else { return };
    for item in capture.scan().expect("the capture can be read") {
        if let ScanItem::Frame(frame) = item.expect("the capture can be read")
            && frame.number == 1
            && let Ok(problem) = capture.pose(frame.number, frame.location, frame.reason)
        {
            solve_and_step(&problem);
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let Ok(text) = str::from_utf8(parts.next().unwrap_or_default()) else { return };
    match parts.next() {
        Some(capture) => scan(text, capture),
        None => open(text),
    }
});
