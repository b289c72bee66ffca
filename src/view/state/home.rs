//! The home screen: a list of things to open, and a preview of the current one.

use std::time::Duration;

use super::dispatch::Done;
use super::form::Form;
use super::prompt::Purpose;
use super::session::Session;
pub use super::shelves::{Item, Shelf, Source};
use crate::learn::Challenge;
use crate::problem::Problem;
use crate::scene::{Scene, Tone};
use crate::timeline::{Executor, Stage, Timeline};
use crate::view::input::Direction;
use crate::view::keymap::Command;
use crate::view::{App, Overlay, Page};

pub struct Home {
    pub shelf: Shelf,
    items: Vec<Item>,
    /// Empty until a search begins.
    searched: Vec<Item>,
    pub search: String,
    /// Among the items that are shown.
    pub selected: usize,
    /// The selected problem, and a representative scene from it.
    pub preview: Option<(Problem, Scene)>,
    executor: &'static dyn Executor,
}

/// A scene that shows the problem well: from the stage that solves the key equation, or else from the longest stage.
fn telling_scene(timeline: &Timeline) -> Scene {
    timeline.wait_at_most(Duration::from_millis(100));
    let stages = timeline.stages();
    let telling = stages
        .iter()
        .find(|stage| {
            [Stage::Euclid, Stage::Massey, Stage::Peterson, Stage::Equations, Stage::Shifts].contains(&stage.stage)
        })
        .or(stages.iter().rev().max_by_key(|stage| stage.steps.len()));
    timeline.scene(telling.map_or(0, |stage| stage.steps.start + (stage.steps.len() * 2 / 3).min(400)))
}

/// Practice and lessons show a question, never its answer.
fn preview(source: &Source, executor: &dyn Executor) -> Option<(Problem, Scene)> {
    let (problem, step) = match source {
        Source::Example(_, keys) => (Problem::new(keys.clone()).ok()?, None),
        Source::Practice(draw) => (draw.problem(), Some(0)),
        Source::Lesson(listing) => {
            let beat = listing.lesson().ok()?.beats.swap_remove(0);
            (beat.problem, Some(if let Some(Challenge::Predict(_)) = beat.challenge { 0 } else { beat.step }))
        }
        // The reader's own problem may take long, and must not hold up the first screen.
        Source::Own(_) | Source::Term(_) | Source::Shelf(..) | Source::NewProblem => return None,
    };
    let timeline = Timeline::start(problem.plan.script.clone(), executor);
    let scene = match step {
        Some(step) => {
            timeline.wait_for(step);
            timeline.scene(step)
        }
        None => telling_scene(&timeline),
    };
    Some((problem, scene))
}

impl Home {
    pub fn new(shelf: Shelf, app: &App) -> Home {
        let (items, searched, search) = (shelf.items(app), Vec::new(), String::new());
        let mut home = Home { shelf, items, searched, search, selected: 0, preview: None, executor: app.executor };
        home.select(0);
        home
    }

    /// The items in which every word of the search occurs, after any term that it names outright.
    pub fn shown(&self) -> Vec<&Item> {
        if self.search.is_empty() {
            return self.items.iter().collect();
        }
        let plain = |text: &str| text.to_lowercase().replace(['–', '-'], " ");
        let is_named = |item: &Item| matches!(item.source, Source::Term(entry) if entry.is_called(&self.search));
        let matches = |item: &&Item| {
            let text = plain(&item.words());
            is_named(item) || plain(&self.search).split_whitespace().all(|word| text.contains(word))
        };
        let mut found: Vec<&Item> = self.searched.iter().filter(matches).collect();
        found.sort_by_cached_key(|item| !is_named(item));
        found
    }

    pub fn item(&self) -> Option<&Item> {
        self.shown().get(self.selected).copied()
    }

    pub fn select(&mut self, index: usize) {
        self.selected = index.min(self.shown().len().saturating_sub(1));
        self.preview = self.item().and_then(|item| preview(&item.source, self.executor));
    }

    fn at(mut self, is_wanted: impl Fn(&Item) -> bool) -> Home {
        if let Some(index) = self.items.iter().position(is_wanted) {
            self.select(index);
        }
        self
    }

    /// To the first item of the next topic, or of this one or the one before.
    pub fn turn_topic(&mut self, forwards: bool) {
        let shown = self.shown();
        // The glossary has no topics, so it is grouped by first letter.
        let group = |i: usize| {
            let initial =
                if self.shelf == Shelf::Glossary { shown[i].title.to_lowercase().chars().next() } else { None };
            (shown[i].topic, initial)
        };
        let mut starts = (0..shown.len()).filter(|&i| i == 0 || group(i) != group(i - 1));
        let start = if forwards {
            starts.find(|&start| start > self.selected)
        } else {
            starts.rfind(|&start| start < self.selected)
        };
        self.select(start.unwrap_or(self.selected));
    }
}

impl App {
    pub fn show_shelf(&mut self, shelf: Shelf) {
        self.home = Some(Home::new(shelf, self));
    }

    /// Leaves the open problem for the list that it came from.
    pub(super) fn go_home(&mut self) {
        let Some(session) = &mut self.session else { return self.show_shelf(Shelf::Front) };
        self.visits += 1;
        session.last_visit = self.visits;
        if let Some(reading) = &session.reading {
            let name = reading.lesson.name.clone();
            let is_it = |item: &Item| matches!(item.source, Source::Lesson(listing) if listing.name == name);
            self.home = Some(Home::new(Shelf::Course, self).at(is_it));
        } else if session.as_kept().is_some() {
            self.notify("your problem is kept at the top of the list, and Enter goes back to it", Tone::Plain);
            self.show_shelf(Shelf::Front);
        } else {
            let name = self.browsed.take();
            let home = Home::new(if name.is_some() { Shelf::Examples } else { Shelf::Front }, self);
            self.home = Some(home.at(|item| matches!(item.source, Source::Example(own, _) if Some(own) == name)));
        }
    }

    fn open_selected(&mut self) -> Done {
        let Some(home) = &self.home else { return Ok(None) };
        let source = &home.item().ok_or("nothing matches the search")?.source;
        match (source, home.preview.clone()) {
            (Source::Own(kept), _) => return self.reopen(kept.clone()),
            (Source::NewProblem, _) => return self.browse(Command::NewProblem),
            (&Source::Lesson(listing), _) => return self.learn_listed(listing),
            (&Source::Term(entry), _) => return self.open(Overlay::Page(Page::Entries(vec![entry]), 0)),
            (&Source::Shelf(Shelf::Course, _), _) => self.show_course(),
            (&Source::Shelf(shelf, topic), _) => {
                self.home = Some(Home::new(shelf, self).at(|item| Some(item.topic) == topic))
            }
            (&Source::Practice(draw), Some((problem, _))) => self.practise(Some((problem, Some(draw)))),
            (source, Some((problem, _))) => {
                self.browsed = if let Source::Example(name, _) = source { Some(name) } else { None };
                self.begin(Session::new(problem, self.executor));
                self.home = None;
            }
            (_, None) => {}
        }
        Ok(None)
    }

    fn forget_selected(&mut self) -> Done {
        let Some(home) = &self.home else { return Ok(None) };
        let Some(Item { source: Source::Own(kept), .. }) = home.item() else {
            return Err("only a problem of your own can be removed".into());
        };
        let (keys, shelf, selected) = (kept.keys.clone(), home.shelf, home.selected);
        self.forget(&keys);
        let mut home = Home::new(shelf, self);
        if home.items.is_empty() {
            home = Home::new(Shelf::Front, self);
        }
        home.select(selected);
        self.home = Some(home);
        Ok(None)
    }

    pub(super) fn browse(&mut self, command: Command) -> Done {
        let Some(home) = &mut self.home else { return Ok(None) };
        let shelf = home.shelf;
        match command {
            Command::Go(Direction::Up) => home.select(home.selected.saturating_sub(1)),
            Command::Go(_) => home.select(home.selected + 1),
            Command::NextStage | Command::PreviousStage => home.turn_topic(command == Command::NextStage),
            Command::First => home.select(0),
            Command::Last => home.select(usize::MAX),
            Command::Search => {
                let (search, searched) = (home.search.clone(), shelf.searched(self));
                if let Some(home) = &mut self.home {
                    home.searched = searched;
                }
                return self.prompt(Purpose::Search, &search);
            }
            Command::NewProblem => return self.open(Overlay::Form(Box::new(Form::blank()))),
            Command::Practise => self.practise(None),
            Command::Accept => return self.open_selected(),
            Command::Forget => return self.forget_selected(),
            _ if !home.search.is_empty() => self.show_shelf(shelf),
            _ if shelf != Shelf::Front => {
                let topic = home.item().map(|item| item.topic);
                let leads_here = |item: &Item| matches!(item.source, Source::Shelf(to, at) if to == shelf && (at.is_none() || at == topic));
                self.home = Some(Home::new(Shelf::Front, self).at(leads_here));
            }
            Command::Back if self.session.is_some() => self.home = None,
            _ => {}
        }
        Ok(None)
    }
}
