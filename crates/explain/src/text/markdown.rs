//! Printing as Markdown, with mathematics as GitHub and Pandoc read it.

use itertools::Itertools;

use super::{Printer, Span, Text};

impl Text {
    pub fn markdown(&self, printer: Printer) -> String {
        let ours = |words: &str| escaped(&printer.words(words), |c| "\\`*_[]|#~$".contains(c));
        let theirs = |line: &str| escaped(line.trim(), |c| c.is_ascii_punctuation() && !",;'\"?".contains(c));
        let span = |span: &Span| match span {
            Span::Words(words) => ours(words),
            Span::Figure(number) => number.clone(),
            Span::Quoted(words) => printer.words(words).lines().map(theirs).join("\n"),
            // A formula that is empty or ends in a space is not one in Markdown.
            Span::Math(math) => match math.latex(printer.letters, "").trim() {
                "" => String::new(),
                formula => format!("${}$", formula.replace("< ", "\\lt ").replace('>', "\\gt ").trim_end()),
            },
        };
        self.0.iter().map(span).collect()
    }
}

/// Every ASCII punctuation mark can be escaped, and then none is markup, HTML or a link.
fn escaped(text: &str, is_special: impl Fn(char) -> bool) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        _ if is_special(c) => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
