//! An array is decoded one line at a time.

use std::sync::Arc;

use itertools::Itertools;

use super::reasons;
use crate::algebra::Element;
use crate::codes::{ArrayLine, Received};
use crate::engine::product::LineStatus;
use crate::engine::{Correction, Decode, Failure, ProductDecoder, ProductStep};
use crate::explain::block::{DecoderScript, Decoding, WordNames, decode, reason};
use crate::model::Array;
use crate::scene::{Cell, Expr, Index, Method, Name, Pane, Quantity, Scene, Strip, Tone, Value};
use crate::text::{Text, capitalised, counted, listed};
use crate::timeline::{Cancellable, Child, Moment, Narration, Outcome, Recorder, Stage, Step};

const WORDS: WordNames = WordNames::USUAL;
const BEFORE: Name = Name::of("y");
const AFTER: Name = Name::of("w");

static PRODUCT: Method = Method {
    name: "Decoding a product code",
    lines: &[
        "write the word into the array",
        "decode each row that may be wrong",
        "decode each column that may be wrong, then go back to the rows",
        "if just one row and one column fail, erase the symbol that they share",
        "stop when a round changes nothing",
    ],
    invariant: "Errors in one row all lie in different columns, so the columns can correct a row that has too many \
        errors.",
};

static INTERLEAVING: Method = Method {
    name: "Decoding interleaved words",
    lines: &[
        "split the frame into words, giving one symbol to each in \
        turn",
        "decode each word by itself",
        "put the frame together again",
    ],
    invariant: "Neighbouring symbols of the frame belong to different words, so a burst is spread evenly over the \
        words.",
};

/// One frame to decode.
pub struct ReceivedArray {
    pub code: Arc<Array>,
    /// For the rows, and for the columns.
    pub decoders: [DecoderScript; 2],
    pub received: Received,
    pub sent: Option<Vec<Element>>,
}

impl ReceivedArray {
    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        let code = &self.code;
        let (rows, columns) = (self.decoders[0].silent(code.across()), self.decoders[1].silent(&code.columns));
        let sweeps = ProductDecoder::new(&code.whole, &self.received, rows, columns)
            .expect("the word was checked as it was read");
        let (method, stage) =
            if code.whole.is_interleaving() { (&INTERLEAVING, Stage::Words) } else { (&PRODUCT, Stage::Lines) };
        for stage in [Stage::Start, stage, Stage::Codeword, Stage::Failed] {
            out.reason(stage, code, reasons::decoding);
        }
        out.method(method).show(Stage::Start, || self.start(&sweeps))?;
        let narration = Narration::with_context(stage, self, |this, now| this.step(&now))
            .grouped(|sweeps: &ProductDecoder, step| 2 * sweeps.round() + usize::from(is_column(step)))
            .landmark("failure", |step| matches!(step, ProductStep::Line { result: Err(_), .. }))
            .ordered(|step, _, key, index| match index {
                Index::Sub(i) if [BEFORE.key, AFTER.key].contains(&key) => Some(step as i64 + 1 >= i),
                _ => None,
            });
        let done = out.run(sweeps, narration.without_history().with_few_checkpoints())?;
        let last = method.lines.len() - 1;
        match done.clone().finish() {
            Ok(correction) => self.succeed(out, &done, &correction, last),
            Err(_) => self.fail(out, &done, last),
        }
    }

    /// The array at this step. The current row or column shows the named fact.
    fn pane(self: &Arc<Self>, sweeps: &ProductDecoder, in_hand: Option<(ArrayLine, Name)>) -> Pane {
        let (this, now, states) = (self.clone(), sweeps.clone(), sweeps.clone());
        let cell = move |place: usize| {
            let symbol = now.array()[place];
            let (cell, is_changed) = (this.code.symbol(symbol), symbol != this.received.get(place));
            let cell = match in_hand.filter(|&(line, _)| this.code.is_on(line, place)) {
                Some((_, name)) => cell.named(name).tone(Tone::Active),
                None if is_changed => cell,
                None => cell.named(WORDS.received.at(place + this.code.base())),
            };
            cell.tone_if(is_changed && symbol.is_some(), Tone::Good)
        };
        let margin = move |line| match states.status(line) {
            LineStatus::Unchecked => Cell::pending(),
            LineStatus::Codeword => Cell::text("=").tone(Tone::Good),
            LineStatus::Failed => Cell::text("×").tone(Tone::Bad),
        };
        let places = in_hand.map(|(line, _)| self.code.whole.places(line)).unwrap_or_default();
        let changed = places.iter().filter(|&&place| sweeps.array()[place] != self.received.get(place)).min();
        let focus = changed.or(places.iter().min()).copied().unwrap_or(0);
        let (this, now) = (self.clone(), sweeps.clone());
        let is_wrong = move |row, column| {
            this.code.place_of(row, column).is_some_and(|place| this.is_wrong(place, now.array()[place]))
        };
        self.code.table(focus, cell, margin).with_truth(is_wrong).titled(self.code.title()).detailed("= holds, × fails")
    }

    /// Whether a symbol differs from the one that was sent, if that is known.
    fn is_wrong(&self, place: usize, symbol: Option<Element>) -> bool {
        self.sent.as_ref().zip(symbol).is_some_and(|(sent, symbol)| sent[place] != symbol)
    }

    fn strip(self: &Arc<Self>, in_hand: Option<ArrayLine>) -> Strip {
        let this = self.clone();
        self.code.with_word(self.code.strip(), WORDS.received, move |place| {
            let is_in_hand = in_hand.is_some_and(|line| this.code.is_on(line, place));
            this.code.symbol(this.received.get(place)).tone_if(is_in_hand, Tone::Active)
        })
    }

    /// A scene with the array, the frame, and on request the errors that remain.
    fn scene(self: &Arc<Self>, title: impl Into<Text>, sweeps: &ProductDecoder, array: Pane, strip: Strip) -> Scene {
        let this = self.clone();
        let is_wrong = move |row, place| row == 1 && this.is_wrong(place, this.received.get(place));
        let frame = self.code.frame(strip).with_table(|table| table.with_truth(is_wrong));
        let scene = match self.code.whole.is_interleaving() {
            true => Scene::new(title).pane(frame).pane(array),
            false => Scene::new(title).pane(array).extra(frame),
        };
        let (this, now) = (self.clone(), sweeps.clone());
        scene.truth(self.sent.is_some(), move || {
            let symbols = now.array().iter().map(|symbol| symbol.unwrap_or_default()).collect_vec();
            let error = this.code.whole.field().sub_words(&symbols, this.sent.as_deref().unwrap_or_default());
            this.code.pattern(error).titled("The errors that are really left")
        })
    }

    fn start(self: &Arc<Self>, sweeps: &ProductDecoder) -> Scene {
        let why = match &self.code.rows {
            Some(rows) => text!(
                "Every row was sent as a codeword of {}, and every column as a codeword of {}. The two decoders take \
                 turns, and each corrects errors that the other could not.",
                rows.name,
                self.code.columns.name
            ),
            None => text!(
                "The frame holds {} of {}, which take turns to send one symbol. When we separate the words again, each \
                 word gets only a small part of any burst.",
                counted(self.code.whole.width(), "codeword"),
                self.code.columns.name
            ),
        };
        let word = WORDS.received.fact(self.code.word(self.received.symbols())).quiet();
        self.scene("The problem", sweeps, self.pane(sweeps, None), self.strip(None)).fact(word).why(why)
    }

    fn step(self: &Arc<Self>, now: &Moment<ProductDecoder>) -> Step {
        let (line, word, result) = match now.step {
            ProductStep::Line { line, word, result } => (*line, word, result),
            ProductStep::Crossing { row, column } => return self.crossing(now.after, *row, *column).into(),
        };
        let (code, block) = (&self.code, self.code.block(line));
        let (before, after) = (BEFORE.sub(now.index + 1), AFTER.sub(now.index + 1));
        let codeword = result.as_ref().ok().and_then(|found| found.codeword.as_ref());
        let mut facts = vec![before.fact(block.word(word.symbols())).note(match word.erased().len() {
            0 => code.called(line),
            erased => format!("{}, with 0 for {}", code.called(line), counted(erased, "erasure")),
        })];
        facts.extend(codeword.map(|found| after.fact(block.word(found)).from([before]).note("by its decoder")));

        let title = match now.after.round() {
            _ if code.whole.is_interleaving() => capitalised(&code.called(line)),
            round => format!("Round {round}, {}", code.called(line)),
        };
        let array = self.pane(now.after, Some((line, if codeword.is_some() { after } else { before })));
        let strip = self.strip(Some(line)).focused(code.whole.places(line).into_iter().min().unwrap_or(0));
        let sent = self.sent.as_ref().map(|sent| code.whole.places(line).iter().map(|&place| sent[place]).collect());
        let decoding = Arc::new(Decoding { sent, ..Decoding::of(block, word.clone()) });
        let (why, decoder) =
            (self.verdict(line, &decoding, result), self.decoders[usize::from(is_column(now.step))].clone());
        self.scene(title, now.after, array, strip)
            .facts(facts)
            .why(why)
            .line(1 + usize::from(is_column(now.step) && !code.whole.is_interleaving()))
            .child(Child::new("this line's decode", move |out| decode(out, &decoding, &decoder)))
    }

    fn verdict(&self, line: ArrayLine, decoding: &Decoding, result: &Result<Correction, Failure>) -> Text {
        let others = if let ArrayLine::Row(_) = line { "columns" } else { "rows" };
        let is_alone = self.code.whole.is_interleaving();
        match result {
            Err(failure) if is_alone => {
                text!(
                    "The decoder of this word gives up: {}. The other words cannot help to correct \
                    it.",
                    reason(&decoding.block, *failure)
                )
            }
            Err(_) => text!(
                "This is not a codeword, and its decoder cannot correct it. We leave its errors for the \
                {others} to correct."
            ),
            Ok(found) if found.positions.is_empty() => "It is a codeword as it stands, so nothing is changed.".into(),
            Ok(found) => {
                let (places, base) = (self.code.whole.places(line), self.code.base());
                let changed = listed(found.positions.iter().map(|&index| places[index] + base).sorted());
                let is_wrong = decoding.sent.as_ref().is_some_and(|sent| Some(&sent[..]) != found.codeword.as_deref());
                let sequel = match (is_alone, is_wrong) {
                    (true, false) => text!("Those are the errors that fell in this word."),
                    (true, true) => text!("That gives a codeword, but not the one that was sent."),
                    (false, false) => text!("The {others} through the changed symbols will check this correction."),
                    (false, true) => text!("That is a miscorrection, which only the {others} can undo."),
                };
                let count = counted(found.positions.len(), "symbol");
                text!("Its decoder changes {count}, at {changed} in the frame. {sequel}")
            }
        }
    }

    fn crossing(self: &Arc<Self>, sweeps: &ProductDecoder, row: usize, column: usize) -> Scene {
        let place = row * self.code.whole.width() + column;
        let working = Expr::from(row) * self.code.whole.width() + (column + self.code.base());
        self.scene("The crossing", sweeps, self.pane(sweeps, None), self.strip(None).focused(place))
            .fact(Name::of("crossing").fact(place + self.code.base()).by(working).note("its position in the frame"))
            .why(text!(
                "Only {} and {} fail, and neither can locate the error alone. A wrong symbol makes both its row and \
                 its column fail, so we erase the symbol that they share and let the checks fill it in.",
                self.code.called(ArrayLine::Row(row)),
                self.code.called(ArrayLine::Column(column))
            ))
            .line(3)
    }

    fn fail(self: &Arc<Self>, out: &mut Recorder, done: &ProductDecoder, line: usize) -> Cancellable<()> {
        let (code, broken) = (&self.code, done.broken());
        let names = listed(broken.iter().map(|&line| code.called(line)));
        let cause = text!("{names} cannot be corrected");
        let lesson = match code.whole.is_interleaving() {
            true => {
                "If a burst is too long for the interleaving depth, some word gets more errors than it can \
                correct."
            }
            false => {
                "When errors fill a rectangle, each of its rows and each of its columns can have too many errors \
                to correct."
            }
        };
        out.show(Stage::Failed, || {
            let scene = self.scene("Failed", done, self.pane(done, None), self.strip(None));
            scene.why(text!("The decoder stops: {cause}. {lesson}")).tone(Tone::Bad).line(line)
        })?;
        if code.whole.is_interleaving() {
            let lost = (0..code.whole.width()).filter(|&j| done.status(ArrayLine::Column(j)) == LineStatus::Failed);
            out.answer(Quantity::FailedWords, Value::list(lost.map(|j| j + code.base())));
        }
        out.fail(cause);
        Ok(())
    }

    fn succeed(
        self: &Arc<Self>,
        out: &mut Recorder,
        done: &ProductDecoder,
        found: &Correction,
        line: usize,
    ) -> Cancellable<()> {
        let (code, codeword) = (&self.code, found.codeword.as_deref().unwrap_or_default());
        let outcome = match &self.sent {
            Some(sent) if sent != codeword => Outcome::Miscorrected,
            _ if found.positions.is_empty() => Outcome::Clean,
            _ => Outcome::Corrected,
        };
        let whole = WORDS.codeword.fact(code.word(codeword)).from([WORDS.received]).quiet();
        let error = WORDS.received.is(code.word(self.received.symbols())) - whole.known();
        let positions = Value::list(found.positions.iter().map(|place| place + code.base()));
        let results = [
            (Quantity::Positions, Name::of("positions").fact(positions).from([WORDS.error])),
            (Quantity::Values, Name::of("values").fact(code.word(&found.values())).from([WORDS.error]).quiet()),
            (Quantity::Error, WORDS.error.fact(code.word(&found.error)).by(error).quiet()),
            (Quantity::Codeword, whole),
            (Quantity::Message, WORDS.message.fact(code.word(&code.whole.message_of(codeword))).from([WORDS.codeword])),
        ];
        out.show(Stage::Codeword, || {
            let facts = [3, 2, 0, 1, 4].map(|i| results[i].1.clone());
            self.success(done, found, outcome).facts(facts).line(line)
        })?;
        for (quantity, fact) in results {
            out.answer(quantity, fact.value);
        }
        out.report.outcome = outcome;
        Ok(())
    }

    fn success(self: &Arc<Self>, done: &ProductDecoder, found: &Correction, outcome: Outcome) -> Scene {
        let (code, error, count) = (self.code.clone(), found.error.clone(), found.positions.len());
        let cell = move |place: usize| code.symbol(Some(error[place])).error_toned(error[place].is_zero());
        let strip = self.code.with_word(self.strip(None), WORDS.error, cell);
        let why = match (outcome, found.positions.iter().minmax().into_option()) {
            (Outcome::Miscorrected, _) => text!("Every line is a codeword, but this is not the array that was sent."),
            (_, None) => text!("Every line is a codeword as it stands, so nothing is changed."),
            (_, Some((first, last))) if self.code.whole.is_interleaving() => {
                let shares = found.positions.iter().counts_by(|place| place % self.code.whole.width());
                let (span, most) = (counted(last - first + 1, "symbol"), shares.into_values().max().unwrap_or(0));
                text!("The errors span {span} of the frame, but no word had more than {most} of them to correct.")
            }
            _ => text!("Every row and every column is now a codeword, and so the whole array is one."),
        };
        let title = match outcome {
            Outcome::Corrected => format!("Corrected {}", counted(count, "symbol")),
            _ => capitalised(outcome.name()),
        };
        let (strip, tone) = (strip.focused(found.positions.first().copied().unwrap_or(0)), outcome.is_success());
        self.scene(title, done, self.pane(done, None), strip).why(why).tone(if tone { Tone::Good } else { Tone::Bad })
    }
}

fn is_column(step: &ProductStep) -> bool {
    matches!(step, ProductStep::Line { line: ArrayLine::Column(_), .. })
}
