//! Factoring: the square-free parts, and then the factors of each.

mod berlekamp;

use std::sync::Arc;

use itertools::Itertools;

use self::berlekamp::Berlekamp;
use super::reasons;
use crate::algebra::{Element, Poly};
use crate::engine::factor::{SquareFree, SquareFreeStep};
use crate::notation::Alphabet;
use crate::scene::{Expr, Method, Name, Op, Quantity, Scene, Table, Tone};
use crate::text::Text;
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const PART: Name = Name::of("p");

const REST: Name = Name::of("f");

static METHOD: Method = Method {
    name: "Berlekamp's factoring",
    lines: &[
        "split off square-free parts, by gcds with the derivative",
        "as row $i$ of $Q$, write the $q$th power of $x^i$ modulo $f$",
        "find each $h$ that is its own $q$th power: the kernel of $Q - I$",
        "split $f$ by $gcd(f, h - s)$ for constants $s$",
    ],
    invariant: "Each such $h$ is a constant modulo every irreducible factor. The number of independent solutions \
                equals the number of factors.",
};

pub fn tell(out: &mut Recorder, a: &Alphabet, poly: &Poly) -> Cancellable<()> {
    let alphabet = a.clone();
    let about = (a.clone(), poly.clone());
    out.reason(Stage::SquareFree, &about, reasons::square_free).reason(Stage::Factors, &about, reasons::square_free);
    let parts = out
        .method(&METHOD)
        .run(SquareFree::new(&a.field, poly), Narration::new(Stage::SquareFree, move |now| peel(&alphabet, &now)))?
        .parts;
    let (mut factors, mut earlier_steps) = (Vec::new(), 0);
    for (number, (part, multiplicity)) in (1..).zip(&parts) {
        let berlekamp = Arc::new(Berlekamp { alphabet: a.clone(), number, poly: part.clone() });
        for stage in [Stage::Matrix, Stage::Kernel, Stage::Split, Stage::Factors] {
            out.reason(stage, &(a.clone(), part.clone()), reasons::berlekamp);
        }
        let matrix = berlekamp.matrix(out)?;
        if parts.len() == 1 && *multiplicity == 1 {
            out.answer(Quantity::Matrix, a.of_matrix(&matrix));
        }
        let basis = berlekamp.kernel(out, &matrix, earlier_steps)?;
        // A reduction takes no more steps than this, so the names of its rows are never used again.
        earlier_steps += matrix.height() * (matrix.height() + 2);
        factors.extend(berlekamp.split(out, basis)?.into_iter().flat_map(|factor| vec![factor; *multiplicity]));
    }
    factors.sort_by(Poly::cmp_as_integers);
    out.show(Stage::Factors, || conclusion(a, poly, &factors))?;
    out.answer(Quantity::Factors, a.of_polys(&factors));
    out.answer(Quantity::Irreducible, factors.len() == 1);
    Ok(())
}

fn times(count: usize) -> Option<Text> {
    (count > 1).then(|| text!("{count} copies of"))
}

fn conclusion(a: &Alphabet, poly: &Poly, factors: &[Poly]) -> Scene {
    let all = Name::of("factors").fact(a.of_polys(factors)).from([PART]).captioned("the factors").quiet();
    let counts = || factors.iter().dedup_with_count();
    let rows =
        counts().map(|(count, factor)| all.name.cell(a.of_poly(factor)).labelled(times(count).unwrap_or_default()));
    let leading = (poly.leading() != Element::ONE).then(|| a.of(poly.leading()).into());
    let powers = counts().map(|(count, factor)| Expr::from(a.of_poly(factor)).pow(count as i64));
    let product = Name::of("product").fact(a.of_poly(poly)).by(Op::Product.of(leading.into_iter().chain(powers)));
    let why = if factors.len() == 1 {
        "The polynomial has no factor but itself: it is irreducible."
    } else {
        "Each of these is irreducible, and their product is the polynomial."
    };
    Scene::new("The factors")
        .pane(Table::list(rows.collect()).titled("Irreducible factors"))
        .facts([all, product])
        .why(why)
        .tone(Tone::Good)
        .line(3)
}

fn peel(a: &Alphabet, now: &Moment<SquareFree>) -> Scene {
    let (i, p) = (now.index, a.field.characteristic());
    let rest = REST.sub(i).fact(a.of_poly(&now.before.rest));
    let mut rows = vec![rest.cell().labelled(rest.label())];
    for (j, (part, count)) in (1..).zip(&now.after.parts) {
        rows.push(
            PART.sub(j)
                .cell(a.of_poly(part))
                .labelled(Text::joined([text!("part {j}")].into_iter().chain(times(*count)), ", ")),
        );
    }
    let derivative = Name::shown_as("derivative", "f′").sub(i).fact(a.of_poly(&now.before.rest.derivative(&a.field)));
    let derivative = derivative.by(Op::Derivative.of([rest.known()]));
    let next = REST.sub(i + 1).fact(a.of_poly(&now.after.rest));
    let scene = Scene::new("Look for repeated factors")
        .pane(Table::list(rows).titled("Square-free parts"))
        .fact(derivative.clone());
    let SquareFreeStep::Part { gcd, part } = now.step else {
        return scene.fact(next.from([derivative.name]).note(text!("its root of degree {p}"))).why(text!(
            "The derivative is 0, which happens only when every exponent of $x$ is a multiple of {p}. So the \
             polynomial is some other polynomial raised to the power {p}."
        ));
    };
    let next = next.by(Op::Gcd.of([rest.known(), derivative.known()]));
    let part = PART.sub(now.after.parts.len()).fact(a.of_poly(part)).by(Op::Div.of([rest.known(), next.known()]));
    let verdict = if gcd.len() == 1 {
        "The gcd is 1, so no factor is repeated here."
    } else {
        "Dividing by that gcd leaves a part with no repeated factors. We factor the gcd next."
    };
    scene.facts([next, part]).why(text!("A repeated factor divides the derivative too. {verdict}"))
}
