//! Evaluates an expression as a polynomial over a finite field.

use super::lexer::TokenKind;
use super::parser::{Arguments, Expected, Language, Node, Operator, Syntax, Term};
use super::{KnownValue, ParseError, Reader, TextSlice};
use crate::algebra::{Element, Poly};

const MAX_DEGREE: usize = 1 << 17;
/// The limit on coefficient operations for one expression, which is about a quarter of a second's work.
const MAX_WORK: usize = 1 << 27;

pub fn evaluate(reader: &Reader, tree: &Node) -> Result<Poly, ParseError> {
    Evaluator { reader, work: 0, variable: None }.value(tree)
}

/// An exponent is an ordinary integer, and not an element of the field. `named` gives those that have names.
pub fn whole_exponent(
    reader: &Reader,
    node: &Node,
    named: &dyn Fn(&TokenKind) -> Option<i64>,
) -> Result<i64, ParseError> {
    let of = |inner: &Node| whole_exponent(reader, inner, named);
    let unexpected = || node.error(reader.expected(Expected::Exponent));
    match (&node.syntax, &node.first.kind) {
        (Syntax::Token, &TokenKind::Superscript(exponent)) => Ok(exponent),
        (Syntax::Token, &TokenKind::Integer(size)) => {
            i64::try_from(size).map_err(|_| node.error("this number is too large"))
        }
        (Syntax::Token, name) => named(name).ok_or_else(unexpected),
        (Syntax::Bracketed(inner), _) => of(inner),
        (Syntax::Signed { is_negative: true, operand }, _) => Ok(-of(operand)?),
        // The only sum of one term is a negated term.
        (Syntax::Sum(terms), _) if terms.len() == 1 => Ok(-of(&terms[0].value)?),
        _ => Err(unexpected()),
    }
}

impl Language for Reader<'_> {
    fn is_function(&self, name: &TokenKind) -> bool {
        matches!(self.known_value(name), Some(KnownValue::Polynomial(_)))
    }

    fn expected(&self, part: Expected) -> String {
        match (part, &self.alphabet.field) {
            (Expected::Operator, _) => "expected + or - before this".into(),
            (Expected::Exponent, _) => "expected a whole number as the exponent".into(),
            (Expected::Operand, f) if f.size() == 2 => "expected 0 or 1".into(),
            (Expected::Operand, f) if f.degree() == 1 => format!("expected an integer below {}", f.size()),
            (Expected::Operand, f) => {
                format!("expected an element of {f:?}, such as 0, 1, a^2 or an integer below {}", f.size())
            }
        }
    }
}

impl Reader<'_> {
    /// The value of a name in the calculator. It cannot hide α, ξ or the variable.
    fn known_value(&self, name: &TokenKind) -> Option<KnownValue> {
        match *name {
            TokenKind::Name(ref name) => (self.known)(name),
            TokenKind::Letter('ξ', _) if self.alphabet.field.degree() > 1 => None,
            TokenKind::Letter(letter, None) if !self.is_alpha(letter) && !self.means_variable(letter, None) => {
                (self.known)(letter.encode_utf8(&mut [0; 4]))
            }
            _ => None,
        }
    }
}

struct Evaluator<'a> {
    reader: &'a Reader<'a>,
    work: usize,
    /// The letter that has stood for the variable so far.
    variable: Option<char>,
}

impl Evaluator<'_> {
    fn value(&mut self, node: &Node) -> Result<Poly, ParseError> {
        match (&node.syntax, &node.first.kind) {
            (Syntax::Token, &TokenKind::Integer(integer)) => self.number(node.first.slice, integer),
            (Syntax::Token, name) if self.reader.known_value(name).is_some() => self.call(node, 0, None),
            (Syntax::Token, &TokenKind::Letter(letter, digits)) => self.letter(node.first.slice, letter, digits),
            (Syntax::Token | Syntax::Signed { .. }, _) => Err(node.error(self.reader.expected(Expected::Operand))),
            (Syntax::Call { primes, arguments }, _) => self.call(node, *primes, arguments.as_ref()),
            (Syntax::Bracketed(inner), _) => self.value(inner),
            (Syntax::Power { base, at, exponent }, _) => {
                let base = self.value(base)?;
                self.raise(*at, &base, whole_exponent(self.reader, exponent, &|_| None)?)
            }
            (Syntax::Product(first, rest), _) => self.product(first, rest),
            (Syntax::Sum(terms), _) => self.sum(terms),
        }
    }

    fn spend(&mut self, at: TextSlice, degree: usize, work: usize) -> Result<(), ParseError> {
        self.work = self.work.saturating_add(work);
        match degree {
            _ if degree > MAX_DEGREE => Err(at.error(format!("the degree is above the limit of {MAX_DEGREE}"))),
            _ if self.work > MAX_WORK => {
                Err(at.error("this expression is above the limit on computation: give a list of coefficients instead"))
            }
            _ => Ok(()),
        }
    }

    fn divide(&mut self, at: TextSlice, dividend: &Poly, divisor: &Poly) -> Result<(Poly, Poly), ParseError> {
        self.spend(at, 0, dividend.len() * divisor.len())?;
        if divisor.is_zero() {
            Err(at.error("this is 0, and nothing can be divided by it"))
        } else {
            Ok(dividend.div_rem(divisor, &self.reader.alphabet.field))
        }
    }

    fn sum(&mut self, terms: &[Term]) -> Result<Poly, ParseError> {
        let f = &self.reader.alphabet.field;
        let mut sum = Vec::new();
        for Term { is_negative, value } in terms {
            let term = self.value(value)?;
            self.spend(value.first.slice, 0, term.len())?;
            sum.resize(sum.len().max(term.len()), Element::ZERO);
            f.add_multiple(&mut sum, f.integer(if *is_negative { -1 } else { 1 }), term.coefficients());
        }
        Ok(Poly::new(sum))
    }

    fn product(&mut self, first: &Node, rest: &[(Operator, Node)]) -> Result<Poly, ParseError> {
        self.refuse_ambiguous_products(first, rest)?;
        let mut product = self.value(first)?;
        for (operator, node) in rest {
            let (at, factor) = (node.first.slice, self.value(node)?);
            product = match operator {
                Operator::Times | Operator::ImplicitTimes => {
                    self.spend(at, product.len() + factor.len(), product.terms().count() * factor.len())?;
                    product.times(&factor, &self.reader.alphabet.field)
                }
                Operator::Quotient => self.divide(at, &product, &factor)?.0,
                Operator::Remainder => self.divide(at, &product, &factor)?.1,
                Operator::Divide => match self.divide(at, &product, &factor)? {
                    (quotient, remainder) if remainder.is_zero() => quotient,
                    _ => return Err(at.error("this division leaves a remainder: use div or mod")),
                },
            };
        }
        Ok(product)
    }

    /// Refuses `x x^2`, which is probably a list, and `2a` where 2 is not in the prime field.
    fn refuse_ambiguous_products(&self, first: &Node, rest: &[(Operator, Node)]) -> Result<(), ParseError> {
        let reader = self.reader;
        let is_variable =
            |node: &Node| matches!(node.first.kind, TokenKind::Letter(c, n) if reader.means_variable(c, n));
        let (mut previous, mut has_variable) = (first, is_variable(first));
        for (operator, node) in rest {
            if *operator == Operator::ImplicitTimes {
                if has_variable && is_variable(node) {
                    return Err(node.error("expected + or * before this; a word's symbols are written in a, as in a^2"));
                }
                if let (Syntax::Token, &TokenKind::Integer(integer)) = (&previous.syntax, &previous.first.kind)
                    && matches!(node.first.kind, TokenKind::Letter(letter, _) if reader.is_alpha(letter))
                    && integer >= reader.alphabet.field.characteristic().into()
                {
                    return Err(previous.error(format!(
                        "{integer} before α could be a repeated sum or the element {integer}: write {integer}*a for \
                         the product, or a power of a"
                    )));
                }
            }
            (previous, has_variable) = (node, has_variable || is_variable(node));
        }
        Ok(())
    }

    fn raise(&mut self, at: TextSlice, base: &Poly, exponent: i64) -> Result<Poly, ParseError> {
        let f = &self.reader.alphabet.field;
        if exponent < 0 && base.len() != 1 {
            return Err(at.error("only a nonzero element has negative powers"));
        }
        let degree = base.degree().unwrap_or(0).saturating_mul(exponent.unsigned_abs() as usize);
        if base.terms().count() <= 1 {
            self.spend(at, degree, degree)?;
            return Ok(Poly::term(f.pow(base.leading(), exponent), degree));
        }
        self.spend(at, degree, degree.saturating_mul(degree))?;
        Ok((0..exponent).fold(Poly::one(), |power, _| base.times(&power, f)))
    }

    /// A known value, differentiated once for each prime, and evaluated at its argument if it has one.
    fn call(&mut self, name: &Node, primes: usize, arguments: Option<&Arguments>) -> Result<Poly, ParseError> {
        let f = &self.reader.alphabet.field;
        let value = match self.reader.known_value(&name.first.kind) {
            Some(KnownValue::Element(element)) => Poly::new([element]),
            Some(KnownValue::Polynomial(poly)) => poly,
            None => return Err(name.error("only a named polynomial can be differentiated")),
        };
        let value = (0..primes).fold(value, |value, _| value.derivative(f));
        let Some(Arguments { open, values }) = arguments else { return Ok(value) };
        match self.value(&values[0])? {
            point if point == Poly::x() => Ok(value),
            point if point.len() <= 1 => Ok(Poly::new([value.at(point.coefficient(0), f)])),
            _ => Err(open.error("expected an element to evaluate at; write * to multiply")),
        }
    }

    fn number(&self, at: TextSlice, integer: u64) -> Result<Poly, ParseError> {
        let alphabet = self.reader.alphabet;
        let f = &alphabet.field;
        let element = u32::try_from(integer).ok().and_then(|integer| alphabet.with_integer(integer));
        let outside =
            || at.error(format!("{} is not in {f:?}, whose integers run from 0 to {}", at.text, f.size() - 1));
        Ok(Poly::new([element.ok_or_else(outside)?]))
    }

    fn letter(&mut self, at: TextSlice, letter: char, digits: Option<u64>) -> Result<Poly, ParseError> {
        let reader = self.reader;
        let f = &self.reader.alphabet.field;
        let base = match (letter, reader.root) {
            _ if reader.is_sage_name(letter, digits) => return Ok(Poly::new([f.alpha()])),
            _ if reader.is_alpha(letter) => Poly::new([f.alpha()]),
            ('ξ', _) if f.degree() > 1 => Poly::new([Element(f.characteristic())]),
            _ if reader.means_variable(letter, digits) => self.variable(at, letter)?,
            ('β' | 'ω' | 'b', Some(root)) => Poly::new([root]),
            // Hill writes GF(4) as 0, 1, a and b.
            ('b', None) if f.size() == 4 && digits.is_none() => Poly::new([f.pow(f.alpha(), 2)]),
            _ => {
                return Err(at.error(format!(
                    "`{}` means nothing here: {}",
                    at.text,
                    reader.expected(Expected::Operand)
                )));
            }
        };
        match digits {
            Some(exponent) => self.raise(at, &base, exponent.try_into().unwrap_or(i64::MAX)),
            None => Ok(base),
        }
    }

    fn variable(&mut self, at: TextSlice, letter: char) -> Result<Poly, ParseError> {
        match *self.variable.get_or_insert(letter) {
            first if first.eq_ignore_ascii_case(&letter) => Ok(Poly::x()),
            first => Err(at.error(format!("expected one variable, but here are {first} and {letter}; α is written a"))),
        }
    }
}
