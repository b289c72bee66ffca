//! The bottom of every working: one addition by coordinates, or one multiplication by logarithms.

use crate::algebra::Element;
use crate::notation::{Alphabet, Notation};
use crate::scene::{Cell, Expr, Fact, Method, Name, Pane, Scene, Strip, Table};
use crate::text::power as raised;
use crate::timeline::{Child, Narration, Stage};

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
    invariant: "Every non-zero element is a power of $α$, and the powers repeat after $q - 1$ steps.",
};

const RESULT: Name = Name::of("result");

pub fn sum(a: &Alphabet, x: Element, y: Element, subtract: bool) -> Child {
    Child::with_context(if subtract { "subtraction" } else { "addition" }, a, move |a, out| {
        let m = a.field.degree();
        let narration = Narration::with_context(Stage::Coordinates, a, move |a, now| {
            coordinate_scene(a, [x, y], subtract, now.index)
        });
        // In a prime field the only coordinate is the result.
        out.method(&ADDITION).narrate(0..m + usize::from(m > 1), narration)
    })
}

fn coordinate_scene(a: &Alphabet, [x, y]: [Element; 2], subtract: bool, step: usize) -> Scene {
    let f = &a.field;
    let (p, m) = (f.characteristic() as usize, f.degree());
    let z = if subtract { f.sub(x, y) } else { f.add(x, y) };
    let [u, v, w] = [("u", x), ("v", y), ("w", z)].map(|(name, element)| {
        let digits = f.coordinates(element).into_iter().enumerate();
        digits.map(|(i, digit)| Name::of(name).sub(i).fact(digit.value() as usize)).collect::<Vec<_>>()
    });
    let row = |known: &[Fact]| {
        let known = known.to_vec();
        move |i: usize| known.get(i).map_or_else(Cell::pending, Fact::cell)
    };
    let letter = a.basis_letter();
    let pane = Strip::new("i", 0, m)
        .row("basis", raised(letter, m), move |i| Cell::text(raised(letter, i)))
        .row(math!("u = {}", a.element(x)), p, row(&u))
        .row(math!("v = {}", a.element(y)), p, row(&v))
        .row(if subtract { "$w = u - v$" } else { "$w = u + v$" }, p, row(&w[..m.min(step + 1)]))
        .focused(step.min(m - 1))
        .titled("Coordinates");
    if step == m {
        let spelled = a.in_notation(Notation::Polynomial).element(z);
        let why = text!(
            "These are the coordinates of ${spelled}$. The field's table gives the other ways to write \
                         it."
        );
        return Scene::new("The result").pane(pane).fact(RESULT.fact(a.of(z)).from([Name::of("w")])).why(why).line(2);
    }
    let (left, right) = (u[step].known(), v[step].known());
    let working = if subtract && p > 2 { left + p - right } else { left + right } % p;
    let why = match p {
        2 => text!(
            "Coordinates add one by one, with no carry. Modulo 2 that is XOR, and subtracting is the same as adding."
        ),
        _ => text!("We work on each coordinate separately, modulo {p}, with no carry to the next."),
    };
    Scene::new(text!("Coordinate {step}")).pane(pane).fact(w[step].clone().by(working)).why(why).line(1)
}

pub fn product(a: &Alphabet, x: Element, y: Element, divide: bool) -> Child {
    let (f, units) = (&a.field, a.field.size() as usize - 1);
    let combine = move |logs: Vec<Expr>| match <[Expr; 2]>::try_from(logs) {
        Ok([i, j]) if divide => i + units - j,
        Ok([i, j]) => i + j,
        Err(_) => 0.into(),
    };
    if f.degree() == 1 && !divide {
        let working = Expr::from(x.value() as usize) * y.value() as usize % f.size() as usize;
        return Child::with_context("multiplication", a, move |a, out| {
            let fact = RESULT.fact(a.field.mul(x, y).value() as usize).by(working.clone());
            let why =
                text!("In a prime field, multiply as whole numbers and keep the remainder modulo {}.", a.field.size());
            out.show(Stage::Product, || Scene::new("Multiplication").fact(fact).why(why))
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
    Child::with_context(title, a, move |a, out| {
        let (letter, units) = (a.letter, a.field.size() as usize - 1);
        let log = |(name, &x): (&'static str, &Element)| Some((x, Name::of(name).fact(a.field.log(x)?.0 as usize)));
        let named = ["i", "j"].into_iter().zip(&operands).chain([("k", &result)]);
        let Some(rows) = named.map(log).collect::<Option<Vec<_>>>() else {
            let why = "0 is not a power of the primitive element, so it needs its own rule: any product with 0 is 0, \
                       and $0⁰$ is defined to be 1.";
            return out.show(Stage::Logarithms, || Scene::new("Zero").fact(RESULT.fact(a.of(result))).why(why));
        };
        let given = operands.len();
        let logs = || rows[..given].iter().map(|(_, log)| log.clone());
        let exponent = rows[given].1.clone().by(combine(logs().map(|log| log.known()).collect()) % units);
        let scene = |title: &'static str, known: usize| Scene::new(title).pane(logarithms(a, rows.clone(), known));
        let looked_up = text!(
            "Every non-zero element is a power of ${letter}$. The field's table gives the exponent, which is called \
             the element's logarithm."
        );
        let combined = text!("{rule}, modulo {units} because ${letter}^{units} = 1$.");
        let read_back = text!("The result is ${letter}^{}$, read back from the table.", exponent.value);
        let outcome = RESULT.fact(a.of(result)).from([exponent.name]);
        out.method(&MULTIPLICATION).show(Stage::Logarithms, || scene("Look up", given).facts(logs()).why(looked_up))?;
        out.show(Stage::Logarithms, || scene("The exponent", given).fact(exponent).why(combined).line(1))?;
        out.show(Stage::Logarithms, || scene("The result", given + 1).fact(outcome).why(read_back).line(2))
    })
}

/// The first few of some elements, each with its logarithm.
fn logarithms(a: &Alphabet, rows: Vec<(Element, Fact)>, known: usize) -> Pane {
    let (a, spelled) = (a.clone(), a.in_notation(Notation::Polynomial));
    let columns =
        columns![("", ""), ("element", a.widest()), ("as a polynomial", spelled.widest()), ("logarithm", ""),];
    let count = rows.len();
    let row = move |i: usize| {
        let (x, log) = &rows[i];
        vec![Cell::default(), a.of(*x).into(), spelled.of(*x).into(), log.cell()]
    };
    Table::tableau(&columns, known, row).growing_to(count).titled("Logarithms")
}
