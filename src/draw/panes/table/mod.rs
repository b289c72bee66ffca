//! Vectors, tableaus and matrices, scrolled to the current cell.

mod mosaic;
mod tiles;

use crate::scene::figure::Pen;
use std::mem;
use std::ops::Range;

use tiles::Tiles;

use super::{Heights, overflow_note, page};
use crate::draw::painter::{Painter, rect};
use crate::draw::theme::Theme;
use crate::scene::{Cell, Content, Shape, Table, Tone};

const GAP: usize = 2;
const MAX_EXTRA_GAP: usize = 12;
/// The room for the mark before a tableau's row in hand.
const MARGIN: usize = 2;
/// A column of polynomials is never squeezed below this.
const NARROWEST: usize = 12;
const MAX_FOLDS_WITHOUT_MOSAIC: usize = 3;

fn sample_width(table: &Table, column: usize, theme: Theme) -> usize {
    table.samples(column).iter().map(|sample| theme.width(sample)).max().unwrap_or(0)
}

/// The distance from one entry to the next, in a table whose columns all have the same width.
fn pitch(entry: usize) -> usize {
    entry.max(1) + if entry <= 3 { 1 } else { GAP }.max(3usize.saturating_sub(entry))
}

pub fn preferred_width(table: &Table, theme: Theme) -> usize {
    match table.shape {
        Shape::Tableau => MARGIN + (0..table.columns).map(|j| sample_width(table, j, theme) + GAP).sum::<usize>(),
        _ => {
            sample_width(table, 0, theme)
                + GAP
                + (table.columns - 1) * pitch(sample_width(table, 1, theme))
                + 2 * usize::from(table.divider.is_some())
        }
    }
}

/// The width at which nothing in the first so many rows is cut short.
pub fn whole_width(table: &Table, rows: usize, theme: Theme) -> usize {
    let p = Painter::new(rect(0, 0, 200, 1), theme);
    let rows: Vec<usize> = (0..table.rows.min(rows)).collect();
    let column = |j: usize| sample_width(table, j, theme).max(content_width(&p, table, &rows, j)) + GAP;
    match table.shape {
        Shape::Tableau => MARGIN + (0..table.columns).map(column).sum::<usize>(),
        _ => preferred_width(table, theme),
    }
}

/// The number of lines that a strip is folded into, to show all of it in some width.
fn folds_needed(table: &Table, room: usize, theme: Theme) -> usize {
    let for_entries = room.saturating_sub(sample_width(table, 0, theme) + GAP);
    let across = (for_entries / pitch(sample_width(table, 1, theme))).max(1);
    (table.columns - 1).div_ceil(across).max(1)
}

/// The rows that a strip needs for a mosaic of itself, and the most that it can fill. One that is only a little too
/// long has none.
fn mosaic_heights(table: &Table, room: usize, theme: Theme) -> (usize, usize) {
    let is_long =
        table.shape == Shape::Strip && table.has_mosaic && folds_needed(table, room, theme) > MAX_FOLDS_WITHOUT_MOSAIC;
    if is_long { mosaic::heights(table, room, theme) } else { (0, 0) }
}

/// The rows that it has at its last step, with one line for each.
fn compact_height(table: &Table) -> usize {
    table.final_rows - usize::from(!table.has_headings())
}

/// The height at which all of it is shown as plain rows of text, as on paper.
pub fn whole_height(table: &Table, room: usize, theme: Theme) -> usize {
    let folds = if table.shape == Shape::Strip { folds_needed(table, room, theme) } else { 1 };
    (folds * (compact_height(table) + 1)).min(1000) - 1
}

/// The most of some room's height that it can fill.
pub fn usable_height(table: &Table, (width, height): (usize, usize), theme: Theme) -> usize {
    let (rows, (_, mosaic)) = (compact_height(table), mosaic_heights(table, width, theme));
    match Tiles::fit(table, (width, height), theme) {
        Some(tiles) => tiles.height(table),
        None if mosaic > 0 => height.min(rows + 1 + mosaic),
        None if table.shape == Shape::Strip => {
            whole_height(table, width, theme).min(((height + 1) / (rows + 1)).max(1) * (rows + 1) - 1)
        }
        None if table.has_headings() && table.shape == Shape::Tableau => height.min(2 * rows - 1),
        None => height.min(rows),
    }
}

pub fn heights(table: &Table, room: usize, theme: Theme) -> Heights {
    let (rows, max) = (compact_height(table), usable_height(table, (room, 1000), theme));
    match table.shape {
        Shape::Strip => Heights { min: rows, preferred: rows + mosaic_heights(table, room, theme).0, max },
        _ => Heights { min: rows.min(3), preferred: rows.clamp(1, 12), max },
    }
}

pub fn draw(p: &mut Painter, table: &Table) -> String {
    let with_truth = if p.emphasis.shows_truth { table.showing_truth() } else { None };
    let table = with_truth.as_ref().unwrap_or(table);
    if Tiles::fit(table, (p.width(), p.height()), p.theme).is_some_and(|tiles| tiles.draw(p, table)) {
        return String::new();
    }
    draw_as_text(p, table)
}

/// Draws it as plain rows of text, however much room there is.
pub fn draw_as_text(p: &mut Painter, table: &Table) -> String {
    let focus = p.cursor().unwrap_or(table.focus);
    let headings = usize::from(table.has_headings());
    let count = table.rows - 1;
    let room = p.height().saturating_sub(headings).max(1);
    // The current row stays near the bottom, with a glimpse of any that follow.
    let start = if table.shape == Shape::Strip && count <= room {
        0
    } else {
        (focus.0 + room / 3).min(count).saturating_sub(room)
    };
    let rows = start..count.min(start + room);
    let shown: Vec<usize> = (0..headings).chain(rows.clone().map(|row| row + 1)).collect();
    let across = match table.shape {
        Shape::Tableau => draw_tableau(p, table, &shown, focus),
        _ => draw_with_mosaic(p, table, &shown, focus),
    };
    [overflow_note(&rows, count, ["↑", "↓"]), overflow_note(&across, table.columns - 1, ["←", "→"])]
        .join("  ")
        .trim()
        .into()
}

fn draw_cell(p: &mut Painter, table: &Table, at: (usize, usize), room: usize, (row, column): (usize, usize)) {
    let cell = table.cell(row, column);
    if row > 0 && column > 0 {
        p.cell(at, room, &cell, (row, column));
    } else {
        let is_focus = table.shape == Shape::Strip && column == table.focus.1 && column > 1
            || table.shape == Shape::Matrix && row > 0 && row == table.focus.0;
        let is_label = column == 0 && row > 0 && table.shape != Shape::Matrix;
        p.label(at, room, &cell, if is_focus || is_label { Default::default() } else { p.theme.faint() });
    }
}

fn content_width(p: &Painter, table: &Table, rows: &[usize], column: usize) -> usize {
    let cells = rows
        .iter()
        .map(|&row| table.cell(row, column))
        .filter(|cell| !matches!(cell.content, Content::Bar(_) | Content::Lean(_)));
    cells.map(|cell| p.width_of(&cell, p.width())).max().unwrap_or(0)
}

/// Puts the mosaic of a long strip over the part that is in hand, unless all its values fit.
fn draw_with_mosaic(p: &mut Painter, table: &Table, rows: &[usize], focus: (usize, usize)) -> Range<usize> {
    let (width, height) = (p.width(), p.height());
    let fits_whole = || whole_height(table, width, p.theme) <= height && !p.theme.has_colour();
    if mosaic_heights(table, width, p.theme).0 == 0 || height <= rows.len() || fits_whole() {
        return draw_uniform(p, table, rows, focus);
    }
    let top = height - rows.len();
    let columns = p.within(rect(0, top, width, rows.len()), |p| draw_uniform(p, table, rows, focus));
    p.within(rect(0, 0, width, top - usize::from(top > 2)), |p| mosaic::draw(p, table, &columns, focus));
    columns
}

/// Draws columns of equal width. A strip wraps if it has the height. Returns the columns shown, counted from 0.
fn draw_uniform(p: &mut Painter, table: &Table, rows: &[usize], focus: (usize, usize)) -> Range<usize> {
    let label = sample_width(table, 0, p.theme).max(content_width(p, table, rows, 0));
    let left = if label == 0 { 0 } else { label + GAP };
    let total = table.columns - 1;
    let room = p.width().saturating_sub(left + 2 * usize::from(table.divider.is_some()));
    let folds = if table.shape == Shape::Strip { ((p.height() + 1) / (rows.len() + 1)).max(1) } else { 1 };
    let window = |pitch: usize| page(focus.1.saturating_sub(1), ((room + 1) / pitch).max(1) * folds, total);
    let sample = sample_width(table, 1, p.theme);
    let entry =
        window(pitch(sample)).map(|j| content_width(p, table, rows, j + 1)).fold(sample, usize::max).min(room.max(1));
    // Columns spread out a little where there is room, and a matrix of digits closes up where there is none.
    let pitch = (entry + 1..=pitch(entry).max(entry + GAP + 1))
        .rev()
        .find(|pitch| pitch * total <= room + 1)
        .unwrap_or(entry + 1);
    let columns = window(pitch);
    let across = ((room + 1) / pitch).max(1);
    for (i, column) in columns.clone().map(|j| j + 1).enumerate() {
        let rule = table.divider.filter(|&divider| column >= divider && divider > columns.start + 1);
        let x = left + i % across * pitch + 2 * usize::from(rule.is_some());
        for (y, &row) in (i / across * (rows.len() + 1)..).zip(rows) {
            if i % across == 0 {
                draw_cell(p, table, (0, y), label, (row, 0));
            }
            if rule == Some(column) {
                p.rule((x - 2, y), (0, 1), Tone::Faint.into());
            }
            draw_cell(p, table, (x, y), entry, (row, column));
        }
    }
    columns
}

/// Takes room from the widest columns until they fit.
fn shrink_to_fit(mut widths: Vec<usize>, room: usize) -> Vec<usize> {
    let total = |limit: usize| widths.iter().map(|&width| width.min(limit) + GAP).sum::<usize>();
    let limit = (NARROWEST..=room.max(NARROWEST)).rev().find(|&limit| total(limit) <= room + GAP).unwrap_or(NARROWEST);
    for width in &mut widths {
        *width = limit.min(*width);
    }
    widths
}

fn with_gap(width: usize) -> usize {
    if width == 0 { 0 } else { width + GAP }
}

fn fits(widths: &[usize], room: usize) -> bool {
    widths.iter().copied().map(with_gap).sum::<usize>() <= room + GAP
}

/// A heading such as "length $L$" cut down to its symbol.
fn symbol_only(cell: Cell) -> Cell {
    match &cell.content {
        Content::Text(text) => text.last_formula().cloned().map_or(cell.clone(), Cell::text),
        _ => cell,
    }
}

fn draw_tableau(p: &mut Painter, table: &Table, rows: &[usize], focus: (usize, usize)) -> Range<usize> {
    let margin = if table.has_headings() { MARGIN } else { 0 };
    let room = p.width().saturating_sub(margin);
    let needs = |table: &Table| (0..table.columns).map(|j| content_width(p, table, rows, j)).collect::<Vec<_>>();
    let is_cramped = !fits(&shrink_to_fit(needs(table), room), room);
    let table = &table.mapped(move |row, _, cell| if row == 0 && is_cramped { symbol_only(cell) } else { cell });
    let needs = needs(table);
    // The widths of the samples do not change from step to step, so they are used unless they would truncate a cell.
    let steady =
        shrink_to_fit((0..table.columns).map(|j| sample_width(table, j, p.theme).max(needs[j])).collect(), room);
    let is_whole = fits(&steady, room) && steady.iter().zip(&needs).all(|(width, need)| width >= need);
    let widths = if is_whole { steady } else { shrink_to_fit(needs, room) };
    let fit = |first: usize| {
        (first..table.columns)
            .scan(with_gap(widths[0]), |used, j| Some(mem::replace(used, *used + with_gap(widths[j])) + widths[j]))
            .take_while(|&end| end <= room)
            .count()
            .max(1)
    };
    let first = (1..table.columns).find(|&first| focus.1 < first + fit(first)).unwrap_or(1);
    let columns = first..table.columns.min(first + fit(first));
    let shown: Vec<usize> = [0].into_iter().chain(columns.clone()).collect();
    let used = margin + shown.iter().map(|&column| with_gap(widths[column])).sum::<usize>();
    // With room to spare the rows are ruled, the columns spread out, and the rows that are still to come are outlined.
    let all_rows = compact_height(table).max(rows.len());
    let is_ruled = table.has_headings() && p.height() + 1 >= 2 * all_rows && all_rows > 1;
    let extra =
        if table.has_headings() { (p.width().saturating_sub(used) / shown.len()).min(MAX_EXTRA_GAP) } else { 0 };
    let top = if is_ruled || !table.has_headings() {
        p.height().saturating_sub(if is_ruled { 2 * all_rows - 1 } else { all_rows }) / 2
    } else {
        0
    };
    let to_come = if rows.last() == Some(&(table.rows - 1)) { table.final_rows.saturating_sub(table.rows) } else { 0 };
    for line in 0..p.height().min(rows.len() + to_come) {
        let (y, mut x) = (top + if is_ruled { 2 * line } else { line }, margin);
        if is_ruled && line > 0 {
            p.rule((0, y - 1), (p.width(), 0), Pen::from(Tone::Faint).dashed_if(line > 1));
        }
        if rows.get(line).is_some_and(|&row| row > 0 && row == table.focus.0) {
            p.put(0, y, "▶", p.theme.accent());
        }
        for &column in shown.iter().filter(|&&column| widths[column] > 0) {
            match rows.get(line) {
                Some(&row) => {
                    draw_cell(p, table, (x, y), widths[column].min(p.width().saturating_sub(x)), (row, column))
                }
                None => _ = p.put(x, y, "·", p.theme.faint()),
            }
            x += with_gap(widths[column]) + extra;
        }
    }
    columns.start - 1..columns.end - 1
}
