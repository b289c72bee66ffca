//! Horner's rule, long division, and sums and products taken one entry at a time.

use std::ops::Range;
use std::sync::Arc;

use crate::algebra::{Element, Poly};
use crate::engine::arithmetic::{Horner, LongDivision};
use crate::explain::scene::{Cell, Child, Expr, Method, Name, Op, Scene, Strip, Table, Value};
use crate::explain::timeline::{Moment, Part};
use crate::notation::Alphabet;
use crate::notation::text::power;

static HORNER: Method = Method {
    name: "Horner's rule",
    lines: &[
        "start from the leading coefficient",
        "multiply by the point, and add the next coefficient",
        "after the constant, that is the value",
    ],
    invariant: "$h_i$ is the value of the polynomial made of the coefficients from $p_i$ up.",
};

static DIVISION: Method = Method {
    name: "Long division",
    lines: &[
        "divide the leading term of the rest by the divisor's",
        "take that multiple of the divisor from the rest",
        "stop when the rest has a lower degree than the divisor",
    ],
    invariant: "The dividend is the quotient so far times the divisor, plus the rest.",
};

pub fn horner(a: &Alphabet, poly: &Poly, point: Element) -> Child {
    const COEFFICIENT: Name = Name::of("p");
    const PARTIAL: Name = Name::of("h");
    let (a, poly) = (a.clone(), poly.clone());
    Child::new("Horner's rule", move |book| {
        let machine = Horner::new(&a.field, &poly, point);
        let a = a.clone();
        let poly = poly.clone();
        let part = Part::new("Horner", move |now: Moment<Horner>| {
            let (i, top) = (now.after.power, poly.len() - 1);
            let alphabet = a.clone();
            let past = now.past.clone();
            let leading = poly.leading();
            let partial = move |j: usize| if j == top { Some(leading) } else { past.get(top - 1 - j).copied() };
            let strip = Strip::new("power", 0, top + 1).elements(COEFFICIENT, 0, &a, poly.coefficients()).row(
                "h",
                a.widest(),
                move |j| partial(j).map_or_else(Cell::pending, |h| PARTIAL.sub(j).cell(alphabet.of(h))),
            );
            let working = PARTIAL.sub(i + 1).is(a.of(now.before.value)) * a.of(point).called("x")
                + COEFFICIENT.sub(i).is(a.of(poly.coefficient(i)));
            let why = match i {
                0 => {
                    "The constant term is in, so this is the polynomial's value. It took one multiplication for each \
                     power."
                }
                _ if now.index == 0 => {
                    "Horner's rule starts from the leading coefficient and works down: multiply by the point, add the \
                     next coefficient. No power is ever computed."
                }
                _ => {
                    "Multiplying by the point raises every term so far by one power, which makes room for the next \
                     coefficient."
                }
            };
            Scene::new(format!("Coefficient of ${}$", power("x", i)))
                .pane(strip.focused(i).titled(format!("$p(x)$ at $x = {}$", a.element(point))))
                .fact(PARTIAL.sub(i).fact(a.of(*now.step)).by(working))
                .why(why)
                .line(if i == 0 { 2 } else { 1 })
        });
        book.method(&HORNER).narrate(machine, part)
    })
}

pub fn long_division(a: &Alphabet, dividend: &Poly, divisor: &Poly) -> Child {
    let (a, dividend, divisor) = (a.clone(), dividend.clone(), divisor.clone());
    Child::new("long division", move |book| {
        book.method(&DIVISION)
            .narrate(LongDivision::new(&a.field, &dividend, &divisor), division("Long division", &a, &dividend))
    })
}

fn division(stage: &'static str, a: &Alphabet, dividend: &Poly) -> Part<LongDivision> {
    const TERM: Name = Name::of("term");
    const REST: Name = Name::of("rest");
    let (a, dividend) = (a.clone(), dividend.clone());
    Part::new(stage, move |now: Moment<LongDivision>| {
        let (i, divisor) = (now.index + 1, &now.after.divisor);
        let leading = |poly: &Poly| a.of_poly(&Poly::term(poly.leading(), poly.len() - 1));
        let term = TERM
            .sub(i)
            .fact(a.of_poly(&now.step.term))
            .by(Expr::from(leading(&now.before.rest)) / leading(divisor))
            .from([REST.sub(i - 1)]);
        let working =
            REST.sub(i - 1).is(a.of_poly(&now.before.rest)) - term.known() * Name::of("divisor").is(a.of_poly(divisor));
        let (alphabet, past, first) = (a.clone(), now.past.clone(), dividend.clone());
        let columns =
            [("i", dividend.len().to_string()), ("term", a.widest() + "x¹⁰"), ("rest", a.widest_poly(dividend.len()))];
        let tableau = Table::tableau(&columns, i + 1, move |i| match i.checked_sub(1).map(|i| &past[i]) {
            None => vec![Cell::text(0), Cell::default(), REST.sub(0).cell(alphabet.of_poly(&first))],
            Some(row) => vec![
                Cell::text(i),
                TERM.sub(i).cell(alphabet.of_poly(&row.term)),
                REST.sub(i).cell(alphabet.of_poly(&row.rest)),
            ],
        });
        let given = vec![
            ("divisor".into(), Name::of("divisor").cell(a.of_poly(divisor))),
            ("quotient so far".into(), TERM.cell(a.of_poly(&now.after.quotient))),
        ];
        let done = now.step.rest.len() < divisor.len();
        let why = if done {
            "What is left has a lower degree than the divisor, so it is the remainder, and the terms add up to the \
             quotient."
        } else {
            "This multiple of the divisor has the same leading term as the rest, so taking it away lowers the degree."
        };
        Scene::new(format!("Term {i} of the quotient"))
            .pane(Table::list(given).titled("Division"))
            .pane(tableau.growing_to(dividend.len() + 2 - divisor.len()).titled("Terms of the quotient"))
            .facts([term, REST.sub(i).fact(a.of_poly(&now.step.rest)).by(working)])
            .why(why)
            .line(if done { 2 } else { 1 })
    })
}

/// A sum, difference or product of polynomials, words or matrices, as the working of each entry of the result.
pub fn entry_by_entry(op: Op, operands: &[&Value]) -> Option<Child> {
    const LEFT: Name = Name::of("u");
    const RIGHT: Name = Name::of("v");
    const RESULT: Name = Name::of("w");
    let [left, right] = *operands else { return None };
    let a = right.alphabet().and(left.alphabet())?.clone();
    if !matches!(op, Op::Sum | Op::Difference | Op::Product | Op::Quotient)
        || op == Op::Quotient && !matches!(right, Value::Element(..))
    {
        return None;
    }
    let entries = |value: &Value| match value {
        Value::Word(_, word) => word.clone(),
        other => other.as_poly().map_or_else(Arc::default, |poly| poly.padded(poly.len().max(1)).into()),
    };
    let u = entries(left);
    let v = entries(right);
    let left = left.clone();
    let right = right.clone();
    let is_poly = matches!(left, Value::Poly(..)) || matches!(right, Value::Poly(..));
    let title = if is_poly { "coefficient by coefficient" } else { "entry by entry" };
    Some(Child::new(title, move |book| {
        let w = op.apply(&[left.clone(), right.clone()]).map(|value| entries(&value)).unwrap_or_default();
        let a = a.clone();
        let u = u.clone();
        let v = v.clone();
        let left = left.clone();
        let right = right.clone();
        let count = w.len();
        let part = Part::new("Entries", move |now: Moment<Range<usize>>| {
            let k = now.index;
            let entry = |name: Name, entries: &[Element], i: usize| {
                name.sub(i).is(a.of(entries.get(i).copied().unwrap_or_default()))
            };
            let x = |i| entry(LEFT, &u, i);
            let y = |j| entry(RIGHT, &v, j);
            let (working, why) = match (op, &left, &right) {
                (Op::Product, Value::Matrix(_, m), _) => (
                    Op::Sum.of((0..v.len()).map(|j| Expr::from(a.of(m[(k, j)])) * y(j))),
                    "Each entry is one row of the matrix times the vector.",
                ),
                (Op::Product, _, Value::Matrix(_, m)) => (
                    Op::Sum.of((0..u.len()).map(|i| x(i) * a.of(m[(i, k)]))),
                    "Each entry is the vector times one column of the matrix.",
                ),
                (Op::Product, Value::Word(..), Value::Word(..)) => (
                    Op::Sum.of((0..u.len()).map(|i| x(i) * y(i))),
                    "Matching entries are multiplied, and the products are added.",
                ),
                (Op::Product, ..) => {
                    let pairs = (k + 1).saturating_sub(v.len())..u.len().min(k + 1);
                    (
                        Op::Sum.of(pairs.map(|i| x(i) * y(k - i))),
                        "Each entry gathers the products whose indices add up to its own.",
                    )
                }
                (Op::Quotient, ..) => (x(k) / y(0), "Every entry is divided by the same element."),
                _ => (op.of([x(k), y(k)]), "Entries with the same index are combined, each on its own."),
            };
            let known = |strip: Strip, name: Name, entries: &[Element]| {
                let (a, entries) = (a.clone(), entries.to_vec());
                strip.row(name.key, a.widest(), move |i| {
                    entries.get(i).map_or_else(Cell::default, |&entry| name.sub(i).cell(a.of(entry)))
                })
            };
            let strip = Strip::new(if is_poly { "power" } else { "i" }, 0, u.len().max(v.len()).max(count));
            let strip = known(known(known(strip, LEFT, &u), RIGHT, &v), RESULT, &w[..=k]);
            Scene::new(format!("Entry {k}"))
                .pane(strip.focused(k).titled("Entries"))
                .fact(RESULT.sub(k).fact(a.of(w[k])).by(working))
                .why(why)
        });
        book.narrate(0..count, part)
    }))
}
