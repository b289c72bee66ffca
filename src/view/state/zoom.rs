//! One pane on the whole screen.

use super::session::Session;

impl Session {
    pub(super) fn toggle_zoom(&mut self) {
        let scene = &self.level().shown.scene;
        let under_cursor = self.cursor.as_ref().and_then(|cursor| cursor.address).map(|address| address.pane);
        let chosen = under_cursor.or_else(|| scene.main_pane()).and_then(|index| scene.panes().nth(index));
        self.zoomed = if self.zoomed.is_some() { None } else { chosen.map(|pane| pane.id.clone()) };
    }

    /// The index of the pane that fills the screen. In a step that lacks the chosen pane, its main pane stands in.
    /// Editing, practice and lessons need the pane at the bottom, so they show all the panes.
    pub(in crate::view) fn zoomed_pane(&self) -> Option<usize> {
        let (id, scene) = (self.zoomed.as_ref()?, &self.level().shown.scene);
        if self.editor.is_some() || self.quiz.is_some() || self.lesson_in_place().is_some() {
            return None;
        }
        scene.panes().position(|pane| pane.id == *id).or_else(|| scene.main_pane())
    }
}
