//! Why the Fourier transform can be undone, and why a light vector's spectrum is a recursion (Blahut, *Algebraic Codes
//! for Data Transmission*, chapter 6).

use std::sync::Arc;

use itertools::Itertools;

use super::dft::Dft;
use crate::algebra::{Element, Poly, support};
use crate::engine::dft::{PartialLocators, Transform};
use crate::engine::finished;
use crate::scene::{Expr, Op};
use crate::text::power;
use crate::timeline::{Argument, comes_to, equal};

impl Dft {
    /// The vector and its spectrum, whichever was given.
    fn pair(&self) -> [Vec<Element>; 2] {
        let output = finished(Transform::new(&self.alphabet.field, &self.vector, self.root, self.inverse)).output;
        if self.inverse { [output, self.vector.clone()] } else { [self.vector.clone(), output] }
    }

    fn point(&self, exponent: i64) -> Expr {
        self.alphabet.of(self.alphabet.field.pow(self.root, exponent)).called(math!("{}^{exponent}", self.letter()))
    }
}

pub fn inverse(dft: &Arc<Dft>) -> Argument {
    let (a, n, [vector, spectrum]) = (&dft.alphabet, dft.vector.len(), dft.pair());
    let count = a.of(a.field.integer(n as i64));
    let all_powers = |of: i64| Op::Sum.of((0..n as i64).map(|j| dft.point(j * of)));
    let whole = a.of_poly(&Poly::new(&spectrum)).called("V");
    let recovered = |i: usize| {
        equal(
            a.of(vector[i]).called(math!("v_{i}")),
            whole.clone().at(dft.point(-(i as i64))) / count.clone().called("n"),
        )
    };
    Argument::new("Why the transform loses nothing")
        .line(
            "The powers of a root of unity other than 1 add up to 0",
            (n > 1).then(|| comes_to(all_powers(1), a.of(Element::ZERO))),
            "The powers form complete cycles, so multiplying the sum by that root only reorders its terms. The root is \
             not 1, so the sum can stay the same only if it is 0.",
        )
        .line("The powers of 1 add up to $n$", [comes_to(all_powers(0), count.clone())], "Each of them is 1.")
        .line(
            "So transforming back keeps one entry, and cancels all others",
            support(&vector).into_iter().chain([0]).unique().take(2).map(recovered),
            "If we group the sum by entry, each entry gives one such series. Only the entry that we want gives powers \
             of 1, so the other series add up to 0.",
        )
}

pub fn shift(dft: &Arc<Dft>) -> Argument {
    let (a, s, sign) = (&dft.alphabet, dft.shift.unwrap_or(0), if dft.inverse { -1 } else { 1 });
    let factors = a.field.powers(a.field.pow(dft.root, s));
    let scaled = dft.vector.iter().zip(factors).map(|(&entry, factor)| a.field.mul(entry, factor)).collect_vec();
    let given = a.of_poly(&Poly::new(&dft.vector)).called(if dft.inverse { "V" } else { "v" });
    let w = a.of_poly(&Poly::new(scaled)).called("w");
    let moved = |j: i64| equal(w.clone().at(dft.point(sign * j)), given.clone().at(dft.point(sign * j) * dft.point(s)));
    Argument::new("Why scaling shifts the transform")
        .line(
            text!("Scaling entry $i$ by ${}^(si)$ puts ${}^s x$ in place of $x$", dft.letter(), dft.letter()),
            [moved(0)],
            "Entry $i$ is the coefficient of $x^i$, so scaling the coefficient has the same effect as scaling the \
             variable.",
        )
        .line(
            "So each new value is the old value from $s$ points further on",
            [moved(1)],
            "The points are powers that repeat in a cycle, so the shift is cyclic.",
        )
}

pub fn recursion(dft: &Arc<Dft>) -> Argument {
    let (a, n, [vector, spectrum]) = (&dft.alphabet, dft.vector.len(), dft.pair());
    let (places, done) = (support(&vector), finished(PartialLocators::new(&a.field, &vector, dft.root)));
    let [locator, evaluator, whole] = [("σ", &done.locator), ("ω", &done.evaluator), ("V", &Poly::new(&spectrum))]
        .map(|(symbol, poly)| a.of_poly(poly).called(symbol));
    let cycle = Expr::from(a.of(Element::ONE)) - a.of_poly(&Poly::x_to(n)).called(power('x', n));
    let collapsed = |&i: &usize| {
        let series = Poly::new(a.field.powers(a.field.pow(dft.root, i as i64)).take(n).collect_vec());
        equal(cycle.clone(), dft.factor(i) * a.of_poly(&series).called(math!("Σ({}^{i} x)^j", dft.letter())))
    };
    let weighed = |j: usize| {
        let term = |(i, c): (usize, Element)| Expr::from(a.of(c)) * a.of(spectrum[j - i]).called(math!("V_{}", j - i));
        comes_to(Op::Sum.of(done.locator.terms().map(term)), a.of(Element::ZERO))
    };
    Argument::new("Why the locator is a recursion for the spectrum")
        .line(
            "Each entry adds a geometric series to $V(x)$, and one factor simplifies it",
            places.iter().take(2).map(collapsed),
            "When we multiply the series by its own factor, the terms cancel in pairs. Only the first term and the \
             highest term of the product are left.",
        )
        .line(
            "The locator has all those factors, so $σ·V = ω·(1 - x^n)$",
            [equal(locator * whole, evaluator * cycle.clone())],
            "Each series leaves its entry times the other factors, and $ω$ is the sum of those.",
        )
        .line(
            "$ω$ has a low degree, so the next coefficients of $σ·V$ are 0",
            (places.len()..n).take(3).map(weighed),
            "Each of these zero coefficients is an equation that gives one term of the spectrum from the few before \
             it.",
        )
}
