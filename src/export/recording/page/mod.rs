//! A recording as one web page that needs no network: every screen, with buttons, and each value's working.

mod screen;

use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::Arc;

use itertools::Itertools;
use ratatui::layout::Rect;

use super::{Recording, Screenshot};
use crate::export::palette::Palette;
use crate::export::svg::escaped;
use crate::scene::{Content, Fact, Name};
use crate::text::{Printer, Text};
use crate::timeline::{Script, Stage, Timeline};
use crate::view::Session;

const MAX_SCREENS: usize = 1000;
/// A screen whose letters can be read on a phone.
const NARROW: Rect = Rect::new(0, 0, 50, 32);
const TERMS: usize = 16;

/// The workings and arguments that the screens link to. Each is written only once.
#[derive(Default)]
struct Footnotes {
    written: Vec<String>,
    /// By the stage and the name.
    workings: HashMap<(Stage, Name), Option<usize>>,
    reasons: Vec<(Script, usize)>,
}

fn paragraph(class: &str, text: &Text, printer: Printer) -> String {
    format!(r#"<p class="{class}">{}</p>"#, escaped(&printer.text(text)))
}

fn workings<'a>(facts: impl IntoIterator<Item = &'a Fact>, printer: Printer) -> String {
    facts.into_iter().map(|fact| paragraph("working", &fact.line(TERMS), printer)).join("")
}

impl Footnotes {
    fn add(&mut self, html: String) -> usize {
        self.written.iter().position(|old| *old == html).unwrap_or_else(|| {
            self.written.push(html);
            self.written.len() - 1
        })
    }

    fn working(&mut self, session: &Session, name: Name, printer: Printer) -> Option<usize> {
        let (level, key) = (session.level(), (session.stage(), name));
        if session.is_outermost()
            && let Some(known) = self.workings.get(&key)
        {
            return *known;
        }
        let note = level.timeline.find(name, level.step).map(|(step, fact)| {
            let scene = level.timeline.scene(step);
            let origin = paragraph("origin", &text!("From step {}: {}", step + 1, scene.title), printer);
            self.add(workings([&fact], printer) + &origin + &paragraph("", &scene.why, printer))
        });
        if session.is_outermost() {
            self.workings.insert(key, note);
        }
        note
    }

    fn reason(&mut self, script: &Script, printer: Printer) -> usize {
        if let Some((_, note)) = self.reasons.iter().find(|(old, _)| Arc::ptr_eq(old, script)) {
            return *note;
        }
        let argument = Timeline::complete(script.clone());
        let line = |step: usize| {
            let scene = argument.scene(step);
            let claims =
                scene.panes().last().and_then(|pane| pane.table()).map(|claims| claims.cell(step + 1, 1).content);
            let claim = if let Some(Content::Text(claim)) = claims { claim } else { scene.title.clone() };
            format!(
                "<li>{}{}{}",
                paragraph("claim", &claim, printer),
                workings(&scene.facts, printer),
                paragraph("", &scene.why, printer)
            )
        };
        let note = self.add(format!("<ol>{}</ol>", (0..argument.len()).map(line).join("")));
        self.reasons.push((script.clone(), note));
        note
    }
}

/// Without a palette, the reader's browser chooses.
pub fn write(out: &mut dyn Write, recording: Recording, palette: Option<Palette>) -> io::Result<()> {
    let recording = recording.at_most(MAX_SCREENS)?;
    let title = escaped(&recording.first.app.theme.words(&recording.title));
    let colours = match palette {
        Some(palette) => screen::colours(palette),
        None => format!(
            "{}@media(prefers-color-scheme:dark){{{}}}",
            screen::colours(Palette::Light),
            screen::colours(Palette::Dark)
        ),
    };
    write!(out, include_str!("head.html"), title = title, colours = colours, style = include_str!("page.css"))?;
    let (mut notes, mut last) = (Footnotes::default(), String::new());
    recording.play(&mut |shot, _| {
        let section = section(shot, &mut notes);
        // A pause makes no new screen.
        if std::mem::replace(&mut last, section) == last { Ok(()) } else { writeln!(out, "{last}") }
    })?;
    writeln!(out, r#"</main><aside id="note" aria-live="polite"></aside>"#)?;
    for (number, note) in notes.written.iter().enumerate() {
        writeln!(out, r#"<template id="n{number}">{note}</template>"#)?;
    }
    writeln!(out, "<script>\n{}</script></body></html>", include_str!("page.js"))
}

fn section(shot: &mut Screenshot, notes: &mut Footnotes) -> String {
    let (printer, wide) = (shot.app.theme().printer(), shot.app.area);
    shot.key = None;
    let screens = [("narrow", NARROW), ("wide", wide)].map(|(class, area)| {
        shot.app.area = area;
        let session = shot.app.session.as_ref();
        screen::html(class, shot.screen(), &mut |name| notes.working(session?, name, printer))
    });
    let session = shot.app.session.as_ref();
    let reason = session.and_then(|session| session.level().shown.reason.as_ref()).map(|reason| {
        format!(r#"<button data-note="{}">Why does this work?</button>"#, notes.reason(&reason.script, printer))
    });
    let (stage, caption) =
        (escaped(session.map_or("", |session| session.stage().title())), paragraph("caption", &shot.caption, printer));
    format!(r#"<section data-stage="{stage}">{}{caption}{}</section>"#, screens.concat(), reason.unwrap_or_default())
}
