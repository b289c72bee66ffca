//! The moment after a step, in which whatever the step moves is seen to move.

use std::time::Duration;

use super::session::Session;

/// The time from one picture of a movement to the next.
pub const FRAME: Duration = Duration::from_millis(40);
const LENGTH: Duration = Duration::from_millis(280);

impl Session {
    /// Sets the parts moving, as if the reader had just stepped on to this step.
    pub fn start_moving(&mut self) {
        self.moving_for = Some(Duration::ZERO);
    }

    pub fn is_moving(&self) -> bool {
        self.moving_for.is_some()
    }

    /// How far the moving parts have come, from 0 to 1. The first picture of a step has none, so that the key which
    /// asked for it waits for no extra work.
    pub(in crate::view) fn motion(&self) -> Option<f64> {
        self.moving_for.filter(|time| !time.is_zero()).map(|time| time.div_duration_f64(LENGTH))
    }

    /// Moves the parts on. The movement ends at once if the step has no such parts.
    pub fn move_on(&mut self, elapsed: Duration) {
        let Some(before) = self.moving_for else { return };
        let now = before.saturating_add(elapsed);
        let has_parts = || self.level().shown.scene.panes().filter_map(|pane| pane.figure()).any(|it| it.has_motion());
        let is_first_frame = before < FRAME && FRAME <= now;
        self.moving_for = (now < LENGTH && (!is_first_frame || has_parts())).then_some(now);
    }
}
