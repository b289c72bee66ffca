//! A lesson or some of the glossary, as a document.

use std::io;
use std::rc::Rc;

use super::Options;
use super::document::Writer;
use super::solution::shown_panes;
use crate::draw::theme::Theme;
use crate::learn::glossary::Entry;
use crate::learn::{Beat, Challenge, Lesson};
use crate::text::Text;
use crate::timeline::Inline;
use crate::view::{App, Session};

/// The panes on the lesson's screen, but for those that the reader has just seen.
fn panes(writer: &mut Writer, session: &Session, seen: &mut Vec<String>) -> io::Result<()> {
    let scene = if session.page().is_some() { session.page_scene().0 } else { session.visible_scene() };
    let hidden = session.hidden();
    let panes = shown_panes(&scene).chain(session.compared_scene().into_iter().flat_map(shown_panes));
    let printed: Vec<String> = panes.map(|pane| writer.markup.pane(&pane.hiding(&hidden))).collect();
    printed.iter().filter(|pane| !seen.contains(pane)).try_for_each(|pane| writer.write_markup(pane))?;
    *seen = printed;
    Ok(())
}

/// The workings that the screen has beside a beat's words.
fn workings(writer: &mut Writer, beat: &Beat, session: &Session) -> io::Result<()> {
    let level = session.level();
    if session.page().is_some() {
        Ok(())
    } else if let Some(fact) = session.selected_fact() {
        writer.facts([fact])?;
        writer.gap()
    } else if session.is_outermost() {
        writer.facts(level.shown.scene.facts.iter().filter(|fact| fact.is_derived() && !fact.quiet))?;
        writer.gap()
    } else {
        // A reader of the paper cannot step through an argument, so the rest of it is printed too.
        let end = if beat.keys.contains(&"r") { level.timeline.len() } else { level.step + 1 };
        for line in (level.step..end).map(|step| level.timeline.scene(step)) {
            writer.heading(2, line.title)?;
            writer.facts(line.facts.iter().filter(|fact| !fact.quiet))?;
            writer.paragraph(line.why)?;
        }
        Ok(())
    }
}

fn beat(writer: &mut Writer, beat: &Beat, session: &Session, seen: &mut Vec<String>) -> io::Result<()> {
    if !beat.heading.is_empty() {
        writer.heading(1, beat.heading.clone())?;
    }
    panes(writer, session, seen)?;
    for (place, paragraph) in beat.say.iter().enumerate() {
        writer.paragraph(paragraph.clone())?;
        if place == 0 && !beat.working.is_empty() {
            writer.facts(&beat.working)?;
            writer.gap()?;
        }
    }
    (1_usize..).zip(&beat.method).try_for_each(|(number, line)| writer.paragraph(text!("Step {number}. {line}")))?;
    match &beat.challenge {
        Some(Challenge::Predict(asked)) => writer.paragraph(text!("Answer: {}", asked.answer()))?,
        Some(Challenge::Choose { choices, right }) => {
            (1_usize..)
                .zip(choices)
                .try_for_each(|(number, choice)| writer.paragraph(text!("({number}) {}", choice.text)))?;
            writer.paragraph(text!("Answer: ({}).", right + 1))?;
        }
        Some(Challenge::Break { broken, .. }) => {
            writer.paragraph("One way to do it:")?;
            writer.command(&broken.keys().command_line())?;
        }
        None => {}
    }
    if !matches!(beat.challenge, Some(Challenge::Predict(_))) {
        workings(writer, beat, session)?;
    }
    beat.then.iter().try_for_each(|paragraph| writer.paragraph(paragraph.clone()))
}

/// Takes the lesson in the app itself, so that the paper shows what the screen does.
pub fn write(writer: &mut Writer, lesson: Lesson) -> io::Result<()> {
    writer.heading(0, lesson.title.clone())?;
    writer.paragraph(lesson.about.clone())?;
    let (lesson, mut app) = (Rc::new(lesson), App::new(None, Theme::default(), Options::DEFAULT_SIZE, &Inline));
    let (mut seen, mut last_problem) = (Vec::new(), String::new());
    for (index, each) in lesson.beats.iter().enumerate() {
        app.show_beat(lesson.clone(), index);
        let session = app.session.as_ref().expect("a beat opens its problem");
        let command = session.problem.keys().command_line();
        if command != last_problem && !lesson.has_pages {
            writer.heading(1, Text::joined(session.problem.plan.heading.clone(), " · "))?;
            writer.command(&command)?;
            last_problem = command;
        }
        beat(writer, each, session, &mut seen)?;
    }
    if let Some(topic) = lesson.practice {
        writer.heading(1, "Practice")?;
        writer.command(&format!("errata practice --topic {}", topic.name))?;
    }
    if let Some(next) = lesson.next() {
        writer.heading(1, text!("Next: {}", next.title))?;
        writer.command(&format!("errata learn {}", next.name))?;
    }
    Ok(())
}

pub fn entries(writer: &mut Writer, entries: &[&Entry]) -> io::Result<()> {
    entries.iter().try_for_each(|entry| {
        writer.heading(1, entry.heading())?;
        entry.paragraphs().into_iter().try_for_each(|paragraph| writer.paragraph(paragraph))
    })
}
