//! Encoding a block code: by a shift register, by multiplication, by evaluation or by a matrix.

mod registers;

use std::sync::Arc;

use self::registers::{by_check, by_generator};
use crate::algebra::{Element, Matrix, Poly};
use crate::codes::{BlockCode, Cyclic, Encoding, Grs};
use crate::explain::block::circles::Circles;
use crate::explain::block::{interpolation, reasons};
use crate::explain::{ldpc, polar};
use crate::model::Block;
use crate::scene::{
    Cell, Division, Expr, Fact, Index, Method, Name, Op, Pane, PaneId, Quantity, Scene, Strip, Table, Tone,
};
use crate::text::{Text, power};
use crate::timeline::{Cancellable, Moment, Narration, Past, Recorder, Stage};

const MESSAGE: Name = Name::of("m");

const POLYNOMIAL: Name = Name::of("f");

const CODEWORD: Name = Name::of("c");

static BY_EVALUATION: Method = Method {
    name: "Encoding by evaluation",
    lines: &[
        "take the message as a polynomial of degree below $k$",
        "send its value at each point, times that position's multiplier",
    ],
    invariant: "Two such polynomials agree at fewer than $k$ points, so two codewords differ in at least $n - k + 1$ \
        positions.",
};

static BY_MULTIPLICATION: Method = Method {
    name: "Encoding by multiplication",
    lines: &["take the message as a polynomial", "send each coefficient of its product with $g(x)$"],
    invariant: "The codewords are exactly the multiples of $g(x)$.",
};

static BY_ROWS: Method = Method {
    name: "Encoding by a matrix",
    lines: &["start from the zero word", "add each row of $G$, times its message symbol"],
    invariant: "Every row is a codeword, and so is every linear combination of the rows.",
};

/// Which shift register encodes a cyclic code systematically.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EncoderCircuit {
    Generator,
    Check,
}

struct Encoder {
    block: Block,
    message: Arc<[Element]>,
}

pub fn encode(out: &mut Recorder, block: &Block, message: &[Element], wired: EncoderCircuit) -> Cancellable<()> {
    let this = Arc::new(Encoder { block: block.clone(), message: message.into() });
    let about = (block.clone(), message.to_vec());
    for stage in [Stage::Start, Stage::Polynomial, Stage::Symbols, Stage::Register, Stage::Rows, Stage::Codeword] {
        out.reason(stage, &about, reasons::encoding::of);
    }
    out.show(Stage::Start, || {
        let why = "Encoding adds check symbols to a message, so that any two codewords differ in many places and a \
                   few errors cannot turn one into another.";
        this.scene("The message".into(), None, |_| None)
            .panes_across(block.description())
            .fact(MESSAGE.fact(block.word(message)))
            .why(why)
    })?;
    let codeword = match &block.code {
        BlockCode::Cyclic(code) => match (code.encoding(), wired, code.as_grs()) {
            (Encoding::Evaluation, _, Ok(grs)) => this.by_evaluation(out, grs)?,
            (Encoding::Multiply, ..) => this.by_multiplication(out, code)?,
            (_, EncoderCircuit::Generator, _) => by_generator(out, &this, code)?,
            (_, EncoderCircuit::Check, _) => by_check(out, &this, code)?,
        },
        BlockCode::Grs(code) => this.by_evaluation(out, code.clone())?,
        BlockCode::Ldpc(code) => ldpc::structure::encode(out, block, code, message)?,
        BlockCode::Polar(code) => polar::encode::tell(out, block, code, message)?,
        BlockCode::Linear(code) => this.by_rows(out, code.generator_matrix())?,
    };
    out.show(Stage::Codeword, || {
        let word = codeword.clone();
        let why = text!("The {} message symbols have become {} to send.", block.code.k(), block.code.n());
        let (mut scene, division) = (this.scene("The codeword".into(), None, move |i| Some(word[i])), this.division());
        // The working gives the codeword too, so on a small screen the division has the room.
        scene.bands[0].panes[0].is_optional = division.is_some();
        scene
            .panes_across(division.map_or_else(|| block.description(), |division| vec![division]))
            .aside(this.circles(&codeword))
            .fact(CODEWORD.fact(block.word(&codeword)))
            .why(why)
            .tone(Tone::Good)
            .line(1)
    })?;
    out.answer(Quantity::Codeword, block.word(&codeword));
    Ok(())
}

impl Encoder {
    /// The division whose remainder gives the checks of a systematic cyclic code.
    fn division(&self) -> Option<Pane> {
        let code = self.block.code.as_cyclic().filter(|code| code.encoding() == Encoding::Systematic)?;
        let (g, checks) = (code.generator(), code.n() - code.k());
        let shifted = Poly::new(&self.message).shifted(checks);
        let quotient = shifted.div_rem(g, code.field()).0;
        let mut paper = Division::new(&self.block.plain(), (MESSAGE, &shifted), (Name::of("g"), g), &quotient);
        paper.length = code.n();
        Some(paper.titled(text!("The same on paper: ${}m(x)$ divided by $g(x)$", power('x', checks))))
    }

    fn circles(&self, codeword: &[Element]) -> Option<Pane> {
        let BlockCode::Linear(code) = &self.block.code else { return None };
        Some(Circles::of(&self.block, code.parity_check())?.pane((CODEWORD, codeword), 3, None))
    }

    fn message_name(&self, index: usize) -> Name {
        MESSAGE.at(self.block.layout.position(index, self.message.len()))
    }

    fn message_leaf(&self, index: usize) -> Expr {
        self.message_name(index).is(self.block.symbols.of(self.message[index]))
    }

    fn symbol(&self, index: usize, value: Element) -> Fact {
        CODEWORD.at(self.block.position(index)).fact(self.block.symbols.of(value))
    }

    /// A step with the message and what is `known` of the codeword, by index.
    fn scene(
        self: &Arc<Self>,
        title: Text,
        focus: Option<usize>,
        known: impl Fn(usize) -> Option<Element> + Send + Sync + 'static,
    ) -> Scene {
        let (block, k) = (&self.block, self.message.len());
        let this = self.clone();
        let message = move |place: usize| match (place < k).then(|| this.block.layout.place(place, k)) {
            Some(index) => this.message_name(index).cell(this.block.symbols.of(this.message[index])),
            None => Cell::default(),
        };
        let this = self.clone();
        let codeword = move |place: usize| {
            let index = this.block.place(place);
            known(index).map_or_else(Cell::pending, |symbol| this.symbol(index, symbol).cell())
        };
        let strip = Strip::new("i", block.layout.base as i64, block.code.n())
            .row("m", block.symbols.widest(), message)
            .row("c", block.symbols.widest(), codeword);
        Scene::new(title).pane(
            strip
                .focused(focus.map_or(0, |index| block.place(index)))
                .titled(PaneId::Message.with_title("Message and codeword")),
        )
    }

    /// One step for each symbol, from its index.
    fn by_symbols(
        self: &Arc<Self>,
        out: &mut Recorder,
        symbol: impl Fn(usize) -> Element + Clone + Send + 'static,
        working: impl Fn(usize) -> Expr + Send + Sync + 'static,
        why: &'static str,
    ) -> Cancellable<Vec<Element>> {
        let layout = self.block.layout;
        let n = self.block.code.n();
        let narration = Narration::with_context(Stage::Symbols, self, move |this, now: Moment<_>| {
            let i = now.index;
            let past: Past<Element> = now.past.clone();
            let scene = this.scene(text!("Symbol {}", this.block.position(i)), Some(i), move |i| past.get(i).copied());
            scene.pane(this.block.summary()).fact(this.symbol(i, *now.step).by(working(i))).why(why).line(1)
        });
        let narration = narration.ordered(move |step, _, key, index| match (key, index) {
            ("c", Index::At(position)) => Some(step >= layout.index(position, n)?),
            _ => None,
        });
        Ok(out.collect((0..n).map(symbol), narration.grouped(|_, _| 0))?.1)
    }

    fn by_evaluation(self: &Arc<Self>, out: &mut Recorder, code: Grs) -> Cancellable<Vec<Element>> {
        let block = self.block.clone();
        let message = code.polynomial(&self.message);
        let (grs, polynomial) = (code.clone(), message.clone());
        let (name, why) = if code.is_systematic() {
            let why = "We find the polynomial $f$ of degree below $k$ that gives the message symbols at the first $k$ \
                points. Its values at the other points give the check symbols.";
            out.method(&BY_EVALUATION).show(Stage::Polynomial, || {
                let through = POLYNOMIAL.fact(block.large.of_poly(&message)).from([MESSAGE]).note("by interpolation");
                self.scene("The polynomial through the message".into(), None, |_| None).fact(through).why(why)
            })?;
            (POLYNOMIAL, why)
        } else {
            let why = "The message is a polynomial. Each codeword symbol is its value at one point, times that \
                position's multiplier. Any $k$ of these values are enough to recover the message.";
            (MESSAGE, why)
        };
        let symbol = move |i| grs.symbol(&polynomial, i);
        let working = move |i| interpolation::evaluation(&block, &code, name, &message, i);
        self.by_symbols(out.method(&BY_EVALUATION), symbol, working, why)
    }

    fn by_multiplication(self: &Arc<Self>, out: &mut Recorder, code: &Cyclic) -> Cancellable<Vec<Element>> {
        let this = self.clone();
        let g = code.generator().clone();
        let f = code.field().clone();
        let message = self.message.clone();
        let (taps, k) = (g.clone(), code.k());
        let span = move |i: usize, g: &Poly| (i + 1).saturating_sub(g.len())..k.min(i + 1);
        let symbol = move |i: usize| f.sum(span(i, &g).map(|j| f.mul(message[j], g.coefficient(i - j))));
        let working = move |i: usize| {
            Op::Sum.of(span(i, &taps).map(|j| {
                this.message_leaf(j) * this.block.plain().of(taps.coefficient(i - j)).called(math!("g_{}", i - j))
            }))
        };
        let why = "The codeword is the product $m(x)g(x)$. To get the coefficient of one power, we multiply each pair \
            of terms whose exponents add up to that power, and add the results.";
        self.by_symbols(out.method(&BY_MULTIPLICATION), symbol, working, why)
    }

    fn by_rows(self: &Arc<Self>, out: &mut Recorder, generator: &Matrix) -> Cancellable<Vec<Element>> {
        const SUM: Name = Name::of("w");
        let (layout, k) = (self.block.layout, self.message.len());
        let g = self.block.generator_as_written(generator);
        let rows = g.clone();
        let f = self.block.code.field().clone();
        let message = layout.arrange(&self.message);
        let sums = (0..g.height()).scan(vec![Element::ZERO; g.width()], move |sum, i| {
            f.add_multiple(sum, message[i], rows.row(i));
            Some(sum.clone())
        });
        let narration = Narration::with_context(Stage::Rows, self, move |this, now: Moment<_>| {
            let i = now.index;
            let block = &this.block;
            let sum: &Vec<Element> = now.step;
            let term =
                this.message_leaf(layout.place(i, k)) * block.symbols.of_word(g.row(i)).called(math!("G_{}", i + 1));
            let working = if i == 0 {
                term
            } else {
                SUM.sub(i).is(block.symbols.of_word(Vec::as_slice(&now.past[i - 1]))) + term
            };
            let why = if this.message[layout.place(i, k)].is_zero() {
                "This message symbol is 0, so its row adds nothing."
            } else {
                "The codeword is $mG$. We multiply each row of $G$ by its message symbol, and add up the results."
            };
            this.scene(text!("Row {}", i + 1), None, |_| None)
                .pane(Table::matrix(Name::of("G"), &block.symbols, &g).focused(i).titled("Generator $G$"))
                .fact(SUM.sub(i + 1).fact(block.symbols.of_word(&sum[..])).by(working))
                .why(why)
                .line(1)
        });
        Ok(layout.arrange(&out.method(&BY_ROWS).collect(sums, narration)?.1.pop().unwrap_or_default()))
    }
}
