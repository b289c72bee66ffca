//! An array is filled one line at a time.

use std::sync::Arc;

use super::reasons;
use crate::algebra::Element;
use crate::codes::ArrayLine;
use crate::explain::block::encode::{EncoderCircuit, encode};
use crate::model::Array;
use crate::scene::{Cell, Method, Name, Quantity, Scene, Table, Tone};
use crate::text::{Text, capitalised};
use crate::timeline::{Cancellable, Child, Narration, Recorder, Stage, Step};

const MESSAGE: Name = Name::of("m");
const CODEWORD: Name = Name::of("c");
const PART: Name = Name::of("u");
const LINE: Name = Name::of("w");

static METHOD: Method = Method {
    name: "Filling an array",
    lines: &["write the message into an array", "encode each line", "send the array"],
    invariant: "An encoded row or column is a codeword, and so is any sum of such rows or of such columns.",
};

struct ArrayEncoding {
    code: Arc<Array>,
    message: Vec<Element>,
    /// The message with its rows encoded.
    widened: Vec<Element>,
    codeword: Vec<Element>,
}

pub fn tell_encoding(out: &mut Recorder, code: &Arc<Array>, message: &[Element]) -> Cancellable<()> {
    let (widened, codeword) = (code.whole.encode_rows(message), code.whole.encode(message));
    let this = Arc::new(ArrayEncoding { code: code.clone(), message: message.to_vec(), widened, codeword });
    for stage in [Stage::Start, Stage::Lines, Stage::Codeword] {
        out.reason(stage, code, reasons::encoding);
    }
    out.method(&METHOD).show(Stage::Start, || this.start())?;
    let rows = if code.whole.is_interleaving() { 0 } else { code.columns.code.k() };
    let lines = (0..rows).map(ArrayLine::Row).chain((0..code.whole.width()).map(ArrayLine::Column));
    out.narrate(
        lines,
        Narration::with_context(Stage::Lines, &this, |this, now| this.step(*now.step, now.index + 1)).without_history(),
    )?;
    out.show(Stage::Codeword, || this.frame())?;
    out.answer(Quantity::Codeword, code.word(&this.codeword));
    Ok(())
}

impl ArrayEncoding {
    /// The array once a line is done: whole columns of the codeword, whole rows, and the rest of the message.
    fn table(self: &Arc<Self>, done: Option<(ArrayLine, Name)>) -> Table {
        let (this, width, narrow) = (self.clone(), self.code.whole.width(), self.code.whole.message_width());
        let (rows, columns) = match done {
            None => (0, 0),
            Some((ArrayLine::Row(i), _)) => (i + 1, 0),
            Some((ArrayLine::Column(j), _)) => (self.code.whole.height(), j + 1),
        };
        let cell = move |place: usize| {
            let (i, j) = (place / width, place % width);
            let symbol = match () {
                _ if j < columns => this.codeword.get(place),
                _ if i < rows => this.widened.get(place),
                _ if j < narrow => this.message.get(i * narrow + j),
                _ => None,
            };
            let cell = symbol.map_or_else(Cell::pending, |&symbol| this.code.symbol(Some(symbol)));
            match done.filter(|&(line, _)| this.code.is_on(line, place)) {
                Some((_, name)) => cell.named(name).tone(Tone::Active),
                None => cell,
            }
        };
        let focus = done.and_then(|(line, _)| self.code.whole.places(line).into_iter().min());
        self.code.table(focus.unwrap_or(0), cell, |_| Cell::default())
    }

    fn start(self: &Arc<Self>) -> Scene {
        let why = match self.code.whole.is_interleaving() {
            true => text!(
                "The message is split into {} words, by giving one symbol to each word in \
                turn.",
                self.code.whole.width()
            ),
            false => text!("The message is written into rows of {} symbols.", self.code.whole.message_width()),
        };
        Scene::new("The message")
            .pane(self.table(None).titled(self.code.title()))
            .fact(MESSAGE.fact(self.code.word(&self.message)))
            .why(why + " The dots mark the places that encoding will fill.")
    }

    fn step(self: &Arc<Self>, line: ArrayLine, number: usize) -> Step {
        let (code, block) = (&self.code, self.code.block(line).clone());
        let array = if let ArrayLine::Row(_) = line { &self.widened } else { &self.codeword };
        let part =
            block.code.message_of(&code.whole.places(line).iter().map(|&place| array[place]).collect::<Vec<_>>());
        let why: Text = match line {
            ArrayLine::Column(_) if !code.whole.is_interleaving() => {
                text!(
                    "Every column is encoded by {}, including the columns that hold the rows' check symbols. The new \
                     rows are linear combinations of the old rows, so they are codewords too.",
                    block.name
                )
            }
            _ => text!("This part of the message is encoded by {}, just as if it were alone.", block.name),
        };
        Scene::new(capitalised(&code.called(line)))
            .pane(self.table(Some((line, LINE.sub(number)))).titled(code.title()))
            .fact(PART.sub(number).fact(block.word(&part)))
            .fact(LINE.sub(number).fact(code.line_of(array, line)).from([PART.sub(number)]).note("its codeword"))
            .why(why)
            .line(1)
            .child(Child::new("this line's encoding", move |out| encode(out, &block, &part, EncoderCircuit::Generator)))
    }

    fn frame(self: &Arc<Self>) -> Scene {
        let (code, this) = (&self.code, self.clone());
        let cell = move |place: usize| {
            this.code.symbol(Some(this.codeword[place])).named(CODEWORD.at(place + this.code.base()))
        };
        let frame = code.frame(code.with_word(code.strip(), CODEWORD, cell.clone()));
        let scene = Scene::new("The frame").pane(code.table(0, cell, |_| Cell::default()).titled(code.title()));
        let (scene, why) = match code.whole.is_interleaving() {
            true => (
                scene.pane(frame),
                "The words take turns to send one symbol, so neighbouring symbols belong to \
                    different words.",
            ),
            false => (
                scene.extra(frame),
                "The rows are sent one after another. Each symbol is protected by both its \
                row and its column.",
            ),
        };
        scene.fact(CODEWORD.fact(code.word(&self.codeword)).from([MESSAGE])).why(why).tone(Tone::Good).line(2)
    }
}
