//! Whole screens, put together from panes. Drawing changes no state.

mod bars;
mod bottom_pane;
mod compare;
mod course_map;
mod editor;
mod form;
mod home;
mod lesson;
mod overlays;
pub mod page;
mod panels;
mod practice;
mod stepper;
mod timeline;

pub use bars::key_bar;
pub use overlays::last_scroll;
pub use stepper::figure;

use super::{App, Overlay};
use crate::draw::painter::{Painter, rect};

/// The pane numbers of things that can be clicked and are no part of a scene.
pub const EDITOR: usize = usize::MAX - 1;
pub const LIST: usize = usize::MAX - 2;

pub fn draw(p: &mut Painter, app: &App) {
    let above_bar = rect(0, 0, p.width(), p.height().saturating_sub(1));
    p.within(above_bar, |p| {
        match (&app.overlay, &app.home, &app.session) {
            (Some(Overlay::Form(open)), ..) => form::draw(p, open),
            (_, Some(list), _) => home::draw(p, list, &app.progress),
            (_, None, Some(session)) if session.page().is_some() => page::draw(p, app, session),
            (_, None, Some(session)) => {
                let height = p.height() - lesson::reminder(p, session);
                p.within(rect(0, 0, p.width(), height), |p| stepper::draw(p, session))
            }
            (_, None, None) => {}
        }
        p.emphasis = Default::default();
        overlays::draw(p, app);
    });
    p.within(rect(0, p.height().saturating_sub(1), p.width(), 1), |p| bars::bottom(p, app));
}
