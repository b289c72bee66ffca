//! The stepper's screen: the stage bar, the scene's panes and the explanation.

use super::bottom_pane::BottomPane;
use super::{bars, compare, panels, timeline};
use crate::draw::painter::{Button, CellAddress, Emphasis, Painter, Picture, rect};
use crate::draw::panes::layout::{self, Arrangement};
use crate::draw::panes::{self, FRAME_WIDTH, reference};
use crate::draw::still;
use crate::draw::theme::Theme;
use crate::scene::Scene;
use crate::text::Text;
use crate::view::Session;
use crate::view::state::level::Level;
use crate::view::state::panels::{Panel, Panels, Visibility};

pub const TOP: usize = 2;
/// A wider explanation is hard to read, so from this width on the method stands beside it.
const NARROWEST_WITH_METHOD: usize = 140;
/// Fewer spare rows than these go to the panes, and not to the log.
const SHORTEST_LOG: usize = 8;

pub fn emphasis(session: &Session, theme: Theme) -> Emphasis {
    let scene = &session.level().shown.scene;
    let mut emphasis = Emphasis {
        hidden: session.hidden(),
        shows_truth: !session.is_exercise(),
        motion: session.motion().filter(|_| theme.has_motion),
        ..Emphasis::of(scene)
    };
    if let Some(cursor) = &session.cursor {
        emphasis.new = cursor.name.into_iter().collect();
        emphasis.used = cursor.origin.as_ref().map(|(_, fact)| fact.uses()).unwrap_or_default();
        emphasis.cursor = cursor.address;
    }
    if let Some((side, editor)) = session.side().zip(session.editor.as_ref()) {
        let pane = scene.panes().count().saturating_sub(1);
        emphasis.cursor = Some(CellAddress { pane, row: editor.place / side, column: editor.place % side });
    }
    emphasis
}

pub fn figure(session: &Session, size: Option<(u16, u16)>, theme: Theme) -> Option<Picture> {
    let scene = session.visible_scene();
    let index = session.zoomed_pane().or(scene.main_pane())?;
    let pane = scene.panes().nth(index)?;
    Some(still::figure(&pane.body, size, theme, |p| (p.emphasis, p.pane) = (emphasis(session, theme), index)))
}

pub fn draw(p: &mut Painter, session: &Session) {
    let badge = match (&session.quiz, &session.editor) {
        (Some(quiz), _) => quiz.draw.map_or("practice".into(), |draw| format!("practice · seed {}", draw.seed)),
        (_, Some(_)) => "editing".into(),
        _ => match session.lesson_run.as_ref().map(|lesson_run| lesson_run.lesson.listing()) {
            Some(Some(listing)) => format!("lesson {}", listing.number),
            Some(None) => "lesson".into(),
            None => String::new(),
        },
    };
    bars::heading(p, &badge, &session.problem);
    if let Some(comparison) = &session.comparison {
        return compare::draw(p, session, comparison);
    }
    stage_bar(p, session);
    p.emphasis = emphasis(session, p.theme);
    p.within(rect(0, TOP, p.width(), p.height().saturating_sub(TOP)), |p| {
        let area = rect(0, 0, p.width() - panels::draw(p, session), p.height());
        let scene = session.visible_scene();
        if let Some(index) = session.zoomed_pane()
            && let Some(pane) = scene.panes().nth(index)
        {
            p.pane = index;
            return panes::draw(p, area, pane);
        }
        let panels = if session.is_exercise() { Panels::CLOSED } else { session.panels };
        p.within(area, |p| body(p, session.level(), &scene, &BottomPane::of(session, p.theme), panels));
    });
}

fn stage_bar(p: &mut Painter, session: &Session) {
    let Level { timeline, step, .. } = session.level();
    let status = format!(
        "{}step {}/{}{}",
        if session.is_playing() { "▶ " } else { "" },
        step + 1,
        timeline.len(),
        if timeline.is_complete() { "" } else { "+" }
    );
    if session.inner.is_empty() {
        let stages = timeline.stages();
        let current = stages.iter().position(|stage| stage.steps.contains(step)).unwrap_or(0);
        let names: Vec<Text> = stages.iter().map(|span| span.stage.title().into()).collect();
        let (places, free) = bars::breadcrumbs(p, &names, current, (&status, p.width() / 5));
        for (stage, columns) in places {
            p.button(columns, 1, Button::Stage(stages[stage].steps.start));
        }
        timeline::draw(p, free, timeline, *step, !session.is_exercise());
    } else {
        let crumbs: Vec<Text> = [session.root.shown.scene.title.clone()]
            .into_iter()
            .chain(session.inner.iter().map(|level| level.title.into()))
            .collect();
        bars::breadcrumbs(p, &crumbs, session.inner.len(), (&format!("depth {} · {status}", session.inner.len()), 0));
    }
}

/// Draws the panes, the explanation under them, and any panel for which that leaves room.
pub fn body(p: &mut Painter, level: &Level, scene: &Scene, bottom_pane: &BottomPane, panels: Panels) {
    let (width, height) = (p.width(), p.height());
    let is_unasked = |panel: Panel| panels.get(panel) == Visibility::IfSpare;
    let method = level.timeline.method(level.step);
    let method = method.filter(|_| is_unasked(Panel::Method) && width >= NARROWEST_WITH_METHOD);
    let own_width = if method.is_some() { width * 3 / 5 } else { width };
    let own_height =
        bottom_height(bottom_pane, (own_width, height), layout::min_height(scene, width, p.theme), p.theme);

    let most_absorbed = if is_unasked(Panel::Log) && level.step > 0 { SHORTEST_LOG - 1 } else { usize::MAX };
    let arrangement = Arrangement::new(scene, (width, height - own_height), most_absorbed, p.theme);
    arrangement.draw(p, scene);
    let top = height - own_height - arrangement.spare;
    bottom_pane.draw(p, rect(0, top, own_width, own_height));
    if let Some(method) = method {
        reference::method(p, rect(own_width, top, width - own_width, own_height), method, level.shown.scene.line);
    }
    if arrangement.spare > 0 {
        panels::log(p, rect(0, top + own_height, width, arrangement.spare), level);
    }
}

/// The explanation keeps its height from step to step, unless its text needs more and the panes can do with less.
fn bottom_height(bottom_pane: &BottomPane, (width, height): (usize, usize), for_panes: usize, theme: Theme) -> usize {
    const MOST_EXTRA: usize = 3;
    let needed = bottom_pane.min_height(width.saturating_sub(FRAME_WIDTH), theme) + 2;
    // No key expands a lesson's text, as `w` does a working, so it gets all the rows that it needs.
    if let BottomPane::Lesson(..) = bottom_pane {
        return needed.max(height / 5).min(height);
    }
    let usual = (height * 2 / 5).min(6 + height / 14).max(height.min(4));
    needed.min(height.saturating_sub(for_panes)).clamp(usual, usual + MOST_EXTRA)
}
