//! How a Viterbi decode ends, and how far its message can be trusted.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;

use super::traceback::Path;
use super::{Context, INPUT, RECEIVED};
use crate::algebra::Element;
use crate::codes::fit::Fit;
use crate::engine::Viterbi;
use crate::explain::doubt::{self, LIKE_NOISE};
use crate::explain::inspect::convolutional::radius;
use crate::model::Frame;
use crate::notation::Alphabet;
use crate::scene::{Cell, Name, Pane, Quantity, Scene, Table, Tone};
use crate::text::{Text, capitalised, counted, listed};
use crate::timeline::{Cancellable, Outcome, Recorder, Stage};

const CODEWORD: Name = Name::shown_as("c", "ĉ");

/// Whether the path won some node only by the rule for ties, or ended beside another as cheap.
fn is_tied(path: &Path, viterbi: &Viterbi) -> bool {
    const CHUNK: usize = 128;
    let trellis = &path.cx.trellis;
    let steps = trellis.steps();
    let last = viterbi.columns(steps..=steps).pop().unwrap_or_default();
    let best = viterbi.best_end().map(|end| end.1);
    let tied_at = |step: usize, metrics: &[u64]| {
        let own = path.branch(step);
        let rivals = trellis.code().entering(path.branch(step).to);
        rivals
            .iter()
            .any(|rival| *rival != own && trellis.via(step, rival, metrics) == trellis.via(step, &own, metrics))
    };
    trellis.ends().filter(|&state| Some(last[state as usize]) == best).count() > 1
        || (0..steps).step_by(CHUNK).any(|first| {
            (first..steps)
                .zip(viterbi.columns(first..=steps.min(first + CHUNK) - 1))
                .any(|(step, metrics)| tied_at(step, &metrics))
        })
}

/// A step's bits of the codeword, marked if one of them was wrong or erased.
fn codeword_cell(cx: &Context, codeword: &[Element], step: usize) -> Cell {
    let mut rest = codeword[cx.frame.framing.bits_in(step)..].iter();
    let (mut text, mut is_corrected) = (String::new(), false);
    for arrived in cx.arrivals(step) {
        let sent = arrived.and_then(|_| rest.next()).map(|bit| !bit.is_zero());
        text.push(sent.map_or('·', |is_one| if is_one { '1' } else { '0' }));
        is_corrected |= arrived.is_some_and(|value| value == 0 || Some(value < 0) != sent);
    }
    Cell::text(text).named(CODEWORD.at(step)).tone_if(is_corrected, Tone::Good)
}

/// `wrong` has the message bits that are not as they were sent.
fn result_pane(path: &Path, codeword: Arc<[Element]>, wrong: Arc<[usize]>) -> Pane {
    let (cx, shown) = (path.cx.clone(), path.clone());
    let (n, k, free_steps) = (cx.code().n(), cx.code().k(), cx.trellis.free_steps());
    let focus = wrong.first().map_or(0, |bit| bit / k);
    let input = move |step: usize| {
        let is_wrong = wrong.binary_search_by_key(&step, |bit| bit / k).is_ok();
        shown.input_cell(step).tone_if(step < free_steps, if is_wrong { Tone::Bad } else { Tone::Plain })
    };
    cx.strip()
        .row("codeword", "0".repeat(n), move |step| codeword_cell(&cx, &codeword, step))
        .row("input", "0".repeat(k), input)
        .focused(focus)
        .titled("Decoded")
}

/// Why the decoder's path, which costs `metric`, is not the one that was sent.
fn how_misled(frame: &Frame, sent: &[Element], metric: u64) -> &'static str {
    match frame.contradicted(&frame.framing.encode(sent)).sum::<u64>().cmp(&metric) {
        Ordering::Greater => "the errors gave another path a lower metric. The command :until loss shows where.",
        Ordering::Equal => {
            "the correct path has the same metric, but lost the tie. The command :until loss shows \
                            where."
        }
        Ordering::Less => "the correct path has a lower metric, but some inputs were decided too early to see that.",
    }
}

fn is_like_noise(frame: &Frame, codeword: &[Element], k: usize) -> bool {
    Fit { values: &frame.values(), codeword, k }.is_like_noise(|values| {
        let arrived = values.iter().map(|&value| value as i32).collect();
        Some(Frame { arrived, ..frame.clone() }.decoded_codeword())
    })
}

/// How far the decoded message can be trusted.
fn certainty(path: &Path, viterbi: &Viterbi, outcome: Outcome, errors: usize, metric: u64) -> (Tone, Text) {
    let frame = &path.cx.frame;
    if outcome == Outcome::Miscorrected
        && let Some(sent) = &frame.sent
    {
        return (Tone::Bad, text!("This is not the message that was sent: {}", how_misled(frame, sent, metric)));
    }
    let is_hard = frame.decimals.is_none() && !frame.arrived.contains(&0);
    let (tone, why) = match (outcome, radius(&frame.framing)) {
        (Outcome::Clean, _) => (Tone::Good, "One path agrees with every received bit, so nothing is changed."),
        (Outcome::Doubtful, _) => return (Tone::Bad, doubt::explained(&LIKE_NOISE.into())),
        _ if frame.depth.is_some() => {
            (Tone::Good, "Each input was decided after a fixed delay. Encoding those inputs again gives the codeword.")
        }
        _ if is_tied(path, viterbi) => {
            (Tone::Marked, "It is a tie: another path has the same metric, so this message is a guess.")
        }
        (_, Some(t)) if is_hard && errors > t => {
            let guarantee = text!("The free distance guarantees to correct only {}", counted(t, "error"));
            let why = text!(
                "This path has the lowest metric. {guarantee}, but the decoder usually corrects more when they \
                       are far apart."
            );
            return (Tone::Good, why);
        }
        _ => (Tone::Good, "This path has the lowest metric, so this is the most likely message."),
    };
    (tone, why.into())
}

pub(super) fn conclude(out: &mut Recorder, path: &Path, viterbi: &Viterbi) -> Cancellable<()> {
    let cx = &path.cx;
    let a = Alphabet::bits();
    let frame = &path.cx.frame;
    let message: Arc<[Element]> = path.message().into();
    let codeword: Arc<[Element]> = frame.framing.encode(&message).into();
    let errors = frame.contradicted(&codeword).count();
    let metric = frame.contradicted(&codeword).sum();
    let erased = frame.arrived.len() - frame.known();
    let outcome = match &frame.sent {
        Some(sent) if *sent != message => Outcome::Miscorrected,
        _ if errors + erased == 0 => Outcome::Clean,
        None if out.may_doubt() && is_like_noise(frame, &codeword, message.len()) => Outcome::Doubtful,
        _ => Outcome::Corrected,
    };
    out.show(Stage::Message, || {
        let title = match (outcome, errors, erased) {
            (Outcome::Corrected, _, 0) => text!("Corrected {}", counted(errors, "bit")),
            (Outcome::Corrected, 0, _) => text!("Filled in {}", counted(erased, "erasure")),
            (Outcome::Corrected, ..) => {
                text!("Corrected {} and {}", counted(errors, "bit"), counted(erased, "erasure"))
            }
            _ => capitalised(outcome.name()).into(),
        };
        let (tone, why) = certainty(path, viterbi, outcome, errors, metric);
        let note = if frame.framing.tail() > 0 { "the inputs, without the tail" } else { "the inputs" };
        let read = Name::of("m").fact(a.of_word(message.clone())).from([INPUT]).note(note);
        let encoded = CODEWORD.fact(a.of_word(codeword.clone())).from([read.name]).quiet();
        let cost = Name::of("metric").fact(cx.cost(metric)).from([CODEWORD, RECEIVED]).quiet();
        let cost = cost.note("the cost of every received value that the codeword contradicts");
        let pairs = frame.sent.iter().flat_map(|sent| sent.iter().zip(&*message));
        let wrong: Arc<[usize]> = pairs.positions(|(sent, decoded)| sent != decoded).collect();
        let mut rows = vec![
            Cell::text(title.plain().to_lowercase()).tone(tone).labelled("outcome"),
            cost.cell().labelled("metric"),
            read.cell().labelled("message"),
        ];
        if !wrong.is_empty() {
            let steps = listed(wrong.iter().map(|bit| bit / cx.code().k() + 1).dedup());
            rows.push(Cell::text(text!("{}, in step {steps}", wrong.len())).labelled("wrong bits"));
        }
        Scene::new(title)
            .pane(path.pane(viterbi))
            .extra(result_pane(path, codeword.clone(), wrong))
            .beside(Table::list(rows).titled("Result").optional())
            .facts([read, encoded, cost])
            .why(why)
            .tone(tone)
            .line(3)
    })?;
    out.answer(Quantity::Metric, cx.cost(metric));
    out.answer(Quantity::Message, a.of_word(message));
    out.answer(Quantity::Codeword, a.of_word(codeword));
    out.report.outcome = outcome;
    if outcome == Outcome::Doubtful {
        out.doubt(LIKE_NOISE.into());
    }
    Ok(())
}
