//! Evaluates an expression as a polynomial over a finite field.

use super::lexer::Kind;
use super::parser::{Arguments, Language, Node, Operator, Part, Syntax, Term};
use super::{Mistake, Piece, Reader};
use crate::algebra::{Element, Poly};

const MOST_DEGREE: usize = 1 << 17;
/// The coefficients that one expression may touch, which is about a quarter of a second's work.
const MOST_WORK: usize = 1 << 27;

pub fn evaluate(reader: &Reader, tree: &Node) -> Result<Poly, Mistake> {
    Evaluator { reader, work: 0, variable: None }.value(tree)
}

impl Language for Reader<'_> {
    fn is_function(&self, name: &Kind) -> bool {
        self.known_value(name).is_some_and(|value| value.len() > 1)
    }

    fn expected(&self, part: Part) -> String {
        match (part, &self.alphabet.field) {
            (Part::Operator, _) => "expected + or - before this".into(),
            (Part::Exponent, _) => "expected a whole number as the exponent".into(),
            (Part::Operand, f) if f.size() == 2 => "expected 0 or 1".into(),
            (Part::Operand, f) if f.degree() == 1 => format!("expected an integer below {}", f.size()),
            (Part::Operand, f) => {
                format!("expected an element of {f:?}, such as 0, 1, a^2 or an integer below {}", f.size())
            }
        }
    }
}

impl Reader<'_> {
    /// The value of a name in the calculator. It cannot hide α, ξ or the variable.
    fn known_value(&self, name: &Kind) -> Option<Poly> {
        match *name {
            Kind::Name(ref name) => (self.known)(name),
            Kind::Letter('ξ', _) if self.alphabet.field.degree() > 1 => None,
            Kind::Letter(letter, None) if !self.is_alpha(letter) && !self.means_variable(letter, None) => {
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
    fn value(&mut self, node: &Node) -> Result<Poly, Mistake> {
        match (&node.syntax, &node.first.kind) {
            (Syntax::Token, &Kind::Integer(integer)) => self.number(node.first.piece, integer),
            (Syntax::Token, name) if self.reader.known_value(name).is_some() => self.call(node, 0, None),
            (Syntax::Token, &Kind::Letter(letter, digits)) => self.letter(node.first.piece, letter, digits),
            (Syntax::Token | Syntax::Signed { .. }, _) => Err(node.mistake(self.reader.expected(Part::Operand))),
            (Syntax::Call { primes, arguments }, _) => self.call(node, *primes, arguments.as_ref()),
            (Syntax::Bracketed(inner), _) => self.value(inner),
            (Syntax::Power { base, at, exponent }, _) => {
                let base = self.value(base)?;
                self.raise(*at, &base, self.exponent(exponent)?)
            }
            (Syntax::Product(first, rest), _) => self.product(first, rest),
            (Syntax::Sum(terms), _) => self.sum(terms),
        }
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

    fn divide(&mut self, at: Piece, dividend: &Poly, divisor: &Poly) -> Result<(Poly, Poly), Mistake> {
        self.spend(at, 0, dividend.len() * divisor.len())?;
        if divisor.is_zero() {
            Err(at.mistake("this is 0, and nothing can be divided by it"))
        } else {
            Ok(dividend.div_rem(divisor, &self.reader.alphabet.field))
        }
    }

    fn sum(&mut self, terms: &[Term]) -> Result<Poly, Mistake> {
        let f = &self.reader.alphabet.field;
        let mut sum = Vec::new();
        for Term { is_negative, value } in terms {
            let term = self.value(value)?;
            self.spend(value.first.piece, 0, term.len())?;
            sum.resize(sum.len().max(term.len()), Element::ZERO);
            f.add_multiple(&mut sum, f.integer(if *is_negative { -1 } else { 1 }), term.coefficients());
        }
        Ok(Poly::new(sum))
    }

    fn product(&mut self, first: &Node, rest: &[(Operator, Node)]) -> Result<Poly, Mistake> {
        self.refuse_ambiguous_products(first, rest)?;
        let mut product = self.value(first)?;
        for (operator, node) in rest {
            let (at, factor) = (node.first.piece, self.value(node)?);
            product = match operator {
                Operator::Times | Operator::ImplicitTimes => {
                    self.spend(at, product.len() + factor.len(), product.terms().count() * factor.len())?;
                    product.times(&factor, &self.reader.alphabet.field)
                }
                Operator::Quotient => self.divide(at, &product, &factor)?.0,
                Operator::Remainder => self.divide(at, &product, &factor)?.1,
                Operator::Divide => match self.divide(at, &product, &factor)? {
                    (quotient, remainder) if remainder.is_zero() => quotient,
                    _ => return Err(at.mistake("this leaves a remainder: use div or mod")),
                },
            };
        }
        Ok(product)
    }

    /// Refuses `x x^2`, which is probably a list, and `2a` where 2 is not in the prime field.
    fn refuse_ambiguous_products(&self, first: &Node, rest: &[(Operator, Node)]) -> Result<(), Mistake> {
        let reader = self.reader;
        let is_variable = |node: &Node| matches!(node.first.kind, Kind::Letter(c, n) if reader.means_variable(c, n));
        let (mut previous, mut has_variable) = (first, is_variable(first));
        for (operator, node) in rest {
            if *operator == Operator::ImplicitTimes {
                if has_variable && is_variable(node) {
                    return Err(
                        node.mistake("expected + or * before this; a word's symbols are written in a, as in a^2")
                    );
                }
                if let (Syntax::Token, &Kind::Integer(integer)) = (&previous.syntax, &previous.first.kind)
                    && matches!(node.first.kind, Kind::Letter(letter, _) if reader.is_alpha(letter))
                    && integer >= reader.alphabet.field.characteristic().into()
                {
                    return Err(previous.mistake(format!(
                        "{integer} before α could be a repeated sum or the element {integer}: write {integer}*a for \
                         the product, or a power of a"
                    )));
                }
            }
            (previous, has_variable) = (node, has_variable || is_variable(node));
        }
        Ok(())
    }

    /// An exponent is an ordinary integer, and not an element of the field.
    fn exponent(&self, node: &Node) -> Result<i64, Mistake> {
        match (&node.syntax, &node.first.kind) {
            (Syntax::Token, &Kind::Superscript(exponent)) => Ok(exponent),
            (Syntax::Token, &Kind::Integer(size)) => {
                i64::try_from(size).map_err(|_| node.mistake("this number is too large"))
            }
            (Syntax::Bracketed(inner), _) => self.exponent(inner),
            (Syntax::Signed { is_negative: true, operand }, _) => Ok(-self.exponent(operand)?),
            // The only sum of one term is a negated term.
            (Syntax::Sum(terms), _) if terms.len() == 1 => Ok(-self.exponent(&terms[0].value)?),
            _ => Err(node.mistake(self.reader.expected(Part::Exponent))),
        }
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

    /// A known value, differentiated once for each prime, and evaluated at its argument if it has one.
    fn call(&mut self, name: &Node, primes: usize, arguments: Option<&Arguments>) -> Result<Poly, Mistake> {
        let f = &self.reader.alphabet.field;
        let known = self.reader.known_value(&name.first.kind);
        let value = known.ok_or_else(|| name.mistake("only a named polynomial can be differentiated"))?;
        let value = (0..primes).fold(value, |value, _| value.derivative(f));
        let Some(Arguments { open, values }) = arguments else { return Ok(value) };
        match self.value(&values[0])? {
            point if point == Poly::x() => Ok(value),
            point if point.len() <= 1 => Ok(Poly::new([value.at(point.coefficient(0), f)])),
            _ => Err(open.mistake("expected an element to evaluate at; write * to multiply")),
        }
    }

    fn number(&self, at: Piece, integer: u64) -> Result<Poly, Mistake> {
        let alphabet = self.reader.alphabet;
        let f = &alphabet.field;
        let element = u32::try_from(integer).ok().and_then(|integer| alphabet.with_integer(integer));
        let outside =
            || at.mistake(format!("{} is not in {f:?}, whose integers run from 0 to {}", at.text, f.size() - 1));
        Ok(Poly::new([element.ok_or_else(outside)?]))
    }

    fn letter(&mut self, at: Piece, letter: char, digits: Option<u64>) -> Result<Poly, Mistake> {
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
                return Err(at.mistake(format!(
                    "`{}` means nothing here: {}",
                    at.text,
                    reader.expected(Part::Operand)
                )));
            }
        };
        match digits {
            Some(exponent) => self.raise(at, &base, exponent.try_into().unwrap_or(i64::MAX)),
            None => Ok(base),
        }
    }

    fn variable(&mut self, at: Piece, letter: char) -> Result<Poly, Mistake> {
        match *self.variable.get_or_insert(letter) {
            first if first.eq_ignore_ascii_case(&letter) => Ok(Poly::x()),
            first => {
                Err(at.mistake(format!("expected one variable, but here are {first} and {letter}; α is written a")))
            }
        }
    }
}
