//! Horner's rule and long division.

use crate::algebra::{Element, Poly};
use crate::engine::arithmetic::{Horner, LongDivision};
use crate::notation::Alphabet;
use crate::scene::{Cell, Division, Expr, Method, Name, Scene, Strip};
use crate::text::power;
use crate::timeline::{Child, Moment, Narration, Stage};

static HORNER: Method = Method {
    name: "Horner's rule",
    lines: &[
        "start from the leading coefficient",
        "multiply by the point, and add the next coefficient",
        "after adding the constant term, the result is the value",
    ],
    invariant: "$h_i$ is the value of the polynomial made of the coefficients from $p_i$ up.",
};

static DIVISION: Method = Method {
    name: "Long division",
    lines: &[
        "divide the leading term of what is left by the divisor's leading term",
        "subtract that multiple of the divisor from what is left",
        "stop when what is left has a lower degree than the divisor",
    ],
    invariant: "The dividend equals the quotient so far times the divisor, plus what is left.",
};

pub fn horner(a: &Alphabet, poly: &Poly, point: Element) -> Child {
    let poly = poly.clone();
    Child::with_context("Horner's rule", a, move |a, out| {
        let machine = Horner::new(&a.field, &poly, point);
        let poly = poly.clone();
        out.method(&HORNER).narrate(
            machine,
            Narration::with_context(Stage::Horner, a, move |a, now| horner_scene(a, &poly, point, &now)),
        )
    })
}

fn horner_scene(a: &Alphabet, poly: &Poly, point: Element, now: &Moment<Horner>) -> Scene {
    const COEFFICIENT: Name = Name::of("p");
    const PARTIAL: Name = Name::of("h");
    let (i, top) = (now.after.power, poly.len() - 1);
    let (alphabet, past, leading) = (a.clone(), now.past.clone(), poly.leading());
    let partial = move |j: usize| {
        let h = if j == top { Some(&leading) } else { past.get(top - 1 - j) };
        h.map_or_else(Cell::pending, |&h| PARTIAL.sub(j).cell(alphabet.of(h)))
    };
    let strip =
        Strip::new("power", 0, top + 1).elements(COEFFICIENT, 0, a, poly.coefficients()).row("h", a.widest(), partial);
    let working = PARTIAL.sub(i + 1).is(a.of(now.before.value)) * a.of(point).called("x")
        + COEFFICIENT.sub(i).is(a.of(poly.coefficient(i)));
    let why = match i {
        0 => {
            "The constant term has been added, so this is the polynomial's value. It took one multiplication for each \
              power."
        }
        _ if now.index == 0 => {
            "Horner's rule starts from the leading coefficient and works down: multiply by the point, add the next \
             coefficient. No power is ever computed."
        }
        _ => {
            "Multiplying by the point raises every term so far by one power, which makes room for the next coefficient."
        }
    };
    Scene::new(text!("Coefficient of ${}$", power('x', i)))
        .pane(strip.focused(i).titled(text!("$p(x)$ at $x = {}$", a.element(point))))
        .fact(PARTIAL.sub(i).fact(a.of(*now.step)).by(working))
        .why(why)
        .line(if i == 0 { 2 } else { 1 })
}

pub fn long_division(a: &Alphabet, dividend: &Poly, divisor: &Poly) -> Child {
    let (dividend, divisor) = (dividend.clone(), divisor.clone());
    Child::with_context("long division", a, move |a, out| {
        out.method(&DIVISION).narrate(LongDivision::new(&a.field, &dividend, &divisor), division(a, &dividend))
    })
}

fn division(a: &Alphabet, dividend: &Poly) -> Narration<LongDivision> {
    const TERM: Name = Name::of("term");
    const REST: Name = Name::of("rest");
    let dividend = dividend.clone();
    Narration::with_context(Stage::LongDivision, a, move |a, now: Moment<LongDivision>| {
        let (i, divisor) = (now.index + 1, &now.after.divisor);
        let leading = |poly: &Poly| a.of_poly(&Poly::term(poly.leading(), poly.len() - 1));
        let term = TERM
            .sub(i)
            .fact(a.of_poly(&now.step.term))
            .by(Expr::from(leading(&now.before.rest)) / leading(divisor))
            .from([REST.sub(i - 1)]);
        let working =
            REST.sub(i - 1).is(a.of_poly(&now.before.rest)) - term.known() * Name::of("divisor").is(a.of_poly(divisor));
        let paper = Division::new(a, (REST.sub(0), &dividend), (Name::of("divisor"), divisor), &now.after.quotient);
        let done = now.step.rest.len() < divisor.len();
        let why = if done {
            "What is left has a lower degree than the divisor, so it is the remainder, and the terms add up to the \
             quotient."
        } else {
            "This multiple of the divisor has the same leading term as what is left, so subtracting it lowers the \
             degree."
        };
        Scene::new(text!("Term {i} of the quotient"))
            .pane(paper.titled("Long division"))
            .facts([term, REST.sub(i).fact(a.of_poly(&now.step.rest)).by(working)])
            .why(why)
            .line(if done { 2 } else { 1 })
    })
}
