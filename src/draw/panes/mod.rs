//! One file for each kind of pane. A pane says how much room it wants, and draws into what it gets.

pub mod division;
pub mod explanation;
pub mod figure;
pub mod layout;
pub mod reference;
pub mod table;

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::painter::Painter;
use super::theme::Theme;
pub use crate::scene::diagrams::{overflow_note, page};
use crate::scene::{Body, Cell, Pane};

/// Heights inside the border: the smallest usable one, the preferred one, and the largest that the pane can fill.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heights {
    pub min: usize,
    pub preferred: usize,
    pub max: usize,
}

/// The columns that a border and its margins take.
pub const FRAME_WIDTH: usize = 4;

pub fn preferred_width(body: &Body, theme: Theme) -> usize {
    match body {
        Body::Table(table) => table::preferred_width(table, theme),
        Body::Division(paper) => division::preferred_width(paper, theme),
        Body::Figure(figure) => figure::size(figure, theme).columns,
    }
}

pub fn heights(body: &Body, width: usize, theme: Theme) -> Heights {
    match body {
        Body::Table(table) => table::heights(table, width, theme),
        Body::Division(paper) => division::heights(paper),
        Body::Figure(figure) => {
            let size = figure::size(figure, theme);
            let in_shape =
                if size.keeps_shape { (width * size.rows).div_ceil(size.columns.max(1)) } else { usize::MAX };
            Heights { min: size.least_rows, preferred: size.rows, max: size.most_rows.min(in_shape).max(size.rows) }
        }
    }
}

/// Draws a pane without its border. Returns a note on anything that did not fit.
pub fn draw_body(p: &mut Painter, body: &Body) -> String {
    match body {
        Body::Table(table) => table::draw(p, table),
        Body::Division(paper) => division::draw(p, paper),
        Body::Figure(figure) => figure::draw(p, figure),
    }
}

pub fn draw(p: &mut Painter, area: Rect, pane: &Pane) {
    p.framed(area, pane.heading(), Style::new().bold(), |p| draw_body(p, &pane.body));
}

/// The rows and the columns on which a cursor can rest.
pub fn extent(body: &Body) -> [Range<usize>; 2] {
    match body {
        Body::Table(table) => [1..table.rows, 1..table.columns],
        Body::Division(paper) => [0..paper.lines(), 0..paper.length],
        Body::Figure(figure) => {
            let values = figure.values();
            [0..values.rows, 0..values.columns]
        }
    }
}

/// Where a cursor starts.
pub fn focus(body: &Body) -> (usize, usize) {
    match body {
        Body::Table(table) => {
            let (first, column) = (table.focus.0.max(1), table.focus.1);
            let mut rows = (first..table.rows).take(4);
            (rows.find(|&row| table.cell(row, column).value().is_some()).unwrap_or(first), column)
        }
        Body::Division(paper) => division::focus(paper),
        Body::Figure(figure) => figure.values().focus,
    }
}

pub fn cell(body: &Body, row: usize, column: usize) -> Cell {
    match body {
        Body::Table(table) => table.cell(row, column),
        Body::Division(paper) => paper.cell(row),
        Body::Figure(figure) => (figure.values().cell)((row, column)),
    }
}
