//! The reader's own problems, which the home screen lists so that none is lost.

use std::cmp::Reverse;

use itertools::{Itertools, chain};

use super::dispatch::CommandResult;
use super::form::Form;
use super::home::Section;
use super::session::Session;
use crate::examples;
use crate::problem::{Keys, Problem};
use crate::view::{App, Overlay};

#[derive(Clone)]
pub struct RecentProblem {
    /// These may be incomplete, and so not yet form a valid problem.
    pub keys: Keys,
    /// Whether the keys are in no file, and so must be kept after the program ends.
    pub is_unsaved: bool,
    /// The app's count of visits when the reader last left them. `None` if that was in an earlier run.
    last_visit: Option<u64>,
}

fn is_example(keys: &Keys) -> bool {
    let texts = |keys: &Keys| keys.iter().map(|entry| (entry.name.clone(), entry.text.clone())).collect_vec();
    examples::all().any(|example| texts(&example.keys()) == texts(keys))
}

impl Session {
    /// The problem as the home screen lists it, unless it is an example's, a lesson's or drawn for practice.
    pub(super) fn as_recent(&self) -> Option<RecentProblem> {
        let is_ours = self.lesson_run.is_some() || self.quiz.as_ref().is_some_and(|quiz| quiz.draw.is_some());
        let is_own = self.is_unsaved() || !is_ours && !is_example(&self.problem.keys());
        is_own.then(|| RecentProblem {
            keys: self.problem.keys(),
            is_unsaved: self.is_unsaved(),
            last_visit: Some(self.last_visit),
        })
    }
}

impl App {
    /// The reader's own problems, the latest first.
    pub(super) fn own_problems(&self) -> Vec<RecentProblem> {
        let open = self.session.as_ref().and_then(Session::as_recent);
        chain!(&self.recent, &open)
            .sorted_by_key(|recent| Reverse(recent.last_visit))
            .unique_by(|recent| recent.keys.to_toml())
            .cloned()
            .collect()
    }

    /// All that would be lost if the program ended now.
    pub fn unsaved(&self) -> impl Iterator<Item = Keys> {
        let in_form = match &self.overlay {
            Some(Overlay::Form(form)) if form.is_edited => Some(form.keys.clone()),
            _ => None,
        };
        let open = self.session.as_ref().filter(|session| session.is_unsaved()).map(|session| session.problem.keys());
        let left = self.recent.iter().filter(|recent| recent.is_unsaved).map(|recent| recent.keys.clone());
        chain!(in_form, open, left)
    }

    /// Lists the problems that earlier runs left unsaved.
    pub fn offer(&mut self, problems: impl Iterator<Item = Keys>) {
        self.recent.extend(problems.map(|keys| RecentProblem { keys, is_unsaved: true, last_visit: None }));
        if !self.recent.is_empty() && self.home.as_ref().is_some_and(|home| home.section == Section::Front) {
            self.show_section(Section::Front);
        }
    }

    /// Puts the keys of a form that is being left at the top of the list.
    pub(super) fn keep_form(&mut self, keys: Keys) {
        self.visits += 1;
        self.recent.push(RecentProblem { keys, is_unsaved: true, last_visit: Some(self.visits) });
    }

    /// Opens a session in place of the open one, whose problem is kept if it is the reader's own.
    pub(super) fn open_session(&mut self, mut session: Session) -> &mut Session {
        self.recent.extend(self.session.as_ref().and_then(Session::as_recent));
        self.visits += 1;
        session.last_visit = self.visits;
        self.session.insert(session)
    }

    /// Goes back to a problem on the list. It is taken off the list while open, so that an edit makes no duplicate.
    pub(super) fn reopen(&mut self, RecentProblem { keys, is_unsaved, .. }: RecentProblem) -> CommandResult {
        if !self.is_open(&keys) {
            self.remove_recent(&keys);
            match Problem::new(keys.clone()) {
                Ok(problem) if is_unsaved => self.open_session(Session::typed(problem, self.executor)),
                Ok(problem) => self.open_session(Session::new(problem, self.executor)),
                Err(_) => {
                    let mut form = Form::new(keys);
                    form.is_edited = true;
                    return self.open(Overlay::Form(Box::new(form)));
                }
            };
        }
        self.home = None;
        Ok(None)
    }

    pub(super) fn forget(&mut self, keys: &Keys) {
        self.remove_recent(keys);
        if self.is_open(keys) {
            self.session = None;
        }
    }

    /// Notes that a problem is now in a file, and need not be kept any longer.
    pub fn mark_saved(&mut self, keys: &Keys) {
        self.remove_recent(keys);
        if let Some(session) = &mut self.session {
            session.saved = Some(keys.clone());
        }
    }

    fn is_open(&self, keys: &Keys) -> bool {
        self.session.as_ref().is_some_and(|session| session.problem.to_toml() == keys.to_toml())
    }

    fn remove_recent(&mut self, keys: &Keys) {
        let file = keys.to_toml();
        self.recent.retain(|recent| recent.keys.to_toml() != file);
    }
}
