//! Our Unicode mathematics, as LaTeX.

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

/// `breakable` is put wherever a long word or vector may be broken.
pub fn formula(text: &str, breakable: &str) -> String {
    let mut out = String::new();
    let mut letters = text.trim().chars().peekable();
    let mut previous = ' ';
    while let Some(c) = letters.next() {
        let mut run = |belongs: fn(char) -> Option<char>| {
            belongs(c)
                .into_iter()
                .chain(letters.peeking_take_while(|&c| belongs(c).is_some()).filter_map(belongs))
                .collect::<String>()
        };
        match c {
            _ if superscript_digit(c).is_some() => {
                out += &format!("{}^{{{}}}", anchor(&out, '^'), run(superscript_digit))
            }
            _ if subscript_digit(c).is_some() => out += &format!("{}_{{{}}}", anchor(&out, '_'), run(subscript_digit)),
            '0'..='9' => {
                out += &run(|c| c.is_ascii_digit().then_some(c))
                    .chars()
                    .chunks(UNBROKEN)
                    .into_iter()
                    .map(String::from_iter)
                    .join(breakable)
            }
            'a'..='z' | 'A'..='Z' => match run(|c| c.is_ascii_alphabetic().then_some(c)).as_str() {
                word @ ("mod" | "div") => out += &format!("\\mathbin{{\\mathrm{{{word}}}}}"),
                word if word.len() > 2 && word != "icx"
                    || ["GF", "wt", "no"].contains(&word)
                    || word.len() == 2 && word.bytes().all(|b| (b'A'..=b'F').contains(&b)) =>
                {
                    out += &format!("\\mathrm{{{word}}}")
                }
                word => out += word,
            },
            '^' | '_' => {
                let script: String = match letters.next_if_eq(&'(') {
                    Some(_) => letters.by_ref().take_while(|&c| c != ')').collect(),
                    None if c == '_' => letters.peeking_take_while(char::is_ascii_alphanumeric).collect(),
                    None => letters.next().into_iter().collect(),
                };
                out += &format!("{}{c}{{{}}}", anchor(&out, c), formula(&script, ""));
            }
            ' ' if "+-=<>≤≥·×".contains(previous)
                || letters.peek().is_some_and(|next| "+-=<>≤≥·× ".contains(*next)) =>
            {
                out.push(' ')
            }
            ' ' => out += &format!("\\ {breakable}"),
            '′' => out += &format!("{}'", anchor(&out, '^')),
            '<' => out += if breakable.is_empty() { "\\lt " } else { "<" },
            '>' => out += if breakable.is_empty() { "\\gt " } else { ">" },
            '*' => out += "\\ast ",
            '#' | '%' | '&' | '{' | '}' => out += &format!("\\{c}"),
            _ if c.is_ascii_graphic() && !"\\~|$".contains(c) => out.push(c),
            _ => out += &symbol(c).unwrap_or_else(|| "?".into()),
        }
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
