//! Why each stage of the algebraic decoders works (Roth, *Introduction to Coding Theory*, chapter 6).

mod correction;
mod errors;
mod solvers;
mod squares;
mod values;

pub use correction::correction;
pub use errors::ErrorPattern;
use errors::WEIGHTED;

use itertools::Itertools;

use super::{Context, ERASURE_LOCATOR, MODIFIED, SYNDROME};
use crate::algebra::{Element, Poly};
use crate::engine::Completion;
use crate::scene::Op;
use crate::timeline::{Argument, Recorder, Stage, comes_to, equal};

/// The instances of a claim that are worked out. More would only repeat them.
const SHOWN: usize = 3;
/// With more checks, finding an error to argue about would keep the reader waiting.
const MOST_CHECKS: usize = 256;

pub fn declare(out: &mut Recorder, cx: &Context) {
    if cx.checks.count() > MOST_CHECKS {
        return;
    }
    let of_values = match cx.completion {
        Completion::Frequency => values::inverse_transform,
        Completion::Linear => values::linear,
        _ => values::forney,
    };
    out.reason(Stage::Syndromes, cx, syndromes).reason(Stage::Erasures, cx, erasures).reason(
        Stage::Locator,
        cx,
        key_equation,
    );
    out.reason(Stage::Euclid, cx, solvers::euclid).reason(Stage::Massey, cx, solvers::recursion).reason(
        Stage::Peterson,
        cx,
        solvers::rank,
    );
    out.reason(Stage::Roots, cx, values::roots).reason(Stage::Spectrum, cx, solvers::recursion).reason(
        Stage::Values,
        cx,
        of_values,
    );
    if cx.is_binary() {
        for stage in [Stage::Berlekamp, Stage::Locator, Stage::Values] {
            out.reason(stage, cx, squares::squares);
        }
    }
}

fn syndromes(cx: &Context) -> Argument {
    let (e, a) = (ErrorPattern::of(cx), &cx.block().large);
    let checks = 0..cx.checks.count().min(SHOWN);
    let error = e.all.iter().fold(Poly::zero(), |sum, &(i, value)| sum.plus(&Poly::term(value, i), &a.field));
    let word =
        if cx.decoding.has_word() { cx.checks.embedding().lift(cx.decoding.received.symbols()) } else { error.clone() };
    let [r, c, error] =
        [('r', word.clone()), ('c', word.minus(&error, &a.field)), ('e', error)].map(|(letter, poly)| {
            let check = move |j: usize| match cx.checks.zeros() {
                Some(zeros) => a.of_poly(&poly).called(letter).at(a.of(zeros.nth(j)).called(math!(
                    "{}^{}",
                    cx.block().root_letter(),
                    cx.first() + j as i64
                ))),
                None => a.of(cx.checks.syndrome(&poly, j)).called(math!("check_{j}({letter})")),
            };
            checks.clone().map(check).collect::<Vec<_>>()
        });
    let passes = match cx.checks.zeros() {
        Some(_) => "Every codeword is a multiple of the generator $g(x)$, and the checks are made at the zeros of $g$.",
        None => "This is the definition of a codeword: each check is a weighted sum of the symbols, and must equal 0.",
    };
    let formula =
        if cx.checks.zeros().is_some() { text!("$S_j = Σ Y_i X_i^j$") } else { text!("$S_j = Σ Y_i v_i X_i^j$") };
    Argument::new("Why a syndrome depends on the error alone")
        .about(e.pane())
        .line(
            "The word is a codeword plus an error, and each check is a sum",
            checks.clone().map(|j| equal(r[j].clone(), c[j].clone() + error[j].clone())),
            text!("Since $r = c + e$, a check of $r$ is that check of $c$ plus that check of $e$. {}", e.origin),
        )
        .line(
            "The codeword contributes 0 to every \
               check",
            c.iter().map(|check| comes_to(check.clone(), a.of(Element::ZERO))),
            passes,
        )
        .line(
            "So a syndrome is a check of the error alone",
            checks.clone().map(|j| equal(e.cx.syndrome(j), error[j].clone())),
            "Whichever message was sent, the same error gives the same syndromes. The decoder can forget the message.",
        )
        .line(
            formula + ", summed over the wrong positions $i$",
            checks.map(|j| equal(e.cx.syndrome(j), e.sum(e.places().map(|i| e.share(i, j))))),
            "The error has a value $Y$ at each wrong position, whose locator is $X$, and is 0 elsewhere. To decode, we \
             solve these equations for every $X$ and $Y$.",
        )
}

fn erasures(cx: &Context) -> Argument {
    let (e, count) = (ErrorPattern::of(cx), cx.erased());
    let erased = || cx.decoding.received.erased().iter().copied();
    let gamma = e.locator_over(erased());
    let modified = gamma.times(&Poly::new(&e.cx.found.syndromes), &cx.block().large.field);
    let survives = |i: usize| e.product(erased().map(|other| e.cx.locator_of(i) - e.cx.locator_of(other)));
    let top = (count..cx.checks.count()).take(2).map(|j| {
        let term = |i: usize| Op::Product.of([e.weighted(i), e.cx.locator_of(i).pow((j - count) as i64), survives(i)]);
        equal(MODIFIED.sub(j).is(cx.block().large.of(modified.coefficient(j))), e.sum(e.unerased().map(term)))
    });
    Argument::new("Why the erasures can be taken out")
        .about(e.pane())
        .line(
            "$Γ$ is 0 at $1/X$ for each erased position",
            e.invertible().filter(|i| erased().contains(i)).take(SHOWN).map(|i| {
                comes_to(e.at_root(e.cx.poly(ERASURE_LOCATOR, &gamma), i), cx.block().large.of(Element::ZERO))
            }),
            "It has a factor $1 - Xx$ for each erased position, and those positions are known from the start.",
        )
        .line(
            "Each wrong position adds $W, WX, WX², …$ to the syndromes",
            e.places().take(SHOWN).map(|i| equal(e.weighted(i), e.share(i, 0))),
            text!("$W$ is what it adds to the first syndrome. {}", e.origin),
        )
        .line(
            text!("From $x^{count}$ up, $T = Γ·S$ depends only on the errors"),
            top,
            "Multiplying by $Γ$ scales each position's contribution by a multiple of $Γ(1/X)$, which is 0 for an \
             erasure. In return, we lose one equation for each erasure.",
        )
}

pub fn key_equation(cx: &Context) -> Argument {
    let (e, a, count) = (ErrorPattern::of(cx), &cx.block().large, cx.checks.count());
    let series = |i: usize| {
        let powers: Vec<Element> = a.field.powers(cx.checks.locators()[i]).take(count).collect();
        a.of_poly(&Poly::new(powers)).called(math!("G_{}", cx.block().position(i)))
    };
    let s = e.cx.poly(SYNDROME, &Poly::new(&e.cx.found.syndromes));
    let cut = |poly| poly % cx.x_to(count);
    let others = |own: usize| e.places().filter(move |&i| i != own).map(|i| e.factor(i));
    let weighted = |i: usize| equal(e.weighted(i), e.share(i, 0)).renamed(WEIGHTED.sub(cx.block().position(i)));
    Argument::new("Why the key equation holds")
        .about(e.pane())
        .line(
            "Each error adds $W, WX, WX², …$ to the syndromes in turn",
            e.places().take(SHOWN).map(weighted),
            text!("It adds $W$ to the first syndrome, and each later check multiplies that by the error's locator $X$. \
                   {}", e.origin),
        )
        .line(
            "So $S(x) = Σ W_i G_i$, where $G_i = 1 + X_i x + X_i²x² + …$",
            [equal(s.clone(), e.sum(e.places().map(|i| e.weighted(i) * series(i))))],
            text!("$S(x)$ has the syndromes as its coefficients. So it is a sum of geometric series, each of {count} terms."),
        )
        .line(
            text!("$(1 - X_i x)·G_i = 1 mod x^{count}$"),
            e.places().take(2).map(|i| comes_to(cut(e.factor(i) * series(i)), a.of(Element::ONE))),
            text!("When we multiply out, the terms cancel in pairs. Only 1 and a term in $x^{count}$ are left, and the \
                   $mod$ removes the second of these."),
        )
        .line(
            "The locator $σ = ∏(1 - X_i x)$ has such a factor for every series",
            [equal(e.evaluator(), e.sum(e.places().map(|i| e.product([e.weighted(i)].into_iter().chain(others(i))))))],
            "In $σ·S$, each series times its own factor gives 1. That leaves its $W$ times the other factors. The sum \
             of these terms is called the evaluator $ω$.",
        )
        .line(
            text!("$σ·S = ω mod x^{count}$, and $ω$ has a lower degree than $σ$"),
            [equal(cut(e.evaluator()), cut(e.locator() * s))],
            "This is the key equation. The syndromes are not linear in the unknown locators, but this equation is \
             linear in the coefficients of $σ$ and $ω$, so it is much easier to solve.",
        )
}
