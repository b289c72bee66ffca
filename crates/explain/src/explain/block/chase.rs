//! Chase's decoder: a hard decoder, tried on the signs with the weakest bits flipped.

use std::sync::Arc;

use itertools::Itertools;

use super::reasons::nearness;
use super::soft::{self, CANDIDATE, COST};
use super::{Attempt, DecoderScript, Decoding, Found, Prepared, decode, interpolation, table};
use crate::codes::{Received, limits};
use crate::engine::best_candidate::BestCandidate;
use crate::engine::{Chase, Completion, Decode, Solver, weights};
use crate::explain::algebraic;
use crate::model::Block;
use crate::scene::{Cell, Method, Name, Pane, Scene, Table, Tone, Value};
use crate::text::counted;
use crate::timeline::{Child, Moment, Narration, Recorder, Stage, Step};

const WEAKEST: Name = Name::of("weakest");
const TEST: Name = Name::of("y");

static METHOD: Method = Method {
    name: "Chase's decoder",
    lines: &[
        "find the $d/2$ least reliable bits, rounding down",
        "flip each subset of them, and give each word $y$ to a hard decoder",
        "use the LLRs $L$ to find the cost of each codeword found",
        "keep the codeword that costs least",
    ],
    invariant: "Errors are most likely in the least reliable bits. One trial removes all the errors in those bits, so \
        the hard decoder has to correct only the rest.",
};

pub fn prepare(block: &Block) -> Prepared {
    let code = &block.code;
    if code.field().characteristic() != 2 {
        return Err("it flips bits, so it needs GF(2) or GF(2^m)".into());
    }
    let checks = code.checks().map(|checks| checks.count());
    let distance = weights::distance(code).or(checks.map(|checks| checks + 1)).ok_or(
        "its minimum distance would take too long to \
            compute",
    )?;
    let trials = limits::SEARCH.check_power(2, distance / 2)?;
    limits::SEARCH.check(trials.saturating_mul(code.n() * (code.n() - code.k()).max(64)))?;
    let hard = match checks {
        Some(checks) if checks / 2 >= (distance - 1) / 2 => {
            algebraic::prepare(block, Solver::Euclid, Completion::Forney)
        }
        _ if code.is_reed_solomon() => interpolation::gao::prepare(block),
        _ => table::prepare(block, true),
    }?;
    Ok(DecoderScript::new(move |out, this| {
        let chase = Chase::new(&this.block.code, &this.received, distance / 2, hard.silent(&this.block))?;
        let about = (this.clone(), chase, distance);
        out.reason(Stage::Weakest, &about, nearness::trials).reason(Stage::Trials, &about, nearness::trials);
        let (_, chase, _) = about;
        out.method(&METHOD).show(Stage::Weakest, || weakest(this, &chase, distance))?;
        tell(out, this, chase, &hard)
    })
    .with_reason(&[Stage::Codeword], nearness::least_cost))
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, chase: Chase, hard: &DecoderScript) -> Attempt {
    let hard = hard.clone();
    let narration = Narration::with_context(Stage::Trials, this, move |this, now| trial(this, &hard, &now))
        .event("nearer", |step, _| step.found.as_ref().is_some_and(|found| found.1.is_lt()))
        .numbering(&[TEST.key, CANDIDATE.key, COST.key]);
    let chase = out.run(chase, narration.without_history())?;
    let (cheapest, correction) =
        (BestCandidate { is_tied: chase.is_tied, ..chase.best_candidate }, chase.clone().finish()?);
    let best = cheapest.best.map_or(0, |best| best.0);
    out.show(Stage::Codeword, || this.choice(&correction, cheapest, list(this, &chase, usize::MAX, best)).line(3))?;
    let sure = "This codeword has the lowest cost of those that the trials found. It is usually the most likely \
        codeword, but the trials can miss one with a lower cost.";
    Ok(Found { doubt: soft::doubt(cheapest, sure), ..correction.into() })
}

fn positions(this: &Decoding, bits: impl Iterator<Item = usize>) -> Value {
    Value::list(bits.map(|bit| this.bit_position(bit)).sorted())
}

fn weakest(this: &Arc<Decoding>, chase: &Chase, distance: usize) -> Scene {
    let bits = chase.weakest();
    let places = bits.iter().map(|bit| this.block.place(bit / this.received.width())).collect_vec();
    let focus = places.first().copied().unwrap_or(0);
    let mark = move |place| {
        if places.contains(&place) { Cell::text("?").tone(Tone::Marked).named(WEAKEST) } else { Cell::default() }
    };
    let found = WEAKEST.fact(positions(this, bits.iter().copied())).from(this.ratios().map(|ratios| ratios.name));
    Scene::new("The least sure bits")
        .pane(this.strip().row("weakest", "?", mark).focused(focus).titled(this.title()))
        .pane(list(this, chase, 0, 0))
        .fact(found.note("the bits whose $L$ is nearest to 0"))
        .why(text!(
            "The code has distance {distance}, so a hard decoder corrects {}. To correct more, we pick the {} whose \
             LLR $L$ is nearest to 0. Flipping each or leaving it alone gives {} to try.",
            counted((distance - 1) / 2, "error"),
            counted(bits.len(), "bit"),
            counted(1usize << bits.len(), "word")
        ))
}

fn list(this: &Arc<Decoding>, chase: &Chase, rows: usize, focus: usize) -> Pane {
    let (trials, total) = (chase.clone(), 1usize << chase.weakest().len());
    let columns = columns![
        ("number", total),
        ("flipped", positions(this, chase.flipped(total - 1)).to_string()),
        ("decodes to", this.block.symbols.widest_word(this.block.code.n())),
        ("cost", "00.000"),
        ("", "cheapest"),
    ];
    let table = Table::tableau_with(&columns, rows.min(total), this, move |this, row| {
        let [word, cost] = match trials.candidate(row) {
            Some(word) => {
                [CANDIDATE.at(row).cell(this.block.word(&word)), COST.at(row).cell(this.received.cost(&word))]
            }
            None => [Cell::text("nothing").tone(Tone::Faint), Cell::default()],
        };
        let flipped = Cell::text(positions(this, trials.flipped(row)).to_string()).named(TEST.at(row));
        vec![Cell::text(row), flipped, word, cost, soft::mark(row, trials.best_candidate)]
    });
    table.focused(focus).growing_to(total).titled("Trials")
}

fn trial(this: &Arc<Decoding>, hard: &DecoderScript, now: &Moment<Chase>) -> Step {
    let (index, word) = (now.step.index, now.after.test_word(now.step.index));
    let flipped = positions(this, now.after.flipped(index)).to_string();
    let tried = match index {
        0 => text!("The first word $y$ is $r$ itself."),
        _ if this.received.width() == 1 => text!("The word $y$ is $r$, flipped at {flipped}."),
        _ => text!("The word $y$ is $r$, flipped at bit {flipped} (numbered as in $L$)."),
    };
    let mut facts = vec![TEST.at(index).fact(this.block.word(&word)).from([this.words.received, WEAKEST])];
    let mut strip = this.with_word(this.strip(), TEST.at(index), &word);

    let why = match &now.step.found {
        None => text!("{tried} The hard decoder finds no codeword near it, so this trial gives nothing."),
        Some((found, order)) => {
            strip = this.with_candidate(strip, index, found);
            facts.push(
                CANDIDATE.at(index).fact(this.block.word(found)).from([TEST.at(index)]).note("by the hard decoder"),
            );
            facts.push(this.cost(index, found));
            let is_old = order.is_eq() && now.after.best.as_ref() == Some(found);
            let standing = if is_old {
                "An earlier trial found it too.".into()
            } else {
                soft::standing(*order, now.after.best_candidate)
            };
            text!(
                "{tried} The hard decoder finds the codeword $w$. Its cost is the sum of the magnitudes of $L$ where \
                 it differs from $r$. {standing}"
            )
        }
    };
    let decoding = Arc::new(Decoding::of(&this.block, Received::from(&word[..])));
    Scene::new(text!("Trial {index}"))
        .pane(strip.titled(this.title()))
        .pane(list(this, now.after, index + 1, index))
        .facts(facts)
        .why(why)
        .line(if now.step.found.is_some() { 2 } else { 1 })
        .child(Child::with_context("this word's hard decode", hard, move |hard, out| decode(out, &decoding, hard)))
}
