//! The edge of the program: keys as text, problem files, and the files that keys name.
//!
//! Everything that opens a file or judges its type is here, and is done before the problem is solved.

pub mod attached;
pub mod file;
pub mod files;
pub mod keys;
pub mod raw;
mod repair;
pub mod text_file;
mod untyped;

use super::{InputError, Keys, Problem, Read, Spec};

#[doc(hidden)]
impl Problem {
    pub fn new(keys: Keys) -> Read<Problem> {
        let posed = keys.with_text_or_bytes(|keys| Problem::pose(Spec::parse(&keys)?));
        let problem = posed.map_err(|error| untyped::with_advice(&keys, error))?;
        untyped::refuse_soft_values(&problem)?;
        Ok(problem)
    }

    /// The problem of a lesson, whose author cannot be asked. Keys of version 1 keep the meaning that they had.
    pub fn with_first_choices(mut keys: Keys) -> Result<Problem, InputError> {
        // Each answer settles one key, and no problem has questions about many.
        for _ in 0..keys.entries.len() {
            match Problem::new(keys.clone()) {
                Err(error) if error.is_question() && keys.iter().any(|entry| entry.is_version_1) => {
                    keys = error.choices()[0].applied_to(keys);
                }
                settled => return settled,
            }
        }
        Problem::new(keys)
    }
}
