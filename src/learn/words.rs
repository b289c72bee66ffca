//! Parses the prose of a lesson or a glossary entry, and fills in its placeholders.

use itertools::Itertools;

use crate::text::{Text, sanitize_line};

/// Who wrote a text. A teacher's text is escaped when it is put into a document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Author {
    Us,
    Teacher,
}

impl Author {
    /// Text with no mathematics or placeholders in it.
    pub fn plain(self, words: &str) -> Text {
        let words = sanitize_line(words);
        if self == Author::Us || words.trim().is_empty() {
            return words.into();
        }
        // A quotation is trimmed when it is printed, so the spaces that part it from a formula stand outside it.
        let space = |is_there: bool| if is_there { " " } else { "" };
        Text::from(space(words.starts_with(' '))) + Text::quoted(words.trim()) + space(words.ends_with(' '))
    }

    /// A paragraph, with mathematics between dollar signs and the names of values in braces.
    pub fn paragraph(self, written: &str, value: &dyn Fn(&str) -> Result<Text, String>) -> Result<Text, String> {
        let written = sanitize_line(&written.split_whitespace().join(" "));
        if written.matches('$').count() % 2 == 1 {
            return Err("a `$` opens a formula that no `$` closes".into());
        }
        let mut text = Text::default();
        for (part, is_formula) in written.split('$').zip([false, true].into_iter().cycle()) {
            if let Some(sign) = part.chars().find(|&sign| is_formula && "\\%#&`~\"".contains(sign)) {
                return Err(format!("a formula cannot hold `{sign}`: it is not LaTeX, so write α, x^(10) and S_j"));
            }
            let braces = part.chars().filter(|c| "{}".contains(*c)).collect_vec();
            if braces.chunks(2).any(|pair| pair != ['{', '}']) {
                return Err("braces go in pairs round the name of a value, as in {S1}".into());
            }
            let pieces = part.split(['{', '}']).collect_vec();
            let values: Vec<Text> = pieces.iter().skip(1).step_by(2).map(|name| value(name.trim())).try_collect()?;
            text = if is_formula {
                text + Text::written(&format!("${part}$"), values)
            } else {
                let words = pieces.iter().step_by(2).map(|words| self.plain(words));
                words.interleave(values).fold(text, |text, more| text + more)
            };
        }
        Ok(text)
    }
}
