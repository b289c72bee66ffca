//! The bottom of every working: one addition by coordinates, or one multiplication by logarithms.

use std::ops::Range;

use crate::algebra::Element;
use crate::explain::scene::{Cell, Child, Expr, Method, Name, Scene, Strip, Table, Value};
use crate::explain::timeline::{Moment, Part};
use crate::notation::text::{power as raised, sup};
use crate::notation::{Alphabet, Notation};

static ADDITION: Method = Method {
    name: "Addition in a finite field",
    lines: &[
        "write both elements by their coordinates",
        "add each coordinate modulo $p$, with no carry",
        "read the element that has the new coordinates",
    ],
    invariant: "An element of $GF(p^m)$ is a polynomial of degree below $m$ with coefficients modulo $p$.",
};

static MULTIPLICATION: Method = Method {
    name: "Multiplication in a finite field",
    lines: &[
        "write both elements as powers of $α$",
        "add the exponents modulo $q - 1$",
        "read that power from the table",
    ],
    invariant: "Every element but 0 is a power of $α$, and $α^(q-1) = 1$.",
};

const RESULT: Name = Name::of("result");

pub fn sum(a: &Alphabet, x: Element, y: Element, subtract: bool) -> Child {
    let a = a.clone();
    let noun = if subtract { "subtraction" } else { "addition" };
    Child::new(noun, move |book| {
        let (a, f) = (a.clone(), a.field.clone());
        let p = f.characteristic() as usize;
        let m = f.degree();
        let z = if subtract { f.sub(x, y) } else { f.add(x, y) };
        let part = Part::new("Coordinates", move |now: Moment<Range<usize>>| {
            let step = now.index;
            let [u, v, w] =
                [x, y, z].map(|element| f.coordinates(element).iter().map(|c| c.value() as usize).collect::<Vec<_>>());
            let row = |digits: &[usize], name: Name, known: usize| {
                let digits = digits.to_vec();
                move |i: usize| if i < known { name.sub(i).cell(digits[i]) } else { Cell::pending() }
            };
            let letter = a.basis_letter().to_string();
            let sample = p.to_string();
            let strip = Strip::new("i", 0, m)
                .row("basis", raised(&letter, m), move |i| Cell::text(raised(&letter, i)))
                .row(&format!("u = {}", a.element(x)), sample.clone(), row(&u, Name::of("u"), m))
                .row(&format!("v = {}", a.element(y)), sample.clone(), row(&v, Name::of("v"), m))
                .row(if subtract { "w = u - v" } else { "w = u + v" }, sample, row(&w, Name::of("w"), step + 1));
            let scene = |title: String| Scene::new(title).pane(strip.focused(step.min(m - 1)).titled("Coordinates"));
            if step == m {
                let spelled = a.in_notation(Notation::Polynomial).element(z);
                let why = format!("These are the coordinates of ${spelled}$. The field's table gives its other names.");
                return scene("The result".into()).fact(RESULT.fact(a.of(z)).from([Name::of("w")])).why(why).line(2);
            }
            let left = Name::of("u").sub(step).is(u[step]);
            let right = Name::of("v").sub(step).is(v[step]);
            let working = if subtract && p > 2 { left + p - right } else { left + right } % p;
            let why = match p {
                2 => "Coordinates add one by one, with no carry. Modulo 2 that is XOR, and subtracting is the same as \
                      adding."
                    .to_owned(),
                _ => format!("Coordinates are taken one by one, modulo {p}, and nothing is carried to the next."),
            };
            scene(format!("Coordinate {step}")).fact(Name::of("w").sub(step).fact(w[step]).by(working)).why(why).line(1)
        });
        book.method(&ADDITION).narrate(0..m + usize::from(m > 1), part)
    })
}

pub fn product(a: &Alphabet, x: Element, y: Element, divide: bool) -> Child {
    let (f, units) = (&a.field, a.field.size() as usize - 1);
    let combine = move |logs: Vec<Expr>| match <[Expr; 2]>::try_from(logs) {
        Ok([i, j]) if divide => i + units - j,
        Ok([i, j]) => i + j,
        Err(_) => 0.into(),
    };
    if f.degree() == 1 && !divide {
        let a = a.clone();
        let working = Expr::from(x.value() as usize) * y.value() as usize % f.size() as usize;
        return Child::new("multiplication", move |book| {
            let fact = RESULT.fact(a.field.mul(x, y).value() as usize).by(working.clone());
            let why = format!(
                "In a prime field, multiply as whole numbers and keep the remainder modulo {}.",
                a.field.size()
            );
            book.show("Product", || Scene::new("Multiplication").fact(fact).why(why))
        });
    }
    if divide {
        by_logarithms("division", a, vec![x, y], f.div(x, y), combine, "Dividing powers subtracts their exponents")
    } else {
        by_logarithms("multiplication", a, vec![x, y], f.mul(x, y), combine, "Multiplying powers adds their exponents")
    }
}

pub fn power(a: &Alphabet, x: Element, exponent: i64) -> Child {
    let times = exponent.rem_euclid(i64::from(a.field.size()) - 1) as usize;
    let combine = move |mut logs: Vec<Expr>| logs.remove(0) * times;
    by_logarithms("power", a, vec![x], a.field.pow(x, exponent), combine, "Raising a power multiplies its exponent")
}

fn by_logarithms(
    title: &'static str,
    a: &Alphabet,
    operands: Vec<Element>,
    result: Element,
    combine: impl Fn(Vec<Expr>) -> Expr + Send + Sync + 'static,
    rule: &'static str,
) -> Child {
    let a = a.clone();
    Child::new(title, move |book| {
        let f = &a.field;
        let letter = a.letter;
        let units = a.field.size() as usize - 1;
        let outcome = RESULT.fact(a.of(result));
        let (Some(logs), Some(k)) = (operands.iter().map(|&x| f.log(x)).collect::<Option<Vec<_>>>(), f.log(result))
        else {
            return book.show("Logarithms", || {
                Scene::new("Zero").fact(outcome).why(
                    "0 is no power of the primitive element, so it has a rule of its own: a product with 0 is 0, and \
                     $0^0$ counts as 1.",
                )
            });
        };
        let facts: Vec<_> =
            ["i", "j"].into_iter().zip(&logs).map(|(name, log)| Name::of(name).fact(log.0 as usize)).collect();
        let exponent =
            Name::of("k").fact(k.0 as usize).by(combine(facts.iter().map(|fact| fact.known()).collect()) % units);
        let table = |known: usize| {
            let entry = |(&x, name): (&Element, Name)| {
                vec![
                    Cell::default(),
                    a.of(x).into(),
                    a.in_notation(Notation::Polynomial).of(x).into(),
                    name.cell(Value::from(f.log(x).map_or(0, |log| log.0 as usize))),
                ]
            };
            let rows: Vec<_> = operands
                .iter()
                .zip(facts.iter().map(|fact| fact.name))
                .chain([(&result, exponent.name)])
                .map(entry)
                .collect();
            let columns = [
                ("", String::new()),
                ("element", a.widest()),
                ("as a polynomial", a.in_notation(Notation::Polynomial).widest()),
                ("logarithm", units.to_string()),
            ];
            let count = rows.len();
            Table::tableau(&columns, known, move |i| rows[i].clone()).growing_to(count).titled("Logarithms")
        };
        let looked_up = format!(
            "Every element but 0 is a power of ${letter}$. The field's table gives the exponent, which is called its \
             logarithm."
        );
        book.method(&MULTIPLICATION)
            .show("Logarithms", || Scene::new("Look up").pane(table(logs.len())).facts(facts.clone()).why(looked_up))?;
        let why = format!("{rule}, modulo {units} because ${letter}{} = 1$.", sup(units));
        book.show("Logarithms", || {
            Scene::new("The exponent").pane(table(logs.len())).fact(exponent.clone()).why(why).line(1)
        })?;
        let why = format!("The result is ${letter}{}$, read back from the table.", sup(k.0));
        book.show("Logarithms", || {
            Scene::new("The result").pane(table(logs.len() + 1)).fact(outcome.from([exponent.name])).why(why).line(2)
        })
    })
}
