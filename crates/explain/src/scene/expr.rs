//! A working, as a tree. It prints with names (the rule) or with values (the numbers put in).

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use itertools::Itertools;

use super::{Name, Value};
use crate::algebra::Element;
use crate::text::{Math, Precedence, elided, power};

#[derive(Clone, Debug)]
pub enum Expr {
    Known(Name, Value),
    /// A known value whose name would tell the reader nothing, so that the rule shows the value itself.
    Unnamed(Name, Value),
    /// A value that a rule calls by a symbol, though no step made it.
    Symbol(Math, Value),
    Literal(Value),
    Apply(Op, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Sum,
    Difference,
    Negative,
    Product,
    /// Of elements, or of a polynomial or a row by an element.
    Quotient,
    Power(i64),
    /// A polynomial at a point.
    At,
    Div,
    Mod,
    /// A quotient of whole numbers, rounded down.
    Floor,
    /// The same, rounded up.
    Ceiling,
    /// A binomial coefficient.
    Choose,
    Derivative,
    Gcd,
    Monic,
    Reversed,
    Degree,
    Weight,
    Distance,
    Determinant,
    Min,
    Max,
    /// ln(eᵃ + eᵇ + …).
    MaxStar,
    /// The absolute value of a number.
    Size,
    /// The sign of a product: 1, −1 or 0.
    Sign,
    Exp,
    Ln,
    Log2,

    Tanh,
    /// The log-likelihood ratio of a sum of bits, given the ratio of each bit.
    TanhRule,
}

/// How leaves are written.
#[derive(Clone, Copy)]
enum Leaves {
    Names,
    Values,
    /// As values, except that a polynomial evaluated at a point keeps its name.
    Calls,
}

impl Name {
    pub fn is(self, value: impl Into<Value>) -> Expr {
        Expr::Known(self, value.into())
    }

    /// A term of a recurrence. Term 0 is the initial value, which no step computes.
    pub fn recurring(self, value: impl Into<Value>) -> Expr {
        if self.index == super::Index::Sub(0) { value.into().called(self.label()) } else { self.is(value) }
    }
}

impl Value {
    pub fn called(self, symbol: impl Into<Math>) -> Expr {
        Expr::Symbol(symbol.into(), self)
    }
}

impl Op {
    pub fn of(self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        let mut operands: Vec<Expr> = operands.into_iter().collect();
        match self {
            Op::Sum | Op::Product | Op::Min | Op::Max | Op::MaxStar | Op::Gcd | Op::TanhRule if operands.len() == 1 => {
                operands.remove(0)
            }
            _ => Expr::Apply(self, operands),
        }
    }
}

impl Expr {
    pub fn at(self, point: impl Into<Expr>) -> Expr {
        Op::At.of([self, point.into()])
    }

    pub fn pow(self, exponent: i64) -> Expr {
        if exponent == 1 { self } else { Op::Power(exponent).of([self]) }
    }

    /// The names that it uses.
    pub fn names(&self) -> Vec<Name> {
        self.leaves()
            .into_iter()
            .filter_map(|leaf| if let Expr::Known(name, _) = leaf { Some(*name) } else { None })
            .collect()
    }

    pub fn leaves(&self) -> Vec<&Expr> {
        match self {
            Expr::Apply(_, operands) => operands.iter().flat_map(Expr::leaves).collect(),
            leaf => vec![leaf],
        }
    }

    pub fn value(&self) -> Option<&Value> {
        match self {
            Expr::Known(_, value) | Expr::Unnamed(_, value) | Expr::Symbol(_, value) | Expr::Literal(value) => {
                Some(value)
            }
            Expr::Apply(..) => None,
        }
    }

    /// With names. Sums and products of more than `most` terms are cut short.
    pub fn rule(&self, most: usize) -> Math {
        self.write(Leaves::Names, most)
    }

    /// With values, each cut to `most` terms.
    pub fn numbers(&self, most: usize) -> Math {
        self.write(Leaves::Values, most)
    }

    /// With values, and with each polynomial that is still to be evaluated under its name.
    pub fn calls(&self, most: usize) -> Math {
        self.write(Leaves::Calls, most)
    }

    fn write(&self, leaves: Leaves, most: usize) -> Math {
        let (op, operands) = match (self, leaves) {
            (Expr::Apply(op, operands), _) => (*op, &operands[..]),
            (Expr::Known(name, _), Leaves::Names) => return name.label(),
            (Expr::Symbol(symbol, _), Leaves::Names) => return symbol.clone(),
            (leaf, _) => return leaf.value().map_or(Math::NOTHING, |value| value.brief(most)),
        };
        let bound = |operand: &Expr, least: Precedence| operand.write(leaves, most).bound(least);
        let operand =
            |i: usize, least: Precedence| operands.get(i).map_or(Math::NOTHING, |operand| bound(operand, least));
        let all =
            |separator: &str, least: Precedence| elided(operands, most.max(3), separator, |each| bound(each, least));
        let call = |function: &'static str| math!("{function}({})", all(", ", Precedence::Phrase));
        match op {
            Op::Sum => {
                elided(operands, most.max(3), " + ", |term| signed(bound(term, Precedence::Sum), term, &operands[0]))
            }
            Op::Difference => math!("{} - {}", operand(0, Precedence::Sum), operand(1, Precedence::Ratio)),
            Op::Negative => math!("-{}", operand(0, Precedence::Ratio)),
            Op::Product => without_dots_between_brackets(&all("·", Precedence::Product)),
            Op::Quotient => math!("{}/{}", operand(0, Precedence::Product), operand(1, Precedence::Power)),
            Op::Power(exponent) => operand(0, Precedence::Atom).raised(Math::number(exponent)),
            Op::At => Expr::write_at(operands, leaves, most),
            Op::Div => math!("{} div {}", operand(0, Precedence::Product), operand(1, Precedence::Product)),
            Op::Mod => math!("{} mod {}", operand(0, Precedence::Product), operand(1, Precedence::Product)),
            Op::Floor => math!("floor({}/{})", operand(0, Precedence::Product), operand(1, Precedence::Power)),
            Op::Ceiling => math!("ceil({}/{})", operand(0, Precedence::Product), operand(1, Precedence::Power)),
            Op::Choose => math!("C({},{})", operand(0, Precedence::Phrase), operand(1, Precedence::Phrase)),
            Op::Derivative => math!("{}′", operand(0, Precedence::Atom)),
            Op::Gcd => call("gcd"),
            Op::Monic => call("monic"),
            Op::Reversed => call("reversed"),
            Op::Degree => call("deg"),
            Op::Weight => call("wt"),
            Op::Distance => call("dist"),
            Op::Determinant => call("det"),
            Op::Min => call("min"),
            Op::Max => call("max"),
            Op::Sign => math!("sign({})", without_dots_between_brackets(&all("·", Precedence::Product))),
            Op::Exp => call("exp"),
            Op::Ln => call("ln"),
            Op::Log2 => math!("log_2({})", all(", ", Precedence::Phrase)),
            Op::Tanh => call("tanh"),
            Op::TanhRule => {
                let factor = |each: &Expr| math!("tanh({}/2)", each.write(leaves, most));
                math!("2 atanh({})", elided(operands, most.max(3), "·", factor))
            }
            Op::MaxStar => call("max*"),
            Op::Size => Math::Bracketed(['|', '|'], operand(0, Precedence::Phrase).into()),
        }
    }

    /// As a rule, σ(α²). With numbers, the sum of its terms at that point.
    fn write_at(operands: &[Expr], leaves: Leaves, most: usize) -> Math {
        let [poly, point] = operands else { return Math::NOTHING };
        match (leaves, poly.evaluate(), point.evaluate()) {
            (Leaves::Values, Some(Value::Poly(a, poly)), Some(x)) if !poly.is_zero() => {
                elided(&poly.terms().collect_vec(), most, " + ", |&(i, c)| {
                    let raised =
                        power(x.brief(most).bound(if i == 1 { Precedence::Product } else { Precedence::Atom }), i);
                    match i {
                        0 => a.element(c),
                        _ if c == Element::ONE => raised,
                        _ => math!("{}·{raised}", a.element(c).bound(Precedence::Product)),
                    }
                })
            }
            (Leaves::Values, ..) => Math::number(0),
            _ => math!("{}({})", poly.write(Leaves::Names, most).bound(Precedence::Atom), point.write(leaves, most)),
        }
    }
}

/// A term that starts with a minus sign needs brackets after a plus sign.
fn signed(written: Math, term: &Expr, first: &Expr) -> Math {
    let is_negative = written.items().first() == Some(&Math::Sign('-'));
    if is_negative && !std::ptr::eq(term, first) { written.bracketed() } else { written }
}

fn without_dots_between_brackets(product: &Math) -> Math {
    let items = product.items();
    let is_bracketed = |i: usize| matches!(items.get(i), Some(Math::Bracketed(['(', _], _)));
    let is_spare = |&i: &usize| items[i] == Math::Sign('·') && is_bracketed(i + 1) && is_bracketed(i.wrapping_sub(1));
    Math::row((0..items.len()).filter(|i| !is_spare(i)).map(|i| items[i].clone()))
}

impl From<Value> for Expr {
    fn from(value: Value) -> Expr {
        Expr::Literal(value)
    }
}

impl From<usize> for Expr {
    fn from(count: usize) -> Expr {
        Expr::Literal(count.into())
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $op:ident),*) => {$(
        impl<T: Into<Expr>> $trait<T> for Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                Op::$op.of([self, other.into()])
            }
        }
    )*};
}

operators!(Add add Sum, Sub sub Difference, Mul mul Product, Div div Quotient, Rem rem Mod);

impl Neg for Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        Op::Negative.of([self])
    }
}
