//! Why list decoding works (Roth, *Introduction to Coding Theory*, chapter 9).

use std::sync::Arc;

use super::conditions::{basis, miss, parts};
use super::count::{AGREEMENTS, MULTIPLICITY, counts, degree, staircase, times};
use super::{Factorisation, ListDecoding, MESSAGE};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::{Element, Poly};
use crate::engine::list::{Condition, Koetter, RootSearchStep, Shape};
use crate::scene::{Expr, Op, Value};
use crate::text::counted;
use crate::timeline::{Argument, comes_to};

pub fn counting(&shape: &Shape) -> Argument {
    let [monomials, conditions] = counts(shape);
    let spare = comes_to(monomials.known() - conditions.known(), shape.monomials() - shape.conditions());
    let s = shape.multiplicity;
    Argument::new("Why there is such a $Q$")
        .about(staircase(shape))
        .line(
            text!("Passing {} through a point is {}", times(s), counted(s * (s + 1) / 2, "linear condition")),
            [conditions],
            "Moved so that the point is at (0, 0), $Q$ must have no term of degree below $s$. Each such term's coefficient \
             is a sum of multiples of those of $Q$.",
        )
        .line("Each monomial that is allowed has an unknown coefficient", [monomials], "Each power of $y$ leaves $k - 1$ fewer powers of $x$.")
        .line(
            "More unknowns than equations leave a solution other than 0",
            [spare],
            "Each equation takes away at most one dimension. That holds whatever the word is, and a greater radius would \
             lower $D$ until it failed.",
        )
}

pub fn mending(search: &ListDecoding, [before, after]: [&Koetter; 2], condition: &Condition) -> Argument {
    let zero = search.alphabet().of(Element::ZERO);
    let meets = |j: usize| {
        comes_to(miss(search, &after.basis[j], j, condition), zero.clone())
            .captioned(math!("Δ_{j}"))
            .note("after the change")
    };
    let corrected =
        (0..before.basis.len()).find(|&j| Some(j) != condition.pivot && !condition.discrepancies[j].is_zero());
    let total = |state: &Koetter| (0..state.basis.len()).map(|j| state.degree(j)).sum::<usize>();
    let growth = Value::from(total(after)).called("after") - Value::from(total(before)).called("before");
    Argument::new("Why each polynomial stays the least of its kind")
        .about(basis(search, after, None))
        .line(
            "A multiple of one that misses cancels another's miss",
            corrected.map(meets),
            "The conditions are linear, so the earlier ones still hold. The one that mends is the least, so the other \
             keeps its leading term.",
        )
        .line(
            "The one that mends is put right by a factor $x - X$",
            condition.pivot.map(meets),
            "That factor is 0 at the point, and raises each term there by a power of $x$. The term that moves into this \
             condition's place was made 0 earlier.",
        )
        .line(
            "So a condition adds at most 1 to the total of the degrees",
            [comes_to(growth, usize::from(condition.pivot.is_some()))],
            "Nothing less could have mended the least one. So at the end, the least of them all is as low as any \
             solution, and the count says that there is one within $D$.",
        )
}

pub fn descent(search: &ListDecoding, q: &Bivariate, fork: &RootSearchStep) -> Argument {
    let a = search.alphabet();
    let equation = || a.in_variable('y').of_poly(&fork.equation).called("h");
    let roots = fork.roots.iter().take(2).map(|&root| comes_to(equation().at(a.of(root)), a.of(Element::ZERO)));
    Argument::new("Why the tree misses no root")
        .about(parts(search, q, None).titled("$Q$ at this node"))
        .line(
            "If $Q(x, f(x))$ is 0, then so is its constant term, $h(f[0])$",
            roots,
            "Setting $x$ to 0 leaves only the constant term of $f$. The powers of $x$ were divided out of $Q$ so that $h$ \
             is not 0, and has few roots.",
        )
        .line(
            "The rest of $f$ is a root of $Q(x, f[0] + xy)$",
            [],
            "$f$ is $f[0]$ plus $x$ times the rest. So the rest is found in the same way, one coefficient further on.",
        )
        .line(
            "The branches from here are never more than the degree of $h$",
            [comes_to(Op::Degree.of([equation()]), fork.equation.len() - 1)],
            "A root that $h$ has $m$ times leads to an equation of degree at most $m$. So the tree does not spread, however \
             deep it goes.",
        )
}

pub fn completeness(factorisation: &Arc<Factorisation>) -> Argument {
    let (shape, a) = (factorisation.search.shape, factorisation.search.alphabet());
    let zeros = MULTIPLICITY.is(shape.multiplicity) * AGREEMENTS.is(shape.agreements());
    let vanishes = factorisation.list.first().map(|&i| {
        let f = || MESSAGE.sub(i + 1).is(a.of_poly(&factorisation.candidates[i].message));
        let term = |(j, part): (usize, &Poly)| -> Expr {
            let part = a.of_poly(part).called(math!("Q_{j}"));
            if j == 0 { part } else { part * f().pow(j as i64) }
        };
        let working = Op::Sum.of(factorisation.q.0.iter().enumerate().map(term));
        comes_to(working, a.of_poly(&Poly::zero())).captioned(text!("$Q(x, f_{})$", i + 1))
    });
    Argument::new("Why no codeword within the radius is missed")
        .about(factorisation.strip(factorisation.list.iter().copied().take(1)))
        .line(
            "For any message $f$, $Q(x, f(x))$ has degree at most $D$",
            [degree(shape)],
            "Each monomial of $Q$ was allowed only if it stays within $D$ when $y$ has degree $k - 1$.",
        )
        .line(
            text!("Within the radius, it is 0 at {} points, {} at each", shape.agreements(), times(shape.multiplicity)),
            [comes_to(zeros, shape.degree() + 1).note("zeros")],
            "Where the word is right, $f$ goes through the point, and $Q$ goes through it $s$ times.",
        )
        .line(
            "That is more zeros than its degree, so it is 0 altogether",
            vanishes,
            "So $y - f(x)$ is a factor of $Q$, and the tree finds every such factor.",
        )
}
