//! Polynomials in a few bits, as books write them: `1 + x₁x₃`, `X_1 X_2 ⊕ X_3` or `(x1 + 1)*x2`.

use super::lexer::{Domain, TokenKind, index_digit, tokens};
use super::parser::{Expected, Language, Node, Operator, Syntax, parse};
use super::{ParseError, TextSlice};

const LETTERS: [char; 4] = ['x', 'X', 'v', 'V'];

/// Whether a text has a numbered variable in it, and so is no word of bits.
pub fn is_polynomial(text: &str) -> bool {
    let is_variable = |(at, _): (usize, &str)| {
        let is_numbered = text[at + 1..].trim_start_matches(['_', '{']).starts_with(|c| index_digit(c).is_some());
        is_numbered && !text[..at].ends_with('0')
    };
    !text.contains(':') && text.match_indices(LETTERS).any(is_variable)
}

/// The values of a polynomial, given those of each variable from x₁ on.
pub fn values(text: TextSlice, variables: &[Vec<bool>]) -> Result<Vec<bool>, ParseError> {
    let tokens = tokens(text, Domain::Boolean).collect::<Result<Vec<_>, _>>()?;
    let evaluator = Evaluator { variables };
    evaluator.value(&parse(text, &tokens, &evaluator)?)
}

/// Works on truth tables, each with one value for every point.
struct Evaluator<'a> {
    variables: &'a [Vec<bool>],
}

impl Language for Evaluator<'_> {
    fn is_function(&self, _: &TokenKind) -> bool {
        false
    }

    fn expected(&self, part: Expected) -> String {
        match part {
            Expected::Operator => "expected + before this".into(),
            Expected::Operand | Expected::Exponent => {
                format!("expected 0, 1 or a variable from x1 to x{}", self.variables.len())
            }
        }
    }
}

impl Evaluator<'_> {
    fn constant(&self, bit: bool) -> Vec<bool> {
        vec![bit; self.variables.first().map_or(0, Vec::len)]
    }

    fn value(&self, node: &Node) -> Result<Vec<bool>, ParseError> {
        match (&node.syntax, &node.first.kind) {
            (Syntax::Token, &TokenKind::Integer(bit @ 0..=1)) => Ok(self.constant(bit == 1)),
            (Syntax::Token, &TokenKind::Letter(letter, Some(index)))
                if LETTERS.contains(&letter) && (1..=self.variables.len() as u64).contains(&index) =>
            {
                Ok(self.variables[index as usize - 1].clone())
            }
            (Syntax::Bracketed(inner), _) => self.value(inner),
            (Syntax::Sum(terms), _) => terms.iter().try_fold(self.constant(false), |sum, term| {
                Ok(sum.into_iter().zip(self.value(&term.value)?).map(|(a, b)| a ^ b).collect())
            }),
            (Syntax::Product(first, rest), _) => {
                rest.iter().try_fold(self.value(first)?, |product, (operator, factor)| match operator {
                    Operator::Times | Operator::ImplicitTimes => {
                        Ok(product.into_iter().zip(self.value(factor)?).map(|(a, b)| a & b).collect())
                    }
                    _ => Err(factor.error(self.expected(Expected::Operator))),
                })
            }
            (Syntax::Power { base, at, .. }, _) => {
                self.value(base)?;
                Err(at.error(self.expected(Expected::Operator)))
            }
            _ => Err(node.error(self.expected(Expected::Operand))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn truth_table(text: &str) -> Result<Vec<bool>, ParseError> {
        values(text.into(), &[vec![false, true, false, true], vec![false, false, true, true]])
    }

    #[test]
    fn every_spelling_of_or_has_its_truth_table() {
        for text in ["x1 + x2 + x1x2", "1 + (1 + v₁)(1 − v₂)", r"X_{1} \oplus X_2 \oplus X_1 \cdot X_{ 2 } + 0"] {
            assert_eq!(truth_table(text), Ok(vec![false, true, true, true]), "{text}");
        }
    }

    #[test]
    fn a_mistake_is_pointed_at() {
        for (text, span) in [("x1 + x3", 5..7), ("x1 ^ x2", 3..4), ("x1/x2", 3..5), ("x1 + 2", 5..6), ("y1", 0..2)] {
            assert_eq!(truth_table(text).unwrap_err().span, span, "{text}");
        }
    }
}
