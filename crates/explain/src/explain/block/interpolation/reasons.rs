//! Why the quotient is the message (Gemmell and Sudan 1992, "Highly resilient correctors for polynomials", appendix;
//! Gao 2003, "A new algorithm for decoding Reed–Solomon codes", section 3).

use std::sync::Arc;

use itertools::Itertools;

use super::POINT;
use crate::algebra::{Element, Poly};
use crate::codes::Received;
use crate::engine::interpolation::Samples;
use crate::engine::{Gao, finished};
use crate::explain::block::Decoding;
use crate::scene::{Expr, Fact, Op, Value};
use crate::timeline::{Argument, both, comes_to, equal};

/// The message polynomial that the arguments use: the decoder's own, or else the true one, or else 0.
struct FittedMessage {
    message: Poly,
    /// The index and coordinates of each finite point: first those that the polynomial misses, then those that it fits.
    points: [Vec<(usize, Element, Element)>; 2],
    is_within_reach: bool,
}

impl FittedMessage {
    fn of(this: &Decoding, samples: &Samples) -> FittedMessage {
        let decode = |word: &Received| {
            let mut done = finished(Gao::new(&samples.code, word).ok()?);
            let quotient = done.quotient();
            done.samples.correction(&quotient).ok().map(|_| quotient.message)
        };
        let found = decode(&this.received);
        let is_within_reach = found.is_some();
        let message = found.or_else(|| decode(&Received::from(&this.sent.as_ref()?[..]))).unwrap_or_default();
        let finite = samples.all.iter().filter_map(|sample| Some((sample.position, sample.x.finite()?, sample.y)));
        let points: (Vec<_>, Vec<_>) = finite.partition(|&(_, x, y)| message.at(x, &this.block.large.field) != y);
        FittedMessage { message, points: points.into(), is_within_reach }
    }

    /// The last two lines, for a numerator over a locator whose difference has at most some degree.
    fn conclusion(&self, argument: Argument, samples: &Samples, [top, bottom]: [Expr; 2], quotient: Fact) -> Argument {
        let (difference, highest) =
            (math!("{} - f·{}", top.rule(1), bottom.rule(1)), samples.code.k() - 1 + samples.radius);
        let finite = self.points.iter().map(Vec::len).sum::<usize>();
        let right = Value::from(finite).called("points") - Value::from(self.points[0].len()).called("wrong");
        let infinity =
            if finite < samples.all.len() { " If the point at ∞ is right, the degree is lower by 1." } else { "" };
        let argument = argument.line(
            text!("For any low-degree solution, ${difference}$ is 0 at every correct point"),
            [comes_to(right, self.points[1].len()).note(text!("roots, for a degree of at most {highest}"))],
            text!(
                "At a correct point, ${}$ equals $y$ times ${}$, and $y$ is the value of \
                $f$.{infinity}",
                top.rule(1),
                bottom.rule(1)
            ),
        );
        if self.is_within_reach {
            let why = "Only the zero polynomial has more roots than its degree. So whichever solution we find, its quotient \
                 is the message.";
            argument.line(
                text!(
                    "So it is the zero polynomial, and \
                ${}/{} = f$",
                    top.rule(1),
                    bottom.rule(1)
                ),
                [quotient],
                why,
            )
        } else {
            let why = "Within the radius, this polynomial would have more roots than its degree, so it would be 0. \
                Beyond the radius, a solution may have nothing to do with the message.";
            argument.line("Here too few points are correct to force this polynomial to be 0", [quotient], why)
        }
    }
}

pub fn welch_berlekamp((this, samples): &(Arc<Decoding>, Samples)) -> Argument {
    let (a, fit) = (&this.block.large, FittedMessage::of(this, samples));
    let locator = Poly::from_roots(fit.points[0].iter().map(|point| point.1), &a.field);
    let [f, e, q] = [("f", &fit.message), ("E", &locator), ("Q", &fit.message.times(&locator, &a.field))]
        .map(|(symbol, poly)| a.of_poly(poly).called(symbol));
    let x_of = |&(index, x, _): &(usize, Element, Element)| POINT.sub(this.block.position(index)).is(a.of(x));
    let factors = fit.points[0].iter().map(|point| Expr::from(a.of_poly(&Poly::x())) - x_of(point)).collect_vec();
    let product = if factors.is_empty() { a.of(Element::ONE).into() } else { Op::Product.of(factors) };
    let equation = |point: &(usize, Element, Element)| {
        let y = a.of(point.2).called(math!("y_{}", this.block.position(point.0)));
        equal(q.clone().at(x_of(point)), y * e.clone().at(x_of(point)))
    };
    let argument = Argument::new("Why the quotient is the message")
        .line(
            "Let $E$ be 0 at the wrong points, and $Q$ be $E$ times the message",
            [equal(e.clone(), product), equal(q.clone(), f.clone() * e.clone())],
            "The decoder does not know these two polynomials. We use them only to show that its equations have a \
             solution.",
        )
        .line(
            "Then $Q(X) = y·E(X)$ at every point, right or wrong",
            fit.points.iter().filter_map(|points| points.iter().min_by_key(|point| point.2.is_zero())).map(equation),
            "At a wrong point both sides are 0, and at a correct point $y$ equals $f(X)$. The equations are linear in \
             the coefficients of $Q$ and $E$.",
        );
    fit.conclusion(argument, samples, [q.clone(), e.clone()], equal(f, Op::Div.of([q, e])))
}

pub fn gao((this, gao): &(Arc<Decoding>, Gao)) -> Argument {
    let (a, fit, mut done) = (&this.block.large, FittedMessage::of(this, &gao.samples), finished(gao.clone()));
    let (euclid, quotient) = (done.partial_gcd().clone(), done.quotient());
    let (through, vanishing) = (&done.interpolation.through, &done.interpolation.vanishing);
    let [p, n, rest, cofactor] =
        [("P", through), ("N", vanishing), ("ρ", &euclid.remainders()[1]), ("τ", &euclid.cofactors()[1])]
            .map(|(symbol, poly)| a.of_poly(poly).called(symbol));
    let at_point = |&(index, x, y): &(usize, Element, Element)| {
        let x = POINT.sub(this.block.position(index)).is(a.of(x));
        [comes_to(p.clone().at(x.clone()), a.of(y)), comes_to(n.clone().at(x), a.of(Element::ZERO))]
    };
    let argument = Argument::new("Why the quotient is the message")
        .line(
            "$P$ passes through every point, and $N$ is 0 at each",
            done.interpolation.points.iter().take(1).flat_map(at_point),
            "So two polynomials agree at all the points exactly when they agree modulo $N$.",
        )
        .line(
            "Each row of Euclid's algorithm has $ρ = τ·P mod N$, so $ρ(X) = y·τ(X)$",
            both(rest.clone() % n.clone(), cofactor.clone() * p % n),
            "These are the Welch–Berlekamp equations. The degree of $ρ$ falls as the degree of $τ$ rises, and Euclid's \
             algorithm stops at the row where both are low enough.",
        );
    let division = Op::Div.of([rest.clone(), cofactor.clone()]);
    let division = match &quotient.known {
        Some(term) => division + a.of_poly(term),
        None => division,
    };
    let found = a.of_poly(&quotient.message).called(if fit.is_within_reach { "f" } else { "quotient" });
    fit.conclusion(argument, &gao.samples, [rest, cofactor], equal(found, division))
}
