//! The words of a lesson that has no pages: in place of the step's explanation, or under it once the reader goes exploring.

use ratatui::layout::Rect;

use super::{bars, bottom_pane, practice};
use crate::draw::painter::{Painter, rect};
use crate::draw::panes::FRAME_WIDTH;
use crate::draw::panes::explanation::{Explanation, StyledLine, draw_lines, paragraph};
use crate::draw::theme::Theme;
use crate::learn::Challenge;
use crate::learn::course::CourseEntry;
use crate::scene::Tone;
use crate::text::Text;
use crate::view::Session;
use crate::view::keymap::Mode;
use crate::view::state::lesson_run::LessonRun;

/// From this height on, a beat's words stay in sight while the reader explores.
const TALL: usize = 34;
/// Longer lines of prose are hard to follow.
const MAX_LINE_LENGTH: usize = 110;

pub fn ending(lesson_run: &LessonRun, next: Option<&CourseEntry>) -> Vec<(Text, Tone)> {
    let lesson = &lesson_run.lesson;
    let next = next.map(|next| text!("Next is “{}”. {}", next.title, next.about));
    let practice = lesson.practice.map(|topic| match lesson_run.is_met {
        false => text!("Enter draws a fresh problem for you to work ({}), and Esc comes back here.", topic.title),
        true => "P draws another problem, and Enter goes on.".into(),
    });
    let done = (text!("That is the end of “{}”.", lesson.title), Tone::Good);
    [done]
        .into_iter()
        .chain(practice.map(|text| (text, Tone::Marked)))
        .chain(next.map(|text| (text, Tone::Plain)))
        .collect()
}

fn paragraphs(lesson_run: &LessonRun) -> Vec<(Text, Tone)> {
    let Some(beat) = lesson_run.beat() else { return ending(lesson_run, lesson_run.lesson.next()) };
    let plain = |texts: &[Text]| texts.iter().map(|text| (text.clone(), Tone::Plain)).collect();
    let feedback = Vec::from_iter(lesson_run.feedback.clone());
    if lesson_run.is_met {
        return [feedback, plain(&beat.then)].concat();
    }
    let choices = (1_usize..)
        .zip(lesson_run.choices())
        .map(|(number, choice)| (text!("[{number}] {}", choice.text), Tone::Marked));
    [plain(&beat.say), plain(&beat.method), choices.collect(), feedback].concat()
}

fn lines(lesson_run: &LessonRun, room: usize, theme: Theme) -> Vec<StyledLine> {
    let said = paragraphs(lesson_run).into_iter().filter(|(text, _)| !text.is_empty());
    said.flat_map(|(text, tone)| paragraph(&theme.prose(&text), theme.tone(tone), room.min(MAX_LINE_LENGTH))).collect()
}

/// The previous beat's last words, if this beat is a multiple-choice question about the same step.
fn preamble(lesson_run: &LessonRun) -> Option<&Text> {
    let (beat, before) = (lesson_run.beat()?, lesson_run.lesson.beats.get(lesson_run.index.checked_sub(1)?)?);
    let follows_on = matches!(beat.challenge, Some(Challenge::Choose { .. })) && beat.step == before.step;
    before.then.last().or(before.say.last()).filter(|_| follows_on)
}

/// What stands above the lesson's words: the values that this step works out, unless they are being asked for.
fn working(session: &Session, lesson_run: &LessonRun, theme: Theme) -> Explanation {
    let step = bottom_pane::of_scene(&session.level().shown.scene, theme);
    match (lesson_run.mode(), &session.cursor) {
        (Some(_), _) => {
            let prose = preamble(lesson_run).map(|text| (theme.prose(text), theme.faint()));
            Explanation { prose: Vec::from_iter(prose), ..Default::default() }
        }
        (_, Some(cursor)) => {
            Explanation { facts: bottom_pane::of_cursor(session, cursor, theme).facts, ..Default::default() }
        }
        // A step of an argument cannot be understood without its text.
        _ if !session.inner.is_empty() => step,
        _ => Explanation {
            facts: step.facts.into_iter().filter(|fact| fact.is_derived()).collect(),
            ..Default::default()
        },
    }
}

/// The rows inside the frame that the lesson needs.
pub fn height(session: &Session, lesson_run: &LessonRun, room: usize, theme: Theme) -> usize {
    const MAX_ROWS_FOR_WORKING: usize = 4;
    let working = working(session, lesson_run, theme).min_height(room, theme).min(MAX_ROWS_FOR_WORKING);
    lines(lesson_run, room, theme).len() + working + usize::from(lesson_run.mode() == Some(Mode::Predicting))
}

fn title(lesson_run: &LessonRun) -> Text {
    let count = lesson_run.lesson.beats.len();
    text!("{} · {}/{count}", lesson_run.lesson.title, count.min(lesson_run.index + 1))
}

pub fn draw(p: &mut Painter, area: Rect, session: &Session, lesson_run: &LessonRun) {
    p.framed(area, title(lesson_run), p.theme.accent(), |p| {
        let words = lines(lesson_run, p.width(), p.theme);
        let is_asking = lesson_run.mode() == Some(Mode::Predicting);
        let spare = p.height().saturating_sub(words.len() + usize::from(is_asking));
        let (mut above, _) = working(session, lesson_run, p.theme).fitted(p.width(), spare, p.theme);
        above.truncate(spare);
        let gap = Vec::from_iter((!above.is_empty() && above.len() < spare).then(StyledLine::new));
        // An argument that the lesson opened is read after the words that introduce it.
        let all = if session.is_outermost() || is_asking { [above, gap, words] } else { [words, gap, above] }.concat();
        draw_lines(p, 0, &all);
        if !is_asking {
            return String::new();
        }
        let (y, asked) = (all.len().min(p.height().saturating_sub(1)), lesson_run.prediction());
        let x = p.put_text(0, y, asked.map_or("Your choice:".into(), |asked| asked.lead()), p.theme.accent());
        bars::input(p, x + 1, y, &lesson_run.input);
        format!("type {}", asked.map_or("its number", |asked| practice::form_of(&asked.value)))
    });
}

/// Keeps the beat in sight below the stepper while the reader explores, and returns the rows that this takes.
pub fn reminder(p: &mut Painter, session: &Session) -> usize {
    let Some(lesson_run) = &session.lesson_run else { return 0 };
    if session.lesson_in_place().is_some_and(|run| !run.lesson.has_pages) {
        return 0;
    }
    let (width, height) = (p.width(), p.height());
    if height >= TALL && !lesson_run.lesson.has_pages {
        let words = lines(lesson_run, width.saturating_sub(FRAME_WIDTH), p.theme);
        let rows = (words.len() + 2).min(height / 3);
        p.framed(rect(0, height - rows, width, rows), title(lesson_run), p.theme.accent(), |p| {
            draw_lines(p, 0, &words);
            String::new()
        });
        return rows;
    }
    // A beat's last sentence is the one that states the task.
    let task = if lesson_run.open_challenge().is_some() {
        lesson_run.beat().and_then(|beat| Some(p.theme.print(beat.say.last()?)))
    } else {
        None
    };
    let line = task.as_deref().and_then(|task| task.rsplit(". ").next());
    let line = line.unwrap_or(match lesson_run.lesson.has_pages {
        true => "You are exploring in the full stepper. Press x to go back to the page.",
        false => "Exploring: Enter goes on with the lesson, and Backspace returns to it.",
    });
    p.put(1, height.saturating_sub(1), &p.truncate(line, width.saturating_sub(1)), p.theme.accent());
    height.min(1)
}
