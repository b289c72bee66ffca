//! Vectors, tableaus and matrices. Cells are made on demand, so a table costs only what is on the screen.

use std::sync::Arc;

use super::{Body, Cell, Content, Lookup, Name, Pane, PaneTitle, Shareable, Tone};
use crate::algebra::{Element, Matrix};
use crate::notation::Alphabet;
use crate::text::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A few long rows, which may wrap if there is enough height.
    Strip,
    /// A list of rows, with a mark at the current one.
    Tableau,
    Matrix,
}

/// Row 0 and column 0 are headings, and stay in sight.
#[derive(Clone)]
pub struct Table {
    pub shape: Shape,
    pub rows: usize,
    pub columns: usize,
    cell: Arc<dyn Fn(usize, usize) -> Cell + Send + Sync>,
    /// For each column, texts as wide as any that it will hold. The last serves for all further columns.
    samples: Vec<Vec<Text>>,
    /// The cell to keep in sight; row 0 for none.
    pub focus: (usize, usize),
    /// The number of rows at the last step. Space is reserved for them, so that the pane keeps its size.
    pub final_rows: usize,
    /// The row of a strip whose values stand for the whole column, in a map of a strip that is too long to show.
    pub lead_row: usize,
    /// Which cells are really wrong, if that is known before the decoder finds it out.
    really_wrong: Option<Lookup<(usize, usize), bool>>,
    /// A column with a rule before it.
    pub divider: Option<usize>,
    /// Whether a long strip has a small map of its whole length over the part that is in hand.
    pub has_mosaic: bool,
}

/// The columns of a [tableau](Table::tableau), each a heading and a sample of its widest entry.
#[macro_export]
macro_rules! columns {
    ($(($heading:expr, $sample:expr $(,)?)),* $(,)?) => {
        [$(($crate::text::Text::from($heading), $crate::text::Text::from($sample))),*]
    };
}

impl Table {
    pub fn cell(&self, row: usize, column: usize) -> Cell {
        if row < self.rows && column < self.columns { (self.cell)(row, column) } else { Cell::default() }
    }

    /// The same table with each cell changed, given its row and column.
    pub fn mapped(&self, change: impl Fn(usize, usize, Cell) -> Cell + Send + Sync + 'static) -> Table {
        let cell = self.cell.clone();
        Table { cell: Arc::new(move |row, column| change(row, column, cell(row, column))), ..self.clone() }
    }

    pub fn samples(&self, column: usize) -> &[Text] {
        &self.samples[column.min(self.samples.len() - 1)]
    }

    /// A table with headings, whose last row has the focus.
    pub fn tableau(
        columns: &[(Text, Text)],
        rows: usize,
        row: impl Fn(usize) -> Vec<Cell> + Send + Sync + 'static,
    ) -> Table {
        let headings: Vec<Text> = columns.iter().map(|(heading, _)| heading.clone()).collect();
        let samples = columns.iter().map(|(heading, sample)| vec![heading.clone(), sample.clone()]).collect();
        let cell = move |i: usize, j: usize| match i.checked_sub(1) {
            None => Cell::text(headings[j].clone()),
            Some(i) => row(i).into_iter().nth(j).unwrap_or_default(),
        };
        Table {
            shape: Shape::Tableau,
            rows: rows + 1,
            columns: columns.len(),
            cell: Arc::new(cell),
            samples,
            focus: (rows, 1),
            final_rows: rows + 1,
            lead_row: 1,
            really_wrong: None,
            divider: None,
            has_mosaic: true,
        }
    }

    /// Like [`tableau`](Self::tableau), but keeps a clone of `context` and lends it to `row`.
    pub fn tableau_with<C: Shareable>(
        columns: &[(Text, Text)],
        rows: usize,
        context: &C,
        row: impl Fn(&C, usize) -> Vec<Cell> + Send + Sync + 'static,
    ) -> Table {
        let context = context.clone();
        Table::tableau(columns, rows, move |i| row(&context, i))
    }

    /// Labelled values, one to a row.
    pub fn list(rows: Vec<(Text, Cell)>) -> Table {
        let text = |cell: &Cell| match &cell.content {
            Content::Value(value) => value.text(40),
            Content::Text(text) => text.clone(),
            _ => Text::default(),
        };
        let samples =
            vec![rows.iter().map(|row| row.0.clone()).collect(), rows.iter().map(|row| text(&row.1)).collect()];
        let table = Table::tableau(&columns![("", ""), ("", "")], rows.len(), move |i| {
            vec![Cell::text(rows[i].0.clone()), rows[i].1.clone()]
        });
        Table { samples, ..table }.unfocused()
    }

    /// `heading(j)` stands over column j and `label(i)` before row i, both counted from 0.
    pub fn grid(
        (height, width): (usize, usize),
        sample: impl Into<Text>,
        heading: impl Fn(usize) -> Text + Send + Sync + 'static,
        label: impl Fn(usize) -> Text + Send + Sync + 'static,
        entry: impl Fn(usize, usize) -> Cell + Send + Sync + 'static,
    ) -> Table {
        let labels = (0..height).rev().take(1).chain(0..height.min(1)).map(&label).collect();
        let samples = vec![labels, (0..width).rev().take(2).map(&heading).chain([sample.into()]).collect()];
        let cell = move |i: usize, j: usize| match (i.checked_sub(1), j.checked_sub(1)) {
            (Some(i), Some(j)) => entry(i, j),
            (Some(i), None) => Cell::text(label(i)),
            (None, Some(j)) => Cell::text(heading(j)),
            (None, None) => Cell::default(),
        };
        Table {
            shape: Shape::Matrix,
            rows: height + 1,
            columns: width + 1,
            cell: Arc::new(cell),
            samples,
            focus: (0, 1),
            final_rows: height + 1,
            lead_row: 1,
            really_wrong: None,
            divider: None,
            has_mosaic: true,
        }
    }

    /// A whole matrix that one fact names, with no headings.
    pub fn matrix(name: Name, alphabet: &Alphabet, matrix: &Matrix) -> Table {
        let size = (matrix.height(), matrix.width());
        let alphabet = alphabet.clone();
        let matrix = matrix.clone();
        let sample = alphabet.widest();
        let none = |_| Text::default();
        Table::grid(size, sample, none, none, move |i, j| {
            name.pair(i, j).cell(alphabet.of(matrix[(i, j)])).tone_if(matrix[(i, j)].is_zero(), Tone::Faint)
        })
    }

    /// Whether row 0 has anything in it.
    pub fn has_headings(&self) -> bool {
        (0..self.columns.min(3)).any(|j| matches!(self.cell(0, j).content, Content::Text(text) if !text.is_empty()))
    }

    /// Focuses on a row, counted from 0 below the headings.
    pub fn focused(self, row: usize) -> Table {
        Table { focus: (row + 1, self.focus.1), ..self }
    }

    /// Focuses on a row if there is one, and otherwise on none.
    pub fn focused_if_any(self, row: Option<usize>) -> Table {
        match row {
            Some(row) => self.unfocused().focused(row),
            None => self.unfocused(),
        }
    }

    pub fn focused_on(self, row: usize, column: usize) -> Table {
        Table { focus: (row + 1, column + 1), ..self }
    }

    /// Keeps a column in sight, counted from 0 after the headings.
    pub fn scrolled_to(self, column: usize) -> Table {
        Table { focus: (self.focus.0, column + 1), ..self }
    }

    pub fn unfocused(self) -> Table {
        Table { focus: (0, 1), ..self }
    }

    /// Only some rows, under the same headings.
    pub fn with_rows(&self, rows: Vec<usize>) -> Table {
        let (cell, count) = (self.cell.clone(), rows.len() + 1);
        let focus = (rows.iter().position(|&row| row == self.focus.0).map_or(0, |place| place + 1), self.focus.1);
        let cell = Arc::new(move |row: usize, column| cell(row.checked_sub(1).map_or(0, |place| rows[place]), column));
        Table { rows: count, final_rows: count, cell, focus, lead_row: 1, really_wrong: None, ..self.clone() }
    }

    /// Only some columns, after the same labels.
    pub fn with_columns(&self, columns: Vec<usize>) -> Table {
        let (cell, columns) = (self.cell.clone(), [vec![0], columns].concat());
        let (count, samples) = (columns.len(), columns.iter().map(|&column| self.samples(column).to_vec()).collect());
        let cell = Arc::new(move |row, column: usize| cell(row, columns[column]));
        Table {
            columns: count,
            cell,
            samples,
            focus: (self.focus.0, 1),
            really_wrong: None,
            divider: None,
            has_mosaic: true,
            ..self.clone()
        }
    }

    /// The table with no cell in hand, and no room for rows to come.
    pub fn finished(self) -> Table {
        Table { final_rows: self.rows, ..self.unfocused() }
    }

    /// Says which cells are really wrong, by their row and column, both counted from 0 after the headings.
    pub fn with_truth(self, is_wrong: impl Fn(usize, usize) -> bool + Send + Sync + 'static) -> Table {
        let is_wrong = move |(row, column): (usize, usize)| row > 0 && column > 0 && is_wrong(row - 1, column - 1);
        Table { really_wrong: Some(Arc::new(is_wrong)), ..self }
    }

    /// The table with its really wrong cells in the bad tone, if it knows of any. An exercise must not show this.
    pub fn showing_truth(&self) -> Option<Table> {
        let is_wrong = self.really_wrong.clone()?;
        Some(self.mapped(move |row, column, cell| cell.tone_if(is_wrong((row, column)), Tone::Bad)))
    }

    /// Makes room for labels that are as wide as a text.
    pub fn with_labels_like(mut self, sample: Text) -> Table {
        self.samples[0].push(sample);
        self
    }

    /// Gives each column of a small table of words the width of its own cells.
    pub fn with_own_widths(self) -> Table {
        let words = |cell: Cell| if let Content::Text(text) = cell.content { Some(text) } else { None };
        let column = |column: usize| (0..self.rows).filter_map(|row| words(self.cell(row, column))).collect();
        Table { shape: Shape::Tableau, samples: (0..self.columns).map(column).collect(), ..self }.unfocused()
    }

    pub fn without_mosaic(self) -> Table {
        Table { has_mosaic: false, ..self }
    }

    pub fn growing_to(self, rows: usize) -> Table {
        Table { final_rows: self.rows.max(rows + 1), ..self }
    }

    pub fn divided_before(self, column: usize) -> Table {
        Table { divider: Some(column + 1), ..self }
    }

    pub fn titled(self, title: impl Into<PaneTitle>) -> Pane {
        Body::Table(self).titled(title)
    }
}

type StripRow = (Text, Box<dyn Fn(usize) -> Cell + Send + Sync>);

/// Builds vectors that share their indices, one above another.
pub struct Strip {
    length: usize,
    rows: Vec<StripRow>,
    samples: Vec<Text>,
    focus: usize,
    lead_row: usize,
}

impl Strip {
    /// The indices count up from `first`.
    pub fn new(label: impl Into<Text>, first: i64, length: usize) -> Strip {
        let strip = Strip { length, rows: Vec::new(), samples: vec![first.into()], focus: 0, lead_row: 1 };
        strip.row(label, first + length.max(1) as i64 - 1, move |place| Cell::text(first + place as i64))
    }

    pub fn row(
        mut self,
        label: impl Into<Text>,
        sample: impl Into<Text>,
        cell: impl Fn(usize) -> Cell + Send + Sync + 'static,
    ) -> Strip {
        self.rows.push((label.into(), Box::new(cell)));
        self.samples.push(sample.into());
        self
    }

    /// Like [`row`](Self::row), but keeps a clone of `context` and lends it to `cell`.
    pub fn row_with<C: Shareable>(
        self,
        label: impl Into<Text>,
        sample: impl Into<Text>,
        context: &C,
        cell: impl Fn(&C, usize) -> Cell + Send + Sync + 'static,
    ) -> Strip {
        let context = context.clone();
        self.row(label, sample, move |place| cell(&context, place))
    }

    /// A row of elements, of which those past the end of `known` are still to come.
    pub fn elements(self, name: Name, first: i64, alphabet: &Alphabet, known: &[Element]) -> Strip {
        let alphabet = alphabet.clone();
        let known = known.to_vec();
        self.row(name.symbol(), alphabet.widest(), move |i| {
            known.get(i).map_or_else(Cell::pending, |&a| name.sub(first + i as i64).cell(alphabet.of(a)))
        })
    }

    /// Makes the last row so far the [lead row](Table::lead_row).
    pub fn leading(self) -> Strip {
        Strip { lead_row: self.rows.len() - 1, ..self }
    }

    pub fn focused(self, place: usize) -> Strip {
        Strip { focus: place, ..self }
    }

    pub fn titled(self, title: impl Into<PaneTitle>) -> Pane {
        let (count, rows) = (self.rows.len(), self.rows);
        let samples = vec![rows.iter().map(|row| row.0.clone()).collect(), self.samples];
        let cell = move |i: usize, j: usize| j.checked_sub(1).map_or_else(|| Cell::text(rows[i].0.clone()), &rows[i].1);
        let focus = (0, self.focus + 1);
        Table {
            shape: Shape::Strip,
            rows: count,
            columns: self.length + 1,
            cell: Arc::new(cell),
            samples,
            focus,
            final_rows: count,
            lead_row: self.lead_row,
            really_wrong: None,
            divider: None,
            has_mosaic: true,
        }
        .titled(title)
    }
}
