//! Factoring by Berlekamp's algorithm.

use std::sync::Arc;

use crate::algebra::{Element, Matrix, Poly};
use crate::engine::factor::{Peel, Split, Splitting, SquareFree, fixed_point_system, frobenius_rows};
use crate::engine::reduction::Reduction;
use crate::explain::reduction::Reducing;
use crate::explain::scene::{Cell, Expr, Method, Name, Op, Pane, Scene, Table, Tone};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::Alphabet;
use crate::notation::text::{counted, power, sub};

const PART: Name = Name::of("p");
const REST: Name = Name::of("f");

static METHOD: Method = Method {
    name: "Berlekamp's factoring",
    lines: &[
        "split off square-free parts, by gcds with the derivative",
        "write $x^(iq) mod f$ as the rows of $Q$",
        "find the $h$ with $h^q = h$: the kernel of $Q - I$",
        "split $f$ by $gcd(f, h - s)$ for constants $s$",
    ],
    invariant: "Such an $h$ is a constant modulo each irreducible factor, and there are as many independent ones as \
                factors.",
};

fn list(a: &Alphabet, title: &str, rows: impl IntoIterator<Item = (String, Option<Name>, Poly)>) -> Pane {
    Table::list(rows.into_iter().map(|(label, name, poly)| (label, Cell { name, ..a.of_poly(&poly).into() })).collect())
        .titled(title)
}

pub fn tell(book: &mut Book, a: &Alphabet, poly: &Poly) -> Told<()> {
    let alphabet = a.clone();
    let parts = book
        .method(&METHOD)
        .run(SquareFree::new(&a.field, poly), Part::new("Square-free", move |now| peel(&alphabet, &now)))?
        .parts;
    let (mut factors, mut earlier_steps) = (Vec::new(), 0);
    for (number, (part, multiplicity)) in (1..).zip(&parts) {
        let found = berlekamp(book, a, (number, part), parts.len() == 1 && *multiplicity == 1, &mut earlier_steps)?;
        factors.extend(found.into_iter().flat_map(|factor| vec![factor; *multiplicity]));
    }
    factors.sort_by(Poly::cmp_as_integers);
    book.show("Factors", || {
        let counts: Vec<(usize, &Poly)> = itertools::Itertools::dedup_with_count(factors.iter()).collect();
        let leading = (poly.leading() != Element::ONE).then(|| a.of(poly.leading()).into());
        let product = Op::Product.of(leading
            .into_iter()
            .chain(counts.iter().map(|&(count, factor)| Expr::from(a.of_poly(factor)).pow(count as i64))));
        let rows = counts.iter().map(|&(count, factor)| {
            (if count == 1 { String::new() } else { format!("{count} times") }, None, factor.clone())
        });
        let why = if factors.len() == 1 {
            "The polynomial has no factor but itself: it is irreducible."
        } else {
            "Each of these is irreducible, and their product is the polynomial."
        };
        Scene::new("The factors")
            .pane(list(a, "Irreducible factors", rows))
            .fact(Name::of("product").fact(a.of_poly(poly)).by(product))
            .why(why)
            .tone(Tone::Good)
            .line(3)
    })?;
    book.answer("factors", a.of_polys(&factors));
    book.answer("irreducible", factors.len() == 1);
    Ok(())
}

fn peel(a: &Alphabet, now: &Moment<SquareFree>) -> Scene {
    let (i, p) = (now.index, a.field.characteristic());
    let rest = REST.sub(i).is(a.of_poly(&now.before.rest));
    let parts = (1..).zip(&now.after.parts).map(|(j, (part, times))| {
        (
            format!("part {j}{}", if *times > 1 { format!(", {times} times") } else { String::new() }),
            Some(PART.sub(j)),
            part.clone(),
        )
    });
    let rows =
        [(format!("${}$", REST.sub(i).label()), Some(REST.sub(i)), now.before.rest.clone())].into_iter().chain(parts);
    let derivative = Name::shown_as("derivative", "f′")
        .sub(i)
        .fact(a.of_poly(&now.before.rest.derivative(&a.field)))
        .by(Op::Derivative.of([rest.clone()]));
    let next = REST.sub(i + 1).fact(a.of_poly(&now.after.rest));
    let (facts, why) = match now.step {
        Peel::Root => (
            vec![next.from([derivative.name]).note(format!("its root of degree {p}"))],
            format!(
                "The derivative is 0, which happens only when every power of $x$ is a multiple of {p}. Then the \
                 polynomial is another one to the power {p}."
            ),
        ),
        Peel::Part { gcd, part } => {
            let gcd_fact = next.by(Op::Gcd.of([rest.clone(), derivative.known()]));
            let part = PART.sub(now.after.parts.len()).fact(a.of_poly(part)).by(Op::Div.of([rest, gcd_fact.known()]));
            let verdict = if gcd.len() == 1 {
                "The gcd is 1, so no factor is repeated here."
            } else {
                "Dividing that gcd out leaves a part with no repeats, and the gcd is dealt with next."
            };
            (vec![gcd_fact, part], format!("A repeated factor divides the derivative too. {verdict}"))
        }
    };
    Scene::new("Look for repeated factors")
        .pane(list(a, "Square-free parts", rows))
        .fact(derivative)
        .facts(facts)
        .why(why)
}

fn berlekamp(
    book: &mut Book,
    a: &Alphabet,
    (number, poly): (usize, &Poly),
    is_whole: bool,
    earlier_steps: &mut usize,
) -> Told<Vec<Poly>> {
    let f = &a.field;
    let degree = poly.len() - 1;
    let leaf = PART.sub(number).is(a.of_poly(poly));
    let alphabet = a.clone();
    let q = f.size() as usize;
    let modulus = leaf.clone();
    let part = Part::new("Matrix", move |now: Moment<_>| {
        let a = alphabet.clone();
        let i = now.index;
        let past: imbl::Vector<Poly> = now.past.clone();
        let name = move |i: usize| Name::of("Q").pair(number, i);
        let fact = name(i).fact(a.of_poly(&past[i])).captioned(format!("${} mod p$", power("x", i * q)));
        let fact = match i {
            0 => fact,
            1 if q <= 256 => fact.by(Expr::from(a.of_poly(&Poly::x_to(q))) % modulus.clone()),
            1 => fact.from(modulus.names()).note("by repeated squaring"),
            _ => fact
                .by(a.of_poly(&past[i - 1]).called("last row") * a.of_poly(&past[1]).called(power("x", q))
                    % modulus.clone())
                .from([name(i - 1), name(1)]),
        };
        let table = Table::grid(
            (i + 1, degree),
            a.widest(),
            |j| power("x", j),
            move |i| power("x", i * q),
            move |i, j| {
                name(i).cell(a.of(past[i].coefficient(j))).tone_if(past[i].coefficient(j).is_zero(), Tone::Faint)
            },
        );
        let why = format!(
            "Raising to the power {q} is linear here, so it has a matrix, whose row $i$ is what becomes of $x^i$."
        );
        Scene::new(format!("Row {i} of Berlekamp's matrix"))
            .pane(table.focused(i).growing_to(degree).titled("$Q$"))
            .fact(fact)
            .why(why)
            .line(1)
    });
    let rows = book.method(&METHOD).collect(frobenius_rows(f, poly), part.grouped(|_, _| 0))?.1;
    let matrix = Matrix::from_rows(degree, rows.iter().map(Poly::coefficients));
    is_whole.then(|| book.answer("matrix", a.of_matrix(&matrix)));
    let system = fixed_point_system(f, &matrix);
    let reducing = Reducing {
        earlier_steps: *earlier_steps,
        ..Reducing::new("Kernel", "$Q - I$, transposed", Name::of("R"), a).headed(|j| format!("h{}", sub(j)))
    };
    book.show("Kernel", || {
        reducing
            .scene("The equations", &system)
            .why(format!(
                "$h^{q} = h$ says that $h(Q - I) = 0$. Transposed, each row is one equation in the coefficients of \
                 $h$."
            ))
            .line(2)
    })?;
    *earlier_steps += degree * (degree + 2);
    let reduced = reducing.run(book, Reduction::new(f, system))?.matrix;
    let basis: Arc<[Poly]> = reduced.kernel(f).rows().map(Poly::new).collect();
    let name = move |i: usize| Name::of("h").pair(number, i);
    book.method(&METHOD).show("Kernel", || {
        let facts = basis
            .iter()
            .enumerate()
            .map(|(i, h)| name(i).fact(a.of_poly(h)).captioned(format!("$h{}$", sub(i))).from([Name::of("R")]));
        let verdict = if basis.len() == 1 {
            "only the constants, so this part is irreducible".into()
        } else {
            format!("{}, so this part has as many irreducible factors", counted(basis.len(), "independent solution"))
        };
        reducing
            .scene("The kernel", &reduced)
            .facts(facts)
            .why(format!("Each column without a pivot gives a solution. There are {verdict}."))
            .line(2)
    })?;
    let (a, solutions) = (a.clone(), basis.clone());
    let part = Part::new("Split", move |now: Moment<Splitting>| {
        let Split { h, s, whole, gcd, cofactor } = now.step;
        let shifted = a.of_poly(&solutions[*h]).called(format!("h{}", sub(h))) - a.of(*s);
        let found = Name::of("gcd")
            .pair(number, now.index + 1)
            .fact(a.of_poly(gcd))
            .captioned("one factor")
            .by(Op::Gcd.of([a.of_poly(whole).into(), shifted]))
            .from([name(*h)]);
        let other = Name::of("cofactor")
            .pair(number, now.index + 1)
            .fact(a.of_poly(cofactor))
            .captioned("the other")
            .by(Op::Div.of([a.of_poly(whole).into(), a.of_poly(gcd).into()]));
        let rows = now.after.factors.iter().map(|factor| {
            (
                String::new(),
                [&found, &other]
                    .iter()
                    .find(|fact| fact.value.as_poly().as_ref() == Some(factor))
                    .map(|fact| fact.name),
                factor.clone(),
            )
        });
        let why = format!(
            "Modulo each irreducible factor, $h$ is a constant. This gcd gathers the factors where that constant is \
             ${}$, and leaves the rest.",
            a.element(*s)
        );
        let title = format!("Factors so far · {} of {}", now.after.factors.len(), solutions.len());
        Scene::new(format!("Split {}", now.index + 1))
            .pane(list(&a, &title, rows))
            .facts([found.clone(), other.clone()])
            .why(why)
            .line(3)
    });
    Ok(book.run(Splitting::new(f, poly, basis), part)?.factors)
}
