//! A code that is given as a list of its words, over any letters. It need not be linear, so words are simply compared.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::Element;
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, Quantity, Scene, Strip, Table, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Argument, Cancellable, Narration, Outcome, Recorder, Stage, comes_to};

const DISTANCE: Name = Name::of("distance");

static METHOD: Method = Method {
    name: "Comparing words",
    lines: &["count the places in which two words differ", "keep the smallest count"],
    invariant: "A list of words has no structure to exploit, so every comparison has to be made.",
};

pub struct WordList {
    /// At least two, all different and of one length.
    pub words: Vec<Vec<char>>,
    /// The field whose elements the letters are, if they are digits.
    pub digits: Option<Alphabet>,
    /// The number of the first position.
    pub base: usize,
}

/// An erased letter differs from nothing.
fn differs(a: char, b: char) -> bool {
    a != b && a != '*' && b != '*'
}

fn distance(a: &[char], b: &[char]) -> usize {
    a.iter().zip(b).filter(|&(&a, &b)| differs(a, b)).count()
}

fn written(word: &[char]) -> Text {
    Text::quoted(&String::from_iter(word))
}

/// One word over another, with the places in which they differ marked.
fn compared(base: usize, rows: [(&'static str, &[char]); 2]) -> Pane {
    let marks: Arc<[bool]> = rows[0].1.iter().zip(rows[1].1).map(|(&a, &b)| differs(a, b)).collect();
    let with_row = |strip: Strip, (label, word): (&'static str, &[char])| {
        let (word, marks) = (word.to_vec(), marks.clone());
        strip.row(label, "W", move |i| Cell::text(written(&word[i..=i])).tone_if(marks[i], Tone::Bad))
    };
    rows.into_iter().fold(Strip::new("position", base as i64, marks.len()), with_row).titled("The two words")
}

fn count(name: Name, a: &[char], b: &[char]) -> Fact {
    name.fact(distance(a, b)).by(Op::Sum.of(a.iter().zip(b).map(|(&a, &b)| Expr::from(usize::from(differs(a, b))))))
}

impl WordList {
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone + use<> {
        (0..self.words.len()).array_combinations().map(|[i, j]| (i, j))
    }

    fn least_distance(&self) -> usize {
        self.pairs().map(|(i, j)| distance(&self.words[i], &self.words[j])).min().unwrap_or(0)
    }

    fn value(&self, word: &[char]) -> Value {
        match &self.digits {
            Some(a) => a.of_word(word.iter().map(|digit| Element(digit.to_digit(10).unwrap_or(0))).collect_vec()),
            None => Value::Text(word.iter().collect()),
        }
    }

    /// The distances of the pairs up to one of them.
    fn table(self: &Arc<Self>, last: (usize, usize)) -> Table {
        let (this, words, size) = (self.clone(), self.clone(), self.words.len());
        let entry = move |i: usize, j: usize| match (i, j + 1) {
            (i, j) if j <= i => Cell::default(),
            pair if pair > last => Cell::pending(),
            (i, j) => DISTANCE.pair(i + 1, j + 1).cell(distance(&this.words[i], &this.words[j])),
        };
        let labels = self.clone();
        Table::grid(
            (size - 1, size - 1),
            "00",
            move |j| written(&words.words[j + 1]),
            move |i| written(&labels.words[i]),
            entry,
        )
    }

    pub fn inspect(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        out.reason(Stage::Distance, self, |this| this.argument());
        let narration = Narration::with_context(Stage::Distance, self, |this, now| {
            let (i, j): (usize, usize) = *now.step;
            let (a, b) = (&this.words[i][..], &this.words[j][..]);
            Scene::new(text!("Compare {} with {}", written(a), written(b)))
                .pane(compared(this.base, [("first", a), ("second", b)]))
                .pane(this.table((i, j)).focused_on(i + 1, j).titled("Distances"))
                .fact(count(DISTANCE.pair(i + 1, j + 1), a, b))
                .why("The distance between two words is the number of places in which they differ.")
                .line(0)
        });
        out.method(&METHOD).narrate(self.pairs(), narration.without_history())?;
        let d = self.least_distance();
        out.show(Stage::Distance, || {
            let why = text!(
                "The minimum distance is the smallest entry of the table. So this code detects up to {}, or corrects up to {}.",
                counted(d - 1, "error"),
                (d - 1) / 2
            );
            let table = self.table((usize::MAX, 0)).titled("Distances");
            Scene::new("The minimum distance").pane(table).fact(Name::of("d").fact(d).from([DISTANCE])).why(why).line(1)
        })?;
        out.answer(Quantity::N, self.words[0].len());
        out.answer(Quantity::Distance, d);
        Ok(())
    }

    fn candidates(self: &Arc<Self>, received: &Arc<[char]>, rows: usize) -> Table {
        let (columns, received) =
            (columns![("", ""), ("codeword", written(received)), ("distance", "")], received.clone());
        let table = Table::tableau_with(&columns, rows, self, move |this, i| {
            let word = &this.words[i];
            vec![Cell::default(), Cell::text(written(word)), DISTANCE.sub(i + 1).cell(distance(word, &received))]
        });
        table.growing_to(self.words.len())
    }

    pub fn decode(self: &Arc<Self>, out: &mut Recorder, received: &Arc<[char]>) -> Cancellable<()> {
        for stage in [Stage::Search, Stage::Codeword] {
            out.reason(stage, self, |this| this.argument());
        }
        let narration =
            Narration::with_context(Stage::Search, &(self.clone(), received.clone()), |(this, received), now| {
                let word = &this.words[now.index];
                Scene::new(text!("Try {}", written(word)))
                    .pane(compared(this.base, [("received", received), ("codeword", word)]))
                    .pane(this.candidates(received, now.index + 1).titled("Codewords"))
                    .fact(count(DISTANCE.sub(now.index + 1), received, word))
                    .why("Each place in which they differ would have to be an error.")
                    .line(0)
            });
        out.method(&METHOD).narrate(0..self.words.len(), narration)?;
        let nearest = (0..self.words.len()).min_set_by_key(|&i| distance(&self.words[i], received));
        let word = &self.words[nearest[0]];
        let positions = word.iter().zip(&**received).positions(|(a, b)| a != b).map(|i| i + self.base).collect_vec();
        let tie = (nearest.len() > 1)
            .then(|| text!("{} codewords are equally near, so the first of them is a guess", nearest.len()));
        out.show(Stage::Codeword, || {
            let why = tie
                .clone()
                .map_or("This codeword needs the fewest errors, so it is the most likely.".into(), |tie| tie + ".");
            Scene::new("The nearest codeword")
                .pane(compared(self.base, [("received", received), ("codeword", word)]))
                .pane(self.candidates(received, self.words.len()).focused(nearest[0]).titled("Codewords"))
                .fact(Quantity::Codeword.fact().fact(self.value(word)).from([DISTANCE]))
                .why(why)
                .line(1)
        })?;
        out.report.outcome = if positions.is_empty() { Outcome::Clean } else { Outcome::Corrected };
        out.answer(Quantity::Positions, Value::list(positions));
        out.answer(Quantity::Codeword, self.value(word));
        tie.into_iter().for_each(|tie| out.doubt(tie));
        Ok(())
    }

    fn argument(&self) -> Argument {
        let d = self.least_distance();
        Argument::new("Why the smallest distance matters")
            .line(
                "It takes at least $d$ errors to turn one codeword into another",
                [],
                "Each error changes one place. So fewer errors always give a word that is not in the list, and are noticed.",
            )
            .line(
                "With fewer than $d/2$ errors, the word that was sent is still the nearest",
                [comes_to(Op::Floor.of([Value::from(d).called("d") - 1, 2.into()]), (d - 1) / 2).captioned("errors corrected")],
                "If another codeword were as near, the two codewords would be less than $d$ apart.",
            )
    }
}
