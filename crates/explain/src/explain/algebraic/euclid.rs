//! Euclid's tableau: for the key equation, for Gao's decoder and for a plain gcd.

use super::growth::Degrees;
use super::{AddTrueLocator, Context, MODIFIED, SYNDROME, reasons, syndromes};
use crate::algebra::Poly;
use crate::engine::{Division, Euclid};
use crate::notation::Alphabet;
use crate::scene::{Cell, Fact, Method, Name, Op, Pane, Quantity, Scene, Table};
use crate::text::{Text, power};
use crate::timeline::{Cancellable, Moment, Narration, Past, Recorder, Stage};

pub const QUOTIENT: Name = Name::shown_as("q", "Q");
pub const REMAINDER: Name = Name::shown_as("r", "ρ");
pub const COFACTOR: Name = Name::shown_as("t", "τ");

pub static METHOD: Method = Method {
    name: "Euclid's algorithm",
    lines: &[
        "start from $ρ_(-1)$ and $ρ₀$, with $τ_(-1) = 0$ and $τ₀ = 1$",
        "divide: $ρ_(i-2) = Q_i ρ_(i-1) + ρ_i$, and set $τ_i = τ_(i-2) - Q_i τ_(i-1)$",
        "stop when the degree of $ρ_i$ is low enough",
    ],
    invariant: "In every row $τ_i ρ₀ = ρ_i$ modulo $ρ_(-1)$. The degree of $ρ_i$ falls while that of $τ_i$ rises.",
};

/// How one run of the algorithm is shown.
#[derive(Clone)]
pub struct Tableau {
    pub alphabet: Alphabet,
    pub start: Euclid,
    /// Panes that are shown above it at every step.
    pub above: Vec<Pane>,
    /// The sentence that explains the last row.
    pub ending: Text,
    pub true_locator: Option<AddTrueLocator>,
}

impl Tableau {
    fn pane(&self, past: &Past<Division>) -> Pane {
        let (a, rows) = (self.alphabet.clone(), past.clone());
        let [first, second] = self.start.remainders();
        let bound = self.start.bound();
        let longest = first.len().max(second.len());
        let columns = columns![
            ("i", "-1"),
            ("quotient $Q$", a.widest_poly(2)),
            ("remainder $ρ$", a.widest_poly(second.len().max(first.terms().count()))),
            ("cofactor $τ$", a.widest_poly(longest.saturating_sub(bound))),
        ];
        let table = Table::tableau_with(&columns, past.len() + 2, &self.start, move |start, row| {
            let i = row as i64 - 1;
            let (quotient, remainder, cofactor) = match row.checked_sub(2).map(|row| &rows[row]) {
                Some(row) => (QUOTIENT.sub(i).cell(a.of_poly(&row.quotient)), &row.remainder, &row.cofactor),
                None => (Cell::default(), &start.remainders()[row], &start.cofactors()[row]),
            };
            vec![
                Cell::text(i),
                quotient,
                REMAINDER.sub(i).cell(a.of_poly(remainder)),
                COFACTOR.sub(i).cell(a.of_poly(cofactor)),
            ]
        });
        let rule = if bound == 0 { "$ρ = 0$".into() } else { text!("$deg ρ < {bound}$") };
        table.growing_to(self.most_rows()).titled("Euclid").detailed(text!("stop when {rule}"))
    }

    fn most_rows(&self) -> usize {
        self.start.remainders()[1].len().saturating_sub(self.start.bound()) + 2
    }

    pub fn scene(&self, title: impl Into<Text>, past: &Past<Division>) -> Scene {
        let (alphabet, start) = (self.alphabet.clone(), self.start.clone());
        let degrees = Degrees { alphabet, start, past: past.clone(), rows: self.most_rows() };
        Scene::new(title).panes_across(self.above.clone()).pane(self.pane(past)).beside(degrees.pane())
    }

    /// The first two remainders, before their workings are added.
    pub fn first_rows(&self) -> [Fact; 2] {
        [0, 1].map(|row| REMAINDER.sub(row as i64 - 1).fact(self.alphabet.of_poly(&self.start.remainders()[row])))
    }

    pub fn run(&self, out: &mut Recorder) -> Cancellable<(Euclid, Vec<Division>)> {
        let narration = Narration::with_context(Stage::Euclid, self, |this, now| this.division(&now))
            .event("division", |_, _| true);
        out.method(&METHOD).collect(self.start.clone(), narration)
    }

    fn division(&self, now: &Moment<Euclid>) -> Scene {
        let a = &self.alphabet;
        let i = now.index as i64 + 1;
        let row = now.step;
        let bound = now.after.bound();
        let earlier =
            |name: Name, polys: &[Poly; 2]| [0, 1].map(|age| name.sub(i - 2 + age as i64).is(a.of_poly(&polys[age])));
        let [dividend, divisor] = earlier(REMAINDER, now.before.remainders());
        let [older, newer] = earlier(COFACTOR, now.before.cofactors());
        let quotient =
            QUOTIENT.sub(i).fact(a.of_poly(&row.quotient)).by(Op::Div.of([dividend.clone(), divisor.clone()]));
        let remainder = REMAINDER.sub(i).fact(a.of_poly(&row.remainder)).by(dividend % divisor);
        let cofactor = COFACTOR.sub(i).fact(a.of_poly(&row.cofactor)).by(older - quotient.known() * newer);
        let why = match (row.remainder.degree(), now.after.is_done()) {
            (None, _) => text!("The remainder is 0, so Euclid stops. {}", self.ending),
            (Some(degree), true) => {
                text!("The remainder has degree {degree}, below {bound}, so Euclid stops. {}", self.ending)
            }
            (Some(_), false) if bound == 0 => "Any common divisor of two consecutive remainders also divides the next \
                one. So the gcd stays the same while the degree falls. The remainder is not 0 yet."
                .into(),
            (Some(degree), false) => text!(
                "The remainder has degree {degree}, not yet below {bound}, so it becomes the next divisor. Each \
                 division lowers the degree of $ρ$ and raises that of $τ$."
            ),
        };
        let mut scene = self.scene(text!("Division {i}"), now.past);
        if let Some(add_true_locator) = &self.true_locator {
            scene = add_true_locator(scene, &row.cofactor);
        }
        scene.facts([quotient, remainder, cofactor]).why(why).line(if now.after.is_done() { 2 } else { 1 })
    }
}

pub(super) fn tell(out: &mut Recorder, cx: &Context, stage: Euclid) -> Cancellable<Euclid> {
    let a = &cx.block().large;
    let sequence = if cx.erased() == 0 { SYNDROME } else { MODIFIED };
    let s = sequence.symbol();
    let modulus = power('x', cx.checks.count());
    let tableau = Tableau {
        alphabet: a.clone(),
        above: if out.is_silent() { Vec::new() } else { cx.scene("").panes().cloned().collect() },
        ending: text!(
            "Every row satisfies $τ·{s} = ρ mod {modulus}$, so this one solves the key equation, up to a constant \
             factor."
        ),
        start: stage,
        true_locator: Some(cx.true_locator()),
    };
    out.method(&METHOD).show(Stage::Euclid, || {
        let [first, second] = tableau.first_rows();
        let second = second.by(cx.poly(sequence, &cx.found.modified_syndromes));
        let (whose, locator) = if cx.erased() == 0 {
            ("The errors' locator", math!("σ"))
        } else {
            ("The errors' own locator", math!("C"))
        };
        let equation =
            text!("{whose} ${locator}$ and evaluator $ω$ satisfy the key equation ${locator}·{s} = ω mod {modulus}$.");
        let plan = if tableau.start.is_done() {
            text!(
                "The degree of ${s}$ is already low enough for $ω$, so there is nothing to divide and no error to \
                   locate."
            )
        } else {
            text!("Euclid's algorithm on ${modulus}$ and ${s}$ finds the solution of lowest degree.")
        };
        let facts = (cx.erased() == 0).then(|| syndromes::polynomial(cx)).into_iter().chain([first, second]);
        let cx = cx.clone();
        tableau
            .scene("The key equation", &Past::default())
            .facts(facts)
            .why(text!("{equation} {plan}"))
            .reason(move || reasons::key_equation(&cx))
    })?;
    let (finished, rows) = tableau.run(out)?;
    out.answer(Quantity::Quotients, a.of_polys(rows.iter().map(|row| &row.quotient)));
    out.answer(Quantity::Remainders, a.of_polys(rows.iter().map(|row| &row.remainder)));
    out.answer(Quantity::Cofactors, a.of_polys(rows.iter().map(|row| &row.cofactor)));
    Ok(finished)
}
