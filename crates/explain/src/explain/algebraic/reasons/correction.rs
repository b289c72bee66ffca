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
        text!("The register misses {term} by {}", discrepancy.rule(1)),
        [equal(discrepancy.clone(), miss(before.connection(), 'c', newest))],
        "A register fits a term when its taps, laid over that term and those before it, add up to 0. What is left over \
         is the discrepancy.",
    );
    if age == j {
        let why = "A register that is fed only zeros gives only zeros. So this term cannot be made, and must be loaded \
                   with all those before it.";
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
            text!("The saved $B$ fitted until {}, and missed that by {}", run.term(newest - age).label(), earlier.rule(1)),
            [equal(earlier.clone(), miss(saved, 'b', newest - age))],
            text!("Times {} its taps look that much further back. So it misses the present term by just that, and none before.", power('x', age)),
        )
        .line(
            "Scaled to the same miss and taken away, it leaves no miss",
            [equal(CONNECTION.sub(j).is(a.of_poly(after.connection())), CONNECTION.sub(j - 1).is(a.of_poly(before.connection())) - correction), corrected(newest)],
            "A miss is a sum over the taps, so the misses of the two subtract as the registers do.",
        )
        .line(
            "The earlier terms still fit",
            (after.length()..newest).rev().take(2).map(corrected),
            "On those both registers miss by 0, and so does their difference. The first $L$ terms are loaded, and need not fit.",
        )
        .line(
            text!("The correction needs $j - L$ cells, {verdict}"),
            [length],
            "Nothing shorter would do. Two registers that agree on as many terms as their lengths together agree on the \
             next too, and the old one missed it.",
        )
}
