//! What the formats of documents share: the parts that a document is made of, and a writer of them.

use std::io::{self, Write};

use super::summary;
use crate::draw::theme::Theme;
use crate::scene::{Cell, Fact, Pane, Scene, Shape, Table};
use crate::text::Text;

/// The terms of a working that a document spells out. A value itself gets twice as many.
pub const TERMS: usize = 24;
/// The most of a table that is printed.
pub const MAX_ROWS: usize = 256;
pub const MAX_COLUMNS: usize = 1024;
/// Only the top left corner of a table is printed if it has more cells than this, and is both taller and wider.
const MAX_CELLS: usize = 4096;
const CORNER: usize = 16;

pub trait Markup {
    fn open(&self) -> String {
        String::new()
    }
    fn close(&self) -> String {
        String::new()
    }
    /// Level 0 is the title, 1 a stage and 2 a step.
    fn heading(&self, level: usize, text: &Text) -> String;
    fn paragraph(&self, text: &Text) -> String;
    fn facts(&self, facts: &[&Fact]) -> String;
    /// Values with no working.
    fn results(&self, facts: &[&Fact]) -> String {
        self.facts(facts)
    }
    fn pane(&self, pane: &Pane) -> String;
    /// What stands before and after some workings, if a pane is small enough to go beside them.
    fn beside(&self, _: &Pane) -> Option<[String; 2]> {
        None
    }
    /// A step's picture and working on one slide, in a format that has slides.
    fn slide(&self, _: &Scene) -> String {
        String::new()
    }

    /// A line to copy into a shell.
    fn command(&self, line: &str) -> String {
        self.paragraph(&Text::quoted(line))
    }
    /// What stands before and after a run of paragraphs and workings.
    fn around_prose(&self) -> [&'static str; 2] {
        ["", ""]
    }
    /// Room to write so many lines by hand.
    fn blank_lines(&self, lines: usize) -> String {
        "\n".repeat(lines)
    }
    fn new_page(&self) -> String {
        String::new()
    }
}

/// Writes each part as it comes, so that a long document needs no more memory.
pub struct Writer<'a> {
    out: &'a mut dyn Write,
    pub markup: &'a dyn Markup,
    is_in_prose: bool,
}

impl Writer<'_> {
    pub fn whole<T>(
        out: &mut dyn Write,
        markup: &dyn Markup,
        body: impl FnOnce(&mut Writer) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut writer = Writer { out, markup, is_in_prose: false };
        writer.write_markup(&markup.open())?;
        let result = body(&mut writer)?;
        writer.write_markup(&markup.close())?;
        Ok(result)
    }

    pub fn write_markup(&mut self, text: &str) -> io::Result<()> {
        self.put(text, false)
    }

    fn put(&mut self, text: &str, is_prose: bool) -> io::Result<()> {
        if is_prose != self.is_in_prose && !text.trim().is_empty() {
            self.out.write_all(self.markup.around_prose()[usize::from(self.is_in_prose)].as_bytes())?;
            self.is_in_prose = is_prose;
        }
        self.out.write_all(text.as_bytes())
    }

    /// Ends some workings that no paragraph follows.
    pub fn gap(&mut self) -> io::Result<()> {
        self.put("\n", true)
    }

    pub fn blank_lines(&mut self, lines: usize) -> io::Result<()> {
        self.put(&self.markup.blank_lines(lines), true)
    }

    pub fn heading(&mut self, level: usize, text: impl Into<Text>) -> io::Result<()> {
        self.put(&self.markup.heading(level, &text.into()), level > 1)
    }

    pub fn paragraph(&mut self, text: impl Into<Text>) -> io::Result<()> {
        self.put(&self.markup.paragraph(&text.into()), true)
    }

    /// A paragraph that may hold the reader's text.
    pub fn quote(&mut self, text: &str) -> io::Result<()> {
        self.paragraph(Text::quoted(text))
    }

    pub fn facts<'a>(&mut self, facts: impl IntoIterator<Item = &'a Fact>) -> io::Result<()> {
        let facts: Vec<Fact> = facts.into_iter().map(summary::of_step).collect();
        self.put(&self.markup.facts(&Vec::from_iter(&facts)), true)
    }

    pub fn results(&mut self, facts: &[Fact]) -> io::Result<()> {
        self.put(&self.markup.results(&Vec::from_iter(facts)), true)
    }

    pub fn pane(&mut self, pane: &Pane) -> io::Result<()> {
        self.write_markup(&self.markup.pane(pane))
    }

    pub fn command(&mut self, line: &str) -> io::Result<()> {
        self.put(&self.markup.command(line), true)
    }

    pub fn new_page(&mut self) -> io::Result<()> {
        self.write_markup(&self.markup.new_page())
    }
}

/// A table cut into blocks of columns that fit a page. Each block is rows of cells, with the headings repeated.
pub fn blocks(table: &Table, page_width: usize) -> (Vec<Vec<Vec<Cell>>>, Option<String>) {
    let is_huge = table.rows.min(table.columns) > CORNER + 1 && table.rows * table.columns > MAX_CELLS;
    let (most_rows, most_columns) = if is_huge { (CORNER, CORNER) } else { (MAX_ROWS, MAX_COLUMNS) };
    let rows = usize::from(!table.has_headings())..table.rows.min(most_rows + 1);
    let columns = table.columns.min(most_columns + 1);
    let width = |column: usize| {
        table.samples(column).iter().map(|sample| Theme::default().width(sample)).max().unwrap_or(0) + 2
    };
    let across =
        if table.shape == Shape::Tableau { columns } else { (page_width.saturating_sub(width(0)) / width(1)).max(1) };
    let block = |first: usize| {
        rows.clone()
            .map(|row| {
                [0].into_iter()
                    .chain(first..columns.min(first + across))
                    .map(|column| table.cell(row, column))
                    .collect()
            })
            .collect()
    };
    let cut = (rows.end < table.rows || columns < table.columns)
        .then(|| format!("Only the first {} rows and {} columns are shown.", rows.end - 1, columns - 1));
    ((1..columns).step_by(across).map(block).collect(), cut)
}
