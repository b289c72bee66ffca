//! Why arrays work.

use std::sync::Arc;

use crate::algebra::Element;
use crate::codes::ArrayLine;
use crate::engine::weights::quick_distance;
use crate::model::{Array, Block};
use crate::scene::{Op, Value};
use crate::timeline::{Argument, comes_to, equal};

/// The number of errors that a code corrects, as far as that is known without a search.
fn radius(block: &Block) -> usize {
    (quick_distance(&block.code).unwrap_or(block.code.designed_distance()) - 1) / 2
}

pub fn decoding(code: &Arc<Array>) -> Argument {
    if code.whole.is_interleaving() { spreading(code) } else { taking_turns(code) }
}

fn spreading(code: &Arc<Array>) -> Argument {
    let (depth, t) = (code.whole.width(), radius(&code.columns));
    let [deep, corrected] = [(depth, "I"), (t, "t")].map(|(value, name)| Value::from(value).called(name));
    let burst = (0..code.whole.n()).map(|place| Element::from((1..=depth * t).contains(&place))).collect::<Vec<_>>();
    let share = Op::Weight.of([code.line_of(&burst, ArrayLine::Column(0)).called("share")]);
    Argument::new("Why interleaving corrects bursts")
        .about(code.pattern(burst).titled("A burst, dealt out"))
        .line(
            "The symbols of one word are $I$ positions apart in the frame.",
            [comes_to(deep.clone() * Value::from(code.whole.height()).called("length"), code.whole.n())],
            text!("The depth is $I = {depth}$. That many words take turns, and each sends one symbol in its turn."),
        )
        .line(
            "So a burst of $It$ symbols puts at most $t$ errors in each word.",
            [equal(corrected.clone(), share)],
            "Any $I$ consecutive symbols include exactly one symbol of each word. The burst shown consists of $t$ such \
             groups.",
        )
        .line(
            "Each word corrects $t$ errors, so the whole burst is corrected.",
            [comes_to(deep * corrected, depth * t)],
            "The rate is unchanged. The price is delay, since no word is complete until nearly all of the frame has \
             arrived.",
        )
}

fn taking_turns(code: &Arc<Array>) -> Argument {
    let (across, down) = (radius(code.across()), radius(&code.columns));
    let [in_row, in_column] = [(across, "t_1"), (down, "t_2")].map(|(t, name)| Value::from(t).called(name) + 1);
    Argument::new("Why rows and columns take turns")
        .line(
            "A row stays wrong only if it has $t_1 + 1$ errors or more.",
            [comes_to(in_row.clone(), across + 1)],
            "The row decoder corrects $t_1$ errors. If there are more, it gives up or miscorrects, but this affects no \
             other row.",
        )
        .line(
            "A column then stays wrong only if at least $t_2 + 1$ rows are wrong.",
            [comes_to(in_column.clone(), down + 1)],
            "A column contains one symbol of each row, so even a very bad row puts at most one error in each column.",
        )
        .line(
            "So one round corrects any pattern with fewer errors than their product.",
            [comes_to(in_row * in_column, (across + 1) * (down + 1))],
            "Most patterns with more errors are corrected too, because correcting a row removes errors from the \
             columns, and the other way round.",
        )
}

pub fn encoding(code: &Arc<Array>) -> Argument {
    if code.whole.is_interleaving() {
        return spreading(code);
    }
    let (rows, last) = (code.across(), code.whole.height() - 1);
    let ones = vec![Element::ONE; code.whole.k()];
    let array = code.whole.encode(&ones);
    let row: Vec<Element> = code.whole.places(ArrayLine::Row(last)).iter().map(|&place| array[place]).collect();
    let again = rows.word(&rows.code.encode(&rows.code.message_of(&row))).called("encoded");
    let [across, down] =
        [(rows, "k_1"), (&code.columns, "k_2")].map(|(of, name)| Value::from(of.code.k()).called(name));
    Argument::new("Why the checks on checks agree")
        .line(
            "The message fills $k_2$ rows, each encoded from $k_1$ symbols.",
            [comes_to(across * down, code.whole.k())],
            "These rows are codewords because the row encoder produced them.",
        )
        .line(
            "Every column is encoded by the same linear rule.",
            [],
            "So each row of the result is a linear combination of the encoded message rows.",
        )
        .line(
            "Linear combinations of codewords are codewords, so every row is one.",
            [equal(rows.word(&row).called("last"), again)],
            "Here the last row of an array equals what the row encoder would give. Encoding the columns first would \
             produce the same array.",
        )
}
