//! Encoding a block code: by a shift register, by multiplication, by evaluation or by a matrix.

use std::sync::Arc;

use super::{Block, circuit, interpolation};
use crate::algebra::{Element, Matrix, Poly};
use crate::codes::{BlockCode, Cyclic, Encoding, Grs};
use crate::engine::circuits::{CheckCircuit, GeneratorCircuit, Tick};
use crate::explain::algebraic::massey::tap;
use crate::explain::scene::{
    Cell, Expr, Fact, Index, Method, Name, Op, Pane, Register, Scene, Strip, Table, TapLine, Tone, Wiring,
};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::sub;

const MESSAGE: Name = Name::of("m");
const CODEWORD: Name = Name::of("c");
const CONTENTS: Name = Name::of("s");

static BY_GENERATOR: Method = Method {
    name: "Encoding with the register of $g(x)$",
    lines: &[
        "send each message symbol, highest first, and feed it to the register",
        "then open the feedback, and send the register's contents, negated",
    ],
    invariant: "The register holds $x^(n-k)$ times the message so far, modulo $g(x)$. Less that remainder, it is a \
                multiple of $g(x)$.",
};

static BY_CHECK: Method = Method {
    name: "Encoding with the register of $h(x)$",
    lines: &[
        "send each message symbol, highest first, and keep it in the register",
        "then let the last $k$ symbols give the next, by the taps of $h(x)$",
    ],
    invariant: "$c(x)h(x) = 0$ modulo $x^n - 1$, so any $k$ neighbouring symbols fix the next.",
};

static BY_EVALUATION: Method = Method {
    name: "Encoding by evaluation",
    lines: &[
        "take the message as a polynomial of degree below $k$",
        "send its value at each point, times that position's multiplier",
    ],
    invariant: "Two such polynomials agree at fewer than $k$ points, so two codewords differ in at least $n - k + 1$.",
};

static BY_ROWS: Method = Method {
    name: "Encoding by a matrix",
    lines: &["start from the zero word", "add each row of $G$, times its message symbol"],
    invariant: "Every row is a codeword, and so is every sum of their multiples.",
};

/// Which shift register encodes a cyclic code systematically.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wired {
    Generator,
    Check,
}

struct Encoder {
    block: Block,
    message: Arc<[Element]>,
}

pub fn encode(book: &mut Book, block: &Block, message: &[Element], wired: Wired) -> Told<()> {
    let this = Arc::new(Encoder { block: block.clone(), message: message.into() });
    book.show("Start", || {
        let why = "Encoding adds check symbols to a message, so that any two codewords differ in many places and a \
                   few errors cannot turn one into another.";
        this.scene("The message".into(), None, |_| None)
            .pane(block.summary())
            .fact(MESSAGE.fact(block.word(message)))
            .why(why)
    })?;
    let codeword = match &block.code {
        BlockCode::Cyclic(code) => match (code.encoding(), wired, code.as_grs()) {
            (Encoding::Evaluation, _, Ok(grs)) => this.by_evaluation(book, grs)?,
            (Encoding::Multiply, ..) => this.by_multiplication(book, code)?,
            (_, Wired::Generator, _) => this.by_generator(book, code)?,
            (_, Wired::Check, _) => this.by_check(book, code)?,
        },
        BlockCode::Grs(code) => this.by_evaluation(book, code.clone())?,
        BlockCode::Linear(code) => this.by_rows(book, code.generator_matrix())?,
    };
    book.show("Codeword", || {
        let word = codeword.clone();
        let why = format!("The {} message symbols have become {} to send.", block.code.k(), block.code.n());
        this.scene("The codeword".into(), None, move |i| Some(word[i]))
            .pane(block.summary())
            .fact(CODEWORD.fact(block.word(&codeword)))
            .why(why)
            .tone(Tone::Good)
            .line(1)
    })?;
    book.answer("codeword", block.word(&codeword));
    Ok(())
}

/// The symbols that a circuit has sent, highest first, by their index.
fn sent(past: &imbl::Vector<Tick>, n: usize) -> impl Fn(usize) -> Option<Element> + Send + Sync + use<> {
    let past = past.clone();
    move |index| past.get(n - 1 - index).map(|tick| tick.output)
}

fn clocked<I: Iterator<Item = Tick>>(
    block: &Block,
    scene: impl Fn(Moment<I>) -> Scene + Send + Sync + 'static,
) -> Part<I> {
    let (layout, n) = (block.layout, block.code.n());
    Part::new("Register", scene).grouped(|_, tick| tick.position / 16).ordered(move |step, tick, key, index| {
        match (key, index) {
            ("c", Index::At(position)) => Some(tick.position <= layout.index(position, n)?),
            ("s", Index::Sub(ticks)) if ticks > 0 => Some(step as i64 + 1 >= ticks),
            _ => None,
        }
    })
}

impl Encoder {
    fn message_name(&self, index: usize) -> Name {
        MESSAGE.at(self.block.layout.position(index, self.message.len()))
    }

    fn message_leaf(&self, index: usize) -> Expr {
        self.message_name(index).is(self.block.symbols.of(self.message[index]))
    }

    fn symbol(&self, index: usize, value: Element) -> Fact {
        CODEWORD.at(self.block.position(index)).fact(self.block.symbols.of(value))
    }

    fn words(
        self: &Arc<Self>,
        focus: Option<usize>,
        known: impl Fn(usize) -> Option<Element> + Send + Sync + 'static,
    ) -> Pane {
        let this = self.clone();
        let that = self.clone();
        let block = &self.block;
        let k = self.message.len();
        let message = move |place: usize| {
            if place < k {
                MESSAGE
                    .at(place + this.block.layout.base)
                    .cell(this.block.symbols.of(this.message[this.block.layout.place(place, k)]))
            } else {
                Cell::default()
            }
        };
        let codeword = move |place: usize| {
            known(that.block.place(place)).map_or_else(Cell::pending, |symbol| {
                CODEWORD.at(place + that.block.layout.base).cell(that.block.symbols.of(symbol))
            })
        };
        let strip = Strip::new("i", block.layout.base as i64, block.code.n())
            .row("m", block.symbols.widest(), message)
            .row("c", block.symbols.widest(), codeword);
        strip.focused(focus.map_or(0, |index| block.place(index))).titled("Message and codeword")
    }

    fn scene(
        self: &Arc<Self>,
        title: String,
        focus: Option<usize>,
        known: impl Fn(usize) -> Option<Element> + Send + Sync + 'static,
    ) -> Scene {
        Scene::new(title).pane(self.words(focus, known))
    }

    fn by_generator(self: &Arc<Self>, book: &mut Book, code: &Cyclic) -> Told<Vec<Element>> {
        let this = self.clone();
        let n = code.n();
        let checks = code.n() - code.k();
        let scene = move |now: Moment<GeneratorCircuit>| {
            let a = this.block.plain();
            let tick = now.step;
            let ticks = now.index + 1;
            let register = &now.after.register;
            let before = CONTENTS.sub(now.index).is(a.of_poly(&now.before.register.contents()));
            let contents = CONTENTS.sub(ticks).fact(a.of_poly(&register.contents()));
            let mut picture =
                circuit::dividing(&a, register, contents.name, tick.feedback.map(|value| a.of(value).into()), true);
            let symbol = this.symbol(tick.position, tick.output);
            let (facts, why) = match tick.position.checked_sub(checks) {
                Some(index) => {
                    picture.input = this.message_name(index).cell(this.block.symbols.of(tick.output));
                    let entering = this.message_name(index).is(a.of(tick.output)) * a.of_poly(&Poly::x_to(checks));
                    let why = match index {
                        0 => {
                            "The message is all in, so the register holds the remainder of $x^(n-k) m(x)$. Taking that \
                             away will leave a multiple of $g(x)$."
                        }
                        _ => {
                            "The symbol is sent as it is, and also added to what leaves the last cell. The taps feed \
                             that sum back, which divides by $g(x)$ as the message goes by."
                        }
                    };
                    (
                        [
                            symbol.by(this.message_leaf(index)),
                            contents.by(circuit::shifted(&a, before, Some(entering), &register.divisor)),
                        ],
                        why,
                    )
                }
                None => {
                    let last = a.of(now.before.register.cells[checks - 1]).called("last cell");
                    let moved = Expr::from(a.of_poly(&Poly::x())) * before % a.of_poly(&Poly::x_to(checks));
                    (
                        [symbol.by(-last).from([CONTENTS.sub(now.index)]), contents.by(moved)],
                        "The feedback is cut, and the remainder moves out, negated, as the check symbols.",
                    )
                }
            };
            this.scene(format!("Tick {ticks} of {n}"), Some(tick.position), sent(now.past, n))
                .pane(circuit::pane("Register of $g(x)$", picture, circuit::adders(&register.divisor)))
                .facts(facts)
                .why(why)
                .line(usize::from(tick.input.is_none()))
        };
        let (_, ticks) = book
            .method(&BY_GENERATOR)
            .collect(GeneratorCircuit::new(code, self.message.clone()), clocked(&self.block, scene))?;
        Ok(ticks.iter().rev().map(|tick| tick.output).collect())
    }

    fn by_check(self: &Arc<Self>, book: &mut Book, code: &Cyclic) -> Told<Vec<Element>> {
        let this = self.clone();
        let n = code.n();
        let checks = code.n() - code.k();
        let scene = move |now: Moment<CheckCircuit>| {
            let a = this.block.plain();
            let tick = *now.step;
            let h = now.after.check.clone();
            let length = now.after.cells.len();
            // Cell i holds the symbol i + 1 places above the one being sent, and h meets the cells in reverse.
            let held =
                |i: usize| (tick.position + 1 + i < n).then(|| CODEWORD.at(this.block.position(tick.position + 1 + i)));
            let (working, why) = match tick.position.checked_sub(checks) {
                Some(index) => (
                    this.message_leaf(index),
                    "The message symbol is sent as it is, and enters the register, which remembers the last $k$ \
                     symbols.",
                ),
                None => {
                    let product = |(j, c): (usize, Element)| {
                        Some(
                            a.of(c).called(format!("h{}", sub(j)))
                                * held(length - 1 - j)?.is(a.of(now.before.cells[length - 1 - j])),
                        )
                    };
                    let products: Vec<Expr> = h.terms().filter(|&(j, _)| j < length).filter_map(product).collect();
                    let working = if products.is_empty() { a.of(Element::ZERO).into() } else { -Op::Sum.of(products) };
                    (
                        working,
                        "Every codeword has $c(x)h(x) = 0$ modulo $x^n - 1$, so the $k$ symbols in the register fix \
                         the next one. It is sent, and enters the register in turn.",
                    )
                }
            };
            let names: Vec<_> = (0..length).map(held).collect();
            let cells = now.before.cells.clone();
            let alphabet = this.block.symbols.clone();
            let taps = a.clone();
            let symbol = this.symbol(tick.position, tick.output).by(working);
            let adders = h.terms().count().saturating_sub(2);
            let sum = tick
                .feedback
                .map_or_else(|| Cell::text("unused").tone(Tone::Faint), |_| symbol.name.cell(symbol.value.clone()));
            let line = TapLine {
                label: "next".into(),
                sum,
                tap: Arc::new(move |i| tap(&taps, taps.field.neg(h.coefficient(length - i))).filter(|_| i > 0)),
            };
            let cell = Arc::new(move |i: usize| Cell { name: names[i], ..alphabet.of(cells[i]).into() });
            let picture = Register {
                length,
                cell,
                sample: a.widest(),
                input: symbol.name.cell(symbol.value.clone()),
                wiring: Wiring::Tapped(vec![line]),
                window: None,
            };
            this.scene(format!("Tick {} of {n}", now.index + 1), Some(tick.position), sent(now.past, n))
                .pane(circuit::pane(
                    &format!("Register of $h(x) = {}$", a.of_poly(&now.after.check).brief(5)),
                    picture,
                    adders,
                ))
                .fact(symbol)
                .why(why)
                .line(usize::from(tick.input.is_none()))
        };
        let (_, ticks) = book
            .method(&BY_CHECK)
            .collect(CheckCircuit::new(code, self.message.clone()), clocked(&self.block, scene))?;
        Ok(ticks.iter().rev().map(|tick| tick.output).collect())
    }

    /// One step for each symbol, from its index.
    fn by_symbols(
        self: &Arc<Self>,
        book: &mut Book,
        symbol: impl Fn(usize) -> Element + Clone + Send + 'static,
        working: impl Fn(usize) -> Expr + Send + Sync + 'static,
        why: &'static str,
    ) -> Told<Vec<Element>> {
        let this = self.clone();
        let layout = self.block.layout;
        let n = self.block.code.n();
        let part = Part::new("Symbols", move |now: Moment<_>| {
            let i = now.index;
            let past: imbl::Vector<Element> = now.past.clone();
            let scene =
                this.scene(format!("Symbol {}", this.block.position(i)), Some(i), move |i| past.get(i).copied());
            scene.pane(this.block.summary()).fact(this.symbol(i, *now.step).by(working(i))).why(why).line(1)
        });
        let part = part.ordered(move |step, _, key, index| match (key, index) {
            ("c", Index::At(position)) => Some(step >= layout.index(position, n)?),
            _ => None,
        });
        Ok(book.collect((0..n).map(symbol), part.grouped(|_, _| 0))?.1)
    }

    fn by_evaluation(self: &Arc<Self>, book: &mut Book, code: Grs) -> Told<Vec<Element>> {
        let block = self.block.clone();
        let message = Poly::new(&self.message);
        let (grs, polynomial) = (code.clone(), message.clone());
        let why = "The message is a polynomial, and each symbol is its value at one point, times that position's \
                   multiplier. Any $k$ of the values are enough to recover it.";
        self.by_symbols(
            book.method(&BY_EVALUATION),
            move |i| grs.symbol(&polynomial, i),
            move |i| interpolation::evaluation(&block, &code, MESSAGE, &message, i),
            why,
        )
    }

    fn by_multiplication(self: &Arc<Self>, book: &mut Book, code: &Cyclic) -> Told<Vec<Element>> {
        let this = self.clone();
        let g = code.generator().clone();
        let f = code.field().clone();
        let message = self.message.clone();
        let (taps, k) = (g.clone(), code.k());
        let span = move |i: usize, g: &Poly| (i + 1).saturating_sub(g.len())..k.min(i + 1);
        let symbol = move |i: usize| f.sum(span(i, &g).map(|j| f.mul(message[j], g.coefficient(i - j))));
        let working = move |i: usize| {
            Op::Sum.of(span(i, &taps).map(|j| {
                this.message_leaf(j) * this.block.plain().of(taps.coefficient(i - j)).called(format!("g{}", sub(i - j)))
            }))
        };
        self.by_symbols(
            book,
            symbol,
            working,
            "The codeword is the product $m(x)g(x)$, so each symbol gathers the products whose powers add up to its \
             own.",
        )
    }

    fn by_rows(self: &Arc<Self>, book: &mut Book, generator: &Matrix) -> Told<Vec<Element>> {
        const SUM: Name = Name::of("w");
        let this = self.clone();
        let g = generator.clone();
        let rows = generator.clone();
        let f = self.block.code.field().clone();
        let message = self.message.clone();
        let sums = (0..g.height()).scan(vec![Element::ZERO; g.width()], move |sum, i| {
            f.add_multiple(sum, message[i], rows.row(i));
            Some(sum.clone())
        });
        let part = Part::new("Rows", move |now: Moment<_>| {
            let i = now.index;
            let block = &this.block;
            let sum: &Vec<Element> = now.step;
            let term = this.message_leaf(i) * block.word(g.row(i)).called(format!("G{}", sub(i + 1)));
            let working = if i == 0 { term } else { SUM.sub(i).is(block.word(Vec::as_slice(&now.past[i - 1]))) + term };
            let why = if this.message[i].is_zero() {
                "This message symbol is 0, so its row adds nothing."
            } else {
                "The codeword is $mG$: each message symbol says how much of its row of $G$ to add."
            };
            this.scene(format!("Row {}", i + 1), None, |_| None)
                .pane(Table::matrix(Name::of("G"), &block.symbols, &g).focused(i).titled("Generator $G$"))
                .fact(SUM.sub(i + 1).fact(block.word(sum)).by(working))
                .why(why)
                .line(1)
        });
        Ok(book.method(&BY_ROWS).collect(sums, part)?.1.pop().unwrap_or_default())
    }
}
