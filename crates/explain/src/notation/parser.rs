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

use super::lexer::{Kind, Token};
use super::{Mistake, Piece};

pub const MOST_NESTING: usize = 32;

pub fn too_deep(bracket: Piece) -> Mistake {
    bracket.mistake(format!("brackets are nested deeper than the limit of {MOST_NESTING}"))
}

/// What the parser must ask of an evaluator.
pub trait Language {
    /// Whether brackets after this name hold its arguments. Otherwise they are another factor.
    fn is_function(&self, name: &Kind) -> bool;
    /// The message for a missing part.
    fn expected(&self, part: Part) -> String;
}

#[derive(Clone, Copy)]
pub enum Part {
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
        at: Piece<'a>,
        exponent: Box<Node<'a>>,
    },
    /// Multiplications and divisions, from left to right.
    Product(Box<Node<'a>>, Vec<(Operator, Node<'a>)>),
    Sum(Vec<Term<'a>>),
}

pub struct Arguments<'a> {
    pub open: Piece<'a>,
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
    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        self.first.piece.mistake(message)
    }
}

/// `tokens` are those of `text`.
pub fn parse<'a>(text: Piece<'a>, tokens: &'a [Token<'a>], language: &dyn Language) -> Result<Node<'a>, Mistake> {
    let mut parser = Parser { language, tokens, end: text.after(text.text.len()), depth: 0 };
    let tree = parser.expression()?;
    match parser.tokens.first() {
        None => Ok(tree),
        Some(extra) if extra.kind == Kind::Close => Err(extra.piece.mistake("this bracket closes nothing")),
        Some(extra) => Err(extra.piece.mistake(language.expected(Part::Operator))),
    }
}

struct Parser<'a, 'b> {
    language: &'b dyn Language,
    /// The tokens that are still to be read.
    tokens: &'a [Token<'a>],
    end: Piece<'a>,
    depth: usize,
}

fn product<'a>(first: Node<'a>, rest: Vec<(Operator, Node<'a>)>) -> Node<'a> {
    if rest.is_empty() { first } else { Node { first: first.first, syntax: Syntax::Product(Box::new(first), rest) } }
}

impl<'a> Parser<'a, '_> {
    /// The next token, which must exist because it starts this part.
    fn start_of(&self, part: Part) -> Result<&'a Token<'a>, Mistake> {
        self.tokens.first().ok_or_else(|| self.end.mistake(self.language.expected(part)))
    }

    fn take_if(&mut self, is_wanted: impl Fn(&Kind) -> bool) -> Option<&'a Token<'a>> {
        if is_wanted(&self.tokens.first()?.kind) { self.tokens.split_off_first() } else { None }
    }

    fn take(&mut self, wanted: Kind) -> Option<&'a Token<'a>> {
        self.take_if(|kind| *kind == wanted)
    }

    /// Takes the next token if it is one of these operators, and gives its meaning.
    fn operator<T: Copy>(&mut self, choices: [(char, T); 2]) -> Option<T> {
        choices.into_iter().find_map(|(sign, meaning)| self.take(Kind::Operator(sign)).map(|_| meaning))
    }

    /// Takes a sign, and says whether it is a minus.
    fn sign(&mut self) -> Option<bool> {
        self.operator([('+', false), ('-', true)])
    }

    fn expression(&mut self) -> Result<Node<'a>, Mistake> {
        let (first, mut rest) = (self.sum()?, Vec::new());
        while let Some(operator) = self.operator([('%', Operator::Remainder), ('÷', Operator::Quotient)]) {
            rest.push((operator, self.sum()?));
        }
        Ok(product(first, rest))
    }

    fn sum(&mut self) -> Result<Node<'a>, Mistake> {
        let first = self.start_of(Part::Operand)?;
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

    fn product(&mut self) -> Result<Node<'a>, Mistake> {
        let (first, mut rest) = (self.factor(Part::Operand)?, Vec::new());
        loop {
            let next = self.tokens.first().map(|token| &token.kind);
            let operator = match self.operator([('*', Operator::Times), ('/', Operator::Divide)]) {
                Some(operator) => operator,
                None if matches!(next, Some(Kind::Letter(..) | Kind::Name(_) | Kind::Open)) => Operator::ImplicitTimes,
                None => return Ok(product(first, rest)),
            };
            rest.push((operator, self.factor(Part::Operand)?));
        }
    }

    fn factor(&mut self, part: Part) -> Result<Node<'a>, Mistake> {
        let first = self.start_of(part)?;
        let signs = std::iter::from_fn(|| self.sign()).reduce(|a, b| a != b);
        let power = self.power(part)?;
        Ok(match signs {
            Some(is_negative) => Node { first, syntax: Syntax::Signed { is_negative, operand: Box::new(power) } },
            None => power,
        })
    }

    fn power(&mut self, part: Part) -> Result<Node<'a>, Mistake> {
        let base = self.operand(part)?;
        // When x² is copied from a page, it may arrive as `x 2`.
        let is_letter = matches!(base.first.kind, Kind::Letter(_, None));
        let is_exponent =
            |kind: &Kind| matches!(kind, Kind::Superscript(_)) || is_letter && matches!(kind, Kind::Integer(_));
        let (at, exponent) = if let Some(token) = self.take_if(is_exponent) {
            (token.piece, Node { first: token, syntax: Syntax::Token })
        } else if let Some(caret) = self.take(Kind::Operator('^')) {
            if self.depth > MOST_NESTING {
                return Err(caret.piece.mistake(format!("powers are nested deeper than the limit of {MOST_NESTING}")));
            }
            self.depth += 1;
            let exponent = self.factor(Part::Exponent)?;
            self.depth -= 1;
            (caret.piece, exponent)
        } else {
            return Ok(base);
        };
        Ok(Node { first: base.first, syntax: Syntax::Power { base: Box::new(base), at, exponent: Box::new(exponent) } })
    }

    fn operand(&mut self, part: Part) -> Result<Node<'a>, Mistake> {
        let first = self.start_of(part)?;
        self.tokens = &self.tokens[1..];
        let syntax = match first.kind {
            Kind::Integer(_) | Kind::Real(_) => Syntax::Token,
            Kind::Letter(..) | Kind::Name(_) => self.after_name(&first.kind)?,
            Kind::Open => match <[Node; 1]>::try_from(self.arguments(first.piece)?.values) {
                Ok([inner]) => Syntax::Bracketed(Box::new(inner)),
                Err(_) => return Err(first.piece.mistake("expected one number")),
            },
            _ => return Err(first.piece.mistake(self.language.expected(part))),
        };
        Ok(Node { first, syntax })
    }

    fn after_name(&mut self, name: &Kind) -> Result<Syntax<'a>, Mistake> {
        let primes = std::iter::from_fn(|| self.take(Kind::Operator('\''))).count();
        let language = self.language;
        let open = self.take_if(|next| *next == Kind::Open && (primes > 0 || language.is_function(name)));
        let arguments = open.map(|open| self.arguments(open.piece)).transpose()?;
        Ok(if primes == 0 && arguments.is_none() { Syntax::Token } else { Syntax::Call { primes, arguments } })
    }

    /// The expressions from an opening bracket, which has been read, to its closing one.
    fn arguments(&mut self, open: Piece<'a>) -> Result<Arguments<'a>, Mistake> {
        if self.depth >= MOST_NESTING {
            return Err(too_deep(open));
        }
        self.depth += 1;
        let mut values = vec![self.expression()?];
        while self.take(Kind::Operator(',')).is_some() {
            values.push(self.expression()?);
        }
        self.depth -= 1;
        self.take(Kind::Close).ok_or_else(|| open.mistake("this bracket is never closed"))?;
        Ok(Arguments { open, values })
    }
}
