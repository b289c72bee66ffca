//! Our Unicode mathematics, as LaTeX.

use std::iter::Peekable;
use std::str::Chars;

use itertools::Itertools;

use crate::notation::text::{GREEK, subscript_digit, superscript_digit};

/// The digits of a long word between two places where a line may break.
const UNBROKEN: usize = 16;

pub fn symbol(c: char) -> Option<String> {
    let command = match c {
        'Σ' => "sum",
        '∏' => "prod",
        '∞' => "infty",
        '·' => "cdot",
        '×' => "times",
        '…' => "dots",
        '≤' => "le",
        '≥' => "ge",
        '≠' => "ne",
        '≈' => "approx",
        '≡' => "equiv",
        '∈' => "in",
        '±' => "pm",
        '⊕' => "oplus",
        '→' | '▶' => "rightarrow",
        '←' | '◀' => "leftarrow",
        '↑' | '▲' => "uparrow",
        '↓' | '▼' => "downarrow",
        '■' | '█' => "blacksquare",
        '□' => "square",
        '●' => "bullet",
        'ĉ' => "hat c",
        '|' => "mid",
        _ => GREEK.iter().find(|(letter, _)| *letter == c)?.1,
    };
    Some(format!("\\{command} "))
}

/// Whether letters make a word or a byte in hex, and not a product of variables.
fn is_upright(letters: &str) -> bool {
    match letters.len() {
        1 => false,
        2 => ["GF", "wt", "no"].contains(&letters) || letters.bytes().all(|letter| (b'A'..=b'F').contains(&letter)),
        _ => letters != "icx",
    }
}

fn word(letters: String) -> String {
    match letters.as_str() {
        "mod" | "div" => format!("\\mathbin{{\\mathrm{{{letters}}}}}"),
        _ if is_upright(&letters) => format!("\\mathrm{{{letters}}}"),
        _ => letters,
    }
}

/// The number in hex that starts at `c`, if it has both digits and letters, which would otherwise lean.
fn hex_number(previous: char, c: char, rest: &Peekable<Chars>) -> Option<String> {
    let is_digit = |c: &char| c.is_ascii_digit() || ('A'..='F').contains(c);
    let digits: String = [c].into_iter().chain(rest.clone().take(4)).take_while(is_digit).collect();
    let is_mixed = digits.contains(char::is_numeric) && digits.contains(char::is_alphabetic);
    (is_mixed && !previous.is_ascii_alphanumeric()).then_some(digits)
}

/// What follows `^` or `_`.
fn script(mark: char, letters: &mut Peekable<Chars>) -> String {
    match letters.next_if_eq(&'(') {
        Some(_) => letters.by_ref().take_while(|&c| c != ')').collect(),
        None if mark == '_' => letters.peeking_take_while(char::is_ascii_alphanumeric).collect(),
        None => letters.next().into_iter().collect(),
    }
}

/// `breakable` is put wherever a long word or vector may be broken.
pub fn formula(text: &str, breakable: &str) -> String {
    const SPACED: &str = "+-=<>≤≥·×";
    let mut out = String::new();
    let mut letters = text.trim().chars().peekable();
    let mut previous = ' ';
    while let Some(c) = letters.next() {
        let is_spaced =
            SPACED.contains(previous) || letters.peek().is_some_and(|&next| SPACED.contains(next) || next == ' ');
        if let Some(digits) = hex_number(previous, c, &letters) {
            out += &format!("\\mathrm{{{digits}}}");
            previous = letters.nth(digits.len() - 2).unwrap_or(c);
            continue;
        }
        let mut run = |belongs: fn(char) -> Option<char>| {
            let rest = letters.peeking_take_while(|&c| belongs(c).is_some());
            String::from_iter([c].into_iter().chain(rest).filter_map(belongs))
        };
        let scripted = |mark: char, script: String| format!("{}{mark}{{{script}}}", anchor(&out, mark));
        let written = match c {
            _ if superscript_digit(c).is_some() => scripted('^', run(superscript_digit)),
            _ if subscript_digit(c).is_some() => scripted('_', run(subscript_digit)),
            '0'..='9' => {
                let digits = run(|c| c.is_ascii_digit().then_some(c));
                digits.as_bytes().chunks(UNBROKEN).map(String::from_utf8_lossy).join(breakable)
            }
            'a'..='z' | 'A'..='Z' => word(run(|c| c.is_ascii_alphabetic().then_some(c))),
            '^' | '_' => scripted(c, formula(&script(c, &mut letters), "")),
            ' ' if !is_spaced => format!("\\ {breakable}"),
            '′' => format!("{}'", anchor(&out, '^')),
            // In Markdown these would start HTML.
            '<' if breakable.is_empty() => "\\lt ".into(),
            '>' if breakable.is_empty() => "\\gt ".into(),
            '*' => "\\ast ".into(),
            '#' | '%' | '&' | '{' | '}' => format!("\\{c}"),
            ' '..='}' if !"\\|$".contains(c) => c.into(),
            _ => symbol(c).unwrap_or_else(|| "?".into()),
        };
        out += &written;
        previous = c;
    }
    // A formula that ends in a space is not one in Markdown.
    if out.trim().is_empty() { "{}".into() } else { out.trim_end().trim_end_matches('\\').into() }
}

/// An empty group, where a script would otherwise be the second of its kind on one letter.
fn anchor(out: &str, script: char) -> &'static str {
    let last = out.strip_suffix('}').and_then(|body| body.rfind('{')).map(|open| &out[..open]);
    if out.is_empty() || last.is_some_and(|before| before.ends_with(script)) { "{}" } else { "" }
}
