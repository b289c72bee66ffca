//! Asking why: a cursor on a value, and the way to the step that made it.

use std::ops::Range;

use itertools::Itertools;

use super::dispatch::{CommandResult, require};
use super::level::{Goal, Level};
use super::session::Session;
use crate::draw::painter::CellAddress;
use crate::draw::panes;
use crate::scene::{Body, Content, Fact, Name, Value};
use crate::view::App;
use crate::view::input::{Direction, KeyCode, KeyPress};
use crate::view::keymap::Command;

#[derive(Clone)]
pub struct Cursor {
    /// None for a value that no pane shows.
    pub address: Option<CellAddress>,
    pub name: Option<Name>,
    pub value: Option<Value>,
    /// The step that made the value, and its fact.
    pub origin: Option<(usize, Fact)>,
}

fn find_origin(name: Name, level: &Level) -> Option<(usize, Fact)> {
    let here = level.shown.scene.facts.iter().find(|fact| fact.name == name).map(|fact| (level.step, fact.clone()));
    here.or_else(|| level.timeline.find(name, level.step))
}

impl Cursor {
    pub fn at(address: CellAddress, level: &Level) -> Cursor {
        let cell = level
            .shown
            .scene
            .panes()
            .nth(address.pane)
            .map(|pane| panes::cell(&pane.body, address.row, address.column))
            .unwrap_or_default();
        let (value, origin) = (cell.value().cloned(), cell.name.and_then(|name| find_origin(name, level)));
        // A cell may carry the name of a related fact. If their values differ, the cell must not be shown under that
        // name.
        let is_other =
            |fact: &Fact| Some(fact.name) == cell.name && value.as_ref().is_some_and(|own| *own != fact.value);
        match origin {
            Some((step, fact)) if is_other(&fact) => {
                let is_entry = matches!(fact.value, Value::Word(..) | Value::Poly(..) | Value::List(_));
                let note =
                    if is_entry { "the cursor is on one entry of it" } else { "the cursor's value goes with it" };
                Cursor { address: Some(address), name: None, value, origin: Some((step, fact.note(note))) }
            }
            origin => Cursor { address: Some(address), name: cell.name, value, origin },
        }
    }

    pub fn on(name: Name, level: &Level) -> Cursor {
        let origin = find_origin(name, level);
        // The fact that was found for one symbol may be that of its whole word.
        let own =
            origin.clone().filter(|(_, fact)| fact.name == name).or_else(|| level.timeline.find_member(&name.typed()));
        Cursor { address: None, name: Some(name), value: own.map(|(_, fact)| fact.value), origin }
    }

    /// The values that this one came from, as many as there are digits to choose them by.
    pub fn sources(&self) -> Vec<Name> {
        let Some((_, fact)) = &self.origin else { return Vec::new() };
        fact.uses().into_iter().take(9).collect()
    }
}

impl App {
    pub(super) fn with_cursor(&mut self, command: Command, key: KeyPress) -> CommandResult {
        let shown = self.picture().targets.iter().map(|(_, address, _)| address.pane).unique().collect_vec();
        let Some(session) = &mut self.session else { return Ok(None) };
        match (command, session.cursor.clone(), session.current_fact().map(|fact| fact.name)) {
            (Command::Tab, None, Some(name)) => session.cursor = Some(Cursor::on(name, session.level())),
            (Command::Tab | Command::BackTab, ..) | (Command::Go(_), Some(Cursor { address: None, .. }), _) => {
                session.next_pane(&shown, command != Command::BackTab);
            }
            (_, Some(cursor), _) => drop(session.apply_to_cursor(&cursor, command, key)?),
            (_, None, _) => {}
        }
        // A cursor that was put on a name gets a place too, if that value is on the screen.
        let targets = self.picture().targets;
        if let Some(session) = &mut self.session
            && let Some(Cursor { address: None, name: name @ Some(_), value, .. }) = session.cursor.clone()
        {
            let named = targets.iter().rev().filter(|target| target.2 == name);
            let placed =
                named.map(|&(_, address, _)| Cursor::at(address, session.level())).find(|cursor| cursor.name == name);
            if let Some(placed) = placed {
                session.cursor = Some(Cursor { value: placed.value.or(value), ..placed });
            }
        }
        Ok(None)
    }
}

impl Session {
    fn apply_to_cursor(&mut self, cursor: &Cursor, command: Command, key: KeyPress) -> CommandResult {
        match command {
            Command::Go(direction) => self.move_cursor(direction, 1),
            Command::First => self.move_cursor(Direction::Left, usize::MAX),
            Command::Last => self.move_cursor(Direction::Right, usize::MAX),
            Command::Accept if cursor.origin.as_ref().is_some_and(|(step, _)| *step == self.level().step) => {
                return Err("this step made it: a digit goes to one of its sources".into());
            }
            Command::Accept => {
                let name = cursor.name.or(cursor.origin.as_ref().map(|(_, fact)| fact.name));
                return require(name.is_some_and(|name| self.follow(name)), "no step made this: it is given");
            }
            Command::Follow => {
                let numbered = ('1'..).zip(cursor.sources()).find(|&(digit, _)| key.code == KeyCode::Char(digit));
                let (_, source) = numbered.ok_or("there is no source with that number")?;
                return require(self.follow(source), "no step made that: it is given");
            }
            Command::Back => self.jump_back(),
            _ => {}
        }
        Ok(None)
    }

    /// The step's main fact: the last visible one that has the focus in a pane, or else the last visible one.
    pub fn current_fact(&self) -> Option<&Fact> {
        let scene = &self.level().shown.scene;
        let focused = |body: &Body| {
            let (row, column) = panes::focus(body);
            panes::cell(body, row, column).name
        };
        let pointed_at = scene.panes().filter_map(|pane| focused(&pane.body)).collect_vec();
        let spelled = || scene.facts.iter().rev().filter(|fact| !fact.quiet);
        spelled().find(|fact| pointed_at.contains(&fact.name)).or_else(|| spelled().next())
    }

    pub fn current_value(&self) -> Option<Value> {
        match &self.cursor {
            Some(cursor) => cursor.value.clone(),
            None => self.current_fact().map(|fact| fact.value.clone()),
        }
    }

    pub fn put_cursor(&mut self, address: CellAddress) {
        self.play(false);
        self.cursor = Some(Cursor::at(address, self.level()));
    }

    /// Puts the cursor in the next of the panes on the screen, at the current value.
    pub fn next_pane(&mut self, shown: &[usize], forwards: bool) {
        let current = self
            .cursor
            .as_ref()
            .and_then(|cursor| cursor.address)
            .and_then(|address| shown.iter().position(|&pane| pane == address.pane));
        let next = current.map_or(0, |i| if forwards { i + 1 } else { i + shown.len() - 1 });
        if let Some(&pane) = shown.get(next % shown.len().max(1)) {
            let (row, column) =
                self.level().shown.scene.panes().nth(pane).map(|pane| panes::focus(&pane.body)).unwrap_or_default();
            self.put_cursor(CellAddress { pane, row, column });
        }
    }

    /// Moves so many cells, passing over those that are empty.
    pub fn move_cursor(&mut self, direction: Direction, distance: usize) {
        const LONGEST_GAP: usize = 64;
        let Some(address) = self.cursor.as_ref().and_then(|cursor| cursor.address) else { return };
        let Some(body) = self.level().shown.scene.panes().nth(address.pane).map(|pane| &pane.body) else { return };
        let [rows, columns] = panes::extent(body);
        let moved = |distance: usize| {
            let along = |at: usize, range: &Range<usize>, forwards: bool| {
                if forwards {
                    at.saturating_add(distance).min(range.end.saturating_sub(1))
                } else {
                    at.saturating_sub(distance)
                }
                .max(range.start)
            };
            match direction {
                Direction::Up | Direction::Down => {
                    CellAddress { row: along(address.row, &rows, direction == Direction::Down), ..address }
                }
                Direction::Left | Direction::Right => {
                    CellAddress { column: along(address.column, &columns, direction == Direction::Right), ..address }
                }
            }
        };
        let is_filled = |address: &CellAddress| {
            !matches!(body, Body::Table(_))
                || !matches!(panes::cell(body, address.row, address.column).content, Content::Blank)
        };
        let target = (0..LONGEST_GAP).map(|gap| moved(distance.saturating_add(gap))).find(is_filled).unwrap_or(address);
        self.put_cursor(target);
    }

    /// Goes to the step that made a value, remembering the way back. Returns whether any step made it.
    pub fn follow(&mut self, name: Name) -> bool {
        let (Some((step, fact)), Some(cursor)) = (find_origin(name, self.level()), self.cursor.clone()) else {
            return false;
        };
        let level = self.level_mut();
        level.jump_history.push((level.step, cursor));
        level.go(Goal::Step(step));
        self.cursor = Some(Cursor::on(if fact.name.covers(name) { name } else { fact.name }, self.level()));
        true
    }

    pub fn jump_back(&mut self) {
        let earlier = self.level_mut().jump_history.pop();
        if let Some((step, _)) = &earlier {
            self.level_mut().go(Goal::Step(*step));
        }
        self.cursor = earlier.map(|(_, cursor)| cursor);
    }
}
