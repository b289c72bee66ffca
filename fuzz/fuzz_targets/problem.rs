//! Any text is either a problem or an error that can be printed, and a problem that is saved opens again.

#![no_main]

use errata::Problem;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Problem::from_toml(text) {
        Ok(problem) => assert_eq!(Problem::from_toml(&problem.to_toml()).unwrap().to_toml(), problem.to_toml()),
        Err(error) => assert!(error.to_string().starts_with("error")),
    }
});
