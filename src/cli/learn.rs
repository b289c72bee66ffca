//! The commands learn and glossary.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::{CommandResult, Request, interact, new_app};
use crate::export::json::Document;
use crate::export::{self, Format, lesson as document};
use crate::learn::{Beat, Challenge, Lesson, course, glossary};
use crate::notation::nearest;
use crate::problem::InputError;
use crate::problem::input::file;
use crate::text::{Text, sanitize_line};
use crate::view::proofread;

/// The output flags that apply only to a problem, and not to a lesson or the glossary.
pub const PROBLEM_ONLY_FLAGS: [&str; 7] = ["detail", "step", "figure", "from", "to", "keys", "play"];

fn refuse_problem_only_flags(request: &Request) -> Result<(), InputError> {
    let is_given = |flag: &&str| request.matches.value_source(flag) == Some(clap::parser::ValueSource::CommandLine);
    let idle = PROBLEM_ONLY_FLAGS.into_iter().find(is_given);
    idle.map_or(Ok(()), |flag| Err(InputError::new(format!("--{flag} is for a problem, and not for this command"))))
}

/// A built-in lesson by its name or number, or a teacher's by its path.
fn load(path: &Path) -> Result<Lesson, InputError> {
    let name = sanitize_line(&path.to_string_lossy());
    match course::named(&name) {
        Some(listing) => listing.lesson(),
        None if path.exists() => Lesson::from_text(&file::text(&file::read_file(path)?, &name)?, &name),
        None => {
            let near = nearest(&name, course::all().iter().map(|listing| listing.name));
            let hint = near.map_or("`errata learn --list` names them".into(), |near| format!("did you mean `{near}`?"));
            Err(InputError::new(format!("there is no lesson or file `{name}`; {hint}")))
        }
    }
}

fn described(beat: &Beat) -> Json {
    let plain = |paragraphs: &[Text]| paragraphs.iter().map(Text::plain).join("\n\n");
    let mut json = json!({"problem": beat.problem.to_toml(), "step": beat.step + 1, "say": plain(&beat.say)});
    if !beat.method.is_empty() {
        json["method"] = beat.method.iter().map(Text::plain).collect();
    }
    match &beat.challenge {
        Some(Challenge::Predict(asked)) => (json["ask"], json["answer"]) = (json!(asked.name), json!(asked.value)),
        Some(Challenge::Choose { choices, right }) => {
            json["choices"] = choices.iter().map(|choice| choice.text.plain()).collect();
            json["replies"] = choices.iter().map(|choice| choice.reply.plain()).collect();
            json["answer"] = json!(right + 1);
        }
        Some(Challenge::Break { broken, .. }) => json["broken"] = json!(broken.to_toml()),
        None => return json,
    }
    json["then"] = json!(plain(&beat.then));
    json
}

fn contents(request: &Request) -> CommandResult {
    let listed = |of: &course::CourseEntry| json!({"name": of.name, "title": of.title, "part": of.part, "about": of.about, "needs": of.needs});
    let results = json!({"lessons": course::all().iter().map(listed).collect_vec()});
    request.report(Document::new("learn", "done", results), |writer| {
        writer.heading(0, "The course")?;
        writer.paragraph("Open a lesson with errata learn NAME.")?;
        course::all().chunk_by(|a, b| a.part == b.part).try_for_each(|part| {
            writer.heading(1, part[0].part.clone())?;
            part.iter()
                .try_for_each(|of| writer.paragraph(text!("{}. {} ({}). {}", of.number, of.title, of.name, of.about)))
        })
    })?;
    Ok(true)
}

pub fn run(request: &Request) -> CommandResult {
    refuse_problem_only_flags(request)?;
    let lesson = request.matches.get_one::<PathBuf>("source").map(|path| load(path)).transpose()?;
    if request.matches.get_flag("list") && request.format.is_none_or(|format| format == Format::Text) {
        request.print(|out| course::all().iter().try_for_each(|listing| writeln!(out, "{}", listing.name)))?;
        return Ok(true);
    }
    if request.matches.get_flag("check") {
        let faults = lesson.map(proofread::faults).unwrap_or_default();
        request.print(|out| {
            faults.iter().try_for_each(|fault| writeln!(out, "{}", request.options.theme.words(&sanitize_line(fault))))
        })?;
        return Ok(faults.is_empty());
    }
    if request.is_interactive() {
        let mut app = new_app(None, request.options.theme);
        // The home screen offers the problems that a later sitting begins with.
        let has_review = lesson.is_none() && !app.progress.to_review(app.today).is_empty();
        match lesson.map(Ok).or_else(|| Some(app.progress.due()?.lesson())).transpose()? {
            _ if has_review => {}
            Some(lesson) => app.learn(lesson),
            None => app.show_course(),
        }
        return interact(&mut app, false).map(|_| true);
    }
    let Some(lesson) = lesson else { return contents(request) };
    if let Some(format) = request.format.filter(|&format| format.shows_screens() && !format.can_hold_figure()) {
        request.print(|out| export::record_lesson(out, lesson, format, &request.options))?;
        return Ok(true);
    }
    let results = json!({
        "title": lesson.title.plain(),
        "beats": lesson.beats.iter().map(described).collect_vec(),
        "practice": lesson.practice.map(|topic| topic.name),
        "next": lesson.next().map(|next| next.name),
    });
    request.report(Document::new("learn", "done", results), |writer| document::write(writer, lesson))?;
    Ok(true)
}

pub fn define(request: &Request) -> CommandResult {
    refuse_problem_only_flags(request)?;
    let entries = match request.matches.get_many::<String>("term") {
        Some(mut words) => glossary::look_up(&words.join(" "), None).map_err(InputError::new)?,
        None => glossary::all().iter().collect(),
    };
    let described = |of: &&glossary::Entry| json!({"term": of.term, "also": of.also, "means": of.means.plain(), "example": of.example.plain()});
    let results = json!({"entries": entries.iter().map(described).collect_vec()});
    request.report(Document::new("glossary", "done", results), |writer| document::entries(writer, &entries))?;
    Ok(true)
}
