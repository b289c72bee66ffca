//! Handles the headings, index columns and missing values in text from a spreadsheet, a data frame or `od`.

use itertools::Itertools;

use super::pasted::PastedText;
use super::{ParseError, TextSlice};

/// What programs print for a missing value. These words are never headings, even in the first row.
const MISSING: [&str; 6] = ["na", "n/a", "nan", "null", "none", "missing"];

/// Commas separate only where nothing else does, since they may be decimal points.
fn cells(line: TextSlice) -> impl Iterator<Item = TextSlice> {
    let is_wide = |c: char| c == ';' || c.is_whitespace();
    let has_wide = line.text.contains(is_wide);
    let cells = line.split(move |c| is_wide(c) || c == ',' && !has_wide).map(|cell| cell.trimmed_of(|c| c == ','));
    cells.filter(|cell| !cell.text.is_empty())
}

fn lines(text: TextSlice) -> impl Iterator<Item = TextSlice> {
    text.split(|c| c == '\n')
}

/// Reports an empty cell in the middle of a line. Empty cells at the ends are allowed, since spreadsheets pad lines
/// with them.
pub fn empty_cell(text: TextSlice) -> Option<ParseError> {
    lines(text).filter(|line| line.text.contains(',')).find_map(|line| {
        let line = line.trimmed_of(|c| c == ',' || c.is_whitespace());
        let commas = line.text.match_indices(',').map(|(at, _)| at);
        let (first, second) =
            commas.tuple_windows().find(|&(first, second)| line.text[first + 1..second].trim().is_empty())?;
        Some(line.slice(first..second + 1).error("there is no value between these commas; write * for an erasure"))
    })
}

/// Reports a `*` on its own line under a row of several values, which is how `od` hides repeated rows.
pub fn hidden_rows(text: TextSlice) -> Option<ParseError> {
    let (_, star) =
        lines(text).tuple_windows().find(|(above, line)| line.text == "*" && cells(*above).nth(1).is_some())?;
    Some(star.error(
        "od prints this line in place of repeated rows: add -v to its command. For an erasure, put * \
             beside other values",
    ))
}

impl PastedText {
    /// Blanks the headings above the values, and a column that only counts them. `length` is the number expected.
    pub fn keep_values(&mut self, length: Option<usize>, is_value: impl Fn(TextSlice) -> bool) {
        let has_heading = self.drop_heading(is_value);
        self.drop_index(length, if has_heading { 3 } else { 4 });
    }

    fn drop_heading(&mut self, is_value: impl Fn(TextSlice) -> bool) -> bool {
        let is_heading = |line: &TextSlice| {
            let is_name = |cell: TextSlice| {
                cell.text.starts_with(char::is_alphabetic)
                    && !cell.text.contains(['^', '+'])
                    && !is_value(cell)
                    && !MISSING.contains(&&*cell.text.to_lowercase())
            };
            // A data frame's only column is called 0, and its index has no name.
            line.text == ",0"
                || cells(*line).next().is_some_and(is_name)
                    && !cells(*line).any(|cell| is_value(cell) && cell.text.contains(['.', '-']))
                    && 2 * cells(*line).filter(|&cell| is_value(cell)).count() <= cells(*line).count()
        };
        let text = self.slice();
        let heading = lines(text).find(|line| !is_heading(line)).map_or(0, |first| first.start - text.start);
        let has_heading = !text.text[..heading].trim().is_empty();
        self.blank(0..heading);
        has_heading
    }

    /// The first of two columns is an index or a time if it rises in even steps.
    fn drop_index(&mut self, length: Option<usize>, least_rows: usize) {
        let text = self.slice();
        let index = |line: TextSlice| {
            let (first, _) = cells(line).collect_tuple()?;
            let start = first.start - text.start;
            Some((first.text.replace(',', ".").parse::<f64>().ok()?, start..start + first.text.len()))
        };
        let Some(rows) = lines(text).map(index).collect::<Option<Vec<_>>>() else { return };
        let steps = || rows.iter().tuple_windows().map(|(above, row)| row.0 - above.0);
        let is_index = rows.len() >= least_rows
            && length != Some(2 * rows.len())
            && steps().next().is_some_and(|first| steps().all(|step| (step - first).abs() < 0.02 * first));
        if is_index {
            for (_, span) in rows {
                self.blank(span);
            }
        }
    }

    /// Blanks the offsets down the side of what `od` printed.
    pub fn drop_offsets(&mut self) {
        let text = self.slice();
        if text.text.trim_start().starts_with("0000000 ") {
            let offsets = lines(text).filter_map(|line| cells(line).next()).filter(|cell| cell.text != "*");
            let places = offsets.map(|cell| cell.start - text.start..cell.start - text.start + cell.text.len());
            for span in places.collect_vec() {
                self.blank(span);
            }
        }
    }
}
