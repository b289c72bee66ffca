//! Why the three ways of solving the key equation find the locator.

use itertools::Itertools;

use super::{ErrorPattern, SHOWN};
use crate::algebra::{Element, Matrix, Poly};
use crate::engine::Euclid;
use crate::explain::algebraic::euclid::{COFACTOR, REMAINDER};
use crate::explain::algebraic::{Context, LOCATOR, MODIFIED, SYNDROME};
use crate::scene::{Expr, Name, Op, Value};
use crate::text::Math;
use crate::timeline::{Argument, both, comes_to, equal};

/// The name of the errors' own locator, which is the locator unless some symbols are erased.
fn own_locator(cx: &Context) -> Name {
    if cx.erased() == 0 { LOCATOR } else { Name::of("C") }
}

/// Γ·S, cut to the length of S.
fn modified(e: &ErrorPattern) -> Poly {
    let gamma = e.locator_over(e.cx.decoding.received.erased().iter().copied());
    gamma.times_mod_power(&Poly::new(&e.cx.found.syndromes), e.cx.checks.count(), &e.block().large.field)
}

pub fn euclid(cx: &Context) -> Argument {
    let (e, count) = (ErrorPattern::of(cx), cx.checks.count());
    let (s, bound) = (modified(&e), (count + cx.erased()).div_ceil(2));
    let mut euclid = Euclid::new(&cx.block().large.field, Poly::x_to(count), s.clone(), bound);
    let row = euclid.by_ref().count() as i64;
    let s = e.cx.poly(if cx.erased() == 0 { SYNDROME } else { MODIFIED }, &s);
    let [before, remainder] =
        [0, 1].map(|age| e.cx.poly(REMAINDER.sub(row - 1 + age as i64), &euclid.remainders()[age]));
    let cofactor = e.cx.poly(COFACTOR.sub(row), &euclid.cofactors()[1]);
    let locator = e.cx.poly(own_locator(cx), &e.locator_over(e.unerased()));
    let degree = |poly: &Expr| Op::Degree.of([poly.clone()]);
    let cut = |poly: Expr| poly % cx.x_to(count);
    let (t, r, own) = (COFACTOR.symbol(), REMAINDER.symbol(), own_locator(cx).symbol());
    let crossed = [cofactor.clone() * e.evaluator(), locator * remainder.clone()];
    let argument = Argument::new("Why Euclid stops where it does")
        .about(e.pane())
        .line(
            text!("Every row solves the key equation: ${t}·{} = {r} mod x^{count}$", s.rule(1)),
            [equal(cut(remainder), cut(cofactor.clone() * s))],
            "The first two rows are chosen to solve it. Each later row is a combination of the two rows before it, the \
             same in both columns, so it solves the equation too.",
        )
        .line(
            text!("As ${r}$ shrinks ${t}$ grows: $deg {t}_i + deg {r}_(i-1) = {count}$"),
            [comes_to(degree(&cofactor) + degree(&before), count)],
            "Each division raises the degree of the cofactor by the degree of the quotient, which is also the drop in \
             degree from dividend to divisor.",
        )
        .line(
            text!("Both degrees are low enough only at the first row with $deg {r} < {bound}$"),
            [equal(degree(&cofactor), Expr::from(count) - degree(&before))],
            text!(
                "In earlier rows, the remainder's degree is too high for an evaluator. In later rows, the cofactor \
                   has a degree above {}, which means more errors than the checks can locate.",
                count.saturating_sub(bound)
            ),
        );
    let [left, right] = crossed;
    if e.is_within_reach() {
        let why = text!(
            "Both pairs solve the key equation, so these products agree modulo $x^{count}$. Their degrees are lower \
             than that of the modulus, so they are equal, and the pairs differ only by a constant factor."
        );
        argument.line(text!("A solution of low degree is the true one: ${t}·ω = {own}·{r}$"), both(left, right), why)
    } else {
        let why = "With few errors, both products would have a lower degree than the modulus, and so be equal. This \
                   word has too many errors, so the solution that Euclid finds need not be the true one.";
        argument.line(text!("Here ${t}·ω = {own}·{r}$ holds only modulo $x^{count}$"), both(cut(left), cut(right)), why)
    }
}

/// The terms that depend on the errors alone, as leaves.
fn terms(e: &ErrorPattern) -> Vec<Expr> {
    let ((name, first), modified) = (e.cx.sequence(), modified(e));
    let term = |j: usize| name.sub(first + (j - e.cx.erased()) as i64).is(e.block().large.of(modified.coefficient(j)));
    (e.cx.erased()..e.cx.checks.count()).map(term).collect()
}

pub fn recursion(cx: &Context) -> Argument {
    let (e, a) = (ErrorPattern::of(cx), &cx.block().large);
    let (terms, name, size) = (terms(&e), own_locator(cx), e.unerased().count());
    let (locator, letter, s) = (e.locator_over(e.unerased()), name.symbol(), cx.sequence().0.symbol());
    let weigh = |each: &dyn Fn(usize) -> Expr| {
        let term = |(i, c): (usize, Element)| {
            if i == 0 { each(0) } else { a.of(c).called(math!("{letter}_{i}")) * each(i) }
        };
        comes_to(e.sum(locator.terms().map(term)), a.of(Element::ZERO))
    };
    let is_unique = e.is_within_reach();
    Argument::new("Why the locator is a shift register for the syndromes")
        .about(e.pane())
        .line(
            "The locator has a factor $1 - Xx$ for each error",
            [equal(e.cx.poly(name, &locator), e.product(e.unerased().map(|i| e.factor(i))))],
            e.origin,
        )
        .line(
            text!("So its coefficients cancel each error's powers $1, X, X², …$"),
            e.unerased().take(SHOWN).map(|i| weigh(&|age| e.cx.locator_of(i).pow((size - age) as i64))),
            "This sum is a power of $X$ times the locator's value at $1/X$, which is 0. Starting from a higher power \
             only multiplies the sum by a constant, so it is still 0.",
        )
        .line(
            text!("They cancel any sum of such powers: ${s}_j + {letter}₁{s}_(j-1) + … = 0$"),
            (size..terms.len()).take(SHOWN).map(|j| weigh(&|age| terms[j - age].clone())),
            "Each term of the sequence is such a sum, taken over the errors. So each term follows from the few before \
             it, as in a shift register whose taps are the locator's coefficients.",
        )
        .line(
            if is_unique {
                "No other register this short fits, so the shortest one is the \
                            locator"
            } else {
                "Here there are \
                too few terms to determine that register uniquely"
            },
            [equal(Value::from(2 * size).called(Math::word("terms needed")), Expr::from(2) * size)
                .note(text!("and there are {}", terms.len()))],
            "If two registers agree on as many terms as the sum of their lengths, they agree for ever. So the register \
             is unique when there are at least twice as many terms as errors.",
        )
}

pub fn rank(cx: &Context) -> Argument {
    let (e, a) = (ErrorPattern::of(cx), &cx.block().large);
    let (terms, places) = (terms(&e), e.unerased().collect_vec());
    let determinant = |size: usize| {
        let entry = |k: usize| terms[k].value().and_then(|value| value.element()).unwrap_or_default();
        let matrix = Matrix::from_rows(size, (0..size).map(|i| (0..size).map(|j| entry(i + j)).collect_vec()));
        Op::Determinant.of([a.of_matrix(&matrix).called(math!("M_{size}"))])
    };
    let fits = |size: &usize| *size > 0 && 2 * size <= terms.len() + 1;
    let apart = |(&i, &j): (&usize, &usize)| e.cx.locator_of(i) - e.cx.locator_of(j);
    let erased = |i: &usize| cx.decoding.received.erased().iter().map(|j| apart((i, j))).collect_vec();
    let weights = places.iter().flat_map(|i| [vec![e.weighted(*i)], erased(i)].concat());
    let squares = places.iter().array_combinations().map(|[i, j]| apart((i, j)).pow(2));
    let product = e.product(weights.chain(squares));
    Argument::new("Why a determinant counts the errors")
        .about(e.pane())
        .line(
            "Each error adds $W, WX, WX², …$ to the syndromes in turn",
            places.iter().take(SHOWN).map(|&i| equal(e.weighted(i), e.share(i, 0))),
            text!(
                "So each error contributes a matrix of rank 1, whose rows are all multiples of $(1, X, X², …)$. {}",
                e.origin
            ),
        )
        .line(
            "A matrix with more rows than there are errors is singular",
            Some(places.len() + 1).filter(fits).map(|size| comes_to(determinant(size), a.of(Element::ZERO))),
            "The matrix is a sum of one matrix of rank 1 for each error, so its rank is at most the number of errors.",
        )
        .line(
            "With as many rows as errors, $det M = ∏W_i·∏(X_i - X_j)²$",
            Some(places.len()).filter(fits).map(|size| equal(determinant(size), product)),
            "The matrix is then a product: Vandermonde, diagonal, Vandermonde. No error value is 0 and the locators \
             differ, so the determinant is not 0. So the largest invertible size is the number of errors.",
        )
}
