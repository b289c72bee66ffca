//! Works an expression out from its leaves, with no help from the engine that found the value.

use num_bigint::BigInt;

use super::{Expr, Name, Op, Value};
use crate::algebra::modulus::gcd;
use crate::algebra::{Element, Poly, weight};
use crate::engine::canonical::determinant;
use crate::notation::Alphabet;

impl Expr {
    pub fn evaluate(&self) -> Option<Value> {
        self.evaluate_with(&mut |_| None)
    }

    /// With other values for some names.
    pub fn evaluate_with(&self, instead: &mut dyn FnMut(Name) -> Option<Value>) -> Option<Value> {
        match self {
            Expr::Known(name, value) | Expr::Unnamed(name, value) => instead(*name).or_else(|| Some(value.clone())),
            Expr::Symbol(_, value) | Expr::Literal(value) => Some(value.clone()),
            Expr::Apply(op, operands) => {
                op.apply(&operands.iter().map(|operand| operand.evaluate_with(instead)).collect::<Option<Vec<_>>>()?)
            }
        }
    }
}

impl Op {
    pub fn apply(self, operands: &[Value]) -> Option<Value> {
        match operands {
            [only] => self.unary(only),
            [first, rest @ ..] => rest.iter().try_fold(first.clone(), |so_far, next| self.binary(&so_far, next)),
            [] => None,
        }
    }

    fn unary(self, value: &Value) -> Option<Value> {
        Some(match (self, value) {
            (Op::Negative, Value::Element(a, x)) => a.of(a.field.neg(*x)),
            (Op::Negative, Value::Poly(a, p)) => a.of_poly(&Poly::zero().minus(p, &a.field)),
            (Op::Power(exponent), Value::Element(a, x)) => a.of(a.field.pow(*x, exponent)),
            (Op::Power(exponent), Value::Poly(a, p)) => {
                a.of_poly(&(0..exponent).fold(Poly::one(), |power, _| p.times(&power, &a.field)))
            }
            (Op::Power(exponent), Value::Real(x)) => x.powi(exponent.try_into().ok()?).into(),
            (Op::Power(exponent), _) => value.whole()?.pow(exponent.try_into().ok()?).into(),
            (Op::Negative, _) => Op::Difference.on_numbers(&0.into(), value)?,
            (Op::Derivative, Value::Poly(a, p)) => a.of_poly(&p.derivative(&a.field)),
            (Op::Monic, Value::Poly(a, p)) => a.of_poly(&p.monic(&a.field)),
            (Op::Reversed, Value::Poly(a, p)) => a.of_poly(&p.reversed()),
            (Op::Degree, Value::Poly(_, p)) => p.degree()?.into(),
            (Op::Sign, _) => self.on_reals(value.real()?, 1.0)?.into(),
            (Op::Exp, _) => libm::exp(value.real()?).into(),
            (Op::Ln, _) => libm::log(value.real().filter(|&real| real > 0.0)?).into(),
            (Op::Log2, _) => libm::log2(value.real().filter(|&real| real > 0.0)?).into(),
            (Op::Tanh, _) => libm::tanh(value.real()?).into(),
            (Op::Size, _) => value.real()?.abs().into(),
            (Op::Weight, _) => weight(value.as_poly()?.coefficients()).into(),
            (Op::Determinant, Value::Matrix(a, m)) => a.of(m.determinant(&a.field)),
            (Op::Determinant, Value::List(rows)) => {
                let row = |row: &Value| {
                    if let Value::List(entries) = row { entries.iter().map(Value::as_poly).collect() } else { None }
                };
                let square = rows.iter().map(row).collect::<Option<_>>()?;
                Alphabet::bits().in_variable('D').of_poly(&determinant(square))
            }
            _ => return None,
        })
    }

    fn binary(self, left: &Value, right: &Value) -> Option<Value> {
        let Some(a) = left.alphabet() else { return self.on_numbers(left, right) };
        let f = &a.field;
        let scaled =
            |word: &[Element], factor: Element| a.of_word(word.iter().map(|&x| f.mul(x, factor)).collect::<Vec<_>>());
        Some(match (self, left, right) {
            (Op::Sum, Value::Word(_, u), Value::Word(_, v)) => a.of_word(f.add_words(u, v)),
            (Op::Difference, Value::Word(_, u), Value::Word(_, v)) => a.of_word(f.sub_words(u, v)),
            (Op::Distance, Value::Word(_, u), Value::Word(_, v)) => weight(&f.sub_words(u, v)).into(),
            (Op::Product, Value::Word(_, u), Value::Word(_, v)) => a.of(f.dot(&**u, &**v)),
            (Op::Product, Value::Element(_, factor), Value::Word(_, v)) => scaled(v, *factor),
            (Op::Quotient, Value::Word(_, v), Value::Element(_, divisor)) => scaled(v, f.inv(*divisor)),
            (Op::Product, Value::Matrix(_, m), Value::Word(_, v)) => a.of_word(m.apply(v, f)),
            (Op::Product, Value::Word(_, v), Value::Matrix(_, m)) => a.of_word(m.combine(v, f)),
            (Op::At, Value::Poly(_, p), Value::Element(_, x)) => a.of(p.at(*x, f)),
            _ => {
                let (p, q) = (left.as_poly()?, right.as_poly()?);
                let result = match self {
                    Op::Sum => p.plus(&q, f),
                    Op::Difference => p.minus(&q, f),
                    Op::Product => p.times(&q, f),
                    Op::Quotient | Op::Div if !q.is_zero() => p.div_rem(&q, f).0,
                    Op::Mod => p.rem(&q, f),
                    Op::Gcd => p.gcd(&q, f),
                    _ => return None,
                };
                match (left, right) {
                    (Value::Element(..), Value::Element(..)) => a.of(result.coefficient(0)),
                    (_, Value::Poly(variable, _)) => variable.of_poly(&result),
                    _ => a.of_poly(&result),
                }
            }
        })
    }

    fn on_numbers(self, left: &Value, right: &Value) -> Option<Value> {
        let (Some(a), Some(b)) = (left.whole(), right.whole()) else {
            return self.on_reals(left.real()?, right.real()?).map(Value::Real);
        };
        let result = match self {
            Op::Sum => a + b,
            Op::Difference => a - b,
            Op::Product => a * b,
            Op::Quotient if b != BigInt::ZERO && &a % &b != BigInt::ZERO => {
                return Some((left.real()? / right.real()?).into());
            }
            Op::Quotient | Op::Div | Op::Floor if b != BigInt::ZERO => a / b,
            Op::Ceiling if b != BigInt::ZERO => (a + &b - 1) / b,
            Op::Choose => (0..u16::try_from(b).ok()?).fold(BigInt::from(1), |ways, i| ways * (&a - i) / (i + 1)),
            Op::Mod if b != BigInt::ZERO => a % b,
            Op::Gcd => gcd(a.try_into().ok()?, b.try_into().ok()?).into(),
            Op::Min => a.min(b),
            Op::Max => a.max(b),
            _ => return self.on_reals(left.real()?, right.real()?).map(Value::Real),
        };
        Some(i64::try_from(&result).map_or(Value::Big(result), Value::Count))
    }

    fn on_reals(self, a: f64, b: f64) -> Option<f64> {
        Some(match self {
            Op::Sum => a + b,
            Op::Difference => a - b,
            Op::Product => a * b,
            Op::Quotient if b != 0.0 => a / b,
            Op::Min => a.min(b),
            Op::Max => a.max(b),
            Op::Sign if a == 0.0 || b == 0.0 => 0.0,
            Op::Sign => a.signum() * b.signum(),
            // In this form it is right even where tanh rounds to 1.
            Op::TanhRule => {
                let tail = |x: f64| libm::log1p(libm::exp(-x.abs()));
                a.abs().min(b.abs()).copysign(a * b) + tail(a + b) - tail(a - b)
            }
            Op::MaxStar => a.max(b) + libm::log1p(libm::exp(-(a - b).abs())),
            _ => return None,
        })
    }
}
