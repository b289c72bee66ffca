//! The command practice: in the stepper, or as a sheet of exercises.

use std::io::{self, Write};
use std::path::PathBuf;

use itertools::Itertools;
use serde_json::{Map, Value as Json, json};

use super::{CommandResult, Request, fresh_seed, interact, new_app, roster};
use crate::export::document::Writer;
use crate::export::json::Document;
use crate::export::sheet::{self, Exercise};
use crate::export::{Format, Options};
use crate::problem::{InputError, Key, Keys, Problem};
use crate::study::topics::{self, Draw, TOPICS};

/// How many random problems are tried for each one that is wanted, before giving up on finding different ones.
const ATTEMPTS_PER_PROBLEM: u64 = 20;

pub fn run(request: &Request, keys: Keys) -> CommandResult {
    let matches = request.matches;
    let seed = keys.value(Key::Seed)?.unwrap_or_else(fresh_seed);
    let level = matches.get_one::<u64>("level").map_or(1, |&level| level as usize);
    let topic = matches.get_one::<String>("topic").and_then(|name| TOPICS.iter().find(|topic| topic.name == name));
    let draw = topic.map(|topic| Draw { topic, level, seed });
    let own = keys.clone().without(&[Key::Seed]);
    let has_keys = own.iter().next().is_some();
    // Keys beside a topic change its problems.
    let of_topic = draw.map(|draw| own.iter().fold(draw.template(), |keys, entry| keys.with(&entry.name, &entry.text)));
    let [names, folder] = ["names", "answer-files"].map(|id| matches.get_one::<PathBuf>(id));
    let key_file = request.answer_key.as_ref();
    let names = names.map(|path| roster::names(path)).transpose()?;
    let count = matches.get_one::<u64>("count").copied().or(names.as_ref().map(|names| names.len() as u64));
    let is_interactive = request.is_interactive() && count.is_none() && key_file.is_none() && folder.is_none();
    let problems = match (of_topic, count) {
        (Some(template), _) => distinct_problems(&template, count.unwrap_or(1), seed)?,
        (None, None) if has_keys => vec![Problem::new(keys)?],
        (None, Some(count)) if has_keys => varied(Problem::new(keys)?, count, seed)?,
        (None, None) if is_interactive => Vec::new(),
        (None, _) => {
            let topics = TOPICS.iter().map(|topic| topic.name).join(", ");
            return Err(InputError::new(format!("a sheet needs a problem to vary, or --topic: {topics}")).into());
        }
    };
    if is_interactive {
        let mut app = new_app(None, request.options.theme);
        app.seed = seed;
        // If the reader changed the topic's keys, the topic and seed alone no longer give this problem.
        let draw = if has_keys { None } else { draw };
        app.practise(problems.into_iter().next().map(|problem| (problem, draw)));
        return interact(&mut app, false).map(|_| true);
    }
    let (posed, answers): (Vec<_>, Vec<_>) = problems.iter().map(described).unzip();
    let remarks = problems.iter().flat_map(|problem| &problem.remarks).unique().cloned().collect();
    let mut results = json!({"seed": seed, "problems": posed, "answers": answers});
    if let Some(names) = &names {
        results["names"] = json!(names);
    }
    let labels = names.unwrap_or_else(|| (1..=problems.len()).map(|i| format!("Problem {i}")).collect());
    let exercises = labels.into_iter().zip(problems).map(|(label, problem)| Exercise { label, problem }).collect_vec();
    // A course's letters are the same in every problem.
    let mut request = request.clone();
    request.options.theme.letters = exercises[0].problem.letters;
    if let Some(folder) = folder {
        roster::write_answer_files(request.outputs, folder, &exercises)?;
    }
    if let Some(key_file) = key_file {
        let options = Options { theme: request.options.theme.for_files(), ..request.options.clone() };
        let format = Format::of(&key_file.path);
        request.outputs.write(key_file, |out| write_key(out, format, &options, &exercises, &results, seed))?;
        if let Some(results) = results.as_object_mut() {
            results.remove("answers");
        }
    }
    request.report(Document { remarks, ..Document::new("practice", "done", results) }, |writer| {
        sheet::write(writer, &exercises)?;
        if key_file.is_none() { sheet::key(writer, &exercises, seed) } else { Ok(()) }
    })?;
    Ok(true)
}

/// The key on its own, in the format of its file's extension.
fn write_key(
    out: &mut dyn Write,
    format: Option<Format>,
    options: &Options,
    exercises: &[Exercise],
    results: &Json,
    seed: u64,
) -> io::Result<()> {
    if format == Some(Format::Json) {
        return Document::<_, ()>::new("practice", "done", results).write(out, options.theme.ascii);
    }
    let refusal = || io::Error::other(InputError::new("--answer-key: expected the extension .txt, .md, .tex or .json"));
    let markup = format.and_then(|format| format.markup(options)).ok_or_else(refusal)?;
    Writer::whole(out, &*markup, |writer| sheet::key(writer, exercises, seed))
}

fn varied(given: Problem, count: u64, seed: u64) -> Result<Vec<Problem>, InputError> {
    match topics::template(&given) {
        Some(template) => distinct_problems(&template, count, seed),
        None if count == 1 => Ok(vec![given]),
        None => Err(InputError::new(
            "errors are drawn afresh only for a word that decodes, not for soft values, syndromes or other tasks",
        )),
    }
}

fn distinct_problems(template: &Keys, count: u64, seed: u64) -> Result<Vec<Problem>, InputError> {
    let drawn = (0..count * ATTEMPTS_PER_PROBLEM).map_while(|i| topics::drawn(template, seed.wrapping_add(i)));
    match drawn.unique_by(Problem::to_toml).take(count as usize).collect_vec() {
        problems if problems.len() as u64 == count => Ok(problems),
        none if none.is_empty() => Err(InputError::new("--topic: its problems cannot be drawn with these keys")),
        few => Err(InputError::new(format!("only {} different problems of this kind were found", few.len()))),
    }
}

/// A problem's keys, and its answers.
fn described(problem: &Problem) -> (Map<String, Json>, Map<String, Json>) {
    let keys = problem.keys().entries.into_iter().map(|entry| (entry.name, json!(&*entry.text)));
    let answers =
        problem.solve().report.answers.into_iter().map(|answer| (answer.quantity.name().into(), json!(answer.value)));
    (keys.collect(), answers.collect())
}
