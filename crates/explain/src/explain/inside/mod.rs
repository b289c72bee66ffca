//! Stepping into a working. What opens follows from the expression alone, so it works for every algorithm.

mod entries;
mod field;
pub mod polynomial;

use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Scene, Table, Value};
use crate::timeline::{Child, Narration, Past, Stage, Step};

static METHOD: Method = Method {
    name: "Working out an expression",
    lines: &["take the innermost operation", "put its value in its place", "repeat until one value is left"],
    invariant: "Every line has the same value.",
};

impl Step {
    /// The timeline that opens when the reader steps into this step.
    pub fn inside(&self) -> Option<Child> {
        self.child.clone().or_else(|| self.scene.facts.iter().find_map(Fact::inside))
    }
}

impl Fact {
    pub fn inside(&self) -> Option<Child> {
        of(self.working.as_ref()?)
    }
}

/// The timeline that works out an expression, unless there is nothing in it to show.
fn of(working: &Expr) -> Option<Child> {
    let Expr::Apply(op, operands) = working else { return None };
    let values: Option<Vec<&Value>> = operands.iter().map(Expr::value).collect();
    match (op, values.as_deref()) {
        (_, Some(values)) if values.len() <= 2 => single(*op, values),
        (Op::At, None) => single(Op::At, &[&operands.first()?.evaluate()?, &operands.get(1)?.evaluate()?]),
        _ if working.leaves().iter().all(|leaf| leaf.value().and_then(Value::alphabet).is_none()) => None,
        _ => Some(one_at_a_time(working.clone())),
    }
}

fn single(op: Op, operands: &[&Value]) -> Option<Child> {
    match (op, operands) {
        (Op::At, [Value::Poly(a, poly), Value::Element(_, point)]) if poly.len() > 1 => {
            Some(polynomial::horner(a, poly, *point))
        }
        (Op::Div | Op::Mod, [Value::Poly(a, dividend), Value::Poly(_, divisor)])
            if dividend.len() >= divisor.len() && !divisor.is_zero() =>
        {
            Some(polynomial::long_division(a, dividend, divisor))
        }
        (Op::Gcd, [Value::Poly(a, first), Value::Poly(_, second)]) if !second.is_zero() => {
            Some(super::tasks::gcd::inside(a, first, second))
        }
        (Op::Determinant, [Value::Matrix(a, matrix)]) => Some(super::reduction::inside(a, matrix)),
        (Op::Sum | Op::Difference, [Value::Element(a, x), Value::Element(_, y)]) => {
            Some(field::sum(a, *x, *y, op == Op::Difference))
        }
        (Op::Negative, [Value::Element(a, x)]) => Some(field::sum(a, Default::default(), *x, true)),
        (Op::Product | Op::Quotient, [Value::Element(a, x), Value::Element(_, y)]) => {
            Some(field::product(a, *x, *y, op == Op::Quotient))
        }
        (Op::Power(exponent), [Value::Element(a, x)]) => Some(field::power(a, *x, exponent)),
        _ => entries::of(op, operands),
    }
}

/// One operation, carried out.
#[derive(Clone)]
struct Operation {
    working: Expr,
    value: Value,
}

/// Carries out the first innermost operation, and gives it.
fn simplify(expr: &mut Expr) -> Option<Operation> {
    let Expr::Apply(op, operands) = expr else { return None };
    if let Some(inner) = operands.iter_mut().find_map(simplify) {
        return Some(inner);
    }
    let rest = operands.split_off(operands.len().min(2));
    let operand = |(i, leaf): (usize, &Expr)| {
        let value = leaf.value()?.clone();
        Some(if *op == Op::At && i == 0 { value.called(leaf.rule(1)) } else { value.into() })
    };
    let working = op.of(operands.iter().enumerate().filter_map(operand));
    let value = working.evaluate()?;
    *expr = if rest.is_empty() { value.clone().into() } else { op.of([value.clone().into()].into_iter().chain(rest)) };
    Some(Operation { working, value })
}

fn one_at_a_time(working: Expr) -> Child {
    Child::new("the arithmetic", move |out| {
        let operations = (0..).scan(working.clone(), |rest, _: usize| simplify(rest).map(|done| (done, rest.clone())));
        let start = working.clone();
        out.method(&METHOD).narrate(operations, Narration::new(Stage::Operations, move |now| scene(&start, now.past)))
    })
}

/// `past` has each operation so far, with the line that it left.
fn scene(start: &Expr, past: &Past<(Operation, Expr)>) -> Scene {
    const PARTIAL: Name = Name::of("v");
    const MOST_TERMS: usize = 12;
    let first = start.calls(MOST_TERMS);
    let columns = columns![("", "="), ("", first.clone())];
    let table = Table::tableau_with(&columns, past.len() + 1, past, move |past, i| match i {
        0 => vec![Cell::default(), Cell::text(first.clone())],
        _ => vec![Cell::text("="), Cell::text(past[i - 1].1.calls(MOST_TERMS)).named(PARTIAL.sub(i))],
    });
    let (Operation { working, value }, rest) = past[past.len() - 1].clone();
    let why = match rest {
        Expr::Apply(..) => "The innermost operation comes first, and its value takes its place in the line.",
        _ => "That was the last operation, so this is the value of the whole expression.",
    };
    Scene::new(text!("Operation {}", past.len()))
        .pane(table.growing_to(start.leaves().len() + 1).titled("The expression, line by line"))
        .fact(PARTIAL.sub(past.len()).fact(value).by(working))
        .why(why)
        .line(1)
}
