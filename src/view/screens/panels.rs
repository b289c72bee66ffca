//! The method, the field table and the log of earlier workings.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::draw::painter::{Painter, rect};
use crate::draw::panes::explanation::{StyledLine, draw_lines, fact_lines};
use crate::draw::panes::{FRAME_WIDTH, reference};
use crate::draw::theme::Theme;
use crate::scene::Fact;
use crate::view::Session;
use crate::view::state::level::Level;
use crate::view::state::panels::{NARROWEST_WITH_PANELS, Panel};

const WIDTH: usize = 44;
pub const LOG_TITLE: &str = "Earlier";

/// Draws the panels that the reader has opened, down the right side. Returns the columns that they take.
pub fn draw(p: &mut Painter, session: &Session) -> usize {
    let open: Vec<Panel> = session.panels.open().collect();
    if open.is_empty() || p.width() < NARROWEST_WITH_PANELS {
        return 0;
    }
    let (level, mut top) = (session.level(), 0);
    let (method, line) = (level.timeline.method(level.step), level.shown.scene.line);
    for (place, &panel) in open.iter().enumerate() {
        let (free, count) = (p.height() - top, open.len() - place);
        let height = match method {
            Some(method) if panel == Panel::Method && count > 1 => {
                (reference::method_lines(method, line, WIDTH - FRAME_WIDTH, p.theme).len() + 2).min(free / 2)
            }
            _ => free / count,
        };
        let area = rect(p.width() - WIDTH, top, WIDTH, height);
        match (panel, method) {
            (Panel::Method, Some(method)) => reference::method(p, area, method, line),
            (Panel::Method, None) => p.framed(area, "This step has no method", p.theme.faint(), |_| String::new()),
            (Panel::Field, _) => field_table(p, area, session, 0),
            (Panel::Log, _) => log(p, area, level),
        }
        top += height;
    }
    WIDTH
}

/// `turned` moves on by whole pages.
pub fn field_table(p: &mut Painter, area: Rect, session: &Session, turned: isize) {
    let a = &session.problem.plan.alphabet;
    let facts = if session.hidden().is_empty() { &session.level().shown.scene.facts[..] } else { &[] };
    p.framed(area, a.definition(), Style::new().bold(), |p| {
        reference::field_table(p, a, &reference::operands(facts, a), turned)
    });
}

pub fn log(p: &mut Painter, area: Rect, level: &Level) {
    p.framed(area, LOG_TITLE, p.theme.faint(), |p| {
        let lines = log_lines(level, (p.width(), p.height()), p.theme);
        draw_lines(p, 0, &lines);
        String::new()
    });
}

/// The workings of the steps before this one, as many as fit. The latest is at the bottom.
pub fn log_lines(level: &Level, (width, height): (usize, usize), theme: Theme) -> Vec<StyledLine> {
    let briefly = |fact: &Fact| {
        let forms = [8, 4, 2].into_iter().map(|most| fact_lines(fact, most, most > 2, width, theme));
        forms.min_by_key(Vec::len).unwrap_or_default()
    };
    let of_step = |step: usize| -> Vec<StyledLine> {
        let scene = level.timeline.scene(step);
        scene.facts.iter().filter(|fact| !fact.quiet).take(4).flat_map(briefly).collect()
    };
    let unstyled = |line: StyledLine| line.into_iter().map(|(text, _)| (text, Style::new())).collect();
    let latest_first = (0..level.step).rev().take(height).flat_map(|step| of_step(step).into_iter().rev());
    let mut lines: Vec<StyledLine> = latest_first.take(height).map(unstyled).collect();
    if lines.is_empty() {
        lines.push(vec![("Earlier workings will gather here.".into(), theme.faint())]);
    }
    lines.reverse();
    lines
}
