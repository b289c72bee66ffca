//! Sums, products and powers of any two values that the calculator has, and the steps inside them.

use std::sync::Arc;

use itertools::Itertools;

use super::Operation;
use super::evaluate::{LARGEST, scalar_value};
use super::functions;
use crate::algebra::{Element, Matrix};
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Fact, Name, Op, Scene, Table, Value};
use crate::timeline::{Child, Narration, Stage};

pub fn arithmetic(working: Expr, value: Value) -> Operation {
    let why = "Brackets and powers come first, then products, and then sums.";
    Operation { title: "arithmetic", why, working: Some(working), ..Operation::given(value) }
}

/// How a value is described in an error.
pub fn kind(value: &Value) -> String {
    match value {
        Value::Element(_, Element::ZERO) => "0".into(),
        Value::Element(..) => "an element".into(),
        Value::Poly(..) => "a polynomial".into(),
        Value::Word(_, word) => format!("a vector of length {}", word.len()),
        Value::Matrix(_, matrix) => format!("a {}×{} matrix", matrix.height(), matrix.width()),
        Value::List(_) => "a list".into(),
        _ => "an ordinary number".into(),
    }
}

/// Steps that each work out one fact, under a list of those so far.
pub fn fact_by_fact(
    title: &'static str,
    why: &'static str,
    count: usize,
    fact: impl Fn(usize) -> Fact + Send + Sync + 'static,
) -> Child {
    let fact = Arc::new(fact);
    Child::new(title, move |out| {
        let narration = Narration::with_context(Stage::Entries, &fact, move |fact, now| {
            let columns = columns![("", " ".repeat(10)), ("value", " ".repeat(12))];
            let row = |fact: Fact| vec![Cell::text(fact.label()), fact.cell()];
            let table = Table::tableau_with(&columns, now.index + 1, fact, move |fact, i| row(fact(i)));
            Scene::new(text!("{} of {count}", now.index + 1))
                .pane(table.titled("So far"))
                .fact(fact(now.index))
                .why(why)
        });
        out.narrate(0..count, narration)
    })
}

/// A matrix of which each entry has a working of its own.
fn by_entries(
    a: &Alphabet,
    title: &'static str,
    why: &'static str,
    (height, width): (usize, usize),
    entry: impl Fn(usize, usize) -> Expr + Send + Sync + 'static,
) -> Operation {
    let element = |i, j| entry(i, j).evaluate().and_then(|value| value.element()).unwrap_or_default();
    let matrix = Matrix::from_fn(height, width, element);
    let (value, a) = (a.of_matrix(&matrix), a.clone());
    let fact = move |place: usize| {
        let (i, j) = (place / width, place % width);
        Name::of("P").pair(i + 1, j + 1).fact(a.of(matrix.row(i)[j])).by(entry(i, j))
    };
    let inside = (height * width > 0).then(|| fact_by_fact("entry by entry", why, height * width, fact));
    Operation { title, why, inside, ..Operation::given(value) }
}

fn matrix_product(a: &Alphabet, left: &Matrix, right: &Matrix) -> Operation {
    let why = "Each entry is a row of the first matrix times a column of the second.";
    let (b, size, left, right) = (a.clone(), (left.height(), right.width()), left.clone(), right.transposed());
    by_entries(a, "a product", why, size, move |i, j| Expr::from(b.of_word(left.row(i))) * b.of_word(right.row(j)))
}

pub fn binary(a: &Alphabet, op: Op, left: Value, right: Value) -> Result<Operation, String> {
    use Value::{Count, Element as Scalar, Matrix as Grid, Poly, Word};
    let (b, size) = (a.clone(), |matrix: &Matrix| (matrix.height(), matrix.width()));
    let entry = move |value: &Value, i: usize, j: usize| match value {
        Grid(_, matrix) => Expr::from(b.of(matrix.row(i)[j])),
        other => other.clone().into(),
    };
    let entrywise = |size: (usize, usize)| {
        let (operands, why) = ([left.clone(), right.clone()], "The operation is done on each entry in turn.");
        by_entries(a, "entry by entry", why, size, move |i, j| op.of(operands.iter().map(|it| entry(it, i, j))))
    };
    let is_division = matches!(op, Op::Quotient | Op::Div | Op::Mod);
    if is_division && (right.as_poly().is_some_and(|divisor| divisor.is_zero()) || right == Count(0)) {
        return Err("this is 0, and nothing can be divided by it".into());
    }
    let operation = match (op, &left, &right) {
        (Op::Sum | Op::Difference, Grid(_, m), Grid(_, n)) if size(m) == size(n) => Some(entrywise(size(m))),
        (Op::Product, Scalar(..), Grid(_, m)) | (Op::Product | Op::Quotient, Grid(_, m), Scalar(..)) => {
            Some(entrywise(size(m)))
        }
        (Op::Product, Grid(_, m), Grid(_, n)) if m.width() == n.height() => Some(matrix_product(a, m, n)),
        (Op::Product, Word(..), Scalar(..)) => return binary(a, op, right, left),
        (Op::Product, Grid(_, m), Word(_, v)) if m.width() == v.len() => worked(a, op, &left, &right),
        (Op::Product, Word(_, v), Grid(_, m)) if m.height() == v.len() => worked(a, op, &left, &right),
        (Op::Sum | Op::Difference | Op::Product, Word(_, u), Word(_, v)) if u.len() == v.len() => {
            worked(a, op, &left, &right)
        }
        (Op::Product, Scalar(..), Word(..)) | (Op::Quotient, Word(..), Scalar(..)) | (_, Count(_), Count(_)) => {
            worked(a, op, &left, &right)
        }
        // Beside a polynomial, a word stands for its own.
        (_, Scalar(..) | Poly(..), Scalar(..) | Poly(..)) | (_, Word(..), Poly(..)) | (_, Poly(..), Word(..)) => {
            let [p, q] = [&left, &right].map(|value| value.as_poly().unwrap_or_default());
            if p.len().max(q.len()) > LARGEST * LARGEST / 16 {
                return Err("the degree is too high: give this a name on a line of its own".into());
            }
            if op == Op::Quotient && !p.rem(&q, &a.field).is_zero() {
                return Err("this division leaves a remainder: use div or mod".into());
            }
            worked(a, op, &scalar_value(a, p), &scalar_value(a, q))
        }
        _ => None,
    };
    let misfit = || format!("this operation cannot combine {} with {}", kind(&left), kind(&right));
    let operation = operation.ok_or_else(misfit)?;
    Ok(Operation { operands: vec![left, right], ..operation })
}

fn worked(a: &Alphabet, op: Op, left: &Value, right: &Value) -> Option<Operation> {
    let working = op.of([left.clone().into(), right.clone().into()]);
    let value = match working.evaluate()? {
        Value::Poly(_, poly) => scalar_value(a, poly),
        other => other,
    };
    Some(arithmetic(working, value))
}

pub fn power(a: &Alphabet, base: Value, exponent: i64) -> Result<Operation, String> {
    let working = Expr::from(base.clone()).pow(exponent);
    match &base {
        Value::Element(_, x) if x.is_zero() && exponent < 0 => Err("0 has no negative powers".into()),
        Value::Element(_, x) => Ok(arithmetic(working, a.of(a.field.pow(*x, exponent)))),
        Value::Poly(_, p) if exponent >= 0 && p.len().saturating_mul(exponent as usize) <= LARGEST * 16 => {
            working.evaluate().map(|value| arithmetic(working, value)).ok_or_else(String::new)
        }
        Value::Poly(..) => Err(format!("expected an exponent from 0 that keeps the degree below {}", LARGEST * 16)),
        Value::Matrix(..) if exponent == -1 => functions::call("inv", a, base.clone()),
        Value::Matrix(_, m) if m.height() == m.width() => {
            let base_matrix = match exponent {
                0.. => m.clone(),
                _ => functions::inverted(a, m)?,
            };
            let times =
                |x: &Matrix, y: &Matrix| Matrix::from_rows(y.width(), x.rows().map(|row| y.combine(row, &a.field)));
            let identity = Matrix::from_fn(m.height(), m.height(), |i, j| Element::from(i == j));
            let (count, why) = (exponent.unsigned_abs(), "A power is a repeated product, found by squaring.");
            let bits = (0..u64::BITS - count.leading_zeros()).rev().map(|bit| count >> bit & 1 == 1).collect_vec();
            let step = |so_far: Matrix, is_set: bool| {
                let square = times(&so_far, &so_far);
                if is_set { times(&square, &base_matrix) } else { square }
            };
            let value = a.of_matrix(&bits.into_iter().fold(identity, step));
            Ok(Operation { title: "a power", why, operands: vec![base.clone()], ..Operation::given(value) })
        }
        other => Err(format!("{} has no powers", kind(other))),
    }
}
