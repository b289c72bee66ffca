//! The greatest common divisor of polynomials.

use super::reasons;
use crate::algebra::Poly;
use crate::engine::Euclid;
use crate::explain::algebraic::euclid::{COFACTOR, METHOD, REMAINDER, Tableau};
use crate::notation::Alphabet;
use crate::scene::{Name, Op, Quantity, Tone};
use crate::timeline::{Cancellable, Child, Past, Recorder, Stage};

pub fn inside(a: &Alphabet, first: &Poly, second: &Poly) -> Child {
    let (first, second) = (first.clone(), second.clone());
    Child::with_context("Euclid's algorithm", a, move |a, out| tell(out, a, &first, &second))
}

pub fn tell(out: &mut Recorder, a: &Alphabet, first: &Poly, second: &Poly) -> Cancellable<()> {
    let f = &a.field;
    let about = (a.clone(), first.clone(), second.clone());
    out.reason(Stage::Euclid, &about, reasons::gcd).reason(Stage::Gcd, &about, reasons::gcd);
    let ending = "The remainder before it divides both polynomials.".into();
    let tableau = Tableau {
        true_locator: None,
        alphabet: a.clone(),
        start: Euclid::new(f, first.clone(), second.clone(), 0),
        above: Vec::new(),
        ending,
    };
    let why = "Euclid's algorithm divides the first polynomial by the second, then the second by the remainder, and \
               so on until nothing remains.";
    out.method(&METHOD).show(Stage::Euclid, || {
        tableau.scene("The two polynomials", &Past::default()).facts(tableau.first_rows()).why(why)
    })?;
    let (done, rows) = tableau.run(out)?;
    let [last, _] = done.remainders();
    let [cofactor, _] = done.cofactors();
    let row = rows.len() as i64 - 1;
    out.answer(Quantity::Quotients, a.of_polys(rows.iter().map(|row| &row.quotient)));
    out.answer(Quantity::Remainders, a.of_polys(rows.iter().map(|row| &row.remainder)));
    out.show(Stage::Gcd, || {
        let leaf = |name: Name, row: i64, poly: &Poly| name.sub(row).is(a.of_poly(poly));
        let gcd = Name::of("gcd").fact(a.of_poly(&last.monic(f))).by(Op::Monic.of([leaf(REMAINDER, row, last)]));
        let other = last.minus(&cofactor.times(second, f), f).div_rem(first, f).0;
        let working = Op::Div.of([
            leaf(REMAINDER, row, last) - leaf(COFACTOR, row, cofactor) * leaf(REMAINDER, 0, second),
            leaf(REMAINDER, -1, first),
        ]);
        let bezout = (!first.is_zero()).then(|| Name::of("s").fact(a.of_poly(&other)).by(working));
        let why = "The gcd is the last non-zero remainder, scaled to have leading coefficient 1. That remainder equals \
                   $s·ρ_(-1) + τ·ρ₀$, where $τ$ is its row's cofactor and $s$ is shown here.";
        tableau
            .scene("The greatest common divisor", &rows.iter().cloned().collect())
            .fact(gcd)
            .facts(bezout)
            .why(why)
            .tone(Tone::Good)
            .line(2)
    })?;
    out.answer(Quantity::Gcd, a.of_poly(&last.monic(f)));
    Ok(())
}
