//! The source of a capture's bytes: a file, a pipe, or a text of bits, bytes or soft values.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use crate::codes::Bits;
use crate::notation::{Alphabet, Order, Reader, real_values};
use crate::problem::chain::bits_or_bytes;
use crate::problem::input::attached::as_text;
use crate::problem::input::file::read_limited;
use crate::problem::input::files;
use crate::problem::input::keys::Entry;
use crate::problem::input::raw::{RawType, SAMPLE};

pub type Input = Box<dyn Read + Send>;

pub struct Storage {
    /// The first bytes of the capture, from which its sample format is guessed.
    head: Vec<u8>,
    backend: Backend,
    /// Whether only the signs of soft values are to be used.
    pub is_sliced: bool,
}

enum Backend {
    File(PathBuf),
    Memory(Arc<[u8]>),
    /// The unread part of a pipe, and a copy of the part that has been read.
    Pipe(Mutex<Option<Input>>, Option<PipeCopy>),
}

/// A temporary copy of a pipe, with one reader's position in it. The file is unnamed, so it is deleted even after a
/// crash.
#[derive(Clone)]
struct PipeCopy(Arc<Mutex<File>>, u64);

impl PipeCopy {
    fn at_position(&mut self, work: impl FnOnce(&mut File) -> io::Result<usize>) -> io::Result<usize> {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let count = file.seek(SeekFrom::Start(self.1)).and_then(|_| work(&mut file))?;
        self.1 += count as u64;
        Ok(count)
    }
}

impl Read for PipeCopy {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.at_position(|file| file.read(buffer))
    }
}

struct Tee(Input, PipeCopy);

impl Read for Tee {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.at_position(|file| file.write_all(&buffer[..count]).map(|()| count))
    }
}

/// Converts a capture in text to the bytes of the equivalent binary file, and returns their sample format too.
fn parse_text(text: &str) -> Result<(Vec<u8>, RawType), String> {
    let is_soft = |values: &[f64]| values.iter().any(|&value| value < 0.0 || value.fract() != 0.0);
    if let Some(values) = real_values(text.into()).ok().filter(|values| is_soft(values)) {
        return Ok((values.iter().flat_map(|&value| (value as f32).to_le_bytes()).collect(), RawType::F32));
    }
    let bits = bits_or_bytes(text.into()).map_err(|mistake| {
        format!(
            "this is text, but not bits, bytes or soft values ({}); to read its raw bytes, set input-type = bytes",
            mistake.message
        )
    })?;
    let bits: Bits = bits.iter().map(|bit| bit.is_some_and(|bit| !bit.is_zero())).collect();
    let is_of_bits =
        Reader::new(&Alphabet::bits()).vector(text.into(), None, Order::Ascending).is_ok_and(|read| !read.is_hex());
    Ok(if is_of_bits || !bits.len().is_multiple_of(8) {
        (bits.iter().map(u8::from).collect(), RawType::Bits)
    } else {
        (bits.filled(), RawType::Bytes)
    })
}

impl Storage {
    /// Opens a capture. If it is a text, the sample format that it was converted to is also returned.
    pub fn open(
        received: &Entry,
        given: Option<RawType>,
        is_revisited: bool,
    ) -> Result<(Storage, Option<RawType>), String> {
        let Some(path) = received.path() else { return Storage::of_text(&received.text) };
        let failure = |error: io::Error| format!("it cannot be read: {error}");
        let mut input: Input = match path {
            "-" => Box::new(files::standard_input().map_err(|error| error.brief())?),
            _ => Box::new(files::open(path.as_ref()).map_err(|error| error.brief())?),
        };
        let mut head = Vec::new();
        input.by_ref().take(SAMPLE as u64).read_to_end(&mut head).map_err(failure)?;
        let mut whole: Input = Box::new(Cursor::new(head.clone()).chain(input));
        if given != Some(RawType::Bytes) && as_text(&head).is_some() {
            let bytes = read_limited(whole, "a capture in text").map_err(|error| error.brief())?;
            return as_text(&bytes)
                .map_or(Err("it starts as text and continues as binary: give its input-type".into()), |text| {
                    Storage::of_text(&text)
                });
        }
        let backend = if path != "-" && std::fs::metadata(path).is_ok_and(|file| file.is_file()) {
            Backend::File(path.into())
        } else {
            let copy = is_revisited.then(tempfile::tempfile).transpose().map_err(failure)?;
            let copy = copy.map(|file| PipeCopy(Arc::new(file.into()), 0));
            if let Some(copy) = &copy {
                whole = Box::new(Tee(whole, copy.clone()));
            }
            Backend::Pipe(Mutex::new(Some(whole)), copy)
        };
        Ok((Storage { head, backend, is_sliced: false }, None))
    }

    fn of_text(text: &str) -> Result<(Storage, Option<RawType>), String> {
        let (bytes, raw_type) = parse_text(text)?;
        Ok((Storage { head: Vec::new(), backend: Backend::Memory(bytes.into()), is_sliced: false }, Some(raw_type)))
    }

    pub fn sliced(self, is_sliced: bool) -> Storage {
        Storage { is_sliced, ..self }
    }

    pub fn only_head(&self) -> Storage {
        Storage { head: Vec::new(), backend: Backend::Memory(self.head[..].into()), is_sliced: true }
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    pub fn length(&self) -> Option<usize> {
        match &self.backend {
            Backend::File(path) => Some(std::fs::metadata(path).ok()?.len() as usize),
            Backend::Memory(bytes) => Some(bytes.len()),
            Backend::Pipe(..) => None,
        }
    }

    /// Returns a reader that starts at `byte`. The first reader of a pipe gets the pipe itself, and later ones get its
    /// copy.
    pub fn reader_at(&self, byte: usize) -> io::Result<Input> {
        fn seek_to(mut input: impl Read + Seek + Send + 'static, byte: usize) -> io::Result<Input> {
            input.seek(SeekFrom::Start(byte as u64))?;
            Ok(Box::new(input))
        }
        match &self.backend {
            Backend::File(path) => seek_to(File::open(path)?, byte),
            Backend::Memory(bytes) => seek_to(Cursor::new(bytes.clone()), byte),
            Backend::Pipe(unread, copy) => match (unread.lock().unwrap_or_else(PoisonError::into_inner).take(), copy) {
                (Some(input), _) => Ok(input),
                (None, Some(copy)) => Ok(Box::new(PipeCopy(copy.0.clone(), byte as u64))),
                (None, None) => Err(io::Error::other("it came through a pipe")),
            },
        }
    }
}
