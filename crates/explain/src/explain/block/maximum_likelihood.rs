//! Decoding a soft word by weighing every codeword against it.

use std::sync::Arc;

use super::reasons::nearness;
use super::soft::{self, CANDIDATE, COST};
use super::{Attempt, DecoderScript, Decoding, Found, Prepared};
use crate::engine::{Codewords, Decode, LikelihoodStep, MaximumLikelihood};
use crate::model::Block;
use crate::scene::{Cell, Method, Pane, Scene, Table};
use crate::timeline::{Moment, Narration, Recorder, Stage};

static METHOD: Method = Method {
    name: "Likeliest codeword",
    lines: &[
        "encode each message in turn",
        "add up the sizes of the values $L$ whose sign it goes against",
        "keep the codeword that costs least",
    ],
    invariant: "Going against a value $L$ makes a word less likely by a factor that grows with its size, so the \
                cheapest codeword is the likeliest. It also has the greatest correlation with $L$.",
};

pub fn prepare(block: &Block) -> Prepared {
    let codewords = Codewords::new(&block.code)?;
    Ok(DecoderScript::new(move |out, this| tell(out, this, MaximumLikelihood::new(&codewords, &this.received)?))
        .with_reason(&[Stage::Search, Stage::Codeword], nearness::least_cost))
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, search: MaximumLikelihood) -> Attempt {
    let narration = Narration::with_context(Stage::Search, this, |this, now| scene(this, &now))
        .grouped(|search: &MaximumLikelihood, _| search.best_candidate.best.map_or(0, |best| best.0))
        .event("nearer", |step, _| step.against_best.is_lt())
        .event("tie", |step, _| step.against_best.is_eq())
        .numbering(&[CANDIDATE.key, COST.key]);
    let search = out.method(&METHOD).run(search, narration.without_history())?;
    let (cheapest, correction) = (search.best_candidate, search.clone().finish()?);
    let best = cheapest.best.map_or(0, |best| best.0);
    out.show(Stage::Codeword, || this.choice(&correction, cheapest, list(this, &search, usize::MAX, best)).line(2))?;
    let sure = "No other codeword costs so little, so this is the likeliest, even if another needs fewer changes.";
    Ok(Found { doubt: soft::doubt(cheapest, sure), ..correction.into() })
}

fn list(this: &Arc<Decoding>, search: &MaximumLikelihood, rows: usize, focus: usize) -> Pane {
    let (codewords, cheapest) = (search.codewords.clone(), search.best_candidate);
    let total = (this.block.code.field().size() as usize).pow(this.block.code.k() as u32);
    let columns = columns![
        ("number", total),
        ("codeword", this.block.symbols.widest_word(this.block.code.n())),
        ("changes", ""),
        ("cost", "00.000"),
        ("", "cheapest"),
    ];
    let table = Table::tableau_with(&columns, rows.min(total), this, move |this, row| {
        let word = codewords.nth(row);
        vec![
            Cell::text(row),
            CANDIDATE.at(row).cell(this.block.word(&word)),
            Cell::text(this.received.distance(&word)),
            COST.at(row).cell(this.received.cost(&word)),
            soft::mark(row, cheapest),
        ]
    });
    table.focused(focus).growing_to(total).titled("Codewords")
}

fn scene(this: &Arc<Decoding>, now: &Moment<MaximumLikelihood>) -> Scene {
    let (LikelihoodStep { index, against_best, .. }, word) = (*now.step, &now.after.codewords.word);
    let why = match index {
        0 => "Every codeword is tried, starting with all zeros. Wherever it differs from $r$ it goes against what \
              arrived, and pays the size of $L$ there: little for an unsure bit, and much for a sure one."
            .into(),
        _ => text!(
            "This codeword pays the size of $L$ wherever it differs from $r$. {}",
            soft::standing(against_best, now.after.best_candidate)
        ),
    };
    Scene::new(text!("Codeword {index}"))
        .pane(this.with_candidate(this.strip(), index, word).titled(this.title()))
        .pane(list(this, now.after, index + 1, index))
        .facts([CANDIDATE.at(index).fact(this.block.word(word)), this.cost(index, word)])
        .why(why)
        .line(1)
}
