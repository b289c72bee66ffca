//! Decoding by comparing the word with every codeword.

use std::cmp::Ordering;
use std::sync::Arc;

use super::reasons::nearness;
use super::{Attempt, DecoderScript, Decoding, Found, Prepared, table};
use crate::algebra::Element;

use crate::engine::nearest::nth_message;
use crate::engine::{Codewords, Comparison, Decode, NearestCodeword};
use crate::model::Block;
use crate::scene::{Cell, Method, Name, Op, Scene, Table, Tone};
use crate::text::counted;
use crate::timeline::{Moment, Narration, Recorder, Stage};

const CANDIDATE: Name = Name::of("w");
const DISTANCE: Name = Name::shown_as("d", "dist");

static METHOD: Method = Method {
    name: "Nearest codeword",
    lines: &[
        "encode each message in turn",
        "count the places where it differs from the word",
        "keep the codeword with the fewest differences",
    ],
    invariant: "When errors are rare and independent, the nearest codeword is the likeliest.",
};

pub fn prepare(block: &Block) -> Prepared {
    let codewords = Codewords::new(&block.code)?;
    Ok(DecoderScript::new(move |out, this| tell(out, this, NearestCodeword::new(&codewords, &this.received)?))
        .with_reason(&[Stage::Search], nearness::fewest_errors))
}

fn codeword(this: &Decoding, index: usize) -> (Vec<Element>, Vec<Element>) {
    let message = nth_message(index, this.block.code.k(), this.block.code.field());
    (this.block.code.encode(&message), message)
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, search: NearestCodeword) -> Attempt {
    let narration = Narration::with_context(Stage::Search, this, |this, now| scene(this, &now))
        .grouped(|search: &NearestCodeword, step| {
            step.index.max(1).ilog2() as usize * 64 + search.best.map_or(0, |best| best.1) % 64
        })
        .event("nearer", |step, _| step.against_best.is_lt())
        .event("tie", |step, _| step.against_best.is_eq())
        .numbering(&["w", "d"]);
    let search = out.method(&METHOD).run(search, narration.without_history())?;
    let (best, distance) = search.best.unwrap_or_default();
    let radius = search.lightest.saturating_sub(1 + this.received.erased().len()) / 2;
    let doubt = table::doubt(distance, search.ties > 1, radius);
    let correction = search.finish()?;
    out.show(Stage::Codeword, || {
        let word = this.block.word(correction.codeword.as_deref().unwrap_or_default());
        let nearest = this.words.codeword.fact(word.clone()).by(CANDIDATE.at(best).is(word));
        let mut scene = this.difference(&correction).pane(list(this, best + 1, best).titled("Codewords")).line(2);
        scene.facts.insert(0, nearest.note(text!("at distance {distance}")));
        scene
    })?;
    Ok(Found { doubt, ..correction.into() })
}

fn list(this: &Arc<Decoding>, rows: usize, best: usize) -> Table {
    let a = &this.block.symbols;
    let total = (a.field.size() as usize).pow(this.block.code.k() as u32);
    let columns = columns![
        ("number", total),
        ("message", a.widest_word(this.block.code.k())),
        ("codeword", a.widest_word(this.block.code.n())),
        ("distance", ""),
        ("", "nearest"),
    ];
    let table = Table::tableau_with(&columns, rows, this, move |this, row| {
        let (word, message) = codeword(this, row);
        let mark =
            if row == best { Cell::text("nearest").tone(Tone::Good).named(DISTANCE.at(row)) } else { Cell::default() };
        vec![
            Cell::text(row),
            this.block.word(&message).into(),
            CANDIDATE.at(row).cell(this.block.word(&word)),
            DISTANCE.at(row).cell(this.received.distance(&word)),
            mark,
        ]
    });
    table.growing_to(total)
}

fn scene(this: &Arc<Decoding>, now: &Moment<NearestCodeword>) -> Scene {
    let Comparison { index, distance, against_best, .. } = *now.step;
    let (best, least) = now.after.best.unwrap_or_default();
    let candidate = CANDIDATE.at(index).fact(this.block.word(&now.after.codewords.word));
    let measured = if this.received.erased().is_empty() {
        DISTANCE.at(index).fact(distance).by(Op::Distance.of([this.word_leaf(), candidate.known()]))
    } else {
        DISTANCE.at(index).fact(distance).from([this.words.received, candidate.name]).note("erased places aside")
    };
    let why = match against_best {
        _ if index == 0 => {
            "The simplest decoder tries every codeword, and counts the places where it differs from the \
            received word. The first codeword is all zeros."
                .into()
        }
        Ordering::Less => {
            text!("This codeword differs in only {}, so it is the nearest so far.", counted(distance, "place"))
        }
        Ordering::Equal => text!("This codeword ties with codeword {best}, which we keep because it came first."),
        Ordering::Greater => text!("Codeword {best}, at distance {least}, is still the nearest."),
    };
    Scene::new(text!("Codeword {index}"))
        .pane(this.strip().titled(this.title()))
        .pane(list(this, index + 1, best).titled("Codewords"))
        .facts([candidate, measured])
        .why(why)
        .line(1)
}
