//! Printing for a terminal, in Unicode or in ASCII.

use std::fmt;

use super::glyphs::{SUBSCRIPTS, SUPERSCRIPTS, spelled};
use super::{Letters, Math, Span, Text, ascii};

/// Many fonts have no raised minus sign, but all have a macron. Few have lowered letters, so those go in brackets.
const RAISED: [&str; 2] = ["+-()abcdefghijklmnoprstuvwxyzT", "⁺¯⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵀ"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Printer {
    pub ascii: bool,
    pub letters: Letters,
}

impl Printer {
    pub const ASCII: Printer = Printer { ascii: true, letters: Letters::NAMED[0].1 };

    pub fn text(self, text: &Text) -> String {
        self.spans(text, |math| self.math(math))
    }

    /// For wrapping: the spaces in a short formula will not break.
    pub fn prose(self, text: &Text) -> String {
        const LONGEST_UNBROKEN: usize = 24;
        self.spans(text, |math| match self.math(math) {
            short if short.chars().count() <= LONGEST_UNBROKEN => short.replace(' ', "\u{A0}"),
            long => long,
        })
    }

    /// Words with no mathematics in them.
    pub fn words(self, words: &str) -> String {
        if self.ascii { ascii(words) } else { words.into() }
    }

    fn spans(self, text: &Text, formula: impl Fn(&Math) -> String) -> String {
        let span = |span: &Span| match span {
            Span::Words(words) => self.words(words),
            Span::Figure(words) | Span::Quoted(words) => self.words(words),
            Span::Math(math) => formula(math),
        };
        text.0.iter().map(span).collect()
    }

    pub fn math(self, math: &Math) -> String {
        let mut out = String::new();
        self.write(math, &mut out);
        out
    }

    fn write(self, math: &Math, out: &mut String) {
        match math {
            Math::Number(digits) => out.push_str(digits),
            Math::Letter(c) | Math::Sign(c) if self.ascii && !c.is_ascii() => out.push_str(spelled(*c)),
            Math::Letter(c) | Math::Sign(c) => out.push(*c),
            Math::Symbol(role) => self.write(&Math::Letter(self.letters.of(*role)), out),
            Math::Word(word) => out.push_str(&self.words(word)),
            Math::Space => out.push(' '),
            Math::Row(items) => {
                for (i, item) in items.iter().enumerate() {
                    out.extend((self.ascii && i > 0 && would_merge(&items[i - 1], item)).then_some(' '));
                    self.write(item, out);
                }
            }
            Math::Raised(parts) => {
                self.write(&parts[0], out);
                self.exponent(&parts[1], out);
            }
            Math::Lowered(parts) => {
                self.write(&parts[0], out);
                match &parts[1] {
                    Math::Number(digits) => out.extend(digits.chars().map(|c| self.small(c, SUBSCRIPTS))),
                    index => self.write(&Math::Bracketed(['[', ']'], Box::new(index.clone())), out),
                }
            }
            Math::Bracketed([open, close], inner) => {
                out.push(*open);
                self.write(inner, out);
                out.push(*close);
            }
        }
    }

    fn small(self, digit: char, digits: [char; 10]) -> char {
        match digit.to_digit(10) {
            Some(value) if !self.ascii => digits[value as usize],
            _ => digit,
        }
    }

    fn exponent(self, exponent: &Math, out: &mut String) {
        let raise = |c: char| match c {
            '0'..='9' => Some(self.small(c, SUPERSCRIPTS)),
            _ => RAISED[1].chars().nth(RAISED[0].find(c)?),
        };
        if let (Math::Number(digits), false) = (exponent, self.ascii)
            && digits.bytes().all(|byte| byte.is_ascii_digit())
        {
            return digits.chars().for_each(|digit| out.push(self.small(digit, SUPERSCRIPTS)));
        }
        let level = self.math(&exponent.tight());
        match level.chars().map(raise).collect::<Option<String>>() {
            Some(raised) if !self.ascii => out.push_str(&raised),
            _ if exponent.items().len() == 1 => out.extend(["^", &level]),
            _ => out.extend(["^(", &level, ")"]),
        }
    }
}

/// For messages, which are in the usual letters.
impl fmt::Display for Math {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&Printer::default().math(self))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.plain())
    }
}

/// Whether two factors would read as one word in ASCII, as α⁵ and x would.
fn would_merge(before: &Math, after: &Math) -> bool {
    let is_spelled = match before {
        Math::Letter(c) => !c.is_ascii(),
        Math::Symbol(_) | Math::Raised(_) | Math::Sign('Σ' | '∏') => true,
        _ => false,
    };
    is_spelled
        && matches!(after, Math::Letter(_) | Math::Symbol(_) | Math::Word(_) | Math::Raised(_) | Math::Lowered(_))
}
