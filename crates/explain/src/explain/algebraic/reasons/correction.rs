//! Why one iteration of Berlekamp–Massey mends the register (Massey 1969, theorems 1 and 2).

use crate::algebra::{Element, Poly};
use crate::engine::Massey;
use crate::explain::algebraic::massey::{CONNECTION, DISCREPANCY, LENGTH, Synthesis};
use crate::scene::{Expr, Op};
use crate::text::{Math, power};
use crate::timeline::{Argument, comes_to, equal};

/// `before` is about to take term j, counted from 1, and misses it.
pub fn correction(run: &Synthesis, before: &Massey, j: usize) -> Argument {
    let (a, newest, mut after) = (&run.alphabet, j - 1, before.clone());
    let missed = after.next().map_or(Element::ZERO, |iteration| iteration.discrepancy);
    let (saved, its_miss, age) = before.saved();
    let miss = |poly: &Poly, letter: char, at: usize| {
        let term = |(i, c): (usize, Element)| {
            let term = run.term(at - i).is(a.of(before.sequence()[at - i]));
            if i == 0 { term } else { a.of(c).called(math!("{letter}_{i}")) * term }
        };
        Op::Sum.of(poly.terms().filter(|&(i, _)| i <= at).map(term))
    };
    let (discrepancy, term): (Expr, Math) = (DISCREPANCY.sub(j).is(a.of(missed)), run.term(newest).label());
    let old_length = LENGTH.sub(j - 1).is(before.length());
    let length = equal(LENGTH.sub(j).is(after.length()), Op::Max.of([old_length.clone(), Expr::from(j) - old_length]));
    let argument = Argument::new("Why the correction cancels the discrepancy").line(
        text!("The register's discrepancy at {term} is {}", discrepancy.rule(1)),
        [equal(discrepancy.clone(), miss(before.connection(), 'c', newest))],
        "Multiply this term and those before it by the register's taps, and add the products. The sum is the \
         discrepancy. It is 0 when the register predicts the term correctly.",
    );
    if age == j {
        let why = "A register that holds only zeros can generate only zeros. So it cannot generate this term, which \
                   must be loaded at the start, along with all the earlier terms.";
        return argument.line("Every earlier term is 0, so the register must hold them all", [length], why);
    }
    let earlier = DISCREPANCY.sub(j - age).is(a.of(its_miss));
    let corrected = |at: usize| comes_to(miss(after.connection(), 'c', at), a.of(Element::ZERO));
    let correction = Op::Product.of([
        discrepancy.clone() / earlier.clone(),
        a.of_poly(&Poly::x_to(age)).into(),
        a.of_poly(saved).called("B"),
    ]);
    let verdict = if after.length() > before.length() { "so the register must grow" } else { "which it has already" };
    argument
        .line(
            text!("The saved $B$ failed at {}, with discrepancy {}", run.term(newest - age).label(), earlier.rule(1)),
            [equal(earlier.clone(), miss(saved, 'b', newest - age))],
            text!(
                "Multiplying by {} shifts its taps back. It now has that same discrepancy at the current term, and \
                   none at the earlier terms.",
                power('x', age)
            ),
        )
        .line(
            "Scale it to match, and subtract: the two discrepancies cancel",
            [
                equal(
                    CONNECTION.sub(j).is(a.of_poly(after.connection())),
                    CONNECTION.sub(j - 1).is(a.of_poly(before.connection())) - correction,
                ),
                corrected(newest),
            ],
            "The discrepancy is linear in the taps, so subtracting one register from another also subtracts their \
             discrepancies.",
        )
        .line(
            "The earlier terms still fit",
            (after.length()..newest).rev().take(2).map(corrected),
            "At those terms both registers have discrepancy 0, so their difference does too. The first $L$ terms are \
             loaded at the start, so they need not be predicted.",
        )
        .line(
            text!("The correction needs $j - L$ cells, {verdict}"),
            [length],
            "No shorter register works. If two registers agree on as many terms as the sum of their lengths, they \
             agree on the next term too. So a shorter one would make the same mistake as the old one.",
        )
}
