//! Cuts an expression into tokens, whether it was typed, copied from a page or written in LaTeX.

use std::num::IntErrorKind;

use super::verilog::Literal;
use super::{Mistake, Piece, hex, integer};
use crate::text::{GREEK, lowered, subscript_digit, superscript_digit};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Number(u64),
    /// A letter, with the digits that follow it directly: an exponent that has lost its height in copying.
    Letter(char, Option<u64>),
    /// A name that the reader's lookup knows.
    Known(String),
    Superscript(i64),
    Operator(char),
    Open,
    Close,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub piece: Piece<'a>,
}

pub fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '—' | '‐' | '‑')
}

/// `radix` is that of numbers with no prefix, exponents aside.
pub fn tokens<'a>(source: Piece<'a>, radix: u32, is_known: &dyn Fn(&str) -> bool) -> Result<Vec<Token<'a>>, Mistake> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut rest = source.trimmed();
    let has_dollars = hex::has_dollar_marks(source.text);
    while !rest.text.is_empty() {
        let mut earlier = tokens.iter().rev().take(3).map(|token| &token.kind);
        let in_exponent =
            earlier.find(|kind| !matches!(kind, Kind::Open | Kind::Operator('-'))) == Some(&Kind::Operator('^'));
        let (kind, length) = match assembler_number(rest, has_dollars).filter(|word| !is_known(word.text)) {
            Some(word) => (Some(Kind::Number(integer(word)?)), word.text.len()),
            None => token(rest, if in_exponent { 10 } else { radix }, is_known)?,
        };
        tokens.extend(kind.map(|kind| Token { kind, piece: rest.slice(0..length) }));
        rest = rest.after(length).trimmed();
    }
    Ok(tokens)
}

/// The `68h`, `$68` or `8'h68` that a text starts with.
fn assembler_number(rest: Piece<'_>, has_dollars: bool) -> Option<Piece<'_>> {
    let word = run(rest.text, |c| c.is_ascii_alphanumeric() || "'_".contains(c));
    if Literal::read(word).is_some() {
        return Some(rest.slice(0..word.len()));
    }
    let dollar = usize::from(has_dollars && rest.text.starts_with('$'));
    let end = dollar + run(&rest.text[dollar..], |c| c.is_ascii_hexdigit()).len();
    let has_suffix = dollar == 0 && matches!(run(&rest.text[end..], |c| matches!(c, 'h' | 'H')), "h" | "H");
    (end > dollar && (dollar == 1 || has_suffix)).then(|| rest.slice(0..end + usize::from(has_suffix)))
}

/// Among hex digits, a lone `a` is still α.
fn is_alpha(text: &str) -> bool {
    text.strip_prefix('a').is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_hexdigit()))
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

fn token(rest: Piece, radix: u32, is_known: &dyn Fn(&str) -> bool) -> Result<(Option<Kind>, usize), Mistake> {
    let Some(first) = rest.text.chars().next() else { return Ok((None, 0)) };
    let one = first.len_utf8();
    if first.is_alphabetic()
        && let Some(found) = name(rest.text, is_known)
    {
        return Ok((Some(found.0), found.1));
    }
    let kind = match first {
        _ if first.is_digit(radix.max(10)) && !is_alpha(rest.text) => return number(rest, radix),
        _ if superscript_digit(first).is_some() || first == '⁻' => {
            let raised = run(rest.text, |c| superscript_digit(c).is_some() || c == '⁻');
            let digits: String = raised.chars().map(|c| superscript_digit(c).unwrap_or('-')).collect();
            let exponent =
                digits.parse().map_err(|_| rest.slice(0..raised.len()).mistake("this exponent cannot be read"))?;
            return Ok((Some(Kind::Superscript(exponent)), raised.len()));
        }
        _ if first.is_alphabetic() => {
            let digits = run(&rest.text[one..], |c| c.is_ascii_digit());
            let letter = if matches!(first, '𝛼' | 'ɑ' | '𝜶') {
                'α'
            } else if first == '𝑥' {
                'x'
            } else {
                first
            };
            let exponent = (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX));
            return Ok((Some(Kind::Letter(letter, exponent)), one + digits.len()));
        }
        '\\' => return command(rest),
        '*' if rest.text.starts_with("**") => return Ok((Some(Kind::Operator('^')), 2)),
        '*' | '·' | '⋅' | '×' => Kind::Operator('*'),
        '+' | '⊕' => Kind::Operator('+'),
        _ if is_minus(first) => Kind::Operator('-'),
        '/' | '^' | '%' => Kind::Operator(first),
        '\'' | '′' => Kind::Operator('\''),
        '(' | '{' | '[' => Kind::Open,
        ')' | '}' | ']' => Kind::Close,
        '$' | '~' => return Ok((None, 1)),
        _ => return Err(rest.slice(0..one).mistake(format!("`{first}` has no meaning here"))),
    };
    Ok((Some(kind), one))
}

/// A whole word: `mod`, the name of a Greek letter, or a known name such as `S2` or `r[1]`.
fn name(text: &str, is_known: &dyn Fn(&str) -> bool) -> Option<(Kind, usize)> {
    let word = run(text, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_' || subscript_digit(c).is_some());
    let indexed = text[word.len()..].starts_with('[').then(|| text.find(']').map(|end| &text[..=end])).flatten();
    if let Some(known) =
        indexed.into_iter().chain([word]).find(|name| name.chars().count() > 1 && is_known(&lowered(name)))
    {
        return Some((Kind::Known(lowered(known)), known.len()));
    }
    let letters = run(text, |c| c.is_ascii_alphabetic());
    let kind = match letters {
        "mod" => Kind::Operator('%'),
        "div" => Kind::Operator('÷'),
        _ => Kind::Letter(GREEK.iter().find(|(_, name)| *name == letters)?.0, None),
    };
    Some((kind, letters.len()))
}

fn command(rest: Piece) -> Result<(Option<Kind>, usize), Mistake> {
    let word = run(&rest.text[1..], |c| c.is_ascii_alphabetic());
    let kind = match (word, GREEK.iter().find(|(_, name)| *name == word)) {
        (_, Some(&(letter, _))) => Some(Kind::Letter(letter, None)),
        ("cdot" | "times", _) => Some(Kind::Operator('*')),
        ("oplus", _) => Some(Kind::Operator('+')),
        ("left" | "right" | "quad" | "qquad" | "mathrm" | "mathit" | "mathbf", _) => None,
        ("", _) if rest.text[1..].starts_with([',', ';', '!', ' ']) => return Ok((None, 2)),
        _ => return Err(rest.slice(0..1 + word.len()).mistake("this LaTeX command is not understood")),
    };
    Ok((kind, 1 + word.len()))
}

fn number(rest: Piece, radix: u32) -> Result<(Option<Kind>, usize), Mistake> {
    let prefixes = [("0x", 16), ("0X", 16), ("0b", 2), ("0o", 8)].into_iter();
    let mut prefixed = prefixes.filter(|&(prefix, radix)| {
        rest.text.strip_prefix(prefix).is_some_and(|t| t.starts_with(|c: char| c.is_digit(radix)))
    });
    let (skip, radix) = prefixed.next().map_or((0, radix), |(prefix, radix)| (prefix.len(), radix));
    let digits = run(&rest.text[skip..], |c| c.is_digit(radix.max(10)) || c == '_');
    let piece = rest.slice(0..skip + digits.len());
    let value = u64::from_str_radix(&digits.replace('_', ""), radix).map_err(|error| match error.kind() {
        IntErrorKind::PosOverflow => piece.mistake("this number is too large"),
        _ => piece.mistake(format!("expected a number in base {radix}")),
    })?;
    Ok((Some(Kind::Number(value)), piece.text.len()))
}
