//! The pane at the bottom of the stepper, which is the step's explanation unless a mode has a use for it.

use std::sync::Arc;

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{EDITOR, bars};
use crate::explain::scene::{Body, Cell, Fact, Scene, Strip, Tone, Value};
use crate::explain::timeline::Outcome;
use crate::notation::text::{counted, listed};
use crate::view::Session;
use crate::view::painter::{Painter, Spot, rect};
use crate::view::panes::draw_body;
use crate::view::panes::explanation::{Explanation, draw_lines};
use crate::view::state::cursor::Cursor;
use crate::view::state::edit::Editor;
use crate::view::state::practice::Quiz;
use crate::view::state::prompt::spellings;
use crate::view::theme::Theme;

pub enum Lower<'a> {
    Text(Explanation),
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
    let mut text = of_scene(&session.level().scene, theme);
    let level = session.level();
    if session.inner.is_empty() && level.step == 0 {
        // The given values are in the panes, and the room is better spent on the notes.
        text.facts.retain(|fact| fact.is_derived() || session.problem.notes().is_none());
        text.prose.extend(session.problem.notes().map(|notes| (theme.theirs(&notes), theme.tone(Tone::Marked))));
        text.prose.extend(
            session
                .problem
                .remarks
                .iter()
                .map(|remark| (theme.theirs(&format!("Note: {remark}.")), theme.tone(Tone::Bad))),
        );
    }
    let hint = session.hint().filter(|_| session.inner.is_empty() && level.is_last());
    text.prose.extend(hint.map(|hint| {
        (theme.theirs(&format!("Hint: {} Press ! to apply it.", hint.text)), theme.tone(Tone::Marked).bold())
    }));
    text
}

pub fn of_cursor(session: &Session, cursor: &Cursor, theme: Theme) -> Explanation {
    let level = session.level();
    let label = cursor.name.map(|name| format!("${}$", name.label()));
    let value = cursor.value.as_ref().map(|value| {
        spellings(value, 6).into_iter().take(if matches!(value, Value::Element(..)) { 5 } else { 3 }).collect_vec()
    });
    let mut prose = Vec::new();
    let is_own = cursor.made.as_ref().is_some_and(|(_, fact)| Some(fact.name) == cursor.name);
    if let Some(names) = value.filter(|names| names.len() > 1 || !is_own) {
        prose.push((
            theme.ours(&format!(
                "{}{}",
                label.as_ref().map(|label| format!("{label} = ")).unwrap_or_default(),
                names.join(" = ")
            )),
            Style::new(),
        ));
    }
    let origin = match &cursor.made {
        Some((step, _)) if *step == level.step => level.scene.why.clone(),
        Some((step, _)) => format!("Made at step {}: {}.", step + 1, level.timeline.scene(*step).title),
        None if cursor.value.is_some() => {
            "No step made this on its own: it is given, or read off its neighbours.".into()
        }
        None => "There is no value here. The arrows move the cursor, and Tab goes to the next pane.".into(),
    };
    let sources =
        (1..).zip(cursor.sources()).map(|(digit, name)| format!("[{digit}] {}", theme.ours(&name.label()))).join("  ");
    if !sources.is_empty() {
        prose.push((format!("It came from  {sources}"), theme.tone(Tone::Marked)));
    }
    prose.push((theme.prose(&origin), Style::new()));
    let depth =
        if level.trail.is_empty() { String::new() } else { format!(" · {} back", counted(level.trail.len(), "jump")) };
    let title = cursor
        .made
        .as_ref()
        .filter(|_| is_own)
        .map(|(_, fact)| fact.label())
        .or(label)
        .map_or("Why".into(), |label| format!("Why {label}?{depth}"));
    Explanation { title, tone: Tone::Plain, facts: cursor.made.iter().map(|(_, fact)| fact.clone()).collect(), prose }
}

fn of_summary(quiz: &Quiz, theme: Theme) -> Explanation {
    let scores = quiz.scores.iter().map(|score| format!("{} {}/{}", score.stage, score.right, score.asked)).join(" · ");
    let advice = match quiz.weakest() {
        Some(score) => format!("The weakest stage was {}. Enter draws another problem for it.", score.stage),
        None if quiz.scores.is_empty() => "No question was answered. Enter offers another problem.".into(),
        None => "All right at the first try. Enter offers another problem.".into(),
    };
    let again = quiz.draw.map(|draw| (format!("This one again: {}", draw.command()), theme.faint()));
    let prose =
        [(theme.ours(&scores), Style::new()), (advice, theme.tone(Tone::Marked))].into_iter().chain(again).collect();
    Explanation { title: "Right at the first try, by stage".into(), tone: Tone::Good, facts: Vec::new(), prose }
}

impl<'a> Lower<'a> {
    pub fn of(session: &'a Session, theme: Theme) -> Lower<'a> {
        let feedback = |quiz: &Quiz| quiz.feedback.as_ref().map(|(text, tone)| (theme.ours(text), theme.tone(*tone)));
        match (&session.quiz, session.questions().first(), &session.editor, &session.cursor) {
            (Some(quiz), ..) if quiz.is_over => Lower::Text(of_summary(quiz, theme)),
            (Some(quiz), Some(&question), ..) => {
                let settled = session
                    .root
                    .scene
                    .facts
                    .iter()
                    .take_while(|fact| fact.name != question.name)
                    .filter(|fact| !fact.quiet);
                let sources =
                    || format!("It follows from {}.", listed(question.uses().iter().map(|name| name.label())));
                let hints = [
                    question
                        .rule()
                        .map(|rule| format!("The rule: {} {rule}", question.lead()))
                        .or_else(|| Some(sources())),
                    question.numbers().map(|numbers| format!("With the numbers: {numbers}")),
                ];
                let hints = hints
                    .into_iter()
                    .take(quiz.hints)
                    .flatten()
                    .map(|hint| (theme.ours(&hint), theme.tone(Tone::Marked)));
                // Some titles give the outcome away.
                let title = if session.root.scene.tone == Tone::Plain {
                    session.root.scene.title.clone()
                } else {
                    "The result".into()
                };
                Lower::Question(
                    Explanation {
                        title,
                        tone: Tone::Plain,
                        facts: settled.cloned().collect(),
                        prose: hints.chain(feedback(quiz)).collect(),
                    },
                    question,
                    quiz,
                )
            }
            (Some(quiz), None, ..) => {
                let mut text = of_step(session, theme);
                text.title = quiz
                    .feedback
                    .as_ref()
                    .map_or(text.title.clone(), |(said, _)| format!("{} · {}", text.title, said.trim_end_matches('.')));
                Lower::Text(text)
            }
            (None, _, Some(editor), _) => Lower::Editor(session, editor),
            (None, _, None, Some(cursor)) => Lower::Text(of_cursor(session, cursor, theme)),
            (None, _, None, None) => Lower::Text(of_step(session, theme)),
        }
    }

    pub fn least_height(&self, room: usize, theme: Theme) -> usize {
        match self {
            Lower::Text(text) => text.least_height(room, theme),
            Lower::Question(text, ..) => text.least_height(room, theme) + 1,
            Lower::Editor(..) => 6,
        }
    }

    pub fn draw(&self, p: &mut Painter, area: Rect) {
        match self {
            Lower::Text(text) => text.draw(p, area),
            Lower::Question(text, question, quiz) => p.framed(area, &text.title, Style::new().bold(), |p| {
                let (lines, _) = text.fitted(p.width(), p.height().saturating_sub(1), p.theme);
                draw_lines(p, 0, &lines);
                let y = lines.len().min(p.height().saturating_sub(1));
                let x = p.say(0, y, &question.lead(), p.theme.accent());
                bars::input(p, x + 1, y, &quiz.input);
                String::new()
            }),
            Lower::Editor(session, editor) => {
                p.framed(area, "Edit the word", Style::new().bold(), |p| edit(p, session, editor))
            }
        }
    }
}

fn edit(p: &mut Painter, session: &Session, editor: &Editor) -> String {
    let Some(word) = session.problem.plan.word.clone() else { return String::new() };
    let received = &word.transmission.received;
    let sample = word.alphabet.widest();
    let sent: Option<Arc<[_]>> = editor
        .sent
        .as_ref()
        .map(|(_, codeword)| codeword[..].into())
        .filter(|sent: &Arc<[_]>| sent.len() == received.len());
    let (shown, known) = (word.clone(), sent.clone());
    let strip = Strip::new("i", word.base as i64, received.len()).row("received", sample.clone(), move |place| {
        match shown.transmission.received[place] {
            Some(symbol) => Cell::from(shown.alphabet.of(symbol))
                .tone_if(known.as_ref().is_some_and(|sent| sent[place] != symbol), Tone::Bad),
            None => Cell::text("*").tone(Tone::Marked),
        }
    });
    let strip = sent.iter().fold(strip, |strip, sent| {
        let (a, sent) = (word.alphabet.clone(), sent.clone());
        strip.row("sent", sample.clone(), move |place| Cell::from(a.of(sent[place])).tone(Tone::Faint))
    });
    p.pane = EDITOR;
    p.emphasis.cursor = Some(Spot { pane: EDITOR, row: 1, column: editor.place + 1 });
    let body: Body = strip.focused(editor.place).titled("").body;
    let note = match word.side {
        Some(side) => {
            p.say(
                0,
                0,
                &format!(
                    "The cursor is in the picture, at row {} and column {}.",
                    editor.place / side,
                    editor.place % side
                ),
                Style::new(),
            );
            p.say(0, 1, "A scratched byte costs two checks, and one marked as erased only one.", Style::new());
            String::new()
        }
        None => p.within(rect(0, 0, p.width(), 3), |p| draw_body(p, &body)),
    };
    let erased = received.iter().filter(|symbol| symbol.is_none()).count();
    let errors = sent.map(|sent| {
        received.iter().zip(&*sent).filter(|(symbol, sent)| symbol.is_some_and(|symbol| symbol != **sent)).count()
    });
    let y = p.height().saturating_sub(2).clamp(3, 4);
    match (errors, word.checks) {
        (Some(errors), Some(checks)) => meter(p, y, errors, erased, checks),
        (Some(errors), None) => {
            _ = p.say(0, y, &format!("{} and {}", counted(errors, "error"), counted(erased, "erasure")), Style::new())
        }
        (None, _) => _ = p.say(0, y, "What was sent is not known, so the errors cannot be counted.", p.theme.faint()),
    }
    let (verdict, tone) = match session.root.timeline.report().map(|report| (report.outcome, report.reason.clone())) {
        Some((_, Some(reason))) => (format!("failed: {reason}"), Tone::Bad),
        Some((Outcome::Miscorrected, _)) => {
            ("miscorrected: the decoder is sure of the wrong codeword".into(), Tone::Bad)
        }
        Some((outcome, _)) => (outcome.name().into(), Tone::Good),
        None => ("decoding".into(), Tone::Faint),
    };
    p.say(0, y + 1, &verdict, p.theme.tone(tone).bold());
    note
}

/// What the damage costs, against the checks that there are to pay with.
fn meter(p: &mut Painter, y: usize, errors: usize, erased: usize, checks: usize) {
    const LONGEST: usize = 16;
    let cost = 2 * errors + erased;
    let cells = |count: usize| (count * LONGEST.min(checks.max(1))).div_ceil(checks.max(1));
    let tone = if cost <= checks { Tone::Good } else { Tone::Bad };
    let x = p.say(
        0,
        y,
        &format!(
            "[{}{}]{}",
            "■".repeat(cells(cost.min(checks))),
            "□".repeat(cells(checks) - cells(cost.min(checks))),
            "■".repeat(cells(cost.saturating_sub(checks)).min(6))
        ),
        p.theme.tone(tone),
    );
    let text = format!(
        "2 × {} + {} = {cost} {} d - 1 = {checks}",
        counted(errors, "error"),
        counted(erased, "erasure"),
        if cost <= checks { "≤" } else { ">" }
    );
    p.say(x + 2, y, &text, Style::new());
}
