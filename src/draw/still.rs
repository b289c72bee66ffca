//! One pane as a picture of its own, for a document or a file.

use super::painter::{Painter, Picture, rect};
use super::panes::{self, FRAME_WIDTH, division, table};
use super::theme::Theme;
use crate::scene::{Body, Pane, Table};

const TALLEST: usize = 260;

/// Draws a pane at its proper size, but no wider than `widest`. A table is plain text, with no row in hand.
pub fn on_paper(pane: &Pane, widest: usize, theme: Theme, is_framed: bool) -> Picture {
    let pane = pane.clone().with_table(Table::finished);
    let frame = if is_framed { FRAME_WIDTH } else { 0 };
    let wanted = match &pane.body {
        Body::Table(rows) => table::whole_width(rows, TALLEST, theme),
        body => panes::preferred_width(body, theme),
    };
    let width = (wanted + frame).max(theme.width(&pane.heading()) + 6).min(widest);
    let height = proper_height(&pane.body, width.saturating_sub(frame), theme);
    let draw = |p: &mut Painter| match &pane.body {
        Body::Table(rows) => table::draw_as_text(p, rows),
        body => panes::draw_body(p, body),
    };
    if !is_framed {
        return with_note(Painter::new(rect(0, 0, width, height + 1), theme), draw);
    }
    let mut p = Painter::new(rect(0, 0, width, height + 2), theme);
    p.framed(rect(0, 0, width, height + 2), pane.heading(), Default::default(), draw);
    p.finish()
}

/// Draws a pane as a screen would, but with no frame. `prepare` sets what stands out in it.
pub fn figure(body: &Body, size: Option<(u16, u16)>, theme: Theme, prepare: impl FnOnce(&mut Painter)) -> Picture {
    let (width, height) = size.map_or_else(|| for_projecting(body, theme), |size| (size.0.into(), size.1.into()));
    let mut p = Painter::new(rect(0, 0, width, height), theme);
    prepare(&mut p);
    with_note(p, |p| panes::draw_body(p, body))
}

/// Draws on all but the last line, which is for the note on anything that did not fit.
fn with_note(mut p: Painter, draw: impl FnOnce(&mut Painter) -> String) -> Picture {
    let (width, last) = (p.width(), p.height().saturating_sub(1));
    match p.within(rect(0, 0, width, last), draw) {
        note if note.is_empty() => p.picture.buffer.resize(rect(0, 0, width, last)),
        note => _ = p.put_text(0, last, note, p.theme.faint()),
    }
    p.finish()
}

fn proper_height(body: &Body, width: usize, theme: Theme) -> usize {
    let height = match body {
        Body::Table(rows) => table::whole_height(rows, width, theme),
        Body::Division(paper) => division::filled(paper),
        Body::Figure(figure) => figure.rows_on_paper(width).max(panes::heights(body, width, theme).preferred),
    };
    height.min(TALLEST)
}

/// A size that is larger than the proper one, but that still fits a slide.
fn for_projecting(body: &Body, theme: Theme) -> (usize, usize) {
    const SLIDE: (usize, usize) = (100, 28);
    const WIDEST: usize = 180;
    let wanted = panes::preferred_width(body, theme);
    let width = match body {
        Body::Figure(figure) if figure.size.keeps_shape => {
            (SLIDE.1 * figure.size.columns / figure.size.rows).min(SLIDE.0)
        }
        Body::Figure(_) => SLIDE.0,
        _ => (wanted + wanted / 2).min(SLIDE.0),
    };
    let width = width.max(wanted.min(WIDEST));
    let heights = panes::heights(body, width, theme);
    (width, heights.max.min(SLIDE.1).max(heights.preferred) + 1)
}
