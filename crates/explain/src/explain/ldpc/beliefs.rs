//! Belief propagation: a small code message by message, and a large one by iterations that can be stepped into.

use super::figure::GraphView;
use crate::scene::diagrams::{BeliefMap, BeliefRow};
use std::sync::Arc;

use itertools::Itertools;

use super::exchange::{BELIEF, MessagePassing, TO_CHECK};
use super::walk::turns;
use super::{FAILED, GraphCode, accepted, cycle, matrix, reasons};
use crate::algebra::Element;
use crate::codes::limits;
use crate::engine::{CheckRule, Correction, Decode, Passing, Propagation, Round, Schedule, finished};
use crate::explain::block::soft::RATIO;
use crate::explain::block::{Attempt, Decoding, Found, Prepared};
use crate::model::Block;
use crate::scene::{Fact, Index, Method, Name, Pane, Quantity, Scene, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Child, Moment, Narration, Recorder, Stage, Step};

const COUNT: Name = Name::of("count");

const fn method(name: &'static str, lines: &'static [&'static str]) -> Method {
    let invariant = "A message leaves out what arrived along the same edge. So no evidence is counted twice until it \
                     has travelled round a cycle.";
    Method { name, lines, invariant }
}

const ASKING: &str = "each bit sends each check $M$: its LLR $L$ plus the messages from its other checks";
const ADDING: &str = "each bit's belief $B$ is its LLR $L$ plus the messages from all its checks";
const TESTING: &str = "decide each bit by the sign of its belief, and stop if every check holds";

static SUM_PRODUCT: Method = method(
    "Sum-product",
    &[ASKING, "each check sends each bit $E$: the LLR of the sum of the check's other bits", ADDING, TESTING],
);

static MIN_SUM: Method = method(
    "Min-sum",
    &[ASKING, "each check sends each bit $E$: the other messages' smallest size, times their signs", ADDING, TESTING],
);

pub fn prepare(block: &Block, passing: Passing) -> Prepared {
    let code = GraphCode::of(block)?;
    limits::MESSAGES.check(code.graph.edges().saturating_mul(passing.iterations))?;
    Ok(code.script(move |out, this, code| tell(out, this, code, passing)))
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, code: &Arc<GraphCode>, passing: Passing) -> Attempt {
    let start = match &this.syndromes {
        Some(syndrome) => Propagation::from_syndrome(&code.graph, syndrome, &this.received, passing)?,
        None => Propagation::new(&code.graph, &this.received, passing)?,
    };
    let method = if passing.rule == CheckRule::SumProduct { &SUM_PRODUCT } else { &MIN_SUM };
    match &this.syndromes {
        Some(syndrome) => out.reason(Stage::Graph, &(code.clone(), syndrome[..].into()), reasons::syndrome),
        None => out.reason(Stage::Graph, &(code.clone(), this.received.clone()), reasons::sparseness),
    };
    let end = finished_and_told(out.method(method), code, passing, start, this.sent.clone(), method)?;
    let last = end.round().clone();
    let posteriors = Value::list(code.block.layout.arrange(&last.beliefs));
    out.answer(Quantity::Iterations, last.number);
    out.answer(Quantity::Posteriors, posteriors);
    let (correction, picture) = (end.finish()?, out.picture());
    if !this.has_word() {
        out.show(Stage::Codeword, || error_found(this, &correction).illustrated(picture))?;
        let doubt = "Belief propagation stops at the first error pattern that has this syndrome. In a long code that \
                     is nearly always the true error, but it may not be the most likely one.";
        return Ok(Found { doubt: Some(doubt.into()), ..correction.into() });
    }
    out.show(Stage::Codeword, || accepted(this, &correction, vec![Quantity::Posteriors.fact()], picture).line(3))?;
    let doubt = "Belief propagation stops at the first codeword that it finds. In a long code that is nearly always \
                 the one that was sent, but it may not be the most likely one.";
    Ok(Found { doubt: this.sent.is_none().then(|| doubt.into()), ..correction.into() })
}

/// The step that takes the decisions as the error, when a syndrome was given.
fn error_found(this: &Arc<Decoding>, correction: &Correction) -> Scene {
    let error = this.words.error.fact(this.block.word(&correction.error)).from([Quantity::Posteriors.fact()]);
    let why = "The error pattern has a 1 wherever the final belief is negative. With these values, each check adds up to its \
         syndrome bit.";
    Scene::new("The error").pane(this.corrected_pane(correction, false)).fact(error).why(why).line(3)
}

fn finished_and_told(
    out: &mut Recorder,
    code: &Arc<GraphCode>,
    passing: Passing,
    start: Propagation,
    sent: Option<Arc<[Element]>>,
    method: &'static Method,
) -> Cancellable<Propagation> {
    if out.is_silent() {
        return Ok(finished(start));
    }
    let first = start.round().clone();
    let exchange = Arc::new(MessagePassing::new(code, passing, &start));
    for stage in [Stage::Messages, Stage::Iterations, Stage::Beliefs] {
        out.reason(stage, &exchange, reasons::rules);
    }
    let progress = (!code.is_small()).then(|| Arc::new(Progress::of(code, &start, sent)));
    out.show(Stage::Graph, || opening(&exchange, &first, progress.as_deref()))?;
    let end = if let Some(progress) = &progress {
        by_iterations(out, &exchange, start, progress.clone(), method)?
    } else {
        // In flooding, the first messages to the checks are all the channel's own ratios, and need no step each.
        let floods = passing.schedule == Schedule::Flooding;
        let skipped = if floods { code.graph.edges() } else { 0 };
        if start.clone().next().is_some() {
            if floods {
                out.show(Stage::Messages, || first_messages(&exchange, &first))?;
            }
            out.narrate(turns(first, start.clone(), skipped, exchange.update_order.moves.len()), exchange.narration())?;
        }
        finished(start)
    };
    out.show(Stage::Beliefs, || closing(&exchange, end.round(), progress.as_deref()))?;
    out.keep_picture(|| match &progress {
        Some(progress) => progress.belief_map(code, end.round().number),
        None => exchange.settled(end.round()).picture(),
    });
    if let Some(scene) = cycle::against_exact(&exchange, end.round()) {
        out.show(Stage::Beliefs, || scene)?;
    }
    Ok(end)
}

/// The scene at the end of an iteration: the graph of a small code, or the progress of a large one.
fn overview(
    exchange: &Arc<MessagePassing>,
    view: GraphView,
    title: Text,
    round: &Round,
    run: Option<&Progress>,
) -> Scene {
    let Some(run) = run else { return view.scene(title) };
    let (code, counts) = (&exchange.code, &run.failed_checks);
    let failures = matrix::progress(counts[..=round.number].to_vec(), code.graph.checks(), counts.len());
    let scene = Scene::new(title).pane(run.belief_map(code, round.number));
    scene.pane(failures).beside(view.picture().optional()).extra(view.strip())
}

fn opening(exchange: &Arc<MessagePassing>, round: &Round, run: Option<&Progress>) -> Scene {
    let code = &exchange.code;
    let graph = if exchange.syndrome.is_some() {
        text!(
            "Here the bits are the error pattern, and each check must add up to its syndrome bit $s$. Errors are rare, \
             so each LLR $L$ starts out favouring 0."
        )
    } else if code.is_small() {
        text!(
            "Each check is a row of $H$, and edges join it to the bits that it adds up. Each bit starts with its LLR \
               from the channel."
        )
    } else {
        text!("Each row of $H$ is a check on a few bits. The matrix has {} ones in all.", code.graph.edges())
    };
    let next = match round.failed.len() {
        0 => text!("The hard decisions satisfy every check, so no messages are needed."),
        failed => text!("The hard decisions fail {}, so message passing begins.", counted(failed, "check")),
    };
    let view = exchange.settled(round).titled("The graph of $H$");
    let scene = overview(exchange, view, "The bits and their checks".into(), round, run);
    let scene = if code.is_small() { scene.beside(code.matrix((None, None), &[]).optional()) } else { scene };
    let priors =
        exchange.syndrome.is_some().then(|| RATIO.fact(Value::list(code.block.layout.arrange(&round.beliefs))).quiet());
    let scene = scene.facts(priors).facts((0..code.graph.checks()).filter_map(|check| exchange.syndrome_bit(check)));
    scene.facts([exchange.failed(round), count(round)]).why(graph + " " + next).line(3)
}

fn count(round: &Round) -> Fact {
    COUNT.sub(round.number).fact(round.failed.len()).quiet()
}

fn first_messages(exchange: &Arc<MessagePassing>, round: &Round) -> Scene {
    let edges = 0..exchange.code.graph.edges();
    let sent = |edge| exchange.name(TO_CHECK, 1, edge).fact(round.beliefs[exchange.code.graph.ends(edge).1]).quiet();
    let why = "The checks have sent nothing yet, so each bit sends its own LLR $L$ along all its edges. A message is \
               named by its iteration, check and bit: $M_1[2,5]$ goes to check 2 from bit 5.";
    let figure = exchange.settled(round).edges(edges.clone(), Tone::Active);
    figure.scene("Iteration 1: every bit to its checks").facts(edges.map(sent)).why(why)
}

/// What the pictures show of a whole run, from iteration 0 on.
struct Progress {
    failed_checks: Vec<usize>,
    beliefs: Arc<[BeliefRow]>,
}

impl Progress {
    /// A bit is wrong if it differs from the word that was sent, or else from the codeword that the decoder ends on.
    fn of(code: &GraphCode, start: &Propagation, sent: Option<Arc<[Element]>>) -> Progress {
        let right = sent.or_else(|| {
            let last = finished(start.clone()).round().clone();
            last.failed.is_empty().then_some(last.word)
        });
        let row = |round: &Round| {
            BeliefRow::new(round.word.len(), |place| {
                let bit = code.block.place(place);
                (round.beliefs[bit], right.as_ref().is_some_and(|right| right[bit] != round.word[bit]))
            })
        };
        let rounds = [start.round().clone()].into_iter().chain(start.clone());
        let (failed_checks, beliefs): (_, Vec<_>) = rounds.map(|round| (round.failed.len(), row(&round))).unzip();
        Progress { failed_checks, beliefs: beliefs.into() }
    }

    fn belief_map(&self, code: &GraphCode, iteration: usize) -> Pane {
        let (rows, bits) = (self.beliefs.clone(), code.graph.bits());
        let label = |row: usize| if row == 0 { "channel".into() } else { text!("iteration {row}") };
        let row = Arc::new(move |row: usize| (row <= iteration).then(|| (rows[row].clone(), bits)));
        let (first, rows) = (code.block.layout.base, self.beliefs.len());
        BeliefMap { bits, first, rows, current: iteration, label: Arc::new(label), row }.pane("Every bit's belief")
    }
}

fn by_iterations(
    out: &mut Recorder,
    exchange: &Arc<MessagePassing>,
    start: Propagation,
    progress: Arc<Progress>,
    method: &'static Method,
) -> Cancellable<Propagation> {
    let narration = Narration::with_context(Stage::Iterations, exchange, move |exchange, now: Moment<Propagation>| {
        iteration(exchange, now.before.round(), now.step, &progress, method)
    });
    let narration = narration.event("iteration", |round, wanted| wanted.is_none_or(|wanted| wanted == round.number));
    let narration = narration.ordered(|_, round, key, index| match index {
        Index::Sub(number) if [BELIEF.key, FAILED.key, COUNT.key].contains(&key) => Some(round.number as i64 >= number),
        _ => None,
    });
    out.run(start, narration.without_history())
}

fn iteration(
    exchange: &Arc<MessagePassing>,
    before: &Round,
    round: &Round,
    run: &Progress,
    method: &'static Method,
) -> Step {
    let code = &exchange.code;
    let changed = (0..code.graph.bits()).filter(|&bit| before.word[bit] != round.word[bit]).collect_vec();
    let beliefs = BELIEF.sub(round.number).fact(Value::list(code.block.layout.arrange(&round.beliefs))).quiet();
    let why = text!(
        "Messages go both ways along all {} edges. That changes {}, and {}. Step in to follow the messages one at a \
         time.",
        code.graph.edges(),
        counted(changed.len(), "decision"),
        match (before.failed.len(), round.failed.len()) {
            (_, 0) => text!("every check now holds"),
            (old, new) if old == new => text!("the number of failed checks stays the same"),
            (old, new) => text!("the number of failed checks goes from {old} to {new}"),
        }
    );
    let scene = overview(exchange, exchange.settled(round), text!("Iteration {}", round.number), round, Some(run));
    let (before, round) = (before.clone(), round.clone());
    scene.facts([beliefs, exchange.failed(&round), count(&round)]).why(why).line(3).child(Child::with_context(
        "its messages",
        exchange,
        move |exchange, out| {
            let turns = turns(before.clone(), [round.clone()].into_iter(), 0, exchange.update_order.moves.len());
            out.method(method).reason(Stage::Messages, exchange, reasons::rules).narrate(turns, exchange.narration())
        },
    ))
}

fn closing(exchange: &Arc<MessagePassing>, last: &Round, run: Option<&Progress>) -> Scene {
    let code = &exchange.code;
    let posteriors = Quantity::Posteriors.fact().fact(Value::list(code.block.layout.arrange(&last.beliefs)));
    let iterations = Quantity::Iterations.fact().fact(last.number);
    let ending = match last.failed.len() {
        0 => text!("The decisions satisfy every check."),
        failed => text!("No iterations are left, and the decisions still fail {}.", counted(failed, "check")),
    };
    let why = text!(
        "The final beliefs are the posterior LLRs. They say how sure the decoder is of each bit, given the \
               evidence from the others. "
    );
    let source = if last.number == 0 { RATIO } else { BELIEF };
    let facts = [iterations, posteriors.note(text!("the last ${}$", source.symbol()))];
    overview(exchange, exchange.settled(last), "The final beliefs".into(), last, run)
        .facts(facts)
        .why(why + ending)
        .line(2)
}
