//! Documents for pdflatex, on paper or on Beamer's slides, with their figures in TikZ.

mod figure;
mod slide;
mod table;
#[cfg(test)]
mod tests;

pub use figure::document as figure_document;
use itertools::Itertools;

use crate::export::document::{Markup, TERMS};
use crate::scene::{Fact, Pane, Scene};
use crate::text::{Letters, Text};

pub struct Latex {
    pub letters: Letters,
    pub medium: Medium,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Paper,
    Slides,
}

impl Medium {
    /// The width and the height that a figure may take.
    fn room_mm(self) -> (f64, f64) {
        match self {
            Medium::Paper => (165.0, 222.0),
            Medium::Slides => (146.0, 66.0),
        }
    }
}

impl Markup for Latex {
    fn open(&self) -> String {
        let class = match self.medium {
            Medium::Paper => include_str!("paper.tex"),
            Medium::Slides => include_str!("slides.tex"),
        };
        [class, include_str!("preamble.tex")].concat()
    }

    fn close(&self) -> String {
        "\\end{document}\n".into()
    }

    fn heading(&self, level: usize, text: &Text) -> String {
        let text = text.latex(self.letters);
        match (self.medium, level) {
            (Medium::Paper, _) => format!("\\{}section*{{{text}}}\n", "sub".repeat(level)),
            (Medium::Slides, 0 | 1) => format!("\\renewcommand{{\\stage}}{{{text}}}\n"),
            (Medium::Slides, _) => format!("\\structure{{{text}}}\\par\\nopagebreak\n"),
        }
    }

    fn paragraph(&self, text: &Text) -> String {
        text.latex(self.letters) + "\n\n"
    }

    fn facts(&self, facts: &[&Fact]) -> String {
        /// TeX limits the length of an input line.
        const LONGEST_LINE: usize = 10_000;
        let line = |fact: &Fact| {
            let line = fact.line(if fact.is_derived() { TERMS } else { usize::MAX }).latex(self.letters);
            if line.len() > LONGEST_LINE { line.replace("\\allowbreak ", "\\allowbreak%\n") } else { line }
        };
        facts.iter().map(|fact| format!("\\working{{{}}}\n", line(fact))).join("")
    }

    fn results(&self, facts: &[&Fact]) -> String {
        const HALF_LINE: usize = 50;
        let are_short = facts.iter().all(|fact| fact.line(TERMS).plain().chars().count() <= HALF_LINE);
        match self.facts(facts) {
            lines if are_short && facts.len() > 4 && self.medium == Medium::Paper => {
                format!("\\begin{{multicols}}{{2}}\n{lines}\\end{{multicols}}\n")
            }
            lines => lines,
        }
    }

    fn pane(&self, pane: &Pane) -> String {
        let Latex { letters, medium } = *self;
        let parts = match pane.table() {
            Some(rows) => table::table(rows, letters, medium),
            None => figure::of_pane(pane, letters, medium),
        };
        let heading = format!("\\exhibit{{{}}}\n", pane.heading().latex(letters));
        match medium {
            Medium::Paper => heading + &parts.concat(),
            Medium::Slides => parts
                .iter()
                .map(|part| format!("\\begin{{frame}}{{\\stage}}\n{heading}{part}\\end{{frame}}\n"))
                .join(""),
        }
    }

    fn slide(&self, scene: &Scene) -> String {
        slide::of(scene, self.letters)
    }

    fn beside(&self, pane: &Pane) -> Option<[String; 2]> {
        let small =
            pane.table().filter(|rows| self.medium == Medium::Paper && table::is_small(rows, &pane.heading()))?;
        let (heading, body) =
            (pane.heading().latex(self.letters), table::table(small, self.letters, self.medium).concat());
        Some([format!("\\begin{{beside}}{{{heading}}}{{{}}}\n", body.trim_end()), "\\end{beside}\n\n".into()])
    }

    fn around_prose(&self) -> [&'static str; 2] {
        match self.medium {
            Medium::Paper => ["", ""],
            Medium::Slides => {
                ["\\begin{frame}[allowframebreaks]{\\stage}\\setlength{\\parskip}{4pt}\n", "\\end{frame}\n"]
            }
        }
    }

    fn blank_lines(&self, lines: usize) -> String {
        if self.medium == Medium::Paper {
            format!("\\nopagebreak\\rule{{0pt}}{{{}mm}}\n\n", 6 * lines)
        } else {
            String::new()
        }
    }

    fn new_page(&self) -> String {
        if self.medium == Medium::Paper { "\\clearpage\n".into() } else { String::new() }
    }
}
