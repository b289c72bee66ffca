//! The command check, against another decoder's lines.

use std::io::{self, BufReader, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
use itertools::Itertools;
use serde_json::{Map, Value as Json, json};

use super::{CommandResult, Request, check};
use crate::export::document::Writer;
use crate::export::json::Document;
use crate::problem::Keys;
use crate::problem::input::files;
use crate::study::against::{Difference, LogComparison, compare};
use crate::study::conventions;
use crate::text::{Printer, Text, capitalised, counted, listed, sanitize_line};

pub fn run(request: &Request, keys: &Keys, path: &Path) -> CommandResult {
    let name =
        if path.as_os_str() == "-" { "standard input".into() } else { sanitize_line(&path.display().to_string()) };
    let file: Box<dyn Read> =
        if path.as_os_str() == "-" { Box::new(files::standard_input()?) } else { Box::new(files::open(path)?) };
    let log = BufReader::new(DecodeReaderBytesBuilder::new().strip_bom(true).build(file));
    let whole = compare(keys, log, &name)?;
    if let Some(simplest) = &whole.simplest {
        check::open(request, &simplest.problem, &simplest.checked)?;
    }
    let ignored = whole
        .ignored
        .iter()
        .map(|name| format!("`{}` is no result of this decoder, and is not compared", sanitize_line(name)));
    let outcome = if whole.wrong.is_empty() { "right" } else { "wrong" };
    let json = Document { remarks: ignored.collect(), ..Document::new("check", outcome, results(&whole)) };
    let remarks = json.remarks.clone();
    request.report(json, |writer| report(writer, &whole, &name, &remarks))?;
    Ok(whole.wrong.is_empty())
}

fn results(whole: &LogComparison) -> Json {
    let forms: Map<_, _> = whole.forms.iter().map(|(name, remark)| (name.clone(), json!(remark.plain()))).collect();
    let mut results = json!({
        "frames": whole.frames,
        "wrong": whole.wrong,
        "compared": whole.compared,
        "forms": forms,
        "shared": whole.shared,
    });
    if let Some(first) = &whole.first {
        results["first_mistake"] = json!(first.checked.first_mistake().map(|mark| &mark.name));
        if let Some(changes) = &first.checked.explained_by {
            results["explained_by"] = conventions::json(changes);
        }
    }
    if let Some(Difference { line, problem, checked, .. }) = &whole.simplest
        && let Some(mark) = checked.first_mistake()
    {
        let remark = mark.remark.as_ref().map(|remark| Printer { ascii: false, letters: problem.letters }.text(remark));
        results["simplest"] =
            json!({"line": line, "first_mistake": mark.name, "remark": remark, "step": mark.step + 1});
    }
    results
}

fn report(writer: &mut Writer, whole: &LogComparison, name: &str, remarks: &[String]) -> io::Result<()> {
    let (frames, count) = (counted(whole.frames, "frame"), whole.wrong.len());
    let verdict = match count {
        0 => format!("every one of its {frames} is right"),
        _ => format!("{count} of {frames} {}", if count == 1 { "differs" } else { "differ" }),
    };
    writer.heading(0, Text::quoted(&format!("{name}: {verdict}")))?;
    writer.quote(&format!("Compared: {}.", sanitize_line(&whole.compared.iter().join(", "))))?;
    if whole.encoded > 0 {
        writer.paragraph(format!(
            "Checked as an encoder's, with no received word: {}.",
            counted(whole.encoded, "line")
        ))?;
    }
    for (name, remark) in &whole.forms {
        writer.paragraph(text!("{} is right {remark}", Text::quoted(name)))?;
    }
    remarks.iter().try_for_each(|remark| writer.quote(&format!("Note: {remark}.")))?;
    let (Some(first), Some(simplest)) = (&whole.first, &whole.simplest) else { return Ok(()) };
    writer.heading(1, "The frames that differ")?;
    let lines = listed(whole.wrong.iter().copied());
    let values = listed(whole.first_values.iter().map(|(name, count)| Text::quoted(&format!("{name} in {count}"))));
    writer.paragraph(text!(
        "{} {lines}. The first value to differ is {values}.",
        if count == 1 { "Line" } else { "Lines" }
    ))?;
    whole.shared.iter().try_for_each(|shared| writer.quote(&format!("{}.", capitalised(shared))))?;
    if whole.shared.is_empty() {
        writer
            .paragraph("Nothing that was looked for sets them apart from the right ones. More vectors may show it.")?;
    }
    if let Some(changes) = &first.checked.explained_by {
        writer.quote(&format!(
            "They would be right with {}: see whether your decoder has that convention.",
            conventions::described(changes)
        ))?;
    }
    if let Some(mark) = simplest.checked.first_mistake() {
        check::mistake(writer, &format!("The simplest, on line {}", simplest.line), mark)?;
    }
    Ok(())
}
