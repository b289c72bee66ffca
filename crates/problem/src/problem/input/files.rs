//! Opens the files that the program reads, and remembers them, so that none of them is ever overwritten.
//!
//! A file can be named by a flag, by a key, or from inside another file. Every one of them is opened here, so no command
//! has to list its inputs. A file is known by its identity on the disk, and so under any symbolic or hard link.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Stdin};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use file_id::FileId;

use crate::problem::InputError;

struct Files {
    read: BTreeSet<FileId>,
    /// The files that are going to be written.
    reserved: BTreeSet<FileId>,
}

fn files() -> MutexGuard<'static, Files> {
    static FILES: Mutex<Files> = Mutex::new(Files { read: BTreeSet::new(), reserved: BTreeSet::new() });
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Only a regular file has content to lose. A terminal or a device may well be both read and written.
fn identity(path: &Path) -> Option<FileId> {
    if path.is_file() { file_id::get_file_id(path).ok() } else { None }
}

fn clash(name: &str) -> InputError {
    InputError::new(format!("{name} is both an input and an output, and would be lost: write to another file"))
}

fn note_reading(path: &Path, name: &str) -> Result<(), InputError> {
    files().read.extend(identity(path));
    if is_reserved(path) { Err(clash(name)) } else { Ok(()) }
}

pub fn open(path: &Path) -> Result<File, InputError> {
    note_reading(path, &path.display().to_string())?;
    File::open(path).map_err(|error| InputError::new(format!("cannot open {}: {error}", path.display())))
}

/// Standard input, which the shell may have redirected from a file.
pub fn standard_input() -> Result<Stdin, InputError> {
    note_reading(Path::new("/dev/stdin"), "the file on standard input")?;
    Ok(io::stdin())
}

pub fn was_read(path: &Path) -> bool {
    identity(path).is_some_and(|file| files().read.contains(&file))
}

pub fn is_reserved(path: &Path) -> bool {
    identity(path).is_some_and(|file| files().reserved.contains(&file))
}

/// Says that a file is going to be written. This fails if the file has been read, and so does any later reading of it.
pub fn reserve(path: &Path) -> Result<(), InputError> {
    if was_read(path) {
        return Err(clash(&path.display().to_string()));
    }
    files().reserved.extend(identity(path));
    Ok(())
}
