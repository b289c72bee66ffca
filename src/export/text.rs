//! The worked solution as plain text, with the screen's own panes.

use itertools::Itertools;

use super::document::{Markup, TERMS};

use crate::draw::painter::{width, wrap};
use crate::draw::panes::explanation::fact_lines;
use crate::draw::still;
use crate::draw::theme::Theme;
use crate::scene::{Fact, Pane};
use crate::text::Text;

pub struct Plain {
    pub theme: Theme,
    pub width: usize,
}

impl Markup for Plain {
    fn heading(&self, level: usize, text: &Text) -> String {
        let text = self.theme.print(text);
        match ["=", "-"].get(level) {
            Some(rule) => format!("{text}\n{}\n\n", rule.repeat(width(&text).min(self.width))),
            None => text + "\n",
        }
    }

    fn paragraph(&self, text: &Text) -> String {
        let text = self.theme.prose(text);
        wrap(&text, self.width.saturating_sub(2), "").iter().map(|line| format!("  {line}\n")).join("") + "\n"
    }

    fn facts(&self, facts: &[&Fact]) -> String {
        // A value with no working is a result, and is given whole.
        let lines = facts.iter().flat_map(|fact| {
            fact_lines(
                fact,
                if fact.is_derived() { TERMS } else { usize::MAX },
                true,
                self.width.saturating_sub(4),
                self.theme,
            )
        });
        lines.map(|line| format!("    {}\n", line.iter().map(|(text, _)| text).join("").trim_end())).join("")
    }

    fn command(&self, line: &str) -> String {
        format!("  {}\n\n", self.theme.words(line))
    }

    fn pane(&self, pane: &Pane) -> String {
        let mut lines = still::on_paper(pane, self.width, self.theme, true).lines();
        // The room that a pane keeps for rows to come is of no use on paper.
        while lines.len() > 3 && lines[lines.len() - 2].trim_matches(['│', '|', ' ']).is_empty() {
            lines.remove(lines.len() - 2);
        }
        lines.iter().map(|line| format!("{line}\n")).join("") + "\n"
    }
}
