//! One pane on the whole screen.

use itertools::Itertools;

use super::session::Session;
use crate::scene::Scene;

/// The pane that leads a scene: its last picture, or else the pane in which the work is done. A picture that the
/// scene needs comes before one that is shown only if there is room.
fn main_pane(scene: &Scene) -> Option<usize> {
    let in_bands = scene.bands.iter().flat_map(|band| band.panes.iter().map(|pane| (pane, !band.optional)));
    let ranks = in_bands.map(|(pane, is_required)| (pane.table().is_none(), is_required));
    // The picture at the side ranks as one that is shown only if there is room.
    ranks.chain(scene.aside.as_ref().map(|_| (true, false))).position_max()
}

impl Session {
    pub(super) fn toggle_zoom(&mut self) {
        let scene = &self.level().shown.scene;
        let under_cursor = self.cursor.as_ref().and_then(|cursor| cursor.address).map(|address| address.pane);
        let chosen = under_cursor.or_else(|| main_pane(scene)).and_then(|index| scene.panes().nth(index));
        self.zoomed = if self.zoomed.is_some() { None } else { chosen.map(|pane| pane.id.clone()) };
    }

    /// The index of the pane that fills the screen. In a step that lacks the chosen pane, its main pane stands in.
    /// Editing, practice and lessons need the pane at the bottom, so they show all the panes.
    pub(in crate::view) fn zoomed_pane(&self) -> Option<usize> {
        let (id, scene) = (self.zoomed.as_ref()?, &self.level().shown.scene);
        if self.editor.is_some() || self.quiz.is_some() || self.lesson_in_place().is_some() {
            return None;
        }
        scene.panes().position(|pane| pane.id == *id).or_else(|| main_pane(scene))
    }
}
