//! The method, the field table and the log, which the reader opens and closes.

use super::dispatch::CommandResult;
use super::prompt::PromptKind;
use crate::view::{App, Overlay, Page};

/// On a narrower screen a panel has no room at the side, and opens over the panes.
pub const NARROWEST_WITH_PANELS: usize = 110;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    Method,
    Field,
    Log,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    /// The reader has not chosen, so it appears only in room that no picture can use.
    #[default]
    IfSpare,
    Open,
    Closed,
}

#[derive(Clone, Copy, Default)]
pub struct Panels([Visibility; 3]);

impl Panels {
    pub const CLOSED: Panels = Panels([Visibility::Closed; 3]);

    pub fn get(self, panel: Panel) -> Visibility {
        self.0[panel as usize]
    }

    /// Those that the reader has opened, from the top.
    pub fn open(self) -> impl Iterator<Item = Panel> {
        [Panel::Method, Panel::Field, Panel::Log].into_iter().filter(move |&panel| self.get(panel) == Visibility::Open)
    }

    fn toggle(&mut self, panel: Panel) {
        self.0[panel as usize] =
            if self.get(panel) == Visibility::Open { Visibility::Closed } else { Visibility::Open };
    }
}

impl App {
    pub(super) fn toggle_panel(&mut self, panel: Panel) -> CommandResult {
        let is_wide = usize::from(self.area.width) >= NARROWEST_WITH_PANELS;
        match (&mut self.session, panel) {
            (Some(session), _) if is_wide && session.comparison.is_none() => {
                session.panels.toggle(panel);
                Ok(None)
            }
            (_, Panel::Method) => self.open(Overlay::Page(Page::Method, 0)),
            (_, Panel::Log) => self.open(Overlay::Page(Page::Log, 0)),
            (_, Panel::Field) => self.prompt(PromptKind::Calculator, ""),
        }
    }
}
