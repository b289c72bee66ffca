//! The bounds on the size of a code, one after another, and where the reader's code stands among them.

mod chart;
mod reasons;
mod workings;

use std::sync::Arc;

use num_bigint::BigInt;

use crate::algebra::Field;
use crate::engine::bounds::CodeParameters;
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Quantity, Scene, Table, Tone, Value};
use crate::text::Text;
use crate::timeline::{Argument, Cancellable, Recorder, Stage};

const OWN: Name = Name::of("M");

static METHOD: Method = Method {
    name: "Bounds on a code's size",
    lines: &[
        "find upper bounds: sizes that no code can exceed",
        "find lower bounds: sizes that some code is sure to \
        reach",
        "compare",
    ],
    invariant: "The best code of this length and distance lies between every lower bound and every upper one.",
};

/// One bound, with its texts and its working.
struct Bound {
    stage: Stage,
    quantity: Quantity,
    name: Name,
    is_upper: bool,
    /// Whether it applies only to linear codes.
    is_linear: bool,
    size: fn(CodeParameters) -> Option<BigInt>,
    /// The facts on the way, the working of the size, and why.
    working: fn(CodeParameters) -> workings::Working,
    reason: fn(&CodeParameters) -> Argument,
}

#[rustfmt::skip]
static BOUNDS: [Bound; 6] = [
    Bound { stage: Stage::Singleton, quantity: Quantity::Singleton, name: Name::of("singleton"), is_upper: true, is_linear: false,
        size: |it| Some(it.singleton()), working: workings::singleton, reason: reasons::singleton },
    Bound { stage: Stage::Hamming, quantity: Quantity::Hamming, name: Name::of("hamming"), is_upper: true, is_linear: false,
        size: |it| Some(it.hamming()), working: workings::hamming, reason: reasons::hamming },
    Bound { stage: Stage::Plotkin, quantity: Quantity::Plotkin, name: Name::of("plotkin"), is_upper: true, is_linear: false,
        size: CodeParameters::plotkin, working: workings::plotkin, reason: reasons::plotkin },
    Bound { stage: Stage::Griesmer, quantity: Quantity::Griesmer, name: Name::of("griesmer"), is_upper: true, is_linear: true,
        size: |it| Some(it.words(it.griesmer_dimension())), working: workings::griesmer, reason: reasons::griesmer },
    Bound { stage: Stage::GilbertVarshamov, quantity: Quantity::GilbertVarshamov, name: Name::shown_as("gilbert_varshamov", "gilbert"),
        is_upper: false, is_linear: false,
        size: |it| Some(it.gilbert_varshamov()), working: workings::gilbert, reason: reasons::gilbert },
    Bound { stage: Stage::Varshamov, quantity: Quantity::Varshamov, name: Name::of("varshamov"), is_upper: false, is_linear: true,
        size: |it| Some(it.words(it.varshamov_dimension())), working: workings::varshamov, reason: reasons::varshamov },
];

/// The reader's code, or the one that they ask about.
#[derive(Clone)]
pub struct Candidate {
    pub words: BigInt,
    pub is_linear: bool,
    /// Whether it was built, and is not just a size.
    pub exists: bool,
}

struct BoundsTable {
    packing: CodeParameters,
    own: Option<Candidate>,
    /// Those that make sense for the alphabet, each with its size if it applies.
    bounds: Vec<(&'static Bound, Option<BigInt>)>,
    curves: Arc<chart::Curves>,
}

pub fn tell(out: &mut Recorder, packing: CodeParameters, own: Option<Candidate>) -> Cancellable<()> {
    let has_field = Field::prime_power(packing.q).is_ok();
    let bounds = BOUNDS.iter().filter(|bound| has_field || !bound.is_linear);
    let bounds = bounds.map(|bound| (bound, (bound.size)(packing))).collect();
    let survey = BoundsTable { packing, own, bounds, curves: Arc::default() };
    out.method(&METHOD).reason(Stage::Start, &packing, reasons::start).show(Stage::Start, || survey.start())?;
    for (i, (bound, size)) in survey.bounds.iter().enumerate() {
        out.reason(bound.stage, &packing, bound.reason).show(bound.stage, || survey.step(i))?;
        if let Some(size) = size.clone() {
            out.answer(bound.quantity, size)
        }
    }
    out.reason(Stage::Summary, &packing, reasons::start).show(Stage::Summary, || survey.summary())
}

impl BoundsTable {
    /// With the first `known` bounds.
    fn scene(&self, title: impl Into<Text>, known: usize, in_hand: Option<usize>) -> Scene {
        let row = |(i, (bound, size)): (usize, &(&Bound, Option<BigInt>))| {
            let cell = match size {
                _ if i >= known => Cell::pending(),
                Some(size) => bound.name.cell(size.clone()),
                None => Cell::text("n/a").tone(Tone::Faint),
            };
            let kind = if bound.is_linear { ", linear" } else { "" };
            (
                text!("{}{kind}", bound.stage.title()),
                if size.is_none() {
                    ""
                } else if bound.is_upper {
                    "≤"
                } else {
                    "≥"
                },
                cell,
            )
        };
        let own = self.own.iter().map(|own| (text!("this code"), "=", OWN.cell(own.words.clone())));
        let rows: Vec<_> = self.bounds.iter().enumerate().map(row).chain(own).collect();
        let widest = Value::Big(self.packing.singleton()).brief(3);
        let columns = columns![("", "Gilbert–Varshamov"), ("", "≤"), ("words", widest)];
        let table = Table::tableau(&columns, rows.len(), move |i| {
            let (title, sign, size) = rows[i].clone();
            vec![Cell::text(title), Cell::text(sign), size]
        });
        let table = table.focused_if_any(in_hand);
        Scene::new(title).pane(table.titled("Bounds")).beside(chart::pane(self, known, in_hand))
    }

    fn start(&self) -> Scene {
        let CodeParameters { q, n, d } = self.packing;
        let given = [("q", q as usize, "symbols"), ("n", n, "the length"), ("d", d, "the distance")];
        self.scene("How many words can there be?", 0, None)
            .facts(given.map(|(key, value, note)| Name::of(key).fact(value).note(note)))
            .facts(self.own.iter().map(|own| OWN.fact(own.words.clone()).note("this code's words")))
            .why(text!(
                "Any two codewords must differ in at least {d} of their {n} positions. The farther apart they must be, \
                 the fewer codewords there can be."
            ))
    }

    fn step(&self, i: usize) -> Scene {
        let (bound, size) = &self.bounds[i];
        let workings::Working { facts, size: working, why } = (bound.working)(self.packing);
        let note = if bound.is_upper { "words at most" } else { "words can be had" };
        let result = size.clone().zip(working).map(|(size, working)| bound.name.fact(size).by(working).note(note));
        let scene = self.scene(text!("The {} bound", bound.stage.title()), i + 1, Some(i));
        scene.facts(facts).facts(result).why(why).line(usize::from(!bound.is_upper))
    }

    /// The bounds of one side that hold for any code, or for a linear one.
    fn side(&self, is_upper: bool, is_linear: bool) -> impl Iterator<Item = (&'static Bound, &BigInt)> {
        let sized = self.bounds.iter().filter_map(|(bound, size)| Some((*bound, size.as_ref()?)));
        // A linear code is a code, so its lower bound holds for both. Gilbert's greedy choice can be made linear too.
        sized.filter(move |(bound, _)| bound.is_upper == is_upper && (!is_upper || is_linear || !bound.is_linear))
    }

    fn best(&self, key: &'static str, is_upper: bool) -> Option<Fact> {
        let sizes = self.side(is_upper, false).map(|(bound, size)| bound.name.is(size.clone()));
        let working: Expr = if is_upper { Op::Min } else { Op::Max }.of(sizes);
        Some(Name::of(key).fact(working.evaluate()?).by(working))
    }

    fn verdict(&self, own: &Candidate) -> Text {
        let tightest = self.side(true, own.is_linear).min_by_key(|(bound, size)| {
            // If several bounds are violated, prefer one that holds for every code.
            (own.words <= **size || bound.is_linear, *size, bound.is_linear)
        });
        let kind = |bound: &Bound| if bound.is_linear { "linear code" } else { "code" };
        let is_promised = self.side(false, own.is_linear).any(|(_, size)| own.words <= *size);
        match tightest {
            Some((bound, size)) if own.words > *size => {
                text!("There is no such {}: it would break the {} bound.", kind(bound), bound.stage.title())
            }
            Some((bound, size)) if own.words == *size && (own.exists || is_promised) => {
                text!(
                    "This code meets the {} bound, so no {} of its length and distance is larger.",
                    bound.stage.title(),
                    kind(bound)
                )
            }
            _ if is_promised => "A code of this size is sure to exist, by the lower bounds.".into(),
            _ if own.exists => {
                "This code is larger than the lower bounds guarantee, but the upper bounds do not rule out an even \
                 larger one."
                    .into()
            }
            _ => "This size lies between the lower and upper bounds, so they do not tell us whether such a code \
                  exists."
                .into(),
        }
    }

    fn summary(&self) -> Scene {
        let verdict = self.own.as_ref().map(|own| self.verdict(own)).unwrap_or_default();
        let why = "The size of the largest code lies between the best lower bound and the best upper bound.";
        self.scene("Between the bounds", self.bounds.len(), None)
            .facts([self.best("least", false), self.best("most", true)].into_iter().flatten())
            .why(Text::joined([why.into(), verdict], " "))
            .line(2)
    }
}
