//! How a Viterbi decode ends, and how far its message can be trusted.

use std::sync::Arc;

use super::traceback::Path;
use super::{Context, INPUT};
use crate::algebra::Element;
use crate::engine::Viterbi;
use crate::explain::inspect::convolutional::radius;
use crate::explain::scene::{Cell, Name, Pane, Scene, Table, Tone};
use crate::explain::timeline::{Book, Outcome, Told};
use crate::notation::Alphabet;
use crate::notation::text::{capitalised, counted};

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

fn result_pane(path: &Path, codeword: Arc<[Element]>) -> Pane {
    let (cx, shown) = (path.cx.clone(), path.clone());
    let (n, k, free_steps) = (cx.code().n(), cx.code().k(), cx.trellis.free_steps());
    cx.strip()
        .row("codeword", "0".repeat(n), move |step| codeword_cell(&cx, &codeword, step))
        .row("input", "0".repeat(k), move |step| shown.input_cell(step).tone_if(step < free_steps, Tone::Plain))
        .titled("Decoded")
}

/// How far the decoded message can be trusted.
fn certainty(path: &Path, viterbi: &Viterbi, outcome: Outcome, errors: usize) -> (Tone, String) {
    let frame = &path.cx.frame;
    let is_hard = frame.decimals.is_none() && !frame.arrived.contains(&0);
    let (tone, why) = match (outcome, radius(&frame.framing).filter(|_| is_hard)) {
        (Outcome::Miscorrected, _) => {
            (Tone::Bad, "This is not the message that was sent: the errors made another path look cheaper.")
        }
        (Outcome::Clean, _) => (Tone::Good, "One path agrees with every received bit, so nothing is changed."),
        _ if frame.depth.is_some() => (
            Tone::Good,
            "Each input was decided a fixed number of steps late, and the codeword is those inputs encoded again.",
        ),
        _ if is_tied(path, viterbi) => {
            (Tone::Marked, "It is a tie: another path costs just as little, so this message is a guess.")
        }
        (_, Some(t)) if errors > t => {
            let guarantee = format!("The free distance guarantees only {}", counted(t, "error"));
            let why =
                format!("No other path is as cheap. {guarantee}, but more are usually corrected when they lie apart.");
            return (Tone::Good, why);
        }
        _ => (Tone::Good, "No other path is as cheap, so this is the likeliest message."),
    };
    (tone, why.into())
}

pub(super) fn conclude(book: &mut Book, path: &Path, viterbi: &Viterbi) -> Told<()> {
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
        _ => Outcome::Corrected,
    };
    book.show("Message", || {
        let title = match outcome {
            Outcome::Corrected => format!("Corrected {}", counted(errors, "bit")),
            other => capitalised(other.name()),
        };
        let (tone, why) = certainty(path, viterbi, outcome, errors);
        let note = if frame.framing.tail() > 0 { "the inputs, without the tail" } else { "the inputs" };
        let read = Name::of("m").fact(a.of_word(message.clone())).from([INPUT]).note(note);
        let encoded = CODEWORD.fact(a.of_word(codeword.clone())).from([read.name]).quiet();
        let wrong = frame.sent.iter().map(|sent| sent.iter().zip(&*message).filter(|(a, b)| a != b).count());
        let mut rows = vec![
            Cell::text(title.to_lowercase()).tone(tone).labelled("outcome"),
            Cell::from(cx.cost(metric)).labelled("metric"),
            read.cell().labelled("message"),
        ];
        rows.extend(wrong.map(|wrong| Cell::from(wrong).labelled("wrong message bits")));
        Scene::new(title)
            .pane(result_pane(path, codeword.clone()))
            .pane(Table::list(rows).titled("Result"))
            .facts([read, encoded])
            .why(why)
            .tone(tone)
            .line(3)
    })?;
    book.answer("metric", cx.cost(metric));
    book.answer("message", a.of_word(message));
    book.answer("codeword", a.of_word(codeword));
    book.report.outcome = outcome;
    Ok(())
}
