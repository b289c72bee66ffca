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
        "add up the magnitudes of the LLRs $L$ whose signs disagree with it",
        "keep the codeword that costs least",
    ],
    invariant: "Disagreeing with an LLR $L$ makes a codeword less likely, by a factor that grows with the LLR's \
        magnitude. So the codeword of lowest cost is the most likely. It also has the greatest correlation with $L$.",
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
    let sure = "No other codeword has such a low cost, so this is the most likely one, even if another differs from \
        the word in fewer places.";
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
        0 => {
            "We try every codeword, starting with all zeros. Each bit where it differs from $r$ adds the magnitude of \
            the LLR $L$ to its cost. An unreliable bit adds little, and a reliable bit adds a lot."
                .into()
        }
        _ => text!(
            "The cost of this codeword is the sum of the magnitudes of $L$ where it differs from $r$. {}",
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
