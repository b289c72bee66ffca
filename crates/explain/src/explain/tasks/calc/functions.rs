//! The calculator's functions. Each is one row, which gives its value and the steps inside it.

use itertools::Itertools;

use super::Operation;
use super::evaluate::scalar_value;
use super::working::{fact_by_fact, kind};
use crate::algebra::{Element, Embedding, Matrix, Poly};
use crate::codes::limits;
use crate::engine::factor::factors;
use crate::explain::reduction;
use crate::explain::tasks::factor;
use crate::notation::Alphabet;
use crate::scene::{Expr, Name, Op, Value};
use crate::timeline::Child;

/// None if the arguments are not of the kinds that the function takes.
type Outcome = Option<Result<Operation, String>>;

pub struct Function {
    name: &'static str,
    takes: &'static str,
    why: &'static str,
    apply: fn(&Alphabet, &[Value]) -> Outcome,
}

#[rustfmt::skip]
static FUNCTIONS: &[Function] = &[
    Function { name: "det", takes: "a square matrix", apply: determinant,
        why: "The determinant is 0 exactly when the rows are dependent." },
    Function { name: "inv", takes: "a square matrix, or an element", apply: inverse,
        why: "The row operations that turn a matrix into the identity turn the identity into its inverse." },
    Function { name: "rank", takes: "a matrix", apply: |a, values| by_reduction(a, values, |a, m| m.rank(&a.field).into()),
        why: "The rank is the number of pivots that row reduction finds." },
    Function { name: "rref", takes: "a matrix", apply: |a, values| by_reduction(a, values, reduced),
        why: "In reduced row echelon form each row starts with a 1, and that 1 is alone in its column." },
    Function { name: "kernel", takes: "a matrix", apply: |a, values| by_reduction(a, values, |a, m| a.of_matrix(&m.kernel(&a.field))),
        why: "These rows are a basis of the vectors that the matrix takes to 0: one for each column with no pivot." },
    Function { name: "transpose", takes: "a matrix", apply: |a, values| given(a.of_matrix(&matrix(values)?.transposed())),
        why: "The rows become the columns." },
    Function { name: "solve", takes: "a matrix and a vector with an entry for each row", apply: solve,
        why: "We reduce the matrix with the vector beside it. Any unknown that has no pivot is taken as 0." },
    Function { name: "gcd", takes: "two polynomials, not both 0", apply: gcd,
        why: "Euclid's algorithm finds the monic polynomial of highest degree that divides both." },
    Function { name: "deg", takes: "a polynomial other than 0", apply: |_, values| given(polynomial(values)?.degree()?.into()),
        why: "The degree is the highest power that has a coefficient other than 0." },
    Function { name: "factor", takes: "a polynomial of degree 1 or more", apply: factorise,
        why: "These are its monic irreducible factors, each as often as it divides." },
    Function { name: "roots", takes: "a polynomial other than 0", apply: roots,
        why: "A finite field is small enough to try each of its elements." },
    Function { name: "minpoly", takes: "an element", apply: minimal_polynomial,
        why: "The minimal polynomial has the element and its conjugates as roots, so its coefficients lie in the prime field." },
    Function { name: "order", takes: "an element other than 0", apply: order,
        why: "The order is the first power of the element that equals 1." },
    Function { name: "log", takes: "an element other than 0", apply: logarithm,
        why: "The logarithm is the power of $α$ that equals the element." },
    Function { name: "trace", takes: "an element, or a square matrix", apply: trace,
        why: "The trace of an element is the sum of its conjugates, and that of a matrix is the sum of its diagonal." },
    Function { name: "weight", takes: "a vector or a polynomial", apply: weight,
        why: "The weight is the number of entries other than 0." },
    Function { name: "distance", takes: "two vectors of the same length", apply: distance,
        why: "The distance is the number of places in which the vectors differ." },
];

pub fn named(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name == name)
}

/// Calls a function that also has an operator.
pub fn call(name: &str, a: &Alphabet, value: Value) -> Result<Operation, String> {
    named(name).ok_or_else(|| format!("there is no function {name}"))?.call(a, vec![value])
}

pub fn function_names() -> Vec<&'static str> {
    FUNCTIONS.iter().map(|function| function.name).collect()
}

impl Function {
    pub fn call(&self, a: &Alphabet, values: Vec<Value>) -> Result<Operation, String> {
        let Function { name, takes, why, apply } = *self;
        let misfit = || format!("{name} takes {takes}, not {}", values.iter().map(kind).join(" and "));
        let operation = apply(a, &values).ok_or_else(misfit)??;
        Ok(Operation { title: name, why, operands: values, ..operation })
    }
}

fn given(value: Value) -> Outcome {
    Some(Ok(Operation::given(value)))
}

fn with_steps(value: Value, inside: Child) -> Outcome {
    Some(Ok(Operation { inside: Some(inside), ..Operation::given(value) }))
}

fn worked(working: Expr) -> Outcome {
    let value = working.evaluate()?;
    Some(Ok(Operation { working: Some(working), ..Operation::given(value) }))
}

/// A vector counts as a matrix of one row.
fn matrix(values: &[Value]) -> Option<Matrix> {
    match values {
        [Value::Matrix(_, matrix)] => Some(matrix.clone()),
        [Value::Word(_, row)] => Some(Matrix::from_rows(row.len(), [row])),
        _ => None,
    }
}

fn square(values: &[Value]) -> Option<Matrix> {
    matrix(values).filter(|matrix| matrix.height() == matrix.width())
}

fn polynomial(values: &[Value]) -> Option<Poly> {
    values.iter().exactly_one().ok()?.as_poly()
}

fn element(values: &[Value]) -> Option<Element> {
    if let [Value::Element(_, element)] = values { Some(*element) } else { None }
}

fn side_by_side(left: &Matrix, width: usize, right: impl Fn(usize, usize) -> Element) -> Matrix {
    let entry = |i: usize, j: usize| j.checked_sub(left.width()).map_or_else(|| left.row(i)[j], |j| right(i, j));
    Matrix::from_fn(left.height(), left.width() + width, entry)
}

fn determinant(a: &Alphabet, values: &[Value]) -> Outcome {
    worked(Op::Determinant.of([a.of_matrix(&square(values)?).into()]))
}

fn by_reduction(a: &Alphabet, values: &[Value], result: fn(&Alphabet, &Matrix) -> Value) -> Outcome {
    let matrix = matrix(values)?;
    with_steps(result(a, &matrix), reduction::steps(a, &matrix))
}

/// It keeps its rows of zeros.
fn reduced(a: &Alphabet, matrix: &Matrix) -> Value {
    let reduced = matrix.reduced(&a.field);
    let entry = |i: usize, j: usize| if i < reduced.height() { reduced.row(i)[j] } else { Element::ZERO };
    a.of_matrix(&Matrix::from_fn(matrix.height(), matrix.width(), entry))
}

fn beside_identity(matrix: &Matrix) -> Matrix {
    side_by_side(matrix, matrix.height(), |i, j| Element::from(i == j))
}

pub fn inverted(a: &Alphabet, matrix: &Matrix) -> Result<Matrix, String> {
    let (n, rank) = (matrix.height(), matrix.rank(&a.field));
    if rank < n.max(matrix.width()) {
        return Err(format!("this {n}×{} matrix has rank {rank}, so it has no inverse", matrix.width()));
    }
    Ok(Matrix::from_rows(n, beside_identity(matrix).reduced(&a.field).rows().map(|row| &row[n..])))
}

fn inverse(a: &Alphabet, values: &[Value]) -> Outcome {
    match element(values) {
        Some(Element::ZERO) => Some(Err("0 has no inverse".into())),
        Some(x) => worked(Expr::from(a.of(Element::ONE)) / a.of(x)),
        None => {
            let matrix = square(values)?;
            let inside = Some(reduction::steps(a, &beside_identity(&matrix)));
            Some(inverted(a, &matrix).map(|inverse| Operation { inside, ..Operation::given(a.of_matrix(&inverse)) }))
        }
    }
}

fn solve(a: &Alphabet, values: &[Value]) -> Outcome {
    let (system, right) = (matrix(values.get(..1)?)?, matrix(&values[1..])?);
    let right = if right.height() == 1 { right.transposed() } else { right };
    ((right.height(), right.width()) == (system.height(), 1)).then_some(())?;
    let (n, whole) = (system.width(), side_by_side(&system, 1, |i, _| right.row(i)[0]));
    let (reduced, mut solution) = (whole.reduced(&a.field), vec![Element::ZERO; n]);
    for (row, pivot) in reduced.rows().zip(reduced.pivots()) {
        let Some(unknown) = solution.get_mut(pivot) else {
            return Some(Err("these equations contradict each other, so they have no solution".into()));
        };
        *unknown = row[n];
    }
    with_steps(a.of_word(solution), reduction::steps(a, &whole))
}

fn gcd(a: &Alphabet, values: &[Value]) -> Outcome {
    let (p, q) = values.iter().map(Value::as_poly).collect::<Option<Vec<_>>>()?.into_iter().collect_tuple()?;
    (!p.is_zero() || !q.is_zero()).then_some(())?;
    if let Err(error) = limits::QUADRATIC_LENGTH.check(p.len().max(q.len()) - 1) {
        return Some(Err(error.to_string()));
    }
    let working = Op::Gcd.of([a.of_poly(&p).into(), a.of_poly(&q).into()]);
    Some(Ok(Operation { working: Some(working), ..Operation::given(a.of_poly(&p.gcd(&q, &a.field))) }))
}

fn factorise(a: &Alphabet, values: &[Value]) -> Outcome {
    let poly = polynomial(values)?;
    let degree = poly.degree().filter(|&degree| degree > 0)?;
    if let Err(error) = limits::check_factoring(a.field.size(), degree) {
        return Some(Err(error.to_string()));
    }
    let (value, a) = (a.of_polys(&factors(&a.field, &poly)), a.clone());
    with_steps(value, Child::new("Berlekamp's algorithm", move |out| factor::tell(out, &a, &poly)))
}

fn roots(a: &Alphabet, values: &[Value]) -> Outcome {
    let (poly, f) = (polynomial(values).filter(|poly| !poly.is_zero())?, &a.field);
    if let Err(error) = limits::FACTOR_WORK.check(f.size() as usize * poly.len()) {
        return Some(Err(error.to_string()));
    }
    let value = f.elements().filter(|&x| poly.at(x, f).is_zero()).map(|x| a.of(x)).collect();
    let (count, a) = (f.size() as usize, a.clone());
    let trial = move |i: usize| {
        let x = Element(i as u32);
        let fact = Name::of("trial").sub(i).fact(a.of(poly.at(x, &a.field))).captioned(text!("at {}", a.of(x)));
        fact.by(a.of_poly(&poly).called("f").at(a.of(x)))
    };
    with_steps(
        value,
        fact_by_fact("trying each element", "A root is an element at which the value is 0.", count, trial),
    )
}

/// x, x^p, x^(p²) and so on, for as many as the field's degree.
fn conjugates(a: &Alphabet, x: Element) -> impl Iterator<Item = Element> {
    let f = &a.field;
    std::iter::successors(Some(x), |&x| Some(f.pow(x, f.characteristic().into()))).take(f.degree())
}

fn minimal_polynomial(a: &Alphabet, values: &[Value]) -> Outcome {
    let roots = Embedding::new(&a.field.prime_field(), &a.field).ok()?.conjugates(element(values)?);
    let factor = |root: Element| Expr::from(a.of_poly(&Poly::from_roots([root], &a.field)));
    worked(Op::Product.of(roots.into_iter().map(factor)))
}

/// The powers of an element, up to some exponent.
fn powers(a: &Alphabet, x: Element, last: usize) -> Child {
    let a = a.clone();
    let power = move |i: usize| {
        let [before, after] = [i, i + 1].map(|exponent| a.of(a.field.pow(x, exponent as i64)));
        Name::of("power").sub(i + 1).fact(after).by(Expr::from(before) * a.of(x))
    };
    fact_by_fact("the powers", "Each power is the one before it times the element.", last.max(1), power)
}

fn order(a: &Alphabet, values: &[Value]) -> Outcome {
    let x = element(values)?;
    let order = a.field.order(x)?;
    with_steps(order.into(), powers(a, x, order))
}

fn logarithm(a: &Alphabet, values: &[Value]) -> Outcome {
    let log = a.field.log(element(values)?)?.0 as usize;
    with_steps(log.into(), powers(a, a.field.alpha(), log))
}

fn trace(a: &Alphabet, values: &[Value]) -> Outcome {
    let terms = match element(values) {
        Some(x) => conjugates(a, x).collect_vec(),
        None => square(values)?.rows().enumerate().map(|(i, row)| row[i]).collect(),
    };
    worked(Op::Sum.of(terms.into_iter().map(|term| a.of(term).into())))
}

fn weight(a: &Alphabet, values: &[Value]) -> Outcome {
    let poly = polynomial(values)?;
    let shown = if matches!(values[0], Value::Word(..)) { values[0].clone() } else { scalar_value(a, poly) };
    worked(Op::Weight.of([shown.into()]))
}

fn distance(_: &Alphabet, values: &[Value]) -> Outcome {
    let [Value::Word(_, u), Value::Word(_, v)] = values else { return None };
    (u.len() == v.len()).then(|| worked(Op::Distance.of(values.iter().cloned().map(Expr::from))))?
}
