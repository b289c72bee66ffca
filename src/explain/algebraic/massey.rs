//! The Berlekamp–Massey tableau, for syndromes or for any sequence.

use std::sync::Arc;

use super::Context;
use crate::algebra::{Element, Poly};
use crate::engine::{Case, Iteration, Massey};
use crate::explain::scene::{
    Body, Cell, Circuit, Expr, Method, Name, Op, Pane, Register, Scene, Table, TapLine, Tone, Value, Wiring,
};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::Alphabet;
use crate::notation::text::sub;

pub const CONNECTION: Name = Name::of("C");
const DISCREPANCY: Name = Name::of("d");
pub const LENGTH: Name = Name::of("L");

static METHOD: Method = Method {
    name: "Berlekamp–Massey",
    lines: &[
        "start from the empty register: $C = 1$, $L = 0$",
        "$d$ is how far the register misses term $j$; if $d = 0$, go on",
        "else cancel $d$ with a shifted multiple of the saved $B$",
        "and if $2L < j$, save the old $C$ as $B$ and let $L = j - L$",
    ],
    invariant: "After $j$ iterations, no register shorter than $L$ yields the first $j$ terms.",
};

/// How one run of the algorithm is shown.
#[derive(Clone)]
pub struct Synthesis {
    pub alphabet: Alphabet,
    pub start: Massey,
    /// The sequence's name, and the subscript of its first term.
    pub terms: (Name, i64),
    /// The panes above the tableau, once so many terms have been taken in.
    pub above: Arc<dyn Fn(usize) -> Vec<Pane> + Send + Sync>,
    /// Whether the register is drawn even on a small screen.
    pub draws_register: bool,
}

impl Synthesis {
    fn term(&self, i: usize) -> Name {
        self.terms.0.sub(self.terms.1 + i as i64)
    }

    fn tableau(&self, past: &imbl::Vector<Iteration>) -> Pane {
        let a = self.alphabet.clone();
        let rows = past.clone();
        let count = self.start.sequence().len();
        let poly = a.widest_poly(count / 2 + 1);
        let columns = [
            ("j", count.to_string()),
            ("discrepancy $d$", a.widest()),
            ("length $L$", String::new()),
            ("connection $C(x)$", poly.clone()),
            ("saved $B(x)$", poly),
        ];
        let table = Table::tableau(&columns, past.len() + 1, move |j| {
            let Some(row) = j.checked_sub(1).map(|i| &rows[i]) else {
                let one = a.of_poly(&Poly::one());
                return vec![
                    Cell::text(0),
                    Cell::default(),
                    LENGTH.sub(0).cell(0),
                    CONNECTION.sub(0).cell(one.clone()),
                    CONNECTION.sub(0).cell(one),
                ];
            };
            let saved_at = (0..j).rev().find(|&i| rows[i].case == Case::Lengthen).unwrap_or(0);
            vec![
                Cell::text(j),
                DISCREPANCY.sub(j).cell(a.of(row.discrepancy)),
                LENGTH.sub(j).cell(row.length).tone_if(row.case == Case::Lengthen, Tone::Marked),
                CONNECTION.sub(j).cell(a.of_poly(&row.connection)),
                CONNECTION.sub(saved_at).cell(a.of_poly(&row.saved)),
            ]
        });
        table.growing_to(count + 1).titled("Berlekamp–Massey")
    }

    /// The register after so many terms, holding the latest of them.
    pub fn register(&self, massey: &Massey, taken: usize) -> Pane {
        let this = self.clone();
        let a = self.alphabet.clone();
        let connection = massey.connection().clone();
        let length = massey.length();
        let sequence = self.start.sequence();
        let next = a.field.neg(a.field.dot(connection.coefficients().iter().skip(1), sequence[..taken].iter().rev()));
        let line = TapLine {
            label: "next".into(),
            sum: Cell::from(a.of(next)).named(CONNECTION.sub(taken)),
            tap: Arc::new(move |i| tap(&a, a.field.neg(connection.coefficient(i))).filter(|_| i > 0)),
        };
        let register = Register {
            length,
            sample: self.alphabet.widest(),
            input: Cell::default(),
            cell: Arc::new(move |i| {
                this.term(taken - 1 - i).cell(this.alphabet.of(this.start.sequence()[taken - 1 - i]))
            }),
            wiring: Wiring::Tapped(vec![line]),
            window: None,
        };
        Body::Circuit(Circuit { registers: vec![register] }).titled("Register, newest term first")
    }

    fn scene(&self, title: String, massey: &Massey, past: &imbl::Vector<Iteration>) -> Scene {
        let scene = (self.above)(past.len()).into_iter().fold(Scene::new(title), Scene::beside);
        let register = self.register(massey, past.len());
        if self.draws_register {
            scene.beside(register).pane(self.tableau(past))
        } else {
            scene.pane(self.tableau(past)).extra(register)
        }
    }

    pub fn run(&self, book: &mut Book, purpose: &str) -> Told<Massey> {
        let facts = [CONNECTION.sub(0).fact(self.alphabet.of_poly(&Poly::one())), LENGTH.sub(0).fact(0)];
        book.method(&METHOD).show("Massey", || {
            self.scene("The empty register".into(), &self.start, &imbl::Vector::new()).facts(facts).why(purpose)
        })?;
        let this = self.clone();
        let part = Part::new("Massey", move |now| this.iteration(&now))
            .event("length", |step: &Iteration, _| step.case == Case::Lengthen);
        let (finished, rows) =
            book.collect(self.start.clone(), part.event("discrepancy", |step, _| step.case != Case::Fits))?;
        book.answer("discrepancies", self.alphabet.of_word(rows.iter().map(|row| row.discrepancy).collect::<Vec<_>>()));
        book.answer("lengths", rows.iter().map(|row| row.length).collect::<Value>());
        Ok(finished)
    }

    fn iteration(&self, now: &Moment<Massey>) -> Scene {
        let a = &self.alphabet;
        let j = now.index + 1;
        let row = now.step;
        let sequence = now.after.sequence();
        let product = |(i, c): (usize, Element)| {
            let term = self.term(now.index - i).is(a.of(sequence[now.index - i]));
            if i == 0 { term } else { a.of(c).called(format!("c{}", sub(i))) * term }
        };
        let products = Op::Sum.of(now.before.connection().terms().filter(|&(i, _)| i < j).map(product));
        let discrepancy = DISCREPANCY.sub(j).fact(a.of(row.discrepancy)).by(products).from([CONNECTION.sub(j - 1)]);
        let old = CONNECTION.sub(j - 1).is(a.of_poly(now.before.connection()));
        let (saved, its_discrepancy, age) = now.before.saved();
        let saved_at = j - age;
        let term = self.term(now.index).label();
        let ratio = if saved_at == 0 {
            discrepancy.known()
        } else {
            discrepancy.known() / DISCREPANCY.sub(saved_at).is(a.of(its_discrepancy))
        };
        let saved = Name::shown_as(CONNECTION.key, "C").sub(saved_at.saturating_sub(1)).is(a.of_poly(saved));
        let corrected = if row.case == Case::Fits {
            old
        } else {
            old - Op::Product.of([ratio, a.of_poly(&Poly::x_to(age)).into(), saved])
        };
        let before = LENGTH.sub(j - 1).is(now.before.length());
        let length =
            LENGTH.sub(j).fact(row.length).by(if row.case == Case::Lengthen { Expr::from(j) - before } else { before });
        let (why, line) = match row.case {
            Case::Fits => {
                (format!("The discrepancy is 0, so the register already predicts ${term}$, and nothing changes."), 1)
            }
            Case::Adjust => (
                format!(
                    "The register misses ${term}$. The saved one missed a term too, so a multiple of it cancels the \
                     miss, and the length can stay."
                ),
                2,
            ),
            Case::Lengthen if now.before.length() == 0 => (
                format!(
                    "The empty register predicts 0, which misses ${term}$. To get this far it needs a cell for each \
                     term so far."
                ),
                3,
            ),
            Case::Lengthen => (
                format!(
                    "The register misses ${term}$, and none of length {} could fit {j} such terms. It grows, and the \
                     old $C$ is saved as $B$.",
                    now.before.length()
                ),
                3,
            ),
        };
        self.scene(format!("Iteration {j}"), now.after, now.past)
            .facts([discrepancy, CONNECTION.sub(j).fact(a.of_poly(&row.connection)).by(corrected), length])
            .why(why)
            .line(line)
    }
}

/// The label of a tap in a circuit: nothing for 0, and a plain wire for 1.
pub fn tap(a: &Alphabet, multiplier: Element) -> Option<String> {
    match multiplier {
        Element::ZERO => None,
        Element::ONE => Some(String::new()),
        _ => Some(a.element(multiplier)),
    }
}

pub(super) fn tell(book: &mut Book, cx: &Context, stage: Massey) -> Told<Massey> {
    let this = cx.clone();
    let above = move |taken: usize| {
        let mut syndromes = this.syndrome_pane(&this.found.syndromes);
        if let Body::Table(table) = &mut syndromes.body {
            table.focus.1 = (this.erased() + taken).clamp(1, table.columns.max(2) - 1);
        }
        vec![this.plain_pane(None), syndromes]
    };
    let synthesis = Synthesis {
        alphabet: cx.large.clone(),
        start: stage,
        terms: cx.sequence(),
        above: Arc::new(above),
        draws_register: false,
    };
    let purpose = match cx.erased() {
        _ if synthesis.start.sequence().is_empty() => {
            "No syndrome is left over to look for errors with, so the register stays empty."
        }
        0 => {
            "Each syndrome follows from the few before it, by a recursion whose coefficients are the error locator's. \
             So the shortest shift register that yields them gives the locator."
        }
        _ => {
            "The top coefficients of $T$ obey a recursion whose coefficients are the error locator's. So the shortest \
             shift register that yields them gives that locator."
        }
    };
    synthesis.run(book, purpose)
}
