//! Finishing in the frequency domain: the recursion that extends the syndromes, and the inverse transform.

use std::sync::Arc;

use super::{Context, LOCATOR, SYNDROME, values};
use crate::algebra::{Element, weight};
use crate::engine::dft::Transform;
use crate::engine::spectrum::RecursiveExtension;
use crate::explain::tasks::dft;
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Index, Method, Name, Op, Pane, Scene, Strip};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const SPECTRUM: Name = Name::of("E");

static METHOD: Method = Method {
    name: "Frequency-domain completion",
    lines: &[
        "the syndromes are known terms of the error's spectrum",
        "compute the other terms with the locator's recursion",
        "invert the transform to get the error",
    ],
    invariant: "At every position, either the locator or the error is 0. So the convolution of their spectra is 0, \
                which gives the recursion.",
};

/// The working of the term that a recursion has just added, with `name` for the terms by index.
pub fn extension(a: &Alphabet, name: impl Fn(usize) -> Name, after: &RecursiveExtension) -> Expr {
    let (n, newest) = (after.n, after.terms.len() - 1);
    let product = |(i, c): (usize, Element)| {
        a.of(c).called(math!("σ_{i}")) * name((after.first + newest - i) % n).is(a.of(after.terms[newest - i]))
    };
    let products: Vec<Expr> = after.locator.terms().filter(|&(i, _)| (1..=newest).contains(&i)).map(product).collect();
    if products.is_empty() { a.of(Default::default()).into() } else { -Op::Sum.of(products) }
}

/// A term of the spectrum is a syndrome if it was known from the start.
fn term_name(cx: &Context, n: usize, index: usize) -> Name {
    match (index as i64 - cx.first()).rem_euclid(n as i64) {
        j if j < cx.checks.count() as i64 => SYNDROME.sub(cx.first() + j),
        _ => SPECTRUM.sub(index),
    }
}

fn spectrum_pane(
    cx: &Context,
    n: usize,
    focus: usize,
    term: impl Fn(usize) -> Option<Element> + Send + Sync + 'static,
) -> Pane {
    let this = cx.clone();
    let cell = move |j: usize| {
        term(j).map_or_else(Cell::pending, |value| term_name(&this, n, j).cell(this.block().large.of(value)))
    };
    Strip::new("j", 0, n).row("E", cx.block().large.widest(), cell).focused(focus).titled("Spectrum of the error")
}

pub fn extend(out: &mut Recorder, cx: &Context, stage: RecursiveExtension) -> Cancellable<RecursiveExtension> {
    let cx = cx.clone();
    let scene = move |now: Moment<RecursiveExtension>| {
        let (index, value) = *now.step;
        let n = now.after.n;
        let known = Arc::new(now.after.clone());
        let working = extension(&cx.block().large, |j| term_name(&cx, n, j), now.after);
        let why = match now.index {
            0 => {
                "The syndromes are consecutive terms of the error's Fourier transform. The whole transform obeys a \
                 recursion whose coefficients are those of the locator, so we can compute the next term."
            }
            _ if now.after.terms.len() == n => {
                "The indices wrap round, and with this term the whole spectrum is known."
            }
            _ => "Each new term comes from the ones just before it, weighted by the locator's coefficients.",
        };
        cx.scene(text!("Term {index} of the spectrum"))
            .pane(spectrum_pane(&cx, n, index, move |j| known.get(j)))
            .fact(SPECTRUM.sub(index).fact(cx.block().large.of(value)).by(working).from([LOCATOR]))
            .why(why)
            .line(1)
    };
    out.method(&METHOD)
        .run(stage, Narration::new(Stage::Spectrum, scene).grouped(|extension, _| extension.terms.len() / 16))
}

pub fn invert(out: &mut Recorder, cx: &Context, stage: Transform) -> Cancellable<Transform> {
    let (layout, length, key) = (cx.block().layout, cx.block().code.n(), cx.decoding.words.error.key);
    let narration = Narration::with_context(Stage::Values, cx, |cx, now| inversion(cx, &now))
        .grouped(|transform: &Transform, value| weight(&transform.output) - usize::from(!value.is_zero()))
        .event("value", |value, _| !value.is_zero())
        .ordered(move |step, _, wanted, index| match index {
            Index::At(position) if wanted == key => Some(step >= layout.index(position, length)?),
            Index::At(power) if wanted == "dropped" => Some(step >= power),
            _ => None,
        });
    out.method(&METHOD).run(stage, narration)
}

fn inversion(cx: &Context, now: &Moment<Transform>) -> Scene {
    let (index, length) = (now.index, cx.block().code.n());
    let (this, known) = (cx.clone(), now.after.output.clone());
    let error = move |i: usize| known.get(i).map_or_else(Cell::pending, |&value| values::error_cell(&this, i, value));
    let (name, title) = if index < length {
        (cx.decoding.error_name(index), text!("The error at position {}", cx.block().position(index)))
    } else {
        (Name::of("dropped").at(index), text!("The error at $x^{index}$"))
    };
    let why = match (index < length, now.step.is_zero()) {
        (false, true) => "This position was removed when the code was shortened, so its error must be 0, and it is.",
        (false, false) => {
            "This position was removed when the code was shortened, so it cannot have an error. The word \
                           must have too many errors."
        }
        (true, true) => {
            "The inverse transform gives the error at each position directly, with no search for roots. Here it is 0."
        }
        (true, false) => {
            "The inverse transform is not 0 here, so this position is wrong, and the result is the error \
                          value."
        }
    };
    let working = dft::working(&cx.block().large, SPECTRUM, cx.block().root_letter(), now.after, index);
    let spectrum = now.after.input.clone();
    cx.scene_with(title, cx.decoding.pane(Some(index.min(length - 1)), error, None))
        .pane(spectrum_pane(cx, now.after.n, 0, move |j| Some(spectrum.coefficient(j))))
        .fact(name.fact(cx.block().large.of(*now.step)).by(working))
        .why(why)
        .line(2)
}
