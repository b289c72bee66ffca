//! Helpers for English plurals and lists, and for making the user's text safe to show.

use super::{Span, Text};

impl Text {
    /// The text without some of its sentences. `is_unwanted` sees each one up to its first formula or value.
    pub fn without_sentences(&self, is_unwanted: impl Fn(&str) -> bool) -> Text {
        let (mut kept, mut is_dropping) = (Vec::new(), false);
        for span in &self.0 {
            let Span::Words(words) = span else {
                kept.extend((!is_dropping).then(|| span.clone()));
                continue;
            };
            let mut wanted = String::new();
            for part in words.split_inclusive(". ") {
                is_dropping |= is_unwanted(part);
                wanted += if is_dropping { "" } else { part };
                is_dropping &= !part.ends_with(". ");
            }
            kept.extend(Text::from(wanted).0);
        }
        Text(kept)
    }
}

/// "1 error", "2 errors".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "2", "2 and 3", "2, 3 and 5"; a long list is cut short.
pub fn listed(items: impl IntoIterator<Item = impl Into<Text>>) -> Text {
    const MOST: usize = 8;
    let mut items = items.into_iter();
    let mut shown: Vec<Text> = items.by_ref().take(MOST).map(Into::into).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_else(|| "none".into()),
        more => text!("{more} more"),
    };
    Text::joined([Text::joined(shown, ", "), last], " and ")
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

/// Whether a character could command a terminal, or reorder a line.
pub fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The reader's text, with nothing in it that could command a terminal or reorder a line.
pub fn sanitize(text: &str) -> String {
    let safe = |c: char| match c {
        '\n' => c,
        '\t' => ' ',
        _ if is_control(c) => '\u{FFFD}',
        _ => c,
    };
    text.chars().filter(|&c| c != '\r').map(safe).collect()
}

/// The reader's text on one line.
pub fn sanitize_line(text: &str) -> String {
    sanitize(text).replace('\n', " ")
}
