//! Decoding by the standard array (Slepian 1956, "A class of binary signaling alphabets").

use std::sync::{Arc, OnceLock};

use super::soft::CANDIDATE;
use super::table::{LEADER, doubt};
use super::{Attempt, DecoderScript, Decoding, Found, Prepared};
use crate::algebra::Element;
use crate::codes::limits;
use crate::engine::nearest::nth_message;
use crate::engine::{CosetLeader, CosetTable, Decode, SyndromeDecoder};
use crate::model::Block;
use crate::scene::{Expr, Fact, Index, Method, Name, Op, Pane, Quantity, Scene, Table, Tone};
use crate::text::{Text, counted};
use crate::timeline::{Argument, Narration, Recorder, Stage, both, comes_to, equal};

const ENTRY: Name = Name::of("entry");

/// The entries of a row that are worked out in full, and those that have a working at all.
const TOLD: usize = 2;
const WORKED: usize = 32;

static METHOD: Method = Method {
    name: "The standard array",
    lines: &[
        "write the codewords in a row, starting with 0",
        "start a row with an unused word of least weight, and add it to each codeword",
        "find $r$, and take the codeword at the top of its column",
    ],
    invariant: "Every word appears in the array exactly once, and the top of its column is a nearest codeword.",
};

pub fn prepare(block: &Block) -> Prepared {
    let words = limits::STANDARD_ARRAY.check_power(block.code.field().size(), block.code.n())?;
    let rows = CosetTable::check_size(&block.code)?;
    let cosets = OnceLock::new();
    Ok(DecoderScript::new(move |out, this| {
        let cosets = cosets.get_or_init(|| Arc::new(CosetTable::new(&this.block.code).expect("the size was checked")));
        let array = StandardArray { this: this.clone(), cosets: cosets.clone(), width: words / rows };
        tell(out, &Arc::new(array))
    }))
}

struct StandardArray {
    this: Arc<Decoding>,
    cosets: Arc<CosetTable>,
    width: usize,
}

fn tell(out: &mut Recorder, array: &Arc<StandardArray>) -> Attempt {
    let StandardArray { this, cosets, .. } = &**array;
    let correction = SyndromeDecoder::new(cosets, &this.received)?.finish()?;
    let (weights, ties) = (cosets.clone(), cosets.clone());
    let narration = Narration::with_context(Stage::Array, array, |array, now| array.coset(now.index))
        .grouped(move |_, &row| weights.weight(row).unwrap_or(0))
        .landmark("tie", move |&row| ties.leader(row).tied)
        .ordered(|row, _, key, index| match index {
            Index::At(_) if key == CANDIDATE.key => Some(true),
            Index::At(made) | Index::Pair(made, _) if key == LEADER.key || key == ENTRY.key => Some(row >= made),
            _ => None,
        });
    out.method(&METHOD).reason(Stage::Array, array, why_once).narrate(0..cosets.len(), narration.without_history())?;
    let (row, column) = array.place();
    let CosetLeader { error, weight, tied, .. } = cosets.leader(row);
    out.reason(Stage::Find, array, why_nearest).show(Stage::Find, || {
        let codeword = this.words.codeword.fact(this.block.word(&array.codeword(column))).by(array.top(column));
        let error = this.words.error.fact(this.block.word(&error)).by(array.leader(row));
        Scene::new("Find the word in the array")
            .extra(this.corrected_pane(&correction, true))
            .pane(array.pane(cosets.len(), (row, column), true))
            .facts([codeword, error].map(|fact| fact.from([this.words.received])))
            .why(text!(
                "The word {} is in row {row} and column {column}, counting from 0. It equals the codeword at the top \
                 of its column plus the coset leader at the start of its row. So we take that leader as the error.",
                this.block.word(this.received.symbols())
            ))
            .line(2)
    })?;
    out.keep_picture(|| array.pane(cosets.len(), (row, column), true));
    out.answer(Quantity::Syndrome, this.block.plain().of_word(array.syndrome(this.received.symbols())));
    Ok(Found { doubt: doubt(weight, tied, cosets.radius()), ..correction.into() })
}

impl StandardArray {
    /// The messages count up as the reader writes them.
    fn message(&self, column: usize) -> Vec<Element> {
        self.this.block.layout.arrange(&nth_message(column, self.this.block.code.k(), self.this.block.code.field()))
    }

    fn codeword(&self, column: usize) -> Vec<Element> {
        self.this.block.code.encode(&self.message(column))
    }

    fn entry(&self, row: usize, column: usize) -> Vec<Element> {
        self.this.block.code.field().add_words(&self.cosets.leader(row).error, &self.codeword(column))
    }

    fn syndrome(&self, word: &[Element]) -> Vec<Element> {
        self.cosets.parity_check.apply(word, self.this.block.code.field())
    }

    /// The row and the column of the received word.
    fn place(&self) -> (usize, usize) {
        let (Decoding { block, received, .. }, f) = (&*self.this, self.this.block.code.field());
        let row = self.cosets.row_of(&self.syndrome(received.symbols()));
        let message = block.code.message_of(&f.sub_words(received.symbols(), &self.cosets.leader(row).error));
        (
            row,
            block.layout.arrange(&message).iter().fold(0, |column, a| column * f.size() as usize + a.value() as usize),
        )
    }

    fn top(&self, column: usize) -> Expr {
        CANDIDATE.at(column).is(self.this.block.word(&self.codeword(column)))
    }

    fn leader(&self, row: usize) -> Expr {
        LEADER.at(row).is(self.this.block.word(&self.cosets.leader(row).error))
    }

    fn pane(self: &Arc<Self>, rows: usize, focus: (usize, usize), is_found: bool) -> Pane {
        let [headings, labels, array] = [(); 3].map(|()| self.clone());
        let heading = move |column| Text::from(headings.this.block.word(&headings.message(column)));
        let label = move |row| Text::from(labels.this.block.plain().of_word(labels.syndrome(&labels.entry(row, 0))));
        let entry = move |row: usize, column: usize| {
            let name = match (row, column) {
                (0, _) => CANDIDATE.at(column),
                (_, 0) => LEADER.at(row),
                _ => ENTRY.pair(row, column),
            };
            let tone = match (row, column) {
                _ if !is_found && row == focus.0 => Tone::Active,
                _ if !is_found => Tone::Plain,
                place if place == focus => Tone::Active,
                place if place == (0, focus.1) => Tone::Good,
                place if place == (focus.0, 0) => Tone::Bad,
                _ if row == focus.0 || column == focus.1 => Tone::Plain,
                _ => Tone::Faint,
            };
            name.cell(array.this.block.word(&array.entry(row, column))).tone(tone)
        };
        Table::grid(
            (rows, self.width),
            self.this.block.symbols.widest_word(self.this.block.code.n()),
            heading,
            label,
            entry,
        )
        .divided_before(1)
        .focused_on(focus.0, focus.1)
        .growing_to(self.cosets.len())
        .titled("Standard array")
        .detailed("messages above, syndromes at the left")
    }

    fn coset(self: &Arc<Self>, row: usize) -> Scene {
        let CosetLeader { error, weight, tied, .. } = self.cosets.leader(row);
        let entry = |column: usize| -> Fact {
            let word = self.this.block.word(&self.entry(row, column));
            let fact = match row {
                0 => CANDIDATE
                    .at(column)
                    .fact(word)
                    .note(text!("the codeword of {}", self.this.block.word(&self.message(column)))),
                _ => ENTRY.pair(row, column).fact(word).by(self.leader(row) + self.top(column)),
            };
            if (1..=TOLD).contains(&column) { fact } else { fact.quiet() }
        };
        let why = match (row, tied) {
            (0, _) => text!(
                "The first row lists the code's {}. These are the words that we receive when there is no error, so the \
                 coset leader of this row is 0.",
                counted(self.width, "codeword")
            ),
            (_, false) => text!(
                "Among the words not yet written, the lowest weight is {weight}. One such word becomes the leader of a \
                 new row. The row is its coset: all the words that we can receive when the leader is the error."
            ),
            (_, true) => text!(
                "Among the words not yet written, the lowest weight is {weight}. Another word in the new row has the \
                 same weight and could also be the coset leader, so decoding a word in this row is a guess."
            ),
        };
        // The received word's column is always worked, since the answer is read from it.
        let columns =
            (usize::from(row > 0)..self.width.min(WORKED)).chain(Some(self.place().1).filter(|&j| j >= WORKED));
        Scene::new(if row == 0 { text!("The codewords") } else { text!("Coset {row}") })
            .pane(self.pane(row + 1, (row, 0), false))
            .fact(LEADER.at(row).fact(self.this.block.word(&error)))
            .facts(columns.map(entry))
            .why(why)
            .line(row.min(1))
    }
}

fn why_once(array: &Arc<StandardArray>) -> Argument {
    let (this, rows) = (&array.this, array.cosets.len());
    let (row, q) = (rows.min(2) - 1, this.block.code.field().size() as usize);
    let entry = |column| ENTRY.pair(row, column).is(this.block.word(&array.entry(row, column)));
    Argument::new("Why every word is written exactly once")
        .about(array.pane(rows, (row, 1), false))
        .line(
            "Two words of one row differ by a codeword",
            [equal(array.top(1), entry(1) - array.leader(row))],
            "The leader cancels, and the difference of two codewords is a codeword. So they have the same syndrome too.",
        )
        .line(
            "So a new row shares no word with an earlier one",
            [],
            "If it did, the new leader would differ from that word by a codeword, so the leader would already be in \
             the earlier row.",
        )
        .line(
            "The rows go on until they hold all the words",
            [equal(Expr::from(q).pow(this.block.code.n() as i64), Expr::from(rows) * array.width)],
            "Each row has as many words as the code has codewords, so there is one row for each syndrome.",
        )
}

fn why_nearest(array: &Arc<StandardArray>) -> Argument {
    let (this, (row, column)) = (&array.this, array.place());
    let other = (column + 1) % array.width;
    let distance = |column| Op::Distance.of([this.word_leaf(), array.top(column)]);
    let difference = this.block.code.field().sub_words(this.received.symbols(), &array.codeword(other));
    Argument::new("Why the top of the column is nearest")
        .about(array.pane(array.cosets.len(), (row, column), true))
        .line(
            "Whichever codeword was sent, the error is in the same row as $r$",
            [comes_to(this.word_leaf() - array.top(other), this.block.word(&difference))],
            "The error is $r$ minus that codeword, and words that differ by a codeword are in the same row.",
        )
        .line(
            "The distance to that codeword is the weight of that error",
            both(distance(other), Op::Weight.of([this.block.word(&difference).into()])),
            "Two words differ at exactly the positions where their difference is not 0.",
        )
        .line(
            "The leader has the lowest weight, so it gives the nearest codeword",
            both(distance(column), Op::Weight.of([array.leader(row)])),
            "When we chose the leader, it had the lowest weight of all the unused words. Every other word in its row \
             was still unused then.",
        )
}
