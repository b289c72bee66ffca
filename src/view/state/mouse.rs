//! A click selects a value or presses a button, a drag moves along the timeline, and the wheel scrolls.

use ratatui::layout::{Position, Rect};

use super::session::Session;
use crate::draw::painter::{Button, CellAddress};
use crate::scene::{Body, Shape};
use crate::view::input::{Direction, Event};
use crate::view::keymap::{self, Mode};
use crate::view::{App, Effect, Goal, screens};

/// How far from a value, in columns, the pointer may be for a click or the wheel to act on it.
const CLICK_REACH: u16 = 1;
const WHEEL_REACH: u16 = 8;
const CELLS_PER_NOTCH: usize = 3;

impl App {
    /// The value nearest to the pointer, where a row away counts as four columns.
    fn address_near(&self, pointer: Position, reach: u16) -> Option<CellAddress> {
        let distance = |area: Rect| {
            let column = pointer.x.clamp(area.x, area.right().max(area.x + 1) - 1);
            let row = pointer.y.clamp(area.y, area.bottom().max(area.y + 1) - 1);
            row.abs_diff(pointer.y).saturating_mul(4).saturating_add(column.abs_diff(pointer.x))
        };
        let (area, address, _) = self.picture().targets.into_iter().rev().min_by_key(|&(area, ..)| distance(area))?;
        (distance(area) <= reach).then_some(address)
    }

    pub(in crate::view) fn click(&mut self, pointer: Position) -> Option<Effect> {
        let button =
            self.picture().buttons.into_iter().find(|(area, _)| area.contains(pointer)).map(|(_, button)| button);
        self.is_scrubbing = matches!(button, Some(Button::Timeline(_)));
        match button {
            Some(Button::Key(name)) => return self.handle(Event::Key(keymap::parse(name)?)),
            Some(Button::Stage(step) | Button::Timeline(step)) => self.jump(step),
            None => self.select(pointer),
        }
        None
    }

    /// Only the pointer's column counts, so that it may stray from the timeline's row.
    pub(in crate::view) fn drag(&mut self, pointer: Position) {
        if !self.is_scrubbing {
            return;
        }
        let columns = self.picture().buttons.into_iter().filter(|(_, button)| matches!(button, Button::Timeline(_)));
        if let Some((_, Button::Timeline(step))) = columns.min_by_key(|(area, _)| area.x.abs_diff(pointer.x)) {
            self.jump(step);
        }
    }

    /// Practice and a lesson's questions cannot be skipped in this way, any more than by the keys.
    fn jump(&mut self, step: usize) {
        if let (Mode::Stepping | Mode::Cursor, Some(session)) = (self.mode(), &mut self.session) {
            session.play(false);
            session.go(Goal::Step(step));
            session.poll_jobs();
        }
    }

    fn select(&mut self, pointer: Position) {
        let Some(address) = self.address_near(pointer, CLICK_REACH) else { return };
        match (self.mode(), &mut self.session, &mut self.home) {
            (Mode::Stepping | Mode::Cursor, Some(session), _) if session.comparison.is_none() => {
                session.put_cursor(address)
            }
            (Mode::Editing, Some(session), _) => match session.side() {
                None if address.pane == screens::EDITOR => session.move_editor(address.column - 1),
                Some(side) if address.pane + 1 == session.root.shown.scene.panes().count() => {
                    session.move_editor(address.row * side + address.column);
                }
                _ => {}
            },
            (Mode::Home, _, Some(home)) if address.pane == screens::LIST => home.select(address.row),
            _ => {}
        }
    }

    /// Away from any pane of values, the wheel is an arrow key.
    pub(in crate::view) fn scroll(&mut self, pointer: Position, direction: Direction) {
        match (self.mode(), self.address_near(pointer, WHEEL_REACH), &mut self.session) {
            (Mode::Stepping | Mode::Cursor, Some(address), Some(session)) if session.comparison.is_none() => {
                session.scroll(address, direction);
            }
            (Mode::Typing, ..) => {}
            _ => drop(self.handle_key(direction.into())),
        }
    }
}

impl Session {
    /// The wheel moves sideways in a vector, and vertically in any other pane.
    fn scroll(&mut self, address: CellAddress, direction: Direction) {
        if self.cursor.as_ref().and_then(|cursor| cursor.address).is_none_or(|own| own.pane != address.pane) {
            self.put_cursor(address);
        }
        let body = self.level().shown.scene.panes().nth(address.pane).map(|pane| &pane.body);
        let is_vector = matches!(body, Some(Body::Table(table)) if table.shape == Shape::Strip);
        let direction = match direction {
            Direction::Down if is_vector => Direction::Right,
            Direction::Up if is_vector => Direction::Left,
            other => other,
        };
        self.move_cursor(direction, CELLS_PER_NOTCH);
    }
}
