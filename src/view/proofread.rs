//! Takes a lesson as a reader would, and reports what its author should mend.

use std::rc::Rc;

use itertools::Itertools;

use super::screens::page::Layout;
use super::state::lesson_run::LessonRun;
use super::{App, Session};
use crate::draw::theme::Theme;
use crate::learn::glossary::{self, normalise_words};
use crate::learn::{Beat, Challenge, Lesson, course};
use crate::text::counted;
use crate::timeline::Inline;
use crate::view::input::{Event, KeyCode};

const SMALLEST: (u16, u16) = (80, 24);
const LARGE: (u16, u16) = (200, 60);
/// A shorter answer, such as 1 or α², may stand on the screen by chance.
const SHORTEST_TELLTALE: usize = 5;

pub fn faults(lesson: Lesson) -> Vec<String> {
    let unknown_lessons = lesson.needs.iter().filter(|name| course::named(name).is_none());
    let unknown_terms = lesson.teaches.iter().filter(|term| !glossary::all().iter().any(|entry| entry.is_called(term)));
    let mut faults = unknown_lessons.map(|name| format!("needs: there is no lesson `{name}`")).collect_vec();
    faults.extend(unknown_terms.map(|term| format!("teaches: the glossary has no `{term}`")));
    let (unexplained, lesson) = (unexplained_terms(&lesson), Rc::new(lesson));
    for index in (0..lesson.beats.len()).filter(|_| lesson.has_pages) {
        let mut reader = Reader {
            app: App::new(None, Theme::default(), SMALLEST, &Inline),
            unexplained: &unexplained,
            faults: Vec::new(),
        };
        reader.take(&lesson, index);
        faults.extend(reader.faults.into_iter().unique().map(|fault| format!("beat {}: {fault}", index + 1)));
    }
    faults
}

/// The terms that the course explains, but neither in this lesson nor in one that it builds on. Each comes with the
/// lesson that does. A lesson that says nothing of its place in the course may use any.
fn unexplained_terms(lesson: &Lesson) -> Vec<(&'static str, &'static str)> {
    if lesson.needs.is_empty() && lesson.teaches.is_empty() {
        return Vec::new();
    }
    let earlier = course::with_foundations(&lesson.needs);
    let is_known =
        |term: &String| lesson.teaches.contains(term) || earlier.iter().any(|listing| listing.teaches.contains(term));
    let taught = course::all().iter().flat_map(|listing| listing.teaches.iter().map(|term| (term, listing.name)));
    taught.filter(|(term, _)| !is_known(term)).map(|(term, name)| (&**term, name)).collect()
}

struct Reader<'a> {
    app: App,
    unexplained: &'a [(&'static str, &'static str)],
    faults: Vec<String>,
}

impl Reader<'_> {
    fn page(&self) -> Option<(&Session, &LessonRun)> {
        self.app.session.as_ref().and_then(|session| Some((session, session.page()?)))
    }

    fn press(&mut self, key: KeyCode) {
        self.app.handle(Event::Key(key.into()));
        self.app.wait_until_idle();
    }

    /// The page, without its title and the key bar.
    fn screen(&self) -> String {
        let lines = self.app.picture().lines();
        lines[1..lines.len() - 1].join("\n")
    }

    fn take(&mut self, lesson: &Rc<Lesson>, index: usize) {
        let beat = &lesson.beats[index];
        self.app.show_beat(lesson.clone(), index);
        self.look("");
        for (width, height) in [LARGE, SMALLEST] {
            self.app.handle(Event::Resize(width, height));
            self.look_for_answer(beat);
        }
        let answers = match &beat.challenge {
            Some(Challenge::Predict(asked)) => {
                asked.mistakes.iter().map(|mistake| mistake.0.clone()).chain([asked.typed()]).collect()
            }
            Some(Challenge::Choose { choices, right }) => {
                let wrong_first = (0..choices.len()).sorted_by_key(|place| place == right);
                wrong_first.map(|place| choices[place].text.plain()).collect()
            }
            Some(Challenge::Break { .. }) => vec![String::new()],
            None => Vec::new(),
        };
        for answer in answers {
            self.app.handle(Event::Paste(answer));
            self.press(KeyCode::Enter);
            if let Some(run) = self.app.session.as_mut().and_then(|session| session.lesson_run.as_mut()) {
                run.input.reset();
            }
            self.look(" after an answer");
        }
        if self.page().is_none_or(|(_, run)| run.open_challenge().is_some()) {
            self.faults.push("it refuses its own answer".into());
        }
    }

    fn look(&mut self, when: &str) {
        let Some((session, run)) = self.page() else { return };
        let mut faults = session.page_scene().1;
        let shortfall =
            Layout::new(&self.app, session, run, (SMALLEST.0.into(), usize::from(SMALLEST.1) - 1)).shortfall;
        faults
            .extend((shortfall > 0).then(|| format!("it is {} too long for 80×24{when}", counted(shortfall, "line"))));
        let screen = self.screen();
        let is_cut = run.beat().is_some_and(|beat| beat.picture.has_own_table()) && screen.contains("more →");
        faults.extend(is_cut.then(|| "its table is too wide for 80 columns".into()));
        let words = normalise_words(&screen);
        let early = self.unexplained.iter().filter(|(term, _)| words.contains(&normalise_words(term)));
        faults.extend(
            early.map(|(term, name)| format!("“{term}” is explained in `{name}`, which this lesson does not need")),
        );
        self.faults.extend(faults);
    }

    fn look_for_answer(&mut self, beat: &Beat) {
        let screen = self.screen().split_whitespace().join(" ");
        let times =
            |text: String| if text.chars().count() < SHORTEST_TELLTALE { 0 } else { screen.matches(&text).count() };
        let is_shown = match &beat.challenge {
            Some(Challenge::Predict(asked)) => {
                let is_asked = |name| asked.fact.as_ref().is_some_and(|fact| fact.name == name);
                times(self.app.theme().print(&asked.shown_value())) > 0
                    || beat.working.iter().any(|fact| is_asked(fact.name))
            }
            // Where the choices are things in the picture, the wrong ones are shown there too.
            Some(Challenge::Choose { choices, right }) => {
                let shown_twice = choices.iter().positions(|choice| times(self.app.theme().print(&choice.text)) > 1);
                shown_twice.eq([*right])
            }
            _ => false,
        };
        self.faults.extend(is_shown.then(|| "the answer can be read off the screen".into()));
    }
}
