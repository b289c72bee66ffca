//! Codewords that are sent one after another.

use std::sync::Arc;

use itertools::Itertools;

use super::{METHOD, spelled};
use crate::algebra::Element;
use crate::codes::Bits;
use crate::explain::doubt;
use crate::notation::Alphabet;
use crate::scene::{Cell, Name, Op, Pane, Quantity, Scene, Strip, Table, Tone, Value};
use crate::text::{Text, capitalised, counted, listed};
use crate::timeline::{Argument, Cancellable, Child, Narration, Outcome, Recorder, Stage, Step};

const ARRIVED: Name = Name::of("arrived");
const MENDED: Name = Name::of("mended");

pub struct Batch {
    pub symbols: Alphabet,
    pub words: Vec<Word>,
    /// Whether each word ends in an even parity bit.
    pub has_parity: bool,
    pub base: usize,
    /// The message that was sent, if it is known.
    pub sent: Option<Vec<Option<Element>>>,
}

pub struct Word {
    pub arrived: Vec<Option<Element>>,
    /// The codeword and its message, unless the decoder gave up.
    pub corrected: Option<(Vec<Element>, Vec<Element>)>,
    /// Why that message is only a guess, if it is.
    pub doubt: Option<Text>,
    pub inside: Child,
}

impl Word {
    fn filled(&self) -> Vec<Element> {
        self.arrived.iter().map(|symbol| symbol.unwrap_or_default()).collect()
    }

    fn changed(&self) -> Vec<usize> {
        let codeword = self.corrected.iter().flat_map(|(codeword, _)| codeword);
        codeword.zip(&self.arrived).positions(|(&sent, &arrived)| Some(sent) != arrived).collect()
    }
}

impl Batch {
    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        out.method(&METHOD).reason(Stage::Words, self, reason).reason(Stage::Message, self, reason);
        out.narrate(
            0..self.words.len(),
            Narration::with_context(Stage::Words, self, |this, now| this.step(now.index)),
        )?;
        let failed =
            self.words.iter().positions(|word| word.corrected.is_none()).map(|index| index + self.base).collect_vec();
        if !failed.is_empty() {
            let cause = text!(
                "{} {} cannot be corrected",
                if failed.len() == 1 { "word" } else { "words" },
                listed(failed.iter().copied())
            );
            out.show(Stage::Message, || {
                let why = text!(
                    "The frame is not fully decoded: {cause}. The other words were decoded separately, and are \
                           not affected."
                );
                Scene::new("Failed").pane(self.table(self.words.len())).why(why).tone(Tone::Bad).line(4)
            })?;
            out.answer(Quantity::FailedWords, Value::list(failed));
            out.fail(cause);
            return Ok(());
        }
        let (codeword, message): (Vec<_>, Vec<_>) = self.words.iter().filter_map(|word| word.corrected.clone()).unzip();
        let is_wrong = self.sent.as_ref().is_some_and(|sent| !sent.iter().flatten().eq(message.iter().flatten()));
        let (length, message) = (codeword[0].len(), self.symbols.of_word(message.concat()));
        let of_word =
            |(index, word): (usize, &Word)| word.changed().into_iter().map(move |place| index * length + place);
        let positions = self.words.iter().enumerate().flat_map(of_word).map(|place| place + self.base).collect_vec();
        let outcome = match positions.len() {
            _ if is_wrong => Outcome::Miscorrected,
            0 => Outcome::Clean,
            _ => Outcome::Corrected,
        };
        let verdict = if is_wrong {
            "This is not the message that was sent."
        } else {
            "The frame's message is their messages, \
                joined in order."
        };
        out.show(Stage::Message, || {
            Scene::new(capitalised(outcome.name()))
                .pane(self.table(self.words.len()))
                .fact(Name::of("message").fact(message.clone()).from([MENDED]))
                .why(text!(
                    "Every word is now a codeword, with {} changed in all. {verdict}",
                    counted(positions.len(), "symbol")
                ))
                .tone(if is_wrong { Tone::Bad } else { Tone::Good })
                .line(4)
        })?;
        out.answer(Quantity::Positions, Value::list(positions));
        out.answer(Quantity::Codeword, self.symbols.of_word(codeword.concat()));
        out.answer(Quantity::Message, message);
        out.report.outcome = outcome;
        match self.words.iter().zip(self.base..).find_map(|(word, number)| Some((number, word.doubt.as_ref()?))) {
            Some((number, reason)) => doubt::overrule(out, text!("in word {number}, {reason}")),
            None => Ok(()),
        }
    }

    /// Bits are shown in hex, as pagers' words are written.
    fn cell(&self, name: Name, word: &[Element]) -> Cell {
        match self.symbols.field.size() == 2 && word.len().is_multiple_of(8) {
            true => Cell::text(spelled(&Bits::of_word(word))).named(name),
            false => name.cell(self.symbols.of_word(word)),
        }
    }

    /// A table of the first few words.
    fn table(self: &Arc<Self>, count: usize) -> Pane {
        let this = self.clone();
        let columns = columns![
            ("word", self.words.len()),
            ("arrived", ""),
            ("corrected", "cannot be corrected"),
            ("changed at", "")
        ];
        let row = move |index: usize| {
            let (word, number) = (&this.words[index], index + this.base);
            let corrected = word.corrected.as_ref().map(|(codeword, _)| this.cell(MENDED.sub(number), codeword));
            let changed =
                Cell::text(word.changed().iter().map(|place| place + this.base).join(", ")).tone(Tone::Marked);
            let corrected = corrected.unwrap_or_else(|| Cell::text("cannot be corrected").tone(Tone::Bad));
            vec![Cell::text(number), this.cell(ARRIVED.sub(number), &word.filled()), corrected, changed]
        };
        Table::tableau(&columns, count, row).growing_to(self.words.len()).titled("The words of the frame")
    }

    fn step(self: &Arc<Self>, index: usize) -> Step {
        let (word, number, a) = (&self.words[index], index + self.base, &self.symbols);
        let arrived = ARRIVED.sub(number).fact(a.of_word(word.filled())).quiet();
        let mut strip = Strip::new("place", self.base as i64, word.arrived.len());
        let rows =
            [(ARRIVED, Some(word.filled()), Tone::Bad), (MENDED, word.corrected.clone().map(|it| it.0), Tone::Good)];
        for (name, symbols, tone) in rows {
            let (a, changed) = (a.clone(), word.changed());
            strip = strip.row(name.symbol(), a.widest(), move |place| match &symbols {
                Some(symbols) => name.sub(number).cell(a.of(symbols[place])).tone_if(changed.contains(&place), tone),
                None => Cell::pending(),
            });
        }
        let mut facts = vec![arrived.clone()];
        if let Some((codeword, _)) = &word.corrected {
            let corrected = MENDED.sub(number).fact(a.of_word(&codeword[..])).from([arrived.name]).quiet();
            let working = Op::Distance.of([arrived.known(), corrected.known()]);
            let errors = working.evaluate().map(|count| Name::of("errors").sub(number).fact(count).by(working));
            facts.extend([corrected].into_iter().chain(errors));
        }
        let why: Text = match (&word.corrected, word.changed().len(), self.has_parity) {
            (None, _, true) => "Counting the parity bit, no codeword is within two bits of this word. Step in to see \
                                how the first 31 bits are decoded."
                .into(),
            (None, ..) => "The decoder fails on this word, and the other words cannot help. Step in to see where it \
                           fails."
                .into(),
            (_, 0, _) => "It is a codeword as it stands, so nothing is changed.".into(),
            (_, count, _) => text!("Its decoder changes {}. Step in to see how.", counted(count, "symbol")),
        };
        Scene::new(text!("Word {number}"))
            .pane(self.table(index + 1))
            .pane(strip.focused(word.changed().first().copied().unwrap_or(0)).titled("This word"))
            .facts(facts)
            .why(why)
            .line(4)
            .child(word.inside.clone())
    }
}

fn reason(batch: &Arc<Batch>) -> Argument {
    let argument = Argument::new("Why each word stands alone").line(
        "Each word has its own checks",
        [],
        "So each word is decoded separately, and a burst damages only the words that it touches. There is no \
         interleaver to spread the burst out.",
    );
    match batch.has_parity {
        false => argument,
        true => argument.line(
            "The parity bit raises the distance from 5 to 6",
            [],
            "A word with three errors is then never within two bits of another codeword. So the decoder reports a \
             failure instead of miscorrecting it.",
        ),
    }
}
