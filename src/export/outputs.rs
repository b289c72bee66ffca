//! The one place that opens outputs.
//!
//! An output is checked when it is opened, which is before the work starts. What is written to a file goes first to a
//! draft that has no name, so a run that fails or is interrupted leaves nothing behind. When all the work is done, the
//! drafts are copied into the files themselves. So a file keeps its mode, its owner and its links.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt::Display;
use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::iter;
use std::path::{Path, PathBuf, is_separator};

use file_id::{FileId, get_file_id};
use tempfile::SpooledTempFile;

use crate::problem::InputError;
use crate::problem::input::files;

const STANDARD_OUTPUT: &str = "/dev/stdout";
const BUFFER: usize = 1 << 16;
/// A draft stays in memory up to this many bytes.
const SMALL_DRAFT: usize = 1 << 20;
/// Linux follows this many symbolic links in one path.
const MAX_LINKS: usize = 40;

/// All that one command writes. No file changes before [`commit`](Outputs::commit).
#[derive(Default)]
pub struct Outputs {
    opened: RefCell<HashSet<Identity>>,
    drafts: RefCell<Vec<(PathBuf, SpooledTempFile)>>,
    /// The folders that were made for this command, each before its parent.
    new_folders: RefCell<Vec<PathBuf>>,
}

/// A place that has been found fit to write to.
#[derive(Clone)]
pub struct Output {
    pub path: PathBuf,
    kind: Kind,
}

#[derive(Clone, PartialEq)]
enum Kind {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a descriptor that the shell opened. It is written at once, and never truncated.
    Stream,
    File {
        draft_folder: PathBuf,
    },
}

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Existing(FileId),
    New(PathBuf),
}

impl Output {
    pub fn is_standard(&self) -> bool {
        self.kind == Kind::StandardOutput
    }
}

fn unwritable(path: &Path, reason: impl Display) -> InputError {
    InputError::new(format!("cannot write {}: {reason}", path.display()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path, and then the target of each symbolic link in turn. The last one need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    iter::successors(Some(path.to_owned()), |link| Some(folder_of(link).join(link.read_link().ok()?))).take(MAX_LINKS)
}

fn is_same(path: &Path, other: &str) -> bool {
    matches!((get_file_id(path), get_file_id(other)), (Ok(first), Ok(second)) if first == second)
}

/// Finds out what a path leads to, and whether it can be written. Only a file has an identity.
fn examine(path: &Path) -> io::Result<(Kind, Option<Identity>)> {
    if path == Path::new(STANDARD_OUTPUT) || is_same(path, STANDARD_OUTPUT) {
        return Ok((Kind::StandardOutput, None));
    }
    if is_same(path, "/dev/stderr") {
        return Ok((Kind::StandardError, None));
    }
    if path.is_dir() || path.to_string_lossy().ends_with(is_separator) {
        return Err(io::Error::other("that is the name of a folder"));
    }
    let target = links(path).last().unwrap_or_default();
    let folder = folder_of(&target);
    if !path.try_exists()? {
        check_folder(folder)?;
        let place = folder.canonicalize()?.join(target.file_name().unwrap_or_default());
        return Ok((Kind::File { draft_folder: folder.into() }, Some(Identity::New(place))));
    }
    if !path.is_file() || links(path).any(|link| is_same(folder_of(&link), "/dev/fd")) {
        return Ok((Kind::Stream, None));
    }
    // The system would let the superuser write it, so the permission bits are looked at too.
    if path.metadata()?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    OpenOptions::new().write(true).open(path)?;
    let draft_folder = if check_folder(folder).is_ok() { folder.into() } else { tempfile::env::temp_dir() };
    Ok((Kind::File { draft_folder }, Some(Identity::Existing(get_file_id(path)?))))
}

/// Checks that a file can be made in a folder.
fn check_folder(folder: &Path) -> io::Result<()> {
    if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no folder {}", folder.display())));
    }
    // The library's own message would name the temporary file.
    tempfile::tempfile_in(folder).map(drop).map_err(|error| error.kind().into())
}

impl Outputs {
    /// Checks that a path can be written, and that it is neither an input nor another output.
    pub fn open(&self, path: &Path) -> Result<Output, InputError> {
        files::reserve(path)?;
        self.open_over_input(path)
    }

    /// The same for a file that may have been read, as when a problem is saved under the name that it was opened by.
    pub fn open_over_input(&self, path: &Path) -> Result<Output, InputError> {
        let (kind, identity) = examine(path).map_err(|error| unwritable(path, error))?;
        if let Some(identity) = identity
            && !self.opened.borrow_mut().insert(identity)
        {
            return Err(unwritable(path, "another output goes to the same file, and would be lost"));
        }
        Ok(Output { path: path.into(), kind })
    }

    pub fn open_standard(&self) -> Result<Output, InputError> {
        self.open(Path::new(STANDARD_OUTPUT))
    }

    /// Makes a folder for outputs, unless it exists. A new folder is removed again if nothing is written in it.
    pub fn open_folder(&self, folder: &Path) -> Result<(), InputError> {
        let missing = folder.ancestors().take_while(|ancestor| !ancestor.exists());
        self.new_folders.borrow_mut().extend(missing.map(PathBuf::from));
        fs::create_dir_all(folder)
            .and_then(|()| check_folder(folder))
            .map_err(|error| InputError::new(format!("cannot write in the folder {}: {error}", folder.display())))
    }

    /// Writes to an output. If nothing is written, a file is left as it was, and is not made if it did not exist.
    pub fn write<T>(&self, output: &Output, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let path = &output.path;
        // Marking a class goes on past a file that it cannot read, even if the cause is that the file is this output.
        if files::is_reserved(path) {
            files::reserve(path).map_err(io::Error::other)?;
        }
        let written = match &output.kind {
            Kind::StandardOutput => return buffered(io::stdout().lock(), write),
            Kind::StandardError => buffered(io::stderr(), write),
            Kind::Stream => OpenOptions::new().append(true).open(path).and_then(|stream| buffered(stream, write)),
            Kind::File { draft_folder } => {
                let mut draft = tempfile::spooled_tempfile_in(SMALL_DRAFT, draft_folder);
                buffered(&mut draft, write).and_then(|result| {
                    if draft.stream_position()? > 0 {
                        self.drafts.borrow_mut().push((path.clone(), draft));
                    }
                    Ok(result)
                })
            }
        };
        written.map_err(|error| {
            io::Error::other(error.downcast::<InputError>().unwrap_or_else(|error| unwritable(path, error)))
        })
    }

    /// Whether an output is a file that nothing has been written to.
    pub fn is_untouched(&self, output: &Output) -> bool {
        matches!(output.kind, Kind::File { .. }) && self.drafts.borrow().iter().all(|(path, _)| *path != output.path)
    }

    /// Opens a file and writes a text to it.
    pub fn write_text(&self, path: &Path, text: &str) -> io::Result<()> {
        let output = self.open(path).map_err(io::Error::other)?;
        self.write(&output, |out| out.write_all(text.as_bytes()))
    }

    /// Puts what was written into the files.
    pub fn commit(self) -> io::Result<()> {
        for (path, draft) in self.drafts.take() {
            fill(&path, draft).map_err(|error| io::Error::other(unwritable(&path, error)))?;
        }
        Ok(())
    }
}

impl Drop for Outputs {
    fn drop(&mut self) {
        for folder in self.new_folders.get_mut() {
            // This fails, as it should, for a folder that is not empty.
            let _ = fs::remove_dir(folder);
        }
    }
}

fn buffered<T>(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let mut out = BufWriter::with_capacity(BUFFER, out);
    let result = write(&mut out)?;
    out.flush()?;
    Ok(result)
}

/// Copies a draft into its file. The part that needs new space goes first, so a full disk leaves the old content whole.
fn fill(path: &Path, mut draft: SpooledTempFile) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).create(true).truncate(false).open(path)?;
    let (old_length, new_length) = (file.metadata()?.len(), draft.stream_position()?);
    let mut copy = |start: u64, length: u64| {
        draft.seek(SeekFrom::Start(start))?;
        file.seek(SeekFrom::Start(start))?;
        io::copy(&mut io::BufReader::with_capacity(BUFFER, Read::by_ref(&mut draft).take(length)), &mut file)
    };
    if let Err(error) = copy(old_length, new_length.saturating_sub(old_length)) {
        file.set_len(old_length)?;
        return Err(error);
    }
    copy(0, old_length)?;
    file.set_len(new_length)
}
