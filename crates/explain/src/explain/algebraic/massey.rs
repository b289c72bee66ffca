//! The Berlekamp–Massey tableau, for syndromes or for any sequence.

use crate::scene::diagrams::{Circuit, Register, TapLine, Wiring};
use std::sync::Arc;

use super::{AddTrueLocator, Context, growth, reasons};
use crate::algebra::{Element, Poly};
use crate::engine::{Case, Iteration, Massey};
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::{Math, Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Past, Recorder, Stage, Step};

pub const CONNECTION: Name = Name::of("C");
pub const DISCREPANCY: Name = Name::shown_as("d", "Δ");
pub const LENGTH: Name = Name::of("L");

static METHOD: Method = Method {
    name: "Berlekamp–Massey",
    lines: &[
        "start from the empty register: $C = 1$, $L = 0$",
        "find the discrepancy $Δ$ at term $j$; if $Δ = 0$, go on to the next term",
        "else cancel $Δ$ with a shifted multiple of the saved $B$",
        "and if $2L < j$, save the old $C$ as $B$ and let $L = j - L$",
    ],
    invariant: "After $j$ iterations, no register shorter than $L$ generates the first $j$ terms.",
};

/// How one run of the algorithm is shown.
#[derive(Clone)]
pub struct Synthesis {
    pub alphabet: Alphabet,
    pub start: Massey,
    /// The sequence's name, and the subscript of its first term.
    pub terms: (Name, i64),
    /// Makes the pane of the sequence, given the number of terms that have been read.
    pub above: Arc<dyn Fn(usize) -> Pane + Send + Sync>,
    /// A pane that a small screen can do without.
    pub extra: Option<Pane>,
    pub true_locator: Option<AddTrueLocator>,
}

impl Synthesis {
    pub(super) fn term(&self, i: usize) -> Name {
        self.terms.0.sub(self.terms.1 + i as i64)
    }

    fn tableau(&self, past: &Past<Iteration>) -> Pane {
        let a = self.alphabet.clone();
        let count = self.start.sequence().len();
        let poly = a.widest_poly(count / 2 + 1);
        let columns = columns![
            ("j", count),
            ("discrepancy $Δ$", a.widest()),
            ("length $L$", ""),
            ("", "grows"),
            ("connection $C(x)$", poly.clone()),
            ("saved $B(x)$", poly),
        ];
        let table = Table::tableau_with(&columns, past.len() + 1, past, move |past, j| {
            let Some(row) = j.checked_sub(1).map(|i| &past[i]) else {
                let one = a.of_poly(&Poly::one());
                return vec![
                    Cell::text(0),
                    Cell::default(),
                    LENGTH.sub(0).cell(0),
                    Cell::default(),
                    CONNECTION.sub(0).cell(one.clone()),
                    CONNECTION.sub(0).cell(one),
                ];
            };
            let saved_at = (0..j).rev().find(|&i| past[i].case == Case::Lengthen).unwrap_or(0);
            vec![
                Cell::text(j),
                DISCREPANCY.sub(j).cell(a.of(row.discrepancy)),
                LENGTH.sub(j).cell(row.length),
                Cell::text(if row.case == Case::Lengthen { "grows" } else { "" })
                    .tone(Tone::Marked)
                    .named(LENGTH.sub(j)),
                CONNECTION.sub(j).cell(a.of_poly(&row.connection)),
                CONNECTION.sub(saved_at).cell(a.of_poly(&row.saved)),
            ]
        });
        table.growing_to(count + 1).titled("Berlekamp–Massey")
    }

    /// The register after a given number of terms. It holds the latest of them.
    pub fn register(&self, massey: &Massey, taken: usize) -> Pane {
        let this = self.clone();
        let a = self.alphabet.clone();
        let connection = massey.connection().clone();
        let length = massey.length();
        let sequence = self.start.sequence();
        let next = a.field.neg(a.field.dot(connection.coefficients().iter().skip(1), sequence[..taken].iter().rev()));
        // The text below speaks of the register before this iteration, so the title says that this is the new one.
        let prediction = match sequence.get(taken) {
            None => text!("fits every term"),
            Some(&term) if term == next => text!("will fit ${}$", self.term(taken).label()),
            Some(&term) => text!("will miss ${} = {}$", self.term(taken).label(), a.element(term)),
        };
        let line = TapLine {
            label: "next".into(),
            sum: Cell::from(a.of(next)).named(CONNECTION.sub(taken)),
            tap: Arc::new(move |i| if i == 0 { None } else { tap(&a, a.field.neg(connection.coefficient(i))) }),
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
        Circuit { registers: vec![register] }
            .titled("New register")
            .detailed(text!("{}, {prediction}", counted(length, "cell")))
            .revealing()
    }

    fn scene(&self, title: Text, massey: &Massey, past: &Past<Iteration>) -> Scene {
        let scene = self.extra.iter().cloned().fold(Scene::new(title), Scene::extra);
        let scene = scene.pane((self.above)(past.len())).beside(self.register(massey, past.len()));
        scene.pane(self.tableau(past)).beside(growth::profile(self.start.sequence().len(), past))
    }

    pub fn run(&self, out: &mut Recorder, purpose: &'static str) -> Cancellable<Massey> {
        let facts = [CONNECTION.sub(0).fact(self.alphabet.of_poly(&Poly::one())), LENGTH.sub(0).fact(0)];
        out.method(&METHOD).show(Stage::Massey, || {
            self.scene("The empty register".into(), &self.start, &Past::default()).facts(facts).why(purpose)
        })?;
        let narration = Narration::with_context(Stage::Massey, self, |this, now| this.iteration(&now))
            .landmark("length", |step: &Iteration| step.case == Case::Lengthen);
        let (finished, rows) =
            out.collect(self.start.clone(), narration.event("discrepancy", |step, _| step.case != Case::Fits))?;
        out.answer(
            Quantity::Discrepancies,
            self.alphabet.of_word(rows.iter().map(|row| row.discrepancy).collect::<Vec<_>>()),
        );
        out.answer(Quantity::Lengths, rows.iter().map(|row| row.length).collect::<Value>());
        Ok(finished)
    }

    fn iteration(&self, now: &Moment<Massey>) -> Step {
        let (j, row) = (now.index + 1, now.step);
        let discrepancy = self.discrepancy(now);
        let connection = self.connection(now, &discrepancy);
        let before = LENGTH.sub(j - 1).is(now.before.length());
        let length =
            LENGTH.sub(j).fact(row.length).by(if row.case == Case::Lengthen { Expr::from(j) - before } else { before });
        let term = self.term(now.index).label();
        let why = match (row.case, now.before.length()) {
            (Case::Fits, _) => {
                text!("The discrepancy is 0, so the register already predicts ${term}$, and nothing changes.")
            }
            (Case::Adjust, _) => text!(
                "The old register predicted ${term}$ wrongly. The saved register $B$ also had a discrepancy, so a \
                 shifted multiple of it cancels this one. The length stays the same."
            ),
            (Case::Lengthen, 0) => text!(
                "The empty register predicts 0, but ${term}$ is not 0. So the register needs one cell for each term so \
                 far. The old $C$ is saved as $B$, and will be used to cancel later discrepancies."
            ),
            (Case::Lengthen, length) => text!(
                "The old register predicted ${term}$ wrongly, and no register of length {length} can generate these \
                 {j} terms. So the register grows, and the old $C$ is saved as $B$."
            ),
        };
        let mut scene = self.scene(text!("Iteration {j}"), now.after, now.past);
        if let Some(add_true_locator) = &self.true_locator {
            scene = add_true_locator(scene, &row.connection);
        }
        let scene = scene.facts([discrepancy, connection, length]).why(why).line(1 + row.case as usize);
        let (this, before) = (self.clone(), now.before.clone());
        if row.case == Case::Fits { scene.into() } else { scene.reason(move || reasons::correction(&this, &before, j)) }
    }

    fn discrepancy(&self, now: &Moment<Massey>) -> Fact {
        let (a, newest) = (&self.alphabet, now.index);
        let product = |(i, c): (usize, Element)| {
            let term = self.term(newest - i).is(a.of(now.after.sequence()[newest - i]));
            if i == 0 { term } else { a.of(c).called(math!("c_{i}")) * term }
        };
        let products = Op::Sum.of(now.before.connection().terms().filter(|&(i, _)| i <= newest).map(product));
        let old = CONNECTION.sub(newest);
        let fact = DISCREPANCY.sub(newest + 1).fact(a.of(now.step.discrepancy)).by(products).from([old]);
        if now.before.connection().len() > 1 {
            fact.note(text!("$c₁, …$: the coefficients of ${}$", old.label()))
        } else {
            fact
        }
    }

    fn connection(&self, now: &Moment<Massey>, discrepancy: &Fact) -> Fact {
        let (a, j) = (&self.alphabet, now.index + 1);
        let fact = CONNECTION.sub(j).fact(a.of_poly(&now.step.connection));
        let old = CONNECTION.sub(j - 1).is(a.of_poly(now.before.connection()));
        if now.step.case == Case::Fits {
            return fact.by(old);
        }
        let (saved, its_discrepancy, age) = now.before.saved();
        let ratio = match j - age {
            0 => discrepancy.known(),
            saved_at => discrepancy.known() / DISCREPANCY.sub(saved_at).is(a.of(its_discrepancy)),
        };
        let correction = Op::Product.of([ratio, a.of_poly(&Poly::x_to(age)).into(), a.of_poly(saved).called("B")]);
        fact.by(old - correction).from([CONNECTION.sub((j - age).saturating_sub(1))])
    }
}

/// The label of a tap in a circuit: nothing for 0, and a plain wire for 1.
pub fn tap(a: &Alphabet, multiplier: Element) -> Option<Math> {
    match multiplier {
        Element::ZERO => None,
        Element::ONE => Some(Math::NOTHING),
        _ => Some(a.element(multiplier)),
    }
}

pub(super) fn tell(out: &mut Recorder, cx: &Context, stage: Massey) -> Cancellable<Massey> {
    let this = cx.clone();
    let above = move |taken: usize| {
        let in_hand = (this.erased() + taken).min(this.checks.count()).saturating_sub(1);
        let syndromes = this.syndrome_pane(&this.found.syndromes);
        syndromes.with_table(|table| table.scrolled_to(in_hand))
    };
    let synthesis = Synthesis {
        alphabet: cx.block().large.clone(),
        start: stage,
        terms: cx.sequence(),
        above: Arc::new(above),
        extra: Some(cx.decoding.plain_pane(None)),
        true_locator: Some(cx.true_locator()),
    };
    let purpose = match cx.erased() {
        _ if synthesis.start.sequence().is_empty() => {
            "No syndromes are left for finding errors, so the register stays empty."
        }
        0 => {
            "Each syndrome follows from the few before it, by a recursion whose coefficients are those of the error \
             locator. So we find the locator by finding the shortest shift register that generates the syndromes."
        }
        _ => {
            "The top coefficients of $T$ obey a recursion whose coefficients are those of the error locator. So we \
             find the locator by finding the shortest shift register that generates them."
        }
    };
    synthesis.run(out, purpose)
}
