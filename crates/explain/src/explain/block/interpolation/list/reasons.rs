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
            text!("Passing {} through a point imposes {}", times(s), counted(s * (s + 1) / 2, "linear condition")),
            [conditions],
            "When the origin is moved to the point, $Q$ must have no term of degree below $s$. The coefficient of each \
             such term is a linear combination of the original coefficients of $Q$.",
        )
        .line(
            "Each monomial that is allowed has an unknown coefficient",
            [monomials],
            "Each extra factor of $y$ adds \
            $k - 1$ to the weighted degree, so that many fewer powers of $x$ are allowed.",
        )
        .line(
            "With more unknowns than equations, there is a non-zero solution",
            [spare],
            "Each equation lowers the dimension of the solution space by at most 1, whatever word was received. A \
             larger radius would lower $D$, until there were too few unknowns.",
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
            "One failing polynomial can cancel the discrepancy of another",
            corrected.map(meets),
            "The conditions are linear, so the earlier ones still hold. We subtract a multiple of the failing \
             polynomial of lowest degree, so the other polynomial keeps its leading term.",
        )
        .line(
            "The lowest failing polynomial is then multiplied by $x - X$",
            condition.pivot.map(meets),
            "This factor is 0 at the point, and raises the power of $x$ by 1 in each term of the expansion there. So \
             the coefficient that this condition tests is now one that an earlier condition made 0.",
        )
        .line(
            "So each condition adds at most 1 to the sum of the degrees",
            [comes_to(growth, usize::from(condition.pivot.is_some()))],
            "No smaller increase could meet the condition. So at the end, the lowest polynomial has the lowest degree \
             of any solution. Counting the monomials showed that this is at most $D$.",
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
            "Setting $x$ to 0 leaves only the constant term of $f$. We first divided $Q$ by as high a power of $x$ as \
             possible, so $h$ is not the zero polynomial and has only a few roots.",
        )
        .line(
            "The rest of $f$ is a root of $Q(x, f[0] + xy)$",
            [],
            "$f$ is $f[0]$ plus $x$ times another polynomial. The same method finds that polynomial's constant term, \
             which is the next coefficient of $f$.",
        )
        .line(
            "The number of branches from here is at most the degree of $h$",
            [comes_to(Op::Degree.of([equation()]), fork.equation.len() - 1)],
            "A root of $h$ with multiplicity $m$ leads to an equation of degree at most $m$. So the limit on the \
             number of branches holds at every depth of the tree.",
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
            "We allowed a monomial in $Q$ only if its degree is at most $D$ when $y$ is replaced by a polynomial of \
             degree $k - 1$.",
        )
        .line(
            text!("Within the radius, it has {} roots, each counted {}", shape.agreements(), times(shape.multiplicity)),
            [comes_to(zeros, shape.degree() + 1).note("zeros")],
            "At each correct symbol, $f$ passes through the point, and $Q$ passes through the same point $s$ times.",
        )
        .line(
            "It has more roots than its degree, so it is the zero polynomial",
            vanishes,
            "So $y - f(x)$ is a factor of $Q$, and the tree finds every such factor.",
        )
}
