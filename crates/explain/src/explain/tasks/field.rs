//! Building a finite field: the test of its modulus, and its table power by power.

use super::reasons;
use crate::algebra::modulus::{factors_by_trial, monic_polynomials};
use crate::algebra::{Element, Embedding, Field, Log, Poly};
use crate::notation::{Alphabet, Notation};
use crate::scene::{Cell, Expr, Method, Name, Op, Pane, Quantity, Scene, Table, Tone};
use crate::text::{Text, power};
use crate::timeline::{Cancellable, Narration, Past, Recorder, Stage};

const POWER: Name = Name::of("power");

static METHOD: Method = Method {
    name: "Building a field",
    lines: &[
        "check that no smaller polynomial divides the modulus",
        "multiply by $α$ again and again, reducing by the modulus",
        "stop when the power is 1 again",
    ],
    invariant: "The remainders modulo an irreducible polynomial form a field. Every non-zero element is a power of a \
                primitive element.",
};

pub fn tell(out: &mut Recorder, a: &Alphabet) -> Cancellable<()> {
    let (f, units) = (&a.field, a.field.size() as usize - 1);
    out.reason(Stage::Modulus, a, reasons::modulus).reason(Stage::Powers, a, reasons::powers).reason(
        Stage::Primitive,
        a,
        reasons::powers,
    );
    irreducible(out.method(&METHOD), a)?;
    let embedding = Embedding::new(&f.prime_field(), f).expect("a field holds its prime field");
    let shown = embedding.clone();
    let narration = Narration::with_context(Stage::Powers, a, move |a, now| power_scene(a, &shown, now.index))
        .grouped(|_, i: &usize| i / 16)
        .numbering(&["power", "order", "trace", "minimal"]);
    out.narrate(0..units, narration.without_history())?;
    out.show(Stage::Primitive, || closing_scene(a).pane(table(a, &embedding, units)))?;
    let powers: Vec<Element> = f.powers(f.alpha()).take(units).collect();
    let traces: Vec<Element> = powers.iter().map(|&power| f.trace(power)).collect();
    out.answer(Quantity::Powers, a.in_notation(Notation::Polynomial).of_word(powers));
    out.answer(Quantity::Traces, Alphabet::new(&f.prime_field()).of_word(traces));
    Ok(())
}

fn closing_scene(a: &Alphabet) -> Scene {
    let (f, letter) = (&a.field, a.letter);
    let units = f.size() as usize - 1;
    // The root of the modulus is the element whose integer is p, which a prime field lacks.
    let modulus = match f.element(f.characteristic()).and_then(|root| f.order(root)) {
        None => Text::default(),
        Some(order) if order == units => " So the modulus is primitive: its own root generates the field.".into(),
        Some(order) => text!(
            " The modulus's own root has order only {order}, so the modulus is irreducible but not primitive, and \
             another element serves as ${letter}$."
        ),
    };
    let working = a.of(f.alpha()).called(letter) * a.of(f.inv(f.alpha())).called(math!("{letter}^{}", units - 1));
    let fact = POWER.sub(units).fact(a.of(Element::ONE)).captioned(text!("${letter}^{units}$"));
    let fact = fact.by(working).from([POWER.sub(units - 1)]);
    let why = text!("The powers come back to 1 only after passing through all {units} elements other than 0.{modulus}");
    Scene::new("The cycle closes").fact(fact).why(why).tone(Tone::Good).line(2)
}

#[derive(Clone)]
struct Trial {
    divisor: Poly,
    remainder: Poly,
}

fn irreducible(out: &mut Recorder, a: &Alphabet) -> Cancellable<()> {
    let (f, prime) = (a.field.clone(), a.field.prime_field());
    if f.degree() == 1 {
        let p = f.size();
        let why =
            text!("{p} is prime, so the integers modulo it already form a field, and no modulus polynomial is needed.");
        return out.show(Stage::Modulus, || Scene::new("A prime field").why(why));
    }
    let candidates = (1..=f.degree() / 2).flat_map(|degree| monic_polynomials(degree, &prime));
    let divisors = candidates.filter(|divisor| factors_by_trial(divisor, &prime).len() == 1);
    let trials: Vec<Trial> =
        divisors.map(|divisor| Trial { remainder: f.modulus().rem(&divisor, &prime), divisor }).collect();
    let count = trials.len();
    let narration = Narration::new(Stage::Modulus, move |now| trial_scene(&f, now.past.clone(), count));
    out.narrate(trials.into_iter(), narration.grouped(|_, trial: &Trial| trial.divisor.len()))
}

fn trial_scene(f: &Field, past: Past<Trial>, count: usize) -> Scene {
    const REST: Name = Name::of("rest");
    let (a, half) = (Alphabet::new(&f.prime_field()), f.degree() / 2);
    let Trial { divisor, remainder } = &past[past.len() - 1];
    let working = a.of_poly(f.modulus()).called("f") % a.of_poly(divisor);
    let why = if past.len() == count {
        text!(
            "None of them divides the modulus, so it is irreducible. This means that no two non-zero remainders \
             multiply to 0, and that each of them has an inverse."
        )
    } else {
        text!(
            "If the modulus could be factored, it would have an irreducible factor of degree at most {half}. Dividing \
             by this candidate leaves a remainder, so it is not a factor."
        )
    };
    let scene = Scene::new(text!("Try the factor ${}$", a.descending(divisor)))
        .fact(REST.sub(past.len()).fact(a.of_poly(remainder)).by(working))
        .why(why);
    let title = text!("Is $f = {}$ irreducible?", a.descending(f.modulus()));
    let columns = columns![("", ""), ("divisor", a.widest_poly(half + 1)), ("remainder", a.widest_poly(half))];
    let table = Table::tableau(&columns, past.len(), move |i| {
        vec![Cell::default(), a.of_poly(&past[i].divisor).into(), REST.sub(i + 1).cell(a.of_poly(&past[i].remainder))]
    });
    scene.pane(table.growing_to(count).titled(title))
}

fn table(a: &Alphabet, embedding: &Embedding, rows: usize) -> Pane {
    let f = a.field.clone();
    let prime = Alphabet::new(embedding.small());
    let [as_power, as_poly, as_integer] =
        [Notation::Power, Notation::Polynomial, Notation::Integer].map(|notation| a.in_notation(notation));
    let units = f.size() as usize - 1;
    let title = a.definition();
    let columns = columns![
        ("power", as_power.widest()),
        ("polynomial", as_poly.widest()),
        ("integer", ""),
        ("order", ""),
        ("trace", ""),
        ("minimal polynomial", prime.widest_poly(f.degree() + 1)),
    ];
    let table = Table::tableau_with(&columns, rows, embedding, move |embedding, i| {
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
    let letter = a.letter;
    let element = a.field.exp(Log(i as u32));
    let spelled = a.in_notation(Notation::Polynomial);
    let prime = Alphabet::new(embedding.small());
    let units = f.size() as usize - 1;
    let previous = f.div(element, f.alpha());
    let label = math!("{letter}^{i}");
    let fact = POWER.sub(i).fact(spelled.of(element)).captioned(text!("${label}$"));
    let fact = if i == 0 {
        fact
    } else {
        fact.by(spelled.of(f.alpha()).called(letter) * spelled.of(previous).called(math!("{letter}^{}", i - 1)))
            .from([POWER.sub(i - 1)])
    };
    let order = Name::of("order")
        .sub(i)
        .fact(f.order(element).unwrap_or(0))
        .captioned("order")
        .by(Expr::from(units) / Op::Gcd.of([units.into(), i.into()]));
    let conjugate = |j: u32| {
        a.of(f.pow(element, f.characteristic().pow(j).into()))
            .called(power(letter, i as u64 * u64::from(f.characteristic().pow(j))))
    };
    let trace = Name::of("trace")
        .sub(i)
        .fact(a.of(f.trace(element)))
        .captioned("trace")
        .by(Op::Sum.of((0..f.degree() as u32).map(conjugate)))
        .also(prime.of(f.trace(element)));
    let factors = embedding.conjugates(element).into_iter().map(|root| Expr::from(a.of_poly(&Poly::x())) - a.of(root));
    let minimal = embedding.minimal_polynomial(element);
    let minimal = Name::of("minimal")
        .sub(i)
        .fact(a.of_poly(&minimal))
        .captioned("minimal polynomial")
        .by(Op::Product.of(factors))
        .also(prime.of_poly(&minimal));
    let overflows = f.degree() > 1 && f.coordinates(previous).last().is_some_and(|top| !top.is_zero());
    let why = match i {
        0 => text!("The table starts from 1, and each row is ${letter}$ times the last."),
        _ if f.degree() == 1 => text!("Multiply by {} and reduce modulo {}.", f.alpha().value(), f.size()),
        _ if overflows || a.basis_letter() != a.letter => {
            text!("The product reaches degree {}, so we reduce it by the modulus.", f.degree())
        }
        _ => text!(
            "Multiplying by ${letter}$ raises the degree of each term by 1. The degree stays below that of the \
                    modulus, so there is nothing to reduce."
        ),
    };
    Scene::new(text!("The power ${label}$"))
        .pane(table(a, embedding, i + 1))
        .facts([fact, order, trace, minimal])
        .why(why)
        .line(1)
}
