//! Arithmetic on real numbers, as a calculator takes it: `2 atanh(tanh(L1/2) tanh(0.4))`.

use super::lexer::{Domain, Token, TokenKind, tokens};
use super::parser::{Arguments, Expected, Language, Node, Operator, Syntax, parse};
use super::{ParseError, TextSlice};

type Function = fn(f64) -> f64;

const FUNCTIONS: [(&str, Function); 10] = [
    ("ln", f64::ln),
    ("log2", f64::log2),
    ("log10", f64::log10),
    ("exp", f64::exp),
    ("sqrt", f64::sqrt),
    ("tanh", f64::tanh),
    ("atanh", f64::atanh),
    ("artanh", f64::atanh),
    ("abs", f64::abs),
    ("sign", |x| if x == 0.0 { 0.0 } else { x.signum() }),
];

/// The number that a name stands for, if any.
pub type Known<'a> = &'a dyn Fn(&str) -> Option<f64>;

/// The value of an expression, and whether it has a point, a function or a name that rules out a finite field.
pub fn expression(text: TextSlice, known: Known) -> (Result<f64, ParseError>, bool) {
    let evaluator = Evaluator { known };
    let value = tokens(text, Domain::Real).collect::<Result<Vec<_>, _>>().and_then(|tokens| {
        let value = evaluator.value(&parse(text, &tokens, &evaluator)?)?;
        if value.is_nan() { Err(text.error("this has no real value")) } else { Ok(value) }
    });
    (value, evaluator.is_meant_as_real(text))
}

/// One number, which may have a decimal comma or be worked out, as `ln(9)` and `1/3` are.
pub fn number(text: TextSlice) -> Result<f64, ParseError> {
    let plain = text.text.replace(',', ".").parse().ok().filter(|number: &f64| !number.is_nan());
    plain.map_or_else(|| expression(text, &|_| None).0, Ok)
}

/// Splits a list of real numbers. Commas are separators, unless they are decimal commas and something else separates.
pub fn items(text: TextSlice) -> Vec<TextSlice> {
    let text = text.trimmed_of(|c| c.is_whitespace() || "[]{}".contains(c));
    let is_wrapped = text.text.starts_with('(') && text.text.ends_with(')');
    let text = if is_wrapped { text.slice(1..text.text.len() - 1) } else { text };
    let words = || text.split(|c| c == ';' || c.is_whitespace()).map(|word| word.trimmed_of(|c| c == ','));
    let has_decimal_commas = !text.text.contains('.') && words().nth(1).is_some();
    let parts = words().flat_map(|word| word.split(move |c| c == ',' && !has_decimal_commas));
    parts.collect()
}

struct Evaluator<'a> {
    known: Known<'a>,
}

fn constant(name: &str) -> Option<f64> {
    match name {
        "inf" | "∞" => Some(f64::INFINITY),
        "e" => Some(std::f64::consts::E),
        _ => None,
    }
}

fn function(name: &str) -> Option<Function> {
    FUNCTIONS.iter().find(|function| function.0 == name).map(|function| function.1)
}

impl Language for Evaluator<'_> {
    fn is_function(&self, name: &TokenKind) -> bool {
        matches!(name, TokenKind::Name(name) if function(name).is_some() || name == "min" || name == "max")
    }

    fn expected(&self, part: Expected) -> String {
        match part {
            Expected::Operator => "expected +, -, *, / or ^".into(),
            Expected::Operand | Expected::Exponent => "expected a real number, such as -0.7, or the name of one".into(),
        }
    }
}

impl Evaluator<'_> {
    /// Whether the expression is meant as real: a decimal, a function or a known real name comes before any unknown
    /// name.
    fn is_meant_as_real(&self, text: TextSlice) -> bool {
        let evidence = |token: Token| match &token.kind {
            TokenKind::Real(_) if token.slice.text.contains('.') || token.slice.text.contains("e-") => Some(true),
            TokenKind::Name(name) if self.is_function(&token.kind) || (self.known)(name).is_some() => Some(true),
            TokenKind::Name(name) if constant(name).is_none() => Some(false),
            _ => None,
        };
        tokens(text, Domain::Real).map_while(Result::ok).find_map(evidence).unwrap_or(false)
    }

    fn value(&self, node: &Node) -> Result<f64, ParseError> {
        let signed = |is_negative: bool, node: &Node| self.value(node).map(|x| if is_negative { -x } else { x });
        let unknown = || node.error(self.expected(Expected::Operand));
        match (&node.syntax, &node.first.kind) {
            (Syntax::Token, &TokenKind::Real(number)) => Ok(number),
            (Syntax::Token, &TokenKind::Superscript(exponent)) => Ok(exponent as f64),
            (Syntax::Token, name) if self.is_function(name) => {
                Err(node.first.slice.after(node.first.slice.text.len()).error("expected a bracket"))
            }
            (Syntax::Token, TokenKind::Name(name)) => (self.known)(name).or(constant(name)).ok_or_else(unknown),
            (Syntax::Call { primes: 0, arguments: Some(arguments) }, TokenKind::Name(name)) => {
                self.call(name, arguments)
            }
            (Syntax::Token | Syntax::Call { .. }, _) => Err(unknown()),
            (Syntax::Bracketed(inner), _) => self.value(inner),
            (Syntax::Signed { is_negative, operand }, _) => signed(*is_negative, operand),
            (Syntax::Power { base, exponent, .. }, _) => Ok(self.value(base)?.powf(self.value(exponent)?)),
            (Syntax::Sum(terms), _) => terms.iter().map(|term| signed(term.is_negative, &term.value)).sum(),
            (Syntax::Product(first, rest), _) => {
                rest.iter().try_fold(self.value(first)?, |product, (operator, node)| {
                    match (operator, self.value(node)?) {
                        (Operator::Times | Operator::ImplicitTimes, factor) => Ok(product * factor),
                        (Operator::Divide, 0.0) => Err(node.error("this divides by 0")),
                        (Operator::Divide, divisor) => Ok(product / divisor),
                        (Operator::Quotient | Operator::Remainder, _) => {
                            Err(node.error(self.expected(Expected::Operator)))
                        }
                    }
                })
            }
        }
    }

    fn call(&self, name: &str, arguments: &Arguments) -> Result<f64, ParseError> {
        let values = arguments.values.iter().map(|node| self.value(node)).collect::<Result<Vec<_>, _>>()?;
        match (name, function(name), &values[..]) {
            ("min", ..) => Ok(values.into_iter().fold(f64::INFINITY, f64::min)),
            ("max", ..) => Ok(values.into_iter().fold(f64::NEG_INFINITY, f64::max)),
            (_, Some(function), &[only]) => Ok(function(only)),
            _ => Err(arguments.open.error("expected one number")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expressions_follow_the_usual_rules() {
        let known = |name: &str| (name == "M[1,0]").then_some(0.25);
        for (text, value) in [
            ("1 - 2*3 − 1/4", -5.25),
            ("-2^2 + 2^-1 + 2^3^2", 508.5),
            ("2 atanh(tanh(0.5))", 1.0),
            ("ln(e^2) + 1e-1", 2.1),
            (r"2·10⁻¹ + 3**2 + 2^{-1} \times 2", 10.2),
            ("min(3, M[1,0], 2) sign(-4)", -0.25),
        ] {
            assert!((expression(text.into(), &known).0.unwrap() - value).abs() < 1e-12, "{text}");
        }
        for text in [
            "",
            "1/0",
            "ln(-1)",
            "(1",
            "1 2",
            "x",
            "ln(1, 2)",
            "ln 2",
            "1.5 ⊕ 2",
            "5 % 2",
            &"2^".repeat(50_000),
            &"(".repeat(50_000),
            &"-".repeat(50_000),
        ] {
            assert!(expression(text.into(), &known).0.is_err());
        }
        let read = |text: &str| items(text.into()).into_iter().map(|item| number(item).unwrap()).collect::<Vec<_>>();
        for text in ["[0.5, -2, 3]", "0,5 -2 3", "(0.5,-2,3)", "1/2; −2; 3"] {
            assert_eq!(read(text), [0.5, -2.0, 3.0], "{text}");
        }
    }
}
