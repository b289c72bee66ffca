//! What lies over the screen: help, the method, the whole working, the calculator and a question.

use ratatui::style::Style;

use super::{bars, bottom_pane, page, panels};
use crate::draw::painter::{Painter, rect, width};
use crate::draw::panes::explanation::{StyledLine, draw_lines, fact_lines, paragraph};
use crate::draw::panes::{FRAME_WIDTH, overflow_note, reference};
use crate::draw::theme::{Look, Theme};
use crate::learn::glossary::Entry;
use crate::scene::Tone;
use crate::scene::figure::Paint;
use crate::text::{Math, Text, sanitize_line};
use crate::view::keymap::{BINDINGS, Command, Mode};
use crate::view::state::prompt::{Prompt, PromptKind, in_each_notation};
use crate::view::{App, Overlay, Page, Session};

const WIDEST: usize = 110;
/// The limit on the terms of a whole working, so that laying it out stays fast.
const MAX_TERMS: usize = 1 << 12;

/// What each style means, shown in that style.
fn legend(theme: Theme) -> Vec<StyledLine> {
    let styles = [
        ("in hand", theme.accent(), "made or worked on in this step"),
        ("used", Style::new().underlined(), "what the new value came from"),
        ("right", theme.tone(Tone::Good), "kept, corrected, or passing its check"),
        ("wrong", theme.tone(Tone::Bad), "dropped, in error, or failing its check"),
        ("erased", theme.tone(Tone::Erased), "known to be missing"),
        ("set apart", theme.tone(Tone::Marked), "unlike its neighbours, with no verdict on it"),
        ("background", theme.faint(), "still to come, or not needed now"),
    ];
    let swatch = |paint: Paint| match theme.look(paint) {
        Look::Colour(colour) => ("█".into(), Style::new().fg(colour)),
        Look::Pattern(character, style) => (character.into(), style),
        Look::Blank => (" ".into(), Style::new()),
    };
    let scales = [
        (
            (0..=Paint::HOTTEST).map(|level| swatch(Paint::Heat(level))).collect(),
            "from small to large; a filled bit is 1",
        ),
        ((0..=Paint::MOST_DOUBT).map(|level| swatch(Paint::Doubt(level))).collect(), "a belief, from sure to unsure"),
    ];
    let line = |(sample, meaning): (StyledLine, &str)| {
        let gap = 20 - sample.iter().map(|(text, _)| width(text)).sum::<usize>();
        [vec![("  ".into(), Style::new())], sample, vec![(" ".repeat(gap) + meaning, Style::new())]].concat()
    };
    let samples = styles.map(|(name, style, meaning)| (vec![(name.into(), style)], meaning)).into_iter().chain(scales);
    [vec![("Colours".into(), theme.accent())]].into_iter().chain(samples.map(line)).chain([StyledLine::new()]).collect()
}

fn help(app: &App, room: usize) -> Vec<StyledLine> {
    let sections = match app.mode_beneath() {
        Mode::Home => vec![(Mode::Home, "At home")],
        Mode::Cursor => vec![(Mode::Cursor, "With the cursor")],
        Mode::Editing => vec![(Mode::Editing, "While editing")],
        Mode::Practice => vec![(Mode::Practice, "In practice")],
        Mode::Reading => vec![(Mode::Reading, "In a lesson")],
        Mode::Predicting => vec![(Mode::Predicting, "When a lesson asks")],
        Mode::LessonEnd => vec![(Mode::LessonEnd, "At the end of a lesson")],
        _ => vec![
            (Mode::Stepping, "Stepping"),
            (Mode::Cursor, "With the cursor (Tab)"),
            (Mode::Editing, "While editing (e)"),
            (Mode::Practice, "In practice (P)"),
        ],
    };
    let mut lines = if app.mode_beneath() == Mode::Home { Vec::new() } else { legend(app.theme) };
    for (i, &(mode, title)) in sections.iter().enumerate() {
        lines.push(vec![(title.to_owned(), app.theme.accent())]);
        let is_new =
            |modes: &[Mode]| modes.contains(&mode) && !sections[..i].iter().any(|(earlier, _)| modes.contains(earlier));
        for binding in BINDINGS.iter().filter(|binding| is_new(binding.modes) && !binding.help.is_empty()) {
            let keys = match (binding.command, binding.bar) {
                (Command::Follow, Some((digits, _))) => digits,
                (Command::Go(_), Some(_)) if mode == Mode::Cursor => "arrows",
                _ => binding.keys,
            };
            let text = paragraph(binding.help, Style::new(), room.saturating_sub(22));
            lines.extend(text.into_iter().enumerate().map(|(j, line)| {
                [vec![(format!("  {:19} ", if j == 0 { keys } else { "" }), Style::new().bold())], line].concat()
            }));
        }
        lines.push(StyledLine::new());
    }

    lines.extend(paragraph(
        "A click selects a value, goes to a stage or presses a key of the bar. The timeline can be dragged, and the \
         wheel scrolls.",
        app.theme.faint(),
        room,
    ));
    lines
}

fn definitions(entries: impl Iterator<Item = (Text, &'static Entry)>, room: usize, theme: Theme) -> Vec<StyledLine> {
    let defined = |(heading, entry): (Text, &Entry)| {
        let styles = [Style::new(), Style::new(), theme.faint()];
        let body = entry
            .paragraphs()
            .into_iter()
            .zip(styles)
            .flat_map(|(text, style)| paragraph(&theme.prose(&text), style, room));
        paragraph(&theme.print(&heading), theme.accent(), room).into_iter().chain(body).collect()
    };
    entries.map(defined).collect::<Vec<Vec<StyledLine>>>().join(&StyledLine::new())
}

fn contents(app: &App, page: &Page, room: usize) -> (Text, Vec<StyledLine>) {
    let (theme, session) = (app.theme(), app.session.as_ref());
    match (page, session.map(|session| (session, session.level()))) {
        (Page::Entries(entries), _) => {
            ("Glossary".into(), definitions(entries.iter().map(|entry| (entry.heading(), *entry)), room, theme))
        }
        (Page::Terms, Some((session, level))) => {
            let beat = session.lesson_run.as_ref().and_then(|lesson_run| lesson_run.beat());
            let scene = if session.page().is_some() { session.page_scene().0 } else { level.shown.scene.clone() };
            let terms = session.context().terms(&scene, beat.map_or(&[], |beat| &beat.say));
            let headed = terms.into_iter().map(|(letter, entry)| match letter {
                Some(letter) => (text!("{} · {}", Math::from(&*letter), entry.term), entry),
                None => (entry.term.clone().into(), entry),
            });
            let more = paragraph(":help TERM explains any other term or symbol.", theme.faint(), room);
            (
                "The terms of this step".into(),
                [definitions(headed, room, theme), vec![StyledLine::new()], more].concat(),
            )
        }
        (Page::Method, Some((_, level))) => match level.timeline.method(level.step) {
            Some(method) => (method.name.into(), reference::method_lines(method, level.shown.scene.line, room, theme)),
            None => (
                "The method".into(),
                paragraph("This is plain arithmetic, with no method of its own.", Style::new(), room),
            ),
        },
        (Page::LessonMethods, Some((Session { lesson_run: Some(run), .. }, _))) => {
            let stated = run.lesson.methods(run.index).map(|beat| {
                [paragraph(&theme.print(&beat.heading), theme.accent(), room), page::method_lines(beat, room, theme)]
                    .concat()
            });
            let lines = stated.collect::<Vec<_>>().join(&StyledLine::new());
            let none = || paragraph("The lesson has not stated a method yet.", Style::new(), room);
            ("The method".into(), if lines.is_empty() { none() } else { lines })
        }
        (Page::Log, Some((_, level))) => {
            (panels::LOG_TITLE.into(), panels::log_lines(level, (room, usize::from(app.area.height / 2)), theme))
        }
        (Page::Working, Some((session, _))) => {
            let mut text = session.cursor.as_ref().map_or_else(
                || bottom_pane::of_step(session, theme),
                |cursor| bottom_pane::of_cursor(session, cursor, theme),
            );
            if text.facts.is_empty()
                && let Some(value) = session.cursor.as_ref().and_then(|cursor| cursor.value.as_ref())
            {
                text.prose.push((theme.print(&value.text(MAX_TERMS)), Style::new()));
            }
            let facts = if session.cursor.is_some() { &text.facts } else { &session.level().shown.scene.facts };
            let facts = facts
                .iter()
                .flat_map(|fact| fact_lines(fact, MAX_TERMS, true, room, theme).into_iter().chain([StyledLine::new()]));
            (
                text.title.clone(),
                facts.chain(text.prose.iter().flat_map(|(text, style)| paragraph(text, *style, room))).collect(),
            )
        }
        _ => ("Keys".into(), help(app, room)),
    }
}

/// The furthest that the open page can be scrolled.
pub fn last_scroll(app: &App) -> usize {
    let Some(Overlay::Page(open, _)) = &app.overlay else { return 0 };
    contents(app, open, usize::from(app.area.width).min(WIDEST).saturating_sub(FRAME_WIDTH))
        .1
        .len()
        .saturating_sub(usize::from(app.area.height).saturating_sub(5))
}

/// A box of lines at the bottom, so that the panes above it stay in sight for as long as they can.
fn bottom_sheet(p: &mut Painter, title: impl Into<Text>, lines: &[StyledLine], scroll: usize) {
    let width = p.width().min(WIDEST);
    let height = (lines.len() + 2).max(8).min(p.height().saturating_sub(2)).max(p.height().min(3));
    p.framed(rect((p.width() - width) / 2, p.height() - height, width, height), title, p.theme.accent(), |p| {
        let scroll = scroll.min(lines.len().saturating_sub(p.height()));
        draw_lines(p, 0, &lines[scroll..]);
        overflow_note(&(scroll..scroll + p.height()), lines.len(), ["↑", "↓"])
    });
}

pub fn draw(p: &mut Painter, app: &App) {
    let room = p.width().min(WIDEST).saturating_sub(FRAME_WIDTH);
    match (&app.overlay, &app.session) {
        (Some(Overlay::Page(open, scroll)), _) => {
            let (title, lines) = contents(app, open, room);
            bottom_sheet(p, title, &lines, *scroll);
        }
        (Some(Overlay::Confirm(request)), _) => {
            let question = format!("{} exists already. Replace it?", sanitize_line(&request.file_name));
            bottom_sheet(p, "Replace the file?", &paragraph(&p.theme.words(&question), Style::new(), room), 0);
        }
        (Some(Overlay::Prompt(prompt @ Prompt { kind: PromptKind::Calculator, .. })), Some(session)) => {
            calculator(p, session, prompt, &app.history.calculations)
        }
        _ => {}
    }
}

fn calculator(p: &mut Painter, session: &Session, prompt: &Prompt, history: &[String]) {
    const LINES: usize = 6;
    let a = &session.problem.plan.alphabet;
    let width = p.width();
    let rows =
        (a.field.size() as usize).div_ceil((width / 26).max(1)).min(p.height().saturating_sub(LINES + 4)).min(16);
    let top = p.height().saturating_sub(LINES + rows + 2);
    panels::field_table(p, rect(0, top, width, rows + 2), session, prompt.page_offset);
    p.framed(rect(0, top + rows + 2, width, LINES), "Calculator", p.theme.accent(), |p| {
        let printer = p.theme.printer();
        let result = |text: &str| {
            session.calculate(text).map(|value| printer.math(&Math::joined(in_each_notation(&value, 12), " = ")))
        };
        for (y, text) in history[history.len().saturating_sub(2)..].iter().enumerate() {
            let line = format!("{} = {}", sanitize_line(text), result(text).unwrap_or_else(|_| "?".into()));
            p.put(2, y, &p.truncate(&p.theme.words(&line), p.width().saturating_sub(2)), p.theme.faint());
        }
        let y = history.len().min(2);
        let text = prompt.input.value();
        p.put(0, y, "›", p.theme.accent());
        bars::input(p, 2, y, &prompt.input);
        let (line, tone) = match result(text) {
            _ if text.trim().is_empty() && session.is_notebook() => {
                ("Type a line such as M = [1 0; 1 1], and Enter adds it. Tab completes a function.".into(), Tone::Faint)
            }
            _ if text.trim().is_empty() => {
                ("Values go by name, as in S1*S3 + S2^2 or det([S1 S2; S2 S3]).".into(), Tone::Faint)
            }
            Ok(value) => (format!("= {value}"), Tone::Good),
            Err(reason) => (sanitize_line(&reason), Tone::Bad),
        };
        p.put(2, y + 1, &p.truncate(&p.theme.words(&line), p.width().saturating_sub(2)), p.theme.tone(tone));
        String::new()
    });
}
