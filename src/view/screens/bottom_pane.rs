//! The pane at the bottom of the stepper, which is the step's explanation unless a mode has a use for it.

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{editor, lesson, practice};
use crate::draw::painter::Painter;
use crate::draw::panes::explanation::Explanation;
use crate::draw::theme::Theme;
use crate::scene::{Fact, Scene, Tone, Value};
use crate::text::{Math, Text, counted};
use crate::view::Session;
use crate::view::state::cursor::Cursor;
use crate::view::state::edit::Editor;
use crate::view::state::lesson_run::LessonRun;
use crate::view::state::practice::Quiz;
use crate::view::state::prompt::in_each_notation;

pub enum BottomPane<'a> {
    Text(Explanation),
    Lesson(&'a Session, &'a LessonRun),
    Editor(&'a Session, &'a Editor),
    /// The question, after the explanation of what is settled.
    Question(Explanation, &'a Fact, &'a Quiz),
}

pub fn of_scene(scene: &Scene, theme: Theme) -> Explanation {
    let facts = scene.facts.iter().filter(|fact| !fact.quiet).cloned().collect();
    Explanation {
        title: scene.title.clone(),
        tone: scene.tone,
        facts,
        prose: vec![(theme.prose(&scene.why), Style::new())],
    }
}

/// The step's explanation, with what belongs to the first step or the last.
pub fn of_step(session: &Session, theme: Theme) -> Explanation {
    let mut text = of_scene(&session.level().shown.scene, theme);
    let level = session.level();
    let note = |remark: &String| (theme.words(&format!("Note: {remark}.")), theme.tone(Tone::Bad));
    if session.inner.is_empty() && level.step == 0 {
        // Notes speak of the stepper's keys, and may give the answer away.
        if session.quiz.is_none()
            && let Some(notes) = session.problem.notes()
        {
            // The panes already show the given values, so they make way for the notes.
            text.facts.retain(Fact::is_derived);
            text.prose.push((theme.words(&notes), theme.tone(Tone::Marked)));
        }
        text.prose.extend(session.problem.remarks.iter().map(note));
    }
    if level.is_last()
        && let Some(report) = level.timeline.report()
    {
        text.prose.extend(report.remarks.iter().map(note));
    }
    if session.is_outermost()
        && let Some((step, annotation)) = &session.annotation
        && *step == level.step
    {
        text.prose = vec![(theme.prose(annotation), theme.tone(Tone::Bad))];
    }
    if session.is_outermost()
        && level.is_last()
        && let Some(hint) = session.hint()
    {
        let words = theme.words(&format!("Hint: {} Press ! to apply it.", hint.text));
        text.prose.push((words, theme.tone(Tone::Marked).bold()));
    }
    text
}

pub fn of_cursor(session: &Session, cursor: &Cursor, theme: Theme) -> Explanation {
    let level = session.level();
    let label = cursor.name.map(|name| name.label());
    let value = cursor.value.as_ref().map(|value| {
        in_each_notation(value, 6)
            .into_iter()
            .take(if matches!(value, Value::Element(..)) { 5 } else { 3 })
            .collect_vec()
    });
    let mut prose = Vec::new();
    let is_own = cursor.origin.as_ref().is_some_and(|(_, fact)| Some(fact.name) == cursor.name);
    if let Some(names) = value.filter(|names| names.len() > 1 || !is_own) {
        prose.push((theme.printer().math(&Math::joined(label.iter().cloned().chain(names), " = ")), Style::new()));
    }
    let origin = match &cursor.origin {
        Some((step, _)) if *step == level.step => level.shown.scene.why.clone(),
        Some((step, _)) => text!("Made at step {}: {}.", step + 1, level.timeline.scene(*step).title),
        None if cursor.value.is_some() => {
            "No step made this on its own: it is given, or read off its neighbours.".into()
        }
        None => "There is no value here. The arrows move the cursor, and Tab goes to the next pane.".into(),
    };
    let sources = (1..)
        .zip(cursor.sources())
        .map(|(digit, name)| format!("[{digit}] {}", theme.printer().math(&name.label())))
        .join("  ");
    if !sources.is_empty() {
        prose.push((format!("It came from  {sources}"), theme.tone(Tone::Marked)));
    }
    prose.push((theme.prose(&origin), Style::new()));
    let depth = if level.jump_history.is_empty() {
        String::new()
    } else {
        format!(" · {} back", counted(level.jump_history.len(), "jump"))
    };
    let label = match &cursor.origin {
        Some((_, fact)) if is_own => Some(fact.label()),
        _ => label.map(Text::from),
    };
    let title = label.map_or("Why".into(), |label| text!("Why {label}?{depth}"));
    Explanation { title, tone: Tone::Plain, facts: cursor.origin.iter().map(|(_, fact)| fact.clone()).collect(), prose }
}

impl<'a> BottomPane<'a> {
    pub fn of(session: &'a Session, theme: Theme) -> BottomPane<'a> {
        if let Some(lesson_run) = session.lesson_in_place().filter(|run| !run.lesson.has_pages) {
            return BottomPane::Lesson(session, lesson_run);
        }
        match (&session.quiz, session.question(), &session.editor, &session.cursor) {
            (Some(quiz), ..) if quiz.is_over => BottomPane::Text(practice::summary(quiz, theme)),
            (Some(quiz), Some(question), ..) => {
                BottomPane::Question(practice::preamble(session, quiz, question, theme), question, quiz)
            }
            (Some(quiz), None, ..) => {
                let mut text = of_step(session, theme);
                if let Some((said, _)) = &quiz.feedback {
                    text.title = text!("{} · {said}", text.title);
                }
                BottomPane::Text(text)
            }
            (None, _, Some(editor), _) => BottomPane::Editor(session, editor),
            (None, _, None, Some(cursor)) => BottomPane::Text(of_cursor(session, cursor, theme)),
            (None, _, None, None) => BottomPane::Text(of_step(session, theme)),
        }
    }

    pub fn min_height(&self, room: usize, theme: Theme) -> usize {
        match self {
            BottomPane::Text(text) => text.min_height(room, theme),
            BottomPane::Question(text, ..) => text.min_height(room, theme) + 1,
            BottomPane::Lesson(session, lesson_run) => lesson::height(session, lesson_run, room, theme),
            BottomPane::Editor(..) => editor::HEIGHT,
        }
    }

    pub fn draw(&self, p: &mut Painter, area: Rect) {
        let bold = Style::new().bold();
        match self {
            BottomPane::Text(text) => text.draw(p, area),
            BottomPane::Lesson(session, lesson_run) => lesson::draw(p, area, session, lesson_run),
            BottomPane::Question(text, question, quiz) => {
                p.framed(area, text.title.clone(), bold, |p| practice::ask(p, text, question, quiz))
            }
            BottomPane::Editor(session, state) => {
                p.framed(area, "Edit the word", bold, |p| editor::draw(p, session, state))
            }
        }
    }
}
