//! The command check.

use std::io;

use serde_json::{Map, Value as Json, json};

use super::{CommandResult, Error, Request, interact, new_app};
use crate::export::document::Writer;
use crate::export::json::Document;
use crate::problem::Problem;
use crate::scene::{Cell, Table, Tone};
use crate::study::check::{self, Checked, Grade, Mark};
use crate::study::conventions;
use crate::terminal::environment;
use crate::text::{Printer, Text, counted, listed};
use crate::view::Goal;

pub fn run(request: &Request, problem: &Problem) -> CommandResult {
    if request.matches.get_flag("stub") {
        request.warn(|| problem.remarks.clone());
        return request.print(|out| write!(out, "{}", check::stub(problem))).map(|()| true);
    }
    let checked = check::check(problem)?;
    open(request, problem, &checked)?;
    let outcome = match checked.first_mistake() {
        Some(_) => "wrong",
        None if checked.is_all_right() => "right",
        None => "incomplete",
    };
    let json =
        Document { remarks: problem.remarks.clone(), ..Document::new("check", outcome, results(problem, &checked)) };
    request.report(json, |writer| report(writer, problem, &checked))?;
    Ok(checked.is_all_right())
}

/// Shows the first mistake in the stepper, if that is asked for.
pub fn open(request: &Request, problem: &Problem, checked: &Checked) -> Result<(), Error> {
    if request.matches.get_flag("open")
        && environment::has_screen()
        && let Some(mark) = checked.first_mistake()
    {
        let mut app = new_app(Some(problem.clone()), request.options.theme);
        app.go(Goal::Step(mark.step));
        app.annotate(text!("Your {}: {}", Text::quoted(&mark.name), mark.remark.clone().unwrap_or_default()));
        interact(&mut app, false)?;
    }
    Ok(())
}

pub fn mistake(writer: &mut Writer, title: &str, mark: &Mark) -> io::Result<()> {
    writer.heading(1, Text::quoted(&format!("{title}: {}", mark.name)))?;
    writer.paragraph(mark.remark.clone().unwrap_or_default().capitalised())?;
    if let Some(fact) = &mark.fact {
        writer.paragraph(format!("Step {} works it out, and --open opens the stepper there:", mark.step + 1))?;
        writer.facts([fact])?;
        writer.write_markup("\n")?;
    }
    Ok(())
}

fn results(problem: &Problem, checked: &Checked) -> Json {
    let printer = Printer { ascii: false, letters: problem.letters };
    let marks = checked.marks.iter();
    let verdicts: Map<_, _> = marks.clone().map(|mark| (mark.name.clone(), json!(mark.grade.name()))).collect();
    let remarks: Map<_, _> =
        marks.filter_map(|mark| Some((mark.name.clone(), json!(printer.text(mark.remark.as_ref()?))))).collect();
    let mut results = json!({"verdicts": verdicts, "remarks": remarks});
    if let Some(mark) = checked.first_mistake() {
        results["first_mistake"] = json!(mark.name);
    }
    if let Some(changes) = &checked.explained_by {
        results["explained_by"] = conventions::json(changes);
    }
    results
}

fn report(writer: &mut Writer, problem: &Problem, checked: &Checked) -> io::Result<()> {
    writer.heading(0, Text::quoted(&problem.name()))?;
    for remark in &problem.remarks {
        writer.quote(&format!("Note: {remark}."))?;
    }
    let grade = |grade: Grade| Cell::text(grade.name()).tone_if(grade == Grade::Wrong, Tone::Bad);
    let rows = checked.marks.iter().map(|mark| (Text::quoted(&mark.name), grade(mark.grade))).collect();
    writer.pane(&Table::list(rows).titled("In the order of working"))?;
    let first = checked.first_mistake();
    if let Some(mark) = first {
        mistake(writer, "The first mistake", mark)?;
    }
    if let Some(changes) = &checked.explained_by {
        let changes = conventions::described(changes);
        let caution = "See whether your course has that convention: with few answers, it can be chance.";
        writer.quote(&format!("Every answer that was judged would be right with {changes}. {caution}"))?;
    }
    for mark in checked.marks.iter().filter(|mark| first.is_none_or(|first| mark.name != first.name)) {
        if let Some(remark) = &mark.remark {
            writer.paragraph(text!("{}: {remark}", Text::quoted(&mark.name)))?;
        }
    }
    if checked.is_all_right() {
        return writer.paragraph("Every answer is right.");
    }
    let grades = [Grade::Right, Grade::Wrong, Grade::Carried, Grade::Blank, Grade::Unread].into_iter();
    let counts = grades.filter(|&grade| checked.count(grade) > 0);
    let counts = listed(counts.map(|grade| format!("{} {}", checked.count(grade), grade.name())));
    writer.paragraph(format!("Of {}: {counts}.", counted(checked.marks.len(), "answer")))
}
