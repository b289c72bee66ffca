//! The command vectors.

use std::io::{self, Write};
use std::path::PathBuf;

use itertools::Itertools;

use super::{CommandResult, Request};
use crate::export::{Format, json, readmemh};
use crate::problem::{InputError, Key, Keys};
use crate::scene::Value;
use crate::study::vectors::{TestVector, VectorGenerator};

const DEFAULT_COUNT: usize = 100;
/// The files for a test bench are built in memory, so their size is limited.
const MAX_SYMBOLS: usize = 1 << 22;

pub fn run(request: &Request, keys: &Keys) -> CommandResult {
    if request.format.is_some_and(|format| ![Format::Json, Format::Text].contains(&format)) {
        return Err(
            InputError::new("--format: vectors are JSON lines; --readmemh FOLDER writes them for a bench").into()
        );
    }
    let generator = VectorGenerator::new(keys, !request.matches.get_flag("no-erasures"))?;
    let count = request.matches.get_one::<u64>("count").map_or(DEFAULT_COUNT, |&count| count as usize);
    let write = |out: &mut dyn Write, vector: &TestVector| {
        writeln!(out, "{}", json::to_string(&Value::Record(vector.fields()))?)
    };
    for remark in &generator.remarks {
        request.note(remark);
    }
    let Some(folder) = request.matches.get_one::<PathBuf>("readmemh") else {
        request.print(|out| {
            (0..count).try_for_each(|number| write(out, &generator.vector(number).map_err(io::Error::other)?))
        })?;
        return Ok(true);
    };
    if count.saturating_mul(generator.length()) > MAX_SYMBOLS {
        return Err(InputError::new(
            "--count: for --readmemh, the vectors times their length are above the limit of 2^22",
        )
        .into());
    }
    let listing = request.outputs.open(&folder.join("vectors.jsonl"))?;
    let vectors: Vec<TestVector> = (0..count).map(|number| generator.vector(number)).try_collect()?;
    for (name, text) in readmemh::files(&vectors, usize::from(keys.get(Key::IndexBase) == Some("1"))) {
        request.outputs.write_text(&folder.join(name), &text)?;
    }
    request.outputs.write(&listing, |out| vectors.iter().try_for_each(|vector| write(out, vector)))?;
    Ok(true)
}
