//! List decoding, a bit at a time: the paths split, pay and are pruned.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::{BIT_RATIO, DECISION, bit, combined, encoded_again, paths, reasons, tidied, widest, word};
use crate::codes::Polar;
use crate::codes::polar::inputs_of;
use crate::engine::{Decode, PathCandidate, PathExtension, PolarRule, SuccessiveCancellationList};
use crate::explain::block::{Attempt, DecoderScript, Decoding, Found};
use crate::scene::{Cell, Expr, Fact, Index, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Moment, Narration, Past, Recorder, Stage};

const METRIC: Name = Name::of("PM");

/// The bits of a path that a table shows.
const LONGEST_SHOWN: usize = 16;
const MAX_PATHS_DRAWN: usize = 8;

static METHOD: Method = Method {
    name: "List decoding",
    lines: &[
        "at a frozen bit, extend every path with 0, and add a penalty if its LLR disagrees",
        "at a message bit, split every path in two, and keep those with the smallest metrics",
        "take the path with the smallest metric, and encode it again",
    ],
    invariant: "A path metric never decreases. At the end it measures how much the path's codeword disagrees with the \
                channel LLRs.",
};

pub struct ListDecoding {
    pub decoding: Arc<Decoding>,
    pub code: Polar,
    pub rule: PolarRule,
    pub size: usize,
    /// Every step of the decode, once a picture asks for them.
    steps: OnceLock<Past<PathExtension>>,
}

pub fn script(code: &Polar, rule: PolarRule, size: usize) -> DecoderScript {
    let code = code.clone();
    DecoderScript::new(move |out, this| {
        tell(
            out,
            Arc::new(ListDecoding { decoding: this.clone(), code: code.clone(), rule, size, steps: OnceLock::new() }),
        )
    })
}

fn tell(out: &mut Recorder, search: Arc<ListDecoding>) -> Attempt {
    let (this, context, base) = (&search.decoding, search.clone(), search.decoding.block.layout.base);
    let start = SuccessiveCancellationList::new(&search.code, &this.received, search.rule, search.size)?;
    let narration = Narration::new(Stage::Paths, move |now| context.scene(&now))
        .event("bit", move |step: &PathExtension, wanted| wanted.is_none_or(|wanted| wanted == step.position + base))
        .landmark("pruned", |step| step.kept < step.candidates.len())
        .ordered(move |step, _, key, index| match (key, index) {
            ("PM" | "Lu", Index::Pair(position, _)) => Some(step + base >= position),
            _ => None,
        });
    out.method(&METHOD).reason(Stage::Paths, &search, reasons::list).reason(Stage::Choice, &search, reasons::list);
    let done = out.run(start, narration.with_few_checkpoints())?;
    let metrics = done.metrics().into_iter().map(tidied).collect_vec();
    out.keep_picture(|| Some(paths::tree(&search, search.all_steps()?, true)));
    let picture = out.picture();
    out.show(Stage::Choice, || search.choice(&done, &metrics).illustrated(picture.clone()))?;
    out.answer(Quantity::PathMetrics, Value::list(metrics.iter().copied()));
    let (bits, correction) = (done.bits(0).unwrap_or_default(), done.finish()?);
    out.show(Stage::Codeword, || encoded_again(this, &correction, &bits, vec![METRIC]).illustrated(picture).line(2))?;
    let doubt = match metrics[..] {
        [best, next, ..] if Value::Real(best) == Value::Real(next) => {
            Some("It is a tie: another path has the same metric, so this codeword is a guess.")
        }
        _ if this.sent.is_some() => None,
        _ if metrics.len().ilog2() as usize >= search.code.information().len() => {
            Some("No path was pruned, so this is the most likely of all the codewords.")
        }
        _ => Some("This is the most likely codeword in the list. A more likely one may have been pruned earlier."),
    };
    Ok(Found { doubt: doubt.map(Text::from), ..correction.into() })
}

impl ListDecoding {
    /// The steps to the end, unless there are too many paths to draw or too many bits to run through at once.
    pub fn all_steps(&self) -> Option<&Past<PathExtension>> {
        let run = || {
            SuccessiveCancellationList::new(&self.code, &self.decoding.received, self.rule, self.size)
                .into_iter()
                .flatten()
        };
        (self.size <= MAX_PATHS_DRAWN && self.code.n() <= 256).then(|| self.steps.get_or_init(|| run().collect()))
    }

    /// The metric of the path of some rank, after a bit.
    pub fn metric(&self, position: usize, rank: usize, value: f64) -> Fact {
        let base = self.decoding.block.layout.base;
        METRIC.pair(position + base, rank + base).fact(tidied(value))
    }

    fn ratio(&self, step: &PathExtension, parent: usize) -> Fact {
        let base = self.decoding.block.layout.base;
        BIT_RATIO.pair(step.position + base, parent + base).fact(tidied(step.ratios[parent]))
    }

    /// The penalty for choosing a bit that disagrees with its ratio.
    pub fn penalty(&self, ratio: Expr, is_one: bool) -> Option<Expr> {
        let value = ratio.value().and_then(Value::real).unwrap_or(0.0);
        match self.rule {
            PolarRule::MinSum => (is_one != (value < 0.0)).then(|| Op::Size.of([ratio])),
            PolarRule::Exact => {
                let power = if is_one { ratio } else { -ratio };
                // The same number, where the power itself would overflow.
                let is_huge = value.abs() > 700.0;
                Some(if is_huge {
                    Op::MaxStar.of([0.into(), power])
                } else {
                    Op::Ln.of([Expr::from(1) + Op::Exp.of([power])])
                })
            }
        }
    }

    /// Each path's ratio, and each offshoot's metric. Only the best path's get lines of their own.
    fn facts(&self, now: &Moment<SuccessiveCancellationList>) -> Vec<Fact> {
        let step = now.step;
        let before = now.index.checked_sub(1).and_then(|index| now.past.get(index));
        let quiet_unless_first = |fact: Fact, parent: usize| if parent == 0 { fact } else { fact.quiet() };
        let ratios = step.operands.iter().enumerate().map(|(parent, &[a, b])| {
            let upper = match before {
                Some(before) if step.position % 2 == 1 => Some(before.candidates[parent].bit),
                _ => None,
            };
            let operands = [Value::Real(tidied(a)).called("a"), Value::Real(tidied(b)).called("b")];
            quiet_unless_first(self.ratio(step, parent).by(combined(self.rule, operands, upper)), parent)
        });
        let metrics = step.candidates.iter().enumerate().map(|(rank, &PathCandidate { parent, bit, metric, .. })| {
            let paid =
                before.map(|before| self.metric(before.position, parent, before.candidates[parent].metric).known());
            let ratio = self.ratio(step, parent);
            let terms = paid.into_iter().chain(self.penalty(ratio.known(), bit)).collect_vec();
            let working = if terms.is_empty() { 0.into() } else { Op::Sum.of(terms) };
            let fact = self.metric(step.position, rank, metric).by(working).from([ratio.name]);
            quiet_unless_first(fact.note(text!("taking {}", usize::from(bit))), parent)
        });
        ratios.chain(metrics).collect()
    }

    fn table(self: &Arc<Self>, now: &Moment<SuccessiveCancellationList>) -> Pane {
        let (step, before, base) = (now.step.clone(), now.before.clone(), self.decoding.block.layout.base);
        let columns = columns![
            ("rank", 2 * self.size),
            ("from", self.size),
            ("$û$ so far", "0".repeat(self.code.n().min(LONGEST_SHOWN + 1))),
            ("LLR", widest(step.ratios.iter().copied().chain([-0.125]))),
            ("bit", ""),
            ("metric", widest(step.candidates.iter().map(|shoot| shoot.metric).chain([10.125]))),
            ("", "pruned"),
        ];
        let table = Table::tableau_with(&columns, step.candidates.len(), self, move |this, rank| {
            let shoot = step.candidates[rank];
            vec![
                Cell::text(rank + base),
                Cell::text(shoot.parent + base),
                Cell::text(latest(&before.bits(shoot.parent).unwrap_or_default())),
                this.ratio(&step, shoot.parent).cell(),
                bit(shoot.bit).into(),
                this.metric(step.position, rank, shoot.metric).cell(),
                Cell::verdict(rank < step.kept, ["kept", "pruned"]),
            ]
        });
        table.unfocused().growing_to(2 * self.size).titled("The list")
    }

    fn scene(self: &Arc<Self>, now: &Moment<SuccessiveCancellationList>) -> Scene {
        let (step, is_frozen) = (now.step, self.code.is_frozen(now.step.position));
        let (position, pruned) = (step.position + self.decoding.block.layout.base, step.candidates.len() - step.kept);
        let (title, why) = match (is_frozen, pruned) {
            (true, _) => (
                "is frozen",
                text!(
                    "Every path must take 0. If a path's LLR favours 1, a penalty is added to \
                                              its metric."
                ),
            ),
            (false, 0) => (
                "splits the paths",
                text!(
                    "Each path splits in two. The choice that disagrees with the LLR gets the \
                                            larger metric."
                ),
            ),
            (false, _) => (
                "splits and prunes",
                text!(
                    "Each path splits in two. The list has room for {}, so the decoder drops the {} at the bottom of \
                     the ranking.",
                    self.size,
                    counted(pruned, "path")
                ),
            ),
        };
        let why = why + " A path's LLR comes from the last two values in its own butterfly, $a$ and $b$.";
        let scene = Scene::new(text!("Bit {position} {title}"));
        let scene = match self.size {
            ..=4 => scene.pane(paths::tree(self, now.past, false)).extra(self.table(now)),
            5..=MAX_PATHS_DRAWN => scene.extra(paths::tree(self, now.past, false)).pane(self.table(now)),
            _ => scene.pane(self.table(now)),
        };
        let (this, after) = (self.clone(), now.after.clone());
        let scene = scene.truth(self.decoding.sent.is_some(), move || this.truth(&after));
        scene.facts(self.facts(now)).why(why).line((!is_frozen).into())
    }

    fn truth(&self, list: &SuccessiveCancellationList) -> Pane {
        let mut sent = inputs_of(self.decoding.sent.as_deref().unwrap_or_default());
        sent.truncate(list.bits(0).map_or(0, |bits| bits.len()));
        let fate = match (0..).map_while(|rank| list.bits(rank)).position(|bits| bits == sent) {
            Some(rank) => {
                Cell::text(text!("in the list, at rank {}", rank + self.decoding.block.layout.base)).tone(Tone::Good)
            }
            None => Cell::text("pruned").tone(Tone::Bad),
        };
        Table::list(vec![Cell::text(latest(&sent)).labelled("really sent"), fate.labelled("its path")])
            .titled("The truth")
    }

    fn choice(self: &Arc<Self>, done: &SuccessiveCancellationList, metrics: &[f64]) -> Scene {
        let (list, paid, last) = (done.clone(), metrics.to_vec(), self.code.n() - 1);
        let sample = word(&vec![false; self.code.n()]).brief(16);
        let columns =
            columns![("rank", self.size), ("metric", widest(metrics.iter().copied())), (DECISION.symbol(), sample)];
        let table = Table::tableau_with(&columns, metrics.len(), self, move |this, rank| {
            let path = Cell::from(word(&list.bits(rank).unwrap_or_default())).tone_if(rank == 0, Tone::Good);
            vec![Cell::text(rank + this.decoding.block.layout.base), this.metric(last, rank, paid[rank]).cell(), path]
        });
        let sources = metrics.iter().enumerate().map(|(rank, &metric)| self.metric(last, rank, metric).name);
        Scene::new("The cheapest path")
            .pane(table.focused(0).titled("The list"))
            .fact(METRIC.fact(Value::list(metrics.iter().copied())).from(sources))
            .why(
                "Every path now gives a complete codeword, and its metric measures how much that codeword disagrees \
                  with the channel LLRs. The decoder chooses the path with the smallest metric.",
            )
            .line(2)
    }
}

/// The end of a path.
fn latest(bits: &[bool]) -> String {
    let cut = bits.len().saturating_sub(LONGEST_SHOWN);
    (cut > 0).then_some('…').into_iter().chain(bits[cut..].iter().map(|&bit| if bit { '1' } else { '0' })).collect()
}
