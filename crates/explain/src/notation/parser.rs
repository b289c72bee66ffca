//! Reads an expression and works it out, as a polynomial over a field.

use super::lexer::{Kind, Token, tokens};
use super::pasted::Page;
use super::{Alphabet, Mistake, Piece};
use crate::algebra::{Element, Poly};

const MOST_DEGREE: usize = 1 << 17;
pub(super) const MOST_NESTING: usize = 32;
/// The coefficients that one expression may touch, which is about a quarter of a second's work.
const MOST_WORK: usize = 1 << 27;

pub(super) fn too_deep(bracket: Piece) -> Mistake {
    bracket.mistake(format!("brackets are nested deeper than the limit of {MOST_NESTING}"))
}

/// Reads text as values over one field.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub alphabet: &'a Alphabet,
    /// What β and ω mean.
    pub root: Option<Element>,
    /// The base of numbers that have no prefix.
    pub radix: u32,
    /// The values of names, for the calculator.
    pub known: &'a dyn Fn(&str) -> Option<Poly>,
}

impl<'a> Reader<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Reader<'a> {
        Reader { alphabet, root: None, radix: 10, known: &|_| None }
    }

    pub(super) fn is_alpha(&self, letter: char) -> bool {
        letter == 'a' || letter == 'α' || letter == self.alphabet.letter
    }

    /// A t gives way to a value of that name.
    fn means_variable(&self, letter: char, digits: Option<u64>) -> bool {
        (matches!(letter, 'x' | 'X' | 'z' | 'D' | 'Z')
            || letter == self.alphabet.variable
            || letter == 't' && (self.known)("t").is_none())
            && letter != self.alphabet.letter
            && !self.is_sage_name(letter, digits)
    }

    pub fn expression(&self, text: Piece) -> Result<Poly, Mistake> {
        let tokens = tokens(text, self.radix, &|name| (self.known)(name).is_some())?;
        // Only a whole symbol's integer is in the dual basis. Beside α, 1 is the element 1.
        let has_letter =
            tokens.iter().any(|token| matches!(token.kind, Kind::Letter(letter, _) if self.is_alpha(letter)));
        let conventional = has_letter.then(|| Alphabet { dual: None, ..self.alphabet.clone() });
        let reader = &Reader { alphabet: conventional.as_ref().unwrap_or(self.alphabet), ..*self };
        let mut parser =
            Parser { reader, tokens: &tokens, end: text.after(text.text.len()), depth: 0, work: 0, variable: None };
        let value = parser.remainder()?;
        match parser.tokens.first() {
            None => Ok(value),
            Some(extra) if extra.kind == Kind::Close => Err(extra.piece.mistake("this bracket closes nothing")),
            Some(extra) => Err(extra.piece.mistake("expected + or - before this")),
        }
    }

    pub fn element(&self, text: Piece) -> Result<Element, Mistake> {
        match self.expression(text)? {
            constant if constant.len() <= 1 => Ok(constant.coefficient(0)),
            _ => Err(text.mistake(format!("expected an element of {:?}, not a polynomial", self.alphabet.field))),
        }
    }

    /// An expression in x, a list of coefficients from x⁰ up, or over a prime field an integer whose digits they are.
    pub fn polynomial(&self, text: Piece) -> Result<Poly, Mistake> {
        let page = Page::unwrapped(text)?;
        let text = page.piece().trimmed();
        let f = &self.alphabet.field;
        let items = super::items(text);
        if items.len() > 1 && !self.has_variable(text) {
            return items.into_iter().map(|item| self.element(item)).collect();
        }
        match tokens(text, self.radix, &|_| false).as_deref() {
            Ok([Token { kind: Kind::Number(_), .. }])
                if f.size() == 2 && text.text.len() > 3 && text.text.bytes().all(|b| b"01".contains(&b)) =>
            {
                let digits = text.text;
                Err(text.mistake(format!(
                    "these digits could run from either end: write 0b{digits} for the highest power first, or a \
                     polynomial in x"
                )))
            }
            Ok([Token { kind: Kind::Number(integer), .. }]) if f.degree() == 1 => Ok(Poly::from_integer(*integer, f)),
            _ => self.expression(text),
        }
    }

    pub(super) fn has_variable(&self, text: Piece) -> bool {
        let is_x =
            |token: &Token| matches!(token.kind, Kind::Letter(letter, digits) if self.means_variable(letter, digits));
        text.text.contains(['x', 'X', 'z', 'Z', 'D', 't', '𝑥', self.alphabet.variable])
            && !text.text.contains("true")
            && tokens(text, self.radix, &|_| false).is_ok_and(|tokens| tokens.iter().any(is_x))
    }

    /// Sage calls the generator of GF(pᵐ) `zm`.
    fn is_sage_name(&self, letter: char, digits: Option<u64>) -> bool {
        letter == 'z' && digits == Some(self.alphabet.field.degree() as u64) && self.alphabet.field.degree() > 1
    }
}

struct Parser<'a, 'b> {
    reader: &'a Reader<'a>,
    tokens: &'a [Token<'b>],
    end: Piece<'b>,
    depth: usize,
    work: usize,
    /// The letter that has stood for the variable so far.
    variable: Option<char>,
}

impl<'b> Parser<'_, 'b> {
    fn here(&self) -> Piece<'b> {
        self.tokens.first().map_or(self.end, |token| token.piece)
    }

    fn peek(&self) -> Option<&Kind> {
        self.tokens.first().map(|token| &token.kind)
    }

    fn advance(&mut self) -> Option<Kind> {
        self.tokens.split_off_first().map(|token| token.kind.clone())
    }

    fn take(&mut self, kind: Kind) -> bool {
        self.peek() == Some(&kind) && self.advance().is_some()
    }

    fn operator(&mut self, choices: &str) -> Option<char> {
        choices.chars().find(|&operator| self.take(Kind::Operator(operator)))
    }

    fn is_at_variable(&self) -> bool {
        matches!(self.peek(), Some(&Kind::Letter(letter, digits)) if self.reader.means_variable(letter, digits))
    }

    fn spend(&mut self, at: Piece, degree: usize, work: usize) -> Result<(), Mistake> {
        self.work = self.work.saturating_add(work);
        match degree {
            _ if degree > MOST_DEGREE => Err(at.mistake(format!("the degree is above the limit of {MOST_DEGREE}"))),
            _ if self.work > MOST_WORK => {
                Err(at.mistake("the expression is above the limit on work: give a list of coefficients instead"))
            }
            _ => Ok(()),
        }
    }

    fn remainder(&mut self) -> Result<Poly, Mistake> {
        let mut value = self.sum()?;
        while let Some(operator) = self.operator("%÷") {
            let (at, divisor) = (self.here(), self.sum()?);
            let (quotient, remainder) = self.divide(at, &value, &divisor)?;
            value = if operator == '%' { remainder } else { quotient };
        }
        Ok(value)
    }

    fn divide(&mut self, at: Piece, dividend: &Poly, divisor: &Poly) -> Result<(Poly, Poly), Mistake> {
        self.spend(at, 0, dividend.len() * divisor.len())?;
        if divisor.is_zero() {
            Err(at.mistake("this is 0, and nothing can be divided by it"))
        } else {
            Ok(dividend.div_rem(divisor, &self.reader.alphabet.field))
        }
    }

    fn sum(&mut self) -> Result<Poly, Mistake> {
        let f = &self.reader.alphabet.field;
        let mut sum = Vec::new();
        let mut sign = self.operator("+-").or(Some('+'));
        while let Some(operator) = sign {
            let (at, term) = (self.here(), self.product()?);
            self.spend(at, 0, term.len())?;
            sum.resize(sum.len().max(term.len()), Element::ZERO);
            f.add_multiple(&mut sum, f.integer(if operator == '+' { 1 } else { -1 }), term.coefficients());
            sign = self.operator("+-");
        }
        Ok(Poly::new(sum))
    }

    fn product(&mut self) -> Result<Poly, Mistake> {
        let f = &self.reader.alphabet.field;
        let mut has_variable = self.is_at_variable();
        let mut product = self.power()?;
        loop {
            let operator = self.operator("*/");
            if operator.is_none() && !matches!(self.peek(), Some(Kind::Letter(..) | Kind::Known(_) | Kind::Open)) {
                return Ok(product);
            }
            if operator.is_none() && has_variable && self.is_at_variable() {
                return Err(self
                    .here()
                    .mistake("expected + or * before this; a word's symbols are written in a, as in a^2"));
            }
            has_variable |= self.is_at_variable();
            let (at, factor) = (self.here(), self.power()?);
            product = if operator == Some('/') {
                let (quotient, remainder) = self.divide(at, &product, &factor)?;
                Some(quotient)
                    .filter(|_| remainder.is_zero())
                    .ok_or_else(|| at.mistake("this leaves a remainder: use div or mod"))?
            } else {
                self.spend(at, product.len() + factor.len(), product.terms().count() * factor.len())?;
                product.times(&factor, f)
            };
        }
    }

    fn power(&mut self) -> Result<Poly, Mistake> {
        let is_letter = matches!(self.peek(), Some(Kind::Letter(_, None)));
        let base = self.atom()?;
        let at = self.here();
        let exponent = match self.peek() {
            // Copied from a page, x² may come as `x 2`.
            Some(&Kind::Number(exponent)) if is_letter => self.advance().map(|_| exponent.min(i64::MAX as u64) as i64),
            Some(&Kind::Superscript(exponent)) => self.advance().map(|_| exponent),
            Some(Kind::Operator('^')) => Some(self.exponent()?),
            _ => None,
        };
        exponent.map_or(Ok(base.clone()), |exponent| self.raise(at, &base, exponent))
    }

    fn exponent(&mut self) -> Result<i64, Mistake> {
        self.advance();
        let bracketed = self.take(Kind::Open);
        let negative = self.take(Kind::Operator('-'));
        let at = self.here();
        let Some(Kind::Number(size)) = self.advance() else {
            return Err(at.mistake("expected a whole number as the exponent"));
        };
        let size = i64::try_from(size).map_err(|_| at.mistake("this number is too large"))?;
        if bracketed && !self.take(Kind::Close) {
            return Err(self.here().mistake("expected the exponent's closing bracket"));
        }
        Ok(if negative { -size } else { size })
    }

    fn raise(&mut self, at: Piece, base: &Poly, exponent: i64) -> Result<Poly, Mistake> {
        let f = &self.reader.alphabet.field;
        if exponent < 0 && base.len() != 1 {
            return Err(at.mistake("only an element other than 0 has negative powers"));
        }
        let degree = base.degree().unwrap_or(0).saturating_mul(exponent.unsigned_abs() as usize);
        if base.terms().count() <= 1 {
            self.spend(at, degree, degree)?;
            return Ok(Poly::term(f.pow(base.leading(), exponent), degree));
        }
        self.spend(at, degree, degree.saturating_mul(degree))?;
        Ok((0..exponent).fold(Poly::one(), |power, _| base.times(&power, f)))
    }

    fn atom(&mut self) -> Result<Poly, Mistake> {
        let at = self.here();
        match self.advance() {
            Some(Kind::Number(integer)) => self.number(at, integer),
            Some(Kind::Letter(letter, digits)) => self.letter(at, letter, digits),
            Some(Kind::Known(name)) => self.named((self.reader.known)(&name).unwrap_or_default()),
            Some(Kind::Open) => self.bracketed(at),
            _ => Err(at.mistake(format!("expected {}", self.examples()))),
        }
    }

    fn bracketed(&mut self, open: Piece) -> Result<Poly, Mistake> {
        self.depth += 1;
        if self.depth > MOST_NESTING {
            return Err(too_deep(open));
        }
        let value = self.remainder()?;
        self.depth -= 1;
        if self.take(Kind::Close) { Ok(value) } else { Err(open.mistake("this bracket is never closed")) }
    }

    /// A named value, perhaps differentiated, perhaps evaluated at the element in the brackets that follow.
    fn named(&mut self, mut value: Poly) -> Result<Poly, Mistake> {
        let f = &self.reader.alphabet.field;
        while self.take(Kind::Operator('\'')) {
            value = value.derivative(f);
        }
        let at = self.here();
        if value.len() <= 1 || !self.take(Kind::Open) {
            return Ok(value);
        }
        match self.bracketed(at)? {
            point if point == Poly::x() => Ok(value),
            point if point.len() <= 1 => Ok(Poly::new([value.at(point.coefficient(0), f)])),
            _ => Err(at.mistake("expected an element to evaluate at; write * to multiply")),
        }
    }

    fn number(&mut self, at: Piece, integer: u64) -> Result<Poly, Mistake> {
        let alphabet = self.reader.alphabet;
        let f = &self.reader.alphabet.field;
        let before_alpha = matches!(self.peek(), Some(&Kind::Letter(letter, _)) if self.reader.is_alpha(letter));
        if before_alpha && integer >= f.characteristic().into() {
            let message = format!(
                "{integer} before α could be a repeated sum or the element {integer}: write {integer}*a for the \
                 product, or a power of a"
            );
            return Err(at.mistake(message));
        }
        let element = u32::try_from(integer).ok().and_then(|integer| alphabet.with_integer(integer));
        let outside =
            || at.mistake(format!("{} is not in {f:?}, whose integers run from 0 to {}", at.text, f.size() - 1));
        Ok(Poly::new([element.ok_or_else(outside)?]))
    }

    fn letter(&mut self, at: Piece, letter: char, digits: Option<u64>) -> Result<Poly, Mistake> {
        let reader = self.reader;
        let f = &self.reader.alphabet.field;
        let base = match (letter, reader.root, (reader.known)(&letter.to_string())) {
            _ if reader.is_sage_name(letter, digits) => return Ok(Poly::new([f.alpha()])),
            _ if reader.is_alpha(letter) => Poly::new([f.alpha()]),
            ('ξ', ..) if f.degree() > 1 => Poly::new([Element(f.characteristic())]),
            _ if reader.means_variable(letter, digits) => self.variable(at, letter)?,
            (_, _, Some(value)) if digits.is_none() => return self.named(value),
            ('β' | 'ω' | 'b', Some(root), _) => Poly::new([root]),
            // Hill writes GF(4) as 0, 1, a and b.
            ('b', None, _) if f.size() == 4 && digits.is_none() => Poly::new([f.pow(f.alpha(), 2)]),
            _ => return Err(at.mistake(format!("`{}` means nothing here: expected {}", at.text, self.examples()))),
        };
        digits.map_or(Ok(base.clone()), |digits| self.raise(at, &base, digits.min(i64::MAX as u64) as i64))
    }

    fn variable(&mut self, at: Piece, letter: char) -> Result<Poly, Mistake> {
        match *self.variable.get_or_insert(letter) {
            first if first.eq_ignore_ascii_case(&letter) => Ok(Poly::x()),
            first => {
                Err(at.mistake(format!("expected one variable, but here are {first} and {letter}; α is written a")))
            }
        }
    }

    fn examples(&self) -> String {
        match &self.reader.alphabet.field {
            f if f.size() == 2 => "0 or 1".into(),
            f if f.degree() == 1 => format!("an integer below {}", f.size()),
            f => format!("an element of {f:?}, such as 0, 1, a^2 or an integer below {}", f.size()),
        }
    }
}
