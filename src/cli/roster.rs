//! The names of a class, and the file that each student is given.

use std::path::Path;

use super::Error;
use crate::export::outputs::Outputs;
use crate::export::sheet;
use crate::problem::InputError;
use crate::problem::input::file;
use crate::study::class::{file_stem, roster};

pub fn names(path: &Path) -> Result<Vec<String>, InputError> {
    roster::names(&file::read_text(path)?).map_err(|reason| InputError::new(format!("--names: {reason}")))
}

/// Writes a file for each student. None is written if one would replace other work.
pub fn write_answer_files(outputs: &Outputs, folder: &Path, exercises: &[sheet::Exercise]) -> Result<(), Error> {
    for exercise in exercises {
        let (path, text) = (folder.join(file_stem(&exercise.label) + ".toml"), sheet::answer_file(exercise));
        if std::fs::read(&path).is_ok_and(|old| old != text.as_bytes()) {
            let path = path.display();
            return Err(
                InputError::new(format!("--answer-files: {path} holds other work; choose an empty folder")).into()
            );
        }
        outputs.write_text(&path, &text)?;
    }
    Ok(())
}
