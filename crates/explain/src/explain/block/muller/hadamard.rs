//! The fast Hadamard transform: a word's correlation with every codeword of RM(1,m) at once.

use std::sync::Arc;

use itertools::Itertools;

use super::{first_bit, polynomial, reasons, recognised, sum_of_rows, written};
use crate::codes::ReedMuller;
use crate::engine::hadamard::Peak;
use crate::engine::{Correction, Decode, Hadamard, HadamardStep};
use crate::explain::block::{Attempt, DecoderScript, Decoding, Found, Prepared, RATIO};
use crate::model::Block;
use crate::scene::diagrams::{Bar, Bars, Butterfly, Joint};
use crate::scene::{Cell, Expr, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::Text;
use crate::timeline::{Narration, Recorder, Stage};

pub const SIGNS: Name = Name::of("y");
pub const TRANSFORM: Name = Name::of("F");
const PEAK: Name = Name::of("j");

static METHOD: Method = Method {
    name: "The fast Hadamard transform",
    lines: &[
        "write the word as numbers $y$: plus for 0, minus for 1",
        "for each bit of the index, replace each pair by its sum and its difference",
        "find the entry $F[j]$ with the largest magnitude",
        "the bits of $j$ say which variables are in the codeword, and a minus sign adds 1",
    ],
    invariant: "After $s$ stages, each block of $2^s$ entries is the transform of the same block of $y$.",
};

pub fn prepare(block: &Block) -> Prepared {
    let code = recognised(block)?;
    if code.r() != 1 {
        return Err("it needs a first-order code, rm(1,m)".into());
    }
    Ok(DecoderScript::new(move |out, this| tell(out, this, code)))
}

/// The transform of one word, with every value on the way.
pub struct TransformTrace {
    pub decoding: Arc<Decoding>,
    pub code: ReedMuller,
    /// y, and then the values after each stage.
    pub columns: Vec<Vec<f64>>,
    pub peak: Peak,
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, code: ReedMuller) -> Attempt {
    let mut transform = Hadamard::new(code.m(), &this.received)?;
    let (start, mut columns) = (transform.clone(), vec![transform.values().to_vec()]);
    while transform.nth(code.n() / 2 - 1).is_some() {
        columns.push(transform.values().to_vec());
    }
    let flow = Arc::new(TransformTrace { decoding: this.clone(), code, columns, peak: transform.peak() });
    out.method(&METHOD).reason(Stage::Signs, &flow, reasons::correlation).show(Stage::Signs, || flow.signs())?;
    let narration = Narration::with_context(Stage::Butterfly, &flow, |flow, now| flow.pair(*now.step))
        .grouped(|_, pair: &HadamardStep| pair.stage);
    out.reason(Stage::Butterfly, &flow, reasons::butterfly)
        .narrate(start, narration.without_history().with_few_checkpoints())?;
    out.answer(Quantity::Transform, Value::list(transform.values().iter().copied().map(tidied)));
    out.reason(Stage::Peak, &flow, reasons::correlation).show(Stage::Peak, || flow.peak_scene())?;
    let correction = transform.finish()?;
    out.show(Stage::Codeword, || flow.codeword(&correction).illustrated(flow.bars()))?;
    out.keep_picture(|| flow.bars());
    let doubt = match (flow.peak.is_tied, this.received.ratios()) {
        (true, _) => Some("It is a tie: another entry of $F$ is just as large, so this codeword is a guess."),
        (_, Some(_)) => Some("No other codeword correlates so well with $L$, so this is the most likely one."),
        _ => None,
    };
    Ok(Found { doubt: doubt.map(Text::from), ..correction.into() })
}

/// Removes floating-point rounding error, so that a sum of short decimals prints as a short decimal.
fn tidied(sum: f64) -> f64 {
    Some((sum * 1e9).round() / 1e9).filter(|short| (short - sum).abs() <= 1e-12 * sum.abs()).unwrap_or(sum)
}

impl TransformTrace {
    fn name(&self, column: usize, row: usize) -> Name {
        match column {
            0 => SIGNS.at(row),
            _ if column == self.code.m() => TRANSFORM.at(row),
            _ => Name::of("v").pair(column, row),
        }
    }

    pub fn leaf(&self, column: usize, row: usize) -> Expr {
        self.name(column, row).is(self.columns[column][row])
    }

    fn widest(&self, columns: &[Vec<f64>]) -> Text {
        let written = columns.iter().flat_map(|column| column.iter().take(64)).map(|&v| Value::Real(v).to_string());
        written.max_by_key(|value| value.chars().count()).unwrap_or_default().into()
    }

    pub fn strip(self: &Arc<Self>) -> Pane {
        let (this, d) = (self.clone(), &self.decoding);
        let cell = move |place: usize| {
            let row = this.decoding.block.place(place);
            SIGNS.at(row).cell(this.columns[0][row])
        };
        d.strip().row("$y$", self.widest(&self.columns[..1]), cell).titled(d.title())
    }

    fn signs(self: &Arc<Self>) -> Scene {
        let d = &self.decoding;
        let (source, reading) = match d.received.ratios() {
            Some(_) => (RATIO, "We use the log-likelihood ratios (LLRs) as they are."),
            None if d.received.erased().is_empty() => {
                (d.words.received, "Each 0 becomes $+1$, and each 1 becomes $-1$.")
            }
            None => (d.words.received, "Each 0 becomes $+1$, each 1 becomes $-1$, and an erasure becomes 0."),
        };
        let is_renumbered = d.block.position(0) != 0 || d.block.position(1) != 1;
        let signs = SIGNS.fact(Value::list(self.columns[0].iter().copied())).from([source]);
        let why = Text::from(reading)
            + " The best codeword has the largest correlation with $y$. To compute a correlation, multiply $y$ by the \
                codeword's signs and add up the products.";
        Scene::new("The word as numbers")
            .pane(self.strip())
            .panes_across(super::generator(&d.block))
            .beside(self.butterfly(None).optional())
            .fact(if is_renumbered { signs.note(text!("$y[0]$ is position {}", d.block.position(0))) } else { signs })
            .why(why)
    }

    /// The butterfly as far as one pair, or else before the first.
    pub fn butterfly(self: &Arc<Self>, pair: Option<HadamardStep>) -> Pane {
        let (m, this) = (self.code.m(), self.clone());
        let heading = |column: usize| match column {
            0 => text!("$y$"),
            _ if column == m => text!("$F$"),
            _ => text!("$v[{column}]$"),
        };
        let current = pair.map(|pair| (pair.stage, pair.rows[0]));
        let order = move |stage: usize, row: usize| Some((stage, row & !(1 << stage))).cmp(&current);
        let value = move |(column, row): (usize, usize)| match column.checked_sub(1).map(|stage| order(stage, row)) {
            Some(order) if order.is_gt() => Cell::pending(),
            _ => this.name(column, row).cell(this.columns[column][row]),
        };
        let butterfly = Butterfly {
            headings: (0..=m).map(heading).collect(),
            joint: Joint::Crossed,
            focus: current.map_or((0, 0), |(stage, row)| (stage + 1, row)),
            runs_leftwards: false,
            widest: self.widest(&self.columns).plain().chars().count(),
            first: 0,
            value: Arc::new(value),
            tone: Arc::new(move |(stage, row)| Butterfly::tone_for(order(stage, row))),
            notes: None,
        };
        butterfly.pane()
    }

    /// The transform as bars, with its peak picked out.
    fn bars(self: &Arc<Self>) -> Pane {
        let (this, m, best) = (self.clone(), self.code.m(), self.peak.index);
        let bar = move |index: usize| {
            let height = this.columns[m][index];
            vec![Bar { height, cell: TRANSFORM.at(index).cell(height).tone_if(index == best, Tone::Good) }]
        };
        let (count, full) = (self.code.n(), self.columns[m][best].abs());
        let bars =
            Bars { count, group: Arc::new(bar), full, sides: ["agrees", "opposes"], places: ("$j$", 0), focus: best };
        bars.figure().titled("Correlation with each codeword").optional()
    }

    fn pair(self: &Arc<Self>, pair: HadamardStep) -> Scene {
        let (HadamardStep { stage, rows: [upper, lower], .. }, m) = (pair, self.code.m());
        let [a, b] = pair.rows.map(|row| self.leaf(stage, row));
        let fact = |row: usize| self.name(stage + 1, row).fact(self.columns[stage + 1][row]);
        let why = match upper {
            0 => text!(
                "Stage {} pairs the rows that differ only in ${}$. The sum is the correlation with a codeword that \
                 lacks this variable, and the difference is the correlation with one that includes it.",
                stage + 1,
                written(self.code, 1 << stage)
            ),
            _ => text!("The upper row gets the sum of the pair, and the lower row the difference."),
        };
        Scene::new(text!("Stage {} of {m}, rows {upper} and {lower}", stage + 1))
            .extra(self.strip())
            .pane(self.butterfly(Some(pair)))
            .facts([fact(upper).by(a.clone() + b.clone()), fact(lower).by(a - b)])
            .why(why)
            .line(1)
    }

    pub fn spectrum(self: &Arc<Self>) -> Pane {
        let (m, best) = (self.code.m(), self.peak.index);
        let (largest, n) = (self.columns[m][best].abs(), self.code.n());
        let longest = polynomial(self.code, &Peak { index: n - 1, is_negative: true, ..self.peak }.terms());
        let widest = self.widest(&self.columns[m..]);
        let columns = columns![("$j$", n), ("$F[j]$", widest), ("size", " ".repeat(24)), ("codeword", longest)];
        let table = Table::tableau_with(&columns, n, self, move |this, index| {
            let value = this.columns[m][index];
            let terms = Peak { index, is_negative: value < 0.0, ..this.peak }.terms();
            let bar = if value == 0.0 { Cell::default() } else { Cell::bar(value.abs() / largest) };
            vec![
                Cell::text(index),
                TRANSFORM.at(index).cell(value),
                bar.tone_if(index == best, Tone::Good),
                Cell::text(polynomial(this.code, &terms)),
            ]
        });
        table.focused(best).titled("The transform")
    }

    fn peak_scene(self: &Arc<Self>) -> Scene {
        let (m, Peak { index, is_negative, is_tied }) = (self.code.m(), self.peak);
        let whole = TRANSFORM.fact(Value::list(self.columns[m].iter().copied())).quiet();
        let binary = format!("{index:0m$b}");
        let peak = PEAK
            .fact(index)
            .from([TRANSFORM])
            .note(text!("{binary} in binary, whose {} bit is $x₁$", first_bit(self.code)));
        let size = Name::of("peak").fact(self.columns[m][index].abs()).by(Op::Size.of([self.leaf(m, index)]));
        let why = text!(
            "$F[{index}]$ is {}. The bits of {index} give the variables{}, so the codeword is ${}$.",
            if is_tied {
                "the first of the entries with the largest magnitude"
            } else {
                "the entry with the largest \
                magnitude"
            },
            if is_negative { ", and the entry's minus sign adds the constant 1" } else { "" },
            polynomial(self.code, &self.peak.terms())
        );
        let truth = self.clone();
        Scene::new("The largest entry")
            .pane(self.spectrum())
            .beside(self.bars())
            .facts([whole, peak, size])
            .why(why)
            .truth(self.decoding.sent.is_some(), move || truth.truth())
            .line(2)
    }

    fn truth(&self) -> Pane {
        let terms = self.code.terms(self.decoding.sent.as_deref().unwrap_or_default());
        let index: usize = terms.iter().sum();
        let tone = if terms == self.peak.terms() { Tone::Good } else { Tone::Bad };
        let entry = TRANSFORM.at(index).cell(self.columns[self.code.m()][index]);
        let rows = [Cell::text(polynomial(self.code, &terms)).tone(tone).labelled("really sent")];
        Table::list(rows.into_iter().chain([entry.labelled(text!("its entry $F[{index}]$"))]).collect_vec())
            .titled("The truth")
    }

    fn codeword(&self, correction: &Correction) -> Scene {
        let (d, terms) = (&self.decoding, self.peak.terms());
        let word = d.words.codeword.fact(d.block.word(&self.code.values(&terms))).from([PEAK]);
        let mut scene = d.difference(correction).line(3);
        let word = match sum_of_rows(&d.block, self.code, &terms) {
            Some(rows) => word.by(rows),
            None => word,
        };
        scene.facts.insert(0, word);
        scene.why(text!(
            "The codeword lists the values of ${}$. The errors are the positions where $r$ differs from the codeword.",
            polynomial(self.code, &terms)
        ))
    }
}
