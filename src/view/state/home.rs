//! The home screen: a list of things to open, and a preview of the current one.

use std::time::Duration;

use super::dispatch::CommandResult;
use super::form::Form;
use super::prompt::PromptKind;
pub use super::sections::{Item, Section, Target};
use super::session::Session;

use crate::problem::Problem;
use crate::scene::{Scene, Tone};
use crate::timeline::{Executor, Stage, Timeline};
use crate::view::input::Direction;
use crate::view::keymap::Command;
use crate::view::{App, Overlay, Page};

pub struct Home {
    pub section: Section,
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
fn representative_scene(timeline: &Timeline) -> Scene {
    timeline.wait_at_most(Duration::from_millis(100));
    let stages = timeline.stages();
    let chosen = stages
        .iter()
        .find(|stage| {
            [Stage::Euclid, Stage::Massey, Stage::Peterson, Stage::Equations, Stage::Shifts].contains(&stage.stage)
        })
        .or(stages.iter().rev().max_by_key(|stage| stage.steps.len()));
    timeline.scene(chosen.map_or(0, |stage| stage.steps.start + (stage.steps.len() * 2 / 3).min(400)))
}

/// Practice shows a question, never its answer.
fn preview(target: &Target, executor: &dyn Executor) -> Option<(Problem, Scene)> {
    let (problem, step) = match target {
        Target::Example(_, keys) => (Problem::new(keys.clone()).ok()?, None),
        Target::Practice(draw) => (draw.problem(), Some(0)),
        // The reader's own problem may take long, and must not hold up the first screen.
        _ => return None,
    };
    let timeline = Timeline::start(problem.plan.script.clone(), executor);
    let scene = match step {
        Some(step) => {
            timeline.wait_for(step);
            timeline.scene(step)
        }
        None => representative_scene(&timeline),
    };
    Some((problem, scene))
}

impl Home {
    pub fn new(section: Section, app: &App) -> Home {
        let (items, searched, search) = (section.items(app), Vec::new(), String::new());
        let mut home = Home { section, items, searched, search, selected: 0, preview: None, executor: app.executor };
        home.select(0);
        home
    }

    /// The items in which every word of the search occurs, after any term that it names outright.
    pub fn shown(&self) -> Vec<&Item> {
        if self.search.is_empty() {
            return self.items.iter().collect();
        }
        let plain = |text: &str| text.to_lowercase().replace(['–', '-'], " ");
        let is_named = |item: &Item| matches!(item.target, Target::Term(entry) if entry.is_called(&self.search));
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
        self.preview = self.item().and_then(|item| preview(&item.target, self.executor));
    }

    fn at(mut self, is_wanted: impl Fn(&Item) -> bool) -> Home {
        if let Some(index) = self.items.iter().position(is_wanted) {
            self.select(index);
        }
        self
    }

    /// To the first item of the next topic, or of this one or the one before.
    pub fn jump_to_topic(&mut self, forwards: bool) {
        let shown = self.shown();
        // The glossary has no topics, so it is grouped by first letter.
        let group = |i: usize| {
            let initial =
                if self.section == Section::Glossary { shown[i].title.to_lowercase().chars().next() } else { None };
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
    pub fn show_section(&mut self, section: Section) {
        self.home = Some(Home::new(section, self));
    }

    /// Leaves the open problem for the list that it came from.
    pub(super) fn go_home(&mut self) {
        let Some(session) = &mut self.session else { return self.show_section(Section::Front) };
        self.visits += 1;
        session.last_visit = self.visits;
        if let Some(lesson_run) = &session.lesson_run {
            let name = lesson_run.lesson.name.clone();
            let is_this_lesson = |item: &Item| matches!(item.target, Target::Lesson(listing) if listing.name == name);
            self.home = Some(Home::new(Section::Course, self).at(is_this_lesson));
        } else if session.as_recent().is_some() {
            self.notify("your problem is kept at the top of the list, and Enter goes back to it", Tone::Plain);
            self.show_section(Section::Front);
        } else {
            let name = self.last_example.take();
            let home = Home::new(if name.is_some() { Section::Examples } else { Section::Front }, self);
            self.home = Some(home.at(|item| matches!(item.target, Target::Example(own, _) if Some(own) == name)));
        }
    }

    fn open_selected(&mut self) -> CommandResult {
        let Some(home) = &self.home else { return Ok(None) };
        let target = &home.item().ok_or("nothing matches the search")?.target;
        match (target, home.preview.clone()) {
            (Target::Own(recent), _) => return self.reopen(recent.clone()),
            (Target::NewProblem, _) => return self.in_home(Command::NewProblem),
            (&Target::Lesson(listing), _) => return self.learn_listed(listing),
            (Target::Review(lessons), _) => self.review(lessons.clone()),
            (&Target::Term(entry), _) => return self.open(Overlay::Page(Page::Entries(vec![entry]), 0)),
            (&Target::Section(Section::Course, _), _) => self.show_course(),
            (&Target::Section(section, topic), _) => {
                self.home = Some(Home::new(section, self).at(|item| Some(item.topic) == topic))
            }
            (&Target::Practice(draw), Some((problem, _))) => self.practise(Some((problem, Some(draw)))),
            (target, Some((problem, _))) => {
                self.last_example = if let Target::Example(name, _) = target { Some(name) } else { None };
                self.open_session(Session::new(problem, self.executor));
                self.home = None;
            }
            (_, None) => {}
        }
        Ok(None)
    }

    fn forget_selected(&mut self) -> CommandResult {
        let Some(home) = &self.home else { return Ok(None) };
        let Some(Item { target: Target::Own(recent), .. }) = home.item() else {
            return Err("only a problem of your own can be removed".into());
        };
        let (keys, section, selected) = (recent.keys.clone(), home.section, home.selected);
        self.forget(&keys);
        let mut home = Home::new(section, self);
        if home.items.is_empty() {
            home = Home::new(Section::Front, self);
        }
        home.select(selected);
        self.home = Some(home);
        Ok(None)
    }

    pub(super) fn in_home(&mut self, command: Command) -> CommandResult {
        let Some(home) = &mut self.home else { return Ok(None) };
        let section = home.section;
        match command {
            Command::Go(Direction::Up) => home.select(home.selected.saturating_sub(1)),
            Command::Go(_) => home.select(home.selected + 1),
            Command::NextStage | Command::PreviousStage => home.jump_to_topic(command == Command::NextStage),
            Command::First => home.select(0),
            Command::Last => home.select(usize::MAX),
            Command::Search => {
                let (search, searched) = (home.search.clone(), section.searched(self));
                if let Some(home) = &mut self.home {
                    home.searched = searched;
                }
                return self.prompt(PromptKind::Search, &search);
            }
            Command::NewProblem => return self.open(Overlay::Form(Box::new(Form::blank()))),
            Command::Practise => self.practise(None),
            Command::ShortWay => {
                let Some(&Item { target: Target::Lesson(goal), .. }) = home.item() else {
                    return Err("choose a lesson first".into());
                };
                self.progress.goal = goal.name.into();
                return self.learn_listed(self.progress.way().first().and(self.progress.due()).unwrap_or(goal));
            }
            Command::Accept => return self.open_selected(),
            Command::Forget => return self.forget_selected(),
            _ if !home.search.is_empty() => self.show_section(section),
            _ if section != Section::Front => {
                let topic = home.item().map(|item| item.topic);
                let leads_here = |item: &Item| matches!(item.target, Target::Section(to, at) if to == section && (at.is_none() || at == topic));
                self.home = Some(Home::new(Section::Front, self).at(leads_here));
            }
            Command::Back if self.session.is_some() => self.home = None,
            _ => {}
        }
        Ok(None)
    }
}
