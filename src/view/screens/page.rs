//! A page of a lesson: one picture, and under it a few sentences.

use itertools::Itertools;
use ratatui::style::Style;

use super::{bars, lesson, practice, stepper};
use crate::draw::painter::{Emphasis, Painter, rect, width, wrap};
use crate::draw::panes::explanation::{StyledLine, draw_lines, fact_lines, paragraph};
use crate::draw::panes::layout::{self, Arrangement};
use crate::draw::theme::Theme;
use crate::learn::{Beat, Challenge, Choice};
use crate::scene::{Fact, Scene, Tone};
use crate::text::Text;
use crate::view::keymap::Mode;
use crate::view::state::lesson_run::LessonRun;
use crate::view::{App, Session};

/// Longer lines of prose are hard to follow.
const TEXT_WIDTH: usize = 76;
const PICTURE_WIDTH: usize = 130;
const PICTURE_HEIGHT: usize = 28;
/// The title and the gap under it.
const TOP: usize = 2;
/// The line that the reader types on, the gap above it, and a reply.
const REPLY_ROWS: usize = 5;

/// The text of a page, ready to show.
struct Words {
    lines: Vec<StyledLine>,
    /// The line on which the reader types.
    input: Option<usize>,
    /// The rows that the text is likely to need before the page is turned.
    rows_to_keep: usize,
}

/// How the page's room is shared.
pub struct Layout {
    scene: Scene,
    words: Words,
    text_width: usize,
    /// The rows that the picture may have.
    picture_room: usize,
    /// The rows that the page lacks to show everything.
    pub shortfall: usize,
}

impl Layout {
    pub fn new(app: &App, session: &Session, run: &LessonRun, (width, height): (usize, usize)) -> Layout {
        let (theme, text_width) = (app.theme(), TEXT_WIDTH.min(width.saturating_sub(4)));
        let (scene, words) = (session.page_scene().0, words(app, run, text_width));
        let least = layout::min_height(&scene, width.min(PICTURE_WIDTH), theme);
        // A picture starts right under the title, since its frame makes a gap.
        let room = height.saturating_sub(if least > 0 { 1 } else { TOP });
        let picture_room = if least > 0 {
            // Rows are kept free for a reply, so that the picture does not jump when one comes.
            room.saturating_sub(words.lines.len().max(words.rows_to_keep))
                .clamp(least.min(room / 2), PICTURE_HEIGHT.max(least))
        } else {
            0
        };
        Layout { shortfall: (least + words.lines.len()).saturating_sub(room), scene, words, text_width, picture_room }
    }
}

pub fn draw(p: &mut Painter, app: &App, session: &Session) {
    let Some(run) = session.page() else { return };
    heading(p, run);
    let Layout { scene, words, text_width, picture_room, .. } = Layout::new(app, session, run, (p.width(), p.height()));
    let shows_truth = run.beat().is_some_and(|beat| beat.picture.shows_truth);
    // The page underlines the values that a step uses only if it shows that step's working.
    let has_working = run.beat().is_some_and(|beat| !beat.working.is_empty() || beat.challenge.is_some());
    let emphasis = stepper::emphasis(session, p.theme);
    p.emphasis = Emphasis {
        shows_truth,
        cursor: None,
        used: if has_working { emphasis.used.clone() } else { Vec::new() },
        ..emphasis
    };

    let picture_width = p.width().min(PICTURE_WIDTH);
    let arrangement = Arrangement::new(&scene, (picture_width, picture_room), 0, p.theme);
    let picture = picture_room - arrangement.spare;
    let free = p.height().saturating_sub(1 + picture + words.lines.len().max(words.rows_to_keep));
    let picture_top = 1 + (free / 4).max((picture == 0).into());
    p.within(rect((p.width() - picture_width) / 2, picture_top, picture_width, picture), |p| {
        arrangement.draw(p, &scene)
    });

    let top =
        picture_top + picture + usize::from(picture > 0 && picture_top + picture + words.lines.len() < p.height());
    let room = p.height().saturating_sub(top);
    p.within(rect((p.width() - text_width) / 2, top, text_width, room), |p| draw_words(p, run, &words));
}

fn draw_words(p: &mut Painter, run: &LessonRun, Words { lines, input, .. }: &Words) {
    let hidden = lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1).saturating_sub(p.height());
    // While the reader answers, the end of the page is in sight.
    let scroll = if run.mode() == Some(Mode::Predicting) { hidden } else { run.scroll.min(hidden) };
    draw_lines(p, 0, &lines[scroll..]);
    if scroll < hidden {
        p.put_text(p.width().saturating_sub(8), p.height().saturating_sub(1), " ↓ more ", p.theme.accent());
    }
    if let Some(y) = input.and_then(|line| line.checked_sub(scroll)) {
        let x = lines[y + scroll].iter().map(|(text, _)| width(text)).sum();
        let end = bars::input(p, x, y, &run.input);
        // A lesson's own question says in its text what to type.
        if let Some(asked) = run.prediction().filter(|asked| end == x && asked.name.is_some()) {
            // An example could use a notation that the lesson has not reached, or that it forbids here.
            let form = practice::form_of(&asked.value).split(", such as").next().unwrap_or_default();
            p.put_text(x + 2, y, format!("type {form}"), p.theme.faint());
        }
    }
}

/// The title, and a dot for each page.
fn heading(p: &mut Painter, run: &LessonRun) {
    let (count, title) = (run.lesson.beats.len(), run.lesson.title.clone());
    let title = run.lesson.listing().map_or(title.clone(), |listing| text!("{}. {title}", listing.number));
    let end = p.put_text(1, 0, title, Style::new().bold());
    let (passed, number) = (count.min(run.index + 1), format!("{}/{count}", count.min(run.index + 1)));
    let left = p.width().saturating_sub(number.len() + 1);
    p.put(left, 0, &number, p.theme.faint());
    if end + count + 3 <= left {
        let x = p.put_text(left - count - 1, 0, "●".repeat(passed), p.theme.tone(Tone::Active));
        p.put_text(x, 0, "·".repeat(count - passed), p.theme.faint());
    }
}

/// A paragraph with a mark before its first line.
fn item(mark: &str, text: &Text, style: Style, room: usize, theme: Theme) -> Vec<StyledLine> {
    let margins = [mark.to_owned()].into_iter().chain(std::iter::repeat(" ".repeat(width(mark))));
    let lines = wrap(&theme.prose(text), room.saturating_sub(width(mark)), "");
    margins.zip(lines).map(|(margin, line)| vec![(margin, theme.accent()), (line, style)]).collect()
}

pub fn method_lines(beat: &Beat, room: usize, theme: Theme) -> Vec<StyledLine> {
    (1..)
        .zip(&beat.method)
        .flat_map(|(number, line)| item(&format!("{number}. "), line, Style::new(), room, theme))
        .collect()
}

/// A line of working, in the fullest form that takes no more than a few rows.
fn working_lines(fact: &Fact, room: usize, theme: Theme) -> Vec<StyledLine> {
    const MOST_ROWS: usize = 3;
    let fact = fact.clone().note("");
    let forms = [24, 8, 4].map(|terms| fact_lines(&fact, terms, true, room.saturating_sub(2), theme));
    let lines = forms.iter().find(|lines| lines.len() <= MOST_ROWS).unwrap_or(&forms[2]);
    lines.iter().map(|line| [vec![("  ".into(), Style::new())], line.clone()].concat()).collect()
}

fn words(app: &App, run: &LessonRun, room: usize) -> Words {
    let theme = app.theme();
    let toned = |(text, tone): &(Text, Tone)| paragraph(&theme.prose(text), theme.tone(*tone), room);
    let plain = |texts: &[Text]| texts.iter().map(|text| toned(&(text.clone(), Tone::Plain))).collect_vec();
    let joined = |blocks: Vec<Vec<StyledLine>>| {
        blocks.into_iter().filter(|block| !block.is_empty()).collect_vec().join(&StyledLine::new())
    };
    let Some(beat) = run.beat() else {
        return Words {
            lines: joined(lesson::ending(run, app.lesson_after(&run.lesson)).iter().map(toned).collect()),
            input: None,
            rows_to_keep: 0,
        };
    };
    let feedback = run.feedback.iter().flat_map(toned).collect_vec();
    let heading = Some(&beat.heading).filter(|heading| !heading.is_empty());
    let heading = heading.map(|heading| paragraph(&theme.print(heading), theme.accent(), room)).unwrap_or_default();
    let choice = |(place, choice): (usize, &&Choice)| match place == run.selected {
        true => item("▶ ", &choice.text, theme.accent(), room, theme),
        false => item("  ", &choice.text, Style::new(), room, theme),
    };
    let working = beat.working.iter().flat_map(|fact| working_lines(fact, room, theme)).collect();
    let choices = run.choices().iter().enumerate().flat_map(choice).collect();
    // The working follows the first paragraph, which introduces it.
    let mut blocks = plain(&beat.say);
    blocks.insert(blocks.len().min(1), working);
    let mut lines = [heading, joined([blocks, vec![method_lines(beat, room, theme), choices]].concat())].concat();
    let hidden_choices = match &beat.challenge {
        Some(Challenge::Choose { choices, .. }) if run.is_met => choices.len() + 1,
        _ => 0,
    };
    let rows_to_keep = lines.len() + hidden_choices + if beat.challenge.is_some() { REPLY_ROWS } else { 0 };
    if run.is_met {
        let asked = if let Some(Challenge::Predict(asked)) = &beat.challenge { Some(asked) } else { None };
        let working = asked.and_then(|asked| asked.fact.as_ref()).map(|fact| working_lines(fact, room, theme));
        let verdict = match (asked, &run.feedback, &working) {
            (Some(asked), Some((_, Tone::Good)), None) => {
                toned(&(text!("Right: {}.", asked.shown_value()), Tone::Good))
            }
            _ => feedback,
        };
        let blocks = [vec![[verdict, working.unwrap_or_default()].concat()], plain(&beat.then)];
        return Words { lines: joined(blocks.concat()), input: None, rows_to_keep };
    }
    let lead = run.prediction().map(|asked| asked.lead()).or((!run.input.value().is_empty()).then(|| "Answer:".into()));
    let input = lead.map(|lead| {
        lines.extend([StyledLine::new(), vec![(theme.print(&lead) + " ", theme.accent())]]);
        lines.len() - 1
    });
    lines.extend(feedback);
    Words { lines, input, rows_to_keep }
}
