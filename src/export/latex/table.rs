//! Tables in LaTeX.

use itertools::Itertools;

use super::Medium;
use crate::export::document::{TERMS, blocks};
use crate::scene::{Cell, Content, Table};
use crate::text::{Letters, Text};

/// The characters that fit on a line of a table, with some to spare.
const PAGE_WIDTH: usize = 70;

/// The lines of a table that fit on a slide.
const SLIDE_LINES: usize = 12;

struct LatexCell {
    source: String,
    /// In characters.
    width: usize,
}

fn entry(cell: &Cell, letters: Letters) -> LatexCell {
    let text = match &cell.content {
        Content::Blank => Text::default(),
        Content::Text(text) => text.clone(),
        Content::Value(value) => value.text(TERMS),
        Content::Lean(share) => {
            let side = |align: char, share: f64| {
                format!("\\makebox[12mm][{align}]{{\\rule{{{:.1}mm}}{{1.5ex}}}}", 12.0 * share.clamp(0.0, 1.0))
            };
            return LatexCell { source: format!("{}\\vrule{}", side('r', -share), side('l', *share)), width: 14 };
        }
        Content::Bar(share) => {
            return LatexCell { source: format!("\\rule{{{:.1}mm}}{{1.5ex}}", (share * 60.0).max(0.3)), width: 34 };
        }
    };
    LatexCell { source: text.latex(letters), width: text.plain().chars().count() }
}

/// Whether a table and its heading take only a corner of a page.
pub fn is_small(table: &Table, heading: &Text) -> bool {
    const WIDEST: usize = 40;
    const TALLEST: usize = 8;
    let width = |j: usize| (0..table.rows).map(|i| entry(&table.cell(i, j), Letters::default()).width + 2).max();
    table.rows <= TALLEST
        && table.columns <= WIDEST
        && heading.plain().chars().count() <= WIDEST
        && (0..table.columns).filter_map(width).sum::<usize>() <= WIDEST
        && blocks(table, PAGE_WIDTH).0.len() == 1
}

/// The table in parts, each of which fits a slide if it is for slides.
pub fn table(table: &Table, letters: Letters, medium: Medium) -> Vec<String> {
    let (blocks, cut) = blocks(table, PAGE_WIDTH);
    let parts = blocks.iter().filter(|rows| !rows.is_empty()).flat_map(|rows| tabulars(table, rows, letters, medium));
    parts.chain(cut.map(|cut| cut + "\n\n")).collect()
}

fn tabulars(table: &Table, rows: &[Vec<Cell>], letters: Letters, medium: Medium) -> Vec<String> {
    const NARROWEST: usize = 8;
    let rows = rows.iter().map(|row| row.iter().map(|cell| entry(cell, letters)).collect_vec()).collect_vec();
    let widths = (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j].width + 2).max().unwrap_or(0)).collect_vec();
    // When the table is too wide, its widest columns share what is left, and their formulas break into lines.
    let fits = |&limit: &usize| widths.iter().map(|&width| width.min(limit)).sum::<usize>() <= PAGE_WIDTH;
    let limit = (NARROWEST..=PAGE_WIDTH).rev().find(fits).unwrap_or(NARROWEST);
    let wrapped = format!("L{{{:.2}\\linewidth}}", (limit - 2) as f64 / PAGE_WIDTH as f64);
    let columns = widths.iter().map(|&width| if width > limit { &wrapped } else { "l" }).join("");
    let (head, body) = rows.split_at(table.has_headings().into());
    let head = head.iter().map(|row| row.iter().map(|entry| &entry.source).join(" & ") + " \\\\ \\hline\n").join("");
    let line = |row: &Vec<LatexCell>| row.iter().map(|entry| &entry.source).join(" & ") + " \\\\\n";
    let set = |environment: &str, rows: &[Vec<LatexCell>]| {
        let lines = rows.iter().map(line).join("");
        format!("\\begin{{{environment}}}{{{columns}}}\n{head}{lines}\\end{{{environment}}}\n\n")
    };
    if medium == Medium::Slides {
        let tallest = body.iter().flatten().map(|entry| entry.width.div_ceil(limit - 2)).fold(1, usize::max);
        return body.chunks((SLIDE_LINES / tallest).max(1)).map(|rows| set("tabular", rows)).collect();
    }
    let may_outgrow_a_page =
        rows.len() > 12 || rows.iter().flatten().map(|entry| entry.width).sum::<usize>() > 8 * PAGE_WIDTH;
    vec![set(if may_outgrow_a_page { "longtable" } else { "tabular" }, body)]
}
