//! Encoding a polar code on its butterfly.

use crate::scene::diagrams::{Butterfly, Joint};
use std::sync::Arc;

use super::{INPUT, SUM, bit, headings, inputs, reasons, word};
use crate::algebra::Element;
use crate::codes::Polar;
use crate::codes::polar::butterfly_stage;
use crate::model::Block;
use crate::scene::{Cell, Expr, Index, Method, Name, Pane, Scene, Tone};
use crate::timeline::{Cancellable, Narration, Recorder, Stage};

const CODEWORD: Name = Name::of("c");

static METHOD: Method = Method {
    name: "Encoding a polar code",
    lines: &[
        "put the message into $u$, with 0 in the frozen positions",
        "at each stage, add the lower bit of every pair to the upper",
    ],
    invariant: "After $j$ stages, each block of $2^j$ rows holds the polar encoding of the same block of $u$.",
};

pub struct Encoding {
    pub block: Block,
    pub code: Polar,
    /// The bits at each level, from u to the codeword.
    pub levels: Vec<Vec<bool>>,
}

pub fn tell(out: &mut Recorder, block: &Block, code: &Polar, message: &[Element]) -> Cancellable<Vec<Element>> {
    let mut levels = vec![code.placed(message)];
    for level in 0..code.levels() {
        levels.push(levels[level].clone());
        butterfly_stage(&mut levels[level + 1], 1 << level);
    }
    let this = Arc::new(Encoding { block: block.clone(), code: code.clone(), levels });
    out.method(&METHOD).reason(Stage::Inputs, &this, reasons::encoding).show(Stage::Inputs, || this.placing())?;
    let (order, pairs) = (this.clone(), code.n() / 2);
    let narration = Narration::with_context(Stage::Butterfly, &this, |this, now| this.addition(now.index))
        .grouped(move |_, step| step / pairs)
        .ordered(move |step, _, key, index| Some(order.step_of(key, index)? <= step));
    out.reason(Stage::Butterfly, &this, reasons::encoding)
        .narrate(0..pairs * code.levels(), narration.without_history())?;
    Ok(block.code.encode(message))
}

impl Encoding {
    fn name(&self, level: usize, row: usize) -> Name {
        match level {
            0 => INPUT.at(row + self.block.layout.base),
            _ if level == self.code.levels() => CODEWORD.at(self.block.position(row)),
            _ => SUM.pair(level, row + self.block.layout.base),
        }
    }

    pub fn leaf(&self, level: usize, row: usize) -> Expr {
        self.name(level, row).is(bit(self.levels[level][row]))
    }

    /// The step at which a stage works on a row's pair.
    fn step(&self, stage: usize, row: usize) -> usize {
        stage * self.code.n() / 2 + (row >> (stage + 1) << stage | row & ((1 << stage) - 1))
    }

    fn step_of(&self, key: &str, index: Index) -> Option<usize> {
        let row = |position: usize| position.checked_sub(self.block.layout.base).filter(|&row| row < self.code.n());
        match (key, index) {
            ("s", Index::Pair(level @ 1.., i)) if level < self.code.levels() => Some(self.step(level - 1, row(i)?)),
            ("c", Index::At(i)) => Some(self.step(self.code.levels() - 1, self.block.place(row(i)?))),
            _ => None,
        }
    }

    pub fn strip(self: &Arc<Self>, focus: usize) -> Pane {
        let this = self.clone();
        let cell =
            move |i: usize| this.name(0, i).cell(bit(this.levels[0][i])).tone_if(this.code.is_frozen(i), Tone::Faint);
        inputs(&self.block, &self.code).row("$u$", "0", cell).focused(focus).titled("Inputs")
    }

    fn placing(self: &Arc<Self>) -> Scene {
        Scene::new("Place the message")
            .pane(self.strip(0))
            .fact(INPUT.fact(word(&self.levels[0])).from([Name::of("m")]))
            .why(
                "The frozen positions are the ones that would be least reliable for the decoder. They always hold 0, \
                 and the message fills the other positions in order.",
            )
    }

    fn addition(self: &Arc<Self>, step: usize) -> Scene {
        let (stage, number) = (step / (self.code.n() / 2), step % (self.code.n() / 2));
        let (span, base) = (1 << stage, self.block.layout.base);
        let upper = number / span * 2 * span + number % span;
        let (values, tones) = (self.clone(), self.clone());
        let value = move |(level, row): (usize, usize)| match level {
            1.. if values.step(level - 1, row) > step => Cell::pending(),
            _ => {
                let cell = values.name(level, row).cell(bit(values.levels[level][row]));
                cell.tone_if(level == 0 && values.code.is_frozen(row), Tone::Faint)
            }
        };
        let picture = Butterfly {
            headings: headings(&self.code, [INPUT, CODEWORD], SUM),
            joint: Joint::Xor,
            focus: (stage + 1, upper),
            runs_leftwards: false,
            widest: 3,
            first: base,
            value: Arc::new(value),
            tone: Arc::new(move |(stage, row)| Butterfly::tone_for(tones.step(stage, row).cmp(&step))),
            notes: None,
        };
        let [a, b] = [upper, upper + span].map(|row| self.leaf(stage, row));
        let fact = |row: usize| self.name(stage + 1, row).fact(bit(self.levels[stage + 1][row]));
        Scene::new(text!(
            "Stage {} of {}, rows {} and {}",
            stage + 1,
            self.code.levels(),
            upper + base,
            upper + span + base
        ))
        .extra(self.strip(upper))
        .pane(picture.pane())
        .facts([fact(upper).by(a + b.clone()), fact(upper + span).by(b)])
        .why(
            "The upper row gets the sum of the two bits, and the lower row is unchanged. So the lower bit affects \
              both outputs.",
        )
        .line(1)
    }
}
