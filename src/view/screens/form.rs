//! The form: the keys, the code that they make, and the command that says the same.

use ratatui::style::Style;

use super::bars;
use crate::draw::painter::{Painter, rect, width};
use crate::draw::panes::explanation::{StyledLine, draw_lines, paragraph};
use crate::draw::panes::{self, FRAME_WIDTH, overflow_note};
use crate::draw::theme::Theme;
use crate::problem::{Choice, Key};
use crate::scene::Tone;
use crate::text::{capitalised, sanitize_line};
use crate::view::state::form::Form;

pub fn draw(p: &mut Painter, form: &Form) {
    const MIN_STATUS: usize = 6;
    const SUMMARY: usize = 4;
    let width = p.width();
    let (title, tone, lines) = status(p.theme, form, width.saturating_sub(FRAME_WIDTH));
    // A question needs all of its choices in sight.
    let status = if form.choices().is_empty() { 0 } else { (lines.len() + 2).min(p.height() * 3 / 4) };
    let status = status.max(MIN_STATUS);
    let summary = if form.summary.is_some() && p.height() >= 12 + status { SUMMARY } else { 0 };
    let fields = p.height().saturating_sub(status + summary);
    p.framed(rect(0, 0, width, fields), "The problem", Style::new().bold(), |p| draw_fields(p, form));
    if summary > 0
        && let Some(pane) = &form.summary
    {
        panes::draw(p, rect(0, fields, width, summary), pane);
    }
    p.framed(rect(0, fields + summary, width, status), title, p.theme.tone(tone).bold(), |p| {
        draw_lines(p, 0, &lines);
        overflow_note(&(0..p.height()), lines.len(), ["", "↓"])
    });
}

/// The title, tone and text of the box that says whether the keys make a problem.
fn status(theme: Theme, form: &Form, room: usize) -> (&'static str, Tone, Vec<StyledLine>) {
    let plain = |text: &str| paragraph(&theme.words(text), Style::new(), room);
    match &form.problem {
        Ok(problem) => {
            let command = form.finished().as_ref().unwrap_or(problem).keys().command_line();
            ("Ready: Enter opens it. The same on the command line:", Tone::Good, plain(&command))
        }
        Err(error) if error.is_question() => {
            let title = if form.chosen.is_some() { "Which do you mean?" } else { "Enter lets you choose" };
            let choices = error.choices().iter().enumerate();
            let choices = choices.flat_map(|(i, choice)| choice_lines(theme, choice, form.chosen == Some(i), room));
            (title, Tone::Marked, plain(&error.headline()).into_iter().chain(choices).collect())
        }
        Err(error) => {
            let excerpt = error.excerpt().filter(|(text, _)| !text.is_empty()).map(|(text, span)| -> StyledLine {
                let styles = [Style::new(), theme.tone(Tone::Bad).reversed(), Style::new()];
                let parts = [&text[..span.start], &text[span.clone()], &text[span.end..]];
                parts.into_iter().zip(styles).map(|(part, style)| (theme.words(part), style)).collect()
            });
            ("Not ready", Tone::Bad, plain(&error.headline()).into_iter().chain(excerpt).collect())
        }
    }
}

/// What a choice means, and under that its keys.
fn choice_lines(theme: Theme, choice: &Choice, is_chosen: bool, room: usize) -> Vec<StyledLine> {
    let style = if is_chosen { theme.accent() } else { Style::new() };
    let meaning = paragraph(&theme.words(&capitalised(&choice.meaning)), style, room.saturating_sub(2));
    let keys = paragraph(&theme.words(&choice.spelling(false)), theme.faint(), room.saturating_sub(2));
    let indented = |(row, line): (usize, StyledLine)| {
        let margin = if is_chosen && row == 0 { "▶ " } else { "  " };
        [vec![(margin.to_owned(), style)], line].concat()
    };
    meaning.into_iter().chain(keys.into_iter().take(2)).enumerate().map(indented).collect()
}

fn draw_fields(p: &mut Painter, form: &Form) -> String {
    let of_sample = "This word is a sample with one error. Type or paste your own over it; ↑ goes to the code.";
    let help = if form.is_on_sample() { Some(of_sample.into()) } else { form.key().map(Key::described) };
    let help = paragraph(&p.theme.words(&help.unwrap_or_default()), p.theme.tone(Tone::Marked), p.width());
    let room = p.height().saturating_sub(3).max(1);
    let start = (form.selected + 2).min(form.rows.len()).saturating_sub(room);
    let left = form.rows.iter().map(|row| width(row)).max().unwrap_or(0) + 4;
    let key_with_error = form.problem.as_ref().err().and_then(|error| error.key());
    for (y, (i, name)) in form.rows.iter().enumerate().skip(start).take(room).enumerate() {
        let is_selected = i == form.selected;
        let style = if Some(&**name) == key_with_error {
            p.theme.tone(Tone::Bad).bold()
        } else if is_selected {
            p.theme.accent()
        } else {
            Style::new()
        };
        p.put(0, y, &format!("{} {name}", if is_selected { "▶" } else { " " }), style);
        match (is_selected, form.keys.get(name)) {
            (true, _) => bars::input(p, left, y, &form.input),
            (false, Some(text)) => p.put(
                left,
                y,
                &p.truncate(
                    &p.theme.words(&sanitize_line(&text.chars().take(p.width()).collect::<String>())),
                    p.width().saturating_sub(left),
                ),
                Style::new(),
            ),
            (false, None) => p.put(left, y, "·", p.theme.faint()),
        };
    }
    draw_lines(p, room + 1, &help);
    overflow_note(&(start..start + room), form.rows.len(), ["↑", "↓"])
}
