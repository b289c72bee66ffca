//! Parses an expression into a tree, by recursive descent.
//!
//! One grammar serves polynomials over a finite field, real numbers and Boolean polynomials. Each of those has an
//! evaluator, which refuses the forms that mean nothing to it.
//!
//! ```text
//! expression = sum {("mod" | "div") sum}
//! sum        = [sign] product {sign product}
//! product    = factor {["*" | "/"] factor}
//! factor     = {sign} operand ["^" factor | superscript]
//! operand    = number | name {"'"} [arguments] | "(" expression ")"
//! arguments  = "(" expression {"," expression} ")"
//! ```

use super::lexer::{Token, TokenKind};
use super::{ParseError, TextSlice};

pub const MAX_NESTING: usize = 32;

pub fn too_deep(bracket: TextSlice) -> ParseError {
    bracket.error(format!("brackets are nested deeper than the limit of {MAX_NESTING}"))
}

/// What the parser must ask of an evaluator.
pub trait Language {
    /// Whether brackets after this name hold its arguments. Otherwise they are another factor.
    fn is_function(&self, name: &TokenKind) -> bool;
    /// The message for a missing part.
    fn expected(&self, part: Expected) -> String;
}

#[derive(Clone, Copy)]
pub enum Expected {
    Operand,
    Exponent,
    Operator,
}

pub struct Node<'a> {
    /// Its first token, where a mistake in it is reported.
    pub first: &'a Token<'a>,
    pub syntax: Syntax<'a>,
}

pub enum Syntax<'a> {
    /// The first token alone, which is a number, a name or a superscript.
    Token,
    /// The first token is a name, with primes or arguments after it.
    Call {
        primes: usize,
        arguments: Option<Arguments<'a>>,
    },
    Bracketed(Box<Node<'a>>),
    /// A factor with signs of its own, as in `2 * -3`.
    Signed {
        is_negative: bool,
        operand: Box<Node<'a>>,
    },
    /// `at` is the `^`, or the exponent if there is no `^`.
    Power {
        base: Box<Node<'a>>,
        at: TextSlice<'a>,
        exponent: Box<Node<'a>>,
    },
    /// Multiplications and divisions, from left to right.
    Product(Box<Node<'a>>, Vec<(Operator, Node<'a>)>),
    Sum(Vec<Term<'a>>),
}

pub struct Arguments<'a> {
    pub open: TextSlice<'a>,
    pub values: Vec<Node<'a>>,
}

pub struct Term<'a> {
    pub is_negative: bool,
    pub value: Node<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Times,
    /// A multiplication with no sign, as in `2x`.
    ImplicitTimes,
    Divide,
    Quotient,
    Remainder,
}

impl Node<'_> {
    pub fn error(&self, message: impl Into<String>) -> ParseError {
        self.first.slice.error(message)
    }
}

/// `tokens` are those of `text`.
pub fn parse<'a>(
    text: TextSlice<'a>,
    tokens: &'a [Token<'a>],
    language: &dyn Language,
) -> Result<Node<'a>, ParseError> {
    let mut parser = Parser { language, tokens, end: text.after(text.text.len()), depth: 0 };
    let tree = parser.expression()?;
    match parser.tokens.first() {
        None => Ok(tree),
        Some(extra) if extra.kind == TokenKind::Close => Err(extra.slice.error("this bracket closes nothing")),
        Some(extra) => Err(extra.slice.error(language.expected(Expected::Operator))),
    }
}

struct Parser<'a, 'b> {
    language: &'b dyn Language,
    /// The tokens that are still to be read.
    tokens: &'a [Token<'a>],
    end: TextSlice<'a>,
    depth: usize,
}

fn product<'a>(first: Node<'a>, rest: Vec<(Operator, Node<'a>)>) -> Node<'a> {
    if rest.is_empty() { first } else { Node { first: first.first, syntax: Syntax::Product(Box::new(first), rest) } }
}

impl<'a> Parser<'a, '_> {
    /// The next token, which must exist because it starts this part.
    fn start_of(&self, part: Expected) -> Result<&'a Token<'a>, ParseError> {
        self.tokens.first().ok_or_else(|| self.end.error(self.language.expected(part)))
    }

    fn take_if(&mut self, is_wanted: impl Fn(&TokenKind) -> bool) -> Option<&'a Token<'a>> {
        if is_wanted(&self.tokens.first()?.kind) { self.tokens.split_off_first() } else { None }
    }

    fn take(&mut self, wanted: TokenKind) -> Option<&'a Token<'a>> {
        self.take_if(|kind| *kind == wanted)
    }

    /// Takes the next token if it is one of these operators, and gives its meaning.
    fn operator<T: Copy>(&mut self, choices: [(char, T); 2]) -> Option<T> {
        choices.into_iter().find_map(|(sign, meaning)| self.take(TokenKind::Operator(sign)).map(|_| meaning))
    }

    /// Takes a sign, and says whether it is a minus.
    fn sign(&mut self) -> Option<bool> {
        self.operator([('+', false), ('-', true)])
    }

    fn expression(&mut self) -> Result<Node<'a>, ParseError> {
        let (first, mut rest) = (self.sum()?, Vec::new());
        while let Some(operator) = self.operator([('%', Operator::Remainder), ('÷', Operator::Quotient)]) {
            rest.push((operator, self.sum()?));
        }
        Ok(product(first, rest))
    }

    fn sum(&mut self) -> Result<Node<'a>, ParseError> {
        let first = self.start_of(Expected::Operand)?;
        let leading = Term { is_negative: self.sign() == Some(true), value: self.product()? };
        let mut sign = self.sign();
        if sign.is_none() && !leading.is_negative {
            return Ok(leading.value);
        }
        let mut terms = vec![leading];
        while let Some(is_negative) = sign {
            terms.push(Term { is_negative, value: self.product()? });
            sign = self.sign();
        }
        Ok(Node { first, syntax: Syntax::Sum(terms) })
    }

    fn product(&mut self) -> Result<Node<'a>, ParseError> {
        let (first, mut rest) = (self.factor(Expected::Operand)?, Vec::new());
        loop {
            let next = self.tokens.first().map(|token| &token.kind);
            let operator = match self.operator([('*', Operator::Times), ('/', Operator::Divide)]) {
                Some(operator) => operator,
                None if matches!(next, Some(TokenKind::Letter(..) | TokenKind::Name(_) | TokenKind::Open)) => {
                    Operator::ImplicitTimes
                }
                None => return Ok(product(first, rest)),
            };
            rest.push((operator, self.factor(Expected::Operand)?));
        }
    }

    fn factor(&mut self, part: Expected) -> Result<Node<'a>, ParseError> {
        let first = self.start_of(part)?;
        let signs = std::iter::from_fn(|| self.sign()).reduce(|a, b| a != b);
        let power = self.power(part)?;
        Ok(match signs {
            Some(is_negative) => Node { first, syntax: Syntax::Signed { is_negative, operand: Box::new(power) } },
            None => power,
        })
    }

    fn power(&mut self, part: Expected) -> Result<Node<'a>, ParseError> {
        let base = self.operand(part)?;
        // When x² is copied from a page, it may arrive as `x 2`.
        let is_letter = matches!(base.first.kind, TokenKind::Letter(_, None));
        let is_exponent = |kind: &TokenKind| {
            matches!(kind, TokenKind::Superscript(_)) || is_letter && matches!(kind, TokenKind::Integer(_))
        };
        let (at, exponent) = if let Some(token) = self.take_if(is_exponent) {
            (token.slice, Node { first: token, syntax: Syntax::Token })
        } else if let Some(caret) = self.take(TokenKind::Operator('^')) {
            if self.depth > MAX_NESTING {
                return Err(caret.slice.error(format!("powers are nested deeper than the limit of {MAX_NESTING}")));
            }
            self.depth += 1;
            let exponent = self.factor(Expected::Exponent)?;
            self.depth -= 1;
            (caret.slice, exponent)
        } else {
            return Ok(base);
        };
        Ok(Node { first: base.first, syntax: Syntax::Power { base: Box::new(base), at, exponent: Box::new(exponent) } })
    }

    fn operand(&mut self, part: Expected) -> Result<Node<'a>, ParseError> {
        let first = self.start_of(part)?;
        self.tokens = &self.tokens[1..];
        let syntax = match first.kind {
            TokenKind::Integer(_) | TokenKind::Real(_) => Syntax::Token,
            TokenKind::Letter(..) | TokenKind::Name(_) => self.after_name(&first.kind)?,
            TokenKind::Open => match <[Node; 1]>::try_from(self.arguments(first.slice)?.values) {
                Ok([inner]) => Syntax::Bracketed(Box::new(inner)),
                Err(_) => return Err(first.slice.error("expected one number")),
            },
            _ => return Err(first.slice.error(self.language.expected(part))),
        };
        Ok(Node { first, syntax })
    }

    fn after_name(&mut self, name: &TokenKind) -> Result<Syntax<'a>, ParseError> {
        let primes = std::iter::from_fn(|| self.take(TokenKind::Operator('\''))).count();
        let language = self.language;
        let open = self.take_if(|next| *next == TokenKind::Open && (primes > 0 || language.is_function(name)));
        let arguments = open.map(|open| self.arguments(open.slice)).transpose()?;
        Ok(if primes == 0 && arguments.is_none() { Syntax::Token } else { Syntax::Call { primes, arguments } })
    }

    /// The expressions from an opening bracket, which has been read, to its closing one.
    fn arguments(&mut self, open: TextSlice<'a>) -> Result<Arguments<'a>, ParseError> {
        if self.depth >= MAX_NESTING {
            return Err(too_deep(open));
        }
        self.depth += 1;
        let mut values = vec![self.expression()?];
        while self.take(TokenKind::Operator(',')).is_some() {
            values.push(self.expression()?);
        }
        self.depth -= 1;
        self.take(TokenKind::Close).ok_or_else(|| open.error("this bracket is never closed"))?;
        Ok(Arguments { open, values })
    }
}
