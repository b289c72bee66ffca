//! The worked solution in Markdown, with tables and mathematics as GitHub and Pandoc read them.

use itertools::Itertools;

use super::document::{Markup, TERMS, blocks};
use crate::draw::still;
use crate::draw::theme::Theme;
use crate::scene::{Body, Cell, Content, Fact, Pane, leaning_bar};
use crate::text::Text;

const PAGE_WIDTH: usize = 100;

pub struct Markdown {
    pub theme: Theme,
}

impl Markdown {
    fn shown(&self, text: &Text) -> String {
        text.markdown(self.theme.printer())
    }

    fn cell(&self, cell: &Cell) -> String {
        match &cell.content {
            Content::Blank => String::new(),
            Content::Text(text) => self.shown(text),
            Content::Value(value) => self.shown(&value.text(2 * TERMS)),
            Content::Lean(share) => {
                format!("`{}`", self.theme.words(&leaning_bar(*share, 10).replace(' ', "░").replace('│', " ")))
            }
            Content::Bar(share) => self.theme.words(&"█".repeat(((share * 20.0).round() as usize).max(1))),
        }
    }
}

impl Markup for Markdown {
    fn heading(&self, level: usize, text: &Text) -> String {
        format!("{} {}\n\n", "#".repeat(level + 1), self.shown(text))
    }

    fn paragraph(&self, text: &Text) -> String {
        self.shown(text) + "\n\n"
    }

    fn command(&self, line: &str) -> String {
        // A fence ends only at a run of backticks as long as its own.
        let fence = "`".repeat(3 + line.matches('`').count());
        format!("{fence}text\n{line}\n{fence}\n\n")
    }

    fn facts(&self, facts: &[&Fact]) -> String {
        let items = facts
            .iter()
            .map(|fact| format!("- {}\n", self.shown(&fact.line(if fact.is_derived() { TERMS } else { usize::MAX }))))
            .join("");
        if items.is_empty() { items } else { items + "\n" }
    }

    fn blank_lines(&self, lines: usize) -> String {
        "&nbsp;\n\n".repeat(lines.div_ceil(2))
    }

    fn pane(&self, pane: &Pane) -> String {
        let title = format!("**{}**\n\n", self.shown(&pane.heading()));
        let Body::Table(table) = &pane.body else {
            return format!(
                "{title}```text\n{}\n```\n\n",
                still::on_paper(pane, PAGE_WIDTH + 40, self.theme, false).lines().join("\n")
            );
        };
        let (blocks, cut) = blocks(table, PAGE_WIDTH);
        let block = |rows: Vec<Vec<Cell>>| {
            let columns = rows.first().map_or(0, Vec::len);
            let mut lines =
                rows.iter().map(|row| format!("| {} |\n", row.iter().map(|cell| self.cell(cell)).join(" | ")));
            let head = if table.has_headings() { lines.next() } else { None };
            let head = head.unwrap_or_else(|| format!("|{}\n", " |".repeat(columns)));
            format!("{head}|{}\n{}\n", " --- |".repeat(columns), lines.join(""))
        };
        title + &blocks.into_iter().map(block).chain(cut.map(|cut| cut + "\n\n")).join("")
    }
}
