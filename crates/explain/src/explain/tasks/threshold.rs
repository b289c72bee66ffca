//! Density evolution: how the erasures of a long LDPC code die out, or fail to, from one iteration to the next.

use std::sync::Arc;

use itertools::Itertools;

use crate::engine::density::{Distribution, Ensemble, Round, Threshold};
use crate::scene::diagrams::{Axis, Plot};
use crate::scene::figure::{Canvas, Size};
use crate::scene::{Cell, Expr, Fact, Figure, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::timeline::{Argument, Cancellable, Narration, Past, Recorder, Stage, equal};

const ERASURE: Name = Name::of("p");
const FROM_BIT: Name = Name::of("x");
const FROM_CHECK: Name = Name::of("y");
const RATE: Name = Name::of("R");
const THRESHOLD: Name = Name::of("threshold");
const LIMIT: Name = Name::of("limit");

const MOST_ITERATIONS: usize = 200;
const PLOT: Size = Size::new(64, 16).at_least(8);

static METHOD: Method = Method {
    name: "Density evolution",
    lines: &[
        "start with $x = p$, the chance that a bit's message is an erasure",
        "a check's message is an erasure if any of its other bits sends one: $y = 1 - ρ(1 - x)$",
        "a bit's message is an erasure if the channel and all its other checks give one: $x = p·λ(y)$",
        "the threshold is the highest $p$ at which $x$ falls to 0",
    ],
    invariant: "In a very long code the messages that meet at a node are independent, so their chances multiply.",
};

pub struct Evolution {
    ensemble: Ensemble,
    threshold: Threshold,
    /// The erasure probability of the channel whose iterations are shown.
    erasure: f64,
}

/// λ or ρ at a point, as a working.
fn polynomial(distribution: &Distribution, at: &Expr) -> Expr {
    let term = |&(degree, share): &(u16, f64)| {
        let power = at.clone().pow(i64::from(degree) - 1);
        if share == 1.0 { power } else { Expr::from(Value::Real(share)) * power }
    };
    Op::Sum.of(distribution.0.iter().map(term))
}

/// The number of nodes for each edge, as a working.
fn nodes(distribution: &Distribution) -> Expr {
    Op::Sum.of(distribution.0.iter().map(|&(degree, share)| Expr::from(Value::Real(share)) / usize::from(degree)))
}

impl Evolution {
    /// With no erasure probability, it takes a round one a little below the threshold.
    pub fn new(ensemble: Ensemble, erasure: Option<f64>) -> Evolution {
        let threshold = ensemble.threshold();
        let scale = 10f64.powf(-(0.95 * threshold.erasure).max(1e-3).log10().floor());
        let round = ((0.95 * threshold.erasure * scale).floor() / scale).max(1e-3);
        Evolution { ensemble, threshold, erasure: erasure.unwrap_or(round) }
    }

    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        for stage in [Stage::Start, Stage::Iterations, Stage::Threshold, Stage::Limit] {
            out.reason(stage, self, |this| this.argument());
        }
        out.method(&METHOD).show(Stage::Start, || self.opening())?;
        let narration = Narration::with_context(Stage::Iterations, self, |this, now| this.iteration(now.past));
        out.narrate(self.rounds(self.erasure), narration)?;
        out.show(Stage::Threshold, || self.threshold_scene())?;
        out.answer(Quantity::Threshold, self.threshold.erasure);
        out.show(Stage::Limit, || self.limit_scene())?;
        out.answer(Quantity::DesignRate, self.ensemble.design_rate());
        Ok(())
    }

    fn rounds(&self, erasure: f64) -> impl Iterator<Item = Round> + Clone + use<> {
        self.ensemble.evolution(erasure).take(MOST_ITERATIONS)
    }

    fn opening(self: &Arc<Self>) -> Scene {
        let Ensemble { bits, checks } = &self.ensemble;
        let rate = RATE.fact(self.ensemble.design_rate()).by(Expr::from(1) - nodes(checks) / nodes(bits));
        let erasure = ERASURE.fact(self.erasure);
        let why = "The channel erases each bit with probability $p$. We follow $x$, the chance that a message from a bit \
                   to a check is an erasure. The curve shows what one iteration makes of each $x$.";
        Scene::new("A very long code with these degrees")
            .pane(self.staircase(self.erasure, Vec::new()))
            .extra(self.degrees())
            .facts([rate, erasure.clone(), FROM_BIT.sub(0).fact(self.erasure).by(erasure.known())])
            .why(why)
            .line(0)
    }

    fn degrees(&self) -> Pane {
        let sides = [("bit", &self.ensemble.bits), ("check", &self.ensemble.checks)];
        let rows = sides.iter().flat_map(|(node, side)| side.0.iter().map(|&entry| (*node, entry))).collect_vec();
        let columns = columns![("", "check"), ("degree", ""), ("share of edges", "")];
        let table = Table::tableau_with(&columns, rows.len(), &rows, |rows, i| {
            let (node, (degree, share)) = rows[i];
            vec![Cell::text(node), Value::from(usize::from(degree)).into(), Value::Real(share).into()]
        });
        table.titled("Degrees")
    }

    fn messages(&self, number: usize, round: Round) -> [Fact; 2] {
        let known = Expr::from(1) - FROM_BIT.sub(number - 1).is(round.before);
        let y =
            FROM_CHECK.sub(number).fact(round.from_check).by(Expr::from(1) - polynomial(&self.ensemble.checks, &known));
        let x = FROM_BIT.sub(number).fact(round.from_bit);
        let x = x.by(ERASURE.is(self.erasure) * polynomial(&self.ensemble.bits, &y.known()));
        [y, x]
    }

    fn iteration(self: &Arc<Self>, past: &Past<Round>) -> Scene {
        let number = past.len();
        let is_last = self.rounds(self.erasure).nth(number).is_none();
        let why = match (is_last, self.erasure < self.threshold.erasure) {
            (false, _) => {
                "A check cannot help a bit if any of its other bits is unknown, which has the chance $y$. A bit stays \
                 unknown if the channel erased it and none of its other checks can help, which has the chance $x$."
            }
            (true, true) => "The curve stays below the diagonal all the way, so $x$ falls to 0 and decoding succeeds.",
            (true, false) => {
                "The curve meets the diagonal, and $x$ cannot get past that point. More iterations will not help: \
                 decoding fails."
            }
        };
        Scene::new(text!("Iteration {number}"))
            .pane(self.staircase(self.erasure, (0..number).map(|i| past[i]).collect()))
            .extra(iterations(past))
            .facts(self.messages(number, past[number - 1]))
            .why(why)
            .line(2)
    }

    /// One iteration's curve and the diagonal, between which the iterations go down like a staircase.
    fn staircase(self: &Arc<Self>, erasure: f64, rounds: Vec<Round>) -> Pane {
        let is_own = erasure == self.erasure;
        let draw = move |this: &Arc<Self>, canvas: &mut Canvas| {
            let (area, axis) = (canvas.area(), |title| Axis::real(title, 0.0, erasure));
            let plot = Plot::new(canvas, area, &axis("$x$ before"), &axis("$x$ after"));
            plot.curve(canvas, |x| x, Tone::Marked.dashed());
            plot.curve(canvas, |x| this.ensemble.round(erasure, x).from_bit, Tone::Plain);
            canvas.tag(plot.inside((0.45, 0.7)), Cell::text("no change").tone(Tone::Marked));
            let corners = |it: &Round| [(it.before, it.before), (it.before, it.from_bit), (it.from_bit, it.from_bit)];
            let stairs =
                rounds.iter().flat_map(corners).map(|(x, y)| canvas.exact(plot.at(x, y))).dedup().collect_vec();
            canvas.line(stairs, Tone::Active);
            if let Some(last) = rounds.last().filter(|_| is_own) {
                plot.point(canvas, (last.before, last.from_bit), FROM_BIT.sub(rounds.len()).cell(last.from_bit));
            }
        };
        Figure::new(PLOT, self.clone(), draw).titled("Evolution")
    }

    fn threshold(&self) -> Fact {
        THRESHOLD.fact(self.threshold.erasure)
    }

    fn threshold_scene(self: &Arc<Self>) -> Scene {
        let draw = |this: &Arc<Self>, canvas: &mut Canvas| {
            let Threshold { erasure, bottleneck } = this.threshold;
            let (area, top) = (canvas.area(), (2.5 * erasure).clamp(1e-3, 1.0));
            let plot = Plot::new(
                canvas,
                area,
                &Axis::real("$x$", 0.0, top),
                &Axis::real("the $p$ that stops at $x$", 0.0, top),
            );
            plot.curve(canvas, |x| this.ensemble.stalling_at(x), Tone::Plain);
            plot.point(canvas, (bottleneck, erasure), this.threshold().cell().tone(Tone::Good));
        };
        let x = Name::of("bottleneck").fact(self.threshold.bottleneck);
        let from_check =
            Expr::from(1) - polynomial(&self.ensemble.checks, &(Expr::from(1) - x.value.clone().called("x")));
        let working = x.value.clone().called("x") / polynomial(&self.ensemble.bits, &from_check);
        // At x = 0 the working is 0/0, and the threshold is its limit.
        let threshold = if self.threshold.bottleneck > 1e-6 { self.threshold().by(working) } else { self.threshold() };
        let why = "Decoding stops at $x$ if an iteration leaves $x$ as it is. The curve shows, for each $x$, the $p$ at \
                   which that happens. Below the lowest point of the curve, decoding stops nowhere.";
        Scene::new("The threshold")
            .pane(Figure::new(PLOT, self.clone(), draw).titled("Stopping points"))
            .facts([x.captioned("lowest at $x$"), threshold])
            .why(why)
            .line(3)
    }

    fn limit_scene(self: &Arc<Self>) -> Scene {
        let (rate, threshold) = (self.ensemble.design_rate(), self.threshold.erasure);
        let limit = LIMIT.fact(1.0 - rate).by(Expr::from(1) - RATE.is(rate));
        let gap = Name::of("gap").fact(1.0 - rate - threshold).by(limit.known() - self.threshold().known());
        let why = text!(
            "At the threshold, {}, the curve touches the diagonal and the way down closes. The best codes of this rate \
             could go on to the Shannon limit.",
            Value::Real(threshold)
        );
        let shown = threshold.max(1e-3);
        Scene::new("How far from the Shannon limit?")
            .pane(self.staircase(shown, self.rounds(shown).collect()))
            .facts([limit, gap])
            .why(why)
            .line(3)
    }

    fn argument(&self) -> Argument {
        let Round { before, from_check, from_bit } = self.ensemble.round(self.erasure, self.erasure);
        let named = |symbol: &'static str, chance: f64| Value::Real(chance).called(symbol);
        let (p, x, y) = (named("p", self.erasure), named("x", before), named("y", from_check));
        Argument::new("Why two numbers describe the whole decoder")
            .line(
                "A check can help a bit only if all its other bits are known",
                [equal(Expr::from(1) - y.clone(), polynomial(&self.ensemble.checks, &(Expr::from(1) - x)))],
                "Each other bit is known with the chance $1 - x$. A long random graph has hardly any short cycles, so \
                 these events are independent and their chances multiply.",
            )
            .line(
                "A bit stays unknown only if every source fails it",
                [equal(named("next", from_bit), p * polynomial(&self.ensemble.bits, &y))],
                "The channel must have erased it, and each of its other checks must be unable to help. Where the degrees \
                 vary, we average over the edges.",
            )
    }
}

fn iterations(past: &Past<Round>) -> Pane {
    let columns = columns![("", "000"), ("$y$", "0.000000"), ("$x$", "0.000000")];
    let table = Table::tableau_with(&columns, past.len(), past, |past, i| {
        let number = Cell::from(Value::from(i + 1)).tone(Tone::Faint);
        vec![number, FROM_CHECK.sub(i + 1).cell(past[i].from_check), FROM_BIT.sub(i + 1).cell(past[i].from_bit)]
    });
    table.titled("Iterations")
}
