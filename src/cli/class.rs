//! The command check, on a folder or on several files.

use std::fs;
use std::path::{Component, Path, PathBuf};

use itertools::Itertools;
use rayon::prelude::*;

use super::request::load;
use super::{CommandResult, Request, arguments};
use crate::export::json::Document;
use crate::export::{Format, marks};
use crate::problem::input::{file, files};
use crate::problem::{InputError, Key, Keys, Problem};
use crate::study::class::{Assignment, Marked, ProblemSet, Submission, SubmissionState};

/// How deep to search. A course's site gives each student a folder, and an archive may add another level.
const MAX_DEPTH: usize = 3;
const MAX_FILES: usize = 5000;

fn sources<'a>(request: &Request<'a>) -> Vec<&'a PathBuf> {
    ["source", "others"].iter().filter_map(|id| request.matches.get_many(id)).flatten().collect()
}

/// Whether a table of marks is asked for, and not the report on one file.
pub fn is_wanted(request: &Request) -> bool {
    let sources = sources(request);
    sources.len() > 1
        || sources.iter().any(|path| path.is_dir())
        || request.matches.contains_id("problems")
        || request.format == Some(Format::Csv)
}

pub fn run(request: &Request) -> CommandResult {
    if let Some(flag) = ["stub", "open"].into_iter().find(|flag| request.matches.get_flag(flag)) {
        return Err(InputError::new(format!("--{flag} is for one file, not for a class")).into());
    }
    let set = request.matches.get_one::<PathBuf>("problems").map(|path| set(request, path)).transpose()?;
    let mark = |(name, path): &(String, PathBuf)| {
        let keys = read(path, name)
            .and_then(|keys| if set.is_none() { arguments::apply(request.matches, keys) } else { keys.with_files() });
        let owner =
            set.as_ref().and_then(|set| set.owner(name, keys.as_ref().ok().and_then(|keys| keys.get(Key::Title))));
        let marked = keys.and_then(|keys| Marked::new(keys, set.as_ref().map(|set| set.problem(owner)).transpose()?));
        // The question that was set can stand in for one that cannot be read.
        let marked = marked.or_else(|error| {
            let (Some(Ok(problem)), Some(answers)) =
                (set.as_ref().map(|set| set.problem(owner)), answers_alone(path, name))
            else {
                return Err(error);
            };
            let changed = vec![format!("a part that cannot be read ({})", error.on_one_line())];
            Ok(Marked { changed, ..Marked::new(answers, Some(problem)).map_err(|_| error)? })
        });
        (
            owner,
            Submission {
                file: name.clone(),
                state: marked.map_or_else(SubmissionState::Unreadable, SubmissionState::Marked),
            },
        )
    };
    let (owners, mut submissions): (Vec<_>, Vec<_>) = submitted_files(request)?.par_iter().map(mark).unzip();
    // Only a folder is taken to be the whole class.
    if let Some(ProblemSet::Personal(problems)) = &set
        && sources(request).iter().any(|path| path.is_dir())
    {
        let missing = problems.iter().enumerate().filter(|(place, _)| !owners.contains(&Some(*place)));
        submissions
            .extend(missing.map(|(_, own)| Submission { file: own.file.clone(), state: SubmissionState::Missing }));
    }
    let outcomes = || submissions.iter().map(Submission::outcome);
    let outcome = match outcomes().all(|outcome| outcome == "right") {
        true => "right",
        false if outcomes().any(|outcome| ["wrong", "changed"].contains(&outcome)) => "wrong",
        false => "incomplete",
    };
    if request.format == Some(Format::Csv) {
        request
            .print(|out| marks::write_csv(out, &submissions, |text| request.options.theme.words(text).to_string()))?;
    } else {
        let json = Document::new("check", outcome, marks::json(&submissions));
        request.report(json, |writer| marks::document(writer, &submissions))?;
    }
    Ok(outcome == "right")
}

/// The files to mark, each with the name of its row.
fn submitted_files(request: &Request) -> Result<Vec<(String, PathBuf)>, InputError> {
    let sources = sources(request);
    let mut files = Vec::new();
    for &source in &sources {
        let mut found = Vec::new();
        collect_files(source, MAX_DEPTH, &mut found)?;
        let root = if sources.len() == 1 && source.is_dir() { source.as_path() } else { Path::new("") };
        files.extend(found.into_iter().map(|path| (name_within(root, &path), path)));
    }
    // The teacher's own files may lie among the students': the problems, and the marks that are now written again.
    let problems = request.matches.get_one::<PathBuf>("problems").and_then(|path| path.canonicalize().ok());
    let is_problem = |path: &Path| {
        problems.as_ref().is_some_and(|problems| path.canonicalize().is_ok_and(|path| path.starts_with(problems)))
    };
    let is_old_marks =
        |path: &Path| files::is_reserved(path) && fs::read(path).is_ok_and(|old| marks::is_blank_or_report(&old));
    files.retain(|(_, path)| !is_problem(path) && !is_old_marks(path));
    // Any other file that is also the output stops the run now, and does not merely get a row as unreadable.
    for (_, path) in files.iter().filter(|(_, path)| files::is_reserved(path)) {
        files::open(path)?;
    }
    if files.is_empty() {
        return Err(InputError::new("there are no files to mark: give the folder that holds the students' answers"));
    }
    Ok(files)
}

fn name_within(root: &Path, path: &Path) -> String {
    path.strip_prefix(root).unwrap_or(path).to_string_lossy().into()
}

/// Every file, whatever its extension, so that work in the wrong form gets a row and is not overlooked.
fn collect_files(path: &Path, depth: usize, found: &mut Vec<PathBuf>) -> Result<(), InputError> {
    if found.len() >= MAX_FILES {
        return Err(InputError::new(format!("there are more files than the limit of {MAX_FILES}")));
    }
    let entries = if depth > 0 { path.read_dir().ok() } else { None };
    let Some(entries) = entries else {
        found.push(path.into());
        return Ok(());
    };
    let is_system_file =
        |name: &str| name.starts_with(['.', '~']) || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&name);
    let entries = entries.flatten().filter(|entry| !is_system_file(&entry.file_name().to_string_lossy()));
    entries.map(|entry| entry.path()).sorted().try_for_each(|path| collect_files(&path, depth - 1, found))
}

/// A student's keys. They may name files beside their own, but none of the teacher's.
fn read(path: &Path, name: &str) -> Result<Keys, InputError> {
    if path.exists() && !path.is_file() {
        return Err(InputError::new("it is not a file"));
    }
    let keys = Keys::from_bytes(&file::read_file(path)?, name)?;
    let is_beside = |named: &str| {
        Path::new(&named.trim().replace('\\', "/"))
            .components()
            .all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
    };
    let strays =
        |text: &str| text.trim().strip_prefix('@').is_some_and(|named| named.trim() == "-" || !is_beside(named));
    if let Some(entry) = keys.iter().find(|entry| strays(&entry.text)) {
        return Err(InputError::new("it names a file outside its own folder").of_key(&entry.name));
    }
    Ok(keys.beside(path.parent().unwrap_or(Path::new(""))))
}

fn answers_alone(path: &Path, name: &str) -> Option<Keys> {
    if path.is_file() { Keys::answers_from_toml(&file::read_text(path).ok()?, name) } else { None }
}

/// The teacher's problems. A fault in one of those stops everything.
fn set(request: &Request, path: &Path) -> Result<ProblemSet, InputError> {
    let problem = |path: &Path| Problem::new(arguments::apply(request.matches, load(path)?)?);
    if !path.is_dir() {
        return Ok(ProblemSet::Common(problem(path)?.into()));
    }
    let mut found = Vec::new();
    collect_files(path, 1, &mut found)?;
    found.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")));
    if found.is_empty() {
        return Err(InputError::new(format!("--problems: {} holds no .toml file", path.display())));
    }
    found
        .iter()
        .map(|file| Ok(Assignment::new(name_within(path, file), problem(file)?)))
        .try_collect()
        .map(ProblemSet::Personal)
}
