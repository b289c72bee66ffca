//! From the text of an expression to its operations. What has only elements and polynomials in it is left to
//! `notation`, and this adds vectors, matrices and functions.

use itertools::Itertools;

use super::functions::{self, Function};
use super::{Operation, working};
use crate::algebra::{Element, Poly};
use crate::notation::field::{evaluate, whole_exponent};
use crate::notation::lexer::{Domain, Token, TokenKind, tokens};
use crate::notation::parser::{Expected, Language, Node, Operator, Syntax, parse};
use crate::notation::{Alphabet, KnownValue, ParseError, Reader, TextSlice};
use crate::scene::{Expr, Op, Value};
use crate::text::lowered;

/// The most rows or columns of a matrix, and the most terms of a polynomial that meets a function.
pub const LARGEST: usize = 256;

pub struct Calculator<'a> {
    pub alphabet: &'a Alphabet,
    /// What β and ω mean.
    pub root: Option<Element>,
    pub known: &'a dyn Fn(&str) -> Option<Value>,
}

struct Evaluator<'a> {
    calculator: &'a Calculator<'a>,
    reader: Reader<'a>,
    /// The vectors and matrices that are written out. Each stands in the tree as a name that is its number.
    literals: Vec<Value>,
    operations: Vec<Operation>,
}

impl Calculator<'_> {
    /// A name that a line may define.
    pub fn new_name(&self, name: TextSlice) -> Result<String, ParseError> {
        // In g(x) = …, the name is g.
        let name = name.slice(0..name.text.strip_suffix("(x)").unwrap_or(name.text).len());
        let is_word =
            name.text.starts_with(char::is_alphabetic) && name.text.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_taken = ["mod", "div"].contains(&name.text) || functions::named(name.text).is_some();
        match (is_word, is_taken || Reader::new(self.alphabet).expression(name).is_ok()) {
            (false, _) => Err(name.error("expected a name before =, such as M or g1")),
            (_, true) => Err(name.error("this already means α, a variable or a function: choose another name")),
            _ => Ok(lowered(name.text)),
        }
    }

    fn value_of(&self, name: &str) -> Option<Value> {
        let fits = |own: &Alphabet| own.field == self.alphabet.field || own.field.degree() == 1;
        (self.known)(name).filter(|value| value.alphabet().map_or(value.whole().is_some(), fits))
    }

    pub(super) fn in_field(&self, text: TextSlice) -> Result<Vec<Operation>, ParseError> {
        let scalar = |name: &str| match self.value_of(name)? {
            Value::Element(_, element) => Some(KnownValue::Element(element)),
            other => other.as_poly().map(KnownValue::Polynomial),
        };
        let reader = Reader { alphabet: self.alphabet, root: self.root, radix: self.alphabet.radix(), known: &scalar };
        let mut evaluator = Evaluator { calculator: self, reader, literals: Vec::new(), operations: Vec::new() };
        let tokens = evaluator.tokens(text)?;
        let tree = parse(text, &tokens, &evaluator)?;
        if evaluator.is_scalar(&tree) && self.alphabet.dual.is_some() {
            return Ok(vec![Operation::given(scalar_value(self.alphabet, reader.expression(text)?))]);
        }
        let value = evaluator.value(&tree)?;
        let mut operations = evaluator.operations;
        if operations.last().is_none_or(|last| last.value != value) {
            operations.push(Operation::given(value));
        }
        Ok(operations)
    }
}

/// A constant polynomial is an element.
pub fn scalar_value(a: &Alphabet, poly: Poly) -> Value {
    if poly.len() <= 1 { a.of(poly.coefficient(0)) } else { a.of_poly(&poly) }
}

fn children<'a>(node: &'a Node) -> Vec<&'a Node<'a>> {
    match &node.syntax {
        Syntax::Token => Vec::new(),
        Syntax::Call { arguments, .. } => arguments.iter().flat_map(|arguments| &arguments.values).collect(),
        Syntax::Bracketed(inner) | Syntax::Signed { operand: inner, .. } => vec![inner],
        Syntax::Power { base, exponent, .. } => vec![base, exponent],
        Syntax::Product(first, rest) => [&**first].into_iter().chain(rest.iter().map(|factor| &factor.1)).collect(),
        Syntax::Sum(terms) => terms.iter().map(|term| &term.value).collect(),
    }
}

/// Whether it is written as one term, such as a^2 x^3, and so needs no working.
fn is_one_term(node: &Node) -> bool {
    match &node.syntax {
        Syntax::Token => true,
        Syntax::Power { base, .. } => {
            matches!(base.syntax, Syntax::Token) && matches!(base.first.kind, TokenKind::Letter('a' | 'α' | 'x', _))
        }
        Syntax::Product(first, rest) => {
            is_one_term(first)
                && matches!(&rest[..], [(Operator::ImplicitTimes, last)] if is_one_term(last) && last.first.slice.text == "x")
        }
        _ => false,
    }
}

/// The square brackets that hold a vector or a matrix. Those straight after a name hold its index.
fn literal(text: TextSlice) -> Option<std::ops::Range<usize>> {
    let after_name = |start: usize| text.text[..start].ends_with(char::is_alphanumeric);
    text.text.match_indices('[').filter(|&(start, _)| !after_name(start)).find_map(|(start, _)| {
        let mut depth = 0;
        let (length, _) = text.text[start..].char_indices().find(|&(_, c)| {
            depth += i32::from(c == '[') - i32::from(c == ']');
            depth == 0
        })?;
        // With no gap between two operands, as in [a + 1], they are ordinary brackets.
        let words = text.text[start + 1..start + length].split_whitespace().collect_vec();
        let is_gap =
            |(a, b): (&&str, &&str)| !a.ends_with(['+', '-', '*', '/', '^']) && !["+", "-", "*", "/"].contains(b);
        let is_list = words.iter().tuple_windows().any(is_gap) || words.iter().any(|word| word.contains([',', ';']));
        let is_digits =
            matches!(words[..], [only] if only.len() > 1 && only.bytes().all(|digit| digit == b'0' || digit == b'1'));
        (is_list || is_digits).then_some(start..start + length + 1)
    })
}

impl Language for Evaluator<'_> {
    fn is_function(&self, name: &TokenKind) -> bool {
        self.function(name).is_some() || self.reader.is_function(name)
    }

    fn expected(&self, part: Expected) -> String {
        self.reader.expected(part)
    }
}

impl Evaluator<'_> {
    fn tokens<'t>(&mut self, mut rest: TextSlice<'t>) -> Result<Vec<Token<'t>>, ParseError> {
        let (calculator, mut all) = (self.calculator, Vec::new());
        let is_known = |name: &str| calculator.value_of(name).is_some() || functions::named(name).is_some();
        let domain = Domain::Field { radix: self.reader.radix, takes_commas: true, is_known: &is_known };
        while let Some(span) = literal(rest) {
            let slice = rest.slice(span.clone());
            let matrix = self.reader.matrix(slice)?;
            if matrix.height().max(matrix.width()) > LARGEST {
                return Err(slice.error(format!("this is past the limit of {LARGEST} rows or columns")));
            }
            all.extend(tokens(rest.slice(0..span.start), domain));
            all.push(Ok(Token { kind: TokenKind::Name(self.literals.len().to_string()), slice }));
            let a = calculator.alphabet;
            self.literals.push(if matrix.height() == 1 { a.of_word(matrix.row(0)) } else { a.of_matrix(&matrix) });
            rest = rest.after(span.end);
        }
        all.into_iter().chain(tokens(rest, domain)).collect()
    }

    /// A value of the problem hides a function of the same name.
    fn function(&self, name: &TokenKind) -> Option<&'static Function> {
        let TokenKind::Name(name) = name else { return None };
        functions::named(name).filter(|_| (self.reader.known)(name).is_none())
    }

    /// The value of a name or a literal, unless it is an element or a polynomial.
    fn compound(&self, name: &TokenKind) -> Option<Value> {
        let value = match name {
            TokenKind::Name(name) => name
                .parse()
                .ok()
                .and_then(|i: usize| self.literals.get(i).cloned())
                .or_else(|| self.calculator.value_of(name)),
            TokenKind::Letter(letter, None) => {
                let name = letter.to_string();
                self.calculator
                    .value_of(&name)
                    .filter(|_| Reader::new(self.calculator.alphabet).expression(name.as_str().into()).is_err())
            }
            _ => None,
        };
        value.filter(|value| !matches!(value, Value::Element(..) | Value::Poly(..)))
    }

    /// A word that is evaluated at a point stands for its polynomial.
    fn is_scalar(&self, node: &Node) -> bool {
        let is_own = match node.syntax {
            Syntax::Token => self.compound(&node.first.kind).is_none() && self.function(&node.first.kind).is_none(),
            Syntax::Call { arguments: None, .. }
                if matches!(self.compound(&node.first.kind), Some(Value::Matrix(..))) =>
            {
                false
            }
            Syntax::Call { ref arguments, .. } => {
                self.function(&node.first.kind).is_none() && arguments.as_ref().is_none_or(|it| it.values.len() == 1)
            }
            _ => true,
        };
        is_own && children(node).into_iter().all(|child| self.is_scalar(child))
    }

    fn scalar(&self, node: &Node) -> Result<Value, ParseError> {
        Ok(scalar_value(self.calculator.alphabet, evaluate(&self.reader, node)?))
    }

    /// The working of a scalar, with each term as a value. It is None for what has no such form.
    fn working(&self, node: &Node) -> Option<Expr> {
        Some(match &node.syntax {
            _ if is_one_term(node) => self.scalar(node).ok()?.into(),
            Syntax::Bracketed(inner) => self.working(inner)?,
            Syntax::Power { base, exponent, .. } => {
                self.working(base)?.pow(self.exponent(exponent).ok().filter(|it| it.abs() <= LARGEST as i64)?)
            }
            Syntax::Sum(terms) => {
                let first = self.working(&terms[0].value).map(|it| if terms[0].is_negative { -it } else { it })?;
                terms[1..].iter().try_fold(first, |sum, term| {
                    let next = self.working(&term.value)?;
                    Some(if term.is_negative { sum - next } else { sum + next })
                })?
            }
            Syntax::Product(first, rest) => {
                rest.iter().try_fold(self.working(first)?, |product, (operator, factor)| {
                    Some(op_of(*operator).of([product, self.working(factor)?]))
                })?
            }
            Syntax::Call { primes: 0, arguments: Some(arguments) } => {
                let point =
                    self.scalar(&arguments.values[0]).ok().filter(|point| matches!(point, Value::Element(..)))?;
                let poly = evaluate(&self.reader, &Node { first: node.first, syntax: Syntax::Token }).ok()?;
                Expr::from(self.calculator.alphabet.of_poly(&poly)).at(point)
            }
            _ => self.scalar(node).ok()?.into(),
        })
    }

    fn exponent(&self, node: &Node) -> Result<i64, ParseError> {
        whole_exponent(&self.reader, node, &|name| self.compound(name)?.whole()?.try_into().ok())
    }

    fn record(&mut self, at: &Node, operation: Result<Operation, String>) -> Result<Value, ParseError> {
        let operation = operation.map_err(|cause| at.error(cause))?;
        self.operations.push(operation.clone());
        Ok(operation.value)
    }

    fn value(&mut self, node: &Node) -> Result<Value, ParseError> {
        let a = self.calculator.alphabet;
        if self.is_scalar(node) {
            let value = self.scalar(node)?;
            let is_short = |working: &Expr| {
                working.leaves().len() <= LARGEST && value.as_poly().is_some_and(|it| it.len() <= LARGEST)
            };
            // A polynomial that is only being written out has nothing to work.
            let is_written_out = matches!(&node.syntax, Syntax::Sum(terms) if matches!(value, Value::Poly(..)) && terms.iter().all(|term| is_one_term(&term.value) && self.scalar(&term.value).is_ok_and(|it| it.as_poly().is_some_and(|it| it.terms().count() == 1))));
            let working = self.working(node).filter(|it| it.value().is_none() && is_short(it) && !is_written_out);
            self.operations.extend(working.map(|working| working::arithmetic(working, value.clone())));
            return Ok(value);
        }
        match &node.syntax {
            Syntax::Token => self.compound(&node.first.kind).ok_or_else(|| node.error("expected a bracket after this")),
            Syntax::Bracketed(inner) => self.value(inner),
            Syntax::Signed { is_negative: false, operand } => self.value(operand),
            Syntax::Signed { operand, .. } => self.negated(operand),
            Syntax::Call { primes: 1, arguments: None } => {
                self.transposed(&Node { first: node.first, syntax: Syntax::Token })
            }
            Syntax::Call { primes, arguments } => {
                let values = arguments.iter().flat_map(|it| &it.values).map(|it| self.value(it)).try_collect()?;
                let Some(function) = self.function(&node.first.kind).filter(|_| *primes == 0) else {
                    return Err(
                        node.error("a polynomial takes one element, with no function in it: name that element first")
                    );
                };
                self.record(node, function.call(a, values))
            }
            Syntax::Power { base, exponent, .. } if exponent.first.slice.text == "T" => self.transposed(base),
            Syntax::Power { base, exponent, .. } => {
                let base = self.value(base)?;
                self.record(exponent, working::power(a, base, self.exponent(exponent)?))
            }
            Syntax::Product(first, rest) => rest.iter().try_fold(self.value(first)?, |product, (operator, factor)| {
                let value = self.value(factor)?;
                self.record(factor, working::binary(a, op_of(*operator), product, value))
            }),
            Syntax::Sum(terms) => {
                let first =
                    if terms[0].is_negative { self.negated(&terms[0].value) } else { self.value(&terms[0].value) };
                terms[1..].iter().try_fold(first?, |sum, term| {
                    let (op, value) =
                        (if term.is_negative { Op::Difference } else { Op::Sum }, self.value(&term.value)?);
                    self.record(&term.value, working::binary(a, op, sum, value))
                })
            }
        }
    }

    fn transposed(&mut self, node: &Node) -> Result<Value, ParseError> {
        let value = self.value(node)?;
        self.record(node, functions::call("transpose", self.calculator.alphabet, value))
    }

    fn negated(&mut self, node: &Node) -> Result<Value, ParseError> {
        let (a, value) = (self.calculator.alphabet, self.value(node)?);
        self.record(node, working::binary(a, Op::Product, a.of(a.field.integer(-1)), value))
    }
}

fn op_of(operator: Operator) -> Op {
    match operator {
        Operator::Times | Operator::ImplicitTimes => Op::Product,
        Operator::Divide => Op::Quotient,
        Operator::Quotient => Op::Div,
        Operator::Remainder => Op::Mod,
    }
}
