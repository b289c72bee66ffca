//! Styles. Text and lines use the terminal's own sixteen colours, so that light backgrounds work too.

use ratatui::style::{Color, Style};
use unicode_width::UnicodeWidthStr;

use crate::scene::Tone;
use crate::scene::figure::Paint;
use crate::text::{Letters, Printer, Text};

/// Colours from the table of 256 that xterm introduced: from dark indigo to pale blue, and from green to yellow.
pub const HEAT: [u8; Paint::HOTTEST as usize + 1] = [17, 18, 19, 61, 62, 69, 111, 189];
pub const DOUBT: [u8; Paint::MOST_DOUBT as usize + 1] = [22, 28, 70, 106, 142, 184];

/// The colours of text on the low levels of heat, and on the high ones.
pub const ON_HEAT: [u8; 2] = [255, 232];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    /// No colour is set at all. Under NO_COLOR crossterm writes each colour as a reset, which also clears bold.
    None,
    Sixteen,
    /// Heat maps have colours of their own, and not shades of one.
    Many,
}

/// What lines and fills are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surface {
    /// Box-drawing characters, blocks and braille, as in a terminal.
    Characters,
    /// Real lines and fills, as in SVG, TikZ and GIFs.
    Vectors,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    pub colours: Colours,
    pub surface: Surface,
    pub ascii: bool,
    /// Whether ASCII was chosen only because the terminal has no Unicode. Files then still use Unicode.
    pub is_ascii_by_locale: bool,
    /// Whether a step shows what it moves, for a moment.
    pub has_motion: bool,
    pub letters: Letters,
}

/// How a paint is shown in characters.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    Blank,
    Colour(Color),
    Pattern(char, Style),
}

impl Default for Theme {
    fn default() -> Theme {
        Theme {
            colours: Colours::Many,
            surface: Surface::Characters,
            ascii: false,
            is_ascii_by_locale: false,
            has_motion: true,
            letters: Letters::default(),
        }
    }
}

/// The one colour that a tone has everywhere.
pub fn colour_of(tone: Tone) -> Color {
    match tone {
        Tone::Faint => Color::DarkGray,
        Tone::Plain => Color::Reset,
        Tone::Marked => Color::Magenta,
        Tone::Erased => Color::Yellow,
        Tone::Active => Color::Cyan,
        Tone::Good => Color::Green,
        Tone::Bad => Color::Red,
    }
}

/// The colour of a paint where there are many colours. The background and the tints have none of their own.
pub fn fill_colour(paint: Paint) -> Option<Color> {
    Some(match paint {
        Paint::Paper | Paint::Tint(_) => return None,
        Paint::Solid(tone) => colour_of(tone),
        Paint::Heat(level) => Color::Indexed(HEAT[usize::from(level)]),
        Paint::Doubt(level) => Color::Indexed(DOUBT[usize::from(level)]),
        Paint::Module { tone, is_dark } => {
            let [light, dark] = match tone {
                Tone::Faint | Tone::Plain => [231, 16],
                Tone::Marked => [225, 53],
                Tone::Erased => [229, 136],
                Tone::Active => [159, 31],
                Tone::Good => [157, 28],
                Tone::Bad => [217, 124],
            };
            Color::Indexed(if is_dark { dark } else { light })
        }
    })
}

impl Theme {
    /// The same theme, for output that is not read in this terminal.
    pub fn for_files(self) -> Theme {
        Theme { ascii: self.ascii && !self.is_ascii_by_locale, is_ascii_by_locale: false, ..self }
    }

    /// The same theme, for a format that draws real lines in any colour.
    pub fn for_vectors(self) -> Theme {
        Theme { colours: Colours::Many, surface: Surface::Vectors, ..self }
    }

    pub fn without_colour(self) -> Theme {
        Theme { colours: Colours::None, ..self }
    }

    pub fn has_colour(self) -> bool {
        self.colours != Colours::None
    }

    /// How many areas of different paint can be told apart in one character cell, across and down.
    pub fn pixels(self) -> (usize, usize) {
        match self.surface {
            Surface::Vectors => (4, 8),
            // Half blocks need two colours in a cell.
            Surface::Characters if self.has_colour() && !self.ascii => (1, 2),
            Surface::Characters => (1, 1),
        }
    }

    /// For the value that a step has just made.
    pub fn accent(self) -> Style {
        self.tone(Tone::Active).bold()
    }

    pub fn faint(self) -> Style {
        self.tone(Tone::Faint)
    }

    pub fn tone(self, tone: Tone) -> Style {
        match tone {
            Tone::Plain => Style::new(),
            _ if self.has_colour() => Style::new().fg(colour_of(tone)),
            Tone::Faint => Style::new().dim(),
            Tone::Bad => Style::new().italic(),
            _ => Style::new().bold(),
        }
    }

    pub fn look(self, paint: Paint) -> Look {
        let can_fill = self.pixels().1 > 1;
        let pattern =
            |unicode: char, ascii: char, style: Style| Look::Pattern(if self.ascii { ascii } else { unicode }, style);
        let shade = |level: usize, colour: Color| {
            let style = if self.has_colour() { Style::new().fg(colour) } else { Style::new() };
            pattern(['·', '░', '▒', '▓'][level], ['.', ':', '+', '%'][level], style)
        };
        match (paint, fill_colour(paint)) {
            (Paint::Tint(tone), _) => pattern('░', if tone > Tone::Plain { ':' } else { '.' }, self.tone(tone)),
            (_, None) => Look::Blank,
            (Paint::Solid(_), Some(colour)) if can_fill => Look::Colour(colour),
            (_, Some(colour)) if can_fill && self.colours == Colours::Many => Look::Colour(colour),
            (Paint::Heat(level), _) => shade(usize::from(level) / 2, Color::Blue),
            (Paint::Doubt(level), _) => {
                shade(usize::from(level).div_ceil(2), if level < 3 { Color::Green } else { Color::Yellow })
            }
            (Paint::Module { tone, is_dark }, _) if can_fill => Look::Colour(match is_dark {
                true if tone <= Tone::Plain => Color::Black,
                true => colour_of(tone),
                false if tone <= Tone::Plain => Color::White,
                false => Color::Gray,
            }),
            // Without colour each tone has a character of its own. They are listed in the order of the tones.
            (Paint::Module { tone, is_dark: false }, _) => {
                Look::Pattern([' ', ' ', ':', '?', '+', 'o', 'x'][tone as usize], self.tone(tone))
            }
            (Paint::Module { tone, .. } | Paint::Solid(tone), _) => pattern(
                ['▒', '█', '▓', '?', '█', '@', 'X'][tone as usize],
                ['=', '#', '%', '?', '#', '@', 'X'][tone as usize],
                self.tone(tone),
            ),
            (Paint::Paper, _) => Look::Blank,
        }
    }

    /// The style of text that stands on a paint, unless it keeps its own.
    pub fn text_on(self, paint: Paint) -> Option<Style> {
        match (paint, self.look(paint)) {
            (Paint::Solid(tone), _) => Some(self.tone(tone).bold().reversed()),
            (_, Look::Colour(ground)) => {
                let ink = match paint {
                    Paint::Heat(level) => ON_HEAT[usize::from(level >= 6)],
                    Paint::Doubt(2..) | Paint::Module { is_dark: false, .. } => 16,
                    _ => 231,
                };
                Some(Style::new().fg(Color::Indexed(ink)).bg(ground))
            }
            _ => None,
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
