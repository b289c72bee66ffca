//! Reads elements and polynomials over a finite field.

use super::field::evaluate;
use super::lexer::{Domain, Token, TokenKind, tokens};
use super::parser::parse;
use super::pasted::PastedText;
use super::{Alphabet, ParseError, TextSlice};
use crate::algebra::{Element, Poly};

/// Reads text as values over one field.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub alphabet: &'a Alphabet,
    /// What β and ω mean.
    pub root: Option<Element>,
    /// The base of numbers that have no prefix.
    pub radix: u32,
    /// The values of names, for the calculator.
    pub known: &'a dyn Fn(&str) -> Option<KnownValue>,
}

/// What a name stands for. Brackets after an element multiply it, and after a polynomial they evaluate it, even if
/// that polynomial is a constant.
pub enum KnownValue {
    Element(Element),
    Polynomial(Poly),
}

impl<'a> Reader<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Reader<'a> {
        Reader { alphabet, root: None, radix: 10, known: &|_| None }
    }

    pub(super) fn is_alpha(&self, letter: char) -> bool {
        letter == 'a' || letter == 'α' || letter == self.alphabet.letter
    }

    /// Whether a letter is the polynomials' variable. The letter t is not, if some value has that name.
    pub(super) fn means_variable(&self, letter: char, digits: Option<u64>) -> bool {
        (matches!(letter, 'x' | 'X' | 'z' | 'D' | 'Z')
            || letter == self.alphabet.variable
            || letter == 't' && (self.known)("t").is_none())
            && letter != self.alphabet.letter
            && !self.is_sage_name(letter, digits)
    }

    pub fn expression(&self, text: TextSlice) -> Result<Poly, ParseError> {
        let tokens = self.tokens(text, &|name| (self.known)(name).is_some())?;
        // Only a whole symbol's integer is in the dual basis. Beside α, 1 is the element 1.
        let has_letter =
            tokens.iter().any(|token| matches!(token.kind, TokenKind::Letter(letter, _) if self.is_alpha(letter)));
        let conventional = has_letter.then(|| Alphabet { dual: None, ..self.alphabet.clone() });
        let reader = &Reader { alphabet: conventional.as_ref().unwrap_or(self.alphabet), ..*self };
        evaluate(reader, &parse(text, &tokens, reader)?)
    }

    fn tokens<'t>(&self, text: TextSlice<'t>, is_known: &dyn Fn(&str) -> bool) -> Result<Vec<Token<'t>>, ParseError> {
        tokens(text, Domain::Field { radix: self.radix, takes_commas: false, is_known }).collect()
    }

    pub fn element(&self, text: TextSlice) -> Result<Element, ParseError> {
        match self.expression(text)? {
            constant if constant.len() <= 1 => Ok(constant.coefficient(0)),
            _ => Err(text.error(format!("expected an element of {:?}, not a polynomial", self.alphabet.field))),
        }
    }

    /// An expression in x, a list of coefficients from x⁰ up, or over a prime field an integer whose digits they are.
    pub fn polynomial(&self, text: TextSlice) -> Result<Poly, ParseError> {
        let cleaned = PastedText::cleaned_up(text)?;
        let text = cleaned.slice().trimmed();
        let f = &self.alphabet.field;
        let items = super::items(text);
        if items.len() > 1 && !self.has_variable(text) {
            return items.into_iter().map(|item| self.element(item)).collect();
        }
        match self.tokens(text, &|_| false).as_deref() {
            Ok([Token { kind: TokenKind::Integer(_), .. }])
                if f.size() == 2 && text.text.len() > 3 && text.text.bytes().all(|b| b"01".contains(&b)) =>
            {
                let digits = text.text;
                Err(text.error(format!(
                    "these digits could be read from either end: write 0b{digits} for the highest power first, or a \
                     polynomial in x"
                )))
            }
            Ok([Token { kind: TokenKind::Integer(integer), .. }]) if f.degree() == 1 => {
                Ok(Poly::from_integer(*integer, f))
            }
            _ => self.expression(text),
        }
    }

    pub(super) fn has_variable(&self, text: TextSlice) -> bool {
        let is_x = |token: &Token| match token.kind {
            TokenKind::Letter(letter, digits) => self.means_variable(letter, digits),
            _ => false,
        };
        text.text.contains(['x', 'X', 'z', 'Z', 'D', 't', '𝑥', self.alphabet.variable])
            && !text.text.contains("true")
            && self.tokens(text, &|_| false).is_ok_and(|tokens| tokens.iter().any(is_x))
    }

    /// Sage calls the generator of GF(pᵐ) `zm`.
    pub(super) fn is_sage_name(&self, letter: char, digits: Option<u64>) -> bool {
        letter == 'z' && digits == Some(self.alphabet.field.degree() as u64) && self.alphabet.field.degree() > 1
    }
}
