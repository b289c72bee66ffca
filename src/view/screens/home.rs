//! The home screen: a list by topic, and a preview of the current item.

use itertools::Itertools;
use ratatui::style::Style;

use super::{LIST, course_map};

use crate::draw::painter::{Emphasis, Painter, rect};
use crate::draw::panes::explanation::{StyledLine, draw_lines, paragraph};
use crate::draw::panes::layout::Arrangement;
use crate::draw::panes::{FRAME_WIDTH, overflow_note};
use crate::examples;
use crate::learn::{Progress, course};
use crate::problem::Key;
use crate::problem::input::keys::Entry;
use crate::scene::{Cell, Scene};
use crate::study::topics::TOPICS;
use crate::text::{Text, listed, sanitize_line};
use crate::view::state::home::{Home, Item, Section, Target};

pub fn draw(p: &mut Painter, home: &Home, progress: &Progress) {
    let x = p.put(1, 0, "errata", p.theme.accent());
    let subtitle = match home.section {
        Section::Practice => " · practice: each value is hidden until you give it",
        Section::Course => " · the course: one idea at a time, on a live problem",
        _ => " · a debugger for error-correcting decoders",
    };
    p.put_text(x, 0, subtitle, Style::new());
    let (width, height) = (p.width(), p.height().saturating_sub(1));
    // A problem's panes need the whole width of a narrow screen, and words do not.
    let has_problems = matches!(home.section, Section::Examples | Section::Practice) || !home.search.is_empty();
    let left = match width {
        110.. => 58,
        72.. if !has_problems => 42,
        _ => 0,
    };
    let (list, preview) = match left {
        0 => (rect(0, 1, width, height / 2), rect(0, 1 + height / 2, width, height - height / 2)),
        _ => (rect(0, 1, left, height), rect(left, 1, width - left, height)),
    };
    let title = match home.search.as_str() {
        "" => home.section.title().into(),
        search => format!("Matching “{}”", sanitize_line(search)),
    };
    p.framed(list, title, Style::new().bold(), |p| draw_list(p, home));
    p.within(preview, |p| draw_preview(p, home, progress));
}

fn draw_list(p: &mut Painter, home: &Home) -> String {
    let items = home.shown();
    let with_heading = |i: usize| {
        let is_first = home.section != Section::Glossary && (i == 0 || items[i].topic != items[i - 1].topic);
        is_first.then_some((i, true)).into_iter().chain([(i, false)])
    };
    let lines: Vec<(usize, bool)> = (0..items.len()).flat_map(with_heading).collect();
    let current = lines.iter().position(|&line| line == (home.selected, false)).unwrap_or(0);
    let start = (current + p.height() / 2 + 1).min(lines.len()).saturating_sub(p.height());
    p.pane = LIST;
    for (y, &(i, is_heading)) in lines.iter().skip(start).take(p.height()).enumerate() {
        let Item { topic, title, badge, .. } = items[i];
        if is_heading {
            p.put_text(0, y, topic.to_string(), Style::new().bold());
            continue;
        }
        let edge = p.width().saturating_sub(badge.len());
        let room = edge.saturating_sub(2 + usize::from(!badge.is_empty()));
        p.cell((2, y), room, &Cell::text(title.clone()), (i, 0));
        if i == home.selected {
            p.put_text(0, y, format!("▶ {}", p.truncate(&p.theme.words(title), room)), p.theme.accent());
        }
        p.put(edge, y, badge, p.theme.faint());
    }
    if items.is_empty() {
        p.put_text(0, 0, "Nothing matches. Esc clears the search.", p.theme.faint());
    }
    overflow_note(&(start..start + p.height()), lines.len(), ["↑", "↓"])
}

const COURSE: &str = "Each lesson takes about a quarter of an hour, and leaves you able to do something by hand. You \
                      need only school algebra, and a pencil.";
const UNSAVED: &str = "It is not in a file yet, so it is kept here, even after you quit. Enter opens it, and then s \
                       saves it. Delete removes it for good.";
/// The characters of a value that the preview of a kept problem shows.
const LONGEST_VALUE: usize = 60;

/// A heading, some paragraphs, and the command that does the same.
fn described(item: &Item, home: &Home, progress: &Progress) -> (Text, Vec<Text>, String) {
    let bulleted = |lines: Vec<String>| Text::from(lines.iter().map(|line| format!("· {line}")).join("\n"));
    let about = || {
        let notes = home.preview.iter().map(|(problem, _)| match problem.notes() {
            Some(notes) => Text::from(notes),
            None => Text::joined(problem.plan.heading.clone(), " · "),
        });
        notes.collect()
    };
    let watch = |command: String| ("What to watch for".into(), about(), command);
    let titled = |paragraphs, command: &str| (item.title.clone().into(), paragraphs, command.into());
    match &item.target {
        Target::Example(name, _) => watch(format!("errata open {name}")),
        Target::Practice(draw) => watch(draw.command()),
        Target::Own(recent) => {
            let line = |entry: &Entry| {
                let start: String = entry.text.chars().take(LONGEST_VALUE).collect();
                let ending = if start.len() < entry.text.len() { "…" } else { "" };
                sanitize_line(&format!("{} = {start}{ending}", entry.name))
            };
            let state = if recent.is_unsaved { UNSAVED } else { "Enter opens it again." };
            ("Your problem".into(), vec![state.into(), bulleted(recent.keys.iter().map(line).collect())], String::new())
        }
        Target::Section(Section::Own, _) => {
            titled(vec!["Every problem that you typed or edited, the latest first.".into()], "")
        }
        Target::Term(entry) => (entry.heading(), entry.paragraphs(), String::new()),
        Target::Lesson(listing) => {
            let way = listing.short_way().into_iter().filter(|own| !progress.finished.contains(own.name));
            let first = way.map(|own| own.number).filter(|&number| number != listing.number).collect_vec();
            let needs = (!first.is_empty()).then(|| text!("It builds on {}.", listed(first)));
            let welcome = (listing.number == 1 && home.section == Section::Front).then(|| COURSE.into());
            let paragraphs = [listing.about.clone().into()].into_iter().chain(needs).chain(welcome).collect();
            (text!("{}. {}", listing.number, listing.title), paragraphs, format!("errata learn {}", listing.name))
        }
        Target::Review(lessons) => {
            let why =
                "Here is a fresh problem for each lesson that gave you trouble, or that you have not seen for a while:";
            titled(vec![why.into(), bulleted(lessons.iter().map(|listing| listing.title.clone()).collect())], "")
        }
        Target::NewProblem => titled(
            vec![
                "Paste at any time: a word, a hex dump, a problem file or an errata command line.".into(),
                "Enter opens a working problem to change: name your code, and put your word in place of its own."
                    .into(),
                "If you do not know the code, errata identify finds it from a word.".into(),
            ],
            "errata decode CODE WORD",
        ),
        Target::Section(Section::Course, _) => {
            let parts = course::all().iter().map(|listing| listing.part.clone()).dedup().collect();
            titled(vec![COURSE.into(), bulleted(parts)], "errata learn")
        }
        Target::Section(Section::Practice, _) => {
            let topics = TOPICS.iter().map(|topic| topic.title).join(" · ");
            titled(vec!["Each value is hidden until you give it.".into(), topics.into()], "errata practice")
        }
        Target::Section(Section::Glossary, _) => titled(
            vec![
                "Every term and symbol on the screens, with a small example and the names that books give it.".into(),
                "In any problem, d defines those of the step in hand.".into(),
            ],
            "errata help TERM",
        ),
        Target::Section(_, topic) => {
            let own = examples::all().filter(|example| Some(example.topic) == *topic);
            let titles = own.map(|example| example.keys().get(Key::Title).unwrap_or(example.name).to_owned());
            titled(vec![bulleted(titles.collect())], "errata examples")
        }
    }
}

fn draw_preview(p: &mut Painter, home: &Home, progress: &Progress) {
    /// Narrower panes would be unreadable.
    const MIN_SIZE_FOR_PANES: usize = 50;
    let Some(item) = home.item() else { return };
    let (title, paragraphs, command) = described(item, home, progress);
    let (width, room) = (p.width(), p.width().saturating_sub(FRAME_WIDTH));
    let wrapped =
        |text: &Text| p.theme.prose(text).lines().flat_map(|line| paragraph(line, Style::new(), room)).collect();
    let lines: Vec<StyledLine> =
        paragraphs.iter().map(wrapped).collect::<Vec<Vec<StyledLine>>>().join(&StyledLine::new());
    let map = if let Target::Lesson(listing) = item.target { Some(course_map::pane(listing, progress)) } else { None };
    let map = map
        .filter(|_| home.section == Section::Course || width >= MIN_SIZE_FOR_PANES)
        .map(|map| Scene::default().pane(map));
    let scene = map.as_ref().or(home.preview.as_ref().map(|(_, scene)| scene).filter(|_| width >= MIN_SIZE_FOR_PANES));
    let least = if p.height() < 16 { 2 } else { 3 };
    let top = scene.map_or(p.height(), |_| (lines.len().max(least) + 2).min(p.height()));
    p.framed(rect(0, 0, width, top), title, Style::new().bold(), |p| {
        draw_lines(p, 0, &lines);
        command
    });
    let Some(scene) = scene else { return };
    p.emphasis = Emphasis { shows_truth: home.section != Section::Practice, ..Emphasis::of(scene) };
    p.within(rect(0, top, width, p.height() - top), |p| {
        Arrangement::new(scene, (p.width(), p.height()), usize::MAX, p.theme).draw(p, scene)
    });
}
