//! Cuts an expression into tokens, whether it was typed, copied from a page or written in LaTeX.

use std::num::IntErrorKind;

use super::verilog::VerilogLiteral;
use super::{ParseError, TextSlice, hex, integer};
use crate::text::{GREEK, lowered, subscript_digit, superscript_digit};

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    Integer(u64),
    Real(f64),
    /// A letter, with the digits that follow it: the index of a Boolean variable, or else an exponent that is no longer
    /// raised because the text was copied from a page.
    Letter(char, Option<u64>),
    /// A longer name, such as `S2`, `r[1]` or `tanh`.
    Name(String),
    Superscript(i64),
    Operator(char),
    Open,
    Close,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub slice: TextSlice<'a>,
}

pub fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '—' | '‐' | '‑')
}

/// The kind of value that an expression has. This decides how its numbers and names are spelled.
#[derive(Clone, Copy)]
pub enum Domain<'a> {
    /// `radix` is that of numbers with no prefix, except for exponents. Only a known name is longer than one letter.
    Field {
        radix: u32,
        /// Whether there are functions of several arguments.
        takes_commas: bool,
        is_known: &'a dyn Fn(&str) -> bool,
    },
    Real,
    Boolean,
}

/// A token's kind and its length in bytes. LaTeX's spacing and fonts have no kind, and are skipped.
type Lexeme = (Option<TokenKind>, usize);

/// The tokens of a text, as far as its first mistake.
pub fn tokens<'a>(source: TextSlice<'a>, domain: Domain) -> impl Iterator<Item = Result<Token<'a>, ParseError>> {
    let has_dollars = hex::has_dollar_marks(source.text);
    let mut rest = source.trimmed();
    let mut in_exponent = false;
    std::iter::from_fn(move || {
        while let Some(first) = rest.text.chars().next() {
            let operand = match domain {
                Domain::Field { radix, is_known, .. } => {
                    field_operand(rest, first, if in_exponent { 10 } else { radix }, has_dollars, is_known)
                }
                Domain::Real => real_operand(rest, first),
                Domain::Boolean => Ok(boolean_operand(rest.text, first)),
            };
            let lexeme = operand.transpose().unwrap_or_else(|| symbol(rest, first, domain));
            let length = lexeme.as_ref().map_or(rest.text.len(), |lexeme| lexeme.1);
            let slice = rest.slice(0..length);
            rest = rest.after(length).trimmed();
            match lexeme {
                Ok((None, _)) => {}
                Ok((Some(kind), _)) => {
                    if !matches!(kind, TokenKind::Open | TokenKind::Operator('-')) {
                        in_exponent = kind == TokenKind::Operator('^');
                    }
                    return Some(Ok(Token { kind, slice }));
                }
                Err(error) => return Some(Err(error)),
            }
        }
        None
    })
}

/// The `68h`, `$68` or `8'h68` that a text starts with.
fn assembler_number(rest: TextSlice<'_>, has_dollars: bool) -> Option<TextSlice<'_>> {
    let word = run(rest.text, |c| c.is_ascii_alphanumeric() || "'_".contains(c));
    if VerilogLiteral::read(word).is_some() {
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

fn field_operand(
    rest: TextSlice,
    first: char,
    radix: u32,
    has_dollars: bool,
    is_known: &dyn Fn(&str) -> bool,
) -> Result<Option<Lexeme>, ParseError> {
    if let Some(word) = assembler_number(rest, has_dollars).filter(|word| !is_known(word.text)) {
        return Ok(Some((Some(TokenKind::Integer(integer(word)?)), word.text.len())));
    }
    if first.is_alphabetic()
        && let Some((kind, length)) = name(rest.text, is_known)
    {
        return Ok(Some((Some(kind), length)));
    }
    if first.is_digit(radix.max(10)) && !is_alpha(rest.text) {
        return number(rest, radix).map(Some);
    }
    if !first.is_alphabetic() {
        return Ok(None);
    }
    let digits = run(&rest.text[first.len_utf8()..], |c| c.is_ascii_digit());
    let letter = match first {
        '𝛼' | 'ɑ' | '𝜶' => 'α',
        '𝑥' => 'x',
        _ => first,
    };
    let exponent = (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX));
    Ok(Some((Some(TokenKind::Letter(letter, exponent)), first.len_utf8() + digits.len())))
}

/// A decimal number, or a name with any index in square brackets.
fn real_operand(rest: TextSlice, first: char) -> Result<Option<Lexeme>, ParseError> {
    const LONGEST_NUMBER: usize = 400;
    let text = rest.text;
    if first.is_ascii_digit() || first == '.' {
        let longest = text.bytes().take(LONGEST_NUMBER).take_while(|b| b"0123456789.eE+-".contains(b)).count();
        let number = (1..=longest).rev().find_map(|end| Some((Some(TokenKind::Real(text[..end].parse().ok()?)), end)));
        return number.map(Some).ok_or_else(|| rest.error("expected a real number, such as -0.7"));
    }
    let word = run(text, |c| c.is_alphanumeric() && superscript_digit(c).is_none() || "_∞".contains(c));
    let name = with_index(text, word).unwrap_or(word);
    Ok((!word.is_empty()).then(|| (Some(TokenKind::Name(lowered(name))), name.len())))
}

/// One digit, or a letter with its index, as in `x1`, `x₁`, `x_1` or `x_{1}`.
fn boolean_operand(text: &str, first: char) -> Option<Lexeme> {
    if let Some(digit) = first.to_digit(10) {
        return Some((Some(TokenKind::Integer(digit.into())), 1));
    }
    if !first.is_alphabetic() {
        return None;
    }
    let after_letter = text[first.len_utf8()..].trim_start();
    let subscript = after_letter.strip_prefix('_').map_or(after_letter, str::trim_start);
    let braced = subscript.strip_prefix('{').map(str::trim_start);
    let digits = run(braced.unwrap_or(subscript), |c| index_digit(c).is_some());
    let after = match braced {
        Some(inside) => inside[digits.len()..].trim_start().strip_prefix('}'),
        None => Some(&subscript[digits.len()..]),
    };
    Some(match (digits.chars().filter_map(index_digit).collect::<String>().parse(), after) {
        (Ok(index), Some(after)) => (Some(TokenKind::Letter(first, Some(index))), text.len() - after.len()),
        _ => (Some(TokenKind::Letter(first, None)), first.len_utf8()),
    })
}

/// A digit, whether it is lowered or not.
pub fn index_digit(c: char) -> Option<char> {
    if c.is_ascii_digit() { Some(c) } else { subscript_digit(c) }
}

/// The word that a text starts with, together with the index in square brackets after it, if there is one.
fn with_index<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    if text[word.len()..].starts_with('[') { text.find(']').map(|end| &text[..=end]) } else { None }
}

/// An operator, a bracket, a superscript or a LaTeX command.
fn symbol(rest: TextSlice, first: char, domain: Domain) -> Result<Lexeme, ParseError> {
    let one = first.len_utf8();
    // Between real numbers ⊕ is not the ordinary sum, and only their functions take several arguments.
    let is_real = matches!(domain, Domain::Real);
    let kind = match first {
        _ if superscript_digit(first).is_some() || first == '⁻' => {
            let raised = run(rest.text, |c| superscript_digit(c).is_some() || c == '⁻');
            let digits: String = raised.chars().map(|c| superscript_digit(c).unwrap_or('-')).collect();
            let exponent =
                digits.parse().map_err(|_| rest.slice(0..raised.len()).error("this exponent cannot be read"))?;
            return Ok((Some(TokenKind::Superscript(exponent)), raised.len()));
        }
        '\\' => return command(rest, is_real),
        '*' if rest.text.starts_with("**") => return Ok((Some(TokenKind::Operator('^')), 2)),
        '*' | '·' | '⋅' | '×' => TokenKind::Operator('*'),
        '+' => TokenKind::Operator('+'),
        '⊕' if !is_real => TokenKind::Operator('+'),
        ',' if is_real || matches!(domain, Domain::Field { takes_commas: true, .. }) => TokenKind::Operator(','),
        _ if is_minus(first) => TokenKind::Operator('-'),
        '/' | '^' | '%' => TokenKind::Operator(first),
        '\'' | '′' => TokenKind::Operator('\''),
        '(' | '{' | '[' => TokenKind::Open,
        ')' | '}' | ']' => TokenKind::Close,
        '$' | '~' => return Ok((None, 1)),
        _ => return Err(rest.slice(0..one).error(format!("`{first}` has no meaning here"))),
    };
    Ok((Some(kind), one))
}

/// A whole word: `mod`, the name of a Greek letter, or a known name such as `S2` or `r[1]`.
fn name(text: &str, is_known: &dyn Fn(&str) -> bool) -> Option<(TokenKind, usize)> {
    let word = run(text, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_' || subscript_digit(c).is_some());
    let indexed = with_index(text, word);
    if let Some(known) =
        indexed.into_iter().chain([word]).find(|name| name.chars().count() > 1 && is_known(&lowered(name)))
    {
        return Some((TokenKind::Name(lowered(known)), known.len()));
    }
    let letters = run(text, |c| c.is_ascii_alphabetic());
    let kind = match letters {
        "mod" => TokenKind::Operator('%'),
        "div" => TokenKind::Operator('÷'),
        _ => TokenKind::Letter(GREEK.iter().find(|(_, name)| *name == letters)?.0, None),
    };
    Some((kind, letters.len()))
}

fn command(rest: TextSlice, is_real: bool) -> Result<Lexeme, ParseError> {
    let word = run(&rest.text[1..], |c| c.is_ascii_alphabetic());
    let kind = match (word, GREEK.iter().find(|(_, name)| *name == word)) {
        (_, Some(&(letter, _))) => Some(TokenKind::Letter(letter, None)),
        ("cdot" | "times", _) => Some(TokenKind::Operator('*')),
        ("oplus", _) if !is_real => Some(TokenKind::Operator('+')),
        ("left" | "right" | "quad" | "qquad" | "mathrm" | "mathit" | "mathbf", _) => None,
        ("", _) if rest.text[1..].starts_with([',', ';', '!', ' ']) => return Ok((None, 2)),
        _ => return Err(rest.slice(0..1 + word.len()).error("this LaTeX command is not understood")),
    };
    Ok((kind, 1 + word.len()))
}

fn number(rest: TextSlice, radix: u32) -> Result<Lexeme, ParseError> {
    let prefixes = [("0x", 16), ("0X", 16), ("0b", 2), ("0o", 8)].into_iter();
    let mut prefixed = prefixes.filter(|&(prefix, radix)| {
        rest.text.strip_prefix(prefix).is_some_and(|t| t.starts_with(|c: char| c.is_digit(radix)))
    });
    let (skip, radix) = prefixed.next().map_or((0, radix), |(prefix, radix)| (prefix.len(), radix));
    let digits = run(&rest.text[skip..], |c| c.is_digit(radix.max(10)) || c == '_');
    let slice = rest.slice(0..skip + digits.len());
    let value = u64::from_str_radix(&digits.replace('_', ""), radix).map_err(|error| match error.kind() {
        IntErrorKind::PosOverflow => slice.error("this number is too large"),
        _ => slice.error(format!("expected a number in base {radix}")),
    })?;
    Ok((Some(TokenKind::Integer(value)), slice.text.len()))
}
