//! Why the locator's roots give the places, and why each completion gives the values.

use itertools::Itertools;

use super::{ErrorPattern, SHOWN};
use crate::algebra::{Element, Matrix};
use crate::explain::algebraic::Context;
use crate::scene::Op;
use crate::timeline::{Argument, comes_to, equal};

pub fn roots(cx: &Context) -> Argument {
    let e = ErrorPattern::of(cx);
    let at = |k: usize| equal(e.at_root(e.locator(), k), e.product(e.places().map(|i| e.factor_at(i, k))));
    let right = (0..cx.block().code.n()).filter(|i| !e.places().contains(i) && !cx.checks.locators()[*i].is_zero());
    Argument::new("Why the roots are the inverses of the locators")
        .about(e.pane())
        .line(
            "$σ = ∏(1 - X_i x)$, over the wrong positions",
            [equal(e.locator(), e.product(e.places().map(|i| e.factor(i))))],
            text!(
                "We use $1 - Xx$ rather than $x - X$ because it cancels the terms of a geometric series. {}",
                e.origin
            ),
        )
        .line(
            "At $x = 1/X$ for a wrong position, that position's factor is 0",
            e.invertible().take(2).map(at),
            "That factor is $1 - X/X$. So the roots are not the locators, but their inverses.",
        )
        .line(
            "At any other position, no factor is 0, so $σ$ is not 0",
            right.take(2).map(at),
            "Different positions have different locators, and in a field a product is 0 only if a factor is.",
        )
}

pub fn forney(cx: &Context) -> Argument {
    let e = ErrorPattern::of(cx);
    let places = || e.invertible().take(2);
    let others = |k: usize| e.product(e.places().filter(|&i| i != k).map(|i| e.factor_at(i, k)));
    let evaluator = |k: usize| e.at_root(e.evaluator(), k);
    let derivative = |k: usize| e.at_root(Op::Derivative.of([e.locator()]), k);
    let term = |own: usize| {
        e.product([e.weighted(own)].into_iter().chain(e.places().filter(|&i| i != own).map(|i| e.factor(i))))
    };
    Argument::new("Why Forney's formula gives the values")
        .about(e.pane())
        .line(
            "Each error gives $ω$ one term: its $W$ times the other errors' factors",
            e.places()
                .take(2)
                .map(|i| equal(e.weighted(i), e.share(i, 0)))
                .chain([equal(e.evaluator(), e.sum(e.places().map(term)))]),
            "This comes from the key equation. $W$ is the amount that the error adds to the first syndrome.",
        )
        .line(
            "At one error's root, only its own term of $ω$ is left",
            places().map(|k| equal(evaluator(k), e.weighted(k) * others(k))),
            "Every other term contains this error's factor, which is 0 at this root.",
        )
        .line(
            "At that root, $σ′$ is the same product with $-X$ in place of $W$",
            places().map(|k| equal(derivative(k), -e.cx.locator_of(k) * others(k))),
            "By the product rule, $σ′$ has one term for each factor, in which that factor $1 - Xx$ is replaced by \
             $-X$. Again, all the terms but one are 0.",
        )
        .line(
            "Dividing cancels the product: $W = -X·ω(1/X)/σ′(1/X)$",
            places()
                .map(|k| equal(e.value(k), -(e.cx.locator_of(k) * evaluator(k)) / (e.multiplier(k) * derivative(k)))),
            "The first check multiplies the error value $Y$ by a known constant to give $W$. Dividing by that constant \
             gives Forney's formula.",
        )
}

pub fn linear(cx: &Context) -> Argument {
    let (e, a) = (ErrorPattern::of(cx), &cx.block().large);
    let size = e.all.len();
    let powers = Matrix::from_rows(
        size,
        (0..size).map(|j| e.places().map(|i| a.field.pow(cx.checks.locators()[i], j as i64)).collect_vec()),
    );
    let differences = e.places().array_combinations().map(|[i, j]| e.cx.locator_of(j) - e.cx.locator_of(i));
    Argument::new("Why the equations have one solution")
        .about(e.pane())
        .line(
            "Once the positions are known, each syndrome is linear in the values",
            (0..size.min(SHOWN).min(cx.checks.count()))
                .map(|j| equal(e.cx.syndrome(j), e.sum(e.places().map(|i| e.share(i, j))))),
            "The locators $X$ have been found, so only the values $Y$ are unknown.",
        )
        .line(
            "Their matrix is invertible, since the locators all differ",
            (size > 0).then(|| equal(Op::Determinant.of([a.of_matrix(&powers).called("V")]), e.product(differences))),
            "Apart from a constant factor in each column, the rows are the powers of the locators. This is a \
             Vandermonde matrix, and its determinant is the product of the differences between the locators.",
        )
}

pub fn inverse_transform(cx: &Context) -> Argument {
    let (e, a) = (ErrorPattern::of(cx), &cx.block().large);
    let (root, n) = cx.checks.zeros().map_or((Element::ONE, 1), |zeros| (zeros.root(), zeros.order()));
    let all_powers = |of: Element| Op::Sum.of(a.field.powers(of).take(n).map(|power| e.number(power)));
    let count = a.field.integer(n as i64);
    let recovered = |k: usize| {
        let ratio = |i: usize| a.field.div(cx.checks.locators()[i], cx.checks.locators()[k]);
        let series = |i: usize| {
            a.of(a.field.sum(a.field.powers(ratio(i)).take(n))).called(math!(
                "Σ(X_{}/X_{})^j",
                cx.block().position(i),
                cx.block().position(k)
            ))
        };
        equal(e.value(k), e.sum(e.places().map(|i| e.value(i) * series(i))) / a.of(count).called("n"))
    };
    Argument::new("Why the inverse transform gives the error")
        .about(e.pane())
        .line(
            "Divide one locator by another: the powers of the result add up to 0",
            [comes_to(all_powers(root), a.of(Element::ZERO))],
            "The powers form complete cycles, so multiplying the sum by that quotient only reorders its terms. The \
             quotient is not 1, so the sum can stay the same only if it is 0.",
        )
        .line(
            "Divide a locator by itself: the powers of the result add up to $n$",
            [comes_to(all_powers(Element::ONE), a.of(count))],
            "Each of them is 1.",
        )
        .line(
            "So summing $E_j/X^j$ keeps one position, and cancels all others",
            e.places().take(2).map(recovered),
            "Each term $E_j$ of the spectrum is $Σ Y_i X_i^j$. If we group the sum by error, each error gives one of \
             the two kinds of series above.",
        )
}
