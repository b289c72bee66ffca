//! The BCJR algorithm on a convolutional code: two passes over the trellis, and then each bit's belief.

pub mod beliefs;
mod bits;
mod passes;
mod picture;
mod reasons;

use std::sync::Arc;

use itertools::Itertools;

use self::beliefs::FinalBeliefs;
use super::trellis::{bit_string, state_name, summary};
use crate::codes::{Branch, Convolutional};
use crate::engine::bcjr::{Node, Weights, log_weight};
use crate::engine::{Bcjr, Belief, Summation};
use crate::model::SoftFrame;
use crate::scene::{Cell, Expr, Method, Name, Op, PaneId, Quantity, Scene, Strip, Table, Value};
use crate::text::Text;
use crate::timeline::{Cancellable, Recorder, Stage};

const RATIOS: Name = Name::of("r");
const ALPHA: Name = Name::shown_as("alpha", "α");
const BETA: Name = Name::shown_as("beta", "β");
const GAMMA: Name = Name::shown_as("gamma", "γ");

static EXACT: Method = Method {
    name: "The BCJR algorithm",
    lines: &[
        "forwards: a node's $α$ is the total weight of all the paths from the start to it",
        "backwards: a node's $β$ is the total weight of all the paths from it to the end",
        "for each bit, compare $α + γ + β$ on the branches with a 0 and on those with a 1",
        "decide each bit by the sign of its posterior",
    ],
    invariant: "Every weight is the logarithm of a probability. So weights add along a path, and alternative paths are \
                combined with max*(a, b) = $ln(e^a + e^b)$.",
};

static MAX_LOG: Method = Method {
    name: "The max-log algorithm",
    lines: &[
        "forwards: a node's $α$ is the weight of the best path from the start to it",
        "backwards: a node's $β$ is the weight of the best path from it to the end",
        "for each bit, compare $α + γ + β$ for the best path with a 0 and the best with a 1",
        "decide each bit by the sign of its posterior",
    ],
    invariant: "Max-log replaces each sum of probabilities by its largest term. Each pass is then the Viterbi \
                algorithm, and the decisions follow the best path.",
};

/// The data that all the scenes of one decode share.
struct Context {
    start: Bcjr,
    weights: Arc<Weights>,
    has_priors: bool,
    /// Behind an interleaver, each bit's place in the message.
    places: Option<Vec<usize>>,
}

impl Context {
    fn code(&self) -> &Convolutional {
        self.weights.code()
    }

    fn state(&self, state: u32) -> String {
        state_name(self.code(), state)
    }

    /// The outputs of a branch as they would be sent.
    fn output(&self, branch: &Branch) -> String {
        bit_string(branch.output ^ self.weights.framing.inverted(), self.code().n())
    }

    /// The states of a tail-biting frame's later copies of the trellis are numbered on from those of the first.
    fn name(&self, family: Name, node: Node) -> Name {
        family.pair(node.time, node.layer as usize * self.code().states() + node.state as usize)
    }

    fn branch_name(&self, layer: u32, step: usize, branch: &Branch) -> Name {
        let from = layer as usize * self.code().states() + branch.from as usize;
        GAMMA.pair(step, from << self.code().k() | branch.input as usize)
    }

    /// α or β as a leaf of a working. Where its pass starts it is an initial value, which no step computes.
    fn weight(&self, family: Name, node: Node) -> Expr {
        let (value, edge) =
            if family == ALPHA { (self.weights.alpha(node), 0) } else { (self.weights.beta(node), self.weights.steps) };
        if node.time == edge { Value::from(value).into() } else { Expr::Unnamed(self.name(family, node), value.into()) }
    }

    fn sum(&self, terms: impl IntoIterator<Item = Expr>) -> Expr {
        (if self.weights.summation == Summation::Exact { Op::MaxStar } else { Op::Max }).of(terms)
    }

    /// Minus the size of each prior and ratio that a branch contradicts.
    fn penalties(&self, step: usize, branch: &Branch) -> Option<Expr> {
        let each = |ratios: &[f64], bits: u32| {
            ratios.iter().enumerate().map(|(i, &ratio)| -log_weight(ratio, bits >> i)).collect_vec()
        };
        let all = [each(self.weights.ratios(step), branch.output), each(self.weights.priors(step), branch.input)];
        let mut sizes = all.concat().into_iter().filter(|&size| size > 0.0).map(|size| Expr::from(Value::from(size)));
        let first = -sizes.next()?;
        Some(sizes.fold(first, |sum, size| sum - size))
    }

    /// The ratios of a step as they arrived, with a dot for a punctured one.
    fn ratios_text(&self, step: usize) -> String {
        let framing = &self.weights.framing;
        let text = |(j, &ratio): (usize, &f64)| match (framing.sends(step, j), framing.inverted() >> j & 1) {
            (false, _) => "·".into(),
            (true, inverted) => beliefs::short(if inverted == 1 { -ratio } else { ratio }),
        };
        self.weights.ratios(step).iter().enumerate().map(text).join(" ")
    }

    fn ratios_cell(&self, step: usize) -> Cell {
        Cell::text(self.ratios_text(step)).named(RATIOS.at(step))
    }

    fn priors_cell(&self, step: usize) -> Cell {
        if step >= self.weights.free_steps {
            return Cell::default();
        }
        let priors = self.weights.priors(step).iter().copied().map(beliefs::short).join(" ");
        Cell::text(priors).named(beliefs::PRIOR.at(step * self.code().k()))
    }

    fn sample(&self) -> String {
        (0..self.weights.steps.min(64)).map(|step| self.ratios_text(step)).max_by_key(String::len).unwrap_or_default()
    }

    fn strip(self: &Arc<Self>) -> Strip {
        let strip = Strip::new("step", 1, self.weights.steps)
            .row_with("LLRs", self.sample(), self, |ratios, step| ratios.ratios_cell(step));
        if self.has_priors { strip.row_with("prior", "", self, |priors, step| priors.priors_cell(step)) } else { strip }
    }
}

/// Runs both passes, and gives every bit's belief. `opening` says what the run is for.
pub fn tell(out: &mut Recorder, bcjr: Bcjr, opening: Text, places: Option<&[usize]>) -> Cancellable<Arc<[Belief]>> {
    if out.is_silent() {
        return Ok(bcjr.beliefs().collect());
    }
    let weights = bcjr.weights().clone();
    let has_priors = (0..weights.free_steps).any(|step| weights.priors(step).iter().any(|&prior| prior != 0.0));
    let cx = Arc::new(Context { start: bcjr, weights, has_priors, places: places.map(Vec::from) });
    for stage in [Stage::Start, Stage::Forward, Stage::Backward] {
        out.reason(stage, &cx, reasons::passes);
    }
    out.reason(Stage::Message, &cx, |cx| reasons::split(cx, cx.weights.belief(0)));
    out.method(if cx.weights.summation == Summation::Exact { &EXACT } else { &MAX_LOG }).show(Stage::Start, || {
        let why = text!(
            "{opening} Each input is a log-likelihood ratio (LLR), $ln(P(0)/P(1))$: positive favours 0, negative \
             favours 1, and a larger size is more reliable."
        );
        Scene::new("The problem")
            .pane(cx.strip().titled(PaneId::Received.with_title("Received")))
            .illustrated(picture::Picture::at_rest(false).pane(&cx))
            .pane(Table::list(summary(&cx.weights.framing)).titled("The code"))
            .why(why)
    })?;
    passes::tell(out, &cx, &cx.start)?;
    bits::tell(out, &cx)
}

pub fn decode(out: &mut Recorder, frame: &SoftFrame) -> Cancellable<()> {
    let SoftFrame { framing, ratios, priors, sent, summation } = frame;
    let opening = match summation {
        Summation::Exact => "Viterbi finds only the best path. BCJR uses all paths to find each bit's probability.",
        Summation::MaxLog => "For each bit, max-log compares the best path with a 0 and the best path with a 1.",
    };
    let beliefs = tell(out, Bcjr::new(framing, ratios, priors, *summation), opening.into(), None)?;
    let code = framing.code();
    let is_systematic = (0..code.k()).all(|input| code.systematic_output(input).is_some());
    if is_systematic {
        out.answer(Quantity::Extrinsic, Value::list(beliefs.iter().map(|belief| belief.extrinsic)));
    }
    let expected: f64 = beliefs.iter().map(|belief| beliefs::chance_of_error(belief.posterior())).sum();
    let verdict = text!(
        "Each bit is decided by the sign of its posterior LLR. If the channel LLRs are accurate, the expected number \
         of wrong bits is {}.",
        if expected < 0.005 { "below 0.01".into() } else { format!("{expected:.2}") }
    );
    let ending = FinalBeliefs {
        beliefs,
        ratios,
        sent: sent.as_deref(),
        is_systematic,
        verdict,
        doubt: None,
        line: 3,
        turn: None,
    };
    ending.conclude(out, &|message| framing.encode(message), &|noise| {
        Bcjr::new(framing, noise, &[], *summation).message()
    })
}
