//! The stepper's screen: the stage bar, the scene's panes and the explanation.

use ratatui::style::Style;

use super::bottom_pane::BottomPane;
use super::{bars, compare, timeline};
use crate::draw::painter::{Button, CellAddress, Emphasis, Painter, rect};
use crate::draw::panes::explanation::{StyledLine, draw_lines, fact_lines};
use crate::draw::panes::{self, FRAME_WIDTH, layout, reference};
use crate::scene::{Body, Fact, Scene};
use crate::text::Text;
use crate::view::Session;
use crate::view::state::level::Level;

/// The method and the field table never leave the scene less than this width.
const NARROWEST_SCENE: usize = 78;
const SIDE: usize = 42;
pub const TOP: usize = 2;

pub fn emphasis(scene: &Scene) -> Emphasis {
    Emphasis {
        new: scene.facts.iter().map(|fact| fact.name).collect(),
        used: scene.facts.iter().take(16).flat_map(Fact::uses).take(512).collect(),
        ..Emphasis::default()
    }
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
    let level = session.level();

    p.emphasis = match &session.cursor {
        Some(cursor) => Emphasis {
            new: cursor.name.into_iter().collect(),
            used: cursor.origin.as_ref().map(|(_, fact)| fact.uses()).unwrap_or_default(),
            cursor: cursor.address,
            ..Emphasis::default()
        },
        None => Emphasis { hidden: session.hidden(), ..emphasis(&level.shown.scene) },
    };
    if let Some((side, editor)) = session.side().zip(session.editor.as_ref()) {
        p.emphasis.cursor = Some(CellAddress {
            pane: level.shown.scene.panes().count().saturating_sub(1),
            row: editor.place / side,
            column: editor.place % side,
        });
    }
    let (height, scene) = (p.height().saturating_sub(TOP), session.visible_scene());
    if let Some(index) = session.zoomed_pane()
        && let Some(pane) = scene.panes().nth(index)
    {
        p.pane = index;
        return panes::draw(p, rect(0, TOP, p.width(), height), pane);
    }
    let has_spare_room = layout::full_width(&scene, p.theme).max(NARROWEST_SCENE) + SIDE <= p.width();
    let side = if has_spare_room { SIDE } else { 0 };
    let width = p.width() - side;
    p.within(rect(0, TOP, width, height), |p| body(p, level, &scene, &BottomPane::of(session, p.theme), false));
    p.within(rect(width, TOP, side, height), |p| references(p, session));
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
        let (places, free) = bars::breadcrumbs(p, &names, current, &status);
        for (stage, columns) in places {
            p.button(columns, 1, Button::Stage(stages[stage].steps.start));
        }
        timeline::draw(p, free, timeline, *step);
    } else {
        let crumbs: Vec<Text> = [session.root.shown.scene.title.clone()]
            .into_iter()
            .chain(session.inner.iter().map(|level| level.title.into()))
            .collect();
        bars::breadcrumbs(p, &crumbs, session.inner.len(), &format!("depth {} · {status}", session.inner.len()));
    }
}

/// Draws the panes, and the explanation below them. The explanation changes its height only if its text needs more.
/// Half a screen has no room for panes side by side, so there only the last band is shown, with its first pane.
pub fn body(p: &mut Painter, level: &Level, scene: &Scene, bottom_pane: &BottomPane, is_half: bool) {
    const MIN_SIZE_FOR_HISTORY: usize = 6;
    let (width, height) = (p.width(), p.height());
    let main = scene.bands.iter().rfind(|band| !band.optional).and_then(|band| band.panes.first());
    let narrowed = if is_half && width < 76 { main.map(|pane| Scene::default().pane(pane.clone())) } else { None };
    let scene = narrowed.as_ref().unwrap_or(scene);
    // A trellis has short explanations, so it gets one of their rows.
    let has_trellis = scene.panes().any(|pane| matches!(pane.body, Body::Trellis(_)));
    let has_grid = scene.panes().any(|pane| matches!(pane.body, Body::Grid(_)));
    let usual = if is_half {
        height / 2
    } else {
        (height * 2 / 5).min(7 + height / 12 - usize::from(has_trellis)).max(height.min(4))
    };
    let spare = height.saturating_sub(layout::min_height(scene, width, p.theme));
    let mut bottom_height = usual.max(
        (bottom_pane.min_height(width.saturating_sub(FRAME_WIDTH), p.theme) + 2)
            .min(spare)
            .min(usual + if has_grid { 0 } else { 3 }),
    );
    // No key expands a lesson's text, as `w` does a working, so it gets all the rows that it needs.
    if let BottomPane::Lesson(..) = bottom_pane {
        bottom_height =
            (bottom_pane.min_height(width.saturating_sub(FRAME_WIDTH), p.theme) + 2).max(height / 5).min(height);
    }
    let x = layout::draw_aside(p, rect(0, 0, width, height - bottom_height), scene);
    let mut heights = layout::allocate_heights(scene, width - x, height - bottom_height, p.theme);
    let used: usize = heights.iter().sum();
    let last = scene.bands.iter().zip(&heights).rfind(|(_, height)| **height > 0);
    let ends_in_picture = last.is_some_and(|(band, _)| matches!(band.panes[0].body, Body::Trellis(_)));
    match height - bottom_height - used {
        left if left >= MIN_SIZE_FOR_HISTORY && level.step > 0 && !has_grid && !ends_in_picture => {
            p.framed(rect(x, used, width - x, left), "Earlier", p.theme.faint(), |p| history(p, level))
        }
        left if (left >= MIN_SIZE_FOR_HISTORY || x > 0) && used > 0 => {
            if let Some(last) = heights.iter_mut().rfind(|height| **height > 0) {
                *last += left;
            }
        }
        left => bottom_height += left,
    }
    layout::draw_bands(p, rect(x, 0, width - x, height), scene, &heights);
    bottom_pane.draw(p, rect(0, height - bottom_height, width, bottom_height));
}

/// The workings of the steps before this one, the latest at the bottom.
fn history(p: &mut Painter, level: &Level) -> String {
    let steps = level.step.saturating_sub(p.height())..level.step;
    let lines = |step: usize| {
        let scene = level.timeline.scene(step);
        let facts = scene.facts.iter().filter(|fact| !fact.quiet).take(4);
        let lines = facts.map(|fact| {
            [8, 4, 2]
                .into_iter()
                .map(|most| fact_lines(fact, most, most > 2, p.width().saturating_sub(2), p.theme))
                .find(|lines| lines.len() == 1)
        });
        lines
            .flatten()
            .flatten()
            .map(|line| line.into_iter().map(|(text, _)| (text, Style::new())).collect())
            .collect::<Vec<StyledLine>>()
    };
    let all: Vec<StyledLine> = steps.flat_map(lines).collect();
    if all.is_empty() {
        p.put(0, 0, "The workings of earlier steps will gather here.", p.theme.faint());
    }
    draw_lines(p, 0, &all[all.len().saturating_sub(p.height())..]);
    String::new()
}

fn references(p: &mut Painter, session: &Session) {
    let level = session.level();
    let a = &session.problem.plan.alphabet;
    let width = p.width();
    let height = p.height();
    let has_table = a.field.size() > 2;
    let mut top = 0;
    if width > 0
        && let Some(method) = level.timeline.method(level.step)
    {
        let lines = reference::method_lines(method, level.shown.scene.line, width - FRAME_WIDTH, p.theme);
        top = if has_table { (lines.len() + 2).max(15).min(height) } else { height };
        p.framed(rect(0, 0, width, top), method.name, Style::new().bold(), |p| {
            draw_lines(p, 0, &lines);
            String::new()
        });
    }
    if has_table && height > top + 2 && width > 0 {
        let facts = if session.hidden().is_empty() { &level.shown.scene.facts[..] } else { &[] };
        p.framed(rect(0, top, width, height - top), a.definition(), Style::new().bold(), |p| {
            reference::field_table(p, a, &reference::operands(facts, a), 0)
        });
    }
}
