//! Decoding by a table of coset leaders.

use std::sync::{Arc, OnceLock};

use super::circles::Circles;
use super::reasons::nearness;
use super::{Attempt, DecoderScript, Decoding, Found, Prepared};
use crate::algebra::Element;
use crate::engine::{CosetLeader, CosetTable, Decode, SyndromeDecoder};
use crate::model::Block;
use crate::scene::{Cell, Expr, Method, Name, Pane, Quantity, Scene, Table, Tone};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const CHECK: Name = Name::of("H");
const SYNDROME: Name = Name::of("s");
pub(super) const LEADER: Name = Name::of("leader");
/// A leader, under the letter of an error.
const PATTERN: Name = Name::shown_as(LEADER.key, "e");
const COSET: Name = Name::of("coset");

static METHOD: Method = Method {
    name: "Syndrome decoding",
    lines: &[
        "compute the syndrome $s = H·r$",
        "list error patterns by increasing weight, keeping the first for each syndrome",
        "look up $s$, and subtract its pattern from the word",
    ],
    invariant: "Two words have the same syndrome exactly when they differ by a codeword.",
};

/// A decoder that `is_bounded` fails where the leader is heavier than the code is sure to correct.
pub fn prepare(block: &Block, is_bounded: bool) -> Prepared {
    CosetTable::check_size(&block.code)?;
    let table = OnceLock::new();
    Ok(DecoderScript::new(move |out, this| {
        let table = table.get_or_init(|| Arc::new(CosetTable::new(&this.block.code).expect("the size was checked")));
        tell(out, this, table, SyndromeDecoder::new(table, &this.received)?.bounded(is_bounded))
    })
    .with_opening(|this| {
        let h = (this.block.code.n() == 7 && this.has_word()).then(|| this.block.code.parity_check().ok()).flatten()?;
        Some(Circles::of(&this.block, &h)?.pane((this.words.received, this.received.symbols()), 0, None))
    })
    .with_reason(&[Stage::Syndrome, Stage::Table], nearness::cosets))
}

/// H, with its columns under the positions that they multiply, and beside it the syndrome so far.
fn check_pane(this: &Arc<Decoding>, table: &CosetTable, known: &[Element]) -> Pane {
    let d = this.clone();
    let h = table.parity_check.clone();
    let syndrome = known.to_vec();
    let n = this.block.code.n();
    let base = this.block.layout.base;
    let entry = move |i: usize, place: usize| match syndrome.get(i) {
        _ if place < n => CHECK
            .pair(i, place)
            .cell(d.block.plain().of(h[(i, d.block.place(place))]))
            .tone_if(h[(i, d.block.place(place))].is_zero(), Tone::Faint),
        Some(&digit) => SYNDROME.sub(i + base).cell(d.block.plain().of(digit)),
        None => Cell::pending(),
    };
    let heading = move |place: usize| if place < n { Text::from(place + base) } else { "s".into() };
    let grid = Table::grid(
        (table.parity_check.height(), n + 1),
        this.block.symbols.widest(),
        heading,
        |_| Text::default(),
        entry,
    );
    grid.divided_before(n).focused_on(known.len().saturating_sub(1), n).titled("Parity checks $H$")
}

fn leaders_pane(this: &Arc<Decoding>, table: &Arc<CosetTable>, rows: usize, focus: usize) -> Pane {
    let cosets = table.clone();
    let plain = this.block.plain();
    let columns = columns![
        ("row", table.len()),
        ("syndrome", plain.widest_word(table.parity_check.height())),
        ("leader", plain.widest_word(this.block.code.n())),
        ("weight", ""),
        ("", "tied"),
    ];
    let tableau = Table::tableau_with(&columns, rows, this, move |this, row| {
        let CosetLeader { error, weight, tied, .. } = cosets.leader(row);
        let syndrome = plain.of_word(cosets.parity_check.apply(&error, &plain.field));
        vec![
            Cell::text(row),
            COSET.at(row).cell(syndrome),
            LEADER.at(row).cell(this.block.word(&error)),
            weight.into(),
            Cell::text(if tied { "tied" } else { "" }).tone(Tone::Marked),
        ]
    });
    tableau
        .focused(focus)
        .growing_to(table.len())
        .titled("Coset leaders")
        .detailed(text!("{}", counted(table.len(), "syndrome")))
}

/// The received word in the circles of a (7,4) Hamming code, after `checked` checks.
fn circles(this: &Decoding, table: &CosetTable, checked: usize) -> Option<Pane> {
    if !this.has_word() {
        return None;
    }
    let circles = Circles::of(&this.block, &table.parity_check)?;
    Some(circles.pane((this.words.received, this.received.symbols()), checked, Some(SYNDROME)))
}

/// H with its columns in the order in which the reader writes a word.
fn arranged(this: &Decoding, table: &CosetTable) -> Expr {
    CHECK.is(this.block.plain().of_matrix(&this.block.columns_as_written(&table.parity_check)))
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, table: &Arc<CosetTable>, lookup: SyndromeDecoder) -> Attempt {
    let plain = this.block.plain();
    let mut lookup = match &this.syndromes {
        Some(given) => lookup.given(given),
        None => out.method(&METHOD).run(lookup, checks(this, table))?,
    };
    let overrides = out.changeable_answer(Quantity::Syndrome, plain.of_word(&lookup.syndrome[..]));
    if let Some(overrides) = overrides.and_then(|value| value.as_poly()) {
        lookup.syndrome = overrides.padded(lookup.syndrome.len());
    }
    list_leaders(out.method(&METHOD), this, table)?;
    let (syndrome, row) = (lookup.syndrome.clone(), table.row_of(&lookup.syndrome));
    let CosetLeader { error, weight, tied, .. } = table.leader(row);
    let result = lookup.finish();
    out.show(Stage::Codeword, || {
        let why = match (weight, tied) {
            _ if result.is_err() => {
                "Every error pattern with this syndrome has more errors than the code is guaranteed to correct. So the \
                 decoder reports that it detected errors, and makes no guess."
            }
            (0, _) => {
                "The syndrome is 0, so the word is a codeword. The most likely explanation is that there was no \
                error."
            }
            (_, false) => {
                "The error must have the same syndrome as the word. Of all the patterns with this syndrome, this one \
                 has the lowest weight, so it is the most likely."
            }
            (_, true) => {
                "The error must have the same syndrome as the word. This pattern has the lowest weight possible, but \
                 another has the same weight, so the choice is a guess."
            }
        };
        let facts = [
            SYNDROME.fact(plain.of_word(&syndrome[..])),
            this.words
                .error
                .fact(this.block.word(&error))
                .by(LEADER.at(row).is(this.block.word(&error)))
                .from([SYNDROME]),
        ];
        Scene::new("Look the syndrome up")
            .aside(circles(this, table, syndrome.len()))
            .pane(result.as_ref().map_or_else(|_| this.plain_pane(None), |found| this.corrected_pane(found, false)))
            .pane(leaders_pane(this, table, table.len(), row))
            .facts(facts.into_iter().take(if result.is_ok() { 2 } else { 1 }))
            .why(why)
            .line(2)
    })?;
    let correction = result?;
    let corrected = || {
        let (circles, word) = Circles::of(&this.block, &table.parity_check).zip(correction.codeword.as_deref())?;
        Some(circles.pane((this.words.codeword, word), syndrome.len(), None))
    };
    out.show(Stage::Codeword, || {
        this.subtraction(&correction).aside(corrected()).pane(leaders_pane(this, table, table.len(), row)).line(2)
    })?;
    out.keep_picture(corrected);
    Ok(Found { doubt: doubt(weight, tied, table.radius()), ..correction.into() })
}

/// Why a codeword at this distance may not be the one that was sent.
pub fn doubt(distance: usize, tied: bool, radius: usize) -> Option<Text> {
    if tied {
        Some("It is a tie: another codeword is just as near, so this one is a guess.".into())
    } else {
        (distance > radius).then(|| {
            text!(
                "This is the nearest codeword. But the code is only guaranteed to correct {}, so this result is less \
                 certain.",
                counted(radius, "error")
            )
        })
    }
}

fn checks(this: &Arc<Decoding>, table: &Arc<CosetTable>) -> Narration<SyndromeDecoder> {
    let cosets = table.clone();
    Narration::with_context(Stage::Syndrome, this, move |d, now: Moment<SyndromeDecoder>| {
        let (i, number) = (now.index, now.index + d.block.layout.base);
        let digit: &Element = now.step;
        let row = d.block.word(cosets.parity_check.row(i)).called(math!("H_{number}"));
        let why = match (i, digit.is_zero()) {
            (0, _) => {
                "Each row of $H$ is a parity check: its product with any codeword is 0. So its product with the word \
                 depends on the error alone."
            }
            (_, true) => {
                "The word passes this check. Either the check includes no wrong symbol, or the errors that it \
                includes cancel each other."
            }
            (_, false) => {
                "The word fails this check, so there is an error in at least one position where the row is \
                not 0."
            }
        };
        Scene::new(text!("Check {number}"))
            .aside(circles(d, &cosets, i + 1))
            .pane(d.strip().titled(d.title()))
            .pane(check_pane(d, &cosets, &now.after.syndrome))
            .fact(SYNDROME.sub(number).fact(d.block.plain().of(*digit)).by(row * d.word_leaf()))
            .why(why)
    })
}

fn list_leaders(out: &mut Recorder, this: &Arc<Decoding>, table: &Arc<CosetTable>) -> Cancellable<()> {
    let (cosets, weights) = (table.clone(), table.clone());
    let narration = Narration::with_context(Stage::Table, this, move |d, now: Moment<_>| {
        let (row, plain) = (now.index, d.block.plain());
        let CosetLeader { error, weight, tied, .. } = cosets.leader(row);
        let leader = LEADER.at(row).fact(d.block.word(&error));
        let coset = COSET
            .at(row)
            .fact(plain.of_word(cosets.parity_check.apply(&error, &plain.field)))
            .by(arranged(d, &cosets) * leader.known());
        let why = match (weight, tied) {
            (0, _) => "The table pairs each syndrome with its coset leader, the error pattern of lowest weight that \
                gives it. The pattern with no errors gives the syndrome 0."
                .into(),
            (1, false) => "The syndrome of a single error is a multiple of the column of $H$ at that position.".into(),
            (_, false) => {
                text!(
                    "No pattern of lower weight has this syndrome, so this pattern of weight {weight} is the coset \
                    leader."
                )
            }
            (_, true) => text!(
                "No pattern of lower weight has this syndrome, but another pattern of weight {weight} does. This is a \
                 tie, and we keep the one found first."
            ),
        };
        let circles = Circles::of(&d.block, &cosets.parity_check);
        let pattern = circles.map(|circles| circles.pane((PATTERN.at(row), &error), 3, None).revealing());
        Scene::new(text!("Coset {row}"))
            .illustrated(pattern)
            .extra(check_pane(d, &cosets, &[]))
            .pane(leaders_pane(d, &cosets, row + 1, row))
            .facts([leader, coset])
            .why(why)
            .line(1)
    });
    let ties = table.clone();
    let narration = narration
        .grouped(move |_, &row| weights.weight(row).unwrap_or(0))
        .landmark("tie", move |&row| ties.leader(row).tied)
        .numbering(&["leader", "coset"])
        .without_history();
    out.narrate(0..table.len(), narration)
}
