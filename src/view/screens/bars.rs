//! The lines along the top and the bottom.

use std::ops::Range;

use ratatui::style::{Modifier, Style};
use tui_input::Input;

use crate::draw::painter::{Button, Painter, width};
use crate::problem::Problem;
use crate::scene::Tone;
use crate::text::{Text, sanitize_line};
use crate::view::input::Direction;
use crate::view::keymap::{BINDINGS, Binding, Command, Mode};
use crate::view::state::home::{Section, Target};
use crate::view::state::prompt::PromptKind;
use crate::view::state::review::Purpose;
use crate::view::state::usage;
use crate::view::{App, Overlay};

/// The title, and as much of what the problem is about as fits.
pub fn heading(p: &mut Painter, badge: &str, problem: &Problem) {
    let start = if badge.is_empty() {
        1
    } else {
        p.put(1, 0, &format!(" {} ", p.theme.words(badge)), p.theme.accent().reversed()) + 1
    };
    let mut phrases = problem
        .title()
        .map(|title| p.theme.words(&title))
        .into_iter()
        .chain(problem.plan.heading.iter().map(|phrase| p.theme.print(phrase)))
        .collect::<Vec<_>>()
        .into_iter();
    let mut x = p.put(
        start,
        0,
        &p.truncate(&phrases.next().unwrap_or_default(), p.width().saturating_sub(start)),
        Style::new().bold(),
    );
    let title = problem.title().unwrap_or_default();
    for phrase in phrases.filter(|phrase| !title.contains(phrase.as_str())) {
        if x + 3 + width(&phrase) < p.width() {
            x = p.put_text(x, 0, " · ", p.theme.faint());
            x = p.put(x, 0, &phrase, Style::new());
        }
    }
}

/// Names in a row with the current one picked out, cut at either end to leave room for a status on the right and
/// some reserved columns before it. Returns the columns of each name that is shown, and those that are left free.
pub fn breadcrumbs(
    p: &mut Painter,
    names: &[Text],
    current: usize,
    (status, reserved): (&str, usize),
) -> (Vec<(usize, Range<usize>)>, Range<usize>) {
    let status = p.theme.words(status);
    let names = names.iter().map(|name| p.theme.print(name)).collect::<Vec<_>>();
    let room = p.width().saturating_sub(width(&status) + 3 + reserved);
    let length = |shown: &Range<usize>| {
        names[shown.clone()].iter().map(|name| width(name) + 3).sum::<usize>()
            + 4 * (usize::from(shown.start > 0) + usize::from(shown.end < names.len()))
    };
    let mut shown = 0..names.len();
    while shown.len() > 1 && length(&shown) > room + 1 {
        shown = if current.saturating_sub(shown.start) >= shown.end.saturating_sub(current + 1) {
            shown.start + 1..shown.end
        } else {
            shown.start..shown.end - 1
        };
    }
    let cut = |is_cut: bool| is_cut.then_some(None);
    let parts = cut(shown.start > 0).into_iter().chain(shown.clone().map(Some)).chain(cut(shown.end < names.len()));
    let (mut x, mut places) = (1, Vec::new());
    for (count, part) in parts.enumerate() {
        let start = if count > 0 { p.put(x, 1, " › ", p.theme.faint()) } else { x };
        x = match part {
            Some(i) if i == current => p.put(start, 1, &format!("[{}]", names[i]), p.theme.accent()),
            Some(i) => p.put(start, 1, &names[i], p.theme.faint()),
            None => p.put(start, 1, &p.truncate("..", 1), p.theme.faint()),
        };
        places.extend(part.map(|i| (i, start..x)));
    }
    let status_start = p.width().saturating_sub(width(&status) + 2);
    p.put(status_start, 1, &format!(" {status}"), Style::new());
    (places, x..status_start)
}

/// A line being typed, scrolled to keep the caret in sight. Returns the column after it.
pub fn input(p: &mut Painter, x: usize, y: usize, input: &Input) -> usize {
    let room = p.width().saturating_sub(x + 1).max(1);
    let shown = |c: char| if c == '\n' { '¶' } else { c };
    let skipped = input.cursor().saturating_sub(room);
    let before: String = input.value().chars().skip(skipped).take(input.cursor() - skipped).map(shown).collect();
    let after: String = input.value().chars().skip(input.cursor()).take(room).map(shown).collect();
    let caret = p.put(x, y, &sanitize_line(&before), Style::new());
    p.set_caret(caret, y);
    p.put(caret, y, &sanitize_line(&after), Style::new())
}

/// The word that the key bar gives a command now, or nothing if the command would do nothing.
fn label(app: &App, command: Command, usual: &str) -> Option<String> {
    let kind = if let Some(Overlay::Prompt(prompt)) = &app.overlay { Some(prompt.kind) } else { None };
    let is_at_front = app.home.as_ref().is_some_and(|home| home.section == Section::Front && home.search.is_empty());
    if (command, app.mode()) == (Command::Back, Mode::Home) && is_at_front && app.session.is_none() {
        return None;
    }
    if command == Command::ShortWay {
        return matches!(app.home.as_ref()?.item()?.target, Target::Lesson(_) if !is_at_front).then(|| usual.into());
    }
    let session = match &app.session {
        Some(session) if !matches!(app.mode(), Mode::Home | Mode::Form) => session,
        _ => return Some(usual.into()),
    };
    let is_comparing = session.comparison.is_some();
    let is_available = match (command, app.mode()) {
        (Command::Explore, _) => session.lesson_run.as_ref()?.lesson.has_pages,
        (Command::Toggle(_), Mode::Reading | Mode::Predicting | Mode::LessonEnd) => {
            let run = session.lesson_run.as_ref()?;
            run.lesson.methods(run.index).next().is_some()
        }
        (Command::Go(Direction::Down), Mode::Reading | Mode::Predicting) => !session.page()?.choices().is_empty(),
        (Command::Edit, Mode::Reading) => session.page()?.open_challenge().is_some() && session.word().is_some(),
        (Command::NextBeat, Mode::Stepping | Mode::Reading)
            if session.lesson_run.as_ref()?.open_challenge().is_some() =>
        {
            return Some("show me".into());
        }
        (Command::Accept, Mode::Cursor) if session.lesson_in_place().is_some() => return Some("go on".into()),
        (Command::Accept, Mode::LessonEnd) if session.lesson_run.as_ref()?.is_practice_due() => {
            return Some("practise".into());
        }
        (Command::Practise, Mode::LessonEnd) => session.lesson_run.as_ref()?.is_met,
        (Command::NextBeat, Mode::LessonEnd) => session.lesson_run.as_ref()?.lesson.next().is_some(),
        (Command::Back, Mode::Practice) if matches!(app.practising_for, Some(Purpose::Lesson(_))) => {
            return Some("lesson".into());
        }
        (Command::Into, _) if is_comparing => false,
        (Command::Into, _) => return session.inside().map(|child| child.title.into()),
        (Command::Play, _) if session.is_playing() => return Some("pause".into()),
        (Command::Compare, _) if is_comparing => return Some("stop comparing".into()),
        (Command::Accept, Mode::Practice) if session.quiz.as_ref().is_some_and(|quiz| quiz.is_over) => {
            return Some("another problem".into());
        }
        (Command::Accept, Mode::Practice) if session.question().is_none() => return Some("go on".into()),
        (Command::Accept, Mode::Cursor) => session
            .cursor
            .as_ref()
            .and_then(|cursor| cursor.origin.as_ref())
            .is_some_and(|(step, _)| *step != session.level().step),
        (Command::Tab, Mode::Practice) => session.question().is_some(),
        (Command::Tab, Mode::Typing) => kind == Some(PromptKind::Command),
        (Command::Tab | Command::Edit, _) => !is_comparing,
        (Command::Reason, _) => !is_comparing && session.level().shown.reason.is_some(),
        (Command::Zoom, _) if session.zoomed.is_some() => return Some("all panes".into()),
        (Command::Zoom, _) => !is_comparing,
        (Command::Truth, _) => !is_comparing && session.level().shown.scene.truth.is_some(),
        (Command::Save, _) => session.is_changed() || session.is_unsaved(),
        (Command::Blot { .. }, _) => session.side().is_some(),
        (Command::AddError | Command::Accept, Mode::Editing) => session.side().is_none(),
        (Command::Out, _) => !session.inner.is_empty(),
        (Command::Follow, _) => session.cursor.as_ref().is_some_and(|cursor| !cursor.sources().is_empty()),
        (Command::ApplyHint, _) => session.hint().is_some(),
        (Command::NextAlgorithm | Command::Compare, _) => session.problem.plan.algorithm.is_some(),
        (Command::NextNotation, _) => session.problem.plan.alphabet.field.size() > 2,
        (Command::Undo, Mode::Stepping) | (Command::Copy, Mode::Stepping) => false,
        _ => true,
    };
    is_available.then(|| usual.into())
}

/// The keys of a mode, as many as fit. `label` may reword each, or leave it out.
pub fn key_bar(p: &mut Painter, mode: Mode, label: &dyn Fn(Command, &str) -> Option<String>) {
    let entries = BINDINGS.iter().filter(|binding| binding.modes.contains(&mode)).filter_map(|binding| {
        let (keys, word) = binding.bar?;
        let keys = if p.theme.ascii && !keys.is_ascii() { "arrows".into() } else { keys.to_owned() };
        let word = p.theme.words(&label(binding.command, word)?);
        Some((keys, word, binding))
    });
    let mut entries: Vec<(String, String, &Binding)> = entries.collect();
    while entries.iter().map(|(keys, word, _)| width(keys) + width(word) + 3).sum::<usize>() > p.width() {
        let may_go = |(.., binding): &(_, _, &Binding)| !matches!(binding.command, Command::Help | Command::Quit);
        let Some(last) = entries.iter().rposition(may_go) else { break };
        entries.remove(last);
    }
    let mut start = 1;
    for (keys, word, binding) in entries {
        let x = p.put(start, 0, &keys, Style::new().bold());
        let end = p.put(x + 1, 0, &word, p.theme.faint());
        // The entry for the digits stands for no single key.
        if !matches!(binding.command, Command::Follow) {
            p.button(start..end, 0, Button::Key(binding.keys.split(' ').next().unwrap_or_default()));
        }
        start = end + 2;
    }
}

pub fn bottom(p: &mut Painter, app: &App) {
    match (&app.overlay, &app.notice) {
        (Some(Overlay::Prompt(prompt)), _) if prompt.kind != PromptKind::Calculator => {
            let text = prompt.input.value();
            let (lead, help) = match (prompt.kind, &app.session) {
                (PromptKind::Command, Some(session)) => (
                    ":",
                    match session.completions(text).1 {
                        words if words.is_empty() => usage(text).unwrap_or_default().into(),
                        words => words.join("  ") + if text.is_empty() { "  or a step number" } else { "" },
                    },
                ),
                (PromptKind::Search, _) => ("/", "Enter opens, Esc keeps the list".into()),
                _ => ("new symbol: ", "Enter sets it, Esc cancels".into()),
            };
            let x = p.put(1, 0, lead, p.theme.accent());
            let x = input(p, x, 0, &prompt.input);
            p.put_text(x + 3, 0, help, p.theme.faint());
        }
        (_, Some((notice, tone))) => {
            p.put(
                1,
                0,
                &p.truncate(&p.theme.words(notice), p.width().saturating_sub(1)),
                p.theme.tone(*tone).add_modifier(if *tone == Tone::Bad { Modifier::BOLD } else { Default::default() }),
            );
        }
        _ => key_bar(p, app.mode(), &|command, word| label(app, command, word)),
    }
}
