//! Styles, from the terminal's own sixteen colours so that light backgrounds work too.

use ratatui::style::{Color, Style};
use unicode_width::UnicodeWidthStr;

use crate::scene::Tone;
use crate::text::{Letters, Printer, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    /// If false, no colour is set at all. Under NO_COLOR crossterm writes each colour as a reset, which also clears
    /// bold.
    pub colour: bool,
    pub ascii: bool,
    /// Whether ASCII was chosen only because the terminal has no Unicode. Files then still use Unicode.
    pub is_ascii_by_locale: bool,
    pub letters: Letters,
}

impl Default for Theme {
    fn default() -> Theme {
        Theme { colour: true, ascii: false, is_ascii_by_locale: false, letters: Letters::default() }
    }
}

impl Theme {
    /// The same theme, for output that is not read in this terminal.
    pub fn for_files(self) -> Theme {
        Theme { ascii: self.ascii && !self.is_ascii_by_locale, is_ascii_by_locale: false, ..self }
    }

    fn coloured(self, colour: Color, otherwise: Style) -> Style {
        if self.colour { Style::new().fg(colour) } else { otherwise }
    }

    /// For the value that a step has just made.
    pub fn accent(self) -> Style {
        self.coloured(Color::Cyan, Style::new()).bold()
    }

    pub fn faint(self) -> Style {
        self.tone(Tone::Faint)
    }

    pub fn tone(self, tone: Tone) -> Style {
        match tone {
            Tone::Faint => self.coloured(Color::DarkGray, Style::new().dim()),
            Tone::Plain => Style::new(),
            Tone::Marked => self.coloured(Color::Magenta, Style::new().bold()),
            Tone::Good => self.coloured(Color::Green, Style::new().bold()),
            Tone::Bad => self.coloured(Color::Red, Style::new().italic()),
        }
    }

    pub fn printer(self) -> Printer {
        Printer { ascii: self.ascii, letters: self.letters }
    }

    pub fn print(self, text: &Text) -> String {
        self.printer().text(text)
    }

    pub fn width(self, text: &Text) -> usize {
        self.print(text).width()
    }

    /// Prints a text that is going to be wrapped. The spaces in a short formula become non-breaking.
    pub fn prose(self, text: &Text) -> String {
        self.printer().prose(text)
    }

    /// Prints a string that has no mathematics in it.
    pub fn words(self, words: &str) -> String {
        self.printer().words(words)
    }
}
