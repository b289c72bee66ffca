//! Reads a matrix, whose rows are told apart in any of several ways.

use std::ops::Range;

use itertools::Itertools;

use super::pasted::{PastedText, untransposed};
use super::verilog::VerilogLiteral;
use super::{Order, ParseError, Reader, Reading, TextSlice, hex, items};
use crate::algebra::{Element, Matrix, weight};

impl Reader<'_> {
    /// Rows stand between semicolons or line ends, or in brackets of their own. On one line they may also stand
    /// between commas, or be runs of digits.
    pub fn matrix(&self, text: TextSlice) -> Result<Matrix, ParseError> {
        self.matrix_of_width(text, None)
    }

    /// The same, where the number of columns may be known. Rows of bits in hex do not show it.
    pub fn matrix_of_width(&self, text: TextSlice, columns: Option<usize>) -> Result<Matrix, ParseError> {
        let bare = untransposed(text.trimmed());
        let cleaned = PastedText::cleaned_up(bare.unwrap_or(text))?;
        let rows = match cleaned.rows().exactly_one() {
            Ok(line) => self.rows_of_line(line),
            Err(rows) => rows.collect(),
        };
        // Many spreadsheets put semicolons between the entries of a row.
        let lines = cleaned.slice().split(|c| c == '\n').filter(|line| !items(*line).is_empty()).collect_vec();
        let is_entry = |row: &TextSlice| self.elements(*row, None, Order::Ascending).is_ok_and(|row| row.len() == 1);
        let rows = if lines.len() > 1 && rows.iter().all(is_entry) { lines } else { rows };
        // If any row can only be hex, then all the rows are hex.
        let is_hex = self.alphabet.field.size() > 2 && rows.len() > 1 && self.is_bare_hex(cleaned.slice(), None);
        let is_in_hex = |row: &TextSlice| self.vector(*row, None, Order::Ascending).is_ok_and(|row| row.is_hex());
        let has_no_width = self.alphabet.field.size() == 2
            && bare.is_none()
            && rows.iter().all(|row| !row.text.contains('\'') && is_in_hex(row));
        let length = if has_no_width { columns } else { None };
        let entries = |row: TextSlice| -> Result<Vec<Element>, ParseError> {
            if is_hex { self.hex_digits(row, None)?.whole(row) } else { self.elements(row, length, Order::Ascending) }
        };
        let mut width = None;
        let even = |row: TextSlice| {
            let entries = entries(row)?;
            let (expected, found) = (*width.get_or_insert(entries.len()), entries.len());
            let uneven = || row.error(format!("expected {expected} entries, as in the first row, but found {found}"));
            (found == expected).then_some(entries).ok_or_else(uneven)
        };
        let rows: Vec<_> = rows.into_iter().map(even).try_collect()?;
        let width = width.ok_or_else(|| text.error("expected a matrix, with ; between its rows"))?;
        let matrix = Matrix::from_rows(width, rows);
        if has_no_width && columns.is_none() {
            self.refuse_spare_columns(text, &matrix)?;
        }
        Ok(if bare.is_some() { matrix.transposed() } else { matrix })
    }

    /// Asks for the width if there are zero columns at either end, since they may only be padding of the hex digits.
    fn refuse_spare_columns(&self, text: TextSlice, matrix: &Matrix) -> Result<(), ParseError> {
        let n = matrix.width();
        let used = || (0..n).filter(|&j| weight(&matrix.column(j)) > 0);
        let columns = used().next().unwrap_or(0)..used().next_back().map_or(n, |last| last + 1);
        if columns.len() == n {
            return Ok(());
        }
        let reading = |columns: Range<usize>| {
            let rows = matrix.rows().map(|row| self.alphabet.digit_string(&row[columns.clone()])).join("; ");
            Reading::new(format!("a matrix of {} columns", columns.len()), rows)
        };
        let message = "these rows have columns of zeros at one end, which may be only padding for the hex digits";
        Err(text.error(message).offering([reading(0..n), reading(columns)]))
    }

    fn rows_of_line<'t>(&self, line: TextSlice<'t>) -> Vec<TextSlice<'t>> {
        let is_run = |item: &TextSlice| {
            let is_digits = item.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'|');
            let is_number = VerilogLiteral::read(item.text).is_some_and(|literal| literal.width > 1)
                || hex::marked_digits(*item).is_some_and(|digits| digits.text.len() > 1);
            self.digits_run_together() && item.text.len() > 1 && is_digits
                || self.alphabet.field.size() == 2 && is_number
        };
        let is_row = |group: &TextSlice| is_run(group) || items(*group).len() > 1;
        let between_commas = line.split(|c| c == ',').collect_vec();
        let between_spaces = line.split(|c| c == ',' || c.is_whitespace()).collect_vec();
        if between_commas.len() > 1 && between_commas.iter().all(is_row) {
            between_commas
        } else if between_spaces.iter().all(is_run) {
            between_spaces
        } else {
            vec![line]
        }
    }
}
