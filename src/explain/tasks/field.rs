//! Building a finite field: the test of its modulus, and its table power by power.

use std::iter;

use crate::algebra::modulus::{factors_by_trial, monic_polynomials};
use crate::algebra::{Element, Embedding, Log, Poly};
use crate::explain::scene::{Cell, Expr, Index, Method, Name, Op, Pane, Scene, Table, Tone, Value};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::{power, sup};
use crate::notation::{Alphabet, Notation};

const MODULUS: Name = Name::shown_as("modulus", "f");
const POWER: Name = Name::of("power");

static METHOD: Method = Method {
    name: "Building a field",
    lines: &[
        "check that no smaller polynomial divides the modulus",
        "multiply by $α$ again and again, reducing by the modulus",
        "stop when 1 comes round",
    ],
    invariant: "The remainders modulo an irreducible polynomial form a field, and the powers of a primitive element \
                are all of it but 0.",
};

pub fn tell(book: &mut Book, a: &Alphabet) -> Told<()> {
    let (f, units) = (&a.field, a.field.size() as usize - 1);
    irreducible(book.method(&METHOD), a)?;
    let embedding = Embedding::new(&f.prime_field(), f).expect("a field holds its prime field");
    let (alphabet, shown) = (a.clone(), embedding.clone());
    let part = Part::new("Powers", move |now: Moment<_>| power_scene(&alphabet, &shown, now.index))
        .forgetful()
        .grouped(move |_, &a: &(usize, Element)| a.0 / 16);
    let part = part.ordered(|step, _, key, index| {
        if let ("power" | "order" | "trace" | "minimal", Index::Sub(i)) = (key, index) {
            Some(step as i64 >= i)
        } else {
            None
        }
    });
    let (alpha, field) = (f.alpha(), f.clone());
    book.narrate(
        iter::successors(Some((0, Element::ONE)), move |&(i, power)| Some((i + 1, field.mul(power, alpha))))
            .take(units),
        part,
    )?;
    book.show("Primitive", || {
        let letter = a.letter;
        let x = Element(f.characteristic());
        let modulus = match (f.degree(), f.element(x.value()).and_then(|x| f.order(x))) {
            (2.., Some(order)) if order == units => {
                " So the modulus is primitive: its own root generates the field.".into()
            }
            (2.., Some(order)) => format!(
                " The modulus's own root has order only {order}, so the modulus is irreducible but not primitive, and \
                 another element serves as ${letter}$."
            ),
            _ => String::new(),
        };
        let fact = POWER
            .sub(units)
            .fact(a.of(Element::ONE))
            .captioned(format!("${letter}{}$", sup(units)))
            .by(a.of(alpha).called(letter) * POWER.sub(units - 1).is(a.of(f.inv(alpha))));
        let why =
            format!("The powers come back to 1 only after passing through all {units} elements other than 0.{modulus}");
        Scene::new("The cycle closes").pane(table(a, &embedding, units)).fact(fact).why(why).tone(Tone::Good).line(2)
    })?;
    let powers: Vec<Element> = f.powers(alpha).take(units).collect();
    let traces: Vec<Element> = powers.iter().map(|&power| f.trace(power)).collect();
    book.answer(
        "powers",
        a.in_notation(if f.degree() > 1 { Notation::Polynomial } else { Notation::Integer }).of_word(powers),
    );
    book.answer("traces", Alphabet::new(&f.prime_field()).of_word(traces));
    Ok(())
}

fn irreducible(book: &mut Book, a: &Alphabet) -> Told<()> {
    let prime = Alphabet::new(&a.field.prime_field());
    let modulus = a.field.modulus().clone();
    let m = a.field.degree();
    if m == 1 {
        let why = format!(
            "{} is prime, so the integers modulo it already form a field, and no modulus polynomial is needed.",
            a.field.size()
        );
        return book.show("Modulus", || Scene::new("A prime field").why(why));
    }
    let candidates = (1..=m / 2).flat_map(|degree| monic_polynomials(degree, &prime.field));
    let divisors: Vec<Poly> = candidates.filter(|divisor| factors_by_trial(divisor, &prime.field).len() == 1).collect();
    let count = divisors.len();
    let f = prime.field.clone();
    let dividend = modulus.clone();
    let trials = divisors.into_iter().map(move |divisor| (dividend.rem(&divisor, &f), divisor));
    let part = Part::new("Modulus", move |now: Moment<_>| {
        let past: imbl::Vector<(Poly, Poly)> = now.past.clone();
        let alphabet = prime.clone();
        let (remainder, divisor): &(Poly, Poly) = now.step;
        let columns =
            [("", String::new()), ("divisor", prime.widest_poly(m / 2 + 1)), ("remainder", prime.widest_poly(m / 2))];
        let table = Table::tableau(&columns, past.len(), move |i| {
            vec![
                Cell::default(),
                alphabet.of_poly(&past[i].1).into(),
                Name::of("rest").sub(i + 1).cell(alphabet.of_poly(&past[i].0)),
            ]
        });
        let why = if now.index + 1 == count {
            "None of them divides the modulus, so it is irreducible. No two remainders can then multiply to 0, and \
             each has an inverse."
                .into()
        } else {
            format!(
                "If the modulus had factors, one would be irreducible of degree at most {}. This one leaves a \
                 remainder, so it is not a factor.",
                m / 2
            )
        };
        Scene::new(format!("Try the factor ${}$", prime.descending(divisor)))
            .pane(table.growing_to(count).titled(format!("Is $f = {}$ irreducible?", prime.descending(&modulus))))
            .fact(
                Name::of("rest")
                    .sub(now.index + 1)
                    .fact(prime.of_poly(remainder))
                    .by(MODULUS.is(prime.of_poly(&modulus)) % prime.of_poly(divisor)),
            )
            .why(why)
    });
    book.narrate(trials, part.grouped(|_, (_, divisor): &(Poly, Poly)| divisor.len()))
}

fn table(a: &Alphabet, embedding: &Embedding, rows: usize) -> Pane {
    let f = a.field.clone();
    let prime = Alphabet::new(embedding.small());
    let embedding = embedding.clone();
    let [as_power, as_poly, as_integer] =
        [Notation::Power, Notation::Polynomial, Notation::Integer].map(|notation| a.in_notation(notation));
    let units = f.size() as usize - 1;
    let title = a.definition();
    let columns = [
        ("power", as_power.widest()),
        ("polynomial", as_poly.widest()),
        ("integer", String::new()),
        ("order", String::new()),
        ("trace", String::new()),
        ("minimal polynomial", prime.widest_poly(f.degree() + 1)),
    ];
    let table = Table::tableau(&columns, rows, move |i| {
        let element = f.exp(Log(i as u32));
        vec![
            Cell::text(as_power.element(element)),
            POWER.sub(i).cell(as_poly.of(element)),
            POWER.sub(i).cell(as_integer.of(element)),
            Name::of("order").sub(i).cell(f.order(element).unwrap_or(0)),
            Name::of("trace").sub(i).cell(prime.of(f.trace(element))),
            Name::of("minimal").sub(i).cell(prime.of_poly(&embedding.minimal_polynomial(element))),
        ]
    });
    table.growing_to(units).titled(title)
}

fn power_scene(a: &Alphabet, embedding: &Embedding, i: usize) -> Scene {
    let f = &a.field;
    let letter = a.letter.to_string();
    let element = a.field.exp(Log(i as u32));
    let spelled = a.in_notation(Notation::Polynomial);
    let units = f.size() as usize - 1;
    let previous = f.div(element, f.alpha());
    let label = format!("{letter}{}", sup(i));
    let fact = POWER.sub(i).fact(spelled.of(element)).captioned(format!("${label}$"));
    let fact = if i == 0 {
        fact
    } else {
        fact.by(spelled.of(f.alpha()).called(&letter) * spelled.of(previous).called(format!("{letter}{}", sup(i - 1))))
            .from([POWER.sub(i - 1)])
    };
    let order = Name::of("order")
        .sub(i)
        .fact(f.order(element).unwrap_or(0))
        .captioned("order")
        .by(Expr::from(units) / Op::Gcd.of([units.into(), i.into()]));
    let conjugate = |j: u32| {
        a.of(f.pow(element, f.characteristic().pow(j).into()))
            .called(power(&letter, i as u64 * u64::from(f.characteristic().pow(j))))
    };
    let trace = Name::of("trace")
        .sub(i)
        .fact(a.of(f.trace(element)))
        .captioned("trace")
        .by(Op::Sum.of((0..f.degree() as u32).map(conjugate)));
    let factors = embedding.conjugates(element).into_iter().map(|root| Expr::from(a.of_poly(&Poly::x())) - a.of(root));
    let minimal: Value = a.of_poly(&embedding.minimal_polynomial(element));
    let minimal = Name::of("minimal").sub(i).fact(minimal).captioned("minimal polynomial").by(Op::Product.of(factors));
    let overflows = f.degree() > 1 && f.coordinates(previous).last().is_some_and(|top| !top.is_zero());
    let why = match i {
        0 => format!("The table starts from 1, and each row is ${letter}$ times the last."),
        _ if f.degree() == 1 => format!("Multiply by {} and reduce modulo {}.", f.alpha().value(), f.size()),
        _ if overflows || a.basis_letter() != a.letter => {
            format!("The product reaches degree {}, so the modulus is used to bring it down.", f.degree())
        }
        _ => format!("Multiplying by ${letter}$ raises each term, and none overflows."),
    };
    Scene::new(format!("The power ${label}$"))
        .pane(table(a, embedding, i + 1))
        .facts([fact, order, trace, minimal])
        .why(why)
        .line(1)
}
