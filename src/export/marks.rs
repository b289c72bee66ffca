//! A class's marks: as a document, as JSON and as CSV.

use std::io::{self, Write};

use itertools::{Itertools, chain};
use regex::Regex;
use serde_json::{Map, Value as Json, json};

use super::csv;
use super::document::{MAX_ROWS, Writer};
use crate::scene::{Cell, Table};
use crate::study::check::Grade;
use crate::study::class::{self, Marked, SharedMistake, Submission};
use crate::study::conventions;
use crate::text::{Text, counted, sanitize_line};

const GRADES: [Grade; 5] = [Grade::Right, Grade::Carried, Grade::Wrong, Grade::Blank, Grade::Unread];
const MAX_SLIPS: usize = 8;

fn first_mistake(submission: &Submission) -> Option<&str> {
    Some(&submission.marked()?.checked.first_mistake()?.name)
}

/// Whether a file is empty, or holds a class's marks in one of the formats that this module writes.
pub fn is_blank_or_report(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let opening = Regex::new(r#"^\W*file\W+outcome\W+marks|^\{"schema":\d+,"task":"check"|Marks for \d+ file"#);
    text.trim().is_empty() || opening.expect("the pattern is valid").is_match(&text)
}

pub fn document(writer: &mut Writer, submissions: &[Submission]) -> io::Result<()> {
    let quoted = |text: &str| Text::quoted(&sanitize_line(text));
    let row = |submission: &Submission| {
        let figure = |of: fn(&Marked) -> String| submission.marked().map(of).unwrap_or_default();
        let marks = figure(|marked| format!("{}/{}", marked.credit(), marked.grades.len()));
        let carried = figure(|marked| marked.count(Grade::Carried).to_string());
        [&submission.file, submission.outcome(), &marks, &carried, first_mistake(submission).unwrap_or("")].map(quoted)
    };
    writer.heading(0, format!("Marks for {}", counted(submissions.len(), "file")))?;
    for submissions in submissions.chunks(MAX_ROWS) {
        let rows = submissions.iter().map(row).collect_vec();
        let widest = |j: usize| rows.iter().map(|row| row[j].clone()).max_by_key(|text| text.plain().chars().count());
        let headings = ["file", "outcome", "marks", "carried", "first mistake"].into_iter().enumerate();
        let columns = headings.map(|(j, heading)| (heading.into(), widest(j).unwrap_or_default())).collect_vec();
        let table =
            Table::tableau(&columns, submissions.len(), move |i| rows[i].iter().cloned().map(Cell::text).collect());
        writer.pane(&table.unfocused().titled("The marks include credit for what was carried"))?;
    }
    for (submission, note) in
        submissions.iter().map(|submission| (submission, submission.note())).filter(|(_, note)| !note.is_empty())
    {
        writer.paragraph(quoted(&format!("{} – {note}", submission.file)))?;
    }
    let slips = class::slips(submissions);
    if !slips.is_empty() {
        writer.heading(1, "The commonest slips")?;
    }
    slips.iter().take(MAX_SLIPS).try_for_each(|SharedMistake { answer, cause, files }| {
        let cause = cause.as_deref().unwrap_or_default();
        writer.paragraph(quoted(format!("{answer} is wrong in {}. {cause}", counted(files.len(), "file")).trim_end()))
    })
}

pub fn json(submissions: &[Submission]) -> Json {
    let row = |submission: &Submission| {
        let mut row = json!({"file": submission.file, "outcome": submission.outcome(), "note": submission.note()});
        if let Some(marked) = submission.marked() {
            let verdicts = marked.checked.marks.iter().map(|mark| (mark.name.clone(), json!(mark.grade.name())));
            row["verdicts"] = verdicts.collect::<Map<_, _>>().into();
            row["marks"] = marked.credit().into();
            row["out_of"] = marked.grades.len().into();
            row["changed"] = json!(marked.changed);
            for grade in GRADES {
                row[grade.name()] = marked.count(grade).into();
            }
            if let Some(changes) = &marked.checked.explained_by {
                row["explained_by"] = conventions::json(changes);
            }
        }
        if let Some(name) = first_mistake(submission) {
            row["first_mistake"] = name.into();
        }
        row
    };
    let slip = |SharedMistake { answer, cause, files }: SharedMistake| json!({"answer": answer, "cause": cause, "files": files});
    json!({
        "files": submissions.iter().map(row).collect_vec(),
        "slips": class::slips(submissions).into_iter().map(slip).collect_vec(),
    })
}

/// A row for each file. `transliterate` converts text to ASCII, if that is wanted.
pub fn write_csv(
    out: &mut dyn Write,
    submissions: &[Submission],
    transliterate: impl Fn(&str) -> String,
) -> io::Result<()> {
    let headings = chain!(["file", "outcome", "marks", "out_of"], GRADES.map(Grade::name), ["first_mistake", "note"]);
    let escaped = |text: &str| csv::escape_formula(&transliterate(&sanitize_line(text)));
    csv::write(out, headings, |csv| {
        for submission in submissions {
            let figures = submission.marked().map_or(vec![String::new(); 2 + GRADES.len()], |marked| {
                let counts = GRADES.map(|grade| marked.count(grade));
                [marked.credit(), marked.grades.len()].iter().chain(&counts).map(usize::to_string).collect()
            });
            let remarks = [first_mistake(submission).unwrap_or(""), &submission.note()].map(escaped);
            csv.row(chain!([escaped(&submission.file), submission.outcome().into()], figures, remarks))?;
        }
        Ok(())
    })
}
